"""An instance back from its facts: those that the solver guessed, or those of a saved counterexample."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import count

from fdasp._driver import terms
from fdasp._driver.facts import OPERATORS
from fdasp._driver.terms import Function, Term, plain
from fdasp._model.errors import InputError
from fdasp._model.query import Aggregate, And, Block, Column, Compare, Condition, Constant, In, Literal, Not, Or, Query
from fdasp._model.values import Dependency
from fdasp.lab._instances.conditions import with_aggregates
from fdasp.lab._instances.facts import is_number
from fdasp.lab._instances.instance import Instance, TextRecord, source_name
from fdasp.lab._instances.several import JoinInstance, block_of, union_of

INPUTS = ("attribute/1", "cell/3", "fd/2", "select/2", "where/1", "probe/3", "source/2", "source_fd/3")
SECOND_INPUTS = ("second_cell/3", "second_fd/2", "has_second/1")
SHOW_INPUTS = " ".join(f"#show {signature}." for signature in (*INPUTS, "listed/2", "line/2"))
SHOW_SECOND = " ".join(f"#show {signature}." for signature in SECOND_INPUTS)
"""Only where the instance has a second thing. Elsewhere, predicates of these names are a claim's own."""
JOIN_INPUTS = ("table_column/2", "join_table/3", "join_column/4", "join_select/3", "join_where/2")
SHOW_JOIN = " ".join(f"#show {signature}." for signature in JOIN_INPUTS)
"""Likewise."""
_SIGNS = {name: sign for sign, name in OPERATORS.items()}


def _literal(operand: Term) -> Literal:
    match operand:
        case Function("text", (value,)):
            return plain(value)
        case Function("number", (value,)) if is_number(plain(value)):
            return Decimal(plain(value))
    raise InputError(f"the lab's conditions compare with texts, numbers and attributes, unlike {terms.spell(operand)}")


def _condition(term: Term, listed: list[tuple[Term, ...]]) -> Condition:
    match term:
        case Function("compare", (attribute, Function(sign), Function("column", (other,)))) if sign in _SIGNS:
            return Compare(plain(attribute), _SIGNS[sign], Column(plain(other)))
        case Function("compare", (attribute, Function(sign), operand)) if sign in _SIGNS:
            return Compare(plain(attribute), _SIGNS[sign], _literal(operand))
        case Function("in", (attribute, name)) if any(own == name for own, _ in listed):
            return In(plain(attribute), tuple(sorted((_literal(item) for own, item in listed if own == name), key=str)))
        case Function("neg", (inner,)):
            return Not(_condition(inner, listed))
        case Function("and", (left, right)):
            return And((_condition(left, listed), _condition(right, listed)))
        case Function("or", (left, right)):
            return Or((_condition(left, listed), _condition(right, listed)))
    raise InputError(f"{terms.spell(term)} is no condition, or is an in/2 without listed/2 facts")


def _dependency(left: Term, right: Term) -> Dependency:
    return Dependency(tuple(map(plain, left if type(left) is tuple else (left,))), plain(right))


def _records(cells: list[tuple[Term, ...]], attributes: tuple[str, ...]) -> dict[Term, TextRecord]:
    rows: dict[Term, dict[str, str]] = {}
    for row, attribute, value in cells:
        if rows.setdefault(row, {}).setdefault(plain(attribute), plain(value)) != plain(value):
            raise InputError(f"{terms.spell(row)} has two values for {plain(attribute)}")
    order = sorted(rows, key=lambda row: (len(terms.spell(row)), terms.spell(row)))
    return {row: tuple(map(rows[row].get, attributes)) for row in order}


def queries_of(atoms: terms.Atoms) -> tuple[Query, ...]:
    select, aggregates = [], []
    for place, name in sorted(atoms["select"], key=lambda atom: plain(atom[0]).zfill(9)):
        if plain(place) in ("count", "distinct", "sum", "min", "max"):
            aggregates.append(Aggregate(plain(place), None if name == Function("all") else plain(name)))
        else:
            select.append(plain(name))
    where = next((_condition(term, atoms["listed"]) for (term,) in atoms["where"]), None)
    return (with_aggregates(Query(tuple(select), where), aggregates),) if atoms["select"] else ()


def _block(number: Term, atoms: terms.Atoms) -> Block:
    def own(name: str) -> list[Term]:
        return [atom[-1] for atom in sorted(atoms[name], key=terms.spell) if atom[0] == number]

    select = [
        Constant(plain(item.arguments[0])) if item.name == "constant" else plain(item.arguments[0])
        for item in own("join_select")
    ]
    return block_of(
        [*map(plain, own("join_table"))], select, [_condition(item, atoms["listed"]) for item in own("join_where")]
    )


def _join_instance(atoms: terms.Atoms, plainly: Instance) -> JoinInstance:
    """A block's columns must have the lab's names, such as t1.A."""
    try:
        query = union_of([_block(number, atoms) for number in sorted({atom[0] for atom in atoms["join_table"]})])
    except (AttributeError, IndexError, TypeError, ValueError):
        raise InputError("the facts of the join are not as the lab writes them") from None
    return JoinInstance(plainly.attributes, plainly.records, plainly.fds, (query,))


def _numbered(sources: list[str]) -> dict[str, int]:
    """s1, s2, ... have their numbers, and any other name the first that is free."""
    found = {name: int(name[1:]) for name in sources if re.fullmatch("s[1-9][0-9]{0,3}", name)}
    free = (number for number in count(1) if number not in found.values())
    return found | {name: next(free) for name in sources if name not in found}


def _source_names(numbers: dict[str, int]) -> tuple[str, ...]:
    names = {number: name for name, number in numbers.items() if name != source_name(number)}
    return tuple(names.get(number, source_name(number)) for number in range(1, max(names, default=0) + 1))


def decode(atoms: terms.Atoms) -> Instance:
    fds = tuple(sorted(_dependency(*arguments) for arguments in atoms["fd"]))
    names = {plain(name) for (name,) in atoms["attribute"]} | {plain(at) for _, at, _ in atoms["cell"] + atoms["probe"]}
    second = {plain(thing) for (thing,) in atoms["has_second"]}
    second_fds = tuple(sorted(_dependency(*arguments) for arguments in atoms["second_fd"]))
    names |= {name for item in fds + second_fds for name in (*item.left, item.right)}
    names |= {plain(at) for _, at, _ in atoms["second_cell"]}
    attributes = tuple(sorted(names, key=lambda name: (len(name), name)))
    if not attributes:
        raise InputError("there are no attribute/1 or cell/3 facts")
    rows = _records(atoms["cell"], attributes)
    lines = {row: line for row, line in atoms["line"] if isinstance(line, int)}
    has_lines = lines.keys() >= rows.keys() and any(lines[row] != row for row in rows)
    origin = {row: plain(source) for row, source in atoms["source"]}
    owned = {(plain(source), _dependency(left, right)) for source, left, right in atoms["source_fd"]}
    sources = sorted({*origin.values(), *(source for source, _ in owned)})
    number = _numbered(sources)
    found = Instance(
        attributes,
        tuple(rows.values()),
        fds,
        queries_of(atoms),
        tuple(_records(atoms["probe"], attributes).values()),
        tuple(number.get(origin.get(row, ""), 1) for row in rows if sources),
        tuple(tuple(number[name] for name in sources if (name, item) in owned) for item in fds if sources),
        tuple(_records(atoms["second_cell"], attributes).values())
        if atoms["second_cell"] or "rows" in second
        else None,
        second_fds if second_fds or "fds" in second else None,
        tuple(lines[row] for row in rows if has_lines),
        _source_names(number),
    )
    return _join_instance(atoms, found) if atoms["join_table"] else found


def from_atoms(spelt: Iterable[str]) -> Instance:
    """From the atoms of its facts, each as clingo prints it."""
    return decode(terms.atoms(" ".join(spelt)))
