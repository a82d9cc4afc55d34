"""`clean` and `measure` as a user meets them: files, rules, errors, limits and the report."""

import csv
import json
import os
import pickle
import re
import warnings
from random import Random

import pytest

import fdasp
from fdasp import lab
from fdasp._output.report import cleaning as report_sections

DIRTY = "Id,K,V\n1,k,x\n2,k,x\n3,k,y\n4,k,\n5,m,p\n6,m,q\n"
CLEANED = "Id,K,V\n1,k,x\n2,k,x\n3,k,x\n4,k,x\n5,m,\n6,m,\n"
TRUE = "Id,K,V\n1,k,x\n2,k,x\n3,k,x\n4,k,z\n5,m,p\n6,m,p\n"
CHANGES = [
    (3, "V", "y", "x", "corrected", ()),
    (4, "V", None, "x", "filled", ()),
    (5, "V", "p", None, "undecided", ("p", "q")),
    (6, "V", "q", None, "undecided", ("p", "q")),
]
# Every value of A meets every value of B. An optimum pairs them off, and its proof is the pigeonhole problem.
PIGEONS = "A,B\n" + "".join(f"a{one},b{other}\n" for one in range(14) for other in range(13))


@pytest.fixture
def dirty(write):
    return [write("dirty.csv", DIRTY).name, "--fd", "K -> V"]


@pytest.fixture
def db(write):
    return fdasp.read(write("dirty.csv", DIRTY), fds=["K -> V"])


def test_it_writes_the_table_its_changes_and_a_summary(cli, dirty, write, tmp_path):
    done = cli("clean", *dirty, "-o", "out.csv", "--changes", "changes.csv", "--truth", write("true.csv", TRUE))
    assert (tmp_path / "out.csv").read_text() == CLEANED
    assert (tmp_path / "changes.csv").read_text().splitlines() == [
        "row,column,old,new,change,candidates",
        "3,V,y,x,corrected,",
        "4,V,,x,filled,",
        "5,V,p,,undecided,{p | q}",
        "6,V,q,,undecided,{p | q}",
    ]
    assert done.stderr.splitlines() == [
        "2 cells erased; 1 corrected, 1 filled, 0 emptied, 2 undecided",
        "precision 0.500, recall 0.333: 1 of 2 new values are right, and 3 cells were wrong",
    ]


def test_json_has_the_counts_and_each_candidate(cli, dirty, tmp_path):
    found = json.loads(cli("clean", *dirty, "--format", "json", "--changes", "changes.json").stdout)
    assert [found[key] for key in ("erased", "corrected", "filled", "emptied", "undecided")] == [2, 1, 1, 0, 2]
    assert found["rows"][3:5] == [{"Id": "4", "K": "k", "V": "x"}, {"Id": "5", "K": "m"}]
    assert json.loads((tmp_path / "changes.json").read_text())["rows"][2]["candidates"] == ["p", "q"]


def test_a_cell_that_does_not_change_is_written_as_it_was_read(cli, write):
    text = 'K,V,Note\nk,Bonn,=1+1\nK,BONN,N/A\nk,Köln,"a, ""b"""\nm,N/A,-\nk,N/A,007\nn,p,\nn,q,\nn,N/A,\n'
    done = cli("clean", write("t.csv", text), "--fd", "K -> V", "--fold", "case", "--null", "N/A", "--null", "-")
    rows, before = (list(csv.reader(own.splitlines())) for own in (done.stdout, text))
    assert rows[3][1].lower() == rows[5][1].lower() == "bonn"
    before[3][1], before[5][1], before[6][1], before[7][1] = rows[3][1], rows[5][1], "", ""
    assert rows == before


def test_standard_input_and_a_clean_table(cli):
    done = cli("clean", "-", "--fd", "K -> V", "--null", "?", input=b"K,V\nk,x\nm,?\n")
    assert (done.stdout, done.stderr[:14]) == ("K,V\nk,x\nm,?\n", "0 cells erased")


@pytest.mark.slow
def test_ties_are_broken_alike_in_every_process(cli_process, write):
    """A chain makes boxes of several left-hand values, and sets of strings have another order in each process."""
    random = Random(1)
    rows = "".join(",".join(str(random.randrange(60)) for _ in "ABC") + "\n" for _ in range(60))
    table = [write("t.csv", "A,B,C\n" + rows), "--fd", "A -> B; B -> C", "--break-ties"]
    for rules in ([], ["--rule", "#minimize { 1,Row : erased(Row,_) }."]):
        runs = (cli_process("clean", *table, *rules, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12345")
        assert len({done.stdout for done in runs}) == 1


def test_in_python(db, write):
    result = db.clean()
    assert (result.changes, result.erased, result.changes[0].old) == (CHANGES, 2, "y")
    assert list(result.database.rows.records()) == list(result.records())
    assert result.database.blame() == []
    assert "undecided" in result.changes._repr_html_()
    assert list(result.changes.to_frame().columns) == ["row", "column", "old", "new", "change", "candidates"]
    assert list(pickle.loads(pickle.dumps(db.clean())).database.rows) == list(result)
    true = write("true.csv", TRUE)
    rows = list(csv.reader(TRUE.splitlines()))[1:]
    for truth in (true, fdasp.read(true, fds=["K -> V"]), rows, [{"v": row[2]} for row in rows]):
        assert result.score(truth) == lab.Score(found=2, expected=3, right=1)
    assert result.score([{"K": "m", "V": "p"}, {"K": "k", "V": "x"}]) == lab.Score(2, 3, 2)


@pytest.mark.filterwarnings("ignore")
def test_values_stay_the_objects_that_they_were():
    db = fdasp.Database([(1, 2.5, True), (1, 2.5, 1), (1, "2.5", None)], ["K -> V"], ["K", "V", "W"])
    result = db.clean()
    assert result.changes == [(3, "V", "2.5", 2.5, "corrected", ())]
    assert repr(list(result.records())) == "[(1, 2.5, True), (1, 2.5, 1), (1, 2.5, None)]"


def test_a_projection_a_merge_and_an_empty_table(db):
    assert db.project(["V", "K"]).clean().changes == CHANGES
    assert fdasp.merge(db, db.with_rows([("7", "m", "p")])).database.clean().changes[-1][:4] == (6, "V", "q", "p")
    empty = db.with_rows([])
    assert (empty.clean().changes, empty.blame(), list(empty.measures().values())) == ([], [], [0, 0, 0, 0, 0, 1])


@pytest.mark.parametrize(
    ("truth", "message"),
    [
        ("Id,K,V\n1,k,x\n", "has 1 row, and the dirty one 6"),
        ("K,V\nk,x\n", "has no row for K=m, which dirty.csv:6 needs"),
        ("K,V\nk,x\nk,y\n", "has several rows for K=k"),
        ("K,Value\nk,x\n", "unknown column 'Value'"),
    ],
)
def test_a_truth_that_does_not_fit(cli, dirty, write, truth, message):
    assert message in cli("clean", *dirty, "--truth", write("true.csv", truth), code=2).stderr


@pytest.mark.parametrize("off", [[], ["--no-shortcut", "all"]])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--only", "Id"], "no cleaning that erases only in Id: with all those cells erased, K -> V still gives K=k"),
        (["--rule", ':- erased(_,"V").'], "--rule:1: under these rules there is no cleaning"),
        (["--rule", ':- not erased(4,"V").'], "--rule:1: under these rules there is no cleaning"),
        (["--only", "W"], "only: unknown column 'W'"),
        (["--changes", "out.csv"], "a file of its own"),
        (["--dump", "out.csv"], "a file of its own"),
        (["--changes", "new/"], "names a folder"),
        (["--rule", ":- erased(_,v)."], 'in double quotes, not v; did you mean "V"?'),
        (["--changes", "dirty.csv"], "is also an input"),
    ],
)
def test_it_says_why_there_is_no_result(cli, dirty, tmp_path, options, message, off):
    assert message in cli("clean", *dirty, *options, *off, "-o", "out.csv", code=2).stderr
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("seconds", [1e-6, 1.5])
def test_at_a_limit_nothing_is_written(cli_process, write, tmp_path, seconds):
    table = [write("t.csv", PIGEONS), "--fd", "A -> B; B -> A", "--time-limit", seconds]
    done = cli_process("clean", *table, "-o", "out.csv", "--changes", "changes.csv", code=3)
    assert done.stderr.count("the optimum is not proved") == 1
    assert (done.stdout, [path.name for path in tmp_path.iterdir()]) == ("", ["t.csv"])


def test_a_limit_leaves_the_measures_that_are_done(cli, dirty, monkeypatch):
    def stop(*_, **__):
        raise fdasp.LimitError("the time is over")

    monkeypatch.setattr("fdasp._analysis.measures.optimum", stop)
    found = json.loads(cli("measure", *dirty, "--format", "json", code=3).stdout)
    assert (found["pairs"], found["partial"], "fewest_erasures" in found) == (3, True, False)


def test_without_a_cleaning_the_other_measures_stand(cli, dirty):
    done = cli("measure", *dirty, "--rule", ":- erased(_,_).", "--format", "json")
    assert (json.loads(done.stdout)["pairs"], json.loads(done.stdout)["fewest_erasures"]) == (3, None)
    assert "--rule:1: under these rules there is no cleaning, so fewest_erasures has no value" in done.stderr


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("true_share", "#defined true_share/2.", "true_share/2 must give one result, in integers, and gives none"),
        ("true_share", "true_share(a,1).", "and gives (a,1)"),
        ("pairs", "pairs(1;2). rows_in_pairs(0). #defined row_pair/2. #defined paired/2.", "pairs/1 must give one"),
    ],
)
def test_a_measure_of_ones_own_must_be_a_number(cli, dirty, write, name, text, message):
    assert message in cli("measure", *dirty, "--replace", f"measures/{name}={write('own.lp', text)}", code=2).stderr


def test_too_many_pairs_are_refused(cli, dirty):
    assert "K -> V alone has 3 pairs" in cli("measure", *dirty, "--max-tuples", 2, code=3).stderr


def test_measure(cli, dirty):
    figures = {"pairs": 3, "rows_in_pairs": 5, "fewest_deletions": 2, "relaxed_deletions": 2, "fewest_erasures": 2}
    assert json.loads(cli("measure", *dirty, "--format", "json").stdout) == figures | {
        "true_share": 0,
        "partial": False,
    }
    assert cli("measure", *dirty, "--by-row", "-n", 2, "--format", "csv").stdout.splitlines() == [
        "row,source,line,blame",
        "3,dirty.csv,4,1",
        "1,dirty.csv,2,0.5",
    ]


def test_each_named_table_is_cleaned(cli, write, tmp_path):
    tables = [write("a.csv", DIRTY).name, write("b.csv", "K,V\nk,1\nk,2\nk,2\n").name, "--separate"]
    tables += ["--fd", "a: K -> V", "--fd", "b: K -> V"]
    (tmp_path / "true").mkdir()
    truth = ["--truth", write("true/b.csv", "K,V\nk,2\nk,2\nk,2\n")]
    assert "1 of 1 new values" in cli("clean", *tables, "-o", "out", "--changes", "changes.csv", *truth).stderr
    assert [(tmp_path / "out" / name).read_text() for name in tables[:2]] == [CLEANED, "K,V\nk,2\nk,2\nk,2\n"]
    assert (tmp_path / "changes.csv").read_text().splitlines()[-1] == "7,b.V,1,2,corrected,,b.csv,2"
    cli("clean", *tables, "-o", "v1.0/")
    assert (tmp_path / "v1.0/a.csv").read_text() == CLEANED
    assert "gets CSV, whatever its suffix" in cli("clean", *tables, "-o", "both.xlsx").stderr
    assert "is also an input" in cli("clean", *tables, "-o", ".", code=2).stderr
    assert "b:\n  K  V\n  -  -\n  k  2\n" in cli("clean", *tables).stdout
    both = fdasp.read(tmp_path / "a.csv", tmp_path / "b.csv", separate=True, fds=["a: K -> V", "b: K -> V"])
    assert both.clean().database.query("SELECT b.V FROM a JOIN b ON a.K = b.K") == [("2",)]
    assert both.measures()["pairs"] == 5


def test_rules_about_erasures_leave_the_other_questions_alone(db):
    steered = db.with_rules(
        fdasp.asp(':- not erased(1,"V"). #minimize { 1,Row : cell(Row,_,_), not erased(Row,"V") }.')
    )
    assert {stage.status for stage in steered.compare("SELECT K, V")} == {"agree"}
    assert steered.measures()["fewest_deletions"] == 2


def test_solve_lists_the_optimal_cleanings(db):
    models = db.solve(fdasp.asp("#show erased/2."))
    assert sorted(model["erased"] for model in models) == [[(3, "V"), (5, "V")], [(3, "V"), (6, "V")]]


def test_a_file_with_its_own_erased_keeps_its_meaning(db):
    own = 'erased(1,"V"). cleaned(1,2,3). pairs(7). cell(9,"K","k") :- erased(1,"V"), pairs(7), cleaned(_,_,_).'
    changed = db.with_rules(fdasp.asp(own + ' :- erased(3,"V"). :- erased(1,other).'))
    assert {"K": "k", "V": "y"} not in list(changed.chase())
    assert next(changed.solve(fdasp.asp("#show erased/2."))) == {"erased": [(1, "V")]}
    with pytest.warns(fdasp.DataWarning, match="their own predicate"):
        assert changed.clean().changes == CHANGES
    assert changed.measures()["pairs"] == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rules": fdasp.asp(':- erased(3,"v").')}, 'no column "v"; did you mean "V"'),
        ({"rules": fdasp.asp(':- cleaned(3,"V","X").')}, 'has no value "X"'),
        ({"variants": "majority"}, "about repairs, and steer no cleaning"),
        ({"rules": fdasp.asp('forbidden(T) :- value(T,"V","x").')}, "passes over the denial constraints"),
        ({"rules": fdasp.asp('warning("was erased",Row) :- erased(Row,_), Row < 4.')}, "3: was erased"),
    ],
)
def test_warnings(db, options, message):
    with pytest.warns(fdasp.DataWarning, match=message):
        assert db.with_rules(**options).clean().changes == CHANGES


def test_trusted_takes_a_file_and_warns_of_nothing(write):
    files = [write("many.csv", "K,V\nk,x\nk,x\n"), write("one.csv", "K,V\nk,y\n")]
    db = fdasp.read(*files, fds=["K -> V"], variants="trusted", constants={"trusted": str(files[1])})
    with warnings.catch_warnings(action="error"):
        assert list(db.clean().records()) == [("k", "y")] * 3
    assert [model.cost for model in db.solve(fdasp.asp("p."))] == [(-1,)]


def test_the_plan_says_where_clingo_guesses(cli, dirty):
    assert "region by region" in cli("clean", *dirty, "--stats", "--rule", ":- erased(1,_).").stderr
    assert "on the whole table" in cli("clean", *dirty, "--stats", "--no-shortcut", "regions").stderr


def cells_of(page, name):
    section = page.partition(f'<section id="{name}">')[2].partition("</section>")[0]
    rows = (re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr>(.*?)</tr>", section))
    return section, [[re.sub("<.*?>", "", cell).rpartition("/")[2] for cell in row] for row in rows if row]


def test_the_report(db):
    page = db.with_rows([("1", "k", "<b>"), ("2", "k", "x"), ("3", "k", "x")]).report().html
    section, blamed = cells_of(page, "measures")
    assert "<code>pairs</code></dt><dd>2</dd>" in section
    assert blamed == [["rows:1", "1"], ["rows:2", "0.5"], ["rows:3", "0.5"]]
    assert cells_of(page, "changes")[1] == [["rows:1", "V", "&lt;b&gt;", "x", "corrected"]]


def test_a_report_without_a_cleaning_is_still_whole(db, write, monkeypatch):
    page = db.with_rules(fdasp.asp(":- erased(_,_).")).report()
    assert page.complete
    assert "there is no cleaning" in cells_of(page.html, "changes")[0]
    assert "<code>fewest_erasures</code></dt><dd>none</dd>" in page.html
    monkeypatch.setattr(report_sections, "_SECONDS", 0.3)
    page = fdasp.read(write("t.csv", PIGEONS), fds=["A -> B", "B -> A"]).report()
    assert page.complete
    assert "is not proved" in cells_of(page.html, "changes")[0]
