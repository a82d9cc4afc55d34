"""The table after the chase: each row's box, with given, inferred and conflicting values told apart."""

from collections.abc import Sequence
from itertools import product

from fdasp._model.boxes import Chased, Values
from fdasp._model.display import html
from fdasp._model.values import Conflict, Table, Value, ordered
from fdasp._output.report.markup import grid, left_out, row, value

_MOST_ROWS, _MOST_CELLS, _MOST_VALUES = 2_000, 45_000, 6
_LEGEND = (
    '<p class="legend"><span>given</span> <span><i>+ inferred</i></span> '
    '<span class="clash"><b>≠</b> in conflict; the mark leads to the conflict</span></p>\n'
)


def render(table: Table, chased: Chased, conflicts: Sequence[Conflict]) -> str:
    anchors = {(item.dependency, item.left): number for number, item in enumerate(conflicts, 1)}
    most, clashing = min(_MOST_ROWS, _MOST_CELLS // max(1, len(chased.attributes))), chased.clashing_rows()
    shown = sorted(sorted(range(len(table)), key=lambda index: index not in clashing)[:most])

    def cell(box: dict[str, Values], name: str, given: Value) -> str:
        values = box[name]
        in_order = sorted(ordered(values), key=lambda item: item != given)
        texts = [value(item) if item == given else f"<i>+ {value(item)}</i>" for item in in_order[:_MOST_VALUES]]
        if len(values) < 2:
            return "".join(texts)
        if len(values) > _MOST_VALUES:
            texts.append(f"<small>and {len(values) - _MOST_VALUES:,} more</small>")
        sites = (
            (item, key)
            for item in chased.dependencies
            if item.right == name
            for key in product(*(ordered(box[at]) for at in item.left))
        )
        number = next((anchors[site] for site in sites if site in anchors), None)
        mark = f'<a href="#conflict-{number}" aria-label="in conflict">≠</a>' if number else "<b>≠</b>"
        return f'<td class="clash">{mark} {"<br>".join(texts)}</td>'

    def line(index: int) -> str:
        given = table.row(index)
        box = {name: column[index] for name, column in zip(chased.attributes, chased.columns, strict=True)}
        place = f"<small>{html(str(table.origin(index)))}</small>"
        return row([place, *(cell(box, name, given.get(name)) for name in chased.attributes)])

    note = left_out(
        len(shown), len(table), "rows", "Rows in conflict are chosen first; <code>fdasp chase</code> prints every box."
    )
    return note + _LEGEND + grid(["Row", *map(html, chased.attributes)], map(line, shown), "searched cells")
