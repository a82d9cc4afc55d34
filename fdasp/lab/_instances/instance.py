"""An instance of the lab: a table and its dependencies, with any queries, probe tuples and sources."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from fdasp._database import Database
from fdasp._model import display
from fdasp._model.errors import DataWarning
from fdasp._model.query import And, Column, Compare, Condition, In, Not, Or, Query
from fdasp._model.values import Dependency, Source, Table, quoted_name
from fdasp._output import tables
from fdasp.lab._instances import facts

TextRecord: TypeAlias = tuple[str | None, ...]
SECOND_ROWS, SECOND_FDS = "second_rows", "second_fds"
"""Among a claim's needs, and the names of its parameters in Python."""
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
    return f"{attribute.lower()}{'' if len(attribute) == 1 and attribute.isalpha() else '_'}{index + 1}"


def source_name(number: int) -> str:
    return f"s{number}"


def _sql_name(name: str) -> str:
    return quoted_name(name) if " " not in name else '"' + name.replace('"', '""') + '"'


def _sql_text(value: object) -> str:
    return "'" + str(value).replace("'", "''") + "'"


def _sql_condition(condition: Condition, nested: bool = False) -> str:
    match condition:
        case Compare(attribute, operator, str(value)):
            return f"{_sql_name(attribute)} {operator} {_sql_text(value)}"
        case Compare(attribute, operator, Column(other)):
            return f"{_sql_name(attribute)} {operator} {_sql_name(other)}"
        case In(attribute, literals) if all(isinstance(item, str) for item in literals):
            return f"{_sql_name(attribute)} IN ({', '.join(map(_sql_text, literals))})"
        case Not(part):
            return f"NOT ({_sql_condition(part)})"
        case And(parts) | Or(parts):
            text = f" {type(condition).__name__.upper()} ".join(_sql_condition(part, True) for part in parts)
            return f"({text})" if nested else text
    raise ValueError(f"the lab's queries compare an attribute with texts or another attribute, unlike {condition}")


def sql(query: Query) -> str:
    where = f" WHERE {_sql_condition(query.where)}" if query.where else ""
    return f"SELECT {', '.join(map(_sql_name, query.select))}{where}"


@dataclass(frozen=True)
class Instance:
    """A record has one place per attribute, with None for a null. `rows`, `queries` and `probes` are easier to read."""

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

    def without_duplicates(self) -> "Instance":
        """The paper's tables and sets of dependencies are sets."""
        rows = dict.fromkeys(zip(self.records, self.sources_of_rows(), strict=True))
        owners: dict[Dependency, set[int]] = {}
        for item, own in zip(self.fds, self.sources_of_fds(), strict=True):
            owners.setdefault(item, set()).update(own)
        second_records = self.second_records and tuple(dict.fromkeys(self.second_records))
        second_fds = self.second_fds and tuple(dict.fromkeys(self.second_fds))
        same_second = (second_records, second_fds) == (self.second_records, self.second_fds)
        if len(rows) == len(self.records) and len(owners) == len(self.fds) and same_second:
            return self
        return replace(
            self,
            second_records=second_records,
            second_fds=second_fds,
            records=tuple(record for record, _ in rows),
            fds=tuple(owners),
            row_sources=tuple(source for _, source in rows if self.row_sources),
            fd_sources=tuple(tuple(sorted(own)) for own in owners.values() if self.fd_sources),
        )

    def database(self, source: int | None = None, **options: Any) -> Database:
        """The instance, or one source, as a Database with these options. In a claim it has the rules under test."""
        rows = [
            (record, Source(source_name(own), (line,)))
            for line, (record, own) in enumerate(zip(self.records, self.sources_of_rows(), strict=True), 1)
            if source in (None, own)
        ]
        fds = [item for item, own in zip(self.fds, self.sources_of_fds(), strict=True) if source in (None, *own)]
        columns = tuple([record[at] for record, _ in rows] for at in range(len(self.attributes)))
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            table = Table(self.attributes, columns, tuple(origin for _, origin in rows))
            return Database(table, fds, **with_rules_under_test(options))

    def _second_facts(self) -> Iterator[Sequence[str]]:
        """The second table's rows are numbered on from the first's, so that a claim can unite the two."""
        if self.second_rows is not None:
            yield ["has_second(rows)."]
            for number, row in enumerate(self.second_rows, len(self.records) + 1):
                yield [f"second_{fact}" for fact in facts.row(number, row)]
        if self.second_fds is not None:
            yield ["has_second(fds)."]
            yield from map(facts.second_dependency, self.second_fds)

    def _facts(self, with_sources: bool = False) -> Iterator[Sequence[str]]:
        """The single facts of each line."""
        yield facts.attributes(self.attributes)
        yield from map(facts.dependency, self.fds)
        for number, row in enumerate(self.rows, 1):
            yield facts.row(number, row)
        yield from self._second_facts()
        yield from map(facts.query, self.parsed_queries[:1])
        yield from map(facts.probe, self.probes[:1])
        if with_sources or self.row_sources or self.fd_sources:
            for number, source in enumerate(self.sources_of_rows(), 1):
                yield facts.origin(number, source_name(source))
            for item, own in zip(self.fds, self.sources_of_fds(), strict=True):
                yield [fact for source in own for fact in facts.dependency(item, source_name(source))]

    def fact_lines(self, with_sources: bool = False) -> Iterator[str]:
        """The facts of the table, the dependencies, the first query and the first probe."""
        return map(" ".join, self._facts(with_sources))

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
            margins.append(["source", *map(source_name, self.row_sources), *[""] * len(second)])
        if second:
            margins.append(["table", *["first"] * len(self.records), *["second"] * len(second)])
        return [[*line, *notes] for line, *notes in zip(lines, *margins, strict=True)]

    def captions(self) -> Mapping[str, str]:
        """What stands under the table."""
        fds = [*map(str, self.fds)]
        for at, own in enumerate(self.fd_sources):
            fds[at] += f" (in {', '.join(map(source_name, own))})"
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
