"""Brute force from the paper's definitions. It shares no code with fdasp.

A tuple is a frozenset of (attribute, value) pairs. A dependency is (left attributes, right attribute).
"""

from itertools import combinations, product


def frozen(rows):
    return {frozenset(row.items()) for row in rows}


def least_model(rows, fds):
    """Lemma 1's sequence, literally: each constant's set of identifiers."""
    mu = {}
    for identifier, row in enumerate(rows):
        for constant in row.items():
            mu.setdefault(constant, set()).add(identifier)
    changed = True
    while changed:
        changed = False
        for left, right in fds:
            for *x, a in product(*([c for c in mu if c[0] == name] for name in (*left, right))):
                mu_x = set.intersection(*(mu[c] for c in x))
                if mu_x & mu[a] and not mu_x <= mu[a]:
                    mu[a] |= mu_x
                    changed = True
    return mu


def derivable(rows, fds):
    """Every tuple t with a nonempty μ*(t)."""
    mu = least_model(rows, fds)
    found = {frozenset(): set(range(len(rows)))}
    for name in {name for name, _ in mu}:
        for t, members in list(found.items()):
            found |= {t | {c}: members & mu[c] for c in mu if c[0] == name and members & mu[c]}
    return set(found) - {frozenset()}


def chase(rows, fds):
    everything = derivable(rows, fds)
    return everything - {t - {c} for t in everything for c in t}


def closure(rows, fds, t):
    """Algorithm 1's fixpoint over what D ∪ {t} derives, which Lemma 2 equates with Definition 3."""
    mu = least_model([*rows, t], fds)
    result = set(t.items())
    while True:
        more = {
            a
            for left, right in fds
            for x in product(*([c for c in result if c[0] == name] for name in left))
            for a in mu
            if a[0] == right and set.intersection(mu[a], *(mu[c] for c in x))
        }
        if more <= result:
            return {name: {value for other, value in result if other == name} for name, _ in result}
        result |= more


def truth(rows, fds, t):
    mu = least_model(rows, fds)
    is_true = bool(set.intersection(*(mu.get(c, set()) for c in t.items())))
    is_false = any(len(values) > 1 for values in closure(rows, fds, t).values())
    return [["unkn", "false"], ["true", "inc"]][is_true][is_false]


def inconsistent(rows, fds):
    return {t for t in derivable(rows, fds) if truth(rows, fds, dict(t)) == "inc"}


def violations(one, other, fds):
    one, other = dict(one), dict(other)
    return [
        (left, right)
        for left, right in fds
        if all(name in one and name in other for name in (*left, right))
        and all(one[name] == other[name] for name in left)
        and one[right] != other[right]
    ]


def conflicts(rows, fds):
    return {
        (left, right, tuple(dict(one)[name] for name in left))
        for one, other in combinations(chase(rows, fds), 2)
        for left, right in violations(one, other, fds)
    }


def maximal_consistent_subsets(tuples, fds):
    """Definition 7: decide tuple by tuple, and keep the sets to which nothing can be added."""
    tuples = list(tuples)
    enemies = {t: {u for u in tuples if violations(t, u, fds)} for t in tuples}

    def extend(kept, free, passed):
        if any(not enemies[t] & free for t in passed):
            return
        if not free:
            yield frozenset(kept)
            return
        t = next(iter(free))
        yield from extend(kept | {t}, free - enemies[t] - {t}, passed - enemies[t])
        yield from extend(kept, free - {t}, passed | {t})

    return set(extend(set(), set(tuples), set()))


def repairs(rows, fds):
    return maximal_consistent_subsets(chase(rows, fds), fds)


def evaluate(tuples, select, condition):
    rows = map(dict, tuples)
    return {tuple(row[name] for name in select) for row in rows if set(select) <= set(row) and condition(row)}


def over_repairs(found, select, condition):
    return {
        "up": set.intersection(*(evaluate(repair, select, condition) for repair in found)),
        "down": evaluate(frozenset.intersection(*found), select, condition),
    }


def answers(rows, fds, select, condition):
    chased = chase(rows, fds)
    everything = evaluate(chased, select, condition)
    projected = [dict(zip(select, x, strict=True)) for x in evaluate(chased, select, lambda _: True)]
    inside = [(left, right) for left, right in fds if {*left, right} <= set(select)]
    consistent = {x for x in everything if truth(projected, inside, dict(zip(select, x, strict=True))) == "true"}
    return {"all": everything, "consistent": consistent} | over_repairs(repairs(rows, fds), select, condition)
