"""Reads CSV and its relatives: finds their delimiter, and splits their text into cells.

The quoted cells are taken out first, and a NUL, which no decoded text holds, marks the place of each. In what is left,
every delimiter ends a cell and every line end a row. The `csv` module would refuse a space after a closing quote, the
stray quotes of tab-separated files, and a long cell.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from fdasp._model.errors import InputError, warn
from fdasp._model.values import MAX_CELL_CHARACTERS, MAX_COLUMNS, Table
from fdasp._reading.decoding import MAX_LINE_CHARACTERS, Input, count_lines, split_lines, whole_lines
from fdasp._reading.messages import CELL_LIMIT, check_width, shown
from fdasp._reading.options import Options
from fdasp._reading.tables.grid import MAX_CELLS_IN_ROW, Batch, batch_of, read_grid

_PLACE = "\0"
_CONTENT = r'[^"]*+(?:""[^"]*+)*+'
_OPENED = re.compile(rf'"({_CONTENT})("?)')


def _quoted_cell(delimiter: str) -> re.Pattern[str]:
    """Its groups are a quoted cell's content, or else all the text after a quote that does not close as it should."""
    ends = rf"{re.escape(delimiter)}\r\n"
    # The search is several times quicker for a pattern that starts with the characters to look for.
    opening = rf'"(?<![^{ends}]")' if delimiter == " " else rf'[ "](?<![^{ends}].)(?:(?<=")|(?<= ) *+")'
    # Many writers of tab-separated text leave quotes as they are, so there a quote that text follows is plain text.
    faulty = rf"{_CONTENT}\Z" if delimiter == "\t" else ".*"
    return re.compile(rf'{opening}(?:({_CONTENT})"[^\S{ends}]*+(?=[{ends}])|({faulty}))', re.DOTALL)


class RecordSplitter:
    def __init__(self, name: str, delimiter: str, line: int) -> None:
        self._name = name
        self._delimiter = delimiter
        self._line = line
        self._quoted_cell = _quoted_cell(delimiter)

    def batches(self, pieces: Iterable[str]) -> Iterator[Batch]:
        """The rows of text that comes in whole lines."""
        unfinished = ""
        remaining = iter(pieces)
        for piece in remaining:
            text = unfinished + piece
            while len(text) < 2 * len(unfinished) and (more := next(remaining, "")):
                text += more  # so that a long row is split again only a few times
            first_line = self._line
            rows, quoted, rest = self._take_out_quoted(text)
            lines = self._number(rows, quoted)
            unfinished = ""
            if rest:
                self._refuse_unless_open(rest)
                unfinished = "".join(split_lines(text)[self._line - first_line :])
            if rows:
                yield self._batch(lines, rows, quoted)
            if len(unfinished) > MAX_LINE_CHARACTERS:
                raise self._error(f"the row has more than {MAX_LINE_CHARACTERS:,} characters")
        if unfinished:
            raise self._error("a quote opens in this row and never closes")

    def _take_out_quoted(self, text: str) -> tuple[list[str], list[str], str]:
        """The whole rows, the quoted cells taken out of them, and the text from a quote that is open or faulty."""
        quoted: list[str] = []
        rest = ""
        if '"' in text:
            parts = self._quoted_cell.split(text)
            if len(parts) > 1 and parts[-2] is not None:
                rest, parts = '"' + parts[-2], parts[:-3]
            quoted = parts[1::3]
            if '""' in text:
                quoted = [content.replace('""', '"') for content in quoted]
            text = _PLACE.join(parts[::3])
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if self._delimiter == " ":
            text = re.sub("(?<![^ \n]) +", "", text)
        return text.split("\n")[:-1], quoted, rest

    def _number(self, rows: list[str], quoted: list[str]) -> Sequence[int]:
        """The line on which each row starts. A quoted cell may span lines, and must not be too long."""
        joined = _PLACE.join(quoted)
        if not count_lines(joined) and len(joined) <= MAX_CELL_CHARACTERS:
            self._line += len(rows)
            return range(self._line - len(rows), self._line)
        lines, cells = [], iter(quoted)
        for row in rows:
            own = list(islice(cells, row.count(_PLACE)))
            for cell in own:
                self._check_length(cell)
            lines.append(self._line)
            self._line += 1 + sum(map(count_lines, own))
        return lines

    def _batch(self, lines: Sequence[int], rows: list[str], quoted: list[str]) -> Batch:
        delimiter = self._delimiter
        widths = [row.count(delimiter) + 1 for row in rows]
        widest = max(widths)
        if widest > MAX_CELLS_IN_ROW and max(map(len, rows)) > MAX_CELL_CHARACTERS:  # too long to be padding
            check_width(widest, f"{self._name}:{lines[widths.index(widest)]}")
        cells = delimiter.join(rows).split(delimiter)
        if quoted:
            contents = iter(quoted)
            cells = [next(contents) if cell == _PLACE else cell for cell in cells]
        if min(widths) == widest <= MAX_COLUMNS:
            return Batch(lines, [cells[position::widest] for position in range(widest)], widths)
        remaining = iter(cells)
        return batch_of(self._name, lines, [list(islice(remaining, width)) for width in widths])

    def _refuse_unless_open(self, rest: str) -> None:
        """A quote that is still open may close in the next piece."""
        opened = _OPENED.match(rest)
        assert opened
        cell = opened[1].replace('""', '"')
        self._check_length(cell)
        if opened[2]:
            raise self._error(
                f"text follows the closing quote of {shown(cell, 30)}; double each quote inside a quoted cell, "
                f"or give --delimiter if it is not {shown(self._delimiter)}"
            )

    def _check_length(self, cell: str) -> None:
        if len(cell) > MAX_CELL_CHARACTERS:
            raise self._error(f"a quoted cell is too long, or its quote never closes; {CELL_LIMIT}")

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self._name}:{self._line}: {cause}")


_DELIMITERS = ",;\t|"
_SAMPLE_LINES = 100
_SEP_LINE = re.compile(r'(?i:"?sep=)([^"\r\n])"?[,;\t| ]*(?:\r\n|\r|\n)')
_QUOTED_CELL = re.compile(r'(?<![^,;\t|\r\n]) *+"(?:[^"]++|"")*+(?:"|\Z)')


def read_delimited(source: Input, options: Options, usual: str) -> Table:
    """`usual` is the delimiter that the file's name suggests."""
    pieces = whole_lines(source, options.encoding)
    text, line = next(pieces, ""), 1
    delimiter = options.delimiter
    if declared := _SEP_LINE.match(text):
        delimiter = delimiter or declared[1]
        text, line = text[declared.end() :], 2
    if options.header is not None and options.header > line:
        text, line = _skip_lines(text, pieces, options.header - line), options.header
    while not text.strip() and (more := next(pieces, "")):
        text, line = more, line + count_lines(text)
    has_no_title = options.header is not None or not options.has_header
    delimiter = delimiter or _find_delimiter(text, f"{source.name}:{line}", usual, has_no_title)
    batches = RecordSplitter(source.name, delimiter, line).batches(chain([text], pieces))
    return read_grid(source.name, batches, options, delimiter)


def _skip_lines(text: str, pieces: Iterator[str], count: int) -> str:
    for piece in chain([text], pieces):
        lines = split_lines(piece)
        if count < len(lines):
            return "".join(lines[count:])
        count -= len(lines)
    return ""


def _find_delimiter(text: str, place: str, usual: str, has_no_title: bool) -> str:
    """The delimiter that stands outside quotes in the most lines, and then the most evenly."""
    lines = [line for line in split_lines(_QUOTED_CELL.sub("x", text)) if line.strip()][:_SAMPLE_LINES]
    scores: dict[str, tuple[int, int]] = {}
    widths: dict[str, int] = {}
    for delimiter in _DELIMITERS:
        counts = [line.count(delimiter) for line in lines]
        present = Counter(filter(None, counts))
        if present and (counts[0] or (not has_no_title and _below_title(counts))):
            widths[delimiter], even = present.most_common(1)[0]
            scores[delimiter] = (present.total(), even)
    best = [delimiter for delimiter, score in scores.items() if score == max(scores.values())]
    if not best or (usual == "\t" and usual in best):
        return usual
    best.sort(key=widths.__getitem__, reverse=True)
    if len(best) > 1:
        doubt = f"{place}: both {shown(best[0])} and {shown(best[1])} could be the delimiter"
        if widths[best[0]] == widths[best[1]]:
            raise InputError(f"{doubt}; choose with --delimiter")
        warn(f"{doubt}; the file was split at {shown(best[0])}, and --delimiter chooses otherwise")
    return best[0]


def _below_title(counts: list[int]) -> bool:
    """Whether a delimiter that the first line lacks is in most lines from where it first appears."""
    present = len(counts) - counts.count(0)
    first = next(index for index, count in enumerate(counts) if count)
    return present >= 2 and present > (len(counts) - first) / 2
