"""An explanation, and how it is put into words."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from fdasp._analysis.explain.trace import PROBE, ChaseStep, Fact, Trace
from fdasp._model import display
from fdasp._model.results import Told
from fdasp._model.values import Choice, Origin, Record, Row, Table, Truth, Value, Violation
from fdasp._why.telling import Why


@dataclass
class Explanation(Told):
    """The result of `explain`, which prints as its `lines`.

    `cited` are the positions, from 0, of the input rows that it rests on, and `origins` their files and lines. It also
    has `truth`, `in_answer`, `clash`, `choices`, `violations`, `why` and `to_dict()`.
    """

    _table: Table = field(repr=False)
    row: Row
    truth: Truth | None = None
    in_answer: bool | None = None
    lines: list[str] = field(default_factory=list)
    cited: list[int] = field(default_factory=list)
    clash: tuple[str, Value, Value] | None = None
    choices: list[Choice] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)
    why: Why | None = field(default=None, repr=False)
    """Under changed rules, the trace of those."""
    _needs_trace: bool = field(default=False, repr=False)
    _steps: list[ChaseStep] = field(default_factory=list, repr=False)
    columns = ("row", "gains", "dependency", "shares", "with")

    @property
    def origins(self) -> list[Origin]:
        """The file and line of each cited row."""
        return [self._table.origin(index) for index in self.cited]

    def records(self) -> Iterator[Record]:
        return map(self._words, self._steps)

    def to_dict(self) -> dict[str, Any]:
        return {
            "tuple": self.row,
            "truth": self.truth,
            "in_answer": self.in_answer,
            "rows": [*map(self._table.citation, self.cited)],
            "steps": [dict(zip(self.columns, record, strict=True)) for record in self.records()],
            "clash": self.clash and {"attribute": self.clash[0], "values": self.clash[1:]},
            "choices": [item._to_dict() for item in self.choices],
            **({"violations": [item._to_dict() for item in self.violations]} if self.violations else {}),
            **({"why": self.why.to_dict()} if self.why else {}),
            "lines": self.lines,
        }

    def _name(self, row: int) -> str:
        return "the tuple" if row == PROBE else str(self._table.origin(row))

    def _words(self, step: ChaseStep) -> tuple[str, ...]:
        gained = display.assignment({step.dependency.right: step.value})
        shared = display.assignment(dict(zip(step.dependency.left, step.key, strict=True)))
        return self._name(step.row), gained, str(step.dependency), shared, self._name(step.giver)

    def _blame_the_rules(self, line: str) -> None:
        self.lines.append(line)
        self._needs_trace = True

    def _cite(self, rows: Iterable[int]) -> None:
        self.cited = sorted({*self.cited, *rows} - {PROBE})

    def _derive(self, trace: Trace, facts: Sequence[Fact]) -> None:
        """Tell the steps behind these facts that have not been told yet."""
        self._cite(row for row, _, _ in facts)
        if not trace.reaches(facts):
            self._blame_the_rules("  This follows by the changed rules, not by the dependencies alone.")
            return
        for step in trace.steps(facts):
            if step not in self._steps:
                self._steps.append(step)
                self._cite((step.row, step.giver))
                row, gained, dependency, shared, giver = self._words(step)
                self.lines.append(
                    f"  {row} gains {gained} by {dependency}: it shares {shared} with {giver}, which has it."
                )

    def _list_rows(self, attributes: Sequence[str]) -> None:
        if self.cited:
            self.lines.append("Rows cited:")
        for index in self.cited:
            cells = {name: value for name, value in self._table.row(index).items() if name in attributes}
            self.lines.append(f"  {self._name(index)}  {display.assignment(cells)}")
