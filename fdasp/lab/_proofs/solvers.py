"""z3 and cvc5, in a worker, under limits that count their steps and so do not depend on the machine or its load."""

import importlib.metadata

from fdasp._driver import pool
from fdasp._model import watch
from fdasp._model.errors import Error, LimitError

UNSAT, SAT, LOST = "unsat", "sat", "lost"
SOLVERS = {"z3": 300_000, "cvc5": 20_000}
"""In the order in which to try them, with their steps in one unit of work, which takes about 0.15 s."""
# A call that overruns its steps is ended after so many seconds, and so many more for each unit.
_PATIENCE, _PATIENCE_A_UNIT = 5, 3
_MOST_STEPS = 2**31


def versions() -> str:
    try:
        return ", ".join(f"{name} {importlib.metadata.version(name)}" for name in ("clingo", "cvc5", "z3-solver"))
    except importlib.metadata.PackageNotFoundError:
        raise Error("proofs need the solvers cvc5 and z3: pip install cvc5 z3-solver (the `proofs` extra)") from None


def decide(problem: str, solver: str, work: float) -> str:
    """`unsat`, `sat` or `unknown`; or `lost`, if the solver crashed or overran."""
    steps = min(_MOST_STEPS, 1 + int(work * SOLVERS[solver]))
    seconds = _PATIENCE + _PATIENCE_A_UNIT * steps / SOLVERS[solver]
    try:
        return str(pool.run(pool.Job("smt.decide", (problem, solver, steps, seconds))).value)
    except LimitError:
        watch.check()
        return LOST
