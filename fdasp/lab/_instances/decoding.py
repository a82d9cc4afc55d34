"""An instance back from its facts: those that the solver guessed, or those of a saved counterexample."""

from collections.abc import Iterable

from fdasp._driver import terms
from fdasp._driver.facts import OPERATORS
from fdasp._driver.terms import Function, Term, plain
from fdasp._model.errors import InputError
from fdasp._model.query import And, Column, Compare, Condition, In, Not, Or, Query
from fdasp._model.values import Dependency
from fdasp.lab._instances.instance import Instance, TextRecord

INPUTS = ("attribute/1", "cell/3", "fd/2", "select/2", "where/1", "probe/3", "source/2", "source_fd/3")
SECOND_INPUTS = ("second_cell/3", "second_fd/2", "has_second/1")
SHOW_INPUTS = " ".join(f"#show {signature}." for signature in (*INPUTS, "listed/2"))
SHOW_SECOND = " ".join(f"#show {signature}." for signature in SECOND_INPUTS)
"""Only where the instance has a second thing. Elsewhere, predicates of these names are a claim's own."""
_SIGNS = {name: sign for sign, name in OPERATORS.items()}


def _text(operand: Term) -> str:
    match operand:
        case Function("text", (value,)):
            return plain(value)
    raise InputError(f"the lab's conditions compare with texts and attributes, unlike {terms.spell(operand)}")


def _condition(term: Term, listed: list[tuple[Term, ...]]) -> Condition:
    match term:
        case Function("compare", (attribute, Function(sign), Function("column", (other,)))) if sign in _SIGNS:
            return Compare(plain(attribute), _SIGNS[sign], Column(plain(other)))
        case Function("compare", (attribute, Function(sign), operand)) if sign in _SIGNS:
            return Compare(plain(attribute), _SIGNS[sign], _text(operand))
        case Function("in", (attribute, name)) if any(own == name for own, _ in listed):
            return In(plain(attribute), tuple(sorted(_text(item) for own, item in listed if own == name)))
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


def decode(atoms: terms.Atoms) -> Instance:
    fds = tuple(sorted(_dependency(*arguments) for arguments in atoms["fd"]))
    select = tuple(plain(name) for _, name in sorted(atoms["select"], key=lambda atom: plain(atom[0]).zfill(9)))
    names = {plain(name) for (name,) in atoms["attribute"]} | {plain(at) for _, at, _ in atoms["cell"] + atoms["probe"]}
    second = {plain(thing) for (thing,) in atoms["has_second"]}
    second_fds = tuple(sorted(_dependency(*arguments) for arguments in atoms["second_fd"]))
    names |= {name for item in fds + second_fds for name in (*item.left, item.right)}
    names |= {plain(at) for _, at, _ in atoms["second_cell"]}
    attributes = tuple(sorted(names, key=lambda name: (len(name), name)))
    if not attributes:
        raise InputError("there are no attribute/1 or cell/3 facts")
    rows = _records(atoms["cell"], attributes)
    where = next((_condition(term, atoms["listed"]) for (term,) in atoms["where"]), None)
    origin = {row: plain(source) for row, source in atoms["source"]}
    owned = {(plain(source), _dependency(left, right)) for source, left, right in atoms["source_fd"]}
    sources = sorted({*origin.values(), *(source for source, _ in owned)})
    number = {name: int(name[1:]) if name[1:].isdecimal() else at for at, name in enumerate(sources, 1)}
    return Instance(
        attributes,
        tuple(rows.values()),
        fds,
        (Query(select, where),) if select else (),
        tuple(_records(atoms["probe"], attributes).values()),
        tuple(number.get(origin.get(row, ""), 1) for row in rows if sources),
        tuple(tuple(number[name] for name in sources if (name, item) in owned) for item in fds if sources),
        tuple(_records(atoms["second_cell"], attributes).values())
        if atoms["second_cell"] or "rows" in second
        else None,
        second_fds if second_fds or "fds" in second else None,
    )


def from_atoms(spelt: Iterable[str]) -> Instance:
    """From the atoms of its facts, each as clingo prints it."""
    return decode(terms.atoms(" ".join(spelt)))
