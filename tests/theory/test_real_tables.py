"""Real dirty tables, against figures from an independent implementation."""

import math

import pytest

import fdasp

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
EGYPT = "SELECT \"Object ID\" WHERE Country = 'Egypt'"


def load(data, name, **options):
    return fdasp.read(data / f"{name}.csv", fds=data / f"{name}.fds", nulls=["N/A"] * (name == "beers"), **options)


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("beers", (2410, 1544, 103, 3276)),
        ("met", (1000, 855, 51, 1565)),
        ("flights", (2376, 0, 355, 185_891)),
        ("hospital", (1000, 0, 701, 11_211_628)),
    ],
)
def test_check(data, name, figures):
    db = load(data, name, max_tuples=1)  # nothing is expanded
    assert (db.count_rows(), db.count_clean_rows(), len(db.conflicts()), db.chase().size) == figures


@pytest.mark.parametrize(
    ("name", "sql", "sizes"),
    [
        ("beers", "SELECT brewery_id, city", [661, 455, 455, 455]),
        ("beers", "SELECT beer_name WHERE state = 'OR'", [114, 114, 114, 78]),
        ("met", EGYPT, [148, 148, 3, 3]),
        ("flights", "SELECT flight, sched_dep_time", [182, 32, 32, 0]),
        ("flights", "SELECT flight WHERE sched_dep_time = '7:10 a.m.'", [4, 4, 0, 0]),
        ("hospital", "SELECT HospitalName", [69, 69, 37, 0]),
        ("hospital", "SELECT ProviderNumber WHERE City = 'birmingham'", [5, 5, 1, 0]),
        ("hospital", "SELECT HospitalName, State", [106, 106, 21, 0]),
    ],
)
def test_answers(data, name, sql, sizes):
    db = load(data, name)
    assert [len(db.query(sql, kind)) for kind in ("all", "consistent", "up", "down")] == sizes


def test_repair_counts(data):
    assert load(data, "beers").count_repairs() == 2**103
    digits = str(load(data, "flights").count_repairs())
    assert (len(digits), digits[:12]) == (172, "340981671474")


@pytest.mark.slow
def test_changed_rules_run_at_real_size(data, root):
    majority = root / "examples/variants/majority.lp"
    assert len(load(data, "hospital", rules=majority).query("SELECT HospitalName", "up")) == 50
    assert load(data, "flights", rules=majority).count_repairs() == 2**21
    assert load(data, "beers", rules=root / "examples/variants/largest.lp").count_repairs() == 2**103
    assert load(data, "met").count_repairs() == 49_152


@pytest.mark.slow
def test_hospital_under_plain_clingo(data, root, clingo, write):
    table = write("hospital.lp", load(data, "hospital").facts() + 'select(1,"HospitalName").')
    found = clingo(root / "encodings/run/factored_certain.lp", table, 0, "--enum-mode=cautious", "--quiet=1")
    assert len(found[-1]) == 37


@pytest.mark.slow
def test_one_program_agrees_on_beers(data):
    db = load(data, "beers", shortcuts=False)
    assert (db.count_clean_rows(), len(db.conflicts()), db.chase().size) == (1544, 103, 3276)
    assert len(db.query("SELECT beer_name WHERE state = 'OR'", "down")) == 78


@pytest.mark.slow
def test_algorithm_6_on_met(cli, data):
    done = cli("crosscheck", data / "met.csv", "--fds", data / "met.fds", "-q", EGYPT, code=1)
    assert "Algorithm 6 returns 148 tuples, of which 3 are in every repair" in done.stdout
    assert "lacking in a repair that chooses" in done.stdout


@pytest.mark.slow
def test_hospital_streams_and_refuses(data):
    db = load(data, "hospital")
    assert db.truth(next(iter(db.chase()))) == db.truth(next(iter(db.inconsistent()))) == "inc"
    for too_large in (lambda: list(db.chase()), db.as_printed().chase):
        with pytest.raises(fdasp.LimitError, match="11,211,628 tuples"):
            too_large()
    repair = fdasp.Database(list(next(db.repairs())), db.fds, db.attributes)
    assert repair.count_rows() >= 1000
    assert repair.is_consistent()


def test_algorithm_6_happens_to_be_right_on_beers(data):
    stages = load(data, "beers").crosscheck(["SELECT brewery_id, city", "SELECT beer_name WHERE state = 'OR'"])
    assert not stages.differs
    assert [stage.sizes for stage in stages if (stage.name, stage.method) == ("ans↑", "Algorithm 6")] == [
        (455, 455),
        (114, 114),
    ]


def test_every_repair_of_beers_is_listed(data):
    stages = load(data, "beers").crosscheck("SELECT beer_name WHERE state = 'OR'")
    assert [stage.sizes for stage in (stages[3], *stages[-2:])] == [(2**103, 2**103), (78, 78), (114, 114)]
    assert "103 of 103 components listed, with 206 repairs" in stages[-1].note


@pytest.mark.slow
def test_algorithm_6_streams_over_hospital(data):
    stages = load(data, "hospital").crosscheck("SELECT HospitalName")
    assert [stage.sizes for stage in stages[4:]] == [(69, 69), (0, 0), (37, 27), (0, 0), (37, 37)]
    assert "(ProviderNumber, HospitalName)" in stages[-1].note


@pytest.mark.parametrize(
    ("name", "column", "size", "some"),
    [
        ("beers", "city", 329, {("Portland", 29, 64), ("Boulder", 18, 41)}),
        ("met", "Country", 22, {("Egypt", 3, 148), ("England", 149, 149)}),
    ],
)
def test_ranges(data, name, column, size, some):
    found = load(data, name).ranges(f"SELECT {column}, COUNT(*) GROUP BY {column}")
    assert (len(found), some.difference(found)) == (size, set())


@pytest.mark.slow
def test_ranges_where_boxes_keep_many_tuples(data):
    """A repair matches names with numbers, and codes with measures. All maximal matchings of a box have one size."""
    db, cycles = load(data, "hospital"), [("HospitalName", "ProviderNumber"), ("MeasureCode", "MeasureName")]
    size = sum(math.prod(min(len(box[name]) for name in pair) for pair in cycles) for box in db.chase().boxes)
    assert db.ranges("SELECT COUNT(*)") == [(size, size)]
