"""The encodings are free to change: an accelerator steps aside for a real edit, and for no other."""

import re

import edits
import pytest

from fdasp._driver import asp_files, library, stock

ADDED = """% The rows that have a value.
%
% Reads
%   cell(Row,Attr,Val)
% Derives
%   row_with_a_value(Row)   a row that is not all nulls

row_with_a_value(Row) :- cell(Row,_,_).
"""
ACCEPT = "from fdasp._driver import stock; stock.PATH.write_text(stock.present_record(), encoding='utf-8')"


@pytest.fixture
def package(tmp_path):
    return edits.PackageCopy(tmp_path / "installed")


def check(package, site):
    """What `fdasp check` prints, the accelerators that ran, and its warnings."""
    done = package.fdasp("check", *site, "--stats", code=1)
    (ran,) = re.findall(r"accelerators, in Python: (.*)", done.stderr)
    return done.stdout, set(ran.split(", ")), re.findall(r"(?i)warning.*", done.stderr)


def test_the_accelerators_run_after_a_renaming_and_beside_a_new_encoding(package, site):
    printed, ran, warned = check(package, site)
    assert ("chase" in ran, warned) == (True, [])
    assert edits.renamed(library.text("least_model")) != library.text("least_model")
    for name in library.names():
        package.write(name, edits.renamed(library.text(name)))
    package.write("rows_with_values", ADDED)
    assert check(package, site) == (printed, ran, [])
    rule = ":- row_with_a_value(Row), Row = 1."
    assert "no stable model" in package.fdasp("repairs", *site, "--rule", rule, code=2).stderr


def test_an_accelerator_steps_aside_for_a_real_edit_until_it_is_accepted(package, site):
    printed, ran, _ = check(package, site)
    package.write("least_model", library.text("least_model") + "given(Row,Attr,Val) :- cell(Row,Attr,Val), row(Row).\n")
    now_printed, now_ran, (warning,) = check(package, site)
    assert (now_printed, "chase" in ran, "chase" in now_ran) == (printed, True, False)
    assert "were edited (least_model), so their accelerators step aside" in warning
    package.python("-c", ACCEPT)
    assert check(package, site) == (printed, ran, [])


@pytest.mark.slow
def test_a_log_outlasts_a_renaming_but_not_an_accepted_edit(package, root):
    claims = ["lemma-3-sound", root / "tests/lab/fixtures/release_0.1.0/mine.py"]

    def verify():
        done = package.fdasp("verify", *claims, "--strategy", "random", "--instances", 10, "--log", "log")
        return done.stderr.count("its tasks run again"), (package.folder / "log").read_text().count('"task"')

    assert verify() == (0, 2)
    for name in library.names():
        package.write(name, edits.renamed(library.text(name)))
    package.write("rows_with_values", ADDED)
    assert verify() == (0, 2)
    package.write("least_model", library.text("least_model") + "given(Row,Attr,Val) :- cell(Row,Attr,Val), row(Row).\n")
    package.python("-c", ACCEPT)
    assert verify() == (2, 4)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("p(X) :- q(X,Y). r(X) :- p(X).", "r(A):-p(A).\n\np( B ) :- q(B,\nA).", True),
        ("p(X') :- q(X',_Y).", "p(A) :- q(A,B).", True),
        (":~ p(X). [X@1] q(Y) :- p(Y).", "q(X) :- p(X). :~ p(Y).\n[Y@1]", True),
        ("p(X) :- q(X,Y).", "p(Y) :- q(X,Y).", False),
        ("p :- q(_,_).", "p :- q(X,X).", False),
        ("p :- not q(_).", "p :- not q(X).", False),
        ('p("X").', 'p("Y").', False),
        ('p("a b").', 'p("a  b").', False),
        (r'p("\". X",Y) :- q(Y).', r'p("\". Z",Y) :- q(Y).', False),
        ("p(X..Y) :- q(X,Y).", "p(Y..X) :- q(X,Y).", False),
        (":~ p(X,Y). [X]", ":~ p(X,Y). [Y]", False),
        (":~ p. [1] :~ q. [2]", ":~ p. [2] :~ q. [1]", False),
        ("p(0xA).", "p(0xB).", False),
        ("p :- q.", "p : -q.", False),
        ("p :- not q.", "p :- notq.", False),
        ("p. q", "p.", False),
        ("p. q", "p. q.", False),
    ],
)
def test_what_counts_as_the_same_statements(one, other, same):
    assert (sorted(stock.normal_forms(one)) == sorted(stock.normal_forms(other))) == same


def test_the_statements_are_those_that_clingo_finds():
    for name in library.theory():
        assert len(stock.normal_forms(library.files(name)[-1].text)) == len(library.statements(name)), name


def test_a_replacement_in_several_files_counts_as_a_whole(write):
    first, *others = stock.normal_forms(library.files("least_model")[-1].text)
    write("first.lp", first)
    whole = asp_files.load_source(write("mine.lp", " ".join(['#include "first.lp".', *others])))
    assert (stock.is_stock("least_model", whole), stock.is_stock("least_model", whole[-1:])) == (True, False)
