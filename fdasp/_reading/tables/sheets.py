"""Reads the sheets of an Excel or OpenDocument workbook, and what the workbook reader passes over in silence."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date, time, timedelta
from functools import cache, reduce
from typing import Any, BinaryIO
from xml.etree import ElementTree

from fdasp._model.errors import InputError, warn
from fdasp._model.values import Table
from fdasp._reading.decoding import Input
from fdasp._reading.messages import counted, import_extra, listed, shown
from fdasp._reading.names import Names
from fdasp._reading.options import Options
from fdasp._reading.tables.builder import BATCH_ROWS, clean
from fdasp._reading.tables.grid import Batch, batch_of, read_grid
from fdasp._reading.tables.sheet_copies import MARK, counts_from_1904, plain_copy
from fdasp._reading.tables.sheet_values import LEAP_DAY, from_days, from_text, may_be_changed
from fdasp._reading.values.typed import cell_text

MAX_SHEET_CELLS = 50_000_000

_DAMAGE = (zipfile.BadZipFile, zlib.error, KeyError, EOFError, ValueError, RuntimeError, ElementTree.ParseError)
_CELL_WITH_CONTENT = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_LOST = (
    (rb'<c r="(\w+)"[^>]* t="e"', "an error such as #N/A", "correct the formula if a value is meant"),
    (
        rb'<c r="(\w+)"(?![^>]* t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>',
        "a formula without a stored result",
        "open and save the workbook in a spreadsheet program",
    ),
)


class SheetAudit:
    """Finds nothing in a workbook of another format, and leaves a damaged one for the reader to refuse."""

    def __init__(self, file: BinaryIO, name: str) -> None:
        self._name, self.is_ods = name, False
        try:
            self._archive = zipfile.ZipFile(file)
            self.is_ods = "content.xml" in self._archive.namelist()
            self._parts = _sheet_parts(self._archive)
        except _DAMAGE:
            self._parts = {}

    def may_have_cells(self, title: str) -> bool:
        return title not in self._parts or any(b"</c>" in xml or b":c>" in xml for xml in self._pieces(title))

    def refuse_vast(self, title: str) -> None:
        """The reader allocates the whole rectangle, and aborts the process if one stray cell makes it vast."""
        width = height = 0
        for xml in self._pieces(title):
            if cells := _CELL_WITH_CONTENT.findall(xml):
                width = max(width, *map(_column_number, {letters for letters, _ in cells}))
                height = max(height, int(cells[-1][1]))
        if width * height > MAX_SHEET_CELLS:
            raise InputError(
                f"{self._name}: the sheet {shown(title)} spans {height:,} rows and {width:,} columns, more than "
                f"{MAX_SHEET_CELLS:,} cells; delete stray cells far from the table, or save it as CSV"
            )

    def warn_of_lost_values(self, title: str) -> None:
        found: list[list[bytes]] = [[] for _ in _LOST]
        for xml in self._pieces(title):
            if b"<f" in xml or b't="e"' in xml:
                for cells, (pattern, _, _) in zip(found, _LOST, strict=True):
                    cells += re.findall(pattern, xml)
        for cells, (_, content, remedy) in zip(found, _LOST, strict=True):
            if cells:
                count = counted(len(cells), "cell")
                warn(f"{self._name}: {count} with {content}, first {cells[0].decode()}, read as null; {remedy}")

    def _pieces(self, title: str) -> Iterator[bytes]:
        """The sheet's XML, cut between rows."""
        if title not in self._parts:
            return
        pending = b""
        try:
            with self._archive.open(self._parts[title]) as part:
                while piece := part.read(1 << 20):
                    rows, _, pending = (pending[-(1 << 20) :] + piece).rpartition(b"</row>")
                    yield rows
        except _DAMAGE:
            return
        yield pending


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The archive member of each sheet, by title."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: posixpath.join("/xl", link.attrib["Target"])[1:] for link in links}
    return {
        sheet.attrib["name"]: targets[link]
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id")
    }


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters, 0)


def _address(row: int, column: int) -> str:
    """Both count from 0."""
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


class _Workbook:
    def __init__(self, source: Input) -> None:
        self._calamine = import_extra("python_calamine", "python-calamine", source.name, "a workbook")
        self._name, file = source.name, source.seekable()
        with _failures_named(source.name):
            self._workbook = self._calamine.load_workbook(file)
        self._audit = SheetAudit(file, source.name)
        self._file = file
        self._copies: dict[bool, Any] = {}

    def load(self, title: str) -> Any:
        self._audit.refuse_vast(title)
        with _failures_named(self._name):
            return self._sheet(self._workbook, title, with_merged_cells=not self._audit.is_ods)

    def _sheet(self, workbook: Any, title: str, with_merged_cells: bool) -> Any:
        if hasattr(self._calamine, "MergedCellsNotLoaded"):  # from python-calamine 0.12 on, they must be asked for
            return workbook.get_sheet_by_name(title, load_merged_cells=with_merged_cells)
        return workbook.get_sheet_by_name(title)

    def chosen(self, wanted: str) -> Any:
        return self.load(_chosen(wanted, self._workbook.sheet_names, self._name))

    def visible(self) -> list[str]:
        is_shown, is_sheet = self._calamine.SheetVisibleEnum.Visible, self._calamine.SheetTypeEnum.WorkSheet
        about = self._workbook.sheets_metadata
        titles = [item.name for item in about if item.visible == is_shown and item.typ == is_sheet]
        return list(filter(self._audit.may_have_cells, titles))

    def table(self, sheet: Any, place: str, options: Options) -> Table:
        self._audit.warn_of_lost_values(sheet.name)
        with _failures_named(self._name):
            rows = _rows(sheet, place)
            self._restore(rows, sheet.name, place)
            if not self._audit.is_ods:  # the reader gives no merged cells of ods
                _fill_merged(rows, sheet.merged_cell_ranges or [])
        return read_grid(place, _batches(place, rows, options.header or 1), options)

    def _restore(self, rows: list[list[object]], title: str, place: str) -> None:
        """Puts the stored value in each cell that the reader may have changed."""
        cells = [(i, j) for i, row in enumerate(rows) for j, value in enumerate(row) if may_be_changed(value)]
        if not cells:
            return
        self._file.seek(0)
        data = self._file.read()
        from_1904 = counts_from_1904(data)

        @cache
        def plain(keeps_clocks: bool) -> Any:
            if keeps_clocks not in self._copies:
                self._copies[keeps_clocks] = self._calamine.load_workbook(io.BytesIO(plain_copy(data, keeps_clocks)))
            return _rows(self._sheet(self._copies[keeps_clocks], title, with_merged_cells=False), place)

        leap_days, unknown = [], []
        for i, j in cells:
            value, stored = rows[i][j], plain(False)[i][j]
            if isinstance(stored, str):
                rows[i][j] = from_text(stored.removeprefix(MARK)) if stored.startswith(MARK) else value
            elif isinstance(stored, time) or stored == date(1900, 2, 28):
                unknown.append(_address(i, j))
            elif isinstance(stored, int | float) and not isinstance(value, float):
                # Near day 0 a clock shows a span of time. Further off, it shows a part of a date.
                is_span = isinstance(value, timedelta) or (abs(stored) < 61 and plain(True)[i][j] != stored)
                rows[i][j] = from_days(stored, is_span, from_1904)
                if str(rows[i][j]).startswith(LEAP_DAY):
                    leap_days.append(_address(i, j))
        for addresses, fault in (
            (leap_days, f"with day 60, read as {LEAP_DAY} as Excel shows it; other programs mean 1900-02-28"),
            (unknown, "that may hold a date before March 1900 and be misread; save the workbook as xlsx"),
        ):
            if addresses:
                warn(f"{place}: {counted(len(addresses), 'cell')}, first {addresses[0]}, {fault}")


def _rows(sheet: Any, place: str) -> Any:
    try:
        return sheet.to_python(skip_empty_area=False)
    except BaseException as error:
        if not isinstance(error, OverflowError) and "out of bounds" not in str(error):  # a panic
            raise
        line = 1
        with suppress(type(error)):
            for _ in sheet.iter_rows():
                line += 1
        raise InputError(f"{place}:{line}: a number is too large for a date or a duration; clear its format") from None


def read_sheet(source: Input, options: Options) -> Table:
    book = _Workbook(source)
    if options.sheet is not None:
        return book.table(book.chosen(options.sheet), source.name, options)
    return book.table(_first_table(book.visible(), book.load, source.name), source.name, options)


def read_sheets(source: Input, options: Options) -> dict[str, Table]:
    """Every visible sheet that has a cell, or the one that --sheet chooses."""
    book = _Workbook(source)
    sheets = map(book.load, book.visible()) if options.sheet is None else [book.chosen(options.sheet)]
    filled = (sheet for sheet in sheets if sheet.start is not None or options.sheet is not None)
    if found := {clean(sheet.name): book.table(sheet, f"{source.name}:{sheet.name}", options) for sheet in filled}:
        return found
    raise InputError(f"{source.name}: every visible sheet is empty")


@contextmanager
def _failures_named(name: str) -> Iterator[None]:
    """A panic in the Rust reader arrives as a BaseException whose class cannot be imported."""
    try:
        yield
    except BaseException as error:
        module = type(error).__module__.partition(".")[0].lstrip("_")
        if module not in ("python_calamine", "pyo3_runtime", "zipfile", "zlib"):
            raise
        raise InputError(f"{name}: not a readable workbook: {error}") from None


def _first_table(titles: list[str], load: Callable[[str], Any], name: str) -> Any:
    """The first sheet with several rows and columns, which passes over a cover sheet; else the first with a cell."""
    chosen = None
    for sheet in map(load, titles):
        if min(sheet.width, sheet.height) > 1:
            chosen = sheet
            break
        if chosen is None and sheet.start is not None:
            chosen = sheet
    if chosen is None:
        raise InputError(f"{name}: every visible sheet is empty")
    if others := [title for title in titles if title != chosen.name]:
        warn(f"{name}: read the sheet {shown(chosen.name)}, not {listed(others)}; --sheet chooses")
    return chosen


def _chosen(wanted: str, titles: list[str], name: str) -> str:
    names = Names(titles, "sheet")
    if not names.matches(wanted) and wanted in map(str, range(1, len(titles) + 1)):
        return titles[int(wanted) - 1]
    return names.resolve(wanted, f"{name}: --sheet")


def _fill_merged(rows: list[list[object]], ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell that is merged down several rows belongs to each of them."""
    for (top, left), (bottom, _) in ranges:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]


def _batches(name: str, rows: list[list[object]], first: int) -> Iterator[Batch]:
    for start in range(first - 1, len(rows), BATCH_ROWS):
        texts = [list(map(_sheet_text, row)) for row in rows[start : start + BATCH_ROWS]]
        yield batch_of(name, range(start + 1, start + 1 + len(texts)), texts)


def _sheet_text(value: object) -> str:
    """As a spreadsheet shows it: 0.1 + 0.2 is 0.3."""
    if isinstance(value, bool):
        return str(value).upper()
    return cell_text(float(f"{value:.15g}") if isinstance(value, float) and not value.is_integer() else value)
