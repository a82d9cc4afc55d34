"""rivals.lp and reduction.lp: the boxes are partitioned by value, and the few pairs left are compared."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress
from operator import le

from fdasp._model import watch
from fdasp._model.boxes import NULL, Box, Values
from fdasp._model.values import Value

_FEW_PAIRS, _FEW_PATTERNS = 12, 256


def _rivals(needy: list[Box], boxes: list[Box], order: list[int]) -> Iterator[tuple[list[Box], list[Box]]]:
    """Groups of boxes, each with every box that holds a value of theirs on each attribute looked at."""
    pending = [(needy, boxes, 0)]
    while pending:
        watch.check()
        needy, others, depth = pending.pop()
        if len(needy) * len(others) <= _FEW_PAIRS or depth == len(order):
            yield needy, others
            continue
        position = order[depth]
        by_value: dict[Value, list[Box]] = defaultdict(list)
        for box in needy:
            by_value[next(iter(box[position]), None)].append(box)
        if None in by_value:
            pending.append((by_value.pop(None), others, depth + 1))
        wanted = frozenset(by_value)
        hits: dict[Values, Values] = {
            values: values & wanted for values in {box[position] for box in others} if not wanted.isdisjoint(values)
        }
        holders: dict[Value, list[Box]] = defaultdict(list)
        for box in watch.in_blocks(others):
            if box[position] in hits:
                for value in hits[box[position]]:
                    holders[value].append(box)
        pending += [(by_value[value], found, depth + 1) for value, found in holders.items() if len(found) > 1]


def _lacking_some(with_nulls: list[Box], boxes: list[Box]) -> list[Box]:
    """Of the boxes with a null, at least those whose attributes another box has, and more."""
    if len(with_nulls) < len(boxes):
        return with_nulls
    patterns = [bytes(map(bool, box)) for box in watch.in_blocks(boxes)]
    distinct = set(patterns)
    if len(distinct) > _FEW_PATTERNS:
        return with_nulls
    smaller = {own for own in distinct if any(own != other and all(map(le, own, other)) for other in distinct)}
    return list(compress(boxes, map(smaller.__contains__, patterns)))


def maximal(columns: list[list[Values]], closed: bool) -> list[Box]:
    """The distinct maximal boxes, in the order of their first rows.

    A `closed` box is the closure of any of its tuples, so only a box with more attributes can strictly contain it.
    """
    distinct = dict.fromkeys(watch.in_blocks(zip(*columns, strict=True)))
    distinct.pop((NULL,) * len(columns), None)  # a row of nulls is no tuple
    boxes = list(distinct)
    watch.check()
    filled = [position for position, column in enumerate(columns) if any(column)]
    needy = boxes
    if closed:
        needy = _lacking_some([box for box in watch.in_blocks(boxes) if not all(box)], boxes)
    order = sorted(filled, key=lambda position: -len(set(columns[position][:: 1 + len(boxes) // 5000])))
    beaten: set[int] = set()
    for group, others in _rivals(needy, boxes, order) if needy else ():
        for box in group:
            if any(other is not box and all(map(le, box, other)) for other in others):
                beaten.add(id(box))
    return [box for box in boxes if id(box) not in beaten]
