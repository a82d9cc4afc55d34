"""Algorithms 1 to 6 and the repair procedure. Indexes replace inner loops only where they change no result.

A tuple is a Python tuple with one place per attribute, and None for a null. Attributes are positions.
`tick` is called now and then, so that a caller can stop a long run by raising from it.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import combinations, product
from operator import itemgetter
from typing import TypeAlias

from fdasp._model.values import Truth, Value, ordered, row_order

Tuple: TypeAlias = tuple[Value, ...]
FD: TypeAlias = tuple[tuple[int, ...], int]
Inc: TypeAlias = dict[FD, set[Tuple]]
"""inc(FD): the left-hand values in conflict, by dependency."""
Tick: TypeAlias = Callable[[], None]


def _never() -> None:
    """The tick of a caller that does not stop."""


def schema(t: Tuple) -> frozenset[int]:
    return frozenset(at for at, value in enumerate(t) if value is not None)


def restrict(t: Tuple, attributes: Iterable[int]) -> Tuple:
    return tuple([t[at] for at in attributes])


def is_subtuple(q: Tuple, t: Tuple) -> bool:
    return all(mine is None or mine == theirs for mine, theirs in zip(q, t, strict=True))


def least_model(table: Sequence[Tuple], fds: Sequence[FD], tick: Tick = _never) -> list[list[set[Value]]]:
    """The limit μ* of Lemma 1's sequence, as the constants whose set holds each tuple's identifier."""
    holds = [[set() if value is None else {value} for value in t] for t in table]
    changed = True
    while changed:
        changed = False
        for left, right in fds:
            mu: dict[Tuple, list[set[Value]]] = defaultdict(list)
            for constants in holds:
                tick()
                for x in product(*(constants[at] for at in left)):
                    mu[x].append(constants[right])
            for members in mu.values():
                met = set().union(*members)
                for values in members:
                    changed |= not met <= values
                    values |= met
    return holds


def closure(table: Sequence[Tuple], fds: Sequence[FD], t: Tuple, tick: Tick = _never) -> list[set[Value]]:
    """Algorithm 1. Its test Δt ⊢ xa is decided by μ*, as Lemma 1 allows."""
    derivable = least_model([*table, t], fds, tick)
    result = [set() if value is None else {value} for value in t]
    changed = True
    while changed:
        changed = False
        for left, right in fds:
            for constants in derivable:
                if all(constants[at] & result[at] for at in left) and not constants[right] <= result[right]:
                    result[right] |= constants[right]
                    changed = True
    return result


def chase(table: Iterable[Tuple], fds: Sequence[FD], tick: Tick = _never) -> tuple[set[Tuple], Inc]:
    """Algorithm 2. The loop only adds tuples, so the order of its steps does not matter."""
    chased = {t for t in table if schema(t)}
    inc: Inc = {fd: set() for fd in fds}
    with_left: dict[tuple[FD, Tuple], list[Tuple]] = defaultdict(list)
    right_values: dict[tuple[FD, Tuple], set[Value]] = defaultdict(set)
    pending = list(chased)
    while pending:
        tick()
        t = pending.pop()
        for fd in fds:
            left, right = fd
            x = restrict(t, left)
            if None in x:
                continue
            # t as t2, against every t1 so far; and t as t1, when it brings a new value, against every t2 so far.
            pairs = [(t, a1) for a1 in right_values[fd, x]]
            if t[right] is not None and t[right] not in right_values[fd, x]:
                right_values[fd, x].add(t[right])
                pairs += [(t2, t[right]) for t2 in with_left[fd, x]]
            with_left[fd, x].append(t)
            for t2, a1 in pairs:
                if t2[right] is not None and t2[right] != a1:
                    inc[fd].add(x)
                made = (*t2[:right], a1, *t2[right + 1 :])
                if made not in chased:
                    chased.add(made)
                    pending.append(made)
    return _reduce(chased, tick), inc


def _reduce(tuples: set[Tuple], tick: Tick) -> set[Tuple]:
    by_schema: dict[frozenset[int], list[Tuple]] = defaultdict(list)
    for t in tuples:
        by_schema[schema(t)].append(t)
    kept = set()
    for small, members in by_schema.items():
        tick()
        places = sorted(small)
        covered = {restrict(t, places) for large, others in by_schema.items() if small < large for t in others}
        kept |= {t for t in members if restrict(t, places) not in covered}
    return kept


def scheme_closure(scheme: Iterable[int], fds: Sequence[FD]) -> set[int]:
    result = set(scheme)
    while added := {right for left, right in fds if result.issuperset(left)} - result:
        result |= added
    return result


def _conflicts_of(t: Tuple, inc: Inc) -> list[FD]:
    """The dependencies X -> A with XA in sch(t) and t.X in inc(X -> A)."""
    return [(left, right) for (left, right), xs in inc.items() if t[right] is not None and restrict(t, left) in xs]


def inconsistent(chased: Iterable[Tuple], inc: Inc, tick: Tick = _never) -> set[Tuple]:
    """Algorithm 3."""
    result = set()
    for t in chased:
        if lefts := [left for left, _ in _conflicts_of(t, inc)]:
            for size in range(1, len(schema(t)) + 1):
                for scheme in combinations(schema(t), size):
                    tick()
                    if any(map(scheme_closure(scheme, list(inc)).issuperset, lefts)):
                        result.add(tuple(value if at in scheme else None for at, value in enumerate(t)))
    return result


def subtuples_to_visit(chased: Iterable[Tuple], inc: Inc) -> int:
    """The number of times that Algorithm 3 looks at a sub-tuple."""
    return sum((1 << len(schema(t))) - 1 for t in chased if _conflicts_of(t, inc))


def is_listed(q: Tuple, chased: Iterable[Tuple], inc: Inc) -> bool:
    """Whether Algorithm 3 lists q, without listing the rest."""
    reached = scheme_closure(schema(q), list(inc))
    return any(reached.issuperset(left) for t in chased if is_subtuple(q, t) for left, _ in _conflicts_of(t, inc))


def truth(t: Tuple, chased: Collection[Tuple], inc: Inc, tick: Tick = _never) -> Truth:
    """Algorithm 4."""
    if any(is_subtuple(t, other) for other in chased):
        return Truth.INC if is_listed(t, chased, inc) else Truth.TRUE
    return Truth.FALSE if is_listed(t, *chase([*chased, t], list(inc), tick)) else Truth.UNKN


def projector(attributes: Sequence[int]) -> Callable[[Tuple], Tuple]:
    """`restrict` for fixed attributes, which is faster."""
    if len(attributes) == 1:
        return itemgetter(slice(attributes[0], attributes[0] + 1))
    return itemgetter(*attributes)


def _conflict_test(inc: Inc, fds: Iterable[FD]) -> Callable[[Tuple], bool]:
    """Whether one of these dependencies is among a tuple's conflicts."""
    tests = [(projector(left), right, inc[left, right]) for left, right in fds if inc[left, right]]

    def in_conflict(t: Tuple) -> bool:
        for left_of, right, xs in tests:  # noqa: SIM110 (a generator for each of millions of tuples is slow)
            if left_of(t) in xs and t[right] is not None:
                return True
        return False

    return in_conflict


def answers(
    chased: Iterable[Tuple], inc: Inc, select: Sequence[int], satisfies: Callable[[Tuple], bool], tick: Tick = _never
) -> dict[str, set[Tuple]]:
    """ans (Definition 6), ans⁺ (Algorithm 5), and ans↓ and ans↑ (Algorithm 6), in one pass that holds no tuple."""
    inside = _conflict_test(inc, [(left, right) for left, right in inc if set(select).issuperset((*left, right))])
    anywhere = _conflict_test(inc, inc)
    on_selected = _conflict_test(inc, [(left, right) for left, right in inc if right in select])
    project = projector(select)
    everything: set[Tuple] = set()
    consistent: set[Tuple] = set()
    down: set[Tuple] = set()
    up: set[Tuple] = set()
    for count, t in enumerate(chased):
        if not count % 64:
            tick()
        x = project(t)
        if None in x or not satisfies(t):
            continue
        everything.add(x)
        if not inside(t):
            consistent.add(x)
        if not anywhere(t):
            down.add(x)
        if not on_selected(t):
            up.add(x)
    return {"all": everything, "consistent": consistent, "down": down, "up": up}


def candidates(chased: Iterable[Tuple], inc: Inc) -> dict[tuple[FD, Tuple], list[Value]]:
    """For each x in inc(X -> A), the values a such that xa occurs in D*."""
    found: dict[tuple[FD, Tuple], set[Value]] = {(fd, x): set() for fd in inc for x in sorted(inc[fd], key=row_order)}
    for t in chased:
        for fd in _conflicts_of(t, inc):
            found[fd, restrict(t, fd[0])].add(t[fd[1]])
    return {conflict: ordered(values) for conflict, values in found.items()}


def procedure(chased: Collection[Tuple], inc: Inc) -> Callable[[Sequence[Value]], frozenset[Tuple]]:
    """The procedure after Definition 7, as a function of its choices: a value for each key of `candidates`."""
    conflicts = list(candidates(chased, inc))
    stakes = [(t, [((fd, restrict(t, fd[0])), t[fd[1]]) for fd in _conflicts_of(t, inc)]) for t in chased]

    def result(values: Sequence[Value]) -> frozenset[Tuple]:
        chosen = dict(zip(conflicts, values, strict=True))
        return frozenset(t for t, own in stakes if all(chosen[conflict] == value for conflict, value in own))

    return result


def repairs(chased: Collection[Tuple], inc: Inc, tick: Tick = _never) -> Iterator[frozenset[Tuple]]:
    """Each different result that the procedure's choices can give."""
    seen = set()
    for result in map(procedure(chased, inc), product(*candidates(chased, inc).values())):
        tick()
        if result not in seen:
            seen.add(result)
            yield result
