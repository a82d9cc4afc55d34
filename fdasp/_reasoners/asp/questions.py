"""A query over the repairs, made ready to ground: which answers are still open, and what is passed up for them."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import filterfalse

from fdasp._driver import terms
from fdasp._driver.linking import Form
from fdasp._driver.terms import quote
from fdasp._model import watch
from fdasp._model.query import Query, warn_incomparable
from fdasp._model.values import Dependency, Record, row_order
from fdasp._reasoners import accelerators
from fdasp._reasoners.accelerators import parts, ways
from fdasp._reasoners.accelerators.parts import Bundle
from fdasp._reasoners.accelerators.projection import Projection
from fdasp._reasoners.asp.factoring import Factoring, can_factor
from fdasp._reasoners.asp.inputs import Supplies
from fdasp._reasoners.asp.planner import Planner
from fdasp._reasoners.asp.repairs import RepairLayer
from fdasp._reasoners.asp.tasks import Grounded

_ABOUT_BOXES = {"maximal/1", "part_of/2", "part_value/3"}
_ABOUT_WAYS = {"way/3", "needs/2", "pattern/2", "demands/3", "matches/2"}


def _pruned(dependencies: Sequence[Dependency], named: Collection[str]) -> list[Dependency]:
    """Without each dependency whose right side is not named and is in no other: its choice rules nothing out."""
    kept = list(dependencies)
    while True:
        mentions = Counter(name for left, right in kept for name in (*left, right))
        fewer = [item for item in kept if item.right in named or mentions[item.right] > 1]
        if len(fewer) == len(kept):
            return kept
        kept = fewer


class Question:
    """`shows` is the file of shows/ whose atoms are wanted. What the user's rules read for it decides the rest."""

    def __init__(
        self, planner: Planner, repairs: RepairLayer, query: Query, shows: str, form: Form | None = None
    ) -> None:
        self._planner, self._repairs, self._chase = planner, repairs, planner.chase
        self.query, self.asked, self.form = query, planner.asked(query), form or planner.form(shows)
        self._reach = planner.changes.reach((shows,), self.form)
        self._read = planner.changes.read((shows,), self.form)

    @cached_property
    def projection(self) -> Projection | None:
        chase, planner = self._chase, self._planner
        if not chase.rows.faithful or not planner.changes.chase_is_settled:
            return None
        if not planner.permits.use(accelerators.PROJECTION):
            return None
        with watch.phase("query"):
            found = Projection(planner.problem, chase.rows.chased, chase.boxes, self.query, self.asked.numbers)
        warn_incomparable(planner.problem.table, found.incomparable)
        return found

    @property
    def is_read(self) -> bool:
        """Whether the user's statements for it rest on the query."""
        return not self._reach.isdisjoint(("select/2", "where/1"))

    @property
    def reads_boxes(self) -> bool:
        """Whether they can tell apart boxes that have the same parts."""
        return not self._reach.isdisjoint(("maximal/1", "part_of/2"))

    @property
    def reads_up(self) -> bool:
        return "up/1" in self._reach

    @cached_property
    def has_stock_repairs(self) -> bool:
        """Whether every repair by Definition 7 of the stock chase counts, and none of the user's rules sees them."""
        if self.form is not Form.PROJECTED or self.is_read or not self._chase.is_stock:
            return False
        return self._reach.isdisjoint(("conflict/3", *_ABOUT_BOXES)) and not self._planner.changes.alter_factored()

    def uses(self, shortcut: str) -> bool:
        """For the shortcuts that hold only of the stock repairs."""
        return self.has_stock_repairs and shortcut not in self._planner.problem.off

    def factoring(self, prune: bool) -> Factoring | None:
        if not can_factor(self._planner, self.form):
            return None
        chased = self._chase.rows.chased
        if prune and self.uses("prune"):
            kept = set(_pruned(chased.dependencies, self.query.named))
            return Factoring(self._planner, [item for item in chased.conflicts if item.dependency in kept])
        return self._repairs.factoring

    def _spelt(self, answers: Collection[Record]) -> list[str]:
        spell, select = self._planner.codec.spell, self.query.select
        return [terms.nest(map(spell, select, answer)) for answer in sorted(answers, key=row_order)]

    def _answer_supplies(self) -> Supplies:
        projection = self.projection
        if projection is None:
            return {}
        codec = self._planner.codec
        return {
            "answer/1": lambda: self._spelt(projection.answers),
            "consistent_answer/1": lambda: self._spelt(projection.consistent_answers),
            "incomparable/2": lambda: [f"{quote(name)},{codec.spell(name, v)}" for name, v in projection.incomparable],
            # The input has all the ranks of a table of strings.
            "rank/2": tuple,
            "rank/3": tuple,
        }

    def plain(self) -> "QueryPlan":
        """For shows that read no way/3."""
        factoring = self.factoring(prune=False) if self._reach & {"part_of/2", "part_value/3"} else None
        return QueryPlan(self, {**self._answer_supplies(), **(factoring.supplies() if factoring else {})})

    def plan(self, candidates: Collection[Record] | None = None, prune: bool = False) -> "QueryPlan":
        """For shows that read up/1. Only the `candidates` need come out right, if there are any.

        With `prune`, the repairs may be those of fewer dependencies, which give the same ans↑.
        """
        factoring, projection = self.factoring(prune), self.projection
        by_rules = self._read & _ABOUT_WAYS
        if not factoring or not projection or by_rules or not self._planner.permits.use(accelerators.WAYS):
            return QueryPlan(self, {**self._answer_supplies(), **(factoring.supplies() if factoring else {})})
        with watch.phase("ways"):
            maximal = list(self._chase.maximal.values())
            found = ways.find(maximal, factoring.bundles, projection, None if self.reads_up else candidates)
            plan = QueryPlan(self, {})
            bundles = factoring.first_row if self.reads_up else self._narrow(plan, found, factoring.first_row)
            open_answers = found.of if plan.alike is None else plan.alike
            plan.supplies = {
                **self._answer_supplies(),
                **factoring.supplies(None if self.reads_boxes else bundles),
                **factoring.way_supplies(self.query.select, {answer: found.of[answer] for answer in open_answers}),
            }
        return plan

    def _narrow(self, plan: "QueryPlan", found: ways.Ways, bundles: Collection[Bundle]) -> Collection[Bundle]:
        """Settle the answers that need no solver, and let one stand for all with the same ways. Gives their bundles."""
        groups = parts.linked([bundle for bundle in bundles if bundle]) if self.uses("bounds") else []
        for group in groups:  # a repair keeps some tuple of each group
            yielded = set[Record | None]().union(*map(found.yielded.__getitem__, group))
            plan.proved.update(filter(None, yielded if len(yielded) == 1 else ()))
        if self.uses("bounds"):
            plan.proved.update(filter(None, found.yielded.get((), ())))
        alike: dict[object, list[Record]] = {}
        for answer in filterfalse(plan.proved.__contains__, found.of):
            found.of[answer] = dict.fromkeys(ways.needed(found.of[answer]))
            key = answer if "reuse" in self._planner.problem.off else frozenset(found.of[answer])
            alike.setdefault(key, []).append(answer)
        plan.alike = {answers[0]: answers for answers in alike.values()}
        if not self.uses("bounds"):
            return bundles
        needed = {bundle for answer in plan.alike for bundle, _ in found.of[answer]}
        return [bundle for group in groups if not needed.isdisjoint(group) for bundle in group]

    def ground(self, shows: tuple[str, ...], supplies: Supplies) -> Grounded:
        grounded = self._planner.ground(shows, self.asked, supplies, self.form)
        if self.projection is None:
            codec = self._planner.codec
            found = grounded.holding("incomparable", "brave")
            warn_incomparable(self._planner.problem.table, ((name, codec.value(name, value)) for name, value in found))
        return grounded


class QueryPlan:
    """`proved` answers are in every repair. `alike` gives those that are still open, by the one that stands for them.

    It is None when the rules find the candidates themselves.
    """

    def __init__(self, question: Question, supplies: Supplies) -> None:
        self._question, self.supplies = question, supplies
        self.alike: dict[Record, list[Record]] | None = None
        self.proved: set[Record] = set()

    def ground(self, *shows: str) -> Grounded:
        return self._question.ground(shows, self.supplies)

    def stands_for(self, answer: Record) -> list[Record]:
        return [answer] if self.alike is None else self.alike[answer]
