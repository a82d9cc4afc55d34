"""The paper's worked examples, with its slips corrected. They hold by definition and as printed."""

import oracle
import pytest
from cases import database, row, rows, tuples

import fdasp

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

D1 = "i1 k m c, i1 m', i2 k' m' c, i2 k' m'', i3 m"
D2 = "i1 k c, i2 k' c', i2 k' m'', i3 k'"
FDS = "I->K I->C"
Q1, Q1_PRIME, Q2, Q3 = (
    "SELECT I, K, C",
    "SELECT I, K, C WHERE C = 'c'''",
    "SELECT I, K, M",
    "SELECT M, C WHERE K = 'k'''",
)


@pytest.fixture(params=["shortcuts", "one program", "as printed"])
def db(request):
    def make(table, fds):
        made = database(table, fds, shortcuts=request.param != "one program")
        return made.as_printed() if request.param == "as printed" else made

    return make


def truths(db, text):
    return {db.truth(item) for item in rows(text)}


def boxes_by_row(made):
    return [
        {value for column in made._engine.chased().columns for value in column[at]} for at in range(made.count_rows())
    ]


def test_example_1_the_identifiers_of_a_table():
    found = boxes_by_row(database("ab, bc, ac, a'b', b'c', abc", ""))
    mu = {value: {at for at, box in enumerate(found, 1) if value in box} for value in set().union(*found)}
    assert mu == {"a": {1, 3, 6}, "a'": {4}, "b": {1, 2, 6}, "b'": {4, 5}, "c": {2, 3, 6}, "c'": {5}}


def test_example_2_the_least_model():
    assert boxes_by_row(database("ab, bc, abc'", "B->C")) == [
        {"a", "b", "c", "c'"},
        {"b", "c", "c'"},
        {"a", "b", "c", "c'"},
    ]


def test_examples_3_and_5_a_closure(db):
    assert db("ab, bc, abc'", "B->C").closure(row("ab")) == {"A": {"a"}, "B": {"b"}, "C": {"c", "c'"}}


def test_example_4_the_closure_needs_the_tuple_in_the_table(db):
    assert db("ac, b", "A->B B->C").closure(row("ab")) == {"A": {"a"}, "B": {"b"}, "C": {"c"}}


def test_example_6_the_four_values(db):
    delta = db("ab, bc, abc'", "B->C")
    assert truths(delta, "ab, abc, abc', bc, bc', b") == {"inc"}
    assert not delta.is_consistent()
    assert delta.closure(row("bc''")) == {"B": {"b"}, "C": {"c", "c'", "c''"}}
    assert truths(delta, "bc'', abc''") == {"false"}
    assert delta.closure(row("a'c")) == {"A": {"a'"}, "C": {"c"}}
    assert delta.truth(row("a'c")) is fdasp.Truth.UNKN


def test_examples_7_and_9_a_conflict_behind_a_null(db):
    delta = db("abc, ac'", "A->B B->C")
    assert delta.closure(row("a")) == {"A": {"a"}, "B": {"b"}, "C": {"c", "c'"}}
    assert delta.closure(row("b")) == {"B": {"b"}, "C": {"c", "c'"}}
    assert oracle.frozen(delta.chase()) == tuples("abc, abc'")
    assert delta.conflicts() == [((("B",), "C"), ("b",), ("c", "c'"))]
    assert oracle.frozen(delta.inconsistent()) == tuples("abc, abc', ab, ac, ac', bc, bc', a, b")
    assert truths(delta, "c, c'") == {"true"}


def test_examples_7_and_9_no_conflict_without_the_middle_value(db):
    delta = db("ac, ac'", "A->B B->C")
    assert delta.is_consistent()
    assert delta.closure(row("a")) == {"A": {"a"}}
    assert oracle.frozen(delta.chase()) == tuples("ac, ac'")
    assert truths(delta, "ac, ac', a, c, c'") == {"true"}
    assert delta.truth(row("ab")) == "false"  # the paper says unknown


def test_example_8_the_chase(db):
    delta = db(f"{D1}, {D2}", FDS)
    assert oracle.frozen(delta.chase()) == tuples(
        "i1 k m c, i1 k m' c, i2 k' m' c, i2 k' m'' c, i2 k' m' c', i2 k' m'' c', i3 k' m"
    )
    assert delta.conflicts() == [((("I",), "C"), ("i2",), ("c", "c'"))]


def test_example_10_truth_values(db):
    delta = db(f"{D1}, {D2}", FDS)
    between = [f"i2 {k} {m} {c}" for k in ("", "k'") for m in ("", "m'", "m''") for c in ("", "c", "c'")]
    assert oracle.frozen(delta.inconsistent()) == tuples(",".join(between))
    assert truths(delta, "i1 k m c, i1 k m' c") == {"true"}
    assert truths(delta, "i2, i2 c, i2 c'") == {"inc"}
    assert truths(delta, "i1 k', i1 c'") == {"false"}
    assert delta.truth(row("k' m")) == "true"  # the paper says unknown, and overlooks the row of i3


@pytest.mark.parametrize("how", [{}, {"shortcuts": False}])
@pytest.mark.parametrize("as_printed", [False, True])
def test_section_5_2_and_example_11_merging(how, as_printed):
    merged = fdasp.merge(database("abc", "", **how), database("bc'", "B->C", **how))
    assert oracle.frozen(merged.database.chase()) == tuples("abc, abc'")
    assert oracle.frozen(merged.database.inconsistent()) == tuples("b, bc, bc', abc, abc', ab")  # the paper omits ab
    assert merged.truth(row("b"), as_printed=as_printed) == (("true", "true"), "true", "inc")
    assert merged.truth(row("bc'"), as_printed=as_printed) == (("unkn", "true"), "true", "inc")
    merged = fdasp.merge(database(D1, FDS, **how), database(D2, FDS, **how))
    for text in ("i1 k m c", "i1 k m' c"):
        assert merged.truth(row(text), as_printed=as_printed) == (("true", "unkn"), "true", "true")
    assert merged.truth(row("i2 c"), as_printed=as_printed) == (("true", "false"), "inc", "inc")
    assert merged.truth(row("i2"), as_printed=as_printed) == (("true", "true"), "true", "inc")


def test_example_11_the_sources_alone(db):
    assert oracle.frozen(db(D1, FDS).chase()) == tuples("i1 k m c, i1 k m' c, i2 k' m' c, i2 k' m'' c, i3 m")
    assert oracle.frozen(db(D2, FDS).chase()) == tuples("i1 k c, i2 k' m'' c', i3 k'")
    assert list(db(D1, FDS).inconsistent()) == list(db(D2, FDS).inconsistent()) == []


def answer(text):
    return sorted(tuple(part.split()) for part in text.split(",") if part)


@pytest.mark.parametrize(
    ("sql", "everything", "consistent", "up", "down"),
    [
        (Q1, "i1 k c, i2 k' c, i2 k' c'", "i1 k c", "i1 k c", "i1 k c"),
        (Q1_PRIME, "i2 k' c'", "", "", ""),
        (Q2, *["i1 k m, i1 k m', i2 k' m', i2 k' m'', i3 k' m"] * 3, "i1 k m, i1 k m', i3 k' m"),
        (Q3, *["m' c, m' c', m'' c, m'' c'"] * 2, "", ""),
    ],
)
def test_examples_12_to_14_answers(db, sql, everything, consistent, up, down):
    found = [db(f"{D1}, {D2}", FDS).query(sql, kind) for kind in ("all", "consistent", "up", "down")]
    assert found == [*map(answer, (everything, consistent, up, down))]


def test_example_13_labels(db):
    found = db(f"{D1}, {D2}", FDS).labels(Q2)
    assert {(item[0], *item[3:]) for item in found} == {
        ("i1", "true", "true"),
        ("i2", "inc", "true"),
        ("i3", "true", "true"),
    }
    assert [item[3:] for item in db(f"{D1}, {D2}", FDS).labels(Q1_PRIME, "all")] == [("inc", "inc")]


def test_example_14_repairs(db):
    common = "i1 k m c, i1 k m' c, i3 k' m"
    expected = {frozenset(tuples(f"{common}, i2 k' m' {c}, i2 k' m'' {c}")) for c in ("c", "c'")}
    assert {frozenset(oracle.frozen(repair)) for repair in db(f"{D1}, {D2}", FDS).repairs()} == expected


def test_section_6_2_conditions_on_a_tuple_with_nulls(db):
    delta = db("k m, c", "")
    found = [delta.query(f"SELECT K WHERE {condition}") for condition in ("K = 'k'", "M = 'm' OR C = 'c'''", "M = K")]
    assert found == [[("k",)], [("k",)], []]
