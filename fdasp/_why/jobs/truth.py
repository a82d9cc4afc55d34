"""Which instances of a body hold in one model, and on which atoms that rests."""

import operator
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import clingo
from clingo import Symbol

from .clauses import Literal, Term, blanked
from .matching import Binding, Grounding, atom_of

_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


class Instance(NamedTuple):
    """Of a body, or of an element's condition. `values` are those of the terms that were asked for."""

    binding: Binding
    literals: list["GroundLiteral"]
    values: Sequence[Symbol] = ()

    def atoms(self) -> Iterator[Symbol]:
        """The true atoms that it rests on."""
        for item in self.literals:
            if item.atom is not None and not item.literal.negations:
                yield item.atom
            for element in () if item.literal.negations else item.elements:
                yield from element.atoms()


@dataclass
class GroundLiteral:
    literal: Literal
    values: Sequence[Symbol]
    """Of its terms."""
    atom: Symbol | None = None
    """Under `not` it may be a pattern."""
    elements: Sequence[Instance] = ()
    """Those that hold. An element of a conditional literal has its consequent last, unless it is `unmet`."""
    unmet: tuple[Instance, Sequence[Literal]] | None = None

    def total(self, elements: Iterable[Instance]) -> Symbol:
        """An aggregate's value over some of its elements."""
        function, tuples = self.literal.function, {tuple(item.values) for item in elements}
        firsts = [item[0] for item in tuples if item]
        if function == "count":
            return clingo.Number(len(tuples))
        if function in ("min", "max"):
            return min(firsts, default=clingo.Supremum) if function == "min" else max(firsts, default=clingo.Infimum)
        weights = [item.number for item in firsts if item.type == clingo.SymbolType.Number]
        return clingo.Number(sum(weight for weight in weights if weight > 0 or function == "sum"))

    def is_within_bounds(self, elements: Iterable[Instance]) -> bool:
        total, bounds = self.total(elements), zip(self.literal.operators, self.values, strict=True)
        return all(_COMPARE[sign](total, bound) for sign, bound in bounds)

    @property
    def is_monotone(self) -> bool:
        """Whether it is an aggregate that more of its elements cannot make false."""
        function, signs = self.literal.function, set(self.literal.operators)
        if not function or self.literal.negations:
            return False
        if function == "sum" and any(item.values and item.values[0] < clingo.Number(0) for item in self.elements):
            return False
        return signs <= ({"<", "<="} if function == "min" else {">", ">="})


def _terms_of(literal: Literal) -> Sequence[Term]:
    return blanked(literal.atom, literal.variables).arguments if literal.atom else literal.terms


class Model:
    def __init__(self, grounding: Grounding, atoms: Collection[Symbol]) -> None:
        """Beside the facts, it has these `atoms`."""
        self.grounding, self._atoms = grounding, atoms

    def has(self, atom: Symbol) -> bool:
        return atom in self._atoms or self.grounding.is_fact(atom)

    def match(self, pattern: Symbol) -> Symbol | None:
        """One of its atoms, and a fact if there is one."""
        found = [atom for atom in self.grounding.matches(pattern) if self.has(atom)]
        return next(filter(self.grounding.is_fact, found), found[0] if found else None)

    def instances(
        self, bindings: Sequence[Binding], body: Sequence[Literal], terms: Sequence[Term] = ()
    ) -> Iterator[Instance]:
        """Those that hold."""
        each = [_terms_of(item) for item in body]
        for binding, values in self.grounding.join(bindings, body, [*(term for own in each for term in own), *terms]):
            literals, start = [], 0
            for item, own in zip(body, each, strict=True):
                ground = self.ground(item, binding, values[start : start + len(own)])
                if not self._holds(ground):
                    break
                literals.append(ground)
                start += len(own)
            else:
                yield Instance(binding, literals, values[start:])

    def ground(self, literal: Literal, binding: Binding, values: Sequence[Symbol]) -> GroundLiteral:
        """`values` are those of its terms, or of its atom's arguments."""
        found = GroundLiteral(literal, values, atom_of(literal.atom.name, values) if literal.atom else None)
        for element in literal.elements or ():
            holding = list(self.instances([binding], element.condition, element.terms))
            if element.consequent:
                return self._for_all(found, holding, element.consequent)
            found.elements = [*found.elements, *holding]
        return found

    def _for_all(self, found: GroundLiteral, cases: list[Instance], consequent: Sequence[Literal]) -> GroundLiteral:
        names = sorted(cases[0].binding) if cases else []
        met: dict[tuple[Symbol, ...], Instance] = {}
        for item in self.instances([case.binding for case in cases], consequent):
            met.setdefault(tuple(item.binding[name] for name in names), item)
        elements = []
        for case in cases:
            if (key := tuple(case.binding[name] for name in names)) not in met:
                return replace(found, unmet=(case, consequent))
            elements.append(case._replace(literals=[*case.literals, *met[key].literals]))
        return replace(found, elements=elements)

    def _holds(self, ground: GroundLiteral) -> bool:
        """Of a literal that the grounder has let pass, which settles a comparison."""
        literal = ground.literal
        if ground.atom is not None and not literal.negations:
            return self.has(ground.atom)
        if ground.atom is not None:
            return (self.match(ground.atom) is None) == (literal.negations == 1)
        if literal.function:
            return ground.is_within_bounds(ground.elements) != (literal.negations == 1)
        return ground.unmet is None
