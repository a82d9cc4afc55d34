"""Searches that keep one schema: given by the user, or solved for a rare hypothesis."""

from itertools import combinations, product

import oracle
import pytest

import fdasp
from fdasp import Dependency, lab
from fdasp._driver.rules import Rules
from fdasp.lab._campaigns import workers
from fdasp.lab._campaigns.campaign import Campaign
from fdasp.lab._campaigns.log import CampaignLog
from fdasp.lab._claims.claim import resolve
from fdasp.lab._instances.schema import given
from fdasp.lab._search.plan import Settings

CONSISTENT = "violation(Key) :- conflict(_,Key,_)."
SHOP = "shelf, aisle no -> item; item -> price"
SHOP_FDS = (Dependency(("shelf", "aisle no"), "item"), Dependency(("item",), "price"))


@pytest.mark.parametrize(
    ("fds", "width", "attributes", "stated"),
    [
        (SHOP, None, ("shelf", "aisle no", "item", "price"), ["shelf, aisle no -> item", "item -> price"]),
        ("BC -> A", 4, ("A", "B", "C", "D"), ["B, C -> A"]),
        (["ID -> NAME", Dependency(("id",), "b")], 5, ("ID", "NAME", "b", "A", "C"), ["ID -> NAME", "ID -> b"]),
        ([], 2, ("A", "B"), []),
    ],
)
def test_a_schema_has_the_columns_that_its_dependencies_name(fds, width, attributes, stated):
    schema = given(fds, width)
    assert (schema.attributes, [*map(str, schema.fds)]) == (attributes, stated)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"fds": []}, "name no column"),
        ({"fds": ["item price"]}, "no arrow"),
        ({"fds": "missing.fds"}, "missing.fds"),
        ({"fds": [3]}, "a dependency is text"),
        ({"fds": SHOP, "attributes": 0}, "attributes must be"),
        ({"fds": SHOP, "dependencies": 1}, "leave out dependencies"),
        ({"fds": "k -> a, b, c, d, e, f", "strategy": "solver"}, "at most 6 attributes"),
    ],
)
def test_a_bad_schema_is_refused(options, words):
    with pytest.raises(fdasp.InputError, match=words):
        lab.verify("lemma-2-sound", **options)


@pytest.mark.parametrize("strategy", ["auto", "random", "exhaustive", "solver"])
def test_each_strategy_and_the_shrinking_keep_the_schema(strategy, write):
    found = lab.verify(write("c.lp", CONSISTENT), fds=SHOP, strategy=strategy, workers=1).counterexample.instance
    assert (found.attributes, found.fds) == (("shelf", "aisle no", "item", "price"), SHOP_FDS)
    assert len(found.rows) == 2
    assert oracle.conflicts(found.rows, found.fds)


def test_the_exhaustive_search_sees_each_table_of_the_schema(write):
    claim = write("c.lp", "violation(1) :- conflict(_,_,_), not fd(_,_).")
    verdict = lab.verify(claim, fds="town -> zip", strategy="exhaustive", rows=2, symmetry=False, workers=1)
    rows = [row for row in product(range(3), repeat=2) if any(row)]
    assert verdict.searches[0].instances == sum(len([*combinations(rows, size)]) for size in range(3))
    assert verdict.verdict == "holds-within-bounds"
    assert verdict.to_json()["exhausted"] == [{"rows": 2, "values": 2}]
    assert verdict.to_json()["schema"] == {"attributes": ["town", "zip"], "fds": ["town -> zip"]}


def test_the_command_takes_files_and_text_and_a_log_tells_schemas_apart(cli, write):
    write("c.lp", 'violation(Key) :- conflict(_,Key,"price").')
    write("shop.fds", "item -> price\n")
    common = ("verify", "c.lp", "--strategy", "solver", "--rows", "2", "--log", "log", "--workers", "1")
    assert "holds-within-bounds" in cli(*common, "--fd", "price -> item").stdout
    said = cli(*common, "--fds", "shop.fds", "--fd", "shelf -> item", "--save", ".", code=1).stdout
    assert "dependencies: item -> price; shelf -> item" in said
    assert "item    price    shelf" in cli("verify", "--replay", "c.counterexample.lp", code=1).stdout
    assert "leave out --fd" in cli("verify", "--replay", "c.counterexample.lp", "--fd", "a -> b", code=2).stderr


def test_a_query_quotes_the_names_that_sql_would_misread():
    def answers_fit(db, query):
        return set(db.query(query)) <= set(db.query(query, "all"))

    verdict = lab.verify(answers_fit, fds="from -> 2024", strategy="random", instances=5, workers=1)
    assert verdict.verdict == "not-refuted"


def test_a_campaign_shrinks_an_instance_from_elsewhere(write):
    schema = given(SHOP)
    records = (("x", "y", "nut", "low"), ("x", "z", "bolt", "low"), ("w", "z", "nut", "high"))
    with workers.local(1, 10) as place:
        campaign = Campaign(Settings(schema=schema), Rules(), place, CampaignLog(), 10)
        claim = resolve(write("c.lp", CONSISTENT))
        found = campaign.refutation(claim, lab.Instance(schema.attributes, records, schema.fds))
    assert found.instance.rows == [{"item": "item_1", "price": "price_1"}, {"item": "item_1", "price": "price_2"}]
    assert (found.instance.fds, found.failure) == (SHOP_FDS, "")


@pytest.mark.slow
def test_guided_and_varied_instances_keep_the_schema():
    wanted = SHOP_FDS

    def is_of_the_shop(instance):
        return instance.attributes == ("shelf", "aisle no", "item", "price", "A") and set(instance.fds) == set(wanted)

    verdict = lab.verify(is_of_the_shop, fds=SHOP, attributes=5, effort=0.05)
    assert verdict.counterexample is None
    assert {"guided random", "varied random"} <= {search.strategy for search in verdict.searches if search.instances}


# Two keys of three attributes each, with none in common, determine one attribute.
TWO_KEYS = """
shared :- fd(One,_), fd(Other,_), One < Other, lhs(One,_,Attr), lhs(Other,_,Attr).
rare :- fd(One,Rhs), fd(Other,Rhs), One < Other, width(One,3), width(Other,3), not shared.
"""
CERTAIN = "left(Item) :- answer(Item). right(Item) :- certain_up(Item). claimed(left_in_right)."


@pytest.mark.slow
@pytest.mark.parametrize(
    ("hypothesis", "conclusion"),
    [("hypothesis :- rare.", CERTAIN), ("hypothesis :- rare, null_free.", CONSISTENT), (":- not rare.", CONSISTENT)],
)
def test_a_rare_hypothesis_is_solved_for(hypothesis, conclusion, write):
    found = lab.verify(write("c.lp", TWO_KEYS + hypothesis + conclusion), effort=0.1).counterexample.instance
    pairs = combinations((item for item in found.fds if len(item.left) == 3), 2)
    assert any(one.right == other.right and len({*one.left, *other.left}) == 6 for one, other in pairs)
    assert oracle.conflicts(found.rows, found.fds)


@pytest.mark.slow
def test_a_true_claim_with_a_rare_hypothesis_is_not_vacuous_unless_the_bounds_exclude_it(write):
    claim = write("c.lp", TWO_KEYS + "hypothesis :- rare." + CERTAIN.replace("left_in_right", "right_in_left"))
    assert lab.verify(claim, effort=0.05).verdict == "not-refuted"
    assert lab.verify(claim, effort=0.05, dependencies=1).verdict == "vacuous"
