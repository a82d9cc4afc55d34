"""The layers of the source stay apart."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import fdasp

ROOT = Path(__file__).parent.parent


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
