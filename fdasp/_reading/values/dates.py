"""Reads the dates of a column, with the order of day and month that the column shows."""

import datetime
import re
from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from fdasp._model.values import Value, text_of

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: number for number, name in enumerate(_MONTH_NAMES.split(), 1) for size in (3, 9)} | {"sept": 9}
_NAME = r"[A-Za-z]{3,9}\.?"
_ORDINAL = r"\d\d?(?:st|nd|rd|th|\.)?"
DAY = (
    rf"\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{{4}}"
    rf"|{_ORDINAL}[- ]{_NAME}(?:-|,? )\d{{4}}|{_NAME} {_ORDINAL},? \d{{4}}"
)
ZONE = r"Z|UTC|GMT|[-+]\d\d(?::?\d\d)?"
_TIME = rf"(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?: ?([AaPp])\.?[Mm]\.?)? ?({ZONE})?"
DATE = re.compile(rf"({DAY})(?:{_TIME})?", re.ASCII)


class Day(NamedTuple):
    """A written day under each order. `style` is the separator where the order matters, and else empty."""

    dmy: datetime.date | None
    mdy: datetime.date | None
    style: str = ""

    def possible(self) -> list[datetime.date]:
        return [day for day in dict.fromkeys((self.dmy, self.mdy)) if day]


def _date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None


@lru_cache(maxsize=4096)
def read_day(text: str) -> Day:
    """`text` matches DAY."""
    digits = re.findall(r"\d+", text)
    numbers = list(map(int, digits))
    if name := re.search(r"[A-Za-z]{3,}", text):
        day = _date(numbers[1], _MONTHS.get(name[0].lower(), 0), numbers[0])
    elif len(digits[0]) == 4:
        day = _date(*numbers)
    else:
        first, second, year = numbers
        return Day(_date(year, second, first), _date(year, first, second), text[len(digits[0])])
    return Day(day, day)


def _offset(zone: str) -> str:
    """As +0130, or empty. `zone` is empty or matches ZONE."""
    return "+0000" if zone.isalpha() else zone and zone.replace(":", "").ljust(5, "0")


def minutes_ahead(zone: str) -> int:
    offset = _offset(zone)
    return int(offset[:3]) * 60 + int(offset[0] + offset[3:]) if offset else 0


def _read(value: Value) -> tuple[Day, Hashable] | None:
    """The day and the time of day. A day alone is at midnight, and a time zone is compared as written."""
    found = DATE.fullmatch(text_of(value)) if isinstance(value, str | datetime.date) else None
    if not found or not (day := read_day(found[1])).possible():
        return None
    hour, minute, second = (int(part or 0) for part in found.group(2, 3, 4))
    if found[6]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if found[6] in "Pp" else 0)
    return day, (hour, minute, second, (found[5] or "").rstrip("0"), _offset(found[7] or ""))


def is_date(text: str) -> bool:
    """Under some order of day and month."""
    return _read(text) is not None


def has_zone(text: str) -> bool:
    return bool((found := DATE.fullmatch(text)) and found[7])


def _moment(key: Any) -> tuple[int, str]:
    """The seconds, and the digits of their fraction."""
    day, (hour, minute, second, fraction, zone) = key
    return ((day.toordinal() * 24 + hour) * 60 + minute - minutes_ahead(zone)) * 60 + second, fraction


class Dates:
    """The dates among a column's distinct values.

    The option settles 01/02/2024, else the column's other dates with the same separator do, if they all agree.
    """

    def __init__(self, values: Iterable[Value], order: str | None) -> None:
        self._given = order
        found = {value: date for value in values if (date := _read(value))}
        days = {day for day, _ in found.values()}
        self._day_first = {day.style for day in days if day.mdy is None}
        self._month_first = {day.style for day in days if day.dmy is None}
        self.known: dict[Value, Hashable] = {}
        self.doubtful: dict[Value, tuple[Hashable, ...]] = {}
        for value, (day, time) in found.items():
            possible = tuple((date, time) for date in self._possible(day))
            if len(possible) == 1:
                self.known[value] = possible[0]
            else:
                self.doubtful[value] = possible

    def key(self, value: Value) -> Hashable:
        """What the value shares with its other spellings, even if the column lacks it; None if it is no date."""
        if value in self.known:
            return self.known[value]
        if (date := _read(value)) is None:
            return None
        day, time = date
        possible = self._possible(day)
        return (possible[0] if len(possible) == 1 else day, time)  # 1/2/2024 is 01/02/2024 in either order

    def ranks(self) -> dict[Value, int]:
        """The place in time of each date that is not in doubt. A time without a zone is taken as UTC."""
        moments = {value: _moment(key) for value, key in self.known.items()}
        place = {moment: at for at, moment in enumerate(sorted(set(moments.values())))}
        return {value: place[moment] for value, moment in moments.items()}

    def _possible(self, day: Day) -> list[datetime.date]:
        possible = day.possible()
        if len(possible) == 1:
            return possible
        if self._given:
            return possible[:1] if self._given == "dmy" else possible[1:]
        if (day.style in self._day_first) == (day.style in self._month_first):
            return possible
        return possible[:1] if day.style in self._day_first else possible[1:]


def date_ranks(order: str | None, values: Iterable[Value]) -> dict[Value, int]:
    return Dates(values, order).ranks()


def date_text(key: Any) -> str:
    """One spelling for each key of `Dates`, which sorts as ISO does."""
    day, (hour, minute, second, fraction, zone) = key
    return f"{day} {hour:02}:{minute:02}:{second:02}.{fraction}{zone}".removesuffix(" 00:00:00.")
