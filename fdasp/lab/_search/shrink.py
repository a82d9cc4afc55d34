"""Making a counterexample small and tidy."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, permutations
from typing import TypeVar

from fdasp._model.query import And, Condition, In, Not, Or, Query, operands
from fdasp._model.values import Dependency
from fdasp.lab._instances.conditions import rewritten, tests_of
from fdasp.lab._instances.instance import Instance, TextRecord, attribute_names, value_name
from fdasp.lab._instances.schema import Schema

T = TypeVar("T")
_MOST_PERMUTED = 5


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
        yield from (Query(query.select, where) for where in (None, *_simpler(query.where)))
    if len(query.select) > 1:
        yield from (Query(_without(query.select, at), query.where) for at in range(len(query.select)))


def _renamed(instance: Instance, names: Mapping[str, str], values: Mapping[tuple[str, str], str]) -> Instance:
    """`names` lists the attributes that stay, in their new order."""
    places, order = [(name, instance.attributes.index(name)) for name in names], list(names)
    stay = tuple(names) == tuple(names.values()) == instance.attributes

    def record(old: TextRecord) -> TextRecord:
        return tuple(value and values.get((name, value), value) for name, at in places for value in [old[at]])

    def scheme(old: Sequence[str]) -> tuple[str, ...]:
        return tuple(names[name] for name in sorted(old, key=order.index))

    def dependency(old: Dependency) -> Dependency:
        return old if stay else Dependency(scheme(old.left), names[old.right])

    def condition(old: Condition) -> Condition:
        return rewritten(old, names.__getitem__, lambda name, value: values.get((name, value), value))

    return replace(
        instance,
        attributes=tuple(names.values()),
        records=tuple(map(record, instance.records)),
        fds=tuple(map(dependency, instance.fds)),
        second_records=instance.second_records and tuple(map(record, instance.second_records)),
        second_fds=instance.second_fds and tuple(map(dependency, instance.second_fds)),
        parsed_queries=tuple(Query(scheme(q.select), q.where and condition(q.where)) for q in instance.parsed_queries),
        probe_records=tuple(map(record, instance.probe_records)),
    )


def _all_records(instance: Instance) -> tuple[TextRecord, ...]:
    return instance.records + (instance.second_records or ()) + instance.probe_records


def values_of(instance: Instance, name: str) -> list[str]:
    """An attribute's values, in the order of their first use."""
    at = instance.attributes.index(name)
    tests = (test for test in tests_of(instance) if test.attribute == name)
    compared = [item for test in tests for item in operands(test) if isinstance(item, str)]
    cells = [record[at] for record in _all_records(instance)]
    return list(dict.fromkeys(filter(None, cells + compared)))


def _fewer_attributes(instance: Instance) -> Iterator[Instance]:
    named = {name for query in instance.parsed_queries for name in query.named}
    named |= {name for left, right in instance.fds + (instance.second_fds or ()) for name in (*left, right)}
    for gone in (name for name in instance.attributes if name not in named and len(instance.attributes) > 1):
        smaller = _renamed(instance, {name: name for name in instance.attributes if name != gone}, {})
        if all(map(any, _all_records(smaller))):
            yield smaller


def _fewer_rows(instance: Instance) -> Iterator[Instance]:
    """Long runs first, so that a large table shrinks in few steps."""
    count = len(instance.records)
    for length in (count >> shift for shift in range(count.bit_length())):
        for at in range(0, count, length):
            sources = _without(instance.row_sources, at, length)
            yield replace(instance, records=_without(instance.records, at, length), row_sources=sources)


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
                    sources = _without(instance.row_sources, twin)
                    yield replace(smaller, records=_without(instance.records, twin), row_sources=sources)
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


def steps(instance: Instance) -> Iterator[Instance]:
    """Each instance that is one step smaller."""
    yield from _fewer_rows(instance)
    yield from _smaller_second(instance)
    fds, owners = instance.fds, instance.fd_sources
    yield from (replace(instance, fds=_without(fds, at), fd_sources=_without(owners, at)) for at in range(len(fds)))
    for query in instance.parsed_queries[:1]:
        earlier = instance.attributes[: instance.attributes.index(query.select[0])] if not query.select[1:] else ()
        yield from (replace(instance, parsed_queries=(Query((name,), query.where),)) for name in earlier)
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
    same = {name: name for name in instance.attributes}
    for name in instance.attributes:
        yield from (
            _renamed(instance, same, {(name, old): new}) for new, old in combinations(values_of(instance, name), 2)
        )


def shrink(
    instance: Instance, first_refuting: Callable[[list[Instance]], Instance | None], schema: Schema | None = None
) -> Instance:
    """Take steps for as long as one of them still refutes the claim."""
    start = 0
    while True:
        options = [step.without_duplicates() for step in steps(instance) if not schema or schema.is_of(step)]
        smaller = first_refuting(options[start:] + options[:start])  # the steps that just failed come last
        if smaller is None:
            break
        instance, start = smaller, options.index(smaller)
    return instance


def _order(record: TextRecord) -> list[tuple[bool, int, str]]:
    return [(not value, len(value or ""), value or "") for value in record]


def _sorted(instance: Instance) -> Instance:
    rows = sorted(
        zip(instance.sources_of_rows(), instance.records, strict=True), key=lambda row: (row[0], _order(row[1]))
    )
    fds = sorted(zip(instance.fds, instance.sources_of_fds(), strict=True))
    return replace(
        instance,
        records=tuple(record for _, record in rows),
        fds=tuple(item for item, _ in fds),
        row_sources=tuple(source for source, _ in rows if instance.row_sources),
        fd_sources=tuple(own for _, own in fds if instance.fd_sources),
        second_records=instance.second_records and tuple(sorted(instance.second_records, key=_order)),
        second_fds=instance.second_fds and tuple(sorted(instance.second_fds)),
    )


def tidy(instance: Instance, rename: bool = True) -> Instance:
    """With values a1, a2, ... down each column and, to `rename`, attributes A, B, ... in the dependencies' order."""
    width, options = len(instance.attributes), []
    new = attribute_names(width) if rename else instance.attributes
    for order in permutations(instance.attributes) if rename and width <= _MOST_PERMUTED else [instance.attributes]:
        option = _sorted(_renamed(instance, dict(zip(order, new, strict=True)), {}))
        for _ in range(2):
            names = option.attributes
            values = {
                (name, old): value_name(name, n) for name in names for n, old in enumerate(values_of(option, name))
            }
            option = _sorted(_renamed(option, {name: name for name in names}, values))
        options.append(option)
    return min(options, key=lambda item: (item.fds, item.queries, [[v or "~" for v in row] for row in item.records]))
