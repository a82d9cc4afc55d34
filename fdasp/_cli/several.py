"""Results over named tables, printed table by table."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, cast

from fdasp._cli.options import Format
from fdasp._cli.output import Printer
from fdasp._database import Database
from fdasp._model import display
from fdasp._model.results import Conflicts, DanglingRows, Tuples
from fdasp._model.values import Conflict, Dependency, Record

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


def _conflicts_by_table(db: Database, conflicts: Conflicts) -> dict[str, Conflicts]:
    """In each table's own names."""
    owner, found = _owners(db), {name: Conflicts() for name in db.tables}
    for item, run in groupby(conflicts, key=lambda conflict: conflict.dependency):
        table = owner[item.right][0] if item.right in owner else ""
        own = {name: column for name, (its, column) in owner.items() if its == table}
        short = Dependency(tuple(own.get(name, name) for name in item.left), own.get(item.right, item.right))
        found.setdefault(table, Conflicts()).extend(Conflict(short, left, values) for _, left, values in run)
    return found


def print_check(out: Printer, db: Database, head: dict[str, Any], found: Conflicts, summary: Tuples) -> None:
    """`head` has the figures of all the tables together."""
    conflicts, owner, violations = _conflicts_by_table(db, found), _owners(db), db.violations()
    dangling = {name: DanglingRows() for name in conflicts}
    for item in db.dangling():
        dangling[owner[item.reference.column][0]].append(item)
    if out.run.format == Format.JSON:
        rows = [{"table": name, **item._to_dict()} for name, own in dangling.items() for item in own]
        items = ({"table": name, **item._to_dict()} for name, own in conflicts.items() for item in own)
        return out.json_list({**head, "tables": list(summary), "dangling": rows}, "conflicts", items)
    listed = [(name, result) for name in conflicts for result in (conflicts[name], dangling[name]) if result]
    if out.run.format == Format.CSV:
        lines = ((name, *row) for name, result in [*listed, ("", violations)] for row in result.records())
        return out.csv(("table", *Conflicts.columns), lines)
    for name, results in groupby(listed, key=lambda pair: pair[0]):
        out.line(f"{name or _ADDED}:")
        for _, result in results:
            out.aligned(result.columns, result.records(), "  ")
            out.line()
    if violations:
        out.table(violations)
        out.line()
    out.line(f"The database is {'consistent' if head['consistent'] else 'inconsistent'}.")
    figures = ((name, *map(display.number, cast(list[int], rest))) for name, *rest in summary.records())
    out.aligned(_TITLES, figures)
