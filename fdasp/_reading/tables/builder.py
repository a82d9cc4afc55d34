"""Builds a table from text cells: trims them, normalises them, marks nulls and shares equal strings."""

import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from itertools import chain, compress

from fdasp._model import watch
from fdasp._model.errors import InputError
from fdasp._model.values import MAX_CELL_CHARACTERS, Source, Table, Value
from fdasp._reading.messages import CELL_LIMIT, check_width, shown

BATCH_ROWS = 4_096
_KEY_SAMPLE = 20_000


def clean(text: str) -> str:
    """Trimmed, also of the invisible marks that come with copied text, and in Unicode NFC."""
    trimmed = text.strip()
    while (shorter := trimmed.strip("\ufeff\u200b").strip()) != trimmed:
        trimmed = shorter
    return unicodedata.normalize("NFC", trimmed)


def check_names(names: Sequence[str], place: str) -> None:
    check_width(len(names), place)
    seen: dict[str, int] = {}
    for position, name in enumerate(names, 1):
        _check_cell(name, place)
        if seen.setdefault(name, position) != position:
            raise InputError(
                f"{place}: the name {shown(name)} is repeated, in columns {seen[name]} and {position}; rename one"
            )


class TableBuilder:
    """Takes rows a batch at a time, by column, so that no Python code runs for each cell of ordinary text."""

    def __init__(self, name: str, nulls: Iterable[str]) -> None:
        self.name = name
        # A key that is no string makes CPython store the hashes, which spares a large dict many cache misses.
        self._nulls: dict[str | None, str | None] = dict.fromkeys([None, "", *map(clean, nulls)])
        self._columns: list[list[Value]] = []
        self._shared: list[dict[str | None, str | None] | None] = []
        self._lines: list[Sequence[int]] = []
        self._height = 0

    def add(self, lines: Sequence[int], columns: Iterable[Sequence[str]]) -> None:
        self.add_clean(*self.cleaned(lines, columns))

    def cleaned(
        self, lines: Sequence[int], columns: Iterable[Sequence[str]]
    ) -> tuple[Sequence[int], list[Sequence[str]]]:
        """The batch with clean cells, and without its blank rows."""
        cells = [self._clean_column(lines, column) for column in columns]
        if not cells:
            return [], []
        if any(map(all, cells)):
            return lines, cells
        filled = list(map(any, zip(*cells, strict=True)))
        return list(compress(lines, filled)), [list(compress(column, filled)) for column in cells]

    def add_clean(self, lines: Sequence[int], columns: Sequence[Sequence[str]]) -> None:
        watch.check()
        if not lines:
            return
        self._widen(len(columns))
        for position, cells in enumerate(columns):
            column, shared = self._columns[position], self._shared[position]
            column += map(self._nulls.get if shared is None else shared.setdefault, cells, cells)
            if shared and len(column) > _KEY_SAMPLE and len(shared) > 0.8 * len(column):
                self._shared[position] = None  # a column of mostly unique values has little to share
        for column in self._columns[len(columns) :]:
            column += [None] * len(lines)
        self._lines.append(range(lines[0], lines[-1] + 1) if _consecutive(lines) else array("q", lines))
        self._height += len(lines)

    def table(self, attributes: Sequence[str]) -> Table:
        self._widen(len(attributes))
        return Table(tuple(attributes), tuple(self._columns), (Source(self.name, self._all_lines()),))

    def _widen(self, width: int) -> None:
        while len(self._columns) < width:
            self._columns.append([None] * self._height)
            self._shared.append(dict(self._nulls))

    def _all_lines(self) -> Sequence[int]:
        span = range(self._lines[0][0], self._lines[-1][-1] + 1) if self._lines else range(0)
        return span if len(span) == self._height else array("q", chain.from_iterable(self._lines))

    def _clean_column(self, lines: Sequence[int], cells: Sequence[str]) -> Sequence[str]:
        text = ",".join(cells)
        if len(text) > MAX_CELL_CHARACTERS or "\0" in text or not _is_unicode(text):
            for line, cell in zip(lines, cells, strict=True):
                _check_cell(cell, f"{self.name}:{line}")
        if not text.isascii() and ("\ufeff" in text or "\u200b" in text or not unicodedata.is_normalized("NFC", text)):
            return list(map(clean, cells))
        if text.isascii() and not any(map(text.__contains__, " \t\n\r\v\f\x1c\x1d\x1e\x1f")):
            return cells
        return list(map(str.strip, cells))


def _consecutive(lines: Sequence[int]) -> bool:
    return lines[-1] - lines[0] + 1 == len(lines)


def _is_unicode(text: str) -> bool:
    """False for half of a surrogate pair, which a JSON escape can spell."""
    try:
        return text.isascii() or bool(text.encode())
    except UnicodeEncodeError:
        return False


def _check_cell(cell: str, place: str) -> None:
    if len(cell) > MAX_CELL_CHARACTERS:
        raise InputError(f"{place}: a cell has {len(cell):,} characters; {CELL_LIMIT}")
    if "\0" in cell:
        raise InputError(f"{place}: a NUL character in {shown(cell)}; remove it")
    if not _is_unicode(cell):
        raise InputError(f"{place}: {shown(cell)} holds half of a surrogate pair, which is no character")
