"""Grounding and solving."""

from collections.abc import Callable, Generator
from functools import cache

import clingo

from .guards import Guards

Log = Callable[[clingo.MessageCode, str], None]
Outcome = tuple[list[str], int, bool]


def grounded(log: Log, program: str, arguments: list[str]) -> clingo.Control:
    control = clingo.Control(arguments, logger=log, message_limit=50)
    control.add(program)
    control.ground([("base", [])], Guards(log))
    return control


def solve(log: Log, program: str, arguments: list[str], keep: str) -> Generator[None, None, Outcome]:
    """Its one note says that grounding has ended."""
    control = grounded(log, program, arguments)
    yield None
    return solved(control, keep)


def solved(control: clingo.Control, keep: str) -> Outcome:
    """The shown atoms of the optimal models that `keep` names; their number; whether the search is over."""
    models: list[str] = []
    last: list[clingo.Symbol] | None = None
    spell = cache(str)  # later models repeat their atoms, and clingo is slow to print one

    def on_model(model: clingo.Model) -> None:
        nonlocal last
        if model.cost and not model.optimality_proven:
            return
        if keep == "all" or (keep == "ends" and not models):
            models.append(" ".join(map(spell, model.symbols(shown=True))) if models else str(model))
        else:
            last = model.symbols(shown=True)  # type: ignore[assignment]

    result = control.solve(on_model=None if keep == "none" else on_model)
    if keep == "none":
        found = control.statistics["summary"]["models"]
        return [], int(found["optimal"] or found["enumerated"]), result.exhausted
    if last is not None:
        models.append(" ".join(map(str, last)))
    return models, len(models), result.exhausted
