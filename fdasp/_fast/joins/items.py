"""What a join ranges over: the items of each table, and their matches (joins/matches.lp)."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import compress, product, repeat
from operator import not_
from typing import NamedTuple, TypeAlias

from fdasp._fast.accelerators.parts import BoxParts
from fdasp._fast.accelerators.ways import way_finder
from fdasp._fast.joins import sql
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box
from fdasp._model.query import Block
from fdasp._model.values import Record, Table

Holders: TypeAlias = tuple[Hashable, ...]
"""An item, as the ways or the tuples of which a repair must keep one. With none, every repair holds it."""


class Items:
    """The tuples of one table on the attributes that a query names."""

    def __init__(self, attributes: Sequence[str]) -> None:
        self.attributes = attributes
        self.sure: Counter[Record] = Counter()
        """The number of tuples with these values that every repair keeps."""
        self.disputed: dict[Record, Counter[Hashable]] = {}
        """Their other holders, each with the number of boxes for which it stands."""

    def add_rows(self, table: Table) -> None:
        """Each is a tuple of its own, in every repair."""
        columns = [*map(table.column, self.attributes)]
        self.sure.update(watch.in_blocks(zip(*columns, strict=True) if columns else repeat((), len(table))))

    def add_boxes(self, found: Iterable[tuple[BoxParts, Box]], positions: Sequence[int], most: int | None) -> None:
        """`positions` are those of the attributes in a box."""
        pick = boxes.picker(positions)
        alike = Counter((box_parts, pick(box)) for box_parts, box in watch.in_blocks(found))
        boxes.refuse_past(boxes.volume(box for _, box in alike), most, "D* on the columns that the query names")
        in_order = boxes.sorter()  # so that the program is the same on every run
        for (box_parts, box), copies in watch.in_blocks(alike.items()):
            way_of = way_finder(box_parts, positions)
            for record in product(*in_order(box)):
                if box_parts:
                    self.disputed.setdefault(record, Counter())[way_of(record)] += copies
                else:
                    self.sure[record] += copies


class Listed(NamedTuple):
    """Items by their position."""

    relation: sql.JoinedTable
    holders: list[Holders]
    copies: list[int]

    @classmethod
    def of(cls, items: Items, apart: bool) -> "Listed":
        """One item for all the tuples with the same values or, `apart`, one for each holder, to count them."""
        records, copies = list(items.sure), list(items.sure.values())
        holders: list[Holders] = [()] * len(records)
        for record, own in watch.in_blocks(items.disputed.items()):
            if apart:
                records += [record] * len(own)
                holders += zip(own)
                copies += own.values()
            elif record not in items.sure:
                records.append(record)
                holders.append(tuple(own))
                copies.append(1)
        columns = {name: [record[at] for record in records] for at, name in enumerate(items.attributes)}
        return cls(sql.JoinedTable(len(records), columns), holders, copies)


class Matches:
    """Those of one block, as lists that run side by side."""

    def __init__(self, block: Block, items: Mapping[str, Listed], comparing: sql.Comparing, most: int | None) -> None:
        self.block, self._items = block, [items[name] for name in block.tables]
        self._rows = sql.combinations(block, {name: items[name].relation for name in block.tables}, comparing, most)
        for name in block.select:
            if isinstance(name, str) and None in (values := self.column(name)):
                is_filled = [value is not None for value in values]
                self._rows = [list(compress(rows, is_filled)) for rows in self._rows]

    def column(self, name: str) -> list[Hashable]:
        _, position, attribute = self.block.slot(name)
        return list(map(self._items[position].relation.columns[attribute].__getitem__, self._rows[position]))

    def answers(self) -> list[Record]:
        size = len(self._rows[0])
        columns = [self.column(item) if isinstance(item, str) else [item.value] * size for item in self.block.select]
        return list(zip(*columns, strict=True)) if columns else [()] * size

    def holders(self) -> Iterator[tuple[Holders, ...]]:
        pairs = zip(self._items, self._rows, strict=True)
        return zip(*(map(items.holders.__getitem__, rows) for items, rows in pairs), strict=True)

    def copies(self) -> Iterator[tuple[int, ...]]:
        pairs = zip(self._items, self._rows, strict=True)
        return zip(*(map(items.copies.__getitem__, rows) for items, rows in pairs), strict=True)

    def by_risk(self) -> tuple[Iterable[Record], Iterable[tuple[Record, tuple[Holders, ...]]]]:
        """The answers of the matches that every repair has; and those of the others, each with its items."""
        answers, at_risk = self.answers(), list(map(any, self.holders()))
        return compress(answers, map(not_, at_risk)), compress(zip(answers, self.holders(), strict=True), at_risk)
