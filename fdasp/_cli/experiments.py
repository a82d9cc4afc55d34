"""The commands for experiments: dirtying a clean table, and scoring answers against it."""

import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Annotated

from fdasp._cli.app import command
from fdasp._cli.options import Format, Inputs, Run, SomeKinds, Texts, comma_separated, option, single
from fdasp._cli.output import printing
from fdasp._cli.progress import say
from fdasp._database import Database, is_join
from fdasp._lint import own_kinds
from fdasp._model import display
from fdasp._model.errors import InputError
from fdasp._model.kinds import POSSIBLE
from fdasp._model.results import Answer, Tuples
from fdasp._model.values import Record


@contextmanager
def _needing_no_dependency() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no dependency was given")
        yield


@command
def inject(
    inputs: Inputs,
    run: Run,
    errors: Annotated[float, option("--errors", metavar="RATE", help="The chance that a value is made wrong.")] = 0.05,
    nulls: Annotated[float, option("--nulls", metavar="RATE", help="The chance that a value is made null.")] = 0.1,
    typos: Annotated[
        float, option("--typos", metavar="RATE", help="The share of errors that are typos, not swapped values.")
    ] = 0.5,
    seed: Annotated[int, option("--seed", metavar="S", help="The same seed gives the same table.")] = 0,
    only: Annotated[Texts, option("--only", metavar="COLUMN", help="Change only this column; repeatable.")] = None,
    changes: Annotated[str | None, option("--changes", metavar="FILE", help="Write the changed cells here.")] = None,
) -> None:
    """Dirty a clean table with typos, swapped values and nulls.

    It changes each value independently, and prints the table as CSV or JSON. A typo changes, adds, drops or swaps
    characters, and gives a value that the column lacks. The other errors are another of the column's values. Under one
    seed, higher rates only add to the changes of lower ones.

    --changes lists `row` (from 1), `column`, `change`, `clean` and `dirty`.
    """
    from fdasp import lab

    if inputs.dump:
        raise InputError("inject runs no program, so there is none for --dump")
    if changes and os.path.realpath(changes) == os.path.realpath(run.output or "-"):
        raise InputError("--changes needs a file of its own, apart from the table's")
    inputs.protect(changes)
    with _needing_no_dependency():
        clean = inputs.open(run)
    with warnings.catch_warnings(action="ignore"):  # advice on the typos just made
        dirty = lab.inject(clean, errors, nulls, seed, typos=typos, only=only)
    run = run if run.format == Format.JSON else replace(run, format=Format.CSV)
    changed = lab.changed_cells(clean, dirty)
    with ExitStack() as files:  # neither is written unless both can be
        listing = files.enter_context(printing(replace(run, output=changes))) if changes else None
        files.enter_context(printing(run)).table(dirty.rows)
        if listing:
            listing.table(changed)
    say(f"changed {display.counted(sum(1 for _ in changed.records()), 'cell')}")


def _true_answer(inputs: Inputs, truth: str, db: Database, sql: str, columns: tuple[str, ...]) -> Answer:
    """The table is taken as it stands, and its values are spelt as `db` spells them."""
    table, _ = inputs.read([truth])
    with _needing_no_dependency():
        plain = Database(
            table,
            nulls=inputs.null or (),
            fold=comma_separated(inputs.fold),
            decimal=inputs.decimal,
            dates=inputs.dates,
        )
    try:
        found = plain.query(sql, "all")
    except InputError as error:
        raise InputError(f"{truth}: {error}") from None
    if db.tables:
        return Answer(columns, found)
    rows = (db.as_tuple(dict(zip(found.columns, row, strict=True))) for row in found)
    return Answer(columns, {tuple(map(row.get, columns)) for row in rows})


@command
def score(
    inputs: Inputs,
    run: Run,
    truth: Annotated[
        str,
        option(
            "--truth",
            metavar="TABLE",
            help="The true table, with the query's columns; with --separate, one file of the true tables.",
        ),
    ],
    queries: Annotated[list[str], option("--query", "-q", metavar="SQL", help="SELECT columns [WHERE condition].")],
    kinds: SomeKinds = None,
) -> None:
    """Give the precision and recall of each kind of answer.

    The expected answer is the query's on the true table. That is read with the same options, and without dependencies
    or rules.
    """
    from fdasp import lab

    sql = single(queries, "-q")
    replace(inputs, tables=[truth]).protect(run.output)
    db = inputs.open(run)
    names = [kind.name for kind in own_kinds.chosen(inputs.load(), kinds or ())]
    names = names if kinds else list(dict.fromkeys([*names, POSSIBLE.name]))
    if not kinds and is_join(db, sql):
        names.remove("consistent")
    columns = db.query(sql, "all").columns
    inputs.write_dump(db.dump, "query", sql, answer=names[0])
    expected = _true_answer(inputs, truth, db, sql, columns)
    rows: list[Record] = []
    try:
        for name in names:
            (figures,) = lab.score(db.query(sql, name), expected).records()
            rounded = (f"{item:.3f}" if isinstance(item, float) else item for item in figures)
            rows.append((name, *(rounded if run.format == Format.TABLE else figures)))
    finally:
        partial = len(rows) < len(names)
        if rows:
            with printing(run, partial) as out:
                out.table(Tuples(("answer", *lab.Score.columns), rows.copy), partial=partial)
