"""The encodings against the definitions: as one program, through all shortcuts, and with each one off."""

import oracle
import pytest
from cases import cases, probes, questions
from hypothesis import given, settings
from hypothesis import strategies as st

from fdasp._engine.engine import SHORTCUTS

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
both_ways = pytest.mark.parametrize("shortcuts", [True, False])


def check_chase(case, db):
    expected = oracle.chase(case.rows, case.fds)
    assert oracle.frozen(db.chase()) == expected
    assert db.chase().size == len(list(db.chase())) == len(expected)
    conflicts = oracle.conflicts(case.rows, case.fds)
    assert {(*item.dependency, item.left) for item in db.conflicts()} == conflicts
    assert len(db.conflicts()) == len(conflicts)
    for (left, right), key, values in db.conflicts():
        assert set(values) == oracle.closure(case.rows, case.fds, dict(zip(left, key, strict=True)))[right]
    assert db.is_consistent() == (not conflicts)
    assert db.count_clean_rows() == sum(not t or oracle.truth(case.rows, case.fds, t) == "true" for t in case.rows)


def check_probe(case, db, probe):
    assert db.closure(probe) == oracle.closure(case.rows, case.fds, probe)
    assert db.truth(probe) == oracle.truth(case.rows, case.fds, probe)


def check_repairs(case, db):
    expected = oracle.repairs(case.rows, case.fds)
    found = [frozenset(oracle.frozen(repair)) for repair in db.repairs()]
    assert set(found) == expected
    assert len(found) == db.count_repairs() == len(expected)


def check_answers(case, db, question):
    expected = oracle.answers(case.rows, case.fds, question.select, question.condition)
    assert {kind: db.query(question.sql, kind) for kind in expected} == {
        kind: sorted(expected[kind]) for kind in expected
    }


@both_ways
@given(cases(most_tuples=200))
def test_chase(shortcuts, case):
    check_chase(case, case.database(shortcuts=shortcuts))


@both_ways
@given(cases(most_tuples=30, widths=(3, 4)))
def test_inconsistent_tuples_come_once_and_in_order(shortcuts, case):
    found = case.database(shortcuts=shortcuts).inconsistent()
    assert oracle.frozen(found) == oracle.inconsistent(case.rows, case.fds)
    records = [tuple(value or "" for value in record) for record in found.records()]
    assert records == sorted(set(records))


@both_ways
@given(cases(most_tuples=200), st.data())
def test_closure_and_truth(shortcuts, case, data):
    db = case.database(shortcuts=shortcuts)
    for _ in range(3):
        check_probe(case, db, data.draw(probes(case.attributes)))


@both_ways
@given(cases())
def test_repairs(shortcuts, case):
    check_repairs(case, case.database(shortcuts=shortcuts))


@both_ways
@given(cases(), st.data())
def test_answers(shortcuts, case, data):
    check_answers(case, case.database(shortcuts=shortcuts), data.draw(questions(case.attributes)))


@pytest.mark.parametrize("off", SHORTCUTS)
@settings(max_examples=settings().max_examples // 5)
@given(cases(), st.data())
def test_no_shortcut_changes_a_result(off, case, data):
    db = case.database(shortcuts=set(SHORTCUTS) - {off})
    check_chase(case, db)
    check_probe(case, db, data.draw(probes(case.attributes)))
    check_repairs(case, db)
    check_answers(case, db, data.draw(questions(case.attributes)))


@given(cases(most_tuples=24))
def test_counting_by_cases(case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fdasp._ground.counting.MOST_LISTED", 2)  # so that small components are cut too
        assert case.database().count_repairs() == len(oracle.repairs(case.rows, case.fds))


@both_ways
@given(cases(), st.data())
def test_a_repair_with_the_witnessing_choices_lacks_the_tuple(shortcuts, case, data):
    question = data.draw(questions(case.attributes))
    repairs = oracle.repairs(case.rows, case.fds)
    stage = case.database(shortcuts=shortcuts).crosscheck(question.sql)[-3]
    for wrong, choices in zip(stage.extra, stage.witnesses, strict=True):
        made = [{*zip(left, key, strict=True), (right, value)} for (left, right), key, value in choices]
        agreeing = [repair for repair in repairs if all(any(cells <= t for t in repair) for cells in made)]
        assert agreeing
        for repair in agreeing:
            assert tuple(wrong[name] for name in question.select) not in oracle.evaluate(
                repair, question.select, question.condition
            )


@given(cases(), st.data())
def test_scheme_closure_is_what_two_rows_must_share(case, data):
    """X+ by its definition: the attributes on which two rows agree whenever they agree on X and obey FD."""
    scheme = set(data.draw(probes(case.attributes)))
    subsets = [{name for at, name in enumerate(case.attributes) if bits >> at & 1} for bits in range(32)]
    closed = [
        same
        for same in subsets
        if scheme <= same and all(right in same for left, right in case.fds if set(left) <= same)
    ]
    db = case.database()
    assert db.scheme_closure(scheme) == db.as_printed().scheme_closure(scheme) == set.intersection(*closed)
