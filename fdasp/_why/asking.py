"""The program around an atom on a table. A large D* is cut down first, where the engine knows how."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from fdasp._driver import asp_files, library, stock, terms
from fdasp._driver.asp_files import File
from fdasp._driver.graph import Graph, derived_by
from fdasp._driver.linking import check_for_join, link, linker, with_cleaning_for
from fdasp._driver.program import Program, Task
from fdasp._engine.engine import Engine
from fdasp._lint import overflow
from fdasp._model import boxes, watch
from fdasp._model.errors import InputError
from fdasp._model.query import Query
from fdasp._model.values import Row
from fdasp._why.telling import Why
from fdasp._why.traced import GOAL, Traced, role

FEW_TUPLES = 20_000
"""Up to so many, a reason goes through the definitions over tuples, which are the easier to read."""


class _Question:
    def __init__(self, engine: Engine, body: str, query: Query | None, probe: Row | None) -> None:
        self._engine, self._body, self._query, self._probe = engine, body, query, probe
        rules = engine.problem.rules.plus([asp_files.asp(f"{GOAL} :- {body}.", "atom")])
        self._asking = type(engine)(replace(engine.problem, rules=rules), engine.codec)
        self._asking.check_rules(None)
        self._goal = asp_files.statements(rules.added[-1])[-1]
        self._rules = with_cleaning_for(self._asking.problem.rules_for(query), set(self._goal.reads))
        self._program = link(self._rules, self._entry)
        self._check_inputs()

    @cached_property
    def _entry(self) -> str:
        """The repairs come with an open atom, and with rules that could leave none, unless it is about a cleaning."""
        linking = linker(self._rules)
        may_fail = any(role(item, linking.graph) == "constraint" for item in linking.changed)
        is_open = may_fail or not linking.graph.is_determined(self._goal.reads)
        return "why_in_repairs" if is_open and "cleaning" not in self._rules.beside else "why"

    @cached_property
    def _resting(self) -> Collection[str]:
        """The predicates on which the atom rests."""
        return Graph(asp_files.statements(File("", self._program.text))).below(self._goal.reads)

    def _check_inputs(self) -> None:
        if self._query and self._query.blocks:
            check_for_join(self._asking.problem.rules, self._program)
        needs = (("select/2", "a query (-q)", self._query), ("probe/3", "a tuple (--tuple)", self._probe))
        for signature, option, given in needs:
            if signature in self._resting and not given and signature not in derived_by(self._program.own):
                raise InputError(f"atom: {min(self._goal.reads)} rests on {signature}, so it needs {option}")

    def _run(self, engine: Engine, program: Program, columns: Sequence[str] | None = None, more: str = "") -> Traced:
        """The program expands D* on these `columns`, or on all."""
        engine.refuse_too_large(program, columns)
        return Traced.of(Task(overflow.guarded(program), engine.facts(program, self._query, self._probe) + more))

    def _run_lean(self, engine: Engine) -> Traced:
        """Over parts, as far as the rules and the atom allow."""
        lean = link(self._rules, self._entry, form=self._asking.form_for(self._program))
        named = self._query.named if self._query else ()
        return self._run(engine, lean, named if "factored/projection" in lean.modules else None)

    def _boxes_of(self, rows: Sequence[int]) -> list[boxes.Box]:
        columns = self._engine.chased().columns
        return [*{tuple(column[row] for column in columns) for row in rows}]

    def _are_few(self, rows: Sequence[int]) -> bool:
        return boxes.volume(self._boxes_of(rows)) <= FEW_TUPLES

    def _groups(self) -> list[list[int]]:
        """Groups of linked rows, outside of which the atom cannot hold. Empty if that is not known."""
        is_in_one_group = self._goal.reads <= library.predicates("one_group")
        groups = self._engine.linked_rows(self._body) if is_in_one_group else []
        if not self._query or "select/2" not in self._resting:
            return groups
        among = self._boxes_of([row for group in groups for row in group])
        if boxes.volume(among) <= FEW_TUPLES:
            return groups
        projection = self._engine.projection(self._query, among)
        return [group for group in groups if projection.answers_from(self._boxes_of(group))] or groups[:1]

    def _on_rows(self, rows: Sequence[int]) -> Traced:
        part = self._asking.on_rows(rows)
        found = self._run(part, self._program) if self._are_few(rows) else self._run_lean(part)
        if self._entry == "why_in_repairs":
            found = found.with_optimum(self._engine.cost())
        return found.with_note(f"The reason is traced on {len(rows):,} rows; the others are repaired apart from them.")

    @property
    def _without_goal(self) -> Program:
        return replace(self._program, own=tuple(item for item in self._program.own if item.place != self._goal.place))

    def _on_cells(self) -> Traced | None:
        is_alone = self._entry == "why" and all(item.form == "directive" for item in self._without_goal.own)
        if not is_alone or boxes.volume(boxes.padded(self._engine.outline_boxes())) <= FEW_TUPLES:
            return None
        if not (cells := self._engine.witness_cells(self._body)):
            return None
        found = self._run(self._asking.on_cells(cells), self._program)
        count = len(set[int]().union(*cells.values()))
        columns = ", ".join(name for name in self._engine.attributes() if name in cells)
        return found.with_note(f"The reason is traced on {columns}, in {count:,} of the rows, which decide it.")

    def _on_columns(self) -> Traced | None:
        idle = self._engine.idle_columns(self._without_goal, self._body, self._query)
        if not idle or not self._goal.reads <= _blind_to_columns():
            return None
        kept = [name for name in self._engine.attributes() if name not in idle]
        projected = boxes.projected(self._engine.outline_boxes(), self._engine.outline().positions(kept))
        if boxes.volume(projected) > FEW_TUPLES:
            return None
        ignored = "".join(f"\nignored({terms.quote(name)})." for name in idle)
        found = self._run(self._asking, self._program, kept, ignored)
        return found.with_note(f"Tuples are written without {', '.join(idle)}, on which nothing here rests.")

    def traced(self) -> Traced:
        if self._goal.reads <= library.predicates("sub_tuples") and (found := self._on_cells()):
            return found
        expands = "tuples" in self._program.modules and not self._rules.beside
        if not expands or boxes.volume(self._engine.outline_boxes()) <= FEW_TUPLES:
            return self._run(self._asking, self._program)
        groups = self._groups()
        rows = [row for group in groups for row in group]
        if rows and self._are_few(rows):
            return self._on_rows(rows)
        if found := self._on_columns():
            return found
        if groups and self._are_few(groups[0]):
            found = self._on_rows(groups[0])
            if found.holds == "always":  # in one group, and so in the table
                return found
        return self._on_rows(rows) if 0 < len(rows) < len(self._engine.table) else self._run_lean(self._asking)


def _blind_to_columns() -> set[str]:
    """The predicates of the layers, but for the private ones that walk through the columns of a tuple."""
    walking = {name for name in stock.derives("tuples") if name.startswith("_")}
    return set[str]().union(*map(stock.derives, library.CORE)) - walking


def why(
    engine: Engine, body: str, query: Query | None, probe: Row | None, written: str = "", private: bool = False
) -> Why:
    """`body` is the atom in clingo's language. Unless it is ground, `written` is how the user gave it."""
    with watch.phase("why"):
        found = _Question(engine, body, query, probe).traced()
        return found.told(body, engine.table.attributes, engine.table, written, private)
