"""Cleaning region by region, and only the regions that need it.

The rows that hold one left-hand value of a dependency link their cells in its columns. A column that is neither erased
nor filled links nothing. A *region* is a set of linked cells. Erasing only takes away from the chase, so the links in
the table's own chase cover those of every cleaning, and each region is chased alone.

A user's rules about erased/2 and cleaned/3 are grounded once, without the chase. A ground rule is *quiet* if it can
only forbid erasures or make them dearer. In a region without a conflict, and with only quiet rules, an optimal cleaning
erases nothing: undoing the erasures there keeps it a model, and lowers its cost. The other regions go to clingo, with
cleaning.lp and with the ground rules that touch them. Regions that share such a rule go together.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from fdasp._driver import facts, solving, stock, terms
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.linking import link, linker
from fdasp._driver.problem import Asked
from fdasp._driver.program import MESSAGES, report_messages
from fdasp._engine import cleanings
from fdasp._fast.layers import Layers
from fdasp._ground import aspif
from fdasp._ground.aspif import CHOICE, COST, EDGE, RULE, TRUE, GroundRule
from fdasp._ground.components import simplified
from fdasp._model import boxes, watch
from fdasp._model.boxes import Chased
from fdasp._model.cleaning import Cell, Optimum
from fdasp._model.values import Record

# Small regions share a program, up to this many cells. The search by cores is quadratic in a larger one.
_BATCH_CELLS = 2_000
# What a user's rules may read without seeing the world in which a cleaning is chased.
_OF_THE_TABLE = ("row/1", "maximal/1", "conflict/3", "inconsistent/0")
_ATOMS = {"erases": "erased", "leaves": "cleaned"}
"""The predicate behind each term that the questions show."""


class Region(NamedTuple):
    """Or a part of one."""

    cells: Sequence[Cell]
    rules: Sequence[str] = ()
    is_open: bool = False
    """An optimal cleaning may erase some of its cells."""


def _united(parts: Sequence[Region]) -> Region:
    """In a fixed order, so that clingo breaks its ties alike on every run."""
    cells = sorted({cell for part in parts for cell in part.cells})
    return Region(cells, sorted(rule for part in parts for rule in part.rules), any(part.is_open for part in parts))


def _links(chased: Chased, changing: Collection[str]) -> Iterator[Region]:
    """One for each dependency and left-hand value."""
    conflicts = {(item.dependency, item.left) for item in chased.conflicts}
    for item in chased.dependencies:
        holders: dict[Record, list[int]] = {}
        lefts = zip(*(chased.columns[at] for at in chased.positions(item.left)), strict=True)
        for row, left in enumerate(watch.in_blocks(lefts), 1):
            for key in product(*left):
                holders.setdefault(key, []).append(row)
        names = [name for name in (*item.left, item.right) if name in changing]
        for key, rows in watch.in_blocks(holders.items()):
            yield Region(list(product(rows, names)), is_open=(item, key) in conflicts)


def _open_regions(parts: Sequence[Region], quiet: Sequence[Region]) -> list[Region]:
    linked = boxes.components(parts, lambda part: part.cells)
    regions = [_united(own) for own in linked if any(part.is_open for part in own)]
    cells = {cell for region in regions for cell in region.cells}
    touching = [part._replace(cells=own) for part in quiet if (own := [cell for cell in part.cells if cell in cells])]
    return sorted(map(_united, boxes.components([*regions, *touching], lambda part: part.cells)))


def _batches(regions: Iterable[Region]) -> Iterator[Region]:
    batch: list[Region] = []
    size = 0
    for region in regions:
        if batch and size + len(region.cells) > _BATCH_CELLS:
            yield _united(batch)
            batch, size = [], 0
        batch.append(region)
        size += len(region.cells)
    if batch:
        yield _united(batch)


def _is_quiet(rule: GroundRule) -> bool:
    """Whether it asks nothing of a model in which no atom holds, and no more of any model than of a larger one."""
    if min(rule.body, default=0) < 0 or min(rule.weights or (), default=0) < 0:
        return False
    needs_an_atom = bool(rule.body) if rule.weights is None else rule.bound > 0
    return rule.kind in (CHOICE, COST) or (rule.kind == RULE and len(rule.head) < 2 and needs_an_atom)


def _of_rules(rules: Mapping[int, GroundRule], shown: Mapping[int, terms.Function]) -> Region:
    """For rules that share atoms, each with a number of its own. `shown` has the terms of erased/2 and cleaned/3."""

    def name(atom: int) -> str:
        if atom not in shown:
            return f"_ground({atom})"
        return terms.spell(shown[atom]._replace(name=_ATOMS[shown[atom].name]))

    about = [shown[atom] for atom in aspif.atoms_of(rules.values()) if atom in shown]
    is_quiet = all(map(_is_quiet, rules.values())) and all(term.name == "erases" for term in about)
    texts = [aspif.as_text(rule, name, number) for number, rule in rules.items()]
    return Region([(term.arguments[0], term.arguments[1]) for term in about], texts, not is_quiet)


class Regions:
    """For the stock chase, or the classical one."""

    def __init__(self, layers: Layers, only: tuple[str, ...]) -> None:
        self._layers, self._problem, self._codec = layers, layers.driver.problem, layers.driver.codec
        rules = self._problem.rules.with_group("cleaning")
        added = set(linker(rules).added).difference(layers.changes.table_facts)
        self._steering = [item for item in link(rules, "cleanings").own if item in added and item.form != "directive"]
        self._rules, self._chased = rules, layers.chase.rows.chased
        self._right_sides = tuple(dict.fromkeys(item.right for item in self._chased.dependencies))
        self._erasable = only or self._right_sides

    def _question(self) -> str | None:
        """The one that grounds the user's rules. None if they change cleaning.lp, or look into its chase."""
        changed, linking = self._layers.changes, linker(self._rules)
        if changed.alter("cleaning") or "cell/3" in derived_by(changed.table_facts):
            return None
        erased, cleaned = map(linking.name_of, ("erased/2", "cleaned/3"))
        reached = linking.graph.reach(read_by(self._steering), {erased, cleaned, *_OF_THE_TABLE})
        if reached & {*map(linking.name_of, stock.derives("cleaning")), "clean_only/1"} - {erased, cleaned}:
            return None
        return "steering_values" if cleaned in reached else "steering"

    def steered(self) -> list[Region] | None:
        """The user's ground rules, by component. None if they cannot be told apart from the whole program."""
        if (question := self._question()) is None:
            return None
        if not self._steering:
            return []
        program, given = self._layers.task(self._layers.plan(question), Asked(only=self._erasable))
        with watch.phase("ground"):
            ground = simplified(aspif.ground(program.with_facts(given), program.perform))
        messages = {text: atom for text, atom in ground.shown.items() if text.startswith(MESSAGES)}
        if set(messages.values()) - {TRUE} or any(rule.kind == EDGE for rule in ground.rules):
            return None
        report_messages(terms.atoms(" ".join(messages)))
        guessed = {atom: text for text, atom in ground.shown.items() if text not in messages}
        rules = [rule for rule in ground.rules if not rule.head or rule.head[0] not in guessed]
        atoms = sorted(aspif.atoms_of(rules).intersection(guessed))
        shown = dict(zip(atoms, terms.parse(" ".join(map(guessed.__getitem__, atoms))), strict=True))
        components = boxes.components(list(enumerate(rules)), lambda item: aspif.atoms_of(item[1:]))
        return [_of_rules(dict(own), shown) for own in components]

    def _facts(self, batch: Region, constant: Sequence[str]) -> str:
        """Its cells, and the other cells of its rows that make up left-hand values."""
        rows = dict.fromkeys(row for row, _ in batch.cells)
        lines = [*map(facts.dependency, self._chased.dependencies), *facts.clean_only(self._erasable), *batch.rules]
        columns = dict(zip(self._problem.table.attributes, self._problem.table.columns, strict=True))
        for row, name in watch.in_blocks((*batch.cells, *product(rows, constant))):
            if (value := columns[name][row - 1]) is not None:
                lines += facts.cells(row, {name: value}, self._codec)
        return "\n".join(lines)

    def _filled(self) -> Optimum:
        """Where nothing is erased, the table's own chase fills the nulls."""
        found = Optimum(0, {})
        for name, at in zip(self._right_sides, self._chased.positions(self._right_sides), strict=True):
            cells = zip(self._problem.table.column(name), self._chased.columns[at], strict=True)
            for row, (given, values) in enumerate(watch.in_blocks(cells), 1):
                if given is None and len(values) == 1:
                    found.values[row, name] = set(values)
        return found

    def optimum(self, steered: Sequence[Region], break_ties: bool) -> Optimum | None:
        chased, changing = self._chased, {*self._erasable, *self._right_sides}
        constant = [name for name in boxes.attributes_of(chased.dependencies) if name not in changing]
        with watch.phase("split"):
            parts = [*_links(chased, changing), *(part for part in steered if part.is_open)]
            batches = list(_batches(_open_regions(parts, [part for part in steered if not part.is_open])))
        program = link(replace(self._rules, added=(), constants=()), "cleanings")
        programs = [program.with_facts(self._facts(batch, constant)) for batch in batches]
        erased, values = self._filled()
        for position, outcome in solving.solve_each(programs, cleanings.ask(break_ties), self._problem.off):
            if not outcome.number:
                return None
            found = cleanings.read(outcome.models, batches[position].cells, self._codec)
            erased += found.erased
            values.update(found.values)
        return Optimum(erased, values)
