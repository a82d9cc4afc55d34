"""Workers, logs, interruptions and clusters."""

import json
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

import fdasp
from fdasp import lab

RANDOM = {"strategy": "random", "attributes": 3, "rows": 3}
# It notes each call in a file, waits while `hold` exists from the 25th call on, and dies if `die` exists.
COUNTING = """
import os, pathlib, time
HERE = pathlib.Path(__file__).parent
def hypothesis(instance):
    return len(instance.fds) > 1
def conclusion(instance):
    with open(HERE / "calls", "a") as calls:
        calls.write(".")
    if (HERE / "calls").stat().st_size >= 25:
        while (HERE / "hold").exists():
            time.sleep(0.02)
        if (HERE / "die").exists():
            (HERE / "die").unlink()
            os.kill(os.getpid(), 9)
    return True
"""


def calls(folder):
    return (folder / "calls").stat().st_size if (folder / "calls").exists() else 0


def until(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


@pytest.mark.slow
def test_the_number_of_workers_changes_nothing():
    one, three = (lab.verify("proposition-3", seed=5, workers=n, instances=500, **RANDOM).to_json() for n in (1, 3))
    assert one == three
    assert one["verdict"] == "refuted"


def test_a_killed_worker_loses_nothing(write, tmp_path):
    claim = write("c.py", COUNTING)
    undisturbed = lab.verify(claim, instances=60, **RANDOM).to_json()
    (tmp_path / "calls").unlink()
    write("die", "")
    assert lab.verify(claim, instances=60, workers=1, **RANDOM).to_json() == undisturbed
    assert not (tmp_path / "die").exists()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_campaign_resumes_and_leaves_no_process(how, write, tmp_path, cli_process):
    write("c.py", COUNTING)
    write("hold", "")
    options = ["verify", "c.py", "--strategy", "random", "--instances", "80", "--format", "json", "--workers", "1"]
    command = [sys.executable, "-m", "fdasp", *options, "--log", "log", "--instance-limit", "100"]
    with psutil.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert until(lambda: calls(tmp_path) == 25 and (tmp_path / "log").read_text().count("\n") > 2)
        children = process.children(recursive=True)
        process.send_signal(how)
        printed, said = process.communicate()
    if how == signal.SIGINT:
        assert (process.returncode, json.loads(printed)[0]["verdict"]) == (3, "unknown")
        assert b"resumes from log" in said
    assert until(lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children))
    (tmp_path / "hold").unlink()
    logged = sum(json.loads(line).get("met", 0) for line in (tmp_path / "log").read_text().splitlines())
    with (tmp_path / "log").open("a") as log:
        log.write('{"task": "torn')
    resumed = cli_process(*options, "--log", "log").stdout
    (search,) = json.loads(resumed)[0]["searches"]
    assert (search["instances"], calls(tmp_path) - 25) == (80, search["met_hypothesis"] - logged)
    assert resumed == cli_process(*options).stdout


@pytest.mark.slow
def test_a_log_holds_a_counterexample_and_is_not_misapplied(tmp_path):
    log = tmp_path / "log"
    first = lab.verify("proposition-8-up-sound", log=log, **RANDOM).to_json()
    written = log.read_text()
    assert lab.verify("proposition-8-up-sound", log=log, **RANDOM).to_json() == first
    assert log.read_text() == written
    assert lab.verify("proposition-8-down-sound", log=log, instances=100, **RANDOM).verdict == "not-refuted"


def test_a_log_of_format_1_resumes(root, tmp_path):
    """The claim raises if it is run, so these counts can only come from the log."""
    for name in ("campaign_format_1.log", "logged_claim.py"):
        shutil.copy(root / "tests/lab/fixtures" / name, tmp_path)
    verdict = lab.verify(tmp_path / "logged_claim.py", log=tmp_path / "campaign_format_1.log", instances=20, **RANDOM)
    assert (verdict.verdict, verdict.searches[0].instances) == ("not-refuted", 20)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"kind": "fdasp campaign log", "format": 2}\n', "log:1: format 2 is from a later release"),
        ("A,B\n1,2", "log:1: this is not a campaign log"),
        ('{"kind": "fdasp campaign log", "format": 1}\n[]\n', "log:2: this line is damaged"),
    ],
)
def test_other_files_are_refused_and_left_alone(text, message, write):
    log = write("log", text)
    with pytest.raises(fdasp.InputError, match=message):
        lab.verify("lemma-3", log=log)
    assert log.read_text() == text


@pytest.mark.slow
def test_a_time_limit_gives_unknown_and_says_how_far_it_got():
    verdict = lab.verify("lemma-3-sound", strategy="solver", attributes=4, rows=9, dependencies=9, time_limit=1)
    assert (verdict.verdict, verdict.stopped) == ("unknown", "the time limit of 1 s was reached")
    assert not any(search.complete for search in verdict.searches)


@pytest.mark.slow
def test_a_cluster_gives_the_same_verdicts(root, write, tmp_path):
    distributed = pytest.importorskip("distributed")
    claims = ["lemma-3-complete", write("mine.py", (root / "examples/claims/equal_repairs.py").read_text())]
    alone = [verdict.to_json() for verdict in lab.verify_all(claims, **RANDOM)]
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 2, "threads_per_worker": 1}
    with distributed.LocalCluster(local_directory=str(tmp_path), **options) as cluster:
        address = cluster.scheduler_address
        assert [verdict.to_json() for verdict in lab.verify_all(claims, scheduler=address, **RANDOM)] == alone
        assert cluster.scheduler.n_tasks > 0
        endless = {"strategy": "solver", "attributes": 4, "rows": 9, "dependencies": 12}
        assert lab.verify("lemma-2-sound", scheduler=address, time_limit=3, **endless).verdict == "unknown"
        with distributed.Client(address, set_as_default=False) as client:
            assert until(lambda: not any(client.run(lambda dask_worker: dask_worker.state.executing_count).values()))
    assert {verdict["verdict"] for verdict in alone} == {"refuted"}


@pytest.mark.slow
def test_a_scheduler_without_workers_is_named(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 0, "local_directory": str(tmp_path)}
    with distributed.LocalCluster(**options) as cluster, pytest.warns(fdasp.DataWarning, match="has no workers"):
        verdict = lab.verify("lemma-3-complete", scheduler=cluster.scheduler_address, time_limit=1, **RANDOM)
    assert verdict.verdict == "unknown"


SESSION = """
import importlib, pathlib, sys
assert "" in sys.path
from fdasp import lab
import conjecture
options = {"strategy": "random", "instances": 10, "workers": 1}
before = lab.verify(conjecture.conclusion, **options).verdict
path = pathlib.Path("conjecture.py")
path.write_text(path.read_text().replace("True", "not True"))
print(before, lab.verify(importlib.reload(conjecture).conclusion, **options).verdict)
"""


def test_a_claim_imported_from_the_current_folder_is_found_and_follows_a_reload(write, tmp_path):
    """As under IPython, the folder is on the path only as the empty string."""
    write("conjecture.py", "def helper():\n    return True\ndef conclusion(db):\n    return helper()\n")
    done = subprocess.run([sys.executable, "-c", SESSION], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "not-refuted refuted\n", done.stderr


def test_a_worker_that_runs_clingo_for_a_claim_retires_like_any_other(monkeypatch, write, tmp_path):
    """clingo never frees a symbol. These tasks are small, so only the programs that they ran can pass the limit."""
    monkeypatch.setattr("fdasp._driver.pool._RETIRE_AFTER", 40_000)
    noting = "import os\ndef conclusion(db):\n    with open(__file__ + '.pids', 'a') as pids:\n"
    claim = write("c.py", noting + "        print(os.getpid(), file=pids)\n    return db.count_repairs() > 0\n")
    assert lab.verify(claim, instances=30, workers=1, **RANDOM).verdict == "not-refuted"
    assert len(set((tmp_path / "c.py.pids").read_text().split())) > 1
