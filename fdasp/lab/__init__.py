"""The theorem lab: state a claim, and get a small counterexample or a verdict with its bounds. See docs/lab.md."""

from fdasp.lab._catalogue import claims
from fdasp.lab._claim import Claim, claim
from fdasp.lab._generate import SHAPES, generate
from fdasp.lab._hypothesis import instances
from fdasp.lab._instance import Instance
from fdasp.lab._outcomes import equal, subset
from fdasp.lab._verdicts import Counterexample, Verdict
from fdasp.lab._verify import replay, verify, verify_all

__all__ = [
    "SHAPES",
    "Claim",
    "Counterexample",
    "Instance",
    "Verdict",
    "claim",
    "claims",
    "equal",
    "generate",
    "instances",
    "replay",
    "subset",
    "verify",
    "verify_all",
]
