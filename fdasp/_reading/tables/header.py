"""Names the columns of a file or sheet: from the header among its first rows, from `--columns`, or by position."""

import re
from collections.abc import Sequence
from itertools import pairwise

from fdasp._model.errors import InputError, warn
from fdasp._model.values import Table, Value
from fdasp._reading.messages import check_width, counted, listed, shown
from fdasp._reading.options import Options
from fdasp._reading.values.spelling import NULL_MARKERS

FENCE = "```"  # around a table that was copied from Markdown
_FIGURE = re.compile(r"[-+]?[\d.,/:-]*\d")
_YEAR = re.compile(r"(19|20)\d\d")
_PLAIN_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+")
_NUMBER = re.compile(rf"(?!(19|20)\d\d$){_FIGURE.pattern}")  # a year may name a column


def extent(row: Sequence[str]) -> int:
    """The number of cells up to the last filled one."""
    return next((position for position in range(len(row), 0, -1) if row[position - 1]), 0)


def find_header(lines: Sequence[int], rows: Sequence[Sequence[str]]) -> int:
    """The index of the header among clean, filled rows: the first, unless titles or notes clearly stand above it.

    A title is narrower than the header. It has one cell, or is a comment, or an empty line follows its block.
    """
    if len(rows) > 1 and rows[0][0].startswith(FENCE):
        return 1
    widest = 0
    only_titles = True
    for index, row in enumerate(rows):
        if extent(row) > widest:
            after_gap = index > 0 and lines[index] - lines[index - 1] > 1
            if index and (only_titles or after_gap) and names_columns(row) and _heads(rows[index + 1 :], widest):
                return index
            widest = extent(row)
        only_titles &= sum(map(bool, row)) == 1 or row[0].startswith("#")
    return 0


def distinct_names(header: Sequence[str]) -> list[str]:
    """A column without a name is `column 3`, and one that repeats a name is `note (column 3)`."""
    taken = set(header)
    names: dict[str, None] = {}
    for position, written in enumerate(header, 1):
        name = written
        if not name or name in names:
            name = f"{written} (column {position})" if written else f"column {position}"
            while name in taken:
                name += "'"
        names[name] = None
    return list(names)


def is_markdown_rule(row: Sequence[str]) -> bool:
    return all(re.fullmatch(":?-{3,}:?", cell) for cell in row if cell)


def looks_like_units(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether the row has no number, and has words above columns that hold nothing but numbers."""
    if len(below) < 3 or any(map(_FIGURE.fullmatch, row)):
        return False
    numeric = [
        cell
        for cell, *column in zip(row, *below, strict=True)
        if sum(map(bool, column)) >= 3 and all(map(_FIGURE.fullmatch, filter(None, column)))
    ]
    words = [cell for cell in numeric if cell not in NULL_MARKERS]
    return len(words) > 1 or (len(words) == 1 and not all(row))


def looks_like_data(header: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether the header's cells are like the values under them.

    One word above a column of figures shows a real header. Otherwise one figure above like figures shows data, unless
    the header's figures are labels; so do words that recur in half of the columns.
    """
    below = [row for row in below if list(row[: len(header)]) != list(header)]  # a repeat is reported as such
    like_figures = like_words = 0
    for position, cell in enumerate(header):
        values = [row[position] for row in below if row[position] not in NULL_MARKERS]
        if cell in NULL_MARKERS:
            continue
        if _FIGURE.fullmatch(cell):
            if not below or _figure_kind(cell) in map(_figure_kind, values):
                like_figures += 1
        elif values and all(map(_FIGURE.fullmatch, values)):
            return False
        elif _shape(cell) in map(_shape, values):
            like_words += 1
    if like_figures and not _are_labels(header):
        return True
    return like_words >= max(2, len(header) / 2)


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "0", cell)


def _figure_kind(cell: str) -> str:
    """A year is a kind of its own, so `2020` above amounts is a name. So is each layout of a date or time."""
    if _YEAR.fullmatch(cell):
        return "year"
    return "number" if _PLAIN_NUMBER.fullmatch(cell) else _shape(cell)


def _are_labels(header: Sequence[str]) -> bool:
    """Whether its numbers rise as labels do: years, the 0, 1, 2 of a frame, or even steps after a word."""
    figures = [cell for cell in header if _PLAIN_NUMBER.fullmatch(cell)]
    numbers = [float(cell.replace(",", ".")) for cell in figures]
    steps = {round(later - earlier, 9) for earlier, later in pairwise(numbers)}
    if not steps or min(steps) <= 0:
        return False
    if all(map(_YEAR.fullmatch, figures)) or list(filter(None, header)) == list(map(str, range(len(figures)))):
        return True
    return len(steps) == 1 and len(figures) > 2 and header[0] not in figures


def names_columns(row: Sequence[str]) -> bool:
    names = list(row[: extent(row)])
    while not names[0]:
        del names[0]
    return len(names) > 1 and all(names) and not any(map(_NUMBER.fullmatch, names))


def _heads(rows: Sequence[Sequence[str]], title_width: int) -> bool:
    """Whether most of the rows below are too wide to belong to what stands above."""
    return bool(rows) and sum(extent(row) > title_width for row in rows) >= len(rows) / 2


class Heading:
    """`names` are as written, and empty until `take` has seen the first rows."""

    def __init__(self, file: str, options: Options, delimiter: str | None) -> None:
        self._file = file
        self._options = options
        self._delimiter = delimiter
        self._is_doubtful = False
        self._next_header_line = 0  # the line below the header, if it could be one too
        self.names: list[str] = []
        self.line = 0  # of the header, or else of the first row
        self.is_fenced = False

    def take(self, lines: Sequence[int], rows: Sequence[Sequence[str]], widths: dict[int, int]) -> int:
        """From clean, filled rows and the written number of cells of each line. Returns the index of the first data."""
        if self._options.has_header:
            return self._take_header(lines, rows)
        self.is_fenced = len(rows) > 1 and rows[0][0].startswith(FENCE)
        start = int(self.is_fenced)
        self.line = lines[start]
        given, width = self._options.columns, min(widths[self.line], len(rows[0]))
        if given and len(given) > len(rows[0]):
            raise InputError(
                f"{self._file}:{self.line}: --columns gives {counted(len(given), 'name')}, and the row has "
                f"{counted(width, 'cell')}; correct --columns{', or give --delimiter' if self._delimiter else ''}"
            )
        self.names = list(given or distinct_names([""] * width))
        return start

    def _take_header(self, lines: Sequence[int], rows: Sequence[Sequence[str]]) -> int:
        given_line, given_names = self._options.header, self._options.columns
        if given_line and lines[0] > given_line:
            raise InputError(f"{self._file}:{given_line}: --header names an empty line")
        index = 0 if given_line else find_header(lines, rows)
        self.names, self.line = list(rows[index][: extent(rows[index])]), lines[index]
        self.is_fenced = index > 0 and rows[index - 1][0].startswith(FENCE)
        place, start = f"{self._file}:{self.line}", index + 1
        if given_names:
            if not len(self.names) <= len(given_names) <= len(rows[0]):
                given = counted(len(given_names), "name")
                raise InputError(f"{place}: --columns gives {given}, and the header has {len(self.names):,}")
            self.names = list(given_names)
        check_width(len(self.names), place)
        if index > self.is_fenced:
            warn(
                f"{place}: this line was taken as the header, and {counted(index, 'row')} above it skipped "
                f"({shown(next(filter(None, rows[0])))}); --header gives the header's line"
            )
        if start < len(rows) and self._delimiter == "|" and is_markdown_rule(rows[start]):
            return start + 1
        if not given_line and looks_like_data(self.names, rows[start:]):
            self._is_doubtful = True
            warn(
                f"{place}: this line was taken as the header, but looks like data ({listed(self.names, 4)}); "
                f"give --no-header or --columns if it is, and --header {self.line} if not"
            )
        elif start < len(rows):
            self._examine_first_row(lines[start], rows[start], rows[start + 1 :])
        return start

    def _examine_first_row(self, line: int, row: Sequence[str], below: Sequence[Sequence[str]]) -> None:
        if names_columns(row) and all(row[: len(self.names)]):
            self._next_header_line = line
        if looks_like_units(row, below):
            warn(
                f"{self._file}:{line}: this row was read as data; delete it if it holds units, "
                f"or give --header {line} if it holds the names"
            )

    def _remedy(self) -> str:
        """The option for a header that does not fit the rows."""
        if self._is_doubtful:
            return "give --no-header or --columns if the file has no header"
        if self._next_header_line:
            return f"give --header {self._next_header_line} if the names are on that line"
        return "give the header's line with --header, or --no-header if there is none"

    def surplus(self, line: int, width: int) -> InputError:
        """The error for a row with more cells than there are names."""
        if self._options.columns:
            limit, remedy = "--columns names", "name each column there"
        elif self._options.has_header:
            limit, remedy = f"the header on line {self.line} names", self._remedy()
        else:
            limit, remedy = f"line {self.line} has", "name each column with --columns"
        spans_columns = line == self._next_header_line and not all(self.names[1:])  # as the upper of two headers does
        if self._delimiter and not spans_columns:
            remedy = f"quote a value that holds {shown(self._delimiter)}, or give --delimiter, or {remedy}"
        return InputError(
            f"{self._file}:{line}: too many cells: the row has {width:,}, and {limit} "
            f"{counted(len(self.names), 'column')}; {remedy}"
        )

    def named_columns(self, table: Table) -> Table:
        """Drops empty columns without a name. A first one with values is a frame's index, and any other is a doubt."""
        if not self._options.has_header:
            return self._without_padding(table)
        kept: dict[str, Sequence[Value]] = {}
        for position, (name, column) in enumerate(zip(table.attributes, table.columns, strict=True)):
            if not self.names[position]:
                if not any(column):
                    continue
                fault = f"{self._file}:{self.line}: column {position + 1} has values but no name"
                if kept and not self._options.header:
                    raise InputError(f"{fault}; name it, or {self._remedy()}")
                warn(f"{fault}, and is called {shown(name)}")
            kept[name] = column
        renamed = {name: old for name, old in zip(table.attributes, self.names, strict=True) if old and old != name}
        repeated = list(dict.fromkeys(renamed.values()))
        if renamed and not self._is_doubtful:
            remedy = f"; {self._remedy()}" if self._next_header_line else ""
            warn(
                f"{self._file}:{self.line}: the header repeats {listed(repeated)}; "
                f"the repeats were renamed {listed(list(renamed))}{remedy}"
            )
        return Table(tuple(kept), tuple(kept.values()), table.sources, self.line, frozenset(repeated))

    def _without_padding(self, table: Table) -> Table:
        """A delimiter at the end of every row makes no column."""
        width = len(table.columns)
        while not self._options.columns and width > 1 and not any(table.columns[width - 1]):
            width -= 1
        return Table(table.attributes[:width], table.columns[:width], table.sources, header_line=0)
