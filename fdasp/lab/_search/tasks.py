"""The units of a campaign: the worker processes that run them, the work that they take, and crashes and timeouts."""

import pickle
import sys
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import count
from operator import itemgetter
from types import FrameType
from typing import Any, NamedTuple, TypeAlias, TypeVar

from fdasp._driver import pool
from fdasp._model import watch
from fdasp._model.errors import DataWarning, Error, InputError, LimitError
from fdasp.lab._claims.outcomes import Checker, Tally
from fdasp.lab._claims.python import PythonChecker
from fdasp.lab._instances import second
from fdasp.lab._instances.generate import mixed
from fdasp.lab._instances.instance import Instance
from fdasp.lab._instances.schema import Schema
from fdasp.lab._search.bounds import Bounds
from fdasp.lab._search.solver import GuessingProgram, Try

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


# A unit of work is about a tenth of a millisecond, but is counted, never timed.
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


@dataclass(frozen=True)
class ListedTask:
    checker: Checker
    listed: Sequence[Instance]

    def instances(self) -> Sequence[Instance]:
        return self.listed

    def run(self) -> Tally:
        return self.checker.check(self.listed)


class CountedTask(ListedTask):
    def run(self) -> Tally:
        return check_and_count(self.checker, self.listed)


@dataclass(frozen=True)
class RandomTask:
    checker: Checker
    seed: int
    indexes: range
    knobs: Mapping[str, Any]
    schema: Schema | None = None

    def instances(self) -> Sequence[Instance]:
        first = {index: mixed(self.seed, index, self.knobs, self.schema).without_duplicates() for index in self.indexes}
        return [second.drawn(item, self.checker.needs, f"{self.seed}/{index}") for index, item in first.items()]

    def run(self) -> Tally:
        return self.checker.check(self.instances())


@dataclass(frozen=True)
class SolverTask:
    guessing: GuessingProgram
    bounds: Bounds
    fewest: int
    shard: tuple[int, int]
    work: int | None
    judge: Checker | None = None
    """Given where the solver is only guided: then its finds need checking, and finding nothing proves nothing."""

    def run(self) -> Tally:
        tally = self.guessing.search(self.bounds, self.fewest, self.shard, self.work)
        if self.judge and not (tally.instance and self.judge.check([tally.instance]).instance):
            return Tally(met=tally.met, open_from=0)
        return tally


@dataclass(frozen=True)
class TryTask:
    guessing: GuessingProgram
    within: Try
    grounding: int
    solving: int
    judge: Checker
    """It checks a find, since the solver may only be guided."""

    def run(self) -> Tally:
        tally = self.guessing.attempt(self.within, self.grounding, self.solving)
        return (
            tally if tally.instance and self.judge.check([tally.instance]).instance else tally._replace(instance=None)
        )


class UntimedTask(ABC):
    """It limits its own work, so no clock stops it."""

    @abstractmethod
    def run(self) -> Tally: ...


SearchTask: TypeAlias = ListedTask | RandomTask | SolverTask | TryTask | UntimedTask
# A solver call with a limit on conflicts may still ground without end. It gets this many times an instance's time.
_SOLVER_PATIENCE = 3
# A try also gets an instance's time for each so many units of work that it may spend.
_TRY_WORK = 10_000
MOST_SLOW = 3
"""So many slow instances in one task show that the claim is slow, and not just an instance."""


class _Failure(NamedTuple):
    message: str
    slow: bool = False


def _attempt(task: SearchTask, seconds: float | None, switch: StopSwitch) -> Tally | _Failure:
    """A process that was killed gets a second chance."""
    for _ in range(2):
        try:
            return switch.run(task.run, seconds)
        except InputError as error:
            return _Failure(str(error))
        except LimitError as error:
            watch.check()
            if switch.stopped:
                raise Cancelled("stopped") from None
            if str(error) == str(switch.watch.expired()):
                growing = task.checker.suspects if isinstance(task, ListedTask | RandomTask) else ()
                hint = f"; grounding may never end, since {', '.join(growing)} can build ever more terms"
                return _Failure(f"it took more than {seconds:g} s (--instance-limit){hint if growing else ''}", True)
    return _Failure("its process crashed, was killed or ran out of memory, twice")


def perform(task: SearchTask, seconds: float, switch: StopSwitch) -> Tally:
    """After a crash or a timeout, the instances run one by one, to find the one at fault. A slow one is passed over."""
    if isinstance(task, UntimedTask):
        result = _attempt(task, None, switch)
        return result if isinstance(result, Tally) else Tally(open_from=0, failure=result.message)
    if isinstance(task, TryTask):
        result = _attempt(task, seconds * (1 + (task.grounding + task.solving) / _TRY_WORK), switch)
        return result if isinstance(result, Tally) else Tally(open_from=0, work=task.grounding + task.solving)
    if isinstance(task, SolverTask):
        result = _attempt(task, seconds * _SOLVER_PATIENCE if task.work else None, switch)
        if isinstance(result, _Failure):
            return Tally(open_from=0) if task.work else Tally(failure=f"the solver failed: {result.message}")
        return result
    result = _attempt(task, seconds, switch)
    if isinstance(result, Tally):
        return result
    instances, tally = task.instances(), Tally()
    if len(instances) == 1:
        if result.slow:
            return Tally(1, open_from=instances[0]._size, slow=((instances[0], result.message),))
        return Tally(instance=instances[0], failure=result.message)
    kind = CountedTask if isinstance(task, CountedTask) else ListedTask
    for instance in instances:
        tally = tally.then(perform(kind(task.checker, [instance]), seconds, switch))
        if tally.instance or len(tally.slow) == MOST_SLOW:
            break
    return tally._replace(open_from=min((instance._size for instance, _ in tally.slow), default=None))
