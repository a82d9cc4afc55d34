"""Which searches a campaign runs on a claim, and their tasks.

The default search stops at the first find. It runs the catalogue's worked examples, small complete searches, random and
varied instances, and schemas that the solver finds for a rare hypothesis. Then the solver raises one bound at a time,
such as the number of rows, until the ground program gets too large; and sampling.py mutates promising instances.

Budgets count work, never seconds, so that a seed gives the same result on any machine.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import count, islice
from typing import Any, NamedTuple

from fdasp._driver.facts import is_small_integer, quoted_numbers
from fdasp._model.errors import InputError
from fdasp.lab._claims.asp import worked_example
from fdasp.lab._claims.claim import Claim
from fdasp.lab._claims.outcomes import Checker, Tally
from fdasp.lab._instances import several
from fdasp.lab._instances.generate import Knobs, check_count
from fdasp.lab._instances.instance import SECOND_FDS, Instance
from fdasp.lab._instances.schema import Schema
from fdasp.lab._instances.variation import NUMBERS
from fdasp.lab._search.bounds import COUNTED, Bounds, with_needs
from fdasp.lab._search.prepare import PreparedClaim
from fdasp.lab._search.sampling import Sampler
from fdasp.lab._search.solver import GuessingProgram, Try
from fdasp.lab._search.steps import GUIDED, SOLVED, TRIES, VARIED, PlannedSearch, PlannedTask, Search, Steps, wait_for
from fdasp.lab._search.tasks import ListedTask, RandomTask, SolverTask, TryTask

# The solver's tries are at bounds that it cannot exhaust: where a counterexample exists, it is usually quick. Each
# ladder pushes some bounds and keeps the others low. It ends at the rung whose ground program grows too large.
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
# On one schema only the table can grow. A rung has rows and values.
_TABLE_LADDERS = (((3, 3), (4, 4), (6, 4), (7, 6), (10, 9)), ((2, 2), (4, 2), (6, 2), (6, 3), (9, 3)))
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


def _table_ladders(schema: Schema, capped: Callable[[Bounds], Bounds]) -> list[_Ladder]:
    def rung(rows: int, values: int) -> Try:
        return Try(capped(Bounds(len(schema.attributes), rows, values, 2, 1, 3, schema)), 1)

    return [_Ladder(list(dict.fromkeys(rung(*sizes) for sizes in rungs))) for rungs in _TABLE_LADDERS]


def _climb(guessing: GuessingProgram, checker: Checker, ladders: list[_Ladder], budget: float, search: Search) -> Steps:
    """The first rung of each ladder, then the second, and so on."""
    results: list[Tally] = []
    started, times = 0, 4 if len(ladders) <= len(_TABLE_LADDERS) else 1  # few ladders leave more work for each try
    grounding, solving = int(budget * _GROUNDING * times), int(budget * _SOLVING * times)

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
            what += f", on {rung.bounds.schema}" if rung.bounds.schema else ""
            ladder.tasks.append(started)
            started += 1
            yield PlannedTask(what, TryTask(guessing, rung, grounding, solving, checker), on_result=heard(rung))


STRATEGIES = ("auto", "random", "exhaustive", "solver")
_TINY, _EXHAUSTIVE, _SOLVER = Bounds(2, 4, 2, 2, 0), Bounds(3, 3, 2, 2, 0), Bounds(3, 4, 2, 3, 1)
# The default search gives the solver one table with more rows, and one with more attributes and dependencies.
_TALL, _WIDE = Bounds(3, 4, 2, 2, 1), Bounds(4, 2, 2, 3, 0)
# On a schema with more attributes, it leaves out the solver and the random instances, whose D* has no limit.
_WIDEST_SCHEMA = 5
# Conflicts times ground rules, for one size of table: about half a second.
_WORK = 50_000_000
# In the units of tasks.py: the default search's solver tries and guided instances together, and its exhaustive search.
_WIDER, _COMPLETE = 240_000, 70_000
# The solver's share of the first.
_FOR_TRIES = 0.5
# The work for varied instances: small ones before the wider searches, and as a share of those after them.
_SMALL = Bounds(4, 5, 3, 3, 2, 3)
_FIRST_VARIED, _FOR_VARIED = 6_000, 0.2
# Schemas are solved for if fewer than one random instance in so many met the hypothesis. They get a share of the
# wider searches' work, and the first few get the solver's tries.
_RARE, _FOR_SOLVED, _MOST_TRIED = 10, 0.3, 4
# A claim about numbers gets a complete search over these.
_NUMBERS = Bounds(3, 3, 3, 2, 1, numbers=("-1", "0", "2"))
# Only this many renamings times rows, or different rows for the solver, are worth it to look for a smaller example.
_MOST_IMAGES, _MOST_GUESSED = 200_000, 256
# A search is split from this many attributes and rows on: into a few shares, or into many with more attributes.
_SPLIT_FROM, _FEW_SHARES, _MANY_SHARES = 3, 2, 13
MOST_EFFORT = 1_000_000


class _Budget(NamedTuple):
    """Numbers of instances."""

    tiny: int
    random: int
    only_random: int
    complete: int


def _budget_for(claim: Claim) -> _Budget:
    if claim.code:
        return _Budget(tiny=130, random=100, only_random=200, complete=300)
    return _Budget(tiny=500, random=400, only_random=2000, complete=6000 if claim.contrasts else 1000)


def _shares(attributes: int, rows: int) -> int:
    """The number of tasks into which the solver's search of one size is split, so that it can use several cores."""
    if min(attributes, rows) < _SPLIT_FROM:
        return 1
    return _FEW_SHARES if attributes == _SPLIT_FROM else _MANY_SHARES


@dataclass(frozen=True)
class Settings:
    strategy: str = "auto"
    seed: int = 0
    instances: int | None = None
    symmetry: bool = True
    knobs: Mapping[str, Any] = field(default_factory=dict)
    effort: float = 1
    share: float = 1
    """Of the budget for tries and guided instances. It is less where the whole catalogue runs."""
    schema: Schema | None = None
    """Only tables of exactly this one are searched."""

    def __post_init__(self) -> None:
        if self.strategy not in STRATEGIES:
            raise InputError(f"the strategy must be one of {', '.join(STRATEGIES)}, not {self.strategy!r}")
        check_count("the seed", self.seed, 0)
        check_count("instances", 1 if self.instances is None else self.instances, 1)
        if (
            isinstance(self.effort, bool)
            or not isinstance(self.effort, int | float)
            or not 0 < self.effort <= MOST_EFFORT
        ):
            raise InputError(f"the effort must be a number above 0, and at most {MOST_EFFORT:,}, not {self.effort!r}")
        if self.effort != 1 and self.strategy in ("exhaustive", "solver"):
            raise InputError(f"the {self.strategy} strategy runs to the end of its bounds; leave out the effort")
        Knobs.of(self.knobs)
        for name in sorted({"dependencies", "shape"} & self.knobs.keys()) if self.schema else ():
            raise InputError(f"the dependencies are given, so leave out {name}")
        unused = [name for name in self.knobs if name not in COUNTED]
        if self.instances:
            unused.append("instances")
        if {"queries", "probes"} & self.knobs.keys():
            raise InputError("a claim gets a query and a probe exactly when it reads one; leave out queries and probes")
        if unused and self.strategy in ("exhaustive", "solver"):
            raise InputError(f"{unused[0].replace('_', ' ')} is for random instances, not the {self.strategy} strategy")


class SearchPlan:
    def __init__(self, prepared: PreparedClaim, settings: Settings) -> None:
        self._prepared, self._settings = prepared, settings
        self._checker, self._needs = prepared.checker, prepared.checker.needs
        self._budget = _budget_for(prepared.claim)
        self._given = {name: value for name, value in settings.knobs.items() if name in COUNTED}
        self._schemas = [settings.schema] if settings.schema else []

    def _sampler(self, schemas: Sequence[Schema]) -> Sampler:
        return Sampler(self._checker, self._settings.seed, self._given, schemas)

    def _bounds(self, default: Bounds, capped: bool = False) -> Bounds:
        """The user's bounds in place of these or, if `capped`, only where they are lower."""
        bounds = replace(default, sources=2)
        given = {name: min(n, getattr(bounds, name)) if capped else n for name, n in self._given.items()}
        return self.relevant(replace(bounds, **given))

    def relevant(self, bounds: Bounds) -> Bounds:
        conditions = bounds.conditions if "query" in self._needs else None
        if schema := bounds.schema or self._settings.schema:
            second = bounds.dependencies if SECOND_FDS in self._needs else 0
            bounds = replace(bounds, attributes=len(schema.attributes), dependencies=second, schema=schema)
        return replace(bounds, conditions=conditions, sources=bounds.sources if "sources" in self._needs else None)

    def _with_rows(self, size: int, bounds: Bounds) -> Iterator[Instance]:
        return with_needs(size, bounds, self._needs, self._prepared.symmetric)

    def _fitting(self, bounds: Bounds, left: int) -> Bounds:
        """With as many rows as so many instances allow: -1 if not even the empty table does."""
        if bounds.is_vast():
            return replace(bounds, rows=-1)
        for size in range(bounds.rows + 1):
            left -= sum(1 for _ in islice(self._with_rows(size, bounds), left + 1))
            if left < 0:
                return replace(bounds, rows=size - 1)
        return bounds

    def _exhaustive(self, bounds: Bounds, most: float = math.inf) -> PlannedSearch:
        """It gives up after about `most` instances."""

        def steps() -> Iterator[PlannedTask]:
            left = most
            for size in range(bounds.rows + 1):
                instances = self._with_rows(size, bounds)
                chunk = list(islice(instances, self._checker.chunk))
                for number in count():
                    following = list(islice(instances, self._checker.chunk))
                    what = f"exhaustive, {replace(bounds, rows=size)}, task {number}"
                    if left <= 0:
                        yield PlannedTask(f"{what}, not run", Tally(open_from=size))
                        return
                    yield PlannedTask(what, ListedTask(self._checker, chunk), size, not following)
                    left -= len(chunk)
                    if not (chunk := following):
                        break

        bounds.refuse_if_vast()
        return PlannedSearch(Search("exhaustive", bounds), steps())

    def _runs(self, default: int) -> Iterator[range]:
        """The numbers of the random instances, a chunk at a time."""
        total, size = self._settings.instances or default, self._checker.chunk
        return (range(start, min(total, start + size)) for start in range(0, total, size))

    def _random(self, default: int) -> PlannedSearch:
        seed, given = self._settings.seed, self._settings.knobs
        knobs = {"queries": int("query" in self._needs), "probes": int("probe" in self._needs), "sources": 2, **given}
        knobs["sources"] = knobs["sources"] if "sources" in self._needs else 1
        what = f"random, seed {seed}, {sorted(knobs.items())}"
        steps = (
            PlannedTask(
                f"{what}, {run.start} to {run.stop}", RandomTask(self._checker, seed, run, knobs, self._settings.schema)
            )
            for run in self._runs(default)
        )
        return PlannedSearch(Search("random", seed=seed, knobs=given), steps)

    def _over_tables(self) -> PlannedSearch:
        """Named tables with a join are only sampled."""
        settings = self._settings
        if settings.schema:
            raise InputError(f"{self._prepared.claim.name} is about several tables, so it takes no --fd or --fds")
        given = {name: value for name, value in self._given.items() if name in several.BOUNDS}

        def step(run: range) -> PlannedTask:
            what = f"random tables, seed {settings.seed}, {sorted(given.items())}, {run.start} to {run.stop}"
            return PlannedTask(what, ListedTask(self._checker, [several.draw(settings.seed, at, given) for at in run]))

        runs = self._runs(math.ceil(self._budget.only_random * settings.effort))
        return PlannedSearch(Search("random", seed=settings.seed, knobs=given), map(step, runs))

    def _solver(self, bounds: Bounds, work: int | None) -> PlannedSearch:
        """A quick search asks once for each number of attributes. A long one goes by rows, in shares."""

        def steps() -> Iterator[PlannedTask]:
            guessing, judge = self._prepared.guessing(), self._checker if self._prepared.guided else None
            by_rows = [(0, min(1, bounds.rows)), *((size, size) for size in range(2, bounds.rows + 1))]
            for fewest, most in [(0, bounds.rows)] if work else by_rows:
                for width in bounds.widths:
                    shares = 1 if work or bounds.schema else _shares(width, most)
                    for shard in range(shares):
                        within = replace(bounds, attributes=width, rows=most)
                        what = f"solver, {within}, from {fewest} rows, share {shard} of {shares}, limit {work}"
                        last = (width, shard) == (bounds.attributes, shares - 1)
                        yield PlannedTask(
                            what,
                            SolverTask(guessing, within, fewest, (shard, shares), work, judge),
                            most,
                            last,
                        )

        bounds.refuse_if_vast()
        return PlannedSearch(Search("guided solver" if self._prepared.guided else "solver", bounds), steps())

    def _tries(self, budget: float, schemas: Sequence[Schema]) -> PlannedSearch:
        search, capped = Search(TRIES), partial(self._bounds, capped=True)
        ladders = [ladder for schema in schemas for ladder in _table_ladders(schema, capped)]
        ladders = ladders or _ladders(self._needs, capped)
        return PlannedSearch(search, _climb(self._prepared.guessing(), self._checker, ladders, budget, search))

    def _first_bounds(self) -> list[Bounds]:
        """Those of the default search's solver. A wide schema has too many tuples to ground."""
        if not (schema := self._settings.schema):
            return [_TALL, _WIDE]
        if len(schema.attributes) <= _TALL.attributes:
            return [_TALL]
        widest = _WIDEST_SCHEMA if self._settings.effort >= 1 else _WIDEST_SCHEMA - 1
        return [replace(_TALL, rows=3)] if len(schema.attributes) <= widest else []

    def _varied(
        self, budget: float, schemas: Sequence[Schema], within: Bounds | None = None
    ) -> Iterator[PlannedSearch]:
        """Instances with what the claim can tell and plain ones lack."""
        interests, most = self._prepared.interests, {**(within.counts() if within else {}), **self._given}
        if interests.kinds or interests.lacking(self._settings.schema).has_names:
            sampler = Sampler(self._checker, self._settings.seed, most, schemas, interests)
            yield PlannedSearch(Search(VARIED, seed=self._settings.seed), sampler.steps(budget))

    def _over_numbers(self, work: int | None) -> Iterator[PlannedSearch]:
        """With a quoted number that is no small integer, ranks are positions, which search/numbers.lp lacks."""
        prepared, bounds = self._prepared, self._bounds(_NUMBERS, capped=True)
        if NUMBERS not in prepared.interests.kinds or prepared.obstacle or bounds.attributes >= _WIDEST_SCHEMA:
            return
        if all(map(is_small_integer, quoted_numbers(self._checker.text).values())):
            yield self._solver(replace(bounds, numbers=bounds.numbers[-bounds.values :]), work)

    def _solved(self, budget: float) -> Iterator[PlannedSearch]:
        """The searches of schemas that the solver finds for the hypothesis."""
        if not (schemas := self._prepared.schemas(self._given)):
            return
        yield PlannedSearch(Search(SOLVED, seed=self._settings.seed), self._sampler(schemas).steps(budget))
        if not self._prepared.obstacle:
            yield self._tries(budget, schemas[:_MOST_TRIED])
        yield from self._varied(budget / 2, schemas)

    def _auto(self) -> Iterator[PlannedSearch]:
        """The quick searches come first. An effort below 1 leaves them whole."""
        settings, solvable = self._settings, not self._prepared.obstacle
        work = int(_WORK * max(1, settings.effort))
        if (tiny := self._fitting(self._bounds(_TINY, capped=True), self._budget.tiny)).rows > 0:
            yield self._exhaustive(tiny)
        if solvable and not self._given:  # on tables this small, the solver is the quicker
            yield from (self._solver(self._bounds(bounds), work) for bounds in self._first_bounds())
        is_rare = False
        if not settings.schema:
            yield (drawn := self._random(self._budget.random))
            is_rare = drawn.search.met * _RARE < drawn.search.instances
        elif settings.instances or len(settings.schema.attributes) <= _WIDEST_SCHEMA:
            yield self._random(math.ceil(self._budget.random * min(1, 5 * settings.effort)))
        if solvable and self._given and not self._bounds(_SOLVER).is_vast():
            yield self._solver(self._bounds(_SOLVER), work * 10)
        budget = _WIDER * settings.effort * settings.share
        sampler, for_varied = self._sampler(self._schemas), budget * _FOR_VARIED
        yield from self._over_numbers(work * 4)
        yield from self._varied(_FIRST_VARIED * min(1, 10 * settings.effort), self._schemas, _SMALL)
        if is_rare:
            yield from self._solved(budget * _FOR_SOLVED)
        if solvable:
            yield (tried := self._tries(budget * _FOR_TRIES, self._schemas))
            budget -= min(tried.search.work, budget * _FOR_TRIES)
        if solvable and not self._prepared.guided:
            yield from self._guided(sampler.steps(budget))
        else:
            yield from self._without_solver(sampler, budget)
        if not settings.instances:
            yield from self._varied(for_varied, self._schemas)

    def _guided(self, steps: Steps) -> Iterator[PlannedSearch]:
        """A user who gives the number of random instances gets no more than those."""
        if not self._settings.instances:
            yield PlannedSearch(Search(GUIDED, seed=self._settings.seed), steps)

    def _without_solver(self, sampler: Sampler, budget: float) -> Iterator[PlannedSearch]:
        """Guided instances, and then an exhaustive search. If that could not finish, its work goes to more of those."""
        effort, bounds = self._settings.effort, self._bounds(_SOLVER if self._given else _EXHAUSTIVE)

        @cache
        def affordable() -> int:
            cost = sampler.smallest_cost
            return int(effort * (_COMPLETE / cost if cost else self._budget.complete))

        @cache
        def worthwhile() -> bool:
            return not bounds.is_vast() if self._given else self._fitting(bounds, affordable()) == bounds

        def steps() -> Steps:
            yield from sampler.steps(budget)
            if not worthwhile():
                yield from sampler.steps(budget + _COMPLETE * effort * self._settings.share)

        yield from self._guided(steps())
        if worthwhile():
            yield self._exhaustive(bounds, max(affordable(), self._budget.complete))

    def _every_instance(self) -> Iterator[PlannedSearch]:
        """By default, conditions are tried on two attributes only: on three there are too many."""
        bounds = self._bounds(_EXHAUSTIVE)
        if "query" in self._needs and "conditions" not in self._given and (not bounds.schema or bounds.attributes <= 2):
            yield self._exhaustive(replace(bounds, attributes=min(2, bounds.attributes), conditions=1))
            if bounds.attributes <= 2:
                return
        yield self._exhaustive(bounds)

    def stages(self) -> Iterator[PlannedSearch]:
        """Run each to its end before taking the next, which may depend on its results."""
        match self._settings.strategy:
            case _ if several.TABLES in self._needs:
                yield self._over_tables()
            case "random":
                yield self._random(math.ceil(self._budget.only_random * self._settings.effort))
            case "solver" if not self._prepared.obstacle and not self._prepared.guided:
                yield self._solver(self._bounds(_SOLVER), None)
                yield from self._over_numbers(None)
                yield from self._varied(_FIRST_VARIED, self._schemas, replace(_SOLVER, sources=2))
            case "solver" | "exhaustive":
                if self._settings.strategy == "solver" and not self._prepared.obstacle:
                    yield self._solver(self._bounds(_SOLVER), _WORK * 10)
                yield from self._every_instance()
                yield from self._varied(_FIRST_VARIED, self._schemas, replace(_EXHAUSTIVE, conditions=1, sources=2))
            case _:
                is_free = not self._settings.knobs and not self._settings.schema
                if is_free and (examples := [*map(worked_example, self._prepared.claim.examples)]):
                    task = PlannedTask(f"worked examples, {examples}", ListedTask(self._checker, examples))
                    yield PlannedSearch(Search("worked examples"), iter([task]))
                yield from self._auto()

    def below(self, bounds: Bounds) -> Iterator[PlannedSearch]:
        """A complete search of these bounds, as far as it is cheap. It shows that a counterexample is the smallest."""
        bounds, prepared = self.relevant(bounds), self._prepared
        rows = (bounds.values + 1) ** bounds.attributes
        orders = 1 if bounds.schema else math.factorial(bounds.attributes)
        renamings = math.factorial(bounds.values) ** bounds.attributes * orders
        if bounds.is_vast():
            return
        if not prepared.obstacle and rows <= _MOST_GUESSED:
            yield self._solver(bounds, _WORK * 2)
        if (prepared.obstacle or prepared.guided) and rows * renamings <= _MOST_IMAGES:
            yield self._exhaustive(bounds, self._budget.complete)
