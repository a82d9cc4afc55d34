"""The bounds of a complete search, and every instance within them, with one of each class of renamings.

Instances come by rows and then by attributes. One is kept when no renaming makes it come earlier. The first rows of a
table that is kept are such a table too, so tables grow a row at a time, and only the renamings that leave a table as it
is are tried on the rest.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice, permutations, product
from typing import Any, NamedTuple, TypeAlias

from fdasp._model import display, watch
from fdasp._model.errors import InputError
from fdasp._model.query import And, Compare, Condition, Not, Or, Query
from fdasp.lab._instances import second
from fdasp.lab._instances.drawing import named
from fdasp.lab._instances.generate import IndexedFD
from fdasp.lab._instances.instance import (
    SECOND_FDS,
    SECOND_ROWS,
    Instance,
    TextRecord,
    attribute_names,
    value_name,
)
from fdasp.lab._instances.schema import Schema

MOST_ATTRIBUTES, MOST_TUPLES, MOST_CONDITIONS, MOST_SOURCES = 6, 20_000, 2, 4
COUNTED = ("attributes", "rows", "values", "dependencies", "conditions", "sources")

Test: TypeAlias = tuple[int, int, str, bool]
"""An attribute, a value from 1, an operator, and whether NOT stands before it."""
Where: TypeAlias = tuple[str, tuple[Test, ...]]
"""A connective and its tests, in order."""


@dataclass(frozen=True)
class Bounds:
    """At most so many of each; `values` counts per attribute. A claim may have no conditions and no sources."""

    attributes: int
    rows: int
    values: int
    dependencies: int
    conditions: int | None = None
    sources: int | None = None
    schema: Schema | None = None
    """Every instance has exactly this one. `dependencies` then bounds only a second set."""
    numbers: tuple[str, ...] = ()
    """The values of every attribute, in place of made-up ones. Only the solver takes these."""

    @property
    def widths(self) -> range:
        return range(self.attributes if self.schema else 1, self.attributes + 1)

    def names(self, width: int) -> tuple[str, ...]:
        return self.schema.attributes if self.schema else attribute_names(width)

    def value(self, attribute: str, index: int) -> str:
        return self.numbers[index] if self.numbers else value_name(attribute, index)

    def refuse_if_vast(self) -> None:
        for name, most in (("attributes", MOST_ATTRIBUTES), ("conditions", MOST_CONDITIONS), ("sources", MOST_SOURCES)):
            if (getattr(self, name) or 0) > most:
                raise InputError(f"a complete search takes at most {most} {name}; use the random strategy")
        if (self.values + 1) ** self.attributes > MOST_TUPLES:
            raise InputError(
                f"{self.attributes} attributes with {self.values} values make more than {MOST_TUPLES:,} different "
                "rows, too many for a complete search; use the random strategy"
            )

    def is_vast(self) -> bool:
        try:
            self.refuse_if_vast()
        except InputError:
            return True
        return False

    def contains(self, other: "Bounds") -> bool:
        """A bound that either lacks does not count."""
        own = self.counts()
        within = all(count <= own.get(name, count) for name, count in other.counts().items())
        return within and (self.schema, self.numbers) == (other.schema, other.numbers)

    def to_json(self) -> dict[str, Any]:
        return {**self.counts(), "numbers": list(self.numbers)} if self.numbers else self.counts()

    def counts(self) -> dict[str, Any]:
        found = {name: count for name in COUNTED if (count := getattr(self, name)) is not None}
        if self.schema:
            del found["attributes"]
            if not self.dependencies:
                del found["dependencies"]
        return found

    def phrase(self, but: str = "") -> str:
        one = {"dependencies": "dependency"}
        limits = {name: display.counted(n, one.get(name, name[:-1]), name) for name, n in self.counts().items()}
        if self.numbers:
            limits["values"] = f"the values {' '.join(self.numbers)}"
        return ", ".join(text for name, text in limits.items() if name != but)

    def __str__(self) -> str:
        return self.phrase()


def all_fds(width: int, longest: int | None = None) -> list[IndexedFD]:
    lefts = [left for size in range(1, (longest or width - 1) + 1) for left in combinations(range(width), size)]
    return [(left, right) for left in lefts for right in range(width) if right not in left]


def renamed_fd(fd: IndexedFD, order: tuple[int, ...]) -> IndexedFD:
    return tuple(sorted(order[at] for at in fd[0])), order[fd[1]]


def all_wheres(width: int, bounds: Bounds) -> list[Where]:
    """No condition; one test; the AND and the OR of two. A NOT over two tests equals one of these."""
    forms = [(operator, negated) for negated in (False, True) for operator in ("=", "<>")]
    tests = sorted((at, value + 1, *form) for at in range(width) for value in range(bounds.values) for form in forms)
    connectives = [("",), ("",), ("and", "or")][: (bounds.conditions or 0) + 1]
    return [
        (name, some) for size, names in enumerate(connectives) for name in names for some in combinations(tests, size)
    ]


def condition(where: Where, names: tuple[str, ...], bounds: Bounds) -> Condition | None:
    parts: list[Condition] = []
    for at, value, operator, negated in where[1]:
        test = Compare(names[at], operator, bounds.value(names[at], value - 1))
        parts.append(Not(test) if negated else test)
    if len(parts) < 2:
        return next(iter(parts), None)
    return And(tuple(parts)) if where[0] == "and" else Or(tuple(parts))


# Past this many images of rows, the other renamings go untried. That repeats instances and loses none.
_MOST_IMAGES = 1_000_000


class _Rest(NamedTuple):
    """An instance but for its table. Each dependency comes with its sources."""

    fds: tuple[tuple[IndexedFD, tuple[int, ...]], ...]
    select: tuple[int, ...]
    where: Where
    probe: tuple[int, ...]


class _Renaming(NamedTuple):
    attributes: tuple[int, ...]
    values: tuple[tuple[int, ...], ...]
    """For each attribute. 0, the null, stays."""
    sources: tuple[int, ...]

    def cells(self, cells: tuple[int, ...]) -> tuple[int, ...]:
        moved = [0] * len(cells)
        for at, value in enumerate(cells):
            moved[self.attributes[at]] = self.values[at][value]
        return tuple(moved)

    def rest(self, rest: _Rest) -> _Rest:
        order = self.attributes
        fds = ((renamed_fd(fd, order), tuple(sorted(self.sources[at] for at in own))) for fd, own in rest.fds)
        tests = ((order[at], self.values[at][value], sign, negated) for at, value, sign, negated in rest.where[1])
        select = tuple(sorted(order[at] for at in rest.select))
        return _Rest(tuple(sorted(fds)), select, (rest.where[0], tuple(sorted(tests))), self.cells(rest.probe))


def _subsets(count: int) -> list[tuple[int, ...]]:
    return [some for size in range(1, count + 1) for some in combinations(range(count), size)]


class _Universe:
    """The rows over some attributes, numbered, and what each renaming does to those numbers."""

    def __init__(self, names: tuple[str, ...], values: int, sources: int, symmetric: bool, fixed: bool) -> None:
        """Attributes that are `fixed` are not renamed."""
        self.names, width = names, len(names)
        self.tuples = [cells for cells in product(range(values + 1), repeat=width) if any(cells)]
        self.rows = list(product(range(sources), self.tuples))
        number = {row: at for at, row in enumerate(self.rows)}
        most = _MOST_IMAGES // len(self.rows) if symmetric else 1
        shuffles = [(0, *order) for order in islice(permutations(range(1, values + 1)), most)]
        every = (
            _Renaming(order, shuffle, origins)
            for shuffle in product(shuffles, repeat=width)
            for order in islice(permutations(range(width)), 1 if fixed else None)
            for origins in permutations(range(sources))
        )
        self.renamings = [
            (renaming, [number[renaming.sources[source], renaming.cells(cells)] for source, cells in self.rows])
            for renaming in watch.checked(islice(every, 1, most))  # the first changes nothing
        ]

    def record(self, cells: tuple[int, ...]) -> TextRecord:
        return tuple(value_name(name, n - 1) if n else None for name, n in zip(self.names, cells, strict=True))

    def tables(self, size: int, start: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], list[_Renaming]]]:
        """The tables that begin with these rows, each with the renamings that leave it as it is."""
        watch.check()
        keeping, own = [], list(start)
        for renaming, images in self.renamings:
            image = sorted([images[row] for row in start])
            if image < own:
                return
            if image == own:
                keeping.append(renaming)
        if len(start) == size:
            yield start, keeping
            return
        for row in range(start[-1] + 1 if start else 0, len(self.rows) - (size - len(start)) + 1):
            yield from self.tables(size, (*start, row))


_universe = lru_cache(maxsize=16)(_Universe)


def _rests(universe: _Universe, bounds: Bounds, probed: bool) -> Iterator[_Rest]:
    width = len(universe.names)
    possible, owners = sorted(all_fds(width)), _subsets(bounds.sources or 1)
    selects = [()] if bounds.conditions is None else _subsets(width)
    wheres, probes = all_wheres(width, bounds), universe.tuples if probed else [()]
    sets = (
        fds for count in range(min(bounds.dependencies, len(possible)) + 1) for fds in combinations(possible, count)
    )
    for fds in (
        [sorted((tuple(sorted(left)), right) for left, right in bounds.schema.indexed())] if bounds.schema else sets
    ):
        for owned in product(owners, repeat=len(fds)):
            stated = tuple(zip(fds, owned, strict=True))
            yield from (_Rest(stated, *asked) for asked in product(selects, wheres, probes))


def with_rows(size: int, bounds: Bounds, probed: bool, symmetric: bool = True) -> Iterator[Instance]:
    """The instances that have exactly so many rows. `probed` gives each a probe tuple."""
    written = {(frozenset(item.left), item.right): item for item in bounds.schema.fds} if bounds.schema else {}
    for names in map(bounds.names, bounds.widths):
        universe = _universe(names, bounds.values, bounds.sources or 1, symmetric, bool(bounds.schema))
        for table, keeping in universe.tables(size):
            rows = [universe.rows[at] for at in table]
            records = tuple(universe.record(cells) for _, cells in rows)
            for rest in watch.checked(_rests(universe, bounds, probed)):
                if all(rest <= renaming.rest(rest) for renaming in keeping):
                    fds = (named(fd, names) for fd, _ in rest.fds)
                    yield Instance(
                        names,
                        records,
                        tuple(written.get((frozenset(item.left), item.right), item) for item in fds),
                        (Query(tuple(names[at] for at in rest.select), condition(rest.where, names, bounds)),)
                        if rest.select
                        else (),
                        (universe.record(rest.probe),) if probed else (),
                        tuple(source + 1 for source, _ in rows) if bounds.sources else (),
                        tuple(tuple(at + 1 for at in own) for _, own in rest.fds) if bounds.sources else (),
                    )


def with_needs(size: int, bounds: Bounds, needs: Collection[str], symmetric: bool = True) -> Iterator[Instance]:
    """The same with all that a claim needs. Two tables have `size` rows together, and only the first is renamed."""
    for second_size in range(size + 1 if SECOND_ROWS in needs else 1):
        found = with_rows(size - second_size, bounds, "probe" in needs, symmetric)
        if SECOND_ROWS in needs:
            found = (both for one in found for both in second.with_each_table(one, second_size, bounds.values))
        if SECOND_FDS in needs:
            found = (both for one in found for both in second.with_each_set(one, bounds.dependencies))
        yield from found
