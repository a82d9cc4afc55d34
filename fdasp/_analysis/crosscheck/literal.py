"""ans↑ and ans↓ as Section 6.3 words them: intersections over the listed repairs.

Where a component is too large to list, the repairs are listed over fewer columns. Under the stock rules that changes no
answer:

- A tuple is in every repair when no tuple conflicts with it. So ans↓ lists the repairs under each dependency alone.
- ans↑ leaves out a dependency whose right side neither the query nor another dependency mentions, and repeats. Every
  box that holds a left-hand value holds all its right-hand values, so that choice rules no answer out.
- It also leaves out a group of dependencies that shares no column with the query or the others, once the group's own
  listing shows that each of its repairs keeps a tuple of every box.

If a component is still too large, the answers that it could add count as unchecked, and the stage cannot agree.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from fdasp._analysis.crosscheck.changed import ChangedListing
from fdasp._analysis.crosscheck.limits import Limits
from fdasp._analysis.crosscheck.listing import Listing, coverage, narrowed, tuples_of
from fdasp._engine.engine import Engine
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box
from fdasp._model.errors import LimitError
from fdasp._model.query import Query
from fdasp._model.values import Dependency, Record, quoted_name

Yields = Callable[[Record], Record | None]
"""What a tuple yields for a query, if anything."""


class Intersection(NamedTuple):
    """`undecided` are the other answers that a component which was not listed may yield in all its repairs."""

    proved: set[Record]
    undecided: set[Record]
    note: str


def _without_leaves(dependencies: Sequence[Dependency], named: Collection[str]) -> Sequence[Dependency]:
    """Without the dependencies whose right side neither the query nor another dependency mentions."""
    mentions = Counter(name for left, right in dependencies for name in (*left, right))
    kept = [item for item in dependencies if item.right in named or mentions[item.right] > 1]
    return dependencies if len(kept) == len(dependencies) else _without_leaves(kept, named)


def _spares_every_box(listing: Listing) -> bool:
    """Whether the listing shows that every repair keeps a tuple of every box."""
    if listing.obstacles:
        return False
    for box in watch.checked(listing.boxes):
        places = [listing.places.get(record) for record in tuples_of([box])]
        masks: dict[int, int] = defaultdict(int)
        for position, bit in filter(None, places):
            masks[position] |= 1 << bit
        if None not in places and not any(_always(listing, position, mask) for position, mask in masks.items()):
            return False
    return True


def _always(listing: Listing, position: int, mask: int) -> bool:
    """Whether a component was listed, and each of its repairs keeps one of the tuples in `mask`."""
    repairs = listing.components[position].repairs
    watch.check()
    return repairs is not None and all(repair & mask for repair in repairs)


class Intersector:
    def __init__(self, engine: Engine, limits: Limits) -> None:
        self._engine, self._limits = engine, limits
        self._stock = not engine.problem.rules and not engine.problem.references
        lister = Listing if self._stock else ChangedListing
        self._listing = cache(lambda dependencies: lister(engine, dependencies, limits))

    def _disputed(self) -> tuple[Dependency, ...]:
        """No subset of D* violates a dependency that has no conflict."""
        found = {item.dependency for item in self._engine.conflicts()}
        return tuple(item for item in self._engine.problem.dependencies if item in found)

    def whole(self) -> Listing:
        return self._listing(self._disputed())

    def _boxes(self) -> list[Box]:
        """Their products make up D*."""
        return self._engine.boxes() if self._stock else self.whole().boxes

    def _tuples(self, found: Iterable[Box], positions: Collection[int], query: Query) -> Iterator[Record]:
        """The tuples of some boxes, over these columns and the query's."""
        cut = narrowed(found, {*positions, *map(self._engine.attributes().index, query.named)})
        size = boxes.volume(cut)
        boxes.refuse_past(size, self._limits.streamed, "the part of D* that the query reads")
        return watch.checked(tuples_of(cut))

    def _for_query(self, query: Query) -> tuple[Listing, str]:
        """A listing with the same ans↑ as the whole one, over as few columns as can be shown to matter."""
        kept, aside = [], []
        left = _without_leaves(self._disputed(), query.named)
        for group in boxes.components(left, lambda item: (*item.left, item.right)):
            apart = set(query.named).isdisjoint(boxes.attributes_of(group))
            if apart and _spares_every_box(self._listing(tuple(group))):
                aside += group
            else:
                kept += group
        listing = self._listing(tuple(item for item in self._disputed() if item in kept))
        if listing is self.whole():
            return listing, coverage([listing])
        note = f"over all columns, {coverage([self.whole()])}; "
        if not kept:
            return listing, note + "but no conflict can affect this answer"
        names = ", ".join(map(quoted_name, boxes.attributes_of(kept)))
        return listing, note + f"over those whose conflicts can affect this answer ({names}), {coverage([listing])}"

    def up(self, query: Query, yields: Yields) -> Intersection:
        """An answer is in every repair of D* exactly when one component yields it in all of its own."""
        listing = self.whole()
        note = coverage([listing])
        if listing.obstacles and self._stock:
            listing, note = self._for_query(query)
        too_large = {box for group in listing.unexpanded for box in group}
        expanded: list[Box] = []
        others: list[Box] = []
        for box in watch.checked(self._boxes()):
            (others if too_large and narrowed([box], listing.positions)[0] in too_large else expanded).append(box)
        proved: set[Record] = set()
        masks: dict[tuple[int, Record], int] = defaultdict(int)
        for record in self._tuples(expanded, listing.positions, query):
            if (answer := yields(record)) is None:
                continue
            if place := listing.places.get(listing.narrow(record)):
                masks[place[0], answer] |= 1 << place[1]
            else:
                proved.add(answer)
        always = cache(lambda position, mask: _always(listing, position, mask))
        proved |= {answer for (position, answer), mask in masks.items() if always(position, mask)}
        undecided = {answer for position, answer in masks if listing.components[position].repairs is None}
        undecided.update(filter(None, map(yields, self._tuples(others, (), query))))
        return Intersection(proved, undecided - proved, note)

    def down(self, query: Query, yields: Yields) -> Intersection:
        """A tuple is in every repair exactly when it is in every repair under each dependency alone."""
        listings = [self.whole()]
        note = coverage(listings)
        if self.whole().obstacles and self._stock and len(self._disputed()) > 1:
            listings = [self._listing((item,)) for item in self._disputed()]
            note = f"over all columns, {note}; under each dependency alone, {coverage(listings)}"
        if any(listing.obstacles for listing in listings):
            raise LimitError(note)
        left = self._boxes()
        for listing in listings:
            lost = listing.left_out.issuperset
            left = [box for box in left if not lost(tuples_of(narrowed([box], listing.positions)))]
        kept = (
            record
            for record in self._tuples(left, self.whole().positions, query)
            if not any(listing.narrow(record) in listing.left_out for listing in listings)
        )
        return Intersection(set(filter(None, map(yields, kept))), set(), note)
