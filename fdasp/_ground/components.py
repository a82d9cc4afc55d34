"""Ground rules as independent components, and above them the atoms that are only derived."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain

from fdasp._ground.aspif import EDGE, RULE, GroundRule, atoms_of
from fdasp._model import boxes, watch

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
