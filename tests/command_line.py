"""Two ways to run `fdasp`: in this process, which is quick, and in a process of its own."""

import gc
import io
import logging
import signal
import subprocess
import sys
import tempfile
import warnings
from contextlib import ExitStack, chdir, contextmanager
from importlib.metadata import distribution
from pathlib import Path
from unittest.mock import patch

ENTRY_POINT = distribution("fdasp").entry_points["fdasp"]
HIDDEN_BY_DEFAULT = (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning)


def run_apart(arguments, folder, **options):
    command = [sys.executable, "-m", "fdasp", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, cwd=folder, timeout=120, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def run_here(arguments, folder, input=b""):
    """The same result as from `run_apart`, except that a crash raises its exception."""
    command = ["fdasp", *map(str, arguments)]
    # The streams are real files, since fdasp asks for their descriptors when writing fails.
    with tempfile.TemporaryDirectory() as streams:
        printed, said = Path(streams, "stdout"), Path(streams, "stderr")
        with (
            printed.open("w") as stdout,
            said.open("w") as stderr,
            patch.multiple(sys, argv=command, stdin=io.TextIOWrapper(io.BytesIO(input)), stdout=stdout, stderr=stderr),
            chdir(folder),
            as_in_a_new_process(),
        ):
            try:
                code = ENTRY_POINT.load()()
            except SystemExit as stop:
                code = stop.code
        done = subprocess.CompletedProcess(
            command, code or 0, printed.read_bytes().decode(), said.read_bytes().decode()
        )
    if "stopped: interrupted" in done.stderr:  # the Ctrl-C was meant for pytest
        raise KeyboardInterrupt
    return done


@contextmanager
def as_in_a_new_process():
    """Hide pytest's handling of warnings and logs, and afterwards undo what a command sets for its whole process.

    Only clingo's idle workers stay, as they do between the questions of one Python session.
    """
    with ExitStack() as undo:
        undo.enter_context(warnings.catch_warnings())
        warnings.resetwarnings()
        for category in HIDDEN_BY_DEFAULT:
            warnings.simplefilter("ignore", category)
        undo.enter_context(patch.object(logging.root, "handlers", []))
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
            undo.callback(signal.signal, number, signal.getsignal(number))
        undo.callback(sys.set_int_max_str_digits, sys.get_int_max_str_digits())
        undo.callback(gc.enable)
        undo.callback(gc.unfreeze)
        undo.callback(forget_the_command_line)
        undo.callback(clear_caches)
        clear_caches()
        yield


def modules_of(package):
    return {name: module for name, module in sys.modules.copy().items() if f"{name}.".startswith(f"{package}.")}


def clear_caches():
    """A cached check gives its warnings only the first time."""
    for module in modules_of("fdasp").values():
        for item in vars(module).values():
            if hasattr(item, "cache_clear"):
                item.cache_clear()


def forget_the_command_line():
    """A run drops the commands that it does not need, so the next one has to import them afresh."""
    for name in modules_of(ENTRY_POINT.module):
        del sys.modules[name]
