"""The work in hand: its deadline, its phase timers, its progress, and a count of its steps."""

import contextvars
import gc
import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Protocol, TypeVar

from fdasp._model.errors import InputError, LimitError

T = TypeVar("T")
OUT_OF_MEMORY = "ran out of memory"


class Reporter(Protocol):
    def __call__(self, text: str, share: float | None = None) -> None:
        """Take a description of the work in hand and, where it is known, the share of it that is done."""


@dataclass
class Bar:
    work: str
    total: int
    done: int = 0


@dataclass(frozen=True)
class Watch:
    deadline: float = math.inf
    seconds: float = math.inf
    timings: dict[str, float] | None = None
    on_progress: Reporter | None = None
    phases: list[str] = field(default_factory=list)
    accelerators: set[str] = field(default_factory=set)
    """Those that have run."""
    plans: dict[str, None] = field(default_factory=dict)
    """The plans that were made, each once and as a line of text."""
    rests_on: set[str] = field(default_factory=set)
    """The methods that have run and are right only with high probability."""
    bars: list[Bar] = field(default_factory=list)

    def limited(self, seconds: float | None) -> "Watch":
        if seconds is None:
            return self
        if not isinstance(seconds, int | float) or not seconds > 0:
            raise InputError(f"the time limit must be a positive number of seconds, not {seconds!r}")
        deadline = time.monotonic() + seconds
        return replace(self, deadline=deadline, seconds=seconds) if deadline < self.deadline else self

    def expired(self) -> LimitError:
        return LimitError(f"the time limit of {self.seconds:g} s was reached")


_CURRENT = contextvars.ContextVar[Watch]("watch")


def current() -> Watch:
    return _CURRENT.get(None) or Watch()


interrupted = threading.Event()
"""Set by the command line on Ctrl-C. From then on all work stops, as at a deadline."""


def check() -> None:
    watch = _CURRENT.get(None)
    if interrupted.is_set():
        raise LimitError("interrupted")
    if watch and time.monotonic() > watch.deadline:
        raise watch.expired()


def checked(items: Iterable[T]) -> Iterator[T]:
    """The items, with a look at the clock now and then."""
    for count, item in enumerate(items):
        if not count & 63:
            check()
        yield item


def in_blocks(items: Iterable[T]) -> Iterator[T]:
    """The same for a built-in that would take millions of items in one call, with no Python code for each."""

    def blocks(rest: Iterator[T]) -> Iterator[Iterable[T]]:
        for first in rest:
            check()
            yield (first,)
            yield islice(rest, 50_000)

    return chain.from_iterable(blocks(iter(items)))


@contextmanager
def watching(watch: Watch) -> Iterator[None]:
    token = _CURRENT.set(watch)
    try:
        yield
    except MemoryError:
        raise LimitError(OUT_OF_MEMORY) from None
    finally:
        _CURRENT.reset(token)


def streamed(items: Callable[[], Iterable[T]], seconds: float | None) -> Iterator[T]:
    """A lazy result under one time limit, which starts with the first item and does not leak to the consumer."""
    context = contextvars.copy_context()
    context.run(_CURRENT.set, current().limited(seconds))
    try:
        stream = checked(context.run(items))
        while True:
            yield context.run(next, stream)
    except StopIteration:
        return
    except MemoryError:
        raise LimitError(OUT_OF_MEMORY) from None


@contextmanager
def phase(name: str) -> Iterator[None]:
    """Time a step, apart from the steps inside it.

    The garbage collector rests meanwhile: these steps make millions of small containers and no cycles.
    """
    watch, start, collecting = current(), time.perf_counter(), gc.isenabled()
    watch.phases.append(name)
    progress("")
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
        watch.phases.pop()
        if watch.timings is not None:
            spent = time.perf_counter() - start
            watch.timings[name] = watch.timings.get(name, 0) + spent
            for outer in watch.phases[-1:]:
                watch.timings[outer] = watch.timings.get(outer, 0) - spent


def progress(detail: str) -> None:
    """Describe the work in hand. While a bar is open, it speaks instead."""
    watch = current()
    if watch.on_progress and watch.bars:
        last = watch.bars[-1]
        watch.on_progress(f"{last.work}: {last.done:,} of {last.total:,}", last.done / max(1, last.total))
    elif watch.on_progress and watch.phases:
        watch.on_progress(f"{watch.phases[-1]} {detail}".strip())


@contextmanager
def bar(work: str, total: int) -> Iterator[Callable[[int], None]]:
    """Work of a known number of steps. It gives a function to call with the steps just done."""
    bars, own = current().bars, Bar(work, total)

    def advance(steps: int) -> None:
        own.done += steps
        progress("")

    bars.append(own)
    try:
        advance(0)
        yield advance
    finally:
        bars.remove(own)
        progress("")


def tracked(items: Iterable[T], advance: Callable[[int], None]) -> Iterator[T]:
    """The items, with a step of a bar for each and a look at the clock now and then."""

    def blocks(rest: Iterator[T]) -> Iterator[list[T]]:
        while block := list(islice(rest, 5_000)):
            check()
            yield block
            advance(len(block))

    return chain.from_iterable(blocks(iter(items)))


# Steps do not depend on the machine or its load, so the lab's budgets count them.
_STEPS = ContextVar[Counter[str] | None]("steps", default=None)


def count(step: str, times: int = 1) -> None:
    """The lab's tasks.py lists the steps that it counts."""
    if (steps := _STEPS.get()) is not None:
        steps[step] += times


def counted(items: Iterable[T]) -> Iterator[T]:
    for item in items:
        count("item")
        yield item


@contextmanager
def counting() -> Iterator[Counter[str]]:
    steps = Counter[str]()
    token = _STEPS.set(steps)
    try:
        yield steps
    finally:
        _STEPS.reset(token)
