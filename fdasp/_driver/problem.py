"""What the driver is given: a table under some rules, and what a question brings with it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

from fdasp._driver.rules import Rules
from fdasp._model.query import Query
from fdasp._model.several import alone, tables_of
from fdasp._model.values import Dependency, NamedTable, Reference, Row, Table, Value

MAX_TUPLES = 5_000_000
Numbers: TypeAlias = Mapping[str, Mapping[Value, Decimal]]
CommonTexts: TypeAlias = Callable[[str], Mapping[Value, str]]
"""For a column, the texts that its values have when they meet those of another, where these are not their own."""


def _own_texts(_: str) -> Mapping[Value, str]:
    return {}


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
    references: tuple[Reference, ...] = ()
    """The foreign keys, those of a table before those that refer to it."""
    texts: CommonTexts = _own_texts

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", self.rules.with_group("foreign_keys", bool(self.references)))

    @property
    def tables(self) -> tuple[NamedTable, ...]:
        """There are none unless `table` holds named ones, side by side."""
        return tables_of(self.table.attributes)

    def on(self, table: NamedTable) -> "Problem":
        """One of its tables alone, without the foreign keys."""
        own = tuple(item for item in self.dependencies if item.right in table.attributes)
        return replace(self, table=alone(self.table, table), dependencies=own, references=())

    def rules_for(self, query: Query | None) -> Rules:
        return self.rules.with_group("joins", bool(query and query.blocks))


class Asked(NamedTuple):
    """What a question brings with it. `numbers` are the values that the query's condition compares as numbers."""

    query: Query | None = None
    numbers: Numbers = MappingProxyType({})
    probe: Row | None = None
    scheme: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    """The columns in which a cleaning may erase cells."""


NOTHING_ASKED = Asked()
