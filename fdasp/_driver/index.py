"""The stock encodings' statements, parsed beforehand.

Walking clingo's AST for all of them takes longer than a small question does. A file is looked up by its text, so
an index that is out of date is only slower. `make reference` writes it anew.
"""

import json
import zlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

PATH = Path(__file__).with_name("index.json")


def _key(text: str) -> str:
    return f"{len(text)}-{zlib.crc32(text.encode(errors='replace'))}"


@cache
def _entries() -> dict[str, list[dict[str, Any]]]:
    return dict(json.loads(PATH.read_text(encoding="utf-8")))


def lookup(text: str) -> list[dict[str, Any]] | None:
    return _entries().get(_key(text))


def render(described: Mapping[str, list[dict[str, Any]]]) -> str:
    """The index of these texts, one a line."""
    lines = (f'"{_key(text)}": {json.dumps(found, separators=(",", ":"))}' for text, found in described.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
