"""The stages of the cross-check that list repairs, against brute force."""

import os
import pty
import subprocess
import sys
from itertools import product

import edits
import oracle
import pytest
from cases import Case, case, cases, database, questions
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fdasp
from fdasp._analysis.crosscheck import crosscheck
from fdasp._analysis.crosscheck.limits import Limits
from fdasp._driver import library
from fdasp._model import watch

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
MAXIMALITY = ":- tuple(Tuple), not keep(Tuple), not blocked(Tuple)."
ONE_VALUE = ":- violated(_,_,_)."


def limited(db, sql, **limits):
    return crosscheck(db._engine, db._printed(), {sql: db._reader.query(sql)}, Limits(**limits))


def procedure(instance):
    """Every result of the procedure after Definition 7, on the whole of the true D*."""
    chased = oracle.chase(instance.rows, instance.fds)
    options = []
    for left, right, key in oracle.conflicts(instance.rows, instance.fds):
        holders = {t for t in chased if set(zip(left, key, strict=True)) <= t}
        options.append([{t for t in holders if (right, a) not in t} for a in {dict(t)[right] for t in holders}])
    results = {frozenset(chased)}
    for removals in options:
        results = {result - removed for result in results for removed in removals}
    return results


def subsets(items):
    return {frozenset(oracle.frozen(item)) for item in items}


@st.composite
def twice(draw):
    """Two tables under the same dependencies, which share no value but those of the last attribute."""
    one = draw(cases(most_tuples=9))
    rows = [row for row in one.rows if draw(st.integers(0, 4))]
    other = [
        {name: value if name == one.attributes[-1] else str(int(value) + 3) for name, value in row.items()}
        for row in rows
    ]
    both = Case(one.rows + other, one.fds, one.attributes)
    return both if len(oracle.chase(both.rows, both.fds)) <= 20 else one


instances = cases() | twice()


@given(instances, st.data())
def test_the_listed_repairs_give_the_answers_of_the_definitions(instance, data):
    question = data.draw(questions(instance.attributes))
    expected = oracle.answers(instance.rows, instance.fds, question.select, question.condition)
    db = instance.database()
    db._engine.answers = lambda query, kind: set()  # so that `extra` is all that the listing found
    for kind, stage in zip(("down", "up"), db.crosscheck(question.sql)[-2:], strict=True):
        assert {tuple(row.values()) for row in stage.extra} == expected[kind]
        assert stage.sizes == (0, len(expected[kind]))


@given(instances)
def test_the_procedure_by_components_is_the_procedure_on_the_whole(instance):
    repairs, results = oracle.repairs(instance.rows, instance.fds), procedure(instance)
    stage = instance.database().crosscheck()[3]
    if stage.sizes:
        assert stage.sizes == (len(repairs), len(results))
        assert (subsets(stage.missing), subsets(stage.extra)) == (repairs - results, results - repairs)
    else:
        assert "drawn at random" in stage.note
        assert stage.status == "skipped" or results != repairs


@settings(max_examples=settings().max_examples * 2)
@given(cases(most_tuples=24, widths=(4, 5)), st.data())
def test_under_tight_limits_a_stage_is_right_or_says_that_it_is_partial(instance, data):
    question = data.draw(questions(instance.attributes))
    expected = oracle.answers(instance.rows, instance.fds, question.select, question.condition)
    limit = {data.draw(st.sampled_from(["held", "grounded", "repairs"])): data.draw(st.integers(1, 8))}
    for kind, stage in zip(("down", "up"), limited(instance.database(), question.sql, **limit)[-2:], strict=True):
        assert (stage.status, stage.sizes) in [("agree", (len(expected[kind]),) * 2), ("skipped", None)]


def test_the_notes_count_components_and_repairs():
    stages = database("a1 b1 c1, a1 b2 c2, a2 b1, a2 b2, a2 b3, a3 b1", "A->B").crosscheck("SELECT A")
    assert (stages[3].status, stages[3].sizes) == ("agree", (6, 6))
    for stage in (stages[3], *stages[-2:]):
        assert "2 of 2 components listed, with 5 repairs" in stage.note


def test_without_components_the_repairs_are_listed_as_a_whole():
    stages = database("a1 b1, a1 b2, a2 b1, a2 b2, a2 b3", "A->B", shortcuts=False).crosscheck("SELECT A")
    for stage in (stages[3], *stages[-2:]):
        assert (stage.status, stage.note) == ("agree", "D* listed as a whole, with 6 repairs")


def test_more_repairs_than_could_be_listed_as_a_whole():
    db = fdasp.Database([{"A": a, "B": b} for a, b in product(range(70), "xy")], ["A -> B"])
    stages = db.crosscheck("SELECT A")
    assert (stages.complete, stages.differs, stages[3].sizes) == (True, False, (2**70, 2**70))
    assert list(stages.records())[3][2] == "about 1.2e+21"


def test_a_component_that_is_not_listed_keeps_the_stage_from_agreeing():
    stages = limited(database("a1 b1, a1 b2, a2 b1, a2 b2, a2 b3", "A->B"), "SELECT A, B", repairs=2)
    for stage in (stages[3], *stages[-2:]):
        assert (stage.status, stage.sizes) == ("skipped", None)
        assert "1 of 2 components listed, with 2 repairs (the one left has more than 2 repairs" in stage.note
    assert "3 possible answers unchecked" in stages[-1].note


def test_a_difference_in_a_part_is_a_finding_but_not_complete():
    db = database("a1 b1 c1, a2 b1 c2, a3 b2 c1, a3 b2 c2, a3 b2 c3", "A->C B->C")
    stages = limited(db, "SELECT A", repairs=2)
    assert (stages[3].status, stages[3].sizes, stages.complete) == ("differ", None, False)
    assert "5 sets that are no repair" in stages[3].note
    assert [] in stages[3].extra


def test_dependencies_on_other_columns_are_left_out_only_if_they_spare_every_box():
    harmless = database("a1 b1 c1 d1, a1 b2 c1 d2, a2 b1 c2 d2", "A->B C->D D->C")
    stage = limited(harmless, "SELECT A", grounded=4)[-1]
    assert (stage.status, stage.sizes) == ("agree", (2, 2))
    # A repair with c1 -> e1 and d1 -> e2 loses the one row that holds a1.
    harmful = case("a1 c1 d1, a2 c1 e1, a2 d1 e2, a2 b1, a2 b2", "A->B C->E D->E")
    assert oracle.answers(harmful.rows, harmful.fds, "A", lambda _: True)["up"] == {("a2",)}
    stage = limited(harmful.database(), "SELECT A", repairs=4)[-1]
    assert (stage.status, stage.sizes) == ("agree", (1, 1))
    assert "(C, E, D)" in stage.note


@pytest.mark.parametrize("rule", [MAXIMALITY, ONE_VALUE])
def test_a_broken_replacement_of_repairs_is_noticed(write, rule):
    broken = write("repairs.lp", edits.with_statement("repairs", rule, ""))
    table = "a1 b1, a1 b2, a2 b1, a2 b2, a3 b1"
    assert not database(table, "A->B").crosscheck("SELECT A").differs
    assert database(table, "A->B", replace={"repairs": broken}).crosscheck("SELECT A")[3].status == "differ"


def _largest(repairs):
    return {repair for repair in repairs if len(repair) == max(map(len, repairs))}


def _without_a1(repairs):
    return {repair for repair in repairs if not any(("A", "1") in t for t in repair)}


def _even(repairs):
    return {repair for repair in repairs if len(repair) % 2 == 0}


@pytest.mark.parametrize(
    ("rules", "allowed"),
    [
        (":~ keep(Tuple). [-1,Tuple]", _largest),
        (':- keep(Tuple), value(Tuple,"A","1").', _without_a1),
        (":- Count = #count { Tuple : keep(Tuple) }, Count \\ 2 = 1.", _even),
    ],
)
@settings(max_examples=settings().max_examples // 4)
@given(instances, st.data())
def test_changed_rules_are_listed_by_components_too(write, rules, allowed, instance, data):
    question = data.draw(questions(instance.attributes))
    repairs = allowed(oracle.repairs(instance.rows, instance.fds))
    assume(repairs)
    expected = oracle.over_repairs(repairs, question.select, question.condition)
    stages = instance.database(rules=write("own.lp", rules)).crosscheck(question.sql)
    for kind, stage in zip(("down", "up"), stages[-2:], strict=True):
        assert (stage.status, stage.sizes) == ("agree", (len(expected[kind]),) * 2)
    if stages[3].sizes:
        results = procedure(instance)
        assert (subsets(stages[3].missing), subsets(stages[3].extra)) == (repairs - results, results - repairs)


def test_changed_rules_with_more_repairs_than_could_be_listed_as_a_whole(write):
    rows = [{"A": str(a), "B": b} for a, b in product(range(40), "xyz")]
    db = fdasp.Database(rows, ["A -> B"], rules=write("own.lp", ':- keep(Tuple), value(Tuple,"B","z").'))
    stages = db.crosscheck("SELECT A WHERE B <> 'z'")
    assert (stages[3].sizes, stages[-1].sizes) == ((2**40, 3**40), (40, 40))
    assert "40 of 40 components listed, with 80 repairs" in stages[-1].note


def test_a_carriage_return_in_a_value_survives_grounding(write):
    rows = [{"A": "a\r\nz", "B": b} for b in "xy"]
    stages = fdasp.Database(rows, ["A -> B"], rules=write("own.lp", ":~ keep(T). [-1,T]")).crosscheck("SELECT A")
    assert (stages[3].sizes, stages[-1].sizes) == ((2, 2), (1, 1))


def test_a_query_on_a_column_that_the_rules_add_is_skipped(write):
    db = database("a b1, a b2", "A->B", rules=write("own.lp", 'cell(1,"C","c").'))
    assert {(stage.status, "column 'C'" in stage.note) for stage in db.crosscheck("SELECT C")[4:]} == {
        ("skipped", True)
    }


def test_the_listing_runs_repairs_lp_itself(monkeypatch):
    db = database("a1 b1, a1 b2, a2 b1", "A->B")
    known = {kind: set(db.query("SELECT A", kind)) for kind in ("consistent", "down", "up")}
    db._engine.answers = lambda query, kind: known[kind]
    stock = library.rules
    monkeypatch.setattr(library, "rules", lambda *names: edits.replaced(stock(*names), MAXIMALITY, ""))
    stages = db.crosscheck("SELECT A")
    assert (stages[3].status, stages[3].missing) == ("differ", [[{"A": "a2", "B": "b1"}]])
    assert (stages[-1].status, stages[-1].missing) == ("differ", [{"A": "a1"}])


def test_algorithms_5_and_6_stream_past_what_may_be_held():
    stages = limited(database("a b1 c1, a b2 c2, a b3 c3", "A->B A->C"), "SELECT A", held=2)
    assert [stage.status for stage in stages[:3]] == ["skipped"] * 3
    assert [stage.sizes for stage in stages[4:7]] == [(1, 1), (0, 0), (1, 1)]


def test_a_database_s_own_limit_holds_too():
    stages = database("a b1, a b2, a b3", "A->B", max_tuples=2).crosscheck("SELECT A")
    assert {stage.status for stage in stages} == {"skipped"}


def test_progress_goes_from_nothing_to_all():
    db, seen = fdasp.Database([dict.fromkeys("BCD", at) | {"A": 0} for at in range(25)], ["A -> B, C, D"]), []
    with watch.watching(watch.Watch(on_progress=lambda text, share=None: seen.append((text, share)))):
        limited(db, "SELECT A", held=100)
    shares = [share for text, share in seen if text.startswith("Algorithms 5 and 6")]
    assert (shares[0], shares[-1], shares) == (0, 1, sorted(shares))
    assert len(set(shares)) > 2


def test_a_terminal_shows_a_bar(write):
    table = write("t.csv", "A,B,C,D\n" + "".join(f"a,{at},{at},{at}\n" for at in range(350)))
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "fdasp", "crosscheck", table, "--fd", "A -> B, C, D", "-q", "SELECT A"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env={**os.environ, "TERM": "xterm"})
    os.close(terminal)
    shown = b""
    try:
        while b"of 42,875,000" not in shown:
            shown += os.read(screen, 1 << 16)
    finally:
        process.kill()
        process.wait()
        os.close(screen)
    assert b"% Algorithms 5 and 6: " in shown
