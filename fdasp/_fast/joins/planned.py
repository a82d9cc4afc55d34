"""A join under its plan: which answers its matches leave for the solver, and what is passed up for them."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import cast

from fdasp._driver import facts
from fdasp._driver.linking import Form
from fdasp._driver.terms import count, quote
from fdasp._engine.goals import Goals
from fdasp._fast import theorems
from fdasp._fast.accelerators.parts import BoxParts
from fdasp._fast.accelerators.ways import Way
from fdasp._fast.chase import LazyFacts
from fdasp._fast.joins.items import Holders, Items, Listed
from fdasp._fast.joins.joined import Joined, Needs
from fdasp._fast.joins.shapes import Shapes
from fdasp._fast.joins.sql import Comparing
from fdasp._fast.layers import Layers
from fdasp._fast.plan import Plan
from fdasp._fast.queries import PlannedQuery, note_bounds
from fdasp._model import boxes, watch
from fdasp._model.boxes import Box
from fdasp._model.query import Query
from fdasp._model.values import Record, Table, as_row

_EMPTY = dict.fromkeys(("incomparable/2", "rank/2", "rank/3", "yields/2", "copies/2", "carries/4"), tuple)
"""Passing these up keeps the encodings of a query on one table out of the program."""


class PlannedJoin(PlannedQuery):
    """`others` are further rows of the layers' tables, which every repair keeps."""

    def __init__(self, layers: Layers, made: Plan, query: Query, others: Mapping[str, Table]) -> None:
        super().__init__(layers, made, query)
        self._others, self._most = others, self._driver.problem.max_tuples
        self._numbers = self._asked.numbers
        self._asked = self._asked._replace(numbers={})  # clingo compares nothing
        self._is_over_repairs = "repairs" in self._driver.program(made.question, query).modules
        self._is_over_tuples = self._is_over_repairs and made.form is Form.TUPLES
        self.joined = self._join()

    def _add_tuples(self, items: Items, among: list[Box], positions: list[int]) -> None:
        names, codec, pick = self._chase.rows.chased.attributes, self._driver.codec, boxes.picker(positions)
        boxes.refuse_past(boxes.volume(among), self._most, "the expansion of D* that these rules need")
        for record in watch.in_blocks(boxes.expand(among)):
            items.disputed.setdefault(pick(record), Counter())[facts.tuple_name(as_row(names, record), codec)] = 1

    def _join(self) -> Joined:
        chased, maximal, found = self._chase.rows.chased, list(self._chase.maximal.values()), {}
        factoring = self._factoring if self._is_over_repairs else None
        parts_by_box = factoring.parts_by_box if factoring else [()] * len(maximal)
        names = {name for block in self._query.blocks for name in block.tables}
        with watch.phase("join"):
            for table in (table for table in self._driver.problem.tables if table.name in names):
                items = Items([name for name in self._query.named if name in table.attributes])
                own, positions = boxes.picker(chased.positions(table.attributes)), chased.positions(items.attributes)
                pairs = [pair for pair in watch.in_blocks(zip(parts_by_box, maximal, strict=True)) if any(own(pair[1]))]
                if table.name in self._others:
                    items.add_rows(self._others[table.name])
                if self._is_over_tuples:
                    self._add_tuples(items, [box for _, box in pairs], positions)
                else:
                    items.add_boxes(pairs, positions, self._most)
                found[table.name] = Listed.of(items, bool(self._query.aggregates) or self._is_over_tuples)
            return Joined(self._query, found, Comparing(self._numbers, self._driver.problem.texts), self._most)

    # What is passed up.

    def _holder_facts(self, items: Collection[Holders], name_ways: bool = False) -> LazyFacts:
        """Items are numbered in order. With `name_ways`, a way has its item in place of an answer."""
        factoring = self._factoring
        if not factoring:
            return {"holder/2": lambda: (f"{number},{name}" for number, item in enumerate(items) for name in item)}
        ways: dict[Record, tuple[Way, ...]] = {(at,): cast(tuple[Way, ...], item) for at, item in enumerate(items)}
        owners = [number for number, item in enumerate(items) for _ in item]
        wanted: Collection[BoxParts] | None = factoring.first_row if self._plan.merges_boxes else None
        if "groups" in self._plan.theorems:
            wanted = theorems.Groups(factoring.first_row).bearing_on(ways)
        return {
            **factoring.as_facts(wanted),
            **factoring.ways_as_facts(lambda item: str(item[0]) if name_ways else "()", ways),
            "holder/2": lambda: (f"{number},{way}" for way, number in enumerate(owners)),
        }

    def _match_facts(self, matches: Iterable[tuple[Record, Needs]]) -> LazyFacts:
        items: dict[Holders, int] = {}
        answers, needed = [], []
        for number, (answer, needs) in enumerate(watch.in_blocks(matches)):
            answers.append(f"{number},{self._term(answer)}")
            needed += [f"{number},{at},{items.setdefault(item, len(items))}" for at, item in enumerate(needs, 1)]
        return {**_EMPTY, "match/2": answers.copy, "match_item/3": needed.copy, **self._holder_facts(items)}

    def _aggregate_facts(self) -> LazyFacts:
        tallies, spell, attribute = self.joined.tallies(), self._driver.codec.spell, self._query.attribute
        carried = [(at, *item, n) for at, tally in enumerate(tallies.values()) for item, n in tally.carried.items()]
        filled = Counter[tuple[int, str]]()
        for at, name, _, copies in carried:
            filled[at, name] += copies
        self._asked = self._asked._replace(numbers={name: self._numbers[name] for name in self._query.measured})
        return {
            **self._match_facts(tallies),
            "match_copies/2": lambda: (f"{at},{count(tally.copies)}" for at, tally in enumerate(tallies.values())),
            "match_filled/3": lambda: (f"{at},{quote(name)},{count(n)}" for (at, name), n in filled.items()),
            "match_value/4": lambda: (
                f"{at},{quote(name)},{spell(attribute(name), value)},{count(n)}" for at, name, value, n in carried
            ),
        }

    def _alike_answers(self, needs: Mapping[Record, list[Needs]]) -> dict[Record, list[Record]]:
        """The open answers, by one that stands for all those whose matches are alike."""
        if "reuse" in self._driver.problem.off:
            return {answer: [answer] for answer in needs}
        shapes = None
        if self._factoring and "bounds" in self._plan.theorems and self._plan.question != "lacking":
            shapes = Shapes(self._factoring.first_row, self._chase.rows.chased.attributes)
        alike: dict[Hashable, list[Record]] = {}
        for answer, own in watch.in_blocks(needs.items()):
            alike.setdefault(shapes.of(own) if shapes else tuple(own), []).append(answer)
        return {answers[0]: answers for answers in alike.values()}

    def _left_open(self, candidates: Collection[Record] | None) -> tuple[Goals, LazyFacts | None]:
        goals, joined = Goals(self._driver, self._query, None, has_warned=True), self.joined
        with watch.phase("ways"):
            if self._plan.question == "ranges":
                return goals, self._aggregate_facts()
            sure, needs = joined.by_risk(candidates if self._plan.merges_answers else None)
            if self._plan.merges_answers:
                goals.proved, goals.alike = sure, self._alike_answers(needs)
                needs = {answer: needs[answer] for answer in goals.alike}
            else:
                needs |= {answer: [()] for answer in sure}
            if self._plan.merges_answers and not needs:
                note_bounds()
                return goals, None
            return goals, self._match_facts((answer, own) for answer in needs for own in needs[answer])

    # The answers.

    def _plain_answers(self) -> set[Record]:
        self._decide(self.goals(), None)
        return self._proved

    def _answers_over_repairs(self, kind: str | None) -> None:
        if self._plan.question != "down" or self._is_over_tuples:
            return self._decide(self.goals(), kind)
        self._proved, needs = self.joined.by_risk(None)
        if "bounds" in self._plan.theorems:  # a tuple in a conflict is missing from some repair
            return note_bounds()
        items = list(dict.fromkeys(item for own in needs.values() for match in own for item in match))
        matches = [(answer, match) for answer, own in needs.items() for match in own]
        if not self._plan.merges_answers:
            matches += [(answer, ()) for answer in self._proved]
        passed = self._match_facts(matches)
        program, given = self._from_kept_pieces(passed, {**passed, **self._holder_facts(items, name_ways=True)})
        always = {items[number] for (number,) in program.consequences(given, "cautious")["found"]}
        self._proved |= {answer for answer, own in needs.items() if any(map(always.issuperset, own))}
