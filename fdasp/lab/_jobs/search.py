"""Searches that measure their work, and give up at a count of ground rules or of conflicts, never at a time."""

from collections.abc import Callable, Generator, Sequence
from typing import Any

import clingo

from ..._driver.jobs.guards import Guards
from ..._driver.jobs.solve import grounded, solved

Log = Callable[[clingo.MessageCode, str], None]
# A conflict takes about twice as long in a program of this many rules as in a tiny one.
_RULES_THAT_DOUBLE = 1_400
# Preprocessing costs more than it saves in so short a search.
_ARGUMENTS = ["--warn=none", "--configuration=trendy", "--sat-prepro=no", "--trans-ext=no"]


class _TooLarge(Exception):
    pass


class _RuleCounter(clingo.Observer):
    """Nothing but an exception from a callback stops grounding."""

    def __init__(self, most: int) -> None:
        self.rules, self._most = 0, most

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.rules += 1
        if self.rules > self._most:
            raise _TooLarge


def _grounded_within(log: Log, program: str, most_rules: int) -> tuple[clingo.Control | None, int]:
    """With the number of ground rules. There is no control if they are too many."""
    control = clingo.Control(_ARGUMENTS, logger=log, message_limit=50)
    control.register_observer(counter := _RuleCounter(most_rules))
    control.add(program)
    try:
        control.ground([("base", [])], Guards(log))
    except _TooLarge:
        return None, counter.rules
    return control, counter.rules


def meet(log: Log, program: str, most_rules: int, most_conflicts: int) -> list[str] | None:
    """A few models with `hypothesis`: some with few true atoms, and some by chance. None past `most_rules`."""
    control, _ = _grounded_within(log, program, most_rules)
    if not control:
        return None
    configuration: Any = control.configuration
    options, found = configuration.solve, list[str]()
    options.solve_limit, options.models, options.project = str(most_conflicts), 2, "project"
    configuration.solver.forget_on_step = "varScores,signs"
    for sign in ("neg", "rnd"):
        configuration.solver.sign_def = sign
        control.solve([(clingo.Function("hypothesis"), True)], on_model=lambda model: found.append(str(model)))
        if not found:
            break
    return found


def refute(log: Log, program: str, most_rules: int, most_conflicts: int) -> tuple[str | None, bool, int, int]:
    """A model with `refuted`, if one is found; whether one with `hypothesis` is; the ground rules; the conflicts.

    Conflicts are weighted by the size of the program. With more than `most_rules`, nothing is solved.
    """
    control, rules = _grounded_within(log, program, most_rules)
    if not control:
        return None, False, rules, 0
    weight, conflicts = 1 + rules / _RULES_THAT_DOUBLE, 0.0
    options: Any = control.configuration.solve
    models: dict[str, str] = {}
    for goal, share in (("refuted", 1.0), ("hypothesis", 0.1)):
        options.solve_limit = str(1 + int(most_conflicts * share / weight))
        with control.solve([(clingo.Function(goal), True)], yield_=True) as found:
            for model in found:
                models[goal] = str(model)
                break
        conflicts += weight * control.statistics["solving"]["solvers"]["conflicts"]
        if models:
            break
    return models.get("refuted"), bool(models), rules, int(conflicts)


def hunt(log: Log, program: str, sizes: list[int], work: int | None, most: int) -> tuple[str | None, int, int]:
    """Look for a model with `refuted` and at_most(Size), for each size in turn.

    The result is such a model, the number of sizes that have none, and the models with `hypothesis` in the last of
    those, counted up to `most`. It gives up on a size once conflicts times ground rules exceed `work`.
    """
    control = grounded(log, program, ["--warn=none", "--configuration=trendy"])
    options: Any = control.configuration.solve
    found: list[str] = []

    def within(size: int, goal: str) -> list[tuple[clingo.Symbol, bool]]:
        return [(clingo.Function("at_most", [clingo.Number(size)]), True), (clingo.Function(goal), True)]

    if work:
        options.solve_limit = "0"
        control.solve()  # only a call to solve updates the statistics
        options.solve_limit = str(1 + work // (1 + int(control.statistics["problem"]["lp"]["rules"])))
    done = 0
    for size in sizes:
        if not control.solve(within(size, "refuted"), on_model=lambda model: found.append(str(model))).unsatisfiable:
            break
        done += 1
    if found or not done:
        return next(iter(found), None), done, len(found)
    options.models, options.project = most, "show"
    control.solve(within(sizes[done - 1], "hypothesis"))
    return None, done, int(control.statistics["summary"]["models"]["enumerated"])


def solve_and_count(
    log: Log, program: str, arguments: list[str], keep: str
) -> Generator[tuple[str, int], None, tuple[list[str], int, bool]]:
    """As `solve.solve`, with notes of the ground atoms and the conflicts. A model takes as long as several."""
    control = grounded(log, program, arguments)
    yield "atom", (atoms := len(control.symbolic_atoms))
    result, statistics = solved(control, keep), control.statistics
    models = statistics["summary"]["models"]["enumerated"]
    yield "conflict", int(statistics["solving"]["solvers"]["conflicts"] + models * (1 + atoms / 1000))
    return result
