"""The prover leaves out preferences, which is sound only for a claim about each optimal model by itself."""

import mutants
import pytest
from first_order import linked_for_proof

import fdasp
from fdasp import lab
from fdasp._model.errors import RulesError
from fdasp.lab._claims.claim import resolve
from fdasp.lab._instances.schema import given
from fdasp.lab._proofs import assembly

pytest.importorskip("cvc5")
pytest.importorskip("z3")
pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

PREFERRED = "{ picked(Row) } :- row(Row). #maximize { 1,Row : picked(Row) }.\n"


def prove(claim, **options):
    return lab.prove(claim, fds="A -> B", workers=1, effort=0.1, **options)


def test_what_every_repair_has_the_preferred_ones_have(write):
    claim = write("claim.lp", "violation(Tuple) :- tuple(Tuple), not keep(Tuple), not claims(Tuple,_,_,_,_).")
    assert prove(claim, variants="majority").verdict == "proved"


def test_a_claim_that_fails_in_an_optimal_model_is_refuted_and_has_no_proof(write):
    claim = write("claim.lp", PREFERRED + "violation(Row) :- picked(Row).")
    assert prove(claim).verdict == "refuted"
    linked = linked_for_proof(resolve(claim))
    assert not mutants.is_proved(assembly.assemble(linked), linked, given("A -> B"), (), 0.25)


def test_a_claim_that_needs_the_preference_stays_open(write):
    (schema,) = prove(write("claim.lp", PREFERRED + "violation(Row) :- row(Row), not picked(Row).")).schemas
    assert schema.verdict == "open"
    assert "leaves out the preferences" in schema.note


@pytest.mark.parametrize(
    "rules",
    [
        "violation(Row) :- in_every_model(Row).",
        "in(copy,cell(Row,Attr,Val)) :- cell(Row,Attr,Val). violation(Row) :- in(copy,in_every_model(Row)).",
    ],
)
def test_a_claim_about_all_optimal_models_is_refused(rules, write):
    """Each is false, and would be true without the preference."""
    claim = write("claim.lp", f"{PREFERRED}in_model(Row) :- picked(Row). {rules}")
    assert lab.replay(fdasp.Database([{"A": "a", "B": "b"}], ["A -> B"]), claim).verdict == "refuted"
    with pytest.raises(RulesError, match=r"claim.lp:1: .* it optimises"):
        prove(claim)


def test_a_hint_cannot_optimise(write):
    with pytest.raises(RulesError, match="it optimises"):
        prove("lemma-1-unique", hints=fdasp.asp("never :- row(Row), not row(Row). #minimize { 1,Row : row(Row) }."))
