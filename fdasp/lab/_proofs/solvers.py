"""cvc5 and z3, under limits that count their steps and so do not depend on the machine or its load."""

import importlib.metadata
from collections.abc import Callable
from typing import Any

from fdasp._model.errors import Error

UNSAT, SAT = "unsat", "sat"
# So many of each solver's steps take about as long as the other's, some tenth of a second.
_CVC5_STEPS, _Z3_STEPS = 20_000, 300_000


def versions() -> str:
    try:
        return ", ".join(f"{name} {importlib.metadata.version(name)}" for name in ("clingo", "cvc5", "z3-solver"))
    except importlib.metadata.PackageNotFoundError:
        raise Error("proofs need the solvers cvc5 and z3: pip install cvc5 z3-solver (the `proofs` extra)") from None


def _by_cvc5(problem: str, work: float) -> str:
    cvc5: Any = importlib.import_module("cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit", str(max(1, int(work * _CVC5_STEPS))))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, problem, "problem")
    while not (command := parser.nextCommand()).isNull():
        if complaint := command.invoke(solver, parser.getSymbolManager()):
            raise Error(f"cvc5 does not accept a problem of the prover: {complaint}")
    return str(solver.checkSat()).partition(" ")[0]


def _by_z3(problem: str, work: float) -> str:
    z3: Any = importlib.import_module("z3")
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(rlimit=max(1, int(work * _Z3_STEPS)), auto_config=False)
    solver.from_string(problem)
    return str(solver.check())


SOLVERS: dict[str, Callable[[str, float], str]] = {"z3": _by_z3, "cvc5": _by_cvc5}
"""Each gives `unsat`, `sat` or `unknown`."""
