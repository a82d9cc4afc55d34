"""Equality and clingo's order between terms with holes, as formulas over the holes.

A row is an integer. A source is a string, and so is a value, unless it is typed(Text,Type). Nothing more is known of
them, so a comparison whose result rests on more is refused.
"""

from dataclasses import dataclass

from fdasp.lab._proofs.formulas import FALSE, Formula, all_of, any_of, constant, link, negation
from fdasp.lab._proofs.syntax import Compound, Hole, NotCovered, Symbolic, spelt

ROW, VALUE, SOURCE, MODEL, CONDITION = SORTS = ("Row", "Val", "Source", "Model", "Condition")
_IN_WORDS = {ROW: "a row's number", VALUE: "a value", SOURCE: "a source", MODEL: "a model", CONDITION: "the WHERE"}
# The kinds of term, in clingo's order.
_LEAST, _INTEGER, _CONSTANT, _STRING, _FUNCTION, _GREATEST = range(6)
_KINDS = {ROW: {_INTEGER}, VALUE: {_STRING, _FUNCTION}, SOURCE: {_STRING}}


def _kind(term: Symbolic) -> int:
    if not isinstance(term, Compound):
        return _INTEGER if isinstance(term, int) else _STRING
    return {"#inf": _LEAST, "#sup": _GREATEST}.get(term.name, _FUNCTION if term.arguments else _CONSTANT)


def _in_words(term: Symbolic) -> str:
    return _IN_WORDS[term.sort] if isinstance(term, Hole) else spelt(term)


def _refusal(left: Symbolic, right: Symbolic) -> NotCovered:
    hole, other = (left, right) if isinstance(left, Hole) else (right, left)
    return NotCovered(f"compares {_in_words(hole)} with {_in_words(other)}")


def could_equal(hole: Hole, other: Symbolic) -> bool:
    """For a hole and a term that is no hole of its sort. A number counts, since it is likely meant as a value."""
    if hole.sort not in _KINDS:
        return True
    if isinstance(other, Hole):
        return other.sort not in _KINDS or ROW not in (hole.sort, other.sort)
    if isinstance(other, Compound):
        return hole.sort == VALUE and other.signature == "typed/2"
    return isinstance(other, int) or hole.sort != ROW


@dataclass(frozen=True)
class Comparer:
    columns: frozenset[str]
    """A rule that compares one of these with any other string speaks of a column that the schema lacks."""

    def _check_strings(self, left: Symbolic, right: Symbolic) -> None:
        if isinstance(left, str) and isinstance(right, str) and (left in self.columns) != (right in self.columns):
            raise NotCovered(
                f"takes {spelt(right if left in self.columns else left)} for a column, and there is none such"
            )

    def equal(self, left: Symbolic, right: Symbolic) -> Formula:
        if isinstance(left, Compound) and isinstance(right, Compound):
            if left.name != right.name or len(left.arguments) != len(right.arguments):
                return FALSE
            return all_of(map(self.equal, left.arguments, right.arguments))
        if isinstance(left, Hole) and isinstance(right, Hole) and left.sort == right.sort:
            return link("=", left, right)
        for hole, other in ((left, right), (right, left)):
            if isinstance(hole, Hole) and could_equal(hole, other):
                raise _refusal(left, right)
        self._check_strings(left, right)
        return constant(left == right)

    def less(self, left: Symbolic, right: Symbolic) -> Formula:
        if isinstance(left, Hole) and isinstance(right, Hole) and left.sort == right.sort:
            return link("<", left, right)
        if isinstance(left, Hole) or isinstance(right, Hole):
            raise _refusal(left, right)
        if _kind(left) != _kind(right):
            return constant(_kind(left) < _kind(right))
        if not (isinstance(left, Compound) and isinstance(right, Compound)):
            self._check_strings(left, right)
            return constant(left < right)  # type: ignore[operator]
        if left.signature != right.signature:
            return constant((len(left.arguments), left.name) < (len(right.arguments), right.name))
        return self._earlier(left.arguments, right.arguments)

    def _earlier(self, left: tuple[Symbolic, ...], right: tuple[Symbolic, ...]) -> Formula:
        """The first place at which they differ decides."""
        if not left:
            return FALSE
        before, tied = self.less(left[0], right[0]), self.equal(left[0], right[0])
        return before if tied is FALSE else any_of([before, all_of([tied, self._earlier(left[1:], right[1:])])])

    def compare(self, sign: str, left: Symbolic, right: Symbolic) -> Formula:
        if sign in ("!=", "<=", ">="):
            return negation(self.compare({"!=": "=", "<=": ">", ">=": "<"}[sign], left, right))
        if sign == "=":
            return self.equal(left, right)
        return self.less(left, right) if sign == "<" else self.less(right, left)
