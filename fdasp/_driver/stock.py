"""Which rules are the stock ones: those that the accelerators were tested against.

An encoding is known up to comments, layout, the order of its statements and the names of its variables. That takes no
parser, so asking whether anything was edited costs little. `make stock` writes the record anew.
"""

import json
import re
import zlib
from collections.abc import Iterable
from functools import cache
from typing import Any

from fdasp._driver import library
from fdasp._driver.asp_files import File
from fdasp._driver.graph import derived_by

PATH = library.ROOT / "stock.json"
LOCAL = tuple(f"variants/{own['adds'][0]}" for own in library.MANIFEST["variants"].values() if own.get("local"))
_VARIANTS = ("variants/classical", *LOCAL)
"""Those of which an accelerator knows something."""

_STRING = r'"(?:[^"\\]|\\.)*+"'
# `..` is no full stop. A weight or a modifier follows its full stop, in brackets. The last full stop may be missing.
_STATEMENT = re.compile(rf'(?=\S)(?:{_STRING}|\.\.|[^."]++)*+(?:\.(?:\s*\[(?:{_STRING}|[^]"])*+\])?|$)')
_TOKEN = re.compile(rf"([_']*[A-Z][\w']*)|({_STRING}|#sum\+|#?[\w']+|\.\.|:[-~]|\*\*|[<>!=]=|<>|\S)")


def _normal_form(statement: str) -> str:
    """One space between tokens, and the variables numbered in the order of their first use."""
    numbered: dict[str, str] = {}
    tokens = _TOKEN.findall(statement)
    return " ".join(other or numbered.setdefault(variable, f"V{len(numbered)}") for variable, other in tokens)


def normal_forms(text: str) -> list[str]:
    """The statements of a text without comments, each spelt so that layout and the names of variables do not show."""
    return [_normal_form(statement) for statement in _STATEMENT.findall(text)]


def _checksum(files: Iterable[File]) -> int:
    statements = sorted(statement for file in files for statement in normal_forms(file.text))
    return zlib.crc32("\n".join(statements).encode(errors="replace"))


@cache
def _record() -> dict[str, dict[str, Any]]:
    return dict(json.loads(PATH.read_text(encoding="utf-8")))


def present_record() -> str:
    """What stock.json would say of the encodings as they are now."""
    lines = []
    for name in (*library.theory(), *_VARIANTS):
        derived = sorted(derived_by(library.statements(name)))
        lines.append(f'"{name}": {json.dumps({"checksum": _checksum(library.files(name)[-1:]), "derives": derived})}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def accepted() -> tuple[str, ...]:
    """The encodings in the record. One that was added since is not among them, and no accelerator stands for it."""
    return tuple(name for name in _record() if name not in _VARIANTS)


def checksums() -> list[int]:
    """They change when `make stock` accepts an edit."""
    return [entry["checksum"] for entry in _record().values()]


def is_stock(name: str, files: Iterable[File]) -> bool:
    return name in _record() and bool(_record()[name]["checksum"] == _checksum(files))


@cache
def edited() -> tuple[str, ...]:
    """The installed encodings that were edited in place."""
    known = (name for name in library.theory() if name in _record())
    return tuple(name for name in known if not is_stock(name, library.files(name)[-1:]))


@cache
def derives(name: str) -> frozenset[str]:
    """An encoding that is edited so that it derives less still stands for those predicates."""
    recorded = frozenset(_record().get(name, {}).get("derives", ()))
    if name in _record() and name not in edited():
        return recorded
    return recorded.union(derived_by(library.statements(name)))
