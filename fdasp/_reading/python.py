"""Makes a table of Python rows."""

from collections.abc import Mapping, Sequence
from typing import Any

from fdasp._reading.options import Options
from fdasp._values import Source, Table


def from_python(rows: Any, attributes: Sequence[str] | None, options: Options) -> Table:
    rows = [row if isinstance(row, Mapping) else dict(zip(attributes or (), row, strict=True)) for row in rows]
    names = tuple(attributes if attributes is not None else {name: None for row in rows for name in row})
    columns = tuple([None if row.get(name) in options.nulls else row.get(name) for row in rows] for name in names)
    return Table(names, columns, (Source("rows", range(1, len(rows) + 1)),))
