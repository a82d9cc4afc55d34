"""The prover alone, without the search that runs before it, proves nothing that clingo refutes."""

import os
import tomllib
from itertools import islice
from pathlib import Path

import mutants
import pytest
from first_order import linked_for_proof

import fdasp
from fdasp import lab
from fdasp._driver import asp_files
from fdasp._driver.rules import Rules
from fdasp._model.errors import RulesError
from fdasp.lab._claims.claim import from_file, resolve
from fdasp.lab._instances.schema import Schema, given
from fdasp.lab._proofs import assembly, preparation

pytest.importorskip("cvc5")
pytest.importorskip("z3")

ROOT = Path(__file__).parents[2]
FALSE = ROOT / "benchmarks/false_statements"
KNOWN = tomllib.loads((FALSE / "counterexamples.toml").read_text(encoding="utf-8"))
# A call that fails takes all the work that it may. Each test shows that this much proves a true claim of its kind.
EFFORT = 0.25
# The mutants of each claim that FDASP_MUTANTS=all takes; otherwise two. A short program has few that clingo refutes.
COUNTS = {
    "lemma-1-model": 50,
    "lemma-1-unique": 50,
    "lemma-1-overlap": 30,
    "lemma-1-pairs-sound": 50,
    "lemma-1-pairs-complete": 50,
    "lemma-2-sound": 25,
    "proposition-3-complete": 25,
    "lemma-2-complete": 50,
    "lemma-3-sound": 50,
    "lemma-3-acyclic-complete": 50,
    "encodings-closure": 50,
    str(ROOT / "examples/claims/no_disagreement_null_free.lp"): 20,
    "proposition-6": 2,
    "inclusions-down-in-up": 2,
    "algorithm-6-down-complete": 2,
    "sequel-proposition-3-sc-in-c": 2,
}


def proves(claim, schema, select=(), rules=None, hints=(), effort=EFFORT):
    linked = linked_for_proof(claim, rules)
    return mutants.is_proved(assembly.assemble(linked, hints), linked, schema, select, effort)


def case_of(instance):
    select = instance.parsed_queries[0].select if instance.parsed_queries else ()
    return Schema(instance.attributes, instance.fds), select


@pytest.mark.slow
@pytest.mark.parametrize("name", COUNTS, ids=lambda name: Path(name).stem)
def test_no_mutant_is_proved(name):
    claim, count = resolve(name), COUNTS[name] if os.environ.get("FDASP_MUTANTS") == "all" else 2
    linked, hints = linked_for_proof(claim), preparation.stock_hints(claim)
    assert proves(claim, given("A -> B"), ("A", "B") if "query" in linked.needs else (), hints=hints)
    found = list(islice(mutants.refuted_mutants(linked, hints, Path(name).stem), count))
    assert len(found) == count
    assert [fault for fault, case in found if mutants.is_proved(*case, EFFORT)] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in KNOWN if name.endswith(".lp")])
def test_no_false_statement_is_proved_on_the_schema_that_refutes_it(name, instance):
    """test_false_statements.py confirms the counterexamples."""
    known = {key: KNOWN[name][key] for key in ("rows", "fds", "query", "probe") if key in KNOWN[name]}
    try:
        proved = proves(from_file(FALSE / name), *case_of(instance(**known)), effort=EFFORT / 2)
    except RulesError as refusal:
        proved = "the prover does not cover this rule" not in str(refusal)
    assert not proved


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "lemma-3-complete",
        "proposition-3-sound",
        "proposition-8-up-sound",
        "proposition-8-up-complete",
        "proposition-8-up-in-plus",
        "repair-procedure-maximal",
        "sequel-proposition-5-sc-sound",
    ],
)
def test_no_fault_of_the_papers_is_proved(name, faults):
    assert not proves(resolve(name), *case_of(faults[name]))


@pytest.fixture
def claim_of(write):
    return lambda rules: from_file(write("claim.lp", rules))


@pytest.mark.parametrize(
    ("false", "true"),
    [
        pytest.param(
            "violation(x) :- #count { Row : row(Row) } >= 9.",
            "violation(x) :- #count { Row : row(Row) } >= 3, not cell(_,_,_).",
            id="many rows",
        ),
        pytest.param(
            'violation(x) :- cell(Row,"A",Val), cell(Row,"B",Val).',
            'violation(x) :- cell(Row,"A",Val), not box(Row,"A",Val).',
            id="one value in two columns",
        ),
        pytest.param(
            'cell(Row,"B",Val) :- cell(Row,"A",Val). violation(x) :- cell(Row,"B",V), cell(Row,"B",W), V != W.',
            'violation(x) :- cell(Row,"B",Val), cell(Row,"B",Else), Val != Else.',
            id="a rule that adds to an input",
        ),
        pytest.param(
            "violation(x) :- row(Row), row(Other), Row != Other, not rival(Row,Other), maximal(Row).",
            "violation(x) :- rival(Row,Row), maximal(Row).",
            id="the index of rivals",
        ),
        pytest.param(
            "violation(x) :- tuple(Tuple), not selected(Tuple).",
            "violation(x) :- tuple(Tuple), not selected(Tuple), not where(_).",
            id="a WHERE",
        ),
        pytest.param(
            "loop(Row) :- loop(Row), row(Row). violation(x) :- row(Row), not loop(Row).",
            "loop(Row) :- loop(Row), row(Row). violation(x) :- loop(Row).",
            id="the least fixed point",
        ),
    ],
)
def test_a_false_claim_is_not_proved_where_its_true_neighbour_is(false, true, claim_of):
    schema, hints = given([], 2), asp_files.load_sources(fdasp.asp("never(loop(Row)) :- loop(Row)."))
    hints = hints if "loop" in true else ()
    assert proves(claim_of(true), schema, ("A",), hints=hints)
    assert not proves(claim_of(false), schema, ("A",), hints=hints, effort=0.05)


@pytest.mark.parametrize(
    "hint",
    [
        "never(box(Row,Attr,Val)) :- box(Row,Attr,Val).",
        "never :- conflict(_,_,_).",
        "order(Row,Other) :- row(Row), row(Other).",
        "order(Row,Other) :- row(Row), row(Other), Row != Other.",
        "never :- denied. denied :- row(_).",
    ],
)
def test_a_false_hint_is_not_assumed(hint, claim_of):
    claim = claim_of("violation(Key) :- conflict(_,Key,_).")
    assert not proves(claim, given("A -> B"), hints=asp_files.load_sources(fdasp.asp(hint)), effort=0.05)


def test_a_witness_that_is_no_stable_model_is_not_used(claim_of):
    """Were the empty mapping a T-mapping, no tuple would be entailed."""
    hints = asp_files.load_sources(fdasp.asp("witness(nothing)."))
    assert not proves(claim_of("violation(t) :- entailed(t)."), given([], 2), hints=hints, effort=0.05)


@pytest.mark.slow
def test_that_repairs_exist_is_not_assumed_under_rules_that_take_some_away(claim_of, instance):
    claim, case = resolve("algorithm-6-down-complete"), instance("a1 b1, a1 b2", "A>B", "SELECT A, B")
    rules = Rules.load(fdasp.asp(":- choice(Lhs,Key,Rhs,Val), claims(_,Lhs,Key,Rhs,Other), Other < Val."))
    assert lab.replay(case, claim, rules=rules).verdict == "refuted"
    assert proves(claim, *case_of(case))
    assert not proves(claim, *case_of(case), rules=rules)
