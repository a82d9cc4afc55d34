"""Ground rules as values, read from and written to aspif. An atom is a positive number, and `not` a minus sign."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from tempfile import TemporaryDirectory, gettempdir
from typing import Any, NamedTuple

from fdasp._driver import pool
from fdasp._model import watch
from fdasp._model.errors import Error

RULE, CHOICE, COST, EDGE = range(4)
TRUE = 0
"""The literal of a shown atom that every model has."""
FIRST_FREE_ATOM = 2**40
"""No grounding has this many atoms."""
_EXTERNAL_FREE, _EXTERNAL_TRUE, _EXTERNAL_FALSE = range(3)


class GroundRule(NamedTuple):
    """The body holds when all its literals do or, with weights, when those that do weigh at least `bound`.

    A RULE derives one of its head atoms, and is a constraint without any. A COST has one literal, its weight, and
    its priority as `bound`. An EDGE has its two nodes as `weights`.
    """

    kind: int
    head: tuple[int, ...]
    body: tuple[int, ...]
    weights: tuple[int, ...] | None = None
    bound: int = 0


def definition(atom: int, *body: int) -> GroundRule:
    return GroundRule(RULE, (atom,), body)


def constraint(*body: int) -> GroundRule:
    return GroundRule(RULE, (), body)


def atoms_of(rules: Iterable[GroundRule]) -> set[int]:
    literals: set[int] = set()
    for rule in rules:
        literals.update(rule.head, rule.body)
    return set(map(abs, literals))


def optimises(rules: Iterable[GroundRule]) -> bool:
    return any(rule.kind == COST for rule in rules)


@dataclass
class GroundProgram:
    rules: list[GroundRule] = field(default_factory=list)
    shown: dict[str, int] = field(default_factory=dict)
    """The atom behind each shown term, or TRUE."""
    projected: set[int] = field(default_factory=set)
    """The atoms of #project."""
    paid: dict[int, int] = field(default_factory=dict)
    """By priority, the costs that every model has and that were taken out of the rules."""


def _rule(numbers: tuple[int, ...]) -> GroundRule:
    """After a 1: is it a choice, the head's size, the head; has it weights, if so the bound, the size, the body."""
    is_choice, end = numbers[1], 3 + numbers[2]
    kind = CHOICE if is_choice else RULE
    head, has_weights = numbers[3:end], numbers[end]
    if not has_weights:
        return GroundRule(kind, head, numbers[end + 2 :])
    bound, pairs = numbers[end + 1], numbers[end + 3 :]
    return GroundRule(kind, head, pairs[::2], pairs[1::2], bound)


def _add_shown(program: GroundProgram, conditions: dict[str, list[tuple[int, ...]]]) -> None:
    """A term that is shown under any other condition than one atom gets an atom of its own."""
    fresh = 0
    for text, found in conditions.items():
        if () in found:
            program.shown[text] = TRUE
        elif len(found) == len(found[0]) == 1 and found[0][0] > 0:
            program.shown[text] = found[0][0]
        else:
            if not fresh:
                tested = (abs(literal) for each in conditions.values() for body in each for literal in body)
                fresh = max(0, *atoms_of(program.rules), *program.projected, *tested)
            fresh += 1
            program.shown[text] = fresh
            program.rules += [definition(fresh, *body) for body in found]


def read(text: bytes, external: Collection[int]) -> GroundProgram:
    """An `external` atom, or a theory atom that no rule derives, becomes a fact or a choice, as to the solver."""
    program = GroundProgram()
    conditions: dict[str, list[tuple[int, ...]]] = {}
    open_atoms: dict[int, int] = {}
    for line in watch.in_blocks(text.split(b"\n")):  # a carriage return can be part of a shown value
        if line.startswith(b"4 "):
            _, size, rest = line.split(b" ", 2)
            condition = tuple(map(int, rest[int(size) :].split()[1:]))
            conditions.setdefault(rest[: int(size)].decode(), []).append(condition)
        elif not line.startswith((b"9 1 ", b"10 ")):  # a name within a theory atom, or a comment
            numbers = tuple(map(int, line.split()))
            match numbers:
                case (1, *_):
                    program.rules.append(_rule(numbers))
                case (2, priority, _, *pairs):
                    weighed = zip(pairs[::2], pairs[1::2], strict=True)
                    program.rules += [GroundRule(COST, (), (item,), (weight,), priority) for item, weight in weighed]
                case (3, _, *atoms):
                    program.projected.update(atoms)
                case (5, atom, value):
                    open_atoms[atom] = value if atom in external else _EXTERNAL_FALSE
                case (6, _, *assumed):
                    program.rules += [constraint(-literal) for literal in assumed]
                case (8, start, end, _, *body):
                    program.rules.append(GroundRule(EDGE, (), tuple(body), (start, end)))
                case (9, 5 | 6, atom, *_) if atom:
                    open_atoms[atom] = _EXTERNAL_FREE
                case () | (0,) | (7 | 9, *_):  # heuristics and the rest of a theory change no model
                    pass
                case _:
                    raise Error(f"this version of clingo wrote a ground statement that fdasp cannot read: {line!r}")
    if open_atoms:
        derived = {atom for rule in program.rules for atom in rule.head}.difference(external)
        for atom, value in open_atoms.items():
            if atom not in derived and value == _EXTERNAL_FREE:
                program.rules.append(GroundRule(CHOICE, (atom,), ()))
            elif atom not in derived and value == _EXTERNAL_TRUE:
                program.rules.append(definition(atom))
    _add_shown(program, conditions)
    return program


@cache
def _pipes_have_paths() -> bool:
    reading_end, writing_end = os.pipe()
    found = os.path.exists(f"/dev/fd/{writing_end}")
    os.close(reading_end)
    os.close(writing_end)
    return found


def ground(text: str, perform: Callable[[pool.Job], Any]) -> GroundProgram:
    """`perform` runs a job and gives its value. clingo says nothing when a write fails, so the end is checked."""
    if _pipes_have_paths():
        written, external = perform(pool.Job("ground.ground", (text, None)))
        cause = "clingo could not write it to a pipe"
    else:
        with TemporaryDirectory(prefix="fdasp-", ignore_cleanup_errors=True) as folder:
            written, external = perform(pool.Job("ground.ground", (text, os.path.join(folder, "program.aspif"))))
        cause = f"it does not fit in the temporary folder {gettempdir()}; make room there, or set TMPDIR to another"
    if written not in (b"0\n", b"0\r\n") and not written.endswith((b"\n0\n", b"\n0\r\n")):
        raise Error(f"the ground program was cut short: {cause}")
    return read(written, external)


class _Numbering(dict[int, str]):
    """Atoms numbered as they come, so that components of one shape give one text."""

    def __missing__(self, literal: int) -> str:
        number = len(self) // 2 + 1
        self[abs(literal)], self[-abs(literal)] = f" {number}", f" -{number}"
        return self[literal]


def write(rules: Iterable[GroundRule], shown: Sequence[int] = (), projected: Collection[int] = ()) -> str:
    """A model shows the positions, in `shown`, of the literals that hold."""
    name = _Numbering().__getitem__
    lines = ["asp 1 0 0"]
    for kind, head, body, weights, bound in watch.in_blocks(rules):
        start = f"1 {kind} {len(head)}{''.join(map(name, head))}"
        if weights is None:
            lines.append(f"{start} 0 {len(body)}{''.join(map(name, body))}")
        elif kind == EDGE:
            lines.append(f"8 {weights[0]} {weights[1]} {len(body)}{''.join(map(name, body))}")
        else:
            pairs = "".join(f"{name(literal)} {weight}" for literal, weight in zip(body, weights, strict=True))
            lines.append(f"2 {bound} 1{pairs}" if kind == COST else f"{start} 1 {bound} {len(body)}{pairs}")
    lines += [f"4 {len(str(position))} {position} 1{name(literal)}" for position, literal in enumerate(shown)]
    if projected:
        lines.append(f"3 {len(projected)}{''.join(sorted(map(name, projected)))}")
    return "\n".join([*lines, "0\n"])


def as_text(rule: GroundRule, name: Callable[[int], str], number: int) -> str:
    """In clingo's language, with a `name` for each atom. No two costs may have one `number`. It is no EDGE."""
    body = [name(literal) if literal > 0 else f"not {name(-literal)}" for literal in rule.body]
    head = ";".join(map(name, rule.head))
    if rule.weights is not None and rule.kind == COST:
        return f":~ {body[0]}. [{rule.weights[0]}@{rule.bound},{number}]"
    if rule.weights is not None:
        weighed = (f"{weight},{at} : {text}" for at, (text, weight) in enumerate(zip(body, rule.weights, strict=True)))
        body = [f"{rule.bound} <= #sum {{ {'; '.join(weighed)} }}"]
    return f"{f'{{{head}}}' if rule.kind == CHOICE else head} :- {', '.join(body) or '#true'}."
