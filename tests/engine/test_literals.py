"""A literal of any form is read as SQLite reads it, or is refused by name, wherever it stands."""

import re
import sqlite3
from decimal import Decimal

import pytest

import fdasp
from fdasp._reading.sql import parse_query

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
# Most of these columns are called as a part of some literal is.
COLUMNS = ["zone", "n", "e", "x", "date", "json", "interval", "time", "true", "x1F", "L", "1", "$1"]
ROWS = [(zone, n, *[zone] * 11) for zone, n in [("zone", 1), ("north", 0), ("it's", 5), ("", -1), ("date", 1000)]]
VALUE_PLACES = [
    "SELECT zone FROM a WHERE {column} = {}",
    "SELECT zone FROM a WHERE {} < {column}",
    "SELECT zone FROM a WHERE {column} IN ({})",
    "SELECT zone FROM a WHERE {column} BETWEEN {0} AND {0}",
    "SELECT a.zone FROM a JOIN b ON a.{column} = {}",
    "SELECT zone, {} FROM a",
    "SELECT {column} FROM a UNION SELECT {} FROM b",
]
COLUMN_PLACES = [
    "SELECT COUNT(*) FROM a GROUP BY {}",
    "SELECT COUNT(DISTINCT {}) FROM a",
    "SELECT SUM({}) FROM a",
]
NAME_PLACES = ["SELECT a.{} FROM a", "SELECT n FROM a JOIN b USING ({})"]


@pytest.fixture(scope="module")
def db():
    return fdasp.tables({"a": fdasp.Database(ROWS, [], COLUMNS), "b": [{"zone": "north", "1": "north"}]})


@pytest.fixture(scope="module")
def oracle():
    connection = sqlite3.connect(":memory:")
    connection.execute("CREATE TABLE a (zone, n)")
    connection.executemany("INSERT INTO a VALUES (?, ?)", [row[:2] for row in ROWS])
    connection.execute("CREATE TABLE b AS SELECT 'north' AS zone")
    yield connection
    connection.close()


@pytest.mark.parametrize(
    "literal",
    ["N'zone'", "n'date'", "N''", "N'it''s'", "((((((N'zone'))))))", "'zone'", "+1", "-1", "05", "5.", ".5", "1e3"],
)
def test_a_literal_has_its_value_in_every_place(db, oracle, literal):
    """SQLite lacks N'..', which the standard makes the same text."""
    column = "zone" if "'" in literal else "n"
    for place in VALUE_PLACES:
        expected = oracle.execute(place.format(re.sub(r"\b[Nn]'", "'", literal), column=column))
        assert set(db.query(place.format(literal, column=column), "all")) == set(expected), place


def test_a_national_string_is_no_column_of_one_table():
    db = fdasp.Database([("r1", "north"), ("r2", "south")], [], ["ref", "zone"])
    assert db.query("SELECT ref WHERE zone = N'zone'") == []
    assert db.query("SELECT ref WHERE zone = N'south'") == [("r2",)]


@pytest.mark.parametrize(
    ("literals", "words"),
    [
        ("E'zone'; x'1F'; b'01'; r'zone'; U&'zone'; _utf8'zone'", "a string with a prefix"),
        ("$$zone$$; $a$ zone $a$", "a dollar-quoted string"),
        ("'zo' 'ne'; N'zo' 'ne'", "one string after another"),
        ("DATE '2024-01-31'; TIME '10:00'; TIMESTAMP '2024-01-31'; 'zone'::text; CAST(1 AS INT)", "a type before"),
        ("INTERVAL '1' DAY", "INTERVAL"),
        ("JSON 'zone'", "JSON"),
        ("NULL", "NULL"),
        ("FALSE", "TRUE or FALSE"),
        ("CURRENT_DATE", "CURRENT_DATE"),
        ("?; :zone; @zone; $1", "a parameter"),
        ("0x1F; 0b1", "a number in another base"),
        ("1L; 1.5D; 1_000", "a number with a suffix or a separator"),
        ("1e0.5; 1e99999999999999999999", "is not a number"),
        ("- -1; -'1'", "arithmetic"),
        ("'zone' COLLATE nocase", "COLLATE"),
        ("ARRAY['zone']", "ARRAY"),
        ("(1, 2)", "TUPLE"),
    ],
)
def test_any_other_literal_is_refused_by_name(db, literals, words):
    for literal in literals.split("; "):
        for place in VALUE_PLACES:
            with pytest.raises(fdasp.InputError, match=re.escape(words)):
                db.query(place.format(literal, column="zone"), "all")
        for place in COLUMN_PLACES + NAME_PLACES:
            with pytest.raises(fdasp.InputError):
                db.dump("query", place.format(literal))


@pytest.mark.parametrize("literal", ["'zone'", "N'zone'", "1", "-zone", "MAX(zone)"])
@pytest.mark.parametrize("place", COLUMN_PLACES)
def test_a_literal_is_no_column(db, place, literal):
    with pytest.raises(fdasp.InputError, match=r"not supported|syntax error|is an aggregate"):
        db.dump("query", place.format(literal))


@pytest.mark.parametrize("place", NAME_PLACES)
def test_where_only_a_name_can_stand_a_plain_literal_spells_one(db, place):
    for literal, name in [("'zone'", "zone"), ("1", '"1"')]:
        assert db.query(place.format(literal), "all") == db.query(place.format(name), "all") != []
    for expression in ["-zone", "MAX(zone)"]:
        with pytest.raises(fdasp.InputError, match=r"not supported|syntax error|is an aggregate"):
            db.query(place.format(expression))


@pytest.mark.parametrize("clause", ["ON", "ON --1", "ON WHERE n = 1", "USING ()"])
def test_a_join_without_its_condition_is_no_product(db, clause):
    with pytest.raises(fdasp.InputError, match="syntax error"):
        db.query(f"SELECT n FROM a JOIN b {clause}")


@pytest.mark.parametrize("condition", ["zone = TRUE", "true <> zone", "zone IN ('a', true)", "zone = NULL"])
def test_a_column_with_the_name_of_a_constant_needs_quotes_where_either_may_be_meant(condition):
    with pytest.raises(fdasp.InputError, match=r'write the column \w+ as "(true|null)"'):
        parse_query(f"SELECT n WHERE {condition}", [*COLUMNS, "null"])


def test_keywords_still_name_columns():
    query = parse_query(
        "SELECT date, true, t.null, null WHERE true = 'a' AND n=1AND json = t.true OR interval IN ('a')",
        [*COLUMNS, "null"],
    )
    assert (query.select, set(query.tested)) == (("date", "true", "null", "null"), {"true", "n", "json", "interval"})


def test_a_selected_number_is_spelt_as_its_value(write):
    db = fdasp.read(write("a.csv", "n\n7\n"), separate=True)
    assert db.query("SELECT 007, 1e3, 1.50, 5., -0 FROM a") == [("7", "1000", "1.50", "5", "0")]
    assert db.query("SELECT n FROM a UNION SELECT 007 FROM a") == [("7",)]


def test_a_selected_number_may_be_long(db):
    assert db.query(f"SELECT {'9' * 5000} FROM b") == [(Decimal("9" * 5000),)]
