"""The commands that set several readings side by side: crosscheck, compare, merge, explain and report."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

import fdasp
from fdasp import _reading
from fdasp._cli.app import DONE, FINDING, LIMIT, command
from fdasp._cli.options import (
    AsPrinted,
    Format,
    Inputs,
    MaybeQuery,
    OneKind,
    OneTuple,
    Queries,
    Run,
    SomeKinds,
    SomeTuples,
    Texts,
    option,
    single,
)
from fdasp._cli.output import Printer, printing
from fdasp._cli.progress import say
from fdasp._model import display
from fdasp._model.errors import InputError
from fdasp._model.several import tables_of
from fdasp._model.values import Table

if TYPE_CHECKING:
    from fdasp._analysis.stages import Comparison, Stage

Shown = Annotated[
    int, option("--show", metavar="N", min=0, help="How many differences to print per stage; JSON has all.")
]


def _describe(item: Any) -> str:
    """A conflict, a tuple or a box, or a repair as a list of tuples."""
    if not isinstance(item, Mapping):
        return "{" + "; ".join(map(_describe, item)) + "}"
    if isinstance(item.get("left"), Mapping):
        return f"{item['dependency']} at {_describe(item['left'])}"
    return display.assignment(
        {key: display.value_set(value) if isinstance(value, tuple) else value for key, value in item.items()}
    )


def _print_stage(out: Printer, stage: "Stage", sides: tuple[str, ...], shown: int) -> None:
    out.line()
    title = f"{stage.name} ({stage.method})" if stage.method else stage.name
    out.line(
        title
        + (f" of {stage.query}" if stage.query else "")
        + f": {stage.status if stage.status == 'skipped' else stage.status + 's'}"
    )
    if stage.note:
        out.line(f"  {stage.note}.")
    for side, items in zip(sides, (stage.missing, stage.extra), strict=True):
        if items:
            out.line(f"  Only {side} ({len(items):,}):")
        for position, item in enumerate(items[:shown]):
            out.line(f"    {_describe(item)}")
            if items is stage.extra and stage.witnesses and stage.witnesses[position]:
                choices = "; ".join(map(display.choice, stage.witnesses[position]))
                out.line(f"      lacking in a repair that chooses {choices}")
        if len(items) > shown:
            out.line(f"    and {len(items) - shown:,} more (--show N, or --format json)")


def _stage_json(stage: "Stage") -> dict[str, Any]:
    return vars(stage) | {"witnesses": [[item._to_dict() for item in choices] for choices in stage.witnesses]}


def _print_comparison(result: "Comparison", run: Run, shown: int) -> int:
    with printing(run) as out:
        if run.format == Format.JSON:
            out.json_list({"sides": result.sides}, "stages", map(_stage_json, result), not result.complete)
        else:
            out.table(result)
        for stage in result:
            if (stage.status != "agree" or stage.note) and run.format == Format.TABLE:
                _print_stage(out, stage, result.sides_of(stage), shown)
    if result.differs:
        return FINDING
    return DONE if result.complete else LIMIT


def _dump_first(inputs: Inputs, db: fdasp.Database, queries: Texts, kinds: Texts, otherwise: str) -> None:
    if queries:
        inputs.write_dump(db.dump, "query", queries[0], answer=kinds[0] if kinds else "up")
    else:
        inputs.write_dump(db.dump, otherwise)


@command
def crosscheck(inputs: Inputs, run: Run, queries: Queries = None, shown: Shown = 10) -> int:
    """Set the definitions beside the paper's printed algorithms.

    It compares D*, the conflicts, Inc(Δ), the repairs, and each query's answers. Each algorithm gets the true output of
    the stage before, so a difference points at one algorithm. Two more stages check fdasp's own ans↓ and ans↑ against
    the listed repairs; a join has only those. With foreign keys, the repair procedure and Algorithms 5 and 6 are left
    out. With --variant sequel, it compares that paper's answers with its Algorithm 2.

    A stage `agree`s only if all of it was compared. Otherwise it `differ`s, with exit code 1, or is `skipped`, with
    exit code 3 and a note on what was covered. Repairs are listed for each group of linked conflicts, within these
    limits. --max-tuples replaces them all, and skips every stage if D* is larger.

    - 500,000 tuples for Algorithms 2 and 3, and 50,000,000 for Algorithms 5 and 6.
    - 50,000 tuples and 100,000 repairs for one group, and 50,000,000 for their product.
    - 500,000 steps for the repair procedure. Past that it tries 200 drawn choices, which can only show a difference.
    - 100,000 combinations of repairs for one answer of a join.
    - 1,000 repairs in all, under changed rules on more than 50,000 tuples.
    """
    db = inputs.open(run)
    _dump_first(inputs, db, queries, None, "repairs")
    return _print_comparison(db.crosscheck(queries or (), max_tuples=inputs.max_tuples), run, shown)


@command
def compare(
    inputs: Inputs,
    run: Run,
    queries: Queries = None,
    rows: SomeTuples = None,
    kinds: SomeKinds = None,
    shown: Shown = 10,
) -> int:
    """Show what other rules change on one table.

    It compares the boxes, the conflicts, the truth values of the rows and of each --tuple, Inc(Δ), the repairs, and
    each query's answers with those of the stock rules. It exits with 1 if something differs, and skips a stage that is
    too large.

    Each --variant gets a column, and A+B is one for both together. --rules and --replace hold in every column but the
    stock one, where a kind of answer of your own keeps its definition. A constant or a priority goes to the columns
    that can use it.
    """
    from fdasp._analysis.compare import rules_by_column

    inputs.protect(run.output)
    names = inputs.variants or []
    common = replace(inputs, variants=None)
    db = common.open(run)
    if inputs.dump:
        first = next(iter(rules_by_column(common.load(), names).values()), None)
        _dump_first(inputs, db.with_rules(first) if first else db, queries, kinds, "repairs")
    return _print_comparison(db.compare(queries or (), rows or (), answer=kinds or (), variants=names), run, shown)


def _sources(inputs: Inputs) -> list[fdasp.Database]:
    """Each table over the columns of all, since a source's dependency may name a column that only another has."""
    if inputs.separate:
        raise InputError("merge unites its sources; leave out --separate")
    files = inputs.fds or []
    if len(files) not in (0, 1, len(inputs.tables)):
        raise InputError(
            f"give --fds once for all sources, or once for each of the {len(inputs.tables)}, in their order"
        )
    read = [inputs.read([path]) for path in inputs.tables]
    if any(tables_of(table.attributes) for table, _ in read):
        raise InputError("merge unites its sources, and one of them holds named tables")
    names = _reading.unite([table for table, _ in read]).attributes
    universe = Table(names, tuple([] for _ in names), ())
    with warnings.catch_warnings():
        if files or any(stated for _, stated in read):
            warnings.filterwarnings("ignore", "no dependency was given")
        return [
            inputs.database(_reading.unite([universe, table]), stated, files[at : at + 1] if len(files) > 1 else files)
            for at, (table, stated) in enumerate(read)
        ]


@command
def merge(inputs: Inputs, run: Run, rows: SomeTuples = None, as_printed: AsPrinted = False) -> None:
    """Compare a tuple's truth value in each source and in their merge.

    Each TABLE is a source. Give --fds once per source, in their order, or once for all. Without --tuple, it judges
    every row.
    """
    inputs.protect(run.output)
    merged = fdasp.merge(*_sources(inputs))
    db = merged.database
    inputs.write_dump(merged.dump, rows[0] if rows else None)
    probes = [db.as_tuple(row) for row in rows] if rows else list({str(row): row for row in db.rows if row}.values())
    found = ((probe, merged.truth(probe, as_printed=as_printed)) for probe in probes)
    with printing(run) as out:
        if run.format == Format.JSON:
            out.json_list(
                {"sources": merged.names}, "tuples", ({"tuple": probe, **value._asdict()} for probe, value in found)
            )
        else:
            lines = (
                (display.assignment(probe), *value.sources, value.combined, value.merged) for probe, value in found
            )
            out.rows(("tuple", *merged.names, "⊕", "merge"), lines)


@command
def explain(inputs: Inputs, run: Run, rows: OneTuple, queries: MaybeQuery = None, answer: OneKind = None) -> None:
    """Name the rows behind a truth value or, with -q, behind an answer.

    The cited rows alone give the tuple the same truth value. The chain is short, but not always the shortest. For a
    tuple that is not in ans↑, it gives the choices of a repair that lacks it. With a query, give a value for each
    selected column; for SELECT 1 that is --tuple 1=1.

    Where changed rules decide, it adds what `fdasp why` says of them within 20 s. CSV has only the steps of the chase.
    """
    row, sql = single(rows, "--tuple"), single(queries, "-q") if queries else None
    db = inputs.open(run)
    inputs.write_dump(db.dump, "query" if sql else "truth", sql, row, answer=answer)
    found = db.explain(row, sql, answer)
    with printing(run) as out:
        if run.format == Format.JSON:
            out.json(found.to_dict())
        elif run.format == Format.CSV:
            out.table(found)
        else:
            for line in found.lines:
                out.line(line)


@command
def report(inputs: Inputs, run: Run, queries: Queries = None, kinds: SomeKinds = None) -> int:
    """Write one HTML page about the table, to the file of -o.

    The page needs no network. It has figures for each column, dependency and source, each query's answers with their
    shares, the conflicts, the measures, the changes that `clean` proposes, and the chased table.

    The figures cover the whole table. The lists stop at 1,000 conflicts, answers or changes, at 20 rows to blame, and
    at 2,000 rows or 45,000 cells. A query's shares get 20 s. The cleaning, the measures and the blame get 15 s each,
    and at most half of what is left of --time-limit. The page says what it leaves out.
    """
    if not run.output:
        raise InputError("name the page with -o FILE.html, or use -o - for standard output")
    db = inputs.open(run)
    _dump_first(inputs, db, queries, kinds, "chase")
    text, complete = db.report(queries or (), answer=kinds or ())
    with printing(run) as out:
        out.stream.write(text)
    if not complete:
        say("note: a limit was reached, and the page marks the answers that are partial")
    return DONE if complete else LIMIT
