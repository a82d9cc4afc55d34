"""Grounding a program to aspif, clingo's text for ground rules, and solving a piece of that."""

import os
import queue
import re
import threading
from collections.abc import Callable
from functools import cache

import clingo

from ..._driver.jobs.guards import Guards

Log = Callable[[clingo.MessageCode, str], None]
_FACT = re.compile(rb"^1 0 1 (\d+) 0 0\r?\n", re.MULTILINE)
_BLOCK = 1 << 20


def _write(log: Log, program: str, path: str) -> None:
    control = clingo.Control(logger=log, message_limit=50)
    try:
        control.register_backend(clingo.BackendType.Aspif, path, replace=True)
        control.add(program)
        control.ground([("base", [])], Guards(log))
        control.solve()  # with the solver replaced, this only ends the text
    finally:
        del control  # closes the file


def _read(source: str | int) -> bytes:
    """The statements in a file or a pipe, without the facts that nothing mentions, which are most of them."""
    facts: list[bytes] = []
    kept: list[bytes] = []
    mentioned: set[bytes] = set()
    with open(source, "rb") as stream:
        stream.readline()
        while block := stream.read(_BLOCK) + stream.readline():
            pieces = _FACT.split(block)
            facts.append(b" ".join(pieces[1::2]))
            kept.append(b"".join(pieces[::2]))
            mentioned.update(kept[-1].replace(b"-", b"").split())
    needed = (atom for atoms in facts for atom in sorted(mentioned.intersection(atoms.split())))
    return b"".join([*(b"1 0 1 %s 0 0\n" % atom for atom in needed), *kept])


def _through_a_pipe(log: Log, program: str) -> bytes:
    reading_end, writing_end = os.pipe()
    results: queue.SimpleQueue[bytes | Exception] = queue.SimpleQueue()

    def drain() -> None:
        try:
            results.put(_read(reading_end))
        except Exception as error:
            results.put(error)

    try:
        try:
            threading.Thread(target=drain, daemon=True).start()
        except RuntimeError:  # no room for its stack
            os.close(reading_end)
            raise MemoryError from None
        _write(log, program, f"/dev/fd/{writing_end}")
    finally:
        os.close(writing_end)
    result = results.get()
    if isinstance(result, Exception):
        raise result
    return result


def _still_external(program: str) -> set[int]:
    """An atom stops being external when it is released, or when the solver keeps a rule that derives it.

    Which rules the solver drops as idle depends even on their order, so it is asked.
    """
    control = clingo.Control(logger=lambda *_: None)
    control.add(program)
    control.ground([("base", [])], Guards(lambda *_: None))
    return {atom.literal for atom in control.symbolic_atoms if atom.is_external}


def ground(log: Log, program: str, path: str | None) -> tuple[bytes, set[int]]:
    """The aspif and its external atoms. clingo writes to the scratch file `path` or, without one, to a pipe."""
    if path is None:
        text = _through_a_pipe(log, program)
    else:
        _write(log, program, path)
        text = _read(path)
    has_externals = text.startswith(b"5 ") or b"\n5 " in text
    return text, _still_external(program) if has_externals else set()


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
