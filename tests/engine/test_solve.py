"""`solve` gives what clingo gives, and says what it merged, what a model costs, and what it did not prove."""

import json

import pytest
from cases import database

import fdasp

TABLE, FDS = "a b1, a b2, a b3", "A->B"
SOME_B1 = '#show. #show first : keep(T), value(T,"B","b1").'
# 13 pigeons and 12 holes: a good model is easy, and the proof that it is the best takes hours.
PIGEONS = """{ in(P,H) : H = 1..12 } 1 :- P = 1..13. :- in(P,H), in(Q,H), P < Q.
housed(P) :- in(P,_). #maximize { 1,P : housed(P) }. #show housed/1."""


def solve(text, **options):
    return database(TABLE, FDS).solve(fdasp.asp(text), **options)


@pytest.mark.parametrize(
    ("text", "shown", "stable"),
    [
        (SOME_B1, 2, 3),
        ("#show keep/1.", 3, 3),
        ("{ p(1..3) }. { q }. #show p/1.", 8, 16),
        ("{ p; q }. #minimize { 1 : q }. #show p/0.", 2, 2),
        ("{ p; q; r }. #minimize { 1 : q }. #show p/0.", 2, 4),
        ("{ p; q }. #project p/0.", 2, 4),
    ],
)
def test_merged_models_are_reported_and_can_be_listed(text, shown, stable):
    models = solve(text)
    assert (len(list(models)), models.merged) == (shown, stable > shown)
    models = solve(text, all_models=True)
    assert (len(list(models)), models.merged) == (stable, False)


@pytest.mark.parametrize("mode", ["models", "brave", "cautious"])
def test_a_model_has_its_cost_by_priority(mode):
    (model,) = solve("1 { p(1..3) } 1. #maximize { X@2 : p(X) }. #minimize { 5@1 : p(3) }.", mode=mode)
    assert (model, model.cost, model.optimal) == ({"p": [(3,)]}, (-3, 5), True)


@pytest.mark.slow
def test_a_limit_gives_the_best_model_so_far_and_does_not_blame_the_grounding():
    with pytest.raises(fdasp.LimitError, match=r"was reached while solving <text 1>$") as caught:
        next(solve(PIGEONS, time_limit=4))
    best = caught.value.partial
    assert (best.optimal, best.cost) == (False, (-len(best["housed"]),))


@pytest.mark.slow
def test_the_dump_comes_before_any_solving(cli, site, tmp_path):
    """No model exists, and showing that takes hours."""
    housed = PIGEONS.replace("{ in(P,H)", "1 { in(P,H)").replace("#show housed/1.", "")
    cli("check", *site, "--rule", housed, "--time-limit", 4, "--dump", "whole.lp", code=3)
    assert "housed(P) :- in(P,_)." in (tmp_path / "whole.lp").read_text()


def test_classically_negated_atoms_are_shown():
    assert list(solve("-p(1). p(2). -q. -_hidden.")) == [{"-p": [(1,)], "-q": [()], "p": [(2,)]}]
    assert list(solve("-p(1). p(2). #show -p/1.")) == [{"-p": [(1,)]}]


def test_error_and_warning_of_other_arities_are_the_users_own():
    found = list(solve("error(1). warning(1). error(1,2,3). warning."))
    assert found == [{"error": [(1,), (1, 2, 3)], "warning": [(), (1,)]}]


def test_the_command_says_all_this(cli, write):
    table = [write("t.csv", "A,B\na,b1\na,b2\na,b3\n"), "--fd", "A -> B"]
    done = cli("solve", *table, "--rule", SOME_B1)
    assert (done.stdout.count("Model"), "were merged; --all-models" in done.stderr) == (2, True)
    done = cli("solve", *table, "--rule", SOME_B1, "--all-models")
    assert (done.stdout.count("Model"), done.stderr) == (3, "")
    assert "Optimal cost: 2\n" in cli("solve", *table, "--rule", "1 { p(2..3) }. #minimize { X : p(X) }.").stdout
    found = json.loads(cli("solve", *table, "--rule", PIGEONS, "--time-limit", 4, "--format", "json", code=3).stdout)
    assert (found["optimal"], found["partial"]) == (False, True)
    assert found["cost"] == [-len(found["models"][0]["housed"])]
