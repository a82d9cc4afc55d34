"""`check` names the lines of the rows that hold a conflict's left-hand value, or a denied tuple, after the chase."""

import csv
import io
import json
import random
import sqlite3

import oracle
import pytest

import fdasp
from fdasp._engine.engine import Engine
from fdasp._fast.engine import Accelerated

TABLE = "k,v\nx,1\ny,2\nx,3\n"
FD = ("--fd", "k -> v")


@pytest.fixture
def listed(cli):
    def run(*arguments, key="conflicts", code=1, **options):
        return json.loads(cli("check", *arguments, "--format", "json", code=code, **options).stdout)[key]

    return run


def lines_of(db, found):
    return [[origin.line for origin in each] for each in db.origins(found)]


def test_every_format_has_the_lines(cli, write, listed):
    path = write("t.csv", TABLE)
    assert listed(path, *FD) == [{"dependency": "k -> v", "left": {"k": "x"}, "values": ["1", "3"], "lines": [2, 4]}]
    assert "k -> v      x     {1 | 3}  2, 4\n" in cli("check", path, *FD, code=1).stdout
    as_csv = cli("check", path, *FD, "--format", "csv", code=1).stdout
    assert as_csv == 'dependency,left,values,lines\nk -> v,x,{1 | 3},"2, 4"\n'


@pytest.mark.parametrize(
    ("name", "text", "options", "lines"),
    [
        ("t.csv", 'k,v\nx,"one\nand more"\n\ny,2\nx,3\n', [], [2, 6]),
        ("t.csv", "A title\n\n" + TABLE, ["--header", 3], [4, 6]),
        ("t.jsonl", '{"k":"x","v":1}\n\n{"k":"y"}\n{"k":"x","v":3}\n', [], [1, 4]),
        ("t.lp", '% rows\ncell(2,"k","x"). cell(2,"v","1").\ncell(1,"k","x"). cell(1,"v","3").\n', [], [2, 3]),
        ("t.lp", 'cell(1,"k","x"). cell(1,"v","1"). cell(2,"k","x"). cell(2,"v","3").\n', [], [1]),
        ("t.csv", TABLE + "x,\nx,1\n", ["--as-printed"], [2, 4, 5, 6]),
        ("t.csv", TABLE + "x,\nx,1\n", ["--no-shortcut", "all"], [2, 4, 5, 6]),
        ("t.csv", TABLE + "X,1\n", ["--fold", "case"], [2, 4, 5]),
        ("t.csv", TABLE, ["--variant", "classical"], [2, 4]),
        ("t.csv", TABLE, ["--rule", 'cell(9,"k","x"). cell(2,"k","x").'], [2, 3, 4]),
    ],
)
def test_lines_are_those_of_the_file(write, listed, name, text, options, lines):
    assert listed(write(name, text), *FD, *options)[0]["lines"] == lines


def test_standard_input_a_workbook_and_sqlite(listed, tmp_path):
    assert listed("-", *FD, input=TABLE.encode())[0]["lines"] == [2, 4]
    connection = sqlite3.connect(tmp_path / "t.sqlite")
    connection.executescript("CREATE TABLE t(k, v); INSERT INTO t VALUES ('x', 1), ('y', 2), ('x', 3);")
    connection.close()
    assert listed("t.sqlite", *FD)[0]["lines"] == [1, 3]
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [[], ["k", "v"], ["x", 1], [], ["x", 3]]:
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    assert listed("t.xlsx", *FD)[0]["lines"] == [3, 5]


def test_several_files_are_named(cli, write, listed):
    write("a.csv", TABLE), write("b.csv", "v,k\n5,z\n1,x\n")
    (found,) = listed("a.csv", "b.csv", *FD)
    assert (found["lines"], found["sources"]) == ([2, 4, 3], {"a.csv": [2, 4], "b.csv": [3]})
    assert "a.csv:2, 4; b.csv:3\n" in cli("check", "a.csv", "b.csv", *FD, code=1).stdout


def test_named_tables(cli, write, listed):
    write("a.csv", "k\nx\n"), write("b.csv", TABLE)
    arguments = ["a.csv", "b.csv", "--separate", "--fd", "b: k -> v", "--fd", "b.k references a.k"]
    (found,) = listed(*arguments)
    assert (found["table"], found["lines"], found["sources"]) == ("b", [2, 4], {"b.csv": [2, 4]})
    rows = csv.DictReader(io.StringIO(cli("check", *arguments, "--format", "csv", code=1).stdout))
    assert [row["lines"] for row in rows] == ["b.csv:2, 4", "b.csv:3"]


@pytest.mark.parametrize("options", [FD, ("--separate", "--fd", "t: k -> v")])
def test_a_long_list_is_shortened_around_the_odd_row(cli, write, listed, options):
    path = write("t.csv", "k,v\n" + "x,1\n" * 1_500 + "x,2\n" + "x,1\n" * 500)
    assert "2, 3, 4, 5, 6, 7, 8, 1502 and 1,993 more\n" in cli("check", path, *options, code=1).stdout
    assert listed(path, *options)[0]["lines"] == [*range(2, 2_003)]
    assert cli("check", path, *options, "--format", "csv", code=1).stdout.endswith(' 2001, 2002"\n')


def test_rules_that_form_their_own_left_hand_values(write, listed):
    keys = write("keys.lp", 'key(Row,"k","any") :- box(Row,"k",Val), Val != "y".')
    (found,) = listed(write("t.csv", "k,v\nx,1\ny,2\nz,3\n"), *FD, "--replace", f"keys={keys}")
    assert (found["left"], found["lines"]) == ({"k": "any"}, [2, 4])


def test_violations_have_the_lines_of_their_tuples(write, listed):
    rules = 'forbidden(T) :- value(T,"v","2"). incompatible(T,U) :- value(T,"v","1"), value(U,"v","3").'
    found = listed(write("t.csv", "k,v\nx,1\ny,2\nz,3\ny,\n"), *FD, "--rule", rules, key="violations")
    assert {item["constraint"]: item["lines"] for item in found} == {"forbidden": [3, 5], "incompatible": [2, 4]}


@pytest.mark.parametrize(("stopped", "lines"), [("conflicts", [2, 3]), ("size", [2, 3, 4])])
def test_a_partial_result_has_the_lines_that_are_known(write, listed, monkeypatch, stopped, lines):
    def stop(self):
        self.chased()
        raise fdasp.LimitError("stopped")

    monkeypatch.setattr(Engine if stopped == "conflicts" else Accelerated, stopped, stop)
    path = write("t.csv", "j,k,v\na,x,1\nb,x,2\nb,,\n")
    assert listed(path, *FD, "--fd", "j -> k", code=3)[0]["lines"] == lines


@pytest.mark.parametrize("seed", range(3))
def test_the_rows_are_those_in_the_least_model_of_the_left_hand_value(seed):
    chance, inferred = random.Random(seed), 0
    for case in range(25):
        rows = [{name: chance.choice("123") for name in chance.sample("ABCD", chance.randint(2, 4))} for _ in range(6)]
        sides = [chance.sample("ABCD", chance.randint(2, 3)) for _ in range(3)]
        fds = [(tuple(left), right) for right, *left in sides]
        mu, stated = oracle.least_model(rows, fds), [f"{', '.join(left)} -> {right}" for left, right in fds]
        db = fdasp.Database(rows, stated, [*"ABCD"], shortcuts=case > 1)
        for asked in (db, db.as_printed()):
            found = asked.conflicts()
            cells = [[*zip(item.dependency.left, item.left, strict=True)] for item in found]
            expected = [sorted(row + 1 for row in set.intersection(*map(mu.get, own))) for own in cells]
            assert lines_of(asked, found) == expected
            assert all(expected)
            inferred += any(
                not set(own) <= rows[row - 1].items() for own, held in zip(cells, expected, strict=True) for row in held
            )
        assert len(set().union(*lines_of(db, db.conflicts()))) == db.count_rows() - db.count_clean_rows()
    assert inferred


def test_origins_takes_a_list():
    db = fdasp.Database([("x", 1), ("x", 2)], ["k -> v"], ["k", "v"])
    assert db.origins(db.conflicts()) == [[("rows", 1), ("rows", 2)]]
    for wrong in (db.conflicts()[0], None, "k"):
        with pytest.raises(fdasp.InputError, match="a list of conflicts"):
            db.origins(wrong)
