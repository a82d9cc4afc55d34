"""Which of the things that a claim reads its instances had. A claim does not hold of what no search has seen."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from fdasp._driver.terms import quote
from fdasp.lab._claims.outcomes import Tally
from fdasp.lab._instances.instance import Instance, source_name
from fdasp.lab._instances.renaming import values_of
from fdasp.lab._instances.variation import NUMBERS, Interests, kinds_in
from fdasp.lab._search.bounds import Bounds
from fdasp.lab._search.steps import Search
from fdasp.lab._search.tasks import ListedTask, RandomTask, SearchTask

# Making the instances of `random` again takes time, and their names repeat long before this.
_MOST_REMADE = 2000


class Gaps(NamedTuple):
    unseen: list[str]
    """What no instance had."""
    sampled: list[str]
    """What only samples had."""
    matter: bool
    """The claim cannot be said to hold."""


def _column(name: str) -> str:
    return f"the column {quote(name)}"


def _cell(column: str, value: str) -> str:
    return f"the value {quote(value)} in {quote(column)}" if column else f"the value {quote(value)}"


def _labels(columns: Mapping[str, Iterable[str]], sources: Iterable[str]) -> Iterator[str]:
    """All the ways in which a claim may mention these columns with their values, and these sources."""
    for name, values in columns.items():
        yield from (_column(name), quote(name))
        for value in values:
            yield from (_cell(name, value), _cell("", value), quote(value))
    yield from map(quote, sources)


def _had_by(instance: Instance) -> set[str]:
    columns = {name: values_of(instance, name) for name in instance.attributes}
    return {*kinds_in(instance), *_labels(columns, map(instance.source_name, instance.row_sources))}


def _had_within(bounds: Bounds) -> set[str]:
    names = bounds.names(bounds.attributes)
    columns = {name: [bounds.value(name, index) for index in range(bounds.values)] for name in names}
    labels = set(_labels(columns, map(source_name, range(1, (bounds.sources or 0) + 1))))
    return labels | {NUMBERS} if bounds.numbers else labels


class Coverage:
    def __init__(self, interests: Interests, most_rows: int | None) -> None:
        """A table of fewer than two rows has no repeat to miss."""
        if most_rows is not None and most_rows < 2:
            interests = replace(interests, kinds=interests.kinds - interests.incidental)
        self._interests = interests
        names = [*map(_column, interests.columns), *(_cell(*cell) for cell in interests.cells)]
        self._wanted = [*sorted(interests.kinds), *names, *map(quote, interests.names)]
        self._had: set[str] = set()

    def note(self, task: SearchTask | Tally, checked: int) -> None:
        """The first so many instances of this task were checked."""
        if not isinstance(task, ListedTask | RandomTask) or self._had.issuperset(self._wanted):
            return
        if isinstance(task, ListedTask) or task.indexes.start < _MOST_REMADE:
            self._had.update(*map(_had_by, task.instances()[:checked]))

    def gaps(self, searches: Iterable[Search], is_enough: Callable[[Bounds], bool]) -> Gaps:
        """`is_enough` says whether a claim can hold by a search of some bounds."""
        finished = [search.exhausted for search in searches if search.exhausted and search.exhausted.rows]
        had = self._had.union(*map(_had_within, finished))
        settled = set[str]().union(*map(_had_within, filter(is_enough, finished)))
        usual = set[str]().union(*(_had_within(bounds) for bounds in finished if not bounds.numbers))
        unseen = [label for label in (*self._wanted, *self._interests.inputs) if label not in had]
        sampled = [label for label in self._wanted if label in had - settled - usual]
        return Gaps(unseen, sampled, bool(unseen or set(sampled) - self._interests.incidental))
