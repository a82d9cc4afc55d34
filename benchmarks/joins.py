"""What joins and the classical repairs cost, as a Markdown table. Name some parts to run only those."""

import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb_certain
import measure
import tables
import tpch
from rules import Line

OUT = Path(__file__).parent / "out"
RULES = {"stock": [], "`classical`": ["--variant", "classical"]}


def _figures(run: measure.Measured) -> str:
    return f"{run.seconds:.1f} s, {run.megabytes:.0f} MB" + ("" if run.output is not None else ", stopped")


def _rows(run: measure.Measured) -> list[str]:
    return (run.output or "").splitlines()[1:]


def _query(name: str, scale: float, *options: object, runs: int = 1) -> measure.Measured:
    given = tpch.arguments(tpch.written(OUT, scale))
    return measure.fdasp("query", *given, "-q", tpch.QUERIES[name], "--format", "csv", *options, runs=runs, codes=(0,))


def _found(name: str, run: measure.Measured) -> str:
    return "".join(_rows(run)).replace(",", " to ") if name == "count" else f"{len(_rows(run)):,} answers"


def check() -> Iterator[Line]:
    table, fds = tables.order_lines(OUT, 100_000)
    stock, classical = (measure.fdasp("check", table, "--fds", fds, *options, runs=3) for options in RULES.values())
    ratios = f"{classical.seconds / stock.seconds:.2f} and {classical.megabytes / stock.megabytes:.2f} times"
    yield "`classical`", "`check`, 100,000 order lines", "twice stock", f"{_figures(classical)}: {ratios}"


def queries() -> Iterator[Line]:
    for rules, options in RULES.items():
        for name in tpch.QUERIES:
            small, large = _query(name, 0.01, *options, runs=3), _query(name, 0.1, *options)
            each = "; ".join(f"{_found(name, run)} in {_figures(run)}" for run in (small, large))
            yield rules, name, "10 s; 60 s, 3 GB; 12 times", f"{each}; {large.seconds / small.seconds:.1f} times"


def rewriting() -> Iterator[Line]:
    """Each side loads the query's three tables, and prints the answers in order."""
    for name in duckdb_certain.REWRITINGS:
        for scale in (0.01, 0.1):
            folder = tpch.written(OUT, scale)
            given = [*tpch.arguments(folder, duckdb_certain.TABLES), "-q", tpch.QUERIES[name], "--format", "csv"]
            ours = measure.fdasp("query", *given, "--variant", "classical", runs=3, codes=(0,))
            theirs = measure.python(duckdb_certain.__file__, name, folder, runs=3, codes=(0,))
            if _rows(ours) != (theirs.output or "").splitlines():
                sys.exit(f"{name} at scale {scale}: the rewriting gives other answers")
            both = f"{ours.seconds:.1f} s against {theirs.seconds:.2f} s: {ours.seconds / theirs.seconds:.1f} times"
            yield "`classical`", f"{name} at {scale}, beside DuckDB", "5 times", both


def others() -> Iterator[Line]:
    """Q3 at scale 0.01, where less can be assumed."""
    keys = [part for key in tpch.REFERENCES for part in ("--fd", key)]
    preference = '#minimize { 1,Key : choice(_,Key,"customer.c_mktsegment","BUILDING") }.'
    for rules, work, options in (
        ("stock", "shares", ["--shares"]),
        ("stock", "three foreign keys", keys),
        ("`majority`", "ans↑", ["--variant", "majority"]),
        ("a preference of one's own", "ans↑", ["--rule", preference]),
    ):
        run = _query("Q3", 0.01, *options)
        yield rules, f"Q3 at 0.01, {work}", "none", f"{_found('Q3', run)} in {_figures(run)}"


if __name__ == "__main__":
    OUT.mkdir(exist_ok=True)
    print("| Rules | Work | Target | Measured |\n|---|---|---|---|")
    for part in (check, queries, rewriting, others):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            for line in part():
                print(f"| {' | '.join(line)} |", flush=True)
