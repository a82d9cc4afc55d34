"""`reuse` for a join, under rules that tell no values apart: answers whose conflicts differ only in names are alike."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeAlias, cast

from fdasp._fast.accelerators.parts import BoxParts, Part, linked, parts_of
from fdasp._fast.accelerators.ways import Way
from fdasp._fast.joins.items import Holders
from fdasp._model.values import Value

_ValueNumbers: TypeAlias = dict[tuple[int, Value], int]


class Shapes:
    """A *group* is boxes that chains of conflicts link. Two of one shape have the same repairs, up to names."""

    def __init__(self, parts_by_box: Iterable[BoxParts], attributes: Sequence[str]) -> None:
        self._groups = linked([box_parts for box_parts in parts_by_box if box_parts])
        self._places = {own: (at, place) for at, group in enumerate(self._groups) for place, own in enumerate(group)}
        self._at = {name: at for at, name in enumerate(attributes)}
        self._shapes: dict[Hashable, int] = {}
        self._described: dict[int, tuple[int, _ValueNumbers]] = {}

    def _described_part(self, part: Part, numbering: _ValueNumbers) -> Hashable:
        cells = [(at, value) for at, values in part.values.items() for value in values]
        own = tuple([(cell[0], numbering.setdefault(cell, len(numbering))) for cell in cells])
        conflicts = (
            (item, *[numbering[self._at[name], value] for name, value in zip(item.left, left, strict=True)])
            for item, left, _ in part.conflicts
        )
        return own, tuple(conflicts)

    def _shape(self, group: int) -> tuple[int, _ValueNumbers]:
        """Its number, and the number of each value in it."""
        if group not in self._described:
            numbering: _ValueNumbers = {}
            described = {part: self._described_part(part, numbering) for part in parts_of(self._groups[group])}
            shape = tuple([tuple(map(described.__getitem__, box_parts)) for box_parts in self._groups[group]])
            self._described[group] = self._shapes.setdefault(shape, len(self._shapes)), numbering
        return self._described[group]

    def of(self, matches: Iterable[tuple[Holders, ...]]) -> Hashable:
        """It is equal for two answers only if the same repairs yield them, up to names."""
        met: dict[int, int] = {}

        def renamed(way: Hashable) -> Hashable:
            box_parts, patterns = cast(Way, way)
            group, place = self._places[box_parts]
            shape, numbering = self._shape(group)
            demands = [(box_parts.index(part), *map(numbering.__getitem__, cells)) for part, cells in patterns]
            return met.setdefault(group, len(met)), shape, place, *demands

        return tuple([tuple([tuple(map(renamed, item)) for item in match]) for match in matches])
