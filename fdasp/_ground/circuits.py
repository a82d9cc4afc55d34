"""A component as a circuit, in which atoms can be given values.

A circuit has inputs (a choice with no body), gates (an atom with one rule, and on no cycle), constraints and costs.
Its stable models are its classical ones: one for each setting of the inputs that meets the constraints.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import count

from fdasp._ground.aspif import CHOICE, COST, EDGE, RULE, GroundRule, atoms_of, constraint, definition
from fdasp._ground.components import with_values
from fdasp._model import watch


def _has_cycle(rules: Iterable[GroundRule]) -> bool:
    reads: dict[int, set[int]] = defaultdict(set)
    for rule in rules:
        for atom in rule.head:
            reads[atom].update(map(abs, rule.body))
    try:
        TopologicalSorter(reads).prepare()
    except CycleError:
        return True
    return False


def _guessed(rules: Iterable[GroundRule]) -> set[int]:
    return {atom for rule in rules if rule.kind == CHOICE for atom in rule.head}


def is_circuit(rules: Sequence[GroundRule], projected: Collection[int]) -> bool:
    """Whether only projected atoms are guessed, and the others follow from them without a cycle."""
    unusual = any(rule.kind == EDGE or (rule.kind == RULE and len(rule.head) > 1) for rule in rules)
    return not unusual and all(atom in projected for atom in _guessed(rules)) and not _has_cycle(rules)


def as_circuit(
    rules: Sequence[GroundRule], projected: Collection[int], unused: Iterator[int] | None = None
) -> list[GroundRule] | None:
    """A circuit with one model for each setting of the projected atoms that the rules allow, if that is assured.

    Its new gates are the next `unused` atoms or, without those, the atoms after the rules' own.
    """
    if not is_circuit(rules, projected):
        return None
    guessed, atoms = _guessed(rules), atoms_of(rules)
    fresh = unused or count(max(atoms, default=0) + 1)
    circuit = [rule for rule in rules if not rule.head and rule.kind != CHOICE]
    deriving: dict[int, list[GroundRule]] = {atom: [] for atom in sorted(atoms)}
    for rule in rules:
        for atom in rule.head:
            deriving[atom].append(rule)

    def literal_for(rule: GroundRule) -> int:
        if rule.weights is None and len(rule.body) == 1:
            return rule.body[0]
        gate = next(fresh)
        circuit.append(rule._replace(kind=RULE, head=(gate,)))
        return gate

    for atom, own in watch.checked(deriving.items()):
        if atom in guessed:
            circuit.append(GroundRule(CHOICE, (atom,), ()))
            circuit += [constraint(literal_for(rule), -atom) for rule in own if rule.kind == RULE]
            if all(rule.body or rule.weights is not None for rule in own):
                circuit.append(constraint(atom, *(-literal_for(rule) for rule in own)))
        elif len(own) == 1:
            circuit += own
        else:
            neither, bodies = next(fresh), [-literal_for(rule) for rule in own]
            circuit += [definition(neither, *bodies), definition(atom, -neither)]
    return circuit


def _consequences(rule: GroundRule, values: dict[int, bool]) -> list[int] | None:
    """The literals that a gate or a constraint forces, or None if it is violated."""
    wanted = values.get(rule.head[0]) if rule.head else False
    reduced = with_values(rule, values)
    if reduced is None or not reduced.body:
        holds = reduced is not None
        if wanted is None:
            return [rule.head[0] if holds else -rule.head[0]]
        return [] if wanted == holds else None
    if wanted is None or reduced.weights is not None:
        return []
    if wanted:
        return list(reduced.body)
    return [-reduced.body[0]] if len(reduced.body) == 1 else []


def propagated(circuit: Sequence[GroundRule], literals: Iterable[int]) -> dict[int, bool] | None:
    """The values, of both literals of each atom, that plainly follow from these. None if they contradict each other."""
    checked = [rule for rule in circuit if rule.kind == RULE]
    mentions: dict[int, list[GroundRule]] = defaultdict(list)
    for rule in checked:
        for literal in (*rule.head, *rule.body):
            mentions[abs(literal)].append(rule)
    values: dict[int, bool] = {}
    # A fact, and a constraint on one literal, force something before any value is known.
    forced, to_check = list(literals), {rule for rule in checked if len(rule.head) + len(rule.body) <= 1}
    while forced or to_check:
        watch.check()
        for literal in forced:
            if values.get(literal) is False:
                return None
            if literal not in values:
                values[literal], values[-literal] = True, False
                to_check.update(mentions[abs(literal)])
        forced = []
        while to_check:
            found = _consequences(to_check.pop(), values)
            if found is None:
                return None
            forced += found
    return values


def _as_constraint(gate: GroundRule, value: bool) -> GroundRule:
    """For a gate whose value is known and whose body is still open. If it is true, it has weights."""
    if not value:
        return gate._replace(head=())
    assert gate.weights
    opposite = tuple(-literal for literal in gate.body)
    return GroundRule(RULE, (), opposite, gate.weights, sum(gate.weights) - gate.bound + 1)


def assuming(circuit: Sequence[GroundRule], literals: Iterable[int]) -> list[GroundRule] | None:
    """A circuit for the models in which these literals hold, without the atoms that are settled then.

    It is None when that plainly leaves no model.
    """
    values = propagated(circuit, literals)
    return None if values is None else without(circuit, values)


def without(circuit: Sequence[GroundRule], values: dict[int, bool]) -> list[GroundRule]:
    """The rest of the circuit, given values that have been propagated."""
    known, rest = values.keys(), []
    for rule in watch.in_blocks(circuit):
        reduced = rule if known.isdisjoint(rule.body) else with_values(rule, values)
        if reduced is None:
            continue
        if rule.kind == COST or known.isdisjoint(rule.head):
            rest.append(reduced)
        elif reduced.body:
            rest.append(_as_constraint(reduced, values[rule.head[0]]))
    return rest
