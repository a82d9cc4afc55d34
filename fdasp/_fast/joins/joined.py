"""The matches of all the blocks of a join, as the questions need them."""

import math
from collections.abc import Collection, Mapping
from typing import TypeAlias

from fdasp._fast.accelerators.ways import BoxTally
from fdasp._fast.joins import sql
from fdasp._fast.joins.items import Holders, Listed, Matches
from fdasp._model import watch
from fdasp._model.query import Match, Query
from fdasp._model.values import Record, Row, as_row

Needs: TypeAlias = tuple[Holders, ...]
"""The items of a match that a repair may lack."""


class Joined:
    def __init__(self, query: Query, items: Mapping[str, Listed], comparing: sql.Comparing, most: int | None) -> None:
        self._query = query
        self._blocks = [Matches(block, items, comparing, most) for block in query.blocks]

    def yielding(self, answer: Record) -> list[Match]:
        found = []
        for each in self._blocks:
            columns = {slot: each.column(slot.name) for slot in each.block.slots}
            for index in (index for index, own in enumerate(each.answers()) if own == answer):
                tuples: list[Row] = [{} for _ in each.block.tables]
                for slot, values in columns.items():
                    tuples[slot.position] |= as_row([slot.attribute], [values[index]])
                found.append(Match(each.block, tuples))
        return found

    def by_risk(self, candidates: Collection[Record] | None) -> tuple[set[Record], dict[Record, list[Needs]]]:
        """The answers with a match that every repair has; and for the other `candidates`, what their matches need."""
        sure: set[Record] = set()
        needs: dict[Record, list[Needs]] = {}
        both = [each.by_risk() for each in self._blocks]
        for answers, _ in both:
            sure.update(answers)
        for _, others in both:
            for answer, items in watch.in_blocks(others):
                if answer not in sure and (candidates is None or answer in candidates):
                    needs.setdefault(answer, []).append(tuple(filter(None, items)))
        return sure, needs

    def tallies(self) -> dict[tuple[Record, Needs], BoxTally]:
        """One match stands for all those of a group that need the same items."""
        (each,) = self._blocks
        found: dict[tuple[Record, Needs], BoxTally] = {}
        names = list(dict.fromkeys(name for _, name in self._query.aggregates if name is not None))
        rows = zip(each.answers(), each.holders(), map(math.prod, each.copies()), *map(each.column, names), strict=True)
        for group, items, copies, *values in watch.in_blocks(rows):
            if (key := (group, tuple(filter(None, items)))) not in found:
                found[key] = BoxTally()
            found[key].copies += copies
            for name, value in zip(names, values, strict=True):
                if value is not None:
                    found[key].carried[name, value] += copies
        return found
