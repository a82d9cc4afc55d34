"""Counting the models of clauses with Ganak, for the platforms that tididi-cnf lacks.

Its cache tells subformulas apart by their hashes alone, so a collision gives a wrong count. pyganak has no switch for
that. Ganak's approximate counting is off unless it is asked for.
"""

from importlib import import_module


def count(log: object, clauses: list[list[int]], variables: int) -> int:
    counter = import_module("pyganak").Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    return int(counter.count())
