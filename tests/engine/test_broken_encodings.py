"""The encodings are what runs: break an installed one, and a result changes or an accelerator steps aside."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from fdasp._driver import library

SCRIPT = """
import json, sys, warnings
import fdasp
from fdasp._model import watch

warnings.simplefilter("ignore")
rows = [("a1", "b1", "c1"), ("a1", "b2", "c2"), ("a2", "b2", "c3"), ("a1", None, None), ("a3", "b3", "c4")]
db = fdasp.Database(rows, ["A -> C", "B -> C"], ["A", "B", "C"])
sql, probe = "SELECT A WHERE C <> 'c1'", {"A": "a1"}
preferring = db.with_rules(fdasp.asp('#maximize { 1,R : kept_value(R,"C","c2") }.'))
over_tuples = db.with_rules(fdasp.asp("blocked(T) :- blocked(T). :- not in_repair(3)."))
PRIORITY = 'prefer(T,U) :- value(T,"C","c1"), value(U,"C",V), V != "c1".'
questions = [
    lambda: (db.chase().size, db.conflicts(), db.is_consistent(), list(db.inconsistent())),
    lambda: (db.truth(probe), db.scheme_closure("A") == {"A", "C"}, fdasp.merge(db, db).truth(probe)),
    lambda: [db.query(sql, kind) for kind in ("all", "consistent", "up", "down")],
    lambda: (db.count_repairs(), db.query("SELECT A, B", "up")),
    lambda: [preferring.query(sql, kind) for kind in ("up", "down")],
    lambda: over_tuples.count_repairs(),
    lambda: [list(item.ranges("SELECT A, COUNT(*) GROUP BY A", "possible")) for item in (db, over_tuples)],
    lambda: db.with_rules(fdasp.asp('forbidden(T) :- value(T,"A","a1").')).count_repairs(),
    lambda: list(db.with_fds(["A -> B", "B -> A"]).ranges("SELECT COUNT(*)")),
    lambda: db.with_rules(fdasp.asp(PRIORITY), variants="pareto").count_repairs(),
    lambda: db.with_rules(variants="sequel").query(sql, "wc"),
]
ran, results, intact = set(), [], json.loads(sys.argv[1])
with watch.watching(watch.Watch(accelerators=ran)):
    for question in questions:
        try:
            results.append(repr(question()))
        except fdasp.Error as error:
            results.append(type(error).__name__)
        if intact and results != intact[: len(results)]:
            break  # one changed result is enough
print(json.dumps([results, sorted(ran)]))
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A copy of the package, a way to run the questions in it, and what they give before anything is broken."""
    folder = tmp_path_factory.mktemp("installed")
    for name in ("fdasp", "encodings"):
        shutil.copytree(library.ROOT.parent / name, folder / name)

    def run(intact=()):
        environment = {**os.environ, "PYTHONPATH": str(folder)}
        command = [sys.executable, "-c", SCRIPT, json.dumps(intact)]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return json.loads(done.stdout)

    return folder, run, run()


def broken(name):
    """Without the rules for its documented predicates. An index that carries no meaning must claim too much."""
    if name == "factored/lasting":
        return library.text(name) + "lasting(Part) :- piece(_,Part)."
    if name == "factored/projection":
        return library.text(name).replace(", not queried(Attr)", "")
    kept = [item.text for item in library.statements(name) if all(found[0] == "_" for found in item.derives)]
    declared = [f"#defined {item.signature}." for item in library.header(name).derives]
    return "\n".join([library.text(name).partition("\n\n")[0], "", *kept, *declared])


def test_intact_encodings_give_the_same_again(installed):
    _, run, (results, ran) = installed
    assert run(results) == [results, ran]


@pytest.mark.parametrize("name", library.theory())
def test_breaking_an_encoding_shows(installed, name):
    folder, run, (results, ran) = installed
    assert not [result for result in results if result.endswith("Error")]
    path = folder / f"encodings/{name}.lp"
    path.write_text(broken(name), encoding="utf-8")
    try:
        assert run(results) != [results, ran]
    finally:
        path.write_text(library.text(name), encoding="utf-8")
