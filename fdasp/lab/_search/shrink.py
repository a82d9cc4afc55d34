"""Making a counterexample small and tidy."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, count, permutations, takewhile
from typing import TypeVar

from fdasp._model.query import And, Condition, In, Not, Or, Query
from fdasp._model.values import Dependency
from fdasp.lab._instances import several
from fdasp.lab._instances.facts import is_number
from fdasp.lab._instances.instance import Instance, TextRecord, attribute_names, is_made_up, value_name
from fdasp.lab._instances.renaming import all_records, renamed, values_of, with_values
from fdasp.lab._instances.schema import Schema

T = TypeVar("T")
_MOST_PERMUTED = 5
_SIMPLEST_NUMBERS = ("1", "2", "3", "0", "-1", "0.5")


def _without(items: tuple[T, ...], at: int, length: int = 1) -> tuple[T, ...]:
    return items[:at] + items[at + length :]


def _with(items: tuple[T, ...], at: int, item: T) -> tuple[T, ...]:
    return (*items[:at], item, *items[at + 1 :])


def _fewer_cells(record: TextRecord) -> Iterator[TextRecord]:
    emptied = (_with(record, at, None) for at, value in enumerate(record) if value is not None)
    return filter(any, emptied)


def _simpler(condition: Condition) -> Iterator[Condition]:
    match condition:
        case In(name, literals) if len(literals) > 1:
            yield from (In(name, _without(literals, at)) for at in range(len(literals)))
        case Not(part):
            yield part
            yield from map(Not, _simpler(part))
        case And(parts) | Or(parts):
            yield from parts
            for at, part in enumerate(parts):
                yield from (replace(condition, parts=_with(parts, at, other)) for other in _simpler(part))


def _smaller_queries(query: Query) -> Iterator[Query]:
    if query.where:
        yield from (replace(query, where=where) for where in (None, *_simpler(query.where)))
    if len(query.select) > 1 or query.aggregates:
        yield from (replace(query, select=_without(query.select, at)) for at in range(len(query.select)))


def _fewer_attributes(instance: Instance) -> Iterator[Instance]:
    named = {name for query in instance.parsed_queries for name in query.named}
    named |= {name for left, right in instance.fds + (instance.second_fds or ()) for name in (*left, right)}
    for gone in (name for name in instance.attributes if name not in named and len(instance.attributes) > 1):
        smaller = renamed(instance, {name: name for name in instance.attributes if name != gone}, {})
        if all(map(any, all_records(smaller))):
            yield smaller


def _fewer_rows(instance: Instance) -> Iterator[Instance]:
    """Long runs first, so that a large table shrinks in few steps."""
    rows = tuple(range(len(instance.records)))
    for length in (len(rows) >> shift for shift in range(len(rows).bit_length())):
        yield from (instance.with_rows_at(_without(rows, at, length)) for at in rows[::length])


def _shorter(item: Dependency) -> Iterator[Dependency]:
    return (Dependency(_without(item.left, at), item.right) for at in range(len(item.left)) if len(item.left) > 1)


def _smaller_second(instance: Instance) -> Iterator[Instance]:
    """A hypothesis often ties the second thing to the first, so what they share also changes in both at once."""
    rows, fds = instance.second_records or (), instance.second_fds or ()
    for at, record in enumerate(rows):
        for other in (None, *_fewer_cells(record)):
            smaller = replace(instance, second_records=_with(rows, at, other) if other else _without(rows, at))
            yield smaller
            if record in instance.records:
                twin = instance.records.index(record)
                if other:
                    yield replace(smaller, records=_with(instance.records, twin, other))
                else:
                    yield smaller.with_rows_at([row for row in range(len(instance.records)) if row != twin])
    for at, item in enumerate(fds):
        for shorter in (None, *_shorter(item)):
            smaller = replace(instance, second_fds=_with(fds, at, shorter) if shorter else _without(fds, at))
            yield smaller
            if item in instance.fds:
                twin = instance.fds.index(item)
                if shorter:
                    yield replace(smaller, fds=_with(instance.fds, twin, shorter))
                else:
                    yield replace(
                        smaller, fds=_without(instance.fds, twin), fd_sources=_without(instance.fd_sources, twin)
                    )


def _plainer(instance: Instance) -> Iterator[Instance]:
    """Without lines or named sources; with a made-up value for a number or a name; with a simpler number."""
    if instance.row_lines:
        yield replace(instance, row_lines=())
    if instance.source_names:
        yield replace(instance, source_names=())
    for name in instance.attributes:
        values = values_of(instance, name)
        fresh = next(value for index in count() if (value := value_name(name, index)) not in values)
        for old in (value for value in values if not is_made_up(value)):
            simpler = takewhile(old.__ne__, _SIMPLEST_NUMBERS) if is_number(old) else ()
            yield from (with_values(instance, {(name, old): new}) for new in (fresh, *simpler) if new not in values)


def steps(instance: Instance) -> Iterator[Instance]:
    """Each instance that is one step smaller."""
    yield from _fewer_rows(instance)
    yield from _smaller_second(instance)
    fds, owners = instance.fds, instance.fd_sources
    yield from (replace(instance, fds=_without(fds, at), fd_sources=_without(owners, at)) for at in range(len(fds)))
    if isinstance(instance, several.JoinInstance):
        yield from several.smaller(instance)
        return
    for query in instance.parsed_queries[:1]:
        earlier = instance.attributes[: instance.attributes.index(query.select[0])] if len(query.select) == 1 else ()
        yield from (replace(instance, parsed_queries=(replace(query, select=(name,)),)) for name in earlier)
        yield from (replace(instance, parsed_queries=(smaller,)) for smaller in _smaller_queries(query))
    for probe in instance.probe_records[:1]:
        yield from (replace(instance, probe_records=(smaller,)) for smaller in _fewer_cells(probe))
    yield from _fewer_attributes(instance)
    for at, item in enumerate(fds):
        yield from (replace(instance, fds=_with(fds, at, shorter)) for shorter in _shorter(item))
    for at, record in enumerate(instance.records):
        yield from (replace(instance, records=_with(instance.records, at, other)) for other in _fewer_cells(record))
    for at, own in enumerate(owners):
        fewer = (_without(own, gone) for gone in range(len(own)) if len(own) > 1)
        yield from (replace(instance, fd_sources=_with(owners, at, others)) for others in fewer)
    for name in instance.attributes:
        yield from (
            with_values(instance, {(name, old): new}) for new, old in combinations(values_of(instance, name), 2)
        )
    yield from _plainer(instance)


def shrink(
    instance: Instance, first_refuting: Callable[[list[Instance]], Instance | None], schema: Schema | None = None
) -> Instance:
    """Take steps for as long as one of them still refutes the claim. Rows repeat only if they did at first."""
    start, repeats = 0, instance.has_repeats()
    while True:
        options = [
            step.without_duplicates(but_rows=repeats) for step in steps(instance) if not schema or schema.is_of(step)
        ]
        smaller = first_refuting(options[start:] + options[:start])  # the steps that just failed come last
        if smaller is None:
            break
        instance, start = smaller, options.index(smaller)
    return instance


def _order(record: TextRecord) -> list[tuple[bool, int, str]]:
    return [(not value, len(value or ""), value or "") for value in record]


def _sorted(instance: Instance) -> Instance:
    sources, lines = instance.sources_of_rows(), instance.row_lines or (0,) * len(instance.records)
    rows = sorted(range(len(instance.records)), key=lambda at: (sources[at], lines[at], _order(instance.records[at])))
    fds = sorted(zip(instance.fds, instance.sources_of_fds(), strict=True))
    return replace(
        instance.with_rows_at(rows),
        fds=tuple(item for item, _ in fds),
        fd_sources=tuple(own for _, own in fds if instance.fd_sources),
        second_records=instance.second_records and tuple(sorted(instance.second_records, key=_order)),
        second_fds=instance.second_fds and tuple(sorted(instance.second_fds)),
    )


def tidy(instance: Instance, rename: bool = True) -> Instance:
    """With the made-up values in order down each column and, to `rename`, with attributes A, B, ...."""
    width, options = len(instance.attributes), []
    new = attribute_names(width) if rename else instance.attributes
    for order in permutations(instance.attributes) if rename and width <= _MOST_PERMUTED else [instance.attributes]:
        option = _sorted(renamed(instance, dict(zip(order, new, strict=True)), {}))
        for _ in range(2):
            values = {
                (name, old): value_name(name, n)
                for name in option.attributes
                for n, old in enumerate(filter(is_made_up, values_of(option, name)))
            }
            option = _sorted(with_values(option, values))
        options.append(option)
    return min(options, key=lambda item: (item.fds, item.queries, [[v or "~" for v in row] for row in item.records]))
