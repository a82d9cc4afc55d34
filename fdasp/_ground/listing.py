"""Listing optimal models: the components are solved apart, and their models are combined lazily."""

from collections.abc import Collection, Iterator
from functools import partial

from fdasp._driver import solving
from fdasp._ground import aspif
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.components import Split
from fdasp._model import watch


class _Models:
    """A program's models, fetched as they are needed."""

    def __init__(self, rest: Iterator[str]) -> None:
        self.found: list[str] = []
        self._rest = rest
        self.has(0)

    def has(self, index: int) -> bool:
        if index == len(self.found) and (model := next(self._rest, None)) is not None:
            self.found.append(model)
        return index < len(self.found)


def models(split: Split, atoms: Collection[int], options: SolveOptions) -> Iterator[list[int]]:
    """Each different set of these atoms that an optimal model has. The program must have a model."""
    programs, shown = [], []
    for rules in watch.checked(split.components):
        if own := sorted(aspif.atoms_of(rules).intersection(atoms)):
            programs.append(aspif.write(rules, own, own))
            shown.append(own)
    by_program: dict[str, _Models] = {}
    for position, outcome in options.solve_each(programs, solving.models(2)):
        if (program := programs[position]) not in by_program:
            by_program[program] = _Models(solving.stream(partial(options.solve, program), outcome))
    wheels, dial = [by_program[program] for program in programs], [0] * len(programs)
    while True:
        chosen = zip(wheels, dial, shown, strict=True)
        yield [atom for wheel, at, own in chosen for atom in holding(wheel.found[at], own)]
        for position in reversed(range(len(dial))):
            dial[position] += 1
            if wheels[position].has(dial[position]):
                break
            dial[position] = 0
        else:
            return
