"""What the solver is asked: the best model, one near to another, and the constraints that leave none."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import clingo
from clingo import Symbol

from ..._model.halving import needed
from .matching import Grounding

ARGUMENTS = ("--opt-strategy=usc", "--heuristic=Domain")
_PATIENCE = 20_000
"""In conflicts."""


class Solution(NamedTuple):
    atoms: set[Symbol]
    """At least those that are no facts."""
    cost: dict[int, int]
    """By priority, the highest first."""


def best(grounding: Grounding, assumed: Sequence[int] = ()) -> Solution | None:
    found: list[Solution] = []

    def take(model: clingo.Model) -> None:
        cost = zip(sorted(grounding.weights.levels, reverse=True), grounding.weights.cost(model), strict=True)
        found.append(Solution(set(model.symbols(shown=True)), dict(cost)))

    grounding.control.solve(assumed, on_last=take)
    return found[0] if found else None


def has_model(grounding: Grounding, assumed: Sequence[int]) -> bool:
    """At whatever cost."""
    options: Any = grounding.control.configuration.solve
    options.opt_mode, usual = "ignore", options.opt_mode
    found = grounding.control.solve(assumed).satisfiable
    options.opt_mode = usual
    return bool(found)


def lean_to(grounding: Grounding, literals: Iterable[int]) -> None:
    """From now on the search tries these first, so that no model it finds fails more of them than it must."""
    with grounding.control.backend() as backend:
        for literal in literals:
            sign = clingo.HeuristicType.True_ if literal > 0 else clingo.HeuristicType.False_
            backend.add_heuristic(abs(literal), sign, 1, 1, [])


def as_good(grounding: Grounding, known: Solution, assumed: Sequence[int]) -> Solution:
    """The first model that a short search finds at the cost of the `known` one, or else that one."""
    options: Any = grounding.control.configuration
    options.solver.opt_strategy, options.solve.solve_limit, options.solve.models = "bb", str(_PATIENCE), 1
    if known.cost:
        options.solve.opt_mode = ",".join(map(str, ("enum", *known.cost.values())))
    found = best(grounding, assumed)
    return found if found and found.cost == known.cost else known


def _each_alone(grounding: Grounding, fixed: Sequence[int], suspects: Sequence[int]) -> list[int]:
    """Those without which the others leave a model. One search finds them all; halving takes two for each."""
    with grounding.control.backend() as backend:
        only_one = backend.add_atom()
        backend.add_rule([only_one], choice=True)
        several = backend.add_atom()
        backend.add_weight_rule([several], 2, [(-item, 1) for item in suspects])
        backend.add_rule([], [only_one, several])
    found: list[int] = []

    def take(model: clingo.Model) -> None:
        found.append(next(item for item in suspects if not model.is_true(item)))
        model.context.add_clause([found[-1]])

    options: Any = grounding.control.configuration.solve
    options.models, usual = 0, options.models
    grounding.control.solve([*fixed, only_one], on_model=take)
    options.models = usual
    return sorted(found, key=suspects.index)


def at_fault(grounding: Grounding, fixed: Sequence[int], statements: Sequence[Sequence[int]]) -> list[int]:
    """Switches that leave no model together, and leave one without any one of them. The `fixed` are assumed too.

    It first finds the statements, and then among their switches the instances.
    """

    def leave_no_model(assumed: Iterable[int]) -> bool:
        return not has_model(grounding, [*fixed, *assumed])

    if not statements or not leave_no_model(chain(*statements)):
        return []
    suspects = [*chain(*needed(statements, lambda some: leave_no_model(chain(*some))))]
    sure = _each_alone(grounding, fixed, suspects)
    return sure + needed([item for item in suspects if item not in sure], leave_no_model, sure)
