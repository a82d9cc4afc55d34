"""`query` with an aggregate."""

import json

import pytest

from fdasp._cli import ranges
from fdasp._cli.options import Format, Run
from fdasp._database import read
from fdasp._ground import extremes, totals
from fdasp._model.errors import LimitError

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
