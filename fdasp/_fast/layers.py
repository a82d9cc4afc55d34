"""From a question to its plan, and from a plan to its task, over the layers that were worked out once."""

from functools import cached_property

from fdasp._driver import library
from fdasp._driver.driver import Driver
from fdasp._driver.inputs import NOTHING_ASKED, Asked
from fdasp._driver.linking import Form, link
from fdasp._driver.program import Task
from fdasp._fast import accelerators
from fdasp._fast.changes import changes
from fdasp._fast.chase import ChaseLayer, LazyFacts
from fdasp._fast.factoring import Factoring
from fdasp._fast.plan import Established, Plan, has_stock_chase
from fdasp._ground.asking import SolveOptions
from fdasp._ground.grounded import Grounded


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

    def plan(self, question: str) -> Plan:
        if library.question(question).constrained:
            self.check_messages()
        return self.chase.plan(question, self._established(question))

    def task(self, made: Plan, asked: Asked = NOTHING_ASKED, more: LazyFacts | None = None) -> Task:
        """`more` adds to what the chase passes up, or stands in for some of it. Without it, the parts do."""
        if more is None and made.use(accelerators.PARTS):
            more = self.factoring.as_facts(self.factoring.first_row if made.merges_boxes else None)
        passed = {**self.chase.as_facts(made), **(more or {})}
        constrained = library.question(made.question).constrained
        program = link(self._rules, made.entry, constrained, made.form, frozenset(passed))
        if "box/3" in passed and "key/3" in program.wanted and not self.changes.alter("keys"):
            beside_keys = link(self._rules, made.entry, constrained, made.form, frozenset({*passed, "key/3"}))
            if "box/3" not in beside_keys.wanted:  # a conflict of n values puts n² facts in its right side's column
                passed["box/3"] = self.chase.left_cells
        if constrained:
            named = asked.query.named if asked.query else ()
            self.driver.refuse_too_large(program, named if made.form is Form.PROJECTED else None)
        return self.chase.task(program, made.form, passed, asked)
