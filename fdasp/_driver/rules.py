"""A user's changes to the encodings: added rules, replaced files and constants, checked before they run."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from dataclasses import replace as changed
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from fdasp._driver import asp_files, library, stock, terms, variants
from fdasp._driver.asp_files import File, RulesSource, Statement
from fdasp._driver.variants import OwnVariant, Semantics, Variants
from fdasp._model.errors import InputError, warn

PathLike: TypeAlias = str | os.PathLike[str]

_SHOWS = ("ShowSignature", "ShowTerm", "ProjectSignature", "ProjectAtom")


def encoding(name: str) -> File:
    """A stock encoding, in the form of a user's file."""
    return library.files(name)[-1]


def _constant(name: str, value: object) -> tuple[str, str]:
    """An integer, an ASP constant or a quoted string stands as it is; any other text is quoted."""
    if not re.fullmatch(r"_*[a-z][A-Za-z0-9_']*", name):
        raise InputError(f"{name!r} cannot name a constant: it must be a word that starts with a lower-case letter")
    text = str(value)
    if re.fullmatch(r"-?[0-9]+", text):
        if len(text) > 11 or not -(2**31) <= int(text) < 2**31:
            raise InputError(f"the constant {name} does not fit clingo's 32-bit integers")
        return name, text if text == str(int(text)) else terms.quote(text)
    return name, text if re.fullmatch(r'[a-z][A-Za-z0-9_]*|"[^"\\\n\x00]*"', text) else terms.quote(text)


def _is_installed(files: tuple[File, ...]) -> bool:
    """Whether a replacement is the encoding itself, edited in place."""
    path = Path(files[-1].name)
    return path.is_relative_to(library.ROOT) and not path.is_relative_to(variants.FOLDER)


@dataclass(frozen=True)
class Rules:
    """The files' text, not their paths, so that the rules can travel to another machine."""

    added: tuple[File, ...] = ()
    replaced: tuple[tuple[str, tuple[File, ...]], ...] = ()
    constants: tuple[tuple[str, str], ...] = ()
    variants: tuple[str, ...] = ()
    """The names of the package's variants whose files are among those above."""
    beside: frozenset[str] = field(default=frozenset(), repr=False)
    """The groups of encodings that the database or the query calls for (see the manifest). They are no change."""
    labels: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """Every variant as it was given, the user's own too. Only a heading rests on this."""

    @classmethod
    def load(
        cls,
        rules: "RulesSource | Iterable[RulesSource] | Rules" = (),
        replace: Mapping[str, RulesSource] | None = None,
        constants: Mapping[str, object] | None = None,
        variant_names: Variants = (),
    ) -> "Rules":
        if isinstance(rules, Rules):
            return rules.under(variant_names)
        swapped: dict[str, RulesSource] = {name: library.ROOT / f"{name}.lp" for name in stock.edited()}
        if swapped:
            warn(f"the installed encodings were edited ({', '.join(swapped)}), so their accelerators step aside")
        swapped |= {library.resolve(name, library.theory()): path for name, path in (replace or {}).items()}
        return cls(
            asp_files.load_sources(rules),
            tuple((name, asp_files.load_source(path, f"<text for {name}>")) for name, path in swapped.items()),
            tuple(_constant(name, value) for name, value in (constants or {}).items()),
        ).under(variant_names)

    def under(self, variant_names: Variants) -> "Rules":
        """These rules, and those of the variants. A user's own come out as if they were added or replaced."""
        given = variants.load(variant_names, len(self.added))
        own = [item for item in given if isinstance(item, OwnVariant)]
        shipped = variants.combined([*self.variants, *(item.name for item in given if isinstance(item, Semantics))])
        new: list[OwnVariant | Semantics] = [*own, *(item for item in shipped if item.name not in self.variants)]
        added, replaced = list(self.added), dict(self.replaced)
        for variant in new:
            added += [file for file in variant.added() if file not in added]
            for name, files in variant.replaced().items():
                if replaced.get(name, files) != files and not _is_installed(replaced[name]):
                    raise InputError(
                        f"the variant {variant.name} replaces {name}, and so does {replaced[name][-1].name}"
                    )
                replaced[name] = files
        names = tuple(item.name for item in shipped)
        labels = tuple(dict.fromkeys([*self.labels, *(item.name for item in given)]))
        return Rules(tuple(added), tuple(replaced.items()), self.constants, names, labels=labels)

    def __bool__(self) -> bool:
        return bool(self.added or self.replaced or self.constants)

    @property
    def given(self) -> bool:
        """Whether the user asked for these rules, rather than edited the installed ones."""
        return bool(self.added) or not all(_is_installed(files) for _, files in self.replaced)

    def are_only(self, variant_name: str) -> bool:
        """Whether the user asked for this variant, and for no other rules."""
        variant = variants.resolve(variant_name)
        asked = {name: files for name, files in self.replaced if not _is_installed(files)}
        return list(self.added) == variant.added() and asked == variant.replaced()

    def with_group(self, group: str, wanted: bool = True) -> "Rules":
        if wanted == (group in self.beside):
            return self
        return changed(self, beside=self.beside ^ {group})

    def plus(self, paths: Iterable[RulesSource]) -> "Rules":
        return changed(self, added=(*self.added, *asp_files.load_sources(paths, len(self.added))))

    @property
    def files(self) -> tuple[File, ...]:
        return (*self.added, *(file for _, files in self.replaced for file in files))

    @cached_property
    def swapped(self) -> dict[str, tuple[File, ...]]:
        """The replacements, but for those that differ from the stock encoding only in comments and layout."""
        return {name: files for name, files in self.replaced if not stock.is_stock(name, files)}

    def own(self) -> list[Statement]:
        """Every statement that the user wrote."""
        return statements_of([*self.added, *(file for files in self.swapped.values() for file in files)])

    def module(self, name: str) -> list[Statement]:
        return statements_of(self.swapped[name]) if name in self.swapped else list(library.statements(name))


def statements_of(files: Iterable[File]) -> list[Statement]:
    return [statement for file in files for statement in asp_files.statements(file)]


def is_show(statement: Statement) -> bool:
    return statement.kind in _SHOWS
