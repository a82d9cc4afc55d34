"""The reference encodings under plain clingo, with no driver."""

import re
from pathlib import Path

import clingo

ENCODINGS = Path(__file__).parent.parent / "encodings"
OVER_TUPLES = ("run/certain", "factored/parts", "factored/pieces", "factored/from_tuples")


def included(encodings):
    """With the encodings that an entry file under run/ includes in its place."""
    for name in encodings:
        text = (ENCODINGS / f"{name}.lp").read_text(encoding="utf-8")
        yield from re.findall(r'#include "\.\./(.*)\.lp"', text) if name.startswith("run/") else [name]


def costed_models(program, encodings=OVER_TUPLES, replace=None):
    """Every stable model, as its cost and all its atoms."""
    control = clingo.Control(["0", "--opt-mode=enum", "--project=no", "--warn=none"])
    for name in included(encodings) if replace else encodings:
        if replace and name in replace:
            control.add(replace[name])
        else:
            control.load(str(ENCODINGS / f"{name}.lp"))
    control.add(program)
    control.ground([("base", [])])
    found = []
    control.solve(on_model=lambda model: found.append((model.cost, list(model.symbols(atoms=True)))))
    return found


def optimal_models(program, encodings=OVER_TUPLES, replace=None):
    """Costs are compared here, so that clingo's optimisation is not relied on."""
    found = costed_models(program, encodings, replace)
    least = min((cost for cost, _ in found), default=None)
    return [atoms for cost, atoms in found if cost == least]


def arguments(model, name, arity):
    return [atom.arguments for atom in model if atom.match(name, arity)]


def cells(name):
    """A tuple, from its name."""
    found = set()
    while name.arguments:
        name, attribute, value = name.arguments
        found.add((attribute.string, value.string if value.type == clingo.SymbolType.String else str(value)))
    return frozenset(found)


def repair(model):
    return frozenset(cells(name) for (name,) in arguments(model, "keep", 1))
