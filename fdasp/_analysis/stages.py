"""Two readings side by side, stage by stage: the result of a cross-check, or of a comparison with a variant."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from fdasp._engine.engine import Engine
from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.long_numbers import printable
from fdasp._model.results import Tabular
from fdasp._model.values import Choice, Conflict, Record, Row, row_order

T = TypeVar("T", bound=Hashable)
FEW_REPAIRS = 1_000
_LONG_NUMBER = 10**15


@dataclass(frozen=True)
class Stage:
    """One thing that was compared, with its `name`, `method`, `query`, `sizes`, `note` and `status`: agree, differ or
    skipped.

    `missing` is what only the reference has, and `extra` what only the other side has. Items are mappings; in a stage
    on repairs, lists of mappings. `witnesses` runs beside `extra`: for a tuple that is wrongly in ans↑, the choices of
    a repair that lacks it.

    A stage that was done only in part has no `sizes`. It differs if that part does, and is skipped otherwise.
    """

    name: str
    status: str  # agree, differ or skipped
    method: str = ""
    query: str | None = None
    sizes: tuple[int, int] | None = None
    missing: list[Any] = field(default_factory=list)
    extra: list[Any] = field(default_factory=list)
    witnesses: list[list[Choice]] = field(default_factory=list)
    note: str = ""


class Findings(NamedTuple):
    """What a stage found. Without `sizes` it is partial, and `note` says what was covered."""

    sizes: tuple[int, int] | None
    missing: list[Any]
    extra: list[Any]
    note: str = ""


def differences(reference: Iterable[T], other: Iterable[T], show: Callable[[set[T]], list[Any]]) -> Findings:
    ours, theirs = set(reference), set(other)
    return Findings((len(ours), len(theirs)), show(ours - theirs), show(theirs - ours))


def magnitude(count: int) -> str:
    return f"{count:,}" if count < _LONG_NUMBER else f"about {Decimal(count):.1e}"


class Comparison(Tabular, list[Stage]):
    """A list of stages. It `differs` if one does, and is `complete` if each was done in full.

    `sides` names the reference and the other side.
    """

    def __init__(self, sides: tuple[str, ...]) -> None:
        super().__init__()
        self.sides, self.columns = sides, ("stage", "query", *sides, "result")

    @property
    def differs(self) -> bool:
        return any(stage.status == "differ" for stage in self)

    @property
    def complete(self) -> bool:
        return all(stage.sizes is not None for stage in self)

    def sides_of(self, stage: Stage) -> tuple[str, ...]:
        """The two that a stage compares."""
        return self.sides

    def records(self) -> Iterator[Record]:
        for stage in self:
            name = f"{stage.name} ({stage.method})" if stage.method else stage.name
            sizes = [size if size < _LONG_NUMBER else magnitude(size) for size in stage.sizes or ()]
            yield name, stage.query, *(sizes or (None, None)), stage.status

    def _add(
        self,
        name: str,
        sets: Callable[[], tuple[Collection[T], Collection[T]]],
        show: Callable[[set[T]], list[Any]],
        method: str = "",
        query: str | None = None,
    ) -> None:
        self._record(name, lambda: differences(*sets(), show), method, query)

    def _record(self, name: str, find: Callable[[], Findings], method: str = "", query: str | None = None) -> None:
        """A stage that meets a limit is skipped, with the reason."""
        try:
            watch.check()
            with watch.phase("compare"):
                sizes, missing, extra, note = find()
        except LimitError as error:
            self.append(Stage(name, "skipped", method, query, note=str(error)))
        else:
            status = "agree" if sizes else "skipped"
            if missing or extra:
                status = "differ"
            sizes = sizes and (printable(sizes[0]), printable(sizes[1]))
            self.append(Stage(name, status, method, query, sizes, missing, extra, note=note))


def mappings(columns: Sequence[str]) -> Callable[[Collection[Record]], list[Row]]:
    return lambda records: [
        {name: value for name, value in zip(columns, record, strict=False) if value is not None}
        for record in sorted(records, key=row_order)
    ]


def tables(columns: Sequence[str]) -> Callable[[Collection[frozenset[Record]]], list[list[Row]]]:
    return lambda found: [*map(mappings(columns), sorted(found, key=lambda table: sorted(map(row_order, table))))]


def conflict_sites(conflicts: Collection[Conflict]) -> set[Record]:
    return {(item.dependency, *item.left) for item in conflicts}


def show_sites(sites: Collection[tuple[Any, ...]]) -> list[Mapping[str, Any]]:
    return [
        {"dependency": str(item), "left": dict(zip(item.left, left, strict=True))}
        for item, *left in sorted(sites, key=row_order)
    ]


def few_repairs(engine: Engine, most_tuples: int) -> set[frozenset[Record]]:
    """Every repair, where there are few enough to list."""
    most = max(1, min(FEW_REPAIRS, most_tuples // max(1, engine.size())))
    found = list(islice(engine.repairs(), most + 1))
    if len(found) > most:
        raise LimitError(f"there are more than {most:,} repairs of a D* of {engine.size():,} tuples")
    return {frozenset(records()) for records in found}
