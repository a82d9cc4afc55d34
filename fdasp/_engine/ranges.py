"""The ranges of a query's aggregates: the terms that the rules derive, as totals over the ground repairs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import count

from fdasp._driver import terms
from fdasp._driver.program import Task
from fdasp._driver.terms import Function, Term
from fdasp._engine import orders
from fdasp._engine.engine import Engine
from fdasp._engine.merging import warn_of_merged_rows
from fdasp._ground import spans, totals
from fdasp._ground.aspif import TRUE
from fdasp._model import watch
from fdasp._model.errors import LimitError, RulesError
from fdasp._model.query import Aggregate, AggregateQuery, warn_of_values
from fdasp._model.ranges import Interval, Ranges, Scale
from fdasp._model.values import Record, Table, Value


class _Totals:
    """What the ground program says of the groups and their aggregates."""

    def __init__(self, engine: Engine, query: AggregateQuery) -> None:
        self._query, self._codec = query, engine.codec
        self._orders = orders.of_query(engine, query)
        self._ranks = {name: dict(zip(own.values, count(), strict=False)) for name, own in self._orders.items()}
        goals = engine.goals("ranges", query)
        assert goals.task
        program, facts = goals.task
        task = Task(program, f"{facts}\n{orders.as_facts(engine, self._orders)}")
        self._grounded = replace(goals, task=task).ground()
        self._numbers = engine.asked(query).numbers
        self._scales = {name: Scale(self._numbers[name].values()) for name in query.measured}
        self._group = cache(partial(self._codec.values, query.coded))
        self._warn_of_skipped(engine.table)

    def _warn_of_skipped(self, table: Table) -> None:
        summed = {self._attribute(name) for function, name in self._query.aggregates if name and function == "sum"}
        fates: dict[str, list[tuple[str, Value]]] = {}
        for name, term in self._grounded.holding("no_number", "brave"):
            value, order = self._codec.value(name, term), self._orders.get(name)
            if order and name in summed:
                fates.setdefault("are no numbers, and are skipped by SUM", []).append((name, value))
            if order and value not in self._ranks[name]:
                fates.setdefault(f"are no {order.kind}, and are skipped by MIN and MAX", []).append((name, value))
            elif not (order and name in summed):
                fates.setdefault("are no numbers, and are skipped by SUM, MIN and MAX", []).append((name, value))
        for fate in sorted(fates):
            warn_of_values(table, fates[fate], fate)

    def candidates(self) -> set[Record]:
        return {self._group(group) for (group,), _ in self._grounded.shown("group")} if self._query.select else {()}

    def groups(self, mode: str) -> Iterator[tuple[Record, bool]]:
        """Each candidate with whether every repair (`cautious`) or some repair (`brave`) has it."""
        if not self._query.select:
            yield (), True
            return
        behind: dict[int, list[Record]] = {}
        for (group,), atom in self._grounded.shown("group"):
            behind.setdefault(atom, []).append(self._group(group))
        for atom, holds in self._grounded.decide(behind, mode):
            yield from ((group, holds) for group in behind[atom])

    def _attribute(self, name: Term) -> Term:
        return self._query.attribute(name) if isinstance(name, str) else name

    def _weight(self, attribute: str, name: Term) -> int:
        match name:
            case int():
                return name
            case str() if name.isdecimal():
                return int(name)
            case Function("times", (copies, inner)):
                return self._weight(attribute, copies) * self._weight(attribute, inner)
            case Function("number", (term,)):
                number = self._numbers.get(attribute, {}).get(self._codec.value(attribute, term))
                if number is not None and attribute in self._scales:
                    return self._scales[attribute].whole(number)
        raise RulesError(f"the rules derive the weight {terms.spell(name)}, which is no number of {attribute}")

    def _ordered(self, item: Aggregate) -> str | None:
        """Its attribute, if it goes by rank."""
        name = self._attribute(item.attribute) if item.attribute and item.function in ("min", "max") else None
        return name if name in self._orders else None

    def _rank(self, attribute: str, name: Term) -> int:
        match name:
            case Function("ranked", (term,)) if (value := self._codec.value(attribute, term)) in self._ranks[attribute]:
                return self._ranks[attribute][value]
        raise RulesError(f"the rules derive the weight {terms.spell(name)}, which is no ranked value of {attribute}")

    def _terms(self) -> dict[tuple[Record, Aggregate], list[spans.Summand]]:
        marks: dict[Term, list[int]] = {}
        for (factor, _), atom in self._grounded.shown("has_mark"):
            marks.setdefault(factor, []).append(atom)
        factors: dict[Term, list[spans.Factor]] = {}
        for (source, factor), _ in self._grounded.shown("has_factor"):
            factors.setdefault(source, []).append(tuple(sorted(marks.get(factor, ()))))
        found: dict[tuple[Record, Aggregate], list[spans.Summand]] = {}

        @cache
        def weight_of(aggregate: Aggregate, name: Term, weight: Term) -> int:
            ordered = self._ordered(aggregate)
            return self._rank(ordered, weight) if ordered else self._weight(self._attribute(name), weight)

        for ((function, name), group, source, weight), atom in watch.in_blocks(self._grounded.shown("weighs")):
            aggregate = Aggregate(function.name, name if isinstance(name, str) else None)
            try:
                term = ((atom,), *factors.get(source, ())), weight_of(aggregate, name, weight)
            except RulesError:
                if dict(self._grounded.decide([atom], "brave"))[atom]:
                    raise
                continue  # grounding made the term, and no repair has it
            found.setdefault((self._group(group), aggregate), []).append(term)
        return found

    def intervals(self, groups: list[Record], always: bool) -> Iterator[tuple[Record, Aggregate, Interval]]:
        """`always` says that every repair has a row for these groups."""
        keys, found = [(group, item) for group in groups for item in self._query.aggregates], self._terms()
        asked = []
        for group, item in keys:
            operation = "sum" if item.is_count else item.function
            start: list[spans.Summand] = [(((TRUE,),), 0)] if always and operation == "sum" else []
            asked.append(totals.Total(operation, [*start, *found.get((group, item), ())]))
        for position, bounds in totals.bounds(self._grounded.split, asked, self._grounded.options):
            group, item = keys[position]
            yield group, item, (self._bound(item, bounds[0]), self._bound(item, bounds[1])) if bounds else (None, None)

    def _bound(self, item: Aggregate, total: int) -> Value:
        if ordered := self._ordered(item):
            return self._orders[ordered].values[total]
        if item.is_count or item.attribute is None:
            return total
        return self._scales[self._attribute(item.attribute)].number(total)


def find(engine: Engine, query: AggregateQuery, answer: str) -> Ranges:
    """A LimitError's `partial` has the groups that are done."""
    begun: dict[Record, dict[Aggregate, Interval]] = {}
    done: dict[Record, dict[Aggregate, Interval]] = {}
    undecided: set[Record] | None = None
    try:
        with watch.phase("ranges"):
            ground = _Totals(engine, query)
            undecided = ground.candidates()
            warn_of_merged_rows(engine, query)
            for group, holds in ground.groups("cautious" if answer == "up" else "brave"):
                if holds:
                    begun[group] = {}
                else:
                    undecided.remove(group)
            for group, item, interval in ground.intervals(list(begun), answer == "up" or not query.select):
                begun[group][item] = interval
                if len(begun[group]) == len(query.aggregates):
                    done[group] = begun[group]
                    undecided.remove(group)
    except (LimitError, MemoryError) as error:
        raise LimitError(str(error) or watch.OUT_OF_MEMORY, Ranges(query, done, undecided)) from None
    return Ranges(query, done)
