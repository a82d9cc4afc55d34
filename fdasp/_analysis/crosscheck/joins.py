"""ans↑ and ans↓ of a join, word for word: joined in plain Python, and tried on the listed repairs."""

import math
from functools import cached_property
from itertools import islice, product
from typing import TypeAlias

from fdasp._analysis.crosscheck.limits import Limits
from fdasp._analysis.crosscheck.listing import Listing, coverage
from fdasp._analysis.crosscheck.literal import Intersection
from fdasp._direct.joins import Joiner
from fdasp._model import boxes, watch
from fdasp._model.errors import LimitError
from fdasp._model.query import Query, too_large_a_join
from fdasp._model.values import Record

_Masks: TypeAlias = frozenset[tuple[int, int]]
"""What a match needs: for some components of the listing, the tuples that a repair must keep."""


class ListedJoin:
    def __init__(self, joiner: Joiner, query: Query, listing: Listing, limits: Limits) -> None:
        self._joiner, self._query, self._listing, self._limits = joiner, query, listing, limits

    @cached_property
    def _matches(self) -> dict[Record, set[_Masks]]:
        listing, found, most = self._listing, dict[Record, set[_Masks]](), self._limits.held
        for block in self._query.blocks:
            combinations = list(islice(watch.in_blocks(self._joiner.combinations(block)), most + 1))
            if len(combinations) > most:
                raise too_large_a_join(block, most)
            for answer, tuples in watch.in_blocks(self._joiner.answers(block, combinations)):
                places = filter(None, (listing.places.get(listing.narrow(record)) for record in tuples))
                found.setdefault(answer, set()).add(frozenset((at, 1 << bit) for at, bit in places))
        return found

    def _in_every_repair(self, matches: list[_Masks]) -> bool | None:
        """Whether each way to repair the components that they touch keeps one of them. None if those are too many."""
        touched = sorted({at for match in matches for at, _ in match})
        each = [self._listing.components[at].repairs or () for at in touched]
        if not all(each) or math.prod(map(len, each)) > self._limits.repairs:
            return None
        repairs = (dict(zip(touched, chosen, strict=True)) for chosen in watch.checked(product(*each)))
        return all(any(all(kept[at] & bit for at, bit in match) for match in matches) for kept in repairs)

    def intersection(self, kind: str) -> Intersection:
        """Matches that share no component are independent, so an answer is certain only if one set of them is."""
        if self._listing.unexpanded:
            raise LimitError(coverage([self._listing]))
        proved, undecided = set[Record](), set[Record]()
        for answer, matches in watch.checked(self._matches.items()):
            if kind == "up":
                groups = boxes.components(list(matches), lambda match: [at for at, _ in match])
            else:
                groups = [[match] for match in matches]
            verdicts = {True} if frozenset() in matches else set(map(self._in_every_repair, groups))
            if True in verdicts:
                proved.add(answer)
            elif None in verdicts:
                undecided.add(answer)
        return Intersection(proved, undecided, coverage([self._listing]))
