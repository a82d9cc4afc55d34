"""The theorem lab: state a claim, and get a small counterexample or a verdict with its bounds."""

from fdasp.lab._generate import SHAPES, generate
from fdasp.lab._instance import Instance

__all__ = ["SHAPES", "Instance", "generate"]
