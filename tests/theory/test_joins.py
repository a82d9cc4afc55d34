"""Joins and foreign keys against brute force, by the driver alone and with each kind of help."""

import os
from random import Random

import join_oracle
import pytest

import fdasp
from fdasp._engine.engine import SHORTCUTS

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

FUNCTIONS = ("COUNT(*)", "COUNT({})", "COUNT(DISTINCT {})", "SUM({})", "MIN({})", "MAX({})")
MOST = int(os.environ.get("FDASP_JOIN_SEEDS", "80"))
SEEDS = [*range(8), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(8, MOST))]


def opened(database, columns, references=(), **options):
    named = {}
    for table, (rows, fds) in database.items():
        short = [fdasp.Dependency(tuple(name[2:] for name in left), right[2:]) for left, right in fds]
        own = [{name[2:]: value for name, value in row.items()} for row in rows]
        named[table] = fdasp.Database(own, short, columns[table])
    return fdasp.tables(named, references=[" references ".join(pair) for pair in references], **options)


def each_way(random):
    """The driver, all the shortcuts, and all but some."""
    return [False, True, sorted(set(SHORTCUTS) - set(random.sample(SHORTCUTS[:-1], 2)))]


def check_query(random, ways, columns, tuples, repairs):
    blocks = join_oracle.random_query(random, columns)
    sql, expected = join_oracle.sql(blocks), join_oracle.answers(blocks, tuples, repairs)
    for db in ways:
        found = {kind: set(db.query(sql, kind)) for kind in ("all", "up", "down", "possible")}
        assert found | {"shares": {row[:-1]: row[-1] for row in db.shares(sql)}} == expected, (sql, db.facts())


def check_ranges(random, ways, columns, repairs):
    block = join_oracle.random_block(random, columns, random.randint(0, 1))
    block = block._replace(select=[item for item in block.select if not isinstance(item, str)])
    at = random.randrange(len(block.tables))
    function, measured = random.choice(FUNCTIONS), (at, random.choice(columns[block.tables[at]]))
    sql = block.sql([function.format(join_oracle.column(measured))]) + (" GROUP BY 1" if block.select else "")
    kind = random.choice(("up", "possible"))
    for db in ways:
        assert set(db.ranges(sql, kind)) == join_oracle.ranges(block, function, measured, repairs, kind), (
            sql,
            db.facts(),
        )


def check(random, ways, columns, tuples, repairs):
    for db in ways[:2]:
        assert {frozenset(frozenset(row.items()) for row in repair) for repair in db.repairs()} == repairs
    for _ in range(2):
        check_query(random, ways, columns, tuples, repairs)
        check_ranges(random, ways, columns, repairs)


@pytest.mark.parametrize("variant", [(), "classical"])
@pytest.mark.parametrize("seed", SEEDS)
def test_answers_shares_and_ranges_are_those_of_the_listed_repairs(seed, variant):
    random = Random(seed)
    database, columns = join_oracle.random_database(random, 16)
    ways = [opened(database, columns, variants=variant, shortcuts=way) for way in each_way(random)]
    check(random, ways, columns, join_oracle.tuples_of(database, variant), join_oracle.repairs(database, variant))


@pytest.mark.parametrize("seed", SEEDS)
def test_repairs_under_foreign_keys_are_the_maximal_subsets(seed):
    random, references, variant = Random(f"keys {seed}"), [], ("classical", ())[seed % 2]
    while not references:
        database, columns = join_oracle.random_database(random, 10)
        references = join_oracle.random_references(random, columns)
    ways = [opened(database, columns, references, variants=variant, shortcuts=way) for way in each_way(random)]
    tuples = join_oracle.tuples_of(database, variant)
    check(random, ways, columns, tuples, join_oracle.repairs(database, variant, references))
    dangling = [
        (table, number, " references ".join(key))
        for table, (rows, _) in database.items()
        for number, row in enumerate(rows, 1)
        for key in references
        if join_oracle.dangles(row.items(), tuples, [key])
    ]
    for db in ways:
        assert sorted((*item.origin, str(item.reference)) for item in db.dangling()) == sorted(dangling)


def largest(repairs):
    return {repair for repair in repairs if len(repair) == max(map(len, repairs))}


def fewest_ones(repairs, fds):
    """With as few choices of the value 1 as there can be."""
    conflicts = {
        (left, right, tuple(dict(t)[name] for name in left))
        for t in set().union(*repairs)
        for u in set().union(*repairs)
        for left, right in join_oracle.oracle.violations(t, u, fds)
    }

    def cost(repair):
        rows = list(map(dict, repair))
        return sum(
            any(tuple(map(row.get, (*left, right))) == (*key, "1") for row in rows) for left, right, key in conflicts
        )

    return {repair for repair in repairs if cost(repair) == min(map(cost, repairs))}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_join_follows_a_variant_a_preference_and_a_denial(seed):
    random, classical = Random(f"rules {seed}"), seed % 4 == 3
    database, columns = join_oracle.random_database(random, 12)
    fds, tuples = [fd for _, own in database.values() for fd in own], join_oracle.tuples_of(database, classical)
    every = join_oracle.repairs(database, classical)
    allowed = {t for t in tuples if ("r.b", "2") not in t}
    variants, rules, repairs = [
        (["largest"], "", largest(every)),
        ([], '#minimize { 1,L,K,R : choice(L,K,R,"1") }.', fewest_ones(every, fds)),
        ([], 'forbidden(T) :- value(T,"r.b","2").', join_oracle.oracle.maximal_consistent_subsets(allowed, fds)),
    ][seed % 3]
    options = {"variants": variants + ["classical"] * classical, "rules": fdasp.asp(rules)}
    check(
        random,
        [opened(database, columns, shortcuts=way, **options) for way in each_way(random)],
        columns,
        tuples,
        repairs,
    )
