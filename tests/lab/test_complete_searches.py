"""The exhaustive strategy and the solver's guesses reach every class of renamings, as brute force counts them."""

from itertools import combinations, permutations, product

import pytest

from fdasp._driver import solving, terms
from fdasp._driver.asp_files import File
from fdasp._driver.rules import Rules
from fdasp._model.query import Not
from fdasp.lab import Claim
from fdasp.lab._instances.decoding import decode
from fdasp.lab._search.bounds import Bounds, with_rows
from fdasp.lab._search.solver import GuessingProgram


def subsets(items, least=0, most=99):
    items = list(items)
    return [some for size in range(least, min(most, len(items)) + 1) for some in combinations(items, size)]


def everything(bounds, probed):
    """Each instance over exactly these attributes and rows, as (rows, dependencies, select, test, probe)."""
    names, values = range(bounds.attributes), range(1, bounds.values + 1)
    sources = range(1, (bounds.sources or 1) + 1)
    tuples = [frozenset(zip(s, v, strict=True)) for s in subsets(names, 1) for v in product(values, repeat=len(s))]
    fds = [(frozenset(left), right) for left in subsets(names, 1) for right in names if right not in left]
    owned = [
        frozenset(zip(some, owners, strict=True))
        for some in subsets(fds, 0, bounds.dependencies)
        for owners in product(map(frozenset, subsets(sources, 1)), repeat=len(some))
    ]
    tests = [None, *(product(names, values, ("=", "<>"), (False, True)) if bounds.conditions else ())]
    selects = [()] if bounds.conditions is None else subsets(names, 1)
    tables = subsets(product(sources, tuples), bounds.rows, bounds.rows)
    return product(tables, owned, selects, tests, tuples if probed else [()])


def form(bounds, table, fds, select, test, probe):
    """The least of all its renamings."""

    def renamed(name, value, source):
        def cells(t):
            return sorted((name[a], value[a][v - 1]) for a, v in t)

        return repr(
            (
                sorted((source[s - 1], cells(t)) for s, t in table),
                sorted(
                    (sorted(name[a] for a in x), name[y], sorted(source[s - 1] for s in own)) for (x, y), own in fds
                ),
                sorted(name[a] for a in select),
                test and (cells([test[:2]]), test[2:]),
                cells(probe),
            )
        )

    shuffles = list(product(permutations(range(bounds.values)), repeat=bounds.attributes))
    orders = permutations(range(bounds.attributes)), shuffles, permutations(range(bounds.sources or 1))
    return min(renamed(*renaming) for renaming in product(*orders))


def form_of(bounds, instance):
    at = instance.attributes.index

    def cells(row):
        return [(at(name), int(value[1:])) for name, value in row.items()]

    select, test = (), None
    for query in instance.parsed_queries:
        select, negated = [*map(at, query.select)], isinstance(query.where, Not)
        if where := query.where.part if negated else query.where:
            test = (at(where.attribute), int(where.operand[1:]), where.operator, negated)
    table = list(zip(instance.sources_of_rows(), map(cells, instance.rows), strict=True))
    fds = [(([*map(at, x)], at(y)), own) for (x, y), own in zip(instance.fds, instance.sources_of_fds(), strict=True)]
    return form(bounds, table, fds, select, test, cells(instance.probe or {}))


@pytest.mark.parametrize(
    ("bounds", "reads"),
    [
        (Bounds(2, 3, 2, 2), "row(_)"),
        (Bounds(2, 0, 2, 2), "row(_)"),
        (Bounds(2, 2, 3, 1), "row(_)"),
        (Bounds(3, 2, 1, 3), "row(_)"),
        (Bounds(2, 2, 2, 1), "probe(t,_,_)"),
        (Bounds(2, 1, 2, 1, conditions=1), "select(_,_)"),
        (Bounds(2, 2, 1, 2, sources=2), "source(_,_)"),
    ],
    ids=str,
)
def test_each_class_is_reached(bounds, reads):
    probed = "probe" in reads
    every = list(everything(bounds, probed))
    classes = {form(bounds, *instance) for instance in every}

    def listed(symmetric):
        found = with_rows(bounds.rows, bounds, probed, symmetric)
        return [instance for instance in found if len(instance.attributes) == bounds.attributes]

    def guessed(symmetric):
        guessing = GuessingProgram.of(
            Claim("test", "", (File("test", f"violation(x) :- {reads}."),)), Rules(), symmetric
        )
        programs = (
            "\n".join([guessing.text, *guessing._facts(bounds, bounds.rows), f"shard({n},3)."]) for n in range(3)
        )
        return [decode(terms.atoms(model)) for text in programs for model in solving.solve(text, solving.models(0))[0]]

    assert sorted(form_of(bounds, instance) for instance in listed(True)) == sorted(classes)
    assert len(set(listed(False))) == len(guessed(False)) == len(every)
    assert {form_of(bounds, instance) for instance in guessed(True)} == classes
    assert len(guessed(True)) < len(every)
