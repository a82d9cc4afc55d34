"""What the driver is given, and the facts that it writes beside a program: only those that the program reads."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple

from fdasp._driver import facts
from fdasp._driver.program import Program
from fdasp._driver.rules import Rules
from fdasp._driver.terms import quote
from fdasp._model.query import Query
from fdasp._model.values import Dependency, Row, Table, Value, text_of

_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,9})?"

MAX_TUPLES = 5_000_000


@dataclass(frozen=True)
class Problem:
    """A table with its dependencies, under some rules and options."""

    table: Table
    dependencies: tuple[Dependency, ...]
    numbers: Callable[[str, bool], Mapping[Value, Decimal]]
    """A column's values that are numbers. With True, an ambiguous spelling is an error."""
    dates: Callable[[Iterable[Value]], Mapping[Value, int]]
    """The ranks of the dates among a column's values."""
    rules: Rules
    off: frozenset[str]
    """The shortcuts that are switched off. The driver itself has none."""
    max_tuples: int | None


class Asked(NamedTuple):
    """What a question brings with it. `numbers` are the values that the query's condition compares as numbers."""

    query: Query | None = None
    numbers: facts.Numbers = MappingProxyType({})
    probe: Row | None = None
    scheme: tuple[str, ...] = ()


NOTHING_ASKED = Asked()


class InputFacts:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._table = problem, problem.table
        self.codec = facts.Codec(problem.table)

    def numbers(self, attribute: str, strict: bool, brought: Iterable[Value] = ()) -> dict[Value, Decimal]:
        """A column's values that are numbers, with those among the values that rules have `brought` to it."""
        found = {value: Decimal(text_of(value)) for value in brought if re.fullmatch(_NUMBER, text_of(value))}
        if attribute in self._table.attributes:
            found.update(self._problem.numbers(attribute, strict))
        return found

    def _number_facts(self, program: Program, asked: Asked) -> Iterator[str]:
        numbers, literals = dict(asked.numbers), facts.literals(asked.query.where if asked.query else None)
        if any(map(program.reads, ("rank/2", "rank/3", "integer/2"))):
            numbers = {name: self.numbers(name, False) for name in self._table.attributes} | numbers
            literals |= {text: Decimal(text) for text in re.findall(f'"({_NUMBER})"', program.text)}
            yield from facts.integers(numbers, self.codec)
        if not program.wanted.isdisjoint(("rank/2", "rank/3")):
            yield from facts.ranks(numbers, literals, self.codec.spell)

    def _date_facts(self) -> Iterator[str]:
        for name, column in zip(self._table.attributes, self._table.columns, strict=True):
            for value, rank in self._problem.dates(dict.fromkeys(column)).items():
                yield f"_date_rank({quote(name)},{self.codec.spell(name, value)},{rank})."

    def facts(self, program: Program, asked: Asked = NOTHING_ASKED) -> str:
        dependencies = self._problem.dependencies
        if "cell/3" in program.wanted:
            lines = list(facts.instance(self._table, dependencies, self.codec))
        else:
            lines = [*facts.attributes(self._table.attributes), *map(facts.dependency, dependencies)]
        if not program.wanted.isdisjoint(("source/2", "line/2")):
            lines += facts.origins(self._table)
        lines += self._number_facts(program, asked)
        if program.reads("_date_rank/3"):
            lines += self._date_facts()
        if asked.query:
            lines += [*facts.query(asked.query), *self.codec.spellings(asked.query.tested)]
        lines += [f"scheme(s,{quote(name)})." for name in asked.scheme]
        return "\n".join(lines + facts.probe(asked.probe or {}, self.codec))
