"""MIN and MAX of dates, times and text, against lists that are written in order and repairs that are listed."""

import sqlite3
import warnings
from contextlib import closing
from datetime import UTC, date, datetime, time, timedelta, timezone
from random import Random

import oracle
import pytest

import fdasp
from fdasp._driver import library

EAST = timezone(timedelta(hours=9))
RISING = [
    ["2023-12-31", "2024-01-05", "2024-01-05T00:00:01", "2024-01-05 09:00:00.25", "2024-01-05T09:00:00.3"],
    ["2024-01-06T01:00:00+09:00", "2024-01-05 18:00:00+01", "2024-01-05T17:30Z", "2024-01-05 13:00:00-0500"],
    ["31/12/2023", "02/01/2024", "31/01/2024", "01/02/2024"],
    ["12/31/2023", "1/2/2024 7:10 a.m.", "1/2/2024 1:00 p.m.", "02/01/2024"],
    ["Dec 31, 2023", "Jan 31, 2024", "1 February 2024", "2024-03-01", "Apr 1, 2024"],
    ["0:30", "9:05", "10:00", "23:59"],
    ["12:10 a.m.", "7:10 a.m.", "11 AM", "12:00 p.m.", "1:00 p.m.", "14:00"],
    ["-1 day, 23:00:00", "-0:30:00", "45 seconds", "PT1H", "1 hour 30 minutes", "9:00:00", "1 day", "25:00:00"],
    ["Zoe", "apple", 'b"\\c', "item10", "item9", "é", "\uff5e", "\U0001f600"],
    [date(999, 1, 1), date(2024, 1, 5), datetime(2024, 1, 5, 8), date(2024, 3, 9)],
    [datetime(2024, 1, 6, 1, tzinfo=EAST), datetime(2024, 1, 5, 17, tzinfo=UTC), datetime(2024, 1, 6, 3, tzinfo=EAST)],
    [time(9, 5), time(9, 5, 0, 1), time(10)],
    [time(18, tzinfo=EAST), time(10, tzinfo=UTC), time(6, tzinfo=timezone(timedelta(hours=-5)))],
    [timedelta(days=-2), timedelta(hours=-1), timedelta(hours=9), timedelta(hours=10), timedelta(2), timedelta(10)],
    [False, True],
]
CHANGES = [
    {},
    {"shortcuts": False},
    {"variants": "classical"},
    {"variants": "majority"},
    {"rules": fdasp.asp('forbidden(T) :- value(T,"K","1"), value(T,"G","x").')},
]


def column(values, **options):
    """Each repair keeps one of the values."""
    return fdasp.Database([{"K": "k", "V": value} for value in values], "K -> V", **options)


def asked(db, sql="SELECT MAX(V)", answer="up"):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return db.ranges(sql, answer), [str(item.message) for item in caught]


@pytest.mark.parametrize("values", RISING, ids=lambda values: str(values[1]))
def test_each_value_is_less_than_the_next_and_comes_back_as_it_went_in(values):
    rows = [{"K": at, "V": value} for at in range(len(values) - 1) for value in values[at : at + 2]]
    found, said = asked(fdasp.Database(rows, "K -> V"), "SELECT K, MIN(V) GROUP BY K")
    assert said == []
    assert all(low is values[at] and high is values[at + 1] for at, low, high in found)
    assert len(found) == len(values) - 1


def expected(each_repair, values, answer):
    """Each repair is a list of pairs of a group and a value."""
    found = set()
    for group in {group for pairs in each_repair for group, _ in pairs}:
        having = [own for pairs in each_repair if (own := [value for name, value in pairs if name == group])]
        if answer == "possible" or len(having) == len(each_repair):
            filled = [places for own in having if (places := [values.index(v) for v in own if v is not None])]
            ends = [end(map(inner, filled), default=None) for inner in (min, max) for end in (min, max)]
            found.add((group, *(None if at is None else values[at] for at in ends)))
    return found


@pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
@pytest.mark.parametrize("seed", [*range(5), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(5, 75))])
def test_ranges_are_those_of_the_listed_repairs(seed):
    random, options = Random(seed), CHANGES[seed % len(CHANGES)]
    values = RISING[seed * 4 % len(RISING)]
    options = {**options, "dates": "mdy" if "12/31/2023" in values else "dmy"}
    rows = [
        {"K": random.choice("123"), "G": random.choice("xy"), "V": random.choice([*values, None])} for _ in range(5)
    ]
    db = fdasp.Database(rows, ["K -> V", "K -> G"], **options)
    repairs = [[(row["G"], row.get("V")) for row in map(dict, oracle.frozen(repair))] for repair in db.repairs()]
    answer = random.choice(["up", "possible"])
    assert set(db.ranges("SELECT G, MIN(V), MAX(V) GROUP BY G", answer)) == expected(repairs, values, answer)

    places = [{"G": group, "P": random.choice("pq")} for group in "xxy"]
    options.pop("rules", None)
    db = fdasp.tables({"r": rows, "s": places}, fds=["r: K -> *", "s: G -> P"], **options)
    repairs = [
        [(s["s.P"], r.get("r.V")) for r in tuples for s in tuples if r.get("r.G", 0) == s.get("s.G")]
        for tuples in map(list, db.repairs())
    ]
    found = db.ranges("SELECT P, MIN(V), MAX(V) FROM r JOIN s USING (G) GROUP BY P", answer)
    assert set(found) == expected(repairs, values, answer)


@pytest.mark.parametrize(
    ("values", "bounds", "words"),
    [
        (["9", "10", "2024-01-05", "x"], (9, 10), "2 value(s) of V, in 2 cell(s), are no numbers"),
        (["2024-03-09", "5 Jan 2024", "soon", "2024-02-30"], ("5 Jan 2024", "2024-03-09"), "2 cell(s), are no dates"),
        (["10:00", "9:05", "2024-01-05", "late"], ("9:05", "10:00"), "2 cell(s), are no times or durations"),
        (["2024-01-05 10:00", "2024-01-05 11:00+02:00"], ("2024-01-05 11:00+02:00", "2024-01-05 10:00"), "as UTC"),
        (["59:30", "1:02:03"], ("1:02:03", "59:30"), "'59:30' as hours and minutes"),
        (["31/01/24", "01/02/24"], ("01/02/24", "31/01/24"), "by code point"),
        (["Jan 2024", "Feb 2024"], ("Feb 2024", "Jan 2024"), "by code point"),
        (["5 mars 2024", "1 avril 2024"], ("1 avril 2024", "5 mars 2024"), "by code point"),
        (["9:00-12:00", "10:00-10:30"], ("10:00-10:30", "9:00-12:00"), "by code point"),
        (["$9", "$10"], ("$10", "$9"), "by code point"),
        (["9 kg", "10 kg"], ("10 kg", "9 kg"), "by code point"),
    ],
)
def test_an_order_that_may_not_be_meant_has_a_warning(values, bounds, words):
    found, (said,) = asked(column(values))
    assert found == [bounds]
    assert words in said


def test_the_order_of_day_and_month_is_not_guessed():
    values = ["01/02/2024", "02/01/2024"]
    with pytest.raises(fdasp.InputError, match=r"'V': '01/02/2024' is ambiguous.*--dates dmy"):
        column(values).ranges("SELECT MAX(V)")
    assert column(values, dates="mdy").ranges("SELECT MAX(V)") == [tuple(values)]
    assert column(values, dates="dmy").ranges("SELECT MAX(V)") == [tuple(reversed(values))]


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("is_named", [True, False])
def test_a_sum_and_a_comparison_still_take_no_date(shortcuts, is_named):
    rows = [{"K": "k", "V": value} for value in ("2024-01-05", "2024-03-09", "soon")]
    if is_named:
        db = fdasp.tables({"t": rows}, fds="t: K -> V", shortcuts=shortcuts)
    else:
        db = fdasp.Database(rows, "K -> V", shortcuts=shortcuts)
    found, said = asked(db, "SELECT SUM(V), MAX(V), COUNT(V)")
    assert found == [(0, 0, "2024-01-05", "2024-03-09", 1, 1)]
    assert [(text[0], text.partition("skipped by ")[2][:3]) for text in said] == [("1", "MIN"), ("3", "SUM")]
    assert asked(db, "SELECT MAX(V) WHERE V >= 0")[0] == [(None, None)]


def test_values_that_rules_bring_take_their_place():
    db = column(["2024-01-05", "2024-03-09"], rules=fdasp.asp('cell(9,"K","j"). cell(9,"V","1 Feb 2024").'))
    assert asked(db) == ([("1 Feb 2024", "2024-03-09")], [])


def test_a_replaced_encoding_gets_the_ranks():
    def having(rule):
        return column(["a", "b", "c"], replace={"aggregates": fdasp.asp(library.text("aggregates") + rule)})

    assert asked(having("term((max,A),(),floor,ranked(V)) :- extreme_rank(A,V,1).")) == ([("b", "c")], [])
    with pytest.raises(fdasp.RulesError, match="no ranked value of V"):
        having('term((max,"V"),(),floor,5).').ranges("SELECT MAX(V)")


TYPED = {
    "day": [date(2024, 1, 5), date(2024, 3, 9)],
    "moment": [datetime(2024, 1, 5, 9), datetime(2024, 1, 5, 10)],
    "clock": [time(9, 5), time(10)],
    "length": [timedelta(2), timedelta(10)],
    "flag": [False, True],
    "word": ["B", "a"],
}
EACH = "SELECT " + ", ".join(f'MAX("{name}")' for name in TYPED)


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["pandas", "polars"])
def test_a_frame_gets_its_values_back(backend):
    frame = pytest.importorskip(backend).DataFrame({"K": [1, 1], **TYPED})
    found, said = asked(fdasp.Database(frame, "K -> *"), EACH)
    assert (found, said) == ([tuple(value for pair in TYPED.values() for value in pair)], [])
    result = found.to_frame(backend)
    assert [result[name][0] for name in found.columns] == list(found[0])


def parquet(path):
    pytest.importorskip("pyarrow.parquet").write_table(
        pytest.importorskip("pyarrow").table({"K": [1, 1], **TYPED}), path
    )


def xlsx(path):
    pytest.importorskip("python_calamine")
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [("K", *TYPED), *zip([1, 1], *TYPED.values(), strict=True)]:
        book.active.append(row)
    book.save(path)


def sqlite(path):
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(f"CREATE TABLE t (K, {', '.join(TYPED)})")
        connection.executemany(
            "INSERT INTO t VALUES (1,?,?,?,?,?,?)", zip(*(map(str, v) for v in TYPED.values()), strict=True)
        )


@pytest.mark.parametrize("write", [parquet, xlsx, sqlite])
def test_a_typed_file_gets_its_cells_back(tmp_path, write):
    write(path := tmp_path / f"typed.{write.__name__}")
    db = fdasp.read(path, fds="K -> *")
    first, second = (row[1:] for row in db.rows.records())
    assert asked(db, EACH) == ([tuple(value for pair in zip(first, second, strict=True) for value in pair)], [])
