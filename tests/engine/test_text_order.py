"""Rules see values as strings. They get a warning exactly where text order is wrong for a column."""

import json
import warnings
from decimal import Decimal
from itertools import permutations

import pytest

import fdasp
from fdasp._driver import library
from fdasp._driver.rules import Rules
from fdasp._lint.lint import check_values

COLUMNS = ["name", "pay", "cap", "year", "day", "born"]
ROWS = [
    ("Al", "900", "80.5", "1999", "2024-01-31", "31/01/1990"),
    ("Al", "1000", "99.5", "2004", "2024-10-02", "15/02/1990"),
]
PAYS = 'value(T,"pay",P), value(U,"pay",Q)'


def said(text, fds=("name -> pay",), query=None, rows=ROWS, columns=COLUMNS, **options):
    """The warnings about order. No rule is run."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        db = fdasp.Database(rows, fds, columns, rules=fdasp.asp(text, "mine.lp"), **options)
        db._engine.check_rules(None)
        if query:
            db._engine.asked(db._reader.query(query))
    return [str(item.message) for item in caught if "rank/3" in str(item.message)]


@pytest.mark.parametrize(
    "text",
    [
        *(f"p(T,U) :- {PAYS}, {test}." for test in ["P < Q", "P <= Q", "P > Q", "P >= Q", "not P < Q", '"" != P < Q']),
        f"p(T,U) :- {PAYS}, X = Y, Y = P, (Z,1) = (Q,1), X < Z.",
        f'p(T,U) :- {PAYS}, value(T,"name",N), value(U,"name",M), (N,P) < (M,Q).',
        f"P < Q :- {PAYS}, keep(T).",
        f":~ keep(T), {PAYS}, P < Q. [1,T]",
        f"#minimize {{ 1,T : keep(T), {PAYS}, P < Q }}.",
        f"p(T) :- tuple(T), #count {{ U : {PAYS}, P < Q }} > 0.",
        f"{{ p(T) : {PAYS}, P < Q }}.",
        f"#show T : {PAYS}, P < Q.",
        'p(T) :- value(T,"pay",P), P >= Q : value(_,"pay",Q).',
        'p(T) :- value(T,"pay",P), value(T,"cap",C), P > C.',
        'p(M) :- M = #max { P : cell(_,"pay",P) }.',
        'p(M) :- M = #min { (P,R) : cell(R,"pay",P) }.',
        'p(R) :- M = #max { C : cell(_,"cap",C) }, cell(R,"pay",P), P < M.',
        'p(R) :- cell(R,"pay",P), P < #max { C : cell(_,"cap",C) }.',
        *(
            f'p(P) :- {name}(_,"pay",P), {name}(_,"pay",Q), P < Q.'
            for name in ["given", "box", "cleaned", "kept_value"]
        ),
        "p(V) :- choice(L,K,A,V), implies(table,L,K,A,W), W < V.",
        "p(T) :- value(T,A,V), value(U,A,W), V < W.",
        "p(T,A) :- value(T,A,V), value(T,B,W), A != B, V < W.",
        'p(T) :- value(T,("name";"pay"),V), value(U,"pay",W), V < W.',
        'fd(("name","pay"),"cap"). p(P) :- key(_,L,(_,P)), key(_,L,(_,Q)), P < Q.',
        'a(T,f(V)) :- value(T,"pay",V). b(T,X) :- a(T,X). p(T) :- b(T,f(P)), b(_,f(Q)), P < Q.',
        '#const c = "pay". p(T) :- value(T,c,P), value(_,c,Q), P < Q.',
        'cell(R,"copy",V) :- cell(R,"pay",V). p(T) :- value(T,"copy",P), value(_,"copy",Q), P < Q.',
        'limit("950.5"). p(T) :- value(T,"pay",P), limit(L), P < L.',
        'a(V) :- cell(_,"pay",V). p(V) :- a(V), V < 950.',
        'p(R) :- cell(R,"pay",V), cell(R,"cap",W), integer(W,N), V < N.',
        'a(V) :- cell(_,"pay",V). p(S) :- S = #sum { V : a(V) }.',
    ],
)
def test_an_order_of_numbers_is_warned_about_once(text):
    (message,) = said("\n" + text)
    assert message.startswith("mine.lp:2: ")


@pytest.mark.parametrize(
    "text",
    [
        *(f'p(T) :- value(T,"{name}",V), value(_,"{name}",W), V < W.' for name in ["name", "year", "day"]),
        'p(T) :- value(T,"day",V), "2024" < V < "2024-06-01".',
        'p(M) :- M = #max { V : cell(_,"name",V) }.',
        f"p(T,U) :- {PAYS}, T < U, P != Q.",
        'p(R,S) :- cell(R,"pay",P), cell(S,"pay",P), R < S.',
        f'p(T,U) :- {PAYS}, rank("pay",P,A), rank("pay",Q,B), A < B.',
        f"p(T,U) :- {PAYS}, integer(P,A), integer(Q,B), A + 1 < B.",
        'p(V) :- (_,V) = #max { (R,P) : rank("pay",P,R) }.',
        'p(N) :- N = #count { P : cell(_,"pay",P) }, N > 1.',
        'a(T,A,V) :- value(T,A,V). p(T) :- a(T,"name",V), a(_,"name",W), V < W.',
        'text("name"; "day"). p(T) :- value(T,A,V), value(_,A,W), text(A), V < W.',
        'fd(("pay","name"),"cap"). p(P) :- key(_,L,(_,P)), key(_,L,(_,Q)), P < Q.',
        'way(1,2,3). p(X) :- way(_,X,_), way(_,Y,_), X < Y, value(_,"pay",X).',
        "a(()). a((X,V)) :- a(X), cell(_,_,V), row(R), R < 0.",
        # Any order picks one of the two ways round.
        f"incompatible(T,U) :- {PAYS}, P < Q.",
        f":- keep(T), keep(U), {PAYS}, T != U, P < Q.",
        'p(N) :- N = #count { P,Q : cell(_,"pay",P), cell(_,"pay",Q), P < Q }.',
    ],
)
def test_a_sound_order_is_not(text):
    assert said(text) == []


def test_the_warning_shows_a_pair_that_goes_wrong():
    assert said(f"p(T) :- {PAYS}, P < Q.") == [
        'mine.lp:1: P is compared with Q as text, in which "1000" comes before "900"; rank/3 compares numbers'
    ]
    (message,) = said('p(T) :- value(T,"born",V), value(_,"born",W), V < W.')
    assert '"15/02/1990" comes before "31/01/1990"' in message
    assert "YYYY-MM-DD" in message


@pytest.mark.parametrize("pays", [(900, 1000), ("-1", "-2"), ("1e3", "20"), ("9,5", "10,25"), ("1,000", "2")])
def test_every_spelling_of_numbers_counts(pays):
    assert said(f"p(T) :- {PAYS}, P < Q.", rows=[("Al", pay) for pay in pays], columns=["name", "pay"])


def test_a_number_that_has_no_rank_is_named():
    rule, table = 'p(R) :- cell(_,"pay",P), rank("pay",P,R).', {"columns": ["name", "pay"]}
    (message,) = said(rule, rows=[("Al", "1,000"), ("Al", "900")], **table)
    assert "rank/3 leaves out a value of column 'pay': '1,000' is ambiguous" in message
    assert said(rule, rows=[("Al", "1,000"), ("Al", "900")], decimal="point", **table) == []


def test_solve_warns_of_the_answers_and_of_nothing_else():
    db = fdasp.Database(ROWS, ["name -> pay"], COLUMNS)
    with pytest.warns(fdasp.DataWarning) as caught:
        list(db.solve(fdasp.asp("top(M) :- M = #max { X : answer(X) }."), query="SELECT pay"))
    assert ["an aggregate runs over X as text" in str(item.message) for item in caught] == [True]


def test_an_answer_has_the_columns_of_the_query():
    rule = "answer(top,X) :- answer(X), X >= Y : answer(Y)."
    assert [len(said(rule, query=f"SELECT {name}")) for name in ("pay", "name", "name, pay")] == [1, 0, 1]


def test_a_constant_from_outside_names_the_column():
    rule = '#const c = "name". p(T) :- value(T,c,P), value(_,c,Q), P < Q.'
    assert (len(said(rule)), len(said(rule, constants={"c": '"pay"'}))) == (0, 1)


def test_without_a_table_every_aggregate_over_values_is_warned_about():
    with pytest.warns(fdasp.DataWarning, match="an aggregate runs over V"):
        check_values(Rules.load(fdasp.asp(':- #max { V : cell(R,"B",V) } = "x".')), lambda _: None)


def test_a_copy_of_a_shipped_variant_is_not_warned_about():
    assert said(library.rules("variants/by_column", "variants/by_rows"), constants={"priority_column": '"pay"'}) == []


TABLE = "area,pay,levy\nN,900,10\nN,1000,20\n"
RULE = 'incompatible(T,U) :- value(T,"pay",P), value(U,"pay",Q), value(T,"levy",L), value(U,"levy",M), '
BY_RANK = RULE + 'rank("pay",P,A), rank("pay",Q,B), A < B, rank("levy",L,C), rank("levy",M,D), C > D.'
BY_INTEGER = RULE + "integer(P,A), integer(Q,B), A < B, integer(L,C), integer(M,D), C > D."


@pytest.mark.parametrize("option", ["--rules", "--variant"])
def test_the_command_line_warns(cli, write, option):
    write("t.csv", TABLE), write("r.lp", RULE + "P < Q, L > M.")
    assert "r.lp:1: P is compared with Q as text" in cli("check", "t.csv", option, "r.lp", code=1).stderr


def test_a_replacement_is_warned_about_only_for_what_it_changes(cli, write):
    more = '\nblocked(T) :- value(T,"pay",P), value(_,"pay",Q), P < Q.\n'
    write("t.csv", TABLE), write("r.lp", library.text("choices") + more)
    done = cli("check", "t.csv", "--fd", "area -> pay", "--replace", "choices=r.lp", code=1)
    assert done.stderr.count("rank/3") == 1


@pytest.mark.parametrize("rule", [BY_RANK, BY_INTEGER])
@pytest.mark.parametrize("options", [[], ["--no-shortcut", "all"]])
def test_the_advice_gives_the_right_verdict(cli, write, rule, options):
    """Whoever is paid less must not be levied more. As text, 1000 is less than 900, and 9 more than 10."""
    write("sound.csv", TABLE), write("broken.csv", "area,pay,levy\nN,900,10\nN,1000,9\n")
    assert cli("check", "sound.csv", "--rule", rule, *options).stderr == ""
    found = json.loads(cli("check", "broken.csv", "--rule", rule, *options, "--format", "json", code=1).stdout)
    assert [item["lines"] for item in found["violations"]] == [[2, 3]]


@pytest.mark.parametrize("number", ['rank("pay",P,A), rank("pay",Q,B)', "integer(P,A), integer(Q,B)"])
@pytest.mark.parametrize("shortcuts", [True, False])
def test_every_question_has_the_numbers(number, shortcuts):
    db = fdasp.Database([("Al", "900"), ("Al", "1000")], ["name -> pay"], ["name", "pay"], shortcuts=shortcuts)
    lower = f'lower(P) :- cell(_,"pay",P), cell(_,"pay",Q), {number}, A < B. '
    chosen = db.with_rules(fdasp.asp(lower + ":- choice(_,_,_,P), lower(P)."))
    assert [list(repair.records()) for repair in chosen.repairs()] == [[("Al", "1000")]]
    assert chosen.query("SELECT pay", "up") == [("1000",)]
    cleaned = db.with_rules(fdasp.asp(lower + ':- cleaned(_,"pay",P), lower(P).')).clean()
    assert set(cleaned.records()) == {("Al", "1000")}
    assert next(iter(db.solve(fdasp.asp(lower))))["lower"] == [("900",)]


def test_ranks_compare_across_columns_and_with_decimals():
    rows = [("900", "80.5"), ("1000", "900.0"), ("-2.5", "1e4"), ("3000000000", "0.25")]
    rule = fdasp.asp("below(V,W) :- rank(_,V,A), rank(_,W,B), A < B.")
    (model,) = fdasp.Database(rows, ["pay -> cap"], ["pay", "cap"]).solve(rule)
    values = [value for row in rows for value in row]
    assert set(model["below"]) == {
        (one, other) for one, other in permutations(values, 2) if Decimal(one) < Decimal(other)
    }
