"""Proofs of claims for tables of any size. docs/proofs.md has the method, and why it is sound."""
