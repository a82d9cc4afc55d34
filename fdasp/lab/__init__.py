"""The theorem lab: state a claim, and get a counterexample, a bounded verdict or a proof."""

from fdasp._model.results import Score
from fdasp.lab._campaigns.verdicts import Counterexample, Verdict
from fdasp.lab._campaigns.verify import replay, verify, verify_all
from fdasp.lab._claims.claim import Claim, claim, claims
from fdasp.lab._claims.outcomes import equal, subset
from fdasp.lab._experiments import changed_cells, inject, score
from fdasp.lab._instances.generate import SHAPES, generate, instances
from fdasp.lab._instances.instance import Instance
from fdasp.lab._proofs.prove import prove
from fdasp.lab._proofs.results import Proof

__all__ = [
    "SHAPES",
    "Claim",
    "Counterexample",
    "Instance",
    "Proof",
    "Score",
    "Verdict",
    "changed_cells",
    "claim",
    "claims",
    "equal",
    "generate",
    "inject",
    "instances",
    "prove",
    "replay",
    "score",
    "subset",
    "verify",
    "verify_all",
]
