"""What a Database asks. `_fast/engine.py` overrides some of it, and changes no result."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice, product
from typing import Self

from fdasp._direct.joins import Joiner
from fdasp._driver import terms, variants
from fdasp._driver.driver import Driver, LazyRepair
from fdasp._driver.facts import Codec
from fdasp._driver.linking import Form, link
from fdasp._driver.problem import NOTHING_ASKED, Asked, Numbers, Problem
from fdasp._driver.program import Program, Task, report_messages
from fdasp._engine import cleanings, unions
from fdasp._engine.goals import Goals
from fdasp._engine.projection import Projection
from fdasp._ground.asking import SolveOptions
from fdasp._ground.grounded import Grounded
from fdasp._ground.sampling import ModelSampler
from fdasp._lint import lint, overflow, own_kinds
from fdasp._lint.order import Orders
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box
from fdasp._model.cleaning import Optimum
from fdasp._model.errors import InputError, LimitError, warn
from fdasp._model.kinds import POSSIBLE, STOCK_KINDS
from fdasp._model.query import Query, too_large_a_join
from fdasp._model.values import Choice, Conflict, Record

SHORTCUTS = (
    "slices",
    "probes",
    "boxes",
    "bounds",
    "prune",
    "parts",
    "components",
    "cuts",
    "reuse",
    "parallel",
    "joins",
    "regions",
)
"""docs/architecture.md says what each does, and why it changes no result."""


def switched_off(shortcuts: bool | Iterable[str]) -> frozenset[str]:
    """`shortcuts` is True, False, or the names of those to use."""
    if isinstance(shortcuts, bool):
        return frozenset(() if shortcuts else SHORTCUTS)
    names = {shortcuts} if isinstance(shortcuts, str) else set(shortcuts)
    for name in sorted(names.difference(SHORTCUTS)):
        raise InputError(f"there is no shortcut {name!r}; choose from {', '.join(SHORTCUTS)}")
    return frozenset(SHORTCUTS) - names


class Engine(Driver):
    def __init__(self, problem: Problem, codec: Codec | None = None) -> None:
        super().__init__(problem, codec)
        self.options = SolveOptions(problem.off)
        self._is_linted = not problem.rules
        self._orders = Orders(problem, self.codec)
        self.fewest_erasures: int | None = None
        """Kept from a cleaning that was free to erase on every right side."""

    # A user's rules are linted before they first run, and run with guards against overflow.

    def check_rules(self, outputs: frozenset[str] | None) -> None:
        """`outputs` are predicates that the caller reads; None means any."""
        lint.check(self.problem.rules, outputs)
        lint.check_columns(self.problem.rules, self.table.attributes)
        lint.check_values(self.problem.rules, self.codec.terms_of, has_table=True)
        lint.check_doubts(self.problem.rules, self.codec.terms_of)
        self._warn_of_order()
        self._is_linted = True

    def _warn_of_order(self, selected: tuple[str, ...] = ()) -> None:
        for doubt in self._orders.new_doubts(selected) if self.problem.rules else ():
            warn(doubt)

    def asked(self, query: Query) -> Asked:
        """Only the query tells which columns the rules meet in an answer."""
        self._warn_of_order(query.coded)
        return super().asked(query)

    def _lint_once(self) -> None:
        if not self._is_linted:
            self.check_rules(frozenset())

    def task(self, question: str, asked: Asked = NOTHING_ASKED) -> Task:
        self._lint_once()
        program, facts = super().task(question, asked)
        if asked.query and asked.query.blocks:
            self._refuse_large_join(asked.query, asked.numbers)
        return Task(overflow.guarded(program), facts)

    def _refuse_large_join(self, query: Query, numbers: Numbers) -> None:
        """clingo grounds every combination that meets the equalities, and only then tests the other conditions."""
        if (most := self.problem.max_tuples) is None:
            return
        joiner = Joiner(
            self.problem.tables, self.attributes(), boxes.expand(self.outline_boxes()), numbers, self.problem.texts
        )
        for block in query.blocks:
            if sum(1 for _ in islice(watch.in_blocks(joiner.combinations(block)), most + 1)) > most:
                raise too_large_a_join(block, most)

    def whole_program(self, name: str, shows: str | None = None, query: Query | None = None) -> Program:
        self._lint_once()
        return overflow.guarded(super().whole_program(name, shows, query))

    def attributes(self) -> tuple[str, ...]:
        self._lint_once()
        return super().attributes()

    def answers(self, query: Query, kind: str) -> set[Record]:
        """A LimitError's `partial` is the pair of the proved and the undecided tuples, where these are known."""
        if kind in STOCK_KINDS or (kind == POSSIBLE.name and not own_kinds.redefine_possible(self.problem.rules)):
            found = self.found(query, kind)
        else:
            found = self.found(query, "kind", kind)
        own = unions.as_yielded(self, query)
        return {own.get(answer, answer) for answer in found} if own else found

    @cached_property
    def holders_of_own_keys(self) -> dict[tuple[tuple[str, ...], Record], list[int]]:
        """Where a user's rules form the left-hand values, the boxes do not tell which rows hold those in conflict."""
        rules = self.problem.rules
        if all("key/3" not in item.derives or variants.is_shipped(item.place) for item in rules.own()):
            return {}
        program = overflow.guarded(link(rules, "holders", False))
        found: dict[tuple[tuple[str, ...], Record], list[int]] = {}
        for left, key, row in program.only_model(self.facts(program))["held_by"]:
            rows = found.setdefault((terms.side(left), self.codec.values(terms.side(left), key)), [])
            if row in range(1, len(self.table) + 1):
                rows.append(row - 1)
        return found

    def optimum(self, only: tuple[str, ...], break_ties: bool) -> Optimum | None:
        """None if there is no cleaning."""
        program, facts = self.task("cleanings", Asked(only=only))
        outcome = program.attempt(facts, cleanings.ask(break_ties))
        if not outcome.number:
            return None
        report_messages(terms.atoms(outcome.models[-1]))
        cells = product(range(1, len(self.table) + 1), self.table.attributes)
        return cleanings.read(outcome.models, cells, self.codec)

    # The ground program.

    def ground(self, question: str, listed: bool = False) -> Grounded:
        return Grounded(self.task(question), self.options, listed)

    def goals(self, question: str, query: Query, candidates: Collection[Record] | None = None) -> Goals:
        """A question about a query, ready to ground. Only the `candidates` need come out right, if there are any."""
        return Goals(self, query, self.task(question, self.asked(query)))

    def shares(self, query: Query) -> dict[Record, Fraction]:
        with watch.phase("shares"):
            found, own = self.goals("shares", query).shares(), unions.as_yielded(self, query)
            return {own.get(answer, answer): share for answer, share in found.items()}

    def lacking(self, query: Query, answers: Sequence[Record]) -> list[list[Choice] | None]:
        with watch.phase("repairs"):
            return self.goals("lacking", query, set(answers)).lacking(answers)

    @cached_property
    def ground_repairs(self) -> Grounded:
        return self.ground("repairs", listed=True)

    def samples(self, seed: int) -> Iterator[LazyRepair]:
        """Without end, drawn uniformly."""
        grounded = self.ground_repairs.settled()
        for atoms in ModelSampler(self.options).models(grounded.split, grounded.listed_atoms, grounded.projected, seed):
            yield partial(self.repair, partial(grounded.model, atoms))

    def cost(self) -> dict[int, int]:
        """That of the optimal repairs, by priority, the highest first. It is empty without a preference."""
        is_weighed = self.problem.rules and any(item.form == "preference" for item in self.program("repairs", None).own)
        return self._ground_for_cost().cost() if is_weighed else {}

    def _ground_for_cost(self) -> Grounded:
        return self.ground_repairs

    def _on(self, part: Problem) -> Self:
        """For a part of the tables. The rules were linted against the whole."""
        other = type(self)(part, self.codec)
        other._is_linted, other._orders = True, self._orders
        return other

    def on_rows(self, rows: Collection[int]) -> Self:
        return self.on_cells(dict.fromkeys(self.table.attributes, rows))

    def on_cells(self, rows_by_column: Mapping[str, Collection[int]]) -> Self:
        """The other cells become null, so that every row keeps its number."""
        columns = []
        for name in self.table.attributes:
            kept = set(rows_by_column.get(name, ()))
            columns.append([item if row in kept else None for row, item in enumerate(self.table.column(name))])
        return self._on(replace(self.problem, table=replace(self.table, columns=tuple(columns))))

    def projection(self, query: Query, among: Sequence[Box]) -> Projection:
        """The stock query over some boxes, for a caller that looks for the tuples behind an answer."""
        return Projection(self.problem, self.chased(), among, query, self.asked(query).numbers)

    # What only a faster engine can know.

    def judges_quickly(self) -> bool:
        """Whether a truth value needs no chase of the whole table."""
        return False

    def is_product_of_boxes(self) -> bool:
        """Whether D* is known to be the union of the products of the maximal boxes, as tuples.lp has it."""
        return not self.problem.rules

    def has_disjoint_boxes(self) -> bool:
        """Whether it is known that no two maximal boxes share a tuple."""
        return not self.problem.rules

    def stopped_conflicts(self, error: LimitError) -> tuple[str, list[Conflict]]:
        """Why the conflicts were not all listed, and those that were proved."""
        return str(error), []

    def linked_rows(self, body: str) -> list[list[int]]:
        """For an atom of `why`, groups of rows that are repaired alone, and outside of which it cannot hold."""
        return []

    def idle_columns(self, program: Program, body: str, query: Query | None) -> list[str]:
        """Columns that bear neither on this program nor on an atom of `why`."""
        return []

    def witness_cells(self, body: str) -> dict[str, list[int]]:
        """For an atom of `why` about sub-tuples, the rows that decide it, by column."""
        return {}

    def form_for(self, program: Program) -> Form:
        """The form in which to link the user's statements in this program over tuples."""
        return Form.TUPLES
