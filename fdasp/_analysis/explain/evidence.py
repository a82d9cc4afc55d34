"""The evidence that explanations share: a row that holds a tuple, and the rows behind a conflict or a violation."""

from collections.abc import Callable, Collection, Iterable
from itertools import islice

from fdasp._analysis.explain.story import Explanation
from fdasp._analysis.explain.trace import PROBE, Trace
from fdasp._engine.engine import Engine
from fdasp._model import boxes, display, watch
from fdasp._model.values import Conflict, Row, Value, Violation, as_row

_HOLDERS_WEIGHED = 200


class Evidence:
    def __init__(self, engine: Engine) -> None:
        self.engine, self.table, self.chased = engine, engine.table, engine.chased()
        self._above = boxes.upstream(self.chased.dependencies)
        self._traces: dict[object, Trace] = {}

    def trace(self, attributes: Iterable[str], probe: Row | None = None, also: int | None = None) -> Trace:
        """Over the columns that bear on these attributes, with one row for all that are equal there."""
        reached = {name for wanted in attributes for name in self._above.get(wanted, ())}
        dependencies = [item for item in self.chased.dependencies if item.right in reached]
        linked = set(boxes.attributes_of(dependencies))
        key = (tuple(dependencies), also)
        if probe or key not in self._traces:
            names = [name for name in self.table.attributes if name in linked]
            first: dict[tuple[Value, ...], int] = {}
            for index, values in enumerate(watch.checked(zip(*map(self.table.column, names), strict=True))):
                first.setdefault(values, index)
            rows = {index: as_row(names, values) for values, index in watch.checked(first.items())}
            own = {} if also is None else {also: self.table.row(also)}
            rows = own | rows | own  # that row comes first, and with all its columns
            if probe:
                return Trace({PROBE: probe} | rows, dependencies)
            self._traces[key] = Trace(rows, dependencies)
        return self._traces[key]

    def holder(self, row: Row, among: range | None = None, nulls: Collection[str] = ()) -> int | None:
        """A row whose box holds the tuple, and that was given as much of it as any. It has no value for the `nulls`."""
        holds: Iterable[int] = range(len(self.table)) if among is None else among
        for at, value in zip(self.chased.positions(row), row.values(), strict=True):
            holds = [index for index in holds if value in self.chased.columns[at][index]]
        for at in self.chased.positions(nulls):
            holds = [index for index in holds if not self.chased.columns[at][index]]
        return min(
            islice(holds, _HOLDERS_WEIGHED),
            key=lambda index: len(row.items() - self.table.row(index).items()),
            default=None,
        )

    def tell_held(self, story: Explanation, row: Row, index: int) -> None:
        inferred = [name for name, value in row.items() if self.table.row(index).get(name) != value]
        story._cite([index])
        if inferred:
            story._derive(self.trace(inferred, also=index), [(index, name, row[name]) for name in inferred])

    def tell_conflict(self, story: Explanation, conflict: Conflict, values: Collection[Value] = ()) -> None:
        """Why the left-hand value has these right-hand values (by default, its first two).

        A conflict that a user's rule states may have fewer.
        """
        (left, right), shown = conflict.dependency, list(values or conflict.values[:2])
        key = display.assignment(dict(zip(left, conflict.left, strict=True)))
        if len(shown) < 2:
            story._blame_the_rules(f"{conflict.dependency} is violated at {key} by the changed rules.")
            return
        trace = self.trace([right])
        facts = trace.givers((conflict.dependency, conflict.left), shown)
        holders = [row for row, name, _ in facts if name == right]
        places = [f" ({story._name(row)})" for row in holders] or [""] * len(shown)
        both = " and ".join(
            f"{display.assignment({right: value})}{place}" for value, place in zip(shown, places, strict=True)
        )
        story.lines.append(f"{conflict.dependency} is violated: {key} has {both}.")
        story.clash = story.clash or (right, shown[0], shown[1])
        story._derive(trace, facts)

    def finish(self, story: Explanation, attributes: Iterable[str] = ()) -> Explanation:
        used = boxes.attributes_of(step.dependency for step in story._steps)
        story._list_rows([*story.row, *used, *attributes])
        return story


_MOST_TOLD = 5


def violations_of(engine: Engine, concerns: Callable[[Row], bool]) -> list[Violation]:
    """Those with a tuple that is of concern, which comes first."""
    found = []
    for item in engine.violations():
        if concerns(item.row):
            found.append(item)
        elif item.other is not None and concerns(item.other):
            found.append(Violation(item.other, item.row))
    return found


def tell_violations(evidence: Evidence, story: Explanation, violations: list[Violation]) -> None:
    def described(row: Row) -> str:
        holder = evidence.holder(row)
        if holder is None:
            return f"({display.assignment(row)})"
        story._cite([holder])
        return f"({display.assignment(row)}), from {story._name(holder)}"

    story.violations = violations
    for row, other in violations[:_MOST_TOLD]:
        if other is None:
            story.lines.append(f"  No repair holds this forbidden tuple: {described(row)}.")
        else:
            story.lines.append(f"  No repair holds both incompatible tuples: {described(row)}; {described(other)}.")
    if len(violations) > _MOST_TOLD:
        story.lines.append(f"  And {display.counted(len(violations) - _MOST_TOLD, 'more violation')}.")
