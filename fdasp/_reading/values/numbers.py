"""Reads the numbers of a column exactly, with the decimal mark that the column shows."""

import re
from collections.abc import Iterable
from decimal import Decimal

from fdasp._model.values import Value
from fdasp._reading.values.typed import NarrowFloat


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    grouped = (
        rf"[1-9]\d{{0,2}}(?P<group>[{group} '])\d{{3}}(?:(?P=group)\d{{3}})*|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    )
    return re.compile(
        rf"[-+]?(?:(?:\d+(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d{{1,4}})?|(?:{grouped})(?:{mark}\d+)?)", re.A
    )


_WITH_POINT = _grammar(r"\.", ",")
_WITH_COMMA = _grammar(",", r"\.")
_POINT_TO_PLAIN = str.maketrans("", "", ", '")
_COMMA_TO_PLAIN = str.maketrans(",", ".", ". '")
_TO_ASCII = str.maketrans("０１２３４５６７８９．，－＋−’\u00a0\u202f\u2009", "0123456789.,-+-'   ")
_PADDED = re.compile(r"[-+]?0\d")


def ascii_spelling(text: str) -> str:
    """Full-width digits, the minus sign and narrow spaces as their ASCII forms."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def is_padded(value: Value) -> bool:
    """Whether leading zeros make a code of a number, as in 007."""
    return isinstance(value, str) and bool(_PADDED.match(ascii_spelling(value)))


def readings(value: Value) -> tuple[Decimal | None, Decimal | None]:
    """The value as a number if the decimal mark is a point, and if it is a comma."""
    if not isinstance(value, str):
        number = _python_number(value)
        return number, number
    text = ascii_spelling(value)
    if text.isascii() and text.isdigit():
        return (Decimal(text),) * 2
    point = Decimal(text.translate(_POINT_TO_PLAIN)) if _WITH_POINT.fullmatch(text) else None
    is_comma = _WITH_COMMA.fullmatch(text) and not text.endswith(",")
    return point, Decimal(text.translate(_COMMA_TO_PLAIN)) if is_comma else None


def _python_number(value: Value) -> Decimal | None:
    if isinstance(value, bool):
        return None
    if isinstance(value, int | float | Decimal):
        value = value.shortest() if isinstance(value, NarrowFloat) else value
        number = Decimal(float.__repr__(value) if isinstance(value, float) else value)
        return number if number.is_finite() else None
    if type(value).__module__ == "numpy" and type(value).__name__.startswith(("int", "uint", "float")):
        return _python_number(Decimal(str(value)))
    return None


class ColumnNumbers:
    """The numbers among a column's distinct values.

    Only a value such as 1,234 or 1.234 has two readings. The option settles it, else the column's other values do.
    """

    def __init__(self, values: Iterable[Value], mark: str | None) -> None:
        self._given = mark
        found = {value: pair for value in values if (pair := readings(value)) != (None, None)}
        self._shows_point = any(comma is None for _, comma in found.values())
        self._shows_comma = any(point is None for point, _ in found.values())
        self.known: dict[Value, Decimal] = {}
        self.doubtful: dict[Value, tuple[Decimal, ...]] = {}
        for value, pair in found.items():
            possible = self._possible(value, *pair)
            if len(possible) == 1:
                self.known[value] = possible[0]
            elif possible:
                self.doubtful[value] = possible

    def key(self, value: Value) -> Decimal | None:
        """What the value shares with its other spellings, even if the column lacks it."""
        number = self.known.get(value)
        if number is None and len(possible := self._possible(value, *readings(value))) == 1:
            number = possible[0]
        return None if number is None or is_padded(value) else number

    def _possible(self, value: Value, point: Decimal | None, comma: Decimal | None) -> tuple[Decimal, ...]:
        if point is None:
            return () if comma is None or self._given == "point" else (comma,)
        if comma is None or comma == point:
            return (point,)
        if self._given:
            return (point if self._given == "point" else comma,)
        if self._shows_point != self._shows_comma:
            return (point if self._shows_point else comma,)
        return (point,) if not self._shows_comma and "." in ascii_spelling(str(value)) else (point, comma)
