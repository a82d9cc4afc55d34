"""The terms that a user's statements use, and where."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from fdasp._driver import pool
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import declared_by, derived_by
from fdasp._driver.rules import Rules

Leaf: TypeAlias = tuple[str, str]
"""A term's sort (variable, number, string, constant or other) and its text."""


class Uses(NamedTuple):
    calls: Sequence[str] = ()
    """Its @-functions."""
    declared: Sequence[str] = ()
    """The predicate of a #defined."""
    defined: Sequence[str] = ()
    """The name of a #const."""
    constants: Sequence[str] = ()
    made: Sequence[str] = ()
    """The constants, strings and numbers in its head."""
    kinds: Sequence[Leaf] = ()
    """The first argument of each answer/2 in its head."""
    columns_derived: Sequence[str] = ()
    columns_read: Sequence[str] = ()
    """The columns that it names in cell/3, given/3, box/3, value/3, erased/2 and cleaned/3."""
    cells: Sequence[tuple[Leaf, Leaf]] = ()
    """The column and value of each cell/3, given/3, box/3, value/3 and cleaned/3 that it reads."""
    chosen: Sequence[tuple[Leaf, Leaf]] = ()
    """The same for kept_value/3, and for both sides of choice/4."""
    variables: Sequence[str] = ()
    """Each occurrence of a variable."""
    truths: Sequence[tuple[Leaf, Leaf]] = ()
    """The probe and value of each truth/3 that it reads."""
    compared: Sequence[str] = ()
    """The variables that it compares with an integer."""
    aggregated: Sequence[str] = ()
    """The weights of its #min, #max and #sum aggregates."""
    kept: Sequence[str] = ()
    """Each keep/1 that its body asks to hold."""
    levels: Sequence[str] = ()
    """The priority level of a preference."""


@lru_cache(maxsize=64)
def uses_of(rules: Rules) -> list[tuple[Statement, Uses]]:
    own = rules.own()
    job = pool.Job("lint.uses", (tuple(item.text for item in own), sorted(derived_by(own) | declared_by(own))))
    found = pool.run(job).value if own else []
    return [(statement, Uses(**fields)) for statement, fields in zip(own, found, strict=True)]


def constants_in(rules: Rules) -> set[str]:
    """Those that the rules use or define."""
    return {name for _, uses in uses_of(rules) for name in (*uses.constants, *uses.defined)}


def constants_of(rules: Rules) -> set[str]:
    """The names that stand for another term, through #const or an option."""
    return {name for _, uses in uses_of(rules) for name in uses.defined} | {name for name, _ in rules.constants}
