"""Ground rules as independent components, and above them the atoms that are only derived."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain

from fdasp._ground.aspif import COST, EDGE, RULE, TRUE, GroundProgram, GroundRule, atoms_of
from fdasp._model import boxes, watch

# Each round is a pass over the program. What is left after the last costs only some splitting.
_ROUNDS = 8


def with_values(rule: GroundRule, values: Mapping[int, bool]) -> GroundRule | None:
    """The rule without the body literals whose value is known, or None if its body cannot hold.

    `values` has both literals of each known atom.
    """
    if rule.weights is None or rule.kind == EDGE:
        if not all(values.get(literal, True) for literal in rule.body):
            return None
        return rule._replace(body=tuple([literal for literal in rule.body if literal not in values]))
    pairs = list(zip(rule.body, rule.weights, strict=True))
    rest = [(literal, weight) for literal, weight in pairs if literal not in values]
    if rule.kind == COST:
        return rule if rest else None
    bound = rule.bound - sum(weight for literal, weight in pairs if values.get(literal))
    if bound <= 0:
        return GroundRule(rule.kind, rule.head, ())
    if bound > sum(weight for _, weight in rest):
        return None
    body, weights = zip(*rest, strict=True)
    return GroundRule(rule.kind, rule.head, body, weights, bound)


def _constants(rules: list[GroundRule]) -> dict[int, bool]:
    derived = {atom for rule in rules for atom in rule.head}
    facts = {rule.head[0] for rule in rules if not rule.body and _is_fact(rule)}
    known = dict.fromkeys(atoms_of(rules) - derived, False) | dict.fromkeys(facts, True)
    return known | {-atom: not value for atom, value in known.items()}


def _is_fact(rule: GroundRule) -> bool:
    return rule.kind == RULE and len(rule.head) == 1 and rule.bound <= 0


def _without(rules: list[GroundRule], values: dict[int, bool]) -> list[GroundRule]:
    known, kept = values.keys(), []
    for rule in watch.in_blocks(rules):
        if not known.isdisjoint(rule.head):
            if rule.kind == RULE:
                continue
            rule = rule._replace(head=tuple(atom for atom in rule.head if atom not in values))
        if known.isdisjoint(rule.body):
            kept.append(rule)
        elif reduced := with_values(rule, values):
            kept.append(reduced)
    return kept


def simplified(program: GroundProgram) -> GroundProgram:
    """Without facts, and atoms that nothing derives. They would tie components together."""
    rules, facts = program.rules, {TRUE}
    for _ in range(_ROUNDS):
        values = _constants(rules)
        if not values:
            break
        facts.update(literal for literal, value in values.items() if value)
        rules = _without(rules, values)
    derived = {atom for rule in rules for atom in rule.head}
    shown = {text: TRUE if atom in facts else atom for text, atom in program.shown.items()}
    possible = {text: atom for text, atom in shown.items() if atom == TRUE or atom in derived}
    paid = Counter(program.paid)
    for rule in program.rules:
        if rule.kind == COST and rule.weights:
            paid[rule.bound] += rule.weights[0] if rule.body[0] in facts else 0
    return GroundProgram(rules, possible, program.projected & derived, paid)


_ALL_EDGES = 0


def _only_derived(rules: Sequence[GroundRule], protected: Collection[int]) -> dict[int, list[GroundRule]]:
    """The atoms that cannot affect which models there are, each with its rules and before those that it reads."""
    definitions: dict[int, list[GroundRule]] = defaultdict(list)
    fixed = set(protected)
    for rule in watch.in_blocks(rules):
        if rule.kind == RULE and len(rule.head) == 1:
            definitions[rule.head[0]].append(rule)
        else:
            fixed.update(rule.head)
    readers = Counter(map(abs, chain.from_iterable(rule.body for rule in rules)))
    pending = [atom for atom in definitions if not readers[atom] and atom not in fixed]
    found: dict[int, list[GroundRule]] = {}
    while pending:
        atom = pending.pop()
        found[atom] = definitions[atom]
        for other in (abs(literal) for rule in found[atom] for literal in rule.body):
            readers[other] -= 1
            if not readers[other] and other in definitions and other not in fixed:
                pending.append(other)
    return found


def _links(rule: GroundRule) -> Iterable[int]:
    atoms = (*rule.head, *map(abs, rule.body))
    return (_ALL_EDGES, *atoms) if rule.kind == EDGE else atoms


class Split:
    """A model is one model of each component, and what the rules in `above` derive from those.

    The `protected` atoms stay within the components. Unless `apart`, there is only one component.
    """

    def __init__(self, rules: Sequence[GroundRule], protected: Collection[int] = (), apart: bool = True) -> None:
        self.above = _only_derived(rules, protected)
        below = [rule for rule in rules if not rule.head or rule.head[0] not in self.above]
        self.components = boxes.components(below, _links) if apart or not below else [below]

    @cached_property
    def _sources(self) -> dict[int, frozenset[int]]:
        found: dict[int, frozenset[int]] = {}
        for position, rules in enumerate(self.components):
            found.update(dict.fromkeys(atoms_of(rules), frozenset([position])))
        for atom, rules in watch.checked(reversed(self.above.items())):
            read = {found.get(abs(literal), frozenset()) for rule in rules for literal in rule.body}
            found[atom] = read.pop() if len(read) == 1 else frozenset[int]().union(*read)
        return found

    def sources(self, literals: Iterable[int]) -> frozenset[int]:
        """The positions of the components on which these literals rest."""
        return frozenset[int]().union(*filter(None, map(self._sources.get, map(abs, literals))))

    def rules_for(self, literals: Sequence[int]) -> list[GroundRule]:
        """All that decides these literals: their components, and the rules above those."""
        found = [rule for position in sorted(self.sources(literals)) for rule in self.components[position]]
        seen: set[int] = set()
        pending = [abs(literal) for literal in reversed(literals)]
        while pending:
            atom = pending.pop()
            if atom in self.above and atom not in seen:
                seen.add(atom)
                found += self.above[atom]
                pending += [abs(literal) for rule in self.above[atom] for literal in rule.body]
        return found
