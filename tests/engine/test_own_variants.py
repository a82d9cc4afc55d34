"""A user's own files as variants: the same as --rules and --replace, and each with a column in compare."""

import json
import pickle
from pathlib import Path

import pytest

import fdasp
from fdasp import lab
from fdasp._analysis.compare import rules_by_column
from fdasp._driver.rules import Rules

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
ROWS = [("a", "b1"), ("a", "b2"), ("a", "b2"), ("a", "b3")]
TABLE = ("t.csv", "--fd", "A -> B")
NO_B1 = ':- keep(Tuple), value(Tuple,"B","b1").'
NO_B2 = ':- keep(Tuple), value(Tuple,"B","b2").'
AT_MOST_ONE = "{ keep(Tuple) } :- tuple(Tuple). :- violated(_,_,_)."


@pytest.fixture(autouse=True)
def _files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "c++").mkdir()
    write("t.csv", "A,B\n" + "".join(f"{a},{b}\n" for a, b in ROWS))
    for name in ("mine.lp", "bare", "majority", "sequel", "a+b.lp", "w=2.lp", "repairs=w.lp", "c++/mine.lp"):
        write(name, NO_B1)
    for name in ("subsets.lp", "w.lp", "c++/subsets.lp"):
        write(name, AT_MOST_ONE)


def database(**options):
    return fdasp.Database(ROWS, ["A -> B"], ["A", "B"], **options)


def kept(db):
    return sorted("".join(row["B"] for row in repair) for repair in db.repairs())


@pytest.mark.parametrize(
    ("given", "rules", "replace", "names"),
    [
        ("mine.lp", ["mine.lp"], {}, []),
        ("bare", ["bare"], {}, []),
        (Path("mine.lp"), ["mine.lp"], {}, []),
        (fdasp.asp(NO_B1), [fdasp.asp(NO_B1)], {}, []),
        ("repairs=subsets.lp", [], {"repairs": "subsets.lp"}, []),
        (["repairs=subsets.lp", "repairs=subsets.lp+mine.lp", "mine.lp"], ["mine.lp"], {"repairs": "subsets.lp"}, []),
        ("largest + mine.lp", ["mine.lp"], {}, ["largest"]),
        ("classical+repairs=subsets.lp", [], {"repairs": "subsets.lp"}, ["classical"]),
        ("mine.lp+repairs=subsets.lp", ["mine.lp"], {"repairs": "subsets.lp"}, []),
        ("a+b.lp", ["a+b.lp"], {}, []),
        ("w=2.lp", ["w=2.lp"], {}, []),
        ("repairs=w.lp", ["repairs=w.lp"], {}, []),
        ("classical+c++/mine.lp+largest", ["c++/mine.lp"], {}, ["classical", "largest"]),
        ("repairs=c++/subsets.lp+classical", [], {"repairs": "c++/subsets.lp"}, ["classical"]),
        ("./majority", ["./majority"], {}, []),
        (Path("sequel"), ["sequel"], {}, []),
    ],
)
def test_the_rules_are_those_of_rules_and_replace(given, rules, replace, names):
    assert Rules.load(variant_names=given) == Rules.load(rules, replace, None, names)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("mine.lp", ["b2", "b3"]),
        ("repairs=subsets.lp", ["", "b1", "b2", "b3"]),
        ("majority", ["b2"]),
        ([Path("majority"), fdasp.asp(NO_B2)], ["b3"]),
        (["majority", fdasp.asp(NO_B2)], ["b1", "b3"]),
    ],
)
def test_repairs(given, expected):
    assert kept(database(variants=given)) == kept(database().with_rules(variants=given)) == expected
    assert kept(fdasp.read("t.csv", fds=["A -> B"], variants=given)) == expected


def test_no_file_is_read_again():
    db = database(variants="mine.lp+repairs=subsets.lp")
    Path("mine.lp").unlink()
    Path("subsets.lp").write_text("no rules")
    db = pickle.loads(pickle.dumps(db))
    assert kept(db) == ["", "b2", "b3"]
    assert db.compare(variants="majority").sides == ("stock", "mine.lp+repairs=subsets.lp+majority")
    assert lab.replay(db, "same-as-stock-repairs").verdict == "refuted"


def test_each_has_a_column_headed_as_it_was_given():
    given = ["majority", Path("mine.lp"), "classical+repairs=subsets.lp", fdasp.asp(NO_B1), fdasp.asp(NO_B1 + NO_B2)]
    found = database().compare(variants=given)
    assert found.sides == ("stock", "majority", "mine.lp", "classical+repairs=subsets.lp", "<text 4>", "<text 5>")
    assert next(row[2:-1] for row in found.records() if row[0] == "repairs") == (3, 1, 2, 4, 2, 1)
    assert database().compare(variants="a+b.lp").sides == ("stock", "a+b.lp")
    with pytest.raises(fdasp.InputError, match="two variants are called majority"):
        database().compare(variants=["majority", fdasp.asp(NO_B1, "majority")])


def test_a_priority_joins_a_column_with_a_file():
    columns = rules_by_column(Rules(), ["pareto+mine.lp", "mine.lp", "by-source"])
    assert columns == {
        "pareto+mine.lp": Rules.load("mine.lp", variant_names=["pareto", "by-source"]),
        "mine.lp": Rules.load("mine.lp"),
    }


def test_the_command_line(cli):
    found = cli("compare", *TABLE, "--variant", "majority", "--variant", "repairs=subsets.lp", code=1)
    assert found.stdout.split()[:6] == ["stage", "query", "stock", "majority", "repairs=subsets.lp", "result"]
    as_variant = cli("repairs", *TABLE, "--variant", "mine.lp", "--format", "json")
    assert json.loads(as_variant.stdout) == json.loads(
        cli("repairs", *TABLE, "--rules", "mine.lp", "--format", "json").stdout
    )


@pytest.mark.parametrize("command", ["repairs", "compare"])
@pytest.mark.parametrize("flag", ["-o", "--dump"])
@pytest.mark.parametrize("given", ["subsets.lp", "classical+repairs=subsets.lp"])
def test_a_variant_is_not_overwritten(cli, command, flag, given):
    assert "is also an input" in cli(command, *TABLE, "--variant", given, flag, "subsets.lp", code=2).stderr
    assert Path("subsets.lp").read_text() == AT_MOST_ONE


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("absent.lp", "absent.lp: cannot be read"),
        ("classical+repairs=absent.lp", "absent.lp: cannot be read"),
        ("folder/absent", "folder/absent: cannot be read"),
        ("repair=subsets.lp", "no encoding 'repair' to use here; did you mean repairs"),
        ("repairs=", "is ENCODING=FILE.lp, not 'repairs='"),
        ("mine.lp+", "no variant ''"),
        (["repairs=subsets.lp", "repairs=mine.lp"], "repairs=mine.lp replaces repairs, and so does subsets.lp"),
        ("classical+least_model=mine.lp", "classical replaces least_model, and so does mine.lp"),
        (fdasp.asp(":- keeps(Tuple)."), "<text 1>:1: .*keeps/1"),
    ],
)
def test_mistakes(given, message):
    with pytest.raises(fdasp.InputError, match=message):
        database(variants=given).count_repairs()


def test_the_printed_algorithms_refuse_it():
    with pytest.raises(fdasp.InputError):
        database(variants=Path("sequel")).as_printed()


def test_either_side_of_a_contrast():
    def replayed(**sides):
        return lab.replay(database(), "same-as-stock-repairs", **sides)

    assert replayed(variants="repairs=subsets.lp", against="repairs=c++/subsets.lp").verdict == "not-refuted"
    assert replayed(variants=fdasp.asp(NO_B1), against=Path("mine.lp")).verdict == "not-refuted"
    assert "classical + mine.lp" in replayed(variants="majority", against="classical+mine.lp").counterexample.sides
