"""Reads what a question is about, in a table's names and spelling: a query, or a tuple such as `Id=i2, City=Rome`."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from fdasp._model import watch
from fdasp._model.errors import InputError
from fdasp._model.query import Compare, Constant, Query, atoms, warn_of_folds
from fdasp._model.several import owners, tables_of
from fdasp._model.values import Record, Row, Table, Value, text_of
from fdasp._reading.messages import shown
from fdasp._reading.names import Names, naming_remedies, read_quoted, resolve
from fdasp._reading.tables.python import is_null
from fdasp._reading.values.spelling import Spelling

_NOT_SPACE = re.compile(r"\S|\Z")


def parse_tuple(text: str, attributes: Sequence[str]) -> dict[str, str]:
    place = f"--tuple {shown(text)}"
    names = Names(attributes)
    values: dict[str, str] = {}
    position = 0
    while not values or _skip_space(text, position) < len(text):
        written, _, end = _word(text, position, "=,", place)
        if text[end : end + 1] != "=":
            raise InputError(
                f"{place}: expected NAME=VALUE at character {_skip_space(text, position) + 1}; "
                "put a value that holds a comma in double quotes"
            )
        name = names.resolve(written, place)
        value, quoted, end = _word(text, end + 1, ",", place)
        if name in values:
            raise InputError(f"{place}: column {shown(name)} is given twice")
        if not quoted:
            _check_bare(name, value, names, place)
        values[name] = value
        position = end + 1
    return values


def _skip_space(text: str, position: int) -> int:
    found = _NOT_SPACE.search(text, position)
    return found.start() if found else len(text)


def _word(text: str, position: int, stops: str, place: str) -> tuple[str, bool, int]:
    """A name or value, whether it was quoted, and the position of the stop (or of the end) that follows it."""
    start = _skip_space(text, position)
    if quoted := read_quoted(text, start):
        end = _skip_space(text, quoted[1])
        if text[end : end + 1] in stops:
            return quoted[0], True, end
    if text.startswith('"', start):
        fault = "is followed by text after it closes; double each quote inside" if quoted else "never closes"
        raise InputError(f"{place}: the quote at character {start + 1} {fault}")
    stop = re.compile(f"[{stops}]").search(text, start)
    end = stop.start() if stop else len(text)
    return text[start:end].strip(), False, end


def _check_bare(name: str, value: str, names: Names, place: str) -> None:
    if not value:
        raise InputError(f"{place}: column {shown(name)} has no value; leave a null column out")
    for word in re.findall(r"[\s;&](\w++)\s*+=", value):
        if names.matches(word):
            raise InputError(f"{place}: put a comma before {shown(word)}, or put {shown(value)} in double quotes")


@dataclass(frozen=True)
class ArgumentReader:
    table: Table
    spelling: Spelling
    attributes: Sequence[str]
    """The table's, and any that rules add."""
    value_with_text: Callable[[str, str], Value]
    """In a table from Python, the text 1 may stand for an int."""

    def any_query(self, sql: str) -> Query:
        from fdasp._reading.sql import parse_join, parse_query  # sqlglot is slow to import

        with watch.phase("parse"), naming_remedies(self.table):
            if tables_of(self.table.attributes):
                query = parse_join(sql, self.table.attributes, self._literal, self.spelling.from_files)
            else:
                sources = dict.fromkeys(source.name for source in self.table.sources)
                query = parse_query(sql, self.attributes, self._literal, sources)
        self.spelling.advise(query.named)
        for one, other in (link for block in query.blocks for link in block.links()):
            self.spelling.advise_on_link(one.attribute, other.attribute)
        for test in atoms(query.condition):
            if isinstance(test, Compare):
                self.spelling.advise_on_order(test)
        warn_of_folds(query, self.spelling.options.fold)
        return query

    def query(self, sql: str) -> Query:
        """Without an aggregate."""
        query = self.any_query(sql)
        if query.aggregates:
            raise InputError(
                f"query: {query.aggregates[0]} is not supported here; an aggregate has a range over the repairs, "
                "which a plain `fdasp query`, `fdasp report` and Database.ranges give"
            )
        return query

    def probe(self, given: Mapping[str, Value] | str) -> Row:
        """A tuple without its nulls, in the order of the attributes."""
        cells = self._parsed(given) if isinstance(given, str) else given
        if not isinstance(cells, Mapping):
            raise InputError(f"a tuple is a mapping from column to value, not {type(given).__name__}")
        probe: Row = {}
        for key, value in cells.items():
            name = key if key in self.attributes else resolve(str(key), self.attributes, "tuple")
            _check_cell(name, value)
            if name in probe:
                raise InputError(f"tuple: {name} is given twice")
            if not is_null(value, self.spelling.options.nulls):
                probe[name] = self.spelling.conform(name, value) if name in self.table.attributes else value
        if not probe:
            raise InputError("tuple: give at least one value that is not null")
        owner = owners(tables_of(self.table.attributes))
        if len(tables := sorted({owner[name] for name in probe if name in owner})) > 1:
            raise InputError(f"tuple: a tuple lies within one table, not in {' and '.join(tables)}")
        self.spelling.advise(probe)
        return {name: probe[name] for name in self.attributes if name in probe}

    def answer(self, given: Mapping[str, Value] | str, query: Query) -> Record:
        """A tuple of a join's answer. A column goes by its title or its bare name, and a constant may be left out."""
        first = dict(zip(query.select, query.blocks[0].select, strict=True))
        spellings = {title: [title, title.partition(".")[2]] for title in first}
        for title, item in first.items():
            if isinstance(item, str):
                spellings[title] += [item, query.blocks[0].attribute(item), query.blocks[0].written(item)]
        titles = {name: title for title, own in spellings.items() for name in own if _is_unique(name, spellings)}
        titles |= {title: title for title in first}
        cells = parse_tuple(given, list(titles)) if isinstance(given, str) and given.strip() else given or {}
        if not isinstance(cells, Mapping):
            raise InputError(f"a tuple is a mapping from column to value, not {type(given).__name__}")
        values = {title: item.value for title, item in first.items() if isinstance(item, Constant)}
        for key, value in cells.items():
            title = titles[resolve(str(key), list(titles), "tuple")]
            _check_cell(title, value)
            values[title] = self._in_answer(query, query.select.index(title), value, isinstance(given, str))
        if values.keys() != first.keys():
            raise InputError(f"tuple: give one value for each selected column: {', '.join(first)}")
        return tuple(values[title] for title in query.select)

    def _in_answer(self, query: Query, position: int, value: Value, is_text: bool) -> Value:
        """As the first block that has the value spells it."""
        for block in query.blocks:
            item = block.select[position]
            if isinstance(item, Constant):
                if text_of(item.value) == text_of(value):
                    return item.value
                continue
            name = block.attribute(item)
            own = self.value_with_text(name, self._literal(name, value)) if is_text else value
            if (own := self.spelling.conform(name, own)) in self.table.column(name):
                return own
        return value

    def _parsed(self, text: str) -> Mapping[str, Value]:
        with naming_remedies(self.table):
            cells = parse_tuple(text, self.attributes)
        if self.spelling.from_files:
            return cells
        return {name: self.value_with_text(name, self._literal(name, cell)) for name, cell in cells.items()}

    def _literal(self, attribute: str, text: Value) -> str:
        return self.spelling.literal(attribute, str(text)) if attribute in self.table.attributes else str(text)


def _is_unique(name: str, spellings: Mapping[str, list[str]]) -> bool:
    return bool(name) and sum(name in own for own in spellings.values()) == 1


def _check_cell(name: str, value: object) -> None:
    try:
        hash(value)
    except TypeError:
        raise InputError(f"tuple: the value of {name} is a {type(value).__name__}, which cannot be a cell") from None
