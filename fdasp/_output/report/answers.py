"""The report's section on each query: its answers, their shares, or the ranges of its aggregates."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from fdasp._model import display, watch
from fdasp._model.display import html
from fdasp._model.errors import LimitError
from fdasp._model.kinds import STOCK_KINDS, AnswerKind
from fdasp._model.query import Aggregate, AggregateQuery, Query
from fdasp._model.ranges import Ranges
from fdasp._model.results import Answer
from fdasp._model.values import Record
from fdasp._output.report.markup import grid, left_out, row, value
from fdasp._output.report.questions import Questions

_MOST_GROUPS = 1_000
_GROUPS = {"up": "that every repair has", "possible": "that some repair has"}


def _intervals(lows: Sequence[Any], highs: Sequence[Any]) -> Iterator[str]:
    """Numbers are drawn on one scale, which takes in 0. Dates, times and text are only written."""
    given = [end for end in (0, *lows, *highs) if end is not None]
    are_numbers = all(type(end) is int or (isinstance(end, Decimal) and end.is_finite()) for end in given)
    ends = [*map(Fraction, given if are_numbers else [0])]
    start, length = min(ends), max(ends) - min(ends) or Fraction(1)
    for low, high in zip(lows, highs, strict=True):
        if low is None:
            yield "no value"
            continue
        bar = ""
        if are_numbers:
            left, right = (float((Fraction(end) - start) / length) for end in (low, high))
            bar = f'<span aria-hidden="true"><b style="left:{left:.1%};width:{right - left:.1%}"></b></span>'
        yield f'<td class="interval">{bar}{value(low)}{"" if low == high else f" to {value(high)}"}</td>'


def _table(query: AggregateQuery, found: Ranges) -> str:
    given = zip(*found[:_MOST_GROUPS], strict=True)
    columns = [
        _intervals(next(given), next(given)) if isinstance(shown, Aggregate) else map(value, next(given))
        for _, shown in (query.outputs if found else ())
    ]
    return grid([html(name) for name, _ in query.outputs], map(row, zip(*columns, strict=True)))


def _undecided(found: Ranges) -> str:
    if not found.undecided or not found.grouped:
        return "Whatever is not listed is undecided."
    names = "; ".join(", ".join(map(value, group)) for group in found.undecided[:_MOST_GROUPS])
    more = "; …" if len(found.undecided) > _MOST_GROUPS else "."
    return f"{display.counted(len(found.undecided), 'group')} undecided: {names}{more}"


def _ranges(db: Questions, sql: str, query: AggregateQuery, kinds: Sequence[AnswerKind]) -> tuple[str, bool]:
    """For the groups of every repair or, if the possible answers are asked for, of some."""
    answer = "possible" if any(kind.name == "possible" for kind in kinds) else "up"
    note = ""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            found = db.ranges(sql, answer)
        except LimitError as error:
            found = Ranges(query, {}, None) if error.partial is None else error.partial
            note = f'<p class="note">Partial: {html(str(error))}. {_undecided(found)}</p>\n'
    # Whoever reads the page must learn what the figures leave out, as well as whoever made it.
    advice = {str(item.message): item.category for item in caught}
    for message, category in advice.items():
        warnings.warn(message, category, stacklevel=2)
    groups = f", in {display.counted(len(found), 'group')} {_GROUPS[answer]}" if query.select else ""
    return (
        f"<h3><code>{html(sql)}</code></h3>\n<p>The least and the greatest value over the repairs{groups}.</p>\n{note}"
        + "".join(f'<p class="note">{html(message)}.</p>\n' for message in advice)
        + left_out(_MOST_GROUPS, len(found), "groups", "<code>fdasp query</code> prints them all.")
        + _table(query, found)
    ), not note


TITLE = "share<br><small>of the repairs</small>"
# Counting can be far harder than the answers, and must not hold up the page.
_SECONDS = 20
_LONGEST_DENOMINATOR = 9_999
_LEAST_SHOWN = Fraction(1, 1_000)


def _words(share: Fraction) -> str:
    if share.denominator <= _LONGEST_DENOMINATOR:
        return str(share)
    if min(share, 1 - share) < _LEAST_SHOWN:
        return f"nearly {round(share)}"
    return f"about {float(share):.3f}"


def _bar(share: Fraction) -> str:
    return f'<td class="share"><span><span style="width: {float(share):.1%}"></span></span>{_words(share)}</td>'


def _share_column(db: Questions, sql: str, records: Sequence[Record]) -> tuple[list[str], str]:
    """A cell for each tuple, and a note if some shares are missing or not certain."""
    note, work = "", watch.current()
    try:
        with watch.watching(work):
            found = db.shares(sql, time_limit=_SECONDS)
    except LimitError as error:
        found = Answer((), (), None) if error.partial is None else error.partial
        advice = "<code>fdasp query --shares</code> can go on longer."
        note = f'<p class="note">Some shares were not counted: {html(str(error))}. {advice}</p>\n'
    for method in sorted(work.rests_on):
        note += f'<p class="note">The shares rest on {html(method)}, so there is a small chance of a wrong one.</p>\n'
    known = {item[:-1]: share for item in found if isinstance(share := item[-1], Fraction)}
    undecided = set(records) if found.undecided is None else {item[:-1] for item in found.undecided}
    missing = undecided.difference(known)
    return ["? not counted" if item in missing else _bar(known.get(item, Fraction(0))) for item in records], note


_MOST_TUPLES = 1_000


def _one(db: Questions, sql: str, query: Query, kinds: Sequence[AnswerKind]) -> tuple[str, bool]:
    kinds = [kind for kind in kinds if kind.suits(query)] or [STOCK_KINDS["up"]]
    found: dict[str, Answer] = {}
    reason = ""
    for kind in sorted(dict.fromkeys([STOCK_KINDS["all"], *kinds]), key=lambda kind: kind.effort):
        try:
            found[kind.name] = db.query(sql, kind.name)
        except LimitError as error:
            found[kind.name] = Answer(query.select, (), None) if error.partial is None else error.partial
            reason = str(error)
    proved = {kind: set(answer) for kind, answer in found.items()}
    candidates = Answer(query.select, set[Record]().union(*proved.values()))  # a user's kind may go beyond ans
    undecided = {
        kind: set(candidates if answer.undecided is None else answer.undecided) for kind, answer in found.items()
    }

    def mark(kind: AnswerKind, record: Record) -> str:
        if record in proved[kind.name]:
            return '<td class="yes">✓ yes</td>'
        return "? undecided" if record in undecided[kind.name] else "– no"

    def title(kind: AnswerKind) -> str:
        answer = found[kind.name]
        size = f"{len(answer):,}" if answer.undecided == [] else f"at least {len(answer):,}"
        return f"{html(kind.symbol)}: {size}<br><small>{kind.meaning}</small>"

    shown = candidates[:_MOST_TUPLES]
    titles, note = [*map(html, query.select), *map(title, kinds)], ""
    lines = [[*map(value, record), *(mark(kind, record) for kind in kinds)] for record in shown]
    if any(kind.name in ("up", "possible") for kind in kinds):
        bars, note = _share_column(db, sql, shown)
        titles.append(TITLE)
        lines = [[*cells, bar] for cells, bar in zip(lines, bars, strict=True)]
    return (
        f"<h3><code>{html(sql)}</code></h3>\n"
        + (f'<p class="note">Partial: {html(reason)}.</p>\n' if reason else "")
        + left_out(len(shown), len(candidates), "tuples", "<code>fdasp query</code> prints them all.")
        + note
        + grid(titles, map(row, lines))
    ), not reason


def render(db: Questions, queries: Mapping[str, Query], kinds: Sequence[AnswerKind]) -> tuple[str, bool]:
    parts = [
        _ranges(db, sql, query, kinds) if isinstance(query, AggregateQuery) else _one(db, sql, query, kinds)
        for sql, query in queries.items()
    ]
    return "".join(text for text, _ in parts), all(complete for _, complete in parts)
