"""`prune` for a join, under rules that repair linked rows alone: the tables, rows and columns that need a chase."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import compress
from operator import not_
from typing import TypeAlias

from fdasp._driver.problem import Problem
from fdasp._fast import theorems
from fdasp._fast.changes import Changes
from fdasp._model import watch
from fdasp._model.query import Query
from fdasp._model.several import owners, side_by_side
from fdasp._model.values import Dependency, Reference, Source, Table, Value, represented

Certain: TypeAlias = Callable[[Problem, str], set[Value]]
"""The values that a column has in every repair."""


def _linked(table: Table, dependencies: Sequence[Dependency]) -> list[bool]:
    """For each row, whether it may share a left-hand value with another, before or after the chase.

    Any other row gains nothing, gives nothing and is in no conflict. If each row has a left-hand value, such a row
    is no sub-tuple of another either, so it is a tuple of every repair.
    """
    sides, rights = {item.left for item in dependencies}, {item.right for item in dependencies}
    if not any(all(None not in table.column(name) for name in side) for side in sides):
        return [True] * len(table)
    found = []
    for side in watch.checked(sides):
        # A row that gains one value of a longer side may come to share it with a row that gave nothing.
        fixed = [name for name in side if name not in rights or len(side) == 1]
        keys = list(zip(*map(table.column, fixed), strict=True)) if fixed else [()] * len(table)
        shared = {key for key, count in Counter(keys).items() if count > 1}
        found.append(map(shared.__contains__, keys))
    return list(map(any, zip(*found, strict=True)))


def _may_drop(table: Table, dependencies: Sequence[Dependency], is_classical: bool) -> bool:
    """Whether the columns that `theorems.needed` finds idle can go before the chase, and no two tuples become one.

    In the chase, a box's values for them follow from its left sides. A classical repair of a table with one key and
    no nulls takes one row for each key, whatever columns the row has.
    """
    sides = {item.left for item in dependencies}
    compared = {name for side in sides for name in side}
    if is_classical:
        compared.update(item.right for item in dependencies)
        if len(sides) > 1 or len(compared) < len(table.attributes):
            return False
    return not any(None in table.column(name) for name in compared)


def _rows(table: Table, names: Sequence[str], wanted: Sequence[bool]) -> Table:
    columns = tuple(list(compress(represented(table.column(name)), wanted)) for name in names)
    return Table(tuple(names), columns, (Source("", range(sum(wanted))),))


def _reached(problem: Problem, tables: Collection[str]) -> tuple[set[str], list[Reference]]:
    """These tables with all that they refer to, and the foreign keys among those."""
    owner, found = owners(problem.tables), set(tables)
    for column, target in reversed(problem.references):
        if owner[column] in found:
            found.add(owner[target])
    return found, [key for key in problem.references if owner[key.column] in found]


def _live(problem: Problem, keys: list[Reference], certain: Certain) -> Problem:
    """Without the foreign keys that remove no tuple, since every repair has each value that they refer to."""
    live: list[Reference] = []
    for key in keys:
        if set(problem.table.column(key.column)) - {None} - certain(replace(problem, references=(*live,)), key.target):
            live.append(key)
    return replace(problem, references=tuple(live))


def _split(
    own: Problem, named: Collection[str], idle: bool, referring: set[str], is_classical: bool
) -> tuple[Problem, Table]:
    """One table: what needs a chase, and its other rows on the `named` columns. It may drop the `idle` columns."""
    table, dependencies = own.table, own.dependencies
    linked = _linked(table, dependencies) if referring.isdisjoint(table.attributes) else [True] * len(table)
    others = _rows(table, [name for name in table.attributes if name in named], [*map(not_, linked)])
    table = _rows(table, table.attributes, linked)
    if idle and _may_drop(table, dependencies, is_classical):
        dependencies = tuple(theorems.needed(dependencies, {*named, *referring}))
    dropped = {item.right for item in own.dependencies if item not in dependencies}
    kept = tuple(name for name in table.attributes if name not in dropped)
    table = Table(kept, tuple(map(table.column, kept)), table.sources)
    return replace(own, table=table, dependencies=dependencies), others


def for_question(
    problem: Problem, question: str, query: Query, changed: Changes, certain: Certain
) -> tuple[Problem, dict[str, Table]]:
    """The problem on what needs a chase, and the other rows of each table."""
    tables = {name for block in query.blocks for name in block.tables}
    if question == "shares" and problem.references:  # how often a choice is made depends on the tables that refer to it
        problem = _live(problem, list(problem.references), certain)
        tables.update(owners(problem.tables)[key.column] for key in problem.references)
    else:
        problem = _live(problem, [] if question in ("all", "matches") else _reached(problem, tables)[1], certain)
    tables, keys = _reached(problem, tables)
    referring = {name for key in keys for name in key}
    idle = question not in ("down", "shares") and changed.are_plain(question)
    chased, others, dependencies = {}, {}, list[Dependency]()
    with watch.phase("narrow"):
        for item in (item for item in problem.tables if item.name in tables):
            own, others[item.name] = _split(problem.on(item), query.named, idle, referring, changed.chase_is_classical)
            names = tuple(name.removeprefix(f"{item.name}.") for name in own.table.attributes)
            chased[item.name] = replace(own.table, attributes=names)
            dependencies += own.dependencies
    return replace(problem, table=side_by_side(chased), dependencies=(*dependencies,), references=(*keys,)), others
