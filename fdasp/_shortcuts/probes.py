"""The closure and truth value of a tuple, from the boxes near it.

The slice starts with a box that holds the whole tuple, if there is one. Then, for each left-hand value of a row
that changed, it takes in one box that holds it, which knows all its right-hand values; and every such box if the
value gained one. closure.lp and truth.lp run on the slice until it needs no more.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from fdasp._engine import library, solving, terms, watch
from fdasp._engine.boxes import NULL, Box, Chased, attributes_of, picker
from fdasp._values import Row, Truth, Value

_MODULES = ("schema", "keys", "least_model", "conflicts", "closure", "truth")
_SHOWN = """#show. #show truth(Value) : truth(table,t,Value).
#show gained(0,Attr,Val) : closure(table,t,Attr,Val).
#show gained(Row,Attr,Val) : box(beside(t,Row),Attr,Val), not cell(Row,Attr,Val)."""
_REMEMBERED = 10_000

Shape: TypeAlias = tuple[tuple[tuple[int, ...], ...], ...]


class _Solved(NamedTuple):
    truth: Truth
    gained: dict[int, dict[int, list[int]]]
    """By row (0 is the tuple) and attribute."""


class Probes:
    def __init__(self, chased: Chased, off: frozenset[str]) -> None:
        self._chased, self._reuse = chased, "reuse" not in off
        self._linked = attributes_of(chased.dependencies)
        self._columns = dict(zip(chased.attributes, chased.columns, strict=True))
        self._linked_columns = [self._columns[name] for name in self._linked]
        at = self._linked.index
        self._rules = [(left, picker([*map(at, left)]), at(right)) for left, right in chased.dependencies]
        stated = (terms.dependency_facts(map(at, left), at(right)) for left, right in chased.dependencies)
        self._program = library.rules(*_MODULES) + _SHOWN + "".join(stated)
        self._postings: dict[str, dict[Value, list[int]]] = {}
        self._solved: dict[Shape, _Solved] = {}

    def _rows_with(self, attribute: str, value: Value) -> list[int]:
        if attribute not in self._postings:
            postings: dict[Value, list[int]] = defaultdict(list)
            with watch.phase("index"):
                for row, values in enumerate(self._columns[attribute]):
                    for item in values:
                        postings[item].append(row)
            self._postings[attribute] = postings
        return self._postings[attribute].get(value, [])

    def _holders(self, attributes: Iterable[str], values: Iterable[Value]) -> Iterator[int]:
        """The rows whose box holds all these values, through the shortest list among those worth an index."""
        cells = sorted(zip(attributes, values, strict=True), key=lambda cell: cell[0] not in self._postings)
        rows = self._rows_with(*cells[0])
        for cell in cells[1:]:
            if len(rows) > 32:
                rows = min(rows, self._rows_with(*cell), key=len)
        if len(cells) == 1:
            return iter(rows)
        return (row for row in rows if all(value in self._columns[name][row] for name, value in cells))

    def _box(self, row: int) -> Box:
        return tuple([column[row] for column in self._linked_columns])

    def _solve(self, shape: Shape, witness: bool) -> _Solved:
        """One more attribute stands for the tuple's values outside the dependencies, which only a witness holds."""
        lines = [self._program, "probe(t,rest,0)." + "cell(1,rest,0)." * witness]
        for row, box in enumerate(shape):
            fact = f"cell({row}," if row else "probe(t,"
            lines += [f"{fact}{attribute},{name})." for attribute, names in enumerate(box) for name in names]
        found = solving.derive("".join(lines))
        gained: dict[int, dict[int, list[int]]] = {}
        for row, attribute, name in found["gained"]:
            if isinstance(attribute, int):
                gained.setdefault(row, {}).setdefault(attribute, []).append(name)
        return _Solved(Truth(found["truth"][0][0].name), gained)

    def _run(self, rows: list[Box], witness: bool) -> tuple[Truth, list[Box]]:
        """The truth value on a slice, and the boxes that changed, the tuple's first."""
        names: list[dict[Value, int]] = [{} for _ in self._linked]
        shape = tuple(
            tuple(
                [
                    tuple([known.setdefault(value, len(known)) for value in values])
                    for values, known in zip(box, names, strict=True)
                ]
            )
            for box in rows
        )
        key = (*shape, ()) if witness else shape
        if not self._reuse or len(self._solved) > _REMEMBERED:
            self._solved.clear()
        if key not in self._solved:
            self._solved[key] = self._solve(shape, witness)
        truth, gained = self._solved[key]
        values = [list(known) for known in names]
        changed = []
        for row in sorted({0, *gained}):
            box = list(rows[row])
            for attribute, found in gained.get(row, {}).items():
                box[attribute] = box[attribute].union(map(values[attribute].__getitem__, found))
            changed.append(tuple(box))
        return truth, changed

    def judge(self, probe: Row, whole_closure: bool) -> tuple[Truth, dict[str, set[Value]]]:
        """Without `whole_closure`, stop at the first clash: more rows cannot take it back."""
        own = tuple([frozenset([probe[name]]) if name in probe else NULL for name in self._linked])
        witness = next(self._holders(probe, probe.values()), None)
        rows = {} if witness is None else {self._box(witness): None}
        complete: set[tuple[int, tuple[Value, ...]]] = set()
        changed, truth = [own], None
        while True:
            watch.check()
            before = len(rows)
            for box in changed:
                for index, (left, pick, right) in enumerate(self._rules):
                    for key in product(*pick(box)):
                        if (index, key) not in complete:
                            holders = map(self._box, self._holders(left, key))
                            first = next(holders, None)
                            if first is not None:
                                rows[first] = None
                                if truth and not box[right] <= first[right]:
                                    complete.add((index, key))
                                    rows.update(dict.fromkeys(holders))
            if truth and len(rows) == before:
                break
            truth, changed = self._run([own, *rows], witness is not None)
            if not whole_closure and truth in (Truth.FALSE, Truth.INC):
                break
        closure = {name: set(values) for name, values in zip(self._linked, changed[0], strict=True) if values}
        return truth, {name: {value} for name, value in probe.items()} | closure
