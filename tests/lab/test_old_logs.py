"""A log always opens. Its tasks are reused while their program stays, and run again, with a note, when it changes."""

import hashlib
import json
import shutil
import warnings

import pytest

import fdasp
from fdasp import lab
from fdasp._driver.rules import Rules
from fdasp.lab._search.prepare import PreparedClaim

RANDOM = {"strategy": "random", "instances": 20}
CATALOGUE = ["lemma-3-sound", "algorithm-6-down-sound", "proposition-7-complete", "encodings-merge", "lemma-2-sound"]
UNDER_A_VARIANT = ["inclusions-down-in-up", "same-as-stock-chase", "mine.py"]
NOTE = "was logged under another program, so its tasks run again"


def run(claims, log, **options):
    """The verdicts, the claims of the tasks that ran, and the claims that got the note."""
    before = log.read_text() if log.exists() else ""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always", fdasp.DataWarning)
        verdicts = [verdict.to_json() for verdict in lab.verify_all(claims, log=log, **options)]
    after = log.read_text()
    assert after.startswith(before)
    ran = {entry["claim"] for entry in map(json.loads, after[len(before) :].splitlines()) if "task" in entry}
    notes = [str(item.message) for item in said if NOTE in str(item.message)]
    assert len(notes) == len(set(notes))
    return verdicts, ran, {note.removeprefix(f"{log}: ").removesuffix(f" {NOTE}") for note in notes}


@pytest.fixture
def released(root, tmp_path, monkeypatch):
    folder = shutil.copytree(root / "tests/lab/fixtures/release_0.1.0", tmp_path / "released")
    monkeypatch.chdir(folder)
    return folder


@pytest.mark.parametrize(
    ("name", "claims", "options", "verdict"),
    [
        ("catalogue", CATALOGUE, RANDOM, "not-refuted"),
        ("own_rules", ["mine.lp"], RANDOM, "not-refuted"),
        ("own_python", ["mine.py"], RANDOM, "not-refuted"),
        ("variant", UNDER_A_VARIANT, {**RANDOM, "rules": "variant.lp"}, "not-refuted"),
        ("default", ["lemma-3-complete"], {}, "refuted"),
    ],
)
def test_a_released_log_opens_and_gives_the_same_verdicts(name, claims, options, verdict, released):
    """Whether its tasks run again depends on what has happened to the encodings since."""
    log = released / f"{name}.log"
    verdicts, ran, noted = run(claims, log, **options)
    assert [found["verdict"] for found in verdicts] == [verdict] * len(claims)
    assert ran == noted
    assert run(claims, log, **options) == (verdicts, set(), set())


def sorted_statements(checker):
    sides = [checker.stock, checker.variant] if hasattr(checker, "variant") else [checker]
    lines = ({line for line in side.text.split("\n") if not line.startswith("#defined ")} for side in sides)
    return "\n\n".join("\n".join(sorted(own)) for own in lines)


@pytest.mark.parametrize("name", ["lemma-3-sound", "same-as-stock-chase"])
@pytest.mark.parametrize("fingerprint", [sorted_statements, lambda checker: checker.text], ids=["sorted", "whole"])
def test_a_task_is_found_under_the_keys_that_older_logs_have(fingerprint, name, catalogue, tmp_path):
    log, options = tmp_path / "log", {**RANDOM, "rules": fdasp.asp(":- row(Row), not row(Row).")}
    verdicts, _, _ = run([name], log, **options)
    header, entry = map(json.loads, log.read_text().splitlines())
    prepared = PreparedClaim(catalogue[name], Rules.load(options["rules"]), True, 60)
    known_by = f"{fingerprint(prepared.checker)}\n{prepared.symmetric}\n{entry['what']}"
    entry["task"] = hashlib.sha256(known_by.encode()).hexdigest()[:24]
    log.write_text(f"{json.dumps(header)}\n{json.dumps(entry)}\n")
    assert run([name], log, **options) == (verdicts, set(), set())


def test_a_key_ignores_order_comments_and_variables_but_no_rule(write, tmp_path):
    def runs(*lines):
        _, ran, noted = run([write("c.lp", "\n".join(lines))], tmp_path / "log", **RANDOM)
        return bool(ran), bool(noted)

    hypothesis, conclusion = "hypothesis :- acyclic.", "violation(K) :- conflict(L,K,R), fd(L,R), not inconsistent."
    assert runs(hypothesis, conclusion) == (True, False)
    assert runs("% A comment.", conclusion, "#defined label/2.", hypothesis) == (False, False)
    assert runs(hypothesis, conclusion.replace("K", "Key")) == (False, False)
    assert runs(hypothesis, conclusion.replace("fd(L,R)", "fd(R,L)")) == (True, True)
    assert runs("hypothesis :- null_free.", conclusion) == (True, True)
    assert runs(hypothesis, conclusion) == (False, False)


@pytest.mark.parametrize("claim", ["mine.py", "same-as-stock-chase"])
def test_the_same_goes_for_the_rules_that_a_claim_runs_under(claim, released):
    def runs(rules):
        _, ran, noted = run([claim], released / "log", rules=fdasp.asp(rules), **RANDOM)
        return bool(ran), bool(noted)

    assert runs(":- row(Row), not row(Row).") == (True, False)
    assert runs(":- row(R),\n   not row(R).  % never") == (False, False)
    assert runs(":- row(R), R != R.") == (True, True)
