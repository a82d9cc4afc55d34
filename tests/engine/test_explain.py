"""Each explanation is checked by brute force on only the rows that it cites."""

import oracle
import pytest
from cases import cases, database, probes, questions, row
from hypothesis import given
from hypothesis import strategies as st

import fdasp
from fdasp._analysis.explain.trace import Trace

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")


@given(cases(most_tuples=200), st.data())
def test_the_cited_rows_alone_give_the_truth_value(case, data):
    probe = data.draw(probes(case.attributes))
    found = case.database().explain(probe)
    cited = [case.rows[index] for index in found.cited]
    assert found.truth == oracle.truth(case.rows, case.fds, probe) == oracle.truth(cited, case.fds, probe)
    assert (found.clash is not None) == (found.truth in ("false", "inc"))
    assert "changed rules" not in str(found)
    if found.clash:
        attribute, one, other = found.clash
        assert one != other
        assert {one, other} <= oracle.closure(cited, case.fds, probe)[attribute]
    else:
        assert oracle.closure(cited, case.fds, probe) == oracle.closure(case.rows, case.fds, probe)


@given(cases(), st.sampled_from(["all", "consistent", "up", "down"]), st.data())
def test_the_cited_rows_alone_bear_out_an_answer(case, kind, data):
    sql, select, condition = data.draw(questions(case.attributes))
    expected = oracle.answers(case.rows, case.fds, select, condition)
    held = oracle.evaluate(oracle.chase(case.rows, case.fds), select, lambda _: True)
    answer = data.draw(st.sampled_from([*sorted(expected["all"]) * 3, *sorted(held), ("4",) * len(select)]))
    found = case.database().explain(dict(zip(select, answer, strict=True)), sql, kind)
    cited = [case.rows[index] for index in found.cited]
    assert found.in_answer == (answer in expected[kind])
    assert "changed rules" not in str(found)
    if answer in expected["all"]:
        alone = oracle.answers(cited, case.fds, select, condition)
        assert answer in alone["all"]
        if kind == "consistent" or (found.in_answer and answer in expected["down"]):
            assert (answer in alone[kind]) == found.in_answer
        assert bool(found.choices) == (kind == "up" and not found.in_answer)
        for dependency, key, _ in found.choices:
            assert (*dependency, key) in oracle.conflicts(cited, case.fds)


def test_a_chain_cites_only_the_rows_on_it():
    found = database("a1 b1, a2 b2, b1 c1, b2 c2, c1 d1, c1 d2, c2 d3", "A->B B->C C->D").explain(row("a1"))
    assert (found.truth, found.cited, found.clash) == ("inc", [0, 2, 4, 5], ("D", "d1", "d2"))


def test_files_and_lines_are_named(site):
    found = fdasp.read(*site[:2], fds=site[3]).explain("Id=i2")
    assert [(source.rpartition("/")[2], line) for source, line in found.origins] == [("team1.csv", 4), ("team2.csv", 3)]
    assert "both Century=1 BC and Century=2 BC" in str(found)


def test_under_changed_rules_the_cited_rows_are_those_that_the_rules_need(write):
    rules = write("more.lp", 'box(Row,"B","b9") :- box(Row,"C","c1").')
    found = database("a2 b2, a1 b1, a1 c1, a3 c2", "A->B", rules=rules).explain(row("a1"))
    assert (found.truth, found.cited) == ("inc", [1, 2])


def test_the_tuple_must_match_the_select_list():
    with pytest.raises(fdasp.InputError, match="each selected column"):
        database("ab", "A->B").explain(row("a"), "SELECT A, B")


def one_conflict(size, *more, fds=("A -> B",)):
    """Each row has its own value of C, so no two boxes are equal."""
    return fdasp.Database([*(("a", f"b{n}", f"c{n}", None) for n in range(size)), *more], fds, list("ABCD"))


@pytest.mark.parametrize(
    ("probe", "sql", "kind", "in_answer", "chosen"),
    [
        ("A=a", None, "consistent", None, []),
        ("A=a, B=b2999", "SELECT A, B", "consistent", False, []),
        ("B=b7", "SELECT B", "possible", True, []),
        ("B=b7", "SELECT B", "down", False, []),
        ("A=a", "SELECT A", "up", True, []),
        ("A=a", "SELECT A WHERE B <> 'b7'", "up", False, ["b7"]),
    ],
)
def test_a_conflict_of_3000_values_is_explained_by_a_few_rows(probe, sql, kind, in_answer, chosen):
    found = one_conflict(3000).explain(probe, sql, kind)
    assert (found.in_answer, [choice.value for choice in found.choices]) == (in_answer, chosen)
    assert found.truth == ("true" if probe == "B=b7" else "inc")
    assert 0 < len(found.cited) < 10


def test_the_chase_is_not_followed_for_every_row_and_value_of_a_conflict(monkeypatch):
    """Only the last value leads on to D, and the rows of the conflict gain a million values between them."""
    followed, follow = [], Trace._follow
    monkeypatch.setattr(Trace, "_follow", lambda trace, fact: (followed.append(fact), follow(trace, fact)))
    found = one_conflict(1000, (None, "b999", None, "d"), fds=["A -> B", "B -> D"]).explain("C=c500, D=d")
    assert (found.truth, found.cited) == ("true", [500, 999, 1000])
    assert len(followed) < 50 * 1000
