"""An instance of the lab: a table and its dependencies, with any queries, probe tuples and sources."""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeAlias

from fdasp._database import Database
from fdasp._model import display
from fdasp._model.errors import DataWarning
from fdasp._model.query import Aggregate, And, Column, Compare, Condition, In, Not, Or, Query
from fdasp._model.values import Dependency, Source, Table, Value, quoted_name
from fdasp._output import tables
from fdasp.lab._instances import facts

TextRecord: TypeAlias = tuple[str | None, ...]
SECOND_ROWS, SECOND_FDS = "second_rows", "second_fds"
"""Among a claim's needs, and the names of its parameters in Python."""
_RESERVED = ("select", "distinct", "from", "where", "not", "and", "or")
RULE_OPTIONS = frozenset({"rules", "replace", "constants", "variants"})
_under_test: ContextVar[object] = ContextVar("the rules under test", default=None)


@contextmanager
def testing(variant: object) -> Iterator[None]:
    """While a claim runs, `Instance.database` gives these rules."""
    token = _under_test.set(variant)
    try:
        yield
    finally:
        _under_test.reset(token)


def with_rules_under_test(options: Mapping[str, Any]) -> Mapping[str, Any]:
    """A Database's options, with the variant under test unless they choose rules themselves."""
    variant = _under_test.get()
    return options if variant is None or RULE_OPTIONS & options.keys() else {**options, "rules": variant}


def attribute_name(position: int) -> str:
    return chr(ord("A") + position) if position < 26 else f"X{position + 1}"


def attribute_names(count: int) -> tuple[str, ...]:
    return tuple(map(attribute_name, range(count)))


def value_name(attribute: str, index: int) -> str:
    """a1, a2, ... for A, from index 0."""
    return f"{attribute.lower()}{'' if len(attribute.lower()) == 1 and attribute.isalpha() else '_'}{index + 1}"


def is_made_up(value: str) -> bool:
    """Whether it has the form that `value_name` gives."""
    return bool(re.fullmatch(r"(?s)([^\W\d_]|.+_)[1-9][0-9]*", value))


def source_name(number: int) -> str:
    return f"s{number}"


def _sql_name(name: str) -> str:
    is_bare = name.isidentifier() and name.lower() not in _RESERVED
    return quoted_name(name) if is_bare else '"' + name.replace('"', '""') + '"'


def sql_text(value: object) -> str:
    return str(value) if isinstance(value, Decimal) else "'" + str(value).replace("'", "''") + "'"


def sql_condition(condition: Condition, nested: bool = False, name: Callable[[str], str] = _sql_name) -> str:
    match condition:
        case Compare(attribute, operator, Column(other)):
            return f"{name(attribute)} {operator} {name(other)}"
        case Compare(attribute, operator, value):
            return f"{name(attribute)} {operator} {sql_text(value)}"
        case In(attribute, literals):
            return f"{name(attribute)} IN ({', '.join(map(sql_text, literals))})"
        case Not(part):
            return f"NOT ({sql_condition(part, False, name)})"
        case And(parts) | Or(parts):
            text = f" {type(condition).__name__.upper()} ".join(sql_condition(part, True, name) for part in parts)
            return f"({text})" if nested else text


def _sql_aggregate(item: Aggregate) -> str:
    return str(item._replace(attribute=item.attribute and _sql_name(item.attribute)))


def sql(query: Query) -> str:
    where = f" WHERE {sql_condition(query.where)}" if query.where else ""
    columns = [*map(_sql_name, query.select)]
    groups = f" GROUP BY {', '.join(columns)}" if columns and query.aggregates else ""
    return f"SELECT {', '.join([*columns, *map(_sql_aggregate, query.aggregates)])}{where}{groups}"


@dataclass(frozen=True)
class Instance:
    """A generated table: `attributes`, `rows` and `fds`, with any `query`, `probe`, `second_rows` and `second_fds`.

    `database(**options)` gives it as a Database. Within a claim, that has the rules under test.
    """

    attributes: tuple[str, ...]
    records: tuple[TextRecord, ...]
    fds: tuple[Dependency, ...]
    parsed_queries: tuple[Query, ...] = ()
    probe_records: tuple[TextRecord, ...] = ()
    row_sources: tuple[int, ...] = ()
    """Each row's source, from 1. Empty where there is only one."""
    fd_sources: tuple[tuple[int, ...], ...] = ()
    """The sources that have each dependency."""
    second_records: tuple[TextRecord, ...] | None = None
    second_fds: tuple[Dependency, ...] | None = None
    """A second table over the same attributes, and a second set of dependencies, where a claim asks for them."""
    row_lines: tuple[int, ...] = ()
    """Each row's line in its source. Empty where that is the row's number."""
    source_names: tuple[str, ...] = ()
    """The names of the first sources, where those are not s1, s2, ...."""

    def _mapping(self, record: TextRecord) -> dict[str, str]:
        return {name: value for name, value in zip(self.attributes, record, strict=True) if value is not None}

    @property
    def rows(self) -> list[dict[str, str]]:
        return [*map(self._mapping, self.records)]

    @property
    def second_rows(self) -> list[dict[str, str]] | None:
        return None if self.second_records is None else [*map(self._mapping, self.second_records)]

    @property
    def _size(self) -> int:
        """What a bound on rows counts: those of both tables."""
        return len(self.records) + len(self.second_records or ())

    @property
    def queries(self) -> list[str]:
        return [*map(sql, self.parsed_queries)]

    @property
    def probes(self) -> list[dict[str, str]]:
        return [*map(self._mapping, self.probe_records)]

    @property
    def query(self) -> str | None:
        return next(iter(self.queries), None)

    @property
    def probe(self) -> dict[str, str] | None:
        return next(iter(self.probes), None)

    def sources_of_rows(self) -> Sequence[int]:
        return self.row_sources or (1,) * len(self.records)

    def sources_of_fds(self) -> Sequence[tuple[int, ...]]:
        return self.fd_sources or ((1,),) * len(self.fds)

    def source_name(self, number: int) -> str:
        return self.source_names[number - 1] if number <= len(self.source_names) else source_name(number)

    def with_rows_at(self, positions: Sequence[int]) -> "Instance":
        """With these of its rows, from 0, each with its source and line."""
        return replace(
            self,
            records=tuple(self.records[at] for at in positions),
            row_sources=tuple(self.row_sources[at] for at in positions if self.row_sources),
            row_lines=tuple(self.row_lines[at] for at in positions if self.row_lines),
        )

    def has_repeats(self) -> bool:
        """Whether some source has a row twice."""
        return len(set(zip(self.records, self.sources_of_rows(), strict=True))) < len(self.records)

    def without_duplicates(self, but_rows: bool = False) -> "Instance":
        """The paper's tables and sets of dependencies are sets. With `but_rows`, the table keeps its repeats."""
        rows: dict[object, int] = {}
        for at, row in enumerate(zip(self.records, self.sources_of_rows(), strict=True)):
            rows.setdefault(at if but_rows else row, at)
        owners: dict[Dependency, set[int]] = {}
        for item, own in zip(self.fds, self.sources_of_fds(), strict=True):
            owners.setdefault(item, set()).update(own)
        second_records = self.second_records and tuple(dict.fromkeys(self.second_records))
        second_fds = self.second_fds and tuple(dict.fromkeys(self.second_fds))
        same_second = (second_records, second_fds) == (self.second_records, self.second_fds)
        if len(rows) == len(self.records) and len(owners) == len(self.fds) and same_second:
            return self
        return replace(
            self.with_rows_at(list(rows.values())),
            second_records=second_records,
            second_fds=second_fds,
            fds=tuple(owners),
            fd_sources=tuple(tuple(sorted(own)) for own in owners.values() if self.fd_sources),
        )

    def database(self, source: int | None = None, **options: Any) -> Database:
        """The instance, or one source, as a Database with these options. In a claim it has the rules under test."""
        lines = self.row_lines or range(1, len(self.records) + 1)
        rows = [
            (record, Source(self.source_name(own), (line,)))
            for record, own, line in zip(self.records, self.sources_of_rows(), lines, strict=True)
            if source in (None, own)
        ]
        fds = [item for item, own in zip(self.fds, self.sources_of_fds(), strict=True) if source in (None, *own)]
        columns = tuple([record[at] for record, _ in rows] for at in range(len(self.attributes)))
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            table = Table(self.attributes, columns, tuple(origin for _, origin in rows))
            return Database(table, fds, **with_rules_under_test(options))

    def _second_facts(self, first: int = 1) -> Iterator[Sequence[str]]:
        """The second table's rows are numbered on from the first's, so that a claim can unite the two."""
        if self.second_rows is not None:
            yield ["has_second(rows)."]
            for number, row in enumerate(self.second_rows, len(self.records) + first):
                yield [f"second_{fact}" for fact in facts.row(number, row)]
        if self.second_fds is not None:
            yield ["has_second(fds)."]
            yield from map(facts.second_dependency, self.second_fds)

    def _facts(self, with_sources: bool = False, first: int = 1) -> Iterator[Sequence[str]]:
        """The single facts of each line. `first` is the number of the first row."""
        yield facts.attributes(self.attributes)
        yield from map(facts.dependency, self.fds)
        for number, row in enumerate(self.rows, first):
            yield facts.row(number, row)
        yield from self._second_facts(first)
        yield from map(facts.query, self.parsed_queries[:1])
        yield from map(facts.probe, self.probes[:1])
        if with_sources or self.row_sources or self.fd_sources:
            for at, source in enumerate(self.sources_of_rows()):
                yield facts.origin(first + at, self.source_name(source), self.row_lines[at] if self.row_lines else None)
            for item, own in zip(self.fds, self.sources_of_fds(), strict=True):
                yield [fact for source in own for fact in facts.dependency(item, self.source_name(source))]

    def _atoms(self) -> list[str]:
        return [fact.removesuffix(".") for line in self._facts() for fact in line]

    def _number_facts(self, literals: Mapping[str, Decimal]) -> list[str]:
        """What fdasp says of the numbers in its tables and its query, and of these that the rules have."""
        found: dict[str, dict[Value, Decimal]] = {}
        for record in self.records + (self.second_records or ()):
            for name, value in zip(self.attributes, record, strict=True):
                if value and facts.is_number(value):
                    found.setdefault(name, {})[value] = Decimal(value)
        return facts.numbers(found, self.parsed_queries[:1], literals)

    def fact_lines(self, with_sources: bool = False, first: int = 1) -> Iterator[str]:
        """The facts of the table, the dependencies, the first query and the first probe."""
        return map(" ".join, self._facts(with_sources, first))

    def to_json(self) -> dict[str, Any]:
        found = {
            "attributes": list(self.attributes),
            "rows": [*map(self._mapping, self.records)],
            "fds": [*map(str, self.fds)],
            "query": self.query,
            "tuple": next(map(self._mapping, self.probe_records), None),
        }
        if self.row_sources or self.fd_sources:
            found["sources"] = {"rows": list(self.row_sources), "fds": [*map(list, self.fd_sources)]}
        if self.source_names:
            found["source_names"] = list(self.source_names)
        if self.row_lines:
            found["lines"] = list(self.row_lines)
        if self.second_records is not None:
            found[SECOND_ROWS] = [*map(self._mapping, self.second_records)]
        if self.second_fds is not None:
            found[SECOND_FDS] = [*map(str, self.second_fds)]
        return found

    def grid(self) -> list[list[str]]:
        """The header and the rows, as text."""
        second = self.second_records or ()
        lines = [list(self.attributes), *([value or "" for value in record] for record in self.records + second)]
        margins = []
        if self.row_sources:
            margins.append(["source", *map(self.source_name, self.row_sources), *[""] * len(second)])
        if self.row_lines:
            margins.append(["line", *map(str, self.row_lines), *[""] * len(second)])
        if second:
            margins.append(["table", *["first"] * len(self.records), *["second"] * len(second)])
        return [[*line, *notes] for line, *notes in zip(lines, *margins, strict=True)]

    def captions(self) -> Mapping[str, str]:
        """What stands under the table."""
        fds = [*map(str, self.fds)]
        for at, own in enumerate(self.fd_sources):
            fds[at] += f" (in {', '.join(map(self.source_name, own))})"
        found = {
            "dependencies": "; ".join(fds) or "none",
            "second table": "empty" if self.second_records == () else "",
            "second dependencies": "" if self.second_fds is None else "; ".join(map(str, self.second_fds)) or "none",
            "query": "; ".join(self.queries),
            "tuple": "; ".join(map(display.assignment, self.probes)),
        }
        return {name: text for name, text in found.items() if text}

    def __str__(self) -> str:
        return tables.figure(self.grid(), self.captions())

    def _repr_html_(self) -> str:
        return display.figure(self.grid(), self.captions())
