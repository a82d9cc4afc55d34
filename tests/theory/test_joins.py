"""Joins and foreign keys against brute force, by the driver alone and with each kind of help."""

import os
from random import Random

import join_oracle
import pytest
from cases import opened

import fdasp
from fdasp._engine.engine import SHORTCUTS

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

FUNCTIONS = ("COUNT(*)", "COUNT({})", "COUNT(DISTINCT {})", "SUM({})", "MIN({})", "MAX({})")
MOST = int(os.environ.get("FDASP_JOIN_SEEDS", "60"))
SEEDS = [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, MOST))]


def each_way(random):
    """The driver, all the shortcuts, and all but some."""
    return [False, True, sorted(set(SHORTCUTS) - set(random.sample(SHORTCUTS[:-1], 2)))]


def check_query(random, ways, columns, tuples, repairs):
    blocks = join_oracle.random_query(random, columns)
    sql, expected = join_oracle.sql(blocks), join_oracle.answers(blocks, tuples, repairs)
    for db in ways:
        found = {kind: set(db.query(sql, kind)) for kind in ("all", "up", "down", "possible")}
        assert found | {"shares": {row[:-1]: row[-1] for row in db.shares(sql)}} == expected, (sql, db.facts())


def check_ranges(random, ways, columns, tuples, repairs):
    block = join_oracle.random_block(random, columns, random.randint(0, 1))
    block = block._replace(select=[item for item in block.select if not isinstance(item, str)])
    at = random.randrange(len(block.tables))
    function, measured = random.choice(FUNCTIONS), (at, random.choice(columns[block.tables[at]]))
    sql = block.sql([function.format(join_oracle.column(measured))]) + (" GROUP BY 1" if block.select else "")
    kind = random.choice(("up", "possible"))
    expected = join_oracle.ranges(block, function, measured, tuples, repairs, kind)
    for db in ways:
        assert set(db.ranges(sql, kind)) == expected, (sql, db.facts())


def check(random, ways, columns, tuples, repairs):
    for db in ways[:2]:
        assert {frozenset(frozenset(row.items()) for row in repair) for repair in db.repairs()} == repairs
    for _ in range(2):
        check_query(random, ways, columns, tuples, repairs)
        check_ranges(random, ways, columns, tuples, repairs)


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


@pytest.mark.parametrize("seed", SEEDS)
def test_classical_repairs_under_two_keys(seed):
    """A row is then in a conflict of each key, on the same cells. A query may lead to only some of the linked rows."""
    random, columns, database = Random(f"two keys {seed}"), {"r": ["a", "b"], "s": ["a", "b"]}, {}
    for table in columns:
        one, other = f"{table}.a", f"{table}.b"
        pairs = random.sample([(a, b) for a in ("1", "2", "10") for b in ("1", "2", "10")], random.randint(3, 5))
        database[table] = [{one: a, other: b} for a, b in pairs], [((one,), other), ((other,), one)]
    ways = [opened(database, columns, variants="classical")]
    tuples, repairs = join_oracle.tuples_of(database, True), join_oracle.repairs(database, True)
    check(random, ways, columns, tuples, repairs)
    for value in ("1", "2", "10"):
        blocks = [join_oracle.Block([table], ["yes"], [("=", (0, "a"), value)]) for table in columns]
        expected = join_oracle.answers(blocks, tuples, repairs)
        assert set(ways[0].query(join_oracle.sql(blocks), "up")) == expected["up"]
        assert {row[:-1]: row[-1] for row in ways[0].shares(join_oracle.sql(blocks))} == expected["shares"]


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


PRIORITY = 'prefer(T,U) :- value(T,"r.b","1"), value(U,"r.b","2").'
CHANGED = [
    *((variants, "") for variants in ("majority", "classical+majority", "classical+largest", "strong")),
    *((variants, "") for variants in ("labelled-nulls", "sequel")),
    ("trusted", "trusted_row(Row) :- line(Row,1)."),
    ("conditional", 'only("r.a","r.a","1").'),
    ("declared-false", 'denied(d,"r.b","1").'),
    ("pareto", PRIORITY),
    ("global", PRIORITY),
    ("classical", "#maximize { 1,Row : in_repair(Row), Row < 3 }."),
    ((), 'box(Row,"r.b","2") :- box(Row,"r.a","1").'),
    ((), 'cell(Row,"new",Val) :- cell(Row,"r.a",Val). fd("new","r.b").'),
    ((), "#minimize { 1,Answer : up(Answer) }."),
    ((), "maximal(Row) :- row(Row)."),
]


@pytest.mark.parametrize(("variants", "rules"), CHANGED)
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, MOST // 20))])
def test_under_changed_rules_the_shortcuts_change_no_result(seed, variants, rules):
    random, expected = Random(f"{seed} {variants} {rules}"), {"down": (), "all": ()}
    while expected["down"] == expected["all"]:  # so that some conflict matters
        database, columns = join_oracle.random_database(random, 12)
        blocks, tuples = join_oracle.random_query(random, columns), join_oracle.tuples_of(database, False)
        expected = join_oracle.answers(blocks, tuples, join_oracle.repairs(database))
    sql = join_oracle.sql(blocks)
    counting = join_oracle.random_block(random, columns, 0).sql(["COUNT(*)", "SUM(t0.b)", "MAX(t0.a)"])

    def results(shortcuts):
        db = opened(database, columns, variants=variants, rules=fdasp.asp(rules), shortcuts=shortcuts)
        return [db.query(sql, kind) for kind in ("all", "up", "down", "possible")], db.shares(sql), db.ranges(counting)

    assert results(True) == results(False), (sql, counting, database)


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_explain_and_crosscheck_agree_with_the_listed_repairs(seed):
    random, variant = Random(f"explain {seed}"), ((), (), "classical")[seed % 3]
    expected = {}
    while not expected.get("possible") or expected["possible"] == expected["up"]:
        database, columns = join_oracle.random_database(random, 9)
        references = join_oracle.random_references(random, columns) if seed % 4 == 1 else []
        repairs, blocks = join_oracle.repairs(database, variant, references), join_oracle.random_query(random, columns)
        expected = join_oracle.answers(blocks, join_oracle.tuples_of(database, variant), repairs)
        if len(set(blocks[0].select)) < len(blocks[0].select):
            expected = {}
    db, sql = opened(database, columns, references, variants=variant, shortcuts=seed % 5 > 0), join_oracle.sql(blocks)
    listed = [stage for stage in db.crosscheck(sql) if stage.method == "all repairs listed"]
    assert [stage.sizes for stage in listed] == [(len(expected[kind]),) * 2 for kind in ("down", "up")]
    assert {stage.status for stage in listed} == {"agree"}
    titles = db.query(sql, "all").columns
    for answer in expected["all"]:
        story = db.explain(dict(zip(titles, answer, strict=True)), sql, "up")
        assert story.in_answer == (answer in expected["up"])
        cited = {table: ([], fds) for table, (_, fds) in database.items()}
        for table, line in story.origins:
            cited[table][0].append(database[table][0][line - 1])
        if "NOT" not in sql:  # other rows can fill a null
            assert answer in join_oracle.evaluate(blocks, join_oracle.tuples_of(cited, variant)), story
        chosen = [{*zip(item.left, left, strict=True), (item.right, value)} for item, left, value in story.choices]
        making = [repair for repair in repairs if all(any(cells <= t for t in repair) for cells in chosen)]
        assert story.in_answer or any(answer not in join_oracle.evaluate(blocks, repair) for repair in making), story


def larger_database(random):
    """Most rows are alone with their key, and a column or two has no part in a query."""
    database, columns = {}, {table: list("abcde"[: random.randint(3, 5)]) for table in "rs"}
    for table, own in columns.items():
        key, *rest = names = [f"{table}.{name}" for name in own]
        fds = [((key,), name) for name in rest if random.random() < 0.9]
        fds += random.choice(([], [], [((rest[0],), rest[1])], [((key, rest[0]), rest[1])]))
        nulls, rows = random.choice((0, 0, 0.1)), []
        for value in random.choices(("1", "2", "10", "3", "4", "5", "6", "7", "8", "9"), k=7):
            cells = {name: random.choice(("1", "2", "10")[: 2 + (name == rest[0])]) for name in rest} | {key: value}
            rows.append({name: cells[name] for name in names if random.random() >= nulls})
        database[table] = list(filter(None, rows)), fds
    return database, columns


@pytest.mark.parametrize("seed", SEEDS)
def test_leaving_out_rows_and_columns_changes_no_answer(seed):
    random, variant = Random(f"larger {seed}"), ("classical", (), ())[seed % 3]
    database, columns = larger_database(random)
    while len(join_oracle.tuples_of(database, variant)) > 26:
        database, columns = larger_database(random)
    ways, repairs = [opened(database, columns, variants=variant)], join_oracle.repairs(database, variant)
    tuples = join_oracle.tuples_of(database, variant)
    assert join_oracle.oracle.frozen(ways[0].chase()) == tuples
    for _ in range(2):
        check_query(random, ways, columns, tuples, repairs)
        check_ranges(random, ways, columns, tuples, repairs)
