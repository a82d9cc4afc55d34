"""The chased table as boxes, and the arithmetic of products: sizes and sorted expansion."""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress, count, groupby, product
from operator import itemgetter
from typing import TypeAlias, TypeVar

from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.long_numbers import printable
from fdasp._model.values import Conflict, Dependency, NamedTable, Record, Value, ordered, row_order

T = TypeVar("T")
Values: TypeAlias = frozenset[Value]
Box: TypeAlias = tuple[Values, ...]
"""One set of values per attribute; a null is the empty set."""

NULL: Values = frozenset()


@dataclass
class Chased:
    """`columns` holds each row's box, by attribute. A user's rules may add attributes and dependencies."""

    attributes: tuple[str, ...]
    dependencies: Sequence[Dependency]
    columns: list[list[Values]]
    conflicts: list[Conflict]

    def positions(self, attributes: Iterable[str]) -> list[int]:
        return [self.attributes.index(name) for name in attributes]

    def of(self, table: NamedTable) -> "Chased":
        """One of several tables, with the dependencies that lie within it."""
        names = table.attributes
        within = [item for item in self.dependencies if {*item.left, item.right}.issubset(names)]
        columns = [self.columns[at][table.rows.start : table.rows.stop] for at in self.positions(names)]
        return Chased(names, within, columns, [item for item in self.conflicts if item.dependency in within])

    def clashing_rows(self, everywhere: bool = False) -> set[int]:
        """The rows whose box has several values in a column with a conflict, or in any column."""
        names = self.attributes if everywhere else {item.dependency.right for item in self.conflicts}
        columns = (self.columns[at] for at in self.positions(names))
        return set().union(*(compress(count(), map((1).__lt__, map(len, column))) for column in columns))


def attributes_of(dependencies: Iterable[Dependency]) -> list[str]:
    return list(dict.fromkeys(name for left, right in dependencies for name in (*left, right)))


def upstream(dependencies: Sequence[Dependency]) -> dict[str, set[str]]:
    """For each attribute, itself and those from which a chain of dependencies leads to it."""
    above = {name: {name} for name in attributes_of(dependencies)}
    for left, right in dependencies:
        above[right].update(left)
    for middle in {right for _, right in dependencies}:
        for names in above.values():
            if middle in names:
                names |= above[middle]
    return above


def picker(positions: Sequence[int]) -> Callable[[Sequence[T]], tuple[T, ...]]:
    if len(positions) > 1:
        return itemgetter(*positions)
    return (lambda items: (items[positions[0]],)) if positions else (lambda _: ())


def projected(boxes: Iterable[Box], positions: Sequence[int]) -> list[Box]:
    return list(dict.fromkeys(map(picker(positions), boxes)))


def padded(boxes: Iterable[Box]) -> list[Box]:
    """With a null beside the values of each attribute, so that their tuples are all the sub-tuples."""
    return [tuple(values | {None} for values in box) for box in boxes]


def records(box: Box) -> Iterator[Record]:
    """The tuples of a box, in no fixed order."""
    return product(*[values or (None,) for values in box])


def volume(boxes: Iterable[Box]) -> int:
    """The number of tuples in boxes that do not overlap."""
    return printable(sum(math.prod(filter(None, map(len, box))) for box in watch.in_blocks(boxes)))


def union_volume(boxes: Sequence[Box]) -> int:
    """The number of tuples in boxes that may overlap, as they can under a user's rules."""
    total, pending = 0, [(1, boxes)]
    while pending:
        watch.check()
        times, group = pending.pop()
        if len(group) < 2 or not group[0]:
            total += times * volume(group[:1])
            continue
        holders: dict[Value, list[int]] = {}
        for index, box in enumerate(group):
            for value in box[0] or (None,):
                holders.setdefault(value, []).append(index)
        for indexes, alike in groupby(sorted(holders.values())):
            pending.append((times * len(list(alike)), list({group[index][1:] for index in indexes})))
    return printable(total)


def violating_pairs(chased: Chased, boxes: Sequence[Box], dependency: Dependency) -> int:
    """The pairs of tuples that violate the dependency, in boxes that do not overlap."""
    *left, right = chased.positions((*dependency.left, dependency.right))
    claims: dict[Record, Counter[Value]] = {
        item.left: Counter() for item in chased.conflicts if item.dependency == dependency
    }
    for box in watch.checked(boxes if claims else ()):
        others = volume([tuple(values for at, values in enumerate(box) if at not in (*left, right))])
        for key in claims.keys() & product(*(box[at] for at in left)):
            claims[key].update(dict.fromkeys(box[right], others))
    return sum(found.total() ** 2 - sum(size**2 for size in found.values()) for found in claims.values()) // 2


def refuse_past(size: int, most: int | None, what: str) -> None:
    if most is not None and size > most:
        raise LimitError(
            f"{what} has {printable(size):,} tuples, more than the limit of {most:,}; --max-tuples raises it"
        )


def sorter() -> Callable[[Box], Iterator[Record]]:
    """From a box to its values in order, with None for a null.

    Many boxes share a set, so each is sorted once for its column. In another column 1 may be True.
    """
    in_order = cache(lambda _, values: tuple(ordered(values)) or (None,))
    return lambda box: map(in_order, count(), box)


def expand(boxes: Iterable[Box]) -> Iterator[Record]:
    """The tuples of the boxes, in order and each once, with one tuple per box in memory."""
    in_order = sorter()
    streams = [product(*in_order(box)) for box in watch.checked(boxes)]
    return (record for record, _ in groupby(heapq.merge(*streams, key=row_order)))


def components(items: Sequence[T], links: Callable[[T], Iterable[Hashable]]) -> list[list[T]]:
    """The items, grouped by chains of shared links, in their own order."""
    leader = list(range(len(items)))
    first: dict[Hashable, int] = {}

    def root(index: int) -> int:
        while leader[index] != index:
            leader[index] = index = leader[leader[index]]
        return index

    for index, item in enumerate(watch.checked(items)):
        for link in links(item):
            other = first.setdefault(link, index)
            if other != index:
                leader[root(index)] = root(other)
    groups: dict[int, list[T]] = {}
    for index, item in enumerate(items):
        groups.setdefault(root(index), []).append(item)
    return list(groups.values())
