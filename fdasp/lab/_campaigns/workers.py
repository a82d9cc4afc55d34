"""Where tasks run: on this machine's cores, or on a Dask cluster. Results always come back in the tasks' order."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager, suppress
from itertools import count
from typing import Any, NamedTuple, TypeVar

from fdasp._model import watch
from fdasp._model.errors import Error, InputError, LimitError, warn
from fdasp.lab._claims.outcomes import Tally
from fdasp.lab._instances.generate import check_count
from fdasp.lab._search.tasks import SearchTask, StopSwitch, cores, perform

T = TypeVar("T")
_AHEAD, _MOST_WORKERS = 4, 256
# A task that is no longer wanted gets this long to finish, which spares starting its worker again.
_GRACE = 0.3
_WAITS_PER_DELAY = 30


class RunningTask(NamedTuple):
    future: Any
    switch: StopSwitch | None


class Workers(NamedTuple):
    width: int
    start: Callable[[SearchTask], RunningTask]
    on_delay: Callable[[], None] = lambda: None
    """Called now and then while a result is long in coming."""

    def in_order(self, tasks: Iterable[tuple[T, SearchTask | Tally] | None]) -> Generator[tuple[T, Tally], None, None]:
        """A tally among the tasks is passed on as it is, and None waits for the oldest task.

        Closing the generator stops the tasks that are running.
        """
        pending: deque[tuple[T, RunningTask | Tally]] = deque()

        def oldest() -> tuple[T, Tally]:
            tag, item = pending[0]
            tally = item if isinstance(item, Tally) else _result(item.future, self.on_delay)
            pending.popleft()
            return tag, tally

        try:
            for item in tasks:
                if item is None:
                    yield oldest()
                    continue
                tag, task = item
                pending.append((tag, task if isinstance(task, Tally) else self.start(task)))
                while len(pending) >= self.width * _AHEAD or (pending and _is_ready(pending[0][1])):
                    yield oldest()
            while pending:
                yield oldest()
        finally:
            _stop([item for _, item in pending if isinstance(item, RunningTask)])


def _is_ready(item: RunningTask | Tally) -> bool:
    return isinstance(item, Tally) or item.future.done()


def _result(future: Any, on_delay: Callable[[], None]) -> Tally:
    """It asks only a finished future. Dask's result(timeout) can fail when the time runs out as the task ends."""
    finished = threading.Event()
    future.add_done_callback(lambda _: finished.set())
    for waits in count(1):
        watch.check()
        if future.done():
            break
        if finished.wait(0.1):
            finished.clear()  # Dask may have lost the result since, and then runs the task again
        if not waits % _WAITS_PER_DELAY:
            on_delay()
    try:
        tally: Tally = future.result()
    except Error:
        raise
    except Exception as error:
        raise LimitError(f"a worker failed: {type(error).__name__}: {error}") from None
    return tally


def _stop(started: list[RunningTask]) -> None:
    try:
        running = [future for future, switch in started if not future.cancel() and switch]
        wait(running, _GRACE)
    finally:
        for _, switch in started:
            if switch:
                switch.stop()


@contextmanager
def local(width: int, seconds: float) -> Iterator[Workers]:
    """Each thread only waits for a process of its own."""
    with ThreadPoolExecutor(width) as threads:

        def start(task: SearchTask) -> RunningTask:
            switch = StopSwitch()
            return RunningTask(threads.submit(perform, task, seconds, switch), switch)

        yield Workers(width, start)


def _perform_on_cluster(task: SearchTask, seconds: float) -> Tally:
    """Dask lets a cancelled task run on, so this one watches its own state."""
    import distributed

    worker, switch, done = distributed.get_worker(), StopSwitch(), threading.Event()
    state = worker.state.tasks[worker.get_current_task()]

    def mind() -> None:
        while not done.wait(0.2):
            if state.state == "cancelled":
                switch.stop()

    threading.Thread(target=mind, daemon=True).start()
    try:
        with suppress(LimitError):
            return perform(task, seconds, switch)
        return Tally(failure="the task was cancelled")
    finally:
        done.set()


@contextmanager
def cluster(address: str, seconds: float) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        raise Error("a scheduler needs Dask distributed: pip install distributed") from None
    logging.getLogger("distributed.client").setLevel(logging.ERROR)
    try:
        client: Any = distributed.Client(address, timeout=5, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    had_workers = True

    def threads() -> int:
        """Without any it waits, since a cluster may start its workers only once it has tasks."""
        nonlocal had_workers
        found: int = sum(client.nthreads().values())
        if had_workers and not found:
            warn(f"the Dask scheduler at {address} has no workers; waiting for one: dask worker {address}")
        had_workers = found > 0
        return found

    def on_delay() -> None:
        try:
            threads()
        except (OSError, RuntimeError) as error:
            raise LimitError(f"the Dask scheduler at {address} no longer answers: {error}") from None

    def start(task: SearchTask) -> RunningTask:
        return RunningTask(client.submit(_perform_on_cluster, task, seconds, pure=False), None)

    with client:
        yield Workers(max(1, threads()), start, on_delay)


def chosen(workers: int | None, scheduler: str | None, seconds: float) -> AbstractContextManager[Workers]:
    """The cluster of a scheduler, or else so many processes here. `seconds` is the time that one instance may take."""
    check_count("workers", 1 if workers is None else workers, 1, _MOST_WORKERS)
    return cluster(scheduler, seconds) if scheduler else local(workers or cores(), seconds)
