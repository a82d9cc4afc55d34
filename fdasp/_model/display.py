"""Values as text and HTML for people: control characters are shown, never obeyed."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from html import escape

from fdasp._model.values import Choice, Value, ordered, quoted_name, text_of

# C0 and C1 controls, line separators, direction overrides and lone surrogates.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def visible(text: str) -> str:
    if text.isprintable():
        return text
    return _CONTROLS.sub(lambda hit: hit[0].encode("unicode_escape").decode(), text)


def number(count: int) -> str:
    """With thousands separators, or in plain digits where it is too long for those to help."""
    return f"{count:,}" if count < 10**24 else str(Decimal(count))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def unused(name: str, columns: Collection[str]) -> str:
    """A name for a column that fdasp adds, which no column of the table has."""
    return unused(name + "'", columns) if name in columns else name


def cell(value: Value) -> str:
    return "" if value is None else text_of(value)


def value_set(values: Collection[Value]) -> str:
    """One value as it is, and several in braces."""
    texts = [text_of(value) for value in ordered(values)]
    return "{" + " | ".join(texts) + "}" if len(texts) > 1 else "".join(texts)


def assignment(row: Mapping[str, Value]) -> str:
    """A tuple as --tuple spells it."""

    def spelt(text: str) -> str:
        return text if re.fullmatch(r'[^\s,="\']([^,="]*[^\s,="])?', text) else '"' + text.replace('"', '""') + '"'

    return ", ".join(f"{quoted_name(name)}={spelt(text_of(value))}" for name, value in row.items())


def choice(item: Choice) -> str:
    left = assignment(dict(zip(item.dependency.left, item.left, strict=True)))
    return f"{left} -> {assignment({item.dependency.right: item.value})}"


def html(text: str) -> str:
    return escape(visible(text))


NOTEBOOK_ROWS = 50


def table(columns: Sequence[str], rows: Iterable[Sequence[Value]]) -> str:
    """The first rows."""
    lines = ["<table><thead><tr>", *(f"<th>{html(name)}</th>" for name in columns), "</tr></thead><tbody>"]
    for count, row in enumerate(rows):
        if count == NOTEBOOK_ROWS:
            return "".join(lines) + f"</tbody></table><p>Only the first {NOTEBOOK_ROWS} rows are shown.</p>"
        lines += ["<tr>", *(f"<td>{html(cell(value))}</td>" for value in row), "</tr>"]
    return "".join(lines) + "</tbody></table>"


def figure(grid: Sequence[Sequence[str]], captions: Mapping[str, str]) -> str:
    """A header and its rows, with a line for each caption below."""
    notes = (f"<div><b>{html(name)}:</b> {html(text)}</div>" for name, text in captions.items())
    return table(grid[0], grid[1:]) + "".join(notes)
