"""The repairs under some dependencies, listed component by component as the stable models of repairs.lp.

Two facts about the stock rules make that possible. Tuples that agree on the columns of the dependencies are kept or
left out together, so one stands for them all. And tuples that no chain of conflicts links do not bear on each other.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import chain, product
from operator import and_
from typing import TypeAlias

from fdasp._analysis.crosscheck.limits import Limits
from fdasp._driver import library, solving, terms
from fdasp._engine.engine import Engine
from fdasp._model import boxes, display, watch
from fdasp._model.boxes import NULL, Box
from fdasp._model.values import Dependency, Record, Value

Site: TypeAlias = tuple[Dependency, Record]
"""A conflict, as its dependency and left-hand value."""


def tuples_of(found: Iterable[Box]) -> Iterator[Record]:
    """The tuples of each box in turn, in no fixed order."""
    return chain.from_iterable(product(*(values or (None,) for values in box)) for box in found)


def narrowed(found: Iterable[Box], positions: Collection[int]) -> list[Box]:
    """The distinct boxes, with a null in every other column."""
    cut = (tuple(values if at in positions else NULL for at, values in enumerate(box)) for box in watch.checked(found))
    return list(dict.fromkeys(cut))


def as_number(bits: Iterable[int]) -> int:
    return sum(1 << bit for bit in bits)


@dataclass
class Component:
    """Tuples that conflicts link. A repair is a number: bit i says whether it keeps tuple i."""

    tuples: list[Record]
    sites: list[Site]
    repairs: list[int] | None = None
    """None where they were not listed."""

    def kept(self, repair: int) -> frozenset[Record]:
        return frozenset(record for bit, record in enumerate(self.tuples) if repair >> bit & 1)


class Listing:
    """Its tuples have a null outside `positions`. A tuple that is in no conflict is in no component."""

    def __init__(self, engine: Engine, dependencies: Sequence[Dependency], limits: Limits) -> None:
        self._limits, self._off, self._at = limits, engine.problem.off, engine.attributes().index
        self.positions = frozenset(map(self._at, boxes.attributes_of(dependencies)))
        self._lefts = {item: [*map(self._at, item.left)] for item in dependencies}
        self._conflicts = {(item.dependency, item.left) for item in engine.conflicts()}
        self.boxes = narrowed(engine.boxes(), self.positions)
        self.components: list[Component] = []
        self.unexpanded: list[list[Box]] = []
        """The groups of linked boxes that have too many tuples to hold. Each counts as one component."""
        self.obstacles: list[str] = []
        """For each component that was not listed, the reason."""
        self._split()
        self._list()

    @property
    def listed(self) -> list[tuple[Component, list[int]]]:
        return [(item, item.repairs) for item in self.components if item.repairs is not None]

    @cached_property
    def places(self) -> dict[Record, tuple[int, int]]:
        """Each tuple's component, by position, and its own position there."""
        return {
            record: (position, bit)
            for position, item in enumerate(self.components)
            for bit, record in enumerate(item.tuples)
        }

    @cached_property
    def left_out(self) -> set[Record]:
        """The tuples that some listed repair lacks."""
        return {record for item, found in self.listed for record in item.kept(~reduce(and_, found, -1))}

    def narrow(self, record: Record) -> Record:
        return tuple([value if at in self.positions else None for at, value in enumerate(record)])

    def _sites_of_box(self, box: Box) -> list[Site]:
        held = ((item, key) for item, left in self._lefts.items() for key in product(*(box[at] for at in left)))
        return [site for site in held if site in self._conflicts]

    def _sites(self, record: Record) -> list[Site]:
        held = ((item, tuple([record[at] for at in left])) for item, left in self._lefts.items())
        return [site for site in held if site in self._conflicts]

    def _split(self) -> None:
        """Group the boxes first, so that nothing too large is expanded, and then their tuples."""
        groups = boxes.components([box for box in self.boxes if self._sites_of_box(box)], self._sites_of_box)
        room = self._limits.held
        for group in groups:
            size = boxes.union_volume(group)
            if size > room:
                self.unexpanded.append(group)
                self.obstacles.append(f"{size:,} tuples, and {self._limits.held:,} may be held in all")
                continue
            room -= size
            sites = {record: self._sites(record) for record in watch.checked(boxes.expand(group))}
            disputed = [record for record in sites if sites[record]]
            self.components += map(self._component, boxes.components(disputed, sites.__getitem__))

    def _component(self, tuples: list[Record]) -> Component:
        return Component(tuples, list(dict.fromkeys(site for record in tuples for site in self._sites(record))))

    def _program(self, component: Component) -> str:
        """Columns, values and dependencies go by number, so components of one shape are one program."""
        numbers: dict[tuple[int, Value], int] = {}

        def number(at: int, value: Value) -> int:
            return numbers.setdefault((at, value), len(numbers))

        modules, shows = library.task("component")
        lines = [library.rules(*modules), shows, *(f"attribute({at})." for at in sorted(self.positions))]
        for row, record in enumerate(watch.checked(component.tuples)):
            lines.append(f"maximal({row}).")
            lines += [f"box({row},{at},{number(at, value)})." for at, value in enumerate(record) if value is not None]
        for side, (item, left) in enumerate(self._lefts.items()):
            lines.append(f"width({side},{len(left)}).")
            lines += [f"lhs({side},{place},{at})." for place, at in enumerate(left, 1)]
            keys = (terms.nest(map(number, left, key)) for owner, key in component.sites if owner == item)
            lines += [f"conflict({side},{key},{self._at(item.right)})." for key in keys]
        return "\n".join(lines)

    def _with_few_repairs(self) -> list[Component]:
        """Counting costs far less than reading models, so it comes first."""
        limits, few = self._limits, []
        by_limit: dict[int, list[Component]] = defaultdict(list)
        for item in self.components:
            if len(item.tuples) > limits.grounded:
                self.obstacles.append(f"{len(item.tuples):,} tuples, more than the limit of {limits.grounded:,}")
            else:
                by_limit[min(limits.repairs, limits.streamed // len(item.tuples))].append(item)
        with watch.bar("counting the repairs of components", sum(map(len, by_limit.values()))) as advance:
            for most, found in by_limit.items():
                for item, outcome in self._solve(found, solving.count(most + 1)):
                    if outcome.number > most:
                        repairs = display.counted(most, "repair")
                        self.obstacles.append(f"more than {repairs} of {len(item.tuples):,} tuples")
                    else:
                        few.append(item)
                    advance(1)
        return few

    def _solve(self, found: list[Component], ask: solving.Ask) -> Iterator[tuple[Component, solving.Outcome]]:
        outcomes = solving.solve_each([*map(self._program, found)], ask, self._off)
        return ((found[position], outcome) for position, outcome in outcomes)

    def _list(self) -> None:
        few = self._with_few_repairs()
        with watch.bar("listing the repairs of components", len(few)) as advance:
            for item, outcome in self._solve(few, solving.models(0)):
                item.repairs = [as_number(map(int, model.split())) for model in watch.checked(outcome.models)]
                advance(1)


def coverage(listings: Collection[Listing]) -> str:
    """How many components and repairs were listed, and what stood in the way of the others."""
    listed = [found for listing in listings for _, found in listing.listed]
    obstacles = sorted(reason for listing in listings for reason in listing.obstacles)
    if not listed and not obstacles:
        return "there is no conflict, so D* is the one repair"
    components = display.counted(len(listed) + len(obstacles), "component")
    text = f"{len(listed):,} of {components} listed"
    if listed:
        text += f", with {display.counted(sum(map(len, listed)), 'repair')}"
    if len(obstacles) > 1:
        return f"{text} (one of those left has {obstacles[0]})"
    return f"{text} (the one left has {obstacles[0]})" if obstacles else text
