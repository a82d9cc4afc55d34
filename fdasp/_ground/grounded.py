"""A task's ground program, split, with the terms that it shows."""

import copy
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from fdasp._driver import solving, terms
from fdasp._driver.program import MESSAGES, Task, report_messages
from fdasp._ground import aspif, consequences, settling
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import TRUE, GroundProgram
from fdasp._ground.components import Split, simplified
from fdasp._model import watch


class Grounded:
    """A task's ground program, which has a model. Unless it is `listed`, a shown atom ties no components together."""

    def __init__(self, task: Task, options: SolveOptions, listed: bool = False) -> None:
        self.options, self._listed = options, listed
        with watch.phase("ground"):
            program = simplified(aspif.ground(task.program.with_facts(task.facts), task.program.perform))
        self._take(program)
        may_fail = any(item.form != "preference" for item in task.program.own)
        if may_fail and not consequences.has_model(self.split, options):
            raise task.program.no_model(task.facts)
        report_messages(self.consequences("brave", MESSAGES))

    def _take(self, program: GroundProgram) -> None:
        self._program, self.projected = program, program.projected
        protected = self.projected.union(program.shown.values() if self._listed else ())
        with watch.phase("split"):
            self.split = Split(program.rules, protected, self.options.components)
        self._by_name: dict[str, dict[str, int]] = {}
        for text, atom in program.shown.items():
            self._by_name.setdefault(text.partition("(")[0], {})[text] = atom
        self._parsed: dict[int, terms.Atoms] = {}
        self._behind: dict[int, list[str]] = defaultdict(list)
        for text, atom in program.shown.items() if self._listed else ():
            if text.partition("(")[0] not in MESSAGES:
                self._behind[atom].append(text)

    def settled(self) -> "Grounded":
        """The same optimal models, in smaller components where atoms that never vary held a large one together."""
        with watch.phase("settle"):
            program = settling.settled(self._program, self.split, self.options)
        other = copy.copy(self)
        if program is not self._program:
            other._take(program)
        return other

    def cost(self) -> dict[int, int]:
        """That of the optimal models, by priority, the highest first."""
        total = dict(self._program.paid)
        weighed = [rules for rules in self.split.components if aspif.optimises(rules)]
        costs = [[rule for rule in rules if rule.kind == aspif.COST] for rules in weighed]
        programs = [
            aspif.write(rules, [rule.body[0] for rule in own]) for rules, own in zip(weighed, costs, strict=True)
        ]
        for position, outcome in self.options.solve_each(programs, solving.FIRST):
            for at in holding(outcome.models[0], range(len(costs[position]))):
                _, _, _, weights, level = costs[position][at]
                total[level] += sum(weights or ())
        return dict(sorted(total.items(), reverse=True))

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
        yield from consequences.decide(self.split, [atom for atom in atoms if atom != TRUE], mode, self.options)

    def holding(self, name: str, mode: str) -> list[tuple[terms.Term, ...]]:
        """The arguments of the shown terms of this name that are consequences."""
        shown = self.shown(name)
        holds = dict(self.decide([atom for _, atom in shown], mode))
        return [arguments for arguments, atom in shown if holds[atom]]

    def consequences(self, mode: str, names: Iterable[str] | None = None) -> terms.Atoms:
        """The same for several names, or for all."""
        return defaultdict(list, {name: self.holding(name, mode) for name in names or self._by_name})

    @property
    def listed_atoms(self) -> set[int]:
        """Those behind the shown terms that make up a model, if it is `listed`."""
        return set(self._behind)

    def model(self, atoms: Iterable[int]) -> terms.Atoms:
        """What a model with these atoms shows."""
        found: terms.Atoms = defaultdict(list)
        for atom in dict.fromkeys((TRUE, *atoms)):
            if atom not in self._parsed:
                self._parsed[atom] = terms.atoms(" ".join(self._behind.get(atom, ())))
            for name, arguments in self._parsed[atom].items():
                found[name] += arguments
        return found
