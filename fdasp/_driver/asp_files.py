"""Reading a user's ASP files safely: includes are resolved here, and what would harm clingo never reaches it."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from fdasp._driver import pool, terms
from fdasp._model.errors import RulesError

_STRING = r'"(?:[^"\\\n\x00]|\\["\\n])*+"'
_LEXEME = re.compile(
    rf"(?P<string>{_STRING})|(?P<block>%\*)|(?P<comment>%[^\n]*)|(?P<script>#script)"
    rf"|#include\s*(?P<include>{_STRING})\s*\.|(?P<unread>#include|#program\s+(?!base\s*\.))"
    r"|(?P<integer>(?<![\w'])(?:\d{10,}|0x[0-9A-Fa-f]{8,}|0o[0-7]{11,}|0b[01]{32,}))|(?P<stray>[^\t\n\r -~]|\")"
)
_IN_BLOCK = re.compile(r"%\*|\*%|%[^\n]*")
# Arithmetic, an interval, or a function or tuple within an atom or an equation.
_BUILDING = re.compile(r"\.\.|\([^()]*\(|= \w*\(")
_PLACE = re.compile(r"<(?:block|string)>:(\d+):[\d:-]+ ?")


@dataclass(frozen=True)
class AspText:
    """Rules given as text. `fdasp.asp` makes one."""

    text: str
    name: str


RulesSource: TypeAlias = str | os.PathLike[str] | AspText


def asp(text: str, name: str = "") -> AspText:
    """Rules as text, for wherever the path of a rules file goes. Messages call them `name`, or else number them."""
    if not isinstance(text, str):
        raise RulesError(f"asp takes the rules as text, not as {type(text).__name__}")
    return AspText(text, name)


class File(NamedTuple):
    """A file's text without comments and includes, line for line."""

    name: str
    text: str


class Statement(NamedTuple):
    """Predicates are signatures, such as cell/3."""

    place: str
    text: str
    kind: str
    """clingo's name for the AST node."""
    form: str
    """definition, choice, constraint, preference or directive."""
    derives: frozenset[str]
    reads: frozenset[str]
    tests: frozenset[str]
    """Those that it reads under `not`, in an aggregate or in a condition."""

    @property
    def builds_terms(self) -> bool:
        """Whether it may derive a term that it has not read. Only a message rests on this, so the text will do."""
        return bool(self.derives and _BUILDING.search(re.sub(_STRING, "s", self.text)))


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        as_text = str(path).endswith((".", "]")) and any(sign in str(path) for sign in "(:#")
        hint = "; give rules as text with --rule or fdasp.asp" if as_text else ""
        raise RulesError(f"{path}: cannot be read: {error.strerror}{hint}") from None
    try:
        return data.decode("utf-16" if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise RulesError(f"{path}:{line}: not UTF-8; save the file as UTF-8") from None


def _block_end(text: str, start: int) -> int | None:
    depth = 0
    for hit in _IN_BLOCK.finditer(text, start):
        depth += {"%*": 1, "*%": -1}.get(hit[0], 0)
        if not depth:
            return hit.end()
    return None


def _fits(integer: str) -> bool:
    if integer.isdigit():
        return len(integer) == 10 and int(integer) < 2**31
    return int(integer, 0) < 2**31


def _refusal(kind: str | None, found: str) -> str:
    if kind == "script":
        return "embedded scripts are never run; remove the #script block"
    if kind == "unread":
        return 'only `#include "file".` and `#program base.` are supported'
    if kind == "integer":
        return f"{found} does not fit clingo's 32-bit integers; put it in quotes and compare it with rank/2"
    if kind == "block":
        return "this block comment is never closed"
    if found == '"':
        return 'this string is not closed on its line, holds a NUL, or has an escape other than \\\\, \\" and \\n'
    return f"syntax error: the character {found!r} may only stand in a string; put the name in double quotes"


def load(name: str, text: str, *, as_data: bool = False, seen: set[Path] | None = None) -> Iterator[File]:
    """The file and those it includes, found beside it. In data, an integer past 32 bits becomes a string."""
    seen = {Path(name).resolve()} if seen is None else seen
    text = text if "\n" in text else text.replace("\r", "\n")
    pieces, done, position = [], 0, 0
    while hit := _LEXEME.search(text, position):
        kind, position, kept = hit.lastgroup, hit.end(), ""
        if kind == "string" or (kind == "integer" and _fits(hit[0])):
            continue
        pieces.append(text[done : hit.start()])
        if kind == "block" and (end := _block_end(text, hit.start())):
            position = end
        elif kind == "integer" and as_data:
            sign = "-" if pieces[-1].endswith("-") else ""
            pieces[-1], kept = pieces[-1].removesuffix(sign), f'"{sign}{hit[0]}"'
        elif kind != "comment":
            place = f"{name}:{text.count(chr(10), 0, hit.start()) + 1}"
            if kind != "include":
                raise RulesError(f"{place}: {_refusal(kind, hit[0])}")
            path = Path(name).parent / terms.unquote(hit["include"])
            if not path.is_file():
                raise RulesError(f"{place}: the included file {path} does not exist")
            if path.resolve() not in seen:
                seen.add(path.resolve())
                yield from load(str(path), read_text(path), as_data=as_data, seen=seen)
        pieces.append(kept + " " + "\n" * text.count("\n", hit.start(), position))
        done = position
    yield File(name, "".join(pieces) + text[done:])


def load_source(source: RulesSource, unnamed: str = "<text>") -> tuple[File, ...]:
    """The files of a path or a text. A text's includes are found in the working directory."""
    if isinstance(source, str | os.PathLike):
        return tuple(load(os.fspath(source), read_text(Path(source))))
    if not isinstance(source, AspText):
        raise RulesError(f"rules are a path or fdasp.asp(text), not {type(source).__name__}")
    name = source.name or unnamed
    if re.search("[\ud800-\udfff]", source.text):
        raise RulesError(f"{name}: the text is not valid Unicode")
    return tuple(load(name, source.text))


def load_sources(sources: RulesSource | Iterable[RulesSource], before: int = 0) -> tuple[File, ...]:
    """A text without a name is called by its position, after `before` others."""
    listed = sources if isinstance(sources, Iterable) and not isinstance(sources, str) else [sources]
    return tuple(file for at, source in enumerate(listed, before + 1) for file in load_source(source, f"<text {at}>"))


def explain_message(message: str, places: "list[str] | str") -> str:
    """One of clingo's messages, with the user's file and line for its own place."""

    def place(hit: re.Match[str]) -> str:
        line = int(hit[1])
        if isinstance(places, str):
            return f"{places}:{line}: "
        return f"{places[line - 1]}: " if line <= len(places) else "the table's facts: "

    return re.sub(r"\[#inc_base\];?|error: |info: ", "", _PLACE.sub(place, message)).strip()


def refusal(error: pool.ClingoError, places: "list[str] | str") -> RulesError:
    located = [message for message in error.messages if "error: " in message] or error.messages
    return RulesError(explain_message(located[0], places))


@lru_cache(maxsize=256)
def statements(file: File) -> tuple[Statement, ...]:
    if not file.text.strip():
        return ()
    try:
        found = pool.run(pool.Job("syntax.inspect", (file.text.rstrip(),))).value
    except pool.ClingoError as error:
        last = file.text.rstrip().count("\n") + 1
        if "unexpected EOF" in error.messages[0]:
            raise RulesError(f"{file.name}:{last}: syntax error: the last statement lacks its full stop") from None
        raise refusal(error, file.name) from None
    return tuple(statement(file.name, item) for item in found)


@lru_cache(maxsize=256)
def renamed(file: File, signatures: frozenset[str], suffix: str) -> tuple[Statement, ...]:
    """The statements, with a suffix on the names of these predicates."""
    found = pool.run(pool.Job("syntax.rename", (file.text, sorted(signatures), suffix))).value
    return tuple(statement(file.name, item) for item in found)


@lru_cache(maxsize=256)
def with_constants_renamed(text: str, names: frozenset[str], suffix: str) -> str:
    """One statement, with a suffix on these constants."""
    return str(pool.run(pool.Job("syntax.rename_constants", (text, sorted(names), suffix))).value)


def names_in(text: str) -> set[str]:
    """The words of a text without comments that may be constants."""
    return set(re.findall(r"(?<![\w'#])_*[a-z][\w']*+(?!\()", re.sub(_STRING, "", text)))


def statement(name: str, description: Mapping[str, Any]) -> Statement:
    """From what jobs/syntax.py says about a statement of this file."""
    fields: dict[str, Any] = {
        key: frozenset(value) if isinstance(value, list) else value for key, value in description.items()
    }
    return Statement(f"{name}:{fields.pop('line')}", **fields)
