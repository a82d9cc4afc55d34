"""What a Database returns: tables that iterate, convert to a frame and show in a notebook."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from operator import itemgetter
from typing import Any

from fdasp._model import display, frames
from fdasp._model.errors import InputError, LimitError
from fdasp._model.long_numbers import printable
from fdasp._model.values import (
    Conflict,
    Dangling,
    Dependency,
    Record,
    Row,
    Value,
    Violation,
    as_row,
    in_order,
    row_order,
)


class Tabular:
    """Nearly every result is a table too, and shows as one in a notebook.

    It has `columns`, `records()`, and `to_frame("pandas")` or `to_frame("polars")`. A frame's column holds Python
    objects where no type of the library would keep its values.
    """

    columns: tuple[str, ...]
    _valued = slice(0)
    """The columns that hold the table's values. Those keep their types in a frame, and fdasp's own figures need not."""

    def records(self) -> Iterator[Record]:
        """One Python tuple per row, in the order of `columns`, with None for a null."""
        raise NotImplementedError

    def _loaded(self) -> list[Record]:
        """The records, unless they are too many to hold."""
        return list(self.records())

    def to_frame(self, backend: str = "pandas") -> Any:
        """The table as a `pandas` or `polars` frame."""
        library, rows = frames.library_for(backend), self._loaded()
        columns = {name: [row[at] for row in rows] for at, name in enumerate(self.columns)}
        return frames.frame(library, columns, self.columns[self._valued])

    def _repr_html_(self) -> str:
        return display.table(self.columns, self.records())


class Told(Tabular):
    """A result that prints as its lines of text."""

    lines: list[str]

    def __str__(self) -> str:
        return "\n".join(map(display.visible, self.lines))

    def _repr_html_(self) -> str:
        return "<pre>" + "\n".join(map(display.html, self.lines)) + "</pre>"


class Tuples(Tabular):
    """A set of tuples, made lazily and in order. It iterates over mappings that leave their nulls out."""

    _valued = slice(None)

    def __init__(self, columns: Sequence[str], records: Callable[[], Iterable[Record]]) -> None:
        self.columns, self._records = tuple(columns), records

    def records(self) -> Iterator[Record]:
        return iter(self._records())

    def __iter__(self) -> Iterator[Row]:
        for record in self.records():
            yield as_row(self.columns, record)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} over {', '.join(self.columns)}>"


class Chase(Tuples):
    """D*. `size` is exact, and `boxes` are the distinct maximal boxes, whose products make up D*."""

    def __init__(
        self,
        columns: Sequence[str],
        records: Callable[[], Iterable[Record]],
        size: int,
        boxes: Sequence[tuple[frozenset[Value], ...]],
        guard: Callable[[int], None],
    ) -> None:
        super().__init__(columns, records)
        self.size, self._boxes, self._guard = size, boxes, guard

    @property
    def boxes(self) -> list[dict[str, frozenset[Value]]]:
        order = cache(lambda _, values: sorted(row_order(values)))  # in another column 1 may be Fraction(1)
        in_order = sorted(self._boxes, key=lambda box: [*map(order, range(len(box)), box)])
        return [{name: values for name, values in zip(self.columns, box, strict=True) if values} for box in in_order]

    def __len__(self) -> int:
        """list() asks for this first, so listing more than `max_tuples` is refused. `size` is always there."""
        self._guard(self.size)
        return self.size

    def __bool__(self) -> bool:
        return self.size > 0

    def _loaded(self) -> list[Record]:
        self._guard(self.size)
        return super()._loaded()


class Answer(Tabular, list[Record]):
    """A query's answer: a sorted list of tuples, in SELECT order.

    Answers combine with `-`, `&` and `|`, with each other or with sets of tuples. Columns in another order are matched
    by name.

    `undecided` is empty, except in the answer that a LimitError carries. There it lists the tuples that were neither
    proved nor refuted, or is None if even the candidates were not yet known.
    """

    _valued = slice(None)

    def __init__(self, columns: Sequence[str], rows: Iterable[Record], undecided: Iterable[Record] | None = ()) -> None:
        super().__init__(in_order(rows))
        self.columns = tuple(columns)
        self.undecided = None if undecided is None else sorted(undecided, key=row_order)

    def records(self) -> Iterator[Record]:
        return iter(self)

    @classmethod
    def _of_shares(
        cls, columns: Sequence[str], shares: Mapping[Record, Fraction], undecided: Iterable[Record] | None
    ) -> "Answer":
        """With the shares as a last column, which is null in an undecided tuple."""
        rest = None if undecided is None else [(*row, None) for row in undecided]
        rows = [(*row, printable(share)) for row, share in shares.items()]
        found = cls((*columns, display.unused("share", columns)), rows, rest)
        found._valued = slice(-1)
        return found

    def _with(self, rows: Iterable[Record]) -> "Answer":
        other = Answer(self.columns, rows)
        other._valued = self._valued
        return other

    def _alike(self, other: Iterable[Any]) -> set[Record]:
        """Another answer's tuples, in the order of these columns if it has the same ones."""
        if any(isinstance(item, Answer) and item.undecided != [] for item in (self, other)):
            raise InputError("a partial answer is no set to compute with; set(answer) gives the tuples proved so far")
        rows = list(other)
        if odd := [row for row in rows if not isinstance(row, tuple) or len(row) != len(self.columns)]:
            raise InputError(f"{odd[0]!r} is no tuple over the answer's columns, {', '.join(self.columns)}")
        if isinstance(other, Answer) and other.columns != self.columns and set(other.columns) == set(self.columns):
            return set(map(itemgetter(*map(other.columns.index, self.columns)), rows))
        return set(rows)

    def __sub__(self, other: Iterable[Record]) -> "Answer":
        return self._with(set(self) - self._alike(other))

    def __rsub__(self, other: Iterable[Record]) -> "Answer":
        return self._with(self._alike(other) - set(self))

    def __and__(self, other: Iterable[Record]) -> "Answer":
        return self._with(filter(self._alike(other).__contains__, set(self)))

    def __or__(self, other: Iterable[Record]) -> "Answer":
        return self._with(set(self) | self._alike(other))

    __rand__, __ror__ = __and__, __or__


class Model(Tabular, dict[str, list[tuple[Any, ...]]]):
    """A model's shown atoms: predicate name → argument tuples.

    `cost` has a sum for each priority of the preferences, highest first. `optimal` is False only in the model that a
    LimitError carries, which is the best that was found.
    """

    cost: tuple[int, ...] = ()
    optimal = True

    @staticmethod
    def _columns_for(arity: int) -> tuple[str, ...]:
        return ("predicate", *(f"argument {position + 1}" for position in range(arity)))

    @property
    def columns(self) -> tuple[str, ...]:  # type: ignore[override]
        return self._columns_for(max((len(atom) for atoms in self.values() for atom in atoms), default=0))

    def records(self) -> Iterator[Record]:
        """An atom a row. An argument that is neither a string nor a number is given as text."""
        width = len(self.columns)
        for name, atoms in self.items():
            for atom in atoms:
                cells = (name, *(item if isinstance(item, str | int) else str(item) for item in atom))
                yield cells + (None,) * (width - len(cells))


class Violations(Tabular, list[Violation]):
    """The violations of the denial constraints."""

    columns = ("constraint", "tuple", "other")

    def records(self) -> Iterator[Record]:
        for item in self:
            yield item.constraint, *(None if row is None else display.assignment(row) for row in item)


class DanglingRows(Tabular, list[Dangling]):
    """The violations of the foreign keys."""

    columns = ("foreign key", "row", "value")
    _valued = slice(2, None)

    def records(self) -> Iterator[Record]:
        return ((str(reference), str(origin), value) for reference, origin, value in self)


class Conflicts(Tabular, list[Conflict]):
    """inc(FD): one item for each dependency and left-hand value."""

    columns = ("dependency", "left", "values")

    @classmethod
    def in_order(
        cls,
        found: Sequence[Conflict],
        first: Iterable[Dependency],
        through: Callable[[Sequence[Conflict]], Iterable[Conflict]] = iter,
    ) -> "Conflicts":
        """By dependency, with the `first` ones in their order. A long list goes `through` a look at the clock."""
        by_dependency: dict[Dependency, list[tuple[Any, Conflict]]] = {item: [] for item in first}
        by_dependency |= {item: [] for item in sorted({item.dependency for item in found} - by_dependency.keys())}
        for item in through(found):
            by_dependency[item.dependency].append((row_order(item.left), item))
        return cls(item for own in by_dependency.values() for _, item in sorted(own, key=itemgetter(0)))

    def records(self) -> Iterator[Record]:
        for dependency, left, values in self:
            yield str(dependency), ", ".join(map(display.cell, left)), display.value_set(values)


@dataclass(frozen=True, repr=False)
class Score(Tabular):
    """`precision`, `recall` and `f1`, from the numbers of tuples or cells that were `found`, `expected`, and `right`.

    A ratio with nothing to divide by is 1.
    """

    found: int
    expected: int
    right: int
    columns = ("found", "expected", "right", "precision", "recall", "f1")

    @property
    def precision(self) -> float:
        return self.right / self.found if self.found else 1.0

    @property
    def recall(self) -> float:
        return self.right / self.expected if self.expected else 1.0

    @property
    def f1(self) -> float:
        both = self.found + self.expected
        return 2 * self.right / both if both else 1.0

    def records(self) -> Iterator[Record]:
        yield self.found, self.expected, self.right, self.precision, self.recall, self.f1

    def __repr__(self) -> str:
        return f"<Score: precision {self.precision:.3f}, recall {self.recall:.3f}, F1 {self.f1:.3f}>"


def _with_number(attributes: Sequence[str]) -> tuple[str, ...]:
    return (display.unused("repair", attributes), *attributes)


def _numbered(tables: Iterable[Tabular]) -> Iterator[Record]:
    return ((number, *record) for number, table in enumerate(tables, 1) for record in table.records())


def _at_most(records: Iterable[Record], most: int | None, advice: str) -> Iterator[Record]:
    for count, record in enumerate(records):
        if count == most:
            raise LimitError(f"a frame would have more than {most:,} rows (max_tuples); {advice}")
        yield record


class Repairs(Tabular, Iterator[Tuples]):
    """Every repair, lazily, each as `Tuples`. `cost` is that which they all have under a preference.

    As a table it has the repair's number as a first column, and at most `max_tuples` rows. It then starts from the
    first repair, and leaves the iterator where it is.
    """

    _valued = slice(1, None)

    def __init__(
        self,
        attributes: Callable[[], Sequence[str]],
        listing: Callable[[], Generator[Tuples, None, None]],
        most: int | None,
        cost: Callable[[], Iterable[int]],
    ) -> None:
        self._attributes, self._listing, self._most, self._cost = attributes, listing, most, cost
        self._stream = listing()

    def __next__(self) -> Tuples:
        return next(self._stream)

    def close(self) -> None:
        self._stream.close()

    @cached_property
    def cost(self) -> tuple[int, ...]:
        """Under a preference, the cost that they all have: a sum for each priority, highest first. Else it is empty."""
        return tuple(self._cost())

    @cached_property
    def columns(self) -> tuple[str, ...]:  # type: ignore[override]
        return _with_number(self._attributes())

    def records(self) -> Iterator[Record]:
        return _numbered(self._listing())

    def _loaded(self) -> list[Record]:
        return list(_at_most(self.records(), self._most, "sample_repairs gives some of the repairs"))


class Samples(Tabular, list[Tuples]):
    """Repairs in the order in which they were drawn."""

    _valued = slice(1, None)

    def __init__(self, attributes: Sequence[str]) -> None:
        super().__init__()
        self._attributes = attributes

    @property
    def columns(self) -> tuple[str, ...]:  # type: ignore[override]
        return _with_number(self[0].columns if self else self._attributes)  # rules may add columns

    def records(self) -> Iterator[Record]:
        return _numbered(self)


def atoms(models: Iterable[Model], most: int | None) -> Tuples:
    """A row for each atom, or for a model that shows none."""
    each = ((number, *record) for number, model in enumerate(models, 1) for record in [*model.records()] or [(None,)])
    rows = list(_at_most(each, most, "take some of the models, each of which converts too"))
    arity = max(map(len, rows), default=2) - 2
    columns = ("model", *Model._columns_for(arity))
    found = Tuples(columns, lambda: (row + (None,) * (len(columns) - len(row)) for row in rows))
    found._valued = Model._valued
    return found
