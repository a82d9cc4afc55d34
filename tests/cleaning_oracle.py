"""Cleanings and measures by brute force. It shares no code with fdasp.

A row is a dict without its nulls, a cell is (row from 1, column), and a dependency is (left attributes, right one).
"""

from fractions import Fraction
from itertools import combinations, permutations, product

import oracle


def subsets(items):
    return (set(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


def chased(rows, fds):
    """Each row's one tuple, or None if the table is inconsistent."""
    boxes = [{} for _ in rows]
    for (name, value), holders in oracle.least_model(rows, fds).items():
        for row in holders:
            if boxes[row].setdefault(name, value) != value:
                return None
    return boxes


def unchased(rows, fds):
    """The same for classical repairs, where nothing is inferred."""
    return None if pairs(rows, fds) else rows


def cleanings(rows, fds, only=None, chase=chased):
    """Each set of cells whose erasure leaves a consistent table, with that table."""
    columns = only or {right for _, right in fds}
    for erased in subsets([(at, name) for at, row in enumerate(rows, 1) for name in row if name in columns]):
        left = [{name: row[name] for name in row if (at, name) not in erased} for at, row in enumerate(rows, 1)]
        if (table := chase(left, fds)) is not None:
            yield erased, table


def optimal(found, cost=lambda erased, table: (len(erased),)):
    """`cost` comes before the number of the cells left null. It is None for a cleaning that is forbidden."""
    ranked = [
        ((*own, sum(name not in table[at - 1] for at, name in erased)), erased, table)
        for erased, table in found
        if (own := cost(erased, table)) is not None
    ]
    best = min((item[0] for item in ranked), default=None)
    return [(erased, table) for own, erased, table in ranked if own == best]


def changes(rows, attributes, tables):
    found = []
    for (at, row), name in product(enumerate(rows, 1), attributes):
        old, values = row.get(name), {table[at - 1].get(name) for table in tables}
        if len(values) > 1:
            found.append((at, name, old, None, "undecided", tuple(sorted(values - {None}))))
        elif (new := values.pop()) != old:
            kind = "emptied" if new is None else "filled" if old is None else "corrected"
            found.append((at, name, old, new, kind, ()))
    return found


def pairs(rows, fds):
    return [(one, other) for one, other in combinations(range(len(rows)), 2) if _clash(rows[one], rows[other], fds)]


def _clash(one, other, fds):
    return bool(oracle.violations(one.items(), other.items(), fds))


def measures(rows, fds):
    """The relaxation is solved over the weights 0, 1/2 and 1, among which a vertex cover's has an optimum."""
    found = pairs(rows, fds)
    covers = [
        weights
        for weights in product((0, 0.5, 1), repeat=len(rows))
        if all(weights[one] + weights[other] >= 1 for one, other in found)
    ]
    return {
        "pairs": len(found),
        "rows_in_pairs": len({row for pair in found for row in pair}),
        "fewest_deletions": min(sum(weights) for weights in covers if 0.5 not in weights),
        "relaxed_deletions": min(map(sum, covers)),
        "fewest_erasures": len(next(cleanings(rows, fds))[0]),
        "true_share": Fraction(sum(oracle.truth(rows, fds, row) == "true" for row in rows), len(rows)),
    }


def blame(rows, fds):
    """Shapley values, literally: the mean number of pairs that a row adds to those before it."""
    found, orders = pairs(rows, fds), list(permutations(range(len(rows))))
    added = [0] * len(rows)
    for order in orders:
        for pair in found:
            added[max(pair, key=order.index)] += 1
    shares = [(row, Fraction(total, len(orders))) for row, total in enumerate(added, 1) if total]
    return sorted(shares, key=lambda item: -item[1])
