"""The engine that follows the plans. Where a plan has no accelerator for a question, the driver's method runs."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from fdasp._driver import library, terms
from fdasp._driver.driver import LazyRepair
from fdasp._driver.linking import Form
from fdasp._driver.problem import NOTHING_ASKED, Asked, Problem
from fdasp._driver.program import Program, Task
from fdasp._driver.solving import MODES
from fdasp._engine.engine import Engine
from fdasp._engine.goals import Goals
from fdasp._fast import accelerators, tracing
from fdasp._fast.accelerators import Accelerator
from fdasp._fast.accelerators.dangling import dangling
from fdasp._fast.accelerators.inconsistent import inconsistent
from fdasp._fast.accelerators.probes import Probes
from fdasp._fast.chase import ChaseLayer
from fdasp._fast.layers import Layers, repair_from_pieces
from fdasp._fast.plan import has_stock_chase
from fdasp._fast.queries import PlannedQuery
from fdasp._ground import listing
from fdasp._ground.counting import ModelCounter
from fdasp._ground.grounded import Grounded
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box, Chased
from fdasp._model.cleaning import Optimum
from fdasp._model.errors import LimitError
from fdasp._model.query import Match, Query, compared_with_numbers, warn_incomparable
from fdasp._model.values import Conflict, Record, Reference, Row, Table, Truth, Value

if TYPE_CHECKING:
    from fdasp._fast.joins.planned import PlannedJoin


class Accelerated(Engine):
    _counted: Grounded | None = None
    """The ground program of the repairs' count. It has their cost too."""

    @cached_property
    def _layers(self) -> Layers:
        self._lint_once()
        return Layers(self)

    def _uses(self, question: str, accelerator: Accelerator) -> bool:
        return self._layers.plan(question).use(accelerator)

    # The way: each task follows its plan, and its ground program is solved by components.

    def task(self, question: str, asked: Asked = NOTHING_ASKED) -> Task:
        if library.question(question).beside or (asked.query and asked.query.blocks):  # its accelerator stepped aside
            return super().task(question, asked)
        return self._layers.task(self._layers.plan(question), asked)

    def ask(self, question: str, asked: Asked = NOTHING_ASKED) -> Any:
        read = library.question(question).read
        if read not in ("count", *MODES):
            return super().ask(question, asked)
        grounded = Grounded(self.task(question, asked), self.options)
        if read in MODES:
            return grounded.consequences(MODES[read])
        if question == "count":
            self._counted = grounded
        elif not grounded.projected:  # its models differ in what they show
            return super().ask(question, asked)
        return ModelCounter(self.options).count(grounded.split, grounded.projected)

    def form_for(self, program: Program) -> Form:
        form = self._layers.changes.leanest_form(program)
        return form if form is Form.PROJECTED and "boxes" not in self.problem.off else Form.TUPLES

    def linked_rows(self, body: str) -> list[list[int]]:
        changed = self._layers.changes
        is_local = changed.are_local("down") and not changed.alter(*library.OVER_TUPLES) and not changed.table_facts
        return tracing.linked_rows(self, body) if is_local and "components" not in self.problem.off else []

    def witness_cells(self, body: str) -> dict[str, list[int]]:
        changed = self._layers.changes
        is_stock = not changed.alter(*library.CHASE, "inconsistent") and not changed.table_facts
        return tracing.witness_cells(self, body) if is_stock and "components" not in self.problem.off else {}

    def idle_columns(self, program: Program, body: str, query: Query | None) -> list[str]:
        reads_parts = any(name.startswith("factored/") for name in program.modules)
        is_blind = not reads_parts and self.form_for(program) is Form.PROJECTED
        return tracing.idle_columns(self, body, query) if is_blind else []

    # The chase.

    @property
    def _settled(self) -> ChaseLayer | None:
        """The chase, if it follows from the table alone."""
        return self._layers.chase if self._layers.changes.chase_is_settled else None

    @property
    def _checked(self) -> ChaseLayer | None:
        self._layers.check_messages()
        return self._settled

    def _rules_reach_the_chase(self) -> bool:
        """The classical chase adds no column and no value, so it need not run to tell."""
        changed = self._layers.changes
        return (not changed.chase_is_classical or bool(changed.table_facts)) and super()._rules_reach_the_chase()

    def outline(self) -> Chased:
        return chase.rows.chased if (chase := self._settled) else super().outline()

    def outline_boxes(self) -> list[Box]:
        return chase.boxes if (chase := self._settled) else super().outline_boxes()

    def chased(self) -> Chased:
        return chase.rows.of_table(self.table) if (chase := self._checked) else super().chased()

    def boxes(self) -> list[Box]:
        return chase.boxes if (chase := self._checked) else super().boxes()

    def clashing_rows(self) -> set[int]:
        return chase.consistency[0] if (chase := self._checked) else super().clashing_rows()

    def is_consistent(self) -> bool:
        if chase := self._checked:
            return not chase.blows_up() and chase.consistency[1]
        return super().is_consistent()

    def stopped_conflicts(self, error: LimitError) -> tuple[str, list[Conflict]]:
        if "_layers" not in vars(self):  # it was stopped before the chase began
            return super().stopped_conflicts(error)
        watched = self._layers.chase.watch
        return watched.with_cause(str(error)), watched.proved

    def is_product_of_boxes(self) -> bool:
        return accelerators.EXPANSION in self._layers.plan("tuples").accelerators or super().is_product_of_boxes()

    def has_disjoint_boxes(self) -> bool:
        if not self._settled:
            return False
        changed, found = self._layers.changes, self._layers.chase.established
        return has_stock_chase(changed, found) or (found.fits and changed.chase_is_classical)

    def tuples(self) -> Iterable[Record]:
        return boxes.expand(self.boxes()) if self._uses("tuples", accelerators.EXPANSION) else super().tuples()

    def size(self) -> int:
        if not self._uses("tuples", accelerators.EXPANSION):
            return super().size()
        return boxes.volume(self.boxes()) if self.has_disjoint_boxes() else boxes.union_volume(self.boxes())

    @cached_property
    def dangling(self) -> list[tuple[Reference, int, Value]]:
        if not self.problem.references or not self._uses("dangling", accelerators.DANGLING):
            return super().dangling
        return [item for key in self.problem.references for item in dangling(self, key)]

    # Truth.

    def inconsistent(self) -> Iterable[Record]:
        if self._uses("inconsistent", accelerators.INCONSISTENT):
            return inconsistent(self.outline(), self.boxes())
        return super().inconsistent()

    @cached_property
    def _probes(self) -> dict[str, Probes]:
        """For the questions that they answer. A probe is quick, so the plans are looked up once."""
        questions = [name for name in ("truth", "closure") if self._uses(name, accelerators.PROBES)]
        return dict.fromkeys(questions, Probes(self.outline())) if questions else {}

    def judges_quickly(self) -> bool:
        return "truth" in self._probes

    def closure(self, probe: Row) -> dict[str, set[Value]]:
        with watch.phase("truth"):
            return self._probes["closure"].closure(probe) if "closure" in self._probes else super().closure(probe)

    def truth(self, probe: Row) -> Truth:
        with watch.phase("truth"):
            return self._probes["truth"].truth(probe) if "truth" in self._probes else super().truth(probe)

    # Cleaning and measures.

    def true_rows(self) -> tuple[int, ...]:
        changed = self._layers.changes
        if "slices" in self.problem.off or changed.alter("measures/true_share", "schema") or changed.table_facts:
            return super().true_rows()
        return self.clean_rows(), len(self.table)

    def optimum(self, only: tuple[str, ...], break_ties: bool) -> Optimum | None:
        from fdasp._fast.regions import Regions

        if "regions" not in self.problem.off and self.has_disjoint_boxes():  # the stock chase, or the classical one
            regions = Regions(self._layers, only)
            if (steered := regions.steered()) is not None:
                watch.current().plans["plan for cleanings: questions/cleanings.lp, region by region"] = None
                return regions.optimum(steered, break_ties)
        watch.current().plans["plan for cleanings: questions/cleanings.lp, on the whole table"] = None
        return super().optimum(only, break_ties)

    # Repairs and answers.

    def repairs(self) -> Iterator[LazyRepair]:
        grounded = self.ground_repairs
        for atoms in listing.models(grounded.split, grounded.listed_atoms, self.options):
            yield partial(self.repair, partial(grounded.model, atoms))

    def _ground_for_cost(self) -> Grounded:
        return self._counted or super()._ground_for_cost()

    def repair(self, model: Callable[[], terms.Atoms]) -> list[Record]:
        made = self._layers.plan("repairs")
        if made.entry != library.question("repairs").factored:
            return super().repair(model)
        maximal = self._layers.chase.maximal
        rows: Iterable[terms.Term] = maximal
        if made.merges_boxes and accelerators.PARTS in made.accelerators:
            factoring = self._layers.factoring
            rows = map(factoring.first_row.__getitem__, factoring.parts_by_box)
        return repair_from_pieces(self, zip(rows, maximal.values(), strict=True), model())

    def _certain(self, problem: Problem, attribute: str) -> set[Value]:
        """The values that a column has in every repair."""
        try:
            return {value for (value,) in self._on(problem).found(Query((attribute,)), "up")}
        except LimitError as error:  # its partial answer is to another query
            raise LimitError(str(error)) from None

    def _narrowed(self, question: str, query: Query) -> tuple[Layers, dict[str, Table]]:
        """The layers of as little as a join needs, and the rows that they leave out."""
        from fdasp._fast.joins import narrowing

        changed = self._layers.changes
        if not self.problem.off.isdisjoint(("prune", "joins")) or not changed.are_local(question):
            return self._layers, {}
        problem, others = narrowing.for_question(self.problem, question, query, changed, self._certain)
        return self._on(problem)._layers, others

    def _join(self, question: str, query: Query) -> "PlannedJoin | None":
        from fdasp._fast.joins.planned import PlannedJoin  # one table needs no SQLite
        from fdasp._fast.joins.sql import TooComplexError

        self.program(question, query)  # it refuses rules that do not apply to a join
        layers, others = self._narrowed(question, query)
        made = layers.plan(question, is_join=True)
        if not made.use(accelerators.JOIN):
            return None
        try:
            planned = PlannedJoin(layers, made, query, others)
        except TooComplexError:
            return None
        numbers = self.asked(query).numbers
        for name in sorted(compared_with_numbers(query)):
            values = {*self.codec.values_of(name), *self.brought(name)}.difference(numbers[name])
            warn_incomparable(self.table, ((name, value) for value in values))
        return planned

    def _planned(self, question: str, query: Query) -> PlannedQuery | None:
        """A query on one of several tables is quicker as a join, or on that table alone, where the rules allow it."""
        if query.blocks:
            return self._join(question, query)
        if self.problem.tables and question not in ("lacking", "kind") and self._layers.changes.are_local(question):
            if question == "consistent":
                table = next(item for item in self.problem.tables if query.select[0] in item.attributes)
                return self._on(self.problem.on(table))._planned(question, query)
            compares_alike = not any(map(self.problem.texts, query.tested))
            if compares_alike and (planned := self._join(question, query.as_join(self.problem.tables))):
                return planned
        return PlannedQuery(self._layers, self._layers.plan(question), query)

    def found(self, query: Query, question: str, kind: str | None = None) -> set[Record]:
        planned = self._planned(question, query) if question in accelerators.FOR_QUESTION else None
        return planned.answers(kind) if planned else super().found(query, question, kind)

    def goals(self, question: str, query: Query, candidates: Collection[Record] | None = None) -> Goals:
        planned = self._planned(question, query)
        return planned.goals(candidates) if planned else super().goals(question, query, candidates)

    def matches(self, query: Query, answer: Record) -> list[Match]:
        planned = self._join("matches", query)
        return planned.joined.yielding(answer) if planned else super().matches(query, answer)
