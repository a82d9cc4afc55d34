"""The wheel works by itself, and importing the package leaves the lab for later."""

import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parent.parent


@pytest.mark.slow
def test_the_wheel_holds_the_encodings_and_runs_anywhere(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, ROOT], check=True, capture_output=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        packed = {name.removeprefix("fdasp/") for name in wheel.namelist() if name.endswith(".lp")}
    assert packed == {path.relative_to(ROOT).as_posix() for path in (ROOT / "encodings").rglob("*.lp")}
    script = "import fdasp._cli, sys; print(fdasp.__file__, file=sys.stderr); fdasp._cli.main()"
    command = [sys.executable, "-c", script, "report", ROOT / "examples/site.lp", "-o", "-"]
    done = subprocess.run(
        command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": "site"}, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.strip()) == (0, str(tmp_path / "site/fdasp/__init__.py"))


def test_the_lab_is_imported_on_its_first_use():
    script = "import fdasp, sys; assert 'fdasp.lab' not in sys.modules; print(fdasp.lab.verify.__name__)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "verify\n"


@pytest.mark.parametrize(
    ("platform", "machine", "python", "expected"),
    [
        ("linux", "x86_64", "3.11", ["tididi-cnf"]),
        ("linux", "x86_64", "3.14", ["tididi-cnf"]),
        ("linux", "aarch64", "3.13", ["pyganak"]),
        ("darwin", "arm64", "3.13", ["pyganak"]),
        ("darwin", "arm64", "3.14", []),
        ("darwin", "x86_64", "3.11", []),
        ("win32", "ARM64", "3.11", []),
    ],
)
def test_a_counter_is_required_only_where_it_has_a_wheel(platform, machine, python, expected):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    place = {"sys_platform": platform, "platform_machine": machine, "python_version": python}
    counters = map(Requirement, project["optional-dependencies"]["counting"])
    assert [item.name for item in counters if item.marker.evaluate(place)] == expected
