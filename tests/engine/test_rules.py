"""Added and replaced rules always take effect, and mistakes in them are reported with their place."""

import os
import shutil
import subprocess
import sys
import warnings

import edits
import oracle
import pytest
from cases import database, row, tuples

import fdasp
from fdasp._driver import library
from fdasp._driver.rules import Rules
from fdasp._lint import lint

TABLE, FDS = "a1 b1 c1, a1 b2, a2 b1 c2", "A->B"


@pytest.fixture
def changed(write):
    return lambda text, **options: database(TABLE, FDS, rules=write("mine.lp", text), **options)


@pytest.mark.parametrize("name", library.theory())
def test_replacing_an_encoding_by_itself_changes_nothing(write, name):
    db = database(TABLE, FDS, replace={name: write("copy.lp", library.text(name))})
    assert {stage.status for stage in db.compare("SELECT A WHERE B = 'b1'")} == {"agree"}


def test_an_added_value_is_chased_everywhere(changed):
    db = changed('box(Row,"B","b3") :- box(Row,"C","c2").')
    assert [item.left for item in db.conflicts()] == [("a1",), ("a2",)]
    assert (db.truth(row("a2")), db.closure(row("c2"))) == ("inc", {"B": {"b3"}, "C": {"c2"}})
    assert (db.count_repairs(), db.query("SELECT A", "down"), db.query("SELECT A, B")) == (4, [], [])


def test_rules_can_add_columns_and_dependencies(changed):
    db = changed('cell(Row,"Source",Name) :- source(Row,Name). fd("Source","C").')
    assert db.query("SELECT Source, C", "all") == [("rows", "c1"), ("rows", "c2")]
    assert "Source -> C" in [str(item.dependency) for item in db.conflicts()]


def test_a_constraint_on_repairs_leaves_the_chase_alone(changed):
    db = changed('has_b2 :- keep(T), value(T,"B","b2").\n:- not has_b2.')
    assert (db.chase().size, db.count_repairs()) == (3, 1)
    assert db.query("SELECT A, B", "up") == [("a1", "b2"), ("a2", "b1")]


def test_a_replaced_expansion_changes_the_size(write):
    text = edits.with_statement("tuples", "tuple(Tuple) :- member(Tuple,_).", "tuple(Tuple) :- member(Tuple,3).")
    db = database(TABLE, FDS, replace={"tuples": write("fewer.lp", text)})
    with pytest.warns(fdasp.DataWarning, match="member/2 has a tuple that tuple/1 lacks"):
        assert (db.chase().size, oracle.frozen(db.chase())) == (1, tuples("a2 b1 c2"))


def test_rules_compare_numbers_and_take_constants(write):
    program = write(
        "big.lp",
        '#const least = 1.\nbig(V) :- rank("N",V,R), rank("9.5",S), R > S.\nwhole(N) :- integer(_,N), N >= least.',
    )
    db = fdasp.Database(
        [{"N": text, "M": "x"} for text in ("9", "10", "9.75", "1e30")],
        ["N -> M"],
        rules=program,
        constants={"least": 10},
    )
    with pytest.warns(fdasp.DataWarning, match=r"big\.lp:3: integer/2 leaves out"):
        assert list(db.solve()) == [{"big": [("10",), ("1e30",), ("9.75",)], "whole": [(10,)]}]


def test_a_number_that_a_rule_adds_is_a_number(changed):
    with pytest.warns(fdasp.DataWarning, match="2 value"):
        assert changed('cell(9,"A","a9"). cell(9,"C","100").').query("SELECT A WHERE C > 15") == [("a9",)]


@pytest.mark.parametrize(("text", "option"), [("u(X) :- up(X).", "-q"), ("u(V) :- truth(table,t,V).", "--tuple")])
def test_solve_asks_for_the_question_that_a_program_reads(changed, text, option):
    with pytest.raises(fdasp.InputError, match=f"needs {option}"):
        list(changed(text).solve())


def test_solve_does_not_show_private_predicates(changed):
    with pytest.raises(fdasp.RulesError, match=r"mine\.lp:2: .*private"):
        list(changed("{ _p(1) }.\n#show _p/1.").solve())


def test_solve_modes(write):
    program, db = write("p.lp", '#show. #show b(V) : keep(T), value(T,"B",V).'), database(TABLE, FDS)
    assert sorted(model["b"] for model in db.solve(program)) == [[("b1",)], [("b1",), ("b2",)]]
    assert list(db.solve(program, mode="brave")) == [{"b": [("b1",), ("b2",)]}]
    assert list(db.solve(program, mode="cautious")) == [{"b": [("b1",)]}]


def test_compare_shows_what_changes(changed):
    result = changed('fd("B","C").').compare("SELECT C", [row("b1")])
    stages = {stage.name: stage for stage in result}
    assert result.differs
    assert stages["truth values of the tuples"].extra == [{"B": "b1", "truth value": "inc"}]
    assert stages["ans↓"].missing == [{"C": "c2"}]
    assert stages["ans"].status == "agree"


def test_includes_are_found_beside_the_file(write, tmp_path, monkeypatch):
    write("inner.lp", 'fd("B","C"). #include "outer.lp".')
    monkeypatch.chdir(tmp_path.parent)
    assert not database("b c1, b c2, a", "A->B", rules=write("outer.lp", '#include "inner.lp".')).is_consistent()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\np(X) :- row(X) row(X).", "mine.lp:2: syntax error"),
        ("\n:- row(X)", "mine.lp:2: .*full stop"),
        ('%* a\n comment *%\nfd(X,"B") :- row(Y).', "(?s)mine.lp:3: unsafe.*'X'"),
        ("\n:- kepe(T).", "mine.lp:2: no rule or fact derives kepe/1; did you mean keep/1"),
        ("\n:- box(R,A).", "mine.lp:2: .*box/2; did you mean box/3"),
        ("\nblockd(T) :- tuple(T).", "mine.lp:2: nothing reads blockd/1; did you mean blocked/1"),
        ('\n:- cell(R,"A",größe).', "mine.lp:2: .*double quotes"),
        ('\n:- cell(R,"A","é\\t").', "mine.lp:2: .*escape"),
        ("\n:- cell(R,b,V).", 'mine.lp:2: .*did you mean "B"'),
        ('\n:- keep(T), value(T,"B",b1).', 'mine.lp:2: .*write "b1"'),
        ('\n:- keep(T), value(T,"B",1).', 'mine.lp:2: .*write "1"'),
        ('\n:- cell(R,"B",V), V > 15.', "mine.lp:2: V is compared with an integer"),
        ("\n:- truth(table,t,inconsistent).", "mine.lp:2: a truth value is"),
        ('\n:- cell(R,"B",V), -1 < V.', "mine.lp:2: V is compared with an integer"),
        ('\n{ p(R) : cell(R,"B",b1) } 1.', 'mine.lp:2: .*write "b1"'),
        ("\n:- truth(table,p,inc).", "mine.lp:2: no probe is called p"),
        ("\n:- row(4294967297).", "mine.lp:2: .*32-bit"),
        ("\n:- row(9).\n:- keep(_).", "mine.lp:3: there is no stable model"),
        ("\n:- row(X), X = @f(1).", "mine.lp:2: .*never run"),
        ('\n#include "absent.lp".', "mine.lp:2: .*does not exist"),
        ("\n#program step(t).", "mine.lp:2: only"),
        ("\n%* open", "mine.lp:2: .*never closed"),
    ],
)
def test_mistakes_give_the_file_the_line_and_the_cause(changed, text, words):
    with pytest.raises(fdasp.RulesError, match=words):
        changed(text).query("SELECT A", "up")


def test_a_guess_in_the_chase_leaves_no_single_chase(changed):
    with pytest.raises(fdasp.RulesError, match=r"mine\.lp:2: .*several results"):
        changed('\n{ cell(9,"A","x") }.').chase()


def test_rules_that_may_do_nothing_are_warned_about(changed):
    for text, words in [
        (':- cell(R,"b",V).', 'mine.lp:1: the table has no column "b"; did you mean "B"'),
        (':- cell(R,"B","B1").', 'mine.lp:1: the column "B" has no value "B1"'),
        (':- #max { V : cell(R,"B",V) } = 1.', "mine.lp:1: an aggregate runs over V"),
        (':~ cell(R,"B",V). [V,R]', "mine.lp:1: a weight is no integer"),
        ('fd("A,B","C").', "a dependency on 'A,B', which is no column"),
        ('warning("is odd",R) :- row(R), R = 3.', "3: is odd"),
        (library.text("keys").replace("_key_", "_own_"), "use --replace keys="),
        ("p(R) :- row(R).", "mine.lp:1: nothing reads p/1"),
        ("helper(R) :- row(R).", "mine.lp:1: nothing reads helper/1"),
        (':- cell(R,"A",V), V + 1 > 2.', "mine.lp:1: operation undefined.*integer/2"),
    ]:
        with pytest.warns(fdasp.DataWarning, match=words):
            changed(text).conflicts()


@pytest.mark.parametrize(
    "text",
    [
        ':- cell(R,"A",V), V = "box(R,A,b1), @f, V > 1", R > 9.',
        '1 { pick(T) : keep(T), value(T,"B","b2") }.',
        "-keep(T) :- tuple(T), value(T,_,_), not keep(T).",
        "answer(mine,X) :- answer(X).",
        "#defined -p/1. :- -p(1).",
    ],
)
def test_sound_rules_pass_the_lint(text):
    rules = Rules.load(fdasp.asp(text))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        lint.check(rules)
        lint.check_values(rules, lambda _: None)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (':- choice("Id","1","Boss","Zoee").', 'the column "Boss" has no value "Zoee"'),
        (':- choice("Id","1","Bos",_).', 'no column "Bos"'),
        (':- choice("Id",1,"Boss","Zoe").', 'write "1", not 1'),
        (':- kept_value(_,"Boss",zoe).', 'write "zoe", not zoe'),
        ('forbidden(T) :- value(T,"Boss",Zoe).', "Zoe is a variable"),
        ('forbidden(T) :- value(T,"Id",V), V > "250".', 'V is compared with "250" as text'),
        ('forbiden(T) :- value(T,"Boss","Zoe").', "did you mean forbidden/1"),
    ],
)
def test_slips_in_rules_about_the_repairs_are_warned_about(text, words):
    db = fdasp.Database([("1", "Zoe"), ("1", "Al")], ["Id -> Boss"], ["Id", "Boss"], rules=fdasp.asp(text))
    with pytest.warns(fdasp.DataWarning, match=words):
        db.conflicts()


def test_a_preference_under_the_default_answer_gets_a_note(cli, site):
    arguments = ["query", *site, "-q", "SELECT Id", "--variant"]
    assert "--answer up" in cli(*arguments, "majority").stderr
    assert cli(*arguments, "majority", "--answer", "consistent").stderr == cli(*arguments, "classical").stderr == ""


def test_a_replacement_must_derive_what_others_read(write):
    with pytest.raises(fdasp.RulesError, match="replaces reduction but does not derive maximal/1"):
        database(TABLE, FDS, replace={"reduction": write("r.lp", "% nothing")}).chase()
    with pytest.raises(fdasp.InputError, match="did you mean repairs"):
        database(TABLE, FDS, replace={"repair": write("r.lp", "")})


def test_an_unused_constant_is_refused(changed):
    with pytest.raises(fdasp.RulesError, match="the constant limt"):
        changed("#const limit = 9. :- row(limit).", constants={"limt": 2}).chase()


def test_scripts_never_run(changed, tmp_path):
    with pytest.raises(fdasp.RulesError, match=r"mine\.lp:1: embedded scripts"):
        changed(f"#script (python)\nopen({str(tmp_path / 'ran')!r}, 'w')\n#end.").chase()
    assert not (tmp_path / "ran").exists()


@pytest.mark.slow
def test_endless_grounding_names_the_rule(changed):
    with pytest.raises(fdasp.LimitError, match=r"time limit.*mine\.lp:2 can build"):
        changed("n(0).\nn(X+1) :- n(X).\n:- n(-1).", time_limit=3).conflicts()
    assert database(TABLE, FDS).count_repairs() == 2


def test_editing_an_installed_encoding_switches_the_shortcuts_off(root, tmp_path):
    for folder in ("fdasp", "encodings"):
        shutil.copytree(root / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "encodings/repairs.lp").open("a") as stream:
        stream.write(':- keep(Tuple), value(Tuple,"century","2 BC").\n')
    command = [sys.executable, "-m", "fdasp", "repairs", root / "examples/site.lp", "--count"]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, env={**os.environ, "PYTHONSAFEPATH": ""}
    )
    assert done.stdout == "1\n"
    assert "were edited (repairs)" in done.stderr
