"""Worker processes that run clingo: started on demand, reused, and killed to stop them."""

import atexit
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO, Any, NamedTuple

from fdasp._driver import worker as _script
from fdasp._model import watch
from fdasp._model.errors import Error, LimitError

# clingo never frees a symbol, so a worker retires after this many bytes of requests and replies.
_RETIRE_AFTER = 20_000_000
# Starting a second worker costs about as much as this many bytes of programs.
_WORTH_SHARING = 150_000
_WORTH_KEEPING = 10_000


class Job(NamedTuple):
    """A function of jobs/, as `file.function`, with its arguments."""

    name: str
    arguments: tuple[Any, ...]
    on_note: Callable[[Any], None] | None = None
    """Called, in the caller's process, with each value that the job yields before it ends."""
    traffic: Callable[[Any], int] | None = None
    """From its value, the bytes of programs that it ran through `here`. They count towards the worker's retirement."""


class Reply(NamedTuple):
    value: Any
    messages: list[str]


class ClingoError(Error):
    """clingo refused a program."""

    def __init__(self, messages: list[str]) -> None:
        super().__init__("\n".join(messages))
        self.messages = messages

    def __reduce__(self) -> tuple[Any, ...]:
        return ClingoError, (self.messages,)


def _read(stream: IO[bytes], size: int) -> bytes:
    chunks = []
    while size:
        chunk = stream.read(size)
        if not chunk:
            raise EOFError
        chunks.append(chunk)
        size -= len(chunk)
    return b"".join(chunks)


class _Worker:
    def __init__(self) -> None:
        script = str(Path(__file__).with_name("worker.py"))
        folders = [entry for entry in sys.path if entry and isinstance(entry, str)]  # imports pass over the others
        # Unbuffered pipes have no lock for a forked child to inherit. Its own group keeps Ctrl-C from it.
        self.process = subprocess.Popen(
            [sys.executable, "-P", script],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            start_new_session=os.name != "nt",
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            env={**os.environ, "PYTHONPATH": os.pathsep.join(folders), "PYTHONIOENCODING": "utf-8"},
        )
        assert self.process.stdin
        assert self.process.stdout
        self.requests, self.replies = self.process.stdin, self.process.stdout
        self.inbox: queue.SimpleQueue[tuple[_Worker, bytes | None]] = queue.SimpleQueue()
        self.traffic = 0
        _LIVE.add(self)
        try:
            threading.Thread(target=self._listen, daemon=True).start()
        except RuntimeError:
            self.kill()
            raise MemoryError from None

    def _listen(self) -> None:
        with self.replies, suppress(EOFError, OSError, MemoryError):
            while True:
                reply = _read(self.replies, int.from_bytes(_read(self.replies, 8)))
                self.inbox.put((self, reply))
        self.inbox.put((self, None))

    def send(self, job: Job) -> None:
        data = memoryview(pickle.dumps((job.name, job.arguments)))
        self.traffic += len(data)
        try:
            while data:
                data = data[self.requests.write(data) :]
        except OSError:
            self.inbox.put((self, None))

    def kill(self) -> None:
        _LIVE.discard(self)
        self.process.kill()
        self.process.wait()
        self.requests.close()


_LIVE: set[_Worker] = set()
_IDLE: list[_Worker] = []


def _acquire() -> _Worker:
    with suppress(IndexError):
        while (worker := _IDLE.pop()).process.poll() is not None:
            worker.kill()
        return worker
    return _Worker()


def warm_up() -> None:
    """Start a worker now, so that it loads clingo while the caller reads its input."""
    _IDLE.append(_acquire())


@atexit.register
def shut_down() -> None:
    _IDLE.clear()
    for worker in list(_LIVE):
        worker.kill()


def _disown() -> None:
    for worker in _LIVE:
        worker.requests.close()
    _LIVE.clear()
    _IDLE.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _decode(worker: _Worker, job: Job, data: bytes | None) -> Reply | None:
    """None if it was a note, and the job goes on."""
    if data is None:
        raise LimitError("clingo's process was killed or crashed; most likely it " + watch.OUT_OF_MEMORY)
    worker.traffic += len(data)
    status, value, messages = pickle.loads(data)
    if status == "note":
        if job.on_note:
            job.on_note(value)
        return None
    reply = _reply(status, value, messages)
    if job.traffic:
        worker.traffic += job.traffic(value)
    return reply


def _reply(status: str, value: Any, messages: list[str]) -> Reply:
    if status == "memory" or any("bad_alloc" in message for message in messages):
        raise LimitError(watch.OUT_OF_MEMORY)
    if status == "failed":
        raise ClingoError(messages)
    if status == "raised":
        raise Error(value)
    return Reply(value, messages)


@dataclass
class Here:
    """Jobs run in this process while `allowed`. That is for a worker, which its own caller can kill and retire."""

    allowed: bool = False
    traffic: int = 0

    def run(self, job: Job) -> Reply:
        """Small tables share most of their components and selections, so the replies to small jobs are kept."""
        if job.on_note or len(job.arguments[0]) > _WORTH_KEEPING:
            return self.perform(job)
        reply: Reply = pickle.loads(_kept_reply(job.name, pickle.dumps(job.arguments)))
        return reply

    def perform(self, job: Job) -> Reply:
        self.traffic += len(job.arguments[0])
        for status, value, messages in _script.replies(job.name, job.arguments):
            if status != "note":
                return _reply(status, value, messages)
            if job.on_note:
                job.on_note(value)
        raise AssertionError("a job's last reply is no note")


here = Here()


@lru_cache(maxsize=1024)
def _kept_reply(name: str, arguments: bytes) -> bytes:
    return pickle.dumps(here.perform(Job(name, pickle.loads(arguments))))


def in_a_worker() -> bool:
    return _script.PACKAGE in sys.modules


def run_all(jobs: Sequence[Job], parallel: bool = True) -> Iterator[tuple[int, Reply]]:
    """Each job's position and reply, as they finish. Leaving early, for any cause, kills the busy workers."""
    for job in jobs:
        watch.count(job.name)
    if here.allowed and watch.current().deadline == math.inf:  # a time limit of its own needs a process to kill
        yield from enumerate(map(here.run, jobs))
        return
    inbox: queue.SimpleQueue[tuple[_Worker, bytes | None]] = queue.SimpleQueue()
    busy: dict[_Worker, int] = {}
    started = 0
    bulky = sum(len(job.arguments[0]) for job in jobs) > _WORTH_SHARING
    width = cores() if parallel and bulky else 1
    try:
        while busy or started < len(jobs):
            watch.check()
            while started < len(jobs) and len(busy) < width:
                worker = _acquire()
                worker.inbox, busy[worker] = inbox, started
                worker.send(jobs[started])
                started += 1
            try:
                worker, data = inbox.get(timeout=0.1)
            except queue.Empty:
                width = cores() if parallel else 1
                continue
            if worker not in busy:  # an idle or retired worker has ended
                continue
            if (reply := _decode(worker, jobs[busy[worker]], data)) is None:
                continue
            position = busy.pop(worker)
            if worker.traffic > _RETIRE_AFTER:
                worker.kill()
            else:
                _IDLE.append(worker)
            if len(jobs) > 1:
                watch.progress(f"{started - len(busy):,} of {len(jobs):,}")
            yield position, reply
    finally:
        for worker in busy:
            worker.kill()


def run(job: Job) -> Reply:
    ((_, reply),) = run_all([job])
    return reply
