"""Reasons as steps: why an atom of a model holds, and why no rule derives one that is absent.

A step is a dict of plain values. `_why/steps.py` describes the fields.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from clingo import Symbol

from .clauses import OURS, THEORY, Clause, Literal, blanked, conjunction, variables_of
from .matching import Binding, atom_of, is_safe, signature_of, unified
from .program import TracedProgram
from .supports import Supports, trimmed
from .truth import GroundLiteral, Instance, Model

_MOST_ELEMENTS = 20
"""Of one aggregate or conditional literal."""
_MOST_FAILURES, _MOST_BINDINGS = 2, 500
"""Those that are told, and those that are tried, for one rule."""
_MOST_ABSENT = 30


class _Failure(NamedTuple):
    literals: Sequence[Literal]
    binding: Binding
    passed: int
    """The number of the literals that held before."""


def _in_order(body: Sequence[Literal], given: frozenset[str]) -> Iterator[Sequence[Literal]]:
    """The literals in an order in which each can be tried. Tests come early, and aggregates late.

    Of the atoms, the next is the one that has the most to do with what is known: with the values that only it has,
    and above all with those that were just found. So what fails is about the atom that was asked about.
    """

    def bearing(item: Literal) -> float:
        total: float = sum(not term.variables for term in item.atom.arguments) if item.atom else 0
        for name in sorted(item.variables & bound):
            total += (1 if name in given else 2) / sum(name in other.variables for other in left)
        return total

    def effort(item: Literal) -> tuple[bool, bool, bool, bool, float]:
        is_new = not item.variables <= bound
        return item.elements is not None, is_new, bool(item.atom), item.negations > 0, -bearing(item) if is_new else 0

    left, bound, shared = list(body), given, variables_of(body)
    while left:
        ready = (item for item in sorted(left, key=effort) if item.inner & shared <= bound)
        chosen = next((item for item in ready if item.variables <= bound or is_safe(item.text, bound)), None)
        if chosen is None:
            yield left
            return
        yield [chosen]
        left.remove(chosen)
        bound |= chosen.variables


class Tracer:
    def __init__(self, program: TracedProgram, model: Model, steps: list[dict[str, Any]]) -> None:
        self._program, self.model, self._grounding, self._steps = program, model, model.grounding, steps
        self._supports = Supports(program, model)
        self._known: dict[tuple[str, Symbol], int] = {}
        self._pending: deque[Callable[[], None]] = deque()
        self._absent = 0

    def finish(self) -> None:
        """A step gets its number at once and its premises here, so that a long derivation needs no deep stack."""
        while self._pending:
            self._pending.popleft()()

    def _add(self, kind: str, text: object, **more: Any) -> int:
        self._steps.append({"kind": kind, "text": str(text), **more})
        return len(self._steps) - 1

    def _once(self, kind: str, atom: Symbol, fill: Callable[[Symbol, dict[str, Any]], None] | None = None) -> int:
        if (kind, atom) not in self._known:
            number = self._known[kind, atom] = self._add(kind, atom)
            if fill:
                self._pending.append(partial(fill, atom, self._steps[number]))
        return self._known[kind, atom]

    @staticmethod
    def _rule(clause: Clause, binding: Binding) -> dict[str, Any]:
        """A constraint may have no other values than those of its blanks, which are numbered: _1, _2."""
        values = {name.removesuffix("''"): str(value) for name, value in binding.items() if not name.startswith(OURS)}
        if not values and not clause.head:
            values = {f"_{number}": str(value) for number, value in enumerate(binding.values(), 1)}
        return {"line": clause.line, "values": values}

    # What holds.

    def holds(self, atom: Symbol) -> int:
        if atom.name == THEORY:
            return self._add("theory", atom.arguments[0].string)
        if self._grounding.is_given(atom):
            return self._once("given", atom)
        return self._once("derived", atom, self._derive)

    def _derive(self, atom: Symbol, step: dict[str, Any]) -> None:
        _, clause, instance, _ = self._supports.of(atom)
        kind = {"rule": "derived", "external": "external"}.get(clause.form, "guessed")
        step.update(self._rule(clause, instance.binding), kind=kind, premises=self._premises(instance.literals))

    def _premises(self, literals: Iterable[GroundLiteral]) -> list[int]:
        return [self._ground(item) for item in literals if item.literal.is_written]

    def _ground(self, ground: GroundLiteral, holds: bool = True) -> int:
        """A literal that holds or, unless it is an atom that is absent, one that fails."""
        literal = ground.literal
        if ground.atom is not None:
            found = self.model.match(ground.atom) if literal.negations else ground.atom
            return self._once("absent", ground.atom, self._note_if_ruled_out) if found is None else self.holds(found)
        if literal.elements is None:
            signs = zip(("", *literal.operators), ground.values, strict=False)
            text = literal.prefix + " ".join(f"{sign} {value}" for sign, value in signs).strip()
            return self._add("test", text if ground.values else literal.text, holds=holds)
        premises = [number for item in ground.elements[:_MOST_ELEMENTS] for number in self._premises(item.literals)]
        if ground.unmet:
            case, consequent = ground.unmet
            failures, _ = self._try(consequent, case.binding, in_model=True)
            premises = [*self._premises(case.literals), *map(self._failure, failures[:_MOST_FAILURES])]
        total = str(ground.total(ground.elements)) if literal.function else ""
        more = max(0, len(ground.elements) - _MOST_ELEMENTS)
        kind = "aggregate" if literal.function else "condition"
        return self._add(kind, literal.text, holds=holds, total=total, premises=premises, more=more)

    def applies(self, clause: Clause, instance: Instance) -> int:
        """A constraint or a preference, whose body holds."""
        literals = filter(None, (trimmed(item, lambda _: True) for item in instance.literals))
        return self._add(clause.form, "", **self._rule(clause, instance.binding), premises=self._premises(literals))

    def named(self, clause: Clause, binding: Binding) -> int:
        """The same, without the reasons for its body."""
        return self._add(clause.form, "", **self._rule(clause, binding))

    # What does not.

    def _note_if_ruled_out(self, pattern: Symbol, step: dict[str, Any]) -> None:
        step["in_every_model"] = not self._grounding.matches(pattern)

    def lacks(self, pattern: Symbol) -> int:
        if pattern.name == THEORY:
            return self._add("theory", pattern.arguments[0].string, holds=False)
        return self._once("underived", pattern, self._go_through_rules)

    def _go_through_rules(self, pattern: Symbol, step: dict[str, Any]) -> None:
        self._note_if_ruled_out(pattern, step)
        clauses = self._program.deriving(signature_of(pattern))
        if clauses:
            self._absent += 1
            if self._absent > _MOST_ABSENT:
                step.update(kind="absent", more=1)
                return
        premises = []
        for clause in clauses:
            if clause.head and (match := unified(clause.head, pattern)):
                binding, equations = match
                premises += self._fails(clause, [*equations, *clause.body], binding, not step["in_every_model"])
        step["premises"] = premises

    def _fails(self, clause: Clause, body: Sequence[Literal], binding: Binding, in_model: bool) -> list[int]:
        """The instances of a rule that come nearest to firing."""
        failures, firing = self._try(body, binding, in_model)
        if firing:
            return [self._add("unchosen", clause.form, **self._rule(clause, firing[0]))]
        steps = []
        for item in failures[:_MOST_FAILURES]:
            rule = self._rule(clause, item.binding)
            steps.append(self._add("failure", "", **rule, premises=[self._failure(item)], passed=item.passed))
        if steps:
            self._steps[steps[-1]]["more"] = len(failures) - len(steps)
        return steps

    def _try(self, body: Sequence[Literal], binding: Binding, in_model: bool) -> tuple[list[_Failure], list[Binding]]:
        """The bindings that fail at some literal, the latest first, and those that fail at none.

        Unless it is asked `in_model`, only what the grounder rules out counts as failing, so it fails in every model.
        """
        failures: list[_Failure] = []
        alive, written = [binding], 0
        for literals in _in_order(body, frozenset(binding)):
            names = sorted(alive[0])
            if in_model:
                passed = [item.binding for item in self.model.instances(alive, literals)]
            else:
                passed = [item for item, _ in self._grounding.join(alive, literals)]
            sources = {tuple(item[name] for name in names) for item in passed}
            failed = (item for item in alive if tuple(item[name] for name in names) not in sources)
            if literals[0].is_written:
                told = [name for name in names if not name.startswith(OURS)]
                distinct = {tuple(item[name] for name in told): item for item in failed}
                failures[:0] = [_Failure(literals, item, written) for item in distinct.values()]
                written += 1
            if not (alive := passed[:_MOST_BINDINGS]):
                break
        return failures, alive

    def _failure(self, failure: _Failure) -> int:
        literals, binding, _ = failure
        literal = literals[0]
        terms = [blanked(term, binding) for term in (literal.atom.arguments if literal.atom else literal.terms)]
        values = self._grounding.values(binding, terms) if len(literals) == 1 else None
        if values is None:
            return self._add("undefined" if len(literals) == 1 else "unsolved", conjunction(literals), holds=False)
        if literal.atom and literal.negations != 1:
            return self.lacks(atom_of(literal.atom.name, values))
        return self._ground(self.model.ground(literal, binding, values), holds=False)
