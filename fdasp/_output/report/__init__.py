"""One self-contained HTML page about a table."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from typing import NamedTuple, cast

from fdasp._engine.engine import Engine
from fdasp._model import watch
from fdasp._model.boxes import Chased
from fdasp._model.display import html
from fdasp._model.kinds import AnswerKind
from fdasp._model.query import Query
from fdasp._model.several import alone
from fdasp._model.values import Table
from fdasp._output.report import answers, cleaning, conflicts, graph, summary, table
from fdasp._output.report.markup import section
from fdasp._output.report.questions import Questions

# Nothing may load from anywhere, whatever the data holds.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_TITLES = {
    "summary": "Summary",
    "graph": "Dependencies",
    "answers": "Answers",
    "conflicts": "Conflicts",
    "dangling": "Dangling rows",
    "violations": "Denial constraints",
    "measures": "Measures",
    "changes": "Proposed changes",
    "table": "Table",
}


class Report(NamedTuple):
    html: str
    complete: bool
    """Whether every answer on the page is exact."""

    def _repr_html_(self) -> str:
        """In a frame of its own, so that its style and its script stay out of the notebook."""
        return f'<iframe sandbox="allow-scripts" width="100%" height="600" srcdoc="{escape(self.html)}"></iframe>'


class _Shown(NamedTuple):
    """The table, or one of several."""

    heading: str
    table: Table
    chased: Chased
    figures: summary.Figures


def _tables(db: Questions, engine: Engine, chased: Chased) -> list[_Shown]:
    if not engine.problem.tables:
        figures = summary.Figures(db.is_consistent(), db.count_clean_rows(), db.chase().size)
        return [_Shown("", engine.table, chased, figures)]
    found, denied = [], {name for item in db.violations() for name in item.row}
    for named, record in zip(engine.problem.tables, db.summary().records(), strict=True):
        clean, in_conflict, dangling, size = cast(tuple[int, ...], record[2:])
        is_consistent = not in_conflict and not dangling and denied.isdisjoint(named.attributes)
        figures = summary.Figures(is_consistent, clean, size)
        found.append(_Shown(f"<h3>{html(named.name)}</h3>\n", alone(engine.table, named), chased.of(named), figures))
    return found


def page(db: Questions, engine: Engine, queries: Mapping[str, Query], kinds: Sequence[AnswerKind]) -> Report:
    rules = ", ".join(file.name for file in engine.problem.rules.files)
    with watch.phase("report"):
        found, chased = db.conflicts(), engine.chased()
        conflicts.check(found, chased.attributes, rules)
        shown = conflicts.chosen(found)
        each = _tables(db, engine, chased)
        parts = {
            "summary": "".join(item.heading + summary.render(*item[1:]) for item in each),
            "graph": "".join(
                item.heading + graph.render(item.chased.dependencies, item.chased.conflicts) for item in each
            ),
            "conflicts": conflicts.render(engine, shown, len(found)),
            "dangling": conflicts.render_dangling(db.dangling()),
            "violations": conflicts.render_violations(db.violations()),
            "table": "".join(item.heading + table.render(item.table, item.chased, shown) for item in each),
        }
        parts["answers"], complete = answers.render(db, queries, kinds)
        parts["changes"] = cleaning.render_changes(db, engine.table)  # the measures then know its size
        parts["measures"] = cleaning.render_measures(db, engine.table)
    order = [name for name in _TITLES if parts[name]]
    title = html(", ".join(dict.fromkeys(source.name for source in engine.table.sources)))
    style, script = (files(__package__).joinpath(name).read_text(encoding="utf-8") for name in ("page.css", "page.js"))
    links = "".join(f'<a href="#{name}">{_TITLES[name]}</a>' for name in order)
    under = f"<p>Under changed rules: {html(rules)}.</p>\n" if rules else ""
    body = "".join(section(name, _TITLES[name], parts[name]) for name in order)
    text = (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f'<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>fdasp report: {title}</title>\n<style>\n{style}</style></head><body>\n"
        f'<nav><b>fdasp</b>{links}<output id="matches"></output>'
        f'<input id="search" type="search" placeholder="Search this page" aria-label="Search this page"></nav>\n'
        f"<main><h1>{title}</h1>\n{under}{body}</main><script>\n{script}</script></body></html>\n"
    )
    return Report(text, complete and not watch.interrupted.is_set())
