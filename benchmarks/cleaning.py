"""`clean` and `measure` on the real tables and on order lines, as Markdown tables. It checks what they print."""

import json
import sys
import tempfile
from pathlib import Path

import measure
from tables import DATA, NO_DATA, order_lines, real, wide

MEASURES = ("pairs", "rows_in_pairs", "fewest_deletions", "relaxed_deletions", "fewest_erasures", "true_share")
# From an independent implementation.
EXPECTED = {
    "beers": (1_062, 866, 120, 120, 120, 1544 / 2410),
    "met": (294, 135, 23, 22.5, 32, 855 / 1000),
    "flights": (17_683, 2_347, 1_358, 1_113, 2_211, 0),
    "hospital": (11_313, 1_000, 385, 385, 455, 0),
}
STEERED = {
    "a forbidden value": ["--rule", ':- cleaned(Row,"price","7"), not cell(Row,"price","7").'],
    "a weight on a column": ["--rule", '#minimize { 3,Row : erased(Row,"city") }.'],
    "`trusted`, for a twentieth of the rows": [
        "--variant",
        "trusted",
        "-c",
        "source_column=quantity",
        "-c",
        "trusted=3",
    ],
}


def run(*command: object, runs: int = 3) -> tuple[measure.Measured, dict]:
    done = measure.fdasp(*command, "--format", "json", runs=runs, codes=(0,))
    return done, json.loads(done.output)


def cost(done: measure.Measured) -> str:
    return f"{done.seconds:.1f} s, {done.megabytes:,.0f} MB"


def real_tables() -> None:
    print("| Table | `clean` | `measure` | Erased | Corrected | Filled | Emptied | Undecided |\n|" + "---|" * 8)
    for name, expected in EXPECTED.items():
        (cleaning, changes), (measuring, found) = run("clean", *real(name)), run("measure", *real(name))
        assert tuple(map(found.get, MEASURES)) == expected, found
        assert changes["erased"] == found["fewest_erasures"]
        counts = " | ".join(f"{changes[key]:,}" for key in ("erased", "corrected", "filled", "emptied", "undecided"))
        print(f"| {name} | {cost(cleaning)} | {cost(measuring)} | {counts} |", flush=True)
    print("Target: 20 s and 1 GB each.\n")


def scores() -> None:
    print("| Table | Options | New values | Right | Wrong cells | Precision | Recall |\n|" + "---|" * 7)
    for name, options in [
        ("hospital", []),
        ("hospital", ["--break-ties"]),
        ("flights", []),
        ("flights", ["--break-ties"]),
        ("flights", ["--variant", "trusted"]),
    ]:
        score = run("clean", *real(name), *options, "--truth", DATA / f"{name}-truth.csv", runs=1)[1]["score"]
        counts = " | ".join(f"{score[key]:,}" for key in ("found", "right", "expected"))
        print(f"| {name} | {' '.join(options)} | {counts} | {score['precision']:.2f} | {score['recall']:.2f} |")
    print()


def generated(folder: Path) -> None:
    small, large = ([table, "--fds", fds] for table, fds in (order_lines(folder, size) for size in (10_000, 100_000)))
    print("| On order lines | 10,000 | 100,000 | Times as long |\n|---|---|---|---|")
    works = {"`clean`": ["clean"], **{name: ["clean", *own] for name, own in STEERED.items()}, "`measure`": ["measure"]}
    for name, (command, *options) in works.items():
        one, other = (run(command, *table, *options, runs=3 if name == "`clean`" else 1)[0] for table in (small, large))
        print(f"| {name} | {cost(one)} | {cost(other)} | {other.seconds / one.seconds:.1f} |", flush=True)
    print("Target for `clean` on 100,000: 60 s, 2 GB, and 12 times as long.")
    (split, ours), (whole, theirs) = (run("clean", *small, *off, runs=1) for off in ([], ["--no-shortcut", "regions"]))
    assert ours == theirs
    print(f"Without `regions`, 10,000 lines take {whole.seconds / split.seconds:.1f} times as long: {cost(whole)}.")
    table, fds = wide(folder, 5_000)
    done, found = run("clean", table, "--fds", fds, runs=1)
    print(f"5,000 rows of the wide table, in which {found['erased']:,} cells are erased: {cost(done)}.")


if __name__ == "__main__":
    if DATA.is_dir():
        real_tables()
        scores()
    else:
        print(NO_DATA, file=sys.stderr)
    with tempfile.TemporaryDirectory() as scratch:
        generated(Path(scratch))
