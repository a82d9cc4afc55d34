"""What a claim and its rules can tell of a table, read off their text."""

import ast
import re
import textwrap
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache

from fdasp._driver import library, stock, terms
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.rules import statements_of
from fdasp._driver.terms import STRING
from fdasp._lint.uses import Uses, uses_of
from fdasp._model.kinds import STOCK_KINDS
from fdasp._model.values import Truth
from fdasp.lab._claims import databases
from fdasp.lab._claims.claim import CATALOGUE, Claim
from fdasp.lab._claims.databases import original
from fdasp.lab._claims.link import Rules
from fdasp.lab._instances.decoding import INPUTS, JOIN_INPUTS, SECOND_INPUTS
from fdasp.lab._instances.facts import is_number
from fdasp.lab._instances.variation import AGGREGATES, LINES, LISTS, NUMBERS, REPEATS, Interests

_OF_NUMBERS = {"rank/2", "rank/3", "integer/2", "incomparable/2", "term/4", "skipped/2"}
_OF_AGGREGATES = {"term/4", "skipped/2", "present/1"}
_SUPPLIED = {*INPUTS, *SECOND_INPUTS, *JOIN_INPUTS, "listed/2", "line/2", "integer/2", "in_every_model/1"}
# The lab's joins have no aggregates, and its tables no foreign keys.
_RESTING_ON = dict.fromkeys(("match_term/4", "match_group/1", "match_filled/3", "match_value/4"), "join_aggregate/2")
_RESTING_ON |= dict.fromkeys(("orphan/1", "dangling/4"), "foreign_key/2")
# What rules derive here is only shown, or is a part of the instance.
_SHOWN = {"violation/1", "left/1", "right/1", "label/2", "warning/2", "error/2", "cell/3", "fd/2"}
_MENTIONED_NUMBER = r"(?<![\w.])-?[0-9]{1,9}(?:\.[0-9]{1,9})?(?!\w)"
_NUMBERS_IN_PYTHON = r"\b(int|float|Decimal|Fraction|isdigit|isdecimal|isnumeric|SUM|MIN|MAX)\b|\\d"


@cache
def _of_rows() -> frozenset[str]:
    """The measures, and the predicates whose header calls an argument Row. No other tells that a row is repeated."""
    headers = map(library.header, library.names())
    documented = (item for header in headers for item in header.reads + header.derives)
    of_rows = {item.signature for item in documented if re.search(r"\bRow\b", item.atom)}
    return frozenset({"line/2", *of_rows}.union(*map(stock.derives, ("cleaning", *library.within("measures")))))


def _strings(text: str) -> list[str]:
    return [*map(terms.unquote, re.findall(STRING, text))]


def _named(statements: Sequence[tuple[Statement, Uses]], constants: Mapping[str, str]) -> Iterator[str]:
    """The strings in bodies, facts and constants. One that a rule's head makes is the rules' own."""
    made, found = set(), []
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
    return set(map(original, signatures))


def _unsupplied(statements: Sequence[Statement], own: Sequence[Statement], linked_reads: Collection[str]) -> set[str]:
    """Among what the `own` statements read. No instance has a scheme either, which a stock encoding reads."""
    reads = {name for item in own for name in item.reads} | {"scheme/2"}.intersection(linked_reads)
    reads |= {needed for name, needed in _RESTING_ON.items() if name in reads - derived_by(statements)}
    headers = map(library.header, library.within("printed", "claims"))
    supplied = {item.signature for header in headers for item in header.derives} | derived_by(statements) | _SUPPLIED
    supplied = supplied.union(*map(stock.derives, library.theory()))
    return _plain(reads) - _plain(supplied)


def _kinds(own: Sequence[Statement], code: str, linked_reads: Collection[str]) -> set[str]:
    reads, text = _plain(read_by(own)), "\n".join(item.text for item in own)
    in_conditions = not reads.isdisjoint(("where/1", "listed/2")) and "number(" in text
    aggregates = reads & _OF_AGGREGATES or re.search(r"select\((count|distinct|sum|min|max)\b", text)
    told = {
        NUMBERS: reads & _OF_NUMBERS or in_conditions or re.search(_NUMBERS_IN_PYTHON, code),
        LINES: "line/2" in reads,
        AGGREGATES: aggregates and "select/2" in linked_reads and "select/2" not in derived_by(own),
        LISTS: "listed/2" in reads,
    }
    return {kind for kind, is_told in told.items() if is_told}


def _columns_and_cells(statement: Statement, uses: Uses) -> tuple[list[str], list[tuple[str, str]]]:
    """Those that it reads or gives. A value in no certain column has an empty one."""
    head = statement.text.partition(" :- ")[0]
    columns = [name for term in (*uses.columns_read, *uses.columns_derived) for name in _strings(term)]
    columns += _strings(head) if "fd/2" in statement.derives else []
    pairs = [(column, value) for (_, column), (sort, value) in (*uses.cells, *uses.chosen) if sort == "string"]
    pairs += re.findall(f",({STRING}),({STRING})[;)]", head) if "cell/3" in statement.derives else []
    cells = [("".join(_strings(column)), terms.unquote(value)) for column, value in pairs]
    return columns + [column for column, _ in cells if column], cells


def interests_of(claim: Claim, variant: Rules, linked_reads: Collection[str]) -> Interests:
    """Only a user's claim and the rules under test count.

    The catalogue and the stock encodings speak of the paper's tables: sets of rows, with values that only differ.
    """
    sides = (claim.baseline, variant)
    files = tuple(file for file in claim.files if not file.name.startswith(str(CATALOGUE)))
    written = Rules((*variant.files, *claim.baseline.files, *databases.unwrapped(files)))
    unchanged = {item.text for side in sides for name in side.swapped for item in library.statements(name)}
    used = [(statement, uses) for statement, uses in uses_of(written) if statement.text not in unchanged]
    own = [statement for statement, _ in used if statement.kind != "Defined"]
    constants, code = dict(pair for side in sides for pair in side.constants), claim.code.text if claim.code else ""

    kinds = _kinds(own, code, linked_reads)
    incidental = {NUMBERS, REPEATS} - kinds if claim.code else set()
    incidental |= {REPEATS} if _plain(read_by(own)) & _of_rows() else set()
    found = [_columns_and_cells(statement, uses) for statement, uses in used]
    columns, cells = {name for names, _ in found for name in names}, {cell for _, more in found for cell in more}
    names = {*_named(used, constants), *_named_in_python(code)} - columns - {value for _, value in cells} - {""}
    if NUMBERS in kinds:
        names -= set(filter(is_number, names))
    mentioned = re.findall(_MENTIONED_NUMBER, "\n".join([*(item.text for item in own), code, *constants.values()]))
    return Interests(
        frozenset(kinds | incidental),
        frozenset(incidental),
        tuple(sorted(set(filter(is_number, mentioned)))),
        tuple(sorted(columns)),
        tuple(sorted(cells)),
        tuple(sorted(names)),
        tuple(sorted(_unsupplied(statements_of([*written.added, *claim.files]), own, linked_reads))),
    )
