"""The encodings under `python -m clingo`, on hand-written facts, with no driver."""

import subprocess
import sys

import pytest

ORDER = ["true", "inc", "unkn", "false"]
LETTERS = dict(zip("tbnf", ORDER, strict=True))
# The paper's Figure 3, row by row.
TABLES = {
    "disjunction": "tttt tbtb ttnn tbnf",
    "conjunction": "tbnf bbff nfnf ffff",
    "oplus": "tbtb bbbb tbnf bbff",
    "otimes": "ttnn tbnf nnnn nfnf",
}


@pytest.fixture
def run(root, clingo):
    def run(entry, *more):
        return clingo(root / f"encodings/run/{entry}.lp", *more)

    return run


@pytest.fixture
def example(root):
    return root / "examples/site.lp", root / "examples/site_questions.lp"


def named(model, name):
    return {atom for atom in model if atom.startswith(name + "(")}


def test_the_running_example(run, example):
    (chase,) = run("chase", *example, 0)
    assert "inconsistent" in chase
    assert named(chase, "conflict") == {"conflict(id,i2,century)"}
    assert len(run("expand", *example)[0]) == 7
    assert len(run("inconsistent", *example)[0]) == 18
    assert named(run("truth", *example)[0], "truth") == {"truth(table,late_i2,inc)", "truth(table,armed_i1,false)"}
    assert named(run("query", *example)[0], "consistent_answer") == {"consistent_answer(i1)", "consistent_answer(i2)"}
    assert [len(model) for model in run("repairs", *example, 0)] == [5, 5]
    assert named(run("certain", *example, 0, "--enum-mode=cautious")[-1], "up") == {"up(i1)"}


def test_belnap(root, clingo):
    (model,) = clingo(root / "encodings/belnap.lp", 0)
    for name, table in TABLES.items():
        lines = zip(ORDER, table.split(), strict=True)
        cells = [
            (left, right, LETTERS[result]) for left, line in lines for right, result in zip(ORDER, line, strict=True)
        ]
        assert named(model, name) == {f"{name}({','.join(cell)})" for cell in cells}
    assert named(model, "negation") == {f"negation({LETTERS[a]},{LETTERS[b]})" for a, b in ("tf", "bb", "nn", "ft")}
    strict = {"knowledge": "nt nf tb fb nb", "truth": "fn fb nt bt ft"}
    pairs = [(order, *pair) for order in strict for pair in [*strict[order].split(), "tt", "bb", "nn", "ff"]]
    assert named(model, "below") == {f"below({order},{LETTERS[a]},{LETTERS[b]})" for order, a, b in pairs}


def test_sources_with_their_own_dependencies(run, write):
    facts = """cell(1,a,a). cell(1,b,b). cell(1,c,c). source(1,one).
               cell(2,b,b). cell(2,c,c2). source(2,two). source_fd(two,b,c).
               probe(t,b,b). probe(t,c,c2)."""
    assert run("merge", write("in.lp", facts)) == [
        {"truth(source(one),t,unkn)", "truth(source(two),t,true)", "combined(t,true)", "truth(table,t,inc)"}
    ]


def test_integers_compare_as_numbers(run, write):
    facts = "cell(1,n,9). cell(2,n,10). cell(3,n,many). select(1,n). where(compare(n,lt,number(10)))."
    assert run("query", write("in.lp", facts)) == [{"answer(9)", "consistent_answer(9)", "incomparable(n,many)"}]


@pytest.mark.parametrize("length", [1, 2, 6, 7, 12])
def test_left_sides_of_any_length(run, write, length):
    left = "(" + ",".join(f"a{at}" for at in range(1, length + 1)) + "," * (length == 1) + ")"
    facts = "".join(f"cell(1..2,a{at},x)." for at in range(1, length + 1)) + f"cell(1,b,y). fd({left},b)."
    (model,) = run("chase", write("in.lp", facts))
    assert ("box(2,b,y)" in model) == (not named(model, "error")) == (length <= 6)
    if length > 6:
        assert not named(model, "box")
        helpers = "".join(f"lhs({left},{at},a{at})." for at in range(1, length + 1))
        assert "box(2,b,y)" in run("chase", write("in.lp", facts + helpers))[0]


def test_the_grounding_of_repairs_is_linear(root, write):
    def rules(tuples):
        """All tuples conflict with each other, so a constraint per pair would be quadratic."""
        facts = write("in.lp", f"cell(1,a,x). cell(1,b,1..{tuples}). fd(a,b).")
        command = [sys.executable, "-m", "clingo", "--mode=gringo", root / "encodings/run/repairs.lp", facts]
        return len(subprocess.run(command, capture_output=True, check=True).stdout.split())

    assert rules(400) < 4.2 * rules(100)
