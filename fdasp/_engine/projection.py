"""answers.lp on the boxes, projected on the attributes that a query names.

The condition is still decided by selection.lp, which sees each distinct combination of the tested values once.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

from fdasp._driver import facts, library, solving, terms
from fdasp._driver.problem import Numbers, Problem
from fdasp._driver.terms import quote
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box, Chased
from fdasp._model.query import Query
from fdasp._model.values import Dependency, Record, Value, text_of

_BATCH = 10_000


class Projection:
    """A query over some maximal boxes. `numbers` are the values that its condition compares as numbers."""

    def __init__(self, problem: Problem, chased: Chased, among: Sequence[Box], query: Query, numbers: Numbers) -> None:
        self._problem, self._chased, self._among, self._query = problem, chased, among, query
        self.positions = chased.positions(query.named)
        self._tested = boxes.picker([query.named.index(name) for name in query.tested])
        self._selected = boxes.picker([query.named.index(name) for name in query.select])
        self._accepted: set[Record] = {()}
        self.incomparable: list[tuple[str, Value]] = []
        if query.where:
            offered = self._limited(boxes.projected(among, chased.positions(query.tested)))
            self._accepted = self._select(list({record for box in offered for record in boxes.records(box)}), numbers)

    def _limited(self, projected: list[Box]) -> list[Box]:
        most = self._problem.max_tuples
        if most is not None and boxes.volume(projected) > most:
            boxes.refuse_past(boxes.union_volume(projected), most, "D* on the columns that the query names")
        return projected

    def _program(self, records: Sequence[Record], numbers: Numbers) -> str:
        """The records are the tuples, numbered from 0."""
        where = self._query.where
        lines = [
            library.rules("selection", "questions/accelerators/selected"),
            *facts.condition(where),
            f"tuple(0..{len(records) - 1}).",
        ]
        met = {}
        for name, column in zip(self._query.tested, zip(*records, strict=True), strict=True):
            attribute = quote(name)
            spelt = {value: quote(text_of(value)) for value in column if value is not None}
            lines += [f"value({at},{attribute},{spelt[value]})." for at, value in enumerate(column) if value in spelt]
            met[name] = {value: numbers[name][value] for value in spelt if value in numbers.get(name, ())}
        lines += facts.ranks(met, facts.literals(where), lambda _, value: quote(text_of(value)))
        return "".join(lines)

    def _select(self, records: list[Record], numbers: Numbers) -> set[Record]:
        batches = [records[start : start + _BATCH] for start in range(0, len(records), _BATCH)]
        programs = [self._program(batch, numbers) for batch in watch.in_blocks(batches)]
        accepted: set[Record] = set()
        for position, outcome in solving.solve_each(programs, solving.FIRST, self._problem.off):
            found = terms.atoms(outcome.models[0])
            accepted.update(batches[position][at] for (at,) in found["selected"])
            self.incomparable += found["incomparable"]
        return accepted

    def yields(self, record: Record) -> Record | None:
        """The answer that a tuple with these values for the named attributes yields, if any."""
        if self._tested(record) not in self._accepted:
            return None
        answer = self._selected(record)
        return None if None in answer else answer

    def answers_from(self, among: Iterable[Box]) -> set[Record]:
        projected = [box for box in boxes.projected(among, self.positions) if all(self._selected(box))]
        if self._query.where:
            passing = {self._tested(box) for box in projected}
            passing = {box for box in watch.checked(passing) if not self._accepted.isdisjoint(boxes.records(box))}
            projected = [box for box in projected if self._tested(box) in passing]
        offered = (record for box in self._limited(projected) for record in boxes.records(box))
        return set(filter(None, map(self.yields, watch.in_blocks(offered))))

    @cached_property
    def answers(self) -> set[Record]:
        """ans."""
        return self.answers_from(self._among)

    @cached_property
    def consistent_answers(self) -> set[Record]:
        """ans⁺: without those that hold a conflict of a dependency within the SELECT list."""
        select, dependencies = self._query.select, set(self._chased.dependencies)
        inside: dict[Dependency, set[Record]] = {}
        for item, left, _ in self._chased.conflicts:
            if item in dependencies and {*item.left, item.right}.issubset(select):
                inside.setdefault(item, set()).add(left)
        found = self.answers
        for item, in_conflict in inside.items():
            key = boxes.picker([*map(select.index, item.left)])
            found = {answer for answer in watch.in_blocks(found) if key(answer) not in in_conflict}
        return found
