"""How many random instances a second a claim in Python gets through, by what it asks, as a Markdown table.

python benchmarks/python_claims.py [--instances N]     # about a minute
"""

import argparse
import time

import psutil

from fdasp import lab
from fdasp._driver import pool


def chase(db):
    return db.chase().size >= len(db.chase().boxes)


def truth(db, probe):
    return db.truth(probe) != "false" or bool(db.fds)


def answers(db, query):
    return lab.subset(db.query(query), db.query(query, "all"))


def certain_answers(db, query):
    return lab.subset(db.query(query, "down"), db.query(query, "up"))


def repair_count(db):
    return db.is_consistent() == (db.count_repairs() == 1)


def repairs(db):
    return all(list(repair) for repair in db.repairs())


def two_tables(db, second_rows):
    return db.is_consistent() or not db.with_rows([*db.rows, *second_rows]).is_consistent()


def cpu_seconds() -> float:
    """Of this process and its workers, also those that have ended."""
    process = psutil.Process()
    return sum(sum(item.cpu_times()[:4]) for item in [process, *process.children(recursive=True)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--instances", type=int, default=2000)
    count = parser.parse_args().instances
    print(f"| The claim asks for | Instances a second, on {pool.cores()} cores | A second of CPU time |")
    print("|---|---|---|")
    for claim in (chase, truth, answers, certain_answers, repair_count, repairs, two_tables):
        lab.verify(claim, strategy="random", instances=40, seed=1)  # the workers start, and import what they need
        start, spent = time.perf_counter(), cpu_seconds()
        verdict = lab.verify(claim, strategy="random", instances=count)
        assert verdict.verdict == "not-refuted", verdict
        rates = count / (time.perf_counter() - start), count / (cpu_seconds() - spent)
        print(f"| {claim.__name__.replace('_', ' ')} | {rates[0]:,.0f} | {rates[1]:,.0f} |", flush=True)


if __name__ == "__main__":
    main()
