"""Drawing optimal models uniformly. Models count as one if they agree on the projected atoms.

Components are drawn independently, and a small one from its list. In a large one, an atom gets each value with the
share of the models that have it, and what is left is drawn in the same way. Every step rests on exact counts, so a
seed gives the same models however those were found.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from random import Random

from fdasp._driver import solving
from fdasp._ground import aspif, circuits, counting, settling
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import GroundRule
from fdasp._ground.components import Split
from fdasp._model import watch


@dataclass
class _Urn:
    """Some models: atoms that they all have, and components to draw from."""

    always: list[int] = field(default_factory=list)
    lists: list[tuple[list[str], list[int]]] = field(default_factory=list)
    """The models of each small component, with the atoms that they show."""
    forks: list["_Fork"] = field(default_factory=list)


@dataclass
class _Fork:
    """A large component, whose `total` models are divided by one atom. `holding` of them have it."""

    rules: list[GroundRule]
    is_circuit: bool
    shown: set[int]
    projected: set[int]
    atom: int
    total: int
    holding: int
    urns: dict[int, _Urn] = field(default_factory=dict)


class ModelSampler:
    def __init__(self, options: SolveOptions) -> None:
        self._options, self._counter = options, counting.ModelCounter(options)
        self._listed: dict[str, list[str]] = {}

    def _urn(self, split: Split, shown: Collection[int], projected: Collection[int], total: int | None = None) -> _Urn:
        """Knowing the `total` number of models spares a count."""
        urn, small = _Urn(), []
        sizes = settling.sizes(split.components, projected, self._options)
        for rules, size in zip(split.components, sizes, strict=True):
            atoms = aspif.atoms_of(rules)
            own, telling = atoms.intersection(shown), atoms.intersection(projected)
            if size is not None:
                small.append((aspif.write(rules, sorted(own), telling), sorted(own)))
            elif total and sizes.count(None) == 1:
                urn.forks.append(self._fork(rules, own, telling, total // math.prod(filter(None, sizes))))
            else:
                urn.forks.append(self._fork(rules, own, telling, self._counter.count_components([rules], telling)))
        fresh = [program for program, _ in small if program not in self._listed]
        for position, outcome in self._options.solve_each(fresh, solving.models(0)):
            self._listed[fresh[position]] = sorted(outcome.models)
        urn.lists = [(self._listed[program], atoms) for program, atoms in small]
        return urn

    def _fork(self, rules: list[GroundRule], shown: set[int], projected: set[int], total: int) -> _Fork:
        circuit = circuits.as_circuit(rules, projected) if self._options.cuts else None
        readers = Counter(abs(literal) for rule in rules for literal in rule.body)
        atom = max(sorted(projected), key=readers.__getitem__)
        with_it = self._counter.count_where(rules, projected, atom)
        return _Fork(circuit or rules, circuit is not None, shown, projected, atom, total, with_it)

    def _narrowed(self, fork: _Fork, literal: int) -> _Urn:
        """Some optimal model has the literal, so those that are optimal with it are optimal."""
        rules, always = [*fork.rules, aspif.constraint(-literal)], []
        if fork.is_circuit:
            values = circuits.propagated(fork.rules, [literal])
            assert values
            rules, always = circuits.without(fork.rules, values), sorted(filter(values.get, fork.shown))
        split = Split(rules, fork.shown | fork.projected, self._options.components)
        total = fork.holding if literal > 0 else fork.total - fork.holding
        return replace(self._urn(split, fork.shown, fork.projected - {fork.atom}, total), always=always)

    def _draw(self, start: _Urn, random: Random) -> list[int]:
        found: list[int] = []
        pending = [start]
        while pending:
            watch.check()
            urn = pending.pop()
            found += urn.always
            for models, atoms in urn.lists:
                found += holding(models[random.randrange(len(models))], atoms)
            for fork in urn.forks:
                literal = fork.atom if random.randrange(fork.total) < fork.holding else -fork.atom
                if literal not in fork.urns:
                    fork.urns[literal] = self._narrowed(fork, literal)
                pending.append(fork.urns[literal])
        return found

    def models(
        self, split: Split, shown: Collection[int], projected: Collection[int], seed: int
    ) -> Iterator[list[int]]:
        """Without end, the `shown` atoms of a model. They must be in the components, and follow from the projected."""
        urn, random = self._urn(split, shown, projected), Random(seed)
        while True:
            yield self._draw(urn, random)
