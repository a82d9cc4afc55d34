"""Denial constraints, the notes on rules, and several variants side by side, as a user meets them."""

import json

import pytest

import fdasp

STAFF = "Name,Role,Pay,src\nann,boss,10,x\nbob,clerk,20,y\ncy,clerk,5,y\n"
EARNS_MORE = (
    'value(T,"Role","boss"), value(U,"Role","clerk"), value(T,"Pay",P), value(U,"Pay",Q), '
    "integer(P,N), integer(Q,M), N < M"
)
DENIAL = f'incompatible(T,U) :- {EARNS_MORE}. forbidden(T) :- value(T,"Pay","5").'
VOTES = "A,B,src\na,1,aa\na,2,x\na,2,y\n"


@pytest.fixture
def staff(write):
    return [write("staff.csv", STAFF), "--fd", "Name -> Pay"]


def test_check_gives_the_violations(cli, staff):
    text = cli("check", *staff, "--rule", DENIAL, code=1)
    assert text.stderr == ""
    assert "The table is inconsistent." in text.stdout
    assert "Denial violations:       2" in text.stdout
    found = json.loads(cli("check", *staff, "--rule", DENIAL, "--format", "json", code=1).stdout)
    named = [(item["constraint"], [row["Name"] for row in item["tuples"]]) for item in found["violations"]]
    assert (found["consistent"], named) == (False, [("incompatible", ["ann", "bob"]), ("forbidden", ["cy"])])
    assert "\nforbidden," in cli("check", *staff, "--rule", DENIAL, "--format", "csv", code=1).stdout
    cli("check", *staff, "--rule", 'forbidden(T) :- value(T,"Pay","5"), value(T,"Role","boss").')


def test_explain_and_the_report_give_them(cli, staff):
    told = cli("explain", *staff, "--rule", DENIAL, "-t", "Name=bob").stdout
    assert "Name=bob is true." in told
    assert "both incompatible tuples: (Name=bob" in told
    assert "Name=cy" not in told
    told = cli("explain", *staff, "--rule", DENIAL, "-t", "Name=cy", "-q", "SELECT Name", "--answer", "possible").stdout
    assert "No repair keeps a tuple that yields it." in told
    assert "forbidden tuple: (Name=cy" in told
    assert "<td>incompatible</td>" in cli("report", *staff, "--rule", DENIAL, "-o", "-").stdout
    assert "Denial constraints" not in cli("report", *staff, "-o", "-").stdout


def test_a_constraint_on_keep_only_discards_repairs(cli, write):
    table = [write("t.csv", "A,B\na,1\na,2\nb,3\n"), "--fd", "A -> B", "--count", "--rule"]
    pair = 'value(T,"B","1"), value(U,"B","3")'
    done = cli("repairs", *table, f":- keep(T), keep(U), {pair}.")
    assert done.stdout == "1\n"
    assert "incompatible(Tuple,Other)" in done.stderr
    done = cli("repairs", *table, f"incompatible(T,U) :- {pair}. incompatible(U,T) :- incompatible(T,U).")
    assert (done.stdout, done.stderr) == ("2\n", "")
    assert cli("repairs", *table, ':- keep(T), value(T,"B","1").').stderr == ""


def test_a_constraint_in_ones_own_definition_of_a_repair_gets_no_advice(cli, write):
    rules = """
        { keep(T) } :- tuple(T).
        :- claims(T,L,K,R,V), claims(U,L,K,R,W), V != W, keep(T), keep(U).
        #maximize { 1,T : keep(T) }.
    """
    table = [write("t.csv", "A,B\na,1\na,2\nb,3\n"), "--fd", "A -> B"]
    done = cli("repairs", *table, "--count", "--variant", f"repairs={write('mine.lp', rules)}")
    assert done.stdout.splitlines()[-1] == "2"
    assert "warning" not in done.stderr


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ('forbidden(T) :- value(T,"B","1"). :- forbidden(T), not keep(T).', ["1", "3"]),
        ('forbidden(T) :- value(T,"B","3"). #maximize { 1,T : forbidden(T), keep(T) }.', ["1", "2", "3"]),
        ('forbidden(T) :- keep(T), value(T,"B","3").', ["1", "2", "3"]),
        (
            'incompatible(T,T) :- value(T,"B","3"). forbidden(T) :- incompatible(T,_). :- forbidden(T), not keep(T).',
            ["1", "2", "3"],
        ),
        (
            'forbidden(T) :- value(T,"B","1"). :- forbidden(T), not keep(T). incompatible(T,T) :- value(T,"B","3").',
            ["1"],
        ),
    ],
)
def test_a_predicate_that_the_rules_use_stays_their_own(rules, expected):
    db = fdasp.Database([("a", "1"), ("a", "2"), ("b", "3")], ["A -> B"], ["A", "B"], rules=fdasp.asp(rules))
    with pytest.warns(fdasp.DataWarning, match="your own predicate and no denial constraint"):
        assert [value for (value,) in db.query("SELECT B", "possible")] == expected


def test_solve_shows_a_forbidden_predicate_without_the_repairs():
    db = fdasp.Database([("a", "1"), ("a", "2")], ["A -> B"], ["A", "B"])
    models = db.solve(fdasp.asp('forbidden(Row) :- cell(Row,"B","2").'), all_models=True)
    assert list(models) == [{"forbidden": [(2,)]}]


@pytest.mark.parametrize(
    ("options", "note"),
    [
        (["--rule", 'forbidden(Row) :- cell(Row,"B","2").'], "forbidden(2): forbidden/1 and incompatible/2 take"),
        (["--rule", "incompatible(T,1) :- tuple(T)."], "take tuples of tuple/1"),
        (["--rule", "prefer(T,U) :- opponent(T,U), T < U."], "the variants pareto, global and completion do"),
        (["--variant", "pareto"], "no rule derives prefer/2"),
        (["--variant", "largest", "--rule", '#minimize { 2,T : keep(T), value(T,"B","2") }.'], "weights add up"),
        (["--variant", "pareto+by-source", "--rule", 'source_rank("zz",1).'], "no row comes from this ranked source"),
    ],
)
def test_notes(cli, write, options, note):
    assert note in cli("repairs", write("t.csv", VOTES), "--fd", "A -> B", "--count", *options).stderr


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["pareto", "global"], "pareto and global do not combine"),
        (["declared-false", "completion"], "derive forbidden/1"),
        (["by-column"], "does nothing alone"),
    ],
)
def test_variants_that_do_not_combine(names, message):
    with pytest.raises(fdasp.InputError, match=message):
        fdasp.Database([{"A": "a", "B": "b"}], ["A -> B"], variants=names)


def test_compare_has_a_column_for_each_variant(cli, write):
    table = [write("t.csv", VOTES), "--fd", "A -> B", "-q", "SELECT B", "--answer", "up"]
    names = ["--variant", "majority", "--variant", "trusted", "--variant", "largest", "-c", "trusted=aa"]
    lines = cli("compare", *table, *names, "--format", "csv", code=1).stdout.splitlines()
    assert lines[0] == "stage,query,stock,majority,trusted,largest,result"
    assert 'repairs,,2,1,1,2,"differ: majority, trusted"' in lines
    assert 'ans↑,SELECT B,0,1,1,0,"differ: majority, trusted"' in lines
    stages = json.loads(cli("compare", *table, *names, "--format", "json", code=1).stdout)["stages"]
    gained = {stage["method"]: stage["extra"] for stage in stages if stage["query"]}
    assert gained == {"majority": [{"B": "2"}], "trusted": [{"B": "1"}], "largest": []}
    assert "occurs in none" in cli("compare", *table, *names, "-c", "nothing=1", code=2).stderr


@pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
def test_a_priority_joins_the_columns_that_follow_one(write):
    db = fdasp.read(write("t.csv", VOTES), fds="A -> B", constants={"priority_column": "B"})
    found = db.compare("SELECT B", answer=["up", "wc"], variants=["pareto", "by-column", "sequel", "majority+trusted"])
    assert found.sides == ("stock", "pareto", "sequel", "majority+trusted")
    records = {record[0]: record[2:6] for record in found.records()}
    assert records["ans↑"] == (0, 1, 0, 1)
    assert (records["wc"][1], records["wc"][3]) == (None, None)
    assert db.with_rules().compare(variants="majority").sides == ("stock", "majority")
