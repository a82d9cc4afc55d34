"""Parts of a large table on which an atom of `why` has the same verdict: some of its rows, columns or cells."""

import re
from collections.abc import Callable

from fdasp._driver import terms
from fdasp._driver.driver import Driver
from fdasp._driver.terms import STRING
from fdasp._model import boxes
from fdasp._model.query import Query
from fdasp._model.values import Value

_VALUE = rf"(?:{STRING}|typed\({STRING},{STRING}\))"
_CELL = rf",({STRING}|_),({_VALUE}|_)\)"
_WHOLE_TUPLE = rf"\(+\)(?:,{STRING},{_VALUE}\))+"
_ABOUT_ONE_TUPLE = re.compile(rf"\w+\((?:_,)?(?:_|{_WHOLE_TUPLE})(?:\)|{_CELL})")


def _rows_with(driver: Driver, name: str, fits: Callable[[str], bool]) -> set[int]:
    """The rows whose box has a value for this column that fits, when it is spelt as a term."""
    chased = driver.chased()
    column = chased.columns[chased.attributes.index(name)]
    values = {value for value in boxes.NULL.union(*set(column)) if fits(driver.codec.spell(name, value))}
    return {row for row, own in enumerate(column) if not values.isdisjoint(own)}


def _holders(driver: Driver, string: str, name: str) -> set[int]:
    return _rows_with(driver, name, lambda spelt: string in spelt)


def linked_rows(driver: Driver, body: str) -> list[list[int]]:
    """The groups of linked rows that can make an atom of the manifest's `one_group` true, or some group if none can.

    Such an atom holds by one tuple or one conflict, which has all the values that the atom names. The caller knows that
    each group is repaired alone.
    """
    chased = driver.chased()
    has_pool = ";" in re.sub(STRING, "", body)
    strings = () if has_pool else set(re.findall(STRING, body)).difference(map(terms.quote, chased.attributes))
    named = [set[int]().union(*(_holders(driver, item, name) for name in chased.attributes)) for item in strings]
    wanted = set(range(len(driver.table))).intersection(*named) or {0, *(min(rows) for rows in named if rows)}
    return _groups_of(driver, wanted)


def _groups_of(driver: Driver, rows: set[int]) -> list[list[int]]:
    chased = driver.chased()
    left = chased.positions({name for item in chased.dependencies for name in item.left})

    def cells(row: int) -> list[tuple[int, Value]]:
        return [(at, value) for at, column in enumerate(chased.columns) for value in column[row]]

    # A row without any left-hand value may lie within another's box, and so belongs with those that share its cells.
    keyless = (row for row in range(len(driver.table)) if not any(chased.columns[at][row] for at in left))
    loose = {cell for row in keyless for cell in cells(row)}

    def links(row: int) -> list[object]:
        return [row, *(cell for cell in cells(row) if cell[0] in left or cell in loose)]

    return [group for group in boxes.components(range(len(driver.table)), links) if not rows.isdisjoint(group)]


def _places(driver: Driver, attribute: str, value: str) -> dict[int, str]:
    """The rows whose box has this cell, each with a column that has it. Both are spelt as terms, or are `_`."""
    names = (name for name in driver.chased().attributes if attribute in ("_", terms.quote(name)))
    return {row: name for name in names for row in _rows_with(driver, name, lambda spelt: value in ("_", spelt))}


def witness_cells(driver: Driver, body: str) -> dict[str, list[int]]:
    """By column, the rows whose cells decide an atom of the manifest's `sub_tuples`. Nothing if the atom is unusual.

    If some row holds the tuple, any such row derives it, and its closure comes from the rows linked with that one. Some
    tuple is inconsistent just if some row has a clash. If no row holds the tuple, no part of the table does.
    """
    packed = re.sub(rf"({STRING})|\s", r"\1", body)
    if not _ABOUT_ONE_TUPLE.fullmatch(packed):
        return {}
    chased = driver.chased()
    wanted = [_places(driver, *cell) for cell in re.findall(_CELL, packed) or [("_", "_")]]
    clashing = chased.clashing_rows()
    best = max(range(len(driver.table)), key=lambda row: (sum(row in places for places in wanted), row in clashing))
    # Each cell that the best row lacks comes with a row that has it, or the reason would call it absent from the table.
    chosen = {best, *(min(places) for places in wanted if places and best not in places)}
    linked = [row for group in _groups_of(driver, chosen) for row in group]
    named = {places[row]: sorted(chosen) for places in wanted for row in chosen & places.keys()}
    return named | dict.fromkeys(boxes.attributes_of(chased.dependencies), linked)


def idle_columns(driver: Driver, body: str, query: Query | None) -> list[str]:
    """Those that no dependency, query or atom names. Tuples that differ only there are kept or left out together.

    The caller knows that none of the user's rules reads a tuple. An atom that spells one out needs all its columns.
    """
    if re.search(r"[(,;]\s*\(", re.sub(STRING, '""', body)):
        return []
    chased, strings = driver.chased(), set(re.findall(STRING, body))
    used = {*boxes.attributes_of(chased.dependencies), *(query.named if query else ())}
    others = (name for name in chased.attributes if name not in used and terms.quote(name) not in body)
    return [name for name in others if not any(_holders(driver, item, name) for item in strings)]
