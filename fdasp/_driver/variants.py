"""The semantics that come with the package, and which of them combine. The manifest says it all."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from typing import Any

from fdasp._driver import library
from fdasp._driver.asp_files import File
from fdasp._model.errors import InputError

FOLDER = library.ROOT / "variants"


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
    """Whether a file, or the place of a statement, is one that --variant brought."""
    return place.startswith("encodings/variants/")


def listed(names: str | Iterable[str]) -> list[str]:
    found = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    for name in found:
        if not isinstance(name, str):
            raise InputError(f"a variant is given by its name, not as {type(name).__name__}; files go in rules=")
    return found


def combined(names: str | Iterable[str], present: Sequence[str] = ()) -> list[Semantics]:
    """These variants, each once, after those that are `present`. A name may join several with +."""
    parts = (part.strip() for name in (*present, *listed(names)) for part in name.split("+"))
    chosen = {part: resolve(part) for part in parts}
    for one, other in combinations(chosen.values(), 2):
        if reason := _objection(one, other):
            raise InputError(f"the variants {one.name} and {other.name} do not combine: {reason}")
    for item in chosen.values():
        if item.needs and chosen.keys().isdisjoint(item.needs):
            raise InputError(f"the variant {item.name} does nothing alone; give one of {', '.join(item.needs)} with it")
    return list(chosen.values())
