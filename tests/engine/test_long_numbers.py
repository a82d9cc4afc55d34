"""Counts, shares and sizes with more digits than Python prints. The tests lower its limit, to keep the tables small."""

import json
import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import pytest

import fdasp
from fdasp._engine.engine import Engine
from fdasp._ground import counting

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

LIMIT = 640
# Each key has ten values to choose from, so there are 10^KEYS repairs, and 9^KEYS of them lack a given value.
KEYS = 650
ROWS = [(f"a{key}", f"b{value}") for key in range(KEYS) for value in range(10)]
POWER = "1" + "0" * KEYS
SHARE = f"{10**KEYS - 9**KEYS}/{POWER}"


@pytest.fixture(autouse=True)
def low_limit():
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(LIMIT)
    yield
    left = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(before)
    assert left == LIMIT


@pytest.fixture(scope="module")
def db():
    return fdasp.Database(ROWS, ["A -> B"], ["A", "B"])


@pytest.fixture(scope="module")
def wide():
    """D* has 10^KEYS tuples."""
    names = [f"C{at}" for at in range(KEYS)]
    return fdasp.Database(
        [["k", *str(value) * KEYS] for value in range(10)], [f"K -> {', '.join(names)}"], ["K", *names]
    )


def assert_is_the_power(number):
    assert number == 10**KEYS
    assert str(number) == repr(number) == f"{number}" == f"{number:d}" == f"{number:,}".replace(",", "") == POWER
    assert (f"{number:.1e}", f"{number:x}") == (f"1.0e+{KEYS}", hex(10**KEYS)[2:])
    assert str(pickle.loads(pickle.dumps(number))) == POWER


def test_a_count_prints(db):
    assert_is_the_power(db.count_repairs())


def test_a_lower_bound_prints(db, monkeypatch):
    def stop(*_):
        raise fdasp.LimitError("the time limit was reached")

    monkeypatch.setattr(counting.ModelCounter, "_settle", stop)
    with pytest.raises(fdasp.LimitError) as stopped:
        db.count_repairs()
    assert_is_the_power(stopped.value.partial)


def test_a_share_prints(db, monkeypatch):
    """The engine takes a second to find it, so that is left to the slow tests."""
    monkeypatch.setattr(Engine, "shares", lambda *_: {("b0",): 1 - Fraction(9, 10) ** KEYS})
    found = db.shares("SELECT B WHERE B = 'b0'")
    ((_, share),) = found
    assert str(share) == f"{share}" == SHARE
    assert repr(found) == f"[('b0', Fraction({SHARE.replace('/', ', ')}))]"
    assert SHARE in found._repr_html_()
    assert SHARE in found.to_frame().to_csv()
    assert 0.999 < found.to_frame("polars")["share"][0] < 1


@pytest.mark.slow
def test_the_report_and_the_crosscheck_print(db):
    assert "nearly 1" in db.report("SELECT B WHERE B = 'b0'").html
    assert POWER in repr(db.crosscheck())


def test_the_size_of_the_chase_prints(wide):
    assert_is_the_power(wide.chase().size)
    for refused in (wide.chase().to_frame, wide.as_printed().chase):
        with pytest.raises(fdasp.LimitError, match=r"has 100(,000){216} tuples"):
            refused()


@pytest.mark.parametrize("high", [POWER, "1" + "0" * 39, "1" * 30 + "." + "1" * 20], ids=["long", "wide", "decimal"])
def test_a_long_sum_is_whole_in_every_form(high):
    found = fdasp.Database([("a", "1"), ("a", high)], ["A -> B"], ["A", "B"]).ranges("SELECT SUM(B)")
    assert found == [(1, Decimal(high))]
    assert high in repr(found)
    assert high in found.to_frame().to_csv()
    assert found.to_frame("polars").row(0)[1] == Decimal(high)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_the_commands_print_them(form, cli, write):
    table = [write("t.csv", "A,B\n" + "".join(f"{a},{b}\n" for a, b in ROWS)), "--fd", "A -> B", "--format", form]
    count = cli("repairs", *table, "--count").stdout
    assert (json.loads(count, parse_int=str)["repairs"] if form == "json" else count.split()[-1]) == POWER
    assert SHARE in cli("query", *table, "-q", "SELECT B WHERE B = 'b0'", "--shares").stdout
