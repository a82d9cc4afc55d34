"""Timing a whole process, with the memory of its workers too.

If FDASP_BASELINE names the Python of another installation, each fdasp command also runs there, turn by turn, and a
line on standard error gives the ratio of the times and whether the output is the same.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

_MOST_MEMORY, _MOST_SECONDS = 12 << 30, 1200
_BASELINE = os.environ.get("FDASP_BASELINE")


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str | None
    """None if the process was stopped for time or memory."""


def _once(command: list[str], timeout: float, codes: tuple[int, ...]) -> Measured:
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(item.memory_info().rss for item in (process, *process.children())))
            if time.perf_counter() - start > timeout or peak > _MOST_MEMORY:
                process.kill()
                process.wait()
                return Measured(time.perf_counter() - start, peak / 2**20, None)
            with suppress(psutil.TimeoutExpired):  # looking for the workers takes time from them
                process.wait(min(0.2, 0.01 + (time.perf_counter() - start) / 20))
        seconds = time.perf_counter() - start
        if process.returncode not in codes:
            sys.exit(f"{' '.join(command)} exited with {process.returncode}")
        output.seek(0)
        return Measured(seconds, peak / 2**20, output.read())


def python(
    *arguments: object, runs: int = 1, timeout: float = _MOST_SECONDS, codes: tuple[int, ...] = (0, 1)
) -> Measured:
    """The run with the median time. `codes` are the exit codes that are no failure."""
    return sorted(_once([sys.executable, *map(str, arguments)], timeout, codes) for _ in range(runs))[runs // 2]


def fdasp(*arguments: object, runs: int = 1, codes: tuple[int, ...] = (0, 1)) -> Measured:
    if not _BASELINE:
        return python("-m", "fdasp", *arguments, runs=runs, codes=codes)
    command = ["-P", "-m", "fdasp", *map(str, arguments)]  # -P keeps the working directory's fdasp out of it
    turns = [[_once([own, *command], _MOST_SECONDS, codes) for own in (sys.executable, _BASELINE)] for _ in range(runs)]
    ours, theirs = (sorted(own)[runs // 2] for own in zip(*turns, strict=True))
    print(
        f"{ours.seconds / theirs.seconds:.2f} times the baseline's {theirs.seconds:.2f} s,",
        f"{ours.megabytes / theirs.megabytes:.2f} times its {theirs.megabytes:.0f} MB,",
        "the same output:" if ours.output == theirs.output else "OTHER OUTPUT:",
        *command[3:],
        file=sys.stderr,
    )
    return ours
