"""Claims that can tell numbers, repeated rows or names get them, and a verdict names what no instance had."""

import json
from dataclasses import replace
from decimal import Decimal
from random import Random

import oracle
import pytest

import fdasp
from fdasp import Dependency, lab
from fdasp._driver.rules import Rules
from fdasp._model.query import Query
from fdasp._reading.sql import parse_query
from fdasp.lab._claims.claim import resolve
from fdasp.lab._claims.given import GivenTable
from fdasp.lab._instances import drawing, variation
from fdasp.lab._instances.decoding import from_atoms
from fdasp.lab._search.prepare import PreparedClaim

pytestmark = pytest.mark.filterwarnings("ignore:.*the table has no column")
QUICK = {"strategy": "exhaustive", "attributes": 2, "rows": 2, "workers": 1}
slow = pytest.mark.slow

# A false claim, and what its smallest counterexample looks like.
FALSE = {
    "negative": ("violation(V) :- integer(V,N), N < 0.", {"rows": [{"A": "-1"}]}),
    "zero": ("violation(V) :- integer(V,0).", {"rows": [{"A": "0"}]}),
    "decimal": (
        'violation(V) :- rank(_,V,R), rank("0",Low), rank("1",High), Low < R < High.',
        {"rows": [{"A": "0.5"}]},
    ),
    "mentioned": ("violation(V) :- integer(V,N), 860 < N < 862.", {"rows": [{"A": "861"}]}),
    "repeat": (
        "more(R,S) :- cell(R,A,V), row(S), not cell(S,A,V). "
        "violation(R) :- row(R), row(S), R != S, not more(R,S), not more(S,R).",
        {"rows": [{"A": "a1"}] * 2},
    ),
    "value": ('violation(R) :- cell(R,"size","XL").', {"rows": [{"size": "XL"}]}),
    "listed value": ('odd("n/a"). violation(R) :- cell(R,_,V), odd(V).', {"rows": [{"A": "n/a"}]}),
    "source": ('violation(R) :- source(R,"depot.csv").', {"source_names": ["depot.csv"]}),
    "line": ("violation(R) :- line(R,L), line(S,L), R < S.", {"rows": [{"A": "a1"}] * 2}),
    "aggregate": ("violation(V) :- term((max,_),_,_,number(V)).", {"query": "SELECT MAX(A)", "rows": [{"A": "1"}]}),
    "own rows": (
        'cell(1,"A","k"; 1,"B","v"). violation(k) :- conflict("A","k","B").',
        {"rows": [{"A": "k", "B": "b1"}, {"A": "k", "B": "v"}]},
    ),
    "own columns": ('fd("isbn","title"). violation(K) :- conflict("isbn",K,_).', {"fds": ["isbn -> title"]}),
}


@pytest.mark.parametrize(
    "name", [name if name in ("decimal", "repeat", "own rows") else pytest.param(name, marks=slow) for name in FALSE]
)
def test_a_counterexample_shrinks_and_survives_the_log_a_file_and_plain_clingo(name, write, tmp_path, clingo):
    text, expected = FALSE[name]
    claim, log = write("c.lp", text), tmp_path / "log"
    verdict = lab.verify(claim, log=log, **QUICK)
    found = verdict.counterexample
    assert {key: json.loads(json.dumps(found.to_json()))[key] for key in expected} == expected
    assert found.smallest is None
    assert found.to_latex().count("\\\\\n") == 1 + len(found.instance.rows)
    logged = log.read_text()
    assert lab.verify(claim, log=log, **QUICK).to_json() == verdict.to_json()
    assert log.read_text() == logged
    found.save(tmp_path / "saved.lp")
    assert lab.replay(tmp_path / "saved.lp").counterexample.instance.grid() == found.instance.grid()
    assert "refuted" in clingo("saved.lp")[-1]


def test_a_claim_in_python_gets_numbers_as_a_file_has_them():
    def no_debt(db):
        return not any(value.startswith("-") for row in db.rows for value in row.values())

    assert lab.verify(no_debt, **QUICK).counterexample.instance.rows == [{"A": "-1"}]


@slow
def test_a_variant_that_counts_rows_gets_repeated_ones(write):
    claim = write(
        "c.lp",
        "violation(V) :- claims(_,L,K,R,V), not in_some(V). in_some(V) :- claims(T,_,_,_,V), keep(T)."
        "hypothesis :- in_every_model(V), conflict(_,_,_). in_model(V) :- in_some(V).",
    )
    options = {"variants": "majority", "fds": "A -> B", "effort": 0.05}
    rows = lab.verify(claim, **options).counterexample.instance.records
    assert sorted(map(rows.count, set(rows))) == [1, 2]


@pytest.mark.parametrize(
    ("text", "options", "unseen"),
    [
        ("violation(V) :- spelling(V,_).", QUICK, ["spelling/2"]),
        ("#defined weight/2. violation(W) :- weight(_,W).", QUICK, ["weight/2"]),
        ('violation(R) :- value(R,"size",_).', {**QUICK, "fds": "item -> price"}, ['the column "size"']),
        (
            'violation(N) :- cell(R,"A","x"), integer(_,N), source(R,"hq").',
            {"strategy": "random", "instances": 20},
            ["numbers", "repeated rows", 'the value "x" in "A"', '"hq"'],
        ),
    ],
)
def test_a_verdict_names_what_no_instance_had(text, options, unseen, write):
    verdict = lab.verify(write("c.lp", text), **options)
    assert (verdict.verdict, verdict.to_json()["unseen"]) == ("not-refuted", unseen)
    assert f"no instance had: {'; '.join(unseen)}" in str(verdict)


@slow
def test_the_rules_under_test_count_too():
    verdict = lab.verify("inclusions-down-in-up", variants="declared-false", **QUICK)
    assert (verdict.verdict, verdict.unseen) == ("not-refuted", ["denied/3"])


@slow
def test_a_true_claim_about_numbers_holds_only_by_a_complete_search_over_some(write):
    claim = write("c.lp", "violation(V) :- integer(V,N), rank(_,V,R), integer(W,M), rank(_,W,S), N < M, R >= S.")
    by_samples = lab.verify(claim, **QUICK)
    assert (by_samples.verdict, by_samples.sampled) == ("not-refuted", ["numbers"])
    solved = lab.verify(claim, **{**QUICK, "strategy": "solver"})
    assert solved.verdict == "holds-within-bounds"
    assert ["-1", "0", "2"] in [bounds.get("numbers") for bounds in solved.to_json()["exhausted"]]


def test_a_claim_that_cannot_take_numbers_is_not_unknown():
    def counts_from_one(db):
        return all("0123456789".index(value[1]) for row in db.rows for value in row.values())

    verdict = lab.verify(counts_from_one, **QUICK)
    assert verdict.verdict == "not-refuted"
    assert "cannot take" in verdict.note


def test_a_counterexample_shows_the_dependencies_of_the_claim(write):
    claim = write("c.lp", 'fd("B","A"). violation(Key) :- conflict(_,Key,_).')
    found = lab.verify(claim, dependencies=0, **QUICK).counterexample
    assert found.instance.fds == (Dependency(("B",), "A"),)
    assert oracle.conflicts(found.instance.rows, found.instance.fds)
    on_a_table = lab.replay(fdasp.Database([("x", "y"), ("z", "y")], ["A -> B"], ["A", "B"]), claim).counterexample
    assert on_a_table.to_json()["fds"] == ["A -> B", "B -> A"]


@slow
def test_the_catalogue_can_tell_none_of_these(catalogue):
    assert {PreparedClaim(claim, Rules(), True, 10).interests for claim in catalogue.values()} == {
        variation.Interests()
    }


@pytest.fixture
def varied():
    kinds = frozenset({variation.NUMBERS, variation.REPEATS, variation.LINES, variation.AGGREGATES})
    interests = variation.Interests(kinds, columns=("unit price",), names=("it's",))
    random, sizes = Random(5), drawing.Sizes(4, 5, 3, 3, 3, 3)
    plain = (drawing.draw(random, sizes, {"query", "sources"}) for _ in range(25))
    return [variation.vary(random, instance, interests, sizes, None) for instance in plain]


def test_a_varied_instance_reads_back_from_its_facts_and_its_sql(varied):
    def content(instance):
        lines = instance.row_lines or tuple(range(1, len(instance.rows) + 1))
        return instance.rows, set(instance.fds), [*map(instance.source_name, instance.row_sources)], lines

    for instance in varied:
        query = instance.parsed_queries[0]
        back = from_atoms(instance._atoms())
        assert content(back) == content(instance)
        for other in (back.parsed_queries[0], parse_query(instance.query, instance.attributes)):
            assert (other.select, other.aggregates, other.tested) == (query.select, query.aggregates, query.tested)
    numbers = {Decimal(v) for item in varied for row in item.rows for v in row.values() if v[0] in "-0123456789"}
    assert min(numbers) < 0
    assert 0 in numbers
    assert any(number % 1 for number in numbers)


@pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
def test_the_facts_about_numbers_are_those_that_the_same_table_gets_from_a_user(varied, write):
    claim = resolve(write("c.lp", 'violation(V) :- selected(_), rank(_,V,R), rank("7",R), integer(V,_).'))
    checker = PreparedClaim(claim, Rules(), True, 10).checker

    def about_numbers(instance):
        return {
            fact
            for fact in checker.facts(instance).replace(". ", ".\n").split("\n")
            if fact.startswith(("rank", "integer", "_left"))
        }

    for drawn in varied:
        instance = replace(drawn, parsed_queries=(Query(drawn.attributes, drawn.parsed_queries[0].where),))
        given = GivenTable(instance.database(), instance.query, None, None, None).instance(checker)
        assert about_numbers(instance) == about_numbers(given)
