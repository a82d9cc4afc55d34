"""The report's sections on what is violated: the conflicts with their rows, denials and foreign keys."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, groupby, islice, product, zip_longest

from fdasp._analysis.explain.evidence import Evidence
from fdasp._analysis.explain.story import Explanation
from fdasp._engine.engine import Engine
from fdasp._model import display, watch
from fdasp._model.errors import RulesError
from fdasp._model.results import DanglingRows
from fdasp._model.values import Conflict, Value, Violation
from fdasp._output.report.markup import grid, left_out, row, value

_MOST_CONFLICTS, _MOST_VALUES, _MOST_ROWS = 1_000, 12, 3
_LONGEST_LINE = 2_000


def check(conflicts: Sequence[Conflict], attributes: Sequence[str], rules: str) -> None:
    """A user's rules may state a conflict that has no place in the table. `rules` names their files."""
    for dependency, _, _ in conflicts:
        for name in (*dependency.left, dependency.right):
            if name not in attributes:
                raise RulesError(f"{rules}: these rules derive conflict/3 for {dependency}, but {name!r} is no column")


def chosen(conflicts: Sequence[Conflict]) -> list[Conflict]:
    """As many as the page takes, shared evenly among the dependencies."""
    runs = [list(run) for _, run in groupby(conflicts, key=lambda item: item.dependency)]
    kept = set(islice(filter(None, chain.from_iterable(zip_longest(*runs))), _MOST_CONFLICTS))
    return [item for item in conflicts if item in kept]


def _givers(engine: Engine, shown: Sequence[Conflict]) -> dict[tuple[object, ...], list[int]]:
    """The rows that were given each value, and hold the left-hand value."""
    chased, table = engine.chased(), engine.table
    found: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for item, run in groupby(shown, key=lambda conflict: conflict.dependency):
        keys = {conflict.left for conflict in run}
        lefts = zip(*(chased.columns[at] for at in chased.positions(item.left)), strict=True)
        given = table.column(item.right) if item.right in table.attributes else ()
        for index, (left, own) in enumerate(watch.checked(zip(lefts, given, strict=False))):
            for key in keys.intersection(product(*left)):
                found[item, key, own].append(index)
    return found


def render(engine: Engine, shown: Sequence[Conflict], total: int) -> str:
    if not total:
        return "<p>There is no conflict.</p>"
    givers, evidence = _givers(engine, shown), Evidence(engine)

    def with_rows(conflict: Conflict, item: Value) -> str:
        rows = givers[conflict.dependency, conflict.left, item]
        places = [display.html(str(engine.table.origin(index))) for index in rows[:_MOST_ROWS]] or ["inferred"]
        more = f" and {len(rows) - _MOST_ROWS:,} more" if len(rows) > _MOST_ROWS else ""
        return f"<li><b>{value(item)}</b> <small>{', '.join(places)}{more}</small></li>"

    lines = []
    for number, conflict in enumerate(shown, 1):
        story = Explanation(engine.table, dict(zip(conflict.dependency.left, conflict.left, strict=True)))
        evidence.tell_conflict(story, conflict)
        evidence.finish(story, [conflict.dependency.right])
        values = "".join(with_rows(conflict, item) for item in conflict.values[:_MOST_VALUES])
        if len(conflict.values) > _MOST_VALUES:
            values += f"<li>and {len(conflict.values) - _MOST_VALUES:,} more</li>"
        words = "\n".join(value(line) if len(line) > _LONGEST_LINE else display.html(line) for line in story.lines)
        why = f"<details><summary>Why?</summary><pre>{words}</pre></details>"
        cells = [
            display.html(str(conflict.dependency)),
            ", ".join(map(value, conflict.left)),
            f"<ul>{values}</ul>{why}",
        ]
        lines.append(row(cells, f"conflict-{number}"))
    note = left_out(len(shown), total, "conflicts", "<code>fdasp check</code> lists them all.")
    return note + grid(("Dependency", "Left-hand value", "Values, and the rows that give them"), lines)


_MOST_VIOLATIONS = 1_000


def render_violations(found: Sequence[Violation]) -> str:
    if not found:
        return ""
    shown = found[:_MOST_VIOLATIONS]
    lines = (
        row([item.constraint, *(value(display.assignment(each)) if each else "" for each in item)]) for item in shown
    )
    note = left_out(len(shown), len(found), "violations", "<code>fdasp check</code> lists them all.")
    return note + grid(("Constraint", "Tuple", "Other tuple"), lines)


def render_dangling(found: DanglingRows) -> str:
    if not found:
        return ""
    lines = (row(map(value, record)) for record in islice(found.records(), _MOST_VIOLATIONS))
    note = left_out(_MOST_VIOLATIONS, len(found), "dangling rows", "<code>fdasp check</code> lists them all.")
    return note + grid(("Foreign key", "Row", "Value that no row has"), lines)
