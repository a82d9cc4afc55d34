"""The parts of an instance as facts, one to an item, from the writer that a Database uses too."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache

from fdasp._driver import facts, terms
from fdasp._driver.problem import Numbers
from fdasp._model.query import Query
from fdasp._model.values import Dependency, NamedTable, Table, Value, text_of

HEADING = f"% fdasp facts, format {facts.FORMAT}"
_quote = lru_cache(maxsize=4096)(terms.quote)


class _TextCodec(facts.Codec):
    """The lab's values are all text, so it needs no table to tell them from one another."""

    def spell(self, attribute: str, value: Value) -> str:
        return _quote(text_of(value))


_CODEC = _TextCodec(Table((), (), ()))


def attributes(names: Iterable[str]) -> list[str]:
    return facts.attributes(names)


@lru_cache(maxsize=4096)
def dependency(item: Dependency, source: str | None = None) -> tuple[str, ...]:
    """As fd/2, or as a source's source_fd/3. A long left side brings more facts."""
    return single(facts.dependency(item, "fd(" if source is None else f"source_fd({_quote(source)},"))


@lru_cache(maxsize=4096)
def second_dependency(item: Dependency) -> tuple[str, ...]:
    return single(facts.dependency(item, "second_fd("))


def single(text: str) -> tuple[str, ...]:
    return tuple(f"{terms.spell(term)}." for term in terms.parse(text) if term != terms.Function("."))


def row(number: int, values: Mapping[str, Value]) -> list[str]:
    return facts.cells(number, values, _CODEC)


def origin(number: int, source: str, line: int | None = None) -> list[str]:
    """Without a line, a row's line is its number."""
    return facts.origin(number, source, line or number)


@lru_cache(maxsize=4096)
def is_number(text: str) -> bool:
    """Whether it is one of the plain spellings that every option reads alike."""
    return bool(re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", text))


def numbers(found: Numbers, queries: Iterable[Query], literals: Mapping[str, Decimal]) -> list[str]:
    """rank/3 and integer/2 for the numbers of each column, and rank/2 for those of a query or of the rules."""
    for asked in queries:
        literals = {**literals, **facts.literals(asked.where)}
    return list(dict.fromkeys([*facts.integers(found, _CODEC), *facts.ranks(found, literals, _CODEC.spell)]))


def query(asked: Query) -> list[str]:
    return facts.query(asked)


def probe(values: Mapping[str, Value]) -> list[str]:
    return facts.probe(values, _CODEC)


def tables(named: Iterable[NamedTable]) -> list[str]:
    return facts.tables(named)


def join(asked: Query) -> list[str]:
    return facts.join(asked, _CODEC)
