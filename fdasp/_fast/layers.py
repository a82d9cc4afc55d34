"""The layers above the chase: the parts of its boxes as facts, and the task that a plan makes of both."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache, cached_property, partial
from itertools import count, product

from fdasp._driver import facts, library, terms
from fdasp._driver.driver import Driver
from fdasp._driver.linking import Form, link
from fdasp._driver.problem import NOTHING_ASKED, Asked
from fdasp._driver.program import Task
from fdasp._driver.terms import Term
from fdasp._fast import accelerators
from fdasp._fast.accelerators import parts
from fdasp._fast.accelerators.parts import BoxParts
from fdasp._fast.accelerators.ways import Pattern, Way
from fdasp._fast.changes import changes
from fdasp._fast.chase import ChaseLayer, LazyFacts
from fdasp._fast.plan import Established, Plan, has_stock_chase
from fdasp._ground.asking import SolveOptions
from fdasp._ground.grounded import Grounded
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box
from fdasp._model.values import Conflict, Record, Value, order_of


class Factoring:
    """The maximal boxes under some of the conflicts."""

    def __init__(self, driver: Driver, chase: ChaseLayer, conflicts: list[Conflict]) -> None:
        self._driver, self._chase, self._conflicts = driver, chase, conflicts
        maximal = self._chase.maximal
        with watch.phase("parts"):
            self.parts_by_box = parts.of_boxes(self._chase.rows.chased, conflicts, list(maximal.values()))
        self.first_row: dict[BoxParts, Term] = {}
        for row, box_parts in zip(maximal, self.parts_by_box, strict=True):
            self.first_row.setdefault(box_parts, row)

    def is_separate(self) -> bool:
        """Whether no two boxes share a tuple, and a box's tuples differ only within its parts."""
        maximal = list(self._chase.maximal.values())
        for box, box_parts in watch.checked(zip(maximal, self.parts_by_box, strict=True)):
            if any(
                len(values) > 1 and all(at not in part.values for part in box_parts) for at, values in enumerate(box)
            ):
                return False
        return boxes.union_volume(maximal) == boxes.volume(maximal)

    def _cells(self, position: int, values: boxes.Values) -> list[str]:
        return facts.cells_of(self._chase.rows.chased.attributes[position], self._driver.codec, values)

    def as_facts(self, only: Collection[BoxParts] | None = None) -> LazyFacts:
        """For every maximal box or, where no rule tells them apart, for one box with each of `only` these parts."""
        if only is None:
            rows = dict(zip(map(terms.spell, self._chase.maximal), self.parts_by_box, strict=True))
        else:
            rows = {terms.spell(self.first_row[box_parts]): box_parts for box_parts in only}
        own = parts.parts_of(rows.values())
        what = "the expansion of the conflicting parts of the boxes"
        boxes.refuse_past(sum(part.size for part in own), self._driver.problem.max_tuples, what)

        def part_values() -> Iterator[str]:
            for part in own:
                for position, values in part.values.items():
                    yield from (f"{part.number},{cell}" for cell in self._cells(position, values))

        conflicts = self._conflicts
        if only is not None and len(only) < len(self.first_row):
            conflicts = list({id(item): item for part in own for item in part.conflicts}.values())
        return {
            "maximal/1": rows.keys,
            "conflict/3": partial(self._chase.conflict_facts, conflicts),
            "part_of/2": lambda: (f"{part.number},{row}" for row, box_parts in rows.items() for part in box_parts),
            "part_value/3": part_values,
        }

    def ways_as_facts(self, term_of: Callable[[Record], str], ways: Mapping[Record, Collection[Way]]) -> LazyFacts:
        patterns: dict[Pattern, int] = {}
        found: dict[str, list[str]] = {"way/3": [], "needs/2": [], "pattern/2": [], "demands/3": []}
        for answer in watch.checked(ways):
            spelt = term_of(answer)
            for box_parts, needed in ways[answer]:
                way = len(found["way/3"])
                found["way/3"].append(f"{way},{spelt},{terms.spell(self.first_row[box_parts])}")
                found["needs/2"] += [f"{way},{patterns.setdefault(pattern, len(patterns))}" for pattern in needed]
        for (part, cells), number in patterns.items():
            found["pattern/2"].append(f"{number},{part.number}")
            found["demands/3"] += [f"{number},{self._cells(at, frozenset([value]))[0]}" for at, value in cells]
        return {signature: lines.copy for signature, lines in found.items()}


def repair_from_pieces(driver: Driver, maximal: Iterable[tuple[Term, Box]], model: terms.Atoms) -> list[Record]:
    """A box keeps the product of its parts' kept pieces. Each comes with the row that stands for it in the model."""
    at = driver.outline().attributes.index
    parts_of: dict[Term, list[Term]] = {}
    for row, part in model["has_part"]:
        parts_of.setdefault(row, []).append(part)
    pieces: dict[Term, list[list[tuple[int, frozenset[Value]]]]] = {}
    for piece, part in watch.checked(model["kept"]):
        cells = driver.codec.row(piece).items()
        pieces.setdefault(part, []).append([(at(name), frozenset([value])) for name, value in cells])
    found: set[Record] = set()
    for row, box in watch.checked(maximal):
        narrowed = list(box)
        for chosen in watch.checked(product(*(pieces.get(part, ()) for part in parts_of.get(row, ())))):
            for position, values in (cell for piece in chosen for cell in piece):
                narrowed[position] = values
            found.update(boxes.records(tuple(narrowed)))
    order = cache(lambda _, value: order_of(value))  # values repeat; in another column 1 may be Fraction(1)
    return sorted(found, key=lambda record: [*map(order, count(), record)])


class Layers:
    def __init__(self, driver: Driver) -> None:
        self.driver, self._rules = driver, driver.problem.rules
        self.changes = changes(self._rules)
        self.chase = ChaseLayer(driver.problem, driver.inputs)
        self._is_checked = False

    @cached_property
    def factoring(self) -> Factoring:
        return Factoring(self.driver, self.chase, self.chase.rows.chased.conflicts)

    def _established(self, question: str) -> Established:
        if not self.changes.chase_is_settled or question == "scheme_closure":  # that one needs no chase
            return Established()
        found = self.chase.established
        if question == "ranges" and found.exact and not has_stock_chase(self.changes, found):
            return found._replace(separate=self.factoring.is_separate())
        return found

    def check_messages(self) -> None:
        """Run the user's constraints and warnings that bear on every question, since an accelerator would not."""
        if not self._is_checked and self.changes.chase_is_settled and self.changes.have_a_say():
            made = self.chase.plan("messages", self._established("messages"))
            Grounded(self.task(made), SolveOptions(self.driver.problem.off))
        self._is_checked = True

    def plan(self, question: str, is_join: bool = False) -> Plan:
        if library.question(question).constrained:
            self.check_messages()
        return self.chase.plan(question, self._established(question), is_join)

    def task(self, made: Plan, asked: Asked = NOTHING_ASKED, more: LazyFacts | None = None) -> Task:
        """`more` adds to what the chase passes up, or stands in for some of it. Without it, the parts do."""
        if more is None and made.use(accelerators.PARTS):
            more = self.factoring.as_facts(self.factoring.first_row if made.merges_boxes else None)
        passed = {**self.chase.as_facts(made), **(more or {})}
        constrained, rules = library.question(made.question).constrained, self.driver.problem.rules_for(asked.query)
        program = link(rules, made.entry, constrained, made.form, frozenset(passed))
        if "box/3" in passed and "key/3" in program.wanted and not self.changes.alter("keys"):
            beside_keys = link(rules, made.entry, constrained, made.form, frozenset({*passed, "key/3"}))
            if "box/3" not in beside_keys.wanted:  # a conflict of n values puts n² facts in its right side's column
                passed["box/3"] = self.chase.left_cells
        if constrained:
            named = asked.query.named if asked.query else ()
            self.driver.refuse_too_large(program, named if made.form is Form.PROJECTED else None)
        return self.chase.task(program, made.form, passed, asked)
