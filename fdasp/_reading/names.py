"""Column names as people write them: quoted, or in another letter case or Unicode form, and what to do if none fits."""

import re
import shlex
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from fdasp._model.errors import InputError
from fdasp._model.several import tables_of
from fdasp._model.values import Table
from fdasp._reading.messages import listed, shown


def name_key(name: str) -> str:
    """Equal for names that differ only in case, in Unicode form, or in the kind and amount of space."""
    return unicodedata.normalize("NFC", " ".join(unicodedata.normalize("NFD", name).casefold().split()))


def resolve(name: str, attributes: Sequence[str], place: str) -> str:
    """The attribute that `name` stands for."""
    return name if name in attributes else Names(attributes).resolve(name, place)


class UnknownColumnError(InputError):
    """`has_near_name` tells whether the message suggests another spelling."""

    def __init__(self, message: str, name: str = "", has_near_name: bool = False) -> None:
        super().__init__(message)
        self.name = name
        self.has_near_name = has_near_name


class Names:
    """Names indexed for many look-ups."""

    def __init__(self, names: Sequence[str], noun: str = "column") -> None:
        self.names = names
        self.exact = frozenset(names)
        self._noun = noun

    @cached_property
    def by_key(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = {}
        for name in self.names:
            groups.setdefault(name_key(name), []).append(name)
        bare: dict[str, list[str]] = {}
        for table in tables_of(self.names):
            for column, name in zip(table.columns, table.attributes, strict=True):
                bare.setdefault(name_key(column), []).append(name)
        return bare | groups

    def matches(self, name: str) -> list[str]:
        if name in self.exact:
            return [name]
        found = self.by_key.get(name_key(name), [])
        trimmed = unicodedata.normalize("NFC", name.strip())
        return [trimmed] if trimmed in found else found

    def resolve(self, name: str, place: str) -> str:
        if not isinstance(name, str):
            raise InputError(f"{place}: a {self._noun} name is text, not {name!r}")
        found = self.matches(name)
        if not found:
            message = f"{place}: unknown {self._noun} {shown(name)}; {self._suggestion(name)}"
            if self._noun == "column":
                raise UnknownColumnError(message, name, has_near_name=bool(self._near(name, 0.7)))
            raise InputError(message)
        if len(found) > 1:
            raise InputError(f"{place}: {self._noun} {shown(name)} is ambiguous; write one of {listed(found)}")
        return found[0]

    def _suggestion(self, name: str) -> str:
        if not self.names:
            return f"there are no {self._noun}s"
        near = self._near(name, 0.4)
        return f"did you mean {shown(near[0])}?" if near else f"the {self._noun}s are {listed(self.names, 20)}"

    def _near(self, name: str, likeness: float) -> list[str]:
        import difflib

        short = {key[:100]: names[0] for key, names in self.by_key.items()}
        return [short[key] for key in difflib.get_close_matches(name_key(name)[:100], short, n=1, cutoff=likeness)]


_ROWS_SEARCHED = 20


@contextmanager
def naming_remedies(table: Table) -> Iterator[None]:
    try:
        yield
    except UnknownColumnError as error:
        raise InputError("".join([str(error), *(f" ({remedy})" for remedy in _remedies(table, error))])) from None


def _remedies(table: Table, error: UnknownColumnError) -> list[str]:
    remedies = []
    if error.name.isdecimal():
        remedies.append("to give columns by position, from 0, write [0 1] -> 2")
    if table.header_line is None or not table.sources:
        return remedies
    if table.header_line == 0:
        return [*remedies, "--columns names the columns"]
    wanted = name_key(error.name)
    if delimiter := _delimiter_around(wanted, table):
        return [f"the header was not split at {delimiter!r}: give --delimiter {_as_argument(delimiter)}"]
    for index, line in enumerate(table.sources[0].lines[:_ROWS_SEARCHED]):
        if any(name_key(str(cell)) == wanted for cell in table.row(index).values()):
            return [f"line {line} has this name: if that is the header, give --header {line}"]
    if not error.has_near_name:
        remedies.append("if the file has no header, give --no-header or --columns")
    return remedies


def _delimiter_around(wanted: str, table: Table) -> str | None:
    """A character that splits a name of the header into several, one of which is the wanted one."""
    for name in table.attributes:
        for mark in dict.fromkeys(re.findall(r"[^\w\"]", name)):
            parts = [name_key(part).strip('"') for part in name.split(mark)]
            if wanted in parts and (len(table.attributes) == 1 or mark in ",;\t|"):
                return str(mark)
    return None


def _as_argument(delimiter: str) -> str:
    if delimiter.isprintable():
        return "space" if delimiter == " " else shlex.quote(delimiter)
    return "tab" if delimiter == "\t" else f"${delimiter!r}"


_QUOTED = re.compile(
    r"""
    "(?:[^"]|"")*+" | “[^“”\n]*+” | `(?:[^`\n]|``)*+`
    | (?:'(?:[^'\n]|'')*+' | ‘[^‘’\n]*+’) (?!\w)  # an apostrophe may also begin a word, as in 's-Hertogenbosch
""",
    re.VERBOSE,
)


def read_quoted(text: str, position: int) -> tuple[str, int] | None:
    """The content of the quotes that open at `position`, and the position after them."""
    found = _QUOTED.match(text, position)
    return (found[0][1:-1].replace(found[0][-1] * 2, found[0][-1]), found.end()) if found else None
