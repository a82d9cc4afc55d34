"""A rule can state conflicts that the chase would never find. Reports and explanations must still cope."""

import pytest
from cases import database, row

import fdasp

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

DRAWN = {
    "one value": ('"A","a1","B"', "A -> B is violated at A=a1"),
    "only a null": ('"A","a3","B"', "A -> B is violated at A=a3"),
    "an unknown key": ('"A","a9","B"', "A -> B is violated at A=a9"),
    "a key that is a term": ('"A",f(1),"B"', "A -> B is violated at A=f(1)"),
    "no dependency": ('"A","a2","C"', "A -> C is violated at A=a2"),
    "no left side": ('("A","B"),("a1","b1"),"C"', "A, B -> C is violated at A=a1, B=b1"),
}
REFUSED = {
    "an unknown left side": ('"Z","a1","B"', "'Z' is no column"),
    "an unknown right side": ('"A","a1","Z"', "'Z' is no column"),
    "no names": ("1,2,3", "'1' is no column"),
}


def stating(arguments):
    return database("a1 b1 c1, a2 b1 c1, a2 b2 c2, a3 c1", "A->B", rules=fdasp.asp(f"conflict({arguments})."))


@pytest.mark.parametrize(("arguments", "words"), DRAWN.values(), ids=DRAWN)
def test_the_report_says_that_the_rules_state_it(arguments, words):
    page = stating(arguments).report("SELECT A, B").html
    assert f"{words} by the changed rules.".replace(">", "&gt;") in page
    assert "A=a2 has B=b1" in page


@pytest.mark.parametrize(("arguments", "words"), REFUSED.values(), ids=REFUSED)
def test_the_report_refuses_one_that_has_no_place_in_the_table(arguments, words):
    with pytest.raises(fdasp.RulesError, match=f"conflict/3.*{words}"):
        stating(arguments).report()


@pytest.mark.parametrize("arguments", [arguments for arguments, _ in (DRAWN | REFUSED).values()], ids=DRAWN | REFUSED)
def test_explanations_agree_with_the_answers(arguments):
    db = stating(arguments)
    for probe, kind in [("a1 b1", "consistent"), ("a1 b1", "down"), ("a2 c1", "up"), ("a3", "possible")]:
        sql = f"SELECT {', '.join(row(probe))}"
        assert db.explain(row(probe), sql, kind).in_answer == (tuple(probe.split()) in db.query(sql, kind))


@pytest.mark.parametrize(("arguments", "words"), [('("A","B"),"a1","C"', "lacks a value"), ('(),(),"B"', "empty left")])
def test_one_of_another_form_is_refused(arguments, words):
    db = stating(arguments)
    for ask in (db.conflicts, db.report, lambda: db.explain(row("a1"))):
        with pytest.raises(fdasp.RulesError, match=f"conflict/3.*{words}"):
            ask()


def test_an_explanation_says_that_the_rules_state_it():
    found = stating('"A","a1","B"').explain(row("a1 b1"), "SELECT A, B")
    assert (found.in_answer, found.clash) == (False, None)
    assert "A -> B is violated at A=a1 by the changed rules." in found.lines
