"""Merging sources that each bring their own dependencies (Section 5.2)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Generic, NamedTuple, Protocol, TypeVar

from fdasp import _reading
from fdasp._driver import facts, library, solving, terms
from fdasp._engine.engine import Engine
from fdasp._model import watch
from fdasp._model.values import Dependency, Row, Source, Table, Truth, Value


class _Database(Protocol):
    """What a merge asks of a Database."""

    def count_rows(self) -> int: ...
    def as_tuple(self, row: Mapping[str, Value] | str) -> Row: ...
    def as_printed(self) -> "_Database": ...
    def truth(self, row: Mapping[str, Value] | str) -> Truth: ...


D = TypeVar("D", bound=_Database)


class MergedTruth(NamedTuple):
    sources: tuple[Truth, ...]
    combined: Truth
    """The ⊕ of the values in the sources."""
    merged: Truth


def source_names(tables: Sequence[Table]) -> tuple[str, ...]:
    """Each is called after its first file, with its position where that is not unique."""
    names = [table.sources[0].name if table.sources else "" for table in tables]
    return tuple(name if names.count(name) == 1 else f"{name} {at}" for at, name in enumerate(names, 1))


def united(tables: Sequence[Table], names: Sequence[str]) -> Table:
    renamed = [
        replace(table, sources=tuple(Source(name, run.lines) for run in table.sources))
        for name, table in zip(names, tables, strict=True)
    ]
    return _reading.unite(renamed)


@lru_cache(maxsize=1024)
def _combined(values: tuple[Truth, ...]) -> Truth:
    """Their ⊕, by merge.lp."""
    given = "probe(t,a,v)." + "".join(f"truth(source({at}),t,{value})." for at, value in enumerate(values))
    ((_, combined),) = solving.derive(library.rules("belnap", "merge") + given + "#show combined/2.")["combined"]
    return Truth(combined.name)


class Merge(Generic[D]):
    """`database` is the union of the sources' rows and dependencies, with the first source's rules and options.

    `truth(t, as_printed=False)` gives a tuple's value in each of the `sources`, their ⊕ as `combined`, and its value as
    `merged`. `dump(t)` gives the program behind that.
    """

    def __init__(
        self,
        sources: Sequence[D],
        names: tuple[str, ...],
        fds: Sequence[Sequence[Dependency]],
        database: D,
        engine: Engine,
        over: Callable[[Table, Sequence[Dependency]], D],
        time_limit: float | None,
    ) -> None:
        self.sources, self.names, self.database = tuple(sources), names, database
        self._fds, self._engine, self._over, self._time_limit = fds, engine, over, time_limit

    @cached_property
    def _parts(self) -> list[D]:
        """Each source over the universe of the merge, in the merge's spelling."""
        table, parts, start = self._engine.table, [], 0
        for source, fds in zip(self.sources, self._fds, strict=True):
            size = source.count_rows()
            columns = tuple(column[start : start + size] for column in table.columns)
            parts.append(self._over(Table(table.attributes, columns, (Source("", range(size)),)), fds))
            start += size
        return parts

    def _source_facts(self) -> str:
        return "\n".join(
            f"judged(source({terms.quote(name)}))."
            + "".join(facts.dependency(item, f"source_fd({terms.quote(name)},") for item in own)
            for name, own in zip(self.names, self._fds, strict=True)
        )

    def _in_one_program(self, probe: Row) -> MergedTruth:
        engine = self._engine
        program = engine.whole_program("merge")
        found = program.only_model(engine.facts(program, probe=probe) + self._source_facts())
        worlds = [*(terms.Function("source", (name,)) for name in self.names), terms.Function("table")]
        values = [[truth for own, _, truth in found["truth"] if own == world] for world in worlds]
        *each, merged = (engine.one_truth("truth/3", own) for own in values)
        return MergedTruth(
            tuple(each), engine.one_truth("combined/2", [value for _, value in found["combined"]]), merged
        )

    def truth(self, row: Mapping[str, Value] | str, *, as_printed: bool = False) -> MergedTruth:
        """A tuple's value in each source, their ⊕, and its value in the merge."""
        problem = self._engine.problem
        with watch.watching(watch.current().limited(self._time_limit)):
            probe = self.database.as_tuple(row)
            if not as_printed and (problem.rules or "probes" in problem.off):
                return self._in_one_program(probe)
            judges = (*self._parts, self.database)
            *each, whole = ((item.as_printed() if as_printed else item).truth(probe) for item in judges)
            return MergedTruth(tuple(each), _combined(tuple(each)), whole)

    def dump(self, row: Mapping[str, Value] | str | None = None) -> str:
        """The whole program behind `truth`, for plain clingo."""
        from fdasp._analysis.solve import dump

        probe = self.database.as_tuple(row) if row else None
        return dump(self._engine, "merge", probe=probe, more=self._source_facts())
