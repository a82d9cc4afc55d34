"""The authors' sequel (arXiv 2301.03668v2) as printed: its Proposition 4 and its Algorithm 2.

Its m-table is read as the maximal boxes of μ*. Every other question goes to the first paper's algorithms.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import TypeAlias

from fdasp._direct import algorithms
from fdasp._direct.algorithms import Tick, Tuple
from fdasp._direct.conditions import satisfier
from fdasp._direct.reasoner import Printed
from fdasp._model.query import Query
from fdasp._model.values import Row, Truth, Value, row_order

MTuple: TypeAlias = tuple[frozenset[Value], ...]
KINDS = ("wc", "c", "sc", "msc")


def non_redundant(m_tuples: Collection[MTuple], tick: Tick) -> list[MTuple]:
    """Those within no other. One that contains another holds, in particular, its rarest value."""
    holders: dict[tuple[int, Value], list[MTuple]] = defaultdict(list)
    for sigma in m_tuples:
        for at, values in enumerate(sigma):
            for value in values:
                holders[at, value].append(sigma)
    kept = []
    for sigma in filter(any, m_tuples):
        tick()
        near = min((holders[at, value] for at, values in enumerate(sigma) for value in values), key=len)
        if not any(other != sigma and all(map(frozenset.issubset, sigma, other)) for other in near):
            kept.append(sigma)
    return kept


def count(sigma: MTuple, scheme: Iterable[int]) -> int:
    """|tuples(σ(scheme))|, or 0 if the scheme is not within sch(σ)."""
    return math.prod(len(sigma[at]) for at in scheme)


def tuples(sigma: MTuple, scheme: Collection[int]) -> Iterator[Tuple]:
    """tuples(σ(scheme)), null on the other attributes."""
    return product(*(values if at in scheme else [None] for at, values in enumerate(sigma)))


def algorithm_2(
    m_table: Iterable[MTuple],
    select: Sequence[int],
    tested: Collection[int],
    satisfies: Callable[[Tuple], bool],
    tick: Tick,
) -> dict[str, set[Tuple]]:
    """Without a condition, the empty tuple is the one choice on `tested`, as in the sequel's own run of Q3."""
    answers: dict[str, set[Tuple]] = {kind: set() for kind in KINDS}
    to_remove_x, candidate_sc, to_remove_sc = set[Tuple](), set[Tuple](), set[Tuple]()
    named = {*select, *tested}
    for sigma in m_table:
        tick()
        choices = [algorithms.restrict(t, select) for t in tuples(sigma, select)]
        if len(choices) > 1:
            to_remove_x.update(choices)
            continue
        verdicts = [*map(satisfies, tuples(sigma, tested))]
        if not choices or not any(verdicts):
            continue
        (x,) = choices
        answers["wc"].add(x)
        if all(len(values) <= 1 for values in sigma):
            for kind in ("msc", "sc", "c"):
                answers[kind].add(x)
        elif len(verdicts) == 1:
            candidate_sc.update(tuples(sigma, named))
            answers["c"].add(x)
        else:
            to_remove_sc.update(tuples(sigma, named))
            if all(verdicts):
                answers["c"].add(x)
    answers["sc"].update(algorithms.restrict(q, select) for q in candidate_sc - to_remove_sc)
    return {kind: found - to_remove_x for kind, found in answers.items()}


class PrintedSequel(Printed):
    own_kinds = KINDS

    @cached_property
    def m_table(self) -> list[MTuple]:
        limit = algorithms.least_model(self.rows, list(self.fds), self._tick)
        return non_redundant({tuple(map(frozenset, sets)) for sets in limit}, self._tick)

    def truth(self, probe: Row) -> Truth:
        cells = [(self.attributes().index(name), value) for name, value in probe.items()]
        holders = [sigma for sigma in self.m_table if all(value in sigma[at] for at, value in cells)]
        if any(len(sigma[at]) > 1 for sigma in holders for at, _ in cells):
            return Truth.INC
        return Truth.TRUE if holders else Truth.FALSE

    def inconsistent(self) -> Iterable[Tuple]:
        varying = [sigma for sigma in self.m_table if any(len(values) > 1 for values in sigma)]
        size = sum(math.prod(len(values) + 1 for values in sigma) for sigma in varying)
        self._refuse_past(size, "the lower closure of the m-tuples with several values")
        found = set()
        for sigma in varying:
            for t in product(*(values | {None} for values in sigma)):
                self._tick()
                if any(len(sigma[at]) > 1 for at in algorithms.schema(t)):
                    found.add(t)
        return sorted(found, key=row_order)

    def scan(self, query: Query, m_table: Collection[MTuple]) -> dict[str, set[Tuple]]:
        """Algorithm 2 on this m-table."""
        names = self.attributes()
        select, tested = [*map(names.index, query.select)], {*map(names.index, query.tested)}
        self._refuse_past(
            sum(count(sigma, {*select, *tested}) or count(sigma, {*select}) for sigma in m_table),
            "the set that the sequel's Algorithm 2 goes through",
        )
        return algorithm_2(m_table, select, tested, satisfier(query.where, names, self._numbers), self._tick)

    def answers(self, query: Query, kind: str) -> set[Tuple]:
        if kind not in KINDS:
            return super().answers(query, kind)
        self._warn_incomparable(query)
        return self.scan(query, self.m_table)[kind]
