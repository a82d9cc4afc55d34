"""What `why` says of small tables, where the definitions give the answer. test_why_checked.py checks its steps."""

import json

import pytest

import fdasp
from fdasp import lab

TABLE = "Name,Zip,City\nAda,10,Bonn\nBen,10,Bonn\nCem,10,Köln\nDan,20,Ulm\nEva,20,\n"
FD = "Zip -> City"
KOELN = 'choice("Zip",_,"City","Köln")'


@pytest.fixture
def people(write, tmp_path, monkeypatch):
    write("t.csv", TABLE)
    monkeypatch.chdir(tmp_path)
    return lambda rules="", **options: fdasp.read("t.csv", fds=[FD], rules=fdasp.asp(rules, "mine.lp"), **options)


def files(found):
    return {place.rpartition(":")[0] for place in found.rules}


def test_a_derivation_goes_down_to_rows_and_folds_our_private_steps(people):
    db = people('_far(R) :- box(R,"City","Ulm"), not cell(R,"City",_).\nfilled(N) :- _far(R), cell(R,"Name",N).')
    found = db.why("filled(_)")
    assert (found.holds, found.cited, found.rules[:2]) == ("always", [3, 4], ["mine.lp:2", "mine.lp:1"])
    assert found.lines[3] == '  filled("Eva"), by mine.lp:2 with R=t.csv:6'
    for part in ("_far(t.csv:6), by mine.lp:1", "t.csv:6 has Name=Eva", 'cell(t.csv:6,"City",_) is absent', "t.csv:5"):
        assert part in str(found)
    assert "_key_prefix" not in str(found)
    assert "_key_prefix" in str(db.why("filled(_)", private=True))


def test_each_rule_that_does_not_fire_has_its_failing_literal(people):
    rules = """big(Z) :- cell(_,"Zip",Z), #count { R : cell(R,"Zip",Z) } > 3.
        odd(Z) :- big(Z).
        odd(Z) :- conflict(_,Z,_), not conflict(_,"10",_)."""
    found = people(rules).why('odd("10")')
    assert (found.holds, found.to_dict()["case"]) == ("never", "no rule")
    assert {"mine.lp:1", "mine.lp:2", "mine.lp:3"} <= set(found.rules)
    for part in ('big("10") is absent', "fails: its value is 3", 'conflict("Zip","10","City"), by encodings/conflicts'):
        assert part in str(found)


def test_only_the_constraints_at_fault_are_named(people):
    rules = ':- choice(_,_,_,"Ulm").\nbad(V) :- choice(_,_,_,V), V != "Bonn".\n:- bad(V).'
    found = people(rules).why(KOELN)
    steps, roots = found.to_dict()["steps"], found.to_dict()["roots"]
    assert [(steps[at]["rule"], steps[at]["values"]) for at in roots["constraints"]] == [("mine.lp:3", {"V": '"Köln"'})]
    assert (found.holds, "mine.lp:1" in found.rules) == ("never", False)


@pytest.mark.parametrize(
    "rule",
    [
        'bad :- choice(_,_,_,"Köln"), not bad.',
        '1 { pick(V) : choice(_,_,_,V), V = "Bonn" }.',
        'not up :- choice(_,_,_,"Köln"). up.',
        '#edge (a,a) : choice(_,_,_,"Köln").',
        '-row(1) :- choice(_,_,_,"Köln").',
    ],
)
def test_whatever_removes_models_counts_as_a_constraint(people, rule):
    found = people(rule).why(KOELN)
    assert (found.holds, found.to_dict()["case"], found.rules[0]) == ("never", "constraint", "mine.lp:1")


def test_rules_without_a_model_show_their_contradiction(people):
    found = people(':- choice(_,_,_,"Köln").\n:- choice(_,_,_,"Bonn").').why("row(1)")
    assert (found.holds, found.lines[1]) == ("never", "There is no stable model at all.")
    assert {"mine.lp:1", "mine.lp:2"} <= set(found.rules)


def test_a_preference_gives_both_costs(people):
    found = people("#minimize { 5@0,V : choice(_,_,_,V) }.", variants="majority").why(KOELN)
    assert (found.holds, found.to_dict()["cost"], found.to_dict()["other_cost"]) == ("never", [-2, 5], [-1, 5])
    assert "encodings/variants/majority.lp" in files(found)
    assert "mine.lp" not in files(found)


def test_some_models_come_with_the_choices_that_differ(people):
    found = people("{ idle(1..3) }.").why("keep(Name=Ada, City=Köln)")
    choices = {"with": ["Zip=10 -> City=Köln"], "without": ["Zip=10 -> City=Bonn"]}
    assert (found.holds, found.to_dict()["choices"]) == ("sometimes", choices)
    assert "keep(Name=Ada, Zip=10, City=Köln), guessed at encodings/repairs.lp:" in str(found)
    assert len(found.lines) <= 24


@pytest.mark.parametrize(
    ("atom", "options", "holds"),
    [
        ('box(t.csv:6,"City","Ulm").', {}, "always"),
        ('up("Ada")', {"query": "SELECT Name WHERE City = 'Bonn'"}, "sometimes"),
        ("up(Name=Eva)", {"query": "SELECT Name, City"}, "always"),
        ("down((Name=Ada),_)", {"query": "SELECT Name WHERE City = 'Bonn'"}, "sometimes"),
        ("inc(Name=Ada, City=Bonn)", {}, "never"),
        ("inc(Zip=10, City=Bonn)", {}, "always"),
        ("truth(table,t,inc)", {"probe": "Zip=10, City=Bonn"}, "always"),
        ('erased(3,"City")', {}, "always"),
        ("source(1,_)", {}, "always"),
        ("inconsistent", {}, "always"),
        ('_overruled(_,_,_,"Ulm")', {}, "never"),
        ('kept_value(1,"City","Bonn")', {}, "sometimes"),
    ],
)
def test_any_of_our_predicates(people, atom, options, holds):
    assert people().why(atom, **options).holds == holds


def test_a_predicate_of_a_replacement_can_be_read_and_asked_about(people):
    own = fdasp.asp("keep(T) :- tuple(T). many :- #count { T : tuple(T) } > 5.")
    assert people(replace={"repairs": own}).why("many").holds == "always"
    assert people('answer(size,"big") :- many.', replace={"repairs": own}).query("SELECT Name", "size") == [("big",)]


@pytest.mark.parametrize(
    ("atom", "message"),
    [
        ("choise(_,_,_,_)", "did you mean choice/4"),
        ("choice(_,_)", "did you mean choice/4"),
        ("myne(1)", "did you mean mine/1"),
        ("mine(1). :- mine(1)", "give one atom"),
        ("mine(1", "give one atom"),
        ("", "give one atom"),
        ("not mine(1)", "give one atom"),
        ("mine(_*_)", "unsafe"),
        ("choice(_,_,_,'Bonn')", "double quotes"),
        ("up(Name=Eva)", "needs a query"),
        ("row(people.csv:2)", "the rows are in t.csv"),
        ("mine(1 2)", "syntax error"),
        ("cell(1,city,_)", "double quotes"),
        ("keep(Town=Bonn)", "Town"),
        ("row(t.csv:99)", "no row stands at t.csv:99"),
        ("up(_)", "needs a query"),
        ("closure(_,_,_,_)", "needs a tuple"),
        (7, "give it as text"),
    ],
)
def test_a_bad_atom_gets_its_cause(people, atom, message):
    with pytest.raises(fdasp.InputError, match=message):
        people("mine(1).").why(atom)


@pytest.mark.parametrize(
    ("atom", "message"), [("conflict(Zip,_,_)", "Zip is a variable"), ('conflict(_,_,"Cty")', "did you mean City")]
)
def test_a_doubtful_atom_gets_a_warning(people, atom, message):
    with pytest.warns(fdasp.DataWarning, match=message):
        people().why(atom)


def test_what_fails_is_about_the_values_asked_about(people):
    assert 'conflict("Zip","20","City") is absent' in str(people().why('choice("Zip",_,"City","Ulm")'))


def test_a_recursive_definition_is_not_blamed_where_a_constraint_is(people):
    found = people('prefer(T,U) :- opponent(T,U), value(T,"City","Bonn").', variants="pareto").why(KOELN).to_dict()
    assert all(found["steps"][at]["text"].startswith(":-") for at in found["roots"]["constraints"])
    assert "mine.lp:1" in found["rules"]


def test_a_join_has_its_own_reasons_and_no_consistent_answer():
    shop = fdasp.tables(
        {"orders": [{"id": "o1", "by": "c9"}], "clients": [{"id": "c1", "land": "fr"}]}, fds=["clients: id -> *"]
    )
    sql = "SELECT orders.id, land FROM orders JOIN clients ON orders.by = clients.id"
    found = shop.why("answer(orders.id=o1, land=fr)", sql)
    assert (found.holds, "encodings/joins/" in str(found)) == ("never", True)
    with pytest.raises(fdasp.RulesError, match="only for a query on one table"):
        shop.why("consistent_answer(_)", sql)


def test_a_long_derivation_needs_no_deep_stack(people):
    found = people("n(0). n(K+1) :- n(K), K < 1100.").why("n(1100)")
    assert sum(step["kind"] == "derived" for step in found.to_dict()["steps"]) == 1101
    assert "ask why to go on" in str(found)


LARGE = [
    ("keep(Name=Cem, City=Bonn)", "traced on 3 rows"),
    (KOELN, "traced on 3 rows"),
    ('value(_,"City","Paris")', "traced on 3 rows"),
    ("keep(_)", "without Name"),
    ("violated(_,_,_)", "without Name"),
    ('_overruled(_,_,_,"Jena")', "without Name"),
    ('value(_,"Name",_)', "traced on 3 rows"),
    ('kept_value(_,"City","Köln")', "factored/"),
]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*has no value")
@pytest.mark.parametrize(("atom", "sign"), LARGE)
def test_a_part_of_a_large_table_has_the_verdict_and_the_costs_of_the_whole(people, monkeypatch, atom, sign):
    with open("t.csv", "a", encoding="utf-8") as table:
        table.write("Fay,30,Kiel\nGus,30,Kiel\nHal,30,Jena\n")
    whole = people(variants="majority", shortcuts=False).why(atom).to_dict()
    monkeypatch.setattr("fdasp._why.asking.FEW_TUPLES", 12)
    part = people(variants="majority").why(atom)
    for key in ("holds", "case", "cost", "other_cost"):
        assert part.to_dict()[key] == whole[key]
    # Two votes for Bonn and two for Kiel. The table settles value/3, so no repair is weighed for it.
    assert whole["cost"] == ([] if atom.startswith("value(") else [-4])
    assert sign in str(part)


def test_explain_traces_changed_rules_and_a_users_kind(people):
    lost = people(':- keep(T), value(T,"City","Köln").').explain("City=Köln", "SELECT City", "possible")
    assert (lost.in_answer, lost.why.holds, lost.why.rules[0]) == (False, "never", "mine.lp:1")
    kind = people("answer(unsure,X) :- answer(X), not consistent_answer(X).")
    found = kind.explain("Zip=10, City=Bonn", "SELECT Zip, City", "unsure")
    assert (found.in_answer, found.why.holds) == (True, "always")
    assert 'answer(unsure,("10","Bonn")), by mine.lp:1' in str(found)
    made_up = people('box(R,"City","Rom") :- box(R,"Name","Eva").').explain("Name=Eva, City=Rom")
    assert "mine.lp:1" in made_up.why.rules
    assert people().explain("City=Köln", "SELECT City", "up").why is None


def test_explain_says_when_it_could_not_trace(people, monkeypatch):
    monkeypatch.setattr("fdasp._analysis.explain.rules._PATIENCE", 1e-9)
    found = people(variants="majority").explain("City=Köln", "SELECT City", "up")
    assert (found.in_answer, found.why) == (False, None)
    assert "The rules were not traced" in str(found)


def test_a_replay_traces_the_violation(people, write, cli):
    claim = write("claim.lp", "left(V) :- cell(_,_,V).\nright(V) :- keep(T), value(T,_,V).\nclaimed(left_in_right).\n")
    lab.replay(people(variants="majority"), claim).counterexample.save("saved.lp")
    printed = cli("verify", "--replay", "saved.lp", "--why", code=1).stdout
    for part in ('violation("Köln"), by saved.lp:', "row 3 has City=Köln", 'right("Köln") is absent', "leaves it out"):
        assert part in printed
    assert "--replay" in cli("verify", claim, "--why", code=2).stderr


@pytest.mark.slow
def test_a_replay_traces_both_sides_of_a_contrast(people):
    found = lab.replay(people(variants="majority"), "same-as-stock-answers", query="SELECT City", why=True)
    reasons = [item for item in found.counterexample.why if item.atom.startswith("left(")]
    assert [item.holds for item in reasons] == ["never", "always"]
    with pytest.raises(fdasp.InputError, match="Python"):
        lab.replay(people(), is_consistent, why=True)


def is_consistent(instance):
    return instance.database().is_consistent()


def test_the_command_in_each_format(people, cli):
    asked = ("why", "t.csv", "--fd", FD, "--atom", 'box(5,"City",_)')
    found = json.loads(cli(*asked, "--format", "json").stdout)
    assert (found["holds"], [row["line"] for row in found["rows"]]) == ("always", [5, 6])
    assert cli(*asked).stdout.splitlines() == found["lines"]
    assert len(cli(*asked, "--format", "csv").stdout.splitlines()) == 1 + len(found["steps"])


@pytest.mark.parametrize("shortcuts", [True, False])
def test_the_cost_of_the_repairs(people, shortcuts):
    """Two votes for Bonn. Each of the five rows costs 7, whatever is chosen, and no weight is left at priority 3."""
    rules = """#minimize { 7@0,R : row(R); 1@3 : choice(_,_,_,"Köln") }.
        #minimize { 2000000000@-1,open : choice(_,_,_,_); 2000000000@-1,fixed }."""
    assert people(rules, variants="majority", shortcuts=shortcuts).repairs().cost == (0, -2, 35, 4_000_000_000)
    assert people().repairs().cost == ()


def test_repairs_prints_the_cost(people, cli):
    asked = ("repairs", "t.csv", "--fd", FD, "--variant", "majority")
    assert cli(*asked).stdout.startswith("Optimal cost: -2\nRepair 1\n")
    assert json.loads(cli(*asked, "--format", "json").stdout)["cost"] == [-2]
    counted = cli(*asked, "--count")
    assert (counted.stdout, counted.stderr) == ("1\n", "Optimal cost: -2\n")
    assert "cost" not in cli(*asked[:4]).stdout


def test_a_count_is_kept_when_its_cost_reaches_a_limit(people, cli, monkeypatch):
    def stopped(_):
        raise fdasp.LimitError("the time ran out")

    monkeypatch.setattr("fdasp._ground.grounded.Grounded.cost", stopped)
    counted = cli("repairs", "t.csv", "--fd", FD, "--variant", "majority", "--count")
    assert counted.stdout == "1\n"
    assert "the cost of the repairs was not found (the time ran out)" in counted.stderr
