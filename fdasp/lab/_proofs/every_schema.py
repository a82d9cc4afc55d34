"""A proof for every schema at once: the rules as written, over one datatype of terms, with no grounding.

The instance and its schema stay unknown, and so does any predicate with a rule that counts or does arithmetic. There is
no induction here, so it proves only claims that follow from a few rules.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from fdasp.lab._proofs import graphs, problems, smt
from fdasp.lab._proofs.formulas import Formula, Relation, all_of, exists, for_all, fresh, link, negation
from fdasp.lab._proofs.problems import Focus, ProblemWriter
from fdasp.lab._proofs.program import GIVEN, ClaimProgram
from fdasp.lab._proofs.session import Obligation
from fdasp.lab._proofs.solvers import SOLVERS, UNSAT, decide
from fdasp.lab._proofs.syntax import (
    ANONYMOUS,
    BodyLiteral,
    Clause,
    Compared,
    Compound,
    Conditional,
    Hole,
    Negated,
    NotCovered,
    Operation,
    Positive,
    Symbolic,
    Variable,
    subterms,
    terms_in,
    variables,
)

METHOD = "the rules alone, on every schema"
# A problem has the axioms of the predicates that lie within so many rules of the claim.
_DEPTHS = (4, 6, 8, 11)
_WORK = 2


class _Translator:
    def __init__(self, program: ClaimProgram) -> None:
        self._program = program
        self.relations: dict[str, Relation] = {}
        self.unknown: set[Relation] = set()

    def relation(self, signature: str) -> Relation:
        if signature not in self.relations:
            name, arity = signature.split("/")
            shape = Compound(name, tuple(Hole(smt.TERM, -at) for at in range(1, int(arity) + 1)))
            self.relations[signature] = Relation(signature, shape)
        return self.relations[signature]

    def define(self, signature: str) -> None:
        relation = self.relation(signature)
        try:
            for clause in self._program.rules_for(signature):
                (relation.choices if clause.is_choice else relation.rules).append(self.body(clause))
        except NotCovered:
            self.unknown.add(relation)
        if signature in GIVEN or not self._program.is_known(signature):
            self.unknown.add(relation)

    def body(self, clause: Clause) -> Formula:
        """Over the parameters of its head."""
        arguments = clause.head.arguments if clause.head else ()
        every = [*arguments, *(term for literal in clause.body for term in terms_in(literal))]
        if any(isinstance(term, Operation) for term in subterms(every)):
            raise NotCovered
        plain = [literal for literal in clause.body if isinstance(literal, Positive | Compared)]
        bound = variables([*arguments, *(term for literal in plain for term in terms_in(literal))])
        outer = [variable for variable in _in_order(every) if variable in bound or not variable.scope]
        values = {variable: fresh(smt.TERM) for variable in outer}
        parameters = self.relation(clause.head.signature).parameters if clause.head else ()
        equations = (link("=", hole, _term(term, values, [])) for hole, term in zip(parameters, arguments, strict=True))
        return exists(values.values(), all_of([*equations, *(self._literal(item, values) for item in clause.body)]))

    def _literal(self, literal: BodyLiteral, values: dict[Variable, Hole]) -> Formula:
        anonymous: list[Hole] = []
        match literal:
            case Positive(atom):
                arguments = _term(atom, values, anonymous).arguments
                return exists(anonymous, self.relation(atom.signature).at(arguments))
            case Compared(sign, left, right):
                one, other = _term(left, values, anonymous), _term(right, values, anonymous)
                one, other = (other, one) if sign in (">", "<=") else (one, other)
                formula = exists(anonymous, link("=" if sign in ("=", "!=") else "<", one, other))
                return negation(formula) if sign in ("!=", "<=", ">=") else formula
            case Negated(inner):
                return negation(self._literal(inner, values))
            case Conditional(inner, condition):
                own = _in_order(term for item in condition for term in terms_in(item))
                local = {variable: fresh(smt.TERM) for variable in own if variable not in values}
                premise = all_of(self._literal(item, values | local) for item in condition)
                return for_all(local.values(), premise, self._literal(inner, values | local))
        raise NotCovered


def _in_order(terms: Iterable[Symbolic]) -> list[Variable]:
    found = (term for term in subterms(terms) if isinstance(term, Variable) and term != ANONYMOUS)
    return list(dict.fromkeys(found))


def _term(term: Symbolic, values: dict[Variable, Hole], anonymous: list[Hole]) -> Any:
    if isinstance(term, Compound):
        return Compound(term.name, tuple(_term(item, values, anonymous) for item in term.arguments))
    if term == ANONYMOUS:
        anonymous.append(fresh(smt.TERM))
        return anonymous[-1]
    if isinstance(term, Variable) and term not in values:
        raise NotCovered
    return values[term] if isinstance(term, Variable) else term


def _datatype(clauses: Sequence[Clause]) -> Iterator[str]:
    """A constructor for each constant and functor of the rules, and one for the terms that begin with none of those."""
    heads = (term for clause in clauses if clause.head for term in clause.head.arguments)
    bodies = (term for clause in clauses for literal in clause.body for term in terms_in(literal))
    fixed = (term for term in subterms([*heads, *bodies]) if not isinstance(term, Variable | Operation))
    arities = {smt.constructor(term): len(term.arguments) if isinstance(term, Compound) else 0 for term in fixed}
    constructors = ["(other (which Other))"]
    for number, (name, arity) in enumerate(arities.items()):
        constructors.append(f"({name}{''.join(f' (part_{number}_{at} {smt.TERM})' for at in range(arity))})")
    yield "(declare-sort Other 0)"
    yield f"(declare-datatypes (({smt.TERM} 0)) (({' '.join(constructors)})))"


def prove(program: ClaimProgram, effort: float) -> Obligation | None:
    translator, refuted = _Translator(program), program.as_derived("refuted")
    roots = [refuted, *program.reads("")]
    signatures = graphs.reachable(roots, program.reads)
    for signature in signatures:
        translator.define(signature)
    clauses = [*program.constraints, *(clause for name in signatures for clause in program.rules_for(name))]
    writer = ProblemWriter(list(_datatype(clauses)))
    for clause in program.constraints:
        with suppress(NotCovered):
            writer.known.append(problems.denial(translator.body(clause)))
    goal = translator.relation(refuted)
    given = [problems.assertion(exists(goal.parameters, goal.head))]
    near = {refuted}
    for depth in range(1, _DEPTHS[-1] + 1):
        near |= {other for signature in near for other in program.reads(signature)}
        far = {relation for signature, relation in translator.relations.items() if signature not in near}
        problem = writer.problem(given, Focus(far | translator.unknown))
        for solver in SOLVERS if depth in _DEPTHS else ():
            if decide(problem, solver, _WORK * effort) == UNSAT:
                return Obligation("the claim has no counterexample on any schema", solver, problem)
    return None
