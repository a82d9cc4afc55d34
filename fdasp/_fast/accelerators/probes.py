"""closure.lp and truth.lp, from a chase of the tuple with the boxes near it.

For each left-hand value of a row that changed, the slice takes in one box that holds it, which knows all its
right-hand values; and every such box if the value gained one. The slice is chased until it needs no more.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, product

from fdasp._fast.accelerators.chase import Chaser
from fdasp._model import watch
from fdasp._model.boxes import NULL, Box, Chased, Values, attributes_of, picker
from fdasp._model.values import Row, Truth, Value

# A second column is indexed only when the first leaves more rows than this to look through.
_SHORT_LIST = 64


class Probes:
    def __init__(self, chased: Chased) -> None:
        self._chaser, self._linked = Chaser(chased.dependencies), attributes_of(chased.dependencies)
        self._columns = dict(zip(chased.attributes, chased.columns, strict=True))
        self._linked_columns = [self._columns[name] for name in self._linked]
        at = self._linked.index
        self._rules = [(left, picker([*map(at, left)]), at(right)) for left, right in chased.dependencies]
        self._postings: dict[str, tuple[dict[Values, list[int]], dict[Value, list[Values]]]] = {}

    def _rows_with(self, attribute: str, value: Value) -> list[int]:
        """Rows are listed by set, since one large set can stand in many rows."""
        if attribute not in self._postings:
            by_set: dict[Values, list[int]] = defaultdict(list)
            larger: dict[Value, list[Values]] = defaultdict(list)
            with watch.phase("index"):
                for row, values in enumerate(self._columns[attribute]):
                    by_set[values].append(row)
                for values in by_set:
                    for item in values if len(values) > 1 else ():
                        larger[item].append(values)
            self._postings[attribute] = by_set, larger
        by_set, larger = self._postings[attribute]
        alone = by_set.get(frozenset([value]), [])
        return [*chain(alone, *map(by_set.__getitem__, larger[value]))] if value in larger else alone

    def _holders(self, attributes: Iterable[str], values: Iterable[Value]) -> Iterator[int]:
        """The rows whose box holds all these values."""
        cells = sorted(zip(attributes, values, strict=True), key=lambda cell: cell[0] not in self._postings)
        rows = self._rows_with(*cells[0])
        for cell in cells[1:]:
            if len(rows) > _SHORT_LIST:
                rows = min(rows, self._rows_with(*cell), key=len)
        for name, value in cells if len(cells) > 1 else ():
            column = self._columns[name]
            rows = [row for row in rows if value in column[row]]
        return iter(rows)

    def _box(self, row: int) -> Box:
        return tuple([column[row] for column in self._linked_columns])

    def _chase(self, own: Box, near: list[Box]) -> list[Box]:
        """The tuple's box, and the others that change beside it."""
        columns = dict(zip(self._linked, map(list, zip(own, *near, strict=True)), strict=True))
        pending = {self._linked[right] for _, pick, right in self._rules if all(pick(own))}
        several = {name for name, column in columns.items() if max(map(len, column)) > 1}
        self._chaser.run(columns, pending, several)
        first, *rest = zip(*columns.values(), strict=True)
        return [first, *(after for before, after in zip(near, rest, strict=True) if before != after)]

    def _close(self, probe: Row, whole: bool) -> Box:
        """Unless the `whole` closure is wanted, stop at the first clash: more rows cannot take it back."""
        own = tuple([frozenset([probe[name]]) if name in probe else NULL for name in self._linked])
        near: dict[Box, None] = {}
        complete: set[tuple[int, tuple[Value, ...]]] = set()
        changed, chased = [own], False
        while True:
            watch.check()
            before = len(near)
            for box, (index, (left, pick, right)) in product(changed, enumerate(self._rules)):
                for key in product(*pick(box)):
                    holders = map(self._box, self._holders(left, key) if (index, key) not in complete else ())
                    if first := next(holders, None):
                        near[first] = None
                        if chased and not box[right] <= first[right]:
                            complete.add((index, key))
                            near.update(dict.fromkeys(holders))
            if len(near) == before:
                return changed[0]
            changed, chased = self._chase(own, list(near)), True
            if not whole and max(map(len, changed[0])) > 1:
                return changed[0]

    def closure(self, probe: Row) -> dict[str, set[Value]]:
        found = zip(self._linked, self._close(probe, whole=True), strict=True)
        return {name: {value} for name, value in probe.items()} | {
            name: set(values) for name, values in found if values
        }

    def truth(self, probe: Row) -> Truth:
        held = next(self._holders(probe, probe.values()), None) is not None
        clashes = any(len(values) > 1 for values in self._close(probe, whole=False))
        if held:
            return Truth.INC if clashes else Truth.TRUE
        return Truth.FALSE if clashes else Truth.UNKN
