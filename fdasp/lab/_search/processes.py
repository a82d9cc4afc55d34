"""Running the lab's work in worker processes, which can be killed."""

import pickle
import warnings
from collections.abc import Callable
from functools import partial
from itertools import count
from operator import itemgetter
from typing import TypeVar

from fdasp._driver import pool
from fdasp._model import watch
from fdasp._model.errors import DataWarning, Error, LimitError
from fdasp.lab._claims.outcomes import Tally

T = TypeVar("T")
# clingo never frees a symbol, and a batch makes many. So a worker starts its clingo anew after this many tasks.
_FRESH_EVERY = 25
_calls = count(1)


class Cancelled(LimitError):
    """The campaign no longer wants the result."""


class StopSwitch:
    """Lets one thread stop the task that another is waiting for."""

    def __init__(self) -> None:
        self.stopped, self.watch = False, watch.Watch()

    def stop(self) -> None:
        self.stopped = True
        object.__setattr__(self.watch, "deadline", 0)

    def run(self, action: Callable[[], T], seconds: float | None) -> T:
        self.watch = watch.Watch().limited(seconds)
        if self.stopped:
            raise Cancelled("stopped")
        with watch.watching(self.watch):
            return in_worker(action)


def cores() -> int:
    return pool.cores()


def _caught(action: Callable[[], T]) -> tuple[T | None, Error | None, list[str], int]:
    """Its result or error, its warnings, and the bytes of programs that clingo took in this process."""
    pool.here.traffic = 0
    if not next(_calls) % _FRESH_EVERY:
        pool.shut_down()
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always", DataWarning)
        try:
            result = action()
        except Error as error:
            return None, error, [], pool.here.traffic
    return result, None, [str(item.message) for item in heard if item.category is DataWarning], pool.here.traffic


def in_worker(action: Callable[[], T]) -> T:
    """Run it in a worker process, which the time limit in force kills."""
    result: T
    job = pool.Job("call.call", (pickle.dumps(partial(_caught, action)),), traffic=itemgetter(3))
    result, error, notes, _ = pool.run(job).value
    if error:
        raise error
    return result._replace(notes=tuple(dict.fromkeys(notes))) if isinstance(result, Tally) else result
