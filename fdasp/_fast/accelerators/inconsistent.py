"""inconsistent.lp as a stream. factored/triggers.lp says which sub-tuples of a box are inconsistent."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import repeat
from typing import TypeAlias

from fdasp._driver import library, solving, terms
from fdasp._model import watch
from fdasp._model.boxes import Box, Chased, attributes_of, picker
from fdasp._model.values import Record, Value, ordered

Profile: TypeAlias = tuple[int, ...]
"""For each attribute of a box, whether it has no value (0), one (1) or several (2)."""


def _profiles(boxes: Sequence[Box], positions: Sequence[int]) -> list[Profile]:
    pick = picker(positions)
    return [tuple(map(min, map(len, pick(box)), repeat(2))) for box in watch.checked(boxes)]


def _profile_facts(profile: Profile, positions: Sequence[int]) -> str:
    sizes = dict(zip(positions, profile, strict=True))
    filled = [f"filled({at})." for at in positions if sizes[at]]
    return "".join(filled + [f"several({at})." for at in positions if sizes[at] > 1])


def _dependency_facts(chased: Chased) -> str:
    at = chased.attributes.index
    return "".join(terms.dependency_facts(map(at, left), at(right)) for left, right in chased.dependencies)


def inconsistent(chased: Chased, boxes: Sequence[Box]) -> Iterator[Record]:
    """Inc(Δ) in order, each tuple once: the sub-tuples of each box that cover one of its triggers.

    Tuples are built attribute by attribute, and a branch is dropped as soon as no box can complete a trigger.
    So every branch ends in a result, and the first comes at once.
    """
    positions = chased.positions(attributes_of(chased.dependencies))
    head = library.rules("schema", "factored/triggers", "questions/accelerators/triggers") + _dependency_facts(chased)
    minimal = solving.Ask(("--models=0", "--heuristic=Domain", "--enum-mode=domRec"), "all")

    @cache
    def triggers(profile: Profile) -> tuple[frozenset[int], ...]:
        found = solving.solve(head + _profile_facts(profile, positions), minimal).models
        return tuple(frozenset(position for (position,) in terms.atoms(model)["trigger"]) for model in found)

    State: TypeAlias = list[tuple[Box, tuple[frozenset[int], ...]]]

    def branches(state: State, position: int) -> Iterator[tuple[Value, State]]:
        without = [
            (box, kept) for box, found in state if (kept := tuple(item for item in found if position not in item))
        ]
        if without:
            yield None, without
        holders: dict[Value, State] = {}
        for item in state:
            for value in item[0][position]:
                holders.setdefault(value, []).append(item)
        yield from ((value, holders[value]) for value in ordered(holders))

    profiles = _profiles(boxes, positions)
    start = [(box, triggers(profile)) for box, profile in zip(boxes, profiles, strict=True) if 2 in profile]
    stack, prefix = [branches(start, 0)], [None] * len(chased.attributes)
    while stack:
        branch = next(stack[-1], None)
        if branch is None:
            stack.pop()
            continue
        prefix[len(stack) - 1] = branch[0]  # type: ignore[call-overload]
        if len(stack) == len(prefix):
            yield tuple(prefix)
        else:
            stack.append(branches(branch[1], len(stack)))
