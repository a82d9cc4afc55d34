"""Python that computes what some encodings define, where a benchmark shows the need.

Each accelerator steps aside, alone, when a user's rules alter an encoding that it stands for or relies on.
tests/engine/test_accelerators.py compares each with its encodings.
"""

from typing import NamedTuple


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
CLASSICAL = Accelerator("classical", "slices", ("variants/classical",))
JOIN = Accelerator(
    "join", "joins", ("joins/combinations", "joins/conditions", "joins/matches"), ("tuples", "joins/equality")
)
DANGLING = Accelerator("dangling", "joins", ("joins/dangling",), ("schema", "joins/equality"))

ALL: tuple[Accelerator, ...] = (
    CHASE,
    CONFLICTS,
    REDUCTION,
    PROBES,
    EXPANSION,
    INCONSISTENT,
    PROJECTION,
    PARTS,
    WAYS,
    TALLIES,
)
ALL += (CLASSICAL, JOIN, DANGLING)

FOR_QUESTION: dict[str, tuple[Accelerator, ...]] = {
    "chase": (CHASE, CONFLICTS, CLASSICAL),
    "dangling": (DANGLING,),
    "maximal": (REDUCTION,),
    "consistency": (CONFLICTS,),
    "tuples": (EXPANSION,),
    "inconsistent": (INCONSISTENT,),
    "closure": (PROBES,),
    "truth": (PROBES,),
    "repairs": (PARTS,),
    "count": (PARTS,),
    "all": (PROJECTION, PARTS),
    "consistent": (PROJECTION, PARTS),
    "up": (PROJECTION, PARTS, WAYS),
    "possible": (PROJECTION, PARTS, WAYS),
    "down": (PROJECTION, PARTS, WAYS),
    "kind": (PROJECTION, PARTS, WAYS),
    "shares": (PROJECTION, PARTS, WAYS),
    "lacking": (PROJECTION, PARTS, WAYS),
    "ranges": (PROJECTION, PARTS, TALLIES),
}
"""Those that may help with each question. Any other question gets only the chase, as facts."""
