"""The result of a query with aggregates, and the exact numbers in it."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import TypeAlias

from fdasp._model import display
from fdasp._model.long_numbers import printable
from fdasp._model.query import Aggregate, AggregateQuery
from fdasp._model.results import Tabular
from fdasp._model.values import Record, Value, row_order

Number: TypeAlias = int | Decimal
Interval: TypeAlias = tuple[Value, Value]
"""Two numbers, two values of a column without numbers, or two nulls."""


class Scale:
    """Some decimals as whole multiples of one power of ten. Decimal's own arithmetic would round long ones."""

    def __init__(self, numbers: Collection[Decimal] = ()) -> None:
        fractional = (number for number in numbers if number != number.to_integral_value())
        self._places = max((-int(number.as_tuple().exponent) for number in fractional), default=0)

    def whole(self, number: Decimal) -> int:
        numerator, denominator = number.as_integer_ratio()
        return int(numerator * 10**self._places // denominator)

    def number(self, whole: int) -> Number:
        """An int if all the numbers were whole, else a Decimal without trailing zeros."""
        if not self._places:
            return printable(whole)
        places = self._places
        while places and not whole % 10:
            whole, places = whole // 10, places - 1
        sign, digits, _ = Decimal(whole).as_tuple()
        return Decimal((sign, digits, -places))


class Ranges(Tabular, list[Record]):
    """A sorted list with a row for each group. In SELECT order: a grouped value, or an aggregate's low and high.

    A bound on numbers is computed, and exact: an int if the column has only whole numbers, and else a Decimal, which
    is text in JSON. A bound on dates, times or text is a value of the column.

    `undecided` is empty, except in the result that a LimitError carries. There it lists the groups that are not done,
    as their values for the columns in `grouped`, or is None if even the groups were not yet known.
    """

    _valued = slice(None)

    def __init__(
        self,
        query: AggregateQuery,
        found: Mapping[Record, Mapping[Aggregate, Interval]],
        undecided: Iterable[Record] | None = (),
    ) -> None:
        def cells(group: Record) -> Iterator[Value]:
            for _, shown in query.outputs:
                yield from found[group][shown] if isinstance(shown, Aggregate) else [group[query.select.index(shown)]]

        super().__init__(sorted((tuple(cells(group)) for group in found), key=row_order))
        self.columns, self.grouped = (), query.select
        for name, shown in query.outputs:
            for title in (f"{name} low", f"{name} high") if isinstance(shown, Aggregate) else (name,):
                self.columns += (display.unused(title, self.columns),)
        self.undecided = None if undecided is None else sorted(undecided, key=row_order)

    def records(self) -> Iterator[Record]:
        return iter(self)
