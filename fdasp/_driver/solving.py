"""The ways to ask clingo about a program: its one model, its models, their number, their consequences."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fdasp._driver import pool, terms

# With #minimize, everything ranges over the optimal models. Cores prove the optimum of independent parts quickly.
OPTIMAL = ("--opt-mode=optN", "--opt-strategy=usc")
MODES = {"some": "brave", "every": "cautious"}
"""clingo's names for what holds in some model, and in every one."""


class Outcome(NamedTuple):
    models: list[str]
    number: int
    exhausted: bool


class Ask(NamedTuple):
    """clingo's arguments, and which models to send back: `all`, the `last`, both `ends` or `none`."""

    arguments: tuple[str, ...]
    keep: str

    def job(self, program: str) -> pool.Job:
        return pool.Job("solve.solve", (program, [*OPTIMAL, *self.arguments], self.keep))


def models(limit: int) -> Ask:
    """Up to `limit` models (0: all) that differ in what they show."""
    return Ask((f"--models={limit}", "--project"), "all")


def count(limit: int) -> Ask:
    return Ask((f"--models={limit}", "--project"), "none")


def consequences(mode: str) -> Ask:
    """The `brave` or `cautious` consequences are the last model of an exhausted search."""
    return Ask(("--models=0", f"--enum-mode={mode}"), "last")


FIRST = Ask(("--models=1",), "all")
CAUTIOUS = consequences("cautious")
FIRST_AND_BRAVE = consequences("brave")._replace(keep="ends")
"""The search for brave consequences starts from a model, so that comes at no further cost."""


def solve(program: str, ask: Ask) -> Outcome:
    return Outcome(*pool.run(ask.job(program)).value)


def derive(program: str) -> terms.Atoms:
    """The atoms of a program that has exactly one model."""
    (model,) = solve(program, FIRST).models
    return terms.atoms(model)


def solve_each(programs: Sequence[str], ask: Ask, off: frozenset[str]) -> Iterator[tuple[int, Outcome]]:
    return run_each(programs, ask.job, off)


def run_each(
    programs: Sequence[str], job: Callable[[str], pool.Job], off: frozenset[str]
) -> Iterator[tuple[int, Outcome]]:
    """Each program's position and outcome, as they finish, small ones first. Identical programs are solved once."""
    twins: dict[object, list[int]] = {}
    for position, program in enumerate(programs):
        twins.setdefault(position if "reuse" in off else program, []).append(position)
    groups = sorted(twins.values(), key=lambda group: len(programs[group[0]]))
    for index, reply in pool.run_all([job(programs[group[0]]) for group in groups], "parallel" not in off):
        for position in groups[index]:
            yield position, Outcome(*reply.value)


def stream(attempt: Callable[[Ask], Outcome], known: Outcome | None = None) -> Iterator[str]:
    """Every model, lazily. clingo's order is fixed, so a longer run starts with the models of a shorter one."""
    outcome = known or attempt(models(2))
    yield from outcome.models
    while not outcome.exhausted:
        given = outcome.number
        outcome = attempt(models(given * 4))
        yield from outcome.models[given:]
