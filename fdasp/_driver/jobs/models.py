"""The models of a user's own program, sent one by one, with their cost and with the best found on the way."""

import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack
from typing import Any

import clingo

from .guards import Guards

Log = Callable[[clingo.MessageCode, str], None]
Note = tuple[str, Any]
_POLL, _PATIENCE = 0.02, 0.3


class Weights(clingo.Observer):
    """clingo optimises in 64 bits, but reports a model's cost in 32. So the cost is added up here."""

    def __init__(self) -> None:
        self.levels: dict[int, list[tuple[int, int]]] = {}

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self.levels.setdefault(priority, []).extend(literals)

    def cost(self, model: clingo.Model) -> tuple[int, ...]:
        return tuple(
            sum(weight for literal, weight in self.levels[priority] if model.is_true(literal))
            for priority in sorted(self.levels, reverse=True)
        )


def _ground(log: Log, program: str, arguments: list[str]) -> tuple[clingo.Control, Weights]:
    control, weights = clingo.Control(arguments, logger=log, message_limit=50), Weights()
    control.register_observer(weights)
    control.add(program)
    control.ground([("base", [])], Guards(log))
    return control, weights


def _improving(program: str) -> Generator[Note | None, None, None]:
    """Ever better models, and None while there is no news. The search by cores has no model before the optimum."""
    control, weights = _ground(lambda *_: None, program, ["--models=0", "--opt-strategy=bb"])
    with control.solve(yield_=True, async_=True) as handle:
        while True:
            handle.resume()
            while not handle.wait(_POLL):
                yield None
            if not (model := handle.model()):
                return
            yield "best", (str(model), weights.cost(model))


def _waiting(handle: clingo.SolveHandle, meanwhile: Iterator[Note | None], start: float) -> Iterator[Note]:
    """Wait for the next model. From the time `start` on, pass on what the other search finds."""
    while time.monotonic() < start:
        if handle.wait(_POLL):
            return
    for note in meanwhile:
        if note:
            yield note
        if handle.wait(0):
            return


def _merges(control: clingo.Control, number: int, cost: tuple[int, ...], exhausted: bool) -> bool | None:
    """Whether the `number` models that were told apart stand for more. None if that is still open."""
    options: Any = control.configuration.solve
    options.project, options.models = "no", number + 1
    if cost:
        options.opt_mode = ",".join(map(str, ("enum", *cost)))
    shown: list[int] = []
    control.solve(on_model=lambda model: shown.append(hash(frozenset(model.symbols(shown=True)))))
    if exhausted or len(shown) <= number:
        return len(shown) > number
    return True if len(set(shown)) < len(shown) else None


def models(log: Log, program: str, arguments: list[str], keep: str) -> Generator[Note, None, Any]:
    """As `solve.solve`, but the reply holds one model only. The notes are:

    - `grounded`: that grounding has ended;
    - `best`: a model and its cost, while no optimum is proved;
    - `cost`: that of the optimum;
    - `model`: each model, or with `keep` as `last`, the last one;
    - `merged`: whether --project made one model of several.
    """
    begun = time.monotonic()
    control, weights = _ground(log, program, arguments)
    yield "grounded", None
    patience = max(_PATIENCE, (time.monotonic() - begun) / 2)  # the other search grounds the program again
    number, text = 0, ""
    cost: tuple[int, ...] = ()
    with ExitStack() as stack:
        handle = stack.enter_context(control.solve(yield_=True, async_=True))
        other, start = _improving(program), time.monotonic() + patience
        stack.callback(other.close)
        while True:
            handle.resume()
            if weights.levels and not number and keep == "all":
                yield from _waiting(handle, other, start)
            if not (model := handle.model()):
                break
            if model.cost and not model.optimality_proven:
                if keep == "all":
                    yield "best", (str(model), weights.cost(model))
                continue
            if not number:
                other.close()
                cost = weights.cost(model)
                yield "cost", cost
            number, text = number + 1, str(model)
            if keep == "all":
                yield "model", text
        exhausted = handle.get().exhausted
    if number and keep == "last":
        yield "model", text
    if number and "--project" in arguments:
        yield "merged", _merges(control, number, cost, exhausted)
    return [text] if number else [], number, exhausted
