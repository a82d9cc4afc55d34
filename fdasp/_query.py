"""A query as a value: SELECT X [WHERE condition], as in Section 6.2."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias


ANSWERS = {"all": "ans", "consistent": "ans⁺", "up": "ans↑", "down": "ans↓"}
"""The kinds of answer, and the paper's names for them."""


@dataclass(frozen=True)
class Column:
    name: str


Literal: TypeAlias = str | Decimal
"""A quoted literal compares as text, a Decimal as a number."""


@dataclass(frozen=True)
class Comparison:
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


Condition: TypeAlias = Comparison | In | Not | And | Or


def atoms(condition: Condition | None) -> Iterator[Comparison | In]:
    match condition:
        case Comparison() | In():
            yield condition
        case Not(part):
            yield from atoms(part)
        case And(parts) | Or(parts):
            for part in parts:
                yield from atoms(part)


def operands(atom: Comparison | In) -> tuple[Literal | Column, ...]:
    return atom.literals if isinstance(atom, In) else (atom.operand,)


@dataclass(frozen=True)
class Query:
    select: tuple[str, ...]
    where: Condition | None = None

    @property
    def tested(self) -> tuple[str, ...]:
        """The attributes that the condition reads."""
        names: list[str] = []
        for atom in atoms(self.where):
            names += [atom.attribute, *(other.name for other in operands(atom) if isinstance(other, Column))]
        return tuple(dict.fromkeys(names))

    @property
    def named(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.select + self.tested))
