"""The clauses from which a claim is proved, and which predicate rests on which."""

import tomllib
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fdasp._driver import library
from fdasp._model.errors import RulesError
from fdasp.lab._proofs import graphs
from fdasp.lab._proofs.syntax import Clause, Compound, Positive, atoms_in, leaves

SETTINGS = tomllib.loads((library.ROOT / "proofs/proofs.toml").read_text(encoding="utf-8"))
"""Its comments describe the fields."""
# The prover marks its own predicates with a suffix. No name in ASP has a space, so they clash with none of a user's.
OF_THE_PROVER, AS_STATED, IN_A_MODEL, IN_A_HINT = " of the prover", " as stated", " in a model", " in a hint"
ANY, STABLE, NEVER = f"any{OF_THE_PROVER}", f"stable{OF_THE_PROVER}", f"never{IN_A_HINT}"
EVERY_MODEL = "in_every_model/1"
GIVEN = frozenset({f"{ANY}/2", *(signature.replace("/", f"{AS_STATED}/") for signature in SETTINGS["stated"])})
"""The predicates whose facts the prover gives."""


class Lemma(NamedTuple):
    """Where no atom of `unmet` can hold, none of `denied` does."""

    statement: str
    unmet: str
    denied: str
    is_hinted: bool
    gives_models: bool
    """It says that some stable model exists."""


@dataclass(frozen=True)
class ClaimProgram:
    clauses: tuple[Clause, ...]
    varying: frozenset[str] = frozenset()
    """The predicates that have given way to their copies in each model."""
    lemmas: tuple[Lemma, ...] = ()
    own: frozenset[str] = frozenset()
    """The places of the claim's rules, and of those that change the encodings."""

    @cached_property
    def _by_head(self) -> dict[str, list[Clause]]:
        found = defaultdict(list)
        for clause in self.clauses:
            found[clause.head.signature if clause.head else ""].append(clause)
        return dict(found)

    @property
    def constraints(self) -> list[Clause]:
        return self.rules_for("")

    @cached_property
    def with_hints(self) -> set[str]:
        """The names of the predicates for which never/1 proposes invariants."""
        named = (clause.head.arguments[0] for clause in self.rules_for(self.as_derived(NEVER, 1)) if clause.head)
        return {atom.name + suffix for atom in named if isinstance(atom, Compound) for suffix in ("", IN_A_MODEL)}

    def rules_for(self, signature: str) -> list[Clause]:
        return self._by_head.get(signature, [])

    def reads(self, signature: str) -> list[str]:
        return list(dict.fromkeys(atom.signature for rule in self.rules_for(signature) for atom in atoms_in(rule.body)))

    def below(self, atoms: Iterable[Compound]) -> Collection[str]:
        """The predicates of these atoms, and all that they rest on."""
        return graphs.reachable((atom.signature for atom in atoms), self.reads)

    def above(self, signatures: Iterable[str]) -> frozenset[str]:
        """These predicates, and all that rest on them."""
        readers = defaultdict(list)
        for head in filter(None, self._by_head):
            for signature in self.reads(head):
                readers[signature].append(head)
        return frozenset(graphs.reachable(signatures, readers.__getitem__))

    def as_derived(self, name: str, arity: int = 0) -> str:
        """The signature under which a predicate has its rules."""
        return f"{name}{IN_A_MODEL}/{arity + 1}" if f"{name}/{arity}" in self.varying else f"{name}/{arity}"

    def is_known(self, signature: str) -> bool:
        """Whether nothing but its rules and the prover's facts can make it hold."""
        if signature in SETTINGS["refused"] or signature in self.varying:
            return False
        return signature in self._by_head or signature in GIVEN or signature in SETTINGS["absent"]

    def unknown_in(self, clause: Clause) -> list[str]:
        return [atom.signature for atom in atoms_in(clause.body) if not self.is_known(atom.signature)]

    def refusal(self, clause: Clause, cause: object) -> RulesError:
        """For a stock rule, it also names one of the user's that rests on it."""
        error = clause.refusal(cause)
        if clause.head and clause.place not in self.own:
            for rule in (rule for rule in self.clauses if rule.place in self.own):
                if clause.head.signature in self.below(atoms_in(rule.body)):
                    return RulesError(f"{error}\n  {rule.place} rests on it")
        return error

    def check_inputs(self, clause: Clause) -> None:
        for signature in self.unknown_in(clause):
            if thing := SETTINGS["refused"].get(signature):
                raise self.refusal(clause, f"reads {thing}, through {signature}")
            if signature in self.varying:
                raise self.refusal(clause, f"needs {signature} to be the same in every stable model")
            raise self.refusal(
                clause, f"reads {signature}, which no rule derives and which is no input that the prover knows"
            )

    def check_strata(self) -> None:
        components = graphs.strong_components(filter(None, self._by_head), self.reads)
        stratum = {signature: at for at, component in enumerate(components) for signature in component}
        for clause in self.clauses:
            tested = (leaf.atom for leaf, plain in leaves(clause.body) if isinstance(leaf, Positive) and not plain)
            if clause.head and any(stratum[atom.signature] == stratum[clause.head.signature] for atom in tested):
                raise self.refusal(clause, "is recursive through a negation, a condition or a count")


def heads(clauses: Iterable[Clause]) -> set[str]:
    return {clause.head.signature for clause in clauses if clause.head}
