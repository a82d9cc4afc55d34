"""The cleaned table: what all the optimal cleanings agree on, as changes to the table that was read."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from fdasp._analysis import scoring
from fdasp._driver import variants
from fdasp._driver.graph import derived_by
from fdasp._driver.linking import denials_stated, linker
from fdasp._engine.engine import Engine
from fdasp._model import display, watch
from fdasp._model.cleaning import ChangedCell, ChangedCells, ChangeKind, Optimum
from fdasp._model.errors import InputError, LimitError, RulesError, warn
from fdasp._model.results import Score, Tuples
from fdasp._model.values import Dependency, Record, Table, Value, ordered
from fdasp._reading import Spelling

D = TypeVar("D")
_UNPROVED = "; the optimum is not proved, so there is no cleaned table"


def advise(engine: Engine) -> None:
    """Name what the user gave that a cleaning passes over."""
    rules, bearing = engine.problem.rules, engine.program("cleanings", None).own
    if engine.problem.references:
        warn("a cleaning satisfies the dependencies of each table, and passes over the foreign keys")
    if denials_stated(rules):
        warn("a cleaning satisfies the dependencies, and passes over the denial constraints")
    linking = linker(rules)
    if linking.name_of("erased/2") != "erased/2":
        warn(
            "these rules derive or declare erased/2, so that is their own predicate and steers no cleaning; "
            "to force an erasure, write `:- not erased(Row,Attr).`"
        )
    files = {item.place.rpartition(":")[0] for item in linking.added if not item.derives and item.form != "directive"}
    for file in sorted(files.difference(item.place.rpartition(":")[0] for item in bearing)):
        warn(f"{file}: these rules are about repairs, and steer no cleaning; rules over erased/2 do")


def no_cleaning(engine: Engine, only: tuple[str, ...]) -> InputError:
    """A conflict that is left when every cell of those columns is erased, or else the rules that can be the cause."""
    table, nulls = engine.table, [None] * len(engine.table)
    rest = tuple(
        nulls if name in only else column for name, column in zip(table.attributes, table.columns, strict=True)
    )
    erased = type(engine)(replace(engine.problem, table=replace(table, columns=rest)))
    own = [item for item in engine.program("cleanings", None).own if not variants.is_shipped(item.place)]
    within = f" that erases only in {', '.join(only)}" if only else ""
    if only and "cell/3" not in derived_by(own):
        for dependency, left, values in sorted(erased.outline().conflicts, key=str)[:1]:
            key = display.assignment(dict(zip(dependency.left, left, strict=True)))
            return InputError(
                f"there is no cleaning{within}: with all those cells erased, {dependency} still gives {key} the values "
                f"{display.value_set(values)}; allow {dependency.right} too (--only)"
            )
    suspects = [item for item in own if item.form == "constraint"] or own
    places = ", ".join(dict.fromkeys(item.place for item in suspects)) or ", ".join(engine.problem.rules.variants)
    return RulesError(f"{places}: under these rules there is no cleaning{within}")


@contextmanager
def unproved_at_a_limit() -> Iterator[None]:
    """A cleaning that may not be optimal is no part of the result, so a limit leaves none."""
    try:
        yield
    except LimitError as error:
        raise LimitError(str(error).removesuffix(_UNPROVED) + _UNPROVED) from None


def optimum(engine: Engine, only: tuple[str, ...], break_ties: bool) -> Optimum | None:
    """None if there is no cleaning."""
    with watch.phase("clean"):
        found = engine.optimum(only, break_ties)
    if found and not only:
        engine.fewest_erasures = found.erased
    return found


def _change(row: int, name: str, old: Value, values: set[Value]) -> ChangedCell:
    if len(values) > 1:
        return ChangedCell(row, name, old, None, ChangeKind.UNDECIDED, tuple(ordered(values - {None})))
    (new,) = values
    if new is None:
        return ChangedCell(row, name, old, new, ChangeKind.EMPTIED)
    return ChangedCell(row, name, old, new, ChangeKind.FILLED if old is None else ChangeKind.CORRECTED)


def _changes(found: Optimum, spelling: Spelling) -> ChangedCells:
    """Whether a cell changes is told after the fold, and its old value is the one that was read."""
    folded, read = spelling.table.columns, spelling.unfolded.columns
    position = {name: at for at, name in enumerate(spelling.table.attributes)}
    changes = (
        _change(row, name, read[position[name]][row - 1], values)
        for (row, name), values in watch.in_blocks(found.values.items())
        if values != {folded[position[name]][row - 1]}
    )
    return ChangedCells(sorted(changes, key=lambda item: (item.row, position[item.column])))


def changed(table: Table, changes: ChangedCells) -> Table:
    """A null that stays one keeps the marker that the table may have for it."""
    columns = dict(zip(table.attributes, table.columns, strict=True))
    copies = {name: list(columns[name]) for name in {item.column for item in changes}}
    for item in changes:
        if item.old is not None or item.new is not None:
            copies[item.column][item.row - 1] = item.new
    return replace(table, columns=tuple((columns | copies).values()))


class Cleaning(Tuples, Generic[D]):
    """The cleaned table, as `Tuples` in their order. `database` is the same as a Database.

    `erased` is the size of an optimal cleaning. `changes` lists each cell that changed or is undecided, with `row`,
    `column`, `old`, `new`, `change` and `candidates`. `score(truth)` gives a `lab.Score`. `fdasp clean` explains those.
    """

    def __init__(
        self,
        found: Optimum,
        spelling: Spelling,
        dependencies: Sequence[Dependency],
        over: Callable[[Table], D],
        unwrap: Callable[[Any], Any],
    ) -> None:
        """`over` makes a Database of a table, and `unwrap` takes the table out of one."""
        super().__init__(spelling.table.attributes, self._cleaned_rows)
        self.erased, self.changes = found.erased, _changes(found, spelling)
        self._spelling, self._dependencies, self._over, self._unwrap = spelling, dependencies, over, unwrap

    @cached_property
    def _table(self) -> Table:
        return changed(self._spelling.unfolded, self.changes)

    def _cleaned_rows(self) -> Iterator[Record]:
        return zip(*self._table.columns, strict=True)

    @cached_property
    def database(self) -> D:
        """The cleaned table, with the same dependencies, rules and options."""
        return self._over(self._table)

    def score(self, truth: Any) -> Score:
        """The cells given a new value (`found`), those that were wrong (`expected`), and the `right` new values.

        `truth` is the true table: a Database, a path, a frame or a list of rows.
        """
        return scoring.score(self.changes, self._spelling, self._dependencies, self._unwrap(truth))

    def __repr__(self) -> str:
        return f"<Cleaning: {self._summary}>"

    @property
    def _summary(self) -> str:
        counts = ", ".join(f"{count:,} {kind}" for kind, count in self.changes._counts().items())
        return f"{display.counted(self.erased, 'cell')} erased; {counts}"
