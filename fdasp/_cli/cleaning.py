"""The commands for a dirty table: clean it, and measure how dirty it is."""

import os
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

from fdasp._cli import several
from fdasp._cli.app import command
from fdasp._cli.options import Format, Inputs, Most, Run, Texts, option
from fdasp._cli.output import Printer, printing
from fdasp._cli.progress import say
from fdasp._model.cleaning import ChangedCells, Measures
from fdasp._model.errors import InputError, LimitError, warn
from fdasp._model.results import Score, Tuples
from fdasp._model.several import alone, tables_of
from fdasp._model.values import Table
from fdasp._reading.options import FORMATS


def _rows(table: Table, columns: tuple[str, ...]) -> Tuples:
    return Tuples(columns, lambda: zip(*table.columns, strict=True))


def _is_folder(output: str | None) -> bool:
    """It is one already, or ends as one does, or is a new name without a suffix."""
    if output in (None, "-"):
        return False
    path = Path(str(output))
    return path.is_dir() or str(output).endswith(("/", os.sep)) or not (path.suffix or path.exists())


def _files(table: Table, run: Run) -> Iterator[tuple[str | None, Tuples]]:
    """Named tables go to a file each, if -o names a folder."""
    if not tables_of(table.attributes) or not _is_folder(run.output):
        yield run.output, _rows(table, table.attributes)
        return
    for item in tables_of(table.attributes):
        name = f"{item.name}.{_written_as(run)}"
        if Path(name).name != name:
            raise InputError(f"{run.output}: the table {item.name} cannot name a file there; rename it")
        yield str(Path(str(run.output), name)), _rows(alone(table, item), item.columns)


def _written_as(run: Run) -> Format:
    return Format.JSON if run.format == Format.JSON else Format.CSV


def _check_outputs(tables: list[str | None], changes: str | None, dump: str | None, run: Run) -> None:
    taken = [os.path.realpath(path or "-") for path in tables]
    for flag, path in (("--changes", changes), ("--dump", dump)):
        if path and os.path.realpath(path) in taken:
            raise InputError(f"{flag} needs a file of its own, apart from the other results")
        taken += [os.path.realpath(path)] if path else []
    for path in filter(None, (*tables, changes)):
        if path.endswith(("/", os.sep)):
            raise InputError(f"{path}: names a folder, which is only for the tables of --separate; name a file")
        if Path(path).suffix[1:].lower() in set(FORMATS) - {_written_as(run)}:
            warn(f"{path} gets {_written_as(run).upper()}, whatever its suffix; --format chooses csv or json")


def _list_changes(out: Printer, changes: ChangedCells, table: Table) -> None:
    """Rows are numbered through all named tables, so there each also has its file and line."""
    places = tables_of(table.attributes)
    if out.run.format == Format.JSON:
        more = (table.origin(item.row - 1)._asdict() if places else {} for item in changes)
        items = (item._asdict() | own for item, own in zip(changes, more, strict=True))
        out.json_list({"columns": changes.columns}, "rows", items)
    elif places:
        lines = ((*line, *table.origin(item.row - 1)) for item, line in zip(changes, changes.records(), strict=True))
        out.csv((*changes.columns, "source", "line"), lines)
    else:
        out.csv(changes.columns, changes.records())


def _in_words(score: Score) -> str:
    return (
        f"precision {score.precision:.3f}, recall {score.recall:.3f}: {score.right:,} of {score.found:,} new values "
        f"are right, and {score.expected:,} {'cell was' if score.expected == 1 else 'cells were'} wrong"
    )


@command
def clean(
    inputs: Inputs,
    run: Run,
    only: Annotated[
        Texts, option("--only", metavar="COLUMN", help="Erase only in this column; repeatable. Default: right sides.")
    ] = None,
    break_ties: Annotated[
        bool, option("--break-ties", help="Take one optimal cleaning, in place of what they all agree on.")
    ] = False,
    changes: Annotated[
        str | None, option("--changes", metavar="FILE", help="List the changed and undecided cells here.")
    ] = None,
    truth: Annotated[
        Texts, option("--truth", metavar="TABLE", help="Score the new values against the true table; repeatable.")
    ] = None,
) -> None:
    """Correct a table: erase the fewest cells, and let the chase refill them.

    It prints the same rows as CSV or JSON, and a summary on standard error. A cell that does not change keeps its
    spelling and its --null marker, and gets no formula guard. Blank rows are dropped. With --separate, -o may name a
    folder.

    --changes lists `row` (from 1, through all files), `column`, `old`, `new`, `change` and `candidates`. A change is
    one of:

    - corrected, filled: every optimal cleaning gives the cell this new value.
    - emptied: every one leaves it null.
    - undecided: they disagree, so it is written as a null.

    With --truth, precision is the share of the new values that are right, and recall the share of the wrong or missing
    cells that got the right value. The true table has the same rows in the same order, and only its columns count. If
    it has fewer columns and another number of rows, each row is looked up by the columns that stand only on left sides.
    """
    from fdasp._analysis.cleaning import changed, unproved_at_a_limit

    with unproved_at_a_limit():
        db, as_read = inputs.open_with_markers(run)
        paths = [path for path, _ in _files(as_read, run)]
        _check_outputs(paths, changes, inputs.dump, run)
        replace(inputs, tables=[*inputs.tables, *(truth or ())]).protect(changes, *paths)
        true_table = inputs.read(truth)[0] if truth else None
        inputs.write_dump(db.dump, "clean", only=only)
        result = db.clean(only, break_ties)
    score = None if true_table is None else result.score(true_table)
    head: dict[str, Any] = {"erased": result.erased, **result.changes._counts()}
    if score:
        head["score"] = dict(zip(score.columns, *score.records(), strict=True))
    table = changed(as_read, result.changes)
    if paths != [run.output]:
        Path(str(run.output)).mkdir(exist_ok=True)
    written = replace(run, format=_written_as(run))
    with ExitStack() as files:  # none is written unless all can be
        listing = files.enter_context(printing(replace(written, output=changes))) if changes else None
        for path, rows in _files(table, run):
            out = files.enter_context(printing(replace(written, output=path, no_formula_guard=True)))
            if db.tables and run.format == Format.TABLE and not run.output:
                several.print_tables(out, db, rows.columns, (row for row in rows.records() if set(row) != {None}))
            else:
                out.table(rows, **head)
        if listing:
            _list_changes(listing, result.changes, table)
    say(result._summary)
    if score:
        say(_in_words(score))


def _print_measures(found: Measures, run: Run, partial: bool) -> None:
    numbers = {name: float(value) if isinstance(value, Fraction) else value for name, value in found.items()}
    with printing(run, partial) as out:
        if run.format == Format.JSON:
            out.json({**numbers, "partial": partial})
        elif run.format == Format.CSV:
            out.csv(found.columns, numbers.items())
        else:
            out.aligned(found.columns, found._in_words().items())


@command
def measure(
    inputs: Inputs,
    run: Run,
    by_row: Annotated[bool, option("--by-row", help="Each row's blame, with its file and line.")] = False,
    most: Most = None,
) -> None:
    """Measure how dirty a table is, or list the rows that are to blame.

    Two rows are a pair if, as they are given, they agree on the left side of a dependency and differ on its right side.
    The first four measures and the blame are those of Livshits, Kochirgan, Tsur, Ilyas, Kimelfeld and Roy.

    - pairs, rows_in_pairs: the number of pairs, and of the rows in some pair.
    - fewest_deletions: the fewest rows to delete so that no pair is left.
    - relaxed_deletions: its linear relaxation.
    - fewest_erasures: the size of an optimal cleaning, if your rules leave one.
    - true_share: the share of the rows that are true. A row of nulls counts as true.
    - blame: half the number of a row's pairs, which is its Shapley value for `pairs`.

    A dependency with more pairs than --max-tuples is refused.
    """
    if most is not None and not by_row:
        raise InputError("-n counts the rows of --by-row; give that too")
    db, table = inputs.open_with_markers(run)
    inputs.write_dump(db.dump, "measure")
    if by_row:
        blamed = islice(db.blame(), most or None)
        rows = [(row, *table.origin(row - 1), int(blame) if blame.is_integer() else blame) for row, blame in blamed]
        with printing(run) as out:
            out.table(Tuples(("row", "source", "line", "blame"), rows.copy))
            out.total(len(rows), "row")
        return
    try:
        found = db.measures()
    except LimitError as error:
        if error.partial:
            _print_measures(error.partial, run, partial=True)
        raise
    _print_measures(found, run, partial=False)
