"""A task: a linked program with its facts, to be solved whole or ground and split."""

import copy
from collections.abc import Collection, Iterator
from typing import NamedTuple

from fdasp._driver import linking, solving, terms
from fdasp._driver.linking import Form
from fdasp._driver.program import Program, report_messages
from fdasp._driver.rules import Rules
from fdasp._ground import consequences, constants, settling
from fdasp._ground.asking import SolveOptions
from fdasp._ground.aspif import TRUE, GroundProgram
from fdasp._ground.components import Split
from fdasp._model import watch
from fdasp._model.errors import RulesError
from fdasp._reasoners.asp.inputs import Asked, InputFacts, Supplies


class ProgramTask(NamedTuple):
    program: Program
    facts: str

    def derive(self) -> terms.Atoms:
        """The one model of a task that is not about repairs."""
        outcome = self.program.run(self.facts, solving.models(2))
        if outcome.number > 1:
            own = self.program.own
            choices = ", ".join(item.place for item in own if "{" in item.text) or own[0].place
            raise RulesError(f"{choices}: these rules leave several results open; `fdasp solve` lists the models")
        return terms.atoms(outcome.models[0])


def prepare(rules: Rules, form: Form, shows: tuple[str, ...], supplies: Supplies) -> tuple[Program, Supplies]:
    """The program for some files of shows/, and those of the supplies that it reads, by their names in it."""
    shows = ("messages", *shows)
    program = linking.link(rules, form, shows, frozenset(supplies))
    if linking.adds_worlds(program):  # box/3 then has more rows than the table's chase gave
        supplies = {signature: supply for signature, supply in supplies.items() if signature != "box/3"}
        program = linking.link(rules, form, shows, frozenset(supplies))
    named = {linking.linker(rules, form).name_of(signature): supply for signature, supply in supplies.items()}
    return program, {signature: supply for signature, supply in named.items() if signature in program.wanted}


def with_facts(program: Program, supplies: Supplies, inputs: InputFacts, asked: Asked) -> ProgramTask:
    lines = [inputs.facts(program, asked)]
    for signature, supply in supplies.items():
        name = signature.partition("/")[0]
        lines.append("".join([f"{name}({arguments})." for arguments in watch.in_blocks(supply())]))
    return ProgramTask(program, "\n".join(lines))


class Grounded:
    """A task's ground program, which has a model. Unless it is `listed`, a shown atom ties no components together."""

    def __init__(self, task: ProgramTask, effort: SolveOptions, listed: bool = False) -> None:
        self.effort, self._listed = effort, listed
        with watch.phase("ground"):
            program = constants.simplified(task.program.ground(task.facts))
        self._take(program)
        may_fail = any(item.form != "preference" for item in task.program.own)
        if may_fail and not consequences.has_model(self.split, effort):
            raise task.program.no_model(task.facts)
        report_messages(self.holding("error", "brave"), self.holding("warning", "brave"))

    def _take(self, program: GroundProgram) -> None:
        self._program, self.projected = program, program.projected
        protected = self.projected.union(program.shown.values() if self._listed else ())
        with watch.phase("split"):
            self.split = Split(program.rules, protected, self.effort.components)
        self._by_name: dict[str, dict[str, int]] = {}
        for text, atom in program.shown.items():
            self._by_name.setdefault(text.partition("(")[0], {})[text] = atom

    def settled(self) -> "Grounded":
        """The same optimal models, in smaller components where atoms that never vary held a large one together."""
        with watch.phase("settle"):
            program = settling.settled(self._program, self.split, self.effort)
        other = copy.copy(self)
        if program is not self._program:
            other._take(program)
        return other

    def texts(self, name: str) -> dict[str, int]:
        """The shown terms of this name as clingo prints them, each with its atom, or TRUE if every model has it."""
        return self._by_name.get(name, {})

    def shown(self, name: str) -> list[tuple[tuple[terms.Term, ...], int]]:
        """The same, as their arguments."""
        own = self.texts(name)
        return list(zip(terms.atoms(" ".join(own))[name], own.values(), strict=True))

    def decide(self, atoms: Collection[int], mode: str) -> Iterator[tuple[int, bool]]:
        """Each atom with whether it is a `cautious` or a `brave` consequence, as soon as that is known."""
        if TRUE in atoms:
            yield TRUE, True
        yield from consequences.decide(self.split, [atom for atom in atoms if atom != TRUE], mode, self.effort)

    def holding(self, name: str, mode: str) -> list[tuple[terms.Term, ...]]:
        """The arguments of the shown terms of this name that are consequences."""
        shown = self.shown(name)
        holds = dict(self.decide([atom for _, atom in shown], mode))
        return [arguments for arguments, atom in shown if holds[atom]]
