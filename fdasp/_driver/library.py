"""The stock encodings: where they are, their manifest, their statements, and what their headers tell a reader."""

import difflib
import os
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fdasp._driver import asp_files
from fdasp._driver.asp_files import File, Statement
from fdasp._model.errors import InputError

_PACKAGE = Path(__file__).parent.parent
ROOT = _PACKAGE / "encodings" if (_PACKAGE / "encodings").is_dir() else _PACKAGE.parent / "encodings"

MANIFEST = tomllib.loads((ROOT / "manifest.toml").read_text(encoding="utf-8"))
"""Its comments describe the fields."""
CHASE: tuple[str, ...] = tuple(MANIFEST["layers"]["chase"])
OVER_TUPLES: tuple[str, ...] = tuple(MANIFEST["layers"]["tuples"])
CORE: tuple[str, ...] = tuple(name for layer in MANIFEST["layers"].values() for name in layer)


class Question(NamedTuple):
    """An entry of the manifest."""

    entry: str
    read: str
    constrained: bool = True
    factored: str | None = None
    expanded: str | None = None
    joined: str | None = None
    beside: str | None = None

    def entry_for(self, is_join: bool) -> str:
        return self.joined if is_join and self.joined else self.entry


def question(name: str) -> Question:
    return Question(**{"entry": name, **MANIFEST["questions"][name]})


def predicates(role: str) -> frozenset[str]:
    return frozenset(MANIFEST["predicates"][role])


def beside(groups: Iterable[str], over_parts: bool) -> list[str]:
    """The encodings of these groups."""
    entries = [MANIFEST["beside"][group] for group in sorted(groups)]
    form = "parts" if over_parts else "tuples"
    return list(dict.fromkeys(name for entry in entries for name in (*entry["always"], *entry.get(form, ()))))


class Predicate(NamedTuple):
    """A line of a header. A predicate is described in one file, and only named in the others."""

    atom: str
    description: str

    @property
    def signature(self) -> str:
        name, _, arguments = self.atom.partition("(")
        return f"{name}/{arguments.count(',') + 1 if arguments else 0}"


class Header(NamedTuple):
    summary: str
    reads: list[Predicate]
    derives: list[Predicate]


@cache
def names() -> tuple[str, ...]:
    return tuple(sorted(path.relative_to(ROOT).with_suffix("").as_posix() for path in ROOT.rglob("*.lp")))


@cache
def theory() -> tuple[str, ...]:
    """The encodings that hold the definitions: over tuples, over parts, for joins and of the measures.

    A user may replace these.
    """
    return tuple(name for name in names() if name.rpartition("/")[0] in ("", "factored", "joins", "measures"))


@cache
def within(*folders: str) -> tuple[str, ...]:
    return tuple(name for name in names() if name.partition("/")[0] in folders and "/" in name)


def resolve(name: str, among: tuple[str, ...]) -> str:
    stem = name.removesuffix(".lp")
    if stem not in among:
        near = difflib.get_close_matches(stem, among, 1)
        hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(among)}"
        raise InputError(f"there is no encoding {name!r} to use here; {hint}")
    return stem


@cache
def text(name: str) -> str:
    return (ROOT / f"{name}.lp").read_text(encoding="utf-8")


@cache
def files(name: str) -> tuple[File, ...]:
    """The encodings that this one includes, and then itself."""
    found = asp_files.load(str(ROOT / f"{name}.lp"), text(name))
    return tuple(File(f"encodings/{_name_of(file)}.lp", file.text) for file in found)


def _name_of(file: File) -> str:
    return Path(os.path.normpath(file.name)).relative_to(ROOT).with_suffix("").as_posix()


@cache
def statements(name: str) -> tuple[Statement, ...]:
    """Without those of the encodings that it includes."""
    return asp_files.statements(files(name)[-1])


@cache
def rules(*modules: str) -> str:
    """The encodings without their comments."""
    return "".join(line + "\n" for name in modules for line in files(name)[-1].text.split("\n") if line.strip())


def included(name: str) -> tuple[str, ...]:
    """The names of its `files`."""
    return tuple(file.name.removeprefix("encodings/").removesuffix(".lp") for file in files(name))


@cache
def task(name: str) -> tuple[tuple[str, ...], str]:
    """The encodings that an entry file under run/ includes, and its #show statements."""
    return included(f"run/{name}")[:-1], "\n".join(item.text for item in statements(f"run/{name}"))


@cache
def header(name: str) -> Header:
    lines = [line[1:] for line in text(name).partition("\n\n")[0].splitlines()]
    sections: dict[str, list[Predicate]] = {"Reads": [], "Derives": []}
    section: list[Predicate] | None = None
    for line in lines:
        if line.strip() in sections:
            section = sections[line.strip()]
        elif section is not None and line.strip():
            atom, _, description = line.strip().partition(" ")
            section.append(Predicate(atom, description.strip()))
    summary = " ".join(line.strip() for line in lines[: lines.index("") if "" in lines else None])
    return Header(summary, sections["Reads"], sections["Derives"])


@cache
def inputs() -> frozenset[str]:
    """What the theory's encodings read, of each other or from facts."""
    return frozenset(item.signature for name in theory() for item in header(name).reads)
