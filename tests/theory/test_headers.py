"""Headers, rules, the predicate reference and the record of the stock encodings stay in step."""

from collections import Counter

import pytest

from fdasp._driver import library, stock
from fdasp._driver.rules import Rules


def public(signatures):
    return {signature for signature in signatures if not signature.startswith("_")}


@pytest.mark.parametrize(
    "name", [name for name in library.names() if not name.startswith(("run/", "questions/", "catalogue/"))]
)
def test_a_header_lists_what_the_rules_read_and_derive(name):
    header, statements = library.header(name), Rules().module(name)
    derives = public(signature for item in statements for signature in item.derives)
    reads = public(signature for item in statements for signature in item.reads)
    assert header.summary
    assert {item.signature for item in header.derives} == derives
    assert {item.signature for item in header.reads} - derives == reads - derives


def test_each_predicate_of_the_theory_is_described_once():
    items = [item for name in library.theory() for side in library.header(name)[1:] for item in side]
    assert Counter(item.signature for item in items if item.description) == {item.signature: 1 for item in items}


def test_private_predicates_belong_to_one_encoding():
    owners = Counter(
        signature
        for name in library.theory()
        for signature in {found for item in Rules().module(name) for found in item.derives | item.reads}
        if signature.startswith("_")
    )
    assert set(owners.values()) == {1}


def test_the_accelerators_know_the_present_rules():
    assert stock.edited() == (), "an encoding was edited, so its accelerators step aside; see `make stock`"
    assert set(library.CORE) <= set(stock.accepted()) <= set(library.theory()), "run `make stock`"


@pytest.mark.parametrize("name", stock.accepted())
def test_the_record_has_what_an_encoding_derives(name):
    assert stock.derives(name) == {signature for item in Rules().module(name) for signature in item.derives}
