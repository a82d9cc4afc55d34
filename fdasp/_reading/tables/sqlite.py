"""Reads the tables or views of a SQLite file, without writing to it."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from fdasp._model.errors import InputError
from fdasp._model.values import Table, Value
from fdasp._reading.decoding import Input
from fdasp._reading.messages import listed
from fdasp._reading.names import Names
from fdasp._reading.options import Options
from fdasp._reading.tables.builder import BATCH_ROWS, TableBuilder, check_names, clean
from fdasp._reading.values.typed import cell_text

_VERSIONS = slice(18, 20)  # in the file's header
_WITH_LOG, _WITHOUT_LOG = b"\2\2", b"\1\1"
_TABLES = r"""
    SELECT name, type FROM sqlite_master
    WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite\_%' ESCAPE '\' ORDER BY name
"""


def read_sqlite(source: Input, options: Options) -> Table:
    with _failures_named(source.name), _connected(source) as connection:
        title = _chosen(dict(connection.execute(_TABLES)), options.table, source.name)
        return _read(connection, title, source.name, options)


def read_sqlite_tables(source: Input, options: Options) -> dict[str, Table]:
    """All but the views, or the one that --table chooses."""
    with _failures_named(source.name), _connected(source) as connection:
        kinds = dict(connection.execute(_TABLES))
        titles = [title for title, kind in kinds.items() if kind == "table" and options.table is None]
        return {
            clean(title): _read(connection, title, f"{source.name}:{title}", options)
            for title in titles or [_chosen(kinds, options.table, source.name)]
        }


def _read(connection: sqlite3.Connection, title: str, place: str, options: Options) -> Table:
    builder = TableBuilder(place, options.nulls)
    samples: dict[str, list[Value]] = {}
    cursor = connection.execute('SELECT * FROM "{}"'.format(title.replace('"', '""')))
    names = [clean(about[0]) for about in cursor.description]
    check_names(names, place)
    first = 1
    while rows := cursor.fetchmany(BATCH_ROWS):
        columns = list(zip(*rows, strict=True))
        for name, column in zip(names, columns, strict=True):
            if name not in samples and float in map(type, column):
                samples[name] = [0.0]
        builder.add(range(first, first + len(rows)), [list(map(cell_text, column)) for column in columns])
        first += len(rows)
    return replace(builder.table(names), samples=samples)


@contextmanager
def _failures_named(name: str) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(f"{name}: not a readable SQLite file: {error}") from None


@contextmanager
def _connected(source: Input) -> Iterator[sqlite3.Connection]:
    """Even a reader makes files beside a database with a write-ahead log, and cannot remove them. This makes none."""
    has_log = source.head[_VERSIONS] == _WITH_LOG
    with ExitStack() as stack:

        def connect(address: str) -> sqlite3.Connection:
            return stack.enter_context(closing(sqlite3.connect(address, uri=True)))

        def connect_to_copy(path: Path) -> sqlite3.Connection:
            """SQLite can recover a copy from the log or journal that a crash left."""
            folder = Path(stack.enter_context(TemporaryDirectory()))
            for suffix in ("", "-wal", "-journal"):
                if os.path.exists(f"{path}{suffix}"):
                    shutil.copyfile(f"{path}{suffix}", folder / f"copy{suffix}")
            return connect((folder / "copy").as_uri())

        if source.path is None:
            connection = connect(":memory:")
            if content := bytearray(source.seekable().read()):
                if has_log:  # a database in memory can have no log
                    content[_VERSIONS] = _WITHOUT_LOG
                connection.deserialize(content)
        else:
            path = Path(source.path).resolve()
            if not has_log or (os.path.exists(f"{path}-wal") and os.path.exists(f"{path}-shm")):
                connection = connect(f"{path.as_uri()}?mode=ro")
                if _needs_recovery(connection):
                    connection = connect_to_copy(path)
            elif os.path.exists(f"{path}-wal"):
                connection = connect_to_copy(path)
            else:
                connection = connect(f"{path.as_uri()}?immutable=1")
        yield connection


def _needs_recovery(connection: sqlite3.Connection) -> bool:
    try:
        connection.execute("PRAGMA schema_version").fetchall()
    except sqlite3.OperationalError as error:
        if not error.sqlite_errorname.startswith("SQLITE_READONLY"):
            raise
        return True
    return False


def _chosen(kinds: dict[str, str], wanted: str | None, name: str) -> str:
    if wanted is not None:
        return Names(list(kinds), "table").resolve(wanted, f"{name}: --table")
    tables = [title for title, kind in kinds.items() if kind == "table"]
    if not kinds:
        raise InputError(f"{name}: the database has no table")
    if len(tables) != 1:
        raise InputError(f"{name}: choose with --table among {listed(list(kinds), 20)}, or give --separate")
    return tables[0]
