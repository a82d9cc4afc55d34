"""Reads functional dependencies."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from fdasp._reading.names import resolve
from fdasp._values import Dependency


def distinct_dependencies(dependencies: Iterable[Dependency]) -> list[Dependency]:
    first: dict[tuple[frozenset[str], str], Dependency] = {}
    for dependency in dependencies:
        first.setdefault((frozenset(dependency.left), dependency.right), dependency)
    return list(first.values())


def parse_dependencies(items: Iterable[str | Dependency], attributes: Sequence[str], place: str) -> list[Dependency]:
    found = []
    for item in items:
        left, right = (
            tuple(resolve(name.strip(' "'), attributes, place) for name in side.split(","))
            for side in str(item).split("->")
        )
        found += [Dependency(left, name) for name in right if name not in left]
    return distinct_dependencies(found)


def read_dependencies(path: str | os.PathLike[str], attributes: Sequence[str]) -> list[Dependency]:
    return parse_dependencies(filter(None, Path(path).read_text().splitlines()), attributes, os.fspath(path))
