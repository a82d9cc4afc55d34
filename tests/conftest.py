import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from command_line import run_apart, run_here
from hypothesis import HealthCheck, Phase, settings

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
DATA = Path(os.environ.get("FDASP_DATA") or SHARED / "data").resolve()

settings.register_profile(
    "full", max_examples=100, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("quick", settings.get_profile("full"), max_examples=50)
settings.register_profile("thorough", settings.get_profile("full"), max_examples=2000)
settings.register_profile("unshrunk", settings.get_profile("full"), phases=[Phase.generate])
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "full"))


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def data():
    if not DATA.is_dir():
        pytest.skip(
            f"the real tables are not in {DATA}; set FDASP_DATA to their folder (docs/reference/performance.md)"
        )
    return DATA


@pytest.fixture
def site():
    """The command-line arguments for the paper's running example."""
    return [ROOT / "examples/team1.csv", ROOT / "examples/team2.csv", "--fds", ROOT / "examples/site.fds"]


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    return write


@pytest.fixture
def clone(tmp_path):
    """A scratch folder with the examples and the encodings, as a reader of the manual has them."""
    for folder in ("examples", "encodings"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


def checked(done, code):
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == code, done.stdout + done.stderr
    return done


@pytest.fixture
def cli(tmp_path, cli_process):
    """Runs fdasp in this process and a scratch folder, and checks its exit code and that it printed no traceback.

    Options that only a process can have, such as `env`, go to `cli_process`.
    """

    def run(*arguments, code=0, input=b"", **options):
        if options:
            return cli_process(*arguments, code=code, input=input, **options)
        return checked(run_here(arguments, tmp_path, input), code)

    return run


@pytest.fixture
def cli_process(tmp_path):
    """The same in a process of its own, for what needs one or needs a cold start. It takes subprocess.run's options."""

    def run(*arguments, code=0, **options):
        return checked(run_apart(arguments, tmp_path, **options), code)

    return run


@pytest.fixture
def clingo(tmp_path):
    """Runs plain clingo, and gives each model as a set of atoms. With cautious reasoning, the last one counts."""

    def run(*arguments):
        command = [sys.executable, "-m", "clingo", "--outf=2", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, cwd=tmp_path, timeout=120, text=True)
        assert done.stderr.strip() == ""
        return [set(witness["Value"]) for witness in json.loads(done.stdout)["Call"][-1].get("Witnesses", [])]

    return run
