"""In what fraction of the optimal models an atom holds. Models count as one if they agree on the projected atoms.

Such a set of models has the atom if one of them does. Components vary independently, so an atom's rules are taken
apart, as far as they go, into conditions on different components. The rest is listed, or else counted.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain, repeat
from typing import NamedTuple

from fdasp._driver import solving
from fdasp._ground import aspif, circuits, counting, settling
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import FIRST_FREE_ATOM
from fdasp._ground.components import Split
from fdasp._ground.consequences import Case, cases
from fdasp._model import boxes, watch

# A chain of definitions is followed this far, and the rest is left to the solver.
_DEEPEST = 40
# Counting a case starts with a listing. So a listing that settles n cases may be n times as long, up to this n.
_MOST_PATIENCE = 32


class _Product(NamedTuple):
    """The product of some shares, or one minus that."""

    factors: "tuple[Case | _Product, ...]"
    opposite: bool = False


def _leaves(formula: Case | _Product) -> set[Case]:
    return {formula} if isinstance(formula, Case) else set[Case]().union(*map(_leaves, formula.factors))


def _patience(batch: Collection[Case]) -> int:
    return min(len(batch), _MOST_PATIENCE)


class Shares:
    def __init__(self, split: Split, projected: Collection[int], options: SolveOptions) -> None:
        self._split, self._projected, self._options = split, projected, options
        self._counter = counting.ModelCounter(options)
        self._known: dict[Case, Fraction] = {}
        self._formula = cache(self._of_atom)
        self._is_circuit = cache(lambda position: circuits.is_circuit(split.components[position], projected))

    def _is_determined(self, sources: Collection[int]) -> bool:
        """Whether the projected atoms decide all others. Only then is the share of `not a` one minus that of `a`."""
        return all(map(self._is_circuit, sources))

    def _of_atom(self, atom: int, depth: int) -> _Product:
        failing = (_Product((self._of_case(case, depth),), opposite=True) for case in cases(self._split, atom))
        return _Product(tuple(failing), opposite=True)

    def _of_case(self, case: Case, depth: int) -> Case | _Product:
        (first, *others), split = case.bodies, self._split
        if others or first.weights is not None or len(case.sources) < 2 or depth == _DEEPEST:
            return case
        if len(first.body) == 1:
            (literal,) = first.body
            if literal < 0 and not self._is_determined(case.sources):
                return case
            return _Product((self._formula(abs(literal), depth + 1),), opposite=literal < 0)
        groups = boxes.components(first.body, lambda literal: split.sources([literal]))
        if len(groups) == 1:
            return case
        apart = (Case((aspif.constraint(*group),), split.sources(group)) for group in groups)
        return _Product(tuple(self._of_case(item, depth) for item in apart))

    def _own_projected(self, sources: Collection[int]) -> list[int]:
        rules = (rule for position in sources for rule in self._split.components[position])
        return sorted(aspif.atoms_of(rules).intersection(self._projected))

    def _list(self, batches: Sequence[list[Case]]) -> Iterator[Case]:
        """One listing for all the cases on the same components. It gives each case once its share is known."""
        programs, shown = [], []
        for batch in watch.checked(batches):
            goals, sources = range(FIRST_FREE_ATOM, FIRST_FREE_ATOM + len(batch)), batch[0].sources
            rules = self._split.rules_for([literal for case in batch for literal in case.literals])
            for goal, case in zip(goals, batch, strict=True):
                rules += [rule._replace(head=(goal,)) for rule in case.bodies]
            own = self._own_projected(sources)
            shown.append([*goals] if self._is_determined(sources) else [*goals, *own])
            programs.append(aspif.write(rules, shown[-1], [*goals, *own]))
        for position, outcome in self._options.solve_each(programs, solving.models(0)):
            batch, total = batches[position], len(outcome.models)
            models: Iterable[Collection[int]] = map(holding, outcome.models, repeat(shown[position]))
            if not self._is_determined(batch[0].sources):
                models = _merged(models)
                total = len(models)
            tally = Counter(chain.from_iterable(models))
            for goal, case in enumerate(batch, FIRST_FREE_ATOM):
                self._known[case] = Fraction(tally[goal], total)
                yield case

    def _count(self, case: Case) -> Fraction:
        components = [self._split.components[position] for position in sorted(case.sources)]
        total = self._counter.count_components(components, self._projected)
        rules = self._split.rules_for(case.literals) + [rule._replace(head=(FIRST_FREE_ATOM,)) for rule in case.bodies]
        if self._is_determined(case.sources):  # that it fails is a conjunction, which counts better
            return 1 - Fraction(self._counter.count_where(rules, self._projected, -FIRST_FREE_ATOM), total)
        return Fraction(self._counter.count_where(rules, self._projected, FIRST_FREE_ATOM), total)

    def _list_if_few(self, waiting: dict[frozenset[int], list[Case]], sizes: dict[int, int | None]) -> Iterator[Case]:
        """Take the cases whose components have few enough models out of `waiting`, and list them."""
        batches = []
        for sources, batch in watch.checked(list(waiting.items())):
            models = math.prod(sizes[at] or 0 for at in sources)
            if 0 < models <= counting.MOST_LISTED * _patience(batch):
                batches.append(waiting.pop(sources))
        return self._list(batches)

    def _settle(self, wanted: Collection[Case]) -> Iterator[Case]:
        """Find each case's share, the quick ones first."""
        waiting: dict[frozenset[int], list[Case]] = {}
        for case in watch.checked(wanted):
            waiting.setdefault(case.sources, []).append(case)
        positions, components = sorted(set[int]().union(*waiting)), self._split.components
        found = settling.sizes([components[at] for at in positions], self._projected, self._options)
        sizes = dict(zip(positions, found, strict=True))
        yield from self._list_if_few(waiting, sizes)
        for at in positions:
            if sizes[at] is None:
                patience = max(_patience(batch) for sources, batch in waiting.items() if at in sources)
                if patience > 1:
                    (sizes[at],) = settling.sizes([components[at]], self._projected, self._options, patience)
        yield from self._list_if_few(waiting, sizes)
        large = [case for batch in waiting.values() for case in batch]
        with watch.bar("shares", len(large)) as advance:
            for case in sorted(large, key=lambda case: sum(len(components[at]) for at in case.sources)):
                self._known[case] = self._count(case)
                advance(1)
                yield case

    def _value(self, formula: Case | _Product) -> Fraction:
        if isinstance(formula, Case):
            return self._known[formula]
        product = math.prod(map(self._value, formula.factors), start=Fraction(1))
        return 1 - product if formula.opposite else product

    def of(self, atoms: Collection[int]) -> Iterator[tuple[int, Fraction]]:
        """Each atom with its share, as soon as that is known. The program must have a model."""
        owners: dict[Case, list[int]] = {}
        missing: Counter[int] = Counter()
        for atom in watch.checked(atoms):
            for case in _leaves(self._formula(atom, 0)):
                owners.setdefault(case, []).append(atom)
                missing[atom] += 1
            if not missing[atom]:
                yield atom, self._value(self._formula(atom, 0))
        for case in self._settle(owners):
            for atom in owners[case]:
                missing[atom] -= 1
                if not missing[atom]:
                    yield atom, self._value(self._formula(atom, 0))


def _merged(models: Iterable[Collection[int]]) -> list[set[int]]:
    """For each set of projected atoms, the goals that some model with it reaches."""
    reached: dict[frozenset[int], set[int]] = {}
    for model in models:
        own = frozenset(atom for atom in model if atom < FIRST_FREE_ATOM)
        reached.setdefault(own, set()).update(model)
    return list(reached.values())
