"""Reads a time of day or a duration, as an exact number of seconds."""

import re
from fractions import Fraction

from fdasp._reading.values.dates import ZONE, minutes_ahead

_AMOUNT = r"\d{1,30}(?:\.\d{1,30})?"
_UNITS = {
    "week": Fraction(7 * 24 * 3600),
    "day": Fraction(24 * 3600),
    "hour": Fraction(3600),
    "minute": Fraction(60),
    "min": Fraction(60),
    "second": Fraction(1),
    "sec": Fraction(1),
    "millisecond": Fraction(1, 10**3),
    "microsecond": Fraction(1, 10**6),
    "nanosecond": Fraction(1, 10**9),
}
_PART = re.compile(rf"(-?{_AMOUNT}) ?({'|'.join(_UNITS)})s?\b,? ?", re.ASCII)
_CLOCK = re.compile(
    rf"(?P<sign>[-+]?)(?P<hours>\d{{1,30}})(?::(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-6]\d(?:\.\d{{1,30}})?))?)?"
    rf"(?: ?(?P<half>[AaPp])\.?[Mm]\.?)?(?: ?(?P<zone>{ZONE}))?",
    re.ASCII,
)
# ISO 8601, without years and months, which have no fixed length.
_PERIOD = re.compile(r"(-?)P(?=.*\d)(?:@W)?(?:@D)?(?:T(?:@H)?(?:@M)?(?:@S)?)?".replace("@", f"({_AMOUNT})"), re.ASCII)


def _clock(text: str) -> Fraction | None:
    found = _CLOCK.fullmatch(text)
    if not found or not (found["minutes"] or found["half"]):
        return None
    if (found["zone"] or "").startswith("-") and not found["seconds"]:  # 9:00-12:00 is a span
        return None
    hours = int(found["hours"])
    if found["half"]:
        if hours > 12:
            return None
        hours = hours % 12 + (12 if found["half"] in "Pp" else 0)
    minutes = hours * 60 + int(found["minutes"] or 0) - minutes_ahead(found["zone"] or "")
    length = minutes * 60 + Fraction(found["seconds"] or 0)
    return -length if found["sign"] == "-" else length


def seconds_of(text: str) -> Fraction | None:
    """Of 9:05, 7:10 p.m., 10:00:00+01:00, 36:00:00, `-1 day, 23:00:00`, `1 hour 30 minutes` or PT90M."""
    if period := _PERIOD.fullmatch(text):
        amounts = zip(period.groups("0")[1:], ("week", "day", "hour", "minute", "second"), strict=True)
        length = sum((Fraction(amount) * _UNITS[unit] for amount, unit in amounts), Fraction())
        return -length if period[1] else length
    length, start = Fraction(), 0
    while part := _PART.match(text, start):
        length, start = length + Fraction(part[1]) * _UNITS[part[2]], part.end()
    if start and start == len(text):
        return length
    clock = _clock(text[start:])
    return None if clock is None else length + clock


def has_zone(text: str) -> bool:
    return bool((found := _CLOCK.fullmatch(text)) and found["zone"])
