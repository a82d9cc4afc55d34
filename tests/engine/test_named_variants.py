"""Variants by name: the same as their old paths, and clear about what does not combine."""

from pathlib import Path

import pytest

import fdasp
from fdasp import lab
from fdasp._driver import variants

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
OLD = Path(__file__).parents[2] / "examples/variants"
ROWS = [
    {"A": "a", "B": "b1", "C": "c", "src": "aa"},
    {"A": "a", "B": "b2", "src": "x"},
    {"A": "a", "B": "b2", "src": "y"},
]


def values_of_b(**options):
    db = fdasp.Database(ROWS, ["A -> B", "A -> C"], **options)
    return sorted({row["B"] for row in repair}.pop() for repair in db.repairs())


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ([], ["b1", "b2"]),
        ("majority", ["b2"]),
        (["majority", "majority"], ["b2"]),
        (["trusted"], ["b1"]),
        (["majority", "trusted"], ["b1"]),
        (["majority+trusted"], ["b1"]),
        (["classical", "largest"], ["b2"]),
    ],
)
def test_variants_combine(names, expected):
    assert values_of_b(variants=names) == expected


def test_the_old_paths_include_the_variants():
    assert values_of_b(rules=OLD / "majority.lp") == ["b2"]
    assert values_of_b(rules=OLD / "largest.lp", replace={"least_model": OLD / "classical.lp"}) == ["b2"]


def test_with_rules_and_the_lab_take_variants():
    db = fdasp.Database(ROWS, ["A -> B"], variants=["majority"])
    assert (db.count_repairs(), db.with_rules().count_repairs()) == (1, 2)
    assert db.with_rules().with_rules(variants=["trusted"]).count_repairs() == 1
    assert lab.verify("same-as-stock-repairs", variants=["majority"], workers=1).verdict == "refuted"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variants": ["majorty"]}, "no variant 'majorty'; did you mean majority"),
        ({"variants": [3]}, r"a name, a path or fdasp.asp\(text\), not int"),
        ({"variants": ["classical"], "replace": {"least_model": fdasp.asp("a.")}}, "classical replaces least_model"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(fdasp.InputError, match=message):
        fdasp.Database(ROWS, ["A -> B"], **options)


def test_the_index_names_only_what_exists():
    for item in variants.by_name().values():
        assert {*item.needs, *item.refuses} <= variants.by_name().keys()
        assert item.summary
        assert "#include" not in item.text()


def test_the_majority_among_1000_values_leaves_those_with_two_votes():
    rows = [("a", f"b{n}") for n in (*range(1000), *range(0, 1000, 4))]
    assert fdasp.Database(rows, ["A -> B"], ["A", "B"], variants="majority").count_repairs() == 250
