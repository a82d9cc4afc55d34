"""How a table spells its values: the fold, its numbers, and advice about values that may invent or hide a conflict."""

import datetime
import shlex
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from decimal import Decimal
from itertools import islice, pairwise

from fdasp._model.errors import InputError, warn
from fdasp._model.query import Compare, columns_in
from fdasp._model.several import unpadded
from fdasp._model.values import Dependency, Table, Value, order_of, ordered, text_of
from fdasp._reading.messages import counted, shown
from fdasp._reading.options import FOLDS, Options
from fdasp._reading.values.dates import Dates, date_text
from fdasp._reading.values.folding import ColumnValues, Screen
from fdasp._reading.values.typed import by_instant, cell_text, from_numpy, read_like

_MARKER_WORDS = r"""
    NULL Null null (null) (NULL) <null> <NULL> [NULL] \N N/A n/a N/a NA na N.A. n.a. <NA> NaN nan NAN NaT
    None none NONE nil NIL undefined missing Missing MISSING (blank) (empty) ? ?? ??? - -- --- – — .
    #N/A #NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM!
"""
NULL_MARKERS = frozenset(["", *_MARKER_WORDS.split()])

_DIFFERENCES = {
    "case": "letter case",
    "spaces": "spaces or invisible characters",
    "numbers": "the spelling of a number",
    "dates": "the spelling of a date",
}
_DOUBTS = {
    "numbers": "is ambiguous, as its mark may be decimal or part thousands; give --decimal point or --decimal comma",
    "dates": "is ambiguous, as the day or the month may come first; give --dates dmy or --dates mdy",
}


def doubt(name: str, value: Value, kind: str) -> str:
    return f"column {shown(name)}: {shown(value)} {_DOUBTS[kind]}"


def warn_of_markers(name: str, column: ColumnValues, values: Set[Value], options: Options) -> None:
    """Also of -999.0, which is how a frame with nulls writes the marker -999."""
    suspects = NULL_MARKERS | {f"{marker}.0" for marker in options.nulls}
    if not suspects.isdisjoint(values):
        cells = [cell for cell in column.cells if cell in suspects]
        markers = sorted(set(map(str, cells)))
        found = ", ".join(f"{shown(marker)} in {counted(cells.count(marker), 'row')}" for marker in markers)
        flags = " ".join(f"--null {shlex.quote(marker)}" for marker in markers)
        warn(f"column {shown(name)} has {found}, read as a value; if it means null, give {flags}")


def warn_of_spellings(name: str, column: ColumnValues, values: Set[Value], options: Options) -> None:
    """For a column of a dependency. `values` are its distinct values after the fold."""
    screen = Screen(values, options)
    for kind in FOLDS:
        if kind in options.fold or not screen.may_differ(kind):
            continue
        classes = [ordered(alike) for alike in column.classes(values, [kind]).values() if len(alike) > 1]
        if classes:
            first, second, *_ = min(classes, key=lambda alike: order_of(alike[0]))
            more = f", as do the spellings of {counted(len(classes) - 1, 'more value')}" if len(classes) > 1 else ""
            both = f"{shown(first)} and {shown(second)}"
            if text_of(first) == text_of(second):
                both += f" ({type(first).__name__} and {type(second).__name__})"
            warn(
                f"column {shown(name)}: {both} differ only in {_DIFFERENCES[kind]}{more}; "
                f"--fold {kind} makes them equal"
            )
        if kind in _DOUBTS:
            reading = column.numbers if kind == "numbers" else column.dates
            _warn_of_possible_twin(name, kind, reading.known, reading.doubtful)


def warn_of_unfolded(name: str, column: ColumnValues, options: Options) -> None:
    """Names a value that the fold had to leave alone."""
    for kind in _DOUBTS:
        if kind in options.fold and (doubtful := (column.numbers if kind == "numbers" else column.dates).doubtful):
            warn(f"{doubt(name, ordered(doubtful)[0], kind)}, so that --fold {kind} can read it")


def _warn_of_possible_twin(
    name: str, kind: str, known: Mapping[Value, Hashable], doubtful: Mapping[Value, tuple[Hashable, ...]]
) -> None:
    """An ambiguous value matters where one of its readings is also in the column under another spelling."""
    if not doubtful:
        return
    spelled = {known[value]: value for value in reversed(ordered(known))}
    for value in ordered(doubtful):
        if twins := [spelled[reading] for reading in doubtful[value] if reading in spelled]:
            warn(f"{doubt(name, value, kind)}, with --fold {kind} if it is to equal {shown(twins[0])}")
            return


class Spelling:
    """`table` is the given table after `--fold`. Each column folds on its own."""

    def __init__(self, table: Table, options: Options, *, from_files: bool) -> None:
        self.unfolded = table
        self.options = options
        self.from_files = from_files
        self._columns: dict[str, ColumnValues] = {}
        self._numbers: dict[str, dict[Value, Decimal]] = {}
        self._common: dict[str, dict[Value, str]] = {}
        self._links: dict[tuple[str, str], list[str]] = {}
        self._advised: set[str] = set()
        self._compared: set[str] = set()
        self.table = table
        if options.fold:
            self.table = replace(table, columns=tuple(self._column(name).folded for name in table.attributes))

    def of(self, table: Table) -> "Spelling":
        """That of another table, which was read in the same way."""
        return Spelling(table, self.options, from_files=self.from_files)

    def conform(self, attribute: str, value: Value) -> Value:
        """A value from a tuple, as the table spells it."""
        if value is None:
            return None
        column = self._column(attribute)
        if self.from_files:
            value = self._file_text(attribute, from_numpy(value))
        elif not isinstance(value, str | int) and (value := by_instant(value)) not in column.distinct:
            value = column.typed_by_text.get(self._python_text(attribute, text_of(from_numpy(value))), value)
        return column.representative(value) if self.options.fold else value

    def literal(self, attribute: str, text: str) -> str:
        """Text from a query or a tuple, as the table's values print."""
        if not self.from_files:
            text = self._python_text(attribute, text)
        return text_of(self.conform(attribute, text))

    def _file_text(self, attribute: str, value: Value) -> str:
        text = unicodedata.normalize("NFC", text_of(value))
        samples = self.unfolded.samples.get(attribute, ())
        if isinstance(value, str | int) and not isinstance(value, bool) and not samples:
            return text
        others = [] if isinstance(value, str) else _other_spellings(value)
        typed = cell_text(read_like(text, samples))
        return next((option for option in (text, typed, *others) if option in self._column(attribute).distinct), typed)

    def _python_text(self, attribute: str, text: str) -> str:
        column = self._column(attribute)
        if not column.samples or text in column.distinct:
            return text
        value = read_like(text, column.samples)
        return text_of(column.distinct.get(value, value))

    def numbers(self, attribute: str, strict: bool = True) -> dict[Value, Decimal]:
        """The exact number of each distinct value that is one. An ambiguous value is an error, or is left out."""
        column = self._column(attribute)
        if strict and column.numbers.doubtful:
            raise InputError(doubt(attribute, ordered(column.numbers.doubtful)[0], "numbers"))
        if column.folded is column.cells:
            return column.numbers.known
        if attribute not in self._numbers:
            kept = set(column.folded)
            self._numbers[attribute] = {value: n for value, n in column.numbers.known.items() if value in kept}
        return self._numbers[attribute]

    def common_texts(self, attribute: str) -> dict[Value, str]:
        """What a value is when it meets those of another table, where that is not its own text.

        Each column folds to spellings of its own, and each has its timestamps in its own zone.
        """
        if attribute not in self.unfolded.attributes:
            return {}
        column, kinds = self._column(attribute), set(self.options.fold) - {"numbers"}
        samples = self.unfolded.samples.get(attribute, ()) if self.from_files else column.samples
        has_zone = any(getattr(sample, "tzinfo", None) for sample in samples)

        def common(value: Value) -> str:
            typed = read_like(value, samples) if has_zone and self.from_files and isinstance(value, str) else value
            if isinstance(typed, datetime.datetime) and typed.tzinfo:
                return text_of(typed.astimezone(datetime.UTC))
            if "dates" in kinds and (date := column.dates.key(value)):
                return date_text(date)
            return text_of(column.key(text_of(value), kinds))

        if attribute not in self._common:
            values = set(column.folded) - {None} if kinds or has_zone else ()
            self._common[attribute] = {value: text for value in values if (text := common(value)) != text_of(value)}
        return self._common[attribute]

    def advise_on_order(self, test: Compare) -> None:
        """`<` and `>` compare dates as text. A column's first values show whether that suits its dates."""
        if test.operator in ("=", "<>") or isinstance(test.operand, Decimal):
            return
        texts = {test.operand} if isinstance(test.operand, str) else set()
        for name in set(columns_in(test)).intersection(self.unfolded.attributes):
            texts.update(text_of(value) for value in islice(self._column(name).distinct, 1_000) if value is not None)
        found = Dates(texts, self.options.dates)
        ranks = found.ranks()
        are_year_first = all(text_of(day)[:4].isdecimal() for day in (*ranks, *found.doubtful))
        if not are_year_first or any(ranks[one] > ranks[other] for one, other in pairwise(ordered(ranks))):
            warn(
                f"column {shown(test.attribute)}: < and > compare its dates as text, "
                "which suits only dates like 2024-01-31, in one time zone"
            )

    def advise_on_link(self, one: str, other: str) -> None:
        """For two columns that a join or a foreign key compares."""
        if (one, other) not in self._links:
            self._links[one, other] = list(self._link_advice(one, other))
        for message in self._links[one, other]:
            warn(message)

    def _link_advice(self, one: str, other: str) -> Iterator[str]:
        first, second = (self.numbers(name, False) for name in (one, other))
        if differing := [value for value in first.keys() & second.keys() if first[value] != second[value]]:
            value = shown(ordered(differing)[0])
            yield f"{value} is another number in {one} than in {other}, so it does not match itself; give --decimal"
        for name, numbers in ((one, first), (other, second)):
            if len(set(numbers.values())) < len(numbers):
                twice = next(number for number, times in Counter(numbers.values()).items() if times > 1)
                both = " and ".join(map(shown, ordered(value for value in numbers if numbers[value] == twice)[:2]))
                yield f"column {shown(name)}: {both} are one number, so they match the same rows of another table"

    def advise(self, attributes: Iterable[str], dependencies: Sequence[Dependency] = ()) -> None:
        """Warns, once for each column, about `attributes` and the columns of the dependencies."""
        compared = {name for left, right in dependencies for name in (*left, right)} - self._compared
        if ambiguous := sorted(compared & self.unfolded.repeated):
            raise InputError(
                f"a dependency uses {shown(ambiguous[0])}, and that name is repeated in the header; rename one column, "
                f"or name them all with --header {self.unfolded.header_line} --columns, "
                "or give --no-header if it is data"
            )
        unseen = compared.union(attributes) - self._advised
        self._compared |= compared
        self._advised |= unseen
        for name in self.table.attributes:
            if name not in unseen and name not in compared:
                continue
            column = self._column(name)
            values = set(unpadded(column.folded))
            values.discard(None)
            if name in unseen:
                warn_of_markers(name, column, values, self.options)
                warn_of_unfolded(name, column, self.options)
            if name in compared:
                warn_of_spellings(name, column, values, self.options)

    def _column(self, attribute: str) -> ColumnValues:
        if attribute not in self._columns:
            self._columns[attribute] = ColumnValues(self.unfolded.column(attribute), self.options)
        return self._columns[attribute]


def _other_spellings(value: Value) -> list[str]:
    """How else a file may hold a typed value."""
    return [cell_text(value), str(value), *([value.isoformat()] if isinstance(value, datetime.datetime) else [])]
