"""The @-functions that the guards of overflow.py call while clingo grounds. They compute with exact integers."""

import operator
from collections import Counter
from collections.abc import Callable

import clingo

Log = Callable[[clingo.MessageCode, str], None]
MOST = 2**31 - 1
_ADVICE = "which does not fit clingo's 32-bit integers; scale the numbers down, or use their ranks"


def _quotient(left: int, right: int) -> int:
    """clingo rounds towards zero."""
    size = abs(left) // abs(right)
    return size if (left < 0) == (right < 0) else -size


def _power(base: int, exponent: int) -> int:
    """Exact if it fits 32 bits. If it does not, neither does this."""
    if exponent < 0:
        return 0
    return int(base ** min(exponent, 64 + exponent % 2))


_BINARY: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
    "\\": lambda left, right: left - right * _quotient(left, right),
    "**": _power,
    "&": operator.and_,
    "?": operator.or_,
    "^": operator.xor,
}
_UNARY: dict[str, Callable[[int], int]] = {"-": operator.neg, "~": operator.invert, "|": abs}


def _value(place: str, term: clingo.Symbol) -> int | None:
    """A term is a number, or _op(Sign,Operand,...). Any other has no value, and clingo says so itself."""
    if term.type == clingo.SymbolType.Number:
        return term.number
    if term.type != clingo.SymbolType.Function or term.name != "_op":
        return None
    symbol, *parts = term.arguments
    sign, found = symbol.string, [_value(place, part) for part in parts]
    operands = [value for value in found if value is not None]
    if len(operands) < len(parts) or (sign in ("/", "\\") and not operands[1]):
        return None
    result = _BINARY[sign](*operands) if len(operands) == 2 else _UNARY[sign](*operands)
    if not -MOST - 1 <= result <= MOST:
        written = f" {sign} ".join(map(str, operands)) if len(operands) == 2 else f"the negation of {operands[0]}"
        raise RuntimeError(f"{place}: error: this rule computes {written}, {_ADVICE}")
    return result


class Guards:
    """The context of one grounding. Each function gives no term, so that its guard leaves no ground rule."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._totals: Counter[clingo.Symbol] = Counter()
        self._added: set[tuple[clingo.Symbol, clingo.Symbol]] = set()
        self._told: set[clingo.Symbol] = set()

    def exact(self, place: clingo.Symbol, term: clingo.Symbol) -> list[clingo.Symbol]:
        _value(place.string, term)
        return []

    def summand(
        self, place: clingo.Symbol, total: clingo.Symbol, weight: clingo.Symbol, element: clingo.Symbol
    ) -> list[clingo.Symbol]:
        """The solver makes every weight positive, so their sizes add up."""
        if weight.type == clingo.SymbolType.Number and (total, element) not in self._added:
            self._added.add((total, element))
            self._totals[total] += abs(weight.number)
            if self._totals[total] > MOST:
                reached = f"the weights of this rule's #sum add up to {self._totals[total]} or more"
                raise RuntimeError(f"{place.string}: error: {reached}, {_ADVICE}")
        return []

    def left_out(self, place: clingo.Symbol, value: clingo.Symbol) -> list[clingo.Symbol]:
        if place not in self._told:
            self._told.add(place)
            self._log(
                clingo.MessageCode.Other,
                f"{place.string}: integer/2 leaves out {value}, which is no 32-bit integer, so this rule passes over "
                "it and any like it; rank/3 orders all numbers",
            )
        return []
