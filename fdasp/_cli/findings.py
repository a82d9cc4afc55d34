"""Conflicts and violations as `check` lists them, each with the lines of its rows."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from operator import lt

from fdasp._cli.options import Format
from fdasp._model.results import Conflicts, Violations
from fdasp._model.values import Conflict, Record, Table, Value

_MOST_SHOWN = 8


@dataclass
class Places:
    """Rows, from 0 and in order, as lines. Sources are named only where there are several."""

    table: Table

    @cached_property
    def _has_several(self) -> bool:
        return len({source.name for source in self.table.sources}) > 1

    @cached_property
    def _lines(self) -> list[int]:
        return [*chain.from_iterable(source.lines for source in self.table.sources)]

    @cached_property
    def _is_one_run(self) -> bool:
        return len(self.table.sources) == 1 and all(map(lt, self._lines, self._lines[1:]))

    def by_source(self, rows: Sequence[int]) -> dict[str, list[int]]:
        """A line that has several rows counts once."""
        if self._is_one_run:
            lines = self._lines
            return {self.table.sources[0].name: [lines[row] for row in rows]}
        found: dict[str, list[int]] = {}
        start = 0
        for source in self.table.sources:
            if own := rows[bisect_left(rows, start) : bisect_left(rows, start + len(source.lines))]:
                found[source.name] = sorted({*found.get(source.name, ()), *map(self._lines.__getitem__, own)})
            start += len(source.lines)
        return found

    def fields(self, rows: Sequence[int]) -> dict[str, object]:
        found = self.by_source(rows)
        return {"lines": [*chain(*found.values())], **({"sources": found} if self._has_several else {})}

    def text(self, rows: Sequence[int]) -> str:
        each = ((name, ", ".join(map(str, lines))) for name, lines in self.by_source(rows).items())
        return "; ".join(f"{name}:{lines}" if self._has_several else lines for name, lines in each)

    def short_text(self, rows: Sequence[int], column: str | None) -> str:
        """Among thousands that agree, the odd row matters. So the first with each value in the column is shown."""
        if len(rows) <= _MOST_SHOWN:
            return self.text(rows)
        first: dict[Value, int] = {}
        if column in self.table.attributes:
            first = dict(zip(map(self.table.column(column).__getitem__, reversed(rows)), reversed(rows), strict=True))
            first.pop(None, None)
        shown = sorted(islice(dict.fromkeys([*sorted(first.values()), *rows[:_MOST_SHOWN]]), _MOST_SHOWN))
        return f"{self.text(shown)} and {len(rows) - len(shown):,} more"


@dataclass
class Located:
    places: Places
    items: Conflicts | Violations
    rows: list[list[int]]
    """Those of each item."""
    prefix: str = ""
    """What the items leave out of the names of their columns."""

    def __len__(self) -> int:
        return len(self.items)

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.items.columns, "lines")

    def objects(self) -> Iterator[dict[str, object]]:
        return (self.items[at]._to_dict() | self.places.fields(rows) for at, rows in enumerate(self.rows))

    def records(self, form: Format) -> Iterator[Record]:
        """Only the aligned table shortens a list."""
        for item, record, rows in zip(self.items, self.items.records(), self.rows, strict=True):
            column = self.prefix + item.dependency.right if isinstance(item, Conflict) else None
            yield *record, self.places.short_text(rows, column) if form == Format.TABLE else self.places.text(rows)
