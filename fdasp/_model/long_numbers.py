"""Counts and shares that print at any length.

Python refuses to print an int of more than 4,300 digits, and that limit is the user's to set. Decimal has none.
"""

import sys
from decimal import Decimal
from fractions import Fraction
from typing import overload

# No limit can be set so low that it refuses a number below this.
_ALWAYS_PRINTS = 10**sys.int_info.str_digits_check_threshold


class LongInt(int):
    def __repr__(self) -> str:
        return str(Decimal(self))

    def __format__(self, spec: str) -> str:
        try:
            return super().__format__(spec)
        except (ValueError, OverflowError):
            return format(Decimal(self), spec.removesuffix("d"))


class LongFraction(Fraction):
    def __repr__(self) -> str:
        return f"Fraction({LongInt(self.numerator)}, {LongInt(self.denominator)})"

    def __str__(self) -> str:
        return f"{LongInt(self.numerator)}/{LongInt(self.denominator)}".removesuffix("/1")

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else str(self)


@overload
def printable(number: int) -> int: ...
@overload
def printable(number: Fraction) -> Fraction: ...
def printable(number: int | Fraction) -> int | Fraction:
    """The same number: as it is, unless it is long."""
    if abs(number.numerator) < _ALWAYS_PRINTS and number.denominator < _ALWAYS_PRINTS:
        return number
    return LongInt(number) if isinstance(number, int) else LongFraction(number)
