"""What holds of the stock repairs, and spares the solver work. A plan names those that may be used."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from fdasp._engine.projection import Projection
from fdasp._fast.accelerators import parts
from fdasp._fast.accelerators.parts import BoxParts
from fdasp._fast.accelerators.ways import Way, Ways
from fdasp._model.boxes import Box, Chased
from fdasp._model.values import Conflict, Dependency, Record


def needed(dependencies: Sequence[Dependency], named: Collection[str]) -> list[Dependency]:
    """`prune`: without each dependency whose right side is not named and is in no other.

    Whichever value is chosen there, each tuple has a twin with that value, so the choice rules no answer out.
    """
    kept = list(dependencies)
    while True:
        mentions = Counter(name for left, right in kept for name in (*left, right))
        fewer = [item for item in kept if item.right in named or mentions[item.right] > 1]
        if fewer == kept:
            return kept
        kept = fewer


def pruned(chased: Chased, named: Collection[str]) -> list[Conflict]:
    """The conflicts of the dependencies that are needed."""
    kept = set(needed(chased.dependencies, named))
    return [item for item in chased.conflicts if item.dependency in kept]


def candidates_for_up(projection: Projection) -> set[Record]:
    """`bounds`: ans↑ lies within ans⁺."""
    return set(projection.consistent_answers)


def possible(projection: Projection) -> set[Record]:
    """`bounds`: any one tuple satisfies the dependencies, and grows into a repair."""
    return set(projection.answers)


def down(projection: Projection, maximal: Iterable[Box], parts_by_box: Sequence[BoxParts]) -> set[Record]:
    """`bounds`: every repair has a tuple exactly when it is in no conflict."""
    return projection.answers_from(box for box, box_parts in zip(maximal, parts_by_box, strict=True) if not box_parts)


class Groups:
    """`bounds`: boxes that share no chain of conflicts are repaired apart, and a repair keeps a tuple of each group."""

    def __init__(self, parts_by_box: Iterable[BoxParts]) -> None:
        self._groups = parts.linked([box_parts for box_parts in parts_by_box if box_parts])

    def certain(self, found: Ways) -> set[Record]:
        """The answers of a box in no conflict, and the one that every tuple of a group yields."""
        proved = set(filter(None, found.yielded.get((), ())))
        for group in self._groups:
            yielded = set[Record | None]().union(*map(found.yielded.__getitem__, group))
            if len(yielded) == 1:
                proved.update(filter(None, yielded))
        return proved

    def bearing_on(self, ways: Mapping[Record, Collection[Way]]) -> list[BoxParts]:
        """The groups that these ways lead to."""
        needed = {box_parts for own in ways.values() for box_parts, _ in own}
        return [box_parts for group in self._groups if not needed.isdisjoint(group) for box_parts in group]
