"""Which of the things that a claim reads its instances had. A claim does not hold of what no search has seen."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from fdasp._driver.terms import quote
from fdasp.lab._instances.instance import Instance, source_name
from fdasp.lab._instances.renaming import values_of
from fdasp.lab._instances.variation import LISTS, NUMBERS, Interests, kinds_in
from fdasp.lab._search.bounds import Bounds
from fdasp.lab._search.steps import VARIED, Search
from fdasp.lab._search.tasks import ListedTask, RandomTask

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


def _labels(columns: Iterable[str], others: Iterable[str]) -> Iterator[str]:
    for name in columns:
        yield from (_column(name), quote(name))
    yield from map(quote, others)


def _had_by(instance: Instance) -> set[str]:
    values = [value for name in instance.attributes for value in values_of(instance, name)]
    sources = map(instance.source_name, instance.row_sources)
    return {*kinds_in(instance), *_labels(instance.attributes, [*values, *sources])}


def _had_within(bounds: Bounds) -> set[str]:
    names = bounds.names(bounds.attributes)
    values = [bounds.value(name, index) for name in names for index in range(bounds.values)]
    return set(_labels(names, [*values, *map(source_name, range(1, (bounds.sources or 0) + 1))]))


class Coverage:
    def __init__(self, interests: Interests) -> None:
        self._interests = interests
        self._names = [*map(_column, interests.columns), *map(quote, interests.names)]
        self._wanted = [*sorted(interests.kinds), *self._names, *interests.inputs]
        self._plain: set[str] = set()
        self._varied: set[str] = set()
        self._plain_wanted = set(self._names) | (interests.kinds & {LISTS})

    def note(self, search: Search, task: object, checked: int) -> None:
        """The first so many instances of this task were checked."""
        had, wanted = (self._varied, self._wanted) if search.strategy == VARIED else (self._plain, self._plain_wanted)
        is_at_hand = isinstance(task, ListedTask) or (
            isinstance(task, RandomTask) and task.indexes.start < _MOST_REMADE
        )
        if is_at_hand and not had.issuperset(wanted):
            assert isinstance(task, ListedTask | RandomTask)
            had.update(*map(_had_by, task.instances()[:checked]))

    def gaps(self, searches: Iterable[Search], is_enough: Callable[[Bounds], bool]) -> Gaps:
        """`is_enough` says whether a claim can hold by a search of some bounds."""
        finished = [search.exhausted for search in searches if search.exhausted and search.exhausted.rows]
        plain = self._plain.union(*map(_had_within, finished))
        some, settled = plain | self._varied, plain.intersection(self._names)
        for bounds in finished:
            if bounds.numbers:
                some.add(NUMBERS)
                settled |= {NUMBERS} if is_enough(bounds) else set()
        unseen = [label for label in self._wanted if label not in some]
        sampled = [label for label in self._wanted if label in some - settled]
        return Gaps(unseen, sampled, bool(unseen or set(sampled) - self._interests.incidental))
