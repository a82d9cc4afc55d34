"""The first layer: the boxes, the conflicts and the maximal boxes, each by its accelerator or else by clingo."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, cached_property, partial

from fdasp._driver import facts, library, linking, terms
from fdasp._driver.terms import Term
from fdasp._fast.changes import Changes
from fdasp._model import watch
from fdasp._model.boxes import NULL, Box, Chased
from fdasp._model.errors import LimitError
from fdasp._model.values import Conflict, Dependency
from fdasp._reasoners import accelerators
from fdasp._reasoners.accelerators import Permits, reduction
from fdasp._reasoners.accelerators.chase import Chaser, Widest, as_sets
from fdasp._reasoners.asp import blow_up, tasks
from fdasp._reasoners.asp.decoding import ChasedRows, Decoder
from fdasp._reasoners.asp.inputs import NOTHING_ASKED, InputFacts, Supplies
from fdasp._reasoners.problem import Problem


class ChaseLayer:
    def __init__(self, problem: Problem, inputs: InputFacts, changes: Changes, permits: Permits) -> None:
        self._problem, self._inputs, self._changes, self._permits = problem, inputs, changes, permits
        self._codec = inputs.codec
        self.watch = blow_up.ChaseWatch(problem.max_tuples)

    def _derive(self, shows: tuple[str, ...], supplies: Supplies) -> terms.Atoms:
        form = self._changes.form(shows)
        program, read = tasks.prepare(self._problem.rules, form, shows, supplies)
        return tasks.with_facts(program, read, self._inputs, NOTHING_ASKED).derive()

    @cached_property
    def _stated(self) -> terms.Atoms | None:
        """The cells and dependencies that the rules state as facts, if they could as well stand in the input."""
        table, stated = self._problem.table, self._changes.table_facts
        if not stated:
            return terms.atoms("")
        found = tasks.ProgramTask(linking.alone(self._problem.rules, stated), "").derive()
        for left, right in found["fd"]:
            names = [*(left if type(left) is tuple and 1 < len(left) <= 6 else [left]), right]
            if len(set(names)) < len(names) or not set(names).issubset(table.attributes):
                return None
        for row, name, value in found["cell"]:
            if not (isinstance(row, int) and row > 0 and name in table.attributes and isinstance(value, str)):
                return None
            if row <= len(table) and table.column(name)[row - 1] is not None:
                return None
        return found if len({cell[:2] for cell in found["cell"]}) == len(found["cell"]) else None

    def _before_the_chase(self, stated: terms.Atoms) -> ChasedRows:
        table = self._problem.table
        added = sorted({row for row, _, _ in stated["cell"] if row > len(table)})
        position = {row: at for at, row in enumerate(added, len(table))}
        columns = [as_sets(column) + [NULL] * len(added) for column in table.columns]
        for row, name, value in stated["cell"]:
            column = columns[table.attributes.index(name)]
            column[position.get(row, row - 1)] = frozenset([self._codec.value(name, value)])
        more = sorted(Dependency(terms.side(left), right) for left, right in stated["fd"])
        dependencies = list(dict.fromkeys([*self._problem.dependencies, *more]))
        return ChasedRows(Chased(table.attributes, dependencies, columns, []), [*range(1, len(table) + 1), *added])

    def _by_clingo(self) -> ChasedRows:
        table = self._problem.table
        if self._stated is None or self._changes.alter("schema"):
            nulls = [[NULL] * len(table) for _ in table.attributes]
            chased = Chased(table.attributes, self._problem.dependencies, nulls, [])
            rows, shows, had_cells = ChasedRows(chased, [*range(1, len(table) + 1)]), "boxes", None
        else:
            rows, shows = self._before_the_chase(self._stated), "changed_cells"
            had_cells = {name for name, *box in zip(rows.names, *rows.chased.columns, strict=True) if any(box)}
        found = self._derive((shows, "conflicts"), {})
        decoder = Decoder(rows, self._codec)
        decoder.boxes(found, had_cells)
        decoder.conflicts(found)
        # The other layers take a left side apart as the stock schema does.
        rows.faithful &= "schema" not in self._problem.rules.swapped
        rows.faithful &= self._changes.derived.isdisjoint(("lhs/3", "width/2"))
        return rows

    def _in_python(self, stated: terms.Atoms, on_wide: Callable[[Widest], None]) -> ChasedRows:
        rows = self._before_the_chase(stated)
        chased, chaser = rows.chased, Chaser(rows.chased.dependencies, on_wide)
        columns = dict(zip(chased.attributes, chased.columns, strict=True))
        try:
            chased.conflicts = chaser.chase(columns)
        except (LimitError, MemoryError) as error:
            raise LimitError(self.watch.with_cause(str(error) or watch.OUT_OF_MEMORY)) from None
        finally:
            if self._permits.allow(accelerators.CONFLICTS):
                self.watch.proved = max(self.watch.proved, chaser.proved, key=len)
        chased.columns = list(columns.values())
        if not self._permits.use(accelerators.CONFLICTS):
            Decoder(rows, self._codec).conflicts(self._derive(("conflicts",), self._box_supplies(rows)))
        return rows

    def _chase(self, on_wide: Callable[[Widest], None]) -> ChasedRows:
        with watch.phase("chase"):
            if self._stated is None or not self._permits.use(accelerators.CHASE):
                return self._by_clingo()
            return self._in_python(self._stated, on_wide)

    @cached_property
    def rows(self) -> ChasedRows:
        return self._chase(self.watch.note)

    def is_consistent(self) -> bool:
        """It does not wait for a chase that blows up."""
        if "rows" not in vars(self) and self._permits.allow(accelerators.CONFLICTS):
            try:
                self.rows = self._chase(blow_up.stop_early)
            except blow_up.BlownUpError:
                return False
        return self.consistency[1]

    @cached_property
    def of_table(self) -> Chased:
        """Without the rows that rules add."""
        chased, size = self.rows.chased, len(self._problem.table)
        if len(self.rows.names) == size:
            return chased
        return replace(chased, columns=[column[:size] for column in chased.columns])

    @property
    def has_stock_boxes(self) -> bool:
        """Each box is then the closure of any of its tuples."""
        return self._stated is not None and not self._changes.alter(*accelerators.CHASE.stands_for)

    @property
    def is_stock(self) -> bool:
        """The maximal boxes are then disjoint, and each has all the values of its conflicts."""
        return self.has_stock_boxes and not self._changes.alter(*library.CHASE)

    @property
    def can_be_passed_up(self) -> bool:
        return "slices" not in self._problem.off and self._changes.chase_is_settled and self.rows.faithful

    def _ask_about_boxes(self, shows: str) -> terms.Atoms:
        if not self.can_be_passed_up:
            return self._derive((shows,), {})
        return self._derive((shows,), {**self._box_supplies(self.rows), "conflict/3": self.conflict_facts})

    @cached_property
    def _maximal_by_clingo(self) -> list[tuple[Term, Box]] | None:
        if self.rows.faithful and self._stated is not None and self._permits.use(accelerators.REDUCTION):
            return None
        with watch.phase("reduce"):
            found = {row for (row,) in self._ask_about_boxes("maximal")["maximal"]}
        self.rows.faithful &= found.issubset(self.rows.names)
        boxes = zip(*self.rows.chased.columns, strict=True)
        return [(name, box) for name, box in zip(self.rows.names, boxes, strict=True) if name in found]

    @cached_property
    def boxes(self) -> list[Box]:
        """The distinct maximal boxes."""
        if self._maximal_by_clingo is not None:
            return list(dict.fromkeys(box for _, box in self._maximal_by_clingo))
        with watch.phase("reduce"):
            return reduction.maximal(self.rows.chased.columns, self.has_stock_boxes)

    @cached_property
    def maximal(self) -> dict[Term, Box]:
        """The rows of maximal/1, with their boxes."""
        if self._maximal_by_clingo is not None:
            return dict(self._maximal_by_clingo)
        last_first = zip(*map(reversed, self.rows.chased.columns), strict=True)
        first_row = dict(watch.in_blocks(zip(last_first, reversed(self.rows.names), strict=True)))
        return {first_row[box]: box for box in self.boxes}

    @cached_property
    def consistency(self) -> tuple[int, bool]:
        """The number of the table's rows that are in no conflict, and whether it is consistent."""
        chased, size = self.rows.chased, len(self._problem.table)
        if self.rows.faithful and self._permits.use(accelerators.CONFLICTS):
            clashing = chased.clashing_rows(everywhere=not self.has_stock_boxes)
            return size - sum(row < size for row in clashing), not clashing and not chased.conflicts
        found = self._ask_about_boxes("consistency")
        return size - sum(row in range(1, size + 1) for (row,) in found["clashing"]), not found["inconsistent"]

    def conflict_facts(self, conflicts: list[Conflict] | None = None) -> list[str]:
        found = self.rows.chased.conflicts if conflicts is None else conflicts
        return sorted(facts.conflict(item, self._codec) for item in found)

    def _box_facts(self, rows: ChasedRows) -> Iterator[str]:
        names = [*map(terms.spell, rows.names)]
        for attribute, column in zip(rows.chased.attributes, rows.chased.columns, strict=True):
            spelt = cache(partial(facts.cells_of, attribute, self._codec))
            for name, values in zip(names, column, strict=True):
                yield from [f"{name},{cell}" for cell in spelt(values)]

    def _box_supplies(self, rows: ChasedRows) -> Supplies:
        def filled() -> Iterator[str]:
            return (terms.spell(name) for name, *box in zip(rows.names, *rows.chased.columns, strict=True) if any(box))

        supplies: Supplies = {"box/3": partial(self._box_facts, rows), "row/1": filled}
        if self._changes.alter("schema") or self._stated is None:
            return supplies
        return {**supplies, "attribute/1": tuple}  # the input has them all

    def supplies(self) -> Supplies:
        """The whole layer as facts, where that is the same as running its rules."""
        if not self.can_be_passed_up:
            return {}
        if self._maximal_by_clingo is not None and not self.rows.faithful:
            return {}
        above: Supplies = {"conflict/3": self.conflict_facts, "maximal/1": lambda: map(terms.spell, self.maximal)}
        return {**self._box_supplies(self.rows), **above}
