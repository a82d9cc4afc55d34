"""The wheel works by itself, and the docs' commands and the research scripts run."""

import csv
import os
import re
import runpy
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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


@pytest.fixture
def scratch(tmp_path):
    for folder in ("examples", "encodings"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return {
        "cwd": tmp_path,
        "env": {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"},
    }


def shown_output(text):
    """The lines of a page's `output` blocks, which its Python has to print."""
    return "".join(re.findall(r"(?ms)^```output\n(.*?)^```", text)).splitlines()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_runs_and_its_links_lead_somewhere(page, scratch):
    """`sh` blocks and `python` blocks run. A `console` block also has to print the lines that it shows."""
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    variables, python = "", ""
    for language, block in re.findall(r"(?ms)^```(sh|console|python)\n(.*?)^```", text):
        block = block.replace("\\\n", " ")
        python += block * (language == "python")
        commands = re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block) if language == "console" else []
        commands += [(line, "") for line in block.splitlines()] if language == "sh" else []
        for line, shown in commands:
            variables += f"{line}\n" * bool(re.match(r"[A-Z]+=", line))
            if line.startswith(("cat ", "fdasp ", "python -m clingo", "python examples")):
                done = subprocess.run(["bash", "-c", variables + line], capture_output=True, text=True, **scratch)
                assert done.returncode in (0, 1, 3), f"{line}\n{done.stderr}"
                assert "Traceback" not in done.stderr, line
                assert "error" not in done.stderr.lower(), line
                assert set(shown.splitlines()) - {"", "..."} <= set(done.stdout.splitlines()), line
    printed = subprocess.run([sys.executable, "-c", python], check=True, stdout=subprocess.PIPE, text=True, **scratch)
    assert set(shown_output(text)) <= set(printed.stdout.splitlines())


def test_the_tutorial_runs_as_a_notebook(tmp_path):
    path = ROOT / "docs/tutorial.ipynb"
    assert path.read_text(encoding="utf-8") == runpy.run_path(ROOT / "docs/notebook.py")["render"](), "make reference"
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=300, startup_timeout=300).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    printed = "".join(output.get("text", "") for output in outputs)
    assert set(shown_output(path.with_suffix(".md").read_text(encoding="utf-8"))) <= set(printed.splitlines())
    assert "<table>" in outputs[-1]["data"]["text/html"]


def study(name, scratch, instances=12):
    subprocess.run(
        [sys.executable, f"examples/research/{name}.py", "--instances", str(instances), "--out", "out"],
        check=True,
        **scratch,
    )
    assert (scratch["cwd"] / f"out/{name}.png").read_bytes().startswith(b"\x89PNG")
    with (scratch["cwd"] / f"out/{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_answers_shrink_as_conflicts_grow(scratch):
    found = [
        [int(row[kind]) for kind in ("down", "up", "consistent", "all")] for row in study("shrinking_answers", scratch)
    ]
    assert all(sizes == sorted(sizes) for sizes in found)
    assert found[0][0] == found[0][3] > 0
    assert found[-1][0] < found[-1][3]


def test_errors_cost_ans_its_precision_and_the_certain_answers_their_recall(scratch):
    found = {(row["answer"], float(row["error_rate"])): row for row in study("answer_quality", scratch, instances=2)}
    assert {(row["precision"], row["recall"]) for (_, rate), row in found.items() if not rate} == {("1.0", "1.0")}
    recalls = [float(found[name, 0.1]["recall"]) for name in ("ans↓", "ans↑", "ans↑, majority", "ans")]
    assert recalls == sorted(recalls)
    assert recalls[1] < recalls[2]
    assert float(found["ans", 0.1]["precision"]) < float(found["ans↑", 0.1]["precision"])


def test_algorithm_6_errs_by_shape(scratch):
    found = {row["shape"]: row for row in study("algorithm_6_errors", scratch)}
    assert {"key", "chain", "cyclic"} <= set(found)
    assert sum(int(row["wrong"]) for row in found.values()) > 0
    assert all(int(row["wrong"]) <= int(row["too_many"]) + int(row["too_few"]) for row in found.values())


def test_the_lab_is_imported_on_its_first_use():
    script = "import fdasp, sys; assert 'fdasp.lab' not in sys.modules; print(fdasp.lab.verify.__name__)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "verify\n"
