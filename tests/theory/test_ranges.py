"""The ranges of aggregates, against SQL's aggregates in each repair of a list."""

import warnings
from decimal import Decimal
from fractions import Fraction
from random import Random

import oracle
import plain
import pytest
from cases import Case, cases, database, questions
from hypothesis import given, settings
from hypothesis import strategies as st

import fdasp
from fdasp._engine.engine import SHORTCUTS
from fdasp._ground import aspif, extremes, spans, totals
from fdasp._ground.asking import SolveOptions
from fdasp._ground.components import Split

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

FUNCTIONS = {
    "COUNT(*)": lambda rows, _: len(rows),
    "COUNT(@)": lambda rows, name: sum(name in row for row in rows),
    "COUNT(DISTINCT @)": lambda rows, name: len({row[name] for row in rows if name in row}),
    "SUM(@)": lambda rows, name: sum(numbers(rows, name)),
    "MIN(@)": lambda rows, name: min(numbers(rows, name), default=None),
    "MAX(@)": lambda rows, name: max(numbers(rows, name), default=None),
}
# In place of 1, 2 and 3.
SPELLINGS = [("-0.1", "0.25", "n/a"), (str(2**70), str(2**70 + 1), str(-(2**31) - 7)), ("0", "-5", "5")]


def numbers(rows, name):
    return [Fraction(row[name]) for row in rows if row.get(name, "n/a") != "n/a"]


def expected_ranges(repairs, groups, condition, aggregates, answer):
    seen = {}
    for repair in repairs:
        members = {} if groups else {(): []}
        for row in map(dict, repair):
            if set(groups) <= set(row) and condition(row):
                members.setdefault(tuple(row[name] for name in groups), []).append(row)
        for group, rows in members.items():
            seen.setdefault(group, []).append([FUNCTIONS[function](rows, name) for function, name in aggregates])
    found = set()
    for group, values in seen.items():
        if answer == "possible" or len(values) == len(repairs):
            known = [[value for value in column if value is not None] for column in zip(*values, strict=True)]
            found.add((*group, *(end(column, default=None) for column in known for end in (min, max))))
    return found


@st.composite
def asked(draw, most_tuples=16):
    """A table, often beside a copy with other values, and a query with aggregates."""
    case = draw(cases(most_tuples=most_tuples, widths=(3, 4)))
    random, question = draw(st.randoms(use_true_random=True)), draw(questions(case.attributes))
    groups, where = question.select[: random.choice([0, 1, 1, 2])], question.sql.partition(" WHERE ")[2]
    rows, condition = case.rows, question.condition
    if len(oracle.chase(rows, case.fds)) <= 8:
        apart = {name for left, _ in case.fds for name in left}
        rows = rows + [{name: value + "0" * (name in apart) for name, value in row.items()} for row in rows[:4]]
        where, condition = ("", lambda _: True) if apart.intersection(where) else (where, condition)
    elif random.random() < 0.7:
        spelt = dict(zip("123", random.choice(SPELLINGS), strict=True))
        rows, where, condition = [{k: spelt[v] for k, v in row.items()} for row in rows], "", lambda _: True
    aggregates = [(function, random.choice(case.attributes)) for function in random.sample(list(FUNCTIONS), 3)]
    sql = "SELECT " + ", ".join([*groups, *(function.replace("@", name) for function, name in aggregates)])
    sql += (f" WHERE {where}" if where else "") + (f" GROUP BY {', '.join(groups)}" if groups else "")
    return Case(rows, case.fds, case.attributes), sql, (groups, condition, aggregates)


def check(db, repairs, sql, meaning):
    for answer in ("up", "possible"):
        found = db.ranges(sql, answer)
        exact = [tuple(Fraction(cell) if isinstance(cell, Decimal) else cell for cell in row) for row in found]
        assert (len(found), set(exact)) == (len(set(exact)), expected_ranges(repairs, *meaning, answer))


@given(asked(), st.sampled_from([True, True, True, False, *({*SHORTCUTS} - {name} for name in SHORTCUTS)]))
def test_ranges_are_those_of_brute_force(drawn, shortcuts):
    case, sql, meaning = drawn
    check(case.database(shortcuts=shortcuts), oracle.repairs(case.rows, case.fds), sql, meaning)


CHANGES = [
    {"variants": ["majority"]},
    {"variants": ["largest"]},
    {"variants": ["classical"]},
    {"variants": ["conditional"], "rules": fdasp.asp('only("A","A","1"). only("B","B",("1";"2")).')},
    {"rules": fdasp.asp('#minimize { 1@-3,L,K,R : choice(L,K,R,V), V < "2" }.')},
    {"rules": fdasp.asp(':- choice(_,K,_,"1"), choice(_,K,_,"2").')},
    {"rules": fdasp.asp("#maximize { 1,Row : in_repair(Row) }.")},
    {"rules": fdasp.asp('box(R,"B","3") :- box(R,"A","1").')},
    {"rules": fdasp.asp("maximal(R) :- row(R).")},
    {"rules": fdasp.asp('forbidden(T) :- value(T,"A","1"), value(T,"B","2").')},
    {"rules": fdasp.asp('blocked(T) :- value(T,"A","1"). :- keep(T), blocked(T).')},
]


@settings(max_examples=settings().max_examples * 2 // 3)
@given(asked(most_tuples=10), st.sampled_from(CHANGES))
def test_ranges_follow_the_repairs_of_changed_rules(drawn, options):
    case, sql, meaning = drawn
    db = case.database(**options)
    try:
        repairs = {frozenset(oracle.frozen(repair)) for repair in db.repairs()}
    except fdasp.RulesError:
        with pytest.raises(fdasp.RulesError):
            db.ranges(sql)
    else:
        check(db, repairs, sql, meaning)


@settings(max_examples=settings().max_examples // 2)
@given(asked(), st.sampled_from([{}, CHANGES[0]]), st.sampled_from([(totals, "MOST_STATES"), (spans, "MOST_ENTRIES")]))
def test_optimising_gives_the_same_as_eliminating(drawn, options, limit):
    case, sql, meaning = drawn
    db = case.database(**options)
    repairs = {frozenset(oracle.frozen(repair)) for repair in db.repairs()}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(*limit, 1)
        check(db, repairs, sql, meaning)


@settings(max_examples=settings().max_examples // 4)
@given(st.lists(st.integers(-(2**100), 2**100), min_size=2, max_size=4), st.integers(0, 2**80))
def test_the_solver_tells_apart_sums_that_differ_in_their_last_digit(weights, offset):
    """Each key chooses between two numbers, and the key 0 between two that differ by 1."""
    options = [(offset, offset + 1), *((weight, offset - weight) for weight in weights)]
    db = fdasp.Database([{"K": key, "N": number} for key, pair in enumerate(options) for number in pair], "K -> N")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(totals, "MOST_STATES", 1)
        assert db.ranges("SELECT SUM(N)") == [(sum(map(min, options)), sum(map(max, options)))]


@pytest.mark.parametrize("seed", range(12))
def test_carries_between_digits_count(seed):
    """At least one of two sets of large weights counts. Their sums are close, and their digits are not."""
    random = Random(seed)
    first = [random.randrange(2**45, 2**70) for _ in range(6)]
    second = [sum(first) + random.choice([-1, 1])]
    guesses = aspif.GroundRule(aspif.CHOICE, (1, 2), ())
    rules = [guesses, aspif.constraint(-1, -2)]
    terms = [(((atom,),), weight) for atom, weights in ((1, first), (2, second)) for weight in weights]
    found = extremes.span(Split(rules), "sum", [((), 0), *terms], SolveOptions())
    assert found.bounds == (min(sum(first), second[0]), sum(first) + second[0])


def test_on_a_cycle_a_repair_keeps_several_tuples_of_one_box():
    db = database("a1 b1, a1 b2, a2 b1, a2 b2, a3 b2", "A->B B->A")
    assert len(db.chase().boxes) == 1
    assert db.ranges("SELECT COUNT(*)") == [(2, 2)]
    assert db.ranges("SELECT A, COUNT(*) GROUP BY A") == []
    assert db.ranges("SELECT B, COUNT(*) WHERE A <> 'a3' GROUP BY B", "possible") == [("b1", 1, 1), ("b2", 1, 1)]


def test_the_reference_encoding_runs_under_plain_clingo():
    program = """fd(k,n). cell(1,k,a). cell(1,n,4). cell(2,k,a). cell(2,n,7). cell(3,k,b). cell(3,n,10).
        select(sum,n). total(S) :- S = #sum { N,T : term((sum,n),(),T,number(N)) }."""
    models = plain.optimal_models(program, ["run/aggregates"])
    assert sorted(total.number for model in models for (total,) in plain.arguments(model, "total", 1)) == [14, 17]


@pytest.fixture
def sales():
    rows = [("a", "x", "0.1"), ("a", "y", "0.1"), ("b", "x", "0.2"), ("c", "x", "many"), ("d", "z", None)]
    return fdasp.Database([dict(zip(("shop", "town", "sum"), row, strict=True)) for row in rows], "shop -> town")


def test_columns_are_in_select_order_and_decimals_are_exact(sales):
    with pytest.warns(fdasp.DataWarning, match=r"1 value\(s\) of sum, in 1 cell\(s\), are no numbers.*'many'"):
        found = sales.ranges("SELECT SUM(sum) AS total, town AS place, MIN(sum), count(*) GROUP BY town")
    assert found.columns == (
        *("total low", "total high", "place"),
        *("MIN(sum) low", "MIN(sum) high", "COUNT(*) low", "COUNT(*) high"),
    )
    tenths = [Decimal(number) / 10 for number in range(4)]
    assert found == [(0, 0, "z", None, None, 1, 1), (tenths[2], tenths[3], "x", tenths[1], tenths[2], 2, 3)]
    assert "<td>0.3</td>" in found._repr_html_()
    pytest.importorskip("pandas")
    assert list(found.to_frame()["COUNT(*) high"]) == [1, 3]


def test_counts_warn_of_nothing_and_a_group_need_not_be_selected(sales):
    with warnings.catch_warnings(action="error"):
        assert sales.ranges("SELECT COUNT(sum) GROUP BY town", "possible") == [(0, 0), (1, 1), (2, 3)]
        assert sales.ranges("SELECT COUNT(*), SUM(sum), MAX(sum) WHERE shop = 'e'") == [(0, 0, 0, 0, None, None)]


def test_long_decimals_are_not_rounded():
    db = fdasp.Database([{"K": 1, "N": "1e40"}, {"K": 2, "N": "1e-40"}, {"K": 2, "N": 0.1}], "K -> N")
    start = "1" + "0" * 40
    assert db.ranges("SELECT SUM(N)") == [(Decimal(f"{start}.{'0' * 39}1"), Decimal(f"{start}.1"))]


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda db: db.ranges("SELECT town"), "needs an aggregate"),
        (lambda db: db.ranges("SELECT COUNT(*)", "down"), "must be up or possible"),
        (lambda db: db.as_printed().ranges("SELECT COUNT(*)"), "no algorithm for aggregates"),
        (lambda db: db.query("SELECT COUNT(*)"), "Database.ranges"),
        (lambda db: db.shares("SELECT COUNT(*)"), "Database.ranges"),
        (lambda db: db.labels("SELECT COUNT(*)"), "Database.ranges"),
        (lambda db: db.crosscheck("SELECT COUNT(*)"), "Database.ranges"),
        (lambda db: db.explain("town=x", "SELECT town, COUNT(*) GROUP BY town"), "Database.ranges"),
        (lambda db: db.solve(query="SELECT COUNT(*)"), "Database.ranges"),
    ],
)
def test_a_question_of_the_wrong_kind_is_refused(sales, ask, words):
    with pytest.raises(fdasp.InputError, match=words):
        ask(sales)


def test_a_limit_gives_the_groups_that_are_done_and_names_the_rest(sales, monkeypatch):
    def stopped(*_):
        raise fdasp.LimitError("the time limit was reached")

    monkeypatch.setattr(totals, "MOST_STATES", 1)
    monkeypatch.setattr(extremes, "span", stopped)
    with pytest.raises(fdasp.LimitError) as caught:
        sales.ranges("SELECT town, COUNT(*) GROUP BY town")
    assert (caught.value.partial, caught.value.partial.undecided) == ([("z", 1, 1)], [("x",)])
    with pytest.raises(fdasp.LimitError) as caught:
        sales.ranges("SELECT town, COUNT(*) GROUP BY town", time_limit=1e-9)
    assert (caught.value.partial, caught.value.partial.undecided) == ([], None)
