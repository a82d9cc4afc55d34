"""The lab can fail: with any one rule of the encodings taken out, its checks notice."""

import re
from dataclasses import replace

import edits
import pytest

import fdasp
from fdasp import lab
from fdasp._driver import library
from fdasp._driver.rules import Rules
from fdasp._model.query import Compare
from fdasp.lab._claims.given import GivenTable
from fdasp.lab._instances import several
from fdasp.lab._search.prepare import PreparedClaim

pytestmark = pytest.mark.slow

# Rules whose absence no check can see, by encoding, as patterns in which each variable is X.
UNSEEN = {
    # The lab gives attribute/1, writes a left side of one attribute bare, and takes a long one apart itself.
    "schema": r"^attribute|X = \(X,\)|^error",
    # fdasp writes every value as a string, and incomparable/2 gives only a warning.
    "selection": r"^rank|^incomparable",
    # Merging uses only the knowledge order and its least upper bound.
    "belnap": r"^(below\(truth|negation|_lower|_glb|disjunction|conjunction|otimes)",
    # Each rule for `inconsistent` follows from the other.
    "conflicts": r"^inconsistent",
    # Equal boxes give equal tuples, so keeping both changes no tuple of D*.
    "reduction": r"X < X",
    # The lab gives fd/2 too.
    "merge": r"^fd",
    # Both sides of a claim lose the answers over several attributes. test_sequel_claims.py has brute force for those.
    "factored/views": r"^_view_prefix\(X,\(X",
}
LONG_KEYS = ("a1 b1 c1 d1", "a1 b1 c1 d1 e1", "a1 b1 c1 d1 e1 f1", "a1 b1 c1 d1 e1 f1 g1")
PRINTED = [f"algorithm_{number}" for number in range(1, 7)]
PRINTED += ["disputes", "names", "repair_procedure", "sequel_algorithm_2", "sequel_proposition_5", "tuples"]
ENCODINGS = [*library.CORE, "factored/views", *(f"printed/{name}" for name in PRINTED)]


def union_on_rivals():
    """One key with two values, and a block that asks for each. Only their union has a certain answer."""
    blocks = [several.block_of(["r"], ["t1.A"], [Compare("t1.B", "=", value)]) for value in ("1", "2")]
    rows, key = (("1", "1"), ("1", "2")), fdasp.Dependency(("r.A",), "r.B")
    return several.JoinInstance(("r.A", "r.B"), rows, (key,), (several.union_of(blocks),))


@pytest.fixture(scope="module")
def checks(catalogue, faults, sample, instance):
    """Each claim's checker, its instances, and whether they refute it."""
    clash = instance("a1 b1, a1 b2", "A>B", probe="a1")
    splits = [((1, 1), (1, 2)), ((1, 2), (1,)), ((1, 1), (2,))]
    merges = [replace(clash, row_sources=rows, fd_sources=(owners,)) for rows, owners in splits]
    merges += [replace(item, probe_records=(("a1", "b1"),)) for item in merges]
    merges += [
        replace(instance("a1 b1, a1", "A>B", probe=t), row_sources=(1, 2), fd_sources=((1,),)) for t in ("a1", "b1")
    ]
    known = [
        instance("a1 b1", "A>B", probe="a1 b2"),
        *faults.values(),
        instance("a1 b1 c1 d1 e1, a1 b1 c1 e2", "ABC>D"),
        instance("b1 c1, a1 b1", "B>A"),
        *(instance(f"{key} h1, {key} i1", f"{key[::3].upper()}>H") for key in LONG_KEYS),
        instance("a1 b1, a1 b2", "A>B", "SELECT A WHERE B <> 'b3'"),
        instance("a1 b1 c1, a1 b1 c2", "A>C", "SELECT A WHERE B = 'b1'"),
        instance("a1 b1 c1, a1 b2 c1, a2 b1", "C>B", "SELECT B"),
    ]
    faults = faults | {"union-of-blocks": union_on_rivals()}
    found = {}
    for name in sorted(catalogue, key=lambda name: (name not in faults, not name.startswith("encodings"))):
        if not catalogue[name].contrasts:
            checker = PreparedClaim(catalogue[name], Rules(), True, 60).checker
            if name in faults:
                cases = [faults[name]]
            elif several.TABLES in checker.needs:
                cases = [union_on_rivals()]
            elif "sources" in checker.needs:
                cases = merges
            elif "second_fds" in checker.needs:
                cases = [replace(clash, second_fds=(fdasp.Dependency(("B",), "A"),))]
            else:
                cases = [item for item in known if all(getattr(item, need, None) for need in checker.needs)]
                cases += sample[:12]
            found[name] = (checker, cases, name in faults, checker.check(cases).met)
    return found


def without(checker, rule):
    gone = {at for at, line in enumerate(checker.text.split("\n")) if line == rule}
    lines = [line for at, line in enumerate(checker.lifted.text.split("\n")) if at not in gone]
    return replace(checker, lifted=replace(checker.lifted, text="\n".join(lines)))


def catalogue_notices(rule, checks):
    """A true claim is refuted or meets its hypothesis less often, or a false one stands."""
    for checker, cases, refuted, met in checks.values():
        if rule in checker.text.split("\n"):
            tally = without(checker, rule).check(cases)
            if bool(tally.instance) != refuted or tally.met < met:
                return True
    return False


def seen_rules(encoding):
    rules = [item.text for item in Rules().module(encoding) if item.kind == "Rule"]
    return [rule for rule in rules if not re.search(UNSEEN.get(encoding, "^$"), edits.shape(rule))]


def test_the_checks_pass_on_the_whole_encodings(checks):
    for name, (checker, cases, refuted, met) in checks.items():
        assert (bool(checker.check(cases).instance), met > 0) == (refuted, True), name


@pytest.mark.parametrize("encoding", [name for name in ENCODINGS if name != "selection"])
def test_the_catalogue_notices_each_missing_rule(encoding, checks):
    assert seen_rules(encoding)
    assert [rule for rule in seen_rules(encoding) if not catalogue_notices(rule, checks)] == []


CONDITIONS = [
    "A = 'a2' OR (NOT (B = 'b2') AND B <> 'b3')",
    *(f"N {operator} 10" for operator in ("<", "<=", ">", ">=")),
    "A < B",
    "N < M",
    "N = '9'",
    "A IN ('a1', 'c')",
    "N IN (9, 11)",
]


@pytest.mark.filterwarnings("ignore")
def test_the_comparison_with_stock_notices_each_missing_rule_of_the_selection(catalogue):
    """Both sides of a claim on queries share the selection, so only the stock rules can tell."""
    rows = [("a1", "b1", 9, 10), ("a2", "b2", 10, 9), ("a3", "b2", 11, 9), ("c", "b3", "9", 9)]
    db = fdasp.Database(rows, ["A -> B"], ["A", "B", "N", "M"])
    contrast = PreparedClaim(catalogue["same-as-stock-answers"], Rules(), True, 60).checker
    cases = [GivenTable(db, f"SELECT A WHERE {where}", None, None, None).instance(contrast) for where in CONDITIONS]

    def is_noticed(gone):
        return bool(replace(contrast, variant=without(contrast.variant, gone)).check(cases).instance)

    assert not is_noticed(None)
    assert [rule for rule in seen_rules("selection") if not is_noticed(rule)] == []


@pytest.mark.parametrize(
    ("claim", "options"),
    [
        ("encodings-repairs", {"variants": "majority"}),
        ("inclusions-undisputed-in-up", {"replace": {"repairs": fdasp.asp("{ keep(Tuple) } :- tuple(Tuple).")}}),
    ],
)
def test_wrong_repairs_are_noticed(claim, options, instance):
    case = instance("a1 b1, a1 b2, a3 b3", "A>B", "SELECT A")
    cycle = instance("a1 b1, a1 b2, b1", "A>B B>A", "SELECT A")
    assert "refuted" in {lab.replay(item, claim, **options).verdict for item in (case, cycle)}
    assert {lab.replay(item, claim).verdict for item in (case, cycle)} == {"not-refuted"}


def test_one_missing_repair_is_noticed_though_each_two_of_its_tuples_are_in_another(instance):
    case = instance("a1 b1, a1 b2, a2 b1, a2 b2, a3 b1, a3 b2", "A>B")
    not_all_b1 = fdasp.asp(':- #count { Tuple : keep(Tuple), value(Tuple,"B","b1") } = 3.')
    found = lab.replay(case, "encodings-repairs", rules=not_all_b1).counterexample
    assert found.sides["violation"] == "{in_no_repair(a1 b1 a2 b1 a3 b1)}"
