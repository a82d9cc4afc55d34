"""Short derivations for values that the encodings inferred.

This decides nothing. It searches breadth first for an order in which the rows and dependencies yield a value,
so that each step rests on earlier ones.

A left-hand value that n rows hold and offer n values gives n² gains. So the rows and the values are recorded apart,
each with its time, and a gain is spelt out only when it is asked about or its turn comes.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count, islice, product
from typing import NamedTuple, TypeAlias

from fdasp._model import watch
from fdasp._model.values import Dependency, Row, Value

PROBE = -1
"""The row number of the tuple that is asked about."""
# The goal is looked for after so many facts.
_ROUND = 256
# After so many rounds, and whenever that number has doubled, the rows that are asked about go ahead of the others.
_FAIR_ROUNDS = 64

Fact: TypeAlias = tuple[int, str, Value]
ConflictKey: TypeAlias = tuple[Dependency, tuple[Value, ...]]


class ChaseStep(NamedTuple):
    """`row` gains `value`, because it shares the left-hand value `key` with `giver`, which has it."""

    row: int
    dependency: Dependency
    key: tuple[Value, ...]
    value: Value
    giver: int


class Trace:
    def __init__(self, rows: Mapping[int, Row], dependencies: Sequence[Dependency]) -> None:
        self._by_attribute: dict[str, list[Dependency]] = defaultdict(list)
        for item in dependencies:
            for name in (*item.left, item.right):
                self._by_attribute[name].append(item)
        self._given = dict.fromkeys((row, *cell) for row in rows for cell in rows[row].items())
        self._queue: deque[Iterator[Fact]] = deque([(fact for fact in self._given if fact[1] in self._by_attribute)])
        self._followed: set[Fact] = set()
        self._clock = count()
        self._held: dict[tuple[int, str], list[Value]] = {}
        self._holders: dict[ConflictKey, list[int]] = defaultdict(list)
        self._values: dict[ConflictKey, list[Value]] = defaultdict(list)
        self._joined: dict[tuple[int, str], list[tuple[int, ConflictKey]]] = {}
        """For a row and a right side, when it came to hold each left-hand value."""
        self._offered: dict[tuple[ConflictKey, Value], tuple[int, int]] = {}
        """When a value was first offered, and by which row."""

    def _join(self, site: ConflictKey, row: int) -> None:
        right = site[0].right
        self._holders[site].append(row)
        self._joined.setdefault((row, right), []).append((next(self._clock), site))
        if values := self._values[site]:
            self._queue.append((row, right, value) for value in islice(values, len(values)))

    def _offer(self, site: ConflictKey, value: Value, giver: int) -> None:
        if (site, value) not in self._offered:
            self._offered[site, value] = next(self._clock), giver
            self._values[site].append(value)
            holders = self._holders[site]
            self._queue.append((row, site[0].right, value) for row in islice(holders, len(holders)))

    def _follow(self, fact: Fact) -> None:
        row, attribute, value = fact
        self._followed.add(fact)
        self._held.setdefault((row, attribute), []).append(value)
        for item in self._by_attribute[attribute]:
            sets = [[value] if name == attribute else self._held.get((row, name), []) for name in item.left]
            for key in product(*sets):
                site = (item, key)
                if attribute == item.right:
                    self._offer(site, value, row)
                    continue
                self._join(site, row)
                for own in self._held.get((row, item.right), ()):
                    self._offer(site, own, row)

    def _waiting(self) -> Iterator[Fact]:
        """The facts that are queued by now, in order."""
        for _ in range(len(self._queue)):
            for fact in self._queue[0]:
                if fact not in self._followed:
                    yield fact
            self._queue.popleft()

    def _hurry(self, row: int) -> None:
        """Follow all that this row is offered, out of turn."""
        while True:
            sites = [site for name in self._by_attribute for _, site in self._joined.get((row, name), ())]
            gains = dict.fromkeys((row, site[0].right, value) for site in sites for value in self._values[site])
            if self._followed.issuperset(gains):
                return
            for fact in watch.checked(gains):
                if fact not in self._followed:
                    self._follow(fact)

    def _rounds(self, asked_about: Iterable[int] = ()) -> Iterator[None]:
        yield
        done, hurry_at = 0, _FAIR_ROUNDS
        while self._queue:
            watch.check()
            for fact in islice(self._waiting(), _ROUND):
                self._follow(fact)
            done += 1
            if done == hurry_at:
                hurry_at *= 2
                for row in asked_about:
                    self._hurry(row)
            yield

    def _why(self, fact: Fact) -> ChaseStep | None:
        """The first step that gave the row this value. None if it had the value, or has not gained it so far."""
        if fact in self._given:
            return None
        row, attribute, value = fact
        steps = {}
        for joined, site in self._joined.get((row, attribute), ()):
            if (site, value) in self._offered:
                offered, giver = self._offered[site, value]
                steps[max(joined, offered)] = ChaseStep(row, *site, value, giver)
        return steps[min(steps)] if steps else None

    def _is_reached(self, fact: Fact) -> bool:
        return fact in self._given or self._why(fact) is not None

    def reaches(self, facts: Collection[Fact]) -> bool:
        rows = sorted({row for row, _, _ in facts})
        return any(all(map(self._is_reached, facts)) for _ in self._rounds(rows))

    def first_two(self, row: int, options: Mapping[str, Collection[Value]]) -> list[Fact]:
        """The two values of one attribute, among these, that the row gets soonest; or none."""
        wanted = [[(row, name, value) for value in values] for name, values in options.items() if len(values) > 1]
        for _ in self._rounds([row]):
            pairs = [sorted(filter(self._is_reached, facts), key=self.cost)[:2] for facts in wanted]
            if found := [pair for pair in pairs if len(pair) == 2]:
                return min(found, key=lambda pair: len(self.steps(pair)))
        return []

    def givers(self, site: ConflictKey, values: Collection[Value]) -> list[Fact]:
        """The facts by which some row holds this left-hand value, together with each of these values."""
        if not any(all((site, value) in self._offered for value in values) for _ in self._rounds()):
            return []
        rows = [(self._offered[site, value][1], value) for value in values]
        (left, right), key = site
        return [(row, *cell) for row, value in rows for cell in (*zip(left, key, strict=True), (right, value))]

    def cost(self, fact: Fact) -> int:
        return len(self.steps([fact]))

    def steps(self, facts: Iterable[Fact]) -> list[ChaseStep]:
        """The steps behind facts that were reached, each after those that it rests on."""
        done: dict[ChaseStep, None] = {}
        stack = [(fact, False) for fact in reversed(list(facts))]
        while stack:
            fact, ready = stack.pop()
            step = self._why(fact)
            if step is None or step in done:
                continue
            if ready:
                done[step] = None
                continue
            left = list(zip(step.dependency.left, step.key, strict=True))
            premises = [(row, *cell) for row in (step.row, step.giver) for cell in left]
            stack += [(fact, True), ((step.giver, fact[1], fact[2]), False), *((item, False) for item in premises)]
        return list(done)
