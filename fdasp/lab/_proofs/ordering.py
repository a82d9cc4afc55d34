"""An order for the literals of a body, in which each finds the variables that it needs already bound."""

from collections.abc import Iterable

from fdasp.lab._proofs.syntax import (
    ANONYMOUS,
    BodyLiteral,
    Compared,
    Conditional,
    Count,
    Element,
    Negated,
    NotCovered,
    Operation,
    Positive,
    Symbolic,
    Variable,
    subterms,
    terms_in,
    variables,
)


def _can_match(patterns: Iterable[Symbolic], bound: set[Variable]) -> bool:
    """Matching binds no variable within arithmetic."""
    return variables(term for term in subterms(patterns) if isinstance(term, Operation)) <= bound


def _globals(terms: Iterable[Symbolic]) -> set[Variable]:
    return {variable for variable in variables(terms) if not variable.scope} - {ANONYMOUS}


def _as_test(literal: BodyLiteral, bound: set[Variable]) -> BodyLiteral | None:
    """The literal with its conditions in order, if it needs no further variable. In an atom, `_` is projected away."""
    match literal:
        case Positive(atom):
            return literal if variables([atom]) - {ANONYMOUS} <= bound and _can_match([atom], bound) else None
        case Compared(_, left, right):
            return literal if variables([left, right]) <= bound else None
        case Negated(inner):
            ready = _as_test(inner, bound)
            return ready and Negated(ready)
    if not _globals(terms_in(literal)) <= bound:
        return None
    if isinstance(literal, Count):
        return Count(tuple(_element(item, bound) for item in literal.elements), literal.guards)
    condition, inside = ordered(literal.condition, bound)
    if not _as_test(literal.literal, inside):
        raise NotCovered("has a variable before a colon that the condition does not bind")
    return Conditional(literal.literal, condition)


def _element(element: Element, bound: set[Variable]) -> Element:
    condition, inside = ordered(element.condition, bound)
    if not variables([element.term]) <= inside:
        raise NotCovered("counts a term whose variables its condition does not bind")
    return Element(element.term, condition)


def _next(literals: list[BodyLiteral], bound: set[Variable]) -> tuple[int, BodyLiteral]:
    """Cheap tests come first. An equation is turned so that its right side has a value."""
    for at, literal in enumerate(literals):
        if isinstance(literal, Compared) and _as_test(literal, bound) and literal.sign != "=":
            return at, literal
        if isinstance(literal, Compared) and literal.sign == "=":
            for pattern, known in ((literal.left, literal.right), (literal.right, literal.left)):
                is_interval = isinstance(pattern, Operation) and pattern.sign == ".."
                if variables([known]) <= bound and _can_match([pattern], bound) and not is_interval:
                    return at, Compared("=", pattern, known)
    for at, literal in enumerate(literals):
        if isinstance(literal, Positive) and _can_match([literal.atom], bound):
            return at, literal
    for at, literal in enumerate(literals):
        if ready := _as_test(literal, bound):
            return at, ready
        match literal:
            case Count(elements, (("=", Variable()),)) if ready := _as_test(Count(elements, ()), bound):
                assert isinstance(ready, Count)
                return at, Count(ready.elements, literal.guards)
    raise NotCovered("binds a variable only through arithmetic or an inequality")


def ordered(
    body: Iterable[BodyLiteral], known: Iterable[Variable] = ()
) -> tuple[tuple[BodyLiteral, ...], set[Variable]]:
    """The body in order, and the variables that are bound after it."""
    rest, bound, done = list(body), set(known), []
    for literal in rest:
        while isinstance(literal, Negated):
            literal = literal.literal
        if isinstance(literal, Count) and literal.function != "#count":
            raise NotCovered(f"uses {literal.function}")
    while rest:
        at, literal = _next(rest, bound)
        del rest[at]
        done.append(literal)
        if isinstance(literal, Positive | Compared):
            bound |= variables(terms_in(literal)) - {ANONYMOUS}
        elif isinstance(literal, Count):
            bound |= variables(limit for _, limit in literal.guards) - {ANONYMOUS}
    return tuple(done), bound
