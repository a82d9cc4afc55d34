"""The search for a proof on one theory: the methods, from the cheapest on, until no case of the goal is left."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

from fdasp._model.errors import RulesError
from fdasp.lab._proofs import graphs, guessing, induction, problems
from fdasp.lab._proofs.formulas import FALSE, Atom, Formula, Relation, all_of, any_of, cases, conjuncts, exists
from fdasp.lab._proofs.guessing import Miner
from fdasp.lab._proofs.induction import Invariant
from fdasp.lab._proofs.problems import ProblemWriter
from fdasp.lab._proofs.program import EVERY_MODEL, NEVER, STABLE, Lemma
from fdasp.lab._proofs.samples import Extents
from fdasp.lab._proofs.session import GOAL, Obligation, OutOfWork, Portfolio, ProofSession, cone
from fdasp.lab._proofs.theory import Theory

ModelSource: TypeAlias = Callable[[Collection[Relation]], list[Extents]]
VACUOUS, DIRECT, HINTS = "no table meets the hypothesis", "the rules alone", "hints"
INVARIANTS, STEPS = "guessed invariants", "induction on the claim"
# In the units of session.py, for the calls that fail.
_BUDGET = 400
_SPLIT_BY = ("refuted", "violation", "unmet", "broken")


class Argument(NamedTuple):
    """How a theory was shown to have no counterexample."""

    methods: list[str]
    obligations: list[Obligation]


def _splits(formula: Formula) -> bool:
    if not isinstance(formula, Atom) or formula.relation.is_cut or formula.relation.choices:
        return False
    return formula.relation.shape.name.partition(" ")[0] in _SPLIT_BY


def goal_cases(formula: Formula) -> Iterator[Formula]:
    """One for each rule by which a claim or a lemma can fail, since a solver takes each more easily than all."""
    for bound, part in cases(formula):
        atom = next(filter(_splits, conjuncts(part)), None)
        if not isinstance(atom, Atom):
            yield exists(bound, part)
            continue
        rest = [item for item in conjuncts(part) if item is not atom]
        for inner, case in cases(atom.relation.applied(any_of(atom.relation.rules), atom.arguments)):
            yield from goal_cases(exists(bound + inner, all_of([case, *rest])))


class Prover:
    def __init__(self, theory: Theory, sample: ModelSource, portfolio: Portfolio) -> None:
        self._theory, self._program, self._sample, self._portfolio = theory, theory.program, sample, portfolio
        self._hypothesis = theory.holds(self._program.as_derived("hypothesis"))
        self._goals = list(goal_cases(theory.holds(self._program.as_derived("refuted"))))
        self._open = list(self._goals)
        self._relations = cone([*self._goals, *theory.constraints])
        self._writer = ProblemWriter()
        self._writer.known += [*map(problems.denial, theory.constraints), problems.assertion(self._hypothesis)]
        self._session = ProofSession(self._writer, portfolio, self._relations, _BUDGET)
        self._used: dict[str, None] = {}

    @cached_property
    def _components(self) -> list[list[Relation]]:
        return graphs.strong_components(self._relations, Relation.reads)

    @cached_property
    def _miner(self) -> Miner:
        """A sample has no in_every_model/1, and so nothing that rests on it."""
        late = self._program.above([EVERY_MODEL])
        samples = self._sample([item for item in self._relations if item.shape.signature not in late])
        return Miner(samples, self._goals, next((item for item in self._relations if item.shape.name == STABLE), None))

    def _establish(self, guesses: Sequence[Invariant], method: str) -> bool:
        """Whether any of them is new and proved."""
        guesses = [guess for guess in guesses if guess.formula not in self._writer.invariants.get(guess.relation, ())]
        proved = []
        for component in self._components:
            if own := [guess for guess in guesses if guess.relation in component]:
                proved += induction.establish(self._session, component, own)
        if proved:
            self._used[method] = None
        return bool(proved)

    def _mined(self, mine: Callable[[Relation, list[Relation]], Iterable[Formula]]) -> list[Invariant]:
        cuts = ((cut, component) for component in self._components for cut in component if cut.is_cut)
        return [Invariant(cut, formula) for cut, component in cuts for formula in mine(cut, component)]

    def _deduce(self, unmet: Formula, denied: Formula, method: str) -> bool:
        """Show that the first formula never holds, and from then on take it that the second never does."""
        about = f"a condition of {method} is met"
        if denied is FALSE or not all(self._session.excludes(case, GOAL, about) for case in goal_cases(unmet)):
            return False
        self._writer.known.append(problems.denial(denied))
        self._used[method] = None
        return True

    def _takes(self, lemma: Lemma) -> bool:
        """Whether it is new, and its conditions are proved for the rules in force."""
        method = f"the lemma that {lemma.statement}"
        try:
            unmet, denied = self._theory.holds(lemma.unmet), self._theory.holds(lemma.denied)
        except RulesError:
            if lemma.is_hinted:
                raise
            return False
        return method not in self._used and self._deduce(unmet, denied, method)

    def _directly(self) -> bool:
        while self._open and self._session.excludes(self._open[0], GOAL, "one case of the claim has no counterexample"):
            del self._open[0]
        return not self._open

    def _take_hints(self) -> None:
        """The invariants come first, then each step in the order in which the hints state them."""
        self._establish(guessing.hinted(self._theory, self._relations), HINTS)
        for lemma in (lemma for lemma in self._program.lemmas if lemma.is_hinted):
            self._takes(lemma)
        for relation in self._theory.relations(self._program.as_derived(NEVER)):
            for step in (exists(relation.parameters, body) for body in relation.rules):
                self._deduce(step, step, HINTS)

    def _by_simple_invariants(self) -> bool:
        return self._establish(self._mined(self._miner.simple), INVARIANTS) and self._directly()

    def _by_guarded_invariants(self) -> bool:
        return self._establish(self._mined(self._miner.guarded), INVARIANTS) and self._directly()

    def _by_steps(self) -> bool:
        for name in sorted({relation.shape.name for relation in self._relations if relation.is_cut}):
            start = len(self._session.obligations)
            if induction.excludes_by_steps(self._session, self._goals, self._relations, name):
                self._used[STEPS] = None
                return True
            del self._session.obligations[start:]
        return False

    def _by_lemmas(self, giving_models: bool) -> bool:
        stock = (lemma for lemma in self._program.lemmas if not lemma.is_hinted and lemma.gives_models == giving_models)
        return any(self._takes(lemma) and self._directly() for lemma in stock)

    def prove(self) -> Argument | None:
        """The method that proved the last case on this schema is tried first, after the hints."""
        if self._hypothesis is FALSE:
            return Argument([VACUOUS], [])
        methods: list[Callable[[], bool]] = [
            self._directly,
            partial(self._by_lemmas, giving_models=True),
            self._by_simple_invariants,
            self._by_steps,
            partial(self._by_lemmas, giving_models=False),
            self._by_guarded_invariants,
        ]
        with suppress(OutOfWork):
            self._take_hints()
            for at in sorted(range(len(methods)), key=lambda at: at != self._portfolio.last_method):
                if methods[at]():
                    self._portfolio.last_method = at
                    return Argument(list(self._used) or [DIRECT], list(dict.fromkeys(self._session.obligations)))
        return None
