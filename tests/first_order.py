"""The prover's theory of a claim, evaluated on one finite instance, beside plain clingo's stable models of it."""

from functools import partial
from itertools import product

import clingo

from fdasp._driver import terms
from fdasp._driver.rules import Rules
from fdasp.lab._claims import link
from fdasp.lab._instances.schema import Schema
from fdasp.lab._proofs import assembly, graphs, schemas
from fdasp.lab._proofs import formulas as f
from fdasp.lab._proofs.program import AS_STATED, IN_A_MODEL, STABLE, heads
from fdasp.lab._proofs.syntax import Compound, Hole, filled, from_term
from fdasp.lab._proofs.theory import Theory


def linked_for_proof(claim, rules=None):
    return link.link(claim, rules or Rules())


def _solve(text, most=0):
    control = clingo.Control([str(most), "--warn=none"])
    control.add(text)
    control.ground([("base", [])])
    found = []
    control.solve(on_model=lambda model: found.append(" ".join(map(str, model.symbols(atoms=True)))))
    return found


def stable_models(linked, instance):
    """As sets of atoms: four, or all if the claim reads in_every_model/1, which is found as the manual defines it."""
    text = "\n".join([linked.program.text, *instance.fact_lines("sources" in linked.needs)])
    models = _solve(text, 0 if "in_every_model/1" in linked.reads else 4)
    if "in_every_model/1" in linked.reads and models:
        certain = set.intersection(*({terms.spell(fact) for (fact,) in terms.atoms(m)["in_model"]} for m in models))
        models = _solve(text + "".join(f"in_every_model({fact})." for fact in certain))
    return [set(map(from_term, terms.parse(model))) for model in models]


class Structure:
    """Each relation is the least that its rules give, with the choices that clingo's models have made."""

    def __init__(self, models, instance):
        self.models, self.extents = models, {}
        texts = {value for record in (*instance.records, *instance.probe_records) for value in record}
        texts |= {value for record in instance.second_records or () for value in record}
        self.stated = set(map(from_term, terms.parse(" ".join(instance.fact_lines(True)).replace(").", ")"))))
        self.domains = {
            "Row": range(1, instance._size + 2),
            "Val": [*filter(None, texts), "unused"],
            "Source": ["s1", "s2", "s3"],
            "Model": range(len(models)),
            "Condition": [atom.arguments[0] for atom in self.stated if atom.name == "where"] or [Compound("none")],
        }

    def solutions(self, formula, values):
        """The ways to extend the values so that the formula holds. A hole that it leaves free may stay unbound."""
        match formula:
            case f.Atom(relation, arguments):
                for row in self.extents[relation]:
                    found = dict(values)
                    if all(found.setdefault(hole, value) == value for hole, value in zip(arguments, row, strict=True)):
                        yield found
            case f.Conjunction(parts):
                atoms_first = sorted(parts, key=lambda part: not isinstance(part, f.Atom))
                yield from self._joined([(part, f.free_holes(part)) for part in atoms_first], values)
            case f.Disjunction(parts):
                for part in parts:
                    yield from self.solutions(part, values)
            case f.Exists(bound, part):
                outer = {hole: value for hole, value in values.items() if hole not in bound}
                for found in self.solutions(part, outer):
                    yield {hole: value for hole, value in found.items() if hole not in bound} | values
            case _:
                yield from filter(partial(self._test, formula), self._completed(f.free_holes(formula), values))

    def _joined(self, parts, values):
        """A part is tested as soon as its holes have values. Otherwise a count of k tries all k-tuples of atoms."""
        if not all(self.holds(part, values) for part, holes in parts if holes <= values.keys()):
            return
        waiting = [(part, holes) for part, holes in parts if not holes <= values.keys()]
        if not waiting:
            yield values
            return
        for found in {frozenset(found.items()) for found in self.solutions(waiting[0][0], values)}:
            yield from self._joined(waiting[1:], dict(found))

    def _test(self, formula, values):
        if isinstance(formula, f.Negation):
            return not self.holds(formula.part, values)
        left, right = (values[hole] for hole in formula.arguments)
        return left == right if formula.sign == "=" else left < right

    def _completed(self, holes, values):
        missing = [hole for hole in holes if hole not in values]
        for chosen in product(*(self.domains[hole.sort] for hole in missing)):
            yield values | dict(zip(missing, chosen, strict=True))

    def holds(self, formula, values=None):
        return any(True for _ in self.solutions(formula, values or {}))

    def _is_chosen(self, atom):
        if atom.name == STABLE:
            return True
        if atom.name == f"filter{AS_STATED}":
            return any(fact.name == "where" for fact in self.stated)
        if atom.name.endswith(AS_STATED):
            return atom._replace(name=atom.name.removesuffix(AS_STATED)) in self.stated
        return any(plain in self.models[number] for number, plain in self.in_models(atom))

    def in_models(self, atom):
        """The models of which an atom of the theory speaks, each with the atom as clingo has it."""
        if atom.name.endswith(IN_A_MODEL):
            return [(atom.arguments[-1], Compound(atom.name.removesuffix(IN_A_MODEL), atom.arguments[:-1]))]
        return [(number, atom) for number in range(len(self.models))]

    def _derived(self, relation):
        for body in relation.bodies:
            for found in self.solutions(body, {}):
                for values in self._completed(relation.parameters, found):
                    if body in relation.rules or self._is_chosen(filled(relation.shape, values)):
                        yield tuple(values[hole] for hole in relation.parameters)

    def evaluate(self, relations):
        for component in graphs.strong_components(relations, f.Relation.reads):
            self.extents |= {relation: set() for relation in component}
            while True:
                grown = {relation: set(self._derived(relation)) for relation in component}
                changed = {relation for relation in component if grown[relation] != self.extents[relation]}
                self.extents |= grown
                if not any(changed.intersection(relation.reads()) for relation in component):
                    break

    def atoms(self, relation):
        return [
            filled(relation.shape, dict(zip(relation.parameters, row, strict=True))) for row in self.extents[relation]
        ]


def compare(linked, instance):
    """Assert that the theory has just the atoms of each stable model, and that its constraints hold. Count them."""
    program = assembly.assemble(linked)
    select = instance.parsed_queries[0].select if instance.parsed_queries else ()
    theory = Theory(program, schemas.facts_of(Schema(instance.attributes, instance.fds), select), instance.attributes)
    roots = [program.as_derived("refuted"), *program.reads("")]
    signatures = [name for name in graphs.reachable(roots, program.reads) if name in heads(program.clauses)]
    relations = [relation for signature in signatures for relation in theory.relations(signature)]
    every, compared = stable_models(linked, instance), 0
    for models in [every] if "in_every_model/1" in linked.reads and every else [[model] for model in every]:
        structure = Structure(models, instance)
        structure.evaluate(relations)
        assert not any(map(structure.holds, theory.constraints))
        ours = [set() for _ in models]
        for atom in (atom for relation in relations for atom in structure.atoms(relation)):
            for number, plain in structure.in_models(atom):
                ours[number].add(plain)
        names = {structure.in_models(_blank(signature))[0][1].signature for signature in signatures}
        for own, theirs in zip(ours, models, strict=True):
            assert {atom for atom in own if " " not in atom.name} == {
                atom for atom in theirs if atom.signature in names
            }
            compared += len(own)
    return compared


def _blank(signature):
    name, arity = signature.split("/")
    return Compound(name, (Hole("Row", 0),) * int(arity))
