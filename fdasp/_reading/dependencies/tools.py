"""Reads what discovery tools write: their names for columns, their reports, and denial constraints.

A denial constraint that forbids two rows to agree on X and differ on A is the dependency X -> A.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from fdasp._model.errors import InputError, warn
from fdasp._model.values import Reference
from fdasp._reading.messages import counted, shown
from fdasp._reading.names import Names


class StatedDependency(NamedTuple):
    """An empty left side says that the right side is constant."""

    place: str
    left: list[str]
    right: list[str]


class OtherConstraint(NamedTuple):
    """A constraint that is no functional dependency, and the reason."""

    place: str
    reason: str


StatedConstraint: TypeAlias = StatedDependency | OtherConstraint | Reference


_TYPE = re.compile(r"(?i) ?\((String|Integer|Int|Long|Double|Float|str|varchar)\)$")
_NUMBERED = re.compile(r"column(\d{1,9})")  # Metanome's names where a file has no header


class ToolNames:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._said_positions = False

    def knows(self, name: str) -> bool:
        return bool(self._names.matches(name) or _NUMBERED.fullmatch(name))

    def plain(self, name: str, place: str) -> str:
        """A name without its table."""
        if not self._names.matches(name) and (numbered := _NUMBERED.fullmatch(name)):
            spaced = f"column {numbered[1]}"
            return spaced if spaced in self._names.exact else self.at(name, int(numbered[1]), 1, place)
        return self._names.resolve(name, place)

    def column(self, written: str, place: str) -> str:
        """The longest ending that is a column, as `zip` is in `places.csv.zip(String)`."""
        if written in self._names.exact:
            return written
        for text in (written, _TYPE.sub("", written)):
            for start in (0, *after_dots(text)):
                if self.knows(text[start:]):
                    return self.plain(text[start:], place)
        return self._names.resolve(written, place)

    def at(self, written: str, position: int, first: int, place: str) -> str:
        """The column at a position that counts from `first`."""
        columns = self._names.names
        if not 0 <= position - first < len(columns):
            raise InputError(
                f"{place}: unknown column {shown(written)}; as a position from {first}, it is outside the table's "
                f"{counted(len(columns), 'column')} (--delimiter sets how a row is split)"
            )
        name = columns[position - first]
        if not self._said_positions:
            self._said_positions = True
            warn(f"{place}: columns were read as positions from {first}, so {written} is {shown(name)}")
        return name


def after_dots(text: str) -> list[int]:
    """Where a column's name may start, if a table's name stands before it."""
    return [dot.end() for dot in re.finditer(r"\.", text[:1_000])]


_COLOUR = re.compile(r"\x1b\[[\d;]*+m")
_FDTOOL_START = re.compile(r"(?<![^\r\n])Functional Dependencies: *+(?=[\r\n]|\Z)")
_FDTOOL_END = re.compile(r"(?<![^\r\n])(Equivalences|Keys): *+(?=[\r\n]|\Z)")  # both follow from the dependencies
_DESBORDANTE_START = re.compile(r"(?<![^\r\n])Elapsed time during execution[^\r\n]*+\s++Result:")


def without_report(text: str) -> str:
    """The dependencies alone, each on its own line still. Reports may follow one another."""
    if '"' not in text:  # a quoted name may hold anything
        text = _COLOUR.sub("", text)
    if found := _DESBORDANTE_START.search(text):
        return blank(text[: found.end()]) + text[found.end() :]
    preamble, *sections = _FDTOOL_START.split(text)
    if not sections or preamble.count('"') % 2:  # a quoted name may hold any line
        return text
    is_fdtools = re.search(r"(?<![^\r\n])(Table :|Reading file:)", preamble)
    kept = [blank(preamble) if is_fdtools else preamble]
    for section in sections:
        end = found.start() if (found := _FDTOOL_END.search(section)) else len(section)
        kept += [section[:end], blank(section[end:])]
    return "".join(kept)


def blank(text: str) -> str:
    return re.sub(r"[^\r\n]+", " ", text)


_ROW = r"(?:t\d*+'?|s)"
HOLOCLEAN = re.compile(r"(?:t\d++ *+& *+)++(?P<predicates>[A-Z]++\([^\r\n]*+)")
NEGATION = re.compile(
    rf"(?:∀[^¬\r\n]*+\s*+)?(?:¬|!|(?i:not)) *+(?P<bracket>[\[({{]) *+(?={_ROW}\.)"
    r"(?P<predicates>(?:[∧^&] *+[\r\n]++|[^\r\n])*+)"  # a line may break after a conjunction
)
_CALL = re.compile(r"(?P<sign>[A-Z]+)\( *(?P<row>t\d+)\.(?P<name>.*?), *(?P<other_row>t\d+)\.(?P<other_name>.*)\)")
_INFIX = re.compile(
    rf"(?P<row>{_ROW})\.(?P<name>.+?) ?(?P<sign>[=!<>]=|<>|[=≠<>≤≥]) *+(?P<other_row>{_ROW})\.(?P<other_name>.+)"
)
_CONJUNCTION = re.compile(rf"(?:[∧^]|&&?|(?<=\s)(?i:and)(?=\s))\s*+(?={_ROW}\.)")
_EQUAL = {"EQ", "=", "==", "EQUAL"}
_UNEQUAL = {"IQ", "≠", "!=", "<>", "UNEQUAL"}
_CLOSING = {"[": "]", "(": ")", "{": "}"}


class CellComparison(NamedTuple):
    """A comparison between cells. Only `text` is filled where it has another form, such as one with a constant."""

    text: str
    sign: str = ""
    row: str = ""
    name: str = ""
    other_row: str = ""
    other_name: str = ""


def read_holoclean(found: re.Match[str], names: ToolNames, place: str) -> StatedConstraint:
    """`t1&t2&EQ(t1.A,t2.A)&IQ(t1.B,t2.B)`"""
    body = re.sub(r"(?<=\))\s++#[^)]*+$", "", found["predicates"]).strip()
    texts = re.split(r"(?<=\)) *+& *+(?=[A-Z]+\()", body)
    if not texts[-1].endswith(")"):
        raise InputError(f"{place}: {shown(texts[-1])} does not end with )")
    return denial([_predicate(_CALL, text) for text in texts], names, place)


def read_negation(found: re.Match[str], names: ToolNames, place: str) -> StatedConstraint:
    """`¬(t0.A == t1.A ^ t0.B <> t1.B)`, in the brackets and signs of any miner."""
    closing = _CLOSING[found["bracket"]]
    body, closed, rest = found["predicates"].rpartition(closing)
    if not closed or not re.fullmatch(r"[\s;,]*+(#.*)?", rest):
        raise InputError(f"{place}: the constraint does not end with {closing}")
    return denial([_predicate(_INFIX, text.strip()) for text in _CONJUNCTION.split(body)], names, place)


def _predicate(form: re.Pattern[str], text: str) -> CellComparison:
    found = form.fullmatch(text)
    return CellComparison(text, **found.groupdict()) if found else CellComparison(text)


def denial(
    predicates: Sequence[CellComparison], names: ToolNames, place: str, miscount: str = "it needs exactly one IQ, or ≠"
) -> StatedConstraint:
    for predicate in predicates:
        if predicate.sign not in _EQUAL | _UNEQUAL or predicate.row == predicate.other_row:
            return OtherConstraint(place, f"{shown(predicate.text)} is not = or ≠ between two rows")
    if len({row for predicate in predicates for row in (predicate.row, predicate.other_row)}) > 2:
        return OtherConstraint(place, "it compares more than two rows")
    left, right = [], []
    for predicate in predicates:
        name = names.column(predicate.name.strip(), place)
        if name != names.column(predicate.other_name.strip(), place):
            return OtherConstraint(place, f"{shown(predicate.text)} compares two different columns")
        if predicate.sign in _EQUAL:
            left.append(name)
        else:
            right.append(name)
    if len(set(right)) != 1:
        return OtherConstraint(place, miscount)
    return StatedDependency(place, left, right)
