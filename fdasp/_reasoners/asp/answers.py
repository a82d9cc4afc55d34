"""The third layer: a query's answers, and the repairs that lack one."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from fdasp._driver import terms
from fdasp._driver.linking import Form
from fdasp._driver.terms import Term
from fdasp._ground import consequences
from fdasp._ground.aspif import TRUE
from fdasp._lint import own_kinds
from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.query import Query, warn_incomparable
from fdasp._model.values import Choice, Dependency, Record
from fdasp._reasoners.asp.planner import Planner
from fdasp._reasoners.asp.questions import QueryPlan, Question
from fdasp._reasoners.asp.repairs import RepairLayer
from fdasp._reasoners.asp.tasks import Grounded


class _Progress:
    """What is known of an answer so far. `undecided` is None until the candidates are known."""

    def __init__(self) -> None:
        self.proved: set[Record] = set()
        self.undecided: set[Record] | None = None


class AnswerLayer:
    def __init__(self, planner: Planner, repairs: RepairLayer) -> None:
        self._planner, self._codec = planner, planner.codec
        self.question = partial(Question, planner, repairs)

    def answers(self, query: Query, kind: str) -> set[Record]:
        if kind in ("all", "consistent"):
            return self._plain(query, kind)
        known = _Progress()
        try:
            with watch.phase("repairs"):
                if kind == "up":
                    self._up(query, known)
                elif kind == "down":
                    self._down(query, known)
                elif kind == "possible" and not own_kinds.redefine_possible(self._planner.problem.rules):
                    self._possible(query, known)
                else:
                    self._own_kind(query, kind, known)
        except (LimitError, MemoryError) as error:
            undecided = None if known.undecided is None else known.undecided - known.proved
            raise LimitError(str(error) or watch.OUT_OF_MEMORY, (known.proved, undecided)) from None
        return known.proved

    def _plain(self, query: Query, kind: str) -> set[Record]:
        """ans or ans⁺."""
        question = self.question(query, kind)
        with watch.phase("query"):
            if question.projection and not question.is_read:
                return set(question.projection.answers if kind == "all" else question.projection.consistent_answers)
            found = self._planner.task((kind,), question.asked, question.plain().supplies).derive()
        incomparable = ((name, self._codec.value(name, value)) for name, value in found["incomparable"])
        warn_incomparable(self._planner.problem.table, incomparable)
        return {self._codec.values(query.select, answer) for (answer,) in found["found"]}

    def goals(
        self, query: Query, plan: QueryPlan, shown: Iterable[tuple[tuple[Term, ...], int]]
    ) -> dict[int, list[Record]]:
        """The answers behind each atom, from shown terms whose first argument is an answer."""
        found: dict[int, list[Record]] = {}
        for (answer, *_), atom in shown:
            found.setdefault(atom, []).extend(plan.stands_for(self._codec.values(query.select, answer)))
        return found

    def _decide(
        self, grounded: Grounded, goals: dict[int, list[Record]], known: _Progress, mode: str = "cautious"
    ) -> None:
        """An answer is proved by any one of its atoms that is a consequence."""
        chances = Counter(answer for answers in goals.values() for answer in answers)
        known.undecided = set(chances)
        for atom, holds in grounded.decide(goals, mode):
            for answer in goals[atom]:
                chances[answer] -= 1
                if holds:
                    known.proved.add(answer)
                elif not chances[answer]:
                    known.undecided.discard(answer)

    def _up(self, query: Query, known: _Progress) -> None:
        question = self.question(query, "up")
        if question.projection:
            bounded = question.uses("bounds")
            known.undecided = set(question.projection.consistent_answers if bounded else question.projection.answers)
        plan = question.plan(known.undecided, prune=True)
        known.proved |= plan.proved
        if plan.alike != {} or not question.has_stock_repairs:
            grounded = plan.ground("up")
            self._decide(grounded, self.goals(query, plan, grounded.shown("found")), known)

    def _possible(self, query: Query, known: _Progress) -> None:
        question = self.question(query, "up")
        if question.projection:
            known.undecided = set(question.projection.answers)
            if question.uses("bounds"):  # any one tuple satisfies the dependencies, and grows into a repair
                known.proved |= known.undecided
                return
        plan = question.plan()
        known.proved |= plan.proved
        grounded = plan.ground("up")
        self._decide(grounded, self.goals(query, plan, grounded.shown("found")), known, "brave")

    def _down(self, query: Query, known: _Progress) -> None:
        question = self.question(query, "down")
        if question.form is Form.TUPLES:
            plan = question.plain()
            grounded = plan.ground("down")
            return self._decide(grounded, self.goals(query, plan, grounded.shown("found")), known)
        if question.uses("bounds") and question.projection and (factoring := question.factoring(prune=False)):
            # Every repair has a tuple exactly when it is in no conflict.
            maximal = zip(self._planner.chase.maximal.values(), factoring.bundles, strict=True)
            known.proved = question.projection.answers_from(box for box, bundle in maximal if not bundle)
            return None
        plan = question.plan()
        always = [",".join(map(terms.spell, item)) for item in plan.ground("kept_pieces").holding("kept", "cautious")]
        second = question.ground(("down_from_pieces",), {**plan.supplies, "kept_piece/2": always.copy})
        self._decide(second, self.goals(query, plan, second.shown("found")), known)

    def _own_kind(self, query: Query, kind: str, known: _Progress) -> None:
        question = self.question(query, "kind")
        plan = question.plan() if question.reads_up else question.plain()
        grounded = plan.ground("kind")
        shown = [item for item in grounded.shown("found") if item[0][1] == terms.Function(kind)]
        for (answer, _), _atom in shown:
            self._codec.check_answer(query.select, answer)
        self._decide(grounded, self.goals(query, plan, shown), known)

    def _choice(self, left: Term, key: Term, right: Term, value: Term) -> Choice:
        item = Dependency(terms.side(left), terms.plain(right))
        return Choice(item, self._codec.values(item.left, key), self._codec.value(item.right, value))

    def lacking(self, query: Query, answers: Sequence[Record]) -> list[list[Choice] | None]:
        """For each answer, the choices that rule it out in a repair that lacks it; None if every repair has it."""
        question = self.question(query, "up")
        with watch.phase("repairs"):
            plan = question.plan(set(answers), prune=True)
            grounded = plan.ground("up", "against_tuples" if question.form is Form.TUPLES else "against_parts")
            choices = dict(grounded.shown("choice"))
            against: dict[Record, list[tuple[Term, ...]]] = {}
            for (answer, choice), _ in grounded.shown("against"):
                against.setdefault(self._codec.values(query.select, answer), []).append(choice.arguments)
            found: dict[Record, list[Choice] | None] = dict.fromkeys(plan.proved)
            for (term,), atom in grounded.shown("found"):
                answer = self._codec.values(query.select, term)
                if not set(plan.stands_for(answer)).isdisjoint(answers):
                    suspects = {item: choices[item] for item in against.get(answer, ()) if item in choices}
                    found |= dict.fromkeys(plan.stands_for(answer), self._witness(grounded, atom, suspects))
        return [found.get(answer, []) for answer in answers]

    def _witness(self, grounded: Grounded, atom: int, suspects: dict[tuple[Term, ...], int]) -> list[Choice] | None:
        if atom == TRUE:
            return None
        made = consequences.counterexample(grounded.split, atom, {*suspects.values()} - {TRUE}, grounded.effort)
        if made is None:
            return None
        return [self._choice(*choice) for choice, own in suspects.items() if own == TRUE or own in made]
