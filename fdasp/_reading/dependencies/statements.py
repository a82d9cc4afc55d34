"""Cuts the text of dependencies into statements, and resolves each side: `A, B`, `AB`, `A B`, `[A B]` or `{A, B}`."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from fdasp._model.errors import InputError
from fdasp._model.several import owners, tables_of
from fdasp._model.values import MAX_COLUMNS, Reference
from fdasp._reading.decoding import count_lines
from fdasp._reading.dependencies import egds, metanome, references, tools
from fdasp._reading.dependencies.tools import (
    OtherConstraint,
    StatedConstraint,
    StatedDependency,
    ToolNames,
    without_report,
)
from fdasp._reading.messages import listed, shown
from fdasp._reading.names import Names, UnknownColumnError, read_quoted

_BRACKETS = ("[]", "{}", "()")
_MAX_WORDS_IN_NAME = 24


class Piece(NamedTuple):
    """A quoted name, or bare text that holds one name or several."""

    text: str
    quoted: bool


def side_columns(side: list[Piece | None], names: Names, place: str, which: str) -> list[str]:
    """None stands for a comma. Only a left side that is written as an empty set has no columns."""
    inner = _unbracketed(side, names)
    pieces = side if inner is None else inner
    if which == "left" and (inner == [] or pieces == [Piece("∅", quoted=False)]):
        return []
    if not pieces or pieces == [Piece("∅", quoted=False)]:
        raise InputError(f"{place}: the {which} side is empty; a dependency needs a column on each side")
    if (None, None) in pairwise([None, *pieces, None]):
        raise InputError(f"{place}: a column name is missing beside a comma on the {which} side")
    spaced_list = inner is not None and None not in inner
    return [name for piece in pieces if piece for name in _columns(piece, names, place, spaced_list)]


def verbatim_columns(text: str, separator: str, names: Names) -> list[str] | None:
    """The columns that a tool joined with `separator` and did not quote, if there is exactly one way to read them."""
    readings = _word_readings(text.split(separator), names, separator) if text else [[]]
    if len(readings) != 1 or any(len(names.matches(name)) > 1 for name in readings[0]):
        return None
    return [names.matches(name)[0] for name in readings[0]]


def _unbracketed(side: list[Piece | None], names: Names) -> list[Piece | None] | None:
    """The side without the brackets around all of it, or None if it has none."""
    first, last = (side[0], side[-1]) if side else (None, None)
    if not first or not last or first.quoted or last.quoted or first.text[0] + last.text[-1] not in _BRACKETS:
        return None
    if names.matches(first.text) or (len(side) > 1 and names.matches(first.text[1:-1]) and first.text[-1] in "]})"):
        return None
    if len(side) == 1:
        inner: list[Piece | None] = [first._replace(text=first.text[1:-1].strip())]
    else:
        inner = [first._replace(text=first.text[1:].strip()), *side[1:-1], last._replace(text=last.text[:-1].strip())]
    return [piece for piece in inner if piece != Piece("", quoted=False)]


def _columns(piece: Piece, names: Names, place: str, spaced_list: bool) -> list[str]:
    text = piece.text
    if piece.quoted or (text in names.exact and not spaced_list):
        return [names.resolve(text, place)]
    if text[0] + text[-1] in _BRACKETS and names.matches(text[1:-1]) and not names.matches(text):
        return [names.resolve(text[1:-1], place)]
    readings = [[names.resolve(name, place) for name in words] for words in _word_readings(text.split(), names)]
    if len(readings) > 1 and names.matches(text) and not spaced_list:
        readings = [[names.resolve(text, place)]]
    if text not in names.exact and (letters := _letters(text, names)) and letters not in readings:
        readings.append(letters)
    if len(readings) > 1:
        raise InputError(
            f"{place}: {shown(text)} can mean {listed(readings[0])} or else {listed(readings[1])}; "
            "quote the names and part them with commas"
        )
    return readings[0] if readings else [names.resolve(_culprit(text, names, spaced_list), place)]


def _word_readings(words: list[str], names: Names, separator: str = " ") -> list[list[str]]:
    """Up to two ways to group the words into column names."""
    if len(words) > MAX_COLUMNS:
        return []
    readings: list[list[list[str]]] = [[[]]]
    for end in range(1, len(words) + 1):
        found = [
            [*reading, name]
            for start in range(max(end - _MAX_WORDS_IN_NAME, 0), end)
            if readings[start] and names.matches(name := separator.join(words[start:end]))
            for reading in readings[start]
        ]
        readings.append(found[:2])
    return readings[-1]


def _letters(text: str, names: Names) -> list[str] | None:
    """`AB` as the columns A and B. A word in mixed case, such as `Id`, must match them exactly."""
    letters = "".join(text.split())
    if not letters.isalpha() or len(set(letters)) < len(letters):
        return None
    if names.exact.issuperset(letters):
        return list(letters)
    found = list(map(names.matches, letters))
    if (letters.isupper() or letters.islower()) and all(len(matches) == 1 for matches in found):
        return [matches[0] for matches in found]
    return None


def _culprit(text: str, names: Names, spaced_list: bool) -> str:
    """The part of unresolved text that an error should name."""
    unknown = [word for word in text.split() if not names.matches(word)]
    return unknown[0] if spaced_list and len(unknown) == 1 else text


_ARROW = r"(?:-{1,2}>|={1,2}>|[–—−]>|[→⇒⟶⟹➔➜])"
_COMMENT = r"(?:#|%|//|--(?!>)|```)"
_SPACE = r"[^\S\r\n]"
_TOKEN = re.compile(
    rf"(?P<other_arrow><-+>?|<=+>?|->>|[↔⇔↠←])|(?P<arrow>{_ARROW})|(?P<comma>,)|(?P<end>[;\r\n]|\Z)|(?P<space>{_SPACE}+)"
    rf"|(?P<comment>(?<![^\s;]){_COMMENT}[^\r\n]*)"
)
_BARE_END = rf"""{_ARROW}|<[-=]|[↔⇔↠←,;\r\n]|\Z|(?<=[\s\[({{])["“`]|(?<=[\[({{])'"""
_LEFT_BARE_END = re.compile(_BARE_END)
_RIGHT_BARE_END = re.compile(rf"{_BARE_END}|(?<=\s){_COMMENT}")
_ODD_NAME = re.compile(r"""[#%;"“`]|//|--|<[-=]|[↔⇔↠←]|(?<![^\[({])['‘]""")
_LINE = re.compile(r"[^\r\n]+")
_POSITIONS = re.compile(rf"\[(?:[ ,]*+\d{{1,9}}+(?!\d))*+ *+\] *+-> *+\d{{1,9}}(?={_SPACE}*+(?:[;#\r\n]|\Z))")
_VERBATIM = {r"\[(.*?)\] -> (.+)": " ", r"\{(.*?)\} -> \{(.+)\}": ", "}  # Desbordante, FDTool
_TABLE = re.compile(rf'(?!{_COMMENT})(?:"([^"\r\n]+)"|((?:(?!{_ARROW})[^:;,"\r\n])++)){_SPACE}*+:{_SPACE}*')
_FULL_NAME = re.compile(r'(?:"([^"\r\n]+)"|(\w+)(?=\."))\.(?:"([^"\r\n]+)"|(\w+))')
_OTHER_KINDS = {
    r"\{(\(\d+, .*\))?\} -> \(\d+, .*\)": "a conditional dependency",
    r"\[[^\]>]++\]": "a unique column combination",
    r"\[.*\]\[=\[.*\]": "an inclusion dependency",
}


class Scanner:
    """Reads statements against one header. Line ends and semicolons part them."""

    def __init__(self, names: Names, texts: Iterable[str]) -> None:
        """`texts` are all that will be read: their numbers are names throughout, or positions throughout."""
        self._names = names
        self._tool_names = ToolNames(names)
        self._rules = egds.RuleReader(names)
        self._tables = {table.name: table for table in tables_of(names.names)}
        numbers = {word for text in texts for line in _POSITIONS.findall(text) for word in re.findall(r"\d+", line)}
        self._by_position = not numbers <= names.exact
        odd = [
            re.escape(name)
            for name in sorted(filter(_ODD_NAME.search, names.names), key=len, reverse=True)
            if not re.search(rf'^["\s]|[,\r\n]|{_ARROW}', name) and len(name) < 200
        ]
        # A column such as `Order #` or `% share` needs no quotes: the header shows that it starts no comment.
        follower = rf"{_SPACE}*(?:[,;\r\n]|{_ARROW}|\Z)|{_SPACE}+{_COMMENT}"
        self._odd_name = re.compile(rf"(?i:{'|'.join(odd)})(?={follower})") if odd else None

    def statements(self, text: str, place_of: Callable[[int], str]) -> Iterator[StatedConstraint]:
        """`place_of` names a line of the text, counted from 1."""
        if metanome.JSON.match(text):
            return metanome.read_json(text, self._tool_names, place_of)
        if metanome.COMPACT.match(text):
            return metanome.read_compact(text, self._tool_names, place_of)
        return self._written(without_report(egds.without_task(text, place_of(1))), place_of)

    def _written(self, text: str, place_of: Callable[[int], str]) -> Iterator[StatedConstraint]:
        start, line = 0, 1
        while start < len(text):
            if text[start].isspace():
                end = start + (2 if text.startswith("\r\n", start) else 1)
            else:
                found, end = self._statement_or_rule(text, start, place_of(line))
                yield from found
            line += count_lines(text[start:end])
            start = end

    def _statement_or_rule(self, text: str, start: int, place: str) -> tuple[list[StatedConstraint], int]:
        """A column may be called anything, so text is a rule only if it is no statement."""
        try:
            statement, end = self._next(text, start, place)
            return [statement] if statement else [], end
        except InputError:
            if found := egds.SECTION.match(text, start):
                return [], found.end()
            if not (found := egds.START.match(text, start)):
                raise
        return self._rules.read(text, found.end(), place)

    def _next(self, text: str, start: int, place: str) -> tuple[StatedConstraint | None, int]:
        """The statement at `start`, or None for a comment, and where it ends."""
        prefix = _TABLE.match(text, start)
        if prefix and Names(list(self._tables)).matches(prefix[1] or prefix[2]):
            return self._of_table(prefix[1] or prefix[2], text, prefix.end(), place)
        if found := tools.HOLOCLEAN.match(text, start):
            return tools.read_holoclean(found, self._tool_names, place), found.end()
        if found := tools.NEGATION.match(text, start):
            return tools.read_negation(found, self._tool_names, place), found.end()
        if self._by_position and (found := _POSITIONS.match(text, start)):
            *left, right = [self._tool_names.at(word, int(word), 0, place) for word in re.findall(r"\d+", found[0])]
            return StatedDependency(place, left, [right]), found.end()
        try:
            sides, end = self._sides(text, start, place)
            return (None if sides == [[]] else self._statement(sides, place)), end
        except InputError as error:
            line = _LINE.match(text, start)
            if line and (statement := self._tools_line(line[0].rstrip(), place)):
                return statement, line.end()
            if prefix and isinstance(error, UnknownColumnError) and ":" in error.name:
                if self._tables:
                    Names(list(self._tables), "table").resolve(prefix[1] or prefix[2], place)
                error.args = (f"{error} (a table's name before a dependency needs --separate)",)
            raise

    def _of_table(self, name: str, text: str, start: int, place: str) -> tuple[StatedConstraint | None, int]:
        """After `orders:`, a dependency is in that table's own names."""
        table = self._tables[Names(list(self._tables), "table").resolve(name, place)]
        line = _LINE.match(text, start)
        if line and not re.search(_ARROW, line[0]) and references.WORD.search(line[0]):
            raise InputError(f"{place}: write a foreign key as {references.FORM}")
        try:
            found, end = Scanner(Names(table.columns), [text])._next(text, start, f"{place}, table {table.name}")
        except UnknownColumnError as error:
            others = self._names.matches(error.name)
            raise InputError(f"{error} (another table has {listed(others)})" if others else str(error)) from None
        if isinstance(found, StatedDependency):
            left, right = ([f"{table.name}.{column}" for column in side] for side in (found.left, found.right))
            return StatedDependency(place, left, right), end
        return found, end

    def _tools_line(self, line: str, place: str) -> StatedConstraint | None:
        """A line that only a tool would write: names are never quoted there, whatever they hold."""
        for form, separator in _VERBATIM.items():
            if (found := re.fullmatch(form, line)) and len(right := self._names.matches(found[2])) == 1:
                left = verbatim_columns(found[1], separator, self._names)
                return None if left is None else StatedDependency(place, left, right)
        for form, kind in _OTHER_KINDS.items():
            if re.fullmatch(form, line):
                return OtherConstraint(place, f"it is {kind}")
        return metanome.read_text(line, self._tool_names, place)

    def _statement(self, sides: list[list[Piece | None]], place: str) -> StatedDependency | Reference:
        if len(sides) == 1:
            written = " ".join(piece.text if piece else "," for piece in sides[0])
            if references.WORD.search(written):
                return references.read(written, self._names, place)
            raise InputError(f"{place}: no arrow; write a dependency as A, B -> C")
        if len(sides) > 2:
            raise InputError(f"{place}: more than one arrow; part dependencies with a line end or a semicolon")
        left = side_columns(sides[0], self._names, place, "left")
        if sides[1] == [Piece("*", quoted=False)] and not self._names.matches("*"):
            owner = owners(self._tables.values())
            tables = set(map(owner.get, left))
            others = [name for name in self._names.names if name not in left and owner.get(name) in tables]
            return StatedDependency(place, left, others)
        return StatedDependency(place, left, side_columns(sides[1], self._names, place, "right"))

    def _sides(self, text: str, position: int, place: str) -> tuple[list[list[Piece | None]], int]:
        """The pieces between the arrows of one statement, with None for a comma, and where the statement ends."""
        sides: list[list[Piece | None]] = [[]]
        while True:
            within_left = len(sides) == 1 and bool(sides[0])  # where no comment can begin
            if self._odd_name and (odd := self._odd_name.match(text, position)):
                sides[-1].append(Piece(odd[0], quoted=True))
                position = odd.end()
            elif (token := _TOKEN.match(text, position)) and not (within_left and token.lastgroup == "comment"):
                if token.lastgroup == "end":
                    return sides, position + (token[0] == ";")
                if token.lastgroup == "other_arrow":
                    raise InputError(f"{place}: {token[0]} is not the arrow of a functional dependency; write ->")
                if token.lastgroup == "arrow":
                    sides.append([])
                elif token.lastgroup == "comma":
                    sides[-1].append(None)
                position = token.end()
            elif self._tables and (full := _FULL_NAME.match(text, position)):  # as SQL quotes it
                sides[-1].append(Piece(f"{full[1] or full[2]}.{full[3] or full[4]}", quoted=True))
                position = full.end()
            elif quoted := read_quoted(text, position):
                sides[-1].append(Piece(quoted[0], quoted=True))
                position = quoted[1]
            elif text[position] == '"':
                raise InputError(f"{place}: a quote opens and never closes")
            else:
                stop = (_LEFT_BARE_END if len(sides) == 1 else _RIGHT_BARE_END).search(text, position + 1)
                end = stop.start() if stop else len(text)
                sides[-1].append(Piece(text[position:end].rstrip(), quoted=False))
                position = end
