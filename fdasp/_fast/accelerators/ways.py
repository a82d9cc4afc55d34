"""factored/ways.lp and factored/tallies.lp: the ways in which the boxes can yield each answer, and how often."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, product
from typing import NamedTuple, TypeAlias

from fdasp._engine.projection import Projection
from fdasp._fast.accelerators.parts import BoxParts, Part
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box
from fdasp._model.query import Query
from fdasp._model.values import Record, Value

Pattern: TypeAlias = tuple[Part, tuple[tuple[int, Value], ...]]
Way: TypeAlias = tuple[BoxParts, tuple[Pattern, ...]]

_MOST_COMPARED = 16


class Ways(NamedTuple):
    of: dict[Record, dict[Way, None]]
    yielded: dict[BoxParts, set[Record | None]]
    """What the tuples of the boxes with the same parts yield. None is nothing, or no candidate."""


def find(
    maximal: Sequence[Box],
    parts_by_box: Sequence[BoxParts],
    projection: Projection,
    candidates: Collection[Record] | None,
) -> Ways:
    """Only for the `candidates`, if there are any."""
    named = boxes.picker(projection.positions)
    offers: dict[BoxParts, dict[Box, None]] = {}
    for box, box_parts in watch.in_blocks(zip(maximal, parts_by_box, strict=True)):
        offers.setdefault(box_parts, {})[named(box)] = None
    found = Ways({}, {})
    in_order = boxes.sorter()  # so that the program, and with it a witness, is the same on every run
    for box_parts, offered in offers.items():
        way_of = way_finder(box_parts, projection.positions)
        yielded = found.yielded[box_parts] = set()
        for record in watch.in_blocks(chain.from_iterable(product(*in_order(box)) for box in offered)):
            answer = projection.yields(record)
            if answer is None or (candidates is not None and answer not in candidates):
                yielded.add(None)
            else:
                yielded.add(answer)
                found.of.setdefault(answer, {})[way_of(record)] = None
    return found


def way_finder(box_parts: BoxParts, positions: Sequence[int]) -> Callable[[Record], Way]:
    """From a tuple's values at these positions to its way, in a box with these parts."""
    sought = [(part, slots) for part in box_parts if (slots := _sought(part, positions))]

    def way_of(record: Record) -> Way:
        return box_parts, tuple([(part, tuple([(at, record[slot]) for at, slot in slots])) for part, slots in sought])

    return way_of


def needed(found: Collection[Way]) -> list[Way]:
    """Without the ways that ask for all that another does, and more. They add nothing, and make answers look unlike."""
    if not 1 < len(found) <= _MOST_COMPARED:
        return list(found)
    asks = {way: {*way[0], *way[1]} for way in found}
    return [way for way, own in asks.items() if not any(map(own.__gt__, asks.values()))]


def _sought(part: Part, positions: Sequence[int]) -> list[tuple[int, int]]:
    """The named attributes on which the part has several values: their positions in a box, and among the named."""
    return [(at, slot) for slot, at in enumerate(positions) if len(part.values.get(at, ())) > 1]


@dataclass
class BoxTally:
    copies: int = 0
    carried: Counter[tuple[str, Value]] = field(default_factory=Counter)


def tally(
    maximal: Sequence[Box], parts_by_box: Sequence[BoxParts], projection: Projection, query: Query
) -> dict[Record, dict[Way, BoxTally]]:
    """By group. One way stands for all the boxes that have the same parts."""
    slots = {name: query.named.index(name) for _, name in query.aggregates if name is not None}
    finder = cache(lambda box_parts: way_finder(box_parts, projection.positions))
    alike = Counter(watch.in_blocks(zip(parts_by_box, map(boxes.picker(projection.positions), maximal), strict=True)))
    found: dict[Record, dict[Way, BoxTally]] = {}
    in_order = boxes.sorter()
    for (box_parts, box), copies in watch.checked(alike.items()):
        for record in watch.in_blocks(product(*in_order(box))):
            group = projection.yields(record)
            if group is not None:
                tally = found.setdefault(group, {}).setdefault(finder(box_parts)(record), BoxTally())
                tally.copies += copies
                for name, slot in slots.items():
                    if record[slot] is not None:
                        tally.carried[name, record[slot]] += copies
    return found
