"""Counting optimal models. Components multiply, and a small one is listed.

A large one is made a circuit, and taken further apart in two ways:

- An atom that holds in every model is given that value, so that it ties nothing together.
- The count goes by cases on what ties most together. On an atom, it is the sum for its two values. On a wide
  constraint, it is the count without the constraint, less the count with its body true.

Cases can take for ever on what a model counter does at once, and the other way round. So where one is installed,
the two take ever longer turns at a circuit without costs.
"""

import math
import warnings
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from importlib.util import find_spec

from fdasp._driver import pool, solving
from fdasp._ground import aspif, circuits
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import CHOICE, COST, RULE, GroundRule
from fdasp._ground.clauses import Clauses, TooLargeError
from fdasp._ground.components import Split
from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.long_numbers import printable

MOST_LISTED = 2_000
# Once nothing but cases is left to try, listing goes on this many times longer: a case costs as much.
_PATIENCE = 32
# Looking for atoms that always hold is worth this many conflicts. Models that differ widely rule out the others soon.
ALWAYS = solving.Ask(
    (*solving.CAUTIOUS.arguments, "--sign-def=rnd", "--save-progress=0", "--solve-limit=200000"), "last"
)
# The first turn: so many cases, and then so many seconds of the model counter.
_FIRST_CASES, _FIRST_SECONDS = 6, 3
_CASES_A_SECOND = 30
_TOO_TANGLED = "a component is too tangled to count"
# Each counter's job and its module, the better one first.
_COUNTERS = {"tididi": "tididi_cnf", "ganak": "pyganak"}
_ADVICE = (
    "a model counter may help: pip install tididi-cnf (Linux on x86-64), "
    "or else pip install pyganak (Linux or Apple silicon, up to Python 3.13)"
)
_HASHED = (
    "this result rests on Ganak's probabilistic hashing, so there is a small chance that it is wrong; "
    "tididi-cnf counts exactly (pip install tididi-cnf, for Linux on x86-64)"
)


class _TurnOverError(Exception):
    pass


def _installed_counter() -> str | None:
    return next((name for name, module in _COUNTERS.items() if find_spec(module)), None)


def _by_counter(name: str, clauses: Clauses, seconds: float) -> int | None:
    """None if it runs out of these seconds, or of memory."""
    with suppress(LimitError), watch.watching(watch.current().limited(seconds)):
        found: int = pool.run(pool.Job(f"{name}.count", (clauses.clauses, clauses.size))).value
        if name == "ganak":
            watch.current().rests_on.add("Ganak's probabilistic hashing")
            warnings.warn(_HASHED, RuntimeWarning, stacklevel=1)
        return found
    watch.check()
    return None


def _product(factors: Iterable[int]) -> int:
    return printable(math.prod(factor**times for factor, times in Counter(factors).items()))


def _inputs(circuit: Iterable[GroundRule]) -> list[int]:
    return [rule.head[0] for rule in circuit if rule.kind == CHOICE]


class ModelCounter:
    """It remembers the components that it has counted. A LimitError's `partial` is a proved lower bound."""

    def __init__(self, options: SolveOptions) -> None:
        self._options = options
        self._known: dict[str, int] = {}
        self._cases_left: float | None = None
        """None outside a turn."""
        self._counter_won = False
        """Whether it settled the last circuit that it was given. Then it goes first at the next."""

    def count(self, split: Split, projected: Collection[int]) -> int:
        """The number of different sets of the projected atoms. The program must have a model."""
        return self.count_components(split.components, projected)

    def count_where(self, rules: list[GroundRule], projected: Collection[int], literal: int) -> int:
        """The same for the optimal models in which the literal holds. The rules must have a projected atom."""
        if aspif.optimises(rules):  # a constraint alone would let worse models in
            last = GroundRule(COST, (), (-literal,), (1,), min(rule.bound for rule in rules if rule.kind == COST) - 1)
            if not self._options.solve(aspif.write([*rules, last], [literal]), solving.FIRST).models[0]:
                return 0
        return self.count_components([[*rules, aspif.constraint(-literal)]], projected)

    def count_components(self, components: Iterable[list[GroundRule]], projected: Collection[int]) -> int:
        own = [(rules, aspif.atoms_of(rules).intersection(projected)) for rules in components]
        try:
            return self._multiply([(rules, atoms) for rules, atoms in own if atoms], solving.count(MOST_LISTED))
        except RecursionError:
            raise LimitError(_TOO_TANGLED, MOST_LISTED) from None

    def _multiply(self, components: Sequence[tuple[list[GroundRule], Collection[int]]], ask: solving.Ask) -> int:
        counts = [1] * len(components)
        try:
            programs = [aspif.write(rules, projected=atoms) for rules, atoms in watch.checked(components)]
            fresh = [position for position, program in enumerate(programs) if program not in self._known]
            for at, outcome in self._options.solve_each([programs[at] for at in fresh], ask):
                counts[fresh[at]] = outcome.number
                if outcome.exhausted:
                    self._known[programs[fresh[at]]] = outcome.number
            for position in sorted(range(len(programs)), key=lambda position: len(programs[position])):
                self._settle(counts, position, programs[position], *components[position])
                if not counts[position]:
                    return 0
        except LimitError as error:
            raise LimitError(str(error), _product(counts)) from None
        return _product(counts)

    def _settle(
        self, counts: list[int], position: int, program: str, rules: list[GroundRule], projected: Collection[int]
    ) -> None:
        """Make counts[position] exact, or as high as is proved when a limit comes."""
        try:
            if program not in self._known:
                self._known[program] = self._large(program, rules, projected)
            counts[position] = self._known[program]
        except LimitError as error:
            counts[position] = max(counts[position], error.partial or 0)
            raise

    def _large(self, program: str, rules: list[GroundRule], projected: Collection[int]) -> int:
        circuit = circuits.as_circuit(rules, projected) if self._options.cuts else None
        if circuit is None:
            return self._list_all(program)
        takes_turns = self._cases_left is None and not aspif.optimises(circuit)
        if takes_turns and self._counter_won:
            return self._in_turns(circuit)
        atoms = sorted(aspif.atoms_of(circuit))
        outcome = self._options.solve(aspif.write(circuit, atoms), ALWAYS)
        if outcome.exhausted and (always := holding(outcome.models[0], atoms)):
            return self._of_circuit(circuits.assuming(circuit, always), _PATIENCE)
        try:
            return self._in_turns(circuit) if takes_turns else self._by_cases(circuit)
        except LimitError as error:  # a part of a sum or a difference bounds nothing
            raise LimitError(str(error)) from None

    def _in_turns(self, circuit: list[GroundRule]) -> int:
        """What the cases have counted is remembered from one turn to the next."""
        if (counter := _installed_counter()) is None:
            try:
                return self._turn(circuit, math.inf)
            except (LimitError, RecursionError) as error:
                cause = str(error) if isinstance(error, LimitError) else _TOO_TANGLED
                raise LimitError(f"{cause}; {_ADVICE}") from None
        try:
            clauses = Clauses(circuit)
        except TooLargeError:
            return self._turn(circuit, math.inf)
        cases = 0 if self._counter_won else _FIRST_CASES
        seconds = _FIRST_SECONDS
        while True:
            with suppress(_TurnOverError, RecursionError):
                return self._turn(circuit, cases)
            found = _by_counter(counter, clauses, seconds)
            self._counter_won = found is not None
            if found is not None:
                return found
            cases, seconds = seconds * _CASES_A_SECOND, seconds * 3

    def _turn(self, circuit: list[GroundRule], cases: float) -> int:
        self._cases_left = cases
        try:
            return self._by_cases(circuit)
        finally:
            self._cases_left = None

    def _list_all(self, program: str) -> int:
        """In ever longer runs, so that a limit finds a bound."""
        seen = MOST_LISTED
        try:
            while not (outcome := self._options.solve(program, solving.count(seen * 16))).exhausted:
                seen = outcome.number
        except LimitError as error:
            raise LimitError(str(error), seen) from None
        return outcome.number

    def _of_circuit(self, circuit: list[GroundRule] | None, patience: int = 1) -> int:
        if circuit is None:
            return 0
        components = Split(circuit, apart=self._options.components).components
        every_model = solving.Ask((f"--models={MOST_LISTED * patience}", "--project=no"), "none")
        return self._multiply([(rules, _inputs(rules)) for rules in components], every_model)

    def _by_cases(self, circuit: list[GroundRule]) -> int:
        if self._cases_left is not None:
            self._cases_left -= 1
            if self._cases_left < 0:
                raise _TurnOverError
        readers = Counter(abs(literal) for rule in circuit for literal in rule.body)
        if aspif.optimises(circuit):
            # Both cases must hold an optimal model, or their own optima would not be the optimum.
            inputs = _inputs(circuit)
            text = aspif.write(circuit, inputs)
            some, every = (self._options.solve(text, solving.consequences(mode)) for mode in ("brave", "cautious"))
            varying = set(holding(some.models[0], inputs)).difference(holding(every.models[0], inputs))
            atom = max(varying, key=readers.__getitem__)
        else:
            atom = max(readers or _inputs(circuit), key=readers.__getitem__)
            plain = (rule for rule in circuit if rule.kind == RULE and not rule.head and rule.weights is None)
            widest = max(plain, key=lambda rule: len(rule.body), default=None)
            if widest and len(widest.body) >= readers[atom]:
                rest = [rule for rule in circuit if rule != widest]
                return self._of_circuit(rest) - self._of_circuit(circuits.assuming(rest, widest.body))
        return sum(self._of_circuit(circuits.assuming(circuit, [literal])) for literal in (atom, -atom))
