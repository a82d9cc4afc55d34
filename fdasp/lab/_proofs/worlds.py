"""Copies of the rules that rest on a guess, with one more argument: a stable model, or a proposed set of guesses."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from fdasp.lab._proofs.program import IN_A_MODEL, STABLE
from fdasp.lab._proofs.syntax import Clause, Compound, Positive, Symbolic, Variable, atoms_in

_WORLD = Variable("the world")


def in_world(atom: Compound, suffix: str, world: Symbolic) -> Compound:
    return Compound(atom.name + suffix, (*atom.arguments, world))


@dataclass(frozen=True)
class Worlds:
    varying: Collection[str]
    """The predicates that may differ from one stable model to another."""

    def _varies(self, clause: Clause) -> bool:
        atoms = [clause.head] if clause.head else atoms_in(clause.body)
        return any(atom.signature in self.varying for atom in atoms)

    def _copied(self, clause: Clause, suffix: str, domain: str) -> Clause:
        def copied(atom: Compound) -> Compound:
            return in_world(atom, suffix, _WORLD) if atom.signature in self.varying else atom

        clause = clause.with_atoms(copied)
        return replace(clause, body=(Positive(Compound(domain, (_WORLD,))), *clause.body))

    def in_each_model(self, clause: Clause) -> Clause:
        return self._copied(clause, IN_A_MODEL, STABLE) if self._varies(clause) else clause

    def in_each_proposal(self, clauses: Iterable[Clause], suffix: str) -> Iterator[Clause]:
        """A choice is made where picks/2 says so, and a constraint only reports that it is broken."""
        for clause in filter(self._varies, clauses):
            copy = self._copied(clause, f" in a proposal{suffix}", f"proposed{suffix}")
            if clause.is_choice:
                picked = Positive(Compound(f"picks{suffix}", (_WORLD, clause.head)))
                yield replace(copy, body=(*copy.body, picked), is_choice=False)
            else:
                yield copy if copy.head else replace(copy, head=Compound(f"broken{suffix}", (_WORLD,)))
