"""What the driver is given: a table under some rules, and what a question brings with it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

from fdasp._driver.rules import Rules
from fdasp._model.query import Query
from fdasp._model.values import Dependency, Row, Table, Value

MAX_TUPLES = 5_000_000
Numbers: TypeAlias = Mapping[str, Mapping[Value, Decimal]]


@dataclass(frozen=True)
class Problem:
    """A table with its dependencies, under some rules and options."""

    table: Table
    dependencies: tuple[Dependency, ...]
    numbers: Callable[[str, bool], Mapping[Value, Decimal]]
    """A column's values that are numbers. With True, an ambiguous spelling is an error."""
    dates: Callable[[Iterable[Value]], Mapping[Value, int]]
    """The ranks of the dates among a column's values."""
    rules: Rules
    off: frozenset[str]
    """The shortcuts that are switched off. The driver itself has none."""
    max_tuples: int | None


class Asked(NamedTuple):
    """What a question brings with it. `numbers` are the values that the query's condition compares as numbers."""

    query: Query | None = None
    numbers: Numbers = MappingProxyType({})
    probe: Row | None = None
    scheme: tuple[str, ...] = ()


NOTHING_ASKED = Asked()
