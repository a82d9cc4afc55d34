"""Unites tables by column name."""

from collections.abc import Sequence

from fdasp._values import Table, Value


def unite(tables: Sequence[Table]) -> Table:
    if len(tables) == 1:
        return tables[0]
    columns: dict[str, list[Value]] = {name: [] for table in tables for name in table.attributes}
    for table in tables:
        for name, column in columns.items():
            column += table.column(name) if name in table.attributes else [None] * len(table)
    return Table(tuple(columns), tuple(columns.values()), tuple(s for table in tables for s in table.sources))
