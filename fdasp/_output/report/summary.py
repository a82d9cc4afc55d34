"""The headline figures, and quality measures per column, dependency and source. They cover the whole table."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fdasp._model import display, watch
from fdasp._model.boxes import Chased
from fdasp._model.display import html
from fdasp._model.values import Table
from fdasp._output.report.markup import grid, row, share, tiles


def _columns(table: Table, chased: Chased) -> Iterator[str]:
    for name, column in watch.checked(zip(chased.attributes, chased.columns, strict=True)):
        given = len(table) - table.column(name).count(None) if name in table.attributes else 0
        sizes = Counter(map(len, column))
        counts = (given, len(table) - given - sizes[0], sizes[0], len(table) - sizes[0] - sizes[1])
        yield row([html(name), *(share(count, len(table)) for count in counts)])


def _dependencies(table: Table, chased: Chased) -> Iterator[str]:
    for item in chased.dependencies:
        lefts = Counter(zip(*(chased.columns[at] for at in chased.positions(item.left)), strict=True))
        keys = {key for left in watch.checked(lefts) for key in product(*left)}
        broken = {conflict.left for conflict in chased.conflicts if conflict.dependency == item}
        affected = sum(count for left, count in lefts.items() if not broken.isdisjoint(product(*left)))
        yield row([html(str(item)), f"{len(keys):,}", share(len(broken), len(keys)), share(affected, len(table))])


def _sources(table: Table, chased: Chased) -> Iterator[str]:
    start, clashing = 0, chased.clashing_rows()
    for name, lines in table.sources:
        rows = range(start, start + len(lines))
        nulls = sum(column[rows.start : rows.stop].count(None) for column in table.columns)
        in_conflict = sum(index in rows for index in clashing)
        yield row(
            [html(name), f"{len(rows):,}", share(nulls, len(rows) * len(table.columns)), share(in_conflict, len(rows))]
        )
        start = rows.stop


class Figures(NamedTuple):
    is_consistent: bool
    clean_rows: int
    size: int


def render(table: Table, chased: Chased, own: Figures) -> str:
    figures = {
        "the table is": "consistent" if own.is_consistent else "inconsistent",
        "rows": f"{len(table):,}",
        "rows without a conflict": share(own.clean_rows, len(table)),
        "conflicts": f"{len(chased.conflicts):,}",
        "tuples in D*": display.number(own.size),
    }
    tables = (
        grid(("Column", "Given", "Inferred", "Null", "In conflict"), _columns(table, chased), "figures")
        + "<div>"
        + grid(
            ("Dependency", "Left-hand values", "In conflict", "Rows affected"), _dependencies(table, chased), "figures"
        )
        + grid(("Source", "Rows", "Null cells", "Rows in conflict"), _sources(table, chased), "figures")
        + "</div>"
    )
    return f'{tiles(figures)}<div class="beside">{tables}</div>\n'
