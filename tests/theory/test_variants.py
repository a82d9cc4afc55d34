"""The variants in examples/variants, each against a brute force of its own definition."""

from itertools import combinations, product
from pathlib import Path

import oracle
import pytest
from cases import cases, probes, questions
from hypothesis import given, settings
from hypothesis import strategies as st

import fdasp

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
VARIANTS = Path(__file__).parents[2] / "examples/variants"
fewer = settings(max_examples=settings().max_examples // 3)


def best(repairs, score):
    most = max(map(score, repairs))
    return {repair for repair in repairs if score(repair) == most}


def check(db, expected, question):
    assert {frozenset(oracle.frozen(repair)) for repair in db.repairs()} == expected
    assert db.count_repairs() == len(expected)
    for kind, answer in oracle.over_repairs(expected, question.select, question.condition).items():
        assert set(db.query(question.sql, kind)) == answer


def votes(case, repair, voters):
    """Each voter's given values that the repair keeps, once for each conflict whose left-hand value it holds."""
    mu = oracle.least_model(case.rows, case.fds)
    return sum(
        any({*zip(left, x, strict=True), (right, case.rows[voter].get(right))} <= t for t in repair)
        for left, right, x in oracle.conflicts(case.rows, case.fds)
        for voter in voters
        if all(voter in mu[constant] for constant in zip(left, x, strict=True))
    )


@fewer
@given(cases(), st.data())
def test_largest(case, data):
    db, question = case.database(rules=VARIANTS / "largest.lp"), data.draw(questions(case.attributes))
    expected = best(oracle.repairs(case.rows, case.fds), len)
    check(db, expected, question)
    for answer in db.query(question.sql, "all")[:2]:
        found = db.explain(dict(zip(question.select, answer, strict=True)), question.sql, "up")
        assert found.in_answer == (answer in oracle.over_repairs(expected, question.select, question.condition)["up"])


@fewer
@given(cases(), st.data())
def test_trusted_then_majority(case, data):
    everyone = range(len(case.rows))
    trusted = [at for at in everyone if case.rows[at].get("A") == "1"]
    repairs, question = oracle.repairs(case.rows, case.fds), data.draw(questions(case.attributes))
    check(case.database(rules=VARIANTS / "majority.lp"), best(repairs, lambda r: votes(case, r, everyone)), question)
    db = case.database(
        rules=[VARIANTS / "trusted.lp", VARIANTS / "majority.lp"], constants={"source_column": "A", "trusted": 1}
    )
    check(db, best(repairs, lambda r: (votes(case, r, trusted), votes(case, r, everyone))), question)


def test_the_trusted_source_wins_on_flights(data):
    whole = fdasp.read(data / "flights.csv", fds=data / "flights.fds")
    own = {row["flight"]: row for row in whole.rows if row["src"] == "aa" and "act_dep_time" in row}
    flights = sorted(own)[:3]
    db = fdasp.Database([row for row in whole.rows if row["flight"] in flights], whole.fds)
    sql = "SELECT flight, act_dep_time"
    expected = [(flight, own[flight]["act_dep_time"]) for flight in flights]
    assert db.query(sql, "up") != expected
    assert db.with_rules(VARIANTS / "trusted.lp").query(sql, "up") == expected


def test_a_file_can_be_trusted(site):
    db = fdasp.read(*site[:2], fds=site[3], rules=VARIANTS / "trusted.lp", constants={"trusted": site[1]})
    assert db.query("SELECT Id, Century", "up") == [("i1", "1 BC"), ("i2", "2 BC")]


@fewer
@given(cases(), st.data())
def test_classical(case, data):
    db, table = (
        case.database(replace={"least_model": VARIANTS / "classical.lp"}),
        oracle.frozen(filter(None, case.rows)),
    )
    expected = oracle.maximal_consistent_subsets(table, case.fds)
    assert oracle.frozen(db.chase()) == table
    assert db.is_consistent() == (expected == {frozenset(table)}) == (db.count_clean_rows() == len(case.rows))
    check(db, expected, data.draw(questions(case.attributes)))


def conditional_chase(case, applies):
    boxes = [{name: {value} for name, value in row.items()} for row in case.rows]
    for _ in range(30):
        for (left, right), giver, taker in product(case.fds, boxes, boxes):
            shared = product(*(giver.get(name, set()) & taker.get(name, set()) for name in left))
            if right in giver and any(applies(left, x) for x in shared):
                taker[right] = taker.get(right, set()) | giver[right]
    found = {frozenset(zip(box, values, strict=True)) for box in boxes if box for values in product(*box.values())}
    return {t for t in found if not any(t < other for other in found)}


@fewer
@given(cases(), st.data())
def test_conditional(tmp_path_factory, case, data):
    limited = case.fds[0][0]
    conditions = tmp_path_factory.mktemp("rules") / "only.lp"
    side = ",".join(f'"{name}"' for name in limited)
    conditions.write_text(f'only(({side}),"{limited[0]}",("1";"2")).')
    db = case.database(replace={"keys": VARIANTS / "conditional.lp"}, rules=conditions)
    chased = conditional_chase(case, lambda left, x: left != limited or x[0] in "12")
    assert oracle.frozen(db.chase()) == chased

    def violations(one, other, fds, plain=oracle.violations):
        return [item for item in plain(one, other, fds) if item[0] != limited or dict(one)[limited[0]] in "12"]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(oracle, "violations", violations)
        expected = oracle.maximal_consistent_subsets(chased, case.fds)
    check(db, expected, data.draw(questions(case.attributes)))


@fewer
@given(cases(widths=(3, 4)), st.data())
def test_declared_false(tmp_path_factory, case, data):
    denied = dict(list(data.draw(st.sampled_from(case.rows)).items())[:2]) or {"A": "1"}
    declared = tmp_path_factory.mktemp("rules") / "denied.lp"
    declared.write_text("".join(f'denied(f,"{name}","{value}").' for name, value in denied.items()))
    db = case.database(rules=[VARIANTS / "declared_false.lp", declared])

    def truth(t):
        closure, plain = oracle.closure(case.rows, case.fds, t), oracle.truth(case.rows, case.fds, t)
        implied = all(value in closure.get(name, ()) for name, value in denied.items())
        return {"true": "inc", "unkn": "false"}.get(plain, plain) if implied else plain

    probe = data.draw(probes(case.attributes))
    assert db.truth(probe) == truth(probe)
    assert oracle.frozen(db.inconsistent()) == {
        t for t in oracle.derivable(case.rows, case.fds) if truth(dict(t)) == "inc"
    }
    allowed = [t for t in oracle.chase(case.rows, case.fds) if not t >= set(denied.items())]
    check(db, oracle.maximal_consistent_subsets(allowed, case.fds), data.draw(questions(case.attributes)))


@fewer
@given(cases())
def test_measures(case):
    db = case.database()
    tables = {"D": list(filter(None, case.rows)), "D*": list(map(dict, oracle.chase(case.rows, case.fds)))}
    expected = [
        (name, sum(oracle.truth(case.rows, case.fds, t) == "inc" for t in found), len(found))
        for name, found in tables.items()
    ]
    assert list(db.solve(VARIANTS / "inconsistent_share.lp")) == [{"share": expected}]

    numbers = range(1, len(case.rows) + 1)
    ways = [gone for size in range(len(numbers) + 1) for gone in combinations(numbers, size)]
    ways = [
        gone
        for gone in ways
        if not oracle.conflicts([row for at, row in enumerate(case.rows, 1) if at not in gone], case.fds)
    ]
    found = [
        tuple(line for _, line in model.get("deleted", ())) for model in db.solve(VARIANTS / "fewest_deletions.lp")
    ]
    assert sorted(found) == [gone for gone in ways if len(gone) == len(ways[0])]
