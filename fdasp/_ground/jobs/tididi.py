"""Counting the models of clauses with tididi-cnf, which is an optional extra. It compiles them, and counts exactly."""

from importlib import import_module


def count(log: object, clauses: list[list[int]], variables: int) -> int:
    tididi = import_module("tididi_cnf")
    try:
        return int(tididi.count(clauses, mode="mc", num_vars=variables).count)
    except tididi.IncompleteError:  # it has no time limit of its own
        raise MemoryError from None
