"""The work that checking instances takes. A unit is about a tenth of a millisecond, but is counted, never timed."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType
from typing import Any

from fdasp._model import watch
from fdasp.lab._claims.outcomes import Checker, Tally
from fdasp.lab._claims.python import PythonChecker
from fdasp.lab._instances.instance import Instance

# Only steps that are taken whatever the process has done before may count, so reading and linking rules do not.
_UNITS = {
    "database": 1.5,
    "question": 2,  # to a Database
    "item": 0.4,  # of its result
    "solve.solve": 35,  # the jobs of clingo that answer it
    "ground.ground": 65,
    "ground.solve": 25,
    "models.models": 50,
    "line": 0.003,  # of a claim in Python
    "search.solve_and_count": 100,  # a batch of a claim in ASP
    "atom": 0.032,
    "conflict": 0.4,
}
_FOR_A_TASK, _FOR_AN_INSTANCE = 50, 2
# Following a claim's own lines slows all of Python, so one instance in this many stands for the others.
_TRACED = 8


@contextmanager
def _counting_lines(files: frozenset[str]) -> Iterator[None]:
    """A claim that tries all subsets of the rows, say, does much work and asks no question."""
    lines = 0

    def on_line(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal lines
        lines += 1
        return on_line

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        return on_line if frame.f_code.co_filename in files else None

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
        watch.count("line", lines * _TRACED)


def check_and_count(checker: Checker, instances: Sequence[Instance]) -> Tally:
    tally, traced = Tally(), 0
    files = checker.own_files() if isinstance(checker, PythonChecker) else None
    with watch.counting() as steps:
        if files:
            traced = -(-len(instances) // _TRACED)
            with _counting_lines(files):
                tally = checker.check(instances[:traced])
        if not tally.instance:
            tally = tally.then(checker.check(instances[traced:]))
    units = sum(_UNITS.get(step, 0) * times for step, times in sorted(steps.items()))
    return tally._replace(work=_FOR_A_TASK + _FOR_AN_INSTANCE * tally.checked + int(units))
