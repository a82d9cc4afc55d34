"""The chase in slices: one right-hand attribute at a time, one component at a time, each shape once.

A step applies the dependencies into one attribute, and steps repeat until nothing changes. The step's rows are
projected and deduplicated, and fall into components that share no left-hand value. Renamed, most components
are one of a few shapes. least_model.lp and conflicts.lp say what each row of a shape gains, and which of its
left-hand values are in conflict.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple, TypeAlias

from fdasp._engine import library, solving, terms, watch
from fdasp._engine.boxes import NULL, Box, Chased, Values, components, picker
from fdasp._values import Conflict, Dependency, Table, Value, ordered

_MODULES = ("schema", "keys", "least_model", "conflicts")
_SHOWN = """#show. #show gained(Row,Val) : box(Row,right,Val), not given(Row,right,Val).
#show conflict(Lhs,Key) : conflict(Lhs,Key,right)."""
_BATCH_ROWS = 4_000

# Right-hand values do not steer their own step, so within a component they all travel alike. They are sent as
# two tokens, which is enough to show a conflict: the first value, and the bundle of all the others.
_FIRST, _OTHERS = 1, 2

Shape: TypeAlias = tuple[tuple[tuple[tuple[int, ...], ...], int], ...]
"""Rows: the renamed left-hand sets, and the sum of the right-hand tokens."""


class _Solved(NamedTuple):
    tokens: list[int]
    """Each row's tokens after the step."""
    conflicts: list[tuple[int, list[int]]]
    """The position of a left side, and a renamed left-hand value."""


class _Component(NamedTuple):
    shape: Shape
    names: list[Value]
    rows: dict[tuple[Box, int], list[Values]]
    """For each row of the shape, the right-hand sets that it stands for."""
    sets: tuple[Values, Values, Values, Values]
    """The values behind each sum of tokens."""


def _component(lefts: list[Box], rights: dict[Box, list[Values]]) -> _Component | None:
    everything = NULL.union(*chain.from_iterable(map(rights.__getitem__, lefts)))
    if not everything:
        return None
    first = next(iter(everything))
    names: dict[Value, int] = {}
    rows: dict[tuple[Box, int], list[Values]] = {}
    shape = []
    for left in lefts:
        renamed = tuple([tuple([names.setdefault(value, len(names)) for value in values]) for values in left])
        by_tokens: dict[int, list[Values]] = {}
        for right in rights[left]:
            has_first = first in right
            by_tokens.setdefault(has_first * _FIRST + (len(right) > has_first) * _OTHERS, []).append(right)
        for tokens in sorted(by_tokens):
            rows[left, tokens] = by_tokens[tokens]
            shape.append((renamed, tokens))
    return _Component(tuple(shape), list(names), rows, (NULL, frozenset([first]), everything - {first}, everything))


def _solve(shapes: Sequence[Shape], sides: list[list[int]], off: frozenset[str]) -> list[_Solved]:
    """Shapes share a program as disjoint tables: each numbers its rows and values on from the one before."""
    head = library.rules(*_MODULES) + _SHOWN + "".join(terms.dependency_facts(side, "right") for side in sides)
    solved = [_Solved([tokens for _, tokens in shape], []) for shape in shapes]
    row_of: list[tuple[_Solved, int]] = []
    value_of: list[tuple[_Solved, int]] = []
    batches: list[list[str]] = []
    for shape, result in zip(watch.checked(shapes), solved, strict=True):
        if len(row_of) >= len(batches) * _BATCH_ROWS:
            batches.append([head])
        lines, base, top = batches[-1], len(value_of), 0
        for position, (left, tokens) in enumerate(shape):
            row = len(row_of)
            row_of.append((result, position))
            lines += [f"cell({row},{at},{base + name})." for at, names in enumerate(left) for name in names]
            lines += [f"cell({row},right,{token})." for token in (_FIRST, _OTHERS) if tokens & token]
            top = max(top, *chain(*left))
        value_of += [(result, base)] * (top + 1)
    side_of = {side[0] if len(side) == 1 else tuple(side): position for position, side in enumerate(sides)}
    for _, outcome in solving.solve_each(["".join(lines) for lines in batches], solving.FIRST, off):
        found = terms.atoms(outcome.models[0])
        for row, token in found["gained"]:
            result, position = row_of[row]
            result.tokens[position] |= token
        for side, key in found["conflict"]:
            names = terms.unnest(key, len(sides[side_of[side]]))
            result, base = value_of[names[0]]
            result.conflicts.append((side_of[side], [name - base for name in names]))
    return solved


def _groups(
    rights: dict[Box, list[Values]], sides: list[list[int]], single: list[dict[Value, Values]]
) -> list[list[Box]]:
    """The left-hand boxes by component, without those that are alone with one value, and so have nothing to learn."""
    if len(sides) > 1:
        picks = list(enumerate(map(picker, sides)))

        def keys(left: Box) -> Iterable[Hashable]:
            return [(side, key) for side, pick in picks for key in product(*pick(left))]

        groups = components([left for left in rights if any(all(pick(left)) for _, pick in picks)], keys)
        return [group for group in groups if len(group) > 1 or _differ(rights[group[0]])]

    # With one left side, two boxes share a key only if one of them has several.
    def narrow(left: Box) -> Iterator[Box]:
        return product(
            *(
                [known.get(value) or frozenset([value]) for value in values]
                for values, known in zip(left, single, strict=True)
            )
        )

    many = {values for values in set(chain.from_iterable(rights)) if len(values) > 1}
    wide = {left: list(narrow(left)) for left in rights if not many.isdisjoint(left) and all(left)} if many else {}
    linked = {key: [key] for keys in watch.checked(wide.values()) for key in keys if key in rights} | wide
    alone = [
        [left]
        for left, found in rights.items()
        if (len(found) > 1 or len(found[0]) > 1) and left not in linked and all(left)
    ]
    return alone + components(list(linked), linked.__getitem__)


def _differ(sets: list[Values]) -> bool:
    return len(sets) > 1 or len(sets[0]) > 1


class _Chase:
    def __init__(self, table: Table, off: frozenset[str]) -> None:
        self.off = off
        self.single: dict[str, dict[Value, Values]] = {}
        self.columns: dict[str, list[Values]] = {}
        for name, column in zip(table.attributes, table.columns, strict=True):
            watch.check()
            distinct = dict.fromkeys(column)
            sets = self.single[name] = dict(zip(distinct, map(frozenset, zip(distinct)), strict=True))
            sets[None] = NULL
            self.columns[name] = list(map(sets.__getitem__, column))

    def step(self, target: str, dependencies: list[Dependency]) -> tuple[bool, list[Conflict]]:
        """Apply the dependencies into one attribute. Says whether a row gained a value, and lists the conflicts."""
        inputs = list(dict.fromkeys(name for item in dependencies for name in item.left))
        sides = [[inputs.index(name) for name in item.left] for item in dependencies]
        rows = list(zip(zip(*(self.columns[name] for name in inputs), strict=True), self.columns[target], strict=True))
        watch.check()
        rights: dict[Box, list[Values]] = defaultdict(list)
        for left, right in dict.fromkeys(rows):
            rights[left].append(right)
        watch.check()
        groups = _groups(rights, sides, [self.single[name] for name in inputs])
        found = [item for group in watch.checked(groups) if (item := _component(group, rights))]
        shapes = [item.shape for item in found]
        if "reuse" in self.off:
            results = _solve(shapes, sides, self.off)
        else:
            distinct = list(dict.fromkeys(shapes))
            results = list(map(dict(zip(distinct, _solve(distinct, sides, self.off), strict=True)).__getitem__, shapes))
        changes: dict[tuple[Box, Values], Values] = {}
        conflicts: list[Conflict] = []
        for item, result in zip(watch.checked(found), results, strict=True):
            for ((left, _), before), tokens in zip(item.rows.items(), result.tokens, strict=True):
                after = item.sets[tokens]
                for right in before:
                    if len(right) < len(after):
                        changes[left, right] = after
            if result.conflicts:
                values = tuple(ordered(item.sets[_FIRST + _OTHERS]))
                for side, key in result.conflicts:
                    conflicts.append(Conflict(dependencies[side], tuple([item.names[name] for name in key]), values))
        if changes:
            self.columns[target] = list(map(changes.get, rows, self.columns[target]))
        return bool(changes), conflicts


def chase(table: Table, dependencies: Sequence[Dependency], off: frozenset[str]) -> Chased:
    into: dict[str, list[Dependency]] = defaultdict(list)
    for item in dependencies:
        into[item.right].append(item)
    inputs = {target: {name for item in items for name in item.left} for target, items in into.items()}
    upstream = {target: set(names) for target, names in inputs.items()}
    for middle in into:
        for names in upstream.values():
            if middle in names:
                names |= upstream[middle]
    # An attribute with fewer attributes upstream goes first, so an acyclic set takes one step per attribute.
    order = sorted(into, key=lambda target: len(upstream[target] | {target}))
    state, pending = _Chase(table, off), set(order)
    conflicts: dict[str, list[Conflict]] = {}
    while pending:
        target = next(name for name in order if name in pending)
        pending.remove(target)
        watch.progress(target)
        changed, conflicts[target] = state.step(target, into[target])
        if changed:
            pending |= {other for other in order if target in inputs[other]}
    return Chased(table.attributes, dependencies, list(state.columns.values()), list(chain(*conflicts.values())))
