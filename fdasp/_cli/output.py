"""Results as an aligned table, CSV or JSON. Rows are written as they come."""

import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import Any, TextIO

from fdasp._cli.options import Format, Run
from fdasp._cli.progress import Progress, say, until_the_pipe_closes
from fdasp._model import display, watch
from fdasp._model.errors import LimitError
from fdasp._model.results import Tabular
from fdasp._model.values import Value, as_row, ordered, text_of
from fdasp._output import tables
from fdasp._output.files import whole_file

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NUMBER = re.compile(r"[-+](\d+([.,]\d*)*|\.\d+)([eE][-+]?\d+)?%?|[-+]")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_UNSAFE_IN_JSON = re.compile("[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def to_json(item: Any) -> str:
    def other(value: Any) -> Any:
        return ordered(value) if isinstance(value, set | frozenset) else text_of(value)

    return _UNSAFE_IN_JSON.sub(lambda hit: f"\\u{ord(hit[0]):04x}", json.dumps(item, ensure_ascii=False, default=other))


def _caveat() -> dict[str, list[str]]:
    """The key that a JSON object gains if it is right only with high probability."""
    methods = sorted(watch.current().rests_on)
    return {"rests_on": methods} if methods else {}


@dataclass
class Printer:
    stream: TextIO
    run: Run
    guarded: int = 0

    def line(self, text: str = "") -> None:
        self.stream.write(display.visible(text) + "\n")

    def aligned(self, columns: Sequence[str], rows: Iterable[Sequence[Value]], indent: str = "") -> None:
        for line in tables.aligned(columns, rows):
            self.stream.write((indent + line).rstrip(" ") + "\n")

    def csv(self, columns: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
        terminal, guard = self.stream.isatty(), not self.run.no_formula_guard

        def field(value: Value) -> str:
            text = display.cell(value)
            if guard and _FORMULA.match(text) and not _NUMBER.fullmatch(text):
                text, self.guarded = "'" + text, self.guarded + 1
            text = display.visible(text) if terminal else text
            return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

        for row in chain([columns], rows):
            self.stream.write((",".join(map(field, row)) or '""') + "\n")

    def rows(self, columns: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
        """As CSV if that was asked for, else aligned."""
        (self.csv if self.run.format == Format.CSV else self.aligned)(columns, rows)

    def json(self, item: Any) -> None:
        self.stream.write(to_json(item | _caveat() if isinstance(item, dict) else item) + "\n")

    def json_list(self, head: Mapping[str, Any], key: str, items: Iterable[Any], partial: bool = False) -> None:
        """An object with a long list, one item a line. A limit closes it properly, with "partial": true."""
        self.stream.write(to_json({**head, key: []})[:-2])
        try:
            for position, item in enumerate(items):
                self.stream.write(("," if position else "") + "\n" + to_json(item))
        except LimitError:
            partial = True
            raise
        finally:
            self.stream.write("\n], " + to_json({"partial": partial, **_caveat()})[1:] + "\n")

    def table(self, result: Tabular, rows: Iterable[Sequence[Value]] | None = None, **head: Any) -> None:
        """A table in the chosen format. In JSON, a row is an object that leaves its nulls out."""
        rows = result.records() if rows is None else rows
        if self.run.format != Format.JSON:
            return self.rows(result.columns, rows)
        partial = head.pop("partial", False)
        objects = (as_row(result.columns, row) for row in rows)
        self.json_list({"columns": result.columns, **head}, "rows", objects, partial)

    def total(self, count: int, noun: str) -> None:
        """The line under a table that says how long it is. CSV and JSON have none."""
        if self.run.format == Format.TABLE:
            self.line(f"({display.counted(count, noun)})")

    def value(self, name: str, value: Value, **more: Any) -> None:
        """One value alone on its line, or under its name in CSV and JSON."""
        if self.run.format == Format.JSON:
            self.json({name: value, **more})
        elif self.run.format == Format.CSV:
            self.csv([name], [[value]])
        else:
            self.line(text_of(value))


@contextmanager
def _standard_output() -> Iterator[TextIO]:
    if sys.stdout.isatty():
        Progress.finish()
    with until_the_pipe_closes():
        yield sys.stdout


@contextmanager
def printing(run: Run, partial: bool = False) -> Iterator[Printer]:
    """A partial result never goes into the output file."""
    to_file = run.output not in (None, "-")
    if to_file and partial:
        say(f"note: {run.output} was not written, since the result is partial")
    with whole_file(str(run.output)) if to_file and not partial else _standard_output() as stream:
        printer = Printer(stream, run)
        try:
            yield printer
        except LimitError:
            if run.format == Format.TABLE and stream is sys.stdout:
                printer.line("(partial: a limit was reached)")
            raise
        finally:
            if printer.guarded:
                say(
                    f"note: {display.counted(printer.guarded, 'cell')} that a spreadsheet would run as a formula got a "
                    "leading apostrophe; --no-formula-guard turns this off, and JSON is always exact"
                )
