"""A table and its dependencies from ASP facts. clingo grounds the file, so intervals and rules work too."""

import difflib
import re
import unicodedata

from fdasp._driver import asp_files, solving, terms
from fdasp._driver.facts import SEVERAL_FORMAT
from fdasp._driver.program import Program
from fdasp._model.errors import InputError, warn
from fdasp._model.several import side_by_side
from fdasp._model.values import (
    MAX_CELL_CHARACTERS,
    MAX_COLUMNS,
    Constraint,
    Dependency,
    Reference,
    Source,
    Table,
    Value,
)
from fdasp._reading.dependencies import parse_dependencies

_READ = {
    "cell/3": "cell(Row,Attr,Val)",
    "fd/2": "fd((A,B),C)",
    "attribute/1": "attribute(Attr)",
    "source_fd/3": "source_fd(Source,Lhs,Rhs)",
    "source/2": "source(Row,Source)",
}
_ROW = re.compile(r'"(?:[^"\\]|\\.)*"|\bcell\(\s*("(?:[^"\\]|\\.)*"|[\w\']+)')


def _ground(files: list[asp_files.File], name: str) -> terms.Atoms:
    text = "\n".join(re.sub(r"(?m)^[ \t]*#show\b.*", "", file.text) for file in files)
    places = tuple(f"{file.name}:{line + 1}" for file in files for line in range(file.text.count("\n") + 1))
    if text.strip() and not text.rstrip().endswith((".", "]")):
        line = files[-1].text.rstrip().count("\n") + 1
        raise InputError(f"{name}:{line}: syntax error: the last statement lacks its full stop")
    outcome = Program(text, (), places).attempt("", solving.models(2))
    if outcome.number != 1:
        fault = "several stable models" if outcome.number else "no stable model"
        raise InputError(f"{name}: has {fault}, so it is no table")
    found = terms.atoms(outcome.models[0])
    for signature in sorted(
        {f"{predicate}/{len(atom)}" for predicate in found for atom in found[predicate]} - {*_READ}
    ):
        for meant in difflib.get_close_matches(signature, _READ, 1, 0.7):
            everything = [item for file in files for item in asp_files.statements(file)]
            if not any(signature in item.reads for item in everything):
                place = next((item.place for item in everything if signature in item.derives), name)
                raise InputError(f"{place}: {signature} is not read; did you mean {meant}, as in {_READ[meant]}?")
    return found


def _first_lines(text: str) -> dict[str, int]:
    """The line on which each row's first cell stands, by the row's term."""
    found: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        for hit in _ROW.finditer(line):
            if hit[1]:
                found.setdefault(hit[1], number)
    return found


def _by_table(wide: Table, stated: list[tuple[str, str]], name: str) -> Table:
    """`stated` are the facts of table_column/2."""
    owner = {attribute: table for table, attribute in stated}
    for attribute in wide.attributes:
        if attribute not in owner or not attribute.startswith(f"{owner[attribute]}."):
            raise InputError(f'{name}: {attribute} needs a fact such as table_column("table","table.column")')
    rows: dict[str, list[int]] = {owner[attribute]: [] for attribute in wide.attributes}
    for index, row in enumerate(wide.rows()):
        first, *others = sorted({owner[attribute] for attribute in row})
        if others:
            raise InputError(f"{wide.origin(index)}: a row has cells in both {first} and {others[0]}")
        rows[first].append(index)

    def table(title: str) -> Table:
        own = {item.removeprefix(f"{title}."): wide.column(item) for item in wide.attributes if owner[item] == title}
        columns = tuple([column[index] for index in rows[title]] for column in own.values())
        return Table(tuple(own), columns, (Source(name, [wide.origin(index).line for index in rows[title]]),))

    return side_by_side({title: table(title) for title in rows})


def parse_facts(text: str, name: str) -> tuple[Table, list[Constraint]]:
    version = re.match(r"% fdasp facts, format (\d{1,9})", text)
    if version and int(version[1]) > SEVERAL_FORMAT:
        raise InputError(f"{name}:1: format {version[1]} is from a later release; upgrade fdasp")
    files = list(asp_files.load(name, text, as_data=True))
    found, lines = _ground(files, name), _first_lines(files[-1].text)
    rows: dict[terms.Term, dict[str, Value]] = {}
    spellings: dict[tuple[str, str], terms.Term] = {}
    for row, term, value in found["cell"]:
        attribute, shown = terms.plain(term), terms.plain(value)
        if not version:  # fdasp's own files hold their values exactly
            shown = unicodedata.normalize("NFC", shown.strip())
        fault = ""
        if len(shown) > MAX_CELL_CHARACTERS:
            fault = f"a value is longer than the limit of {MAX_CELL_CHARACTERS:,} characters"
        elif (shown or version) and rows.setdefault(row, {}).setdefault(attribute, shown) != shown:
            fault = f"row {terms.spell(row)} has two values for {attribute}; give each its own row"
        elif type(spellings.setdefault((attribute, shown), value)) is not type(value):
            warn(f"{name}: {shown} stands both with and without quotes in {attribute}; fdasp reads one value")
        if fault:
            raise InputError(f"{name}:{lines.get(terms.spell(row), 1)}: {fault}")
    if len({source for _, source in found["source"]}) > 1:
        warn(f"{name}: a file is one source, so its source/2 facts are not kept; give one file per source")
    stated = [(left, right) for *_, left, right in found["fd"] + found["source_fd"]]
    stated.sort(key=lambda item: text.find(",".join(map(terms.spell, item)) + ")") % (len(text) + 1))  # as written
    dependencies = [Dependency(terms.side(left), right) for left, rights in stated for right in terms.side(rights)]
    names = [terms.plain(term) for (term,) in found["attribute"]] + [attribute for attribute, _ in spellings]
    unused = [item for left, right in dependencies for item in (*left, right) if item not in set(names)]
    if unused and rows:
        warn(f"{name}: a dependency names {unused[0]}, which has no cell; it is read as a column of nulls")
    attributes = tuple(dict.fromkeys(names + unused))
    if not attributes:
        raise InputError(f"{name}: holds no cell(Row,Attr,Val) facts")
    if len(attributes) > MAX_COLUMNS:
        raise InputError(f"{name}: {len(attributes):,} columns; the limit is {MAX_COLUMNS:,}")
    order = sorted(rows, key=lambda row: (0, row, "") if isinstance(row, int) else (1, 0, terms.spell(row)))
    columns = tuple([rows[row].get(attribute) for row in order] for attribute in attributes)
    source = Source(name, [lines.get(terms.spell(row), 1) for row in order])
    table, keys = Table(attributes, columns, (source,)), []
    if version and int(version[1]) == SEVERAL_FORMAT:
        table = _by_table(table, [(terms.plain(own), terms.plain(item)) for own, item in found["table_column"]], name)
        keys = [Reference(*map(terms.plain, pair)) for pair in found["foreign_key"]]
    return table, parse_dependencies([*dependencies, *keys], table.attributes, name)
