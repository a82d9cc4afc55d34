"""Counterexamples as files, in a notebook, in LaTeX and on a terminal."""

import pytest

import fdasp
from fdasp import lab

NASTY = '<b>\\input{x} 100% _$&#^~[1] "q"\x1b[2J\n). x(y).'


@pytest.fixture
def saved(root):
    return (root / "tests/lab/fixtures/counterexample_format_1.lp").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["proposition-5-false", "proposition-8-up-sound", "proposition-8-up-complete"])
def test_a_saved_counterexample_runs_under_clingo_and_replays(name, faults, tmp_path, clingo):
    found = lab.replay(faults[name], name).counterexample
    found.save(tmp_path / "found.lp")
    assert "refuted" in clingo("found.lp")[-1]
    assert lab.replay(tmp_path / "found.lp").counterexample == found


def test_format_1_replays_and_follows_edits(saved, write):
    verdict = lab.replay(write("old.lp", saved))
    assert (verdict.claim, verdict.verdict) == ("lemma-3-complete", "refuted")
    assert verdict.counterexample.sides["violation"] == "{a2 b2}"
    assert lab.replay(write("edited.lp", saved.replace('fd("B","A").', ""))).verdict == "not-refuted"
    assert lab.replay(write("old.lp", saved), "lemma-3-acyclic").verdict == "vacuous"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format 1", "format 2", r"f\.lp:1: format 2 is from a later release"),
        ("% fdasp counterexample", "% other", r"f\.lp:1: this is not a counterexample"),
        ('fd("B","A").', 'cell(1,"A","a9").', r"f\.lp: 1 has two values for A"),
        ("%% claim\n", "%% claim\n#script (python)\n#end.\n", r"f\.lp:\d+: embedded scripts are never run"),
    ],
)
def test_bad_files(old, new, message, saved, write):
    with pytest.raises(fdasp.InputError, match=message):
        lab.replay(write("f.lp", saved.replace(old, new)))


def test_the_command_saves_and_replays_a_python_claim_only_when_it_is_named(cli, write, tmp_path):
    write("few.py", "def conclusion(instance):\n    return len(instance.rows) < 2\n")
    cli("verify", "few.py", "--save", "out", code=1)
    assert r"\begin{tabular}" in (tmp_path / "out/few.counterexample.tex").read_text()
    assert "name the claim too" in cli("verify", "--replay", "out/few.counterexample.lp", code=2).stderr
    assert "few.py: refuted" in cli("verify", "few.py", "--replay", "out/few.counterexample.lp", code=1).stdout


def test_text_stays_text(write, tmp_path):
    case = lab.Instance((NASTY, "B"), ((NASTY, None),), (fdasp.Dependency((NASTY,), "B"),))
    verdict = lab.replay(case, write("c.lp", "violation(Val) :- cell(_,_,Val)."))
    found = verdict.counterexample
    assert "\x1b" not in str(verdict)
    assert r"\x1b[2J\n" in str(verdict)
    assert "<td>&lt;b&gt;" in verdict._repr_html_()
    assert "<b>\\input" not in verdict._repr_html_()
    escaped = r"\textless{}b\textgreater{}\textbackslash{}input\{x\} 100\% \_\$\&\#\textasciicircum{}\textasciitilde{}"
    assert escaped + "{[}1{]}" in found.to_latex()
    assert r"\input" not in found.to_latex()
    found.save(tmp_path / "found.lp")
    assert lab.replay(tmp_path / "found.lp").counterexample.instance.rows == case.rows


def test_latex_and_html_show_the_table_and_both_sides(faults):
    found = lab.replay(faults["lemma-3-complete"], "lemma-3-complete").counterexample
    assert "A & B \\\\\n\\hline\n$a_{1}$ & $b_{1}$ \\\\" in found.to_latex()
    assert found.to_latex().isascii()
    assert "<th>A</th><th>B</th>" in found._repr_html_()
    assert "<b>violation:</b> {a2 b1}" in found._repr_html_()
