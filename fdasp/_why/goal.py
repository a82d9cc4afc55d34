"""The atom that is asked about, as the body of a rule. It may spell tuples, answers and rows as people do."""

import difflib
import re
from collections.abc import Iterator
from functools import cache

from fdasp._driver import facts, library, terms
from fdasp._driver.driver import Driver
from fdasp._driver.linking import linker
from fdasp._driver.terms import STRING
from fdasp._model.errors import InputError, warn
from fdasp._model.query import Query
from fdasp._model.values import Row, Table
from fdasp._reading import ArgumentReader

_ATOM = re.compile(r"(?P<name>-?_*[a-z][\w']*)\s*(?:\((?P<arguments>.*)\))?", re.DOTALL)
_CELLS = re.compile(r'\s*(?:"[^"]*"|[^"(),=]+)=')
_FORM = """give one atom, with _ for what does not matter, such as 'choice("Zip",_,"City","Bonn")'"""


@cache
def _documented() -> dict[str, list[str]]:
    """The names that the headers give to the arguments of each predicate."""
    found = (item for name in library.theory() for item in library.header(name).derives)
    names = {item.signature: item.atom.partition("(")[2].removesuffix(")").split(",") for item in found}
    return names | {"answer/2": ["Kind", "Answer"]}


def _arguments(text: str) -> Iterator[str]:
    if _CELLS.match(text):  # one tuple, without brackets of its own
        yield f"({text})"
        return
    depth = start = 0
    for hit in re.finditer(rf"{STRING}|[(),]", text):
        depth += {"(": 1, ")": -1}.get(hit[0], 0)
        if depth < 0:
            raise InputError(f"atom: {_FORM}")
        if hit[0] == "," and not depth:
            yield text[start : hit.start()].strip()
            start = hit.end()
    if text.strip():
        yield text[start:].strip()


def _row_number(place: re.Match[str], table: Table) -> str:
    for row in range(len(table)):
        if table.origin(row) == (place["file"], int(place["line"])):
            return str(row + 1)
    files = ", ".join(dict.fromkeys(source.name for source in table.sources))
    raise InputError(f"atom: no row stands at {place[0]}; the rows are in {files}")


def _check_term(text: str, role: str, columns: tuple[str, ...]) -> None:
    """What clingo accepts, and is seldom meant."""
    for word in re.findall(r"(?<![\w'])['_]*[A-Z][\w']*", re.sub(STRING, "", text)):
        if word.startswith("'"):
            raise InputError(f"atom: names and values stand in double quotes, and {word} does not")
        warn(f'atom: {word} is a variable, which stands for any value; for the value, write "{word}"')
    for name in map(terms.unquote, re.findall(STRING, text)) if role in ("Attr", "Lhs", "Rhs") else ():
        if name not in columns:
            near = difflib.get_close_matches(name, columns, 1, 0.5)
            warn(f"atom: the table has no column {name}" + "".join(f"; did you mean {item}?" for item in near))


class _Goal:
    def __init__(self, driver: Driver, reader: ArgumentReader, query: Query | None, signature: str) -> None:
        self._driver, self._reader, self._query, self._signature = driver, reader, query, signature
        self.conditions: list[str] = []

    def _answer(self, cells: str) -> str:
        if not self._query:
            raise InputError(f"atom: {self._signature} is about answers, so it needs a query (-q)")
        query, spell = self._query, self._driver.codec.spell
        if self._driver.problem.tables:
            joined = query.as_join(self._driver.problem.tables)
            return terms.nest(map(spell, joined.coded, self._reader.answer(cells, joined)))
        row = self._reader.probe(cells)
        if not row.keys() <= set(query.select):
            raise InputError(f"atom: an answer has only the selected columns: {', '.join(query.select)}")
        return terms.nest(spell(name, row[name]) if name in row else "_" for name in query.select)

    def _tuple(self, row: Row, variable: str) -> str:
        """Any tuple of D* with these values or, for a predicate that is not about D*, this very tuple."""
        codec = self._driver.codec
        if "tuple/1" not in linker(self._driver.problem.rules_for(self._query)).graph.below([self._signature]):
            return facts.tuple_name(row, codec)
        self.conditions += [f"value({variable},{terms.quote(name)},{codec.spell(name, row[name])})" for name in row]
        return variable

    def argument(self, position: int, text: str) -> str:
        role = _documented().get(self._signature, [""] * (position + 1))[position]
        if text.startswith("(") and text.endswith(")") and _CELLS.match(text[1:]):
            if role == "Answer":
                return self._answer(text[1:-1])
            return self._tuple(self._reader.probe(text[1:-1]), f"__Tuple{position}")
        if place := re.fullmatch(r'(?P<file>[^"]+):(?P<line>\d{1,18})', text):
            return _row_number(place, self._driver.table)
        _check_term(text, role, self._driver.attributes())
        return text


def body_for(atom: object, driver: Driver, reader: ArgumentReader, query: Query | None) -> str:
    if not isinstance(atom, str):
        raise InputError(f"atom: give it as text, not as {type(atom).__name__}")
    if not (parts := _ATOM.fullmatch(atom.strip().removesuffix("."))):
        raise InputError(f"atom: {_FORM}")
    written = list(_arguments(parts["arguments"] or ""))
    goal = _Goal(driver, reader, query, f"{parts['name']}/{len(written)}")
    arguments = ",".join(goal.argument(position, text) for position, text in enumerate(written))
    return ", ".join([f"{parts['name']}({arguments})" if written else parts["name"], *goal.conditions])
