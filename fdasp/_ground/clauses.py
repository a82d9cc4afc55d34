"""A circuit without costs as clauses, for a model counter.

Each gate is a variable that is equivalent to its body. So the clauses have one model for each of the circuit's.
"""

from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate

from fdasp._ground.aspif import CHOICE, RULE, GroundRule
from fdasp._model import watch

_TRUE = 1
# A body with weights takes a gate for each sum that can be missing at each of its literals.
_MOST_SUMS = 100_000


class TooLargeError(Exception):
    """A body has too many different sums of weights."""


class Clauses:
    """Variables are numbered from 1 to `size`. Equal gates share one."""

    def __init__(self, circuit: Sequence[GroundRule]) -> None:
        self.size, self.clauses = _TRUE, [[_TRUE]]
        self._literals: dict[int, int] = {}
        self._conjunctions: dict[frozenset[int], int] = {}
        gates: dict[int, GroundRule] = {}
        for rule in circuit:
            if rule.kind == CHOICE:
                self._literals[rule.head[0]] = self._fresh()
            elif rule.kind != RULE:
                raise ValueError("clauses cannot hold a cost")
            elif rule.head:
                gates[rule.head[0]] = rule
        reads = {atom: map(abs, rule.body) for atom, rule in gates.items()}
        for atom in watch.checked(TopologicalSorter(reads).static_order()):
            if atom in gates:
                self._literals[atom] = self._body(gates[atom])
        for rule in watch.checked(circuit):
            if not rule.head and rule.weights is None:
                self._add(-self.literal(item) for item in rule.body)
            elif not rule.head:
                self._add([-self._body(rule)])

    def literal(self, of_circuit: int) -> int:
        own = self._literals.get(abs(of_circuit), -_TRUE)
        return own if of_circuit > 0 else -own

    def _fresh(self) -> int:
        self.size += 1
        return self.size

    def _add(self, literals: Iterable[int]) -> None:
        clause = set(literals) - {-_TRUE}
        if _TRUE not in clause and not any(-literal in clause for literal in clause):
            self.clauses.append(sorted(clause) or [-_TRUE])

    def _all(self, literals: Iterable[int]) -> int:
        needed = frozenset(literals) - {_TRUE}
        if -_TRUE in needed or any(-literal in needed for literal in needed):
            return -_TRUE
        if len(needed) < 2:
            return min(needed, default=_TRUE)
        if needed not in self._conjunctions:
            gate = self._conjunctions[needed] = self._fresh()
            self.clauses += [[-gate, literal] for literal in sorted(needed)]
            self.clauses.append([gate, *(-literal for literal in sorted(needed))])
        return self._conjunctions[needed]

    def _body(self, rule: GroundRule) -> int:
        literals = [self.literal(item) for item in rule.body]
        return self._all(literals) if rule.weights is None else self._at_least(literals, rule.weights, rule.bound)

    def _at_least(self, literals: Sequence[int], weights: Sequence[int], bound: int) -> int:
        """From the last literal back, a gate says that the literals from there on make up a missing sum."""
        left = [*accumulate(reversed(weights), initial=0)][::-1]
        missing, sums = [{bound}], 0
        for at, weight in watch.checked(enumerate(weights)):
            missing.append({rest for need in missing[at] if 0 < need <= left[at] for rest in (need, need - weight)})
            if (sums := sums + len(missing[-1])) > _MOST_SUMS:
                raise TooLargeError
        later: dict[int, int] = {}
        for at in reversed(range(len(weights) + 1)):
            here = {}
            for need in sorted(missing[at]):
                if 0 < need <= left[at]:
                    with_it = self._all([literals[at], later[need - weights[at]]])
                    here[need] = -self._all([-with_it, -later[need]])
                else:
                    here[need] = _TRUE if need <= 0 else -_TRUE
            later = here
        return later[bound]
