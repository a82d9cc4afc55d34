"""Python that computes what some encodings define, where a benchmark shows the need.

Each accelerator steps aside, alone, when a user's rules alter an encoding that it stands for or relies on.
tests/engine/test_accelerators.py compares each with its encodings.
"""

from typing import NamedTuple

from fdasp._fast.changes import Changes
from fdasp._model import watch


class Accelerator(NamedTuple):
    name: str
    shortcut: str
    """What --no-shortcut calls it."""
    stands_for: tuple[str, ...]
    relies_on: tuple[str, ...] = ()


_LEAST_MODEL = ("schema", "keys", "least_model")
_QUERY = ("tuples", "selection", "factored/queried", "factored/projection")

CHASE = Accelerator("chase", "slices", _LEAST_MODEL)
CONFLICTS = Accelerator("conflicts", "slices", ("conflicts",))
REDUCTION = Accelerator("reduction", "slices", ("rivals", "reduction"), ("schema",))
PROBES = Accelerator("probes", "probes", ("closure", "truth"), (*_LEAST_MODEL, "conflicts"))
EXPANSION = Accelerator("expansion", "boxes", ("tuples",))
INCONSISTENT = Accelerator("inconsistent", "boxes", ("inconsistent",), ("factored/triggers",))
PROJECTION = Accelerator("projection", "boxes", ("claims", "answers"), _QUERY)
PARTS = Accelerator("parts", "parts", ("factored/parts",))
WAYS = Accelerator("ways", "parts", ("factored/ways",), ("factored/parts", "claims", "answers", *_QUERY))
TALLIES = Accelerator("tallies", "parts", ("factored/tallies",), (*WAYS.stands_for, *WAYS.relies_on))

ALL = (CHASE, CONFLICTS, REDUCTION, PROBES, EXPANSION, INCONSISTENT, PROJECTION, PARTS, WAYS, TALLIES)


class Permits:
    """Which accelerators may run under some rules, with some shortcuts off."""

    def __init__(self, changes: Changes, off: frozenset[str]) -> None:
        self._changes, self._off = changes, off

    def allow(self, accelerator: Accelerator) -> bool:
        if accelerator.shortcut in self._off:
            return False
        return not self._changes.alter(*accelerator.stands_for, *accelerator.relies_on)

    def use(self, accelerator: Accelerator) -> bool:
        """The same, for a caller that will run it if it may. --stats lists those."""
        allowed = self.allow(accelerator)
        if allowed:
            watch.current().accelerators.add(accelerator.name)
        return allowed
