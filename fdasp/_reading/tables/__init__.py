"""Tells the format of table files, reads them, and unites them or names them.

Each reader is imported when a file needs it.
"""

import gc
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

from fdasp._model.errors import InputError, warn
from fdasp._model.several import side_by_side, tables_of
from fdasp._model.values import Constraint, Dependency, Table
from fdasp._reading.decoding import Input, opened, path_text, whole_text
from fdasp._reading.dependencies import dependencies_among
from fdasp._reading.messages import check_width
from fdasp._reading.names import Names, name_key
from fdasp._reading.options import FORMATS, Options
from fdasp._reading.tables.builder import clean
from fdasp._reading.tables.delimited import read_delimited
from fdasp._reading.tables.union import unite
from fdasp._reading.values.typed import cell_text, null_texts

_SIGNATURES = {
    b"PK\x03\x04": "xlsx",
    b"\xd0\xcf\x11\xe0": "xls",
    b"PAR1\x15": "parquet",
    b"SQLite format 3\0": "sqlite",
}
_OTHER_FILES = {
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed; unpack it, or pipe it in and give - as the table",
    rb"%PDF-\d": "a PDF document, not a table",
    rb"\x89PNG|\xff\xd8\xff": "an image, not a table",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype html|html[ >]|\?xml )": "HTML or XML; save the table as CSV or xlsx",
}
_SUFFIXES = {name: name for name in FORMATS} | {"tab": "tsv", "ndjson": "jsonl", "pq": "parquet", "sqlite3": "sqlite"}
_FIRST_TEXT = {
    "jsonl": rb'(\xef\xbb\xbf)?\s*\{\s*"[^"\n]*"\s*:',
    "json": rb'(\xef\xbb\xbf)?\s*\[\s*\{\s*"',
    "lp": rb"(\s++|%[^\n]*+)*+(cell|fd|attribute)\([^\n]*\)\s*\.",
}


def format_of(source: Input) -> str:
    for signature, name in _SIGNATURES.items():
        if source.head.startswith(signature):
            return name
    if not source.head[:1].isalnum() or source.head.startswith(b"BZh"):
        for pattern, kind in _OTHER_FILES.items():
            if re.match(pattern, source.head):
                raise InputError(f"{source.name}: the file is {kind}")
    named = _SUFFIXES.get(os.path.splitext(source.name)[1][1:].lower())
    if named == "jsonl" and re.match(_FIRST_TEXT["json"], source.head):
        return "json"
    if named == "xls":  # many programs export delimited text under this name
        return "csv"
    return named or next((name for name, pattern in _FIRST_TEXT.items() if re.match(pattern, source.head)), "csv")


_WORKBOOKS = {"xlsx", "xls", "ods"}
_FORMATS_OF_OPTION = {
    "sheet": _WORKBOOKS,
    "table": {"sqlite"},
    "delimiter": {"csv", "tsv"},
    "header": {"csv", "tsv", *_WORKBOOKS},
    "columns": {"csv", "tsv", *_WORKBOOKS},
}


def read_tables(paths: Sequence[str | os.PathLike[str]], options: Options) -> tuple[Table, list[Constraint]]:
    """The files' tables, united or `separate`, and the constraints that the `.lp` files among them state."""
    names = list(map(path_text, paths))
    if not names:
        raise InputError("no table is given")
    if names.count("-") > 1:
        raise InputError("standard input (-) can be read only once")
    tables: list[tuple[str, Table]] = []
    stated: list[Constraint] = []
    formats = set()
    for name in names:
        with opened(name) as source, _collector_paused():
            kind = options.input_format or format_of(source)
            stem = "stdin" if name == "-" else clean(PurePath(name).stem)
            if kind == "lp":
                table, own = _read_facts(source, options)
                if tables_of(table.attributes):
                    if len(names) > 1:
                        raise InputError(f"{name}: holds several named tables, so give it alone")
                    return table, own
                found = {stem: table}
                stated += qualified(stem, dependencies_among(own)) if options.separate else own
            else:
                found = _read_all(source, kind, options) or {stem: _read(source, kind, options)}
        formats.add(kind)
        tables += [(title, _without_typed_nulls(table, options.nulls)) for title, table in found.items()]
    for option, users in _FORMATS_OF_OPTION.items():
        if getattr(options, option) is not None and not formats & users:
            flag = "no-header" if getattr(options, option) == 0 else option
            warn(f"--{flag} has no effect on {' and '.join(sorted(formats))} input")
    if options.separate:
        return named_tables(tables), stated
    return _united(names, [table for _, table in tables], dependencies_among(stated))


def _united(names: list[str], tables: list[Table], stated: list[Dependency]) -> tuple[Table, list[Constraint]]:
    if len(tables) == 1:
        return tables[0], [*stated]
    _warn_of_strangers(names, tables)
    united = unite(tables)
    columns = Names(united.attributes)
    spelled = {name: columns.resolve(name, "fd/2") for left, right in stated for name in (*left, right)}
    return united, [Dependency(tuple(map(spelled.__getitem__, left)), spelled[right]) for left, right in stated]


def named_tables(tables: Sequence[tuple[str, Table]]) -> Table:
    """Side by side, under names that must differ."""
    seen: dict[str, Table] = {}
    for name, table in tables:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"a table's name is text that is not empty, not {name!r}")
        if name_key(name) in seen:
            places = " and ".join(source.name for each in (seen[name_key(name)], table) for source in each.sources[:1])
            raise InputError(f"{places}: two tables are called {name}; rename one")
        # Rows from Python all come from `rows`, which would not tell the tables apart.
        sources = tuple(item._replace(name=name) if item.name == "rows" else item for item in table.sources)
        seen[name_key(name)] = replace(table, sources=sources)
    check_width(sum(len(table.attributes) for _, table in tables), "the tables together")
    return side_by_side({name: seen[name_key(name)] for name, _ in tables})


def qualified(name: str, dependencies: Sequence[Dependency]) -> list[Dependency]:
    """Those of one table, in the names that its columns have among several."""
    return [Dependency(tuple(f"{name}.{item}" for item in left), f"{name}.{right}") for left, right in dependencies]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes no cycles, and each collection would walk all the columns read so far."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read_all(source: Input, kind: str, options: Options) -> dict[str, Table]:
    """With `separate`, the tables of a file that can hold several."""
    if options.separate and kind in _WORKBOOKS:
        from fdasp._reading.tables.sheets import read_sheets

        return read_sheets(source, options)
    if options.separate and kind == "sqlite":
        from fdasp._reading.tables.sqlite import read_sqlite_tables

        return read_sqlite_tables(source, options)
    return {}


def _read(source: Input, kind: str, options: Options) -> Table:
    if kind in _WORKBOOKS:
        from fdasp._reading.tables.sheets import read_sheet

        return read_sheet(source, options)
    if kind == "parquet":
        from fdasp._reading.tables.parquet import read_parquet

        return read_parquet(source, options)
    if kind == "sqlite":
        from fdasp._reading.tables.sqlite import read_sqlite

        return read_sqlite(source, options)
    if kind in ("json", "jsonl"):
        from fdasp._reading.tables.json_rows import read_json, read_json_lines

        return (read_json if kind == "json" else read_json_lines)(source, options)
    return read_delimited(source, options, "\t" if kind == "tsv" else ",")


def _read_facts(source: Input, options: Options) -> tuple[Table, list[Constraint]]:
    from fdasp._reading.tables.facts import parse_facts

    table, dependencies = parse_facts(whole_text(source, options.encoding), source.name)
    return without_markers(table, options.nulls), dependencies


def without_markers(table: Table, nulls: Sequence[str]) -> Table:
    """A table from files, as if it had been read with these null markers."""
    if not (markers := {*nulls, *map(clean, nulls)}):
        return table
    columns = tuple(
        column if markers.isdisjoint(column) else [None if value in markers else value for value in column]
        for column in table.columns
    )
    return _without_typed_nulls(replace(table, columns=columns), nulls)


def _without_typed_nulls(table: Table, nulls: Sequence[str]) -> Table:
    """A marker also stands for the typed value that it spells, such as -999.0 for the float that reads as -999."""
    columns = list(table.columns)
    for position, name in enumerate(table.attributes):
        if markers := null_texts(nulls, table.samples.get(name, ()), cell_text).difference(nulls):
            columns[position] = [None if cell in markers else cell for cell in columns[position]]
    return replace(table, columns=tuple(columns))


def _warn_of_strangers(names: Sequence[str], tables: Sequence[Table]) -> None:
    """A file that shares no column with the others is often one whose header is missing."""
    keys = [set(map(name_key, table.attributes)) for table in tables]
    uses = Counter(key for own in keys for key in own)
    for name, own in zip(names[1:], keys[1:], strict=True):
        if own and all(uses[key] == 1 for key in own):
            warn(f"{name}: none of its columns is in another table; check that it has a header (see --no-header)")
