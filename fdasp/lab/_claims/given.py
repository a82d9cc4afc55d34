"""A user's own table as an instance, with its real names, values, sources and options."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from fdasp._database import Database, Dependencies, facts_for, problem_of
from fdasp._driver import facts
from fdasp._driver.program import Program
from fdasp._model import display
from fdasp._model.errors import InputError
from fdasp._model.values import Record, Value, text_of
from fdasp.lab._claims.asp import AspChecker, ContrastChecker
from fdasp.lab._claims.outcomes import Checker
from fdasp.lab._instances.facts import single
from fdasp.lab._instances.instance import RULE_OPTIONS, Instance, TextRecord, with_rules_under_test

_MOST_SHOWN = 30
_ABOUT_VALUES = ("rank(", "integer(", "_left_out(", "spelling(")


@dataclass(frozen=True)
class StatedInstance(Instance):
    """Its facts are these lines. They say more than the records do: the order of numbers, the names of sources."""

    lines: tuple[str, ...] = field(default=(), repr=False)
    sql: str | None = None

    @property
    def queries(self) -> list[str]:
        return [self.sql] if self.sql else []

    def fact_lines(self, with_sources: bool = False, first: int = 1) -> Iterator[str]:
        return iter(self.lines)

    def _number_facts(self, literals: Mapping[str, Decimal]) -> list[str]:
        return []

    def _facts(self, with_sources: bool = False, first: int = 1) -> Iterator[Sequence[str]]:
        return map(single, self.lines)

    def grid(self) -> list[list[str]]:
        return super().grid()[: 1 + _MOST_SHOWN]

    def captions(self) -> Mapping[str, str]:
        more = {"not shown": display.counted(self._size - _MOST_SHOWN, "more row")} if self._size > _MOST_SHOWN else {}
        return {**more, **super().captions()}


@dataclass(frozen=True)
class GivenInstance(StatedInstance):
    """The records hold the values as text, to show them. A claim in Python gets the values themselves."""

    db: Database = field(kw_only=True, compare=False)
    second: Database | None = field(default=None, compare=False)
    asked: Mapping[str, Value] | None = field(default=None, compare=False)

    @property
    def rows(self) -> list[Any]:
        return list(self.db.rows)

    @property
    def second_rows(self) -> list[Any] | None:
        return None if self.second is None else list(self.second.rows)

    @property
    def probes(self) -> list[Any]:
        return [self.asked] if self.asked else []

    def database(self, source: int | None = None, **options: Any) -> Database:
        for name in sorted(options.keys() - RULE_OPTIONS):
            raise InputError(f"a given table keeps its own options, so {name} cannot be set here")
        db = self.db.with_rules(**with_rules_under_test(options))
        if source is None:
            return db
        return db.with_rows([row for row, own in zip(self.rows, self.sources_of_rows(), strict=True) if own == source])


def _texts(record: Record) -> TextRecord:
    return tuple(None if value is None else text_of(value) for value in record)


def _program_of(checker: Checker) -> Program:
    """One that reads all that the claim's programs do. It decides which facts are written."""
    sides = [checker.stock, checker.variant] if isinstance(checker, ContrastChecker) else [checker]
    in_asp = [side for side in sides if isinstance(side, AspChecker)]
    if not in_asp:
        return Program("", (), wanted=frozenset({"cell/3"}))
    wanted = frozenset({"cell/3"}).union(*(side.reads for side in in_asp))
    return Program(checker.text, (), own=tuple(item for side in in_asp for item in side.plain.own), wanted=wanted)


def _lines(instance: GivenInstance, program: Program) -> list[str]:
    query = instance.sql if program.text else None  # a claim in Python may take SQL that has no facts
    db, asked = instance.db.with_rules(), (program, query, instance.asked)
    lines = facts_for(db, *asked).split("\n")
    if instance.second_rows:  # the numbers of both tables stand in one order
        both = facts_for(db.with_rows([*instance.rows, *instance.second_rows]), *asked).split("\n")
        lines = [line for line in lines if not line.startswith(_ABOUT_VALUES)]
        lines += [line for line in both if line.startswith(_ABOUT_VALUES)]
    if "source_fd/3" in program.wanted:
        names = dict.fromkeys(source.name for source in problem_of(db).table.sources)
        lines += [facts.dependency(item, f"source_fd({facts.side([name])},") for name in names for item in db.fds]
    return [*filter(None, lines), *map(" ".join, instance._second_facts())]


@dataclass(frozen=True)
class GivenTable:
    """The arguments of `replay`. Each source of the table has all its dependencies."""

    db: Database
    query: str | None
    probe: Mapping[str, Value] | str | None
    second_rows: Any
    second_fds: Dependencies

    def instance(self, checker: Checker) -> Instance:
        """With the facts that this claim reads."""
        db, runs = self.db.with_rules(), problem_of(self.db).table.sources  # without its caches, it can be pickled
        records = tuple(map(_texts, db.rows.records()))
        found = GivenInstance(db.attributes, records, db.fds, db=db, sql=self.query)
        if self.probe:
            asked = db.with_rules().as_tuple(self.probe)
            found = replace(found, asked=asked, probe_records=(_texts(tuple(map(asked.get, db.attributes))),))
        numbers = {name: at for at, name in enumerate(dict.fromkeys(run.name for run in runs), 1)}
        if len(numbers) > 1:
            origins = tuple(numbers[run.name] for run in runs for _ in run.lines)
            found = replace(found, row_sources=origins, fd_sources=(tuple(numbers.values()),) * len(db.fds))
        if self.second_rows is not None:
            second = db.with_rows(self.second_rows)
            found = replace(found, second=second, second_records=tuple(map(_texts, second.rows.records())))
        if self.second_fds is not None:
            found = replace(found, second_fds=db.with_fds(self.second_fds).fds)
        return replace(found, lines=tuple(_lines(found, _program_of(checker))))
