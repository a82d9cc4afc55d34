"""A hang-up stops a command as a request to terminate does, unless it was started to ignore one."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

# Without pipes, grounding goes through a temporary file.
SCRIPT = "from fdasp import _cli; from fdasp._ground import aspif; aspif._pipes_have_paths = bool; _cli.main()"
ENDLESS = "n(0) :- choice(_,_,_,_). n(X+1) :- n(X). :- n(-1)."


@pytest.fixture
def grounding(write, tmp_path):
    """Starts a command that grounds for ever, and gives it once its temporary file is there."""
    scratch, started = tmp_path / "scratch", []
    scratch.mkdir()

    def start(on_hang_up):
        arguments = ["repairs", write("t.csv", "K,V\nk,x\nk,y\n"), "--fd", "K -> V", "--count", "--rule", ENDLESS]
        process = psutil.Popen(
            [sys.executable, "-c", SCRIPT, *arguments],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            env={**os.environ, "TMPDIR": str(scratch)},
            preexec_fn=lambda: signal.signal(signal.SIGHUP, on_hang_up),
        )
        started.append(process)
        while not list(scratch.glob("*/*")):
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.02)
        return process, scratch

    yield start
    for process in started:
        if process.poll() is None:
            process.terminate()
            process.communicate(timeout=60)


def test_a_hang_up_leaves_no_file_and_no_worker(grounding):
    process, scratch = grounding(signal.SIG_DFL)
    workers = process.children()
    process.send_signal(signal.SIGHUP)
    assert "stopped: interrupted" in process.communicate(timeout=60)[1]
    assert process.returncode == 3
    assert workers
    assert not any(worker.is_running() for worker in workers)
    assert not list(scratch.iterdir())


def test_under_nohup_it_goes_on(grounding):
    process, _ = grounding(signal.SIG_IGN)
    process.send_signal(signal.SIGHUP)
    with pytest.raises(subprocess.TimeoutExpired):
        process.communicate(timeout=1)
