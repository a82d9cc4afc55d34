"""The guided random search: draw instances, keep those that meet the hypothesis or have new traits, and mutate them.

Sizes come in levels, each with a share of the work. So cheap instances come by the thousand, and costly ones seldom.
"""

import hashlib
import math
import operator
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from random import Random
from typing import NamedTuple

from fdasp._model import watch
from fdasp.lab._claims.outcomes import Checker, Tally
from fdasp.lab._claims.python import PythonChecker
from fdasp.lab._instances.conditions import tests_of, with_shared_values
from fdasp.lab._instances.drawing import Sizes, draw
from fdasp.lab._instances.generate import IndexedFD
from fdasp.lab._instances.instance import Instance
from fdasp.lab._instances.mutation import mutate
from fdasp.lab._instances.renaming import values_of
from fdasp.lab._instances.schema import Schema
from fdasp.lab._instances.variation import Interests, vary
from fdasp.lab._search.steps import PlannedTask, Steps, wait_for
from fdasp.lab._search.tasks import CountedTask


class Traits(NamedTuple):
    """What sets an instance apart, and how costly it may be. This only steers the search, and decides no claim."""

    bulk: int
    """A rough guess at the size of D* or, if that is more, at a quarter of the number of repairs."""
    features: tuple[Hashable, ...]
    """An instance is new if one of these has not been seen in its place."""
    measures: tuple[int, ...]
    """A false statement often says that some such number stays small, so the search tries to raise each."""


def _agreeing(columns: list[list[int]], left: tuple[int, ...], pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    for at in left:
        column = columns[at]
        pairs = [(one, other) for one, other in pairs if column[one] & column[other]]
    return pairs


def _spread(columns: list[list[int]], fds: list[IndexedFD], pairs: list[tuple[int, int]]) -> int:
    """Let rows that agree on a left side share their right-hand values, each a bit. It gives the number of rounds."""
    rounds = 0
    while True:
        before = [*map(list, columns)]
        for left, right in fds:
            column = columns[right]
            for one, other in _agreeing(before, left, pairs):
                column[one] = column[other] = column[one] | column[other]
        if columns == before:
            return rounds
        rounds += 1


def traits_of(instance: Instance) -> Traits:
    """Two tables, or two sets of dependencies, count as their union."""
    names, records = instance.attributes, instance.records + (instance.second_records or ())
    stated = instance.fds + (instance.second_fds or ())
    fds = [(tuple(map(names.index, left)), names.index(right)) for left, right in stated]
    given = []
    for at in range(len(names)):
        bits: dict[str | None, int] = {None: 0}
        given.append([bits.setdefault(record[at], 1 << len(bits)) for record in records])
    pairs = list(combinations(range(len(records)), 2))
    edges = {
        (one, other)
        for left, right in fds
        for one, other in _agreeing(given, left, pairs)
        if (given[right][one] | given[right][other]).bit_count() > 1
    }
    columns = [*map(list, given)]
    rounds = _spread(columns, fds, pairs)
    boxes = [[cell.bit_count() for cell in box] for box in set(zip(*columns, strict=True))]
    tuples = sum(math.prod(filter(None, box)) for box in boxes)
    conflicts = {
        (right, cell, *(columns[at][row] for at in left)): cell.bit_count()
        for left, right in fds
        for row, cell in enumerate(columns[right])
        if cell & (cell - 1)
    }
    nulls, degrees = sum(column.count(0) for column in given), Counter(row for edge in edges for row in edge)
    unfilled, repairs = sum(column.count(0) for column in columns), math.prod(conflicts.values())
    leaving, entering = Counter(at for left, _ in fds for at in left), Counter(right for _, right in fds)
    features = (
        (len(names), len(records), bool(conflicts), bool(nulls)),
        (len(names), *sorted(len(left) for left, _ in fds)),
        tuple(sorted((leaving[at], entering[at]) for at in range(len(names)) if max(leaving[at], entering[at]) < 3)),
        tuple(sorted(degrees.values())),
        (*sorted(conflicts.values())[-3:], bool(edges)),
        (len(conflicts), len(fds)),
        (rounds, bool(conflicts), bool(edges), len(records)),
        (nulls - unfilled, bool(conflicts)),
        (unfilled, len(conflicts)),
        (max((sum(size > 1 for size in box) for box in boxes), default=0), tuples.bit_length(), len(boxes)),
        (len(set(instance.row_sources)), bool(conflicts), bool(edges)),
        tuple(sorted(getattr(test, "operator", "IN") for test in tests_of(instance))),
        (len(instance.second_records or ()), len(instance.second_fds or ()), max(conflicts.values(), default=0)),
    )
    measures = (
        len(records),
        len(fds),
        max((len(left) for left, _ in fds), default=0),
        len(entering),
        len(conflicts),
        len({right for right, *_ in conflicts}),
        max(conflicts.values(), default=0),
        rounds,
        nulls - unfilled,
        len(edges),
        len(degrees),
        repairs,
    )
    return Traits(max(tuples, repairs // 4), features, measures)


# The sizes, the most bulk (see Traits), and the share of the work.
_LEVELS = (
    (Sizes(3, 4, 3, 3, 2, 3), 16, 1.0),
    (Sizes(4, 6, 5, 4, 2, 3), 24, 2.0),
    (Sizes(6, 6, 5, 5, 3, 4), 40, 4.0),
    (Sizes(6, 8, 6, 6, 3, 5), 80, 3.0),
    (Sizes(7, 11, 7, 8, 4, 6), 160, 1.5),
    (Sizes(9, 14, 9, 11, 6, 8), 320, 0.5),
)
# In units of work (tasks.py): one task, making one candidate, and an instance so costly that no larger ones are tried.
_TASK, _CANDIDATE, _TOO_COSTLY = 1500, 2.5, 1000
_MOST_KEPT, _MOST_BEST, _MOST_IN_PYTHON = 2000, 20, 200
# A level is used up when so many candidates in a row are repeats or out of bounds.
_PATIENCE = 200


class _Candidate(NamedTuple):
    instance: Instance
    traits: Traits
    sizes: Sizes
    drawn: bool


class _Best:
    """The latest instances that met the hypothesis with the greatest value of one measure."""

    def __init__(self) -> None:
        self.value = 0
        self.instances: deque[Instance] = deque(maxlen=_MOST_BEST)

    def offer(self, value: int, instance: Instance) -> None:
        if value > self.value:
            self.value = value
            self.instances.clear()
        if value == self.value:
            self.instances.append(instance)


@dataclass
class _Level:
    sizes: Sizes
    bulk: int
    share: float
    spent: float = 0
    """With an estimate for the tasks that are still out."""
    work: int = 0
    checked: int = 0
    drawn: int = 0
    drawn_and_met: int = 0
    met: list[Instance] = field(default_factory=list)
    new: list[Instance] = field(default_factory=list)
    best: defaultdict[int, _Best] = field(default_factory=lambda: defaultdict(_Best))
    used_up: bool = False
    too_slow: bool = False

    def admits(self, sizes: Sizes) -> bool:
        return all(map(operator.le, sizes, self.sizes))

    @property
    def cost(self) -> float:
        return self.work / max(1, self.checked)


class _Batch(NamedTuple):
    level: _Level
    candidates: list[_Candidate]
    estimate: float


def _sizes_of(instance: Instance) -> Sizes:
    return Sizes(
        len(instance.attributes),
        instance._size,
        max(len(values_of(instance, name)) for name in instance.attributes),
        max(len(instance.fds), len(instance.second_fds or ())),
        len(tests_of(instance)),
        max([0, *instance.row_sources, *map(max, instance.fd_sources)]),
    )


def _digest(instance: Instance) -> bytes:
    """The order of the rows and of the dependencies does not count."""
    rows = sorted(map(repr, zip(instance.records, instance.sources_of_rows(), strict=True)))
    fds = sorted(zip(instance.fds, instance.sources_of_fds(), strict=True))
    rest = (instance.parsed_queries, instance.probe_records, instance.second_records, instance.second_fds)
    origins = (instance.row_lines, instance.source_names)
    return hashlib.blake2b(repr((instance.attributes, rows, fds, rest, origins)).encode(), digest_size=8).digest()


class Sampler:
    def __init__(
        self,
        checker: Checker,
        seed: int,
        given: Mapping[str, int],
        schemas: Sequence[Schema] = (),
        interests: Interests | None = None,
    ) -> None:
        """`given` are the user's bounds, which no level passes. With `schemas`, each instance has one of them.

        With `interests`, the instances are varied to have those.
        """
        self._schemas, self._interests = schemas, interests
        self._checker, self._random = checker, Random(f"{seed}/guided")
        self._levels = []
        for sizes, bulk, share in _LEVELS:
            capped = {name: min(most, getattr(sizes, name)) for name, most in given.items()}
            if schemas:
                capped["attributes"] = max(len(item.attributes) for item in schemas)
                capped["dependencies"] = max(sizes.dependencies, *(len(item.fds) for item in schemas))
            self._levels.append(_Level(sizes._replace(**capped), bulk, share))
        self._results: list[Tally] = []
        self._out: dict[int, _Batch] = {}
        self._started = 0
        self._seen: set[bytes] = set()
        self._features: set[Hashable] = set()
        self._most = _MOST_IN_PYTHON if isinstance(checker, PythonChecker) else checker.chunk

    @property
    def smallest_cost(self) -> float:
        """The work for one small instance, or 0 if none has been checked."""
        return self._levels[0].cost

    def _parent(self, level: _Level) -> Instance | None:
        """The rarer the hypothesis is among fresh instances, the more of the work goes to those that met it."""
        random, narrow = self._random, level.drawn_and_met * 4 < level.drawn
        if level.best and random.random() < 0.25:
            return random.choice(level.best[random.randrange(len(level.best))].instances)
        if level.met and random.random() < (0.7 if narrow else 0.3):
            kept = level.met
        elif level.new and random.random() < 0.15:
            kept = level.new
        else:
            return None
        return kept[max(random.randrange(len(kept)), random.randrange(len(kept)))]  # the later are the rarer

    def _candidate(self, level: _Level) -> _Candidate | None:
        parent, needs = self._parent(level), self._checker.needs
        if parent:
            schema = Schema(parent.attributes, parent.fds) if self._schemas else None
            instance = mutate(self._random, parent, level.sizes, needs, schema)
        else:
            schema = self._random.choice(self._schemas) if self._schemas else None
            instance = draw(self._random, level.sizes, needs, schema)
        if instance and self._interests and (not parent or self._random.random() < 0.6):
            instance = vary(self._random, instance, self._interests, level.sizes, schema)
        if not instance or not level.admits(sizes := _sizes_of(instance)):
            return None
        if (digest := _digest(instance)) in self._seen or (traits := traits_of(instance)).bulk > level.bulk:
            return None
        self._seen.add(digest)
        return _Candidate(instance, traits, sizes, parent is None)

    def _batch(self, level: _Level) -> _Batch:
        """Until a level has a result, its instances are taken to cost three times those of the one before."""
        cost = level.cost or 3 * max(20, *(other.cost for other in self._levels))
        wanted, misses = max(1, min(self._most, int(_TASK / cost))), 0
        candidates: list[_Candidate] = []
        while len(candidates) < wanted and not level.used_up:
            watch.check()
            level.spent += _CANDIDATE
            if found := self._candidate(level):
                candidates.append(found)
            misses = 0 if found else misses + 1
            level.used_up = misses >= _PATIENCE
        level.spent += cost * len(candidates)
        return _Batch(level, candidates, cost * len(candidates))

    def _keep(self, candidate: _Candidate, met: bool) -> None:
        features = {(place, met, feature) for place, feature in enumerate(candidate.traits.features)}
        new = not features <= self._features
        self._features |= features
        for level in self._levels:
            if not level.admits(candidate.sizes) or candidate.traits.bulk > level.bulk:
                continue
            for place, value in enumerate(candidate.traits.measures if met else ()):
                level.best[place].offer(value, candidate.instance)
            kept = level.met if met else level.new
            if new or (met and len(kept) < 50):
                kept.append(candidate.instance)
                if len(kept) > _MOST_KEPT:
                    del kept[self._random.randrange(len(kept))]

    def _learn(self, batch: _Batch, tally: Tally) -> None:
        level = batch.level
        level.spent += tally.work - batch.estimate
        if tally.slow:
            level.too_slow = True
            return
        level.work, level.checked = level.work + tally.work, level.checked + tally.checked
        for at, candidate in enumerate(batch.candidates):
            met = tally.has_met(at)
            if candidate.drawn:
                level.drawn, level.drawn_and_met = level.drawn + 1, level.drawn_and_met + met
            self._keep(candidate, met)

    def _open_levels(self) -> list[_Level]:
        """A level opens once the one before has turned out cheap enough."""
        found = []
        for level in self._levels:
            if level.too_slow:
                break
            if not level.used_up:
                found.append(level)
            if level.cost > _TOO_COSTLY or not (level.checked or level.used_up):
                break
        return found

    def _lead(self, level: _Level) -> float:
        """Its work against its share, which is smaller if only other levels can meet the hypothesis."""
        barren = not level.met and any(other.met for other in self._levels)
        return level.spent / level.share * (4 if barren else 1)

    def _spent(self) -> float:
        return sum(level.spent for level in self._levels)

    def steps(self, budget: float) -> Steps:
        """Until this much work is spent in all. A later call with more goes on from there.

        A task is planned from the results of all but the last few before it, so that several can run at once.
        """
        results, out = self._results, self._out
        while True:
            while out and (len(out) > 2 + self._started // 32 or self._spent() >= budget):
                yield from wait_for(results, (oldest := min(out)) + 1)
                self._learn(out.pop(oldest), results[oldest])
            if self._spent() >= budget or not (levels := self._open_levels()):
                return
            batch = self._batch(min(levels, key=self._lead))
            if instances := [with_shared_values(candidate.instance) for candidate in batch.candidates]:
                out[self._started] = batch
                self._started += 1
                digest = hashlib.sha256(repr(instances).encode()).hexdigest()[:24]
                task = CountedTask(self._checker, instances)
                yield PlannedTask(f"guided random, {digest}", task, on_result=results.append)
