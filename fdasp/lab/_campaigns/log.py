"""A campaign's log: one line for each finished task, so that a later run need not do it again.

A task is known by a digest of the claim, the rules and the task's own instances. So any log opens, and a task whose
program changed runs again. The digest rests on a checker's first fingerprint; older logs are under the others.
"""

import hashlib
import json
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

from fdasp._model.errors import InputError, warn
from fdasp.lab._claims.outcomes import Tally
from fdasp.lab._instances.decoding import from_atoms

FORMAT = 1
_KIND = "fdasp campaign log"


def task_keys(fingerprints: Sequence[str], symmetric: bool, what: str) -> list[str]:
    return [hashlib.sha256(f"{text}\n{symmetric}\n{what}".encode()).hexdigest()[:24] for text in fingerprints]


def _tally(entry: Any) -> Tally:
    instance = from_atoms(entry["found"]) if entry["found"] else None
    open_from = None if entry["open_from"] is None else int(entry["open_from"])
    counts = int(entry["checked"]), int(entry["met"])
    guiding = int(entry.get("marks", "0"), 16), int(entry.get("work", 0))
    return Tally(*counts, instance, "", open_from, tuple(entry["notes"]), *guiding)


class CampaignLog:
    """Without a stream it keeps nothing."""

    def __init__(self, stream: IO[bytes] | None = None, name: str = "") -> None:
        self._stream, self._name, self._done = stream, name, dict[str, Tally]()
        self._tasks_of: dict[str, set[str]] = defaultdict(set)  # by claim, whatever its program was
        if stream:
            self._read(stream, name)

    def _read(self, stream: IO[bytes], name: str) -> None:
        stream.seek(0)
        if not (first := stream.readline(1000)):
            return self._write({"kind": _KIND, "format": FORMAT})
        try:
            header = json.loads(first)
            version = int({header["kind"]: header["format"]}[_KIND])
        except (ValueError, LookupError, TypeError):
            raise InputError(f"{name}:1: this is not a campaign log; choose another file") from None
        if version > FORMAT:
            raise InputError(f"{name}:1: format {version} is from a later release; upgrade fdasp")
        for number, line in enumerate(iter(stream.readline, b""), 2):
            if not line.endswith(b"\n"):  # the run was killed while it wrote this line
                stream.truncate(stream.tell() - len(line))
                break
            try:
                entry = json.loads(line)
                self._done[entry["task"]] = _tally(entry)
                self._tasks_of[entry["claim"]].add(entry["what"])
            except (ValueError, LookupError, TypeError):
                raise InputError(f"{name}:{number}: this line is damaged; delete it, and its task runs again") from None

    def _write(self, entry: dict[str, Any]) -> None:
        if self._stream:
            self._stream.write(json.dumps(entry).encode() + b"\n")
            self._stream.flush()

    def find(self, keys: Sequence[str]) -> Tally | None:
        return next((self._done[key] for key in keys if key in self._done), None)

    def record(self, keys: Sequence[str], claim: str, what: str, tally: Tally) -> None:
        """A task with a failure or a slow instance is left out, so that it is tried again."""
        if not self._stream or self.find(keys) is not None:
            return
        if what in self._tasks_of[claim]:
            warn(f"{self._name}: {claim} was logged under another program, so its tasks run again")
            self._tasks_of[claim].clear()
        if not tally.failure and not tally.slow:
            found = tally.instance._atoms() if tally.instance else []
            counts: dict[str, Any] = {"checked": tally.checked, "met": tally.met, "open_from": tally.open_from}
            if tally.work:
                counts |= {"marks": f"{tally.marks:x}", "work": tally.work}
            self._write({"task": keys[0], "claim": claim, "what": what, **counts, "found": found, "notes": tally.notes})


@contextmanager
def opened(path: str | os.PathLike[str] | None) -> Iterator[CampaignLog]:
    if path is None:
        yield CampaignLog()
        return
    try:
        stream = open(path, "a+b")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    with stream:
        yield CampaignLog(stream, os.fspath(path))
