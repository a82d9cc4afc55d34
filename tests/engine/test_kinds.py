"""Rules define a new kind of answer with answer(Kind,Answer), and every command takes it."""

import json

import pytest
from cases import database, row

import fdasp
from fdasp import lab

# a1 has b1 by two rows to one, and a2 is in no conflict.
TABLE, FDS, SQL = "a1 b1 c1, a1 b1 c2, a1 b2 c3, a2 b1 c1", "A->B", "SELECT A, B"
DISPUTED = "answer(disputed,X) :- answer(X), not consistent_answer(X)."
KEPT = "kept(X) :- up(X).\nanswer(kept,X) :- kept(X)."
MAJORITY = "#maximize { 1,Row : choice(Lhs,Key,Rhs,Val), key(Row,Lhs,Key), cell(Row,Rhs,Val) }."


def under(*texts):
    return database(TABLE, FDS, rules=[*map(fdasp.asp, texts)])


def test_a_kind_is_what_every_optimal_model_derives():
    assert under(DISPUTED).query(SQL, "disputed") == [("a1", "b1"), ("a1", "b2")]
    assert under(DISPUTED, KEPT).query(SQL, "kept") == [("a2", "b1")]
    assert under(KEPT, MAJORITY).query(SQL, "kept") == [("a1", "b1"), ("a2", "b1")]


def test_possible_answers_are_those_of_some_preferred_repair():
    assert under().query(SQL, "possible") == [("a1", "b1"), ("a1", "b2"), ("a2", "b1")]
    assert under(MAJORITY).query(SQL, "possible") == [("a1", "b1"), ("a2", "b1")]
    assert under().explain(row("a1 b2"), SQL, "possible").in_answer
    assert not under(MAJORITY).explain(row("a1 b2"), SQL, "possible").in_answer
    assert "--enum-mode=brave" in under().dump("query", SQL, answer="possible")


def test_a_users_possible_is_never_silently_overridden():
    assert under(DISPUTED.replace("disputed", "possible")).query(SQL, "possible") == [("a1", "b1"), ("a1", "b2")]
    with pytest.warns(fdasp.DataWarning, match="possible keeps its stock meaning"):
        assert len(under("name(possible). answer(K,X) :- name(K), consistent_answer(X).").query(SQL, "possible")) == 3


def test_an_unknown_kind_is_refused_with_the_known_ones():
    with pytest.raises(fdasp.InputError, match="all, consistent, up, down, possible, disputed, a, b, not 'dispute'"):
        under(DISPUTED, "answer((a;b),X) :- answer(X).").query(SQL, "dispute")
    with pytest.raises(fdasp.InputError, match="all, consistent, up, down, possible, not 'disputed'"):
        database(TABLE, FDS).query(SQL, "disputed")
    with pytest.raises(fdasp.InputError, match="as printed"):
        database(TABLE, FDS).as_printed().query(SQL, "disputed")


def test_a_kind_that_is_a_variable_may_be_any_constant():
    db = under("name(x). answer(Kind,X) :- name(Kind), consistent_answer(X).")
    assert (db.query(SQL, "x"), db.query(SQL, "y")) == ([("a2", "b1")], [])
    with pytest.raises(fdasp.InputError, match="must be one of"):
        db.query(SQL, "x). p(")


@pytest.mark.parametrize("term", ['"a1"', 'f("a1")', '("a1","b1","c1")', '(("a1","b1"),"c1")'])
def test_an_answer_of_the_wrong_length_is_refused(term):
    with pytest.raises(fdasp.RulesError, match="does not fit the columns A, B"):
        under(f"answer(odd,{term}).").query(SQL, "odd")


def test_labels_leave_open_what_is_not_in_ans():
    db = under(DISPUTED, 'answer(disputed,("a9","b9")).')
    assert db.labels(SQL, "disputed") == [
        ("a1", "b1", "inc", "inc"),
        ("a1", "b2", "inc", "inc"),
        ("a9", "b9", "unkn", None),
    ]


def test_explain_names_the_rules():
    inside, outside = (under(DISPUTED).explain(row(text), SQL, "disputed") for text in ("a1 b2", "a2 b1"))
    assert (inside.in_answer, outside.in_answer) == (True, False)
    assert inside.lines[0] == "A=a1, B=b2 is in the answer disputed."
    assert (inside.why.rules[0], outside.why.rules[0]) == ("<text 1>:1", "<text 1>:1")


def test_compare_defines_the_kind_on_both_sides():
    db = under(DISPUTED, f"{KEPT} {MAJORITY}")
    stages = {stage.name: stage for stage in db.compare(SQL) if stage.query}
    assert list(stages) == ["ans", "ans⁺", "ans↑", "ans↓", "disputed", "kept"]
    assert (stages["disputed"].status, stages["kept"].extra) == ("agree", [{"A": "a1", "B": "b1"}])
    assert [stage.name for stage in db.compare(SQL, answer="kept") if stage.query] == ["kept"]


def test_a_helper_that_is_called_answer_is_no_kind_unless_asked_for():
    db = under('answer(bad,T) :- value(T,"B","b2"). :- keep(T), answer(bad,T).')
    assert [stage.name for stage in db.compare(SQL) if stage.query] == ["ans", "ans⁺", "ans↑", "ans↓"]


def test_the_report_has_a_column_for_it():
    report = under(DISPUTED).report(SQL)
    assert report.complete
    assert "disputed: 2<br>" in report.html


def test_the_commands_take_it(cli, clingo, write, tmp_path):
    given = [write("t.csv", "A,B\na,b1\na,b2\nc,b1\n"), "--fd", "A -> B", "-q", SQL, "--rule", DISPUTED]
    given += ["--answer", "disputed"]
    assert cli("query", *given, "--format", "csv", "--dump", "whole.lp").stdout == "A,B\na,b1\na,b2\n"
    options = (tmp_path / "whole.lp").read_text().partition("THIS_FILE")[2].partition("\n")[0].split()
    assert clingo("whole.lp", *options)[-1] == {'answer(disputed,("a","b1"))', 'answer(disputed,("a","b2"))'}
    assert json.loads(cli("compare", *given, "--format", "json").stdout)["stages"][-1]["sizes"] == [2, 2]
    assert "disputed: 2" in cli("report", *given, "-o", "-").stdout
    cli("query", *given, "--as-printed", code=2)


SMALL = {"strategy": "exhaustive", "attributes": 2, "rows": 2, "values": 2, "dependencies": 1, "conditions": 0}


@pytest.mark.parametrize(
    ("claim", "refuted"),
    [
        ("violation(X) :- answer(disputed,X), consistent_answer(X).", False),
        ("violation(X) :- answer(disputed,X).", True),
        ("violation(X) :- certain_answer(kept,X), not certain_up(X).", False),
        ("violation(X) :- answer(X), not certain_answer(kept,X).", True),
    ],
)
def test_a_claim_reads_it(write, claim, refuted):
    verdict = lab.verify(write("claim.lp", claim), rules=fdasp.asp(f"{DISPUTED} {KEPT}"), **SMALL)
    assert verdict.verdict != "unknown"
    assert (verdict.verdict == "refuted") == refuted


def test_a_variant_is_contrasted_in_it():
    """One more column of nulls changes none of the stock answers."""
    kind = "answer(wide,X) :- answer(X), attribute(extra)."
    assert lab.verify("same-as-stock-answers", rules=fdasp.asp(kind), **SMALL).verdict != "refuted"
    assert (
        lab.verify("same-as-stock-answers", rules=fdasp.asp(f"{kind} attribute(extra)."), **SMALL).verdict == "refuted"
    )
