"""Makes a table of Python rows or of a data frame. Values stay the objects that they are."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple

from fdasp._model.errors import InputError
from fdasp._model.values import MAX_CELL_CHARACTERS, Source, Table, Value, text_of
from fdasp._reading.messages import CELL_LIMIT, check_width, counted, import_extra, listed, shown
from fdasp._reading.options import Options
from fdasp._reading.tables.frames import series_values
from fdasp._reading.values.typed import across_zones, by_instant, cell_text, null_texts, samples_of

_PLAIN_TYPES = frozenset({str, int, bool, type(None)})
_FRAME_PACKAGES = frozenset({"pandas", "polars", "pyarrow", "narwhals"})


class Typed(NamedTuple):
    """A table that is made already, of Python's values and not of a file's text."""

    table: Table


def of_rows(name: str, rows: Any, options: Options) -> Table:
    """One of several tables. Its errors have its name."""
    try:
        table = from_python(rows, None, options)
    except InputError as error:
        raise InputError(f"table {name}: {error}") from None
    if not table.attributes:
        raise InputError(f"table {name}: has no column; for an empty one, give a Database with its attributes")
    return table


def from_python(rows: Any, attributes: Sequence[str] | None, options: Options) -> Table:
    """`rows` is a frame, or an iterable of mappings, or of sequences in the order of `attributes`."""
    if isinstance(rows, Typed):
        return rows.table
    names = None if attributes is None else _checked_attributes(attributes)
    if type(rows) is not list and any(kind.__module__.split(".")[0] in _FRAME_PACKAGES for kind in type(rows).__mro__):
        height, columns = _frame_columns(rows, names)
    else:
        if not isinstance(rows, Iterable) or isinstance(rows, str | bytes | Mapping):
            raise InputError(f"rows must be a data frame or an iterable of mappings, not a {type(rows).__name__}")
        rows = list(rows)
        height, columns = len(rows), _row_columns(rows, names)
    checked = tuple(_with_nulls(name, column, options.nulls) for name, column in columns.items())
    return Table(tuple(columns), checked, (Source("rows", range(1, height + 1)),))


def with_nulls(table: Table, options: Options) -> Table:
    """Under more null markers than it was read with."""
    if not options.nulls:
        return table
    columns = (_with_nulls(name, list(table.column(name)), options.nulls) for name in table.attributes)
    return replace(table, columns=tuple(columns))


def as_text(table: Table, like: Table) -> Table:
    """With its values as the files of `like` would hold them, so that they can meet those."""

    def text(name: str, value: Value) -> str | None:
        spell = cell_text if name in like.samples else text_of
        return None if value is None else unicodedata.normalize("NFC", spell(value)) or None

    columns = tuple([text(name, value) for value in table.column(name)] for name in table.attributes)
    return replace(table, columns=columns, samples=like.samples)


def is_null(value: Value, nulls: Sequence[str]) -> bool:
    """For one hashable value, as for a cell."""
    if value is None or _is_missing(value):
        return True
    return bool(nulls) and text_of(value) in null_texts(nulls, [value], text_of)


def _checked_attributes(attributes: Iterable[object], place: str = "attributes") -> tuple[str, ...]:
    if isinstance(attributes, str) or not isinstance(attributes, Iterable):
        raise InputError(f"{place} must be a list of column names, not {attributes!r}")
    names: dict[str, None] = {}
    for name in attributes:
        if not isinstance(name, str):
            raise InputError(f"{place}: a column name is text, not {name!r}")
        if name in names:
            raise InputError(f"{place}: the name {shown(name)} is repeated")
        names[name] = None
    check_width(len(names), place)
    return tuple(names)


def _row_columns(rows: list[Any], names: tuple[str, ...] | None) -> dict[str, list[Any]]:
    kinds = set(map(type, rows))
    if names is not None and kinds <= {tuple, list} and set(map(len, rows)) <= {len(names)}:
        return {name: [row[position] for row in rows] for position, name in enumerate(names)}
    if not kinds <= {dict}:
        rows = [_mapping(row, names, number) for number, row in enumerate(rows, 1)]
    keys = dict.fromkeys(chain.from_iterable(rows))
    known = keys if names is None else set(names)
    for key in keys:
        if not isinstance(key, str) or key not in known:
            place = f"rows:{next(number for number, row in enumerate(rows, 1) if key in row)}"
            _checked_attributes([key], place)
            raise InputError(f"{place}: the key {shown(key)} is not among the attributes ({listed(names or ())})")
    check_width(len(keys), "rows")
    return {name: [row.get(name) for row in rows] for name in (keys if names is None else names)}


def _mapping(row: Any, names: tuple[str, ...] | None, number: int) -> Mapping[Any, Any]:
    if isinstance(row, Mapping):
        return row
    if hasattr(row, "keys"):  # such as sqlite3.Row
        return dict(row)
    if names is None or isinstance(row, str | bytes | Set) or not isinstance(row, Iterable):
        raise InputError(
            f"rows:{number}: a row is a mapping, or a sequence if attributes are given, not a {type(row).__name__}"
        )
    values = list(row)
    if len(values) != len(names):
        raise InputError(f"rows:{number}: {counted(len(values), 'value')} for {counted(len(names), 'attribute')}")
    return dict(zip(names, values, strict=True))


def _frame_columns(native: Any, names: tuple[str, ...] | None) -> tuple[int, dict[str, list[Any]]]:
    narwhals = import_extra("narwhals", "narwhals", "rows", "a data frame")
    try:
        frame = narwhals.from_native(native)
    except (TypeError, ValueError) as error:
        raise InputError(f"rows: not a usable data frame: {error}") from None
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    own = _checked_attributes(frame.columns, "rows")
    if names is not None and (outside := [name for name in own if name not in names]):
        raise InputError(f"rows: the frame has {listed(outside)}, which the attributes lack")
    height = len(frame)
    columns = {name: series_values(frame.get_column(name)) for name in own}
    return height, {name: columns[name] if name in own else [None] * height for name in names or own}


def _with_nulls(name: str, column: list[Any], nulls: tuple[str, ...]) -> list[Value]:
    """Refuses what cannot be a value, and puts None for each null."""
    kinds = set(map(type, column))
    if not kinds <= _PLAIN_TYPES:
        if clashing := _clashing_numpy_types(kinds):
            column = [value.item() if type(value) in clashing else value for value in column]
        column = across_zones([_checked(value, name, number) for number, value in enumerate(column, 1)])
    if str in kinds:
        texts = column if len(kinds) == 1 else [value for value in column if type(value) is str]
        if len(longest := max(texts, key=len)) > MAX_CELL_CHARACTERS:
            place = f"rows:{column.index(longest) + 1}"
            raise InputError(f"{place}: column {shown(name)} has {len(longest):,} characters; {CELL_LIMIT}")
    if nulls:
        distinct = set(column)
        markers = null_texts(nulls, samples_of(distinct), text_of)
        typed = {value for value in distinct if not isinstance(value, str) and text_of(value) in markers}
        if marked := typed | distinct.intersection(nulls):
            column = [None if value in marked else value for value in column]
    return column


def _clashing_numpy_types(kinds: set[type]) -> set[type]:
    """NumPy compares a number with each item of a tuple, and a Decimal cannot be compared with NumPy's integers."""
    names: tuple[str, ...] = ("int", "uint") if Decimal in kinds else ()
    if any(issubclass(kind, tuple) for kind in kinds):
        names = ("int", "uint", "float", "bool")
    return {kind for kind in kinds if kind.__module__ == "numpy" and kind.__name__.startswith(names)}


def _checked(value: Any, name: str, number: int) -> Value:
    if isinstance(value, Decimal):  # a signalling NaN has no hash
        return None if _is_missing(value) else value
    try:
        hash(value)
    except TypeError:
        raise InputError(
            f"rows:{number}: column {shown(name)} holds a {type(value).__name__} that is not hashable; "
            "convert it to text or to a tuple"
        ) from None
    return None if _is_missing(value) else by_instant(value)


def _is_missing(value: Any) -> bool:
    """True for NaN, NaT and NA, none of which equals itself."""
    if isinstance(value, Decimal):
        return value.is_nan()
    return type(value).__name__ == "NAType" or bool(value != value)
