"""The bounds of weighted sums, minima and maxima of atoms over the optimal models.

The factors of a total fall into variables, which rest on different components. clingo lists each variable's states.
Terms that share no variable are then independent, and those that do are eliminated together. Where a variable has too
many states, or the terms tie too many together, clingo optimises instead.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from typing import NamedTuple

from fdasp._driver import solving
from fdasp._ground import aspif, extremes, spans
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import TRUE
from fdasp._ground.components import Split
from fdasp._ground.spans import Factor, Span, State, Summand
from fdasp._model import boxes, watch

MOST_STATES = 500


class Total(NamedTuple):
    operation: str
    """sum, min or max."""
    terms: Sequence[Summand]


def _reduced(total: Total, known: State) -> Total:
    """With the known factors multiplied out, like terms merged, and no term that cannot change the result."""
    operation, merged = spans.OPERATIONS[total.operation], dict[tuple[Factor, ...], int]()
    for factors, weight in watch.in_blocks(total.terms):
        if all(known.get(factor, 1) for factor in factors):
            for factor in factors:
                weight = spans.repeated(total.operation, weight, known.get(factor, 1))
            rest = tuple(sorted(factor for factor in factors if factor not in known))
            merged[rest] = operation(merged[rest], weight) if rest in merged else weight
    always = merged.get(())
    if always is not None:
        merged = {rest: weight for rest, weight in merged.items() if not rest or operation(always, weight) != always}
    return Total(total.operation, list(merged.items()))


def _factors(terms: Iterable[Summand]) -> list[Factor]:
    return sorted({factor for factors, _ in terms for factor in factors})


class _Work:
    """One total on its way to its bounds."""

    def __init__(self, split: Split, total: Total) -> None:
        facts = {factor: len(factor) for factor in _factors(total.terms) if set(factor) <= {TRUE}}
        self._total = _reduced(total, facts)
        self.variables = [tuple(own) for own in boxes.components(_factors(self._total.terms), split.sources)]
        self.states: dict[int, list[State]] = {}
        """By the position of the variable, if it could be listed."""
        self._spans: list[Span] = []
        self.left: list[list[Summand]] = []
        """The independent sets of terms that are left to optimise."""

    def eliminate(self) -> None:
        known = {
            factor: number
            for first, *others in self.states.values()
            for factor, number in first.items()
            if all(state[factor] == number for state in others)
        }
        operation, terms = _reduced(self._total, known)
        variable_of = {factor: at for at, own in enumerate(self.variables) for factor in own}
        for tied in boxes.components(terms, lambda term: map(variable_of.__getitem__, term[0])):
            is_listed = all(variable_of[factor] in self.states for factor in _factors(tied))
            if is_listed and (found := spans.eliminate(operation, tied, variable_of, self.states)):
                self._spans.append(found)
            else:
                self.left.append(tied)

    def bounds(self, split: Split, options: SolveOptions) -> tuple[int, int] | None:
        operation = self._total.operation
        # Once another term always counts, a sum need not ask whether any of these does.
        start: list[Summand] = [((), 0)] if operation == "sum" and not all(s.may_be_empty for s in self._spans) else []
        optimised = [extremes.span(split, operation, [*start, *tied], options) for tied in self.left]
        return reduce(partial(spans.both, operation), [*self._spans, *optimised], spans.EMPTY).bounds


def _listed(
    split: Split, variables: Sequence[tuple[Factor, ...]], options: SolveOptions
) -> Iterator[tuple[int, list[State] | None]]:
    """Each variable's position and states, as they are found. None is too many."""
    shown = [sorted({atom for factor in own for atom in factor} - {TRUE}) for own in variables]
    programs = [aspif.write(split.rules_for(atoms), atoms, atoms) for atoms in watch.checked(shown)]
    for position, outcome in options.solve_each(programs, solving.models(MOST_STATES)):
        if not outcome.exhausted:
            yield position, None
            continue
        own, models = variables[position], ({TRUE, *holding(model, shown[position])} for model in outcome.models)
        found = dict.fromkeys(tuple(sum(map(held.__contains__, factor)) for factor in own) for held in models)
        yield position, [dict(zip(own, numbers, strict=True)) for numbers in found]


def bounds(
    split: Split, totals: Sequence[Total], options: SolveOptions
) -> Iterator[tuple[int, tuple[int, int] | None]]:
    """Each total's position, with its least and greatest value in the models in which one of its terms counts.

    The easy ones come first. The program must have a model.
    """
    works = [_Work(split, total) for total in watch.checked(totals)]
    users: dict[tuple[Factor, ...], list[tuple[int, int]]] = {}
    for position, work in enumerate(works):
        for at, variable in enumerate(work.variables):
            users.setdefault(variable, []).append((position, at))

    def ready() -> Iterator[int]:
        waiting = Counter(position for own in users.values() for position, _ in own)
        yield from (position for position in range(len(works)) if not waiting[position])
        variables = list(users)
        for index, states in _listed(split, variables, options):
            for position, at in users[variables[index]]:
                if states is not None:
                    works[position].states[at] = states
                waiting[position] -= 1
                if not waiting[position]:
                    yield position

    hard = []
    for position in ready():
        works[position].eliminate()
        if works[position].left:
            hard.append(position)
        else:
            yield position, works[position].bounds(split, options)
    for position in sorted(hard, key=lambda position: sum(map(len, works[position].left))):
        yield position, works[position].bounds(split, options)
