"""A union's tuples in the objects of the block that yields them, where columns have equal ones such as 1 and True."""

from collections.abc import Iterable
from dataclasses import replace

from fdasp._driver.driver import Driver
from fdasp._model.query import Query
from fdasp._model.values import Record, Value, represented


def _has_twins(values: list[Value]) -> bool:
    pairs = zip(values, represented(values), strict=True)
    return any(one is not first and repr(one) != repr(first) for one, first in pairs)


def as_yielded(driver: Driver, query: Query) -> dict[Record, Record]:
    """Each tuple as the first block that yields it has it. There are none if the blocks agree on all their values."""

    def values_at(position: int) -> Iterable[Value]:
        for block in query.blocks:
            item = block.select[position]
            yield from set(driver.table.column(block.attribute(item))) if isinstance(item, str) else [item.value]

    if len(query.blocks) < 2 or not any(_has_twins([*values_at(at)]) for at in range(len(query.select))):
        return {}
    each = (driver.found(replace(query, blocks=(block,)), "all") for block in reversed(query.blocks))
    return {answer: answer for found in each for answer in found}
