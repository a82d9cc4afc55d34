"""A query's answers as atoms of the ground repairs: the share of the repairs that yield each, and one that does not."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from fdasp._driver import terms
from fdasp._driver.driver import Driver
from fdasp._driver.program import Task
from fdasp._driver.terms import Term
from fdasp._ground import consequences
from fdasp._ground.asking import SolveOptions
from fdasp._ground.aspif import TRUE
from fdasp._ground.grounded import Grounded
from fdasp._ground.sharing import Shares
from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.query import Query
from fdasp._model.values import Choice, Dependency, Record


@dataclass
class Goals:
    """What there is to ask the solver about a query. There is no `task` if the answers `proved` are all there are."""

    driver: Driver
    query: Query
    task: Task | None
    proved: set[Record] = field(default_factory=set)
    """Answers that every repair is known to yield."""
    alike: dict[Record, list[Record]] | None = None
    """The other candidates, by the one that stands for them in the task. None if the rules find the candidates."""
    has_warned: bool = False
    """Of the values that the query cannot compare."""

    def ground(self) -> Grounded:
        assert self.task
        grounded = Grounded(self.task, SolveOptions(self.driver.problem.off))
        if not self.has_warned:
            self.driver.warn_incomparable(grounded.holding("incomparable", "brave"))
        return grounded

    def _stands_for(self, term: Term) -> list[Record]:
        answer = self.driver.codec.values(self.query.coded, term)
        return [answer] if self.alike is None else self.alike[answer]

    def by_atom(self, shown: Iterable[tuple[tuple[Term, ...], int]]) -> dict[int, list[Record]]:
        """The answers behind each atom, from shown terms whose first argument is an answer."""
        found: dict[int, list[Record]] = {}
        for (term, *_), atom in shown:
            found.setdefault(atom, []).extend(self._stands_for(term))
        return found

    def shares(self) -> dict[Record, Fraction]:
        """A LimitError's `partial` is the pair of the shares found and, if they are known, the other candidates."""
        found = dict.fromkeys(self.proved, Fraction(1))
        if not self.task:
            return found
        candidates = None if self.alike is None else {answer for answers in self.alike.values() for answer in answers}
        try:
            grounded = self.ground().settled()
            goals = self.by_atom(grounded.shown("found"))
            candidates = {answer for answers in goals.values() for answer in answers}
            found |= dict.fromkeys(goals.pop(TRUE, ()), Fraction(1))
            for atom, share in Shares(grounded.split, grounded.projected, grounded.options).of(goals):
                candidates.difference_update(goals[atom])
                if share:
                    found |= dict.fromkeys(goals[atom], share)
        except (LimitError, MemoryError) as error:
            undecided = None if candidates is None else candidates.difference(found)
            raise LimitError(str(error) or watch.OUT_OF_MEMORY, (found, undecided)) from None
        return found

    def lacking(self, answers: Sequence[Record]) -> list[list[Choice] | None]:
        """For each answer, the choices that rule it out in a repair that lacks it; None if every repair has it."""
        found: dict[Record, list[Choice] | None] = dict.fromkeys(self.proved)
        if self.task:
            grounded = self.ground()
            choices = dict(grounded.shown("choice"))
            against: dict[Term, list[tuple[Term, ...]]] = {}
            for (term, choice), _ in grounded.shown("against"):
                against.setdefault(term, []).append(choice.arguments)
            for (term,), atom in grounded.shown("found"):
                if not set(self._stands_for(term)).isdisjoint(answers):
                    own = choices if self.query.blocks else against.get(term, ())
                    suspects = {item: choices[item] for item in own if item in choices}
                    found |= dict.fromkeys(self._stands_for(term), self._witness(grounded, atom, suspects))
        return [found.get(answer, []) for answer in answers]

    def _witness(self, grounded: Grounded, atom: int, suspects: dict[tuple[Term, ...], int]) -> list[Choice] | None:
        if atom == TRUE:
            return None
        made = consequences.counterexample(grounded.split, atom, {*suspects.values()} - {TRUE}, grounded.options)
        if made is None:
            return None
        return [self._choice(*choice) for choice, own in suspects.items() if own == TRUE or own in made]

    def _choice(self, left: Term, key: Term, right: Term, value: Term) -> Choice:
        item, codec = Dependency(terms.side(left), terms.plain(right)), self.driver.codec
        return Choice(item, codec.values(item.left, key), codec.value(item.right, value))
