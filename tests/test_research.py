"""The scripts in examples/research find what they set out to show."""

import csv
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow


def study(name, clone, instances=12):
    subprocess.run(
        [sys.executable, f"examples/research/{name}.py", "--instances", str(instances), "--out", "out"],
        check=True,
        cwd=clone,
    )
    assert (clone / f"out/{name}.png").read_bytes().startswith(b"\x89PNG")
    with (clone / f"out/{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_answers_shrink_as_conflicts_grow(clone):
    found = [
        [int(row[kind]) for kind in ("down", "up", "consistent", "all")] for row in study("shrinking_answers", clone)
    ]
    assert all(sizes == sorted(sizes) for sizes in found)
    assert found[0][0] == found[0][3] > 0
    assert found[-1][0] < found[-1][3]


def test_errors_cost_ans_its_precision_and_the_certain_answers_their_recall(clone):
    found = {(row["answer"], float(row["error_rate"])): row for row in study("answer_quality", clone, instances=2)}
    assert {(row["precision"], row["recall"]) for (_, rate), row in found.items() if not rate} == {("1.0", "1.0")}
    recalls = [float(found[name, 0.1]["recall"]) for name in ("ans↓", "ans↑", "ans↑, majority", "ans")]
    assert recalls == sorted(recalls)
    assert recalls[1] < recalls[2]
    assert float(found["ans", 0.1]["precision"]) < float(found["ans↑", 0.1]["precision"])


def test_cleaning_suffers_from_more_errors_and_from_those_on_a_left_side(clone):
    rows = study("cleaning_quality", clone, instances=2)
    found = {
        (row["errors"], float(row["error_rate"])): (float(row["precision"]), float(row["recall"]))
        for row in rows
        if row["ties"] == "left undecided"
    }
    assert found["right sides", 0] == found["every column", 0] == (1, 1)
    assert found["right sides", 0.4][1] < found["right sides", 0.05][1]
    assert found["every column", 0.2][0] < found["right sides", 0.2][0]


def test_algorithm_6_errs_by_shape(clone):
    found = {row["shape"]: row for row in study("algorithm_6_errors", clone)}
    assert {"key", "chain", "cyclic"} <= set(found)
    assert sum(int(row["wrong"]) for row in found.values()) > 0
    assert all(int(row["wrong"]) <= int(row["too_many"]) + int(row["too_few"]) for row in found.values())


def test_certain_and_possible_answers_of_a_join_part_as_violations_grow(clone):
    found = study("join_answers", clone, instances=2)
    certain, possible = ([float(row[kind]) for row in found] for kind in ("up", "possible"))
    assert certain[0] == possible[0] == 200  # without a violation, each order has one country
    assert (certain, possible) == (sorted(certain, reverse=True), sorted(possible))
    assert certain[-1] < 200 < possible[-1]
