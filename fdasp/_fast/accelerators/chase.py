"""least_model.lp and the conflicts of conflicts.lp, one right-hand attribute at a time.

A step applies the dependencies into one attribute, and steps repeat until nothing changes. The step's rows are
projected and deduplicated, and fall into components that share no left-hand value. Every row of a component gains
all the component's right-hand values, and if there are several, each of its left-hand values is in conflict.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, compress, count, product
from operator import ne
from typing import NamedTuple, TypeAlias

from fdasp._model import watch
from fdasp._model.boxes import NULL, Box, Values, components, picker, upstream
from fdasp._model.values import Conflict, Dependency, Value, ordered

Columns: TypeAlias = dict[str, list[Values]]


class Widest(NamedTuple):
    """Of the rows in a step, the one with most left-hand values for one dependency."""

    dependency: Dependency
    sizes: tuple[int, ...]

    @property
    def keys(self) -> int:
        return math.prod(self.sizes)

    def __str__(self) -> str:
        sets = ", ".join(f"{size:,} of {name}" for name, size in zip(self.dependency.left, self.sizes, strict=True))
        return f"under {self.dependency}, one row has {self.keys:,} left-hand values, from its sets: {sets}"


def _keys_as_boxes(left: Box) -> Iterator[Box]:
    return watch.in_blocks(product(*(map(frozenset, zip(values)) for values in left)))


def sharing(columns: Sequence[Sequence[Values]]) -> dict[Box, list[int]]:
    """The rows of each left-hand value that several have. No set in these columns may have several values."""
    keys = list(watch.in_blocks(zip(*columns, strict=True)))
    found: dict[Box, list[int]] = {key: [] for key, times in Counter(keys).items() if times > 1 and all(key)}
    for row in watch.in_blocks(compress(count(), map(found.__contains__, keys))):
        found[keys[row]].append(row)
    return found


class _Step:
    """The dependencies into one attribute."""

    def __init__(self, dependencies: list[Dependency]) -> None:
        self.dependencies = dependencies
        self.inputs = list(dict.fromkeys(name for item in dependencies for name in item.left))
        self._sides = [[self.inputs.index(name) for name in item.left] for item in dependencies]
        self._picks = list(enumerate(map(picker, self._sides)))

    def widest(self, lefts: Iterable[Box]) -> Widest:
        sizes = {tuple(map(len, left)) for left in watch.in_blocks(lefts)}
        each = (Widest(self.dependencies[at], pick(found)) for found in sorted(sizes) for at, pick in self._picks)
        return max(each, key=lambda item: item.keys)

    def holds(self, columns: Columns) -> bool:
        """Whether rows with the same left-hand value have the same right-hand set. No set may have several values.

        Discovered dependencies come by the thousand and hold, and this needs no Python code for each row.
        """
        right = columns[self.dependencies[0].right]
        for item in watch.checked(self.dependencies):
            keys = list(zip(*map(columns.__getitem__, item.left), strict=True))
            last = dict(zip(keys, right, strict=True))
            differing = compress(keys, map(ne, map(last.__getitem__, keys), right))
            if any(map(all, differing)):  # a key with a null is none
                return False
        return True

    def _groups(self, rights: dict[Box, list[Values]], has_several: bool) -> list[list[Box]]:
        """The left-hand boxes by component, but for those that are alone with one value and have nothing to learn."""
        unsettled = [left for left, found in rights.items() if len(found) > 1 or len(found[0]) > 1]
        if len(self._sides) > 1:
            keyed = [left for left in rights if any(all(pick(left)) for _, pick in self._picks)]
            groups = components(
                keyed, lambda left: [(at, key) for at, pick in self._picks for key in product(*pick(left))]
            )
            wanted = set(unsettled)
            return [group for group in groups if len(group) > 1 or group[0] in wanted]
        if not has_several:
            return [[left] for left in unsettled if all(left)]
        # With one left side, two boxes share a key only if one of them has several keys.
        wide = (left for left in rights if max(map(len, left)) > 1 and all(left))
        linked = {left: list(_keys_as_boxes(left)) for left in watch.checked(wide)}
        linked |= {key: [key] for key in watch.in_blocks(chain.from_iterable(linked.values())) if key in rights}
        return [[left] for left in unsettled if left not in linked and all(left)] + components(
            list(linked), linked.__getitem__
        )

    def _conflicts(self, group: list[Box], found: Values) -> Iterator[Conflict]:
        values = tuple(ordered(found))
        for at, pick in self._picks:
            keys = watch.in_blocks(chain.from_iterable(product(*pick(left)) for left in group))
            for key in watch.in_blocks(dict.fromkeys(keys)):
                yield Conflict(self.dependencies[at], key, values)

    def apply(
        self, columns: Columns, several: Collection[str], on_wide: Callable[[Widest], None] | None
    ) -> tuple[bool, list[Conflict]]:
        """Whether a row gained a value, and the conflicts. Only the columns in `several` may hold several values."""
        target = self.dependencies[0].right
        has_several = any(name in several for name in self.inputs)
        if len(self.dependencies) > 1 and not has_several and target not in several and self.holds(columns):
            return False, []
        given, column = [columns[name] for name in self.inputs], columns[target]
        rights: dict[Box, list[Values]] = defaultdict(list)

        def rows() -> Iterator[tuple[Box, Values]]:
            return watch.in_blocks(zip(zip(*given, strict=True), column, strict=True))

        for left, right in watch.in_blocks(dict.fromkeys(rows())):
            rights[left].append(right)
        if has_several and on_wide:
            on_wide(self.widest(rights))
        changes: dict[tuple[Box, Values], Values] = {}
        conflicts: list[Conflict] = []
        for group in watch.in_blocks(self._groups(rights, has_several)):
            held = [right for left in group for right in rights[left]]
            everything = max(held, key=len)  # many rows then share one set
            if not all(map(everything.issuperset, held)):
                everything = everything.union(*held)
            for left in group:
                for right in rights[left]:
                    if len(right) < len(everything):
                        changes[left, right] = everything
            if len(everything) > 1:
                conflicts += self._conflicts(group, everything)
        if changes:
            columns[target] = list(map(changes.get, rows(), column))
        return bool(changes), conflicts

    def apply_to(self, rows: list[int], columns: Columns) -> tuple[bool, list[Conflict]]:
        """The same, where no set has several values, and only these rows share a left-hand value."""
        target = self.dependencies[0].right
        own = {name: list(map(columns[name].__getitem__, rows)) for name in (*self.inputs, target)}
        changed, conflicts = self.apply(own, (), None)
        if changed:
            columns[target] = column = list(columns[target])
            for row, values in zip(rows, own[target], strict=True):
                column[row] = values
        return changed, conflicts


class Chaser:
    """The steps for one set of dependencies. `on_wide` is told before a step over sets with several values."""

    def __init__(self, dependencies: Sequence[Dependency], on_wide: Callable[[Widest], None] | None = None) -> None:
        self._on_wide = on_wide
        self.proved: list[Conflict] = []
        """When a run is stopped: conflicts that it had found. They may have more values than it knew."""
        into: dict[str, list[Dependency]] = defaultdict(list)
        for item in dependencies:
            into[item.right].append(item)
        above = upstream(dependencies)
        # An attribute with fewer attributes upstream goes first, so an acyclic set takes one step per attribute.
        self._steps = {target: _Step(into[target]) for target in sorted(into, key=lambda name: len(above[name]))}
        sides = Counter(own[0].left for own in into.values() if len(own) == 1)
        self._keys = {side for side, steps in sides.items() if steps > 2 and into.keys().isdisjoint(side)}
        """Left sides that never change and serve many steps. Most rows are often alone with their value."""

    def _apply(
        self, step: _Step, columns: Columns, several: set[str], rows: dict[object, list[int]]
    ) -> tuple[bool, list[Conflict]]:
        """`rows` keeps those that share each key."""
        (left, right), *others = step.dependencies
        if others or left not in self._keys or not several.isdisjoint((*left, right)):
            return step.apply(columns, several, self._on_wide)
        if left not in rows:
            rows[left] = sorted(chain.from_iterable(sharing([columns[name] for name in left]).values()))
        return step.apply_to(rows[left], columns)

    def run(self, columns: Columns, pending: set[str], several: set[str]) -> list[Conflict]:
        """Chase the columns in place, starting with the steps into the `pending` attributes."""
        conflicts: dict[str, list[Conflict]] = {}
        rows: dict[object, list[int]] = {}
        try:
            while pending:
                target = next(name for name in self._steps if name in pending)
                pending.remove(target)
                changed, conflicts[target] = self._apply(self._steps[target], columns, several, rows)
                if conflicts[target]:
                    several.add(target)
                if changed:
                    pending.update(name for name, step in self._steps.items() if target in step.inputs)
        finally:
            self.proved = list(chain.from_iterable(conflicts.values()))
        return self.proved

    def chase(self, columns: Columns) -> list[Conflict]:
        """Chase columns in which each row has at most one value, in place."""
        return self.run(columns, set(self._steps), set())


def as_sets(column: Sequence[Value]) -> list[Values]:
    """Equal cells share one set."""
    distinct = dict.fromkeys(watch.in_blocks(column))
    sets: dict[Value, Values] = dict(zip(distinct, map(frozenset, zip(watch.in_blocks(distinct))), strict=True))
    sets[None] = NULL
    return list(map(sets.__getitem__, watch.in_blocks(column)))
