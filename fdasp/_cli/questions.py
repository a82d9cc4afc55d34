"""The commands that ask one question of a table."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Annotated, Any

from fdasp._analysis.places import rows_as_given
from fdasp._cli import ranges, several
from fdasp._cli.app import DONE, FINDING, command
from fdasp._cli.findings import Located, Places
from fdasp._cli.options import QUERY_FORM, AsPrinted, Format, Inputs, Most, OneTuple, QueryKind, Run, option, single
from fdasp._cli.output import printing
from fdasp._cli.progress import say
from fdasp._database import Database, is_join, rows_behind, table_of
from fdasp._model import boxes, display
from fdasp._model.errors import InputError, LimitError
from fdasp._model.results import Answer, Conflicts, Tuples
from fdasp._model.values import Record, as_row, ordered


def _print_partial_check(places: Places, proved: Conflicts, rows: list[list[int]], run: Run) -> None:
    """There are no `rows` if the limit came before they were found."""
    found = Located(places, proved, rows[: len(proved)] or rows_as_given(places.table, proved))
    with printing(run, partial=True) as out:
        if run.format == Format.JSON:
            return out.json_list({"consistent": False}, "conflicts", found.objects(), partial=True)
        out.rows(found.columns, found.records(run.format))
        tell = out.line if run.format == Format.TABLE else say
        tell("The table is inconsistent.")
        tell(f"Partial: {display.counted(len(proved), 'conflict')} proved. There may be more, and more values in each.")
        if not rows:
            tell("The lines are only those that have the left-hand value before the chase.")


@command
def check(inputs: Inputs, run: Run, as_printed: AsPrinted = False) -> int:
    """Say whether the table is consistent, and which lines conflict.

    It lists the conflicts and the violations of denial constraints and foreign keys, and exits with 1 if there is one.
    The lines of a conflict are those that hold its left-hand value after the chase. The aligned table shows up to 8,
    among them one for each value; CSV and JSON have all, under `lines`. With several files, JSON also lists them by
    file, under `sources`. A row is without a conflict if the chase leaves it at most one value in each column.
    """
    db = inputs.open(run, as_printed)
    inputs.write_dump(db.dump, "chase")
    conflicts, holders, places = None, [], Places(table_of(db))
    try:
        conflicts = db.conflicts()
        holders = rows_behind(db, conflicts)
        summary = db.summary() if db.tables and not as_printed else None
        consistent, size, rows, clean = db.is_consistent(), db.chase().size, db.count_rows(), db.count_clean_rows()
        violations = db.violations()
        denied = Located(places, violations, rows_behind(db, violations))
    except LimitError as error:
        if proved := error.partial if conflicts is None else Conflicts(conflicts[:1_000]):
            _print_partial_check(places, proved, holders, run)
        raise
    in_conflict = Located(places, conflicts, holders)
    share = clean / rows if rows else 1.0
    with printing(run) as out:
        head: dict[str, Any] = {"consistent": consistent, "rows": rows, "rows_without_conflict": clean}
        head |= {"share_without_conflict": share}
        if violations and run.format == Format.JSON:
            head |= {"violations": list(denied.objects())}
        head |= {"chase_size": size, "conflict_count": len(conflicts)}
        if summary:
            several.print_check(out, db, head, in_conflict, denied, summary)
        elif run.format == Format.JSON:
            out.json_list(head, "conflicts", in_conflict.objects())
        elif run.format == Format.CSV:
            out.csv(in_conflict.columns, chain(in_conflict.records(run.format), denied.records(run.format)))
        else:
            try:
                for found in filter(None, (in_conflict, denied)):
                    out.aligned(found.columns, found.records(run.format))
                    out.line()
            finally:  # also when a limit cuts the list short
                out.line(f"The table is {'consistent' if consistent else 'inconsistent'}.")
            out.line(f"Rows:                    {rows:,}")
            out.line(f"Rows without a conflict: {clean:,} ({share:.1%})")
            out.line(f"Conflicts:               {len(conflicts):,}")
            if violations:
                out.line(f"Denial violations:       {len(violations):,}")
            out.line(f"Tuples in D*:            {display.number(size)}")
    return DONE if consistent else FINDING


@command
def chase(
    inputs: Inputs,
    run: Run,
    expand: Annotated[bool, option("--expand", help="Print every tuple of D*, not the boxes.")] = False,
    as_printed: AsPrinted = False,
) -> None:
    """Print the chased table D*, as its maximal boxes or tuple by tuple."""
    db = inputs.open(run, as_printed)
    inputs.write_dump(db.dump, "expand" if expand else "chase")
    result = db.chase()
    if expand:
        boxes.refuse_past(result.size, inputs.max_tuples, "D*")
    with printing(run) as out:
        by_table = db.tables and run.format == Format.TABLE
        if expand and by_table:
            several.print_tables(out, db, result.columns, result.records())
        elif expand:
            out.table(result, size=result.size)
        elif run.format == Format.JSON:
            out.json_list({"columns": result.columns, "size": result.size}, "boxes", result.boxes)
        else:
            found = result.boxes
            rows = (
                tuple(display.value_set(box[name]) if name in box else None for name in result.columns) for box in found
            )
            if by_table:
                several.print_tables(out, db, result.columns, rows)
            else:
                out.rows(result.columns, rows)
            if run.format == Format.TABLE:
                out.line(
                    f"{display.counted(len(found), 'box', 'boxes')}, {display.counted(result.size, 'tuple')} in D*"
                )


def _at_most(records: Iterable[Record], most: int | None) -> Iterator[Record]:
    for count, record in enumerate(records):
        if count == most:
            raise LimitError(f"there are more than {most:,} tuples (--max-tuples)")
        yield record


@command
def inconsistent(inputs: Inputs, run: Run, as_printed: AsPrinted = False) -> None:
    """List Inc(Δ): every tuple whose truth value is inc.

    Their number is exponential in that of the columns. --max-tuples stops the list.
    """
    db = inputs.open(run, as_printed)
    inputs.write_dump(db.dump, "inconsistent")
    result = db.inconsistent()
    with printing(run) as out:
        out.table(result, _at_most(result.records(), inputs.max_tuples))


@command
def closure(inputs: Inputs, run: Run, rows: OneTuple, as_printed: AsPrinted = False) -> None:
    """Print the closure t⁺ of a tuple."""
    row, db = single(rows, "--tuple"), inputs.open(run, as_printed)
    inputs.write_dump(db.dump, "truth", probe=row)
    found = db.closure(row)
    with printing(run) as out:
        if run.format == Format.JSON:
            out.json({"closure": found})
        else:
            out.rows(("attribute", "value"), ((name, value) for name in found for value in ordered(found[name])))


@command
def truth(inputs: Inputs, run: Run, rows: OneTuple, as_printed: AsPrinted = False) -> None:
    """Print the truth value of a tuple: true, false, inc or unkn."""
    row, db = single(rows, "--tuple"), inputs.open(run, as_printed)
    inputs.write_dump(db.dump, "truth", probe=row)
    value = db.truth(row)
    with printing(run) as out:
        out.value("truth", value)


def _print_partial(found: Answer, run: Run) -> None:
    undecided = found.undecided
    with printing(run, partial=True) as out:
        if run.format == Format.JSON:
            rest = None if undecided is None else [as_row(found.columns, row) for row in undecided]
            return out.table(found, undecided=rest, partial=True)
        tell = out.line if run.format == Format.TABLE else say
        tell(f"Partial answer: {display.counted(len(found), 'tuple')} proved so far.")
        out.table(found)
        tell(
            "Every other tuple is undecided."
            if undecided is None
            else f"Undecided: {display.counted(len(undecided), 'tuple')}."
        )
        if undecided and run.format == Format.TABLE:
            out.aligned(found.columns, undecided)
        elif undecided:
            say("\n".join(display.visible(display.assignment(as_row(found.columns, row))) for row in undecided))


@command
def query(
    inputs: Inputs,
    run: Run,
    queries: Annotated[list[str], option("--query", "-q", metavar="SQL", help=QUERY_FORM)],
    answer: QueryKind = None,
    labels: Annotated[
        bool, option("--labels", help="Add each tuple's truth value in the table and in the answer.")
    ] = False,
    shares: Annotated[
        bool,
        option(
            "--shares",
            help="Each possible answer, with the fraction of the repairs that yield it. In JSON, that is text.",
        ),
    ] = False,
    as_printed: AsPrinted = False,
) -> None:
    """Answer a query, or give the range of an aggregate over the repairs.

    The kinds of answer are what the query yields:

    - all: in the chased table, whatever the conflicts.
    - consistent: the same, without tuples that break a dependency among the selected columns.
    - possible: in some repair.
    - up: in every repair. These are the certain answers.
    - down: in the tuples that all repairs share.

    The aggregates are COUNT, SUM, MIN and MAX. A join has no `consistent` answer, and takes neither --labels nor
    --as-printed.
    """
    if shares and (labels or answer not in (None, "possible")):
        raise InputError("--shares gives the possible answers alone; leave out --labels and --answer")
    sql, db = single(queries, "-q"), inputs.open(run, as_printed)
    if not labels and not shares and ranges.are_asked(db, sql):
        inputs.write_dump(db.dump, "query", sql)
        return ranges.print_ranges(db, sql, "up" if answer is None else answer, run)
    if answer is None and shares:
        answer = "possible"
    elif answer is None and (labels or not is_join(db, sql)):
        answer = "consistent"
        if inputs.narrow_the_repairs():
            say("note: these rules choose among the repairs, which the default answer does not read; try --answer up")
        elif db.references:
            say("note: foreign keys bear on the repairs, which the default answer does not read; try --answer up")
    answer = "up" if answer is None else answer
    inputs.write_dump(db.dump, "query", sql, answer=answer)
    try:
        found = db.shares(sql) if shares else (db.labels if labels else db.query)(sql, answer)
    except LimitError as error:
        if error.partial is not None:
            _print_partial(error.partial, run)
        raise
    with printing(run) as out:
        out.table(found)
        out.total(len(found), "tuple")


def _cost(db: Database, run: Run, tell: Callable[[str], None]) -> dict[str, Any]:
    """Under a preference it is told or, for JSON, given as a field."""
    cost = db.repairs().cost
    if cost and run.format != Format.JSON:
        tell(f"Optimal cost: {', '.join(map(str, cost))}")
    return {"cost": cost} if cost else {}


@command
def repairs(
    inputs: Inputs,
    run: Run,
    most: Most = None,
    count: Annotated[bool, option("--count", help="Print only the exact number of repairs.")] = False,
    sample: Annotated[
        int | None, option("--sample", metavar="N", min=1, help="Print N repairs drawn uniformly, with replacement.")
    ] = None,
    seed: Annotated[int | None, option("--seed", metavar="S", min=0, help="The seed of --sample (default 0).")] = None,
    as_printed: AsPrinted = False,
) -> None:
    """List, count or sample the repairs.

    Under a preference these are the optimal ones, and it prints their cost. A seed gives the same samples on any number
    of cores, and a longer run starts with those of a shorter one. In CSV, the first column numbers the repairs.
    """
    if sample and (count or most is not None):
        raise InputError("--sample goes with neither --count nor -n")
    if seed is not None and not sample:
        raise InputError("--seed needs --sample")
    db = inputs.open(run, as_printed)
    inputs.write_dump(db.dump, "repairs")
    if count:
        try:
            number = db.count_repairs()
        except LimitError as error:
            with printing(run, partial=True) as out:
                bound = f"at least {error.partial}" if run.format == Format.TABLE else error.partial
                out.value("at_least", bound, partial=True)
            raise
        try:
            cost = _cost(db, run, say)
        except LimitError as error:
            say(f"note: the count is exact, but the cost of the repairs was not found ({error})")
            cost = {}
        with printing(run) as out:
            return out.value("repairs", number, partial=False, **cost)
    found = islice(db.random_repairs(seed or 0), sample) if sample else islice(db.repairs(), most or None)
    columns = db.repairs().columns[1:]

    def records(repair: Tuples) -> Iterable[Record]:
        return chain(*several.by_table(db, columns, repair.records()).values()) if db.tables else repair.records()

    with printing(run) as out:
        cost = _cost(db, run, out.line if run.format == Format.TABLE else say)
        if run.format == Format.JSON:
            each = ([as_row(columns, row) for row in records(repair)] for repair in found)
            out.json_list({"columns": columns, **cost}, "repairs", each)
        elif run.format == Format.CSV:
            out.csv(
                (display.unused("repair", columns), *columns),
                ((at, *row) for at, repair in enumerate(found, 1) for row in records(repair)),
            )
        else:
            for at, repair in enumerate(found, 1):
                rows = list(repair.records())
                out.stream.write(f"\nRepair {at}\n" if at > 1 else "Repair 1\n")
                if db.tables:
                    several.print_tables(out, db, columns, rows)
                else:
                    out.aligned(columns, rows)
                out.stream.flush()
