"""What scripts rely on: exit codes through pipes, pickling, odd import paths, and chases that blow up."""

import json
import os
import pickle
import subprocess
import sys

import pytest
from cases import database

import fdasp

SQL = "SELECT A WHERE B = 'b1'"


def into_a_closed_pipe(*arguments):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "fdasp", *map(str, arguments)]
    codes = [subprocess.run(command, stdout=writer, stderr=errors).returncode for errors in (subprocess.PIPE, writer)]
    os.close(writer)
    return set(codes)


@pytest.mark.slow
@pytest.mark.parametrize("keys", [1, 3000])
def test_a_closed_pipe_keeps_the_exit_code(write, keys):
    table = write("t.csv", "A,B\n" + "".join(f"a{key},b1\na{key},b2\n" for key in range(keys)))
    assert into_a_closed_pipe("check", table, "--fd", "A -> B", "--stats") == {1}
    assert into_a_closed_pipe("check", table, "--fd", "A -> B", "--format", "json") == {1}
    assert into_a_closed_pipe("chase", table, "--fd", "A -> B") == {0}
    assert into_a_closed_pipe("chase", table, "--fd", "A -> B", "--expand", "--max-tuples", 1) == {3}


@pytest.mark.slow
def test_a_closed_pipe_keeps_a_later_refutation(write):
    true, false = write("true.lp", "violation(1) :- row(0)."), write("false.lp", "violation(R) :- row(R).")
    assert into_a_closed_pipe("verify", true, false, "--strategy", "random", "--instances", 20) == {1}


@pytest.mark.parametrize("rules", [(), fdasp.asp(':- choice(_,_,_,"b2").')])
def test_a_database_pickles_after_a_question(rules):
    db = database("a b1, a b2", "A->B", rules=rules)
    expected = [("a",)] if rules else []
    assert (db.query(SQL, "up"), db.truth({"A": "a"}), len(list(db.repairs()))) == (expected, "inc", 2 - len(expected))
    assert pickle.loads(pickle.dumps(db)).query(SQL, "up") == expected


def test_a_pickled_database_keeps_its_reading(site):
    printed = fdasp.read(*site[:2], fds=site[3], fold=["case"]).as_printed()
    sql = "SELECT Id WHERE Century = '1 bc'"
    assert printed.query(sql, "up") == pickle.loads(pickle.dumps(printed)).query(sql, "up") == [("i1",), ("i2",)]


def test_a_path_object_in_the_import_path():
    script = """import pathlib, sys, fdasp
sys.path.append(pathlib.Path("elsewhere"))
print(fdasp.Database([("a", 1), ("a", 2)], ["A -> B"], ["A", "B"]).count_repairs())"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "2\n"


def blowing_up(values):
    """One key gives each of five columns this many values, and together they are a left side."""
    return [["k", *[f"v{at}"] * 6] for at in range(values)], ["K -> A, B, C, D, E", "A, B, C, D, E -> F"], [*"KABCDEF"]


def test_a_chase_that_blows_up_is_inconsistent_at_once():
    db = fdasp.Database(*blowing_up(50))
    assert not db.is_consistent()
    with pytest.raises(fdasp.LimitError, match=r"A, B, C, D, E -> F.*312,500,000.*50 of A") as stopped:
        db.conflicts()
    assert [(str(item.dependency), len(item.values)) for item in stopped.value.partial] == [
        (f"K -> {name}", 50) for name in "ABCDE"
    ]


def test_a_stopped_check_lists_what_it_proved(cli, write):
    rows, fds, names = blowing_up(21)
    table = write("t.csv", "".join(",".join(row) + "\n" for row in [names, *rows]))
    done = cli("check", table, "--fd", fds[0], "--fd", fds[1], "--time-limit", 3, "--format", "json", code=3)
    found = json.loads(done.stdout)
    assert (found["consistent"], found["partial"], found["conflicts"][0]["left"]) == (False, True, {"K": "k"})
    assert done.stderr.count("4,084,101 left-hand values") == 2  # in the warning, and in the stop


def test_an_answer_that_its_whole_component_yields_needs_no_expansion():
    rows = [["k", *[f"v{at}"] * 4] for at in range(30)]
    db = fdasp.Database(rows, ["K -> A, B, C, D", "A -> B", "B -> C", "C -> D"], [*"KABCD"], max_tuples=100)
    assert db.query("SELECT K", "up") == [("k",)]
    with pytest.raises(fdasp.LimitError, match="810,000 tuples"):
        db.count_repairs()
