"""The order in which MIN and MAX take the values of a column that has no number."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from fdasp._model import watch
from fdasp._model.errors import InputError
from fdasp._model.values import Value, ordered, text_of
from fdasp._reading.messages import shown
from fdasp._reading.values import clocks, dates
from fdasp._reading.values.spelling import doubt

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_LOOKS = (
    r".*\d[:/]\d",  # 31/01/24
    r"\d{1,4}[-.年]\d\d?(?!\d)|\d\d?[-.]\d{4}$",  # 31.01.24, 01-2024
    rf".*\b{_MONTH}[a-z]{{0,6}}[-./ ']{{1,2}}\d|.*\d[-./ ]?{_MONTH}\b",  # Jan 2024
    r"\d\d?\.? \D+ \d{4}$|Q[1-4]\W\d",  # 5 mars 2024, Q1 2024
    r"[-+(]?[$€£¥] ?-?\d|(?:[-+]?\d[\d.,]*+ ?(?:[%$€£¥]|[a-z°]{1,6}+\.?) ?)++$|P\d+[YM]",  # $5, 12 kg, 1h 30m
)
# Text that has an order of its own, which fdasp does not know. 2024-01 and 2024-Q1 sort as they should.
_MEASURE = re.compile(rf"(?!\d{{4}}-(?:\d\d|Q\d|W\d\d)$|0x)(?:{'|'.join(_LOOKS)})", re.IGNORECASE)


class Order(NamedTuple):
    kind: str
    """What its values are, in the plural."""
    values: list[Value]
    """The least first. Spellings of one instant are in the order of their text."""
    caveat: str = ""
    """Why this may not be the order that was meant."""


def _zone_caveat(texts: Collection[str], has_zone: Callable[[str], bool]) -> str:
    local = [text for text in texts if not has_zone(text)]
    if 0 < len(local) < len(texts):
        return f"{shown(min(local))} has no time zone, as other values do, and MIN and MAX take it as UTC"
    return ""


def _clock_caveat(texts: Collection[str]) -> str:
    short = [text for text in texts if re.fullmatch(r"\d+:\d\d", text)]
    if short and any(text.count(":") > 1 and not clocks.has_zone(text) for text in texts):
        return f"MIN and MAX take {shown(min(short))} as hours and minutes, though other values have seconds"
    return _zone_caveat(texts, clocks.has_zone)


def order_of_column(
    name: str, values: Iterable[Value], date_ranks: Callable[[Iterable[Value]], Mapping[Value, int]]
) -> Order:
    """Its dates or else its times, whichever are more. Without either, all its values, by code point."""
    texts = {value: text_of(value).strip() for value in ordered(values)}
    days = {text for text in watch.in_blocks(texts.values()) if dates.is_date(text)}
    others = (text for text in watch.in_blocks(texts.values()) if text not in days)
    times = {text: length for text in others if (length := clocks.seconds_of(text)) is not None}

    def by(places: Mapping[Value, int] | Mapping[str, Fraction]) -> list[Value]:
        return sorted((value for value in texts if texts[value] in places), key=lambda value: places[texts[value]])

    if len(times) > len(days):
        return Order("times or durations", by(times), _clock_caveat(times))
    if days:
        ranks = date_ranks(days)
        if doubtful := days.difference(ranks):
            raise InputError(doubt(name, min(doubtful), "dates"))
        return Order("dates", by(ranks), _zone_caveat(days, dates.has_zone))
    caveat = ""
    if unread := next(filter(_MEASURE.match, texts.values()), None):
        caveat = (
            f"{shown(unread)} is not read as a number, a date or a time, so MIN and MAX compare text, by code point"
        )
    return Order("text", sorted(texts, key=text_of), caveat)
