"""The first-order theory of a program on one schema: a relation for each shape of atom, made when it is first read.

An atom holds exactly when a relation of its shape holds of its holes. Shapes may overlap, as p(X,X) and p(X,Y) do.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from fdasp.lab._proofs import graphs, ordering
from fdasp.lab._proofs.comparing import SORTS, Comparer
from fdasp.lab._proofs.formulas import (
    FALSE,
    TRUE,
    Atom,
    Formula,
    Link,
    Negation,
    Relation,
    any_of,
    conjuncts,
    exists,
    occurrences,
    substituted,
    with_atoms,
    without_equations,
)
from fdasp.lab._proofs.grounding import ENDLESS, BodyGrounder, Ground, values_of
from fdasp.lab._proofs.program import ANY, SETTINGS, ClaimProgram
from fdasp.lab._proofs.syntax import (
    Clause,
    Compound,
    Hole,
    NotCovered,
    atoms_in,
    filled,
    holes,
    subterms,
    variables,
)

# An instance of a rule costs so many steps for each subterm of its head. A head may have so many for each attribute.
_STEPS_A_TERM, _TERMS_A_COLUMN = 5, 60


def _is_literal(formula: Formula) -> bool:
    return isinstance(formula.part if isinstance(formula, Negation) else formula, Atom | Link)


def _merit_as_cut(relation: Relation, cycle: Collection[Relation]) -> tuple[bool, bool, bool, int]:
    """A good cut is public, and has a rule by which the recursion starts."""
    starts = any(all(atom.relation not in cycle for atom, _ in occurrences(body)) for body in relation.bodies)
    name = relation.shape.name
    return name in SETTINGS["cuts"], not name.startswith("_"), starts, len(relation.bodies)


def _cut_cycles(relations: list[Relation]) -> list[Relation]:
    """Mark cuts until the others have no cycle. In the result, each of those comes before its readers."""
    own = set(relations)
    reads = {relation: [other for other in relation.reads() if other in own] for relation in relations}
    whole = {item: set(cycle) for cycle in graphs.strong_components(relations, reads.__getitem__) for item in cycle}
    while True:
        components = graphs.strong_components(relations, lambda item: [r for r in reads[item] if not r.is_cut])
        cycles = [own for own in components if len(own) > 1 or (own[0] in reads[own[0]] and not own[0].is_cut)]
        if not cycles:
            return [relation for (relation,) in components]
        for cycle in cycles:
            max(cycle, key=lambda relation: _merit_as_cut(relation, whole[relation])).is_cut = True


def _inlined(bodies: list[Formula]) -> list[Formula]:
    changed = (with_atoms(body, lambda atom: atom.relation.at(atom.arguments)) for body in bodies)
    return [body for body in dict.fromkeys(changed) if body is not FALSE]


def _simplify(relations: list[Relation], with_hints: Collection[str]) -> None:
    """A relation that is just a conjunction of literals gives way to it, unless a hint needs it."""
    for relation in _cut_cycles(relations):
        relation.rules, relation.choices = _inlined(relation.rules), _inlined(relation.choices)
        definition = any_of(relation.rules)
        is_simple = definition is FALSE or all(map(_is_literal, conjuncts(definition)))
        if is_simple and not (relation.is_cut or relation.choices or relation.shape.name in with_hints):
            relation.stands_for = definition


class Theory:
    """It raises the refusal of any rule that a relation rests on and that it cannot translate."""

    def __init__(self, program: ClaimProgram, facts: Iterable[Compound], columns: Iterable[str]) -> None:
        self.program, self.comparer = program, Comparer(frozenset(columns))
        self._grounder = BodyGrounder(self.comparer, self.relations)
        self._shapes: dict[str, dict[Compound, Relation]] = {}
        self._facts = [*facts, *(Compound(ANY, (Compound(sort.lower()), Hole(sort, -1))) for sort in SORTS)]

    def relations(self, signature: str) -> list[Relation]:
        if signature not in self._shapes:
            for component in graphs.strong_components([signature], self._pending):
                self._ground_component(component)
        return list(self._shapes[signature].values())

    def _pending(self, signature: str) -> list[str]:
        return [other for other in self.program.reads(signature) if other not in self._shapes]

    def holds(self, signature: str) -> Formula:
        """That some atom of the predicate holds."""
        return any_of(exists(item.parameters, item.at(item.parameters)) for item in self.relations(signature))

    @cached_property
    def constraints(self) -> list[Formula]:
        """Formulas that no stable model satisfies."""
        return [formula for clause in self.program.constraints for _, formula in self._instances(clause)]

    def _relation(self, shape: Compound) -> Relation:
        known = self._shapes[shape.signature]
        if shape not in known:
            known[shape] = Relation(f"{shape.signature}.{len(known) + 1}", shape)
        return known[shape]

    def _instances(self, clause: Clause) -> list[tuple[Relation | None, Formula]]:
        """Each as the relation of its head, and its body over the parameters of that."""
        self.program.check_inputs(clause)
        try:
            body, bound = ordering.ordered(clause.body)
            if clause.head and not variables([clause.head]) <= bound:
                raise NotCovered("has a variable in its head that its body does not bind")
            grounds = list(self._grounder.join(body, Ground({})))
            return [found for ground in grounds for found in self._heads(clause.head, ground)]
        except NotCovered as cause:
            raise self.program.refusal(clause, cause) from None

    def _heads(self, head: Compound | None, ground: Ground) -> Iterator[tuple[Relation | None, Formula]]:
        bound, formula, equated = without_equations(ground.holes, ground.formula)
        if formula is FALSE:
            return
        if head is None:
            yield None, exists(bound, formula)
            return
        for atom in values_of(head, ground.values):
            atom = filled(atom, equated)
            size = sum(1 for _ in subterms([atom]))
            if size > _TERMS_A_COLUMN * min(4, len(self.comparer.columns)):
                raise NotCovered(ENDLESS)
            self._grounder.spend(_STEPS_A_TERM * size)
            parameters = {hole: Hole(hole.sort, -at) for at, hole in enumerate(holes([atom]), 1)}
            body = exists((hole for hole in bound if hole not in parameters), substituted(formula, parameters))
            yield self._relation(filled(atom, parameters)), body

    def _state(self, signatures: Iterable[str]) -> list[int]:
        """It changes when a predicate gets a new shape or a new fact."""
        return [sum(2 if item.stands_for else 1 for item in self._shapes[name].values()) for name in signatures]

    def _ground_component(self, signatures: list[str]) -> None:
        """Predicates that rest on one another. A rule is grounded again whenever one that it reads has changed."""
        self._shapes.update({signature: {} for signature in signatures})
        for fact in (fact for fact in self._facts if fact.signature in signatures):
            self._relation(fact).stands_for = TRUE
        clauses = [clause for signature in signatures for clause in self.program.rules_for(signature)]
        recursive = [
            [atom.signature for atom in atoms_in(item.body) if atom.signature in signatures] for item in clauses
        ]
        seen: dict[int, list[int]] = {}
        found: dict[int, list[tuple[Relation | None, Formula]]] = {}
        try:
            while stale := [at for at, read in enumerate(recursive) if seen.get(at) != self._state(read)]:
                for at in stale:
                    seen[at], found[at] = self._state(recursive[at]), self._instances(clauses[at])
                    for relation, body in found[at]:
                        if relation and body is TRUE and not clauses[at].is_choice:
                            relation.stands_for = TRUE
        except Exception:  # half a component must not pass for all of it
            for signature in signatures:
                del self._shapes[signature]
            raise
        for at, instances in found.items():
            for relation, body in instances:
                assert relation
                (relation.choices if clauses[at].is_choice else relation.rules).append(body)
        relations = [relation for signature in signatures for relation in self._shapes[signature].values()]
        for relation in (relation for relation in relations if relation.stands_for):
            relation.rules, relation.choices = [TRUE], []
        _simplify(relations, self.program.with_hints)
