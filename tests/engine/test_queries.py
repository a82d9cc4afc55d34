"""The query language: what it means, and what it refuses."""

import re
from decimal import Decimal

import pytest

import fdasp

pytestmark = pytest.mark.filterwarnings("ignore:no dependency")
BIG = 12345678901234567890


@pytest.fixture(params=["shortcuts", "one program", "as printed"])
def table(request):
    def make(rows, **options):
        db = fdasp.Database(
            [{"id": at, **row} for at, row in enumerate(rows)], shortcuts=request.param != "one program", **options
        )
        db = db.as_printed() if request.param == "as printed" else db
        return lambda condition: [at for (at,) in db.query(f"SELECT id WHERE {condition}")]

    return make


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("n < 10", [0, 2, 3, 6]),
        ("n < '10'", [2, 6]),
        ("10 > n", [0, 2, 3, 6]),
        ("n = 7", [2, 3]),
        ("n = '7'", [3]),
        ("n <> 7", [0, 1, 4, 5, 6]),
        ("NOT n = 7", [0, 1, 4, 5, 6, 7]),
        ("n NOT IN (7, 9.0)", [1, 4, 5, 6, 7]),
        ("n IN ('007', 10)", [1, 2]),
        ("n BETWEEN -0.5 AND 7", [2, 3, 6]),
        ("n NOT BETWEEN 7 AND 1e30", [6, 7]),
        (f"n > {BIG}", [5]),
        (f"n = {BIG}.0", [4]),
        ("n = 9 OR n = 10 AND n = 7", [0]),
        ("NOT (n = n)", [7]),
    ],
)
def test_numbers_are_exact_and_text_is_text(table, condition, expected):
    values = ["9", "10", "007", "7", str(BIG), str(BIG + 1), "-0.50", None]
    assert table([{"n": value} for value in values])(condition) == expected


def test_two_columns_compare_as_numbers_when_both_are(table):
    select = table([{"a": "9", "b": "10"}, {"a": "9", "b": "10x"}, {"a": "1.0", "b": "1"}, {"a": "x"}])
    assert (select("a < b"), select("a = b"), select("a IN (b, 'x')")) == ([0], [2], [2, 3])


def test_python_numbers(table):
    select = table([{"n": 2}, {"n": 0.1}, {"n": Decimal("2.5")}, {"n": BIG}, {"n": "2"}])
    assert (select("n = 0.1"), select("n >= 2"), select("n = '2'")) == ([1], [0, 2, 3, 4], [0, 4])


def test_decimal_commas(table):
    assert table([{"n": "1,5"}, {"n": "10,25"}])("n < 2") == [0]
    with pytest.raises(fdasp.InputError, match="--decimal"):
        table([{"n": "1,234"}])("n < 2")
    assert table([{"n": "1,234"}], decimal="comma")("n < 2") == [0]


def test_values_that_are_no_numbers_fail_with_a_warning(table):
    with pytest.warns(fdasp.DataWarning, match=r"2 value\(s\) of n, in 3 cell\(s\), cannot be compared"):
        assert table([{"n": value} for value in ("1", "many", "many", "few", None)])("n <> 5") == [0]


def test_long_and_deep_conditions(table):
    select = table([{"n": "1"}, {"n": "5000"}])
    assert select(" OR ".join(f"n = {at}" for at in range(1500))) == [0]
    assert select(f"n IN ({', '.join(map(str, range(2, 6000)))})") == [1]
    assert select("NOT (" * 49 + "n = 1" + ")" * 49) == [1]
    assert select("(n = 0 OR " * 100 + "n = 1" + ")" * 100) == [0]


@pytest.fixture
def db():
    return fdasp.Database(
        [{"order": "1", "index": "2", "Object ID": "3", 'say "hi"': "4", "Country": "5", "values": "6"}]
    )


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("select order, index, values", ("1", "2", "6")),
        ('SELECT DISTINCT "Object ID", "say ""hi""" FROM anything;', ("3", "4")),
        ("SELECT t.country, COUNTRY FROM t WHERE order = 1 -- a comment", ("5", "5")),
        ("SELECT *", tuple("123456")),
    ],
)
def test_accepted_forms(db, sql, expected):
    assert db.query(sql) == [expected]


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("SELECT Contry", "did you mean 'Country'"),
        ("SELECT Country WHERE Country = Egypt", "single quotes: 'Egypt'"),
        ("SELECT Country WHERE Country LIKE 'E%'", "LIKE is not supported"),
        ("SELECT Country WHERE Country IS NULL", "IS NULL"),
        ("SELECT Country WHERE Country = NULL", "NULL"),
        ("SELECT count(*)", "COUNT(*) is not supported here"),
        ("SELECT Country GROUP BY Country", "GROUP BY"),
        ("SELECT Country ORDER BY Country", "ORDER BY"),
        ("SELECT Country LIMIT 1", "LIMIT"),
        ("SELECT Country FROM a JOIN b ON x = y", "JOIN"),
        ("SELECT Country FROM a, b", "JOIN"),
        ("SELECT Country FROM (SELECT 1)", "subquery"),
        ("SELECT Country WHERE index IN (SELECT 1)", "subquery"),
        ("SELECT Country UNION SELECT Country", "UNION"),
        ("SELECT Object ID", "double quotes"),
        ("SELECT Country WHERE index + 1 = 3", "arithmetic"),
        ("SELECT Country WHERE 1 = 1", "constant"),
        ("SELECT Country WHERE index", "without a comparison"),
        ("SELECT Country WHERE", "syntax error"),
        ("SELECT Country WHERE (index = 1", "line 1, column"),
        ("SELECT Country WHERE index = 'open", "not closed"),
        ("SELECT Country; SELECT index", "one SELECT"),
        ("DROP TABLE t", "starts with SELECT"),
        ("", "starts with SELECT"),
        ("SELECT", "names no column"),
        ("SELECT Country WHERE " + "(" * 5000 + "index = 1" + ")" * 5000, "more than 100 levels"),
        ("SELECT Country WHERE " + "NOT " * 5000 + "index = 1", "more than 100 levels"),
    ],
    ids=lambda text: text[:45],
)
def test_refusals_name_the_cause(db, sql, words):
    with pytest.raises(fdasp.InputError, match=re.escape(words)):
        db.query(sql)


@pytest.mark.parametrize(("condition", "words"), [("A = B", "two different columns"), ("A < '2024'", "compare text")])
def test_what_a_fold_does_not_cover_is_said(condition, words):
    with pytest.warns(fdasp.DataWarning, match=words):
        fdasp.Database([{"A": "x", "B": "X"}], ["A -> B"], fold="case,dates").query(f"SELECT A WHERE {condition}")


@pytest.mark.parametrize(
    ("days", "condition", "warns"),
    [
        (["31/01/2024", "01/12/2023"], "A > '15/02/2022'", True),
        (["31/01/2024", "01/12/2023"], "A BETWEEN '2023' AND '2024'", True),
        (["01/02/2024", "02/01/2024"], "A > '01/01/2024'", True),
        (["2024-01-31", "2023-12-01"], "A > '31/01/2022'", True),
        (["Mar 1, 2024", "Apr 1, 2024"], "A <= B", True),
        (["31/01/2024", "01/12/2023"], "A = '31/01/2024'", False),
        (["2024-01-31", "2023-12-01 08:00:00"], "A > '2023-12-01'", False),
        (["2024-01-31", "2023-12-01"], "A < B", False),
        (["pear", "apple"], "A > 'fig'", False),
    ],
)
def test_dates_that_do_not_sort_as_text_get_a_warning(days, condition, warns, recwarn):
    fdasp.Database([days, days[::-1]], ["A -> B"], ["A", "B"]).query(f"SELECT A WHERE {condition}")
    assert any("compare its dates as text" in str(item.message) for item in recwarn) == warns


def test_spellings_that_print_alike_are_told_apart_by_type():
    with pytest.warns(fdasp.DataWarning, match=r"'1' and '1' \((int and str|str and int)\) differ"):
        fdasp.Database([("k", 1), ("k", "1")], ["K -> V"], ["K", "V"]).conflicts()
