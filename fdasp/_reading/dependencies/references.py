"""Reads a foreign key: `orders.customer references customers.id`."""

import re

from fdasp._model.errors import InputError
from fdasp._model.several import tables_of
from fdasp._model.values import Reference
from fdasp._reading.messages import listed
from fdasp._reading.names import Names

WORD = re.compile(r"(?i)\sreferences\s")
FORM = "orders.customer references customers.id"


def _dotted(side: str) -> str:
    """SQL's `customers(id)` and `customers."id"` are `customers.id`."""
    return re.sub(r"^([^(]*?) ?\((.*)\)$", r"\1.\2", side).replace('"', "")


def read(text: str, names: Names, place: str) -> Reference:
    sides = [side.strip() for side in WORD.split(text)]
    if len(sides) != 2:
        raise InputError(f"{place}: write one foreign key at a time, as {FORM}")
    column, target = (side if names.matches(side) else _dotted(side) for side in sides)
    if tables_of(names.names) and any("," in side and not names.matches(side) for side in (column, target)):
        raise InputError(f"{place}: a foreign key over several columns is not supported; write {FORM}")
    return between(column, target, names, place)


def between(column: str, target: str, names: Names, place: str) -> Reference:
    if not tables_of(names.names):
        raise InputError(f"{place}: a foreign key needs named tables; give --separate")
    for table in tables_of(names.names):
        if table.name in (column, target) and not names.matches(table.name):
            raise InputError(f"{place}: {table.name} is a table; name one of its columns, {listed(table.attributes)}")
    return Reference(names.resolve(column, place), names.resolve(target, place))
