"""The least and the greatest value of a total, from the states that independent variables can take.

All of it is in Python's integers. A sum, a minimum and a maximum never fall when an operand rises, so the bounds of
independent operands give the bounds of their result.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce
from itertools import product
from operator import add
from typing import NamedTuple, TypeAlias

from fdasp._model import watch

Factor: TypeAlias = tuple[int, ...]
"""Some atoms. Its value is the number of those that hold."""
Summand: TypeAlias = tuple[tuple[Factor, ...], int]
"""A weight, which counts as many times as the product of the factors."""
State: TypeAlias = Mapping[Factor, int]
_Table: TypeAlias = tuple[tuple[int, ...], dict[tuple[int, ...], "Span"]]

OPERATIONS: dict[str, Callable[[int, int], int]] = {"sum": add, "min": min, "max": max}
MOST_ENTRIES = 20_000


class Span(NamedTuple):
    """`bounds` range over the models in which some term counts, and are None without any."""

    bounds: tuple[int, int] | None
    may_be_empty: bool


EMPTY = Span(None, True)


def _hull(found: Iterable[tuple[int, int] | None]) -> tuple[int, int] | None:
    ends = [end for bounds in found if bounds for end in bounds]
    return (min(ends), max(ends)) if ends else None


def either(spans: Sequence[Span]) -> Span:
    return Span(_hull(span.bounds for span in spans), any(span.may_be_empty for span in spans))


def both(operation: str, one: Span, other: Span) -> Span:
    """For totals that are independent."""
    found = [one.bounds if other.may_be_empty else None, other.bounds if one.may_be_empty else None]
    if one.bounds and other.bounds:
        low, high = map(OPERATIONS[operation], one.bounds, other.bounds)
        found.append((low, high))
    return Span(_hull(found), one.may_be_empty and other.may_be_empty)


def repeated(operation: str, weight: int, times: int) -> int:
    return weight * times if operation == "sum" else weight


def value(operation: str, terms: Iterable[Summand], state: State) -> Span:
    """In one model."""
    counted = ((weight, math.prod(map(state.__getitem__, factors))) for factors, weight in terms)
    weights = [repeated(operation, weight, times) for weight, times in counted if times]
    if not weights:
        return EMPTY
    total = reduce(OPERATIONS[operation], weights)
    return Span((total, total), False)


def _order(scopes: Iterable[tuple[int, ...]], states: Mapping[int, Sequence[State]]) -> list[int] | None:
    """An order of elimination, smallest table first. None if some table would be too large."""
    near: dict[int, set[int]] = {}
    for scope in scopes:
        for variable in scope:
            near.setdefault(variable, set()).update(scope)

    def entries(variable: int) -> int:
        return math.prod(len(states[other]) for other in near[variable])

    order, queue = [], sorted((entries(variable), variable) for variable in near)
    while queue:
        watch.check()
        size, variable = heapq.heappop(queue)
        if variable in near and size == entries(variable):
            if size > MOST_ENTRIES:
                return None
            order.append(variable)
            others = near.pop(variable) - {variable}
            for other in others:
                near[other] = (near[other] | others) - {variable}
                heapq.heappush(queue, (entries(other), other))
    return order


def eliminate(
    operation: str, terms: Iterable[Summand], variable_of: Mapping[Factor, int], states: Mapping[int, Sequence[State]]
) -> Span | None:
    """By bucket elimination, or None if the terms tie too many variables together."""
    by_scope: dict[tuple[int, ...], list[Summand]] = {}
    for term in terms:
        by_scope.setdefault(tuple(sorted({variable_of[factor] for factor in term[0]})), []).append(term)
    order = _order(by_scope, states)
    if order is None:
        return None
    turn, join = {variable: at for at, variable in enumerate(order)}, partial(both, operation)
    buckets: list[list[_Table]] = [[] for _ in range(len(order) + 1)]

    def settings(scope: Sequence[int]) -> Iterable[tuple[int, ...]]:
        return watch.checked(product(*(range(len(states[variable])) for variable in scope)))

    def put(scope: tuple[int, ...], entries: dict[tuple[int, ...], Span]) -> None:
        buckets[min(map(turn.__getitem__, scope), default=-1)].append((scope, entries))

    def look_up(tables: list[_Table], setting: dict[int, int]) -> Span:
        return reduce(join, (entries[tuple(map(setting.__getitem__, scope))] for scope, entries in tables), EMPTY)

    def state_of(scope: Sequence[int], setting: Sequence[int]) -> State:
        chosen = (states[variable][at] for variable, at in zip(scope, setting, strict=True))
        return {factor: number for state in chosen for factor, number in state.items()}

    for scope, own in by_scope.items():
        put(scope, {setting: value(operation, own, state_of(scope, setting)) for setting in settings(scope)})
    for variable, tables in zip(order, buckets, strict=False):
        rest = tuple(sorted({other for scope, _ in tables for other in scope} - {variable}))
        entries = {}
        for setting in settings(rest):
            given = dict(zip(rest, setting, strict=True))
            entries[setting] = either([look_up(tables, given | {variable: at}) for at in range(len(states[variable]))])
        put(rest, entries)
    return look_up(buckets[-1], {})
