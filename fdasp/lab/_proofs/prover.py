"""The search for a proof on one theory: the methods, from the cheapest on, until no case of the goal is left."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from fdasp._model.errors import RulesError
from fdasp.lab._proofs import graphs, guessing, induction, problems
from fdasp.lab._proofs.formulas import (
    FALSE,
    Atom,
    Formula,
    Relation,
    all_of,
    any_of,
    cases,
    conjuncts,
    exists,
    substituted,
)
from fdasp.lab._proofs.guessing import Miner
from fdasp.lab._proofs.induction import Invariant
from fdasp.lab._proofs.problems import ProblemWriter
from fdasp.lab._proofs.program import IN_A_HINT, IN_A_MODEL, STABLE, Lemma
from fdasp.lab._proofs.samples import Extents
from fdasp.lab._proofs.session import GOAL, Obligation, OutOfWork, Portfolio, ProofSession, cone
from fdasp.lab._proofs.theory import Theory

VACUOUS, DIRECT, HINTS = "no table meets the hypothesis", "the rules alone", "hints"
INVARIANTS, STEPS = "guessed invariants", "induction on the claim"
# In the units of session.py, for the calls that fail.
_BUDGET = 600


class Argument(NamedTuple):
    """How a theory was shown to have no counterexample."""

    methods: list[str]
    obligations: list[Obligation]


def goal_cases(formula: Formula) -> Iterator[Formula]:
    """Split by the rules for refuted/0 and violation/1, since a solver takes each more easily than all."""
    for bound, part in cases(formula):
        atoms = (item for item in conjuncts(part) if isinstance(item, Atom) and not item.relation.is_cut)
        split = next(
            (
                item
                for item in atoms
                if item.relation.shape.name.removesuffix(IN_A_MODEL) in ("refuted", "violation")
                or item.relation.shape.name.startswith("unmet ")
            ),
            None,
        )
        if split is None or split.relation.choices:
            yield exists(bound, part)
            continue
        unfolded = substituted(
            any_of(split.relation.rules), dict(zip(split.relation.parameters, split.arguments, strict=True))
        )
        for inner, case in cases(unfolded):
            yield from goal_cases(
                exists(bound + inner, all_of(case if item is split else item for item in conjuncts(part)))
            )


class Prover:
    def __init__(
        self, theory: Theory, sampler: Callable[[Collection[Relation]], list[Extents]], portfolio: Portfolio
    ) -> None:
        self._theory, self._sampler = theory, sampler
        program = theory.program
        self._hypothesis = theory.holds(program.as_derived("hypothesis"))
        self._goals = list(goal_cases(theory.holds(program.as_derived("refuted"))))
        self._open = list(self._goals)
        self._relations = cone([*self._goals, *theory.constraints])
        writer = ProblemWriter()
        writer.known += [*map(problems.denial, theory.constraints), problems.assertion(self._hypothesis)]
        self._session = ProofSession(writer, portfolio, self._relations, _BUDGET)
        self._methods: dict[str, None] = {}

    @cached_property
    def _components(self) -> list[list[Relation]]:
        return graphs.strong_components(self._relations, Relation.reads)

    @cached_property
    def _miner(self) -> Miner:
        late = self._theory.program.above(["in_every_model/1"])
        samples = self._sampler([item for item in self._relations if item.shape.signature not in late])
        stable = (item for item in self._relations if item.shape.name == STABLE)
        return Miner(samples, self._goals, next(stable, None))

    def _directly(self) -> bool:
        while self._open and self._session.excludes(self._open[0], GOAL, "one case of the claim has no counterexample"):
            del self._open[0]
        return not self._open

    def _establish(self, guesses: Sequence[Invariant], method: str) -> bool:
        """Whether any of them is new and proved."""
        known = self._session.writer.invariants
        guesses = [guess for guess in guesses if guess.formula not in known.get(guess.relation, ())]
        proved = [
            induction.establish(self._session, component, own)
            for component in self._components
            if (own := [guess for guess in guesses if guess.relation in component])
        ]
        if any(proved):
            self._methods[method] = None
        return any(proved)

    def _mined(self, mine: Callable[[Relation, list[Relation]], Iterable[Formula]]) -> list[Invariant]:
        cuts = ((cut, component) for component in self._components for cut in component if cut.is_cut)
        return [Invariant(cut, formula) for cut, component in cuts for formula in mine(cut, component)]

    def _takes(self, lemma: Lemma) -> bool:
        """Prove its conditions for the rules in force, and then assume what it concludes."""
        try:
            unmet, denied = self._theory.holds(lemma.unmet), self._theory.holds(lemma.denied)
        except RulesError:
            if lemma.is_hinted:
                raise
            return False
        about = f"one condition of the lemma that {lemma.statement}"
        if denied is FALSE or not all(self._session.excludes(case, GOAL, about) for case in goal_cases(unmet)):
            return False
        self._session.writer.known.append(problems.denial(denied))
        self._methods[f"the lemma that {lemma.statement}"] = None
        return True

    def _by_hints(self) -> bool:
        program = self._theory.program
        if not any(IN_A_HINT in clause.head.name for clause in program.clauses if clause.head):
            return False
        self._establish(guessing.hinted(self._theory, self._relations), HINTS)
        for lemma in (lemma for lemma in program.lemmas if lemma.is_hinted):
            self._takes(lemma)
        return self._directly()

    def _by_simple_invariants(self) -> bool:
        return self._establish(self._mined(self._miner.simple), INVARIANTS) and self._directly()

    def _by_guarded_invariants(self) -> bool:
        return self._establish(self._mined(self._miner.guarded), INVARIANTS) and self._directly()

    def _by_steps(self) -> bool:
        for name in sorted({relation.shape.name for relation in self._relations if relation.is_cut}):
            start = len(self._session.obligations)
            if induction.excludes_by_steps(self._session, self._goals, self._relations, name):
                self._methods[STEPS] = None
                return True
            del self._session.obligations[start:]
        return False

    def _by_lemmas(self) -> bool:
        stock = (lemma for lemma in self._theory.program.lemmas if not lemma.is_hinted)
        return any(self._takes(lemma) and self._directly() for lemma in stock)

    def prove(self) -> Argument | None:
        if self._hypothesis is FALSE:
            return Argument([VACUOUS], [])
        methods = (
            self._by_hints,
            self._directly,
            self._by_simple_invariants,
            self._by_steps,
            self._by_guarded_invariants,
            self._by_lemmas,
        )
        with suppress(OutOfWork):
            if any(method() for method in methods):
                return Argument(list(self._methods) or [DIRECT], self._session.obligations)
        return None
