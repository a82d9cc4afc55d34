"""`query` with an aggregate."""

import json

import pytest

from fdasp._cli import ranges
from fdasp._cli.options import Format, Run
from fdasp._database import read
from fdasp._ground import extremes, totals
from fdasp._model.errors import DataWarning, LimitError

SQL = "SELECT town, SUM(sales) AS total GROUP BY town"


@pytest.fixture
def shops(write):
    return [write("shops.csv", "shop,town,sales\na,x,0.1\na,y,0.1\nb,x,0.2\nc,z,7\n"), "--fd", "shop -> town"]


def test_the_default_is_the_groups_of_every_repair(cli, shops):
    certain = "town,total low,total high\nx,0.2,0.3\nz,7,7\n"
    assert cli("query", *shops, "-q", SQL, "--format", "csv").stdout == certain
    possible = json.loads(cli("query", *shops, "-q", SQL, "--answer", "possible", "--format", "json").stdout)
    assert possible["rows"][1] == {"town": "y", "total low": "0.1", "total high": "0.1"}


@pytest.mark.parametrize(
    ("command", "words"),
    [(["query", "--answer", "consistent"], "up or possible"), (["crosscheck"], "SUM(sales) is not supported here")],
)
def test_refusals(cli, shops, command, words):
    assert words in cli(*command, *shops, "-q", SQL, code=2).stderr


def test_a_limit_prints_what_is_done_and_names_the_rest(shops, monkeypatch, capsys):
    def stopped(*_):
        raise LimitError("out of time")

    monkeypatch.setattr(totals, "MOST_STATES", 1)
    monkeypatch.setattr(extremes, "span", stopped)
    db = read(shops[0], fds=shops[2])
    for style in (Format.TABLE, Format.JSON):
        with pytest.raises(LimitError):
            ranges.print_ranges(db, SQL, "up", Run(format=style))
    text, _, data = capsys.readouterr().out.partition("Undecided: 1 group.\ntown=x\n")
    assert text.startswith("Partial answer: 1 group done")
    assert (json.loads(data)["undecided"], json.loads(data)["partial"]) == ([{"town": "x"}], True)
    page = db.report(SQL)
    assert not page.complete
    assert "1 group undecided: x." in page.html


def test_the_dumped_program_has_each_repairs_terms(cli, clingo, shops):
    cli("query", *shops, "-q", SQL, "--dump", "terms.lp")
    groups = [sorted(atom for atom in model if atom.startswith("present")) for model in clingo("terms.lp", 0)]
    assert sorted(groups) == [['present("x")', 'present("y")', 'present("z")'], ['present("x")', 'present("z")']]


@pytest.fixture
def visits(write):
    rows = "guest,seen,paid\na,31/01/2024,4\na,01/02/2024,4\nb,15/01/2024,6\n"
    return [write("monday.csv", rows), write("tuesday.csv", "guest,paid\nb,6\n"), "--fd", "guest -> seen"]


def test_the_bounds_of_a_date_are_spelt_as_in_the_table(cli, visits):
    asking = ["query", *visits, "-q", "SELECT MAX(seen) AS last", "--format"]
    done = cli(*asking, "csv")
    assert (done.stdout, done.stderr) == ("last low,last high\n31/01/2024,01/02/2024\n", "")
    assert json.loads(cli(*asking, "json").stdout)["rows"] == [{"last low": "31/01/2024", "last high": "01/02/2024"}]


def test_a_row_that_another_file_holds_is_counted_as_merged(cli, visits):
    done = cli("query", *visits, "-q", "SELECT SUM(paid)", "--format", "csv")
    assert done.stdout.endswith("\n10,10\n")
    assert "1 merged row, such as" in done.stderr
    assert "tuesday.csv:2" in done.stderr


def test_the_report_writes_dates_and_tells_of_merged_rows(visits):
    with pytest.warns(DataWarning, match="1 merged row"):
        page = read(*visits[:2], fds=visits[3]).report("SELECT MAX(seen), COUNT(*)").html
    assert '<td class="interval">31/01/2024 to 01/02/2024</td>' in page
    assert '<p class="note">COUNT and SUM leave out 1 merged row' in page


@pytest.mark.parametrize("more", [[], ["--separate"]])
def test_the_dumped_program_ranks_the_dates(cli, clingo, write, more):
    table = write("t.csv", "guest,seen\na,31/01/2024\na,01/02/2024\nb,15/01/2024\n")
    fd = "t: guest -> seen" if more else "guest -> seen"
    cli("query", table, *more, "--fd", fd, "-q", "SELECT MAX(seen)", "--dump", "terms.lp")
    last = "#show last(V) : extreme_rank(_,V,R), R = #max { S : extreme_rank(_,W,S), value(T,_,W), keep(T) }."
    models = clingo("terms.lp", write("last.lp", last), 0)
    assert sorted(atom for model in models for atom in model if atom.startswith("last")) == [
        'last("01/02/2024")',
        'last("31/01/2024")',
    ]
    assert all(any('ranked("15/01/2024")' in atom for atom in model) for model in models)
