"""What a reasoner is given."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from fdasp._driver.rules import Rules
from fdasp._model.errors import InputError
from fdasp._model.values import Dependency, Table, Value

MAX_TUPLES = 5_000_000
SHORTCUTS = ("slices", "probes", "boxes", "bounds", "prune", "parts", "components", "cuts", "reuse", "parallel")
"""docs/architecture.md says what each does, and why it changes no result."""


def switched_off(shortcuts: bool | Iterable[str]) -> frozenset[str]:
    """`shortcuts` is True, False, or the names of those to use."""
    if isinstance(shortcuts, bool):
        return frozenset(() if shortcuts else SHORTCUTS)
    names = {shortcuts} if isinstance(shortcuts, str) else set(shortcuts)
    for name in sorted(names.difference(SHORTCUTS)):
        raise InputError(f"there is no shortcut {name!r}; choose from {', '.join(SHORTCUTS)}")
    return frozenset(SHORTCUTS) - names


@dataclass(frozen=True)
class Problem:
    table: Table
    dependencies: tuple[Dependency, ...]
    numbers: Callable[[str, bool], Mapping[Value, Decimal]]
    """A column's values that are numbers. With True, an ambiguous spelling is an error."""
    rules: Rules
    off: frozenset[str]
    max_tuples: int | None
    date_order: str | None = None
    """dmy or mdy, if the user has said which."""
