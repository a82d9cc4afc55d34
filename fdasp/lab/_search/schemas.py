"""Schemas on which a rare hypothesis can hold. The solver finds them, so that no search waits for chance to."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from fdasp._model import watch
from fdasp._model.errors import InputError, LimitError
from fdasp.lab._instances.schema import Schema
from fdasp.lab._search.bounds import Bounds
from fdasp.lab._search.solver import GuessingProgram, Try

# The table is only there for a hypothesis that also speaks of it.
_MOST = Bounds(attributes=9, rows=3, values=2, dependencies=12, conditions=1, sources=2)
# The attributes of the longest left side. It gets shorter as the ground program grows too large.
_LONGEST = (6, 3, 2, 1)
_WIDEST_WITH_LONG_SIDES = 7
_WIDTHS = 3


def _attempt(guessing: GuessingProgram, within: Try, seconds: float) -> list[Schema] | None:
    try:
        with watch.watching(watch.current().limited(seconds)):
            return guessing.schemas(within)
    except (InputError, LimitError):
        watch.check()
        return None


def solve_for(
    guessing: GuessingProgram, needs: Collection[str], given: Mapping[str, int], seconds: float
) -> list[Schema]:
    """A few for each of the least numbers of attributes that have any, within the user's bounds."""
    most: dict[str, Any] = {name: min(count, given.get(name, count)) for name, count in _MOST.counts().items()}
    most |= {"dependencies": given.get("dependencies", _MOST.dependencies)}
    most |= {name: None for name, need in (("conditions", "query"), ("sources", "sources")) if need not in needs}
    found: list[Schema] = []
    lengths = list(_LONGEST)
    for width in range(2, most["attributes"] + 1):
        if width > _WIDEST_WITH_LONG_SIDES:
            lengths = [length for length in lengths if length < _LONGEST[0]]
        bounds = replace(Bounds(**most), attributes=width)
        while lengths and (more := _attempt(guessing, Try(bounds, min(lengths[0], width - 1)), seconds)) is None:
            lengths = [length for length in lengths[1:] if length < width - 1]
        if not lengths:
            break
        found += more or []
        if len({len(schema.attributes) for schema in found}) == _WIDTHS:
            break
    return found
