"""Results over named tables, printed table by table."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, cast

from fdasp._cli.findings import Located
from fdasp._cli.options import Format
from fdasp._cli.output import Printer
from fdasp._database import Database
from fdasp._model import display
from fdasp._model.results import Conflicts, DanglingRows, Tuples
from fdasp._model.values import Dependency, Record

_TITLES = ("table", "rows", "without a conflict", "conflicts", "dangling rows", "tuples in D*")
_ADDED = "added by the rules"


def _owners(db: Database) -> dict[str, tuple[str, str]]:
    """Each column's table, and its name there."""
    return {f"{table}.{column}": (table, column) for table, columns in db.tables.items() for column in columns}


def by_table(db: Database, columns: Sequence[str], rows: Iterable[Record]) -> dict[str, list[Record]]:
    """A row goes with the table of its first value."""
    owner = _owners(db)
    tables = [owner[name][0] if name in owner else "" for name in columns]
    found: dict[str, list[Record]] = {name: [] for name in (*db.tables, *tables)}
    for row in rows:
        found[next(name for name, value in zip(tables, row, strict=True) if value is not None)].append(row)
    return found


def print_tables(out: Printer, db: Database, columns: Sequence[str], rows: Iterable[Record]) -> None:
    """Each under its name, with its own columns and any others that the rules have filled."""
    owner = _owners(db)
    for table, own in by_table(db, columns, rows).items():
        titles = {at: owner[name][1] for at, name in enumerate(columns) if name in owner and owner[name][0] == table}
        titles = {at: name for at, name in enumerate(columns) if any(row[at] is not None for row in own)} | titles
        if shown := sorted(titles):
            out.line(f"{table or _ADDED}:")
            out.aligned([titles[at] for at in shown], ([row[at] for at in shown] for row in own), "  ")


def _conflicts_by_table(db: Database, conflicts: Located) -> dict[str, Located]:
    """In each table's own names."""
    owner, found = _owners(db), {name: Located(conflicts.places, Conflicts(), []) for name in db.tables}
    pairs = zip(cast(Conflicts, conflicts.items), conflicts.rows, strict=True)
    for item, run in groupby(pairs, key=lambda pair: pair[0].dependency):
        table = owner[item.right][0] if item.right in owner else ""
        own = {name: column for name, (its, column) in owner.items() if its == table}
        short = Dependency(tuple(own.get(name, name) for name in item.left), own.get(item.right, item.right))
        listed = found.setdefault(table, Located(conflicts.places, Conflicts(), []))
        listed.prefix = f"{table}." if table else ""
        for conflict, rows in run:
            cast(Conflicts, listed.items).append(conflict._replace(dependency=short))
            listed.rows.append(rows)
    return found


def print_check(
    out: Printer, db: Database, head: dict[str, Any], found: Located, denied: Located, summary: Tuples
) -> None:
    """`head` has the figures of all the tables together."""
    conflicts, owner, form = _conflicts_by_table(db, found), _owners(db), out.run.format
    dangling = {name: DanglingRows() for name in conflicts}
    for item in db.dangling():
        dangling[owner[item.reference.column][0]].append(item)
    if form == Format.JSON:
        rows = [{"table": name, **item._to_dict()} for name, own in dangling.items() for item in own]
        items = ({"table": name, **item} for name, own in conflicts.items() for item in own.objects())
        return out.json_list({**head, "tables": list(summary), "dangling": rows}, "conflicts", items)
    if form == Format.CSV:
        lines: list[Record] = []
        for name, own in conflicts.items():
            lines += [(name, *row) for row in own.records(form)]
            lines += [(name, key, place, value, place) for key, place, value in dangling[name].records()]
        return out.csv(("table", *found.columns), [*lines, *(("", *row) for row in denied.records(form))])
    for name, own in conflicts.items():
        if own or dangling[name]:
            out.line(f"{name or _ADDED}:")
        if own:
            out.aligned(own.columns, own.records(form), "  ")
            out.line()
        if dangling[name]:
            out.aligned(DanglingRows.columns, dangling[name].records(), "  ")
            out.line()
    if denied:
        out.aligned(denied.columns, denied.records(form))
        out.line()
    out.line(f"The database is {'consistent' if head['consistent'] else 'inconsistent'}.")
    figures = ((name, *map(display.number, cast(list[int], rest))) for name, *rest in summary.records())
    out.aligned(_TITLES, figures)
