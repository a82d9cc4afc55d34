"""The least and the greatest value of a total, by clingo's optimisation, below the program's own preferences."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, pairwise, product
from typing import TypeAlias

from fdasp._driver import solving
from fdasp._ground import aspif, spans
from fdasp._ground.asking import SolveOptions, holding
from fdasp._ground.aspif import CHOICE, COST, RULE, TRUE, GroundRule, definition
from fdasp._ground.components import Split
from fdasp._ground.spans import Span, Summand
from fdasp._model import watch

_Costs: TypeAlias = list[tuple[int, int]]
"""Literals with their weights."""

# The solver's weights have 32 bits, and it may add up all those of one priority.
HEAVIEST = 2**30


def _in_digits(costs: _Costs, rules: list[GroundRule], fresh: Iterator[int]) -> list[_Costs]:
    """Costs of any size as levels that the solver can hold, lowest first, with the same optimal models.

    It is long addition. Each level takes the last digit of the weights, and its carry, in guessed bits, joins the rest.
    """
    unit = math.gcd(*(weight for _, weight in costs))
    costs = [(literal if weight > 0 else -literal, abs(weight) // unit) for literal, weight in costs if weight]
    levels = []
    while sum(weight for _, weight in costs) > HEAVIEST:
        base = max(2, HEAVIEST // (4 * len(costs)))
        digits = [(literal, weight % base) for literal, weight in costs if weight % base]
        bits = [(next(fresh), 2**at) for at in range((sum(digit for _, digit in digits) // base).bit_length())]
        if digits:
            levels.append(digits + [(-bit, base * worth) for bit, worth in bits])
            literals, weights = zip(*levels[-1], strict=True)
            rules += [GroundRule(CHOICE, (bit,), ()) for bit, _ in bits]
            rules.append(GroundRule(RULE, (), literals, weights, base * 2 ** len(bits)))  # what is left is one digit
        costs = [(literal, weight // base) for literal, weight in costs if weight >= base] + bits
    return [*levels, costs]


def _rising(operation: str, counting: _Costs, rules: list[GroundRule], fresh: Iterator[int]) -> _Costs:
    """Costs that rise with the total, from the atoms that make each weight count."""
    if operation == "sum":
        return counting
    weights = sorted({weight for _, weight in counting}, reverse=operation == "max")
    reached = {weight: next(fresh) for weight in weights}
    rules += [definition(reached[weight], atom) for atom, weight in counting]
    rules += [definition(reached[later], reached[weight]) for weight, later in pairwise(weights)]
    return [(atom, 1 if operation == "max" else -1) for atom in reached.values()]


def span(split: Split, operation: str, terms: Sequence[Summand], options: SolveOptions) -> Span:
    """A term without factors always counts."""
    factors = {factor for own, _ in terms for factor in own}
    atoms = sorted({atom for factor in factors for atom in factor} - {TRUE})
    rules = split.rules_for(atoms)
    lowest = min((rule.bound for rule in rules if rule.kind == COST), default=0)
    fresh = count(max([0, *atoms, *aspif.atoms_of(rules)]) + 1)
    some, counting = next(fresh), []
    for own, weight in terms:
        for body in watch.checked(product(*own)):
            counting.append((next(fresh), weight))
            rules += [definition(counting[-1][0], *sorted({*body} - {TRUE})), definition(some, counting[-1][0])]
    rising = _rising(operation, counting, rules, fresh)

    def program(costs: _Costs, has_terms: int) -> str:
        own = list(rules)
        for below, level in enumerate([[(-has_terms, 1)], *reversed(_in_digits(costs, own, fresh))], 1):
            own += [GroundRule(COST, (), (literal,), (weight,), lowest - below) for literal, weight in level]
        return aspif.write(own, atoms)

    programs = [program(rising, some), program([(atom, -weight) for atom, weight in rising], some)]
    if all(own for own, _ in terms):
        programs.append(program([], -some))
    found = []
    for _, outcome in options.solve_each(programs, solving.FIRST):
        held = {TRUE, *holding(outcome.models[0], atoms)}
        found.append(spans.value(operation, terms, {factor: sum(map(held.__contains__, factor)) for factor in factors}))
    return spans.either(found)
