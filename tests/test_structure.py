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


def test_only_the_jobs_import_clingo():
    """import-linter checks the other imports, in `make lint`."""
    assert {name.split("/")[1] for name in importers("clingo")} == {"jobs", "_jobs"}


def type_names(source):
    """Classes, and what is assigned to a name in CamelCase or marked as a TypeAlias."""
    for node in ast.parse(source).body:
        match node:
            case ast.ClassDef(name=name) | ast.AnnAssign(target=ast.Name(name), annotation=ast.Name("TypeAlias")):
                yield name
            case ast.Assign(targets=[ast.Name(name)]) if re.match(r"_?[A-Z][a-z]", name):
                yield name


def test_no_type_name_is_defined_twice():
    """Each file of jobs stands alone."""
    places = defaultdict(list)
    for path in (ROOT / "fdasp").rglob("*.py"):
        module = path.relative_to(ROOT / "fdasp").as_posix()
        if "jobs/" not in module:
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
