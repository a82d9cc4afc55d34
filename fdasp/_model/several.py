"""Several named tables as one wide table: a column is `table.column`, and a row is null outside its own table.

No dependency spans two tables, so the chase and the repairs of the wide table are those of its tables, side by side.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import chain, repeat
from typing import Any

from fdasp._model.errors import InputError
from fdasp._model.values import NamedTable, Reference, Table, Value


class Qualified(tuple[str, ...]):
    """The columns of several tables. Whatever resolves a name among them also takes a bare one."""

    tables: tuple[NamedTable, ...]


def tables_of(attributes: Sequence[str]) -> tuple[NamedTable, ...]:
    return attributes.tables if isinstance(attributes, Qualified) else ()


def owners(tables: Iterable[NamedTable]) -> dict[str, str]:
    """The name of each attribute's table."""
    return {attribute: table.name for table in tables for attribute in table.attributes}


class _Padded(Sequence[Value]):
    """One table's column, with nulls in the rows of the others. Those take no memory."""

    def __init__(self, cells: Sequence[Value], rows: range, height: int) -> None:
        self.cells, self._rows, self._height = cells, rows, height

    def __len__(self) -> int:
        return self._height

    def __iter__(self) -> Iterator[Value]:
        return chain(repeat(None, self._rows.start), self.cells, repeat(None, self._height - self._rows.stop))

    def __getitem__(self, index: Any) -> Any:
        wanted = range(self._height)[index]
        if isinstance(wanted, range):
            return self.cells if wanted == self._rows else list(self)[index]
        return self.cells[wanted - self._rows.start] if wanted in self._rows else None


def unpadded(column: Sequence[Value]) -> Sequence[Value]:
    """Its values, without the nulls of other tables' rows."""
    return column.cells if isinstance(column, _Padded) else column


def side_by_side(tables: Mapping[str, Table]) -> Table:
    height, start = sum(map(len, tables.values())), 0
    named: list[NamedTable] = []
    columns: dict[str, Sequence[Value]] = {}
    for name, table in tables.items():
        named.append(NamedTable(name, table.attributes, range(start, start + len(table)), table.sources))
        start += len(table)
        for attribute, cells in zip(named[-1].attributes, table.columns, strict=True):
            if attribute in columns:
                raise InputError(f"two tables have a column that is called {attribute}; rename one")
            columns[attribute] = _Padded(cells, named[-1].rows, height)
    attributes = Qualified(columns)
    attributes.tables = tuple(named)
    return Table(
        attributes,
        tuple(columns.values()),
        tuple(source for table in tables.values() for source in table.sources),
        next((table.header_line for table in tables.values()), None),
        frozenset(f"{name}.{column}" for name, table in tables.items() for column in table.repeated),
        {f"{name}.{column}": own for name, table in tables.items() for column, own in table.samples.items()},
    )


def alone(wide: Table, table: NamedTable) -> Table:
    """One table's rows and columns. The columns keep their full names."""
    columns = tuple(wide.column(name)[table.rows.start : table.rows.stop] for name in table.attributes)
    return Table(table.attributes, columns, table.sources)


def referred_first(references: Iterable[Reference], tables: Iterable[NamedTable]) -> list[Reference]:
    """The foreign keys, those of a table before those that refer to it. A cycle is refused."""
    owner, keys = owners(tables), list(references)
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for column, target in keys:
        sorter.add(owner[column], owner[target])
    try:
        order = list(sorter.static_order())
    except CycleError as error:
        path = " references ".join(reversed(error.args[1]))
        raise InputError(f"a cycle of foreign keys is not supported: {path}; leave one of them out") from None
    return sorted(keys, key=lambda key: order.index(owner[key.column]))
