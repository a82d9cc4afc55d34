"""Variants: the semantics that come with the package, which the manifest describes, and a user's own files."""

import difflib
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from typing import Any, TypeAlias

from fdasp._driver import asp_files, library
from fdasp._driver.asp_files import AspText, File, RulesSource
from fdasp._model.errors import InputError

FOLDER = library.ROOT / "variants"

Variants: TypeAlias = RulesSource | Iterable[RulesSource]
"""A string is a name, FILE or ENCODING=FILE, or several of those joined with +. A path or a text adds its rules."""


@dataclass(frozen=True)
class Semantics:
    """An entry of the manifest, which describes the fields."""

    name: str
    adds: Sequence[str] = ()
    replaces: Mapping[str, str] = field(default_factory=dict)
    needs: Sequence[str] = ()
    refuses: Mapping[str, str] = field(default_factory=dict)
    unmet: str = ""
    local: bool = False
    foreign_keys: str = ""

    @property
    def summary(self) -> str:
        return library.header(f"variants/{[*self.adds, *self.replaces.values()][0]}").summary

    def added(self) -> list[File]:
        return list(dict.fromkeys(file for stem in self.adds for file in library.files(f"variants/{stem}")))

    def replaced(self) -> dict[str, tuple[File, ...]]:
        return {name: library.files(f"variants/{stem}") for name, stem in self.replaces.items()}

    def text(self) -> str:
        """Its files with their comments, and with those that they include in place of the #include."""
        files = dict.fromkeys([*(file for files in self.replaced().values() for file in files), *self.added()])
        texts = (library.text(file.name.removeprefix("encodings/").removesuffix(".lp")) for file in files)
        lines = "\n".join(texts).splitlines(keepends=True)
        return "".join(line for line in lines if not line.startswith("#include"))

    def to_json(self) -> dict[str, Any]:
        refused = {other.name: reason for other in by_name().values() if (reason := _objection(self, other))}
        return {"name": self.name, "summary": self.summary, "replaces": list(self.replaces), "refuses": refused}


@dataclass(frozen=True)
class OwnVariant:
    """A user's rules, as they were read. They replace the `encoding` or, without one, are added."""

    name: str
    files: tuple[File, ...]
    encoding: str | None = None

    def added(self) -> list[File]:
        return [] if self.encoding else list(self.files)

    def replaced(self) -> dict[str, tuple[File, ...]]:
        return {self.encoding: self.files} if self.encoding else {}


@cache
def by_name() -> dict[str, Semantics]:
    return {name: Semantics(name, **entry) for name, entry in library.MANIFEST["variants"].items()}


def resolve(name: str) -> Semantics:
    if name not in by_name():
        near = difflib.get_close_matches(name, by_name(), 1)
        hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(by_name())}"
        raise InputError(f"there is no variant {name!r}; {hint}")
    return by_name()[name]


def unmet(place: str) -> str:
    """What it means that the statement at this place leaves no model, if it is a variant's and the manifest says."""
    file = place.rpartition(":")[0]
    return next((item.unmet for item in by_name().values() if file in (own.name for own in item.added())), "")


def _objection(one: Semantics, other: Semantics) -> str | None:
    stated = one.refuses.get(other.name) or other.refuses.get(one.name)
    shared = [name for name in one.replaces if name in other.replaces and one.name != other.name]
    return stated or (f"both replace {shared[0]}" if shared else None)


def check_with_foreign_keys(names: Iterable[str]) -> None:
    for item in map(resolve, names):
        if item.foreign_keys:
            raise InputError(f"the variant {item.name} does not combine with foreign keys: {item.foreign_keys}")


def is_shipped(place: str) -> bool:
    """Whether a file, or the place of a statement, belongs to a variant that comes with the package."""
    return place.startswith("encodings/variants/")


def listed(given: Variants, before: int = 0) -> list[RulesSource]:
    """A text without a name is called by its position, after `before` others."""
    found: list[RulesSource] = []
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for at, item in enumerate(items, before + 1):
        if not isinstance(item, str | os.PathLike | AspText):
            raise InputError(f"a variant is a name, a path or fdasp.asp(text), not {type(item).__name__}")
        found.append(AspText(item.text, item.name or f"<text {at}>") if isinstance(item, AspText) else item)
    return found


def as_given(item: RulesSource) -> str:
    return item.name if isinstance(item, AspText) else os.fspath(item)


def _encoding_and_path(text: str) -> tuple[str | None, str]:
    encoding, sign, path = text.partition("=")
    return (encoding.strip(), path) if sign and "+" not in encoding and not os.path.isfile(text) else (None, text)


def _names_a_file(text: str) -> bool:
    return text not in by_name() and os.path.isfile(_encoding_and_path(text)[1])


def parts(item: RulesSource) -> Iterator[RulesSource]:
    """What + joins. A + within the path of an existing file joins nothing."""
    if not isinstance(item, str):
        yield item
        return
    pieces = item.split("+")
    while pieces:
        files = (count for count in range(1, len(pieces) + 1) if _names_a_file("+".join(pieces[:count])))
        count = max(files, default=0)
        yield "+".join(pieces[:count]) if count else pieces[0].strip()
        del pieces[: count or 1]


def paths(texts: Iterable[str]) -> list[str]:
    """Of the user's files among these variants."""
    found = (as_given(part) for text in texts for part in parts(text))
    return [_encoding_and_path(part)[1] for part in found if _names_a_file(part)]


def _load(part: RulesSource) -> Semantics | OwnVariant:
    if not isinstance(part, str):
        return OwnVariant(as_given(part), asp_files.load_source(part))
    encoding, path = _encoding_and_path(part)
    if encoding is not None:
        if not encoding or not path:
            raise InputError(f"a variant that replaces an encoding is ENCODING=FILE.lp, not {part!r}")
        encoding = library.resolve(encoding, library.theory())
    elif not (_names_a_file(part) or part.endswith(".lp") or os.path.dirname(part)):
        return resolve(part)
    return OwnVariant(part, asp_files.load_source(path), encoding)


def load(given: Variants, before: int = 0) -> list[Semantics | OwnVariant]:
    """Each once. This is the only place where a variant's file is read."""
    return [*map(_load, dict.fromkeys(part for item in listed(given, before) for part in parts(item)))]


def combined(names: Iterable[str]) -> list[Semantics]:
    """The package's variants of these names, each once, if they make sense together."""
    chosen = {name: resolve(name) for name in names}
    for one, other in combinations(chosen.values(), 2):
        if reason := _objection(one, other):
            raise InputError(f"the variants {one.name} and {other.name} do not combine: {reason}")
    for item in chosen.values():
        if item.needs and chosen.keys().isdisjoint(item.needs):
            raise InputError(f"the variant {item.name} does nothing alone; give one of {', '.join(item.needs)} with it")
    return list(chosen.values())
