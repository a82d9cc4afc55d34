"""The lab's reading of the sequel, against brute force, the Python algorithm and the variant's rules."""

import oracle
import pytest
import sequel_oracle

from fdasp import lab
from fdasp._direct.conditions import satisfier
from fdasp._driver.rules import Rules
from fdasp.lab._claims.claim import from_file
from fdasp.lab._search.prepare import PreparedClaim

KINDS = ("wc", "c", "sc", "msc")


@pytest.fixture
def derived(write, sample, faults):
    """Each instance with the answers that a predicate of the lab gives it, by kind."""

    def run(predicate):
        claim = from_file(write("sides.lp", f"left((Kind,Answer)) :- {predicate}(Kind,Answer). violation(0) :- 0 = 1."))
        instances = [*sample, *(case for name, case in faults.items() if name.startswith("sequel"))]
        sides = PreparedClaim(claim, Rules(), True, 60).checker.left_sides(instances)
        for case, (items,) in zip(instances, sides, strict=True):
            yield case, {kind: {flat(answer) for own, answer in items if own.name == kind} for kind in KINDS}

    return run


def flat(answer):
    return (*flat(answer[0]), answer[1]) if isinstance(answer, tuple) else (answer,)


def asked(case):
    (query,) = case.parsed_queries
    holds = satisfier(query.where, case.attributes, lambda _: {})
    limit = oracle.least_model(case.rows, case.fds)
    return limit, query.select, query.tested, lambda row: holds(tuple(map(row.get, case.attributes)))


def test_definition_6(derived):
    for case, found in derived("sequel_answer"):
        assert found == sequel_oracle.answers(*asked(case)), case


def test_item_2_of_proposition_5(derived):
    for case, found in derived("characterised"):
        assert found["sc"] == sequel_oracle.proposition_5_sc(*asked(case)), case


def test_both_forms_of_algorithm_2_agree(derived):
    for case, found in derived("printed_answer"):
        twin = case.database(variants="sequel").as_printed()
        assert found == {kind: set(twin.query(case.query, kind)) for kind in KINDS}, case


def test_the_variant_computes_definition_6(write):
    claim = write(
        "same.lp",
        """left((Kind,Answer)) :- answer(Kind,Answer). right((Kind,Answer)) :- sequel_answer(Kind,Answer).
        claimed(left_in_right; right_in_left).""",
    )
    knobs = {"attributes": 4, "rows": 5, "values": 2, "shape": "cyclic", "conditions": 1}
    assert lab.verify(claim, variants="sequel", strategy="random", instances=200, **knobs).verdict == "not-refuted"
