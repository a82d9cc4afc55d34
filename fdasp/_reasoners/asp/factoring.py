"""The parts of the boxes and the ways to yield answers, as their accelerators pass them up to the repairs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial

from fdasp._driver import facts, terms
from fdasp._driver.linking import Form
from fdasp._driver.terms import Term
from fdasp._model import boxes, watch
from fdasp._model.values import Conflict, Record
from fdasp._reasoners import accelerators
from fdasp._reasoners.accelerators import parts
from fdasp._reasoners.accelerators.parts import Bundle
from fdasp._reasoners.accelerators.ways import Pattern, Way
from fdasp._reasoners.asp.inputs import Supplies
from fdasp._reasoners.asp.planner import Planner


def can_factor(planner: Planner, form: Form) -> bool:
    return form is not Form.TUPLES and bool(planner.chase.supplies()) and planner.permits.use(accelerators.PARTS)


class Factoring:
    """The maximal boxes under some of the conflicts."""

    def __init__(self, planner: Planner, conflicts: list[Conflict]) -> None:
        self._planner, self._chase, self._conflicts = planner, planner.chase, conflicts
        maximal = self._chase.maximal
        with watch.phase("parts"):
            self.bundles = parts.bundles(self._chase.rows.chased, conflicts, list(maximal.values()))
        self.first_row: dict[Bundle, Term] = {}
        for row, bundle in zip(maximal, self.bundles, strict=True):
            self.first_row.setdefault(bundle, row)

    def _cells(self, position: int, values: boxes.Values) -> list[str]:
        return facts.cells_of(self._chase.rows.chased.attributes[position], self._planner.codec, values)

    def supplies(self, only: Collection[Bundle] | None = None) -> Supplies:
        """For every maximal box or, where no rule tells them apart, for one box with each of `only` these bundles."""
        if only is None:
            rows = dict(zip(map(terms.spell, self._chase.maximal), self.bundles, strict=True))
        else:
            rows = {terms.spell(self.first_row[bundle]): bundle for bundle in only}
        own = parts.parts_of(rows.values())
        what = "the expansion of the conflicting parts of the boxes"
        boxes.refuse_past(sum(part.size for part in own), self._planner.problem.max_tuples, what)

        def part_values() -> Iterator[str]:
            for part in own:
                for position, values in part.values.items():
                    yield from (f"{part.number},{cell}" for cell in self._cells(position, values))

        return {
            "maximal/1": rows.keys,
            "conflict/3": partial(self._chase.conflict_facts, self._conflicts),
            "part_of/2": lambda: (f"{part.number},{row}" for row, bundle in rows.items() for part in bundle),
            "part_value/3": part_values,
        }

    def way_supplies(self, select: Sequence[str], ways: Mapping[Record, Collection[Way]]) -> Supplies:
        patterns: dict[Pattern, int] = {}
        found: dict[str, list[str]] = {"way/3": [], "needs/2": [], "pattern/2": [], "demands/3": []}
        for answer in watch.checked(ways):
            spelt = terms.nest(map(self._planner.codec.spell, select, answer))
            for bundle, needed in ways[answer]:
                way = len(found["way/3"])
                found["way/3"].append(f"{way},{spelt},{terms.spell(self.first_row[bundle])}")
                found["needs/2"] += [f"{way},{patterns.setdefault(pattern, len(patterns))}" for pattern in needed]
        for (part, cells), number in patterns.items():
            found["pattern/2"].append(f"{number},{part.number}")
            found["demands/3"] += [f"{number},{self._cells(at, frozenset([value]))[0]}" for at, value in cells]
        return {signature: lines.copy for signature, lines in found.items()}
