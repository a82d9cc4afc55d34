"""What cleaning and measuring a table give."""

from collections.abc import Iterator
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from fdasp._model import display
from fdasp._model.results import Tabular
from fdasp._model.values import Record, Value

Cell: TypeAlias = tuple[int, str]
"""A row, from 1, and a column."""


class Optimum(NamedTuple):
    """The optimal cleanings, or one of them."""

    erased: int
    """The size of one. Under a user's weights, others may have another."""
    values: dict[Cell, set[Value]]
    """What they make of each cell, with None for a null. A cell that is not here stays as it is."""


class ChangeKind(StrEnum):
    CORRECTED = "corrected"
    FILLED = "filled"
    EMPTIED = "emptied"
    UNDECIDED = "undecided"


class ChangedCell(NamedTuple):
    """A cell that cleaning changes, or leaves undecided. None is a null."""

    row: int
    column: str
    old: Value
    new: Value
    change: ChangeKind
    candidates: tuple[Value, ...] = ()
    """The values that an undecided cell has in some optimal cleaning."""


class ChangedCells(Tabular, list[ChangedCell]):
    """By row, and then by column."""

    columns = ChangedCell._fields
    _valued = slice(2, 4)

    def records(self) -> Iterator[Record]:
        return ((*item[:4], str(item.change), display.value_set(item.candidates) or None) for item in self)

    def _counts(self) -> dict[str, int]:
        return {str(kind): sum(item.change is kind for item in self) for kind in ChangeKind}


Measure: TypeAlias = int | float | Fraction | None
"""None where the rules leave no cleaning to count."""
MEASURES = ("pairs", "rows_in_pairs", "fewest_deletions", "relaxed_deletions", "fewest_erasures", "true_share")


class Measures(Tabular, dict[str, Measure]):
    """Each inconsistency measure, by its name."""

    columns = ("measure", "value")

    def records(self) -> Iterator[Record]:
        return iter(self.items())

    def _in_words(self) -> dict[str, str]:
        """As people read them: a share has four digits, and reads 0 or 1 only if it is."""

        def words(value: Measure) -> str:
            if value is None:
                return "none"
            if value == int(value):
                return f"{int(value):,}"
            return f"{value:,}" if isinstance(value, float) else f"{min(float(value), 0.9999):.4g}"

        return {name: words(value) for name, value in self.items()}


class RowBlame(NamedTuple):
    row: int
    blame: float


class Blame(Tabular, list[RowBlame]):
    """Each row that is in a pair, numbered from 1, with half the number of its pairs. The greatest comes first."""

    columns = RowBlame._fields

    def records(self) -> Iterator[Record]:
        return iter(self)
