"""The rules that the prover reads: normal rules, choices and constraints, with conditions and counts."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

from fdasp._driver import terms
from fdasp._model.errors import RulesError


class Compound(NamedTuple):
    """An atom, a function, a constant or, with the empty name, a tuple."""

    name: str
    arguments: tuple[Any, ...] = ()

    @property
    def signature(self) -> str:
        return f"{self.name}/{len(self.arguments)}"


class Hole(NamedTuple):
    """Some row, value, source or stable model. It is a variable of the first-order theory."""

    sort: str
    number: int


@dataclass(frozen=True)
class Variable:
    name: str
    scope: int = 0
    """0 for a global variable, and otherwise the number of the element to which it is local."""


@dataclass(frozen=True)
class Operation:
    """Arithmetic, or an interval."""

    sign: str
    arguments: tuple[Any, ...]


Symbolic: TypeAlias = int | str | Compound | Hole | Variable | Operation
ANONYMOUS = Variable("_")


@dataclass(frozen=True)
class Positive:
    atom: Compound


@dataclass(frozen=True)
class Negated:
    literal: "BodyLiteral"


@dataclass(frozen=True)
class Compared:
    sign: str
    left: Symbolic
    right: Symbolic


@dataclass(frozen=True)
class Conditional:
    literal: "BodyLiteral"
    condition: tuple["BodyLiteral", ...]


class Element(NamedTuple):
    term: Compound
    condition: tuple["BodyLiteral", ...]


@dataclass(frozen=True)
class Count:
    """`#count { elements } sign bound`, for each sign and bound among the guards."""

    elements: tuple[Element, ...]
    guards: tuple[tuple[str, Symbolic], ...]
    function: str = "#count"
    """Any other is refused, if the claim rests on it."""


BodyLiteral: TypeAlias = Positive | Negated | Compared | Conditional | Count


class NotCovered(Exception):
    """What the translation cannot express, as a phrase that follows "it"."""


@dataclass(frozen=True)
class Clause:
    """A rule with one atom in its head, or a constraint."""

    head: Compound | None
    body: tuple[BodyLiteral, ...]
    is_choice: bool
    place: str
    text: str
    """The statement that it came from."""

    def refusal(self, cause: object) -> RulesError:
        return refusal(self.place, self.text, cause)

    def with_atoms(self, change: Callable[[Compound], Compound]) -> "Clause":
        return replace(self, head=self.head and change(self.head), body=_with_atoms(self.body, change))


def refusal(place: str, text: str, cause: object) -> RulesError:
    return RulesError(f"{place}: the prover does not cover this rule: it {cause}\n  {text}")


def _with_atoms(literals: Iterable[BodyLiteral], change: Callable[[Compound], Compound]) -> tuple[BodyLiteral, ...]:
    def changed(literal: BodyLiteral) -> BodyLiteral:
        match literal:
            case Positive(atom):
                return Positive(change(atom))
            case Negated(inner):
                return Negated(changed(inner))
            case Conditional(inner, condition):
                return Conditional(changed(inner), _with_atoms(condition, change))
            case Count(elements):
                return replace(
                    literal, elements=tuple(Element(term, _with_atoms(own, change)) for term, own in elements)
                )
        return literal

    return tuple(map(changed, literals))


def leaves(literals: Iterable[BodyLiteral], plain: bool = True) -> Iterator[tuple[Positive | Compared, bool]]:
    """The atoms and comparisons, each with whether it stands outside every `not`, condition and count."""
    for literal in literals:
        match literal:
            case Negated(inner):
                yield from leaves([inner], False)
            case Conditional(inner, condition):
                yield from leaves([inner], plain)
                yield from leaves(condition, False)
            case Count(elements):
                yield from leaves((item for element in elements for item in element.condition), False)
            case _:
                yield literal, plain


def atoms_in(literals: Iterable[BodyLiteral]) -> list[Compound]:
    return [leaf.atom for leaf, _ in leaves(literals) if isinstance(leaf, Positive)]


def terms_in(literal: BodyLiteral) -> list[Symbolic]:
    """The arguments of its atoms, the sides of its comparisons, and the tuples and bounds of its counts."""
    match literal:
        case Positive(atom):
            return list(atom.arguments)
        case Compared(_, left, right):
            return [left, right]
        case Negated(inner):
            return terms_in(inner)
        case Conditional(inner, condition):
            return [term for item in (inner, *condition) for term in terms_in(item)]
        case Count(elements, guards):
            tuples = [term for element in elements for term in element.term.arguments]
            conditions = [term for element in elements for item in element.condition for term in terms_in(item)]
            return [*tuples, *conditions, *(bound for _, bound in guards)]


def subterms(items: Iterable[Symbolic]) -> Iterator[Symbolic]:
    for term in items:
        yield term
        if isinstance(term, Compound | Operation):
            yield from subterms(term.arguments)


def variables(items: Iterable[Symbolic]) -> set[Variable]:
    return {term for term in subterms(items) if isinstance(term, Variable)}


def holes(items: Iterable[Symbolic]) -> tuple[Hole, ...]:
    """Each once, in the order of their first use."""
    return tuple(dict.fromkeys(term for term in subterms(items) if isinstance(term, Hole)))


def filled(term: Symbolic, values: Mapping[Hole, Symbolic]) -> Any:
    if isinstance(term, Hole):
        return values.get(term, term)
    if isinstance(term, Compound) and term.arguments:
        return Compound(term.name, tuple([filled(item, values) for item in term.arguments]))
    return term


def from_term(term: terms.Term) -> Any:
    """A term as the driver reads it from clingo's output."""
    if isinstance(term, terms.Function):
        return Compound(term.name, tuple(map(from_term, term.arguments)))
    return Compound("", tuple(map(from_term, term))) if isinstance(term, tuple) else term


def spelt(term: Symbolic) -> str:
    """As ASP, with a hole as a variable."""
    match term:
        case Hole(sort, number):
            return f"{sort}{abs(number)}"
        case Compound(name, arguments) if arguments or not name:
            return f"{name}({','.join(map(spelt, arguments))}{',' if len(arguments) == 1 and not name else ''})"
        case Operation(sign, arguments):
            return f"({sign.join(map(spelt, arguments))})"
        case Compound(name) | Variable(name):
            return name
    return terms.spell(term)
