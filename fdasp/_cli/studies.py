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
    """The definitions beside the paper's printed algorithms, stage by stage; exits 1 if they disagree."""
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
    """What --variant, --rules or --replace change against the stock rules; exits 1 if they change something.

    Each --variant gets a column, and A+B is one for both together. The other options hold for every column.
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
    """A tuple's value in each source, their ⊕, and its value in the merge.

    Each TABLE is a source. Give --fds once per source, in their order, or once for all. Without --tuple, it
    judges every row.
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
    """Why a tuple has its truth value or, with -q, why it is or is not in an answer."""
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
    """One self-contained HTML page about the table; -o names the file."""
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
