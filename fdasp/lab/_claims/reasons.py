"""Why a claim in ASP fails on an instance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fdasp._driver import library, stock, terms
from fdasp._driver.asp_files import File
from fdasp._driver.program import Program, Task
from fdasp._driver.rules import encoding, statements_of
from fdasp._model.errors import InputError
from fdasp._why.telling import Why
from fdasp._why.traced import GOAL, Traced
from fdasp.lab._claims.asp import AspChecker, ContrastChecker
from fdasp.lab._claims.link import LinkedClaim
from fdasp.lab._claims.outcomes import Checker
from fdasp.lab._instances.instance import Instance


def with_own_statements(saved: LinkedClaim) -> LinkedClaim:
    """A saved program does not say which statements are the user's. They are those that no encoding of ours has."""
    program = saved.program
    near = [name for name in library.theory() if not stock.derives(name).isdisjoint(saved.derives)]
    near += [*library.within("variants"), "claims/frame", "search/no_hypothesis"]
    ours = {item.text for item in statements_of(map(encoding, near))}
    found = statements_of([File("", program.text)])
    own = (item._replace(place=place) for item, place in zip(found, program.places, strict=True))
    return saved._replace(program=replace(program, own=tuple(item for item in own if item.text not in ours)))


def _why(program: Program, facts: str, atom: str, columns: Sequence[str]) -> Why:
    asking = replace(program, text=f"{program.text}\n{GOAL} :- {atom}.", places=(*program.places, "atom:1"))
    follow = ["violation"] if atom == "refuted" else []
    return Traced.of(Task(asking, facts), follow).told(atom, columns, None)


def _of_atom(checker: AspChecker, instance: Instance, atom: str) -> Iterator[Why]:
    """in_every_model/1 comes as facts, so the first such atom in the reason gets a reason of its own."""
    facts = checker.facts(instance)
    found = _why(checker.plain, f"{facts}\n{checker.certain(checker.plain, facts, 1)}", atom, instance.attributes)
    yield found
    texts = (step["text"] for step in found.to_dict()["steps"])
    for text in [text for text in texts if text.startswith("in_every_model(")][:1]:
        yield _why(checker.plain, facts, text.replace("in_every_model", "in_model", 1), instance.attributes)


def _of_difference(checker: ContrastChecker, instance: Instance) -> Iterator[Why]:
    """An item of left/1 on which the two sides differ, under each."""
    sides = {checker.label: checker.stock, "variant": checker.variant}
    models = [side.left_sides([instance])[0] for side in sides.values()]

    def verdicts(item: terms.Term) -> list[set[bool]]:
        return [{item in model for model in own} for own in models]

    items = sorted({item for model in models[0] ^ models[1] for item in model}, key=terms.spell)
    items.sort(key=lambda item: verdicts(item)[0] == verdicts(item)[1])
    for label, side in sides.items():
        atom = f"left({terms.spell(items[0]) if items else '_'})"
        for found in _of_atom(side, instance, atom):
            yield replace(found, lines=[f"{label}: {found.lines[0]}", *found.lines[1:]])


def reasons(name: str, checker: Checker, instance: Instance) -> tuple[Why, ...]:
    if isinstance(checker, AspChecker):
        return tuple(_of_atom(checker, instance, "refuted"))
    if isinstance(checker, ContrastChecker):
        return tuple(_of_difference(checker, instance))
    raise InputError(f"{name} is written in Python, so it has no rules to trace; leave out --why")
