"""A search as it is planned, task by task, and what it has covered so far."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

from fdasp._model import display
from fdasp.lab._claims.outcomes import Tally
from fdasp.lab._search.bounds import Bounds
from fdasp.lab._search.tasks import SearchTask

TRIES, GUIDED = "solver tries", "guided random"
VARIED, SOLVED = "varied random", "solved schemas"


@dataclass
class Search:
    """One strategy's share of the work on a claim."""

    strategy: str
    bounds: Bounds | None = None
    seed: int | None = None
    knobs: Mapping[str, Any] = field(default_factory=dict)
    instances: int = 0
    met: int = 0
    """The instances that met the hypothesis. The solver counts only the first few."""
    complete: bool = False
    found: bool = False
    """It ended at an instance that refutes the claim."""
    rows_done: int | None = None
    """No instance within the bounds and with at most so many rows refutes the claim."""
    met_rows: int | None = None
    """The hypothesis was met by an instance with at most so many rows."""
    tried: list[Bounds] = field(default_factory=list)
    """The bounds of the solver's tries."""
    slow: int = 0
    """The instances that ran out of time and were passed over."""
    work: int = 0
    """Where the search counts it."""

    @property
    def exhausted(self) -> Bounds | None:
        """The bounds within which it saw every instance."""
        return replace(self.bounds, rows=self.rows_done) if self.bounds and self.rows_done is not None else None

    @property
    def met_where_exhausted(self) -> bool:
        return self.met_rows is not None and self.rows_done is not None and self.met_rows <= self.rows_done

    def to_json(self) -> dict[str, Any]:
        found = {"strategy": self.strategy, "met_hypothesis": self.met, "complete": self.complete, "found": self.found}
        if "solver" not in self.strategy:
            found["instances"] = self.instances
        found |= {name: count for name, count in (("slow", self.slow), ("work", self.work)) if count}
        if self.strategy == TRIES:
            return found | {"tried": [bounds.to_json() for bounds in self.tried]}
        if self.bounds:
            return found | {"bounds": self.bounds.to_json(), "rows_done": self.rows_done}
        return found | {"seed": self.seed, "knobs": dict(self.knobs)}

    def __str__(self) -> str:
        scope = []
        if self.bounds:
            scope.append(f"up to {self.bounds}")
        elif self.tried:
            each = [bounds.counts() for bounds in self.tried]
            widest = replace(self.tried[0], **{name: max(bounds[name] for bounds in each) for name in each[0]})
            scope.append(f"{len(self.tried)} that reach in turn {widest}")
        elif self.seed is not None:
            scope.append(f"seed {self.seed}")
        scope += [f"{name.replace('_', ' ')} {value}" for name, value in self.knobs.items()]
        count = f"{display.counted(self.instances, 'instance')}, {self.met:,} met the hypothesis"
        if "solver" in self.strategy:
            count = f"{'at least ' if self.met else ''}{self.met:,} met the hypothesis"
        if self.slow:
            count += f", {self.slow:,} too slow to decide"
        if self.found:
            count += "; found a counterexample"
        elif self.strategy in ("guided solver", TRIES):
            count += "; it looks at some of these only"
        elif self.bounds:
            done = (
                "not finished" if self.rows_done is None else f"finished up to {display.counted(self.rows_done, 'row')}"
            )
            count += "; finished" if self.complete else f"; {done}"
        return f"{', '.join([self.strategy, *scope])}: {count}"


class PlannedTask(NamedTuple):
    what: str
    """What tells it from the claim's other tasks."""
    task: SearchTask | Tally
    rows: int | None = None
    """In a complete search, the most rows that its instances have."""
    closes: bool = False
    """It is the last with that many rows."""
    on_result: Callable[[Tally], None] | None = None


Steps: TypeAlias = Iterator[PlannedTask | None]
"""None asks to wait for the oldest task that is still out."""


class PlannedSearch(NamedTuple):
    search: Search
    steps: Steps


def wait_for(results: list[Tally], count: int) -> Steps:
    """More results may have come by then. To be the same with any number of workers, a search must not read those."""
    while len(results) < count:
        yield None
