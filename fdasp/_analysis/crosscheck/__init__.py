"""The encodings beside the printed algorithms. Each algorithm gets the true output of the stage before it."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from fdasp._analysis.crosscheck.joins import ListedJoin
from fdasp._analysis.crosscheck.limits import Limits
from fdasp._analysis.crosscheck.listing import tuples_of
from fdasp._analysis.crosscheck.literal import Intersection, Intersector
from fdasp._analysis.crosscheck.procedure import compare_procedure
from fdasp._analysis.crosscheck.sequel import crosscheck_sequel
from fdasp._analysis.stages import (
    Comparison,
    Findings,
    Stage,
    conflict_sites,
    differences,
    few_repairs,
    magnitude,
    mappings,
    show_sites,
    tables,
)
from fdasp._direct import algorithms
from fdasp._direct.joins import Joiner
from fdasp._direct.reasoner import Printed
from fdasp._direct.sequel import PrintedSequel
from fdasp._engine.engine import Engine
from fdasp._model import boxes, display, watch
from fdasp._model.errors import InputError, LimitError
from fdasp._model.kinds import STOCK_KINDS
from fdasp._model.query import Query
from fdasp._model.values import Record


class _Stages:
    def __init__(self, engine: Engine, printed: Printed, limits: Limits) -> None:
        self.engine, self.printed, self.limits = engine, printed, limits
        self.width = len(printed.attributes())
        self.intersector = Intersector(engine, limits)
        self.size = cache(engine.size)
        self.whole_repairs = cache(lambda: few_repairs(engine, limits.held))
        self.printed_answers = cache(self._printed_answers)
        self.true_answers = cache(engine.answers)
        self.listed_join = cache(self._listed_join)

    def tuples(self, most: int) -> Iterable[Record]:
        """D* over the table's own columns, in no fixed order."""
        boxes.refuse_past(self.size(), most, "D*")
        found = self.engine.boxes()
        # A user's rules can make boxes overlap, or D* something else than their products.
        if not self.engine.is_product_of_boxes() or boxes.volume(found) != self.size():
            return (record[: self.width] for record in watch.checked(self.engine.tuples()))
        return watch.in_blocks(tuples_of(box[: self.width] for box in found))

    def by_components(self) -> bool:
        """Changed rules are split after grounding, which takes all of D* at once."""
        problem = self.engine.problem
        is_stock = not problem.rules and not problem.references
        return "components" not in problem.off and (is_stock or self.size() <= self.limits.grounded)

    def inc(self) -> algorithms.Inc:
        found = self.engine.conflicts()
        return {fd: {c.left for c in found if c.dependency == item} for fd, item in self.printed.fds.items()}

    def chase(self) -> tuple[set[Record], set[Record]]:
        return set(self.tuples(self.limits.held)), self.printed.output[0]

    def conflicts(self) -> tuple[set[Record], set[Record]]:
        boxes.refuse_past(self.size(), self.limits.held, "D*")
        return conflict_sites(self.engine.conflicts()), conflict_sites(self.printed.conflicts())

    def inconsistent(self) -> tuple[set[Record], set[Record]]:
        most = self.limits.held
        steps = algorithms.subtuples_to_visit(self.tuples(most), self.inc())
        boxes.refuse_past(steps, most, "the set that Algorithm 3 goes through")
        listed = algorithms.inconsistent(self.tuples(most), self.inc(), watch.check)
        return set(watch.checked(self.engine.inconsistent())), listed

    def procedure(self) -> Findings:
        boxes.refuse_past(self.size(), self.limits.chased, "D*")
        if self.by_components():
            fds = {item: fd for fd, item in self.printed.fds.items()}
            return compare_procedure(self.engine, self.intersector.whole(), fds, self.limits)
        runs = math.prod(len(item.values) for item in self.engine.conflicts())
        if runs * self.size() > self.limits.held:
            raise LimitError(f"the procedure has {magnitude(runs)} ways to choose, each over {self.size():,} tuples")
        repairs = self.whole_repairs()
        results = algorithms.repairs(list(self.tuples(self.limits.held)), self.inc(), watch.check)
        return differences(repairs, results, tables(self.engine.attributes()))._replace(note=self._whole_note())

    def _whole_note(self) -> str:
        return f"D* listed as a whole, with {display.counted(len(self.whole_repairs()), 'repair')}"

    def _refuse_added_columns(self, query: Query) -> None:
        for name in query.named:
            if name not in self.printed.attributes():
                raise LimitError(f"the rules add the column {name!r}, and the printed side reads only the table's")

    def _printed_answers(self, query: Query) -> dict[str, set[Record]]:
        self._refuse_added_columns(query)
        stream, inc = self.tuples(self.limits.streamed), self.inc()
        with watch.bar("Algorithms 5 and 6", self.size()) as advance:
            return self.printed.answers_on(query, watch.tracked(stream, advance), inc)

    def answer(self, query: Query, kind: str) -> tuple[set[Record], set[Record]]:
        theirs = self.printed_answers(query)[kind]
        return self.true_answers(query, kind), theirs

    def _joiner(self, query: Query, tuples: Iterable[Record]) -> Joiner:
        problem, numbers = self.engine.problem, self.engine.asked(query).numbers
        return Joiner(problem.tables, self.engine.attributes(), tuples, numbers, problem.texts)

    def _listed_join(self, query: Query) -> ListedJoin:
        boxes.refuse_past(self.size(), self.limits.held, "D*")
        return ListedJoin(self._joiner(query, self.engine.tuples()), query, self.intersector.whole(), self.limits)

    def _answers_on(self, query: Query, tuples: Iterable[Record]) -> set[Record]:
        if not query.blocks:
            return self.printed.answers_on(query, tuples, {})["all"]
        joiner = self._joiner(query, tuples)
        return {
            answer
            for block in query.blocks
            for answer, _ in joiner.answers(block, watch.in_blocks(joiner.combinations(block)))
        }

    def _intersection(self, query: Query, kind: str) -> Intersection:
        if self.by_components() and query.blocks:
            return self.listed_join(query).intersection(kind)
        if self.by_components():
            intersect = self.intersector.down if kind == "down" else self.intersector.up
            return intersect(query, self.printed.yields(query))
        found = list(self.whole_repairs())
        sources = [frozenset.intersection(*found)] if kind == "down" else found
        each = (self._answers_on(query, source) for source in sources)
        return Intersection(set.intersection(*each), set(), self._whole_note())

    def literally(self, query: Query, kind: str) -> Findings:
        """Section 6.3 word for word, over the listed repairs."""
        boxes.refuse_past(self.size(), self.limits.chased, "D*")
        self._refuse_added_columns(query)
        proved, undecided, note = self._intersection(query, kind)
        found = differences(self.true_answers(query, kind) - undecided, proved, mappings(query.select))
        if not undecided:
            return found._replace(note=note)
        note += f"; that leaves {display.counted(len(undecided), 'possible answer')} unchecked"
        note += f", and shows {display.counted(len(proved), 'other')} to be in every repair"
        return found._replace(sizes=None, note=note)

    def with_witnesses(self, stage: Stage, query: Query) -> Stage:
        assert stage.sizes
        right = stage.sizes[1] - len(stage.extra)
        note = f"Algorithm 6 returns {display.counted(stage.sizes[1], 'tuple')}, of which {right:,} "
        note += f"{'is' if right == 1 else 'are'} in every repair"
        if stage.missing:
            note += f"; it misses {len(stage.missing):,}"
        stage = replace(stage, note=note)
        with suppress(LimitError):
            wrong = [tuple(row[name] for name in query.select) for row in stage.extra]
            return replace(
                stage,
                witnesses=[sorted(found or (), key=display.choice) for found in self.engine.lacking(query, wrong)],
            )
        return replace(stage, note=f"{note}; a limit was reached before the repairs that lack the others were found")


def crosscheck(engine: Engine, printed: Printed, queries: Mapping[str, Query], limits: Limits) -> Comparison:
    if isinstance(printed, PrintedSequel):
        if any(query.blocks for query in queries.values()):
            raise InputError("the sequel defines its answers for one table, and not for a join or a union")
        return crosscheck_sequel(engine, printed, queries)
    stages, columns = _Stages(engine, printed, limits), engine.attributes()
    result = Comparison(("by definition", "as printed"))
    result._add("D*", stages.chase, mappings(columns), "Algorithm 2")
    result._add("inc(FD)", stages.conflicts, show_sites, "Algorithm 2")
    result._add("Inc(Δ)", stages.inconsistent, mappings(columns), "Algorithm 3")
    if not engine.problem.references:  # the procedure does not know them
        result._record("repairs", stages.procedure, "repair procedure")
    for sql, query in queries.items():
        show, has_algorithm = mappings(query.select), not query.blocks and not engine.problem.references
        for kind in ("consistent", "down", "up") if has_algorithm else ():
            method = "Algorithm 5" if kind == "consistent" else "Algorithm 6"
            result._add(STOCK_KINDS[kind].symbol, partial(stages.answer, query, kind), show, method, sql)
        if has_algorithm and result[-1].status == "differ":
            result[-1] = stages.with_witnesses(result[-1], query)
        for kind in ("down", "up"):
            result._record(STOCK_KINDS[kind].symbol, partial(stages.literally, query, kind), "all repairs listed", sql)
    return result
