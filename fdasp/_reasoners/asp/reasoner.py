"""The questions of the Reasoner protocol, each put to its layer."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from fdasp._driver import denials, library, terms
from fdasp._driver.linking import Form, assemble
from fdasp._driver.program import Program
from fdasp._driver.terms import quote
from fdasp._lint import lint
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box, Chased
from fdasp._model.errors import LimitError, RulesError
from fdasp._model.query import AggregateQuery, Query
from fdasp._model.ranges import Ranges
from fdasp._model.values import Choice, Conflict, Record, Row, Truth, Value, Violation, as_row, row_order
from fdasp._reasoners import accelerators
from fdasp._reasoners.accelerators.inconsistent import inconsistent
from fdasp._reasoners.accelerators.probes import Probes
from fdasp._reasoners.accelerators.projection import Projection
from fdasp._reasoners.asp import ranges, tasks
from fdasp._reasoners.asp.answers import AnswerLayer
from fdasp._reasoners.asp.chase import ChaseLayer
from fdasp._reasoners.asp.inputs import NOTHING_ASKED, Asked, InputFacts
from fdasp._reasoners.asp.planner import Planner
from fdasp._reasoners.asp.repairs import RepairLayer
from fdasp._reasoners.asp.shares import shares
from fdasp._reasoners.asp.tasks import Grounded, ProgramTask
from fdasp._reasoners.problem import Problem


class AspReasoner:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.table = problem, problem.table
        self._inputs = InputFacts(problem)
        self.codec = self._inputs.codec

    def check_rules(self, outputs: frozenset[str] | None) -> None:
        lint.check(self.problem.rules, outputs)
        lint.check_columns(self.problem.rules, self.table.attributes)
        lint.check_values(self.problem.rules, self.codec.terms_of)
        lint.check_doubts(self.problem.rules, self.codec.terms_of)

    @cached_property
    def _unchecked(self) -> Planner:
        return Planner(self.problem, self._inputs)

    @cached_property
    def _planner(self) -> Planner:
        """Once the rules have passed the lint, and the user's constraints that bear on every question hold."""
        if self.problem.rules:
            self.check_rules(frozenset())
        self._unchecked.check_guards()
        return self._unchecked

    @property
    def _chase(self) -> ChaseLayer:
        return self._planner.chase

    @cached_property
    def _repairs(self) -> RepairLayer:
        return RepairLayer(self._planner)

    @cached_property
    def _answers(self) -> AnswerLayer:
        return AnswerLayer(self._planner, self._repairs)

    def program(self, task: str, shows: str | None = None) -> Program:
        """The reference program of an entry file under run/."""
        modules, own_shows = library.task(task)
        shows = own_shows if shows is None else f"#show error/2. {shows}"
        if "warning/2" in self._planner.changes.derived:
            shows += " #show warning/2."
        return assemble(self.problem.rules, modules, shows)

    def facts(self, program: Program, query: Query | None = None, probe: Row | None = None) -> str:
        """The instance, with what the question and the user's rules need beside it."""
        asked = self._unchecked.asked(query) if query else NOTHING_ASKED
        return self._inputs.facts(program, asked._replace(probe=probe))

    def derive(self, program: Program, facts: str) -> terms.Atoms:
        return ProgramTask(program, facts).derive()

    def ground(self, *shows: str, query: Query | None = None) -> Grounded:
        """repairs.lp itself, over all of D*, with some files of shows/, as components whose models can be listed."""
        asked = self._planner.asked(query) if query else NOTHING_ASKED
        return self._planner.ground(shows, asked, form=Form.TUPLES, listed=True)

    def chased(self) -> Chased:
        return self._chase.of_table

    def attributes(self) -> tuple[str, ...]:
        return self.chased().attributes if self.problem.rules else self.table.attributes

    def boxes(self) -> list[Box]:
        return self._chase.boxes

    def conflicts(self) -> list[Conflict]:
        return self.chased().conflicts

    def stopped_conflicts(self, error: LimitError) -> tuple[str, list[Conflict]]:
        """Why the conflicts were not all listed, and those that were proved."""
        watched = self._unchecked.chase.watch
        return watched.with_cause(str(error)), watched.proved

    def clean_rows(self) -> int:
        return self._chase.consistency[0]

    def is_consistent(self) -> bool:
        return self._chase.is_consistent()

    @cached_property
    def _violations(self) -> list[Violation]:
        names = self.attributes()
        shown = self._planner.ground(("violations",)).holding("denied", "brave")
        record = {term: self.codec.records([term], names)[0] for term in {term for item in shown for term in item}}
        ranked = sorted(record, key=lambda term: row_order(record[term]))
        place, rows = {term: at for at, term in enumerate(ranked)}, [as_row(names, record[term]) for term in ranked]
        found = sorted(sorted(map(place.__getitem__, item)) for item in watch.checked(shown))
        return [Violation(*(dict(rows[at]) for at in item)) for item in watch.checked(found)]

    def violations(self) -> list[Violation]:
        return self._violations if denials.stated(self.problem.rules) else []

    def _shown_tuples(self, shows: str, name: str) -> list[Record]:
        found = self._planner.task((shows,), form=Form.TUPLES).derive()
        return self.codec.records((term for (term,) in found[name]), self.attributes())

    @cached_property
    def _expanded(self) -> list[Record]:
        with watch.phase("expand"):
            return self._shown_tuples("tuples", "tuple")

    def is_product_of_boxes(self) -> bool:
        """Whether D* is the union of the products of the maximal boxes, as tuples.lp has it."""
        return not self._planner.changes.alter("tuples")

    def size(self) -> int:
        if not self._planner.permits.use(accelerators.EXPANSION):
            return len(self._expanded)
        return boxes.volume(self.boxes()) if self._chase.is_stock else boxes.union_volume(self.boxes())

    def tuples(self) -> Iterable[Record]:
        return boxes.expand(self.boxes()) if self._planner.permits.use(accelerators.EXPANSION) else self._expanded

    def inconsistent(self) -> Iterable[Record]:
        if (
            self._chase.is_stock
            and not self._guards_see_worlds
            and self._planner.permits.use(accelerators.INCONSISTENT)
        ):
            return inconsistent(self._chase.rows.chased, self.boxes())
        padded = [tuple(values | {None} for values in box) for box in self.boxes()]
        what = "the lower closure of D*, which these rules need,"
        boxes.refuse_past(boxes.union_volume(padded) - 1, self.problem.max_tuples, what)
        with watch.phase("inconsistent"):
            return self._shown_tuples("inconsistent", "inc")

    @cached_property
    def _guards_see_worlds(self) -> bool:
        """A probe, or a sub-tuple, is chased as a row too, where a user's constraint or warning could see it."""
        return not self._planner.changes.reach((), Form.TUPLES).isdisjoint(("given/3", "probe/3"))

    @cached_property
    def _probes(self) -> Probes | None:
        if (
            self._chase.has_stock_boxes
            and not self._guards_see_worlds
            and self._planner.permits.use(accelerators.PROBES)
        ):
            return Probes(self._chase.rows.chased)
        return None

    def judges_quickly(self) -> bool:
        """Whether a truth value needs no chase of the whole table."""
        return self._probes is not None

    def _judge(self, probe: Row, shows: str = "truth") -> terms.Atoms:
        return self._planner.task((shows,), Asked(probe=probe)).derive()

    def closure(self, probe: Row) -> dict[str, set[Value]]:
        with watch.phase("truth"):
            if self._probes:
                return self._probes.closure(probe)
            found: dict[str, set[Value]] = {}
            for term, value in self._judge(probe)["closure"]:
                found.setdefault(terms.plain(term), set()).add(self.codec.value(terms.plain(term), value))
            return found

    def truth(self, probe: Row) -> Truth:
        with watch.phase("truth"):
            if self._probes:
                return self._probes.truth(probe)
            return self.one_truth("truth/3", [value for (value,) in self._judge(probe, "truth_value")["truth"]])

    def one_truth(self, signature: str, values: Iterable[terms.Term]) -> Truth:
        found = sorted(map(terms.plain, values))
        if len(found) != 1 or found[0] not in set(Truth):
            files = ", ".join(file.name for file in self.problem.rules.files)
            raise RulesError(f"{files}: {signature} must give one of true, false, inc and unkn, and gives {found}")
        return Truth(found[0])

    def scheme_closure(self, scheme: Iterable[str]) -> set[str]:
        program, _ = tasks.prepare(self.problem.rules, self._planner.form("scheme"), ("scheme",), {})
        given = self._inputs.facts(program) + "".join(f"scheme(s,{quote(name)})." for name in scheme)
        return {terms.plain(name) for (name,) in self.derive(program, given)["closed"]}

    def projection(self, query: Query, among: Sequence[Box]) -> Projection:
        """The stock query over some boxes, for a caller that looks for the tuples behind an answer."""
        return Projection(self.problem, self.chased(), among, query, self._planner.asked(query).numbers)

    def answers(self, query: Query, kind: str) -> set[Record]:
        return self._answers.answers(query, kind)

    def ranges(self, query: AggregateQuery, answer: str) -> Ranges:
        return ranges.find(self._planner, self._repairs, query, answer)

    def lacking(self, query: Query, answers: Sequence[Record]) -> list[list[Choice] | None]:
        """For each answer, the choices that rule it out in a repair that lacks it; None if every repair has it."""
        return self._answers.lacking(query, answers)

    def repairs(self) -> Iterator[Callable[[], Iterable[Record]]]:
        return self._repairs.repairs()

    def samples(self, seed: int) -> Iterator[Callable[[], Iterable[Record]]]:
        return self._repairs.samples(seed)

    def shares(self, query: Query) -> dict[Record, Fraction]:
        return shares(self._answers, query)

    def count_repairs(self) -> int:
        return self._repairs.count()
