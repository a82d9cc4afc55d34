"""The encodings are what runs: break an installed one, and a result changes. After a harmless edit, none does.

Both edits add one comparison to each rule, so that only their meaning tells them apart. fdasp notices both.
"""

import json

import edits
import pytest
from clingo import ast

pytestmark = pytest.mark.slow

OVER_TUPLES = """schema keys least_model conflicts rivals reduction tuples claims choices repairs selection answers
repair_answers scheme_closure closure truth inconsistent belnap merge aggregates denial denial_repairs opponents
priority"""
FACTORED = """parts pieces lasting repairs kept from_tuples queried matches projection ways marks up down views
tallies aggregates"""
ENCODINGS = [*OVER_TUPLES.split(), *(f"factored/{name}" for name in FACTORED.split())]

# Encodings that are broken by other rules in place of their own.
WRONG_RULES = {
    # These two say what need not be looked at, so saying less only costs time.
    "factored/lasting": "lasting(Part) :- piece(_,Part).",
    "factored/projection": "ignored(Attr) :- attribute(Attr).",
    # An edit that still reads value/3 takes the ranges over tuples, where no tally is read.
    "factored/tallies": "copies(Way,2) :- way(Way,_,_). #defined carries/4.",
}

SCRIPT = """
import json, sys
import fdasp

rows = [("a1", "b1", "c1"), ("a1", "b2", "c2"), ("a2", "b2", "c3"), ("a1", None, None), ("a3", "b3", "c4")]
db = fdasp.Database(rows, ["A -> C", "B -> C"], ["A", "B", "C"], shortcuts=json.loads(sys.argv[1]))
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
results = []
for question in questions:
    try:
        results.append(repr(question()))
    except fdasp.RulesError:
        results.append(None)
print(json.dumps(results))
"""


def results(package, shortcuts):
    """For each question its result, or None if the rules give it none. Also the warnings."""
    done = package.python("-c", SCRIPT, json.dumps(shortcuts))
    return json.loads(done.stdout), done.stderr


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    return edits.PackageCopy(tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="module")
def intact(package):
    found, _ = results(package, shortcuts=False)
    assert None not in found
    return found


def with_statements(text, statements):
    header = text.partition("\n\n")[0]
    return "\n".join([header, "", *statements, ""])


def with_condition(text, condition):
    """The encoding with one more condition in the body of each rule."""
    statements, parsed = [], []
    ast.parse_string(text, statements.append)
    ast.parse_string(f":- {condition}.", parsed.append)
    for statement in statements:
        if statement.ast_type == ast.ASTType.Rule:
            statement.body.extend(parsed[-1].body)
    left_out = (ast.ASTType.Program, ast.ASTType.Comment)
    return with_statements(text, [str(item) for item in statements if item.ast_type not in left_out])


def results_after(edit, package, name):
    """With the shortcuts off, and with them on. The factored form is itself a shortcut, which its encodings need."""
    text = package.read(name)
    package.write(name, edit(text))
    try:
        runs = [results(package, shortcuts) for shortcuts in (["boxes"] if "factored/" in name else False, True)]
    finally:
        package.write(name, text)
    assert all(f"were edited ({name})" in warned for _, warned in runs)
    return [found for found, _ in runs]


@pytest.mark.parametrize("name", ENCODINGS)
def test_breaking_an_encoding_shows(package, intact, name):
    def broken(text):
        return with_statements(text, [WRONG_RULES[name]]) if name in WRONG_RULES else with_condition(text, "0 = 1")

    assert intact not in results_after(broken, package, name)


@pytest.mark.parametrize("name", ENCODINGS)
def test_a_harmless_edit_does_not_show(package, intact, name):
    assert results_after(lambda text: with_condition(text, "1 = 1"), package, name) == [intact, intact]


def test_broken_triggers_change_no_result(package, intact):
    """Only an accelerator runs them, and it steps aside. test_factored_mutations.py shows that each rule is needed."""
    assert results_after(lambda text: with_condition(text, "0 = 1"), package, "factored/triggers") == [intact, intact]
