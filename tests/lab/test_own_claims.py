"""A user's claims and variants, and the mistakes in them."""

import oracle
import pytest

import fdasp
from fdasp import lab


def test_the_false_examples_are_refuted_by_their_stored_counterexamples(root, replayed):
    claims = root / "examples/claims"
    found = replayed(claims / "no_disagreement.lp").instance
    assert oracle.conflicts(found.rows, found.fds)
    assert not oracle.violations(*oracle.frozen(found.rows), found.fds)
    found = replayed(claims / "equal_repairs.py").instance
    assert len({len(repair) for repair in oracle.repairs(found.rows, found.fds)}) > 1
    found = replayed(claims / "equivalent_covers.py").instance
    assert oracle.chase(found.rows, found.fds) != oracle.chase(found.rows, found.second_fds)


@pytest.mark.slow
def test_the_examples(root):
    claims = root / "examples/claims"
    found = lab.verify(claims / "no_disagreement.lp").counterexample.instance
    assert oracle.conflicts(found.rows, found.fds)
    assert not oracle.violations(*oracle.frozen(found.rows), found.fds)
    assert lab.verify(claims / "no_disagreement_null_free.lp", effort=0.02).verdict == "holds-within-bounds"
    found = lab.verify(claims / "equal_repairs.py", strategy="random").counterexample
    sizes = {len(repair) for repair in oracle.repairs(found.instance.rows, found.instance.fds)}
    assert len(sizes) > 1
    assert found.sides == {"smallest repair": str(min(sizes)), "largest repair": str(max(sizes))}


def test_a_function_is_a_claim():
    kinds = ("all", "consistent")

    def nothing_is_lost(db, query):
        print("this must not disturb the worker")
        return lab.subset(*(db.query(query, kind) for kind in kinds))

    found = lab.verify(nothing_is_lost).counterexample
    assert (found.instance.query, found.sides["violation"]) == ("SELECT A, B", "{a1 b1, a1 b2}")


def test_probes_and_sources_reach_a_function():
    def conclusion(db, sources, probe):
        return db.truth(probe) in {source.truth(probe) for source in sources}

    found = lab.verify(lab.claim(conclusion, lambda sources: len(sources) == 2), strategy="random").counterexample
    case = found.instance
    assert oracle.truth(case.rows, case.fds, case.probe) not in [case.database(n).truth(case.probe) for n in (1, 2)]


@pytest.mark.parametrize("strategy", ["random", "exhaustive", "solver"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("hypothesis :- row(R), not row(R). violation(x).", "vacuous"),
        (":- inconsistent. violation(K) :- conflict(_,K,_).", "true"),
        (":- not inconsistent. violation(R) :- row(R).", "refuted"),
        ('violation(x) :- cell(_,"B","b2"), not cell(_,"B","b1"), not cell(_,"A",_).', "refuted"),
        ("hypothesis :- not lhs(_,1,_). violation(R) :- row(R).", "refuted"),
        ("violation(T) :- tuple(T), not keep(T).", "refuted"),
    ],
    ids=["vacuous", "constraint", "constraint-refuted", "named-values", "left-sides", "some-repair"],
)
def test_the_strategies_agree(text, expected, strategy, write):
    knobs = {"attributes": 2, "rows": 2}
    if strategy == "random":
        knobs |= {"instances": 100, "null_rate": 0.4, "dependencies": 0 if "lhs" in text else 2}
    true = "not-refuted" if strategy == "random" else "holds-within-bounds"
    verdict = lab.verify(write("claim.lp", text), strategy=strategy, **knobs)
    assert verdict.verdict == (true if expected == "true" else expected)


def test_the_count_of_instances_that_met_the_hypothesis(write):
    """Over one attribute with two values: no row, one row, two rows."""
    claim = write("claim.lp", "hypothesis :- row(_). violation(x) :- inconsistent.")
    (search,) = lab.verify(claim, strategy="exhaustive", attributes=1, values=2).searches
    assert (search.instances, search.met) == (3, 2)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("c.lp", "\nviolation(X) :- row(X", r"c\.lp:2: syntax error"),
        ("c.lp", "\n\nviolation(X) :- not row(X).", r"c\.lp:3: unsafe variables"),
        ("c.lp", "\nviolation(T) :- printed_tupel(T).", r"c\.lp:2: .*printed_tupel/1; did you mean printed_tuple/1"),
        ("c.lp", "violaton(T) :- tuple(T).", r"c\.lp:1: nothing reads violaton/1; did you mean violation/1"),
        ("c.lp", "hypotesis. violation(T) :- tuple(T).", r"c\.lp:1: .*did you mean hypothesis/0"),
        ("c.lp", "hypothesis :- acyclic.", r"c\.lp:1: no rule derives violation/1"),
        ("c.lp", "left(1). right(1).\nclaimed(equal).", r"c\.lp:2: claimed/1 takes"),
        ("c.lp", "left(1).\nclaimed(left_in_right).", r"c\.lp:2: .*no rule derives right/1"),
        ("c.lp", "violation(R) :- cell(R,a,_).", r'c\.lp:1: .*double quotes.*"A"'),
        ("c.lp", "violation(R) :- cell(R,é,_).", r"c\.lp:1: .*only stand in a string"),
        ("c.lp", "#script (python)\nprint(1)\n#end.", r"c\.lp:1: embedded scripts are never run"),
        ("c.py", "\ndef conclusion(db)\n    return True", r"c\.py:2: syntax error"),
        ("c.py", "\nimport no_such_module", r"c\.py:2: ModuleNotFoundError"),
        ("c.py", "raise SystemExit", r"c\.py:1: SystemExit"),
        ("c.py", "def conclude(db): ...", r"c\.py:1: a claim defines conclusion"),
        ("c.py", "\ndef conclusion(table): ...", r"c\.py:2: .*not table"),
        ("c.txt", "", r"c\.txt: a claim file's name ends in"),
    ],
)
def test_mistakes_give_the_file_the_line_and_the_cause(name, text, message, write):
    with pytest.raises(fdasp.InputError, match=message):
        lab.verify(write(name, text))


def test_an_undefined_operation_is_reported(write):
    with pytest.warns(fdasp.DataWarning, match=r"c\.lp:2: operation undefined"):
        lab.verify(write("c.lp", "\nviolation(V+1) :- cell(_,_,V)."), strategy="random", instances=5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return 1 / 0", "c.py:5: ZeroDivisionError"),
        ("return None", "c.py:2: returned NoneType"),
        ("os._exit(1)", "crashed"),
        ("while True: pass", "more than 2 s"),
    ],
)
def test_a_claim_that_crashes_or_hangs_is_unknown(body, cause, write):
    text = f"import os\ndef conclusion(instance):\n    if len(instance.rows) < 2:\n        return True\n    {body}\n"
    verdict = lab.verify(write("c.py", text), instance_limit=2 if "while" in body else 30, workers=1)
    assert (verdict.verdict, len(verdict.undecided.instance.rows)) == ("unknown", 2)
    assert cause in verdict.note


@pytest.mark.slow
def test_endless_grounding_is_unknown_and_its_instance_is_saved(cli, write, tmp_path):
    write("c.lp", "n(0) :- row(_).\nn(N+1) :- n(N).\nviolation(x) :- n(-1).")
    done = cli("verify", "c.lp", "--strategy", "random", "--instances", 1, "--instance-limit", 1, code=3)
    assert "c.lp: unknown" in done.stdout
    assert "c.lp:2" in done.stdout
    assert "cell(1," in (tmp_path / "c.undecided.lp").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_variant_keeps_some_claims_and_breaks_others(root):
    """Without a chase, no conflict is invented, and the boxes do not satisfy the dependencies."""
    names = ["lemma-1-unique", "lemma-1-model"]
    kept, broken = lab.verify_all(names, effort=0.02, replace={"least_model": root / "examples/variants/classical.lp"})
    assert (kept.verdict, broken.verdict) == ("holds-within-bounds", "refuted")
    found = broken.counterexample.instance
    assert oracle.chase(found.rows, found.fds) != oracle.frozen(found.rows)


def test_a_variant_that_changes_nothing_is_the_same_as_stock(write):
    pairs = write("pairs.lp", "rival(Row,Other) :- row(Row), row(Other), Row != Other.")
    verdict = lab.verify("same-as-stock", replace={"rivals": pairs}, strategy="random", instances=50)
    assert [part.verdict for part in verdict.parts] == ["not-refuted"] * 4


def test_a_variant_without_a_model_differs(write):
    found = lab.verify("same-as-stock-chase", rules=write("strict.lp", ":- inconsistent.")).counterexample
    assert (len(found.instance.rows), found.sides["variant"]) == (2, "no stable model")


@pytest.mark.slow
def test_the_smallest_table_on_which_a_variant_differs(root):
    found = lab.verify("same-as-stock-repairs", rules=root / "examples/variants/largest.lp").counterexample
    assert len({len(repair) for repair in oracle.repairs(found.instance.rows, found.instance.fds)}) > 1
    assert (len(found.instance.rows), len(found.instance.attributes), bool(found.smallest)) == (3, 3, True)
    with pytest.raises(fdasp.InputError, match="give --rules or --replace"):
        lab.verify("same-as-stock")


def test_a_replaced_encoding_and_a_constant_take_effect(cli, write):
    write("all.lp", "#const on = 0. maximal(Row) :- row(Row), on = 1.")
    options = ["encodings-chase", "--replace", "reduction=all.lp", "--format", "json", "--strategy", "exhaustive"]
    assert '"rows": [{"A": "a1"}]' in cli("verify", *options, code=1).stdout
    assert '"rows": [{"A": "a1", "B": "b1"}, {"A": "a1"}]' in cli("verify", *options, "-c", "on=1", code=1).stdout
