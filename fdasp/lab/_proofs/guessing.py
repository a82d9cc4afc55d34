"""Invariants to try: those that hints propose, and those that hold in every sample. None is used until it is proved."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from fdasp.lab._proofs import graphs
from fdasp.lab._proofs.comparing import MODEL, ROW, VALUE
from fdasp.lab._proofs.formulas import (
    Atom,
    Formula,
    Relation,
    all_of,
    any_of,
    cases,
    exists,
    for_all,
    fresh,
    negation,
    occurrences,
    substituted,
)
from fdasp.lab._proofs.induction import Invariant
from fdasp.lab._proofs.program import IN_A_MODEL, NEVER
from fdasp.lab._proofs.samples import THIS_MODEL, Extents
from fdasp.lab._proofs.syntax import Compound, Hole, NotCovered, Symbolic, filled, holes
from fdasp.lab._proofs.theory import Theory

# The one further row, or model, that an invariant may speak of. Their numbers lie between parameters and constants.
_OTHER = {sort: Hole(sort, -900) for sort in (ROW, MODEL)}
_MOST_SEEDS = 3


def _excluded(theory: Theory, never: Relation, relation: Relation) -> Formula:
    """Where this shape of never/1 names an atom of the relation. Both may be copies for a model."""
    renamed = {hole: fresh(hole.sort) for hole in never.parameters}
    named, *model = filled(never.shape, renamed).arguments
    if isinstance(named, Compound) and relation.shape.name == named.name + IN_A_MODEL:
        named = Compound(relation.shape.name, (*named.arguments, *(model or relation.shape.arguments[-1:])))
    try:
        same = theory.comparer.equal(named, relation.shape)
    except NotCovered as cause:
        raise theory.program.rules_for(never.shape.signature)[0].refusal(cause) from None
    return exists(renamed.values(), all_of([same, substituted(any_of(never.rules), renamed)]))


def hinted(theory: Theory, relations: Iterable[Relation]) -> list[Invariant]:
    """`never(Atom) :- Body` proposes that the body is false wherever the atom holds."""
    nevers = theory.relations(theory.program.as_derived(NEVER, 1))
    return [
        Invariant(relation, negation(exists(bound, part)))
        for relation in relations
        for never in nevers
        for bound, part in cases(_excluded(theory, never, relation))
    ]


class _Example(NamedTuple):
    """Values for some holes, in one sample."""

    extents: Extents
    values: Mapping[Symbolic, Symbolic]

    def has(self, atom: Atom) -> bool:
        return tuple(self.values[hole] for hole in atom.arguments) in self.extents[atom.relation]

    def extended(self, atom: Atom) -> Iterator["_Example"]:
        """With values for the atom's other holes, such that it holds."""
        for row in self.extents[atom.relation]:
            values = dict(self.values)
            pairs = zip(atom.arguments, row, strict=True)
            if all(values.setdefault(hole, value) == value for hole, value in pairs):
                yield _Example(self.extents, values)

    def atoms(self, relations: Iterable[Relation], with_other: bool = False) -> dict[Atom, None]:
        """The atoms over these holes that hold here."""
        found: dict[Atom, None] = {}
        for relation in relations:
            for row in self.extents[relation]:
                options = (self._holes_for(*pair, with_other) for pair in zip(relation.parameters, row, strict=True))
                found.update(dict.fromkeys(Atom(relation, arguments) for arguments in product(*options)))
        return found

    def _holes_for(self, parameter: Hole, value: Symbolic, with_other: bool) -> list[Hole]:
        same = [hole for hole in holes(self.values) if self.values[hole] == value and hole.sort == parameter.sort]
        return same or [other for sort, other in _OTHER.items() if with_other and sort == parameter.sort]


class Miner:
    """It only proposes invariants that mention every value of the atom, since the others seldom help."""

    def __init__(self, samples: Sequence[Extents], goals: Iterable[Formula], stable: Relation | None) -> None:
        self._samples, self._stable = samples, stable
        self._denied = {atom.relation for goal in goals for atom, asserted in occurrences(goal) if not asserted}
        self._relations = [relation for relation in (samples[0] if samples else ()) if relation.parameters]
        self._below = {item: graphs.reachable([item], Relation.reads) for item in self._relations}

    def _examples(self, cut: Relation) -> list[_Example]:
        """Those with the most distinct values come first, since they suggest the fewest atoms by accident."""
        rows = [(extents, row) for extents in self._samples for row in extents.get(cut, ())]
        rows.sort(key=lambda found: -len(set(found[1])))
        return [_Example(extents, dict(zip(cut.parameters, row, strict=True))) for extents, row in rows]

    def _others(self, cut: Relation, component: Collection[Relation]) -> list[Relation]:
        return [item for item in self._relations if item is not cut and (item.is_cut or item not in component)]

    def _negates(self, relation: Relation, cut: Relation) -> bool:
        """Whether the relation rests on the cut through a negation, and so does not follow from it by rules."""
        bodies = (body for item in self._below[relation] if not item.is_cut for body in item.bodies)
        negated = (atom.relation for body in bodies for atom, asserted in occurrences(body) if not asserted)
        return cut in graphs.reachable(negated, Relation.reads)

    def simple(self, cut: Relation, component: Collection[Relation]) -> Iterator[Formula]:
        """An atom over the cut's own holes."""
        examples, values = self._examples(cut), {hole for hole in cut.parameters if hole.sort == VALUE}
        for atom in examples[0].atoms(self._others(cut, component)) if examples else ():
            if all(example.has(atom) for example in examples):
                is_news = atom.relation.is_cut or cut not in self._below[atom.relation]
                is_wanted = atom.relation in self._denied and self._negates(atom.relation, cut)
                if is_wanted or (is_news and values <= set(atom.arguments)):
                    yield atom

    def guarded(self, cut: Relation, component: Collection[Relation]) -> Iterator[Formula]:
        """For any other row or model, one atom implies another, which is guessed or recursive."""
        examples, others = self._examples(cut), self._others(cut, component)
        own, values = set(cut.parameters), {hole for hole in cut.parameters if hole.sort == VALUE}
        deep = [relation for relation in others if relation.is_cut or relation.choices]
        guards: dict[Atom, None] = {}
        for example in examples[:_MOST_SEEDS]:
            guards |= example.atoms(others, with_other=True)
        for guard in guards:
            bound = [hole for hole in _OTHER.values() if hole in guard.arguments]
            met = [found for example in examples for found in example.extended(guard)]
            if not bound or not met or (own and own.isdisjoint(guard.arguments)):
                continue
            for atom in max(met, key=lambda found: len(set(found.values.values()))).atoms(deep):
                used = set(atom.arguments)
                is_apt = used.issuperset(bound) and values <= used.union(guard.arguments)
                if is_apt and not used.issubset(guard.arguments) and all(found.has(atom) for found in met):
                    yield for_all(bound, guard, atom)
        yield from self._in_every_model(examples, [relation for relation in deep if relation.choices], values)

    def _in_every_model(
        self, examples: list[_Example], guessed: list[Relation], values: set[Hole]
    ) -> Iterator[Formula]:
        model = _OTHER[MODEL]
        examples = [_Example(extents, {**own, model: THIS_MODEL}) for extents, own in examples]
        for atom in examples[0].atoms(guessed) if examples and self._stable else ():
            if values | {model} <= set(atom.arguments) and all(example.has(atom) for example in examples):
                assert self._stable
                yield for_all([model], Atom(self._stable, (model,)), atom)
