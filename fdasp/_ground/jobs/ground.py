"""Grounding a program to aspif, clingo's text for ground rules, and solving a piece of that."""

import os
import re
import sys
from collections.abc import Callable
from functools import cache

import clingo

from ..._driver.jobs.guards import Guards

Log = Callable[[clingo.MessageCode, str], None]
_FACT = re.compile(rb"^1 0 1 (\d+) 0 0\r?\n", re.MULTILINE)
_BLOCK = 1 << 20


def _write(log: Log, program: str, path: str) -> None:
    control = clingo.Control(logger=log, message_limit=50)
    control.register_backend(clingo.BackendType.Aspif, path, replace=True)
    control.add(program)
    control.ground([("base", [])], Guards(log))
    control.solve()  # with the solver replaced, this only ends the file


def ground(log: Log, program: str, path: str | None) -> bytes:
    """The aspif, without the facts that nothing mentions, which are most of it. `path` is a scratch file.

    Without one it takes a file in memory, which only Linux has.
    """
    if path is None:
        assert sys.platform == "linux"
        with open(os.memfd_create("aspif"), "rb") as scratch:
            return ground(log, program, f"/proc/self/fd/{scratch.fileno()}")
    _write(log, program, path)
    facts: list[bytes] = []
    kept: list[bytes] = []
    mentioned: set[bytes] = set()
    with open(path, "rb") as stream:
        next(stream)
        while block := stream.read(_BLOCK) + stream.readline():
            pieces = _FACT.split(block)
            facts.append(b" ".join(pieces[1::2]))
            kept.append(b"".join(pieces[::2]))
            mentioned.update(kept[-1].replace(b"-", b"").split())
    needed = (atom for atoms in facts for atom in sorted(mentioned.intersection(atoms.split())))
    return b"".join([*(b"1 0 1 %s 0 0\n" % atom for atom in needed), *kept])


def solve(log: Log, program: str, arguments: list[str], keep: str) -> tuple[list[str], int, bool]:
    """The shown atoms of `all` optimal models, the `last` or `none`; their number; whether the search is over."""
    control = clingo.Control(arguments, logger=log)
    control.add(program)
    models: list[str] = []
    spell = cache(str)  # models repeat their atoms, and clingo is slow to print one

    def on_model(model: clingo.Model) -> None:
        if model.optimality_proven or not model.cost:
            models.append(" ".join(map(spell, model.symbols(shown=True))))

    def on_last(model: clingo.Model) -> None:
        models.append(" ".join(map(str, model.symbols(shown=True))))

    if keep != "none":
        result = control.solve(on_model=on_model) if keep == "all" else control.solve(on_last=on_last)
        return models, len(models), result.exhausted
    result = control.solve()
    found = control.statistics["summary"]["models"]
    return [], int(found["optimal"] or found["enumerated"]), result.exhausted
