"""Small random changes to an instance. Most of them keep whatever hypothesis it meets."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import count
from random import Random
from typing import TypeAlias, TypeVar

from fdasp._model.query import Query
from fdasp._model.values import Dependency
from fdasp.lab._instances import drawing, second
from fdasp.lab._instances.drawing import Sizes, few
from fdasp.lab._instances.instance import Instance, TextRecord, attribute_name, value_name
from fdasp.lab._instances.schema import Schema

T = TypeVar("T")
Change: TypeAlias = Callable[[Random, Instance, Sizes], Instance]


def _with(items: tuple[T, ...], at: int, *new: T) -> tuple[T, ...]:
    """With these, or nothing, in the place of one item."""
    return (*items[:at], *new, *items[at + 1 :])


def _value(random: Random, instance: Instance, at: int, sizes: Sizes) -> str:
    """One that the column has, or the first that it lacks."""
    used = [value for record in instance.records if (value := record[at])]
    if used and random.random() < 0.6:
        return random.choice(used)
    return _fresh_value(random, instance, at, sizes)


def _altered(random: Random, instance: Instance, record: TextRecord, sizes: Sizes) -> TextRecord:
    for at in random.sample(range(len(record)), few(random, len(record))):
        if record[at] or random.random() < 0.5:
            record = _with(record, at, _value(random, instance, at, sizes))
    return record


def _change_cells(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    row = random.randrange(len(instance.records))
    record = _altered(random, instance, instance.records[row], sizes)
    return replace(instance, records=_with(instance.records, row, record))


def _empty_or_fill_cell(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    row, at = random.randrange(len(instance.records)), random.randrange(len(instance.attributes))
    record = instance.records[row]
    record = _with(record, at, None if record[at] else _value(random, instance, at, sizes))
    return replace(instance, records=_with(instance.records, row, record))


def _add_row(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    return _with_row(random, instance, _altered(random, instance, random.choice(instance.records), sizes), sizes)


def _add_rival(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """A row that violates a dependency together with another, or that one cell of the left side keeps from it."""
    record, (left, right) = random.choice(instance.records), random.choice(instance.fds)
    for name in (right, random.choice(left)) if random.random() < 0.5 else (right,):
        at = instance.attributes.index(name)
        options = [_value(random, instance, at, sizes) for _ in range(3)]
        record = _with(record, at, next((value for value in options if value != record[at]), record[at]))
    return _with_row(random, instance, record, sizes)


def _fresh_value(random: Random, instance: Instance, at: int, sizes: Sizes) -> str:
    """The first that the column lacks, if the bound leaves one."""
    used = {record[at] for record in instance.records}
    every = [value_name(instance.attributes[at], n) for n in range(sizes.values)]
    return next((value for value in every if value not in used), random.choice(every))


def _add_neighbour(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """A row that shares one left side with another, and nothing else."""
    record, (left, right) = random.choice(instance.records), random.choice(instance.fds)
    null_rate = random.choice((0, 0, 0.5, 1))
    for at, name in enumerate(instance.attributes):
        if name not in left:
            is_null = name != right and random.random() < null_rate
            record = _with(record, at, None if is_null else _fresh_value(random, instance, at, sizes))
    return _with_row(random, instance, record, sizes)


def _with_row(random: Random, instance: Instance, record: TextRecord, sizes: Sizes) -> Instance:
    """In a full table it replaces another."""
    if instance._size >= sizes.rows:
        instance = _drop_row(random, instance, sizes)
    source = (random.randint(1, min(sizes.sources, max(instance.row_sources) + 1)),) if instance.row_sources else ()
    return replace(instance, records=(*instance.records, record), row_sources=instance.row_sources + source)


def _drop_row(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    row = random.randrange(len(instance.records))
    return replace(instance, records=_with(instance.records, row), row_sources=_with(instance.row_sources, row))


def _empty_cells_of_group(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """The rows that share a value lose an attribute together. The chase would fill a single null again."""
    key, at = (random.randrange(len(instance.attributes)) for _ in range(2))
    value = random.choice(instance.records)[key]
    records = (_with(record, at, None) if record[key] == value else record for record in instance.records)
    return replace(instance, records=tuple(records))


def _new_table(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """A hypothesis often speaks of the dependencies alone."""
    return replace(instance, records=drawing.draw_records(random, instance, sizes), row_sources=())


def _dependency_like(random: Random, model: Dependency, names: Sequence[str]) -> Dependency:
    """With a left side of the same length, on other attributes."""
    right, *left = random.sample(range(len(names)), len(model.left) + 1)
    return drawing.named((tuple(sorted(left)), right), names)


def _add_dependency(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    names = instance.attributes
    if len(instance.fds) >= max(1, sizes.dependencies):
        instance = _drop_dependency(random, instance, sizes)
    if instance.fds and random.random() < 0.5:
        fresh = _dependency_like(random, random.choice(instance.fds), names)
    else:
        fresh = drawing.named(drawing.draw_dependency(random, len(names), len(names)), names)
    return replace(instance, fds=(*instance.fds, fresh), fd_sources=instance.fd_sources + instance.fd_sources[:1])


def _drop_dependency(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    at = random.randrange(len(instance.fds))
    return replace(instance, fds=_with(instance.fds, at), fd_sources=_with(instance.fd_sources, at))


def _change_dependency(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """An attribute joins or leaves the left side, or becomes the right side."""
    at, name = random.randrange(len(instance.fds)), random.choice(instance.attributes)
    left, right = set(instance.fds[at].left), instance.fds[at].right
    if name != right and left != {name} and random.random() < 0.6:
        left ^= {name}
    else:
        left, right = (left - {name} | {right} if name in left else left), name
    changed = Dependency(tuple(name for name in instance.attributes if name in left), right)
    return replace(instance, fds=_with(instance.fds, at, changed))


def _add_attribute(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """Its column follows another's, and it lengthens a chain or a left side, or shares a left side."""
    names = map(attribute_name, count(len(instance.attributes)))
    name, model = (
        next(name for name in names if name not in instance.attributes),
        random.randrange(len(instance.attributes)),
    )
    fds = instance.fds
    if fds:
        at = random.randrange(len(fds))
        left, right = fds[at]
        model = instance.attributes.index(right) if random.random() < 0.7 else model
        options = (
            (*fds, Dependency((right,), name)),
            (*fds, Dependency(left, name)),
            (*fds, Dependency(tuple(sorted((*left[1:], right), key=instance.attributes.index)), name)),
            (*_with(fds, at, Dependency(left, name)), Dependency((name,), right)),
            _with(fds, at, Dependency((*left, name), right)),
        )
        fds = random.choice(options)
    numbers: dict[str, int] = {}

    def widened(records: Sequence[TextRecord]) -> tuple[TextRecord, ...]:
        return tuple(
            (*record, (cell := record[model]) and value_name(name, numbers.setdefault(cell, len(numbers))))
            for record in records
        )

    return replace(
        instance,
        attributes=(*instance.attributes, name),
        records=widened(instance.records),
        second_records=instance.second_records and widened(instance.second_records),
        probe_records=tuple((*record, None) for record in instance.probe_records),
        fds=fds,
        fd_sources=(instance.fd_sources + instance.fd_sources[:1])[: len(fds)],
    )


def _change_query(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    old, new = instance.parsed_queries[0], drawing.draw_query(random, instance.attributes, sizes)
    query = replace(old, where=new.where) if random.random() < 0.5 else Query(new.select, old.where)
    return replace(instance, parsed_queries=(query,))


def _change_probe(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    return replace(instance, probe_records=(drawing.draw_probe(random, instance, sizes),))


def _exchanged(instance: Instance) -> Instance:
    """With the second things in the places of the first, and without sources."""
    if instance.second_records is not None:
        instance = replace(instance, records=instance.second_records, second_records=instance.records)
    if instance.second_fds is not None:
        instance = replace(instance, fds=instance.second_fds, second_fds=instance.fds)
    return replace(instance, row_sources=(), fd_sources=())


def _changes(instance: Instance, sizes: Sizes) -> list[Change]:
    """Those that apply. One that is listed twice is twice as likely."""
    found: list[Change] = [_new_table, _new_table]
    if instance.records:
        found += [_change_cells, _change_cells, _change_cells, _add_row, _add_row, _add_row]
        found += [_empty_or_fill_cell, _empty_cells_of_group, _drop_row]
    if instance.records and instance.fds:
        found += [_add_rival, _add_rival, _add_neighbour, _add_neighbour]
    if len(instance.attributes) > 1:
        found.append(_add_dependency)
    if instance.fds:
        found += [_change_dependency, _change_dependency, _drop_dependency]
    if len(instance.attributes) < sizes.attributes:
        found.append(_add_attribute)
    if instance.parsed_queries:
        found += [_change_query, _change_query, _change_query]
    if instance.probe_records:
        found += [_change_probe, _change_probe]
    if instance.row_sources:
        found.append(drawing.draw_sources)
    return found


def _apart(
    random: Random, items: tuple[T, ...], first: tuple[T, ...], other: tuple[T, ...]
) -> tuple[tuple[T, ...], tuple[T, ...]]:
    """Each item goes back to where it was, and a new one to either side."""
    new = [item for item in items if item not in first and item not in other]
    to_first = {item for item in new if random.random() < 0.5}
    return (
        tuple(item for item in items if item in first or item in to_first),
        tuple(item for item in items if item in other or (item in new and item not in to_first)),
    )


def _change_union(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """The two tables, or else the two sets of dependencies, change as one."""
    if instance.second_records is not None:
        union = replace(instance, records=instance.records + instance.second_records, second_records=())
    else:
        union = replace(instance, fds=instance.fds + (instance.second_fds or ()), second_fds=())
    union = replace(union, row_sources=(), fd_sources=())
    union = random.choice(_changes(union, sizes))(random, union, sizes)
    if random.random() < 0.25:
        return drawing.split(random, union)
    if instance.second_records is not None:
        records, second_records = _apart(random, union.records, instance.records, instance.second_records)
        return replace(union, records=records, second_records=second_records)
    fds, second_fds = _apart(random, union.fds, instance.fds, instance.second_fds or ())
    return replace(union, fds=fds, second_fds=second_fds)


def _lacks_sources(instance: Instance) -> bool:
    return (len(instance.row_sources), len(instance.fd_sources)) != (len(instance.records), len(instance.fds))


def mutate(
    random: Random, instance: Instance, sizes: Sizes, needs: Collection[str], schema: Schema | None = None
) -> Instance | None:
    """After a few changes; None if they leave a row without a value. It may pass a bound, so check those."""
    repeats, instance = instance.has_repeats(), replace(instance, row_lines=())
    for _ in range(few(random, 6)):
        before = instance
        kind = random.random() if second.is_in(instance) else 0
        if kind < 0.3:
            instance = random.choice(_changes(instance, sizes))(random, instance, sizes)
        elif kind < 0.45:
            instance = second.drawn(instance, needs, str(random.random()))
        elif kind < 0.8:
            instance = _change_union(random, instance, sizes)
        else:
            other = _exchanged(instance)
            other = _exchanged(random.choice(_changes(other, sizes))(random, other, sizes))
            instance = replace(other, row_sources=instance.row_sources, fd_sources=instance.fd_sources)
        if schema and not schema.is_of(instance):
            instance = before
        if "sources" in needs and _lacks_sources(instance):
            instance = drawing.draw_sources(random, instance, sizes)
    whole = all(map(any, instance.records + (instance.second_records or ())))
    return instance.without_duplicates(but_rows=repeats) if whole else None
