"""A cleaning beside the true table, scored cell by cell as the cleaning literature does."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

from fdasp import _reading
from fdasp._model import display
from fdasp._model.cleaning import ChangedCells
from fdasp._model.errors import InputError
from fdasp._model.results import Score
from fdasp._model.several import alone, tables_of
from fdasp._model.values import Dependency, Table, Value, text_of
from fdasp._reading import Spelling


def _as_table(truth: Any, spelling: Spelling) -> Table:
    attributes = spelling.table.attributes
    options = _reading.Options(nulls=spelling.options.nulls, separate=bool(tables_of(attributes)))
    if isinstance(truth, Table):
        return truth
    if isinstance(truth, str | os.PathLike):
        return _reading.read_tables([truth], options)[0]
    by_position = isinstance(truth, list | tuple) and all(isinstance(row, list | tuple) for row in truth)
    return _reading.from_python(truth, attributes if by_position else None, options)


def _side_by_side(table: Table, truth: Table) -> Iterator[tuple[int, Table, Table]]:
    """Each table with its true one, after the number of the rows before it."""
    own = {item.name: item for item in tables_of(table.attributes)}
    if not own:
        yield 0, table, truth
    elif not tables_of(truth.attributes):
        raise InputError("truth: named tables need true tables of the same names")
    for item in tables_of(truth.attributes) if own else ():
        if item.name not in own:
            raise InputError(f"truth: there is no table {item.name}; the tables are {', '.join(own)}")
        yield own[item.name].rows.start, alone(table, own[item.name]), alone(truth, item)


def _texts(values: Sequence[Value]) -> list[str | None]:
    return [None if value is None else text_of(value) for value in values]


def _true_rows(table: Table, true: dict[str, list[str | None]], keys: Sequence[str], place: str) -> list[int]:
    """For each row, the position of the true row with its values in these columns."""
    positions: dict[tuple[str | None, ...], int] = {}
    for at, key in enumerate(zip(*map(true.__getitem__, keys), strict=True)):
        if positions.setdefault(key, at) != at:
            raise InputError(f"{place} has several rows for {display.assignment(dict(zip(keys, key, strict=True)))}")
    found = []
    for index, key in enumerate(zip(*(_texts(table.column(name)) for name in keys), strict=True)):
        if key not in positions:
            wanted = display.assignment(dict(zip(keys, key, strict=True)))
            raise InputError(f"{place} has no row for {wanted}, which {table.origin(index)} needs")
        found.append(positions[key])
    return found


def _true_columns(
    table: Table, truth: Table, spelling: Spelling, dependencies: Sequence[Dependency]
) -> dict[str, list[str | None]]:
    """Row for row. A truth with fewer columns and another number of rows is looked up by the left sides."""
    place, true = ", ".join(source.name for source in truth.sources), {}
    for written, column in zip(truth.attributes, truth.columns, strict=True):
        name = _reading.resolve(written, table.attributes, place)
        spelt = {value: spelling.conform(name, value) for value in set(column)}
        true[name] = _texts([spelt[value] for value in column])
    if len(truth) == len(table):
        return true
    left_only = {name for item in dependencies for name in item.left}.difference(item.right for item in dependencies)
    keys = [name for name in true if name in left_only]
    place += f": the true table has {display.counted(len(truth), 'row')}, and the dirty one {len(table):,}"
    if not keys or len(true) == len(table.attributes):
        raise InputError(f"{place}; give the same rows in the same order")
    rows = _true_rows(table, true, keys, f"{place}, so rows are looked up by {', '.join(keys)}; but it")
    return {name: [column[at] for at in rows] for name, column in true.items()}


def score(changes: ChangedCells, spelling: Spelling, dependencies: Sequence[Dependency], truth: Any) -> Score:
    """Only the columns that the truth has count. Values compare as text, after the fold."""
    found = expected = right = 0
    for before, table, own in _side_by_side(spelling.table, _as_table(truth, spelling)):
        true = _true_columns(table, own, spelling, dependencies)
        for name, column in true.items():
            expected += sum(old != value for old, value in zip(_texts(table.column(name)), column, strict=True))
        for item in changes:
            if item.new is not None and item.column in true:
                found += 1
                right += text_of(item.new) == true[item.column][item.row - 1 - before]
    return Score(found, expected, right)
