"""From a claim's linked program to all that its proof reads: every instance, the stable models, hints and lemmas."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from fdasp._driver import library
from fdasp._driver.asp_files import File
from fdasp._model.errors import RulesError, warn
from fdasp.lab._claims.databases import original
from fdasp.lab._claims.link import LinkedClaim
from fdasp.lab._proofs import reading
from fdasp.lab._proofs.program import (
    AS_STATED,
    EVERY_MODEL,
    IN_A_HINT,
    IN_A_MODEL,
    OF_THE_PROVER,
    SETTINGS,
    ClaimProgram,
    Lemma,
    heads,
)
from fdasp.lab._proofs.syntax import ANONYMOUS, Clause, Compound, Conditional, Negated, Positive, Variable, atoms_in
from fdasp.lab._proofs.worlds import Worlds, in_world

_HINTS = ("never/0", "never/1", "witness/1", "order/2")
_IN_STOCK_HINT = " in a stock hint"
# Each lemma's file, the suffix of the hints that it reads, and what it says.
_LEMMAS = (
    ("witness", IN_A_HINT, "the hinted witness is a stable model"),
    ("finite", IN_A_HINT, "the hinted order has maximal elements"),
    ("repairs_exist", "", "each tuple is in some repair"),
    ("finite", _IN_STOCK_HINT, "each row lies in a maximal box"),
)


def _renamed(clauses: Iterable[Clause], suffixes: dict[str, str]) -> list[Clause]:
    def renamed(atom: Compound) -> Compound:
        return atom._replace(name=atom.name + suffixes.get(atom.signature, ""))

    return [clause.with_atoms(renamed) for clause in clauses]


def _encoding(name: str, lemma: str = "", hints: str = "") -> list[Clause]:
    """A file of encodings/proofs. What a `lemma` derives gets that suffix, and the `hints` that it reads theirs."""

    def unwrapped(atom: Compound) -> Compound:
        match atom:
            case Compound("stated", (fact,)):
                return Compound(fact.name + AS_STATED, fact.arguments)
            case Compound("in_stable", (model, inner)):
                return in_world(inner, IN_A_MODEL, model)
            case Compound("in_proposal", (proposal, inner)):
                return in_world(inner, f" in a proposal{lemma}", proposal)
        return atom

    clauses = [clause.with_atoms(unwrapped) for clause in reading.clauses_of(*library.files(f"proofs/{name}"))]
    suffixes = dict.fromkeys(("any/2", "stable/1"), OF_THE_PROVER) | dict.fromkeys(_HINTS, hints)
    return _renamed(clauses, suffixes | dict.fromkeys(("broken/1", *heads(clauses)) if lemma else (), lemma))


def _check_order_of_runs(claimed: ClaimProgram) -> None:
    """The lab finds in_every_model/1, and then runs the program again with it. That must change no model."""
    later = claimed.above([EVERY_MODEL])
    for clause in claimed.clauses:
        if not claimed.rules_for("in_model/1") and any(atom.signature == EVERY_MODEL for atom in atoms_in(clause.body)):
            raise clause.refusal("reads in_every_model/1, and no rule derives in_model/1")
        comes_first = clause.is_choice or not clause.head or clause.head.signature == "in_model/1"
        if comes_first and any(atom.signature in later for atom in atoms_in(clause.body)):
            raise clause.refusal("makes the stable models, or in_model/1, rest on in_every_model/1")
        if clause.head and clause.head.signature in (EVERY_MODEL, "where/1"):
            raise clause.refusal(f"derives {clause.head.signature}, which the lab gives")


def _check_frame(claimed: ClaimProgram) -> None:
    """Every step of a proof assumes the hypothesis, so every counterexample must meet it."""
    for clause in claimed.rules_for("refuted/0"):
        if Positive(Compound("hypothesis")) not in clause.body:
            raise clause.refusal("derives refuted/0 without the hypothesis; derive violation/1 instead")


def _for_any_condition(clause: Clause) -> list[Clause]:
    """The test in a rule for selected/1 holds without a WHERE. With one, it may come out either way."""
    for test in clause.body:
        match test:
            case Conditional(_, (Positive(Compound(name, (Variable(),))),)) if original(name) == "where":
                some_where = Positive(Compound(name, (ANONYMOUS,)))
                rest = tuple(literal for literal in clause.body if literal is not test)
                filtered = replace(clause, body=(*rest, some_where), is_choice=True)
                return [replace(clause, body=(*rest, Negated(some_where))), filtered]
    return [clause]


def _with_inputs(
    linked: LinkedClaim, claimed: ClaimProgram, varying: Collection[str]
) -> tuple[list[Clause], list[Clause]]:
    """The claim's clauses, with those for every instance; and apart, the choices of those, which are no guesses."""

    def stock_rules(signature: str) -> list[Clause]:
        return [rule for rule in claimed.rules_for(signature) if rule.place not in claimed.own]

    names = ["table", *(name for need, name in SETTINGS["inputs"].items() if need in linked.needs)]
    tested, rivals = stock_rules("tested/1"), stock_rules("rival/2")
    selections = sorted(name for name in heads(claimed.clauses) if original(name) == "selected/1")
    fixed = (rule for name in selections if name not in varying for rule in claimed.rules_for(name))
    selecting = [rule for rule in fixed if not rule.is_choice]
    names += [name for name, rules in (("tested", tested), ("rivals", rivals)) if rules]
    inputs = [clause for name in names for clause in _encoding(name)]
    inputs += [clause for rule in selecting for clause in _for_any_condition(rule)]
    kept = [clause for clause in claimed.clauses if clause not in (*tested, *rivals, *selecting)]
    return kept + [clause for clause in inputs if not clause.is_choice], [
        clause for clause in inputs if clause.is_choice
    ]


def _hints(files: Sequence[File], program: ClaimProgram, claim: str) -> list[Clause]:
    """They only define predicates of their own, so they cannot change what is to be proved."""
    clauses = reading.clauses_of(*files)
    for clause in clauses:
        if clause.is_choice or not clause.head:
            raise RulesError(f"{clause.place}: a hint is a plain rule, not a choice or a constraint")
        if clause.head.signature not in _HINTS and program.is_known(clause.head.signature):
            raise RulesError(f"{clause.place}: a hint cannot add to {clause.head.signature}, which the claim has")
    if files and heads(clauses).isdisjoint(_HINTS):
        raise RulesError(
            f"{files[-1].name}: no rule derives never/0, never/1, witness/1 or order/2, so there is no hint"
        )
    while True:
        known = {EVERY_MODEL, *heads(clauses)}
        lacking = {clause: [name for name in program.unknown_in(clause) if name not in known] for clause in clauses}
        if not any(lacking.values()):
            return _renamed(clauses, dict.fromkeys(heads(clauses), IN_A_HINT))
        for clause in filter(lacking.__getitem__, clauses):
            warn(f"{clause.place}: {claim} has no {lacking[clause][0]}, so this hint is left out")
        clauses = [clause for clause in clauses if not lacking[clause]]


def _lemmas(program: ClaimProgram, guessing: list[Clause]) -> Iterator[tuple[Lemma, list[Clause]]]:
    """Those for which the program has all that they read."""
    for name, hints, statement in _LEMMAS:
        suffix = f" for {statement}"
        own = _encoding(name, suffix, hints)
        if hints == _IN_STOCK_HINT:
            own += _encoding("domination", hints=hints)
        copies = (
            [*Worlds(program.varying).in_each_proposal(guessing, suffix)] if f"picks{suffix}/2" in heads(own) else []
        )
        extended = replace(program, clauses=(*program.clauses, *own, *copies))
        if not any(map(extended.unknown_in, own)):
            lemma = Lemma(statement, f"unmet{suffix}/0", f"denied{suffix}/0", hints == IN_A_HINT, bool(copies))
            yield lemma, [*own, *copies]


def assemble(linked: LinkedClaim, hints: Sequence[File] = (), claim: str = "the claim") -> ClaimProgram:
    """It refuses whatever can be seen to lie outside the translation without a schema."""
    mine = frozenset(item.place for item in linked.program.own)
    has_models = EVERY_MODEL in linked.reads
    # What holds in each stable model holds in each optimal one. But in_every_model/1 depends on which are optimal.
    stated = reading.clauses(linked.program.text.split("\n"), linked.program.places, skips_preferences=not has_models)
    claimed = ClaimProgram(tuple(stated), own=mine)
    claimed.check_strata()
    _check_order_of_runs(claimed)
    _check_frame(claimed)
    guesses = {"in_model/1", *heads(clause for clause in claimed.clauses if clause.is_choice)} if has_models else set()
    guessing, free = _with_inputs(linked, claimed, claimed.above(guesses))
    hinted = _hints(hints, ClaimProgram((*guessing, *free)), claim)
    plain = ClaimProgram((*guessing, *free, *hinted))
    plain.check_strata()
    worlds = Worlds(plain.above(guesses))
    models = _encoding("models") if has_models else []
    clauses = (*map(worlds.in_each_model, (*guessing, *hinted)), *free, *models)
    program = ClaimProgram(clauses, frozenset(worlds.varying), own=mine)
    for signature in sorted(heads(free) & program.varying):
        culprit = [*(rule for rule in claimed.clauses if rule.is_choice), *free][0]
        raise culprit.refusal(f"makes {signature} differ between the stable models")
    for clause in (clause for clause in clauses if clause.place in mine):
        program.check_inputs(clause)
    lemmas = dict(_lemmas(program, guessing))
    of_lemmas = tuple(clause for own in lemmas.values() for clause in own)
    return replace(program, clauses=clauses + of_lemmas, lemmas=tuple(lemmas))
