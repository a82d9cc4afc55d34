"""A program's way through jobs/verdict.py, and its steps with their files and lines."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from fdasp._driver import asp_files, library, pool, variants
from fdasp._driver.asp_files import File, Statement
from fdasp._driver.graph import Graph, derived_by
from fdasp._driver.program import Program, Task
from fdasp._model.values import Table
from fdasp._why.steps import Step, Writer
from fdasp._why.telling import Why, told

GOAL = "why'goal"


def role(item: Statement, graph: Graph) -> str | None:
    if item.form == "preference":
        return item.form
    return "constraint" if item.kind in ("Rule", "Edge") and graph.may_remove_models(item) else None


@dataclass
class Traced:
    """What the worker found in a program that derives GOAL."""

    program: Program
    found: dict[str, Any]

    @classmethod
    def of(cls, task: Task, follow: Collection[str] = ()) -> "Traced":
        """For a step of the predicates to `follow`, it also finds why the absent premises are absent.

        It then leaves out why other models lack the goal.
        """
        program, facts = task
        by_line = [(int(item.place[1:]), item) for item in asp_files.statements(File("", program.text))]
        by_line = [(line, item) for line, item in by_line if not item.text.startswith(("#show", "#project"))]
        graph, own = Graph(item for _, item in by_line), {item.place for item in program.own}
        statements = [
            {"line": line, "text": item.text, "derives": item.derives, "role": role(item, graph)}
            for line, item in by_line
        ]
        reach = {name: graph.below([name]) for _, item in by_line for name in item.derives}
        recursive = {name for _, item in by_line for name in item.derives & graph.below(item.reads)}
        guessed = derived_by(item for _, item in by_line if item.form != "definition" or role(item, graph))
        still_open = sorted(name for name in reach if not guessed.isdisjoint(reach[name]))
        asked = {
            "goal": GOAL,
            "follow": follow,
            "cycles": {name: {other for other in reach[name] if name in reach.get(other, ())} for name in recursive},
            "guessed": sorted(guessed | {"choice/4"}),
            "open": still_open,
            "our_lines": {line for line, place in enumerate(program.places, 1) if place not in own},
        }
        found = program.perform(pool.Job("verdict.why", (program.with_facts(""), facts, statements, asked)))
        return cls(program, found | {"is_open": f"{GOAL}/0" in still_open})

    @property
    def holds(self) -> str:
        return str(self.found["holds"])

    def with_note(self, note: str) -> "Traced":
        return Traced(self.program, self.found | {"note": note})

    def with_optimum(self, whole: dict[int, int]) -> "Traced":
        """For a part of a table, whose other parts add the same to each cost."""
        own, other = self.found["cost"], self.found["other_cost"]
        if other:
            other = {level: whole[level] + other.get(level, 0) - own.get(level, 0) for level in whole}
        return Traced(self.program, self.found | {"cost": whole, "other_cost": other})

    def _steps(self) -> list[Step]:
        places, lines, (_, variables) = self.program.places, self.program.text.split("\n"), self.found["rows"]
        written = [item for item in self.program.own if not variants.is_shipped(item.place)]
        own, names = {item.place for item in written}, {name.partition("/")[0] for name in derived_by(written)}
        steps = []
        for fields in map(dict, self.found["steps"]):
            line = fields.pop("line", None)
            steps.append(step := Step(**fields))
            step.is_private = step.text.startswith("_") and step.text.partition("(")[0] not in names
            if line:
                step.rule, step.is_users, statement = places[line - 1], places[line - 1] in own, lines[line - 1]
                step.rule = step.rule.replace(str(library.ROOT), "encodings", 1)  # a claim of the catalogue
                in_order = dict.fromkeys([*re.findall(r"[\w']+", statement), *step.values])
                step.values = {name: step.values[name] for name in in_order if name in step.values}
                step.row_variables = {name for name in step.values if (line, name) in variables}
                step.text = statement.removeprefix("#false ") if step.kind == "constraint" else step.text
        for step in steps:  # a literal is part of its rule, and a failure of its atom
            for premise in map(steps.__getitem__, step.premises):
                premise.is_users |= step.is_users and premise.kind in ("aggregate", "condition")
                premise.is_private |= step.is_private and premise.kind in ("failure", "unchosen")
        return steps

    def told(
        self, body: str, attributes: Sequence[str], table: Table | None, written: str = "", private: bool = False
    ) -> Why:
        changes: Counter[str] = Counter()
        for line, change in self.found.get("changes", {}).items():
            changes[self.program.places[line - 1]] += change
        writer = Writer(attributes, table, self.found["rows"][0], not private)
        return told(written or writer.atom(body), self.found | {"changes": changes}, self._steps(), writer, private)
