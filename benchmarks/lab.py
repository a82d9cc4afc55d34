"""The theorem lab's speed, as a Markdown table.

python benchmarks/lab.py              # about a minute
python benchmarks/lab.py --catalogue  # the whole catalogue; --seeds 10 refutes each false statement under ten seeds
python benchmarks/lab.py --reach      # how far the solver gets on four attributes in ten minutes
python benchmarks/lab.py --memory     # memory over 100,000 instances
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import measure
import psutil

from fdasp import lab
from fdasp._driver import pool
from fdasp._driver.rules import Rules
from fdasp.lab._search.prepare import PreparedClaim

ACYCLIC = "lemma-3-acyclic"


def row(what: str, figure: str) -> None:
    print(f"| {what} | {figure} |", flush=True)


def verify(*arguments: object) -> tuple[float, list[dict]]:
    """The seconds of a whole command, start-up included, and its verdicts."""
    run = measure.fdasp("verify", *arguments, "--format", "json", codes=(0, 1, 3))
    return run.seconds, json.loads(run.output)


def catalogue(seeds: int) -> None:
    seconds, verdicts = verify()
    leaves = [leaf for verdict in verdicts for leaf in verdict["parts"] or [verdict]]
    refuted = sum(leaf["verdict"] == "refuted" for leaf in leaves)
    row(f"The catalogue: {len(verdicts)} claims in {len(leaves)} parts, {refuted} of them refuted", f"{seconds:.0f} s")
    for name in (leaf["claim"] for leaf in leaves if leaf["verdict"] == "refuted"):
        runs = [verify(name, "--seed", seed + 1) for seed in range(seeds)]
        same = all(again["verdict"] == "refuted" for _, (again,) in runs)
        figure = f"{max(seconds for seconds, _ in runs):.1f} s" + ("" if same else ", BUT NOT ALWAYS REFUTED")
        row(f"`{name}`, the slowest of {seeds} seed(s)", figure)


def survivor() -> None:
    for name in ("lemma-3-sound", "inclusions-down-in-up"):
        seconds, (verdict,) = verify(name)
        row(f"The default search on `{name}`, which survives", f"{seconds:.0f} s, {verdict['verdict']}")


def throughput() -> None:
    """Both sides use every core, and the same program."""
    count, name, knobs = 6000, "lemma-3-sound", {"attributes": 4, "rows": 5}
    start = time.perf_counter()
    (search,) = lab.verify(name, strategy="random", instances=count, **knobs).searches
    batched = search.instances / (time.perf_counter() - start)
    claim = next(part for top in lab.claims() for part in top.walk() if part.name == name)
    checker = PreparedClaim(claim, Rules(), True, 10).checker
    start = time.perf_counter()
    with ThreadPoolExecutor(pool.cores()) as threads:
        alone = list(threads.map(lambda at: checker.examine(lab.generate(0, at, **knobs)), range(count // 4)))
    single = len(alone) / (time.perf_counter() - start)
    row(f"Random instances of 4 attributes and 5 rows, `{name}`", f"{batched:,.0f} a second")
    row("The same with one Control an instance", f"{single:,.0f} a second; batches are {batched / single:.1f}× that")


def solver() -> None:
    bounds = [ACYCLIC, "--strategy", "solver", "--attributes", 3, "--rows", 4, "--values", 2, "--dependencies", 3]
    (fast, (verdict,)), (slow, _) = verify(*bounds), verify(*bounds, "--no-symmetry")
    row(f"`{ACYCLIC}`, 3 attributes, 4 rows, 2 values, 3 dependencies", f"{fast:.1f} s, {verdict['verdict']}")
    row("The same with `--no-symmetry`, which still orders the rows", f"{slow:.1f} s, {slow / fast:.1f}× as long")


def reach(seconds: float) -> None:
    """Each bound resumes from the log of the one before, so the times add up."""
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        for rows in range(1, 20):
            left = max(0.01, seconds - (time.perf_counter() - start))
            bounds = {"attributes": 4, "rows": rows, "values": 2, "dependencies": 3}
            found = lab.verify(ACYCLIC, strategy="solver", log=Path(folder, "log"), time_limit=left, **bounds)
            what = f"`{ACYCLIC}`, 4 attributes, {rows} row(s), 2 values, 3 dependencies"
            row(what, f"{found.verdict} after {time.perf_counter() - start:.0f} s")
            if found.stopped:
                return


def memory() -> None:
    command = [
        sys.executable,
        "-m",
        "fdasp",
        "verify",
        "lemma-3-sound",
        "--strategy",
        "random",
        "--instances",
        "100000",
    ]
    process, samples = psutil.Popen(command, stdout=subprocess.DEVNULL), []
    while process.poll() is None:
        try:
            samples.append(sum(item.memory_info().rss for item in [process, *process.children(recursive=True)]))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.2)
    quarters = [max(samples[at * len(samples) // 4 : (at + 1) * len(samples) // 4]) for at in range(4)]
    row("100,000 instances: the peak of all processes, by quarter", ", ".join(f"{n / 1e6:.0f} MB" for n in quarters))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--reach", type=float, nargs="?", const=600, metavar="SECONDS")
    parser.add_argument("--catalogue", action="store_true")
    parser.add_argument("--memory", action="store_true")
    options = parser.parse_args()
    print(f"| The lab, on {pool.cores()} cores | Result |\n|---|---|")
    if options.reach:
        reach(options.reach)
    elif options.catalogue:
        catalogue(options.seeds)
    elif options.memory:
        memory()
    else:
        throughput()
        solver()
        survivor()


if __name__ == "__main__":
    main()
