"""Grounding a body over shapes of atoms. What the schema decides is evaluated, and the rest becomes a formula."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product
from math import comb
from typing import Any, NamedTuple

from fdasp.lab._proofs.comparing import Comparer
from fdasp.lab._proofs.formulas import (
    FALSE,
    TRUE,
    Formula,
    Relation,
    all_of,
    any_of,
    exists,
    for_all,
    fresh,
    negation,
    substituted,
)
from fdasp.lab._proofs.syntax import (
    ANONYMOUS,
    BodyLiteral,
    Compared,
    Compound,
    Conditional,
    Count,
    Hole,
    Negated,
    NotCovered,
    Operation,
    Positive,
    Symbolic,
    Variable,
    filled,
    holes,
    subterms,
)

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_, "?": operator.or_}
_MOST_CASES, _MOST_COUNTED = 5_000, 20
# For 3 attributes, which is five times what the catalogue takes. Each further one gets four times as many, up to 6.
_MOST_STEPS = 1_000_000
ENDLESS = "builds too many shapes of atoms on this schema, perhaps without end"


class Ground(NamedTuple):
    """Values for a body's variables, under which it holds for all holes that satisfy the formulas."""

    values: dict[Variable, Symbolic]
    holes: tuple[Hole, ...] = ()
    formulas: tuple[Formula, ...] = ()

    @property
    def formula(self) -> Formula:
        return all_of(self.formulas)


class _Counted(NamedTuple):
    """The terms of one shape that a count counts: those whose holes satisfy the formula."""

    term: Symbolic
    holes: tuple[Hole, ...]
    formula: Formula

    def with_holes(self, others: Sequence[Hole]) -> "_Counted":
        renamed = dict(zip(self.holes, others, strict=True))
        return _Counted(filled(self.term, renamed), tuple(others), substituted(self.formula, renamed))

    def apart(self) -> "_Counted":
        return self.with_holes([fresh(hole.sort) for hole in self.holes])


def _integers(operation: Operation, values: dict[Variable, Symbolic]) -> list[int]:
    found = [value_of(item, values) for item in operation.arguments]
    if not all(isinstance(item, int) for item in found):
        raise NotCovered("does arithmetic on rows, values or other terms that are no fixed integers")
    return found


def value_of(term: Symbolic, values: dict[Variable, Symbolic]) -> Any:
    if isinstance(term, Variable):
        return values[term]
    if isinstance(term, Compound) and term.arguments:
        return Compound(term.name, tuple([value_of(item, values) for item in term.arguments]))
    if not isinstance(term, Operation):
        return term
    if term.sign not in _ARITHMETIC:
        raise NotCovered(f"uses {term.sign} where the prover does not evaluate it")
    result = _ARITHMETIC[term.sign](*_integers(term, values))
    if abs(result) >= 2**31:
        raise NotCovered("computes a number past 32 bits")
    return result


def values_of(term: Symbolic, values: dict[Variable, Symbolic]) -> Sequence[Any]:
    """In a head and in an equation, an interval stands for each of its numbers."""
    if isinstance(term, Operation) and term.sign == "..":
        first, last = _integers(term, values)
        if last - first > _MOST_CASES:
            raise NotCovered("has too long an interval")
        return range(first, last + 1)
    if isinstance(term, Compound) and any(isinstance(item, Operation) for item in term.arguments):
        return [Compound(term.name, each) for each in product(*(values_of(item, values) for item in term.arguments))]
    return [value_of(term, values)]


class _Match:
    """One attempt to match a pattern with a term. The term's `parameters` may stand for any holes."""

    def __init__(self, comparer: Comparer, before: Ground, parameters: tuple[Hole, ...] = ()) -> None:
        self._comparer, self._before, self._parameters = comparer, before, parameters
        self._bound: dict[Variable, Symbolic] = {}
        self._taken: dict[Hole, Symbolic] = {}
        self._new: list[Hole] = []
        self._equations: list[Formula] = []

    def instance(self, term: Symbolic) -> Any:
        if isinstance(term, Compound) and term.arguments and self._parameters:
            return Compound(term.name, tuple([self.instance(item) for item in term.arguments]))
        if not isinstance(term, Hole) or term not in self._parameters:
            return term
        if term not in self._taken:
            self._new.append(fresh(term.sort))
            self._taken[term] = self._new[-1]
        return self._taken[term]

    def fits(self, pattern: Symbolic, term: Symbolic) -> bool:
        if isinstance(pattern, Variable):
            known = self._before.values.get(pattern, self._bound.get(pattern))
            if known is None:
                if pattern != ANONYMOUS:
                    self._bound[pattern] = self.instance(term)
                return True
            pattern = known
        elif isinstance(pattern, Operation):
            pattern = value_of(pattern, self._before.values)
        if isinstance(pattern, Compound) and isinstance(term, Compound):
            if pattern.name != term.name or len(pattern.arguments) != len(term.arguments):
                return False
            return all(map(self.fits, pattern.arguments, term.arguments))
        if isinstance(pattern, Hole) and term in self._parameters and pattern.sort == term.sort:
            self._taken.setdefault(term, pattern)
        self._equations.append(self._comparer.equal(pattern, self.instance(term)))
        return self._equations[-1] is not FALSE

    def extended(self, formula: Formula) -> Ground:
        values, old, formulas = self._before
        return Ground(values | self._bound, (*old, *self._new), (*formulas, *self._equations, formula))


class BodyGrounder:
    def __init__(self, comparer: Comparer, relations: Callable[[str], Iterable[Relation]]) -> None:
        self._comparer, self._relations = comparer, relations
        self._steps_left = _MOST_STEPS * 4 ** min(3, max(0, len(comparer.columns) - 3))

    def join(self, body: Sequence[BodyLiteral], before: Ground) -> Iterator[Ground]:
        """The body is in the order of ordering.py."""
        if not body:
            yield before
            return
        for ground in self._instances(body[0], before):
            if ground.formulas[-1] is not FALSE:
                yield from self.join(body[1:], ground)

    def _instances(self, literal: BodyLiteral, before: Ground) -> Iterator[Ground]:
        match literal:
            case Positive(atom):
                for relation in self._relations(atom.signature):
                    self.spend()
                    attempt = _Match(self._comparer, before, relation.parameters)
                    if attempt.fits(atom, relation.shape):
                        yield attempt.extended(relation.at(tuple(map(attempt.instance, relation.parameters))))
            case Compared("=", pattern, known):
                for term in values_of(known, before.values):
                    self.spend()
                    attempt = _Match(self._comparer, before)
                    if attempt.fits(pattern, term):
                        yield attempt.extended(TRUE)
            case Count(_, (("=", Variable() as total),)) if total not in before.values:
                counted = self._counted(literal, before.values)
                if holes(item.term for item in counted):
                    raise NotCovered("uses a count of rows or values as a term")
                for number in range(len(counted) + 1):
                    values = before.values | {total: number}
                    yield Ground(values, before.holes, (*before.formulas, self._bounded(counted, "=", number)))
            case _:
                yield before._replace(formulas=(*before.formulas, self._test(literal, before.values)))

    def spend(self, steps: int = 1) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise NotCovered(ENDLESS)

    def _test(self, literal: BodyLiteral, values: dict[Variable, Symbolic]) -> Formula:
        """A literal that binds no variable."""
        match literal:
            case Positive(atom):
                for term in subterms(atom.arguments):
                    if isinstance(term, Operation):
                        value_of(term, values)  # where it is undefined, clingo drops the rule even under `not`
                return any_of(exists(each.holes, each.formula) for each in self.join([literal], Ground(values)))
            case Compared(sign, left, right):
                return self._comparer.compare(sign, value_of(left, values), value_of(right, values))
            case Negated(inner):
                return negation(self._test(inner, values))
            case Conditional(inner, condition):
                instances = self.join(condition, Ground(values))
                return all_of(for_all(each.holes, each.formula, self._test(inner, each.values)) for each in instances)
        counted = self._counted(literal, values)
        return all_of([self._bounded(counted, sign, value_of(limit, values)) for sign, limit in literal.guards])

    def _counted(self, count: Count, values: dict[Variable, Symbolic]) -> list[_Counted]:
        """One for each shape, however many reasons it has: a count of k becomes a case for each k of these."""
        shared: dict[tuple[int, str], Hole] = {}
        reasons: dict[tuple[Symbolic, tuple[Hole, ...]], list[Formula]] = {}
        for term, condition in count.elements:
            for each in self.join(condition, Ground(values)):
                shape = value_of(term, each.values)
                own = tuple(hole for hole in holes([shape]) if hole in each.holes)
                common = [shared.setdefault((at, hole.sort), fresh(hole.sort)) for at, hole in enumerate(own)]
                reason = exists((hole for hole in each.holes if hole not in own), each.formula)
                item = _Counted(shape, own, reason).with_holes(common)
                reasons.setdefault((item.term, item.holes), []).append(item.formula)
        return [_Counted(shape, bound, any_of(formulas)) for (shape, bound), formulas in reasons.items()]

    def _bounded(self, counted: list[_Counted], sign: str, limit: Symbolic) -> Formula:
        if not isinstance(limit, int):
            raise NotCovered("compares a count with something other than a fixed integer")
        if sign in ("=", "!="):
            exactly = all_of(self._bounded(counted, half, limit) for half in (">=", "<="))
            return exactly if sign == "=" else negation(exactly)
        reached = self._at_least(counted, limit + 1 if sign in (">", "<=") else limit)
        return reached if sign in (">", ">=") else negation(reached)

    def _at_least(self, counted: list[_Counted], number: int) -> Formula:
        """So many instances, whose terms all differ."""
        if not holes(item.term for item in counted):
            return self._at_least_fixed(counted, number)
        if number <= 0:
            return TRUE
        if number > _MOST_COUNTED or comb(len(counted) + number - 1, number) > _MOST_CASES:
            raise NotCovered("counts too far")
        ways = []
        for chosen in combinations_with_replacement(counted, number):
            copies = [item.apart() for item in chosen]
            distinct = [negation(self._comparer.equal(one.term, other.term)) for one, other in combinations(copies, 2)]
            bound = [hole for item in copies for hole in item.holes]
            ways.append(exists(bound, all_of([*(item.formula for item in copies), *distinct])))
        return any_of(ways)

    def _at_least_fixed(self, counted: list[_Counted], number: int) -> Formula:
        unsure = [item.formula for item in counted if item.formula is not TRUE]
        missing = max(0, number - (len(counted) - len(unsure)))
        if comb(len(unsure), missing) > _MOST_CASES:
            raise NotCovered("counts too far")
        return any_of(map(all_of, combinations(unsure, missing)))
