"""For an atom of a model, an instance of a rule that derives it without resting on it in turn."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from clingo import Symbol

from .clauses import Clause
from .matching import Binding, signature_of, unified
from .program import TracedProgram
from .truth import GroundLiteral, Instance, Model

_FORMS = ("rule", "guess", "disjunction", "external")
_MOST_WEIGHED = 200
"""Of the instances of one rule, where any would do. One with an aggregate is slow to weigh, so the first is taken."""
_MOST_AT_ONCE = 100
"""Of the atoms that wait for a support. Those that were ground first go first: they are nearest to the facts."""


class Support(NamedTuple):
    atom: Symbol
    clause: Clause
    instance: Instance
    is_last_resort: bool = False
    """An external atom, or one of a disjunction whose other atoms hold too, may owe its truth to another rule."""


def trimmed(ground: GroundLiteral, usable: Callable[[Symbol], bool], strict: bool = True) -> GroundLiteral | None:
    """The literal with the elements that it needs. None if it does not hold by the `usable` atoms alone.

    Recursion through an aggregate that is not monotone may leave only a reading that is not `strict`: it holds in the
    model, and also over the usable atoms.
    """
    if ground.literal.negations or ground.literal.elements is None:
        return ground if ground.literal.negations or ground.atom is None or usable(ground.atom) else None
    ready = [item for item in ground.elements if all(map(usable, item.atoms()))]
    if ground.is_monotone:
        if not ground.is_within_bounds(ready):
            return None
        few = (ready[:size] for size in range(min(len(ready), 20)))
        return replace(ground, elements=next(filter(ground.is_within_bounds, few), ready))
    if len(ready) == len(ground.elements):
        return ground
    if ground.literal.function:
        holds = ground.is_within_bounds(ready)
    else:
        conditions = (item._replace(literals=item.literals[:-1]) for item in ground.elements if item not in ready)
        holds = not any(all(map(usable, item.atoms())) for item in conditions)
    return replace(ground, elements=ready) if holds and not strict else None


class Supports:
    def __init__(self, program: TracedProgram, model: Model) -> None:
        self._program, self._model = program, model
        self._found: dict[Symbol, Support] = {}
        self._used: set[Symbol] = set()

    def _of_clause(self, clause: Clause, atoms: Sequence[Symbol]) -> Iterator[Support]:
        assert clause.head
        atom_at: dict[tuple[Symbol, ...], Symbol] = {}
        bindings: list[Binding] = []
        for atom in atoms:
            if match := unified(clause.head, atom):
                binding, equations = match
                atom_at[tuple(binding.values())] = atom
                bindings.append(binding)
        for item in self._model.instances(bindings, [*equations, *clause.body]) if bindings else ():
            atom = atom_at[tuple(item.binding[name] for name in bindings[0])]
            alone = next(self._model.instances([item.binding], clause.rivals), None) if clause.rivals else item
            rivals = alone.literals if alone and clause.rivals else []
            item = item._replace(literals=[*item.literals, *rivals])
            yield Support(atom, clause, item, clause.form == "external" or not alone)

    def _candidates(self, atoms: Sequence[Symbol], is_recursive: bool) -> list[Support]:
        """Plain rules come before guesses, facts before what only this model has, and used atoms before new ones."""
        by_signature: dict[str, list[Symbol]] = defaultdict(list)
        for atom in atoms:
            by_signature[signature_of(atom)].append(atom)
        found: list[Support] = []
        for signature, own in by_signature.items():
            for clause in self._program.deriving(signature):
                most = 1 if any(item.elements for item in clause.body) else _MOST_WEIGHED
                found += islice(self._of_clause(clause, own), None if is_recursive or clause.rivals else most)

        def rank(item: Support) -> tuple[int, bool, int]:
            atoms = list(item.instance.atoms())
            is_open = not all(map(self._model.grounding.is_fact, atoms))
            return _FORMS.index(item.clause.form), is_open, sum(atom not in self._used for atom in atoms)

        return sorted(found, key=rank)

    def _take(self, item: Support, usable: Callable[[Symbol], bool], strict: bool) -> bool:
        if item.atom in self._found or (strict and item.is_last_resort):
            return False
        literals = [trimmed(ground, usable, strict) for ground in item.instance.literals]
        if None not in literals:
            self._found[item.atom] = item._replace(instance=item.instance._replace(literals=[*filter(None, literals)]))
        return item.atom in self._found

    def _search(self, goal: Symbol, cycle: Collection[str]) -> None:
        """Go back from the goal breadth first, and forward from whatever needs no open atom of the `cycle`."""

        def usable(atom: Symbol) -> bool:
            return atom in self._found or signature_of(atom) not in cycle or self._model.grounding.is_given(atom)

        waiting: dict[Symbol, list[Support]] = {goal: []}
        seen: list[Support] = []
        frontier = [goal]
        while goal not in self._found:
            if len(frontier) > _MOST_AT_ONCE:
                frontier.sort(key=self._model.grounding.literal)
            batch, frontier = frontier[:_MOST_AT_ONCE], frontier[_MOST_AT_ONCE:]
            fresh = self._candidates(batch, bool(cycle))
            queue = deque(fresh)
            if not batch:
                taken = next((item for item in seen if self._take(item, usable, strict=False)), None)
                if taken is None:
                    raise RuntimeError(f"error: no rule that fdasp can trace derives {goal}")
                queue += waiting[taken.atom]
            while queue:
                if self._take(item := queue.popleft(), usable, strict=True):
                    queue += waiting[item.atom]
            for item in fresh:
                for atom in () if item.atom in self._found else item.instance.atoms():
                    if not usable(atom):
                        if atom not in waiting:
                            frontier.append(atom)
                        waiting.setdefault(atom, []).append(item)
            seen += fresh

    def of(self, atom: Symbol) -> Support:
        if atom not in self._found:
            self._search(atom, self._program.cycles.get(signature_of(atom), ()))
        self._used.update(self._found[atom].instance.atoms())
        return self._found[atom]
