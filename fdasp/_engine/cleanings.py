"""Asking the question `cleanings`, and reading its models."""

from collections.abc import Iterable, Sequence

from fdasp._driver import solving, terms
from fdasp._driver.facts import Codec
from fdasp._model import watch
from fdasp._model.cleaning import Cell, Optimum
from fdasp._model.values import Value


def ask(break_ties: bool) -> solving.Ask:
    """For one optimal cleaning, or also for what any other has."""
    return solving.FIRST if break_ties else solving.FIRST_AND_BRAVE


def read(models: Sequence[str], cells: Iterable[Cell], codec: Codec) -> Optimum:
    """What the models that `ask` gives say of these cells."""
    values: dict[Cell, set[Value]] = {cell: set() for cell in cells}
    last = terms.atoms(models[-1])
    for row, name, term in watch.in_blocks(last["leaves"]):
        if (row, name) in values:
            values[row, name].add(codec.value(name, term))
    null = set(last["leaves_null"])
    for cell, found in watch.in_blocks(values.items()):
        if cell in null or not found:
            found.add(None)
    first = last if models[0] == models[-1] else terms.atoms(models[0])
    return Optimum(len(first["erases"]), values)
