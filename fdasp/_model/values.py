"""The value types that the readers, the driver and the direct algorithms share."""

import datetime
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from itertools import chain
from typing import NamedTuple, TypeAlias

MAX_COLUMNS = 2_000
MAX_CELL_CHARACTERS = 1_000_000
MAX_LEFT_SIDE = 64
MAX_QUERY_NESTING = 100

Value: TypeAlias = Hashable
"""A cell's content: text from a file, or any hashable object from Python. None is the null."""

Row: TypeAlias = dict[str, Value]
"""A tuple of the paper. It leaves its nulls out."""

Record: TypeAlias = tuple[Value, ...]
"""Values by position, with None for a null."""


class Truth(StrEnum):
    """The four truth values of Definition 5, as an enum of the strings true, false, inc and unkn."""

    TRUE = "true"
    FALSE = "false"
    INC = "inc"
    UNKN = "unkn"


def text_of(value: Value) -> str:
    """A value as it prints, and as it compares with a quoted literal."""
    if isinstance(value, str):
        return value
    if isinstance(value, int) and not isinstance(value, bool):
        return str(Decimal(value))  # str(int) refuses more than 4,300 digits
    if isinstance(value, float):
        return str(value if value else abs(value))  # -0.0 equals 0.0
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):  # pandas spells its subclass otherwise
        plain = datetime.timedelta(value.days, value.seconds, value.microseconds)
        return with_nanoseconds(str(plain), getattr(value, "nanoseconds", 0))
    if isinstance(value, Decimal) and abs(value.adjusted()) < 100:
        return format(value, "f")
    if isinstance(value, bytes):
        return "0x" + value.hex()
    if type(value).__name__ == "datetime64":
        return _numpy_time(str(value))
    return str(value)


def with_nanoseconds(clock: str, nanosecond: int) -> str:
    """`clock` ends in seconds or microseconds, and `nanosecond` is below 1,000."""
    if not nanosecond:
        return clock
    return f"{clock}{'' if '.' in clock else '.000000'}{nanosecond:03}"


def _numpy_time(text: str) -> str:
    """NumPy shows as many digits as the unit has."""
    try:
        whole = datetime.datetime.fromisoformat(text)
    except ValueError:
        return text
    nanosecond = int(text.partition(".")[2][6:9] or 0)
    return with_nanoseconds(whole.isoformat(" "), nanosecond) if nanosecond else text_of(whole)


def order_of(value: Value) -> tuple[int, Value, str]:
    """The sort key of all output: nulls, then Python's numbers by size, then the rest by code point."""
    if isinstance(value, str):
        return (2, value, "")
    if value is None:
        return (0, 0, "")
    if isinstance(value, int | float | Decimal):
        return (1, value, "")
    return (2, text_of(value), type(value).__name__)


def ordered(values: Iterable[Value]) -> list[Value]:
    return sorted(values, key=order_of)


def row_order(row: Iterable[Value]) -> list[tuple[int, Value, str]]:
    return [order_of(value) for value in row]


def in_order(rows: Iterable[Record]) -> list[Record]:
    """Rows of text alone sort so by themselves, which is several times quicker."""
    found = list(rows)
    is_text = set(map(type, chain.from_iterable(found))) <= {str}
    return sorted(found, key=tuple if is_text else row_order)


def represented(column: Sequence[Value]) -> Sequence[Value]:
    """Equal objects in one column, such as 1 and 1.0, are one value. The first stands for them all."""
    if set(map(type, column)) - {type(None)} in ({str}, {int}):
        return column
    first: dict[Value, Value] = {}
    return list(map(first.setdefault, column, column))


def quoted_name(name: str) -> str:
    """A column name as dependencies and tuples spell it: in double quotes unless it is a plain word."""
    return name if re.fullmatch(r"\w+( \w+)*", name) else '"' + name.replace('"', '""') + '"'


def as_row(attributes: Iterable[str], values: Iterable[Value]) -> Row:
    return {name: value for name, value in zip(attributes, values, strict=True) if value is not None}


class Dependency(NamedTuple):
    """`Dependency(left, right)` is X -> A, with A not in X."""

    left: tuple[str, ...]
    right: str

    def __str__(self) -> str:
        return f"{', '.join(map(quoted_name, self.left))} -> {quoted_name(self.right)}"


class Reference(NamedTuple):
    """A foreign key: each value of `column` must occur in `target`. Both are `table.column`."""

    column: str
    target: str

    def __str__(self) -> str:
        return f"{self.column} references {self.target}"


Constraint: TypeAlias = Dependency | Reference


class Conflict(NamedTuple):
    """An item of inc(FD): a `dependency`, a `left`-hand value, and the right-hand `values` that it has."""

    dependency: Dependency
    left: tuple[Value, ...]
    values: tuple[Value, ...]

    def _to_dict(self) -> dict[str, object]:
        left = dict(zip(self.dependency.left, self.left, strict=True))
        return {"dependency": str(self.dependency), "left": left, "values": self.values}


class Choice(NamedTuple):
    """The `value` that a repair keeps for the conflict of a `dependency` and a `left`-hand value."""

    dependency: Dependency
    left: tuple[Value, ...]
    value: Value

    def _to_dict(self) -> dict[str, object]:
        left = dict(zip(self.dependency.left, self.left, strict=True))
        return {"dependency": str(self.dependency), "left": left, "value": self.value}


class Violation(NamedTuple):
    """A tuple of D* that a denial constraint forbids or, with `other`, two that it makes incompatible."""

    row: Row
    other: Row | None = None

    @property
    def constraint(self) -> str:
        return "forbidden" if self.other is None else "incompatible"

    def _to_dict(self) -> dict[str, object]:
        return {"constraint": self.constraint, "tuples": [row for row in self if row is not None]}


class Origin(NamedTuple):
    """Where a row stands: a file and its line (or record), or `rows` and a position from 1."""

    source: str
    line: int

    def __str__(self) -> str:
        return f"{self.source}:{self.line}"


class Source(NamedTuple):
    """A run of consecutive rows of a table that came from one place."""

    name: str
    lines: Sequence[int]


class Dangling(NamedTuple):
    """A row whose value the column that it refers to lacks."""

    reference: Reference
    origin: Origin
    value: Value

    def _to_dict(self) -> dict[str, object]:
        return {"reference": str(self.reference), **self.origin._asdict(), "value": self.value}


class NamedTable(NamedTuple):
    """One of several tables: its own names for its columns, and its place among all the rows."""

    name: str
    columns: tuple[str, ...]
    rows: range
    sources: tuple[Source, ...]

    @property
    def attributes(self) -> tuple[str, ...]:
        return tuple(f"{self.name}.{column}" for column in self.columns)


@dataclass(frozen=True)
class Table:
    """Rows in input order, duplicates included, stored by column.

    `header_line` is where a text file or sheet has its names: 0 if nowhere, and None for other input.
    `repeated` are the names that the header gave to several columns; the first of those columns kept it.
    `samples` has, for a column that a file's typed values were spelt into, one of those values for each type.
    """

    attributes: tuple[str, ...]
    columns: tuple[Sequence[Value], ...]
    sources: tuple[Source, ...]
    header_line: int | None = field(default=None, compare=False)
    repeated: frozenset[str] = field(default=frozenset(), compare=False)
    samples: Mapping[str, Sequence[Value]] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return sum(len(source.lines) for source in self.sources)

    def column(self, attribute: str) -> Sequence[Value]:
        return self.columns[self.attributes.index(attribute)]

    def mapping(self, values: Iterable[Value]) -> Row:
        return as_row(self.attributes, values)

    def row(self, index: int) -> Row:
        return self.mapping(column[index] for column in self.columns)

    def rows(self) -> Iterator[Row]:
        return map(self.mapping, zip(*self.columns, strict=True))

    def origin(self, index: int) -> Origin:
        for source in self.sources:
            if index < len(source.lines):
                return Origin(source.name, source.lines[index])
            index -= len(source.lines)
        raise IndexError(index)

    def citation(self, index: int) -> dict[str, object]:
        """A row's number, place and values, for JSON."""
        return {"row": index + 1, **self.origin(index)._asdict(), "values": self.row(index)}
