"""Which atoms hold in every optimal model, or in some, and a model in which one fails.

An atom's rules fall into cases that rest on different components. It holds in every model exactly when one case
does: otherwise each has a model in which it fails, and these combine. So consequences unite over the cases.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from fdasp._driver import solving
from fdasp._ground import aspif
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import FIRST_FREE_ATOM, RULE, GroundRule
from fdasp._ground.components import Split
from fdasp._model import boxes, watch

# Cases that share their largest component share a program, until their other components have this many rules.
_BATCH_RULES = 5_000


class Case(NamedTuple):
    """Some bodies, of which one must hold."""

    bodies: tuple[GroundRule, ...]
    sources: frozenset[int]

    @property
    def literals(self) -> list[int]:
        return [literal for rule in self.bodies for literal in rule.body]


def _bodies(split: Split, atom: int) -> list[GroundRule]:
    """The ways to derive an atom, looking through atoms that only pass another on."""
    found: dict[GroundRule, None] = {}
    pending, seen = [atom], {atom}
    while pending:
        atom = pending.pop()
        if atom not in split.above:
            found[aspif.constraint(atom)] = None
        for rule in split.above.get(atom, ()):
            if rule.weights is not None or len(rule.body) != 1 or rule.body[0] < 0:
                found[GroundRule(RULE, (), rule.body, rule.weights, rule.bound)] = None
            elif rule.body[0] not in seen:
                seen.add(rule.body[0])
                pending.append(rule.body[0])
    return list(found)


def cases(split: Split, atom: int) -> list[Case]:
    """The atom holds when one of these does, and no two rest on one component."""
    each = [Case((rule,), split.sources(rule.body)) for rule in _bodies(split, atom)]
    if len(each) == 1:
        return each
    return [
        Case(tuple(item.bodies[0] for item in group), frozenset[int]().union(*(item.sources for item in group)))
        for group in boxes.components(each, lambda item: item.sources)
    ]


def _batches(split: Split, found: Collection[Case]) -> list[list[Case]]:
    def size(position: int) -> int:
        return len(split.components[position])

    by_largest: dict[int | None, list[Case]] = {}
    for case in found:
        by_largest.setdefault(max(case.sources, key=size, default=None), []).append(case)
    batches: list[list[Case]] = []
    for largest, group in by_largest.items():
        room, taken = 0, set[int | None]()
        for case in group:
            if not taken or (room <= 0 and not case.sources <= taken):
                batches.append([])
                room, taken = _BATCH_RULES, {largest}
                if largest is not None:
                    room += size(largest)
            room -= sum(map(size, case.sources - taken))
            taken |= case.sources
            batches[-1].append(case)
    return batches


def _program(split: Split, batch: Sequence[Case]) -> str:
    """It shows the positions of the cases that hold."""
    goals = range(FIRST_FREE_ATOM, FIRST_FREE_ATOM + len(batch))
    rules = split.rules_for([literal for case in batch for literal in case.literals])
    rules += [rule._replace(head=(goal,)) for goal, case in zip(goals, batch, strict=True) for rule in case.bodies]
    return aspif.write(rules, goals)


def decide(split: Split, atoms: Collection[int], mode: str, options: SolveOptions) -> Iterator[tuple[int, bool]]:
    """Each atom with whether it is a `cautious` or a `brave` consequence, as soon as that is known.

    The program must have a model.
    """
    owners: dict[Case, list[int]] = {}
    chances: Counter[int] = Counter()
    for atom in watch.checked(dict.fromkeys(atoms)):
        for case in cases(split, atom):
            owners.setdefault(case, []).append(atom)
            chances[atom] += 1
    batches = _batches(split, owners)
    programs = [_program(split, batch) for batch in watch.checked(batches)]
    for position, outcome in options.solve_each(programs, solving.consequences(mode)):
        proved = set(holding(outcome.models[0], range(len(batches[position]))))
        for number, case in enumerate(batches[position]):
            for atom in owners[case]:
                if chances[atom]:
                    chances[atom] = 0 if number in proved else chances[atom] - 1
                    if not chances[atom]:
                        yield atom, number in proved


def counterexample(split: Split, atom: int, wanted: Collection[int], options: SolveOptions) -> set[int] | None:
    """The `wanted` atoms of an optimal model in which the atom fails, from the components on which it rests.

    It is None if there is no such model.
    """
    programs, shown = [], []
    for case in cases(split, atom):
        rules = split.rules_for(case.literals)
        lowest = min((rule.bound for rule in rules if rule.kind == aspif.COST), default=None)
        if lowest is None:
            rules += case.bodies
        else:  # a constraint would let a worse model in
            rules += [rule._replace(head=(FIRST_FREE_ATOM,)) for rule in case.bodies]
            rules.append(GroundRule(aspif.COST, (), (FIRST_FREE_ATOM,), (1,), lowest - 1))
        shown.append([FIRST_FREE_ATOM, *(item for item in wanted if split.sources([item]) <= case.sources)])
        programs.append(aspif.write(rules, shown[-1]))
    found: set[int] = set()
    for position, outcome in options.solve_each(programs, solving.FIRST):
        if not outcome.models:
            return None
        found.update(holding(outcome.models[0], shown[position]))
    return None if FIRST_FREE_ATOM in found else found


def has_model(split: Split, options: SolveOptions) -> bool:
    programs = [aspif.write(rule for rule in rules if rule.kind != aspif.COST) for rules in split.components]
    return all(outcome.number for _, outcome in options.solve_each(programs, solving.FIRST))
