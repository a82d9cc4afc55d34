"""The figures of `check`, for each of several tables."""

from collections import Counter
from collections.abc import Iterator

from fdasp._engine.engine import Engine
from fdasp._model import boxes
from fdasp._model.several import owners
from fdasp._model.values import NamedTable, Record

COLUMNS = ("table", "rows", "rows_without_conflict", "conflict_count", "dangling_rows", "chase_size")


def size_of(engine: Engine, table: NamedTable) -> int:
    """The number of its tuples in D*."""
    own = boxes.picker([*map(engine.attributes().index, table.attributes)])
    if not engine.is_product_of_boxes():
        return sum(any(value is not None for value in own(record)) for record in engine.tuples())
    found = [box for box in engine.boxes() if any(own(box))]
    return boxes.volume(map(own, found)) if engine.has_disjoint_boxes() else boxes.union_volume(found)


def by_table(engine: Engine) -> Iterator[Record]:
    owner, clashing = owners(engine.problem.tables), engine.clashing_rows()
    conflicts = Counter(owner.get(item.dependency.right) for item in engine.conflicts())
    dangling = {row for _, row, _ in engine.dangling}
    for table in engine.problem.tables:
        in_conflict, dangle = (sum(map(table.rows.__contains__, rows)) for rows in (clashing, dangling))
        rows = len(table.rows)
        yield table.name, rows, rows - in_conflict, conflicts[table.name], dangle, size_of(engine, table)
