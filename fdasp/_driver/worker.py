"""A worker process, which runs the jobs of jobs/. It is started as a script.

Grounding cannot be interrupted, symbols are never freed, and some syntax errors abort the process. So clingo
never runs in the user's process, and only plain values cross the pipe.
"""

import os
import pickle
import queue
import sys
import threading
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from types import GeneratorType, ModuleType
from typing import IO, Any

PACKAGE = "fdasp_jobs"


@cache
def _jobs(name: str) -> ModuleType:
    """The file of that name in one of fdasp's folders of jobs.

    It is loaded under empty stand-ins for the packages around it, since its real name would load all of fdasp.
    """
    root = Path(__file__).parent.parent
    (path,) = root.glob(f"*/*jobs/{name}.py")
    room = path.parent.parent
    for package, folder in ((PACKAGE, root), (f"{PACKAGE}.{room.name}", room)):
        sys.modules.setdefault(package, ModuleType(package)).__path__ = [str(folder)]
    return import_module(f"{PACKAGE}.{room.name}.{path.parent.name}.{name}")


def replies(name: str, arguments: tuple[Any, ...]) -> Iterator[tuple[str, Any, list[str]]]:
    """A job's notes, if it has any, and then its end."""
    messages: list[str] = []
    module, function = name.split(".")
    try:
        job = getattr(_jobs(module), function)
        result = job(lambda _, message: messages.append(message), *arguments)
        while isinstance(result, GeneratorType):
            try:
                yield "note", next(result), []
            except StopIteration as end:
                result = end.value
        yield "done", result, messages
    except MemoryError:
        yield "memory", None, []
    except RuntimeError as error:
        yield "failed", None, [*messages, str(error)]


def _pickled_replies(name: str, arguments: tuple[Any, ...]) -> Iterator[bytes]:
    """An exception is reported, since a worker that ends without a word is taken to be out of memory."""
    try:
        yield from map(pickle.dumps, replies(name, arguments))
    except MemoryError:
        yield pickle.dumps(("memory", None, []))
    except Exception as error:
        yield pickle.dumps(("raised", f"{name} failed with {type(error).__name__}: {error}", []))


def _listen(pipe: IO[bytes], requests: "queue.SimpleQueue[Any]") -> None:
    """Queue requests, and end the process, even while it grounds, once the caller is gone."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _serve() -> None:
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    # The pipes move out of the way of a claim that prints or reads.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    sys.set_int_max_str_digits(0)  # counts are long, and a counter's binding may read one from its digits
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    _jobs("solve")  # clingo loads while the caller prepares its first request
    while True:
        for reply in _pickled_replies(*requests.get()):
            outgoing.write(len(reply).to_bytes(8) + reply)
            outgoing.flush()


if __name__ == "__main__":
    _serve()
