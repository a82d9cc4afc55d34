"""Formulas as SMT-LIB text. A universal formula gets patterns, which tell a solver when to instantiate it."""

import re
from collections.abc import Iterable, Sequence

from fdasp.lab._proofs.formulas import (
    TRUE,
    Atom,
    Conjunction,
    Disjunction,
    Exists,
    Formula,
    Link,
    Negation,
    Relation,
    conjuncts,
    negation,
)
from fdasp.lab._proofs.syntax import Compound, Hole, Symbolic, holes, spelt

TERM = "Term"
"""The one sort of a theory for every schema."""


def symbol(relation: Relation) -> str:
    return f"|{relation.name}|"


def constructor(term: Symbolic) -> str:
    """A symbol that no other constant or functor has."""
    text = f"{term.name}/{len(term.arguments)}" if isinstance(term, Compound) else spelt(term)
    return "|'" + re.sub(r"[^\w/\"#'-]", lambda hit: f"%{ord(hit[0]):x};", text, flags=re.ASCII) + "|"


def constant_name(hole: Hole) -> str:
    """For a hole that no quantifier binds."""
    return f"new{hole.sort}{-hole.number}"


def trigger(bound: Iterable[Hole], formula: Formula) -> list[Atom]:
    """The atoms of a conjunction that hold bound holes, if they hold them all. One adds nothing to a larger one."""
    wanted = set(bound)
    used = {part: set(holes(part.arguments)) for part in conjuncts(formula) if isinstance(part, Atom)}
    used = {atom: own for atom, own in used.items() if own & wanted}
    largest = [atom for atom, own in used.items() if not any(own < other for other in used.values())]
    return largest if wanted <= set[Hole]().union(*used.values()) else []


class SmtWriter:
    """It numbers the holes by their depth, so that a text does not depend on what the process did before."""

    def __init__(self, names: dict[Hole, str] | None = None) -> None:
        self._names = names or {}

    def _term(self, term: Symbolic) -> str:
        if isinstance(term, Hole):
            return self._names.get(term) or constant_name(term)
        return self._applied(constructor(term), term.arguments if isinstance(term, Compound) else ())

    def _applied(self, name: str, arguments: Sequence[Symbolic]) -> str:
        return f"({name} {' '.join(map(self._term, arguments))})" if arguments else name

    def _binding(self, bound: Sequence[Hole]) -> tuple["SmtWriter", str]:
        depth = max((int(name[1:]) for name in self._names.values()), default=0)
        names = {hole: f"{hole.sort[0].lower()}{number}" for number, hole in enumerate(bound, depth + 1)}
        return SmtWriter(self._names | names), " ".join(f"({name} {hole.sort})" for hole, name in names.items())

    def for_all(self, bound: Sequence[Hole], formula: Formula, patterns: Iterable[Sequence[Atom]]) -> str:
        if not bound or formula is TRUE:
            return self.text(formula)
        inner, declared = self._binding(bound)
        notes = "".join(f" :pattern ({' '.join(map(inner.text, atoms))})" for atoms in patterns if atoms)
        return f"(forall ({declared}) {f'(! {inner.text(formula)}{notes})' if notes else inner.text(formula)})"

    def text(self, formula: Formula) -> str:
        match formula:
            case Atom(relation, arguments):
                return self._applied(symbol(relation), arguments)
            case Link("=", arguments):
                return self._applied("=", arguments)
            case Link(_, arguments):
                sort = next((term.sort for term in arguments if isinstance(term, Hole)), TERM)
                return self._applied(f"before{sort}", arguments)
            case Negation(Exists(bound, part)):
                return self.for_all(bound, negation(part), [trigger(bound, part)])
            case Negation(part):
                return f"(not {self.text(part)})"
            case Exists(bound, part):
                inner, declared = self._binding(bound)
                return f"(exists ({declared}) {inner.text(part)})"
            case Conjunction(parts):
                return f"(and {' '.join(map(self.text, parts))})" if parts else "true"
            case Disjunction(parts):
                return f"(or {' '.join(map(self.text, parts))})" if parts else "false"


def declaration(relation: Relation) -> str:
    sorts = " ".join(hole.sort for hole in relation.parameters)
    return f"(declare-fun {symbol(relation)} ({sorts}) Bool) ; {ascii(spelt(relation.shape))[1:-1]}"


def order_axioms(sort: str) -> list[str]:
    """clingo's order on the terms of a sort is strict and total."""
    before, two = f"before{sort}", f"(a {sort}) (b {sort})"
    total = f"(and (not (and ({before} a b) ({before} b a))) (or (= a b) ({before} a b) ({before} b a)))"
    chain = f"({before} a b) ({before} b c)"
    return [
        f"(declare-fun {before} ({sort} {sort}) Bool)",
        f"(assert (forall ({two}) (! {total} :pattern (({before} a b)))))",
        f"(assert (forall ({two} (c {sort})) (! (=> (and {chain}) ({before} a c)) :pattern ({chain}))))",
    ]
