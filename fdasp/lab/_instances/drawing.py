"""Random instances for the default search: of any size up to some bounds, and with the structure that chance lacks.

A row is drawn as numbers, with 0 for a null. Unlike those of generate.py, these instances may change with a release.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise
from random import Random
from typing import NamedTuple, TypeAlias, TypeVar

from fdasp._model.query import Query
from fdasp._model.values import Dependency
from fdasp.lab._instances import second
from fdasp.lab._instances.conditions import draw_condition
from fdasp.lab._instances.generate import IndexedFD, Knobs, clean_rows
from fdasp.lab._instances.instance import Instance, TextRecord, attribute_names, value_name
from fdasp.lab._instances.schema import Schema

T = TypeVar("T")
Cells: TypeAlias = list[int]


class Sizes(NamedTuple):
    """At most so many of each."""

    attributes: int
    rows: int
    values: int
    dependencies: int
    conditions: int
    sources: int


def few(random: Random, most: int) -> int:
    """From 1 to `most`, with a heavy tail: k or more come with a chance of about 1/k^1.5."""
    return min(most, int(random.paretovariate(1.5)))


def many(random: Random, least: int, most: int) -> int:
    """From `least` to `most`, and more often near `most`."""
    return max(random.randint(least, most), random.randint(least, most)) if least < most else most


def draw_dependency(random: Random, width: int, longest: int) -> IndexedFD:
    right, *left = random.sample(range(width), 1 + few(random, min(longest, width - 1)))
    return tuple(sorted(left)), right


def _free(random: Random, order: list[int], most: int) -> list[IndexedFD]:
    longest = random.choice((1, 2, len(order)))
    return [draw_dependency(random, len(order), longest) for _ in range(random.randint(1, most))]


def _single(random: Random, order: list[int], most: int) -> list[IndexedFD]:
    return [(tuple(order[1 : random.randint(2, len(order))]), order[0])]


def _chain(random: Random, order: list[int], most: int) -> list[IndexedFD]:
    return [((left,), right) for left, right in pairwise(order)]


def _cycles(random: Random, order: list[int], most: int) -> list[IndexedFD]:
    cut = random.choice((len(order), random.randint(2, len(order))))
    rings = (ring for ring in (order[:cut], order[cut:]) if len(ring) > 1)
    return [((left,), right) for ring in rings for left, right in pairwise([*ring, ring[0]])]


def _key(random: Random, order: list[int], most: int) -> list[IndexedFD]:
    size = few(random, len(order) - 1)
    return [(tuple(order[:size]), right) for right in order[size:]]


def _shared_right(random: Random, order: list[int], most: int) -> list[IndexedFD]:
    return [((left,), order[0]) for left in order[1:]]


def _acyclic(random: Random, order: list[int], most: int) -> list[IndexedFD]:
    """Each attribute follows from some of the earlier ones."""
    longest = random.choice((1, len(order)))
    return [
        (tuple(random.sample(order[:at], few(random, min(at, longest)))), order[at])
        for at in range(few(random, len(order) - 1), len(order))
    ]


_SHAPES = (_free, _free, _free, _free, _single, _single, _chain, _cycles, _key, _shared_right, _acyclic, _acyclic)


def _dependencies(random: Random, width: int, most: int) -> list[IndexedFD]:
    if width < 2 or not most or random.random() < 0.01:
        return []
    found = random.choice(_SHAPES)(random, random.sample(range(width), width), most)[:most]
    while len(found) < most and random.random() < 0.2:
        found.append(draw_dependency(random, width, width))
    return sorted({(tuple(sorted(left)), right) for left, right in found})


def _independent(random: Random, domains: list[int], fds: list[IndexedFD]) -> Iterator[Cells]:
    while True:
        yield [1 + int(random.random() * count) for count in domains]


def _neighbours(random: Random, domains: list[int], fds: list[IndexedFD]) -> Iterator[Cells]:
    """Each row is the first or another earlier one with a few cells changed, and perhaps a right side."""
    rows, around_first = [[1] * len(domains)], random.random() < 0.5
    always = [random.choice(fds)[1]] if fds and random.random() < 0.5 else []
    turns = [at for at in random.sample(range(len(domains)), len(domains)) if at not in always]
    most = random.choice((1, len(turns)))
    while True:
        yield rows[-1]
        row = list(rows[0] if around_first else random.choice(rows))
        more = random.sample(turns, few(random, most) - 1)
        for at in {turns[len(rows) % len(turns)], *more, *always}:
            row[at] = 1 + (row[at] + random.randrange(max(1, domains[at] - 1))) % max(2, domains[at])
        rows.append(row)


def _disagreeing(random: Random, domains: list[int], fds: list[IndexedFD]) -> Iterator[Cells]:
    """Each row violates a dependency together with the one before."""
    rows = _independent(random, domains, fds)
    row = next(rows)
    while True:
        yield row
        before, row = row, next(rows)
        for left, right in random.sample(fds, min(1, len(fds))):
            for at in left:
                row[at] = before[at]
            row[right] = 1 + before[right] % max(2, domains[right])


def _satisfying(random: Random, domains: list[int], fds: list[IndexedFD]) -> Iterator[Cells]:
    for row in clean_rows(random, Knobs(len(domains), values=max(domains)), fds):
        yield [value + 1 for value in row]


def _fragments(random: Random, domains: list[int], fds: list[IndexedFD]) -> Iterator[Cells]:
    """Each row has values only for one dependency, or for two attributes."""
    width = len(domains)
    for row in _independent(random, domains, fds):
        left, right = random.choice(fds) if fds and random.random() < 0.7 else ((), random.randrange(width))
        filled = {*(left or [random.randrange(width)]), right}
        yield [value if at in filled else 0 for at, value in enumerate(row)]


def _fired(random: Random, start: Collection[int], fds: list[IndexedFD]) -> list[IndexedFD]:
    """Dependencies that close these attributes, in the order in which they apply."""
    known, fired = set(start), []
    while ready := [fd for fd in fds if fd[1] not in known and known.issuperset(fd[0])]:
        fired.append(random.choice(ready))
        known.add(fired[-1][1])
    return fired


def _derivation(random: Random, domains: list[int], fds: list[IndexedFD]) -> Iterator[Cells]:
    """A row that the chase fills step by step, and one row for each step. The last step may bring a second value."""
    if not fds:
        yield from _fragments(random, domains, fds)
    starts = [set(left) for left, _ in random.sample(fds, len(fds))]
    starts.append({at for left, _ in random.sample(fds, random.randint(1, len(fds))) for at in left})
    start, steps = max(((start, _fired(random, start, fds)) for start in starts), key=lambda pair: len(pair[1]))
    first = [int(at in start) for at in range(len(domains))]
    if steps and random.random() < 0.7:
        first[steps[-1][1]] = 2
    yield first
    for left, right in steps:
        yield [int(at == right or at in left) for at in range(len(domains))]
    while random.random() < 0.3:
        yield next(_fragments(random, domains, fds))


_Style: TypeAlias = Callable[[Random, list[int], list[IndexedFD]], Iterator[Cells]]
_SPARSE: tuple[_Style, ...] = (_fragments, _derivation, _derivation)
_STYLES = (_independent, _independent, _independent, _neighbours, _neighbours, _disagreeing, _satisfying, *_SPARSE)


def _domains(random: Random, width: int, most: int) -> list[int]:
    """The number of values of each attribute: the same for all, each its own, or many in some and few in the rest."""
    kind, top = random.random(), many(random, 2, most)
    if kind < 0.35:
        return [min(most, 1 + few(random, most))] * width
    if kind < 0.6:
        return [random.randint(1, top) for _ in range(width)]
    return [top if random.random() < 0.4 else random.randint(1, min(2, most)) for _ in range(width)]


def _null_rates(random: Random, width: int) -> list[float]:
    """For each attribute: none, one rate for all, or few attributes that are often or always null."""
    kind = random.random()
    if kind < 0.5:
        return [0] * width
    if kind < 0.75:
        return [random.choice((0.1, 0.25, 0.5))] * width
    sparse, rate = random.sample(range(width), few(random, width)), random.choice((0.5, 0.7, 1))
    return [rate if at in sparse else 0 for at in range(width)]


def _block(random: Random, width: int, fds: list[IndexedFD], sizes: Sizes) -> list[tuple[int, ...]]:
    """Rows of one style."""
    style = random.choice(_STYLES)
    wanted = sizes.rows if style is _derivation else many(random, 1, sizes.rows)
    if random.random() < 0.15:
        wanted = min(sizes.rows, 1 + few(random, sizes.rows))
    rates = [0.0] * width if style in _SPARSE else _null_rates(random, width)
    rows: dict[tuple[int, ...], None] = {}
    for row in islice(style(random, _domains(random, width, sizes.values), fds), 3 * wanted):
        if any(rates):
            row = [0 if random.random() < rate else value for value, rate in zip(row, rates, strict=True)]
        if any(row):
            rows[tuple(row)] = None
        if len(rows) == wanted:
            break
    return list(rows)


def _rows(random: Random, width: int, fds: list[IndexedFD], sizes: Sizes) -> list[tuple[int, ...]]:
    """One block, or two that share the values of few attributes, as a table from two sources would have."""
    if sizes.rows < 4 or random.random() < 0.75:
        return _block(random, width, fds, sizes)
    half = sizes._replace(rows=sizes.rows // 2, values=(sizes.values + 1) // 2)
    first, other = (_block(random, width, fds, half) for _ in range(2))
    shifts = [max((row[at] for row in first), default=0) if random.random() < 0.7 else 0 for at in range(width)]
    shifted = (tuple(value and value + shift for value, shift in zip(row, shifts, strict=True)) for row in other)
    return list(dict.fromkeys([*first, *shifted]))


@cache
def _cell(attribute: str, number: int) -> str | None:
    return value_name(attribute, number - 1) if number else None


def named(fd: IndexedFD, names: Sequence[str]) -> Dependency:
    return Dependency(tuple(names[at] for at in fd[0]), names[fd[1]])


def draw_records(random: Random, instance: Instance, sizes: Sizes) -> tuple[TextRecord, ...]:
    """A table for the instance's attributes and dependencies."""
    names, fds = instance.attributes, Schema(instance.attributes, instance.fds).indexed()
    return tuple(tuple(map(_cell, names, row)) for row in _rows(random, len(names), fds, sizes))


def draw_query(random: Random, names: Sequence[str], sizes: Sizes) -> Query:
    select = sorted(random.sample(range(len(names)), random.randint(1, random.randint(1, len(names)))))
    tests = 0 if random.random() < 0.25 else few(random, sizes.conditions)
    values = min(sizes.values, 1 + few(random, sizes.values))
    return Query(tuple(names[at] for at in select), draw_condition(random, names, values, tests) if tests else None)


def draw_probe(random: Random, instance: Instance, sizes: Sizes) -> TextRecord:
    """Some attributes, with values mostly from the rows."""
    names = instance.attributes
    present = random.sample(range(len(names)), random.randint(1, len(names)))
    model = random.choice(instance.records or ((None,) * len(names),))
    own = random.choice((0, 0.5, 1))

    def cell(at: int) -> str | None:
        taken = model[at] if random.random() < own else None
        return taken or _cell(names[at], few(random, sizes.values))

    return tuple(cell(at) if at in present else None for at in range(len(names)))


def draw_sources(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    count = min(sizes.sources, 1 + few(random, sizes.sources) + (random.random() < 0.3))
    every, common = tuple(range(1, count + 1)), random.random() < 0.5
    dealt = [1 + at % count for at in range(len(instance.records))]
    if random.random() < 0.4:
        dealt = [random.choice(every) for _ in dealt]
    owners = (every if common else tuple(sorted(random.sample(every, few(random, count)))) for _ in instance.fds)
    return replace(instance, row_sources=tuple(dealt), fd_sources=tuple(owners))


def _dealt(random: Random, items: tuple[T, ...]) -> tuple[tuple[T, ...], tuple[T, ...]]:
    """Into two hands: in turn, at a cut, or by chance."""
    kind = random.random()
    if kind < 0.4:
        return items[::2], items[1::2]
    if kind < 0.7:
        items = tuple(random.sample(items, len(items)))
    cut = random.randint(0, len(items))
    return items[:cut], items[cut:]


def split(random: Random, instance: Instance) -> Instance:
    """Its rows, or its dependencies, dealt between the first and the second, so that their union has structure."""
    if instance.second_records is not None:
        records, second_records = _dealt(random, instance.records)
        return replace(instance, records=records, second_records=second_records)
    fds, second_fds = _dealt(random, instance.fds)
    return replace(instance, fds=fds, second_fds=second_fds)


def _schema(random: Random, sizes: Sizes) -> Schema:
    least = min(2, sizes.attributes)
    width = random.randint(least, sizes.attributes) if random.random() < 0.6 else many(random, least, sizes.attributes)
    names, fds = attribute_names(width), _dependencies(random, width, sizes.dependencies)
    return Schema(names, tuple(named(fd, names) for fd in fds))


def draw(random: Random, sizes: Sizes, needs: Collection[str], schema: Schema | None = None) -> Instance:
    """An instance with all that a claim needs. Now and then it passes a bound by a little, so check those."""
    names, fds = schema or _schema(random, sizes)
    instance = Instance(names, (), fds)
    instance = replace(instance, records=draw_records(random, instance, sizes))
    if "query" in needs:
        instance = replace(instance, parsed_queries=(draw_query(random, names, sizes),))
    if "probe" in needs:
        instance = replace(instance, probe_records=(draw_probe(random, instance, sizes),))
    instance = second.drawn(instance, needs, str(random.random()))
    can_split = instance.second_records is not None if schema else second.is_in(instance)
    if can_split and random.random() < 0.4:
        instance = split(random, instance)
    return draw_sources(random, instance, sizes) if "sources" in needs else instance
