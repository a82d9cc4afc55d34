"""A query as a value: SELECT X [WHERE condition], as in Section 6.2, or one with joins or aggregates."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, TypeAlias

from fdasp._model.errors import LimitError, warn
from fdasp._model.values import NamedTable, Row, Table, Value, text_of


@dataclass(frozen=True)
class Column:
    name: str


Literal: TypeAlias = str | Decimal
"""A quoted literal compares as text, a Decimal as a number."""


@dataclass(frozen=True)
class Compare:
    attribute: str
    operator: str  # =, <>, <, <=, > or >=
    operand: Literal | Column


@dataclass(frozen=True)
class In:
    attribute: str
    literals: tuple[Literal, ...]


@dataclass(frozen=True)
class Not:
    part: "Condition"


@dataclass(frozen=True)
class And:
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class Or:
    parts: tuple["Condition", ...]


Condition: TypeAlias = Compare | In | Not | And | Or


def atoms(condition: Condition | None) -> Iterator[Compare | In]:
    match condition:
        case Compare() | In():
            yield condition
        case Not(part):
            yield from atoms(part)
        case And(parts) | Or(parts):
            for part in parts:
                yield from atoms(part)


def operands(atom: Compare | In) -> tuple[Literal | Column, ...]:
    return atom.literals if isinstance(atom, In) else (atom.operand,)


def columns_in(condition: Condition | None) -> tuple[str, ...]:
    names: list[str] = []
    for atom in atoms(condition):
        names += [atom.attribute, *(other.name for other in operands(atom) if isinstance(other, Column))]
    return tuple(dict.fromkeys(names))


def conjuncts(condition: Condition | None) -> list[Condition]:
    if isinstance(condition, And):
        return [item for part in condition.parts for item in conjuncts(part)]
    return [condition] if condition else []


def with_atoms(condition: Condition, change: Callable[[Compare | In], Condition]) -> Condition:
    match condition:
        case Not(part):
            return Not(with_atoms(part, change))
        case And(parts) | Or(parts):
            return replace(condition, parts=tuple(with_atoms(part, change) for part in parts))
    return change(condition)


def with_names(condition: Condition, new: Callable[[str], str]) -> Condition:
    def renamed(atom: Compare | In) -> Condition:
        if isinstance(atom, Compare) and isinstance(atom.operand, Column):
            return Compare(new(atom.attribute), atom.operator, Column(new(atom.operand.name)))
        return replace(atom, attribute=new(atom.attribute))

    return with_atoms(condition, renamed)


@dataclass(frozen=True)
class Constant:
    """A literal in a SELECT list."""

    value: Value

    @property
    def code(self) -> str:
        """What stands for its attribute. The constants 1 and 1.0 must not share one."""
        return f"\0{type(self.value).__name__} {text_of(self.value)}"


class Slot(NamedTuple):
    """A column that a block names: what it calls it, the position of its table in FROM, from 0, and its attribute."""

    name: str
    position: int
    attribute: str


@dataclass(frozen=True)
class Block:
    """SELECT … FROM … WHERE …, over the names of its slots. A tuple must meet all the `conditions`."""

    tables: tuple[str, ...]
    slots: tuple[Slot, ...]
    select: tuple[str | Constant, ...]
    conditions: tuple[Condition, ...] = ()
    aliases: tuple[str, ...] = field(default=(), compare=False)
    """What FROM calls each table, if it was read from SQL."""

    def slot(self, name: str) -> Slot:
        return next(item for item in self.slots if item.name == name)

    def attribute(self, name: str) -> str:
        return self.slot(name).attribute

    def written(self, name: str) -> str:
        """The column after its table's alias."""
        _, position, attribute = self.slot(name)
        return self.aliases[position] + attribute.removeprefix(self.tables[position])

    def links(self) -> list[tuple[Slot, Slot]]:
        """The columns of two tables that must be equal, the earlier table's first."""
        found = []
        for item in self.conditions:
            if isinstance(item, Compare) and item.operator == "=" and isinstance(item.operand, Column):
                one, other = self.slot(item.attribute), self.slot(item.operand.name)
                if one.position != other.position:
                    found.append((one, other) if one.position < other.position else (other, one))
        return found


class Match(NamedTuple):
    """A tuple for each table of a block, with at least the values that the block names."""

    block: Block
    tuples: list[Row]


class Aggregate(NamedTuple):
    function: str  # count, distinct (for COUNT(DISTINCT A)), sum, min or max
    attribute: str | None
    """None in COUNT(*)."""

    @property
    def is_count(self) -> bool:
        return self.function in ("count", "distinct")

    def __str__(self) -> str:
        if self.function == "distinct":
            return f"COUNT(DISTINCT {self.attribute})"
        return f"{self.function.upper()}({'*' if self.attribute is None else self.attribute})"


@dataclass(frozen=True)
class Query:
    select: tuple[str, ...]
    where: Condition | None = None
    blocks: tuple[Block, ...] = field(default=(), kw_only=True, repr=False)
    """With these it is a *join*: the union of the blocks. `select` then only names the columns of the result."""

    @property
    def condition(self) -> Condition | None:
        """All that it compares, over attributes."""
        if not self.blocks:
            return self.where
        return And(tuple(with_names(item, block.attribute) for block in self.blocks for item in block.conditions))

    @property
    def tested(self) -> tuple[str, ...]:
        """The attributes that the condition reads."""
        return columns_in(self.condition)

    @cached_property
    def coded(self) -> tuple[str, ...]:
        """The attribute of each value of an answer. A constant, or a union of several, gets a name of its own."""
        if not self.blocks:
            return self.select
        each = ([b.attribute(item) if isinstance(item, str) else item.code for item in b.select] for b in self.blocks)
        return tuple("\0".join(dict.fromkeys(names)) for names in zip(*each, strict=True))

    def as_join(self, tables: Iterable[NamedTable]) -> "Query":
        """The same query with blocks, if it is on one of these tables."""
        if self.blocks:
            return self
        own = tuple(table.name for table in tables if self.select[0] in table.attributes)
        slots = tuple(Slot(name, 0, name) for name in self.named)
        return Query(self.select, blocks=(Block(own, slots, self.select, tuple(conjuncts(self.where)), own),))

    def attribute(self, name: str) -> str:
        """Of a column that an aggregate takes."""
        return self.blocks[0].attribute(name) if self.blocks else name

    @property
    def aggregates(self) -> tuple[Aggregate, ...]:
        return ()

    @property
    def measured(self) -> tuple[str, ...]:
        """The attributes whose values an aggregate takes as numbers, if they have any."""
        names = (item.attribute for item in self.aggregates if item.attribute is not None and not item.is_count)
        return tuple(map(self.attribute, names))

    @property
    def named(self) -> tuple[str, ...]:
        if self.blocks:
            return tuple(dict.fromkeys(slot.attribute for block in self.blocks for slot in block.slots))
        aggregated = [item.attribute for item in self.aggregates if item.attribute is not None]
        return tuple(dict.fromkeys((*self.select, *self.tested, *aggregated)))


class Output(NamedTuple):
    """An item of a SELECT list with aggregates: its name in the result, and a grouped attribute or an aggregate."""

    name: str
    shown: str | Aggregate


@dataclass(frozen=True)
class AggregateQuery(Query):
    """`select` is its GROUP BY, so its groups are the answers of the plain query."""

    outputs: tuple[Output, ...] = ()

    @property
    def aggregates(self) -> tuple[Aggregate, ...]:
        return tuple(dict.fromkeys(item.shown for item in self.outputs if isinstance(item.shown, Aggregate)))


def compared_with_numbers(query: Query) -> set[str]:
    tests = atoms(query.condition)
    return {atom.attribute for atom in tests if any(isinstance(item, Decimal) for item in operands(atom))}


def too_large_a_join(block: Block, most: int) -> LimitError:
    return LimitError(
        f"the join of {', '.join(block.tables)} has more than {most:,} combinations of tuples; "
        "check that a condition links each table, or raise --max-tuples"
    )


def warn_incomparable(table: Table, found: Iterable[tuple[str, Value]]) -> None:
    """`found` are the values, with their attributes, that were compared with a number and are not one."""
    warn_of_values(table, found, "cannot be compared with a number and fail the comparison")


def warn_of_values(table: Table, found: Iterable[tuple[str, Value]], fate: str) -> None:
    """One warning for each attribute, which counts the values and their cells."""
    by_attribute: dict[str, set[str]] = {}
    for attribute, value in found:
        by_attribute.setdefault(attribute, set()).add(text_of(value))
    for attribute, texts in sorted(by_attribute.items()):
        column = Counter(table.column(attribute) if attribute in table.attributes else ())
        cells = sum(count for value, count in column.items() if value is not None and text_of(value) in texts)
        warn(f"{len(texts):,} value(s) of {attribute}, in {cells:,} cell(s), {fate}, such as {min(texts)!r}")


def warn_of_folds(query: Query, folds: tuple[str, ...]) -> None:
    """A fold settles which values of one column are equal, and no more than that."""
    for atom in atoms(query.condition):
        if folds and not query.blocks and isinstance(atom, Compare) and isinstance(atom.operand, Column):
            warn("--fold makes spellings equal within a column; text in two different columns is compared as spelt")
        elif (
            "dates" in folds
            and isinstance(atom, Compare)
            and isinstance(atom.operand, str)
            and atom.operator not in ("=", "<>")
        ):
            warn("--fold dates makes spellings equal, but < and > compare text, which suits only dates like 2024-01-31")
