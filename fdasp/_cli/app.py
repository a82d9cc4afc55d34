"""The typer application, and the frame around every command: limits, warnings, errors and exit codes."""

import dataclasses
import inspect
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from fdasp._cli.help import Command, Group
from fdasp._cli.options import Run, keep_until_exit
from fdasp._cli.progress import Progress, discard, say, until_the_pipe_closes
from fdasp._model import watch
from fdasp._model.errors import DataWarning, Error, LimitError

DONE, FINDING, BAD_INPUT, LIMIT = range(4)
# Work looks at the clock by itself. The alarm comes this much later, for a step that does not.
_GRACE = 0.2

app = typer.Typer(
    cls=Group, add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"fdasp {version('fdasp')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Tables with nulls that violate their functional dependencies.

    Results go to standard output, in the same order on every run; warnings go to standard error. The exit code is 0
    when done, 1 for a finding, 2 for bad input, and 3 for a partial result. `fdasp COMMAND --help` says more.
    """


@contextmanager
def _stoppable(limits: watch.Watch) -> Iterator[None]:
    """Ctrl-C, a request to terminate, a hang-up and the alarm become a LimitError, unless one is being handled."""
    requests = [signal.SIGINT, signal.SIGTERM]
    hang_up = getattr(signal, "SIGHUP", None)
    if hang_up and signal.getsignal(hang_up) != signal.SIG_IGN:  # nohup ignores it
        requests.append(hang_up)

    def stop(number: int, _: object) -> None:
        insisting = watch.interrupted.is_set() and number != hang_up  # a closing terminal may send two
        if number in requests:
            watch.interrupted.set()
        if insisting or not isinstance(sys.exception(), LimitError):
            raise LimitError("interrupted") if watch.interrupted.is_set() else limits.expired()

    for number in requests:
        signal.signal(number, stop)
    timed = limits.seconds < 1e8 and hasattr(signal, "setitimer")
    if timed:
        signal.signal(signal.SIGALRM, stop)
        signal.setitimer(signal.ITIMER_REAL, limits.seconds + _GRACE)
    try:
        with watch.watching(limits):
            yield
    finally:
        if timed:
            signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def _perform(action: Callable[[], int | None], run: Run) -> int:
    timings: dict[str, float] = {}
    observed = watch.Watch(timings=timings)
    started, said = time.perf_counter(), set()

    def show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in said:
            said.add(str(message))
            say(f"warning: {message}")

    warnings.showwarning = show_warning
    warnings.simplefilter("always", DataWarning)
    try:
        with (
            Progress() as progress,
            _stoppable(dataclasses.replace(observed, on_progress=progress).limited(run.time_limit)),
        ):
            code = action() or DONE
            with until_the_pipe_closes():
                sys.stdout.flush()
            return code
    except LimitError as error:
        if watch.OUT_OF_MEMORY not in str(error):
            keep_until_exit(error)
        say(f"stopped: {error}. Anything printed is correct but partial.")
        return LIMIT
    except Error as error:
        say(f"error: {error}")
        return BAD_INPUT
    except OSError as error:
        discard(sys.stdout)
        say(f"error: {error.filename or 'output'}: {error.strerror or error}")
        return BAD_INPUT
    finally:
        if run.stats:
            for name, seconds in {**timings, "total": time.perf_counter() - started}.items():
                say(f"{name:<12} {seconds:8.3f} s")
            for line in observed.plans:
                say(line)
            say(f"accelerators, in Python: {', '.join(sorted(observed.accelerators)) or 'none'}")


def command(function: Callable[..., int | None]) -> Callable[..., int | None]:
    """Register a command, which returns its exit code. A parameter whose type is a dataclass stands for its fields."""
    own = inspect.signature(function).parameters
    groups: dict[str, Any] = {
        name: item.annotation for name, item in own.items() if dataclasses.is_dataclass(item.annotation)
    }
    fields = {name: inspect.signature(group).parameters for name, group in groups.items()}
    flat = [item for name, item in own.items() if name not in groups]
    flat += [item for found in fields.values() for item in found.values()]

    def wrapper(**given: Any) -> None:
        made = {name: groups[name](**{key: given.pop(key) for key in found}) for name, found in fields.items()}
        run = next((item for item in made.values() if isinstance(item, Run)), Run())
        raise typer.Exit(_perform(lambda: function(**given, **made), run))

    wrapper.__signature__ = inspect.Signature([item.replace(kind=item.KEYWORD_ONLY) for item in flat])  # type: ignore[attr-defined]
    wrapper.__annotations__ = {item.name: item.annotation for item in flat}
    app.command(function.__name__, cls=Command, help=inspect.getdoc(function))(wrapper)
    return function
