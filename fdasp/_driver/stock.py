"""Which rules are the stock ones: those that the accelerators were tested against."""

import json
import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from fdasp._driver import asp_files, index, library
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import derived_by

PATH = Path(__file__).with_name("stock.json")


def _checksum(statements: Iterable[Statement]) -> int:
    """Comments, layout and the order of the statements do not count."""
    return zlib.crc32("\n".join(sorted(item.text for item in statements)).encode(errors="replace"))


@cache
def _accepted() -> dict[str, dict[str, Any]]:
    return dict(json.loads(PATH.read_text(encoding="utf-8")))


def present_record() -> str:
    """What stock.json would say of the encodings as they are now."""
    found = {name: library.statements(name) for name in library.theory()}
    entries = {name: {"checksum": _checksum(own), "derives": sorted(derived_by(own))} for name, own in found.items()}
    return "{\n" + ",\n".join(f'"{name}": {json.dumps(entry)}' for name, entry in entries.items()) + "\n}\n"


def is_stock(name: str, statements: Iterable[Statement]) -> bool:
    return name in _accepted() and bool(_accepted()[name]["checksum"] == _checksum(statements))


@cache
def edited() -> tuple[str, ...]:
    """The installed encodings that were edited in place."""
    return tuple(
        name for name in library.theory() if name in _accepted() and not is_stock(name, library.statements(name))
    )


@cache
def derives(name: str) -> frozenset[str]:
    """An encoding that is edited so that it derives less still stands for those predicates."""
    return frozenset(derived_by(library.statements(name))).union(_accepted().get(name, {}).get("derives", ()))


def present_index() -> str:
    """The index of the encodings that a question links."""
    names = [*library.theory(), *(name for name in library.names() if name.startswith(("run/", "shows/", "variants/")))]
    return index.render({file.text: asp_files.describe(file) for name in names for file in library.files(name)[-1:]})
