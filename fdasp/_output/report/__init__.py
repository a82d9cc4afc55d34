"""One self-contained HTML page about a table."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from typing import NamedTuple

from fdasp._engine.engine import Engine
from fdasp._model import watch
from fdasp._model.display import html
from fdasp._model.kinds import AnswerKind
from fdasp._model.query import Query
from fdasp._output.report import answers, conflicts, graph, summary, table
from fdasp._output.report.markup import section
from fdasp._output.report.questions import Questions

# Nothing may load from anywhere, whatever the data holds.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_TITLES = {
    "summary": "Summary",
    "graph": "Dependencies",
    "answers": "Answers",
    "conflicts": "Conflicts",
    "violations": "Denial constraints",
    "table": "Table",
}


class Report(NamedTuple):
    html: str
    complete: bool
    """Whether every answer on the page is exact."""

    def _repr_html_(self) -> str:
        """In a frame of its own, so that its style and its script stay out of the notebook."""
        return f'<iframe sandbox="allow-scripts" width="100%" height="600" srcdoc="{escape(self.html)}"></iframe>'


def page(db: Questions, engine: Engine, queries: Mapping[str, Query], kinds: Sequence[AnswerKind]) -> Report:
    rules = ", ".join(file.name for file in engine.problem.rules.files)
    with watch.phase("report"):
        found, chased = db.conflicts(), engine.chased()
        conflicts.check(found, chased.attributes, rules)
        shown = conflicts.chosen(found)
        parts = {
            "summary": summary.render(db, engine.table, chased),
            "graph": graph.render(chased.dependencies, found),
            "conflicts": conflicts.render(engine, shown, len(found)),
            "violations": conflicts.render_violations(db.violations()),
            "table": table.render(engine.table, chased, shown),
        }
        parts["answers"], complete = answers.render(db, queries, kinds)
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
    return Report(text, complete)
