"""Where the paper's statements fail: each in both readings, and at the right stage of the cross-check."""

import oracle
from cases import database, row, tuples


def differing(db, *queries):
    return [stage.name for stage in db.crosscheck(queries) if stage.status != "agree"]


def test_lemma_3_algorithm_2_misses_a_derivable_tuple():
    db = database("a1 b1, a1 b2, a2 b2", "A->B B->A")
    assert oracle.frozen(db.chase()) == tuples("a1 b1, a1 b2, a2 b1, a2 b2")
    assert oracle.frozen(db.as_printed().chase()) == tuples("a1 b1, a1 b2, a2 b2")
    assert (db.truth(row("a2 b1")), db.as_printed().truth(row("a2 b1"))) == ("inc", "false")
    stages = db.crosscheck()
    assert (stages[0].missing, stages[0].extra) == ([row("a2 b1")], [])
    assert stages[2].status == "agree"  # Algorithm 3 is given the true D*


def test_proposition_3_the_scheme_closure_reaches_further():
    db = database("ac", "A->B B->C")
    for reading in (db, db.as_printed()):
        assert reading.closure(row("a")) == {"A": {"a"}}
        assert reading.scheme_closure("A") == {"A", "B", "C"}


def test_lemma_4_algorithm_3_lists_a_true_tuple():
    db = database("a c d1, c d2", "A->B B->C C->D")
    assert (db.truth(row("a")), db.as_printed().truth(row("a"))) == ("true", "inc")
    assert row("a") not in list(db.inconsistent())
    assert row("a") in list(db.as_printed().inconsistent())
    assert differing(db) == ["Inc(Δ)"]


def test_the_repair_procedure_returns_sets_that_are_not_maximal():
    db = database("a1 b c1, a2 b c2", "A->C B->C")
    repairs = {frozenset(tuples(f"a1 b {c}, a2 b {c}")) for c in ("c1", "c2")}
    printed = {frozenset(oracle.frozen(repair)) for repair in db.as_printed().repairs()}
    assert {frozenset(oracle.frozen(repair)) for repair in db.repairs()} == repairs
    assert printed > repairs | {frozenset()}
    assert (db.count_repairs(), db.as_printed().count_repairs()) == (2, 7)
    assert differing(db) == ["repairs"]


def test_proposition_8_too_many():
    db, sql = database("a b1, a b2", "A->B"), "SELECT A WHERE B = 'b1'"
    assert (db.query(sql, "up"), db.as_printed().query(sql, "up")) == ([], [("a",)])
    assert differing(db, sql) == ["ans↑"]
    assert db.crosscheck(sql)[-3].witnesses == [[((("A",), "B"), ("a",), "b2")]]


def test_proposition_8_too_few():
    db = database("a1 b1, a1 b2, a2 b1, a2 b2", "A->B B->A")
    assert (db.query("SELECT A", "up"), db.as_printed().query("SELECT A", "up")) == ([("a1",), ("a2",)], [])
    assert db.crosscheck("SELECT A")[-3].missing == [{"A": "a1"}, {"A": "a2"}]


def test_a_stage_that_is_too_large_is_skipped_with_its_size():
    result = database("a b1, a b2, a b3", "A->B").crosscheck("SELECT A", max_tuples=2)
    assert {stage.status for stage in result} == {"skipped"}
    assert "3 tuples" in result[0].note
    assert not result.complete
