"""A join in plain Python: one table after another, each looked up by the columns that must be equal."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from fdasp._direct.conditions import satisfier
from fdasp._model.query import And, Block, Slot
from fdasp._model.values import NamedTable, Record, Value, text_of

Combination = tuple[Record, ...]
"""A tuple for each table of a block."""


class Joiner:
    """`tuples` are over all the `attributes`. `numbers` and `texts` say how their values compare, as in a Problem."""

    def __init__(
        self,
        tables: Iterable[NamedTable],
        attributes: Sequence[str],
        tuples: Iterable[Record],
        numbers: Mapping[str, Mapping[Value, Decimal]],
        texts: Callable[[str], Mapping[Value, str]],
    ) -> None:
        self._at, self._numbers = {name: at for at, name in enumerate(attributes)}, numbers
        self._texts = texts
        self._tuples: dict[str, list[Record]] = {table.name: [] for table in tables}
        positions = {table.name: [self._at[name] for name in table.attributes] for table in tables}
        for record in tuples:
            for name, own in positions.items():
                if any(record[at] is not None for at in own):
                    self._tuples[name].append(record)

    def _common(self, attribute: str, value: Value) -> str:
        return self._texts(attribute).get(value, text_of(value))

    def _compared(self, record: Record, slot: Slot) -> Hashable:
        value = record[self._at[slot.attribute]]
        return None if value is None else self._numbers[slot.attribute].get(value, self._common(slot.attribute, value))

    def _extended(self, begun: Iterable[Combination], block: Block, position: int) -> Iterator[Combination]:
        links = [(earlier, own) for earlier, own in block.links() if own.position == position]
        index: dict[tuple[Hashable, ...], list[Record]] = {}
        for record in self._tuples[block.tables[position]]:
            if None not in (key := tuple(self._compared(record, own) for _, own in links)):
                index.setdefault(key, []).append(record)
        for start in begun:
            sought = tuple(self._compared(start[earlier.position], earlier) for earlier, _ in links)
            yield from ((*start, record) for record in index.get(sought, ()))

    def combinations(self, block: Block) -> Iterable[Combination]:
        """Those that meet the equalities between the tables."""
        found: Iterable[Combination] = [()]
        for position in range(len(block.tables)):
            found = self._extended(found, block, position)
        return found

    def answers(self, block: Block, among: Iterable[Combination]) -> Iterator[tuple[Record, Combination]]:
        """Each that meets all the conditions, and has no null where it is selected, with its answer."""
        names = [slot.name for slot in block.slots]
        satisfies = satisfier(
            And(block.conditions),
            names,
            lambda name: self._numbers.get(block.attribute(name), {}),
            lambda name, value: self._common(block.attribute(name), value),
        )
        for combination in among:
            cells = {slot.name: combination[slot.position][self._at[slot.attribute]] for slot in block.slots}
            answer = tuple(cells[item] if isinstance(item, str) else item.value for item in block.select)
            if None not in answer and satisfies(tuple(cells.values())):
                yield answer, combination
