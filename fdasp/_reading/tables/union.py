"""Unites tables by column name."""

from collections.abc import Sequence

from fdasp._model.errors import InputError
from fdasp._model.values import Table, Value
from fdasp._reading.messages import check_width, listed, shown
from fdasp._reading.names import Names, name_key
from fdasp._reading.values.typed import NarrowFloat, across_zones, cell_text, read_like


def unite(tables: Sequence[Table]) -> Table:
    """All rows, in order. A column keeps its first spelling, and is null in the tables that lack it."""
    if len(tables) == 1:
        return tables[0]
    samples: dict[str, Sequence[Value]] = {}
    renamed = []
    for names, table in _united_names(tables):
        own = dict(zip(names, table.columns, strict=True))
        for name, written in zip(names, table.attributes, strict=True):
            if its := table.samples.get(written):
                own[name] = _in_one_zone(own[name], its[0], samples.setdefault(name, its)[0])
        renamed.append(own)
    columns: dict[str, list[Value]] = {name: [] for table in renamed for name in table}
    check_width(len(columns), "the tables together")
    for name, column in columns.items():
        parts = [own[name] if name in own else [None] * len(table) for table, own in zip(tables, renamed, strict=True)]
        for part in _in_one_width(parts):
            column += part
    sources = tuple(source for table in tables for source in table.sources)
    header_line = next((table.header_line for table in tables if table.sources), None)
    repeated = frozenset(name for table in tables for name in table.repeated)
    return Table(tuple(columns), tuple(map(across_zones, columns.values())), sources, header_line, repeated, samples)


def _in_one_zone(cells: Sequence[Value], sample: Value, first_sample: Value) -> Sequence[Value]:
    """Timestamps that were spelt in another zone than the first table's, in that one."""
    zones = [getattr(value, "tzinfo", None) for value in (sample, first_sample)]
    if None in zones or zones[0] == zones[1]:
        return cells
    spelt = {cell: cell_text(read_like(cell, [first_sample])) for cell in set(cells) if isinstance(cell, str)}
    return [spelt.get(cell) if isinstance(cell, str) else cell for cell in cells]


def _in_one_width(parts: list[Sequence[Value]]) -> list[Sequence[Value]]:
    """Where frames hold a column's floats in different widths, each is the number that it prints as."""
    kinds = {type(next((value for value in part if value is not None), None)) for part in parts} - {type(None)}
    if len(kinds) < 2 or not any(issubclass(kind, NarrowFloat) for kind in kinds):
        return parts
    return [[value.shortest() if isinstance(value, NarrowFloat) else value for value in part] for part in parts]


def _united_names(tables: Sequence[Table]) -> list[tuple[list[str], Table]]:
    """Names that match loosely are one column, unless some table tells them apart."""
    apart: dict[str, list[str]] = {}
    for table in tables:
        for key, names in Names(table.attributes).by_key.items():
            if len(names) > 1:
                apart[key] = list(dict.fromkeys(apart.get(key, []) + names))
    first: dict[str, str] = {}

    def united(name: str, table: Table) -> str:
        key = name_key(name)
        if key not in apart:
            return first.setdefault(key, name)
        if name not in apart[key]:
            place = table.sources[0].name if table.sources else "table"
            raise InputError(f"{place}: column {shown(name)} is ambiguous; rename it to one of {listed(apart[key])}")
        return name

    return [([united(name, table) for name in table.attributes], table) for table in tables]
