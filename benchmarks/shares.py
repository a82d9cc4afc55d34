"""Shares, samples, a tangled count and one wide conflict, as a Markdown table. Name some parts to run only those."""

import sys
from collections.abc import Iterator

import measure
from rules import OUT, Line, figures
from tables import DATA, NO_DATA, real

QUERIES = {
    "beers": "SELECT city",
    "met": "SELECT \"Object ID\" WHERE Country = 'Egypt'",
    "flights": "SELECT flight, sched_dep_time",
}
RULES = {"stock": [], "`majority`": ["--variant", "majority"]}
TANGLED = DATA.parent / "cases/files/tangled.csv"


def shares() -> Iterator[Line]:
    for rules, options in RULES.items():
        runs = {
            name: measure.fdasp("query", *real(name), "-q", QUERIES[name], "--shares", *options) for name in QUERIES
        }
        yield rules, "shares", "10 s, 1 GB", figures(runs)
    run = measure.fdasp("query", *real("hospital"), "-q", "SELECT HospitalName", "--shares")
    yield "stock", "shares of `SELECT HospitalName`", "60 s, 1 GB", figures({"hospital": run})


def samples() -> Iterator[Line]:
    for rules, options in RULES.items():
        runs = {name: measure.fdasp("repairs", *real(name), "--sample", 100, *options) for name in QUERIES}
        yield rules, "100 samples, printed", "10 s, 1 GB", figures(runs)


def tangled() -> Iterator[Line]:
    if not TANGLED.exists():
        print(f"skipped: there is no {TANGLED}", file=sys.stderr)
        return
    run = measure.fdasp("repairs", TANGLED, "--fd", "A -> C; B -> C", "--count", "--time-limit", 60)
    yield "stock", "the count of a tangled table", "5 s, 1 GB", figures({"180 rows": run})


def wide() -> Iterator[Line]:
    works = [
        ("stock", "shares", ["query", "-q", "SELECT B", "--shares"], (1_900, 2_000), "1.5 times"),
        ("`majority`", "the count", ["repairs", "--count", "--variant", "majority"], (100, 1_000), "10 times"),
        ("stock", "`explain`", ["explain", "-t", "B=b7", "-q", "SELECT B", "--answer", "up"], (300, 3_000), "10 times"),
    ]
    OUT.mkdir(exist_ok=True)
    for rules, work, command, sizes, target in works:
        seconds = []
        for size in sizes:
            (OUT / "wide.csv").write_text("A,B\n" + "".join(f"a,b{n}\n" for n in range(size)))
            seconds.append(measure.fdasp(*command, OUT / "wide.csv", "--fd", "A -> B", runs=3).seconds)
        what = f"{work}, in one conflict of {sizes[0]:,} and then {sizes[1]:,} values"
        yield rules, what, target, f"{seconds[1] / seconds[0]:.1f} times"


if __name__ == "__main__":
    if not DATA.is_dir():
        sys.exit(NO_DATA)
    print("| Rules | Work | Target | Measured |\n|---|---|---|---|")
    for part in (shares, samples, tangled, wide):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            for line in part():
                print(f"| {' | '.join(line)} |", flush=True)
