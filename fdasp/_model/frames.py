"""Tables as frames of pandas or Polars, in which distinct values stay distinct and keep their types."""

import datetime
import importlib
import math
from collections.abc import Collection
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from fdasp._model.errors import Error, InputError
from fdasp._model.values import Value, text_of

# A frame's timestamps in nanoseconds reach no further.
_NANOSECOND_YEARS = range(1678, 2262)
_POLARS_DIGITS = 38
# The packages whose types a frame has a type of its own for. A user's enum would come back as a plain int or str.
_NATIVE = {"builtins", "datetime", "decimal", "numpy", "pandas", "fdasp"}


def library_for(backend: str) -> Any:
    if backend not in ("pandas", "polars"):
        raise InputError(f"the backend must be 'pandas' or 'polars', not {backend!r}")
    try:
        return importlib.import_module(backend)
    except ImportError:
        raise Error(f"to_frame needs {backend}: pip install {backend}") from None


def frame(library: Any, columns: dict[str, list[Value]], valued: Collection[str]) -> Any:
    """A column among the `valued` holds Python's objects where the library's own types would change one of them."""
    is_polars = library.__name__ == "polars"
    native, objects = (_polars_series, library.Object) if is_polars else (_pandas_series, object)

    def series(name: str, values: list[Value]) -> Any:
        if name not in valued:
            return native(library, values)
        if _are_of_one_native_type(values):
            with suppress(TypeError, ValueError, OverflowError, RuntimeError):
                found = native(library, values)
                if found.to_list() == values or any(map(_nanosecond, values)):  # Polars lists no nanoseconds
                    return found
        return library.Series(values, dtype=objects)

    return library.DataFrame({name: series(name, values) for name, values in columns.items()})


def _are_of_one_native_type(values: list[Value]) -> bool:
    """A frame makes 1.0 of a 1 beside 2.5, and 1 of a True beside 2. All timestamps are of one type to it."""
    kinds = set(map(type, values)) - {type(None)}
    if any(kind.__module__.partition(".")[0] not in _NATIVE for kind in kinds):
        return False
    bases = (datetime.datetime, datetime.timedelta, float)
    return len(kinds) < 2 or any(all(issubclass(kind, base) for kind in kinds) for base in bases)


def _nanosecond(value: Value) -> int:
    return getattr(value, "nanosecond", 0)


def _are_recent_times(values: list[Any]) -> bool:
    present = (value for value in values if value is not None)
    return all(isinstance(value, datetime.datetime) and value.year in _NANOSECOND_YEARS for value in present)


def _pandas_series(pandas: Any, values: list[Any]) -> Any:
    if None in values:  # pandas would turn ints with nulls into floats
        return pandas.Series(values, dtype=object)
    if not any(map(_nanosecond, values)):
        return pandas.Series(values)
    if not _are_recent_times(values):
        return pandas.Series(values, dtype=object)
    return pandas.Series([_timestamp(pandas, value) for value in values])


def _timestamp(pandas: Any, value: datetime.datetime) -> Any:
    microseconds = datetime.datetime.combine(value.date(), value.timetz())
    return pandas.Timestamp(microseconds) + pandas.Timedelta(_nanosecond(value), "ns")


def _fits_polars(value: Decimal) -> bool:
    return value.is_finite() and -_POLARS_DIGITS <= int(value.as_tuple().exponent) <= value.adjusted() < _POLARS_DIGITS


def _as_float(share: Fraction) -> float:
    """It is 0 or 1 only if the share is."""
    near = float(share)
    return math.nextafter(near, 0.5) if near in (0, 1) and 0 < share < 1 else near


def _polars_series(polars: Any, values: list[Any]) -> Any:
    """Polars has no fractions, and takes no nanoseconds from a `datetime`."""
    if any(isinstance(value, Decimal) and not _fits_polars(value) for value in values):  # it would panic
        return polars.Series(values, dtype=polars.Object)
    if not any(map(_nanosecond, values)):
        return polars.Series([_as_float(item) if isinstance(item, Fraction) else item for item in values], strict=False)
    if not _are_recent_times(values):
        return polars.Series([None if value is None else text_of(value) for value in values])
    microseconds = [value and datetime.datetime.combine(value.date(), value.timetz()) for value in values]
    rest = polars.Series(list(map(_nanosecond, values))).cast(polars.Duration("ns"))
    return polars.Series(microseconds, strict=False).dt.cast_time_unit("ns") + rest
