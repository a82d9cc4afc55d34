"""The printed algorithms behind the questions that a Database asks. Here D* is Algorithm 2's output."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property, partial

from fdasp._direct import algorithms
from fdasp._direct.algorithms import FD, Inc, Tick, Tuple
from fdasp._direct.conditions import satisfier
from fdasp._model.errors import LimitError
from fdasp._model.query import Query, atoms, operands, warn_incomparable
from fdasp._model.values import Conflict, Dependency, Row, Table, Truth, Value, represented, row_order


class Printed:
    own_kinds: tuple[str, ...] = ()
    """The kinds of answer that it has beside the paper's four."""

    def __init__(
        self,
        table: Table,
        dependencies: Sequence[Dependency],
        numbers: Callable[[str], Mapping[Value, Decimal]],
        max_tuples: int | None,
        tick: Tick,
    ) -> None:
        self._table, self._numbers, self._most, self._tick = table, numbers, max_tuples, tick
        at = table.attributes.index
        self.fds: dict[FD, Dependency] = {(tuple(map(at, item.left)), at(item.right)): item for item in dependencies}
        self.rows: list[Tuple] = list(zip(*map(represented, table.columns), strict=True))

    def _refuse_past(self, size: int, what: str) -> None:
        if self._most is not None and size > self._most:
            raise LimitError(
                f"{what} has {Decimal(size):,} tuples, more than the limit of {self._most:,}; --max-tuples raises it"
            )

    def _refuse_large_chase(self) -> None:
        """Algorithm 2 makes only derivable tuples, so μ* tells beforehand how many it may need."""
        found = {tuple(map(frozenset, sets)) for sets in algorithms.least_model(self.rows, list(self.fds), self._tick)}
        sizes = {box: math.prod(len(values) or 1 for values in box) for box in found}
        if self._most is not None and sum(sizes.values()) > self._most:
            for box in found:
                self._tick()
                if any(other != box and all(map(frozenset.issubset, box, other)) for other in found):
                    del sizes[box]
            self._refuse_past(sum(sizes.values()), "D*, which Algorithm 2 expands,")

    @cached_property
    def output(self) -> tuple[set[Tuple], Inc]:
        self._refuse_large_chase()
        return algorithms.chase(self.rows, list(self.fds), self._tick)

    def _tuple(self, row: Row) -> Tuple:
        return tuple(map(row.get, self._table.attributes))

    def attributes(self) -> tuple[str, ...]:
        return self._table.attributes

    def tuples(self) -> Iterable[Tuple]:
        return sorted(self.output[0], key=row_order)

    def boxes(self) -> list[tuple[frozenset[Value], ...]]:
        return [tuple(frozenset([value]) - {None} for value in t) for t in self.output[0]]

    def size(self) -> int:
        return len(self.output[0])

    def conflicts(self) -> list[Conflict]:
        found = algorithms.candidates(*self.output)
        return [Conflict(self.fds[fd], x, tuple(values)) for (fd, x), values in found.items()]

    def is_consistent(self) -> bool:
        return not any(self.output[1].values())

    def clean_rows(self) -> int:
        """The rows that Algorithm 3 does not list."""
        holders: dict[tuple[int, Value], list[Tuple]] = defaultdict(list)
        for t in self.output[0]:
            for cell in enumerate(t):
                holders[cell].append(t)
        clean = 0
        for row in self.rows:
            self._tick()
            near = min((holders[at, row[at]] for at in algorithms.schema(row)), key=len, default=[])
            clean += not algorithms.is_listed(row, near, self.output[1])
        return clean

    def inconsistent(self) -> Iterable[Tuple]:
        self._refuse_past(algorithms.subtuples_to_visit(*self.output), "the set that Algorithm 3 goes through")
        return sorted(algorithms.inconsistent(*self.output, self._tick), key=row_order)

    def closure(self, probe: Row) -> dict[str, set[Value]]:
        found = algorithms.closure(self.rows, list(self.fds), self._tuple(probe), self._tick)
        return {name: values for name, values in zip(self._table.attributes, found, strict=True) if values}

    def scheme_closure(self, scheme: Iterable[str]) -> set[str]:
        names = self._table.attributes
        return {names[at] for at in algorithms.scheme_closure(map(names.index, scheme), list(self.fds))}

    def truth(self, probe: Row) -> Truth:
        return algorithms.truth(self._tuple(probe), *self.output, self._tick)

    def yields(self, query: Query) -> Callable[[Tuple], Tuple | None]:
        """What a tuple adds to ans (Definition 6), if anything."""
        names = self._table.attributes
        satisfies = satisfier(query.where, names, self._numbers)
        project = algorithms.projector([*map(names.index, query.select)])
        return lambda t: x if None not in (x := project(t)) and satisfies(t) else None

    def answers_on(self, query: Query, chased: Iterable[Tuple], inc: Inc) -> dict[str, set[Tuple]]:
        names = self._table.attributes
        satisfies = satisfier(query.where, names, self._numbers)
        return algorithms.answers(chased, inc, [*map(names.index, query.select)], satisfies, self._tick)

    def _warn_incomparable(self, query: Query) -> None:
        counted = {
            atom.attribute for atom in atoms(query.where) for item in operands(atom) if isinstance(item, Decimal)
        }
        others = {name: set(self._table.column(name)) - {None, *self._numbers(name)} for name in counted}
        warn_incomparable(self._table, ((name, value) for name in others for value in others[name]))

    def answers(self, query: Query, kind: str) -> set[Tuple]:
        self._warn_incomparable(query)
        return self.answers_on(query, *self.output)[kind]

    def repairs(self) -> Iterator[Callable[[], Iterable[Tuple]]]:
        return (partial(sorted, found, key=row_order) for found in algorithms.repairs(*self.output, self._tick))

    def count_repairs(self) -> int:
        seen = 0
        try:
            options = algorithms.candidates(*self.output).values()
            if self._most is not None and (runs := math.prod(map(len, options))) > self._most:
                raise LimitError(
                    f"the repair procedure has {Decimal(runs):,} ways to choose; --max-tuples limits them", 1
                )
            for _ in algorithms.repairs(*self.output, self._tick):
                seen += 1
        except LimitError as error:
            raise LimitError(str(error), max(seen, 1)) from None
        return seen
