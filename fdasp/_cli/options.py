"""The groups of options that commands share."""

import gc
import os
from collections.abc import Callable
from dataclasses import dataclass
from dataclasses import replace as changed
from enum import StrEnum
from functools import partial
from typing import Annotated, Any

import typer

from fdasp import _reading
from fdasp._cli.help import READING, RULES, RUNNING
from fdasp._database import Database
from fdasp._driver import variants
from fdasp._driver.asp_files import asp
from fdasp._driver.linking import narrow_the_repairs
from fdasp._driver.problem import MAX_TUPLES
from fdasp._driver.rules import Rules
from fdasp._engine.engine import SHORTCUTS, switched_off
from fdasp._model import watch
from fdasp._model.errors import InputError
from fdasp._model.kinds import POSSIBLE, STOCK_KINDS
from fdasp._model.values import Constraint, Table
from fdasp._reading.options import FORMATS


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def keep_until_exit(item: object) -> None:
    """Freeing a large table takes seconds. A cycle is not freed while the collector is off or frozen."""
    cycle = [item]
    cycle.append(cycle)


def option(*flags: str, metavar: str | None = None, help: str, **more: Any) -> Any:
    return typer.Option(*flags, metavar=metavar, help=help, **more)


_input = partial(option, rich_help_panel=READING)
_rules = partial(option, rich_help_panel=RULES)
_running = partial(option, rich_help_panel=RUNNING)

Texts = list[str] | None
AsPrinted = Annotated[bool, option("--as-printed", help="Use the paper's printed algorithm, faults included.")]
OneTuple = Annotated[
    list[str],
    option(
        "--tuple",
        "-t",
        metavar="'A=a, B=b'",
        help="The tuple, without its nulls. Put double quotes around a value with a comma, or a name with , or =.",
    ),
]
SomeTuples = Annotated[Texts, option("--tuple", "-t", metavar="'A=a, B=b'", help="A tuple to ask about; repeatable.")]
Queries = Annotated[Texts, option("--query", "-q", metavar="SQL", help="SELECT columns [WHERE condition]; repeatable.")]
MaybeQuery = Annotated[Texts, option("--query", "-q", metavar="SQL", help="SELECT columns [WHERE condition].")]
_KINDS = (
    ", ".join(f"{kind.name} ({kind.symbol})" for kind in (*STOCK_KINDS.values(), POSSIBLE))
    + ", or a kind that the rules define"
)
OneKind = Annotated[
    str | None,
    option("--answer", metavar="KIND", help=f"{_KINDS}. Default: consistent or, with a join or a union, up."),
]
QueryKind = Annotated[
    str | None,
    option(
        "--answer", metavar="KIND", help=f"{_KINDS}. Default: consistent or, with a join, a union or an aggregate, up."
    ),
]
QUERY_FORM = (
    "SELECT columns or aggregates [FROM tables] [WHERE condition] [GROUP BY columns]; with --separate, joins and UNION."
)
SomeKinds = Annotated[Texts, option("--answer", metavar="KIND", help=f"Only this kind; repeatable: {_KINDS}.")]
Most = Annotated[int | None, option("-n", metavar="N", min=0, help="Print the first N only (0: all).")]


@dataclass(frozen=True)
class Run:
    """How a command runs, and where its result goes."""

    format: Annotated[
        Format,
        _running(
            "--format",
            metavar="|".join(Format),
            help="In JSON, a row is an object without its nulls, and `partial` says whether a list is cut short. In "
            "CSV, a null is empty. Several values show as {a | b}.",
        ),
    ] = Format.TABLE
    output: Annotated[
        str | None, _running("--output", "-o", metavar="FILE", help="Write the result here, whole or not at all.")
    ] = None
    time_limit: Annotated[
        float | None, _running("--time-limit", metavar="SECONDS", help="Stop after this long, with what is proved.")
    ] = None
    stats: Annotated[bool, _running("--stats", help="Print the plan and the time of each phase.")] = False
    no_formula_guard: Annotated[
        bool,
        _running(
            "--no-formula-guard",
            help="In CSV, a cell that a spreadsheet would run as a formula gets a leading apostrophe: one that starts "
            "with =, +, -, @, a tab or a carriage return, and is no number. This turns that off.",
        ),
    ] = False


def single(given: list[str], flag: str) -> str:
    """Other commands take several, so a repeat must not pass for one."""
    if len(given) > 1:
        raise InputError(f"this command takes {flag} once")
    return given[0]


def _pairs(items: Texts, flag: str, form: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for item in items or ():
        name, sign, value = item.partition("=")
        if not sign or not name.strip():
            raise InputError(f"{flag} takes {form}, not {item!r}")
        if name.strip() in pairs:
            raise InputError(f"{flag} gives {name.strip()} twice")
        pairs[name.strip()] = value
    return pairs


def _refuse_files(texts: Texts, flag: str, flag_for_files: str) -> None:
    for text in texts or ():
        if os.path.isfile(text) and not text.endswith(".") and not _reading.has_arrow(text):
            raise InputError(f"{flag} takes text, and {text} is a file; give it with {flag_for_files}")


@dataclass(frozen=True)
class Variant:
    """Changes to the encodings."""

    variants: Annotated[
        Texts,
        _rules(
            "--variant",
            metavar="NAME",
            help="A semantics from `fdasp variants`, or your own: FILE.lp adds its rules, and ENCODING=FILE.lp "
            "replaces an encoding. Repeat it, or write A+B, to combine them. A variant's name wins over a file's, "
            "so write ./majority for the file.",
        ),
    ] = None
    rules: Annotated[Texts, _rules("--rules", metavar="FILE.lp", help="Add these rules; repeatable.")] = None
    rule: Annotated[Texts, _rules("--rule", metavar="'TEXT'", help="Add these rules, as text; repeatable.")] = None
    replace: Annotated[
        Texts, _rules("--replace", metavar="NAME=FILE.lp", help="Replace one of `fdasp encodings`; repeatable.")
    ] = None
    const: Annotated[
        Texts,
        _rules("--const", "-c", metavar="NAME=VALUE", help="Set a #const, as a string if it is one; repeatable."),
    ] = None

    def narrow_the_repairs(self) -> bool:
        rules = self.load()
        return bool(rules) and narrow_the_repairs(rules)

    def load(self) -> Rules:
        replaced = _pairs(self.replace, "--replace", "NAME=FILE.lp")
        given = self.rule or []
        _refuse_files(given, "--rule", "--rules")
        texts = [asp(text, f"--rule {at}" if len(given) > 1 else "--rule") for at, text in enumerate(given, 1)]
        constants = _pairs(self.const, "-c", "NAME=VALUE")
        return Rules.load([*(self.rules or ()), *texts], replaced, constants, self.variants or ())


def comma_separated(items: Texts) -> tuple[str, ...]:
    return tuple(word.strip() for item in items or () for word in item.split(",") if word.strip())


@dataclass(frozen=True)
class Inputs(Variant):
    """The instance, and how to reason about it."""

    tables: Annotated[
        list[str], typer.Argument(metavar="TABLE...", help="Files, united by column name; - is standard input.")
    ] = ...  # type: ignore[assignment]
    separate: Annotated[
        bool,
        _input(
            "--separate",
            help="Do not unite the files. Each is a table named by its stem, and so is each visible sheet of a "
            "workbook and each table of a SQLite file.",
        ),
    ] = False
    fds: Annotated[Texts, _input("--fds", metavar="FILE", help="A file of dependencies; repeatable.")] = None
    fd: Annotated[Texts, _input("--fd", metavar="'A, B -> C'", help="A dependency or foreign key; repeatable.")] = None
    skip_other_constraints: Annotated[
        bool, _input("--skip-other-constraints", help="Skip constraints that are no dependencies, with a warning.")
    ] = False
    null: Annotated[Texts, _input("--null", metavar="TEXT", help="Read this text as a null too; repeatable.")] = None
    fold: Annotated[
        Texts, _input("--fold", metavar="KINDS", help="Make spellings equal: any of case,spaces,numbers,dates.")
    ] = None
    delimiter: Annotated[
        str | None, _input("--delimiter", metavar="CHAR", help="A character, or comma, semicolon, tab, bar or space.")
    ] = None
    encoding: Annotated[
        str | None, _input("--encoding", metavar="NAME", help="Such as cp1251. A byte-order mark outranks it.")
    ] = None
    header: Annotated[
        int | None, _input("--header", metavar="LINE", help="The line of the column names. All above is skipped.")
    ] = None
    no_header: Annotated[
        bool, _input("--no-header", help="The first line is data. The columns are `column 1`, `column 2` and so on.")
    ] = False
    columns: Annotated[
        str | None,
        _input(
            "--columns", metavar="A,B,C", help="The column names. The first line is data, unless --header is given."
        ),
    ] = None
    sheet: Annotated[
        str | None, _input("--sheet", metavar="NAME", help="The sheet of a workbook, by name or by number from 1.")
    ] = None
    table: Annotated[str | None, _input("--table", metavar="NAME", help="The table or view of a SQLite file.")] = None
    decimal: Annotated[
        str | None, _input("--decimal", metavar="point|comma", help="The decimal mark, for a value such as 1,234.")
    ] = None
    dates: Annotated[
        str | None, _input("--dates", metavar="dmy|mdy", help="The order, for a value such as 01/02/2024.")
    ] = None
    input_format: Annotated[
        str | None, _input("--input-format", metavar="NAME", help=f"One of {', '.join(FORMATS)}.")
    ] = None
    max_tuples: Annotated[
        int | None,
        _running("--max-tuples", metavar="N", min=1, help=f"Refuse to expand more than this (default {MAX_TUPLES:,})."),
    ] = None
    no_shortcut: Annotated[
        Texts,
        _running("--no-shortcut", metavar="NAME", help=f"Switch off a speed-up: all, {', '.join(SHORTCUTS)}."),
    ] = None
    dump: Annotated[
        str | None,
        _rules(
            "--dump",
            metavar="FILE",
            help="Also write the whole program, for the first query or tuple. Its first line has the options for "
            "plain clingo. It has no shortcuts, labels or guards against large numbers.",
        ),
    ] = None

    def protect(self, *outputs: str | None) -> None:
        """Refuse to write over a file that the command reads."""
        read = [
            *self.tables,
            *(self.fds or ()),
            *(self.rules or ()),
            *(item.partition("=")[2] for item in self.replace or ()),
            *variants.paths(self.variants or ()),
        ]
        for output in filter(None, (*outputs, self.dump)):
            if os.path.isfile(output) and any(os.path.exists(path) and os.path.samefile(path, output) for path in read):
                raise InputError(f"{output}: is also an input; choose another file for the result")

    def read(self, paths: list[str]) -> tuple[Table, list[Constraint]]:
        if self.no_header and self.header:
            raise InputError("give --header or --no-header, not both")
        options = _reading.Options(
            nulls=tuple(self.null or ()),
            delimiter=self.delimiter,
            encoding=self.encoding,
            header=0 if self.no_header else self.header,
            columns=None if self.columns is None else _reading.column_names(self.columns),
            sheet=self.sheet,
            table=self.table,
            input_format=self.input_format,
            separate=self.separate,
        )
        with watch.phase("read"):
            return _reading.read_tables(paths, options)

    def database(self, table: Table, stated: list[Constraint], files: Texts) -> Database:
        names = comma_separated(self.no_shortcut)
        skips = self.skip_other_constraints
        _refuse_files(self.fd, "--fd", "--fds")
        with watch.phase("read"), _reading.naming_remedies(table):
            fds = [
                *stated,
                *(item for path in files or () for item in _reading.read_dependencies(path, table.attributes, skips)),
            ]
            return Database(
                table,
                fds + _reading.parse_dependencies(self.fd or (), table.attributes, "--fd", skips),
                nulls=self.null or (),
                fold=comma_separated(self.fold),
                decimal=self.decimal,
                dates=self.dates,
                rules=self.load(),
                shortcuts=False if "all" in names else switched_off(names),
                max_tuples=self.max_tuples or MAX_TUPLES,
            )

    def _open(self, run: Run, keeps_markers: bool) -> tuple[Database, Table]:
        self.protect(run.output)
        gc.disable()  # a table is millions of containers without cycles
        table, stated = (changed(self, null=None) if keeps_markers else self).read(self.tables)
        db = self.database(
            _reading.without_markers(table, self.null or ()) if keeps_markers else table, stated, self.fds
        )
        keep_until_exit(db)
        return db, table

    def open(self, run: Run, as_printed: bool = False) -> Database:
        if as_printed and self.dump:
            raise InputError("the printed algorithms are plain Python, so there is no program for --dump")
        db, _ = self._open(run, keeps_markers=False)
        return db.as_printed() if as_printed else db

    def open_with_markers(self, run: Run) -> tuple[Database, Table]:
        """With the table as it was read: before --fold, and with the text that --null takes for a null."""
        return self._open(run, keeps_markers=True)

    def write_dump(self, program: Callable[..., str], *arguments: Any, **options: Any) -> None:
        """`program` is a `dump` method, which is called only if --dump was given."""
        if self.dump:
            from fdasp._output.files import whole_file

            text = program(*arguments, **options)
            with whole_file(self.dump) as stream:
                stream.write(text)
