"""The warning about rows that COUNT and SUM leave out, against brute force and SQLite."""

import os
import re
import sqlite3
import warnings
from contextlib import closing
from random import Random

import oracle
import pytest

import fdasp

MOST = int(os.environ.get("FDASP_MERGING_SEEDS", "60"))
SEEDS = [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, MOST))]
FDS = [(("A",), "B"), (("A",), "C"), (("B",), "C"), (("B",), "A"), (("A", "B"), "C")]

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")


def merged(db, sql):
    """The counts in the warnings, by table."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        db.ranges(sql)
    found = (re.search(r"leave out ([\d,]+) merged rows?(?: of (\w+))?", str(item.message)) for item in caught)
    return {item[2] or "": int(item[1].replace(",", "")) for item in found if item}


def records(text):
    return [tuple(None if cell == "-" else cell for cell in row) for row in text.split()]


def table(text, fds="A -> B", **options):
    return fdasp.Database(records(text), fds, ["A", "B", "C"], **options)


def drawn(random):
    nulls = random.choice([0, 0.2, 0.4])
    rows = [{name: random.choice("12") for name in "ABC" if random.random() >= nulls} for _ in range(6)]
    return rows, random.sample(FDS, random.randint(1, 2))


def spelt(fds, prefix=""):
    return [f"{prefix}{', '.join(left)} -> {right}" for left, right in fds]


def merged_boxes(rows, fds, is_classical):
    """Each row against each other one."""
    model = oracle.least_model(rows, [] if is_classical else fds)
    boxes = [{cell for cell in model if at in model[cell]} for at in range(len(rows))]

    def place(at):
        given = [name for name in sorted(rows[at]) if sum(own == name for own, _ in boxes[at]) > 1]
        return -len(given), given, at

    def gives_way(at, other):
        if boxes[at] != boxes[other]:
            return boxes[at] < boxes[other] and not is_classical
        return place(other) < place(at) and all(rows[other].get(name, own) == own for name, own in rows[at].items())

    everyone = range(len(rows))
    return [boxes[at] for at in everyone if not boxes[at] or any(gives_way(at, other) for other in everyone)]


def counts(**tables):
    return {name.strip("_"): count for name, count in tables.items() if count}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_count_is_that_of_brute_force(seed):
    random = Random(seed)
    (rows, fds), variant = drawn(random), [(), "classical", "majority"][seed % 3]
    lost = merged_boxes(rows, fds, variant == "classical")
    db = fdasp.Database(random.sample(rows, 6), spelt(fds), list("ABC"), variants=variant, shortcuts=seed % 4 > 0)
    assert merged(db, "SELECT COUNT(*)") == counts(_=len(lost))
    summed = [box for box in lost if ("B", "1") in box and {"A", "C"} <= dict(box).keys()]
    assert merged(db, "SELECT SUM(C) WHERE B = 1 GROUP BY A") == counts(_=len(summed))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_table_that_a_join_reads_has_its_count(seed):
    random, variant = Random(seed), [(), "classical", "majority"][seed % 3]
    named = {name: drawn(random) for name in "rst"}
    db = fdasp.tables(
        {name: [dict.fromkeys("ABC") | row for row in rows] for name, (rows, _) in named.items()},
        fds=[line for name, (_, fds) in named.items() for line in spelt(fds, f"{name}: ")],
        variants=variant,
        shortcuts=seed % 4 > 0,
    )
    r, s = (merged_boxes(*named[name], variant == "classical") for name in "rs")
    assert merged(db, "SELECT COUNT(*) FROM s") == counts(s=len(s))
    expected = counts(r=sum("A" in dict(box) for box in r), s=sum("B" in dict(box) and ("C", "1") in box for box in s))
    assert merged(db, "SELECT COUNT(*) FROM r, s WHERE r.A = s.B AND s.C = 1") == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_without_conflicts_numbering_the_rows_brings_back_as_many_as_were_counted(seed):
    random = Random(seed)
    while not (db := fdasp.Database((case := drawn(random))[0], spelt(case[1]), list("ABC"))).is_consistent():
        pass
    numbered = fdasp.Database([{"N": at, **row} for at, row in enumerate(case[0])], db.fds, list("NABC"))
    assert (numbered.ranges("SELECT COUNT(*)"), merged(numbered, "SELECT COUNT(*), SUM(C)")) == ([(6, 6)], {})
    assert merged(db, "SELECT COUNT(*)") == counts(_=6 - db.ranges("SELECT COUNT(*)")[0][0])


def test_the_advice_gives_the_figures_of_sql():
    rows, sql = records("ab5 ab5 ab5 ab- cd8 ---"), "SELECT COUNT(*), COUNT(C), SUM(C) FROM t"
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("CREATE TABLE t (A, B, C INTEGER)")
        connection.executemany("INSERT INTO t VALUES (?, ?, ?)", rows)
        expected = connection.execute(sql).fetchone()
    with pytest.warns(fdasp.DataWarning, match="4 merged rows, such as rows:2.*add a column that numbers the rows"):
        assert fdasp.Database(rows, "A -> B", list("ABC")).ranges(sql) == [(2, 2, 2, 2, 13, 13)]
    (found,) = fdasp.Database([(*row, at) for at, row in enumerate(rows)], "A -> B", list("ABCN")).ranges(sql)
    assert found[::2] == found[1::2] == expected


@pytest.mark.parametrize(
    ("text", "options", "count"),
    [
        ("a1x a2x", {}, 0),
        ("a1x a2x a1x", {}, 1),
        ("a1x a2x a-x", {}, 1),
        ("a1- a-x", {}, 1),
        ("a1- a-x a2y", {"fds": "A -> B, C"}, 1),
        ("a1x a1- a1x ---", {"variants": "classical"}, 2),
        ("a1x A1X", {"fold": "case"}, 1),
        ("a1x a1-", {"rules": fdasp.asp("maximal(R) :- row(R).")}, 0),
        ("a1x b1x b1-", {"rules": fdasp.asp('box(R,"A",("a";"b")) :- row(R).')}, 1),
        ("a1x b2y", {"replace": {"reduction": fdasp.asp("maximal(1).")}}, 0),
        ("a1x a1x", {"rules": fdasp.asp('{ box(R,"C","y") } :- row(R).')}, 1),
    ],
)
def test_which_rows_are_merged(text, options, count):
    assert merged(table(text, **options), "SELECT COUNT(*)") == counts(_=count)


@pytest.mark.parametrize(
    "sql", ["MIN(B), MAX(B), COUNT(DISTINCT A)", "COUNT(*) WHERE A = 'b'", "SUM(C), COUNT(C)", "COUNT(*) GROUP BY C"]
)
def test_no_warning_where_merging_changes_nothing(sql):
    assert merged(table("a1- a1- b23"), f"SELECT {sql}") == {}


def test_a_changed_selection_may_count_any_row():
    db = table("a1x a1x", rules=fdasp.asp("selected(T) :- tuple(T)."))
    assert merged(db, "SELECT COUNT(*) WHERE A = 'b'") == {"": 1}


def test_a_row_counts_once_in_a_self_join():
    db = fdasp.tables({"r": [{"A": 1, "B": 2}] * 2 + [{"A": 2, "B": 3}] * 3}, fds="r: A -> B")
    assert merged(db, "SELECT COUNT(*) FROM r x, r y WHERE x.B = y.A AND x.A = 1") == {"r": 3}


def test_the_count_needs_no_expansion():
    names = [f"C{at}" for at in range(40)]
    rows = [{"K": "k", **dict.fromkeys(names, value)} for value in "112"]
    assert merged(fdasp.Database(rows, "K -> *", max_tuples=1000), "SELECT COUNT(*) WHERE C1 = 1") == {"": 1}
