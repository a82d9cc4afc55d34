"""One claim from its first instance to its verdict, and what the searches that found nothing allow that to say."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial

from fdasp._model import display, watch
from fdasp._model.errors import InputError, LimitError, warn
from fdasp.lab._campaigns import log as _log
from fdasp.lab._campaigns.coverage import Coverage
from fdasp.lab._campaigns.log import CampaignLog, task_keys
from fdasp.lab._campaigns.verdicts import (
    HOLDS,
    NOT_REFUTED,
    REFUTED,
    UNKNOWN,
    VACUOUS,
    Counterexample,
    SavedProgram,
    Verdict,
)
from fdasp.lab._campaigns.workers import Workers, chosen
from fdasp.lab._claims.asp import AspChecker
from fdasp.lab._claims.claim import Claim
from fdasp.lab._claims.link import PathLike, Rules
from fdasp.lab._claims.outcomes import Checker, Judgement, Tally
from fdasp.lab._instances.conditions import is_equality, tests_of
from fdasp.lab._instances.decoding import from_atoms
from fdasp.lab._instances.instance import Instance, is_made_up
from fdasp.lab._instances.renaming import values_of
from fdasp.lab._instances.several import JoinInstance
from fdasp.lab._instances.variation import kinds_in
from fdasp.lab._search import shrink
from fdasp.lab._search.bounds import COUNTED, Bounds
from fdasp.lab._search.plan import SearchPlan, Settings
from fdasp.lab._search.prepare import PreparedClaim
from fdasp.lab._search.steps import TRIES, VARIED, PlannedSearch, PlannedTask, Search, Steps
from fdasp.lab._search.tasks import MOST_SLOW, ListedTask, SearchTask, in_worker

# The attributes and the rows that a finished search must have for a claim to hold, unless the user asks for fewer.
_LEAST = 3
# A hypothesis was seldom met if by fewer instances than this, and by less than a tenth of all.
_OFTEN = 300


def exhausted(searches: Sequence[Search]) -> list[Bounds]:
    """The bounds of the finished searches that met the hypothesis, without those that others contain."""
    every = dict.fromkeys(search.exhausted for search in searches if search.exhausted and search.met_where_exhausted)
    widest = [own for own in every if not any(other != own and other.contains(own) for other in every)]
    return sorted(widest, key=lambda bounds: -min(bounds.attributes, bounds.rows))


def _is_enough(settings: Settings, bounds: Bounds) -> bool:
    attributes, rows = (min(_LEAST, settings.knobs.get(name, _LEAST)) for name in ("attributes", "rows"))
    return bool(bounds.schema or bounds.attributes >= attributes) and bounds.rows >= rows


def verdict_of(searches: Sequence[Search], settings: Settings) -> str:
    if any(_is_enough(settings, bounds) for bounds in exhausted(searches)):
        return HOLDS
    return NOT_REFUTED if any(search.met for search in searches) else VACUOUS


def _advice(settings: Settings) -> str:
    if settings.strategy != "auto":
        return "--strategy auto keeps the instances that meet it, and mutates them"
    if settings.instances:
        return "without --instances, those that meet it are kept and mutated"
    more = f"--effort {max(1, 5 * settings.effort):g} searches longer"
    flags = ", ".join(f"--{name}" for name in COUNTED if name in settings.knobs)
    return f"raise or leave out {flags}; {more}" if flags else more


def warning(searches: Sequence[Search], settings: Settings) -> str:
    met, instances = sum(search.met for search in searches), sum(search.instances for search in searches)
    if met and (met >= _OFTEN or 10 * met >= instances):
        return ""
    times = f"met only {display.counted(met, 'time')}" if met else "never met"
    return f"the hypothesis was {times}; {_advice(settings)}"


_NEVER = sys.maxsize
# After so many searches that gave up on slow instances, the others are not started.
_MOST_ABANDONED = 2


def examine(checker: Checker, instance: Instance, seconds: float) -> Judgement | str:
    """One instance from scratch, or why it cannot be decided."""
    try:
        with watch.watching(watch.current().limited(seconds)):
            return in_worker(partial(checker.examine, instance))
    except (InputError, LimitError) as error:
        watch.check()
        return str(error)


def evidence(name: str, checker: Checker, instance: Instance, outcome: Judgement | str) -> Counterexample:
    sides, certain, failure = ({}, "", outcome) if isinstance(outcome, str) else (outcome.sides, outcome.certain, "")
    saved = (
        SavedProgram(name, checker.facts(instance), certain, checker.text) if isinstance(checker, AspChecker) else None
    )
    shown = instance if isinstance(outcome, str) else outcome.in_force or instance
    return Counterexample(name, shown, sides, failure=failure, saved=saved)


def _bounds_of(instance: Instance) -> Bounds:
    """Those that the instance just fits in, with at least two values and two sources."""
    values = (len(values_of(instance, name)) for name in instance.attributes)
    tests = len(tests_of(instance))
    sources = max(2, *instance.row_sources, *map(max, instance.fd_sources), 2)
    fds = max(len(instance.fds), len(instance.second_fds or ()))
    return Bounds(len(instance.attributes), instance._size, max(2, *values), fds, tests, sources)


def _is_plain(instance: Instance) -> bool:
    """Whether it is of the kind that the complete searches go through."""
    values = (value for name in instance.attributes for value in values_of(instance, name))
    is_varied = any(kinds_in(instance)) or instance.source_names or not all(map(is_made_up, values))
    return not is_varied and all(map(is_equality, tests_of(instance)))


def _covers(search: Search, bounds: Bounds) -> bool:
    """Whether the search saw every instance within these bounds."""
    return bool(search.exhausted and search.exhausted.contains(bounds))


@dataclass(frozen=True)
class Campaign:
    settings: Settings
    variant: Rules
    workers: Workers
    log: CampaignLog
    seconds: float
    """The time that one instance may take."""

    def verdict(self, claim: Claim) -> Verdict:
        if claim.parts:
            return Verdict.over(claim.name, claim.statement, [*map(self.verdict, claim.parts)])
        searches: list[Search] = []
        try:
            watch.check()
            prepared = PreparedClaim(claim, self.variant, self.settings.symmetry, self.seconds)
            verdict = _ClaimRun(self, prepared, searches).verdict()
        except LimitError as error:
            verdict = Verdict(claim.name, UNKNOWN, claim.statement, searches=searches, stopped=str(error))
        return replace(verdict, schema=self.settings.schema)

    def refutation(self, claim: Claim, instance: Instance) -> Counterexample:
        """An instance that refutes a claim without parts, shrunk and checked again. `failure` is set if it does not."""
        prepared = PreparedClaim(claim, self.variant, self.settings.symmetry, self.seconds)
        return _ClaimRun(self, prepared, []).refutation(instance)


@contextmanager
def opened(
    settings: Settings, variant: Rules, workers: int | None, scheduler: str | None, log: PathLike | None, seconds: float
) -> Iterator[Campaign]:
    with chosen(workers, scheduler, seconds) as place, _log.opened(log) as logged:
        yield Campaign(settings, variant, place, logged, seconds)


class _ClaimRun:
    def __init__(self, campaign: Campaign, prepared: PreparedClaim, searches: list[Search]) -> None:
        self._campaign, self._prepared, self._searches = campaign, prepared, searches
        self._name, self._checker = prepared.claim.name, prepared.checker
        self._plan = SearchPlan(prepared, campaign.settings)
        self._fingerprints, self._schema = self._checker.fingerprints, campaign.settings.schema
        self._said: set[str] = set()
        self._slow: list[tuple[Instance, str]] = []
        self._abandoned = 0
        self._coverage = Coverage(prepared.interests, campaign.settings.knobs.get("rows"))
        self._refusal = ""

    def _progress(self, text: str) -> None:
        if report := watch.current().on_progress:
            report(f"{self._name}: {text}")

    def _keys(self, step: PlannedTask) -> list[str]:
        return task_keys(self._fingerprints, self._prepared.symmetric, self._what(step))

    def _what(self, step: PlannedTask) -> str:
        return f"{step.what}, on {self._schema}" if self._schema else step.what

    def _arranged(self, instance: Instance) -> Instance:
        return self._schema.arranged(instance) if self._schema else instance

    def _tasks(self, steps: Steps) -> Iterator[tuple[PlannedTask, SearchTask | Tally] | None]:
        for step in steps:
            if step is None:
                yield None
            else:
                logged = self._campaign.log.find(self._keys(step))
                yield step, step.task if logged is None else logged

    def _take(self, search: Search, step: PlannedTask, tally: Tally) -> None:
        self._campaign.log.record(self._keys(step), self._name, self._what(step), tally)
        self._coverage.note(step.task, 0 if tally.slow else tally.checked)
        search.instances += tally.checked
        search.met += tally.met
        search.work += tally.work
        search.slow += len(tally.slow)
        self._slow += tally.slow
        if step.rows is not None and tally.met:
            rows = step.rows if tally.open_from is None or tally.slow else tally.open_from - 1
            search.met_rows = rows if search.met_rows is None else min(rows, search.met_rows)
        notes = () if search.strategy == VARIED else tally.notes  # these tell of the numbers that the lab mixed in
        for note in sorted(set(notes) - self._said)[: max(0, 10 - len(self._said))]:
            self._said.add(note)
            warn(note)
        if step.on_result:
            step.on_result(tally)

    def _run(self, stage: PlannedSearch) -> Tally | None:
        """It gives up where slow instances are no exception: more than one in a hundred."""
        search, open_from = stage.search, _NEVER
        self._searches.append(search)
        self._progress(str(search))
        with closing(self._campaign.workers.in_order(self._tasks(stage.steps))) as results:
            for step, tally in results:
                self._take(search, step, tally)
                if tally.failure and search.strategy == VARIED:  # the claim may take each value for a1, a2, ...
                    self._refusal = f"the varied instances ended at one that the claim cannot take: {tally.failure}"
                    return None
                if tally.instance or tally.failure:
                    search.found = not tally.failure
                    return tally
                open_from = min(open_from, _NEVER if tally.open_from is None else tally.open_from)
                if step.closes and step.rows is not None and open_from > 0:
                    search.rows_done = min(step.rows, open_from - 1)
                self._progress(str(search))
                if len(tally.slow) >= MOST_SLOW or search.slow >= max(MOST_SLOW, search.instances // 100):
                    self._abandoned += 1
                    return None
        search.complete = open_from == _NEVER and search.strategy != TRIES
        return None

    def _search(self, stages: Iterable[PlannedSearch]) -> Tally | None:
        """The tally of the first task that finds something."""
        for stage in stages:
            if found := self._run(stage):
                return found
            if self._abandoned >= _MOST_ABANDONED:
                break
        return None

    def _first_refuting(self, instances: list[Instance]) -> Instance | None:
        """A smaller instance on which the claim cannot be run is passed over."""
        size = 5
        while instances:
            self._progress(f"shrinking, at {len(instances[-1].records)} rows")
            ((_, tally),) = self._campaign.workers.in_order([(None, ListedTask(self._checker, instances[:size]))])
            if tally.instance and not tally.failure:
                return tally.instance
            done = tally.checked + 1 if tally.failure else tally.checked
            instances = instances[done:]
            size = min(2 * size, self._checker.chunk)
        return None

    def _smaller(self, instance: Instance) -> Instance | None:
        """One with fewer attributes or else fewer rows, if a cheap complete search finds one."""
        own = self._plan.relevant(_bounds_of(instance))
        narrower = replace(own, attributes=min(own.attributes - 1, 3), values=2, dependencies=min(own.dependencies, 2))
        shorter = replace(own, rows=own.rows - 1)
        for bounds in (shorter,) if self._schema else (narrower, shorter):
            if bounds.attributes < 1 or bounds.rows < 0:
                continue
            if not any(_covers(search, bounds) for search in self._searches):
                found = self._search(self._plan.below(bounds))
                if found and found.instance and not found.failure:
                    return found.instance
        return None

    def _shrunk(self, instance: Instance) -> Instance:
        return shrink.shrink(self._arranged(instance), self._first_refuting, self._schema)

    def _smallest(self, instance: Instance) -> tuple[Instance, Bounds | None]:
        """With the bounds within which a search has shown that none has fewer rows."""
        instance = self._shrunk(instance)
        while self._campaign.settings.strategy != "random" and (smaller := self._smaller(instance)):
            instance = self._shrunk(smaller)
        interests = self._prepared.interests.lacking(self._schema)
        if not _is_plain(instance) or interests.kinds - interests.incidental or interests.has_names:
            return instance, None
        fewer = replace(self._plan.relevant(_bounds_of(instance)), rows=instance._size - 1)
        return instance, next((search.bounds for search in self._searches if _covers(search, fewer)), None)

    def refutation(self, found: Instance) -> Counterexample:
        if isinstance(found, JoinInstance):  # as a log would give it back
            small, smallest, tidied = self._shrunk(from_atoms(found._atoms())), None, []
        else:
            small, smallest = self._smallest(found)
            tidied = [shrink.tidy(small, rename) for rename in ((False,) if self._schema else (True, False))]
        for instance in dict.fromkeys([*map(self._arranged, tidied), small]):
            outcome = examine(self._checker, instance, self._campaign.seconds)
            if isinstance(outcome, Judgement) and outcome.refuted:
                example = evidence(self._name, self._checker, instance, outcome)
                return replace(example, smallest=smallest if example.instance._size == instance._size else None)
        failure = outcome if isinstance(outcome, str) else "it refuted the claim in the search, but not when run again"
        return evidence(self._name, self._checker, small, failure)

    def _listed(self, kind: str) -> list[Search]:
        """Under a complete strategy, a claim that holds lists only complete searches. `sampled` tells of the rest."""
        if kind != HOLDS or self._campaign.settings.strategy == "auto":
            return self._searches
        return [search for search in self._searches if search.strategy != VARIED]

    def _survival(self) -> Verdict:
        settings, searches, obstacle = self._campaign.settings, self._searches, self._prepared.obstacle
        kind, gaps = verdict_of(searches, settings), self._coverage.gaps(searches, partial(_is_enough, settings))
        if kind == HOLDS and (gaps.matter or self._refusal):
            kind = NOT_REFUTED
        note = f"the solver does not apply, since {obstacle}" if obstacle and settings.strategy == "solver" else ""
        verdict = Verdict(self._name, kind, self._prepared.claim.statement, searches=self._listed(kind))
        verdict = replace(verdict, note=self._refusal or note, unseen=gaps.unseen, sampled=gaps.sampled)
        if self._slow:
            instance, failure = self._slow[0]
            example = evidence(self._name, self._checker, instance, failure)
            verdict = replace(verdict, undecided=example, note=f"undecided on the instance below: {failure}")
            if self._abandoned or kind == VACUOUS:
                return replace(verdict, verdict=UNKNOWN)
        return replace(verdict, exhausted=exhausted(searches), warning=warning(searches, settings))

    def verdict(self) -> Verdict:
        found, searches = self._search(self._plan.stages()), self._searches
        verdict = partial(Verdict, self._name, statement=self._prepared.claim.statement, searches=searches)
        if not found:
            return self._survival()
        if not found.instance:
            return verdict(UNKNOWN, note=found.failure)
        if found.failure:
            example = evidence(self._name, self._checker, found.instance, found.failure)
        else:
            is_varied = searches[-1].strategy == VARIED  # tidying would not undo what the log does to its order
            example = self.refutation(from_atoms(found.instance._atoms()) if is_varied else found.instance)
        if example.failure:
            return verdict(UNKNOWN, undecided=example, note=f"undecided on the instance below: {example.failure}")
        return verdict(REFUTED, counterexample=example)
