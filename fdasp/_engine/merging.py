"""The input rows that COUNT and SUM leave out, since a repair is a set of maximal tuples.

A row is *merged* if it has no value, if its box lies within a larger one, or if it has the box of another row that it
contradicts nowhere. Rows with one box that do contradict each other are alternatives, between which a repair chooses.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import compress

from fdasp._driver import stock
from fdasp._driver.asp_files import Statement
from fdasp._driver.linking import link
from fdasp._driver.rules import Rules, statements_of
from fdasp._engine.engine import Engine
from fdasp._engine.projection import Projection
from fdasp._model import boxes, display, watch
from fdasp._model.boxes import Box, Chased
from fdasp._model.errors import warn
from fdasp._model.query import And, Block, Query, columns_in, with_names
from fdasp._model.values import NamedTable, Record, Table, Value


def _agreeing(given: Mapping[int, Record]) -> Iterator[int]:
    """The rows that contradict some row ahead of them nowhere.

    Rows with more values are ahead, and then those with values further left, so the input's order changes no count.
    """
    by_shape: dict[tuple[int, ...], list[int]] = {}
    for row, record in given.items():
        by_shape.setdefault(tuple(at for at, value in enumerate(record) if value is not None), []).append(row)
    shapes = sorted(by_shape, key=lambda shape: (-len(shape), shape))
    for place, shape in enumerate(shapes):
        left = set({given[row]: row for row in reversed(by_shape[shape])}.values())
        for other in watch.checked(shapes[:place]):
            shared = boxes.picker([at for at in shape if at in other])
            taken = {shared(given[row]) for row in by_shape[other]}
            left = {row for row in left if shared(given[row]) not in taken}
        yield from (row for row in by_shape[shape] if row not in left)


def _within(maximal: Collection[Box]) -> Callable[[Box], bool]:
    """Whether a box lies within one of these."""
    holders: dict[tuple[int, Value], list[Box]] = {}
    for box in watch.in_blocks(maximal):
        for at, values in enumerate(box):
            for value in values:
                holders.setdefault((at, value), []).append(box)

    def test(box: Box) -> bool:
        rivals = (holders.get((at, value), []) for at, values in enumerate(box) for value in values)
        return any(all(map(frozenset.issubset, box, other)) for other in min(rivals, key=len, default=[]))

    return test


def _changes(rules: Rules, question: str) -> set[Statement]:
    """The user's statements from which a question's atoms follow."""
    return {item for item in link(rules, question, False).own if item.derives}


def _has_known_boxes(rules: Rules) -> bool:
    """Whether the maximal boxes are the stock or the classical ones."""
    if not rules:
        return True
    chase = rules.swapped.get("least_model", ())
    known = statements_of(chase) if stock.is_stock("variants/classical", chase) else ()
    return _changes(rules, "outline").issubset(known)


def _by_chase(engine: Engine, rows: range) -> dict[int, Box]:
    """The merged ones among these rows, with their boxes."""
    columns, maximal = engine.outline().columns, engine.outline_boxes()
    if not rows or len(maximal) == len(columns[0]):
        return {}
    by_box: dict[Box, list[int]] = {}
    own = zip(*(column[rows.start : rows.stop] for column in columns), strict=True)
    for row, box in watch.in_blocks(zip(rows, own, strict=True)):
        by_box.setdefault(box, []).append(row)
    lesser = by_box.keys() - maximal
    # A row that the user's rules leave out of D* is not merged.
    is_held = _within(maximal) if lesser and not _has_known_boxes(engine.problem.rules) else any
    found = {row: box for box in watch.in_blocks(lesser) if is_held(box) or not any(box) for row in by_box[box]}
    for box, alike in watch.in_blocks(by_box.items()):
        if len(alike) > 1 and box not in lesser:
            disputed = [column for column, values in zip(engine.table.columns, box, strict=False) if len(values) > 1]
            found |= dict.fromkeys(_agreeing({row: tuple(column[row] for column in disputed) for row in alike}), box)
    return found


def _has_no_twins(table: Table, rights: Collection[str]) -> bool:
    """Whether it shows without the stock or the classical chase that no row is merged.

    Without nulls only a repeat is. Nor is a row that stands alone in the full columns which the chase cannot change.
    """
    full = [None not in column for column in table.columns]
    fixed = (
        full if all(full) else [own and name not in rights for name, own in zip(table.attributes, full, strict=True)]
    )
    return len(set(watch.in_blocks(zip(*compress(table.columns, fixed), strict=True)))) == len(table)


def _merged(engine: Engine, table: NamedTable | None) -> tuple[Chased | None, dict[int, Box]]:
    """The merged rows of one named table or of the only one, with their boxes and the chase that those are from."""
    problem = engine.problem
    if table is None or "prune" in problem.off or not _has_known_boxes(problem.rules):
        return engine.outline(), _by_chase(engine, table.rows if table else range(len(problem.table)))
    # A join may have chased only a part of the tables.
    alone = problem.on(table)
    if _has_no_twins(alone.table, {item.right for item in alone.dependencies}):
        return None, {}
    engine = engine._on(alone)
    return engine.outline(), {table.rows[row]: box for row, box in _by_chase(engine, range(len(table.rows))).items()}


def _needs(query: Query, block: Block, position: int, has_same_text: Callable[[str], bool]) -> Iterator[Query]:
    """What a tuple at one position of FROM must have and meet, for each aggregate that would count it."""
    own = {slot.name: slot.attribute for slot in block.slots if slot.position == position}
    tests = tuple(
        with_names(item, own.__getitem__)
        for item in block.conditions
        if all(name in own and has_same_text(own[name]) for name in columns_in(item))
    )
    linked = [slot.name for pair in block.links() for slot in pair]
    for function, measured in query.aggregates:
        if function in ("count", "sum"):
            filled = (own[name] for name in (*block.select, *linked, measured) if name in own)
            yield Query(tuple(dict.fromkeys(filled)), And(tests) if tests else None)


def _counted(engine: Engine, query: Query, table: NamedTable | None, chased: Chased, among: set[Box]) -> set[Box]:
    """The boxes with a tuple that the query could count, whatever the other tables hold."""
    rules = engine.problem.rules_for(query)
    if rules and not _changes(rules, "all") <= _changes(rules, "outline"):
        return among
    if table and query.blocks:
        (block,) = query.blocks
        places = (at for at, name in enumerate(block.tables) if name == table.name)
        needs = {
            need for at in places for need in _needs(query, block, at, lambda name: not engine.problem.texts(name))
        }
    else:
        counted = ([name] if name else [] for function, name in query.aggregates if function in ("count", "sum"))
        needs = {Query(tuple(dict.fromkeys((*query.select, *names))), query.where) for names in counted}
    found: set[Box] = set()
    for need in needs:
        projection = Projection(engine.problem, chased, list(among), need, engine.asked(need).numbers)
        named = boxes.picker(projection.positions)
        passing = {
            box
            for box in watch.in_blocks(set(map(named, among)))
            if any(projection.yields(record) is not None for record in boxes.records(box))
        }
        found.update(box for box in among if named(box) in passing)
    return found


def _tables_read(query: Query, tables: Sequence[NamedTable]) -> Sequence[NamedTable | None]:
    """None is the only table, which has no name."""
    if not tables:
        return [None]
    names = {name for block in query.blocks for name in block.tables}
    return [item for item in tables if item.name in names or not set(item.attributes).isdisjoint(query.named)]


def warn_of_merged_rows(engine: Engine, query: Query) -> None:
    """One warning for each table. It counts the merged rows that could otherwise enter a COUNT or a SUM."""
    if not any(function in ("count", "sum") for function, _ in query.aggregates):
        return
    for table in _tables_read(query, engine.problem.tables):
        chased, merged = _merged(engine, table)
        counted = _counted(engine, query, table, chased, set(merged.values())) if chased and merged else ()
        if rows := [row for row, box in merged.items() if box in counted]:
            warn(
                f"COUNT and SUM leave out {display.counted(len(rows), 'merged row')}"
                f"{f' of {table.name}' if table else ''}, such as {engine.table.origin(min(rows))}: they take distinct "
                "maximal tuples, so a row adds nothing if it is empty or, after the chase, repeats another or lies "
                "within one. To keep every row, add a column that numbers the rows, and put it in no dependency"
            )
