"""Splitting further, once and for all: atoms that have one value in every optimal model tie nothing together."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import count

from fdasp._driver import solving
from fdasp._ground import aspif, circuits, counting
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import GroundProgram, GroundRule
from fdasp._ground.components import Split, simplified
from fdasp._model import watch


def sizes(
    components: Iterable[list[GroundRule]], projected: Collection[int], options: SolveOptions, patience: int = 1
) -> list[int | None]:
    """Each component's number of optimal models that differ in the projected atoms.

    It is None past `patience` times what is usually listed.
    """
    programs = [
        aspif.write(rules, projected=aspif.atoms_of(rules).intersection(projected))
        for rules in watch.checked(components)
    ]
    found: list[int | None] = [None] * len(programs)
    for position, outcome in options.solve_each(programs, solving.count(counting.MOST_LISTED * patience)):
        if outcome.exhausted:
            found[position] = outcome.number
    return found


def _without_constants(circuit: list[GroundRule], options: SolveOptions) -> list[GroundRule] | None:
    """The same optimal models, with the atoms that always hold as facts. None if no constant was found."""
    literals = [literal for atom in sorted(aspif.atoms_of(circuit)) for literal in (atom, -atom)]
    outcome = options.solve(aspif.write(circuit, literals), counting.ALWAYS)
    always = holding(outcome.models[0], literals) if outcome.exhausted else []
    rest = circuits.assuming(circuit, always) if always else None
    return None if rest is None else [*rest, *(aspif.definition(literal) for literal in always if literal > 0)]


def settled(program: GroundProgram, split: Split, options: SolveOptions) -> GroundProgram:
    """The program without the constants of its large components. Its other atoms keep their numbers and their meaning.

    It must have a model. A component that is no circuit stays as it is.
    """
    if not options.cuts:
        return program
    fresh = count(max([0, *aspif.atoms_of(program.rules), *program.shown.values()]) + 1)
    rules, changed = [rule for own in split.above.values() for rule in own], False
    for own, size in zip(split.components, sizes(split.components, program.projected, options), strict=True):
        circuit = None if size else circuits.as_circuit(own, program.projected, fresh)
        if circuit is not None and (rest := _without_constants(circuit, options)) is not None:
            own, changed = rest, True
        rules += own
    return simplified(replace(program, rules=rules)) if changed else program
