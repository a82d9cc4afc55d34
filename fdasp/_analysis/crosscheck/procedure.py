"""The printed repair procedure beside the listed repairs, component by component."""

import heapq
import math
import random
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from fdasp._analysis.crosscheck.limits import Limits
from fdasp._analysis.crosscheck.listing import Component, Listing, as_number, coverage
from fdasp._analysis.stages import Findings, magnitude, tables
from fdasp._direct import algorithms
from fdasp._engine.engine import Engine
from fdasp._model import display, watch
from fdasp._model.values import Dependency, Record, Value

Subset: TypeAlias = frozenset[Record]
_EXAMPLES = 10
# Where the procedure has too many ways to choose, so many are drawn. They can show a difference, never agreement.
_SAMPLE = 200


class _Run(NamedTuple):
    """The procedure on one component. Its results are numbers, as the repairs are."""

    component: Component
    repairs: set[int]
    results: set[int]
    ways: int
    tried: int


def _run(component: Component, repairs: list[int], fds: Mapping[Dependency, algorithms.FD], most: int) -> _Run:
    inc: algorithms.Inc = {}
    for item, key in component.sites:
        inc.setdefault(fds[item], set()).add(key)
    options = [*algorithms.candidates(component.tuples, inc).values()]
    result_of = algorithms.procedure(component.tuples, inc)
    bits = {record: bit for bit, record in enumerate(component.tuples)}
    ways = math.prod(map(len, options))
    choices: Iterable[Sequence[Value]] = product(*options)
    tried = ways
    if ways * len(component.tuples) > most:
        chance = random.Random(0)
        drawn = range(min(_SAMPLE, most // len(component.tuples)))
        choices = sample = {tuple(map(chance.choice, options)) for _ in drawn}
        tried = len(sample)
    results = {as_number(map(bits.__getitem__, result_of(values))) for values in watch.checked(choices)}
    return _Run(component, set(repairs), results, ways, tried)


def _whole_tables(engine: Engine, listing: Listing, choices: Iterable[Sequence[Subset]]) -> set[Subset]:
    """The subsets of D* that take one of the given subsets from each component."""
    stand_ins = {record: listing.narrow(record) for record in engine.tuples()}
    found = set()
    for parts in watch.checked(product(*choices)):
        kept = frozenset().union(*parts)
        found.add(frozenset(record for record, own in stand_ins.items() if own in kept or own not in listing.places))
    return found


def _smallest(differences: Iterable[tuple[Component, set[int]]]) -> list[Subset]:
    found = ((item, subset) for item, subsets in differences for subset in sorted(subsets))
    return [item.kept(subset) for item, subset in heapq.nsmallest(_EXAMPLES, found, lambda pair: pair[1].bit_count())]


def compare_procedure(
    engine: Engine, listing: Listing, fds: Mapping[Dependency, algorithms.FD], limits: Limits
) -> Findings:
    runs = []
    with watch.bar("repair procedure", len(listing.listed)) as advance:
        for component, found in listing.listed:
            runs.append(_run(component, found, fds, limits.held))
            advance(1)
    cut = [run for run in runs if run.tried < run.ways]
    note, show, sizes = coverage([listing]), tables(engine.attributes()), None
    if cut:
        tried, ways = sum(run.tried for run in cut), sum(run.ways for run in cut)
        note += f"; in {display.counted(len(cut), 'component')} the procedure has {magnitude(ways)} ways to choose,"
        note += f" and only {tried:,} drawn at random were run"
    elif not listing.obstacles:
        sizes = math.prod(len(run.repairs) for run in runs), math.prod(len(run.results) for run in runs)
        if len(runs) > 1:
            note += f", which combine to {magnitude(sizes[0])} repairs of D*"

    # Only a full run can show that the procedure misses a repair.
    missing = [(run.component, run.repairs - run.results) for run in runs if run.tried == run.ways]
    extra = [(run.component, run.results - run.repairs) for run in runs]
    if not any(subsets for _, subsets in missing + extra):
        return Findings(sizes, [], [], note)
    if sizes and max(sizes) * engine.size() <= limits.held:
        repairs = _whole_tables(engine, listing, ([*map(run.component.kept, run.repairs)] for run in runs))
        results = _whole_tables(engine, listing, ([*map(run.component.kept, run.results)] for run in runs))
        return Findings(sizes, show(repairs - results), show(results - repairs), note)
    wrong = sum(len(subsets) for _, subsets in extra)
    missed = sum(len(subsets) for _, subsets in missing)
    note += f"; within components it gave {display.counted(wrong, 'set that is', 'sets that are')} no repair"
    if missed:
        note += f" and missed {display.counted(missed, 'repair')}"
    note += f"; up to {_EXAMPLES} of the smallest are given"
    if len(listing.positions) < len(engine.attributes()):
        note += ", over the columns in conflict"
    return Findings(sizes, show(_smallest(missing)), show(_smallest(extra)), note)
