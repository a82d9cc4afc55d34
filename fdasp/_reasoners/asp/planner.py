"""From a question to its task: the form of the program, and what the layers below pass up to it."""

from fdasp._driver import facts, library
from fdasp._driver.linking import Form
from fdasp._fast.changes import changes
from fdasp._ground.asking import SolveOptions
from fdasp._model import boxes
from fdasp._model.boxes import NULL
from fdasp._model.errors import LimitError
from fdasp._model.query import Query
from fdasp._model.values import Value
from fdasp._reasoners.accelerators import Permits
from fdasp._reasoners.asp import tasks
from fdasp._reasoners.asp.chase import ChaseLayer
from fdasp._reasoners.asp.inputs import NOTHING_ASKED, Asked, InputFacts, Supplies
from fdasp._reasoners.asp.tasks import Grounded, ProgramTask
from fdasp._reasoners.problem import Problem


class Planner:
    def __init__(self, problem: Problem, inputs: InputFacts) -> None:
        self.problem, self.inputs, self.codec = problem, inputs, inputs.codec
        self.changes = changes(problem.rules)
        self.permits = Permits(self.changes, problem.off)
        self.effort = SolveOptions(problem.off)
        self.chase = ChaseLayer(problem, inputs, self.changes, self.permits)

    def check_guards(self) -> None:
        """Run the user's constraints and warnings that bear on every question."""
        if self.changes.guards() or "warning/2" in self.changes.derived:
            self.ground(())

    def form(self, *shows: str) -> Form:
        return Form.TUPLES if "boxes" in self.problem.off else self.changes.form(shows)

    def _brought(self, attribute: str) -> frozenset[Value]:
        """The values that the rules bring to a column."""
        table, chased = self.problem.table, self.chase.rows.chased
        given = table.column(attribute) if attribute in table.attributes else ()
        return NULL.union(*set(chased.columns[chased.attributes.index(attribute)])).difference(given)

    def asked(self, query: Query) -> Asked:
        as_given = self.chase.has_stock_boxes and not self.changes.table_facts
        numbers = {
            name: self.inputs.numbers(name, True, () if as_given else self._brought(name))
            for name in (*facts.numeric_attributes(query.where), *query.measured)
        }
        return Asked(query, numbers)

    def _refuse_expansion(self, form: Form, query: Query | None) -> None:
        chased = self.chase.rows.chased
        kept = (query.named if query else ()) if form is Form.PROJECTED else chased.attributes
        size = boxes.union_volume(boxes.projected(self.chase.boxes, chased.positions(kept)))
        boxes.refuse_past(size, self.problem.max_tuples, "the expansion of D* that these rules need")

    def _refuse_pairs(self) -> None:
        chased, most = self.chase.rows.chased, self.problem.max_tuples
        for item in chased.dependencies:
            pairs = boxes.violating_pairs(chased, self.chase.boxes, item)
            if most is not None and pairs > most:
                raise LimitError(
                    f"these rules need the pairs of tuples in conflict, and {item} alone has {pairs:,}, "
                    f"more than the limit of {most:,}; --max-tuples raises it"
                )

    def task(
        self,
        shows: tuple[str, ...],
        asked: Asked = NOTHING_ASKED,
        more: Supplies | None = None,
        form: Form | None = None,
    ) -> ProgramTask:
        """For some files of shows/. `more` adds to what the chase passes up, or stands in for some of it."""
        form = form or self.form(*shows)
        may_read_probe = asked.probe and self.changes.alter(*library.CHASE)
        passed = {} if may_read_probe else self.chase.supplies()
        supplies = {**passed, **(more or {})}
        program, read = tasks.prepare(self.problem.rules, form, shows, supplies)
        if "tuples" in program.modules and not program.wanted.isdisjoint(("tuple/1", "member/2", "value/3")):
            self._refuse_expansion(form, asked.query)
        if "opponents" in program.modules:
            self._refuse_pairs()
        return tasks.with_facts(program, read, self.inputs, asked)

    def ground(
        self,
        shows: tuple[str, ...],
        asked: Asked = NOTHING_ASKED,
        more: Supplies | None = None,
        form: Form | None = None,
        listed: bool = False,
    ) -> Grounded:
        return Grounded(self.task(shows, asked, more, form), self.effort, listed)
