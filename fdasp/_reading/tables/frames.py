"""Takes the values of an Arrow array or of a data frame's column whole, whether pandas is installed or not."""

from itertools import islice
from typing import Any

from fdasp._reading.messages import import_extra
from fdasp._reading.values.typed import FLOAT_BITS, cell_text, is_nested, narrow_floats, restored


def arrow_values(array: Any, arrow: Any) -> list[Any]:
    """`arrow` is the module pyarrow."""
    if isinstance(array, arrow.ChunkedArray):
        return [value for chunk in array.chunks for value in arrow_values(chunk, arrow)]
    kind, types = array.type, arrow.types
    if types.is_dictionary(kind):
        return arrow_values(array.dictionary_decode(), arrow)
    if types.is_float32(kind):
        return narrow_floats(array.to_pylist(), 32)
    if types.is_float16(kind):
        return narrow_floats([None if value is None else float(value) for value in array.to_pylist()], 16)
    if getattr(kind, "unit", None) == "ns":
        return _with_nanoseconds(array, arrow)
    if types.is_nested(kind) and "[ns" in str(kind):
        return _nested(array, arrow)
    return list(array.to_pylist())


def _with_nanoseconds(array: Any, arrow: Any) -> list[Any]:
    if arrow.types.is_timestamp(array.type):
        coarse = arrow.timestamp("us", array.type.tz)
    else:
        coarse = arrow.duration("us") if arrow.types.is_duration(array.type) else arrow.time64("us")
    return list(map(restored, array.cast(coarse, safe=False).to_pylist(), array.cast("int64").to_pylist()))


def _nested(array: Any, arrow: Any) -> list[Any]:
    """Lists, structs and maps, from the values of their parts."""
    kind = array.type
    if arrow.types.is_struct(kind):
        names = [field.name for field in kind]
        fields = [arrow_values(part, arrow) for part in array.flatten()]
        cells: list[Any] = [dict(zip(names, values, strict=True)) for values in zip(*fields, strict=True)]
    elif arrow.types.is_map(kind):
        pairs = array.cast(arrow.list_(arrow.struct([kind.key_field, kind.item_field])))
        cells = [[list(pair.values()) for pair in cell or ()] for cell in _nested(pairs, arrow)]
    else:
        items = iter(arrow_values(array.flatten(), arrow))
        cells = [list(islice(items, length or 0)) for length in array.value_lengths().to_pylist()]
    return [cell if is_valid else None for cell, is_valid in zip(cells, array.is_valid().to_pylist(), strict=True)]


def series_values(series: Any) -> list[Any]:
    """Of a narwhals series. A list or struct cannot be a value, so it becomes JSON text, as it does in Parquet."""
    native = series.to_native()
    if series.implementation.is_pyarrow():
        values = arrow_values(native, _pyarrow())
    elif series.implementation.is_polars():
        values = _polars_values(native)
    else:
        values = _pandas_values(native)
    if any(map(is_nested, set(map(type, values)))):
        return [cell_text(value) if is_nested(type(value)) else value for value in values]
    return values


def _pyarrow() -> Any:
    return import_extra("pyarrow", "pyarrow", "rows", "this column")


def _polars_values(series: Any) -> list[Any]:
    kind = str(series.dtype)
    if series.dtype.is_nested() and ("'ns'" in kind or "Time" in kind):
        return arrow_values(series.to_arrow(), _pyarrow())
    if kind == "Time" or getattr(series.dtype, "time_unit", None) == "ns":
        return list(map(restored, series.to_list(), series.to_physical().to_list()))
    return _of_width(series.to_list(), kind)


def _pandas_values(series: Any) -> list[Any]:
    kind = series.dtype.categories.dtype if series.dtype.name == "category" else series.dtype
    if hasattr(series.dtype, "pyarrow_dtype") and not kind.name.startswith(("timestamp", "duration")):
        arrow = _pyarrow()
        return arrow_values(arrow.array(series), arrow)
    return _of_width(series.to_list(), kind.name)


def _of_width(values: list[Any], kind: str) -> list[Any]:
    bits = FLOAT_BITS.get(kind.lower())
    return narrow_floats(values, bits) if bits else values
