"""Induction on derivations. A stable model derives its atoms one by one, each from atoms that came before.

The rules and their completion hold of any fixed point. Only induction tells the least one from the others.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from fdasp.lab._proofs import graphs, problems
from fdasp.lab._proofs.formulas import (
    Atom,
    Formula,
    Negation,
    Relation,
    all_of,
    any_of,
    exists,
    link,
    negation,
    substituted,
    with_positive,
)
from fdasp.lab._proofs.session import GOAL, INVARIANT, STEP, ProofSession
from fdasp.lab._proofs.syntax import Hole, spelt

# Constants are numbered below any parameter.
_FIRST_CONSTANT = -1000


class Invariant(NamedTuple):
    """That the formula holds wherever the relation does."""

    relation: Relation
    formula: Formula


def _copies(relations: Iterable[Relation], stage: str) -> dict[Relation, Relation]:
    return {relation: Relation(f"{relation.name} {stage}", relation.shape) for relation in relations}


def _at(stage: Mapping[Relation, Relation], formula: Formula) -> Formula:
    """The formula at a stage of the derivation. What it negates belongs to a lower stratum, and is complete by then."""

    def earlier(part: Atom | Negation) -> Formula:
        return Atom(stage[part.relation], part.arguments) if isinstance(part, Atom) and part.relation in stage else part

    return with_positive(formula, earlier)


def _is_kept(
    session: ProofSession, component: Sequence[Relation], assumed: list[Invariant], checked: Invariant
) -> bool:
    """Whether an atom has the invariant if all the atoms before it have those assumed."""
    before = _copies(component, "before")
    for relation, copy in before.items():
        known = [formula for other, formula in assumed if other is relation]
        copy.choices = [all_of([relation.head, *known, _at(before, any_of(relation.bodies))])]
    relation, formula = checked
    about = f"an invariant of {spelt(relation.shape)} is kept by one of its rules"
    failures = (all_of([relation.head, _at(before, body), negation(formula)]) for body in relation.bodies)
    return all(session.excludes(exists(relation.parameters, failure), INVARIANT, about) for failure in failures)


def establish(session: ProofSession, component: Sequence[Relation], guesses: Iterable[Invariant]) -> list[Invariant]:
    """Drop the guesses about one component that are not inductive, until the rest are. Those become known."""
    standing = list(guesses)
    start = len(session.obligations)
    while True:
        del session.obligations[start:]
        dropped = False
        for guess in list(standing):
            if not _is_kept(session, component, standing, guess):
                standing.remove(guess)
                dropped = True
        if not dropped:
            break
    for relation, formula in standing:
        session.writer.add_invariant(relation, formula)
    return standing


def _following(relations: Collection[Relation], grown: Sequence[Relation]) -> list[Relation]:
    """The relations that are plainly defined by these, with no other cut, choice or negation in between."""
    readers: dict[Relation, list[Relation]] = {}
    for relation in relations:
        if not relation.is_cut and not relation.choices:
            for other in relation.reads():
                if any(_at({other: relation}, body) != body for body in relation.rules):
                    readers.setdefault(other, []).append(relation)
    return list(graphs.reachable(grown, lambda relation: readers.get(relation, ())))


def excludes_by_steps(
    session: ProofSession, goals: Sequence[Formula], relations: Collection[Relation], name: str
) -> bool:
    """Induction on the goals themselves: none holds at first, or comes to as one more atom of `name` is derived."""
    grown = [relation for relation in relations if relation.is_cut and relation.shape.name == name]
    following = _following(relations, grown)
    before = _copies(following, "before")
    if any(relation.choices for relation in grown) or all(_at(before, goal) == goal for goal in goals):
        return False
    first = {relation: [body for body in relation.rules if _at(before, body) == body] for relation in grown}

    def stage(copies: dict[Relation, Relation], own: Mapping[Relation, list[Formula]]) -> dict[Relation, Relation]:
        for relation, copy in copies.items():
            copy.rules = own[relation] if relation in own else [_at(copies, body) for body in relation.rules]
        return copies

    start = stage(_copies(following, "at first"), first)
    if not all(
        session.excludes(_at(start, goal), GOAL, f"the claim holds of the first {name} atoms") for goal in goals
    ):
        return False
    stage(before, first)
    for relation in grown:
        before[relation].choices = [all_of([relation.head, _at(before, any_of(relation.rules))])]
    so_far = [problems.denial(_at(before, goal)) for goal in goals]
    for relation in grown:
        new = {hole: Hole(hole.sort, _FIRST_CONSTANT + hole.number) for hole in relation.parameters}
        constants = list(new.values())
        own: dict[Relation, list[Formula]] = {other: [before[other].head] for other in grown}
        own[relation].append(all_of(link("=", hole, value) for hole, value in new.items()))
        after = stage(_copies(following, "after"), own)
        for body in (body for body in relation.rules if body not in first[relation]):
            derived = all_of([_at(before, body), relation.head, negation(before[relation].head)])
            given = [*so_far, problems.assertion(substituted(derived, new))]
            about = f"the claim still holds once {spelt(relation.shape)} is derived by one of its rules"
            if not all(session.excludes(_at(after, goal), STEP, about, given, constants) for goal in goals):
                return False
    return True
