"""First-order formulas over relations. The functions that build them simplify as they go."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import TypeAlias

from fdasp.lab._proofs.syntax import Compound, Hole, Symbolic, filled, holes

_numbers = count(1)


def fresh(sort: str) -> Hole:
    """Its number never shows in a problem. Parameters have negative numbers, so they clash with none."""
    return Hole(sort, next(_numbers))


@dataclass(eq=False)
class Relation:
    """The atoms of one shape, as a relation over the holes of that shape."""

    name: str
    shape: Compound
    rules: list["Formula"] = field(default_factory=list)
    """It holds where one of these does, ..."""
    choices: list["Formula"] = field(default_factory=list)
    """... it may hold where one of these does, and it holds nowhere else."""
    stands_for: "Formula | None" = None
    """Set where its definition is so simple that formulas have that in its place."""
    is_cut: bool = False
    """Every cycle of definitions passes through a cut, and induction is on those."""

    def __post_init__(self) -> None:
        self.parameters = holes([self.shape])

    @property
    def bodies(self) -> list["Formula"]:
        return [*self.rules, *self.choices]

    @property
    def head(self) -> "Atom":
        return Atom(self, self.parameters)

    def applied(self, formula: "Formula", arguments: tuple[Symbolic, ...]) -> "Formula":
        """A formula over its parameters, with these in their place."""
        return substituted(formula, dict(zip(self.parameters, arguments, strict=True)))

    def at(self, arguments: tuple[Symbolic, ...]) -> "Formula":
        return Atom(self, arguments) if self.stands_for is None else self.applied(self.stands_for, arguments)

    def reads(self) -> list["Relation"]:
        return list(dict.fromkeys(atom.relation for body in self.bodies for atom, _ in occurrences(body)))


@dataclass(frozen=True)
class Atom:
    relation: Relation
    arguments: tuple[Symbolic, ...]


@dataclass(frozen=True)
class Link:
    """`=` or `<` between two terms of one sort."""

    sign: str
    arguments: tuple[Symbolic, ...]


@dataclass(frozen=True)
class Negation:
    part: "Formula"


@dataclass(frozen=True)
class Conjunction:
    parts: tuple["Formula", ...]


@dataclass(frozen=True)
class Disjunction:
    parts: tuple["Formula", ...]


@dataclass(frozen=True)
class Exists:
    bound: tuple[Hole, ...]
    part: "Formula"


Formula: TypeAlias = Atom | Link | Negation | Conjunction | Disjunction | Exists
TRUE, FALSE = Conjunction(()), Disjunction(())


def constant(holds: bool) -> Formula:
    return TRUE if holds else FALSE


def _joined(kind: type[Conjunction | Disjunction], formulas: Iterable[Formula]) -> Formula:
    """It reads no further than the first part that settles it."""
    neutral, settling = (TRUE, FALSE) if kind is Conjunction else (FALSE, TRUE)
    parts: dict[Formula, None] = {}
    for formula in formulas:
        if formula is settling:
            return settling
        parts.update(dict.fromkeys(formula.parts if isinstance(formula, kind) else [formula]))
    if len(parts) > 1:
        return kind(tuple(parts))
    return next(iter(parts), neutral)


def all_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(Conjunction, formulas)


def any_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(Disjunction, formulas)


def negation(formula: Formula) -> Formula:
    if formula is TRUE or formula is FALSE:
        return constant(formula is FALSE)
    return formula.part if isinstance(formula, Negation) else Negation(formula)


def link(sign: str, left: Symbolic, right: Symbolic) -> Formula:
    return constant(sign == "=") if left == right else Link(sign, (left, right))


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, Conjunction) else (formula,)


def free_holes(formula: Formula) -> set[Hole]:
    match formula:
        case Atom() | Link():
            return set(holes(formula.arguments))
        case Negation(part):
            return free_holes(part)
        case Exists(bound, part):
            return free_holes(part).difference(bound)
    return set[Hole]().union(*map(free_holes, formula.parts))


def substituted(formula: Formula, values: Mapping[Hole, Symbolic]) -> Formula:
    """Bound holes are renamed, so that none captures one of the values."""
    match formula:
        case Atom(relation, arguments):
            return Atom(relation, tuple([filled(item, values) for item in arguments]))
        case Link(sign, (left, right)):
            return link(sign, filled(left, values), filled(right, values))
        case Negation(part):
            return negation(substituted(part, values))
        case Exists(bound, part):
            renamed = {hole: fresh(hole.sort) for hole in bound}
            return exists(renamed.values(), substituted(part, {**values, **renamed}))
    assert not isinstance(formula, Link)
    return _joined(type(formula), (substituted(part, values) for part in formula.parts))


def _equation(bound: list[Hole], formula: Formula) -> dict[Hole, Symbolic]:
    for part in conjuncts(formula):
        if isinstance(part, Link) and part.sign == "=":
            for hole, other in (part.arguments[::-1], part.arguments):
                if isinstance(hole, Hole) and hole in bound and hole not in holes([other]):
                    return {hole: other}
    return {}


def without_equations(bound: Iterable[Hole], formula: Formula) -> tuple[list[Hole], Formula, dict[Hole, Symbolic]]:
    """Replace each bound hole that a conjunct equates with a term: the other holes, the rest, and those terms."""
    rest, values = list(bound), dict[Hole, Symbolic]()
    while equation := _equation(rest, formula):
        rest = [hole for hole in rest if hole not in equation]
        formula = substituted(formula, equation)
        values = {hole: filled(term, equation) for hole, term in values.items()} | equation
    return rest, formula, values


def exists(bound: Iterable[Hole], formula: Formula) -> Formula:
    """No sort is empty, so a hole that does not occur can go."""
    rest, formula, _ = without_equations(bound, formula)
    used = free_holes(formula) if rest else set()
    kept = tuple(hole for hole in rest if hole in used)
    return Exists(kept, formula) if kept else formula


def for_all(bound: Iterable[Hole], premise: Formula, conclusion: Formula) -> Formula:
    return negation(exists(bound, all_of([premise, negation(conclusion)])))


def cases(formula: Formula) -> Iterator[tuple[tuple[Hole, ...], Formula]]:
    """The disjuncts of a formula, each as its outer existential holes and what they satisfy."""
    if isinstance(formula, Disjunction):
        for part in formula.parts:
            yield from cases(part)
        return
    parts = conjuncts(formula)
    inner = next((part for part in parts if isinstance(part, Exists)), None)
    if inner is None:
        yield (), formula
        return
    renamed = {hole: fresh(hole.sort) for hole in inner.bound}
    opened = all_of(substituted(inner.part, renamed) if part is inner else part for part in parts)
    for bound, rest in cases(opened):
        yield (*renamed.values(), *bound), rest


def occurrences(formula: Formula, asserted: bool = True) -> Iterator[tuple[Atom, bool]]:
    """Each atom, with whether it stands under an even number of negations."""
    match formula:
        case Atom():
            yield formula, asserted
        case Negation(part):
            yield from occurrences(part, not asserted)
        case Exists(_, part):
            yield from occurrences(part, asserted)
        case Conjunction(parts) | Disjunction(parts):
            for part in parts:
                yield from occurrences(part, asserted)


def with_positive(formula: Formula, change: Callable[[Atom | Negation], Formula]) -> Formula:
    """Change each atom and each negation that stands outside every negation."""
    match formula:
        case Atom() | Negation():
            return change(formula)
        case Exists(bound, part):
            changed = with_positive(part, change)
            return formula if changed == part else exists(bound, changed)
        case Conjunction(parts) | Disjunction(parts):
            return _joined(type(formula), (with_positive(part, change) for part in parts))
    return formula


def with_atoms(formula: Formula, change: Callable[[Atom], Formula]) -> Formula:
    def changed(part: Atom | Negation) -> Formula:
        return change(part) if isinstance(part, Atom) else negation(with_atoms(part.part, change))

    return with_positive(formula, changed)
