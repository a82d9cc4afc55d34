"""Finds the header among the first rows of a file or sheet."""

import re
from collections.abc import Sequence

from fdasp._reading.advice import NULL_MARKERS

FENCE = "```"  # around a table that was copied from Markdown
_FIGURE = re.compile(r"[-+]?[\d.,/:-]*\d")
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
            if index and (only_titles or after_gap) and _names_columns(row) and _heads(rows[index + 1 :], widest):
                return index
            widest = extent(row)
        only_titles &= sum(map(bool, row)) == 1 or row[0].startswith("#")
    return 0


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


def _names_columns(row: Sequence[str]) -> bool:
    names = list(row[: extent(row)])
    while not names[0]:
        del names[0]
    return len(names) > 1 and all(names) and not any(map(_NUMBER.fullmatch, names))


def _heads(rows: Sequence[Sequence[str]], title_width: int) -> bool:
    """Whether most of the rows below are too wide to belong to what stands above."""
    return bool(rows) and sum(extent(row) > title_width for row in rows) >= len(rows) / 2
