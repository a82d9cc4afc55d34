"""The few pieces of HTML that the sections share. Arguments are HTML already, unless they are values."""

from collections.abc import Iterable, Mapping, Sequence

from fdasp._model import display
from fdasp._model.values import Value

_LONGEST = 300


def value(item: Value) -> str:
    text = display.cell(item)
    if len(text) <= _LONGEST:
        return display.html(text)
    return f"{display.html(text[:_LONGEST])}<small> … {len(text) - _LONGEST:,} more characters</small>"


def section(name: str, title: str, body: str) -> str:
    return f'<section id="{name}"><h2>{title}</h2>\n{body}</section>\n'


def row(cells: Iterable[str], anchor: str = "") -> str:
    inner = "".join(cell if cell.startswith("<td") else f"<td>{cell}</td>" for cell in cells)
    return f'<tr id="{anchor}">{inner}</tr>\n' if anchor else f"<tr>{inner}</tr>\n"


def grid(head: Sequence[str], rows: Iterable[str], kind: str = "searched") -> str:
    titles = "".join(f'<th scope="col">{title}</th>' for title in head)
    table = f'<table class="{kind}"><thead><tr>{titles}</tr></thead><tbody>\n{"".join(rows)}</tbody></table>'
    return f'<div class="scroll">{table}</div>\n'


def tiles(figures: Mapping[str, str]) -> str:
    items = "".join(f"<div><dt>{name}</dt><dd>{figure}</dd></div>" for name, figure in figures.items())
    return f'<dl class="tiles">{items}</dl>\n'


def share(part: int, whole: int) -> str:
    return f"{part:,} <small>{part / whole:.1%}</small>" if part else "0"


def left_out(shown: int, total: int, what: str, advice: str) -> str:
    if shown >= total:
        return ""
    note = f"This page shows and searches {shown:,} of {total:,} {what}, and leaves out the rest."
    return f'<p class="note">{note} {advice}</p>\n'
