"""What a claim and its rules can tell of a table, read off their text."""

import ast
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from fdasp._driver import library, terms
from fdasp._driver.asp_files import File, Statement
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.rules import statements_of
from fdasp._lint.uses import Uses, uses_of
from fdasp._model.kinds import STOCK_KINDS
from fdasp._model.values import Truth
from fdasp.lab._claims import databases
from fdasp.lab._claims.claim import CATALOGUE, Claim
from fdasp.lab._claims.link import Rules
from fdasp.lab._instances.decoding import INPUTS, SECOND_INPUTS
from fdasp.lab._instances.facts import is_number
from fdasp.lab._instances.variation import AGGREGATES, LINES, LISTS, NUMBERS, REPEATS, Interests

_OF_NUMBERS = {"rank/2", "rank/3", "integer/2", "incomparable/2", "term/4", "skipped/2"}
_SUPPLIED = {*INPUTS, *SECOND_INPUTS, "listed/2", "line/2", "integer/2", "in_every_model/1"}
# What rules derive here is only shown, or is a part of the instance.
_SHOWN = {"violation/1", "left/1", "right/1", "label/2", "warning/2", "error/2", "cell/3", "fd/2"}
_STRING = r'"(?:[^"\\]|\\.)*"'
_MENTIONED_NUMBER = r"(?<![\w.])-?[0-9]{1,9}(?:\.[0-9]{1,9})?(?!\w)"
_NUMBERS_IN_PYTHON = r"\b(int|float|Decimal|Fraction|isdigit|isdecimal|isnumeric|SUM|MIN|MAX)\b|\\d"


@cache
def _of_rows() -> frozenset[str]:
    """The predicates whose header calls an argument Row. Any other is the same with a row repeated."""
    headers = map(library.header, library.names())
    documented = (item for header in headers for item in header.reads + header.derives)
    return frozenset({"line/2", *(item.signature for item in documented if re.search(r"\bRow\b", item.atom))})


def _strings(text: str) -> list[str]:
    return [*map(terms.unquote, re.findall(_STRING, text))]


def _named(statements: Sequence[tuple[Statement, Uses]], rules: Rules) -> Iterator[str]:
    """The strings in bodies, facts and constants. One that a rule's head makes is the rules' own."""
    constants, made, found = dict(rules.constants), set(), []
    for statement, uses in statements:
        head, _, body = statement.text.partition(" :- ")
        if uses.defined:
            value = constants.get(uses.defined[0])
            found += _strings(head) if value is None else _strings(value) or [value] * len(_strings(head))
        elif statement.derives and statement.derives <= _SHOWN:
            found += _strings(body)
        elif statement.derives and body:
            made.update(_strings(head))
            found += _strings(body)
        else:
            found += _strings(statement.text)
    found += [name for value in constants.values() for name in _strings(value)]
    return (name for name in found if name not in made)


def _named_in_python(text: str) -> Iterator[str]:
    """The strings that it compares with something, or looks up."""
    try:
        tree = ast.parse(textwrap.dedent(text))
    except SyntaxError:
        return
    for node in ast.walk(tree):
        match node:
            case ast.Compare(comparators=[ast.Name("query")]):
                continue
            case ast.Compare(left=left, comparators=others):
                operands = [left, *others]
            case ast.Subscript(slice=key) | ast.Call(func=ast.Attribute(attr="get"), args=[key, *_]):
                operands = [key]
            case _:
                continue
        for operand in operands:
            for item in getattr(operand, "elts", [operand]):
                if isinstance(item, ast.Constant) and isinstance(item.value, str):
                    yield from {item.value} - {*Truth, *STOCK_KINDS, "__main__"}


def _plain(signatures: Iterable[str]) -> set[str]:
    """Without the name of a further database."""
    return {re.sub(r"'in_\w+", "", signature) for signature in signatures}


def _unsupplied(own: Sequence[Statement], linked_reads: Iterable[str]) -> set[str]:
    stock = (
        item
        for name in (*library.theory(), *library.within("printed", "claims"))
        for item in library.header(name).derives
    )
    reads = read_by(item for item in own if item.kind != "Defined") | {"scheme/2"}.intersection(linked_reads)
    stated = {item.signature for item in stock} | derived_by(own) | _SUPPLIED
    declared = {item.text.removeprefix("#defined ").removesuffix(".") for item in own if item.kind == "Defined"}
    return {name for name in _plain(reads) - _plain(stated) if name in declared or name[0] not in "_-"}


def interests_of(claim: Claim, variant: Rules, linked_reads: Iterable[str]) -> Interests:
    """The catalogue and the stock encodings speak of the paper's tables: sets of rows, with values that only differ.

    So only a user's claim and the rules under test count.
    """
    files: tuple[File, ...] = tuple(file for file in claim.files if not file.name.startswith(str(CATALOGUE)))
    written = Rules((*variant.files, *claim.baseline.files, *databases.unwrapped(files)))
    constants = Rules(constants=(*claim.baseline.constants, *variant.constants))
    stock = {item.text for name, _ in variant.replaced + claim.baseline.replaced for item in library.statements(name)}
    own = [(statement, uses) for statement, uses in uses_of(written) if statement.text not in stock]
    reads = _plain(read_by(statement for statement, _ in own))
    text = "\n".join(statement.text for statement, _ in own)
    code = claim.code.text if claim.code else ""

    asks_aggregates = reads & {"term/4", "skipped/2", "present/1"} or re.search(
        r"select\((count|distinct|sum|min|max)", text
    )
    states_query = "select/2" in derived_by(statement for statement, _ in own)
    tells = {
        NUMBERS: reads & _OF_NUMBERS
        or ("where/1" in reads and "number(" in text)
        or re.search(_NUMBERS_IN_PYTHON, code),
        LINES: "line/2" in reads,
        AGGREGATES: asks_aggregates and not states_query and "select/2" in linked_reads,
        LISTS: "listed/2" in reads,
    }
    kinds = {kind for kind, is_told in tells.items() if is_told}
    incidental = {NUMBERS, REPEATS} - kinds if claim.code else {REPEATS} if reads & _of_rows() else set()

    columns = {name for _, uses in own for column in uses.columns_read for name in _strings(column)}
    cells = {
        (terms.unquote(column) if column_sort == "string" else "", terms.unquote(value))
        for _, uses in own
        for (column_sort, column), (sort, value) in (*uses.cells, *uses.chosen)
        if sort == "string"
    }
    given = {
        name
        for statement, _ in own
        if statement.derives & {"cell/3", "fd/2"}
        for name in _strings(statement.text.partition(" :- ")[0])
    }
    values = {value for _, value in cells}
    names = ({*_named(own, constants), *_named_in_python(code)} | values) - columns - given - {""}
    if NUMBERS in kinds:
        names -= set(filter(is_number, names)) - values
    mentioned = re.findall(_MENTIONED_NUMBER, "\n".join([text, code, *(value for _, value in constants.constants)]))
    return Interests(
        frozenset(kinds | incidental),
        frozenset(incidental),
        tuple(sorted(set(filter(is_number, mentioned)))),
        tuple(sorted(columns - given)),
        tuple(sorted(names)),
        tuple(sorted(cells)),
        tuple(
            sorted(_unsupplied(statements_of([*written.added, *claim.files]), linked_reads) & (reads | {"scheme/2"}))
        ),
    )
