"""Each command on the running example, and what goes to which stream with which exit code."""

import csv
import io
import json
import os
import re

import pytest

QUERY = "SELECT Id WHERE Century = '1 BC'"


def parsed(text):
    return list(csv.reader(io.StringIO(text, newline="")))


def test_check(cli, site):
    places = {"lines": [4, 5, 3, 4], "sources": {str(site[0]): [4, 5], str(site[1]): [3, 4]}}
    assert json.loads(cli("check", *site, "--format", "json", code=1).stdout) == {
        "consistent": False,
        "rows": 9,
        "rows_without_conflict": 5,
        "share_without_conflict": 5 / 9,
        "chase_size": 7,
        "conflict_count": 1,
        "conflicts": [{"dependency": "Id -> Century", "left": {"Id": "i2"}, "values": ["1 BC", "2 BC"], **places}],
        "partial": False,
    }
    done = cli("check", *site[1:], "--stats")
    assert "The table is consistent." in done.stdout
    assert re.search(r"(?m)^chase +\d+\.\d+ s$", done.stderr)


def test_chase_and_inconsistent(cli, site):
    assert "{1 BC | 2 BC}" in cli("chase", *site).stdout
    header, *rows = parsed(cli("chase", *site, "--expand", "--format", "csv").stdout)
    assert (header, len(rows), rows[-1]) == (["Id", "Kind", "Material", "Century"], 7, ["i3", "weapon", "marble", ""])
    assert len(json.loads(cli("inconsistent", *site, "--format", "json").stdout)["rows"]) == 18


def test_closure_truth_and_explain(cli, site):
    found = json.loads(cli("closure", *site, "--tuple", "Id=i2", "--format", "json").stdout)
    assert found == {"closure": {"Id": ["i2"], "Kind": ["weapon"], "Century": ["1 BC", "2 BC"]}}
    assert cli("truth", *site, "--tuple", "Id=i1, Century=2 BC").stdout == "false\n"
    found = json.loads(cli("explain", *site, "-t", "Id=i2", "-q", QUERY, "--answer", "up", "--format", "json").stdout)
    assert found["choices"] == [{"dependency": "Id -> Century", "left": {"Id": "i2"}, "value": "2 BC"}]


def test_query(cli, site):
    assert cli("query", *site, "-q", QUERY, "--answer", "up", "--format", "csv").stdout == "Id\ni1\n"
    assert (
        cli("query", *site, "-q", QUERY, "--answer", "up", "--format", "csv", "--as-printed").stdout == "Id\ni1\ni2\n"
    )
    labelled = parsed(cli("query", *site, "-q", QUERY, "--labels", "--format", "csv").stdout)
    assert labelled[1:] == [["i1", "true", "true"], ["i2", "inc", "true"]]


def test_repairs(cli, site):
    assert cli("repairs", *site, "--count").stdout == "2\n"
    assert [
        len(repair) for repair in json.loads(cli("repairs", *site, "-n", 1, "--format", "json").stdout)["repairs"]
    ] == [5]


def test_crosscheck_exit_codes(cli, site):
    assert "differ" not in cli("crosscheck", *site).stdout
    assert "Id=i2 -> Century=2 BC" in cli("crosscheck", *site, "-q", QUERY, code=1).stdout
    assert "D* has 7 tuples" in cli("crosscheck", *site, "--max-tuples", 3, code=3).stdout


def test_merge_with_a_dependency_file_per_source(cli, write):
    sources = [write("one.csv", "A,B,C\na,b,c\n"), write("two.csv", "C,B\nc2,b\n")]
    fds = ["--fds", write("one.fds", "# none\n"), "--fds", write("two.fds", "B -> C\nA -> B\n")]
    found = parsed(cli("merge", *sources, *fds, "-t", "B=b, C=c2", "--format", "csv").stdout)
    assert found[1] == ["B=b, C=c2", "unkn", "true", "true", "inc"]


def test_facts_are_a_table_and_run_under_plain_clingo(cli, clingo, root, site):
    cli("facts", *site, "-o", "site.lp")
    assert cli("chase", "site.lp").stdout == cli("chase", *site).stdout
    assert len(clingo(root / "encodings/run/repairs.lp", "site.lp", 0)) == 2


@pytest.mark.parametrize(
    ("arguments", "variant", "models", "atom"),
    [
        (["chase"], None, 1, 'conflict("Id","i2","Century")'),
        (["truth", "-t", "Id=i1, Kind=weapon"], None, 1, "truth(table,t,false)"),
        (["merge", "-t", "Id=i2"], None, 1, "combined(t,true)"),
        (["repairs"], None, 2, None),
        (["repairs"], "declared_false", 2, None),
        (["query", "-q", QUERY], None, 1, 'consistent_answer("i2")'),
        (["query", "-q", QUERY, "--answer", "up"], "majority", 1, 'up("i1")'),
        (["solve"], "inconsistent_share", 1, 'share("D*",4,7)'),
    ],
)
def test_a_dump_runs_under_plain_clingo(cli, clingo, root, site, tmp_path, arguments, variant, models, atom):
    rules = ["--rules", root / f"examples/variants/{variant}.lp"] if variant else []
    cli(*arguments, *site, *rules, "--dump", "all.lp")
    options = (tmp_path / "all.lp").read_text(encoding="utf-8").split("\n")[0].partition("THIS_FILE")[2].split()
    found = clingo("all.lp", *options)
    assert len(found) == models
    assert atom is None or atom in found[-1]
    assert 'up("i2")' not in found[-1]


def test_solve_and_compare(cli, root, site, write):
    program = write("p.lp", 'late(Id) :- keep(T), value(T,"Id",Id), value(T,"Century","2 BC").')
    assert json.loads(cli("solve", *site, "--rules", program, "--mode", "brave", "--format", "json").stdout)[
        "models"
    ] == [{"late": [["i2"]]}]
    assert cli("solve", *site[:2], program, *site[2:]).stdout.count("Model") == 2
    classical = f"least_model={root / 'examples/variants/classical.lp'}"
    assert "Only variant" in cli("compare", *site, "--replace", classical, "-q", QUERY, code=1).stdout


def test_encodings(cli, root, tmp_path):
    assert "least_model" in cli("encodings").stdout
    assert cli("encodings", "repairs").stdout == (root / "encodings/repairs.lp").read_text(encoding="utf-8")
    cli("encodings", "--copy", "mine")
    (tmp_path / "mine/repairs.lp").write_text("% edited")
    assert "nothing was copied" in cli("encodings", "--copy", "mine", code=2).stderr
    assert (tmp_path / "mine/repairs.lp").read_text() == "% edited"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "absent.csv"], "absent.csv"),
        (["check", "t.csv", "--fd", "A -> Bb"], "did you mean"),
        (["check", "t.csv", "--fds", "bad.fds"], "bad.fds:2"),
        (["query", "t.csv", "--fd", "A -> B", "-q", "SELECT A WHERE B LIKE 'x'"], "LIKE"),
        (["check", "t.csv", "--replace", "repairs"], "NAME=FILE.lp"),
        (["check", "t.csv", "--time-limit", "0"], "positive"),
        (["chase", "t.csv", "-o", "t.csv"], "is also an input"),
        (["chase", "t.csv", "-o", "absent/out.csv"], "cannot be written"),
        (["compare", "t.csv"], "no variant"),
        (["solve", "t.csv"], "no program"),
        (["truth", "t.csv"], "--tuple"),
        (["truth", "t.csv", "-t", "A=1", "-t", "A=2"], "--tuple once"),
        (["query", "t.csv", "-q", "SELECT A", "-q", "SELECT B"], "-q once"),
    ],
)
def test_bad_input_exits_2(cli, write, arguments, words):
    write("t.csv", "A,B\n1,2\n")
    write("bad.fds", "A -> B\nA B\n")
    done = cli(*arguments, code=2)
    assert words in done.stderr
    assert done.stdout == ""


def test_text_stays_text(cli, write):
    values = ["=1+1", "-5", "@cmd", "[red]x[/red]", "a\x1b[2Jb", 'say "hi",\r\nthen go', "-x"]
    stream = io.StringIO()
    csv.writer(stream).writerows([["=A", "B"], *([value, "b"] for value in values)])
    arguments = ["query", write("t.csv", stream.getvalue()), "--fd", '"=A" -> B', "-q", 'SELECT "=A"']
    assert [row["=A"] for row in json.loads(cli(*arguments, "--format", "json").stdout)["rows"]] == sorted(values)
    exact = cli(*arguments, "--format", "csv", "--no-formula-guard")
    assert (parsed(exact.stdout), exact.stderr) == ([[value] for value in ["=A", *sorted(values)]], "")
    guarded = cli(*arguments, "--format", "csv")
    assert [value for (value,) in parsed(guarded.stdout)][:5] == ["'=A", "-5", "'-x", "'=1+1", "'@cmd"]
    assert "4 cells" in guarded.stderr
    shown = cli(*arguments).stdout
    assert "[red]x[/red]" in shown
    assert "a\\x1b[2Jb" in shown


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments", [["repairs", "-n", "9"], ["crosscheck", "-q", "SELECT A WHERE C = 1"], ["report", "-o", "-"]]
)
def test_output_is_the_same_on_every_run(cli_process, write, arguments):
    table = write("t.csv", "A,B,C\n" + "".join(f"a{at % 3},b{at % 2 + at // 6},{at % 4 % 3}\n" for at in range(1, 7)))
    code = int(arguments[0] == "crosscheck")
    given = [*arguments, table, "--fd", "A -> C", "--fd", "B -> C"]
    runs = [cli_process(*given, code=code, env={**os.environ, "PYTHONHASHSEED": seed}) for seed in "123"]
    assert len({done.stdout for done in runs}) == 1


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        (["--fd", "t.fds"], "t.fds is a file; give it with --fds"),
        (["--fds", "column 1 -> column 2"], "as text with --fd"),
        (["--rule", "mine.lp"], "mine.lp is a file; give it with --rules"),
        (["--rules", "a :- b."], "as text with --rule"),
    ],
)
def test_a_file_in_place_of_text_and_the_reverse_name_the_other_option(cli, write, options, advice):
    write("t.fds", "column 1 -> column 2\n")
    write("mine.lp", "a.\n")
    assert advice in cli("check", write("t.csv", "a,1\n"), "--no-header", *options, code=2).stderr


@pytest.mark.parametrize("sql", ["SELECT column 1", 'SELECT "column 2" WHERE Column 1 = 3'])
def test_a_query_with_an_unquoted_name_is_told_how_to_quote_it(cli, write, sql):
    done = cli("query", write("t.csv", "a,1\n"), "--no-header", "-q", sql, code=2)
    assert 'write the column column 1 as "column 1"' in done.stderr
