"""Rules see values as strings, so they order them as text. Where that is the wrong order for a column, this warns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any

from fdasp._driver import facts, library, pool, terms, variants
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import derived_by
from fdasp._driver.problem import Problem
from fdasp._driver.rules import Rules
from fdasp._lint.flow import INTEGER, UNNAMED, Flow, Meeting, Sketch
from fdasp._lint.lint import NUMBERS, documented
from fdasp._model.errors import InputError
from fdasp._model.values import Dependency, Value, text_of

# Rules without any of these are not even parsed.
_ORDERS = re.compile(r"[<>]|#m(in|ax)\b|#sum|\b(rank|integer)\(")


@lru_cache(maxsize=64)
def _meetings(
    rules: Rules, attributes: tuple[str, ...], dependencies: tuple[Dependency, ...], selected: tuple[str, ...]
) -> tuple[list[tuple[Statement, Meeting]], list[str]]:
    """With the columns that UNNAMED stands for."""
    own = rules.own()
    suspects = {item for item in own if _ORDERS.search(item.text) and not variants.is_shipped(item.place)}
    if not suspects:
        return [], []
    wanted = {"cell/3", "given/3", "box/3", "fd/2"}.union(*(item.reads for item in suspects))
    while fresh := {name for item in own if item.derives & wanted for name in item.reads} - wanted:
        wanted |= fresh
    needed = [item for item in own if item in suspects or item.derives & wanted or item.kind == "Definition"]
    texts = (*(item.text for item in needed), *(f"#const {name}={value}." for name, value in rules.constants))
    whole, in_use = " ".join(texts), {name for left, right in dependencies for name in (*left, right)}
    unnamed = [name for name in attributes if name not in in_use and terms.quote(name) not in whole]
    columns = [*(name for name in attributes if name not in unnamed), UNNAMED]
    flow = Flow(columns, dependencies, selected, derived_by(own) - documented(library.CORE))
    found = flow.meetings(pool.run(pool.Job("scopes.scopes", (texts,))).value)
    return [(item, each) for item, met in zip(needed, found, strict=False) if item in suspects for each in met], unnamed


def _sides(pair: Sequence[Sketch], unnamed: Sequence[str]) -> Iterator[frozenset[Sketch]]:
    """With the table's own columns. A column of a union is named after several (Query.coded)."""
    for column in unnamed if ("cell", UNNAMED) in pair else [""]:
        names = (column if term[1] == UNNAMED else term[1] for term in pair if term[0] == "cell")
        cells = {("cell", own) for name in names for own in name.split("\0") if own}
        yield frozenset(cells).union(term for term in pair if term[0] != "cell")


def _misplaced(order: Mapping[str, Any]) -> str | None:
    """Two texts that do not sort as what they stand for."""
    pairs = pairwise(sorted(order))
    return next((f"{terms.quote(a)} comes before {terms.quote(b)}" for a, b in pairs if order[a] >= order[b]), None)


class Orders:
    """What goes wrong where these rules order the values of this table."""

    def __init__(self, problem: Problem, codec: facts.Codec) -> None:
        self._problem, self._codec = problem, codec
        self._faults: dict[frozenset[Sketch], str | None] = {}
        self._told: set[tuple[Statement, tuple[str, ...]]] = set()

    def _values(self, term: Sketch) -> dict[str, Value]:
        """By the text that the rules see."""
        if term[0] == "string":
            return {term[1]: term[1]}
        spelt = self._codec.terms_of(term[1]) or ()
        return {text: self._codec.value(term[1], text) for text in spelt if isinstance(text, str)}

    def _numbers(self, term: Sketch) -> Mapping[Value, Decimal]:
        if term[0] == "string":
            return dict(facts.quoted_numbers(terms.quote(term[1])).items())
        return self._problem.numbers(term[1], True) if term[1] in self._problem.table.attributes else {}

    def _unclear(self, sides: frozenset[Sketch]) -> str | None:
        """A spelling such as 1,000 that may be either of two numbers."""
        try:
            for term in sorted(sides):
                self._numbers(term)
        except InputError as doubt:
            return str(doubt)
        return None

    def _fault(self, sides: frozenset[Sketch]) -> str | None:
        if unclear := self._unclear(sides):
            return f"; rank/3 compares numbers, but in {unclear}"
        each = {term: self._numbers(term) for term in sorted(sides)}
        numbers = {text_of(value): number for found in each.values() for value, number in found.items()}
        if all(each.values()):
            with_limit = "9 comes after 10" if any(sort == "string" for sort, _ in sides) else None
            if example := _misplaced(numbers) or with_limit:
                return f", in which {example}; rank/3 compares numbers"
        values = {text: value for term in sorted(sides) for text, value in self._values(term).items()}
        ranks = self._problem.dates(value for text, value in values.items() if text not in numbers)
        if example := _misplaced({text: ranks[value] for text, value in values.items() if value in ranks}):
            return f", in which {example}; rank/3 is only for numbers, so write the dates as YYYY-MM-DD"
        return None

    def _doubt(self, how: str, texts: Sequence[str], sides: frozenset[Sketch]) -> str | None:
        if how == "number":
            return (unclear := self._unclear(sides)) and f"{texts[0]} leaves out a value of {unclear}"
        what = (
            f"{texts[0]} is compared with {texts[1]}" if how == "comparison" else f"an aggregate runs over {texts[0]}"
        )
        if how == "sum":
            return f"{what}, but {NUMBERS}"
        if INTEGER in sides:
            return f"{what}, which sets a value against an integer, but {NUMBERS}"
        if not {term[0] for term in sides} <= {"cell", "string"}:
            return None
        if sides not in self._faults:
            self._faults[sides] = self._fault(sides)
        return self._faults[sides] and f"{what} as text{self._faults[sides]}"

    def _is_stock(self, item: Statement) -> bool:
        """A copy of an encoding, or of a variant, keeps statements that are meant as they are."""
        names = (*self._problem.rules.swapped, *library.within("variants"))
        return any(item.text == other.text for name in names for other in library.statements(name))

    def new_doubts(self, selected: tuple[str, ...] = ()) -> Iterator[str]:
        """At most one for each comparison or aggregate. `selected` are the columns of the query's answers."""
        problem, told = self._problem, self._told
        found, unnamed = _meetings(problem.rules, problem.table.attributes, problem.dependencies, selected)
        for item, (how, texts, *pair) in found:
            for sides in _sides(pair, unnamed):
                if (item, texts) not in told and (doubt := self._doubt(how, texts, sides)):
                    told.add((item, texts))
                    if not self._is_stock(item):
                        yield f"{item.place}: {doubt}"
