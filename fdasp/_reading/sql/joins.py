"""A query over named tables: the tables of each block, the columns that it means, and the union of the blocks."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sqlglot import exp

from fdasp._model import display
from fdasp._model.errors import InputError
from fdasp._model.query import Block, Column, Compare, Condition, Constant, Query, Slot, conjuncts
from fdasp._model.several import owners, tables_of
from fdasp._model.values import NamedTable, Value, text_of
from fdasp._reading.messages import listed, shown
from fdasp._reading.names import Names, name_key
from fdasp._reading.sql.query import Reader, has_aggregates, with_aggregates
from fdasp._reading.sql.syntax import blocks_of, refuse, select_tree

MAX_JOINED = 60


class _Item(NamedTuple):
    """A table in FROM. `title` stands before its columns in the result."""

    table: NamedTable
    alias: str
    title: str


class _BlockReader(Reader):
    """Each column that it reads becomes a slot."""

    def __init__(self, tree: exp.Select, attributes: Sequence[str], conform: Callable[[str, Value], Value]) -> None:
        super().__init__(attributes, lambda name, value: conform(self._slots[name].attribute, value))
        self._tree, self._slots = tree, dict[str, Slot]()
        self._items = self._from()
        self._merged: set[tuple[int, str]] = set()
        """The columns that USING makes one with an earlier table's."""
        self.conditions: list[Condition] = []
        for position, join in enumerate(tree.args.get("joins") or (), 1):
            self._using(position, join)
        clauses = [join.args.get("on") for join in tree.args.get("joins") or ()]
        clauses += [tree.args["where"].this] if tree.args.get("where") else []
        self.conditions += [item for node in clauses if node for item in conjuncts(self.condition(node))]

    def _from(self) -> list[_Item]:
        tables = {table.name: table for table in tables_of(self.attributes)}
        first = self._tree.find(exp.From)
        nodes = [item.this for item in (first, *(self._tree.args.get("joins") or ())) if item]
        if not first:
            name = self._implied_table(tables)
            return [_Item(tables[name], name, name)]
        if len(nodes) > MAX_JOINED:
            raise InputError(f"query: FROM has {len(nodes)} tables; the most is {MAX_JOINED}")
        known = Names(list(tables), "table")
        names = [known.resolve(".".join(part.name for part in node.parts), "query") for node in nodes]
        aliases = [node.alias or name for node, name in zip(nodes, names, strict=True)]
        for alias, count in Counter(map(name_key, aliases)).items():
            if count > 1:
                raise InputError(f"query: {alias} stands twice in FROM; give each table an alias of its own")
        titles = names if len(set(names)) == len(names) else aliases
        return [*map(_Item, map(tables.__getitem__, names), aliases, titles)]

    def _implied_table(self, tables: dict[str, NamedTable]) -> str:
        """Without FROM, the columns must all be of one table."""
        names, owner = Names(self.attributes), owners(tables.values())
        written = (".".join(part.name for part in node.parts) for node in self._tree.find_all(exp.Column))
        each = [{owner[found] for found in names.matches(name)} for name in written]
        fitting = set(tables).intersection(*filter(None, each))
        if len(fitting) != 1:
            raise InputError(f"query: name the tables with FROM; they are {listed(list(tables), 20)}")
        return fitting.pop()

    def _slot(self, position: int, column: str) -> str:
        item = self._items[position]
        name = f"{item.title}.{column}"
        self._slots[name] = Slot(name, position, f"{item.table.name}.{column}")
        return name

    def _having(self, name: str, positions: Sequence[int]) -> list[tuple[int, str]]:
        return [(at, column) for at in positions for column in Names(self._items[at].table.columns).matches(name)]

    def _one(self, name: str, positions: Sequence[int]) -> tuple[int, str]:
        """The column of that name in these tables."""
        found = self._having(name, positions)
        if len(positions) > 1:
            found = [item for item in found if item not in self._merged]
        if not found and len(positions) == len(self._items) and (others := Names(self.attributes).matches(name)):
            raise InputError(f"query: no table in FROM has a column {shown(name)}; there is {listed(others)}")
        if not found:
            columns = dict.fromkeys(column for at in positions for column in self._items[at].table.columns)
            Names(list(columns)).resolve(name, "query")
        if len(found) > 1:
            candidates = listed([f"{self._items[at].alias}.{column}" for at, column in found], 20)
            raise InputError(f"query: column {shown(name)} is ambiguous; write one of {candidates}")
        return found[0]

    def _using(self, position: int, join: exp.Join) -> None:
        names = [node.name for node in join.args.get("using") or ()]
        if join.method:  # NATURAL
            names = [name for name in self._items[position].table.columns if self._having(name, range(position))]
        for name in names:
            earlier, own = self._one(name, range(position)), self._one(name, [position])
            self._merged.add(own)
            self.conditions.append(Compare(self._slot(*earlier), "=", Column(self._slot(*own))))

    def _called(self, qualifier: str) -> list[int]:
        """The positions of the tables with this alias, or else with this name."""
        for names in ([item.alias for item in self._items], [item.table.name for item in self._items]):
            if found := [at for at, name in enumerate(names) if name_key(name) == name_key(qualifier)]:
                return found
        return []

    def _qualified(self, qualifier: str) -> list[int]:
        if found := self._called(qualifier):
            return found
        aliases = listed([item.alias for item in self._items], 20)
        raise InputError(f"query: FROM has no table {shown(qualifier)}; it has {aliases}")

    def column(self, node: exp.Expression) -> str:
        node = node.unnest()  # type: ignore[assignment]
        if not isinstance(node, exp.Column):
            refuse(node)
        if node.is_star:
            refuse("star", node)
        dotted, everywhere = ".".join(part.name for part in node.parts), range(len(self._items))
        for at in (at for at, mark in enumerate(dotted) if mark == "."):  # either name may hold a dot
            if self._having(dotted[at + 1 :], positions := self._called(dotted[:at])):
                return self._slot(*self._one(dotted[at + 1 :], positions))
        if not node.table or self._having(dotted, everywhere):
            return self._slot(*self._one(dotted, everywhere))
        return self._slot(*self._one(node.name, self._qualified(dotted.removesuffix(f".{node.name}"))))

    def star(self, qualifier: str) -> list[str]:
        positions = self._qualified(qualifier) if qualifier else range(len(self._items))
        every = [(at, column) for at in positions for column in self._items[at].table.columns]
        return [self._slot(*item) for item in every if qualifier or item not in self._merged]

    def block(self, select: Sequence[str | Constant]) -> Block:
        """Each table comes after one that it is joined with, where there is one, so that no step is a product."""
        tables = tuple(item.table.name for item in self._items)
        written = Block(tables, tuple(self._slots.values()), tuple(select), tuple(self.conditions))
        links = [{one.position, other.position} for one, other in written.links()]
        order: list[int] = []
        while rest := [at for at in range(len(tables)) if at not in order]:
            order.append(next((at for at in rest if any({at, done} in links for done in order)), rest[0]))
        slots = tuple(slot._replace(position=order.index(slot.position)) for slot in written.slots)
        aliases = tuple(self._items[at].alias for at in order)
        return replace(written, tables=tuple(tables[at] for at in order), slots=slots, aliases=aliases)


def _constant(node: exp.Expression, as_text: bool) -> Constant | None:
    number = node.this if isinstance(node, exp.Neg) else node
    if not isinstance(number, exp.Literal) or (number.is_string and number is not node):
        return None
    if number.is_string:
        return Constant(number.name)
    exact = Decimal(number.name if number is node else f"-{number.name}")
    value = int(exact) if number.name.isdecimal() else exact
    return Constant(text_of(value) if as_text else value)


def _selected(tree: exp.Select, reader: _BlockReader, as_text: bool) -> list[tuple[str, str | Constant]]:
    """Each item of the SELECT list with its title."""
    if tree.args.get("group"):
        refuse("GROUP BY without an aggregate")
    found: list[tuple[str, str | Constant]] = []
    for item in tree.expressions:
        node = item.unalias().unnest()
        if node.key in ("star", "column") and node.is_star:
            found += [(name, name) for name in reader.star(node.text("table"))]
        elif constant := _constant(node, as_text):
            found.append((item.alias or text_of(constant.value), constant))
        else:
            found.append((item.alias or reader.column(node), reader.column(node)))
    if not found:
        raise InputError("query: SELECT names no column")
    return found


def parse_join(text: str, attributes: Sequence[str], conform: Callable[[str, Value], Value], as_text: bool) -> Query:
    """Columns of one table make the paper's query, and anything else a join. `as_text` reads a constant as text."""
    trees = blocks_of(select_tree(text, attributes))
    readers = [_BlockReader(tree, attributes, conform) for tree in trees]
    if any(map(has_aggregates, trees)):
        if len(trees) > 1:
            refuse("an aggregate in a UNION")
        query = with_aggregates(trees[0], readers[0], None)
        return replace(query, blocks=(readers[0].block(query.select),))
    lists = [_selected(tree, reader, as_text) for tree, reader in zip(trees, readers, strict=True)]
    if len(widths := list(dict.fromkeys(map(len, lists)))) > 1:
        raise InputError(f"query: the blocks of a UNION must select as many columns, not {widths[0]} and {widths[1]}")
    blocks = tuple(reader.block([item for _, item in own]) for reader, own in zip(readers, lists, strict=True))
    if len(blocks) > 1 or len(blocks[0].tables) > 1 or any(isinstance(item, Constant) for item in blocks[0].select):
        titles: list[str] = []
        for title, _ in lists[0]:
            titles.append(display.unused(title, titles))
        return Query(tuple(titles), blocks=blocks)
    if alias := trees[0].find(exp.Alias):
        refuse("an alias for a column, in a query on one table without an aggregate,", alias)
    where = trees[0].args.get("where")
    return Query(tuple(title for title, _ in lists[0]), readers[0].condition(where.this) if where else None)
