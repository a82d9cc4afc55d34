"""Named tables from Python: worked cases, a user's rules on a join, and when its accelerators step aside."""

from decimal import Decimal
from fractions import Fraction

import pandas
import pytest

import fdasp
from fdasp._driver import library
from fdasp._model import watch

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
either_way = pytest.mark.parametrize("shortcuts", [False, True])
JOIN = "SELECT p.name, t.land FROM people p JOIN towns t ON p.town = t.town"
KEY = "people.town references towns.town"


def keyed(text):
    """`name town: ann ulm, ann jena` is a table whose first column is its key."""
    header, rows = text.split(":")
    records = [[None if cell == "-" else cell for cell in row.split()] for row in rows.split(",")]
    return fdasp.Database(records, [f"{header.split()[0]} -> *"], header.split())


def register(**options):
    people = keyed("name town: ann ulm, ann jena, bob graz, cy ulm, dan oslo, eve -")
    return fdasp.tables({"people": people, "towns": keyed("town land: ulm de, jena de, graz at, graz it")}, **options)


@either_way
def test_an_answer_may_be_certain_through_other_tuples_in_each_repair(shortcuts):
    db = register(shortcuts=shortcuts)
    assert db.query(JOIN) == db.query(JOIN, "up") == [("ann", "de"), ("cy", "de")]
    assert db.query(JOIN, "down") == [("cy", "de")]
    assert db.query(JOIN, "possible") - db.query(JOIN) == [("bob", "at"), ("bob", "it")]
    assert db.query(JOIN).columns == ("people.name", "towns.land")
    assert (db.count_repairs(), db.tables) == (4, {"people": ("name", "town"), "towns": ("town", "land")})


@either_way
def test_a_self_join_cannot_take_two_rivals(shortcuts):
    db, sql = register(shortcuts=shortcuts), "SELECT a.land, b.land FROM towns a, towns b WHERE a.town = b.town"
    assert db.query(sql, "all") - db.query(sql, "possible") == [("at", "it"), ("it", "at")]


@either_way
def test_a_union_has_certain_answers_that_no_block_has(shortcuts):
    db, blocks = register(shortcuts=shortcuts), [f"SELECT town FROM towns WHERE land = '{x}'" for x in ("at", "it")]
    assert [db.query(sql, "up") for sql in (*blocks, " UNION ".join(blocks))] == [[], [], [("graz",)]]


@either_way
def test_the_chase_recombines_values_and_classical_repairs_do_not(shortcuts):
    named = {"cars": keyed("plate make model: p vw golf, p kia rio"), "known": [{"make": "vw", "model": "golf"}]}
    named["known"].append({"make": "kia", "model": "rio"})
    stock, sql = fdasp.tables(named, shortcuts=shortcuts), "SELECT plate FROM cars NATURAL JOIN known"
    assert stock.shares(sql) == [("p", Fraction(1, 2))]
    assert stock.with_rules(variants="classical").query(sql) == [("p",)]


@either_way
def test_an_aggregate_is_over_the_combinations_that_match(shortcuts):
    sales = keyed("id town sum: s1 ulm 2.5, s1 graz 40, s2 ulm 2.5")
    db = fdasp.tables({"sales": sales, "towns": keyed("town land: ulm de, graz at")}, shortcuts=shortcuts)
    sql = "SELECT SUM(sum), COUNT(*) FROM sales JOIN towns USING (town) WHERE land = 'de'"
    assert db.ranges(sql) == [(Decimal("2.5"), Decimal("42.5"), 1, 2)]
    assert db.with_rules(variants="classical").ranges(sql) == [(Decimal("2.5"), 5, 1, 2)]
    assert db.ranges("SELECT COUNT(*) FROM towns") == [(2, 2)]


@either_way
@pytest.mark.parametrize("variants", ["majority", "classical+majority"])
def test_every_repair_keeps_what_the_majority_says(variants, shortcuts):
    named = {"people": keyed("name town: ann ulm, ann ulm, ann graz"), "towns": keyed("town land: ulm de, graz at")}
    assert fdasp.tables(named, variants=variants, shortcuts=shortcuts).query(JOIN, "down") == [("ann", "de")]


@either_way
def test_a_classical_conflict_in_an_unqueried_column_counts(shortcuts):
    """Without the notes the two rows would agree, since one has no town."""
    db = fdasp.tables({"p": keyed("name town note: ann ulm x, ann - y")}, variants="classical", shortcuts=shortcuts)
    assert db.query("SELECT a.town FROM p a, p b WHERE a.name = b.name") == []


@either_way
def test_a_foreign_key_deletes_and_can_settle_a_conflict(shortcuts):
    people = keyed("name town: ann ulm, ann oslo, dan oslo, eve -")
    named = {"pets": keyed("pet owner: rex dan, tom ann"), "people": people, "towns": keyed("town land: ulm de")}
    db = fdasp.tables(named, references=["pets.owner references people.name", KEY], shortcuts=shortcuts)
    assert [(str(item.origin), item.value) for item in db.dangling()] == [("people:2", "oslo"), ("people:3", "oslo")]
    assert (db.count_repairs(), db.query("SELECT pet", "possible")) == (1, [("tom",)])
    assert db.query("SELECT name FROM people", "down") == [("ann",), ("eve",)]
    assert "no row has that value" in str(db.explain("name=dan", "SELECT name FROM people", "up"))
    assert "oslo refers to towns.town, and no row" in str(db.explain("pet=rex", "SELECT pet", "up"))
    assert db.with_rules(variants="classical").with_fds([]).references == db.references


def test_a_dangling_row_alone_makes_the_database_inconsistent():
    named = {"people": keyed("name town: dan oslo"), "towns": keyed("town land: ulm de")}
    assert [fdasp.tables(named, references=keys).is_consistent() for keys in ([], KEY)] == [True, False]


@either_way
def test_a_value_that_a_rule_adds_can_be_referred_to(shortcuts):
    named = {"a": keyed("id to: a1 5"), "b": keyed("id x: 6 x")}
    db = fdasp.tables(
        named, references="a.to references b.id", rules=fdasp.asp('cell(9,"b.id","5").'), shortcuts=shortcuts
    )
    assert (db.dangling(), db.query("SELECT a.id FROM a, b WHERE a.to = b.id")) == ([], [("a1",)])


@either_way
def test_frames_join_and_unite_equal_numbers_of_other_types(shortcuts):
    frames = {
        "a": pandas.DataFrame({"k": [1, 1], "n": [7, 8]}),
        "b": pandas.DataFrame({"k": [1, 1, 2], "n": [7.0, 8.0, None]}),
    }
    db = fdasp.tables(frames, fds=["a: k -> n"], references="b.n references a.n", shortcuts=shortcuts)
    assert db.dangling() == []
    assert db.query("SELECT 1 FROM a JOIN b USING (n)") == [(1,)]
    assert db.shares("SELECT n FROM a UNION SELECT n FROM b") == [(7, Fraction(1, 2)), (8, Fraction(1, 2))]


@either_way
@pytest.mark.parametrize("rules", ["", "blocked(T) :- blocked(T).", 'box(R,"c.id","9") :- box(R,"c.id","8").'])
def test_a_value_keeps_its_type_beside_an_equal_one_in_another_column(rules, shortcuts):
    named = {"c": [{"id": 1, "vip": True}, {"id": 0, "vip": False}], "o": [{"n": 1.0, "c": 1}, {"n": 2.0, "c": 0}]}
    db = fdasp.tables(named, rules=fdasp.asp(rules), shortcuts=shortcuts)
    assert repr(db.query("SELECT n, id, vip FROM o JOIN c ON o.c = id WHERE vip = 'true'")) == "[(1.0, 1, True)]"


@either_way
@pytest.mark.parametrize(
    ("ours", "theirs", "options"),
    [
        (["PARIS", "PARIS", "Paris"], "paris", {"fold": "case"}),
        (["New  York", "New  York", "New York"], "New York", {"fold": "spaces"}),
        (["31/01/2024", "31/01/2024", "2024-01-31"], "2024-01-31", {"fold": "dates"}),
        ([pandas.Timestamp("2024-01-31 08:00Z")] * 3, pandas.Timestamp("2024-01-31 09:00+01:00"), {}),
    ],
)
def test_a_fold_and_an_instant_hold_across_tables(ours, theirs, options, shortcuts):
    named = {"a": [{"id": at, "k": value} for at, value in enumerate(ours)], "b": [{"k": theirs}]}
    db = fdasp.tables(named, references="a.k references b.k", shortcuts=shortcuts, **options)
    assert (db.dangling(), db.query("SELECT id FROM a JOIN b USING (k)")) == ([], [(0,), (1,), (2,)])
    assert db.query("SELECT id FROM a, b WHERE a.k < b.k OR a.k > b.k OR a.k <> b.k") == []
    assert [stage.sizes for stage in db.crosscheck("SELECT id FROM a JOIN b USING (k)") if stage.query] == [(3, 3)] * 2


def test_an_instant_joins_across_files_in_two_zones(tmp_path):
    frame = pandas.DataFrame({"k": pandas.to_datetime(["2024-01-31 08:00Z"])})
    frame.to_parquet(tmp_path / "a.parquet")
    frame.assign(k=frame.k.dt.tz_convert("Europe/Berlin")).to_parquet(tmp_path / "b.parquet")
    assert len(fdasp.read(*tmp_path.glob("*.parquet"), separate=True).query("SELECT 1 FROM a NATURAL JOIN b")) == 1


@pytest.mark.parametrize(
    ("ours", "warning"),
    [(["1.234", "1,5"], "'1.234' is another number in .*--decimal"), (["007", "7"], "'007' and '7' are one number")],
)
def test_numbers_that_join_unlike_their_text_get_a_warning(ours, warning):
    db = fdasp.tables({"a": [{"k": value} for value in ours], "b": [{"k": "1.234"}]})
    with pytest.warns(fdasp.DataWarning, match=warning):
        db.query("SELECT 1 FROM a NATURAL JOIN b")


def test_null_markers_hold_for_every_table():
    assert fdasp.tables({"a": keyed("k v: 1 NA"), "b": [{"v": "NA"}]}, nulls="NA").query("SELECT v FROM a") == []


@either_way
@pytest.mark.parametrize(
    ("rules", "kind", "expected"),
    [
        (':- choice(_,_,"towns.land","it").', "up", "ann de, bob at, cy de"),
        (':- choice(_,_,"towns.land","it").', "down", "bob at, cy de"),
        (':- up(("bob","it")).', "up", "ann de, bob at, cy de"),
        (':- up(("bob","it")).', "down", "bob at, cy de"),
        (
            'incompatible(T,U) :- value(T,"people.name","cy"), value(U,"towns.town","ulm").',
            "possible",
            "ann de, bob at, bob it",
        ),
        ('cell(99,"towns.town","oslo"). cell(99,"towns.land","no").', "up", "ann de, cy de, dan no"),
        ('{ cell(99,"towns.town","oslo"); cell(99,"towns.land","no") }.', "up", "ann de, cy de"),
        ("answer(mine,A) :- answer(A).", "mine", "ann de, bob at, bob it, cy de"),
        ("answer(mine,A) :- up(A).", "mine", "ann de, cy de"),
        ('answer(mine,A) :- match(M,A), match_item(M,_,T), value(T,"people.town","jena").', "mine", "ann de"),
        ("match(1,2). held(3). :- not match(1,2). :- not held(3).", "up", "ann de, cy de"),
    ],
)
def test_a_users_rules_bear_on_a_join(rules, kind, expected, shortcuts):
    found = register(rules=fdasp.asp(rules), shortcuts=shortcuts).query(JOIN, kind)
    assert found == [tuple(row.split()) for row in expected.split(",")]


@either_way
@pytest.mark.parametrize(
    ("options", "kind", "cause"),
    [
        ({"rules": fdasp.asp("answer(mine,A) :- yields(_,A).", "mine")}, "mine", "mine:1: uses yields/2"),
        (
            {"replace": {"selection": fdasp.asp(library.text("selection") + "#defined z/0.")}},
            "up",
            "replaces selection",
        ),
        ({"variants": "sequel"}, "wc", "only for a query on one table"),
        ({}, "consistent", "defines ans⁺ for one table"),
    ],
)
def test_what_is_about_one_table_is_refused_with_a_join(options, kind, cause, shortcuts):
    with pytest.raises(fdasp.InputError, match=cause):
        register(**options, shortcuts=shortcuts).query(JOIN, kind)


@either_way
def test_a_join_past_the_limit_is_refused(shortcuts):
    rows = [{"n": n} for n in range(30)]
    db, sql = fdasp.tables({"a": rows, "b": rows}, max_tuples=899, shortcuts=shortcuts), "SELECT a.n, b.n FROM a, b"
    with pytest.raises(fdasp.LimitError, match="the join of a, b has more than 899 combinations"):
        db.query(sql)
    assert len(db.query(f"{sql} WHERE a.n = b.n")) == 30


@pytest.mark.parametrize("variants", [(), "classical"])
@pytest.mark.parametrize("size", [3, 300, 2000])
def test_a_count_of_combinations_may_pass_32_bits(size, variants):
    """Four copies of a table that has `size` ones, and a key whose value is 2 or 3 in each repair."""
    rows = [[key, 1] for key in range(size)] + [[-1, 2], [-1, 3]]
    db = fdasp.tables({"t": fdasp.Database(rows, ["k -> v"], ["k", "v"])}, variants=variants)
    every, others = (size + 1) ** 4, (size + 1) ** 3
    expected = (every, every, every, every, (size + 2) * others, (size + 3) * others)
    assert db.ranges("SELECT COUNT(*), COUNT(a.v), SUM(a.v) FROM t a, t b, t c, t d") == [expected]


def test_a_condition_too_deep_for_sqlite_goes_to_the_encodings():
    condition = "land = 'de'"
    for level in range(45):
        condition = f"NOT (name = 'x{level}' OR {condition})"
    assert register().query(f"{JOIN} WHERE {condition}", "possible") == [("bob", "at"), ("bob", "it")]


def test_a_limit_in_the_work_on_foreign_keys_gives_no_answers_of_another_query(monkeypatch):
    def stop(*_):
        raise fdasp.LimitError("stopped")

    towns = fdasp.Database([("ulm", "de"), ("bonn", "fr"), ("graz", "fr")], ["land -> town"], ["town", "land"])
    monkeypatch.setattr("fdasp._ground.grounded.Grounded.decide", stop)
    with pytest.raises(fdasp.LimitError) as stopped:
        fdasp.tables({"people": keyed("name town: ann bonn"), "towns": towns}, references=KEY).query(JOIN)
    assert (stopped.value.partial, stopped.value.partial.undecided) == ([], None)


def test_a_long_join_stops_at_the_time_limit():
    rows = [{"n": n} for n in range(3000)]
    db = fdasp.tables({"a": rows}, max_tuples=None)
    with pytest.raises(fdasp.LimitError, match="time limit"):
        db.query("SELECT 1 FROM a x, a y, a z WHERE x.n < y.n AND y.n < z.n AND z.n < x.n", time_limit=1)


@either_way
def test_values_that_a_join_cannot_compare_are_counted(shortcuts):
    with pytest.warns(fdasp.DataWarning, match=r"3 value\(s\) of towns.land, in 4 cell"):
        assert register(shortcuts=shortcuts).query(f"{JOIN} WHERE land < 5") == []


def ran(**options):
    found = set()
    with watch.watching(watch.Watch(accelerators=found)):
        db = register(references=KEY, **options)
        assert (len(db.dangling()), db.query(JOIN)) == (1, [("ann", "de"), ("cy", "de")])
    return found & {"join", "dangling", "classical"}


@pytest.mark.parametrize(
    ("name", "aside"),
    [
        ("joins/conditions", {"join"}),
        ("joins/held", {"join"}),
        ("joins/equality", {"join", "dangling"}),
        ("tuples", {"join"}),
        ("keys", {"classical"}),
    ],
)
def test_an_accelerator_steps_aside_for_an_edit(name, aside):
    assert ran(variants="classical") == {"join", "dangling", "classical"}
    edited = {name: fdasp.asp(library.text(name) + "\n#defined unused/0.")}
    assert ran(variants="classical", replace=edited) == {"join", "dangling", "classical"} - aside


def test_an_edited_copy_of_the_classical_rules_is_what_runs():
    text = library.text("variants/classical").replace("Val < Other.", "Val < Other, Row > 1.")
    db = fdasp.Database([("a", "x"), ("a", "y")], ["A -> B"], ["A", "B"], replace={"least_model": fdasp.asp(text)})
    assert (db.count_clean_rows(), db.with_rules(variants="classical").count_clean_rows()) == (1, 0)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: fdasp.tables({}), "takes a mapping"),
        (lambda: fdasp.tables({"a": [{"x": 1}], "A": [{"x": 1}]}), "two tables are called A"),
        (lambda: fdasp.tables({"a": [{"b.c": 1}], "a.b": [{"c": 1}]}), "called a.b.c"),
        (lambda: fdasp.tables({"a": "a.csv"}), "table a: rows must be"),
        (lambda: fdasp.tables({"a": register()}), "takes one table"),
        (lambda: fdasp.tables({"a": keyed("k v: 1 2").with_rules(variants="majority")}), "a has rules of its own"),
        (lambda: register(references=[KEY, "towns.land references people.name"]), "a cycle of foreign keys"),
        (lambda: register(references="people.town references people.name"), "people references people"),
        (lambda: register(references=KEY, variants="pareto"), "pareto does not combine with foreign keys"),
        (lambda: register(references=[("people.town", "towns.town")]), "a foreign key is text"),
        (lambda: register(references=KEY).as_printed(), "know no foreign keys"),
        (lambda: register().as_printed().query(JOIN), "no algorithm for a join"),
        (lambda: register().labels(JOIN), "a join or a union has none"),
        (lambda: register().truth("name=ann, land=de"), "a tuple lies within one table"),
        (lambda: register().explain("name=ann", JOIN), "one value for each selected column"),
        (lambda: register().with_rows([]), "with_rows takes one table"),
        (lambda: fdasp.merge(register()), "merge takes one table"),
    ],
)
def test_what_named_tables_cannot_do_is_said(action, cause):
    with pytest.raises(fdasp.InputError, match=cause):
        action()


def join_results(**options):
    db = register(references=KEY, **options)
    counting = "SELECT land, COUNT(*) FROM people NATURAL JOIN towns GROUP BY land"
    return [db.query(JOIN, "all"), db.query(JOIN), db.ranges(counting), db.dangling(), db.query("SELECT name", "up")]


@pytest.mark.slow
@either_way
@pytest.mark.parametrize("name", [name for name in library.within("joins") if name != "joins/held_parts"])
def test_each_encoding_of_joins_is_what_runs(name, shortcuts):
    """held_parts serves only the accelerator, which steps aside for any edit."""
    heads = " ".join(f"#defined {item.signature}." for item in library.header(name).derives)
    harmless = {name: fdasp.asp(library.text(name) + "#defined unused/0.")}
    assert join_results(replace=harmless, shortcuts=shortcuts) == join_results()
    assert join_results(replace={name: fdasp.asp(heads)}, shortcuts=shortcuts) != join_results()
