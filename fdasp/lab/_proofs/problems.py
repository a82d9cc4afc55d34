"""A goal with the axioms that bear on it. Every stable model satisfies each axiom, so any of them may be left out."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from fdasp.lab._proofs import smt
from fdasp.lab._proofs.comparing import SORTS
from fdasp.lab._proofs.formulas import (
    Atom,
    Formula,
    Negation,
    Relation,
    any_of,
    cases,
    constant,
    negation,
    occurrences,
    with_positive,
    without_equations,
)
from fdasp.lab._proofs.syntax import Hole, filled


class Axioms(NamedTuple):
    texts: list[str]
    mentions: list[tuple[Relation, bool]]
    """The relations that they may make true, with True, and those that they may make false."""


class Focus(NamedTuple):
    """Which axioms a problem leaves out."""

    opaque: Collection[Relation] = ()
    """It has none for these."""
    unfolds_cuts: bool = True
    """If not, nothing says how an atom of a cut came to hold. That keeps a solver from going round a cycle."""
    has_negation: bool = True
    """If not, a rule with a negated atom is left out, and a completion says nothing of such atoms."""


def _mentions(formula: Formula, asserted: bool = True) -> list[tuple[Relation, bool]]:
    return list(dict.fromkeys((atom.relation, sign) for atom, sign in occurrences(formula, asserted)))


def denial(formula: Formula) -> Axioms:
    """That the formula is false."""
    texts = [
        smt.SmtWriter().for_all(bound, negation(part), [smt.trigger(bound, part)]) for bound, part in cases(formula)
    ]
    return Axioms(texts, _mentions(formula, False))


def assertion(formula: Formula) -> Axioms:
    return Axioms([smt.SmtWriter().text(formula)], _mentions(formula))


def consequence(relation: Relation, formula: Formula) -> Axioms:
    """That the formula holds wherever the relation does."""
    implication = any_of([negation(relation.head), formula])
    return Axioms([smt.SmtWriter().for_all(relation.parameters, implication, [[relation.head]])], _mentions(formula))


def _rules(relation: Relation, bodies: Formula) -> Axioms:
    texts = []
    for bound, part in cases(bodies):
        rest, body, values = without_equations(relation.parameters + bound, part)
        head = Atom(relation, tuple(filled(hole, values) for hole in relation.parameters))
        patterns = [smt.trigger(rest, body), smt.trigger(rest, head)]
        texts.append(smt.SmtWriter().for_all(rest, any_of([negation(body), head]), patterns))
    return Axioms(texts, _mentions(bodies, False))


def _without_negation(formula: Formula, instead: bool) -> Formula:
    def changed(part: Atom | Negation) -> Formula:
        return constant(instead) if isinstance(part, Negation) and any(occurrences(part)) else part

    return with_positive(formula, changed)


class ProblemWriter:
    def __init__(self, sorts: Sequence[str] = ()) -> None:
        self._sorts = sorts or [f"(declare-sort {sort} 0)" for sort in SORTS]
        self.known: list[Axioms] = []
        """What holds in every problem: the constraints, the hypothesis and the lemmas that were proved."""
        self.invariants: dict[Relation, dict[Formula, Axioms]] = {}
        """For a relation, what was proved to hold wherever it does."""
        self._written = WeakKeyDictionary[Relation, dict[tuple[bool, bool], Axioms]]()

    def add_invariant(self, relation: Relation, formula: Formula) -> None:
        self.invariants.setdefault(relation, {})[formula] = consequence(relation, formula)

    def _definition(self, relation: Relation, asserted: bool, has_negation: bool) -> Axioms:
        """The completion of a relation that may be made true, or the rules of one that may be made false."""
        written = self._written.setdefault(relation, {})
        if (asserted, has_negation) not in written:
            bodies = any_of(relation.bodies if asserted else relation.rules)
            bodies = bodies if has_negation else _without_negation(bodies, asserted)
            written[asserted, has_negation] = consequence(relation, bodies) if asserted else _rules(relation, bodies)
        return written[asserted, has_negation]

    def problem(self, given: Sequence[Axioms], focus: Focus, constants: Iterable[Hole] = ()) -> str:
        """It has no model only if no stable model satisfies what is `given`."""
        axioms, seen = [*self.known, *given], dict[tuple[Relation, bool], None]()
        for item in axioms:  # it grows meanwhile
            for relation, asserted in (mention for mention in item.mentions if mention not in seen):
                seen[relation, asserted] = None
                if asserted:
                    axioms += self.invariants.get(relation, {}).values()
                if relation not in focus.opaque and (focus.unfolds_cuts or not (asserted and relation.is_cut)):
                    axioms.append(self._definition(relation, asserted, focus.has_negation))
        texts = dict.fromkeys(text for item in axioms for text in item.texts if text != "true")
        body = "".join(f"(assert {text})\n" for text in texts)
        lines = [
            "(set-logic UFDT)",
            *self._sorts,
            *(line for sort in (*SORTS, smt.TERM) if f"(before{sort} " in body for line in smt.order_axioms(sort)),
            *(f"(declare-const {smt.constant_name(hole)} {hole.sort})" for hole in constants),
            *map(smt.declaration, dict.fromkeys(relation for relation, _ in seen)),
        ]
        return "\n".join([*lines, body])
