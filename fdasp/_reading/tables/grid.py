"""Makes a table of rows of text under a header, as CSV files and sheets have them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from fdasp._model.errors import InputError, warn
from fdasp._model.values import MAX_COLUMNS, Table
from fdasp._reading.messages import check_width, shown
from fdasp._reading.options import Options
from fdasp._reading.tables.builder import TableBuilder
from fdasp._reading.tables.header import FENCE, Heading, distinct_names, extent

MAX_CELLS_IN_ROW = 16_384
"""A spreadsheet can pad a row with empty cells up to its own width."""

_HEADER_SAMPLE = 100
_TOTAL = r"(?i)((grand |sub)?totals?|sum|summe|gesamt|totale|totaal|итого|合计|合計):?"


class Batch(NamedTuple):
    """Rows by column, padded to one width, with the line and the written number of cells of each."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    widths: Sequence[int]


def batch_of(name: str, lines: Sequence[int], rows: Sequence[Sequence[str]]) -> Batch:
    widths = list(map(len, rows))
    if max(widths) > MAX_COLUMNS:
        rows = [row[: extent(row)] for row in rows]
        for line, row in zip(lines, rows, strict=True):
            check_width(len(row), f"{name}:{line}")
    return Batch(lines, list(zip_longest(*rows, fillvalue="")), widths)


def read_grid(name: str, batches: Iterable[Batch], options: Options, delimiter: str | None = None) -> Table:
    grid = _Grid(name, options, delimiter)
    for batch in batches:
        grid.add(batch)
    return grid.table()


class _Grid:
    def __init__(self, name: str, options: Options, delimiter: str | None) -> None:
        self._name = name
        self._options = options
        self._builder = TableBuilder(name, options.nulls)
        self._heading = Heading(name, options, delimiter)
        self._header_width = 0
        self._rows_of_width: Counter[int] = Counter()
        self._first_of_width: dict[int, int] = {}

    def add(self, batch: Batch) -> None:
        lines, columns = self._builder.cleaned(batch.lines, batch.columns)
        if lines and not self._heading.names:
            widths = dict(zip(batch.lines, batch.widths, strict=True))
            start = self._heading.take(lines, list(islice(zip(*columns, strict=True), _HEADER_SAMPLE)), widths)
            self._header_width = widths[self._heading.line]
            lines, columns = lines[start:], [column[start:] for column in columns]
        if lines and self._heading.is_fenced and [column[-1] for column in columns if column[-1]] == [FENCE]:
            lines, columns = lines[:-1], [column[:-1] for column in columns]
        if not lines:
            return
        self._refuse_surplus(lines, columns)
        self._refuse_second_header(lines, columns)
        self._count_widths(lines, batch)
        self._builder.add_clean(lines, columns[: len(self._heading.names)])

    def table(self) -> Table:
        if not self._heading.names and self._options.columns:
            self._heading.names = list(self._options.columns)
        if not self._heading.names:
            where = f" from line {self._options.header} on (--header)" if self._options.header else ""
            raise InputError(f"{self._name}: the file is empty{where}; a table needs a header, or --columns")
        table = self._heading.named_columns(self._builder.table(distinct_names(self._heading.names)))
        self._warn_of_widths()
        self._warn_of_total(table)
        return table

    def _refuse_surplus(self, lines: Sequence[int], columns: Sequence[Sequence[str]]) -> None:
        width = len(self._heading.names)
        if not any(map(any, columns[width:])):
            return
        line, row = next(pair for pair in zip(lines, zip(*columns, strict=True), strict=True) if any(pair[1][width:]))
        raise self._heading.surplus(line, extent(row))

    def _refuse_second_header(self, lines: Sequence[int], columns: Sequence[Sequence[str]]) -> None:
        width = len(self._heading.names)
        if not 1 < width <= len(columns) or self._heading.names[-1] not in columns[width - 1]:
            return
        for line, *row in zip(lines, *columns[:width], strict=True):
            if row != self._heading.names:
                continue
            if self._options.has_header:
                raise InputError(
                    f"{self._name}:{line}: the header is repeated here; delete the line, or give each table as a "
                    "file, or give --no-header if both lines are data"
                )
            warn(f"{self._name}:{line}: this row holds the names, and was read as data; --header {line} skips it")
            return

    def _count_widths(self, lines: Sequence[int], batch: Batch) -> None:
        widths = batch.widths
        if len(lines) < len(widths):
            widths = list(map(dict(zip(batch.lines, widths, strict=True)).__getitem__, lines))
        counts = {widths[0]: len(widths)} if widths.count(widths[0]) == len(widths) else Counter(widths)
        self._rows_of_width.update(counts)
        for width in counts.keys() - self._first_of_width.keys():
            self._first_of_width[width] = lines[widths.index(width)]

    def _warn_of_widths(self) -> None:
        """A lost or stray delimiter shifts cells into the wrong column, and only the row's width shows it."""
        model = "the header" if self._options.has_header else "the table has columns"
        short = [width for width in self._rows_of_width if width < len(self._heading.names)]
        self._warn_of_rows(short, f"fewer cells than {model}; the last columns were read as null")
        if len(self._rows_of_width) > 1:
            long = [width for width in self._rows_of_width if width > self._header_width]
            self._warn_of_rows(long, "empty cells beyond the header; check that no unquoted value holds the delimiter")

    def _warn_of_rows(self, widths: list[int], fault: str) -> None:
        if widths:
            line = min(self._first_of_width[width] for width in widths)
            rows = sum(self._rows_of_width[width] for width in widths)
            subject = "this row has" if rows == 1 else f"this row and {rows - 1:,} more have"
            warn(f"{self._name}:{line}: {subject} {fault}")

    def _warn_of_total(self, table: Table) -> None:
        if len(table) < 3:
            return
        column = next((column for column in table.columns if column[-1] is not None), None)
        if column and re.fullmatch(_TOTAL, str(column[-1])) and column.count(column[-1]) == 1:
            place = table.origin(len(table) - 1)
            warn(f"{place}: the last row ({shown(column[-1])}) was read as data; delete it if it is a row of totals")
