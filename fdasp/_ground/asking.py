"""Sending pieces of a ground program to the workers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fdasp._driver import pool
from fdasp._driver.solving import Ask, Outcome, run_each

# Cores, taken weight by weight, prove an optimum that many small conflicts make up.
_OPTIMAL = ("--opt-mode=optN", "--opt-strategy=usc,stratify")


@dataclass(frozen=True)
class SolveOptions:
    """Solving with some shortcuts `off`."""

    off: frozenset[str] = frozenset()

    @property
    def components(self) -> bool:
        return "components" not in self.off

    @property
    def cuts(self) -> bool:
        return "cuts" not in self.off

    def solve_each(self, programs: Sequence[str], ask: Ask) -> Iterator[tuple[int, Outcome]]:
        """Each aspif program's position and outcome, as they finish."""
        arguments = [*_OPTIMAL, *ask.arguments]
        return run_each(programs, lambda program: pool.Job("ground.solve", (program, arguments, ask.keep)), self.off)

    def solve(self, program: str, ask: Ask) -> Outcome:
        ((_, outcome),) = self.solve_each([program], ask)
        return outcome


def holding(model: str, shown: Sequence[int]) -> list[int]:
    """The literals that hold in a model, of those that the program was written to show."""
    return [shown[int(position)] for position in model.split()]
