"""Instances of literals. The grounder finds them among its atoms, so terms mean what they mean to clingo."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import TypeAlias

import clingo
from clingo import Symbol

from ..._driver.jobs.guards import Guards
from ..._driver.jobs.models import Log, Weights
from .clauses import BLANK, OURS, Literal, Term, conjunction, equation, function, tuple_of, variable, variables_of

Binding: TypeAlias = dict[str, Symbol]
ANY = clingo.Function(BLANK)


def atom_of(name: str | None, arguments: Sequence[Symbol]) -> Symbol:
    assert name
    return clingo.Function(name.removeprefix("-"), arguments, not name.startswith("-"))


def signature_of(atom: Symbol) -> str:
    return f"{'' if atom.positive else '-'}{atom.name}/{len(atom.arguments)}"


def is_pattern(symbol: Symbol) -> bool:
    return symbol == ANY or (symbol.type == clingo.SymbolType.Function and any(map(is_pattern, symbol.arguments)))


def _shape(pattern: Symbol, binding: Binding, blanks: Iterator[int]) -> Term:
    """The pattern as a term, whose values go into the binding. So patterns of one shape give one text."""
    if pattern == ANY:
        return variable(f"{OURS}B{next(blanks)}")
    if is_pattern(pattern):
        return function(pattern.name, [_shape(item, binding, blanks) for item in pattern.arguments])
    name = f"{OURS}P{len(binding)}"
    binding[name] = pattern
    return variable(name)


def unified(head: Term, pattern: Symbol) -> tuple[Binding, list[Literal]] | None:
    """The equations under which a head matches a pattern, with the values that they name. None if it cannot."""
    binding: Binding = {}
    equations, blanks = [], count()
    pairs = list(zip(head.arguments, pattern.arguments, strict=True))
    for term, value in pairs:
        if value == ANY:
            continue
        if term.name is None or not term.arguments:
            equations.append(equation(term, _shape(value, binding, blanks)))
        elif value.match(term.name, len(term.arguments)):
            pairs += zip(term.arguments, value.arguments, strict=True)
        else:
            return None
    return binding, equations


@lru_cache(maxsize=4096)
def is_safe(text: str, bound: frozenset[str]) -> bool:
    """Whether the grounder can give values to the other variables of a literal."""
    control = clingo.Control(logger=lambda *_: None)
    try:
        control.add(f":- bound{tuple_of(sorted(bound)).replace(',)', ')')}; {text}.")
        control.ground([("base", [])])
    except RuntimeError:
        return False
    return True


class _Exchange:
    """The context of one join. Values go in and out through it, so that its rules can be used again."""

    def __init__(self, given: list[Symbol]) -> None:
        self._given = given
        self.found: list[Symbol] = []

    def given(self) -> list[Symbol]:
        return self._given

    def take(self, item: Symbol) -> list[Symbol]:
        self.found.append(item)
        return []


class Grounding:
    """A ground program. All solving must be done before the first `join`."""

    def __init__(self, log: Log, rules: str, facts: str, arguments: Sequence[str]) -> None:
        self._log: Log | None = log
        self.control = clingo.Control(arguments, logger=self._tell, message_limit=50)
        self.control.enable_cleanup = False
        self.weights = Weights()
        self.control.register_observer(self.weights)
        self.control.add(rules)
        self.control.add("facts", [], facts)
        self.control.ground([("facts", [])])
        self._last_given = len(self.control.symbolic_atoms)
        self.control.ground([("base", [])], Guards(log))
        self._log = None
        self._parts: dict[str, str] = {}
        self._calls = count()
        self._matches: dict[Symbol, list[Symbol]] = {}

    def _tell(self, code: clingo.MessageCode, message: str) -> None:
        if self._log:
            self._log(code, message)

    def literal(self, atom: Symbol) -> int:
        """The atom's number, or 0 if no rule can derive it."""
        found = self.control.symbolic_atoms[atom]
        return found.literal if found else 0

    def is_given(self, atom: Symbol) -> bool:
        return 0 < self.literal(atom) <= self._last_given

    def is_fact(self, atom: Symbol) -> bool:
        found = self.control.symbolic_atoms[atom]
        return bool(found and found.is_fact)

    def open_atoms(self, signature: str) -> dict[Symbol, int]:
        """Those that are no facts, with their numbers."""
        name, _, arity = signature.partition("/")
        found = self.control.symbolic_atoms.by_signature(name.removeprefix("-"), int(arity), name[0] != "-")
        return {item.symbol: item.literal for item in found if not item.is_fact and item.literal}

    def join(
        self, bindings: Sequence[Binding], literals: Sequence[Literal], terms: Sequence[Term] = ()
    ) -> Iterator[tuple[Binding, Sequence[Symbol]]]:
        """Each extension of a binding under which the grounder cannot rule out the literals, with the terms' values."""
        if not bindings:
            return
        bound = sorted(bindings[0])
        names = sorted(variables_of(literals).union(bound))
        result = tuple_of([*names, *(item.text for item in terms)])
        rule = f"({OURS}call,{result}) :- {tuple_of(bound)} = @given(); {conjunction(literals)}."
        if rule not in self._parts:
            part = self._parts[rule] = f"{OURS}join{len(self._parts)}"
            self.control.add(part, [f"{OURS}call"], f"{part}{rule} :- {part}({OURS}call,Found), @take(Found) = 0.")
        exchange = _Exchange([clingo.Tuple_([binding[name] for name in bound]) for binding in bindings])
        self.control.ground([(self._parts[rule], [clingo.Number(next(self._calls))])], exchange)
        for item in exchange.found:
            values = item.arguments
            yield dict(zip(names, values, strict=False)), values[len(names) :]

    def values(self, binding: Binding, terms: Sequence[Term]) -> Sequence[Symbol] | None:
        """None if one of them is undefined, as the sum of two strings is."""
        return next((values for _, values in self.join([binding], (), terms)), None)

    def matches(self, pattern: Symbol) -> list[Symbol]:
        """The atoms that some rule may derive."""
        if not is_pattern(pattern):
            return [pattern] if self.literal(pattern) else []
        if pattern not in self._matches:
            binding: Binding = {}
            blanks, name = count(), signature_of(pattern).partition("/")[0]
            atom = function(name, [_shape(item, binding, blanks) for item in pattern.arguments])
            found = self.join([binding], [Literal(atom.text, atom=atom)], atom.arguments)
            self._matches[pattern] = [atom_of(name, arguments) for _, arguments in found]
        return self._matches[pattern]
