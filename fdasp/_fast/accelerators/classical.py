"""variants/classical.lp: no row gains a value, so the conflicts are those of the rows as given."""

from collections import Counter
from itertools import compress, count

from fdasp._model import watch
from fdasp._model.boxes import NULL, Box, Chased
from fdasp._model.values import Conflict, Dependency, ordered


def _sharing(chased: Chased, left: tuple[str, ...]) -> dict[Box, list[int]]:
    """The rows of each left-hand value that several have."""
    keys = list(watch.in_blocks(zip(*(chased.columns[at] for at in chased.positions(left)), strict=True)))
    found: dict[Box, list[int]] = {key: [] for key, times in Counter(keys).items() if times > 1 and all(key)}
    for row in watch.in_blocks(compress(count(), map(found.__contains__, keys))):
        found[keys[row]].append(row)
    return found


def conflicts(chased: Chased) -> tuple[list[Conflict], set[int]]:
    """With the rows that hold a left-hand value which is in conflict."""
    by_left: dict[tuple[str, ...], list[Dependency]] = {}
    for item in chased.dependencies:
        by_left.setdefault(item.left, []).append(item)
    found: list[Conflict] = []
    clashing: set[int] = set()
    for left, dependencies in by_left.items():
        rights = [chased.columns[at] for at in chased.positions(item.right for item in dependencies)]
        for key, rows in watch.checked(_sharing(chased, left).items()):
            for item, column in zip(dependencies, rights, strict=True):
                if len(values := NULL.union(*map(column.__getitem__, rows))) > 1:
                    found.append(Conflict(item, tuple([value for (value,) in key]), tuple(ordered(values))))
                    clashing.update(rows)
    return found, clashing
