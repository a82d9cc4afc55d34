"""Reachability and cycles in a graph that is given by a function. Every result has a fixed order."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def reachable(roots: Iterable[T], successors: Callable[[T], Iterable[T]]) -> dict[T, None]:
    """With the roots."""
    seen = dict.fromkeys(roots)
    pending = list(seen)
    while pending:
        for node in successors(pending.pop()):
            if node not in seen:
                seen[node] = None
                pending.append(node)
    return seen


def _finishing_order(roots: Iterable[T], successors: Callable[[T], Iterable[T]]) -> list[T]:
    seen: set[T] = set()
    path: list[T] = []
    rests: list[Iterator[T]] = [iter(roots)]
    finished = []
    while rests:
        for node in rests[-1]:
            if node not in seen:
                seen.add(node)
                path.append(node)
                rests.append(iter(successors(node)))
                break
        else:
            rests.pop()
            if path:
                finished.append(path.pop())
    return finished


def strong_components(roots: Iterable[T], successors: Callable[[T], Iterable[T]]) -> list[list[T]]:
    """By Kosaraju's method. Each comes after all those that it reaches."""
    order = _finishing_order(roots, successors)
    predecessors: dict[T, list[T]] = {node: [] for node in order}
    for node in order:
        for other in successors(node):
            predecessors[other].append(node)
    placed: set[T] = set()
    components = []
    for node in reversed(order):
        if node not in placed:
            component = reachable([node], lambda item: [other for other in predecessors[item] if other not in placed])
            placed.update(component)
            components.append(list(component))
    return components[::-1]
