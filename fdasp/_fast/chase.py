"""A chase that follows from the table alone: run once, by accelerators or else by clingo, and passed up as facts."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache, cached_property, partial
from itertools import compress
from typing import TypeAlias

from fdasp._driver import decoding, facts, terms
from fdasp._driver.decoding import ChasedRows, Decoder
from fdasp._driver.facts import InputFacts
from fdasp._driver.linking import Form, link, linker
from fdasp._driver.problem import MAX_TUPLES, NOTHING_ASKED, Asked, Problem
from fdasp._driver.program import Program, Task
from fdasp._driver.terms import Term
from fdasp._fast import accelerators
from fdasp._fast.accelerators import classical, reduction
from fdasp._fast.accelerators.chase import Chaser, Widest, as_sets
from fdasp._fast.changes import changes
from fdasp._fast.plan import Established, Plan, has_stock_boxes, plan, plan_for_join
from fdasp._lint import overflow
from fdasp._model import watch
from fdasp._model.boxes import NULL, Box, Chased
from fdasp._model.errors import LimitError, warn
from fdasp._model.values import Conflict, Dependency

LazyFacts: TypeAlias = Mapping[str, Callable[[], Iterable[str]]]
"""By predicate. Each function gives the arguments of the facts, and is called only if the program reads them."""

# In left-hand values of one row, under one dependency.
_BLOWN_UP, _WORTH_NAMING = 100_000, 100


class _BlownUpError(Exception):
    """Sets that large come only from conflicts, so the table is inconsistent."""


def _stop_early(widest: Widest) -> None:
    if widest.keys > _BLOWN_UP:
        raise _BlownUpError


class ChaseWatch:
    """What there is to tell when a chase is stopped."""

    def __init__(self, max_tuples: int | None) -> None:
        self._most = None if max_tuples is None else max(max_tuples, MAX_TUPLES)
        self._widest: Widest | None = None
        self.proved: list[Conflict] = []

    def note(self, widest: Widest) -> None:
        self._widest = max(self._widest or widest, widest, key=lambda item: item.keys)
        if self._most is not None and widest.keys > self._most:
            raise LimitError(f"the chase blows up past the limit of {self._most:,} (--max-tuples)")
        if widest.keys > _BLOWN_UP:
            warn(f"the table is inconsistent, and the rest of its chase may take long: {widest}")

    def with_cause(self, stop: str) -> str:
        """The message of a stop, with what blew up, if anything did."""
        if self._widest and self._widest.keys > _WORTH_NAMING and str(self._widest) not in stop:
            return f"{stop}: {self._widest}"
        return stop


class ChaseLayer:
    """It runs without the user's constraints, which cannot change it. The engine checks those."""

    def __init__(self, problem: Problem, inputs: InputFacts) -> None:
        self._problem, self._inputs, self._codec = problem, inputs, inputs.codec
        self._changes = changes(problem.rules)
        self._rows: ChasedRows | None = None
        self._classical_clashes: set[int] | None = None
        """The rows in a conflict, where the accelerator for classical repairs found them."""
        self.watch = ChaseWatch(problem.max_tuples)

    def plan(self, question: str, found: Established, is_join: bool = False) -> Plan:
        made = (plan_for_join if is_join else plan)(self._problem.rules, self._problem.off, question, found)
        watch.current().plans[str(made)] = None
        return made

    def task(self, program: Program, form: Form, passed: LazyFacts, asked: Asked = NOTHING_ASKED) -> Task:
        """For a program that was linked without the rules for what is `passed`."""
        lines = [self._inputs.facts(program, asked)]
        for signature, arguments in passed.items():
            if (own := linker(self._problem.rules, form).name_of(signature)) in program.wanted:
                name = own.partition("/")[0]
                lines.append("".join([f"{name}({text})." for text in watch.in_blocks(arguments())]))
        return Task(overflow.guarded(program), "\n".join(lines))

    def _derive(self, entry: str, passed: LazyFacts) -> terms.Atoms:
        program = link(self._problem.rules, entry, False, Form.TUPLES, frozenset(passed))
        program, given = self.task(program, Form.TUPLES, passed)
        return program.only_model(given)

    # The boxes and the conflicts.

    @cached_property
    def _stated(self) -> terms.Atoms | None:
        """The cells and dependencies that the rules state as facts, if they could as well stand in the input."""
        table = self._problem.table
        if self._changes.alter("schema"):
            return None
        if not self._changes.table_facts:
            return terms.atoms("")
        found = overflow.guarded(link(self._problem.rules, "accelerators/stated", False)).only_model("")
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

    @property
    def before_the_chase(self) -> Established:
        return Established(fits=self._stated is not None)

    def _as_given(self, stated: terms.Atoms) -> ChasedRows:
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
        """Most cells do not change, so only those that do are read back, where the others are known."""
        if self._stated is None:
            return decoding.read_chase(self._derive("chase", {}), self._problem, self._codec)
        rows = self._as_given(self._stated)
        had_cells = {name for name, *box in zip(rows.names, *rows.chased.columns, strict=True) if any(box)}
        found, decoder = self._derive("accelerators/changed_cells", {}), Decoder(rows, self._codec)
        decoder.boxes(found, had_cells)
        decoder.conflicts(found)
        return rows

    def _in_python(self, rows: ChasedRows, made: Plan, on_wide: Callable[[Widest], None]) -> ChasedRows:
        chased, chaser = rows.chased, Chaser(rows.chased.dependencies, on_wide)
        columns = dict(zip(chased.attributes, chased.columns, strict=True))
        try:
            chased.conflicts = chaser.chase(columns)
        except (LimitError, MemoryError) as error:
            raise LimitError(self.watch.with_cause(str(error) or watch.OUT_OF_MEMORY)) from None
        finally:
            if accelerators.CONFLICTS in made.accelerators:
                self.watch.proved = max(self.watch.proved, chaser.proved, key=len)
        chased.columns = list(columns.values())
        if not made.use(accelerators.CONFLICTS):
            Decoder(rows, self._codec).conflicts(self._derive("conflicts", self._boxes_as_facts(rows)))
        return rows

    def _run(self, on_wide: Callable[[Widest], None]) -> ChasedRows:
        if self._rows is None:
            with watch.phase("chase"):
                made = self.plan("chase", self.before_the_chase)
                if self._stated is not None and made.use(accelerators.CHASE):
                    self._rows = self._in_python(self._as_given(self._stated), made, on_wide)
                elif self._stated is not None and made.use(accelerators.CLASSICAL):
                    rows = self._as_given(self._stated)
                    rows.chased.conflicts, self._classical_clashes = classical.conflicts(rows.chased)
                    self._rows = rows
                else:
                    self._rows = self._by_clingo()
        return self._rows

    @property
    def rows(self) -> ChasedRows:
        return self._run(self.watch.note)

    def blows_up(self) -> bool:
        """Whether its sets grow so large that the table must be inconsistent. It does not wait for them."""
        if accelerators.CONFLICTS in self.plan("chase", self.before_the_chase).accelerators:
            try:
                self._run(_stop_early)
            except _BlownUpError:
                return True
        return False

    # What follows from them.

    @property
    def _after_the_chase(self) -> Established:
        return self.before_the_chase._replace(exact=self.rows.is_exact)

    @cached_property
    def _maximal_rows(self) -> set[Term] | None:
        """None where the reduction's accelerator finds them."""
        if self.rows and self._classical_clashes is not None:
            return set(compress(self.rows.names, map(any, zip(*self.rows.chased.columns, strict=True))))
        made = self.plan("maximal", self._after_the_chase)
        if accelerators.REDUCTION in made.accelerators:
            return None
        with watch.phase("reduce"):
            return {row for (row,) in self._derive(made.entry, self.as_facts(made))["maximal"]}

    @cached_property
    def established(self) -> Established:
        """With the maximal boxes."""
        if self._changes.alter("rivals", "reduction") and not set(self.rows.names) >= (self._maximal_rows or set()):
            return self.before_the_chase
        return self._after_the_chase

    @cached_property
    def boxes(self) -> list[Box]:
        """The distinct maximal boxes."""
        if self._maximal_rows is not None:
            return list(dict.fromkeys(self.maximal.values()))
        watch.current().accelerators.add(accelerators.REDUCTION.name)
        with watch.phase("reduce"):
            return reduction.maximal(self.rows.chased.columns, has_stock_boxes(self._changes, self.before_the_chase))

    @cached_property
    def maximal(self) -> dict[Term, Box]:
        """The rows of maximal/1, with their boxes."""
        if self._maximal_rows is not None:
            return self.rows.boxes_of(self._maximal_rows)
        last_first = zip(*map(reversed, self.rows.chased.columns), strict=True)
        first_row = dict(watch.in_blocks(zip(last_first, reversed(self.rows.names), strict=True)))
        return {first_row[box]: box for box in self.boxes}

    @cached_property
    def consistency(self) -> tuple[set[int], bool]:
        """The table's rows that are in a conflict, and whether it is consistent."""
        made, table = self.plan("consistency", self._after_the_chase), self._problem.table
        chased, clashing = self.rows.chased, self._classical_clashes
        if clashing is None and not made.use(accelerators.CONFLICTS):
            return decoding.read_consistency(self._derive(made.entry, self.as_facts(made)), table)
        if clashing is None:
            clashing = chased.clashing_rows(everywhere=not has_stock_boxes(self._changes, self.before_the_chase))
        return clashing.difference(range(len(table), len(self.rows.names))), not clashing and not chased.conflicts

    # As facts.

    def conflict_facts(self, conflicts: list[Conflict]) -> list[str]:
        return sorted(facts.conflict(item, self._codec) for item in conflicts)

    def _cells(self, rows: ChasedRows, attributes: Collection[str]) -> Iterator[str]:
        names = [*map(terms.spell, rows.names)]
        for attribute, column in zip(rows.chased.attributes, rows.chased.columns, strict=True):
            if attribute in attributes:
                spelt = cache(partial(facts.cells_of, attribute, self._codec))
                for name, values in zip(names, column, strict=True):
                    yield from [f"{name},{cell}" for cell in spelt(values)]

    def left_cells(self) -> Iterator[str]:
        """The part of box/3 that keys.lp reads."""
        return self._cells(self.rows, {name for item in self.rows.chased.dependencies for name in item.left})

    def _boxes_as_facts(self, rows: ChasedRows) -> LazyFacts:
        def filled() -> Iterator[str]:
            return (terms.spell(name) for name, *box in zip(rows.names, *rows.chased.columns, strict=True) if any(box))

        cells = partial(self._cells, rows, rows.chased.attributes)
        return {"box/3": cells, "row/1": filled, "attribute/1": tuple}  # the input has every attribute

    def as_facts(self, made: Plan) -> LazyFacts:
        """What the plan passes up."""
        if not made.passed_up:
            return {}
        every: LazyFacts = {
            **self._boxes_as_facts(self.rows),
            "conflict/3": partial(self.conflict_facts, self.rows.chased.conflicts),
            "maximal/1": lambda: map(terms.spell, self.maximal),
        }
        return {signature: every[signature] for signature in every if signature in made.passed_up}
