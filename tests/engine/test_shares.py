"""Shares, samples and the model counter, against brute force."""

import json
import math
import os
import shlex
import warnings
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

import oracle
import plain
import pytest
from cases import Case, case, cases, database, questions
from hypothesis import given, settings
from hypothesis import strategies as st

import fdasp
from fdasp._driver import pool
from fdasp._ground import counting, sharing
from fdasp._ground.aspif import CHOICE, COST, RULE, GroundRule
from fdasp._ground.clauses import Clauses

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning", "ignore:.*probabilistic hashing")

WAYS = ["listing", "cases", "counter"]
MODULES = {"tididi": "tididi_cnf", "ganak": "pyganak"}


def need(counter):
    pytest.importorskip(MODULES[counter], reason=f"{MODULES[counter]} is not installed; not every platform has a wheel")


@pytest.fixture(params=MODULES)
def counter(request, monkeypatch):
    """Each model counter as the only one installed."""
    need(request.param)
    monkeypatch.setattr(counting, "find_spec", lambda module: module == MODULES[request.param])
    return request.param


def force(patch, way):
    """Let small components go the way of large ones."""
    if way != "listing":
        patch.setattr(counting, "MOST_LISTED", 2)
        patch.setattr(counting, "_PATIENCE", 1)
        patch.setattr(sharing, "_MOST_PATIENCE", 1)
    if way == "cases":
        patch.setattr(counting, "_installed_counter", lambda: None)
    if way == "counter":
        need(counting._installed_counter() or "tididi")
        patch.setattr(counting, "_FIRST_CASES", 0)


def shares_among(repairs, select, condition=lambda _: True):
    tally = Counter(answer for repair in repairs for answer in oracle.evaluate(repair, select, condition))
    return sorted((*answer, Fraction(number, len(repairs))) for answer, number in tally.items())


def ring(size):
    """Each A is tied to two Bs, and each pair has both values of C."""
    pairs = [(at, (at + step) % size) for at in range(size) for step in (0, 1)]
    rows = [{"A": f"a{a}", "B": f"b{b}", "C": c} for a, b in pairs for c in "01"]
    return Case(rows, [(("A",), "C"), (("B",), "C")], "ABC")


@pytest.mark.parametrize("way", WAYS)
@settings(max_examples=settings().max_examples // 3)
@given(cases().filter(lambda case: oracle.conflicts(case.rows, case.fds)), st.data())
def test_shares_are_those_of_brute_force(way, instance, data):
    question, repairs = data.draw(questions(instance.attributes)), oracle.repairs(instance.rows, instance.fds)
    db = instance.database(shortcuts=data.draw(st.sampled_from([True, True, True, ["components", "cuts"], False])))
    with pytest.MonkeyPatch.context() as patch:
        force(patch, way)
        assert db.count_repairs() == len(repairs)
        assert db.shares(question.sql) == shares_among(repairs, question.select, question.condition)


def test_a_repair_counts_once_however_many_guesses_go_with_it():
    db = database("a b1, a b2, a b3", "A->B", rules=fdasp.asp('1 { why(1..5) } 1 :- choice(_,_,_,"b1").'))
    assert db.shares("SELECT B") == [(value, Fraction(1, 3)) for value in ("b1", "b2", "b3")]


@pytest.mark.parametrize(
    ("sizes", "sql"), [({"B": 2000}, "SELECT B"), ({"B": 50, "C": 50}, "SELECT B WHERE B = C OR C = 'v0'")]
)
def test_many_shares_just_past_what_is_listed_do_not_take_a_count_each(sizes, sql, monkeypatch):
    """A repair has one value of each column."""
    monkeypatch.delattr(counting.ModelCounter, "count_where")
    rows = [{"A": "a", name: f"v{n}"} for name, size in sizes.items() for n in range(size)]
    db = fdasp.Database(rows, [f"A -> {name}" for name in sizes])
    repairs = list(product(*map(range, sizes.values())))
    tally = Counter(f"v{own}" for own, *others in repairs if set(others) <= {own, 0})
    assert dict(db.shares(sql)) == {value: Fraction(number, len(repairs)) for value, number in tally.items()}


# If a1 takes b1, only b1 needs a value of C: 3 repairs. If it takes b2, both do: 9 repairs.
LOPSIDED = case("a1 b1 c1, a1 b2 c2, a2 b1 c3", "A->B B->C")
RULES = {
    "stock": "",
    "constraint": ':- 2 { choice(L,K,R,V) : V = ("1";"c1") }.',
    "preference": '#minimize { 1,K : choice(_,K,_,V), K = ("a0";"b2"), V = ("1";"c1") }.',
    "guesses": '1 { why(1..4) } 1 :- choice(_,_,_,("b1";"0")).',
    "tuples": 'violated(x,y,z) :- keep(T), value(T,"C","c2").',
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("instance", [LOPSIDED, ring(2)], ids=["lopsided", "ring"])
def test_samples_are_uniform_and_shares_exact(instance, rules, way, monkeypatch):
    force(monkeypatch, way)
    repairs = set(map(plain.repair, plain.optimal_models(instance.database().facts() + RULES[rules])))
    db = instance.database(rules=fdasp.asp(RULES[rules]))
    assert db.shares("SELECT B, C") == shares_among(repairs, "BC")
    each = 60
    drawn = Counter(frozenset(oracle.frozen(repair)) for repair in db.sample_repairs(each * len(repairs), seed=1))
    assert set(drawn) == repairs
    assert len(repairs) == 1 or is_even(drawn.values(), each)


def is_even(numbers, expected):
    """Pearson's test at the level 0.001, with Wilson and Hilferty's quantile."""
    freedom = len(numbers) - 1
    quantile = freedom * (1 - 2 / (9 * freedom) + 3.09 * math.sqrt(2 / (9 * freedom))) ** 3
    return sum((number - expected) ** 2 / expected for number in numbers) < quantile


def test_that_test_would_catch_values_picked_at_random():
    repairs = oracle.repairs(LOPSIDED.rows, LOPSIDED.fds)
    assert Counter(("a1", "b1") in oracle.evaluate(item, "AB", bool) for item in repairs) == {True: 3, False: 9}
    assert not is_even([360 // 3] * 3 + [360 // 9] * 9, 60)


def test_components_are_drawn_independently():
    db = database("a1 b1, a1 b2, a2 b1, a2 b2, a3 b1, a3 b2", "A->B")
    drawn = Counter(tuple(repair.records()) for repair in db.sample_repairs(480))
    assert len(drawn) == 8
    assert is_even(drawn.values(), 60)


def test_a_seed_gives_the_same_samples_with_and_without_the_counter():
    def drawn(way, seed, number):
        with pytest.MonkeyPatch.context() as patch:
            force(patch, way)
            return [list(repair) for repair in ring(3).database().sample_repairs(number, seed)]

    assert drawn("cases", 5, 4) == drawn("counter", 5, 6)[:4] != drawn("cases", 6, 4)


def test_a_seed_gives_the_same_samples_in_any_process(cli, write):
    given = ["repairs", write("t.lp", ring(4).database().facts()), "--sample", 8, "--seed", 3, "--format", "csv"]
    first = cli(*given, env={**os.environ, "PYTHONHASHSEED": "1"}).stdout
    assert first == cli(*given, "--no-shortcut", "parallel", env={**os.environ, "PYTHONHASHSEED": "2"}).stdout
    assert {line.partition(",")[0] for line in first.splitlines()} == {"repair", *"12345678"}


@pytest.mark.parametrize("name", MODULES)
@given(
    st.lists(st.tuples(st.sampled_from([1, 2, 3, 4, -1, -2, -3]), st.integers(0, 5)), max_size=6), st.integers(0, 12)
)
def test_the_clauses_of_a_body_with_weights_keep_the_count(name, weighed, bound):
    need(name)
    body, weights = tuple(literal for literal, _ in weighed), tuple(weight for _, weight in weighed)
    inputs = [GroundRule(CHOICE, (atom,), ()) for atom in (1, 2, 3, 4)]
    clauses = Clauses([*inputs, GroundRule(RULE, (5,), body, weights, bound), GroundRule(RULE, (), (5, 1))])
    every = product(*((atom, -atom) for atom in (1, 2, 3, 4)))
    allowed = sum(-1 in held or sum(weight for item, weight in weighed if item in held) < bound for held in every)
    assert pool.run(pool.Job(f"{name}.count", (clauses.clauses, clauses.size))).value == allowed


def test_a_counter_gives_more_digits_than_python_would_read(counter):
    free = 15_000
    assert pool.run(pool.Job(f"{counter}.count", ([[1, 2]], 2 + free))).value == 3 * 2**free


def test_an_exception_in_a_worker_is_not_taken_for_a_lack_of_memory():
    with pytest.raises(fdasp.Error, match=r"ground\.solve failed with TypeError") as stopped:
        pool.run(pool.Job("ground.solve", ("too few arguments",)))
    assert not isinstance(stopped.value, fdasp.LimitError)


def test_a_cost_never_reaches_the_counter():
    with pytest.raises(ValueError, match="cost"):
        Clauses([GroundRule(CHOICE, (1,), ()), GroundRule(COST, (), (1,), (1,))])


def ring_repairs(size):
    """By transfer matrices. Round the ring, each A and B has a value of C or none, and keeps the pairs that agree.

    One with a value has it from a kept pair. One with none would let in a pair with its neighbour's value, so a repair
    has none such.
    """
    states = list(product((0, 1), repeat=2))
    total = 0
    for start in states:
        paths = Counter([start])
        for _ in range(2 * size):
            longer = Counter()
            for ((left, own), number), right in product(paths.items(), (0, 1)):
                if own in (left, right):
                    longer[own, right] += number
            paths = longer
        total += paths[start]
    return total


@pytest.mark.parametrize("counter", ["tididi", pytest.param("ganak", marks=pytest.mark.slow)], indirect=True)
def test_the_counter_settles_a_long_ring(counter):
    assert ring_repairs(3) == len(oracle.repairs(*ring(3)[:2]))
    assert ring(40).database().count_repairs() == ring_repairs(40)


def test_the_exact_counter_is_preferred(monkeypatch):
    monkeypatch.setattr(counting, "find_spec", lambda _: True)
    assert counting._installed_counter() == "tididi"


@pytest.mark.parametrize(
    "ask", [lambda db: db.count_repairs(), lambda db: db.shares("SELECT C"), lambda db: db.sample_repairs(1)]
)
def test_what_rests_on_hashing_says_so(ask, counter, monkeypatch):
    force(monkeypatch, "counter")
    with warnings.catch_warnings(record=True, action="always") as said:
        ask(ring(2).database())
    assert any("probabilistic hashing" in str(item.message) for item in said) == (counter == "ganak")


@pytest.mark.parametrize("asked", ["repairs --count", "repairs --sample 1", "query --shares -q 'SELECT C'"])
def test_the_commands_say_so_too(asked, counter, cli, write, monkeypatch):
    force(monkeypatch, "counter")
    done = cli(*shlex.split(asked), write("t.lp", ring(2).database().facts()), "--format", "json")
    hashed = counter == "ganak"
    assert json.loads(done.stdout).get("rests_on") == (["Ganak's probabilistic hashing"] if hashed else None)
    assert done.stderr.count("warning: this result rests on Ganak") == hashed


def test_the_report_says_so_too(counter, monkeypatch):
    force(monkeypatch, "counter")
    assert ("probabilistic hashing" in ring(2).database().report("SELECT C").html) == (counter == "ganak")


def chain(length):
    """The third row starts a conflict that spreads down the whole chain."""
    names = "ABCDEFGHIJ"[: length + 1]
    rows = [dict.fromkeys(names, "0"), dict.fromkeys(names, "1"), {"A": "0", "B": "1"}]
    return Case(rows, [((left,), right) for left, right in pairwise(names)], names)


def test_a_chain_of_conflicts_has_the_repairs_that_the_manual_says():
    def stated(length):
        return (length + 1) * 2 ** (length - 1)

    assert [len(oracle.repairs(*chain(length)[:2])) for length in (2, 3)] == [stated(2), stated(3)]
    assert chain(9).database().count_repairs() == stated(9) > counting.MOST_LISTED


def test_without_the_counter_a_limit_names_it(monkeypatch):
    def stop(*_):
        raise fdasp.LimitError("the time limit was reached")

    monkeypatch.setattr(counting, "_installed_counter", lambda: None)
    monkeypatch.setattr(counting.ModelCounter, "_by_cases", stop)
    with pytest.raises(fdasp.LimitError, match=r"time limit.*pip install tididi-cnf.*pip install pyganak") as stopped:
        ring(20).database().count_repairs()
    assert counting.MOST_LISTED <= stopped.value.partial <= ring_repairs(20)


def test_a_limit_leaves_the_shares_that_are_known(monkeypatch):
    def stop(*_):
        raise fdasp.LimitError("the time limit was reached")

    monkeypatch.setattr(counting.ModelCounter, "count_components", stop)
    large = ring(12)
    beside = [{"A": "x", "C": "0"}, {"A": "x", "C": "1"}, {"A": "y", "C": "0"}]
    db = large._replace(rows=large.rows + beside).database()
    with pytest.raises(fdasp.LimitError) as stopped:
        db.shares("SELECT A WHERE C = '0' AND A IN ('a0', 'x', 'y')")
    assert (stopped.value.partial, stopped.value.partial.undecided) == ([("x", 0.5), ("y", 1)], [("a0", None)])
    with pytest.raises(fdasp.LimitError) as stopped:
        db.sample_repairs(1)
    assert stopped.value.partial == []
    page = db.report("SELECT A WHERE C = '0' AND A IN ('a0', 'x', 'y')").html
    assert (page.count("? not counted"), page.count('style="width: 50.0%"></span></span>1/2')) == (1, 1)


def test_the_command_prints_shares_and_refuses_what_does_not_go_with_them(cli, write):
    table = [write("t.csv", "A,share\na,1\na,2\na,3\nb,1\n"), "--fd", "A -> share"]
    asked = ["query", *table, "-q", "SELECT share", "--shares"]
    assert cli(*asked, "--format", "csv").stdout == "share,share'\n1,1\n2,1/3\n3,1/3\n"
    assert "leave out" in cli(*asked, "--answer", "up", code=2).stderr
    assert "no algorithm" in cli(*asked, "--as-printed", code=2).stderr
    assert "needs --sample" in cli("repairs", *table, "--seed", 1, code=2).stderr


@pytest.mark.parametrize("arguments", [(-1,), (1.5,), (1, "x"), (1, -1), (True,)])
def test_a_bad_number_or_seed_is_refused(arguments):
    with pytest.raises(fdasp.InputError, match="must be an integer"):
        LOPSIDED.database().sample_repairs(*arguments)


def test_the_real_tables_have_the_reference_shares(data):
    beers = fdasp.read(data / "beers.csv", fds=data / "beers.fds", nulls=["N/A"]).shares("SELECT city")
    assert Counter(str(share) for _, share in beers) == {"1": 329, "7/8": 4, "3/4": 6, "1/2": 136}
    met = fdasp.read(data / "met.csv", fds=data / "met.fds").shares("SELECT \"Object ID\" WHERE Country = 'Egypt'")
    assert Counter(str(share) for _, share in met) == {"1": 3, "1/2": 141, "1/3": 4}


@pytest.mark.parametrize("variant", ["majority", "largest", "pareto", "global", "completion", "strong"])
def test_shares_and_samples_follow_the_listed_repairs_of_a_variant(variant):
    prefer = 'prefer(T,U) :- value(T,"C","c1"), value(U,"C","c2").'
    rules = [fdasp.asp(prefer)] if variant in ("pareto", "global", "completion") else []
    db = LOPSIDED.database(variants=[variant], rules=rules)
    repairs = [frozenset(oracle.frozen(repair)) for repair in db.repairs()]
    assert db.shares("SELECT A, C") == shares_among(repairs, "AC")
    assert {frozenset(oracle.frozen(repair)) for repair in db.sample_repairs(200)} == set(repairs)
