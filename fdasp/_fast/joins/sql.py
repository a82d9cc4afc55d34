"""joins/combinations.lp and joins/conditions.lp, in SQLite.

SQLite sees only integers. A value comes as the rank of its `text`, as that of its `common` text, or as its `key`: the
rank of its number or, if it is none, a negative stand-in for its common text. So it compares as the encodings do.
"""

import math
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from fdasp._driver.problem import CommonTexts, Numbers
from fdasp._model import watch
from fdasp._model.query import (
    And,
    Block,
    Column,
    Compare,
    Condition,
    In,
    Literal,
    Not,
    Or,
    atoms,
    columns_in,
    operands,
    too_large_a_join,
)
from fdasp._model.values import Value, text_of

_STEPS_BETWEEN_CHECKS = 1_000_000


class TooComplexError(Exception):
    """The join passes one of SQLite's own limits, as a deeply nested condition does."""


class JoinedTable(NamedTuple):
    """Rows that are known by their position, by column."""

    size: int
    columns: Mapping[str, Sequence[Value]]


class Comparing(NamedTuple):
    """How the values of the columns compare."""

    numbers: Numbers
    texts: CommonTexts


class _Translation:
    """A block's conditions as SQL, and the columns that this reads."""

    def __init__(self, block: Block, relations: Mapping[str, JoinedTable], comparing: Comparing) -> None:
        self._block, (self._numbers, self._texts), everything = block, comparing, And(block.conditions)
        slots = map(block.slot, columns_in(everything))
        self._cells = {slot.name: relations[block.tables[slot.position]].columns[slot.attribute] for slot in slots}
        self._values = {name: set(cells) - {None} for name, cells in self._cells.items()}
        literals = [item for atom in atoms(everything) for item in operands(atom)]
        texts = {item for item in literals if isinstance(item, str)}
        found = {item for item in literals if isinstance(item, Decimal)}
        for name, values in self._values.items():
            texts.update(map(text_of, values), self._texts(block.attribute(name)).values())
            found.update(self._numbers.get(block.attribute(name), {}).values())
        self._rank: dict[Literal, int] = dict(zip(sorted(texts), count()))
        self._rank.update(zip(sorted(found), count()))
        self.read: dict[tuple[str, str], str] = {}
        """SQLite's name for the `text`, the `common` text or the `key` of each column that is read."""

    def cells(self, name: str, kind: str) -> Iterator[int | None]:
        attribute, rank, values = self._block.attribute(name), self._rank, self._values[name]
        texts = {} if kind == "text" else self._texts(attribute)
        numbers = self._numbers.get(attribute, {}) if kind == "key" else {}
        code = {value: rank[texts.get(value, text_of(value))] for value in values.difference(numbers)}
        if kind == "key":
            code = {value: -1 - at for value, at in code.items()} | {value: rank[n] for value, n in numbers.items()}
        return map(code.get, self._cells[name])

    def column(self, name: str, kind: str) -> str:
        return f"t{self._block.slot(name).position}.{self.read.setdefault((name, kind), f'c{len(self.read)}')}"

    def _compared(self, name: str, sign: str, operand: Literal | Column) -> str:
        if isinstance(operand, str):
            return f"{self.column(name, 'text')} {sign} {self._rank[operand]}"
        key = self.column(name, "key")
        if isinstance(operand, Decimal):
            return f"({key} >= 0 AND {key} {sign} {self._rank[operand]})"
        other = self.column(operand.name, "key")
        if sign in ("=", "<>"):
            return f"{key} {sign} {other}"
        as_text = f"{self.column(name, 'common')} {sign} {self.column(operand.name, 'common')}"
        return f"CASE WHEN {key} >= 0 AND {other} >= 0 THEN {key} {sign} {other} ELSE {as_text} END"

    def _listed(self, name: str, kind: str, literals: Sequence[Literal]) -> str:
        ranks = ", ".join(str(self._rank[item]) for item in literals)
        return f"{self.column(name, kind)} IN ({ranks})" if literals else "0"

    def sql(self, condition: Condition) -> str:
        """SQL's unknown passes for false, except under NOT."""
        match condition:
            case Compare(name, sign, operand):
                return self._compared(name, sign, operand)
            case In(name, literals):
                texts = self._listed(name, "text", [item for item in literals if isinstance(item, str)])
                return f"({texts} OR {self._listed(name, 'key', [n for n in literals if isinstance(n, Decimal)])})"
            case Not(part):
                return f"(({self.sql(part)}) IS NOT 1)"
            case And(parts) | Or(parts):
                return _balanced(type(condition).__name__.upper(), [*map(self.sql, parts)])


def _balanced(connective: str, parts: Sequence[str]) -> str:
    """SQLite limits the depth of an expression."""
    if half := len(parts) // 2:
        return f"({_balanced(connective, parts[:half])} {connective} {_balanced(connective, parts[half:])})"
    return parts[0] if parts else "1"


@contextmanager
def _engine() -> Iterator[sqlite3.Connection]:
    """It stops at the time limit, and at Ctrl-C."""
    stops: list[BaseException] = []

    def is_stopped() -> bool:
        try:
            watch.check()
        except BaseException as stop:
            stops.append(stop)
        return bool(stops)

    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("PRAGMA temp_store = MEMORY")
        connection.set_progress_handler(is_stopped, _STEPS_BETWEEN_CHECKS)
        try:
            yield connection
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname == "SQLITE_INTERRUPT":
                raise (stops[0] if stops else KeyboardInterrupt()) from None
            raise TooComplexError from error


def _load(connection: sqlite3.Connection, block: Block, sizes: Sequence[int], translation: _Translation) -> None:
    """The largest table needs no index: SQLite can go through it once, and look the others up."""
    links = block.links()
    for position, size in enumerate(sizes):
        own = {key: name for key, name in translation.read.items() if block.slot(key[0]).position == position}
        connection.execute(f"CREATE TABLE t{position} ({', '.join(['id INTEGER PRIMARY KEY', *own.values()])})")
        rows = zip(range(size), *(translation.cells(*key) for key in own), strict=True)
        connection.executemany(f"INSERT INTO t{position} VALUES (?{', ?' * len(own)})", watch.in_blocks(rows))
        indexes: dict[int, dict[str, None]] = {}
        for slot, other in (*links, *(link[::-1] for link in links)):
            if slot.position == position and position != sizes.index(max(sizes)):
                indexes.setdefault(other.position, {})[own[slot.name, "key"]] = None
        for at, names in indexes.items():
            connection.execute(f"CREATE INDEX i{position}_{at} ON t{position} ({', '.join(names)})")
    connection.execute("ANALYZE")


def _narrows_early(block: Block, condition: Condition) -> bool:
    """Whether it links two tables by an equality, or is about one."""
    is_equality = isinstance(condition, Compare) and condition.operator == "="
    return is_equality or len({block.slot(name).position for name in columns_in(condition)}) == 1


def combinations(
    block: Block, relations: Mapping[str, JoinedTable], comparing: Comparing, most: int | None
) -> list[Sequence[int]]:
    """Those that qualify. For each table of the block, it gives the position of each combination's row."""
    translation, sizes = _Translation(block, relations, comparing), [relations[name].size for name in block.tables]
    conditions = {item: translation.sql(item) for item in block.conditions}
    tables = ", ".join(f"t{position}" for position in range(len(sizes)))
    with _engine() as connection:
        _load(connection, block, sizes, translation)
        if most is not None and math.prod(sizes) > most:
            early = _balanced("AND", [text for item, text in conditions.items() if _narrows_early(block, item)])
            counting = f"SELECT count(*) FROM (SELECT 1 FROM {tables} WHERE {early} LIMIT {min(most, 2**62) + 1})"
            if connection.execute(counting).fetchone()[0] > most:
                raise too_large_a_join(block, most)
        ids = ", ".join(f"t{position}.id" for position in range(len(sizes)))
        found = connection.execute(f"SELECT {ids} FROM {tables} WHERE {_balanced('AND', [*conditions.values()])}")
        rows = found.fetchall()
    return [[row[position] for row in rows] for position in range(len(sizes))]
