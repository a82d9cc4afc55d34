"""A claim as a value: from a file, a function or encodings/catalogue/, whose index orders and groups the claims."""

import difflib
import inspect
import os
import re
import sys
import tomllib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from fdasp._driver import asp_files, library
from fdasp._driver.asp_files import File
from fdasp._driver.rules import Rules
from fdasp._model.errors import Error, InputError

CATALOGUE = library.ROOT / "catalogue"
STOCK = "same-as-stock"


class PythonCode(NamedTuple):
    """A claim in Python: a file's text, or the pickled hypothesis and conclusion with their text, where it is known."""

    path: str
    text: str
    pickled: bytes = b""
    folders: tuple[str, ...] = ()
    """Where the caller finds its modules. An imported function is pickled by its name alone."""
    versions: tuple[tuple[str, int], ...] = ()
    """The functions' modules, each with the time at which its file last changed."""


class StandIn(NamedTuple):
    """An encoding of in_every_model/1 that lets the solver, which sees one model at a time, work on a claim."""

    encoding: str
    exact: bool
    """The claim has the same counterexamples with it. Otherwise it only guides the solver to some of them."""


@dataclass(frozen=True)
class Claim:
    """A claim with its `name`, `statement` and any `parts`. It holds its text, so it can travel to other machines."""

    name: str
    statement: str
    files: tuple[File, ...] = ()
    code: PythonCode | None = None
    parts: tuple["Claim", ...] = ()
    stand_in: StandIn | None = None
    contrasts: bool = False
    """The claim is that left/1 comes out the same under a variant as under the stock rules."""
    baseline: Rules = field(default_factory=Rules)
    """What such a claim takes in place of the stock rules."""
    examples: tuple[str, ...] = ()
    """Encodings that state worked examples from the claim's paper, which the default search tries first."""

    def walk(self) -> Iterator["Claim"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def __repr__(self) -> str:
        return f"<Claim {self.name}: {self.statement}>"


def read_text(name: str) -> str:
    """A claim's file or a saved counterexample, in any encoding that a file of rules may have."""
    return asp_files.read_text(Path(name))


def _opening_comment(text: str) -> str:
    """The first line of a file's opening comment or docstring."""
    opening = re.match(r"\s*(?:%\*?|#(?![!\w])|\"\"\"|''')\s*(.*?)\s*(?:\"\"\"|'''|\*%)?[ \r]*$", text, re.MULTILINE)
    return opening[1] if opening else ""


def from_file(path: str | os.PathLike[str]) -> Claim:
    name = os.fspath(path)
    if not name.endswith((".lp", ".py")):
        raise InputError(f"{name}: a claim file's name ends in .lp or .py")
    text = read_text(name)
    if name.endswith(".py"):
        return Claim(name, _opening_comment(text), code=PythonCode(name, text))
    return Claim(name, _opening_comment(text), tuple(asp_files.load(name, text)))


def _versions(*functions: object) -> Iterator[tuple[str, int]]:
    for module in filter(None, map(inspect.getmodule, filter(None, functions))):
        path = getattr(module, "__file__", None)
        if module.__name__ != "__main__" and path and os.path.isfile(path):
            yield module.__name__, os.stat(path).st_mtime_ns


def claim(
    conclusion: Callable[..., Any], hypothesis: Callable[..., Any] | None = None, name: str | None = None
) -> Claim:
    """A claim from functions. A `.py` file that defines `conclusion`, and perhaps `hypothesis`, is one too.

    Each function returns a bool, `lab.equal(…)` or `lab.subset(…)`, and takes any of these parameters by name:

    - `db`: a Database, under the rules given to `verify`. Its numbers are text, as in a CSV file.
    - `query`, `probe`: SQL text, and a tuple as a mapping.
    - `sources`: a Database for each source.
    - `second_rows`, `second_fds`: a second table, or a second set of dependencies, for `db.with_rows` and
      `db.with_fds`.
    - `tables`: each table's columns. `db` then has named tables, and `query` is a join.
    - `instance`: the `Instance`.

    It runs in worker processes, where what it prints is discarded, and should keep no state between instances. To debug
    it, call it on `lab.generate().database()`. The search cannot solve for a rare hypothesis in Python: give its schema
    as `fds`.
    """
    for function in (conclusion, hypothesis or conclusion):
        if not callable(function):
            raise InputError(f"a claim is a name, a file or a function, not {type(function).__name__}")
    try:
        import cloudpickle  # type: ignore[import-untyped]
    except ImportError:
        raise Error("a claim given as a function needs cloudpickle: pip install cloudpickle") from None
    name = name or str(getattr(conclusion, "__name__", "claim"))
    try:
        pickled = cloudpickle.dumps((hypothesis, conclusion))
    except Exception as error:
        raise InputError(f"{name}: cannot be sent to the worker processes: {error}") from None
    try:
        text = "".join(inspect.getsource(function) for function in (hypothesis, conclusion) if function)
    except (OSError, TypeError):
        text = ""
    folders = tuple(os.path.abspath(entry) for entry in sys.path if isinstance(entry, str))  # IPython's has ""
    code = PythonCode(name, text, pickled, folders, tuple(_versions(conclusion, hypothesis)))
    return Claim(name, (inspect.getdoc(conclusion) or "").partition("\n")[0], code=code)


@cache
def claims() -> Sequence[Claim]:
    """The catalogue. A claim's `parts` can be named on their own."""
    index = tomllib.loads((CATALOGUE / "index.toml").read_text(encoding="utf-8"))
    stand_ins = {
        name: StandIn(encoding, entry["exact"])
        for encoding, entry in index["stand_ins"].items()
        for name in entry["claims"]
    }

    def load(name: str, contrasts: bool = False) -> Claim:
        examples = tuple(encoding for encoding, entry in index["examples"].items() if name in entry["claims"])
        written = from_file(CATALOGUE / f"{name}.lp")
        return replace(written, name=name, stand_in=stand_ins.get(name), contrasts=contrasts, examples=examples)

    found = []
    for name, entry in index["claims"].items():
        if "parts" in entry:
            parts = tuple(load(part, entry.get("contrasts", False)) for part in entry["parts"])
            found.append(Claim(name, entry["statement"], parts=parts))
        else:
            found.append(load(name))
    return tuple(found)


def by_name() -> dict[str, Claim]:
    return {item.name: item for top in claims() for item in top.walk()}


def is_stock(claim: Claim) -> bool:
    return by_name().get(claim.name) == claim


def resolve(given: "str | os.PathLike[str] | Callable[..., Any] | Claim") -> Claim:
    if isinstance(given, Claim):
        return given
    if not isinstance(given, str | os.PathLike):
        return claim(given)
    known = by_name()
    if isinstance(given, str) and (name := "-".join(given.lower().replace("_", " ").split())) in known:
        return known[name]
    if isinstance(given, str) and {f"{given}-sound", f"{given}-complete"} <= known.keys():  # an equality among parts
        return Claim(given, "", parts=(known[f"{given}-sound"], known[f"{given}-complete"]))
    if not isinstance(given, str) or given.endswith((".lp", ".py")) or os.path.isfile(given):
        return from_file(given)
    near = difflib.get_close_matches(given.lower(), known, 1)
    hint = f"did you mean {near[0]}?" if near else "`fdasp claims` lists them"
    raise InputError(f"there is no claim {given!r}, and it is no .lp or .py file; {hint}")
