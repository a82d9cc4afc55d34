"""Reads a Parquet file."""

import json
import re
from dataclasses import replace
from typing import Any

from fdasp._model.errors import InputError, warn
from fdasp._model.values import Table
from fdasp._reading.decoding import Input
from fdasp._reading.messages import import_extra, shown
from fdasp._reading.options import Options
from fdasp._reading.tables.builder import BATCH_ROWS, TableBuilder, check_names, clean
from fdasp._reading.tables.frames import arrow_values
from fdasp._reading.values.typed import cell_text, samples_of

_UNNAMED_INDEX = re.compile(r"__index_level_\d+__")


def read_parquet(source: Input, options: Options) -> Table:
    arrow = import_extra("pyarrow", "pyarrow", source.name, "Parquet")
    parquet = import_extra("pyarrow.parquet", "pyarrow", source.name, "Parquet")
    builder = TableBuilder(source.name, options.nulls)
    try:
        file = parquet.ParquetFile(source.seekable())
        schema = file.schema_arrow
        positions = [at for at, name in enumerate(schema.names) if not _UNNAMED_INDEX.fullmatch(name)]
        names = [clean(schema.names[at]) for at in positions]
        check_names(names, source.name)
        pandas_types = _pandas_types(schema, source.name)
        samples: dict[str, list[Any]] = {}
        first = 1
        for batch in file.iter_batches(BATCH_ROWS, use_threads=False):
            columns = []
            for name, at in zip(names, positions, strict=True):
                values = _values(batch.column(at), pandas_types.get(schema.names[at]), arrow)
                if name not in samples and batch.column(at).null_count < len(batch):
                    samples[name] = samples_of(values)
                columns.append([value if type(value) is str else cell_text(value) for value in values])
            builder.add(range(first, first + len(batch)), columns)
            first += len(batch)
    except (InputError, MemoryError, TimeoutError):
        raise
    except (arrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(f"{source.name}: not a readable Parquet file: {error}") from None
    return replace(builder.table(names), samples=samples)


def _values(column: Any, pandas_type: Any, arrow: Any) -> list[Any]:
    if pandas_type is not None:
        cells = pandas_type.__from_arrow__(column)
        return [None if is_null else cell for cell, is_null in zip(cells, cells.isna(), strict=True)]
    return arrow_values(column.cast("string") if arrow.types.is_integer(column.type) else column, arrow)


def _pandas_types(schema: Any, place: str) -> dict[str, Any]:
    """The columns of periods and intervals, whose stored numbers only pandas can spell."""
    try:
        columns = json.loads(schema.metadata[b"pandas"])["columns"]
        kinds = {column["field_name"]: str(column["numpy_type"]) for column in columns}
    except (KeyError, TypeError, ValueError):
        return {}
    types = {}
    for name, kind in kinds.items():
        if kind.startswith(("period[", "interval[")) and name in schema.names and not _UNNAMED_INDEX.fullmatch(name):
            try:
                types[name] = import_extra("pandas", "pandas", place, kind).api.types.pandas_dtype(kind)
            except (InputError, TypeError):
                warn(f"{place}: column {shown(name)} was read as stored; pandas is needed to spell its {kind}")
    return types
