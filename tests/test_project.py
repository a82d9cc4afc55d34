"""The wheel works by itself, the layers stay apart, and the docs' commands and the research scripts run."""

import ast
import csv
import os
import re
import runpy
import shutil
import subprocess
import sys
import zipfile
from collections import defaultdict
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import fdasp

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


def importers(pattern):
    found = (ROOT / "fdasp").rglob("*.py")
    pattern = re.compile(rf"(?m)^\s*(from|import) {pattern}")
    return {
        path.relative_to(ROOT / "fdasp").as_posix()
        for path in found
        if pattern.search(path.read_text(encoding="utf-8"))
    }


def test_the_layers_stay_apart():
    assert {name.rpartition("/")[0] for name in importers("clingo")} == {"_clingo/jobs"}
    assert not [name for name in importers(r"fdasp(?!\._model)") if name.startswith("_model/")]
    beyond_values = importers(r"fdasp(?!\._(model\.(values|query|errors)|reasoners\.printed))")
    assert not [name for name in beyond_values if name.startswith("_reasoners/printed/")]
    assert not [
        name
        for name in importers(r"fdasp(\.| import )(lab|_cli)\b")
        if not name.startswith(("lab", "_cli", "__main__"))
    ]


def test_few_of_the_labs_modules_touch_the_engine():
    assert {name for name in importers(r"fdasp\._(clingo|rules|reasoners)") if name.startswith("lab/")} == {
        "lab/_instances/facts.py",
        "lab/_instances/decoding.py",
        "lab/_claims/claim.py",
        "lab/_claims/link.py",
        "lab/_claims/asp.py",
        "lab/_claims/baseline.py",
        "lab/_claims/databases.py",
        "lab/_claims/given.py",
        "lab/_claims/python.py",
        "lab/_search/solver.py",
        "lab/_search/tasks.py",
    }


def test_each_folder_of_the_lab_builds_only_on_those_before_it():
    folders = ["_instances", "_claims", "_search", "_campaigns"]
    for at, folder in enumerate(folders):
        earlier = tuple(f"lab/{name}/" for name in folders[:at])
        assert not [name for name in importers(rf"fdasp\.lab\.{folder}") if name.startswith(earlier)]


def type_names(source):
    """Classes, and what is assigned to a name in CamelCase or marked as a TypeAlias."""
    for node in ast.parse(source).body:
        match node:
            case ast.ClassDef(name=name) | ast.AnnAssign(target=ast.Name(name), annotation=ast.Name("TypeAlias")):
                yield name
            case ast.Assign(targets=[ast.Name(name)]) if re.match(r"_?[A-Z][a-z]", name):
                yield name


def test_no_type_name_is_defined_twice():
    """Each file of _clingo/jobs stands alone."""
    exempt = "_clingo/jobs/"
    places = defaultdict(list)
    for path in (ROOT / "fdasp").rglob("*.py"):
        module = path.relative_to(ROOT / "fdasp").as_posix()
        if not module.startswith(exempt):
            for name in type_names(path.read_text(encoding="utf-8")):
                places[name].append(module)
    assert places["Record"] == ["_model/values.py"]
    assert {name: modules for name, modules in places.items() if len(modules) > 1} == {}


def test_nothing_reaches_into_a_database():
    """Outside its own file, no private name of a Database is read from anything but `self`."""
    db = fdasp.Database([{"A": "a", "B": "b"}], ["A -> B"])
    private = {name for name in dir(db) if name[0] == "_" and not name.endswith("_")}
    assert "_problem" in private
    found = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in (ROOT / "fdasp").rglob("*.py")
        if path.name != "_database.py"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in private and ast.unparse(node.value) != "self"
    ]
    assert found == []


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
