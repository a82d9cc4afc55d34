"""Taking facts, and atoms that nothing derives, out of ground rules. They would tie components together."""

from collections.abc import Mapping

from fdasp._ground.aspif import COST, EDGE, RULE, TRUE, GroundProgram, GroundRule, atoms_of
from fdasp._model import watch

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
    return GroundProgram(rules, possible, program.projected & derived)
