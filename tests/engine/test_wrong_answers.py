"""Rules that a shortcut or a name could misread. Each right value is worked out by hand, as the test says."""

import pytest
from cases import database

import fdasp
from fdasp._driver import library

pytestmark = pytest.mark.parametrize("shortcuts", [True, False])


def repairs(db):
    return sorted(sorted(" ".join(row.values()) for row in repair) for repair in db.repairs())


def numbers(rules, **options):
    return fdasp.Database([("k", "5"), ("k", "7")], ["A -> B"], ["A", "B"], rules=fdasp.asp(rules), **options)


@pytest.mark.parametrize(("value", "count"), [("", 4), ("[true]", 2)])
def test_an_external_switches_a_dependency(shortcuts, value, count):
    """Each a picks a b. With B -> A too, they cannot pick the same."""
    rules = fdasp.asp(f'#external both. {value} fd("B","A") :- both.')
    db = database("a1 b1, a1 b2, a2 b1, a2 b2", "A->B", rules=rules, shortcuts=shortcuts)
    assert db.count_repairs() == len(repairs(db)) == count
    assert ["a1 b1", "a2 b2"] in repairs(db)


def test_a_guessed_cell_is_in_the_repairs(shortcuts):
    rules = '1 { fill("b1"; "b2") } 1. given(3,"B",V) :- fill(V). #minimize { 1 : fill("b1") }.'
    db = database("a1 b1, a1 b2, a2", "A->B", rules=fdasp.asp(rules), shortcuts=shortcuts)
    assert repairs(db) == [["a1 b1", "a2 b2"], ["a1 b2", "a2 b2"]]
    assert {len(list(repair)) for repair in db.sample_repairs(4)} == {2}
    assert db.query("SELECT A, B", "up") == [("a2", "b2")]


def test_a_guessed_maximal_box_gives_more_repairs(shortcuts):
    """The second row lies within the first, so a repair has it only if it is guessed."""
    db = database("a1 b1 c1, a1 b1", "A->B", rules=fdasp.asp("{ maximal(2) }."), shortcuts=shortcuts)
    assert (db.count_repairs(), repairs(db)) == (2, [["a1 b1", "a1 b1 c1"], ["a1 b1 c1"]])
    with pytest.raises(fdasp.RulesError, match="several results"):
        db.chase()


@pytest.mark.parametrize("name", ["sum", "max", "min", "count", "table", "all"])
def test_a_constant_does_not_change_what_an_aggregate_means(shortcuts, name):
    db = numbers(f'#const {name} = yes. :- choice(_,_,_,"5"), {name} = yes.', shortcuts=shortcuts)
    assert db.ranges("SELECT SUM(B), MAX(B), MIN(B), COUNT(*)") == [(7, 7, 7, 7, 7, 7, 1, 1)]


def test_an_aggregate_without_groups_has_no_answer_for_a_rule_to_read(shortcuts):
    db = numbers(':- up(_), choice(_,_,_,"5").', shortcuts=shortcuts)
    assert db.ranges("SELECT SUM(B)") == [(5, 7)]
    assert db.ranges("SELECT A, SUM(B) GROUP BY A") == [("k", 7, 7)]


def test_a_constant_that_is_set_from_outside_is_the_users_too(shortcuts):
    db = numbers('#const sum = "7". :- choice(_,_,_,sum).', constants={"sum": "5"}, shortcuts=shortcuts)
    assert db.ranges("SELECT SUM(B)") == [(7, 7)]


@pytest.mark.filterwarnings("ignore:.*their weights add up")
@pytest.mark.parametrize("tag", ["T", "T,1", '"B",T'])
def test_a_preference_adds_to_a_variants_whatever_its_terms(shortcuts, tag):
    """Both repairs have one tuple, so the added preference decides."""
    rules = f'#maximize {{ 1,{tag} : keep(T), value(T,"B","7") }}.'
    assert repairs(numbers(rules, variants="largest", shortcuts=shortcuts)) == [["k 7"]]


def test_a_tuple_with_a_name_of_another_form_is_an_error(shortcuts):
    by_row = fdasp.asp("tuple(r(R)) :- row(R). member(r(R),R) :- row(R). value(r(R),A,V) :- cell(R,A,V).")
    db = database("a b1, a b2", "A->B", replace={"tuples": by_row}, shortcuts=shortcuts)
    assert db.count_repairs() == 2
    for ask in (lambda: repairs(db), db.chase, lambda: list(db.sample_repairs(1)[0])):
        with pytest.raises(fdasp.RulesError, match="tuple/1 must name a tuple by its cells"):
            ask()


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("repairs", 'keep(((),"B","b9")).', r"keep/1 has a tuple that tuple/1 lacks, such as \(B=b9\)"),
        ("reduction", "maximal(7).", "maximal/1 has a row that row/1 lacks, such as 7"),
        ("conflicts", '@E conflict("B","b1","A").', "conflict/3 has a dependency that fd/2 lacks"),
        ("least_model", '@E box(1,"Z","z").', "box/3 has a column that attribute/1 lacks, such as Z"),
        ("answers", '@E yields(other,"b1").', "yields/2 has a tuple that tuple/1 lacks"),
    ],
)
@pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
def test_a_replacement_that_breaks_an_expectation_is_told_so(shortcuts, name, text, words):
    replace = {name: fdasp.asp(text.replace("@E", library.text(name)))}
    db = database("a b1, a b2", "A->B", replace=replace, shortcuts=shortcuts)
    with pytest.warns(fdasp.DataWarning, match=words):
        db.query("SELECT B", "possible")


def test_a_replaced_factored_encoding_that_reads_tuples_sees_them_whole(shortcuts):
    """Over tuples it is not linked at all."""
    text = library.text("factored/repairs") + ':- keep(T), value(T,"B","b1").'
    db = database("a b1, a b2", "A->B", replace={"factored/repairs": fdasp.asp(text)}, shortcuts=shortcuts)
    assert db.count_repairs() == (1 if shortcuts else 2)


@pytest.mark.parametrize(("options", "least"), [({}, 1), ({"variants": "majority"}, 0)])
def test_a_count_that_runs_out_of_memory_has_a_bound(shortcuts, options, least, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    db = database("a b1, a b2", "A->B", shortcuts=shortcuts, **options)
    monkeypatch.setattr("fdasp._driver.facts.InputFacts.facts", exhausted)
    with pytest.raises(fdasp.LimitError, match="memory") as caught:
        db.count_repairs()
    assert caught.value.partial == least
