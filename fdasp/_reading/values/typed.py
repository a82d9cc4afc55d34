"""Typed values and their text: what a value would lose on its way to Python, how it is spelt, and how it is read."""

import datetime
import re
import struct
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, SupportsIndex

from fdasp._model.values import Value, text_of, with_nanoseconds

_EPOCH = datetime.datetime(1970, 1, 1)
_MICROSECOND = datetime.timedelta(microseconds=1)
FLOAT_BITS = {"float32": 32, "float16": 16}
_DIGITS = {16: range(3, 6), 32: range(6, 10)}
_PACKING = {16: "e", 32: "f"}


class ExactTime(datetime.datetime):
    """A datetime with nanoseconds, which equals another one exactly where both are the same instant.

    Within one zone, `datetime` compares the clock's readings, and so merges the two passes of a repeated hour.
    """

    nanosecond = 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, datetime.datetime) and _instant(self) == _instant(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        """As for an equal `datetime`, or an equal timestamp of pandas."""
        is_aware, count = _instant(self)
        if self.nanosecond:
            return hash(count)
        since = count // 1_000 * _MICROSECOND
        return hash(_EPOCH.replace(tzinfo=datetime.UTC) + since if is_aware else _EPOCH + since)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return exact_time, (datetime.datetime.combine(self.date(), self.timetz()), self.nanosecond)

    def __repr__(self) -> str:
        return f"ExactTime({self.isoformat(' ')!r})"

    def isoformat(self, sep: str = "T", timespec: str = "auto") -> str:
        if not self.nanosecond or timespec != "auto":
            return super().isoformat(sep, timespec)
        text = super().isoformat(sep, "microseconds")
        return with_nanoseconds(text[:26], self.nanosecond) + text[26:]


def _instant(value: datetime.datetime) -> tuple[bool, int]:
    """Whether it has a zone, and its nanoseconds since 1970."""
    offset = value.utcoffset()
    since = datetime.datetime.combine(value.date(), value.time()) - _EPOCH - (offset or datetime.timedelta())
    return offset is not None, since // _MICROSECOND * 1_000 + getattr(value, "nanosecond", 0)


def exact_time(value: datetime.datetime, nanosecond: int) -> ExactTime:
    clock = (value.hour, value.minute, value.second, value.microsecond)
    exact = ExactTime(value.year, value.month, value.day, *clock, value.tzinfo, fold=value.fold)
    exact.nanosecond = nanosecond
    return exact


def by_instant(value: Value) -> Value:
    """The value itself, unless it is a `datetime` in an hour that its zone has twice."""
    if type(value) is not datetime.datetime or value.tzinfo is None:
        return value
    is_repeated = value.utcoffset() != value.replace(fold=1 - value.fold).utcoffset()
    return exact_time(value, 0) if is_repeated else value


def _is_second_pass(value: Value) -> bool:
    return isinstance(value, datetime.datetime) and value.fold == 1


def across_zones(values: list[Any]) -> list[Any]:
    """In the second pass of a repeated hour, a timestamp of pandas hashes unlike the same instant in another zone."""
    first = next((value for value in values if value is not None), None)
    if not isinstance(first, datetime.datetime) or first.tzinfo is None:
        return values
    if all(getattr(value, "tzinfo", None) in (None, first.tzinfo) for value in values):
        return values
    return [exact_time(value, getattr(value, "nanosecond", 0)) if _is_second_pass(value) else value for value in values]


def restored(cut: Any, count: int | None) -> Value:
    """A timestamp, time or duration of `count` nanoseconds. `cut` is the same as a library gives it, in microseconds.

    Python has no type for a finer time or duration, so that is given as text.
    """
    if count is None or not count % 1_000:
        whole: Value = cut
        return whole
    since, nanosecond = count // 1_000 * _MICROSECOND, count % 1_000
    if isinstance(cut, datetime.datetime):
        if cut.tzinfo is None:
            return exact_time(_EPOCH + since, nanosecond)
        return exact_time((_EPOCH.replace(tzinfo=datetime.UTC) + since).astimezone(cut.tzinfo), nanosecond)
    return with_nanoseconds(text_of((_EPOCH + since).time() if isinstance(cut, datetime.time) else since), nanosecond)


class NarrowFloat(float):
    """A float of 32 bits. It keeps its value, and prints with the digits that it has: 0.1, not 0.10000000149011612."""

    bits = 32

    def __repr__(self) -> str:
        return repr(self.shortest())

    def shortest(self) -> float:
        value = float(self)
        if not value.is_integer() or abs(value) > 2**24:
            for digits in _DIGITS[self.bits]:
                if narrowed(short := float(f"{value:.{digits}g}"), self.bits) == value:
                    return short
        return value


class HalfFloat(NarrowFloat):
    bits = 16


def narrowed(value: float, bits: int) -> float | None:
    """The nearest float of that width, or None if it is too large."""
    try:
        return float(struct.unpack(_PACKING[bits], struct.pack(_PACKING[bits], value))[0])
    except OverflowError:
        return None


def from_numpy(value: Any) -> Value:
    """NumPy's narrow floats as those of a frame; any other value as it is."""
    bits = FLOAT_BITS.get(type(value).__name__)
    same: Value = narrow_floats([float(value)], bits)[0] if bits else value
    return same


def narrow_floats(values: list[Any], bits: int) -> list[Any]:
    kind = HalfFloat if bits == 16 else NarrowFloat
    return [kind(value) if isinstance(value, float) else value for value in values]


def is_nested(kind: type) -> bool:
    return issubclass(kind, list | dict) or kind.__name__ == "ndarray"


def cell_text(value: object) -> str:
    """Empty for a null."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        number = value.shortest() if isinstance(value, NarrowFloat) else float(value)
        if number != number:
            return ""
        return str(int(number)) if number.is_integer() and abs(number) < 1e16 else repr(number)
    if isinstance(value, tuple) or is_nested(type(value)):
        import json

        return json.dumps(_plain(value), ensure_ascii=False, sort_keys=True, default=cell_text)
    return format(value, "f") if isinstance(value, Decimal) else text_of(value)


def _plain(value: Any) -> Any:
    """A nested value without NumPy's arrays and numbers, and with text for its keys."""
    if isinstance(value, dict):
        return {cell_text(key): _plain(item) for key, item in value.items()}
    if type(value).__module__ == "numpy" and value.dtype.kind != "M":
        value = value.tolist()
    return list(map(_plain, value)) if isinstance(value, tuple) or is_nested(type(value)) else value


_TIMESTAMP = re.compile(
    r"\d{4}-\d\d-\d\d(?:[T ]\d\d(?::\d\d(?::\d\d(?:\.(?P<fraction>\d{1,9}))?)?)?(?:Z|[-+]\d\d(?::?\d\d){0,2})?)?"
)
_CLOCK = r"(?P<hours>\d\d?):(?P<minutes>\d\d)(?::(?P<seconds>\d\d)(?:\.(?P<fraction>\d{1,9}))?)?"
_DURATION = re.compile(rf"(?:(?P<days>-?\d{{1,9}}) days?,? \+?)?{_CLOCK}")
_BOOLEANS = {"true": True, "false": False}


def samples_of(values: Iterable[Value]) -> list[Value]:
    """One value of each type."""
    return list({type(value): value for value in values if value is not None and type(value) is not str}.values())


def read_like(text: str, samples: Iterable[Value]) -> Value:
    """The value that `text` spells in the type of one of the samples, or else `text`.

    So `'2024-01-31T08:00'` finds one timestamp, and `'7'` one float, in a frame and in Parquet alike.
    """
    for sample in samples:
        with suppress(ValueError, ArithmeticError):
            if (value := _read_like(text, sample)) is not None:
                return value
    return text


def null_texts(nulls: Sequence[str], samples: Sequence[Value], spell: Callable[[Value], str]) -> set[str]:
    """The null markers, also as `spell` writes what they mean in the samples' types."""
    return {*nulls, *(spell(read_like(marker, [sample])) for marker in nulls for sample in samples)}


def _read_like(text: str, sample: Value) -> Value:
    numpy_type = type(sample).__name__ if type(sample).__module__ == "numpy" else ""
    if isinstance(sample, bool) or numpy_type.startswith("bool"):
        return _BOOLEANS.get(text.lower())
    if isinstance(sample, float) or numpy_type.startswith("float"):
        return _float(text, sample)
    if isinstance(sample, Decimal):
        return Decimal(text) if str(Decimal(text)) == text and Decimal(text).is_finite() else None
    if isinstance(sample, datetime.date) or numpy_type == "datetime64":
        return _timestamp(text, getattr(sample, "tzinfo", None))
    if isinstance(sample, datetime.time | datetime.timedelta):
        return _clock(text, sample)
    return None


def _float(text: str, sample: Value) -> float | None:
    """Only `7` and `7.0` spell that float: quoted text is no number, so `007` and `7.00` stay apart."""
    value = float(text)
    if value != value or text not in (repr(value), cell_text(value)):
        return None
    if isinstance(sample, NarrowFloat) and narrowed(value, sample.bits) == value:
        return type(sample)(value)
    return value


def _timestamp(text: str, zone: datetime.tzinfo | None) -> Value:
    """Text without an offset is in the column's zone."""
    if not (found := _TIMESTAMP.fullmatch(text)):
        return None
    value = datetime.datetime.fromisoformat(text)
    if zone and value.tzinfo:
        value = value.astimezone(zone)
    elif zone:  # a zone of pytz stands for one offset, until it is asked to localize
        value = zone.localize(value) if hasattr(zone, "localize") else value.replace(tzinfo=zone)
    nanosecond = _nanoseconds(found) % 1_000
    return exact_time(value, nanosecond) if nanosecond else by_instant(value)


def _clock(text: str, sample: datetime.time | datetime.timedelta) -> Value:
    found = _DURATION.fullmatch(text)
    if not found:
        return None
    days, hours, minutes, seconds = (int(part or 0) for part in found.group("days", "hours", "minutes", "seconds"))
    microseconds, nanosecond = divmod(_nanoseconds(found), 1_000)
    if isinstance(sample, datetime.timedelta):
        value: Value = datetime.timedelta(days, seconds, microseconds, minutes=minutes, hours=hours)
    elif found["days"] or sample.tzinfo:
        return None
    else:
        value = datetime.time(hours, minutes, seconds, microseconds)
    return with_nanoseconds(text_of(value), nanosecond) if nanosecond else value


def _nanoseconds(found: re.Match[str]) -> int:
    return int((found["fraction"] or "").ljust(9, "0"))
