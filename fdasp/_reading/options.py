"""The options that settle how a table is read."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass

from fdasp._model.errors import InputError
from fdasp._reading.tables.builder import check_names, clean

FOLDS = ("case", "spaces", "numbers", "dates")
FORMATS = ("csv", "tsv", "lp", "jsonl", "json", "xlsx", "xls", "ods", "parquet", "sqlite")
LAYOUT_OPTIONS = ("delimiter", "encoding", "header", "columns", "sheet", "table", "input_format", "separate")
_DELIMITER_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "bar": "|", "pipe": "|", "space": " "}


@dataclass(frozen=True)
class Options:
    """None leaves a choice to the file. `nulls` and `fold` also take one string or any iterable of strings."""

    nulls: tuple[str, ...] = ()
    fold: tuple[str, ...] = ()
    delimiter: str | None = None
    encoding: str | None = None
    header: int | None = None
    sheet: str | None = None
    table: str | None = None
    decimal: str | None = None
    dates: str | None = None
    input_format: str | None = None
    columns: tuple[str, ...] | None = None
    separate: bool | None = None

    def __post_init__(self) -> None:
        folds = [kind.strip().lower() for text in _texts("--fold", self.fold) for kind in text.split(",")]
        for kind in folds:
            _check_choice("--fold", kind, FOLDS)
        _check_choice("--decimal", self.decimal, ("point", "comma"))
        _check_choice("--dates", self.dates, ("dmy", "mdy"))
        _check_choice("--input-format", self.input_format, FORMATS)
        if self.header is not None and (type(self.header) is not int or self.header < 0):
            raise InputError(f"--header takes the number of a line, from 1, or 0 for none, not {self.header!r}")
        if self.columns is not None:
            object.__setattr__(self, "columns", column_names(self.columns))
        for flag, name in (("--sheet", self.sheet), ("--table", self.table)):
            if not isinstance(name, str | None):
                raise InputError(f"{flag} takes text, not {name!r}")
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.delimiter is not None:
            object.__setattr__(self, "delimiter", _delimiter(self.delimiter))
        object.__setattr__(self, "nulls", _texts("--null", self.nulls))
        object.__setattr__(self, "fold", tuple(dict.fromkeys(folds)))

    @property
    def has_header(self) -> bool:
        """`columns` stand for a header that the file lacks, unless `header` gives the line that they replace."""
        return self.columns is None if self.header is None else self.header > 0


def _texts(flag: str, given: object) -> tuple[str, ...]:
    if given is None:
        return ()
    texts = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str | bytes) else (given,)
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"{flag} takes text, not {text!r}")
    return texts


def _check_choice(flag: str, given: str | None, choices: tuple[str, ...]) -> None:
    if given is not None and given not in choices:
        raise InputError(f"{flag} takes {', '.join(choices[:-1])} or {choices[-1]}, not {given!r}")


def column_names(given: object) -> tuple[str, ...]:
    """From a list, or from one line of CSV."""
    if isinstance(given, str):
        try:
            given = next(csv.reader([given], skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"--columns takes names parted by commas: {error}") from None
    names = tuple(map(clean, _texts("--columns", given)))
    if not names or not all(names):
        raise InputError("--columns takes a name for each column, and one is empty")
    check_names(names, "--columns")
    return names


def _check_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"--encoding: unknown encoding {encoding!r}; try utf-8, utf-16, cp1252 or cp1251") from None


def _delimiter(given: object) -> str:
    delimiter = _DELIMITER_NAMES.get(given.lower(), given) if isinstance(given, str) else ""
    if len(delimiter) != 1 or delimiter in '"\r\n\0':
        raise InputError(
            f"--delimiter takes comma, semicolon, tab, bar or one character other than a quote, not {given!r}"
        )
    return delimiter
