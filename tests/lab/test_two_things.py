"""Claims about a second table or set of dependencies, further databases, given tables, and two variants."""

import json
from dataclasses import replace
from itertools import product

import oracle
import pytest

import fdasp
from fdasp import lab
from fdasp._driver.rules import Rules
from fdasp.lab._claims.claim import resolve
from fdasp.lab._instances import second
from fdasp.lab._search.bounds import Bounds, with_needs
from fdasp.lab._search.prepare import PreparedClaim
from fdasp.lab._search.shrink import steps

BOTH = ("second_rows", "second_fds")
LARGER = "in(larger,cell(R,A,V)) :- cell(R,A,V). in(larger,cell(R,A,V)) :- second_cell(R,A,V).\n"
STAYS_CONSISTENT = LARGER + "hypothesis :- not inconsistent. violation(K) :- in(larger,conflict(_,K,_))."
RANDOM = {"strategy": "random", "instances": 100}


def stays_consistent(db, second_rows):
    return not db.is_consistent() or db.with_rows([*db.rows, *second_rows]).is_consistent()


def adding_rows_breaks(case):
    return not oracle.conflicts(case.rows, case.fds) and oracle.conflicts(case.rows + case.second_rows, case.fds)


@pytest.fixture(scope="module")
def pairs(sample):
    return [second.drawn(case, BOTH, str(at)) for at, case in enumerate(sample) if len(case.attributes) == 3][:16]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "strategy"), [*product(["asp"], ["random", "exhaustive", "solver"]), ("python", "random")]
)
def test_each_strategy_finds_and_shrinks_a_second_table(language, strategy, write):
    claim = write("c.lp", STAYS_CONSISTENT) if language == "asp" else stays_consistent
    verdict = lab.verify(claim, strategy=strategy)
    found = verdict.counterexample.instance
    assert verdict.searches[0].strategy == strategy
    assert adding_rows_breaks(found)
    assert len(found.rows + found.second_rows) == 2
    assert not any(adding_rows_breaks(step.without_duplicates()) for step in steps(found))


def test_a_drawn_second_set_is_often_another_cover(sample):
    def is_other_cover(case):
        one, other = case.database(), case.database().with_fds(case.second_fds)
        same = all(one.scheme_closure(left) == other.scheme_closure(left) for left, _ in one.fds + other.fds)
        return same and set(one.fds) != set(other.fds)

    assert 5 <= sum(is_other_cover(second.drawn(case, BOTH, str(at))) for at, case in enumerate(sample)) <= 30


@pytest.mark.slow
def test_the_solver_finds_equivalent_covers_that_disagree(root):
    found = lab.verify(root / "examples/claims/equivalent_covers.lp", strategy="solver").counterexample.instance
    one, other = found.database(), found.database().with_fds(found.second_fds)
    assert all(one.scheme_closure(left) == other.scheme_closure(left) for left, _ in one.fds + other.fds)
    assert oracle.conflicts(found.rows, found.fds)
    assert not oracle.conflicts(found.rows, found.second_fds)


@pytest.mark.slow
def test_the_solver_shows_a_true_claim_about_two_tables(write):
    claim = write("c.lp", LARGER + "violation(K) :- conflict(L,K,R), not in(larger,conflict(L,K,R)).")
    assert lab.verify(claim, strategy="solver", rows=3, dependencies=2).verdict == "holds-within-bounds"


def test_the_exhaustive_search_has_every_pair():
    """Two attributes with one value make 3 rows, of which two tables hold two in 3 + 9 + 3 ways, and 4 sets each."""
    found = list(with_needs(2, Bounds(2, 2, 1, 2), BOTH, symmetric=False))
    assert len(found) == len(set(found))
    assert sum(len(case.attributes) == 2 for case in found) == 15 * 4 * 4


def test_the_first_table_is_the_one_that_the_seed_always_gave(sample, pairs):
    assert all(replace(case, second_records=None, second_fds=None) in sample for case in pairs)


def sides(text, cases, **rules):
    checker = PreparedClaim(resolve(text), Rules.load(**rules), True, 60).checker
    return [checker.examine(case).sides for case in cases]


def shown(answers):
    return "{" + ", ".join(sorted(" ".join(answer) for answer in answers)) + "}"


def test_a_further_database_has_the_whole_theory_and_leaves_the_first_alone(pairs, write):
    cases = [replace(case, parsed_queries=(replace(case.parsed_queries[0], where=None),)) for case in pairs]
    claim = LARGER + "in(larger,fd(L,R)) :- second_fd(L,R). claimed(left_in_right).\n"
    claim += "left(X) :- certain_up(X). right(X) :- in(larger,certain_up(X))."

    def up(rows, fds, case):
        return shown(oracle.over_repairs(oracle.repairs(rows, fds), case.parsed_queries[0].select, bool)["up"])

    assert [(found["left"], found["right"]) for found in sides(write("c.lp", claim), cases)] == [
        (up(case.rows, case.fds, case), up(case.rows + case.second_rows, case.second_fds, case)) for case in cases
    ]


def test_a_variant_optimises_in_each_database_alone(instance, write):
    """The first table's majority is for b1, and that of both tables for b2. Row 1 has the same weight in both."""
    case = instance("a1 b1 c1, a1 b1 c2, a1 b2 c1", "A>B", "SELECT B")
    case = replace(case, second_records=(("a1", "b2", "c2"), ("a1", "b2", "c3")))
    claim = (
        LARGER + "sure(X) :- certain_up(X). left(X) :- sure(X). right(X) :- in(larger,sure(X)). claimed(left_in_right)."
    )
    (found,) = sides(write("c.lp", claim), [case], variant_names="majority")
    assert (found["left"], found["right"]) == ("{b1}", "{b2}")


def test_a_database_can_be_made_from_a_repair_and_another_from_that(write):
    chain = "in(kept,cell(T,A,V)) :- keep(T), value(T,A,V). in(again,cell(T,A,V)) :- in(kept,value(T,A,V)).\n"
    claim = write("c.lp", chain + "violation(T) :- in(again,tuple(T)), not in(kept,tuple(T)).")
    assert lab.verify(claim, strategy="random", instances=20, attributes=3, rows=3).verdict == "not-refuted"
    claim = write("d.lp", chain + "violation(T) :- tuple(T), not in(again,tuple(T)).")
    assert lab.verify(claim, strategy="random", instances=20, attributes=3, rows=3).verdict == "refuted"


def test_a_claims_own_predicates_of_these_names_stay_its_own(write, instance):
    own = "second_cell(R,A,V) :- cell(R,A,V). in(V,row(R)) :- second_cell(R,_,V). violation(V) :- in(V,row(2))."
    assert lab.replay(instance("a1, a2", ""), write("c.lp", own)).counterexample.sides == {"violation": "{a2}"}


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("violation(x) :- in(lager,inconsistent), in(larger,acyclic).", "c.lp:2: no rule says what lager holds"),
        ("violation(x) :- in(larger,inconsistant).", "c.lp:2: .*did you mean inconsistent/0"),
        ("violation(D) :- in(D,inconsistent).", "c.lp:2: in/2 takes a constant and an atom"),
        ("violation(X) :- in(larger,inconsistent).", "c.lp:2: unsafe"),
    ],
)
def test_mistakes(rule, message, write):
    with pytest.raises(fdasp.InputError, match=message):
        lab.verify(write("c.lp", LARGER + rule))


def test_a_saved_file_and_a_log_hold_both_things(write, tmp_path, instance):
    claim = write("c.lp", STAYS_CONSISTENT + " in(larger,fd(L,R)) :- second_fd(L,R).")
    first = lab.verify(claim, log=tmp_path / "log", **RANDOM)
    written = (tmp_path / "log").read_text()
    assert lab.verify(claim, log=tmp_path / "log", **RANDOM).to_json() == first.to_json()
    assert (tmp_path / "log").read_text() == written
    assert (
        first.to_json()["counterexample"]["second_fds"] == [*map(str, first.counterexample.instance.second_fds)] != []
    )
    first.counterexample.save(tmp_path / "found.lp")
    assert lab.replay(tmp_path / "found.lp").counterexample.instance == first.counterexample.instance
    assert lab.replay(tmp_path / "found.lp", claim).verdict == "refuted"
    with pytest.raises(fdasp.InputError, match="needs a second table"):
        lab.replay(instance("a1 b1", "A>B"), claim)


def test_a_database_made_in_a_claim_has_the_variant_unless_it_names_rules(instance):
    def conclusion(instance):
        return lab.equal((instance.database().count_repairs(), instance.database(rules=()).count_repairs()), (1, 2))

    case = instance("a1 b1 c1, a1 b1 c2, a1 b2 c1", "A>B")
    assert lab.replay(case, conclusion, variants="majority").verdict == "not-refuted"
    assert lab.replay(case, conclusion).verdict == "refuted"


PEOPLE = [("Ann", 9, "Oslo"), ("Ann", 9, "Bern"), ("Ann", 10, "Oslo"), ("Bo", 100, None)]


@pytest.fixture
def people():
    return fdasp.Database(PEOPLE, ["Name -> Age"], ["Name", "Age", "Home town"])


def test_a_given_table_has_its_names_values_and_rules(people, write, tmp_path, recwarn):
    claim = write("c.lp", 'violation(X) :- certain_up(X), cell(_,"Home town",_).')
    sql = "SELECT Name WHERE Age < 10 OR Age IN (100)"
    assert lab.replay(people, claim, query=sql).counterexample.sides == {"violation": "{Bo}"}
    found = lab.replay(people.with_rules(variants="majority"), claim, query=sql).counterexample
    assert found.sides == {"violation": "{Ann, Bo}"}
    assert not recwarn.list
    found.save(tmp_path / "found.lp")
    assert lab.replay(tmp_path / "found.lp").counterexample.sides == found.sides


def test_a_claim_in_python_gets_the_values_themselves(people):
    def conclusion(db, second_rows, probe):
        return lab.equal(sum(row["Age"] for row in [*db.rows, *second_rows, probe]), 131)

    assert lab.replay(people, conclusion, second_rows=[{"Age": 1}], probe={"Age": 2}).verdict == "not-refuted"


def test_the_command_on_a_table(cli, write):
    write("t.csv", "Name,Age\nAnn,9\n")
    write("more.csv", "Age,Name\n10,Ann\n")
    write("t.fds", "Name -> Age\n")
    write("c.lp", STAYS_CONSISTENT)
    on = ["--on", "t.csv", "--fds", "t.fds"]
    (verdict,) = json.loads(cli("verify", "c.lp", *on, "--second", "more.csv", "--format", "json", code=1).stdout)
    assert verdict["counterexample"]["second_rows"] == [{"Name": "Ann", "Age": "10"}]
    assert "not-refuted" in cli("verify", "lemma-3", *on).stdout
    assert "give it with --second" in cli("verify", "c.lp", *on, code=2).stderr
    assert "go with --on" in cli("verify", "c.lp", "--second-fds", "t.fds", code=2).stderr


def test_two_variants_are_contrasted(instance):
    """Most rows say b1, and the two repairs are of one size."""
    case = instance("a1 b1, b1 a1, a1 b1, a1 b2", "A>B")
    found = lab.replay(case, "same-as-stock-repairs", variants="majority", against="largest").counterexample
    assert (found.sides["largest"], found.sides["variant"]) == ("{a1 b1} or {a1 b2}", "{a1 b1}")
    assert lab.replay(case, "same-as-stock-repairs", variants="majority", against="majority").verdict == "not-refuted"


@pytest.mark.slow
def test_a_claim_in_python_on_equivalent_covers_is_refuted_by_default(root):
    found = lab.verify(root / "examples/claims/equivalent_covers.py").counterexample.instance
    assert oracle.chase(found.rows, found.fds) != oracle.chase(found.rows, found.second_fds)
