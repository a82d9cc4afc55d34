"""Counting the models of clauses with Ganak, which is an optional extra."""

from importlib import import_module


def count(log: object, clauses: list[list[int]], variables: int) -> int:
    counter = import_module("pyganak").Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    return int(counter.count())
