"""A command in the test's own process does what it does in a process of its own, and leaves nothing behind."""

import gc
import os
import signal
import sys
import warnings

import pytest

TABLE = ["-", "--fd", "A -> B"]


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (["check", *TABLE], 1, ""),
        (["repairs", *TABLE, "--count", "--rule", "unused(1)."], 0, "warning: "),
        (["chase", *TABLE, "--expand", "--max-tuples", 1], 3, "stopped: "),
        (["query", *TABLE, "-q", "SHOW A"], 2, "error: "),
        (["chek"], 2, "Usage: "),
    ],
)
def test_each_run_prints_what_a_new_process_prints(cli, cli_process, arguments, code, said):
    runs = [run(*arguments, code=code, input="A,B\nä,1\nä,2\n".encode()) for run in (cli_process, cli, cli)]
    assert runs[0].stderr.startswith(said)
    assert [(done.stdout, done.stderr) for done in runs] == [(runs[0].stdout, runs[0].stderr)] * 3


def test_a_run_leaves_the_process_as_it_was(cli, site):
    def state():
        handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)]
        memory = gc.isenabled(), gc.get_freeze_count(), sys.get_int_max_str_digits()
        return handlers, memory, warnings.showwarning, warnings.filters.copy(), os.getcwd(), sys.argv, sys.stdout

    before = state()
    cli("chase", *site, "--time-limit", 1000)
    assert state() == before
    assert "repairs" in cli("--help").stdout
