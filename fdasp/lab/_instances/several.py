"""An instance with named tables and a join: how it is written, drawn at random, and made smaller.

Its tables lie side by side, as a Database has them. All columns draw on the same values, so that any two can be joined.
"""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from random import Random
from typing import Any

from fdasp._database import Database, tables
from fdasp._model.errors import DataWarning
from fdasp._model.query import (
    And,
    Block,
    Column,
    Compare,
    Condition,
    Constant,
    Not,
    Query,
    Slot,
    columns_in,
    with_names,
)
from fdasp._model.values import Dependency, NamedTable
from fdasp.lab._instances import facts
from fdasp.lab._instances.drawing import draw_dependency, few, many, named
from fdasp.lab._instances.instance import Instance, attribute_names, sql_condition, sql_text, with_rules_under_test

TABLES = "tables"
"""Among a claim's needs, and the name of its parameter in Python."""
TABLE_NAMES = ("r", "s", "t")
BOUNDS = {"attributes": 3, "rows": 4, "values": 3, "dependencies": 2, "conditions": 2}
"""The most that one table, or one block, has by default."""


def _table_of(attribute: str) -> str:
    return attribute.partition(".")[0]


def _sql(block: Block) -> str:
    select = (item if isinstance(item, str) else sql_text(item.value) for item in block.select)
    where = sql_condition(And(block.conditions), name=str)
    joined = ", ".join(f"{name} t{at}" for at, name in enumerate(block.tables, 1))
    return f"SELECT {', '.join(select)} FROM {joined}" + (f" WHERE {where}" if where else "")


def block_of(names: Sequence[str], select: Sequence[str | Constant], conditions: Sequence[Condition]) -> Block:
    """Over the columns t1.A, t2.B, ... of the tables with these names. Facts keep no order of conditions."""
    used = {*(item for item in select if isinstance(item, str)), *columns_in(And(tuple(conditions)))}
    places = {name: int(_table_of(name)[1:]) - 1 for name in sorted(used)}
    slots = tuple(Slot(name, at, f"{names[at]}.{name.partition('.')[2]}") for name, at in places.items())
    return Block(tuple(names), slots, tuple(select), tuple(sorted(set(conditions), key=repr)))


def union_of(blocks: Sequence[Block]) -> Query:
    titles = (item if isinstance(item, str) else str(item.value) for item in blocks[0].select)
    return Query(tuple(titles), blocks=tuple(blocks))


class JoinInstance(Instance):
    """An attribute is `table.column`, and a record is null outside its own table."""

    @property
    def tables(self) -> dict[str, tuple[str, ...]]:
        """Each with its own names for its columns."""
        found: dict[str, tuple[str, ...]] = {}
        for table, _, column in (name.partition(".") for name in self.attributes):
            found[table] = (*found.get(table, ()), column)
        return found

    @property
    def queries(self) -> list[str]:
        return [" UNION ".join(map(_sql, query.blocks)) for query in self.parsed_queries]

    def _rows_of(self, table: str) -> list[dict[str, str]]:
        own = (row for row in self.rows if _table_of(min(row)) == table)
        return [{name.partition(".")[2]: value for name, value in row.items()} for row in own]

    def database(self, source: int | None = None, **options: Any) -> Database:
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            each = {name: Database(self._rows_of(name), (), columns) for name, columns in self.tables.items()}
            return tables(each, fds=self.fds, **with_rules_under_test(options))

    def _facts(self, with_sources: bool = False, first: int = 1) -> Iterator[Sequence[str]]:
        yield facts.tables([NamedTable(name, columns, range(0), ()) for name, columns in self.tables.items()])
        yield from Instance(self.attributes, self.records, self.fds)._facts(with_sources, first)
        yield from map(facts.join, self.parsed_queries[:1])

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"tables": {name: list(columns) for name, columns in self.tables.items()}}


def _draw_table(random: Random, table: str, most: Mapping[str, int], is_keyed: bool) -> JoinInstance:
    """A keyed one has no nulls, and often so few keys that its rows must share them."""
    width = many(random, 2, most["attributes"])
    names = tuple(f"{table}.{name}" for name in attribute_names(width))
    domains = [random.randint(min(2, most["values"]), most["values"])] * width
    fds: set[Dependency] = set()
    if is_keyed and width > 1 and most["dependencies"]:
        size = max(few(random, width - 1), width - most["dependencies"])
        fds = {Dependency(names[:size], right) for right in names[size:]}
        domains[:size] = [random.randint(1, domains[0])] * size
    elif width > 1:
        drawn = (draw_dependency(random, width, width) for _ in range(random.randint(0, most["dependencies"])))
        fds = {named(item, names) for item in drawn}
    nulls = 0 if is_keyed else random.choice((0, 0.25))
    rows = (
        tuple(None if random.random() < nulls else f"v{random.randint(1, values)}" for values in domains)
        for _ in range(many(random, 1, most["rows"]))
    )
    return JoinInstance(names, tuple(dict.fromkeys(filter(any, rows))), tuple(sorted(fds)))


def _draw_block(random: Random, columns: Mapping[str, Sequence[str]], width: int, most: Mapping[str, int]) -> Block:
    """Each table is joined with an earlier one. A table may come twice."""
    names = random.choices(list(columns), k=random.choice((1, 2, 2, 2, 3)))

    def column(at: int | None = None) -> str:
        at = random.randrange(len(names)) if at is None else at
        return f"t{at + 1}.{random.choice(columns[names[at]])}"

    def test() -> Condition:
        operand = Column(column()) if random.random() < 0.4 else f"v{random.randint(1, most['values'])}"
        found = Compare(column(), random.choice(("=", "=", "<>")), operand)
        return Not(found) if random.random() < 0.15 else found

    links = [Compare(column(random.randrange(at)), "=", Column(column(at))) for at in range(1, len(names))]
    select = [column() if random.random() < 0.85 else Constant("1") for _ in range(width)]
    return block_of(names, select, [*links, *(test() for _ in range(random.randint(0, most["conditions"])))])


def _other_case(random: Random, block: Block) -> Block:
    """The block with one condition turned round, as where a union tells two cases apart."""
    at = random.randrange(len(block.conditions))
    test = block.conditions[at]
    turned = test.part if isinstance(test, Not) else Not(test)
    return block_of(block.tables, block.select, (*block.conditions[:at], turned, *block.conditions[at + 1 :]))


def draw(seed: int, index: int, given: Mapping[str, int]) -> JoinInstance:
    """Half have a key in each table and no nulls, as the field's benchmarks do. A third have a union."""
    random, most = Random(f"{seed}/{index}/tables"), {**BOUNDS, **given}
    is_keyed = random.random() < 0.5
    each = [_draw_table(random, table, most, is_keyed) for table in TABLE_NAMES[: random.choice((2, 2, 3))]]
    attributes = tuple(name for table in each for name in table.attributes)
    records = tuple(tuple(map(row.get, attributes)) for table in each for row in table.rows)
    instance = JoinInstance(attributes, records, tuple(item for table in each for item in table.fds))
    width = random.choice((1, 1, 2))
    blocks = [_draw_block(random, instance.tables, width, most) for _ in range(random.choice((1, 1, 2)))]
    if blocks[1:] and blocks[0].conditions and random.random() < 0.5:
        blocks[1] = _other_case(random, blocks[0])
    return replace(instance, parsed_queries=(union_of(blocks),))


def _smaller_blocks(block: Block) -> Iterator[Block]:
    for gone in range(len(block.conditions)):
        yield block_of(block.tables, block.select, block.conditions[:gone] + block.conditions[gone + 1 :])
    for at in (at for at, item in enumerate(block.select) if isinstance(item, str)):
        yield block_of(block.tables, (*block.select[:at], Constant("1"), *block.select[at + 1 :]), block.conditions)
    for gone in range(len(block.tables)) if block.tables[1:] else ():
        new = {name: f"t{at + (at < gone)}.{name.partition('.')[2]}" for name, at, _ in block.slots if at != gone}
        if all(item in new for item in block.select if isinstance(item, str)):
            select = [new[item] if isinstance(item, str) else item for item in block.select]
            kept = [with_names(item, new.__getitem__) for item in block.conditions if new.keys() >= {*columns_in(item)}]
            yield block_of(block.tables[:gone] + block.tables[gone + 1 :], select, kept)


def _smaller_queries(blocks: tuple[Block, ...]) -> Iterator[Sequence[Block]]:
    yield from combinations(blocks, len(blocks) - 1) if len(blocks) > 1 else ()
    for gone in range(len(blocks[0].select)) if len(blocks[0].select) > 1 else ():
        yield [block_of(own.tables, own.select[:gone] + own.select[gone + 1 :], own.conditions) for own in blocks]
    for at, block in enumerate(blocks):
        yield from ((*blocks[:at], smaller, *blocks[at + 1 :]) for smaller in _smaller_blocks(block))


def smaller(instance: JoinInstance) -> Iterator[Instance]:
    """With a simpler query, or without a column or a table that the query can do without."""
    (query,) = instance.parsed_queries
    yield from (replace(instance, parsed_queries=(union_of(blocks),)) for blocks in _smaller_queries(query.blocks))
    joined = {name for block in query.blocks for name in block.tables}
    idle = [{name for name in instance.attributes if _table_of(name) == table} for table in instance.tables]
    for gone in (*idle, *({name} for name in instance.attributes)):
        kept = tuple(name for name in instance.attributes if name not in gone)
        if gone.isdisjoint(query.named) and joined.issubset(map(_table_of, kept)):
            records = tuple(filter(any, (tuple(map(row.get, kept)) for row in instance.rows)))
            fds = tuple(item for item in instance.fds if gone.isdisjoint((*item.left, item.right)))
            yield replace(instance, attributes=kept, records=records, fds=fds)
