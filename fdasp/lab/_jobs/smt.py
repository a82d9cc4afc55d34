"""One call of z3 or cvc5, under a limit on its steps. It gives `unsat`, `sat` or `unknown`."""

import faulthandler
from importlib import import_module
from typing import Any


def _by_z3(problem: str, steps: int) -> str:
    z3: Any = import_module("z3")
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(rlimit=steps, auto_config=False)
    try:
        solver.from_string(problem)
    except z3.Z3Exception as complaint:
        raise RuntimeError(f"z3 does not accept a problem of the prover: {complaint}") from None
    return str(solver.check())


def _by_cvc5(problem: str, steps: int) -> str:
    cvc5: Any = import_module("cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit", str(steps))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, problem, "problem")
    while not (command := parser.nextCommand()).isNull():
        if complaint := command.invoke(solver, parser.getSymbolManager()):
            raise RuntimeError(f"cvc5 does not accept a problem of the prover: {complaint}")
    return str(solver.checkSat()).partition(" ")[0]


def decide(log: object, problem: str, solver: str, steps: int, seconds: float) -> str:
    """The process ends after `seconds`: cvc5 can match patterns without counting a step, and holds Python's lock."""
    faulthandler.dump_traceback_later(seconds, exit=True)
    try:
        return {"z3": _by_z3, "cvc5": _by_cvc5}[solver](problem, steps)
    finally:
        faulthandler.cancel_dump_traceback_later()
