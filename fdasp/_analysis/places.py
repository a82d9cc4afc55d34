"""The input rows behind a finding: those that, after the chase, hold a conflict's left-hand value or a denied tuple."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, compress, count, filterfalse, product
from typing import TypeAlias

from fdasp._engine.engine import Engine
from fdasp._model import watch
from fdasp._model.boxes import Values
from fdasp._model.values import Conflict, Record, Table, Violation

Finding: TypeAlias = Conflict | Violation
_Cells: TypeAlias = tuple[tuple[str, ...], Record]
"""Some columns, and a value for each."""


def _cells_of(item: Finding) -> list[_Cells]:
    if isinstance(item, Conflict):
        return [(item.dependency.left, item.left)]
    return [(tuple(row), tuple(row.values())) for row in item if row is not None]


def _holders(columns: Sequence[Sequence[Values]], keys: Collection[Record]) -> dict[Record, list[int]]:
    """Most rows hold no key, and the others share their sets of values, so each set is looked at once."""
    wanted = {key[0] for key in keys}
    meeting = set(filterfalse(wanted.isdisjoint, set(columns[0])))
    is_near = list(map(meeting.__contains__, columns[0]))
    alike = defaultdict(list)
    for row, box in zip(compress(count(), is_near), compress(zip(*columns, strict=True), is_near), strict=False):
        alike[box].append(row)
    found: dict[Record, list[int]] = defaultdict(list)
    for box, same in watch.checked(alike.items()):
        for key in filter(keys.__contains__, product(*box)):
            found[key] += same
    return found


def _by_columns(items: Iterable[Finding], attributes: Sequence[str]) -> dict[tuple[str, ...], set[Record]]:
    """Rules may state a conflict on what is no column. No row holds that."""
    wanted = defaultdict(set)
    for names, key in chain.from_iterable(map(_cells_of, items)):
        wanted[names].add(key)
    return {names: keys for names, keys in wanted.items() if names and set(names).issubset(attributes)}


def rows_of(engine: Engine, items: Sequence[Finding]) -> list[list[int]]:
    """For each, its rows from 0, in order. Rows that rules add have no place, and are left out."""
    if not items:
        return []
    chased = engine.chased()
    found: dict[_Cells, list[int]] = {}
    for names, keys in watch.checked(_by_columns(items, chased.attributes).items()):
        columns = [chased.columns[at] for at in chased.positions(names)]
        found |= {(names, key): rows for key, rows in _holders(columns, keys).items()}
    if any(isinstance(item, Conflict) for item in items):
        found |= engine.holders_of_own_keys
    each = ([found.get(cells, []) for cells in _cells_of(item)] for item in watch.checked(items))
    return [sorted(lists[0] if len(lists) == 1 else set(chain(*lists))) for lists in each]


def rows_as_given(table: Table, items: Sequence[Conflict]) -> list[list[int]]:
    """Those that have the left-hand value before the chase. It is for after a stop, so it heeds no limit."""
    found = defaultdict(list)
    for names, keys in _by_columns(items, table.attributes).items():
        for row, key in enumerate(zip(*map(table.column, names), strict=True)):
            if key in keys:
                found[names, key].append(row)
    return [found[item.dependency.left, item.left] for item in items]
