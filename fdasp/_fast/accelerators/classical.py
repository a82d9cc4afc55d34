"""variants/classical.lp: no row gains a value, so the conflicts are those of the rows as given."""

from fdasp._fast.accelerators.chase import sharing
from fdasp._model import watch
from fdasp._model.boxes import NULL, Chased
from fdasp._model.values import Conflict, Dependency, ordered


def conflicts(chased: Chased) -> tuple[list[Conflict], set[int]]:
    """With the rows that hold a left-hand value which is in conflict."""
    by_left: dict[tuple[str, ...], list[Dependency]] = {}
    for item in chased.dependencies:
        by_left.setdefault(item.left, []).append(item)
    found: list[Conflict] = []
    clashing: set[int] = set()
    for left, dependencies in by_left.items():
        rights = [chased.columns[at] for at in chased.positions(item.right for item in dependencies)]
        for key, rows in watch.checked(sharing([chased.columns[at] for at in chased.positions(left)]).items()):
            for item, column in zip(dependencies, rights, strict=True):
                if len(values := NULL.union(*map(column.__getitem__, rows))) > 1:
                    found.append(Conflict(item, tuple([value for (value,) in key]), tuple(ordered(values))))
                    clashing.update(rows)
    return found, clashing
