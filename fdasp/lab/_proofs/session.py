"""Putting goals to the solvers, in several forms, and keeping the problems that they decide."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fdasp.lab._proofs import graphs, problems
from fdasp.lab._proofs.formulas import FALSE, Formula, Relation, occurrences
from fdasp.lab._proofs.problems import Axioms, Focus, ProblemWriter
from fdasp.lab._proofs.program import SETTINGS
from fdasp.lab._proofs.solvers import LOST, SAT, SOLVERS, UNSAT, decide
from fdasp.lab._proofs.syntax import Hole

_WHOLE, _NO_CYCLES, _POSITIVE = "every axiom", "no cycles", "no negation"
# A call that is lost has taken about so many times its work.
_LOST_COSTS = 30


class Purpose(NamedTuple):
    """A kind of goal: the forms in which it is tried, and the work that one call of a solver may take."""

    forms: tuple[str, ...]
    work: float


GOAL = Purpose((_NO_CYCLES, _WHOLE, *SETTINGS["opaque"]), 4)
INVARIANT = Purpose((_NO_CYCLES, _WHOLE), 2)
STEP = Purpose((_POSITIVE, _NO_CYCLES), 12)


class Obligation(NamedTuple):
    """A problem without a model, on which a proof rests."""

    about: str
    solver: str
    problem: str


class OutOfWork(Exception):
    pass


class Portfolio:
    """What the attempts on one schema have learnt. The form and solver that last succeeded are tried first."""

    def __init__(self, effort: float) -> None:
        self.effort, self.last_method = effort, 0
        self._answers: dict[tuple[str, str, float], str] = {}
        self._orders: dict[Purpose, list[tuple[str, str]]] = {}

    def order(self, purpose: Purpose) -> list[tuple[str, str]]:
        return self._orders.setdefault(purpose, [(form, solver) for form in purpose.forms for solver in SOLVERS])

    def answer(self, problem: str, solver: str, work: float) -> tuple[str, float]:
        """With the work that it took: none, if another SELECT list or form has led to this problem before."""
        earlier = [self._answers.get((problem, name, work)) for name in SOLVERS]
        if SAT in earlier or (problem, solver, work) in self._answers:
            return self._answers.get((problem, solver, work), SAT), 0
        self._answers[problem, solver, work] = decide(problem, solver, work * self.effort)
        return self._answers[problem, solver, work], work

    def promote(self, purpose: Purpose, form: str, solver: str) -> None:
        self.order(purpose).sort(key=lambda pair: pair != (form, solver))


def cone(formulas: Iterable[Formula]) -> dict[Relation, None]:
    """The relations in these formulas, and all that they rest on."""
    return graphs.reachable((atom.relation for item in formulas for atom, _ in occurrences(item)), Relation.reads)


class ProofSession:
    """The attempts on one theory. Calls that fail use up its budget."""

    def __init__(
        self, writer: ProblemWriter, portfolio: Portfolio, relations: Iterable[Relation], budget: float
    ) -> None:
        self.writer, self._portfolio, self._budget = writer, portfolio, budget
        self.obligations: list[Obligation] = []
        self._foci = {_WHOLE: Focus(), _NO_CYCLES: Focus(unfolds_cuts=False), _POSITIVE: Focus((), False, False)}
        named: dict[str, list[Relation]] = {}
        for relation in relations:
            named.setdefault(relation.shape.name, []).append(relation)
        for name in SETTINGS["opaque"]:
            self._foci[name] = Focus(graphs.reachable(named.get(name, ()), Relation.reads))

    def excludes(
        self, goal: Formula, purpose: Purpose, about: str, given: Sequence[Axioms] = (), constants: Sequence[Hole] = ()
    ) -> bool:
        """Whether a solver shows that no stable model satisfies the goal and what is given."""
        if goal is FALSE:
            return True
        given = [*given, problems.assertion(goal)]
        for form, solver in list(self._portfolio.order(purpose)):
            problem = self.writer.problem(given, self._foci[form], constants)
            if self._budget <= 0:
                raise OutOfWork
            answer, work = self._portfolio.answer(problem, solver, purpose.work)
            if answer == UNSAT:
                self._portfolio.promote(purpose, form, solver)
                self.obligations.append(Obligation(about, solver, problem))
                return True
            self._budget -= work * (_LOST_COSTS if answer == LOST else 1)
            if answer == SAT and form == _WHOLE:
                break
        return False
