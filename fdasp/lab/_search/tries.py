"""Budgeted tries of the solver at bounds that it cannot exhaust. Where a counterexample exists, it is usually quick.

Each ladder pushes some bounds and keeps the others low. It ends at the rung whose ground program grows too large.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import count

from fdasp.lab._claims.outcomes import Checker, Tally
from fdasp.lab._search.bounds import Bounds
from fdasp.lab._search.solver import GuessingProgram, Try
from fdasp.lab._search.steps import PlannedTask, Search, Steps, wait_for
from fdasp.lab._search.tasks import TryTask

# A rung has attributes, rows, values, dependencies, and the attributes of the longest left side.
_LADDERS = {
    "values": ((2, 6, 4, 2, 1), (2, 7, 6, 2, 1), (3, 6, 4, 3, 2), (3, 7, 6, 3, 2), (4, 6, 5, 4, 1), (2, 10, 9, 2, 1)),
    "rows": ((3, 6, 2, 3, 2), (3, 6, 3, 3, 2), (4, 6, 2, 4, 3), (4, 6, 3, 4, 2), (3, 9, 3, 3, 2), (4, 9, 3, 4, 2)),
    "attributes": ((4, 3, 2, 4, 3), (5, 2, 2, 5, 2), (6, 2, 2, 5, 1), (6, 3, 2, 5, 2), (7, 3, 2, 7, 1)),
    "chains": ((4, 5, 2, 4, 1), (5, 6, 2, 5, 1), (6, 6, 2, 6, 1), (5, 6, 3, 5, 1), (6, 6, 3, 6, 1), (7, 8, 2, 7, 1)),
    "dependencies": ((4, 2, 1, 6, 3), (5, 2, 1, 6, 4), (6, 2, 1, 6, 5), (7, 2, 1, 8, 2)),
    "left sides": ((4, 4, 2, 2, 3), (5, 3, 2, 3, 4), (5, 6, 2, 1, 4), (6, 2, 2, 5, 5), (6, 6, 2, 5, 5)),
    "sources": ((2, 4, 3, 2, 1), (3, 4, 2, 3, 2), (3, 5, 3, 3, 2), (4, 5, 3, 4, 1), (5, 6, 2, 5, 1)),
    "conditions": ((2, 4, 2, 2, 1), (2, 4, 3, 2, 1), (3, 4, 2, 2, 2)),
}
_ONLY_WITH = {"sources": "sources", "conditions": "query"}
# The shares of the budget that one try may spend on grounding, and on solving.
_GROUNDING, _SOLVING = 1 / 16, 1 / 25


@dataclass
class _Ladder:
    rungs: list[Try]
    tasks: list[int] = field(default_factory=list)


def _ladders(needs: Collection[str], capped: Callable[[Bounds], Bounds]) -> list[_Ladder]:
    found, seen = [], set()
    for name, rungs in _LADDERS.items():
        if name in _ONLY_WITH and _ONLY_WITH[name] not in needs:
            continue
        found.append(_Ladder([]))
        for attributes, rows, values, dependencies, longest in rungs:
            conditions, sources = 2 if name == "conditions" else 1, min(rows, 5) if name == "sources" else 2
            bounds = capped(Bounds(attributes, rows, values, dependencies, conditions, sources))
            if (rung := Try(bounds, min(longest, bounds.attributes - 1))) not in seen:
                seen.add(rung)
                found[-1].rungs.append(rung)
    return found


def steps(
    guessing: GuessingProgram,
    checker: Checker,
    capped: Callable[[Bounds], Bounds],
    budget: float,
    search: Search,
) -> Steps:
    """The first rung of each ladder, then the second, and so on. `capped` applies the user's bounds."""
    results: list[Tally] = []
    ladders, started = _ladders(checker.needs, capped), 0
    grounding, solving = int(budget * _GROUNDING), int(budget * _SOLVING)

    def heard(rung: Try) -> Callable[[Tally], None]:
        def hear(tally: Tally) -> None:
            results.append(tally)
            if tally.open_from is None:
                search.tried.append(rung.bounds)

        return hear

    for height in count():
        ladders = [ladder for ladder in ladders if len(ladder.tasks) == height < len(ladder.rungs)]
        if not ladders:
            return
        for ladder in ladders:
            known = max(started - 3, ladder.tasks[-1] + 1 if height else 0)
            yield from wait_for(results, known)
            if sum(tally.work for tally in results[:known]) >= budget:
                return
            if height and results[ladder.tasks[-1]].open_from is not None:
                continue
            rung = ladder.rungs[height]
            what = f"solver try, {rung.bounds}, left sides of {rung.longest}, limits {grounding} and {solving}"
            ladder.tasks.append(started)
            started += 1
            yield PlannedTask(what, TryTask(guessing, rung, grounding, solving, checker), on_result=heard(rung))
