"""Gives each stored date, time and duration of a workbook one spelling, whichever way it is stored."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from fdasp._model.values import text_of, with_nanoseconds

LEAP_DAY = "1900-02-29"
"""Excel counts it as day 60, though 1900 was no leap year."""

_DAY = 86_400_000_000  # microseconds
_AMOUNT = r"(\d{1,12}(?:\.\d{1,30})?)"
_DURATION = re.compile(rf"(-?)P(?:0+Y)?(?:0+M)?(?:{_AMOUNT}D)?(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?")
_CLOCK = re.compile(r"()()T?(\d\d):(\d\d)(?::(\d\d(?:\.\d{1,30})?))?Z?")
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6}(\d*))?)?(?:Z|[-+]\d\d:\d\d)?)?")
_LEFT_AS_TEXT = re.compile(r"-?P[T\d]|-?\d{4,}-\d\d-\d\dT|T?\d\d:\d\dZ?$|\d\d:\d\d:[\d.]+Z$")


def may_be_changed(value: object) -> bool:
    """Whether the reader may give this for another stored value too, or something else for an equal one."""
    if isinstance(value, str):
        return bool(_LEFT_AS_TEXT.match(value))
    if isinstance(value, float):
        return abs(value) >= 2**53
    return isinstance(value, time | datetime | timedelta) or (isinstance(value, date) and value.year <= 1904)


def from_days(days: float, is_duration: bool, from_1904: bool) -> str | float:
    """A number that no date from year 1 to 9999 has stays a number."""
    try:
        span = timedelta(microseconds=_microseconds(days))
        if is_duration:
            return _duration_text(span)
        if from_1904:
            return text_of(datetime(1904, 1, 1) + span)
        text = text_of(datetime(1899, 12, 31 if 1 <= span.days < 60 else 30) + span)
    except (OverflowError, ValueError):
        return days
    return LEAP_DAY + text[len(LEAP_DAY) :] if span.days == 60 else text


def _microseconds(days: float) -> int:
    """Whole milliseconds if the number's first 15 digits allow it: some programs store no more digits."""
    top, bottom = days.as_integer_ratio()
    exact = (2 * top * _DAY + bottom) // (2 * bottom)
    rounded = round(exact, -3)
    last_digit = _DAY * 10.0 ** (Decimal(days).adjusted() - 14)
    return rounded if abs(rounded - exact) <= 0.6 * last_digit else exact


def _duration_text(span: timedelta) -> str:
    """Less than a day is stored as a time of day is, and so it reads as one."""
    return text_of(span if span.days else (datetime.min + span).time())


def from_text(text: str) -> str | float:
    """An ISO date, time or duration, or a long integer. A sheet has no zones, so a time with one is read in UTC."""
    text = text.strip()
    with suppress(OverflowError, ValueError):
        if re.fullmatch(r"-?\d{16,300}", text):
            number = float(text)
            return number if int(text) in (number, Decimal(repr(number))) else text
        if found := _DURATION.fullmatch(text) or _CLOCK.fullmatch(text):
            sign, *amounts = found.groups()
            seconds = sum(Fraction(n or 0) * unit for n, unit in zip(amounts, (86_400, 3_600, 60, 1), strict=True))
            whole, nanosecond = divmod(round(seconds * (-1 if sign else 1) * 10**9), 1_000)
            return with_nanoseconds(_duration_text(timedelta(microseconds=whole)), nanosecond)
        if found := _TIMESTAMP.fullmatch(text):
            moment = datetime.fromisoformat(text)
            moment = moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
            nanosecond = int((found[1] or "").ljust(3, "0")[:3])
            return with_nanoseconds(moment.isoformat(" "), nanosecond).removesuffix(" 00:00:00")
    return re.sub(r"(?<=-\d\d)T", " ", re.sub(r"T00:00:00(\.0+)?$", "", text))
