"""factored/parts.lp: each maximal box as a product of parts."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product, starmap
from typing import TypeAlias

from fdasp._model import watch
from fdasp._model.boxes import Box, Chased, Values, components, picker
from fdasp._model.values import Conflict, Dependency, Record


@dataclass(frozen=True, eq=False)
class Part:
    """Equal parts are one object."""

    number: int
    values: dict[int, Values]
    """By the position of the attribute."""
    conflicts: tuple[Conflict, ...]

    @property
    def size(self) -> int:
        return math.prod(map(len, self.values.values()))


BoxParts: TypeAlias = tuple[Part, ...]
"""The parts of a box. The repairs do not tell boxes with the same parts apart."""

_Content: TypeAlias = tuple[tuple[int, Values], ...]


class _Contested:
    """A dependency with its conflicts."""

    def __init__(self, chased: Chased, dependency: Dependency) -> None:
        self.positions = chased.positions([*dependency.left, dependency.right])
        self.conflicts: dict[Record, Conflict] = {}

    def conflicts_of(self, left: Box) -> list[Conflict]:
        return [self.conflicts[key] for key in product(*left) if key in self.conflicts]

    def stakes(self, boxes: Sequence[Box]) -> list[Box | None]:
        """Each box on the dependency's attributes, where it is active, and else None."""
        own = list(map(picker(self.positions), watch.in_blocks(boxes)))
        active = {sets: sets for sets in watch.in_blocks(set(own)) if sets[-1] and self.conflicts_of(sets[:-1])}
        return list(map(active.get, own))


def of_boxes(chased: Chased, conflicts: Iterable[Conflict], boxes: Sequence[Box]) -> list[BoxParts]:
    """Each box's parts, under these conflicts."""
    contested: dict[Dependency, _Contested] = {}
    for item in conflicts:
        if item.dependency not in contested:
            contested[item.dependency] = _Contested(chased, item.dependency)
        contested[item.dependency].conflicts[item.left] = item
    parts: dict[_Content, Part] = {}

    def part_of(content: _Content, group: list[tuple[_Contested, Box]]) -> Part:
        if content not in parts:
            found = tuple(conflict for item, sets in group for conflict in item.conflicts_of(sets[:-1]))
            parts[content] = Part(len(parts), dict(content), found)
        return parts[content]

    @cache
    def parts_of_box(*stakes: Box | None) -> BoxParts:
        active = [(item, sets) for item, sets in zip(contested.values(), stakes, strict=True) if sets]
        # In a box of single values, A -> B and B -> A are not linked, but give one part. It has the conflicts of both.
        groups: dict[_Content, list[tuple[_Contested, Box]]] = {}
        for group in components(active, _several):
            groups.setdefault(_content(group), []).extend(group)
        return tuple(starmap(part_of, groups.items()))

    if not contested:
        return [()] * len(boxes)
    stakes = zip(*(item.stakes(boxes) for item in contested.values()), strict=True)
    return list(starmap(parts_of_box, watch.in_blocks(stakes)))


def _content(group: list[tuple[_Contested, Box]]) -> _Content:
    values = {at: own for item, sets in group for at, own in zip(item.positions, sets, strict=True)}
    return tuple((at, values[at]) for at in sorted(values))


def _several(active: tuple[_Contested, Box]) -> list[int]:
    """The attributes through which an active dependency is linked to others."""
    item, sets = active
    return [at for at, values in zip(item.positions, sets, strict=True) if len(values) > 1]


def parts_of(found: Iterable[BoxParts]) -> list[Part]:
    return list(dict.fromkeys(part for box_parts in found for part in box_parts))


def linked(found: Sequence[BoxParts]) -> list[list[BoxParts]]:
    """The boxes' parts, grouped by chains of shared conflicts."""
    clusters = components(parts_of(found), lambda part: map(id, part.conflicts))
    cluster_of = {part: number for number, cluster in enumerate(clusters) for part in cluster}
    return components(found, lambda box_parts: map(cluster_of.__getitem__, box_parts))
