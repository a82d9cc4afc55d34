"""Reads the equality-generating dependencies and denial constraints of Llunatic, BART and ChaseBench.

`r(a: $x, b: $y), r(a: $x, b: $z) -> $y == $z.` and `r(?x,?y), r(?x,?z) -> ?y = ?z .` both state a -> b.
"""

import re
from typing import NamedTuple

from fdasp._model.errors import InputError
from fdasp._model.several import tables_of
from fdasp._reading.dependencies.tools import (
    CellComparison,
    OtherConstraint,
    StatedConstraint,
    ToolNames,
    after_dots,
    blank,
    denial,
)
from fdasp._reading.messages import counted, listed, shown
from fdasp._reading.names import Names, UnknownColumnError, name_key

_GAP = r"(?:\s|(?://|%|--(?!>)|#(?!fail\b|NULL#))[^\r\n]*+)*+"
_WORD = r"\w(?:\w|-(?!-?>))*+"
_NAME = rf"{_WORD}(?:\.{_WORD})*+"
_QUOTED = r'"[^"\r\n]*+"'
_VARIABLES = r"(?:[(,:]\s*+\?\w|[,:]\s*+\$\w|\$\w++\s*+,)"  # not those of a column such as `Cost ($M)`
_CONSTANTS = r"""(?:\(\s*+\w++\s*+:\s*+["'#]|#fail\b)"""
_SIGN = f"(?:{_VARIABLES}|{_CONSTANTS})"  # of a rule
SECTION = re.compile(r"(?:(?:DED-)?(?:ST-?|T-|Ext)?[TE]GDs|DCs|Queries) *+:")
START = re.compile(rf"(?:{_NAME} *+:{_GAP})?(?=(?:{_NAME}|{_QUOTED})\s*+\()(?=[^)]*?{_SIGN}|[^\r\n]*?{_SIGN})")

# A rule's shape has one letter for each token: that of its kind, or else the mark itself.
_KINDS = {
    "V": rf"[$?]{_WORD}|_(?!\w)",  # variable
    "A": r"--?>|==?>|→",  # arrow
    "Q": r"<-",  # arrow of a query
    "O": r"[=!<>]=|<>|[=≠<>≤≥]",  # operator
    "F": r"#fail\b",
    "X": r"and\s++not\s++exists\b",
    "N": rf"-?{_NAME}|{_QUOTED}|'[^'\r\n]*+'|#NULL#",  # name or constant
    "E": r"\{[^}]*+\}",  # expression
}
_TOKEN = re.compile(_GAP + "(?:" + "|".join(f"(?P<{kind}>{form})" for kind, form in _KINDS.items()) + r"|(\S|\Z))")
_ITEM = re.compile(r"N\((?:(?:N+:)?[VNE],)*+(?:N+:)?[VNE]\)|[VN]O[VN]|E")
_ITEMS = rf"(?:{_ITEM.pattern})(?:,(?:{_ITEM.pattern}))*+"
_RULE = re.compile(rf"{_ITEMS}A(?:F|{_ITEMS}|\[{_ITEMS}\])")
_OTHER_KINDS = {"Q": "it is a query", "X": "it has a negated atom", "|": "its conclusion is a disjunction"}
_NEGATED = {"=": "≠", "==": "≠", "!=": "=", "<>": "=", "≠": "="}


class _Atom(NamedTuple):
    """A column's label is empty where its position names it."""

    relation: str
    labels: list[str]
    variables: list[str]


class RuleReader:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._tables = {table.name: table for table in tables_of(names.names)}
        self._relation_of: dict[str, str] = {}

    def read(self, text: str, start: int, place: str) -> tuple[list[StatedConstraint], int]:
        """What the rule at `start` states, and where it ends."""
        shape, words, end = _tokens(text, start)
        if shape.count("A") + shape.count("Q") == 1:
            for kind, reason in _OTHER_KINDS.items():
                if kind in shape:
                    return [OtherConstraint(place, reason)], end
        if not _RULE.fullmatch(shape):
            raise InputError(
                f"{place}: cannot read the rule {shown(text[start:end].strip())}; write it as "
                "r(a: $x, b: $y), r(a: $x, b: $z) -> $y == $z. or as r(?x,?y), r(?x,?z) -> ?y = ?z ."
            )
        arrow = shape.index("A")
        atoms, premises, conclusions = [], [], []
        for item in _ITEM.finditer(shape):
            own = words[item.start() : item.end()]
            if "(" in item[0] and item.start() > arrow:
                return [OtherConstraint(place, "its conclusion has an atom, so it generates tuples")], end
            if constant := re.search(r"E|N(?!N*:|\()", item[0]):
                kind = "expression" if constant[0] == "E" else "constant"
                return [OtherConstraint(place, f"it has the {kind} {own[constant.start()]}")], end
            if "(" in item[0]:
                atoms.append(_atom(item[0], own))
            elif item.start() < arrow:
                premises.append(own)
            else:
                conclusions.append(own)
        return self._stated(atoms, premises, conclusions, place), end

    def _stated(
        self, atoms: list[_Atom], premises: list[list[str]], conclusions: list[list[str]], place: str
    ) -> list[StatedConstraint]:
        """Each conclusion is one denial constraint: the premises, and its negation."""
        if len(atoms) != 2:
            return [OtherConstraint(place, f"it has {counted(len(atoms), 'atom')}, not two")]
        if len({name_key(atom.relation) for atom in atoms}) > 1:
            return [OtherConstraint(place, f"it joins two relations, {listed([atom.relation for atom in atoms])}")]
        cells: dict[str, list[tuple[str, str]]] = {}
        for row, atom in zip("st", atoms, strict=True):
            for variable, column in zip(atom.variables, self._columns(atom, place), strict=True):
                if variable in cells and any(column != other for _, other in cells[variable]):
                    return [OtherConstraint(place, f"{variable} stands for two different columns")]
                if variable != "_":
                    cells.setdefault(variable, []).append((row, column))

        def compared(words: list[str], sign: str) -> CellComparison:
            if unbound := [variable for variable in words[::2] if variable not in cells]:
                raise InputError(f"{place}: {unbound[0]} is compared, but is in neither atom")
            return CellComparison(" ".join(words), sign, *cells[words[0]][0], *cells[words[2]][-1])

        body = [compared([name, "=", name], "=") for name, own in cells.items() if len(own) > 1]
        body += [compared(words, words[1]) for words in premises]
        heads = [[compared(words, _NEGATED.get(words[1], words[1]))] for words in conclusions] or [[]]
        miscount = "it does not force exactly one column to be equal"
        found = [denial(body + head, ToolNames(self._names), place, miscount) for head in heads]
        return next(([item] for item in found if isinstance(item, OtherConstraint)), found)

    def _columns(self, atom: _Atom, place: str) -> list[str]:
        table = self._table(atom.relation, place)
        names = Names(self._tables[table].columns) if table else self._names
        if all(atom.labels):
            try:
                columns = [names.resolve(label, f"{place}, table {table}" if table else place) for label in atom.labels]
            except UnknownColumnError as error:
                raise (InputError(str(error)) if table else error) from None
        elif any(atom.labels):
            raise InputError(f"{place}: name every column of {atom.relation}, or none")
        elif len(atom.labels) == len(names.names):
            columns = list(names.names)
        else:
            raise InputError(
                f"{place}: {atom.relation} has {counted(len(atom.labels), 'argument')}, but the table has "
                f"{counted(len(names.names), 'column')}; give a variable for each, or name them: r(a: $x, b: $y)"
            )
        if len(set(columns)) < len(columns):
            raise InputError(f"{place}: an atom of {atom.relation} names a column twice")
        return [f"{table}.{column}" for column in columns] if table else columns

    def _table(self, relation: str, place: str) -> str:
        """`target.rooms` may be the table `rooms`. A table without a name stands for any one relation."""
        table = ""
        if self._tables:
            titles = Names(list(self._tables), "table")
            endings = (relation[start:] for start in (0, *after_dots(relation)))
            table = titles.resolve(next(filter(titles.matches, endings), relation), place)
        first = self._relation_of.setdefault(table, relation)
        if name_key(first) != name_key(relation):
            raise InputError(
                f"{place}: this rule is about {shown(relation)} and an earlier one about {shown(first)}, but one "
                "table cannot be both; give a table of each name, with --separate"
            )
        return table


def _tokens(text: str, position: int) -> tuple[str, list[str], int]:
    """The shape and the words of a rule, and its end: a full stop, or the line's end if the rule is whole there."""
    shape = ""
    words: list[str] = []
    while token := _TOKEN.match(text, position):
        word = token[token.lastindex or 0]
        kind = token.lastgroup or (word if word in "(),:[]|" else "?")
        if word in (".", ";", ""):
            return shape, words, token.end()
        if kind == "N" and re.search(r"[\r\n]", token[0]) and "A" in shape and _RULE.fullmatch(shape):
            break
        shape, position = shape + kind, token.end()
        words.append(word)
    return shape, words, position


def _atom(shape: str, words: list[str]) -> _Atom:
    arguments = list(re.finditer(r"(N*):?V", shape))
    labels = [" ".join(words[slice(*argument.span(1))]).strip('"') for argument in arguments]
    return _Atom(words[0].strip('"'), labels, [words[argument.end() - 1] for argument in arguments])


def without_task(text: str, place: str) -> str:
    """Of an XML task file, only what its <dependencies> holds, each rule on its own line still."""
    if not re.match(r"\s*+<(?:\?xml |!--|!DOCTYPE |!\[CDATA\[|(?:task|scenario|dependencies)>[ \t]*+[<\r\n])", text):
        return text
    from html import unescape

    is_inside = was_inside = text.lstrip().startswith("<![CDATA[")
    kept = []
    for piece in re.split(r"(?s)(<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|</?dependencies\s*+>)", text):
        if tag := re.fullmatch(r"<(/?)dependencies\s*+>", piece):
            is_inside, was_inside = not tag[1], True
        if tag or not is_inside or piece.startswith("<!--"):
            kept.append(blank(piece))
        else:
            kept.append(piece[9:].removesuffix("]]>") if piece.startswith("<![CDATA[") else unescape(piece))
    if not was_inside:
        raise InputError(f"{place}: this XML has no <dependencies>; if it includes them from a file, give that file")
    return "".join(kept)
