"""Reads Metanome's results: as text, as JSON, and in its compact form."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from fdasp._model.errors import InputError
from fdasp._reading.decoding import count_lines, split_lines
from fdasp._reading.dependencies.tools import (
    CellComparison,
    OtherConstraint,
    StatedConstraint,
    StatedDependency,
    ToolNames,
    after_dots,
    denial,
)
from fdasp._reading.messages import shown

_NOTES = r"(?:\s|(?:#(?! TABLES)|//|```)[^\r\n]*+)*+"
JSON = re.compile(_NOTES + r'(\[\s*+)?\{\s*+"\w++"\s*+:')
COMPACT = re.compile(_NOTES + r"# TABLES *+[\r\n]++[^\t\r\n]++\t")
_TEXT = re.compile(r"\[(.*?)\] *+--?> *+(.+)")


def read_text(line: str, names: ToolNames, place: str) -> StatedConstraint | None:
    """`[t.csv.A, t.csv.B]->t.csv.C`, or None if the line has another form."""
    found = _TEXT.fullmatch(line)
    if not found:
        return None
    left, right = found.groups()
    tables = [right[:start] for start in after_dots(right) if not left or left.startswith(right[:start])]
    if not tables:
        return None
    table = next((table for table in tables if names.knows(right.removeprefix(table))), tables[-1])
    written = re.split(rf", ?{re.escape(table)}", left.removeprefix(table)) if left else []
    columns = [names.plain(name, place) for name in written]
    return StatedDependency(place, columns, [names.plain(right.removeprefix(table), place)])


def read_compact(text: str, names: ToolNames, place_of: Callable[[int], str]) -> Iterator[StatedConstraint]:
    """`# COLUMN` gives each column a number, and `# RESULTS` has lines such as `1,2->3`."""
    section = ""
    numbered: dict[str, str] = {}
    for number, line in enumerate(map(str.strip, split_lines(text)), 1):
        place = place_of(number)
        if line in ("# TABLES", "# COLUMN", "# RESULTS"):
            section = line
        elif not line or line.startswith(("#", "//", "```")) or section == "# TABLES":
            continue
        elif section == "# COLUMN":
            if not (column := re.fullmatch(r"\d+\.(.*)\t(\d+)", line)):
                raise InputError(f"{place}: expected a column and its number, parted by a tab, not {shown(line)}")
            numbered[column[2]] = column[1]
        elif found := re.fullmatch(r"([\d,]*)->(\d+)", line):
            keys = [*filter(None, found[1].split(",")), found[2]]
            if unknown := [key for key in keys if key not in numbered]:
                raise InputError(f"{place}: no column has the number {shown(unknown[0])} under # COLUMN")
            *left, right = [names.plain(numbered[key], place) for key in keys]
            yield StatedDependency(place, left, [right])
        else:
            yield OtherConstraint(place, f"{shown(line)} does not have the form 1,2->3")


def read_json(text: str, names: ToolNames, place_of: Callable[[int], str]) -> Iterator[StatedConstraint]:
    """One result after another, or an array of them."""
    decoder = json.JSONDecoder()
    between = re.compile(rf"(?:{_NOTES}[,\[\]])*+{_NOTES}")
    start, line = 0, 1
    while (gap := between.match(text, start)) and gap.end() < len(text):
        line += count_lines(gap[0])
        place = place_of(line)
        try:
            result, start = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise InputError(f"{place_of(error.lineno)}: not JSON ({error.msg}, column {error.colno})") from None
        except (RecursionError, ValueError):
            raise InputError(f"{place}: the JSON is nested too deeply, or has a number that is too long") from None
        line += count_lines(text[gap.end() : start])
        try:
            yield _result(result.get("result", result), names, place)
        except (AttributeError, KeyError, TypeError):
            raise InputError(f"{place}: this JSON is not a result as Metanome writes it") from None


def _result(result: dict[str, Any], names: ToolNames, place: str) -> StatedConstraint:
    kind = result.get("type", "FunctionalDependency")
    if kind == "DenialConstraint":
        return denial(list(map(_predicate, result["predicates"])), names, place)
    if kind != "FunctionalDependency":
        return OtherConstraint(place, f"its type is {shown(kind)}")
    columns = [*result["determinant"]["columnIdentifiers"], result["dependant"]]
    *left, right = [names.plain(column["columnIdentifier"], place) for column in columns]
    return StatedDependency(place, left, [right])


def _predicate(item: dict[str, Any]) -> CellComparison:
    name, sign = item["column1"]["columnIdentifier"], item["op"]
    if "column2" not in item:
        return CellComparison(f"{name} {sign} a constant")
    other = item["column2"]["columnIdentifier"]
    return CellComparison(f"{name} {sign} {other}", sign, str(item["index1"]), name, str(item["index2"]), other)
