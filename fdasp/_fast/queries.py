"""A query under its plan: which answers are left for the solver, and what is passed up for them."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property

from fdasp._driver import library, terms
from fdasp._driver.linking import Form
from fdasp._driver.program import Task
from fdasp._driver.solving import MODES
from fdasp._driver.terms import quote
from fdasp._engine.goals import Goals
from fdasp._engine.projection import Projection
from fdasp._fast import accelerators, theorems
from fdasp._fast.accelerators import ways
from fdasp._fast.accelerators.parts import BoxParts
from fdasp._fast.chase import LazyFacts
from fdasp._fast.layers import Factoring, Layers
from fdasp._fast.plan import Plan
from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.query import Query, warn_incomparable
from fdasp._model.values import Record, row_order


class PlannedQuery:
    def __init__(self, layers: Layers, made: Plan, query: Query) -> None:
        self._layers, self._chase, self._driver = layers, layers.chase, layers.driver
        self._plan, self._query, self._asked = made, query, layers.driver.asked(query)
        self._proved: set[Record] = set()
        self._undecided: set[Record] | None = None

    @cached_property
    def _projection(self) -> Projection | None:
        if not self._plan.use(accelerators.PROJECTION):
            return None
        chased, problem = self._chase.rows.chased, self._driver.problem
        with watch.phase("query"):
            found = Projection(problem, chased, self._chase.boxes, self._query, self._asked.numbers)
        warn_incomparable(problem.table, found.incomparable)
        return found

    @cached_property
    def _factoring(self) -> Factoring | None:
        if not self._plan.use(accelerators.PARTS):
            return None
        if "prune" in self._plan.theorems:
            return Factoring(self._driver, self._chase, theorems.pruned(self._chase.rows.chased, self._query.named))
        return self._layers.factoring

    # What is passed up.

    def _term(self, answer: Record) -> str:
        return terms.nest(map(self._driver.codec.spell, self._query.coded, answer))

    def _spelt(self, answers: Collection[Record]) -> list[str]:
        return [*map(self._term, sorted(answers, key=row_order))]

    def _answer_facts(self) -> LazyFacts:
        projection, spell = self._projection, self._driver.codec.spell
        if projection is None:
            return {}
        return {
            "answer/1": lambda: self._spelt(projection.answers),
            "consistent_answer/1": lambda: self._spelt(projection.consistent_answers),
            "incomparable/2": lambda: [
                f"{quote(name)},{spell(name, value)}" for name, value in projection.incomparable
            ],
            # The input has all the ranks of a table of strings.
            "rank/2": tuple,
            "rank/3": tuple,
        }

    def _part_facts(self) -> LazyFacts:
        return self._factoring.as_facts() if self._factoring else {}

    def _tally_facts(self, projection: Projection, factoring: Factoring) -> LazyFacts:
        with watch.phase("ways"):
            found = ways.tally(list(self._chase.maximal.values()), factoring.parts_by_box, projection, self._query)
        in_order = [tally for own in found.values() for tally in own.values()]

        def carries() -> Iterator[str]:
            for way, tally in enumerate(in_order):
                for (name, value), copies in tally.carried.items():
                    yield f"{way},{quote(name)},{self._driver.codec.spell(name, value)},{copies}"

        return {
            **factoring.as_facts(factoring.first_row if self._plan.merges_boxes else None),
            **factoring.ways_as_facts(self._term, found),
            "copies/2": lambda: (f"{way},{tally.copies}" for way, tally in enumerate(in_order)),
            "carries/4": carries,
            "incomparable/2": tuple,  # the projection has warned of them
        }

    def _alike(self, found: ways.Ways, proved: set[Record]) -> dict[Record, list[Record]]:
        """The open answers, by one that stands for all with the same ways."""
        alike: dict[object, list[Record]] = {}
        for answer in found.of:
            if answer not in proved:
                found.of[answer] = dict.fromkeys(ways.needed(found.of[answer]))
                key = answer if "reuse" in self._driver.problem.off else frozenset(found.of[answer])
                alike.setdefault(key, []).append(answer)
        return {answers[0]: answers for answers in alike.values()}

    def _left_open(self, candidates: Collection[Record] | None) -> tuple[Goals, LazyFacts | None]:
        """The goals, still without their task, and the facts for that. There are none if no answer is left open."""
        made, projection, factoring = self._plan, self._projection, self._factoring
        goals = Goals(self._driver, self._query, None, has_warned=projection is not None)
        if projection and factoring and made.use(accelerators.TALLIES):
            return goals, self._tally_facts(projection, factoring)
        if made.question == "ranges":
            return goals, self._part_facts()
        if not (projection and factoring and made.use(accelerators.WAYS)):
            return goals, {**self._answer_facts(), **self._part_facts()}
        with watch.phase("ways"):
            maximal = list(self._chase.maximal.values())
            found = ways.find(maximal, factoring.parts_by_box, projection, candidates if made.merges_answers else None)
            groups = theorems.Groups(factoring.first_row) if "bounds" in made.theorems else None
            if groups:
                goals.proved = groups.certain(found)
            if made.merges_answers:
                goals.alike = self._alike(found, goals.proved)
            left = {answer: found.of[answer] for answer in (found.of if goals.alike is None else goals.alike)}
            if groups and not left:
                note_bounds()
                return goals, None
            parts_by_box: Collection[BoxParts] = groups.bearing_on(left) if groups else factoring.first_row
            return goals, {
                **self._answer_facts(),
                **factoring.as_facts(parts_by_box if made.merges_boxes else None),
                **factoring.ways_as_facts(self._term, left),
            }

    def goals(self, candidates: Collection[Record] | None = None) -> Goals:
        goals, passed = self._left_open(candidates)
        return goals if passed is None else replace(goals, task=self._layers.task(self._plan, self._asked, passed))

    # The answers.

    def answers(self, kind: str | None) -> set[Record]:
        """A LimitError's `partial` is the pair of the proved and the undecided tuples, where these are known."""
        if self._plan.question in ("all", "consistent"):
            return self._plain_answers()
        try:
            with watch.phase("repairs"):
                self._answers_over_repairs(kind)
        except (LimitError, MemoryError) as error:
            undecided = None if self._undecided is None else self._undecided - self._proved
            raise LimitError(str(error) or watch.OUT_OF_MEMORY, (self._proved, undecided)) from None
        return self._proved

    def _plain_answers(self) -> set[Record]:
        projection = self._projection
        with watch.phase("query"):
            if projection and self._plan.leaves_query_alone:
                return set(projection.answers if self._plan.question == "all" else projection.consistent_answers)
            program, given = self._layers.task(self._plan, self._asked, {**self._answer_facts(), **self._part_facts()})
            found = program.only_model(given)
        self._driver.warn_incomparable(found["incomparable"])
        return {self._driver.codec.values(self._query.select, answer) for (answer,) in found["found"]}

    def _answers_over_repairs(self, kind: str | None) -> None:
        question, projection, bounds = self._plan.question, self._projection, "bounds" in self._plan.theorems
        if projection and bounds and question == "possible":
            self._proved = theorems.possible(projection)
            return note_bounds()
        if projection and bounds and question == "down" and self._factoring:
            self._proved = theorems.down(projection, self._chase.maximal.values(), self._factoring.parts_by_box)
            return note_bounds()
        if question == "down" and self._plan.form is not Form.TUPLES:
            return self._decide(self._goals_of_kept_pieces(), kind)
        if projection and question in ("up", "possible"):
            self._undecided = theorems.candidates_for_up(projection) if bounds else set(projection.answers)
        return self._decide(self.goals(self._undecided), kind)

    def _goals_of_kept_pieces(self) -> Goals:
        goals, passed = self._left_open(None)
        return goals if passed is None else replace(goals, task=self._from_kept_pieces(passed, passed))

    def _from_kept_pieces(self, passed: LazyFacts, then: LazyFacts) -> Task:
        """ans↓ over parts takes two steps: the pieces that every repair keeps, and `then` what they yield."""
        first = Goals(self._driver, self._query, self._layers.task(self._plan, self._asked, passed), has_warned=True)
        always = [",".join(map(terms.spell, item)) for item in first.ground().holding("kept", "cautious")]
        second = replace(self._plan, entry="factored/down_from_pieces")
        return self._layers.task(second, self._asked, {**then, "kept_piece/2": always.copy})

    def _decide(self, goals: Goals, kind: str | None) -> None:
        """An answer is proved by any one of its atoms that is a consequence."""
        self._proved |= goals.proved
        if not goals.task:
            return
        grounded = goals.ground()
        shown = [
            item for item in grounded.shown("found") if not kind or self._driver.is_of_kind(self._query, item[0], kind)
        ]
        behind = goals.by_atom(shown)
        chances = Counter(answer for answers in behind.values() for answer in answers)
        self._undecided = set(chances)
        for atom, holds in grounded.decide(behind, MODES.get(library.question(self._plan.question).read, "cautious")):
            for answer in behind[atom]:
                chances[answer] -= 1
                if holds:
                    self._proved.add(answer)
                elif not chances[answer]:
                    self._undecided.discard(answer)


def note_bounds() -> None:
    watch.current().plans["bounds settled every answer, and clingo saw no repair"] = None
