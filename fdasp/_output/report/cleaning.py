"""The report's sections on how dirty the table is, and on what a cleaning would change."""

import time
import warnings
from collections.abc import Callable
from typing import Any

from fdasp._model import watch
from fdasp._model.cleaning import ChangedCell, ChangeKind
from fdasp._model.display import html
from fdasp._model.errors import Error, LimitError
from fdasp._model.values import Table, Value
from fdasp._output.report.markup import grid, left_out, row, tiles, value
from fdasp._output.report.questions import Questions

# An optimum can be far harder than the rest, and must not hold up the page.
_SECONDS = 15
_MOST_BLAMED, _MOST_CHANGES = 20, 1_000


def _attempt(question: Callable[..., Any], command: str) -> tuple[Any, str]:
    """The result or what there is of it, with notes. It leaves half of any time that the page still has."""
    seconds = min(_SECONDS, round((watch.current().deadline - time.monotonic()) / 2, 1))
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            if seconds <= 0:
                raise watch.current().expired()
            found, stop = question(time_limit=seconds), ""
        except LimitError as error:
            found, stop = error.partial, f"Not finished: {html(str(error))}. <code>{command}</code> can go on longer."
        except Error as error:
            found, stop = None, f"{html(str(error))}."
    notes = [*dict.fromkeys(f"{html(str(item.message))}." for item in caught), stop]
    return found, "".join(f'<p class="note">{note}</p>\n' for note in notes if note)


def render_measures(db: Questions, table: Table) -> str:
    found, notes = _attempt(db.measures, "fdasp measure")
    figures = tiles({f"<code>{name}</code>": words for name, words in found._in_words().items()}) if found else ""
    blamed, more = _attempt(db.blame, "fdasp measure --by-row")
    if not blamed:
        return notes + figures + more
    lines = (
        row([html(str(table.origin(item.row - 1))), f"{item.blame:,}".removesuffix(".0")])
        for item in blamed[:_MOST_BLAMED]
    )
    return (
        f"{notes}{figures}<h3>The rows most to blame. A row's blame is half the number of pairs that it is in.</h3>\n"
        + left_out(_MOST_BLAMED, len(blamed), "rows in pairs", "<code>fdasp measure --by-row</code> lists them all.")
        + grid(("Row", "Blame"), lines, "searched figures")
    )


def _or_null(item: Value) -> str:
    return "<small>null</small>" if item is None else value(item)


def _line(item: ChangedCell, table: Table) -> str:
    new = _or_null(item.new)
    if item.candidates:
        new += f" <small>(candidates: {' | '.join(map(value, item.candidates))})</small>"
    return row([html(str(table.origin(item.row - 1))), html(item.column), _or_null(item.old), new, item.change])


def render_changes(db: Questions, table: Table) -> str:
    found, notes = _attempt(db.clean, "fdasp clean")
    if found is None:
        return notes
    if not found.changes:
        return f"{notes}<p>A cleaning changes nothing.</p>\n"
    shown = sorted(found.changes, key=lambda item: item.change is ChangeKind.FILLED)[:_MOST_CHANGES]
    advice = "Filled nulls come last; <code>fdasp clean --changes</code> lists them all."
    return (
        f"{notes}<p>{found._summary}.</p>\n"
        + left_out(len(shown), len(found.changes), "changes", advice)
        + grid(("Row", "Column", "Old value", "New value", "Change"), (_line(item, table) for item in shown))
    )
