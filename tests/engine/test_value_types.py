"""Equal objects of different types, such as 1, True and 1.00, come back as they went in, each in its own column."""

import datetime
import enum
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import fdasp
from fdasp import lab
from fdasp._model.values import text_of

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
SHORTCUTS = pytest.mark.parametrize("shortcuts", [True, False])
BACKENDS = pytest.mark.parametrize("backend", ["pandas", "polars"])


class Level(enum.IntEnum):
    LOW = 0
    HIGH = 1


class Side(enum.StrEnum):
    LEFT = "l"
    RIGHT = "r"


class Label(str):
    __slots__ = ()

    def __repr__(self):
        return f"Label({str(self)!r})"


DAYS = [datetime.datetime(2024, 1, day) for day in (1, 2)]
# The pairs of one family equal each other, or print alike. Each is in order, as values and as text.
FAMILIES = {
    "python": [(0, 1), (False, True), (Decimal("0.00"), Decimal("1.00")), (-0.0, 1.0)],
    "others": [(Fraction(0), Fraction(1)), tuple(Level), (0.0, 1.0), (False, True)],
    "numpy": [(np.int64(0), np.int64(1)), (np.False_, np.True_), (np.float32(0), np.float32(1)), (0, 1)],
    "text": [("l", "r"), tuple(Side), (Label("l"), Label("r")), (np.str_("l"), np.str_("r"))],
    "times": [DAYS, [*map(pd.Timestamp, DAYS)], [day.date() for day in DAYS], [*map(np.datetime64, DAYS)]],
    "tuples": [((0,), (1,)), ((False,), (True,)), ((0.0,), (1.0,)), ((Decimal(0),), (Decimal(1),))],
}
NAMES, FDS, SQL = ["A", "B", "C", "D"], ["A -> B", "B -> C"], "SELECT A, B, C, D"
RULES = fdasp.asp("""
    fd("D","C") :- row(1).
    forbidden(T) :- value(T,"A",V), cell(1,"A",V), value(T,"B",W), cell(1,"B",W).
""")


def exact(item):
    """Equal only for the same objects in the same places."""
    if isinstance(item, dict):
        return {name: exact(value) for name, value in item.items()}
    if isinstance(item, set | frozenset):
        return sorted(map(exact, item))
    return [*map(exact, item)] if isinstance(item, list | tuple) else f"{type(item).__name__} {item!r}"


class Case:
    """A random table with conflicts and nulls, whose columns each have one pair of the family."""

    def __init__(self, family, seed, **options):
        draw = random.Random(f"{family} {seed}")
        self.pairs = dict(zip(NAMES, draw.sample(FAMILIES[family], 4), strict=True))
        cells = [(1, 0, 1, 1), (1, 1, 0, 0), (0, None, 1, 1), (0, 1, None, 0)]
        cells += [[draw.choice([0, 1, 1, None]) for _ in NAMES] for _ in range(2)]
        self.rows = [
            tuple(None if at is None else self.pairs[name][at] for name, at in zip(NAMES, row, strict=True))
            for row in cells
        ]
        self.db = fdasp.Database(self.rows, FDS, NAMES, **options)
        self.probe = dict(zip(NAMES, self.rows[0], strict=True))

    def cells(self, name, values):
        own = exact([*self.pairs[name.rpartition(".")[2]], None])
        assert [value for value in exact(list(values)) if value not in own] == [], name

    def mappings(self, rows):
        for name, value in (cell for row in rows for cell in row.items()):
            self.cells(name, value if isinstance(value, set | frozenset) else [value])

    def sites(self, conflicts_or_choices):
        for item in conflicts_or_choices:
            self.mappings([dict(zip(item.dependency.left, item.left, strict=True))])
            self.cells(item.dependency.right, item.values if hasattr(item, "values") else [item.value])

    def tables(self, *results):
        """A frame may use its own type for a column, if the value is equal and of that kind."""
        for result in results:
            records, frames = list(result.records()), [result.to_frame(name) for name in ("pandas", "polars")]
            for at, name in enumerate(result.columns):
                if name.rpartition(".")[2] in NAMES:
                    self.cells(name, values := [record[at] for record in records])
                    for frame in frames:
                        assert [*map(kind_of, frame[name].to_list())] == [*map(kind_of, values)], name


def kind_of(value):
    value = value.item() if isinstance(value, np.generic) else value
    return exact(value.to_pydatetime() if isinstance(value, pd.Timestamp) else value)


def chase_and_truth(case):
    db = case.db
    assert exact(list(db.rows.records())) == exact(case.rows)
    case.tables(db.rows, db.chase(), db.inconsistent())
    case.mappings([*db.chase(), *db.chase().boxes, db.closure({"A": case.probe["A"]}), db.as_tuple(case.probe)])
    case.mappings(row for item in db.violations() for row in item if row)
    case.sites(db.conflicts())


def answers(case):
    db = case.db
    case.tables(*(db.query(SQL, kind) for kind in ("all", "consistent", "up", "down", "possible")))
    case.tables(db.query("SELECT D, A", "up"), db.labels("SELECT D, A"), db.shares(SQL))
    case.tables(db.ranges("SELECT D, B, COUNT(*) GROUP BY D, B", "possible"))


def repairs(case):
    case.tables(case.db.repairs(), case.db.sample_repairs(2))
    models = case.db.solve(fdasp.asp("#show kept(T) : keep(T)."))
    case.mappings(row for model in models for (row,) in model["kept"])


def cleaning(case):
    for cleaned in (case.db.clean(), case.db.clean(break_ties=True)):
        case.tables(cleaned, cleaned.database.rows)
        for item in cleaned.changes:
            case.cells(item.column, [item.old, item.new, *item.candidates])
        for backend in ("pandas", "polars"):
            old = cleaned.changes.to_frame(backend)["old"].to_list()
            assert [*map(kind_of, old)] == [kind_of(item.old) for item in cleaned.changes]


def comparisons(case):
    stock = case.db.with_rules()
    for stage in (*stock.crosscheck(SQL), *stock.compare(SQL, variants="classical")):
        for item in (*stage.missing, *stage.extra):
            rows = item if isinstance(item, list) else [item.get("left", item)]
            wrap = set if "boxes" in stage.name else lambda value: value
            case.mappings({name: wrap(row[name]) for name in NAMES if name in row} for row in rows)
        for choices in stage.witnesses:
            case.sites(choices)
    printed = stock.as_printed()
    case.tables(printed.chase(), printed.inconsistent(), printed.query(SQL, "all"), printed.repairs())
    case.mappings([printed.closure(case.probe), *printed.chase().boxes])
    case.sites(printed.conflicts())


def other_databases(case):
    db = case.db
    dirty = lab.inject(db, errors=0.4, nulls=0.2, typos=0)
    others = [db.project(["D", "B", "A"]), db.with_rows(case.rows[::-1]), db.with_fds(["D -> A"]), dirty]
    for other in (*others, pickle.loads(pickle.dumps(db)), fdasp.merge(db, db.project(["C", "D"])).database):
        case.tables(other.rows, other.chase())
    for _, name, _, *values in lab.changed_cells(db, dirty).records():
        case.cells(name, values)


def joins(case):
    own = case.db.with_rules()
    db = fdasp.tables({"s": own, "t": own}, shortcuts=not case.db._problem.off)
    join = "SELECT s.A, t.B, s.C, t.D FROM s JOIN t ON s.A = t.A"
    case.tables(db.chase(), db.query(join, "all"), db.query(join, "possible"), db.shares(join))
    case.tables(db.query("SELECT A, B FROM s UNION SELECT A, B FROM t", "possible"))


def words(case):
    """They are those for the same table as text."""
    rows = [[None if value is None else f"{text_of(value)}" for value in row] for row in case.rows]
    twin = case.db.with_rows(rows)

    def told(db, probe):
        first = {"B": probe["B"]}
        stories = [db.explain(probe), *(db.explain(first, "SELECT B", kind) for kind in ("up", "down", "possible"))]
        page = db.report(SQL)._repr_html_()
        return [*map(str, stories), list(db.conflicts().records()), db.chase()._repr_html_(), page]

    assert told(case.db, case.probe) == told(twin, dict(zip(NAMES, rows[0], strict=True)))
    story = case.db.explain({"B": case.probe["B"]}, "SELECT B", "up")
    case.sites(story.choices)
    case.mappings(item["values"] for item in story.to_dict()["rows"])


def reasons(case):
    """Rules know a value by its text in its own column."""
    for name in ("A", "B", "D"):
        value = case.probe[name]
        text = value.isoformat() if isinstance(value, datetime.date) else str(value).replace("-0.0", "0.0")
        assert case.db.why(f'box(1,"{name}","{text}")').holds == "always"


RESULTS = [chase_and_truth, answers, repairs, cleaning, comparisons, other_databases, joins, words, reasons]
OPTIONS = {"shortcuts": {}, "driver": {"shortcuts": False}, "rules": {"rules": RULES}}
WAYS = [(family, way) for family in FAMILIES for way in OPTIONS]


@pytest.mark.parametrize("results", RESULTS)
@pytest.mark.parametrize(
    ("family", "way"),
    [WAYS[0], *(pytest.param(*item, marks=pytest.mark.slow) for item in WAYS[1:])],
)
def test_each_value_comes_back_as_it_went_in(family, way, results):
    results(Case(family, results.__name__, **OPTIONS[way]))


@SHORTCUTS
def test_each_column_is_sorted_as_its_own_values_are(shortcuts):
    """Python's numbers go by size, and other objects by their text."""
    db = fdasp.Database([(n, Fraction(m)) for n in (9, 10) for m in (9, 10)], [], ["A", "B"], shortcuts=shortcuts)
    expected = [(9, 10), (9, 9), (10, 10), (10, 9)]
    assert list(db.chase().records()) == list(next(db.repairs()).records()) == expected
    assert [(*box["A"], *box["B"]) for box in db.chase().boxes] == expected


@SHORTCUTS
def test_within_a_column_the_first_object_stands_for_its_equals(shortcuts):
    rows = [("a", 1.0), ("b", True), ("b", 2), ("c", Decimal("1.00")), ("d", 1), ("d", 1)]
    db = fdasp.Database(rows, ["K -> V"], ["K", "V"], shortcuts=shortcuts)
    expected = exact([("a", 1.0), ("b", 1.0), ("b", 2), ("c", 1.0), ("d", 1.0)])
    assert exact(list(db.chase().records())) == exact(list(db.as_printed().chase().records())) == expected
    assert exact(list(db.rows.records())) == exact(rows)
    assert exact(list(db.clean().records())) == exact([rows[0], ("b", None), ("b", None), *rows[3:]])
    named = fdasp.tables({"s": db, "t": [{"K": key} for key in "abcd"]}, shortcuts=shortcuts)
    join = "SELECT K, V FROM s JOIN t USING (K)"
    assert exact(named.query(join, "all")) == expected
    assert [key for key, _ in named.query(join + " WHERE V = '1.0'", "all")] == list("abcd")


@SHORTCUTS
def test_a_closure_has_the_values_of_its_tuple_as_they_were_given(shortcuts):
    db = fdasp.Database([(1, False)], ["A -> B"], ["A", "B"], shortcuts=shortcuts)
    assert exact(db.closure({"A": True})) == exact({"A": {True}, "B": {False}})
    assert exact([db.closure({"A": value}) for value in (2.0, 2)]) == exact([{"A": {2.0}}, {"A": {2}}])


@SHORTCUTS
def test_a_union_has_each_tuple_as_the_first_block_that_yields_it_does(shortcuts):
    prices = [{"K": "a", "price": Decimal("1.00")}, {"K": "a", "price": Decimal("0.00")}]
    named = {"s": [{"K": "a", "flag": True}, {"K": "b", "flag": False}], "t": prices}
    db = fdasp.tables(named, fds="t: K -> price", shortcuts=shortcuts)
    sql = "SELECT flag FROM s WHERE K = 'b' UNION SELECT price FROM t"
    for kind in ("all", "possible"):
        assert exact(db.query(sql, kind)) == exact([(False,), (Decimal("1.00"),)])
    assert exact(db.shares(sql)) == exact([(False, Fraction(1)), (Decimal("1.00"), Fraction(1, 2))])


@SHORTCUTS
def test_equal_constants_stay_as_they_were_written(shortcuts):
    db = fdasp.tables({"s": [{"K": "a", "V": value} for value in "xy"]}, fds="s: K -> V", shortcuts=shortcuts)
    for kind in ("all", "up", "possible"):
        assert exact(db.query("SELECT 1, 1.0, 1.00 FROM s", kind)) == exact([(1, Decimal("1.0"), Decimal("1.00"))])
        assert exact(db.query("SELECT 1.000 FROM s", kind)) == exact([(Decimal("1.000"),)])


@SHORTCUTS
def test_columns_of_different_types_still_meet(shortcuts):
    named = {"s": [{"n": 1}, {"n": 2}], "t": [{"price": Decimal("1.00")}]}
    db = fdasp.tables(named, references="s.n references t.price", shortcuts=shortcuts)
    assert exact(db.query("SELECT n, price FROM s JOIN t ON n = price")) == exact([(1, Decimal("1.00"))])
    assert exact([item.value for item in db.dangling()]) == exact([2])
    one = fdasp.Database([(1, Fraction(1)), (1, Fraction(2))], [], ["A", "B"], shortcuts=shortcuts)
    (model,) = one.solve(fdasp.asp('same(R) :- cell(R,"A",V), cell(R,"B",V).'))
    assert model["same"] == [(1,)]


@BACKENDS
@pytest.mark.parametrize(
    "values",
    [
        [True, 2, Decimal("3.00"), 4.0],
        [2**60 + 1, 0.5],
        [1, "1", None],
        [10**50, 1],
        [Decimal("1e-60"), Decimal(10) ** 30],
        [Decimal("1e-30"), Decimal(10) ** 30],
        [Decimal("Infinity")],
        [Fraction(1, 3)],
        [Level.HIGH, None],
        [(1, True), (0.5, "x")],
        [DAYS[0].date(), DAYS[1]],
        [DAYS[0], DAYS[1].replace(tzinfo=datetime.UTC)],
    ],
    ids=repr,
)
def test_a_frame_holds_objects_where_its_own_types_would_change_a_value(backend, values):
    frame = fdasp.Database([("k", value) for value in values], [], ["K", "V"]).rows.to_frame(backend)
    assert exact(frame["V"].to_list()) == exact(values)
    assert exact([value for _, value in fdasp.Database(frame).rows.records()]) == exact(values)


def test_a_frame_has_its_own_type_for_values_of_one_kind_and_for_figures():
    db = fdasp.Database([(1, 0.5, "x", True), (1, 1.5, "y", False)], ["A -> B"], NAMES)
    assert [*map(str, db.chase().to_frame("polars").dtypes)] == ["Int64", "Float64", "String", "Boolean"]
    assert [kind.kind for kind in db.chase().to_frame().dtypes] == ["i", "f", "O", "b"]
    shares = db.shares("SELECT B")
    for result in (db.labels("SELECT B"), shares & shares, db.measures(), db.clean().changes):
        assert "Object" not in map(str, result.to_frame("polars").dtypes)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("kind", "other", "conflicts"),
    [(np.int64, Decimal(1), 0), (np.uint8, Decimal("1.5"), 1), (np.bool_, (1, 2), 1), (np.float64, (1,), 1)],
)
def test_a_numpy_number_beside_what_it_cannot_be_compared_with(kind, other, conflicts, step):
    number = kind(1)
    db = fdasp.Database([("k", value) for value in [number, other][::step]], ["K -> V"], ["K", "V"])
    assert len(db.conflicts()) == conflicts
    assert {row["V"] for row in db.chase()} == {1, other}
