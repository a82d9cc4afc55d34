"""Stopping: partial results say so, files are whole, and no process stays behind."""

import json
import os
import pty
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

import fdasp

SIDE = 14
ENDLESS = "n(0).\nn(X+1) :- n(X).\n:- n(-1).\n"
# Every repair matches all a's to b's, and showing that an a is never left out is the pigeonhole problem.
PIGEONS = (
    [("a0", f"b{at}") for at in range(SIDE)]
    + [(f"a{at}", "b0") for at in range(1, SIDE)]
    + [("easy", "x"), ("easy", "y")]
)


@pytest.fixture
def hard(write):
    return [write("hard.csv", "A,B\n" + "".join(f"{a},{b}\n" for a, b in PIGEONS)), "--fd", "A -> B", "--fd", "B -> A"]


@pytest.fixture
def vast(write):
    """One box of 10^12 tuples."""
    names = [f"c{at}" for at in range(12)]
    rows = "".join("k" + f",{value}" * 12 + "\n" for value in range(10))
    return [write("vast.csv", f"K,{','.join(names)}\n{rows}"), "--fd", f"K -> {', '.join(names)}"]


def start(*arguments, **options):
    command = [sys.executable, "-m", "fdasp", *map(str, arguments)]
    return psutil.Popen(command, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options})


def busy_workers(process):
    for _ in range(1200):
        if any(child.cpu_times().user > 0.8 for child in process.children()):
            return process.children()
        time.sleep(0.05)
    pytest.fail("no worker got busy")


@pytest.mark.slow
def test_a_stopped_query_lists_the_undecided_apart(cli, hard):
    done = cli("query", *hard, "-q", "SELECT A", "--answer", "up", "--time-limit", 4, "--format", "json", code=3)
    found = json.loads(done.stdout)
    assert (found["partial"], found["rows"]) == (True, [{"A": "easy"}])
    assert {row["A"] for row in found["undecided"]} == {f"a{at}" for at in range(SIDE)}
    assert "time limit of 4 s" in done.stderr


@pytest.mark.slow
def test_in_python_a_limit_raises_with_what_was_proved():
    db = fdasp.Database(PIGEONS, ["A -> B", "B -> A"], ["A", "B"], time_limit=2)
    with pytest.raises(fdasp.LimitError) as stopped:
        db.query("SELECT A", "up")
    assert (stopped.value.partial, len(stopped.value.partial.undecided)) == ([("easy",)], SIDE)
    with pytest.raises(fdasp.LimitError) as stopped:
        db.count_repairs()
    assert 2 < stopped.value.partial <= 2 * 87_178_291_200  # 14! matchings, and two choices beside them
    assert db.query("SELECT B WHERE A = 'easy'", "up") == []


def test_ctrl_c_gives_the_partial_answer_and_keeps_the_old_file(hard, write):
    output = write("out.csv", "old")
    process = start("query", *hard, "-q", "SELECT A", "--answer", "up", "--format", "csv", "-o", output)
    workers = busy_workers(process)
    process.send_signal(signal.SIGINT)
    printed, said = process.communicate(timeout=20)
    assert (process.returncode, printed, output.read_text()) == (3, "A\neasy\n", "old")
    assert "Undecided: 14 tuples" in said
    assert not any(worker.is_running() for worker in workers)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_a_stop_during_grounding(site, write, number):
    process = start("check", *site, "--rules", write("endless.lp", ENDLESS))
    workers = busy_workers(process)
    process.send_signal(number)
    assert "Traceback" not in process.communicate(timeout=20)[1]
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in psutil.wait_procs(workers, timeout=3)[1])


def test_a_killed_worker_is_a_message(site, write):
    process = start("check", *site, "--rules", write("endless.lp", ENDLESS))
    for worker in busy_workers(process):
        worker.kill()
    assert "killed" in process.communicate(timeout=20)[1]
    assert process.returncode == 3


def limited(megabytes):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)}


@pytest.mark.slow
def test_running_out_of_memory_is_a_message(cli_process, site, write, vast):
    assert (
        "memory" in cli_process("check", *site, "--rules", write("endless.lp", ENDLESS), code=3, **limited(500)).stderr
    )
    assert (
        "memory"
        in cli_process(
            "query", *vast, "-q", "SELECT *", "--answer", "all", "--max-tuples", 10**13, code=3, **limited(500)
        ).stderr
    )


def test_stated_limits_are_refused_under_little_memory(cli_process, write):
    names = [f"c{at}" for at in range(2001)]
    narrow = write("t.csv", ",".join(names[:70]) + "\n" + ",".join(["x"] * 70) + "\n")
    for arguments, words in [
        (["check", write("wide.csv", ",".join(names) + "\n")], "2,000"),
        (["check", write("long.csv", "A,B\n1," + "x" * 1_000_001)], "1,000,000"),
        (["check", narrow, "--fd", ", ".join(names[:65]) + " -> c69"], "64"),
        (["query", narrow, "-q", "SELECT c0 WHERE " + "(" * 101 + "c0 = 1" + ")" * 101], "100"),
    ]:
        assert words in cli_process(*arguments, code=2, **limited(700)).stderr


def test_an_expansion_is_refused_with_its_exact_size(cli, vast):
    assert cli("repairs", *vast, "--count").stdout == "1000000000000\n"
    for arguments in (
        ["query", "-q", "SELECT *", "--answer", "all"],
        ["chase", "--expand", "--max-tuples", 99],
        ["chase", "--as-printed"],
    ):
        assert "1,000,000,000,000 tuples" in cli(*arguments, *vast, code=3).stderr


@pytest.mark.parametrize("arguments", [["chase", "--expand"], ["inconsistent"], ["repairs"]])
def test_results_stream_and_a_closed_pipe_ends_quietly(vast, arguments):
    process = start(*arguments, *vast, "--format", "csv")
    assert "K,c0" in process.stdout.readline()
    assert "k," in process.stdout.readline()
    process.stdout.close()
    assert (process.stderr.read(), process.wait(20)) == ("", 0)


@pytest.mark.slow
def test_a_stopped_stream_is_valid_json_and_never_half_a_file(cli, vast, tmp_path):
    found = json.loads(cli("chase", *vast, "--expand", "--format", "json", "--time-limit", 1.5, code=3).stdout)
    assert found["partial"]
    assert found["rows"]
    cli("chase", *vast, "--expand", "--time-limit", 1, "-o", "out.txt", code=3)
    assert os.listdir(tmp_path) == ["vast.csv"]


@pytest.mark.slow
def test_long_work_shows_progress_on_a_terminal(hard):
    screen, terminal = pty.openpty()
    process = start(
        "repairs", *hard, "--count", "--time-limit", 3, stderr=terminal, env={**os.environ, "TERM": "xterm"}
    )
    assert process.communicate(timeout=30)[0].startswith("at least ")
    assert b"count" in os.read(screen, 1 << 16)
    os.close(screen)
    os.close(terminal)
