"""A number that passes 32 bits gives a right result or a message that names the rule. Correct rules are left alone."""

import random
import warnings

import pytest

import fdasp
from fdasp import lab
from fdasp._driver import asp_files
from fdasp._lint import overflow

ORDERS = [{"Id": "o1", "Qty": "1000", "Price": "3000000"}, {"Id": "o1", "Qty": "10", "Price": "3000000"}]
FACTS = "n(3). n(70000). big(2000000000)."


def solve(text, rows=ORDERS, **options):
    return list(fdasp.Database(rows, ["Id -> Qty"], **options).solve(fdasp.asp(f"{FACTS}\n{text}", "mine")))


@pytest.mark.parametrize(
    "rule",
    [
        "r(N*N) :- n(N).",
        "r(B+B) :- big(B).",
        "r(-B-B) :- big(B).",
        "r(2**(N*11)) :- n(N), N < 5.",
        "r(N*N/N) :- n(N).",
        "r(f(g(N*N))) :- n(N).",
        "-r(N*N) :- n(N).",
        "r(N) :- n(N), N*N > 1000000000.",
        "r(N) :- n(N), N*N > 1000000000, N*N*2 > 2000000000.",
        "r(M) :- n(N), M = N*N, n(M).",
        "r(N) :- n(N), not n(N*N).",
        "r(N) :- n(N), n(N*N).",
        "m(N,N) :- n(N). r(N) :- m(N,N*N).",
        "r(X) :- big(X-2000000000).",
        "r(M) :- n(N), K = N+1, M = K*K.",
        "r(N*(1;N)) :- n(N).",
        "r((1..2)*B) :- big(B).",
        "r(1..B+B) :- big(B).",
        "r(100000*100000).",
        "#const c = 100000*100000. r(c).",
        "#const c = 100000. r(c*c).",
        "r(0xFFFFFFFF).",
        "r(0b100000000000000000000000000000001).",
        "r(|X|) :- X = -2147483647-1.",
        "{ r(N*N) : n(N) }.",
        "r(N*N) : n(N); s.",
        "B+B { r } :- big(B).",
        "r :- N*N > 0 : n(N).",
        "r(C) :- C = #count { N : n(N), N*N > 0 }.",
        "r(M*M) :- M = #max { N : n(N) }.",
        "r(S) :- S = #sum { B,N : big(B), n(N) }.",
        "r(S) :- S = #sum { B,1 : big(B); B,2 : big(B) }.",
        "r(S) :- S = #sum { 2000000000,N : n(N) }, C = #count { N : n(N) }, C = 2.",
        "{ p; q }. r :- #sum { B : big(B), p; -B : big(B), q } > 1000000000.",
        "#sum { B,N : r(N) : n(N), big(B) } > 0.",
        "{ r }. #maximize { N*N : n(N), r }.",
        "{ r }. #maximize { B,N : big(B), n(N), r }.",
        "#show N*N : n(N).",
        "#external r(N*N) : n(N).",
    ],
)
def test_a_wrap_names_its_rule(rule):
    with pytest.raises(fdasp.RulesError, match=r"(?s)^mine:2: .*32-bit"):
        solve(rule)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("r(N*N) :- n(N), N < 100.", [9]),
        ("r(M) :- n(N), M = N*N, not skip(N). skip(70000).", [9]),
        ("r(N*N) :- n(N), N+1 < 100.", [9]),
        ("r(N*M) :- pair(N,M). pair(3,70000; 70000,2).", [140000, 210000]),
        ("r(X) :- n(X+1).", [2, 69999]),
        ("r(X) :- n(N), 2*X = N.", [35000]),
        ("r(X*X) :- 0 < X, X < 3.", [1, 4]),
        ("r(B+147483647; -B-147483648) :- big(B).", [-(2**31), 2**31 - 1]),
        ("r(0x7FFFFFFF; 2**30; (-1)**2000000001; -7/2; -7\\2).", [-3, -1, 2**30, 2**31 - 1]),
        ("r(S) :- S = #sum { B : big(B), n(N); B : big(B) }.", [2000000000]),
        ("r(S) :- n(N), S = #sum { B : big(B); M : n(M), M = N }.", [2000000003, 2000070000]),
        ("r(S) :- S = #sum { N*N : n(N), N < 5 }.", [9]),
        ("r(S) :- S = #sum { B : big(B) }. " * 2, [2000000000]),
        ("r(1) :- not -n(3). -n(4).", [1]),
    ],
)
def test_a_correct_rule_keeps_its_meaning(rule, expected):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert solve(f"{rule} #show r/1.") == [{"r": [(number,) for number in expected]}]


def test_random_arithmetic_is_exact_or_refused():
    chance = random.Random(0)
    refused = 0

    def term(depth, values):
        """Its text, its value, and whether every step fits."""
        if not depth:
            name = chance.choice("XY")
            return name, values[name], True
        (left, a, fits), (right, b, too) = term(depth - 1, values), term(chance.randrange(depth), values)
        sign, value = chance.choice([("+", a + b), ("-", a - b), ("*", a * b)])
        return f"({left}{sign}{right})", value, fits and too and -(2**31) <= value < 2**31

    for _ in range(40):
        values = {name: chance.choice([-1, 1]) * int(2 ** chance.uniform(0, 30)) for name in "XY"}
        text, value, fits = term(chance.randint(1, 3), values)
        rule = f"v({values['X']},{values['Y']}). r(Z) :- v(X,Y), Z = {text}. #show r/1."
        if fits:
            assert solve(rule) == [{"r": [(value,)]}]
        else:
            refused += 1
            with pytest.raises(fdasp.RulesError, match="mine:2: this rule computes"):
                solve(rule)
    assert 5 < refused < 35


def test_a_preference_that_wraps_stops_the_repairs():
    rule = """#maximize { Count*Each,T : keep(T), value(T,"Qty",Q), integer(Q,Count), value(T,"Price",P),
        integer(P,Each) }."""
    with pytest.raises(fdasp.RulesError, match=r"mine:1: this rule computes 1000 \* 3000000"):
        fdasp.Database(ORDERS, ["Id -> Qty"], rules=fdasp.asp(rule, "mine")).query("SELECT Qty", "up")
    cheaper = [row | {"Price": "2000000"} for row in ORDERS]
    assert fdasp.Database(cheaper, ["Id -> Qty"], rules=fdasp.asp(rule)).query("SELECT Qty", "up") == [("1000",)]


@pytest.mark.parametrize("question", [fdasp.Database.count_repairs, lambda db: list(db.repairs())])
def test_weights_that_the_solver_cannot_add_name_their_rule(question):
    rule = fdasp.asp('#maximize { 2000000000,N : keep(T), value(T,"Qty","10"), N = 1..3 }.', "mine")
    with pytest.raises(fdasp.RulesError, match=r"mine:1: the weights.*32-bit"):
        question(fdasp.Database(ORDERS, ["Id -> Qty"], rules=rule))


@pytest.mark.parametrize("strategy", ["random", "exhaustive", "solver"])
def test_the_lab_guards_a_claim(write, strategy):
    claim = write("claim.lp", "violation(N) :- N = #count { R : row(R) }, N*65536*65536 > 0.")
    verdict = lab.verify(claim, strategy=strategy, attributes=2, rows=2, workers=1)
    assert verdict.verdict == "unknown"
    assert "claim.lp:1: this rule computes" in str(verdict)


def test_a_cost_may_pass_32_bits():
    (model,) = solve("{ r(N) : n(N) }. #maximize { B,N : big(B), r(N) }. #show r/1.")
    assert (model, model.cost) == ({"r": [(3,), (70000,)]}, (-4_000_000_000,))


@pytest.mark.parametrize("price", ["2.5", "3000000000"])
def test_a_number_that_integer_leaves_out_is_reported_where_a_rule_meets_it(price):
    rows = [*ORDERS, {"Id": "o2", "Qty": "1", "Price": price}]
    with pytest.warns(fdasp.DataWarning, match=f'mine:2: integer/2 leaves out "{price}"'):
        solve('r(S) :- S = #sum { N,R : cell(R,"Price",V), integer(V,N) }.', rows)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        solve('r(N) :- cell(_,"Qty",V), integer(V,N).', rows)
        solve('r(N) :- cell(R,"Price",V), integer(V,N), cell(R,"Id","o1").', rows)
        solve('r(V) :- cell(_,"Price",V), not integer(V,_).', rows)


def test_rules_without_arithmetic_get_no_guard():
    text = 'p(X) :- q(X,"a-b"), not -r(X), X > -1. #maximize { 1,X : p(X) }. :- #sum { 1,X : p(X) } > 2. #show p/1.'
    for statement in asp_files.statements(asp_files.File("mine", text)):
        assert overflow.with_guards(statement.text, statement.place) == statement.text
