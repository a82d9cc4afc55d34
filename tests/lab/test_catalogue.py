"""The verdicts on the paper, with each counterexample confirmed by brute force and the Python algorithms."""

import json
import re
from itertools import combinations

import cleaning_oracle
import oracle
import pytest
import sequel_oracle

from fdasp import lab
from fdasp._direct.conditions import satisfier
from fdasp._driver.rules import Rules
from fdasp.lab._search.prepare import PreparedClaim, lint
from fdasp.lab._search.shrink import steps


def lower(tuples):
    return {frozenset(some) for t in tuples for size in range(1, len(t) + 1) for some in combinations(t, size)}


def working_table(rows, fds):
    """Algorithm 2 before its reduction."""
    table = oracle.frozen(rows)
    while True:
        made = {
            frozenset((t2 | {right: t1[right]}).items())
            for t1 in map(dict, table)
            for t2 in map(dict, table)
            for left, right in fds
            if right in t1 and all(name in t1 and t1[name] == t2.get(name) for name in left)
        }
        if made <= table:
            return table
        table |= made


def query_refutes(name, case, chased, twin):
    (query,), names, fds = case.parsed_queries, case.attributes, case.fds
    holds = satisfier(query.where, names, lambda _: {})

    def condition(row):
        return holds(tuple(map(row.get, names)))

    up = oracle.over_repairs(oracle.maximal_consistent_subsets(chased, fds), query.select, condition)["up"]
    projected = [dict(zip(query.select, x, strict=True)) for x in oracle.evaluate(chased, query.select, bool)]
    inside = [(left, right) for left, right in fds if {*left, right} <= set(query.select)]
    true = {tuple(row.values()) for row in projected if oracle.truth(projected, inside, row) == "true"}
    return {
        "proposition-7-sound": set(twin.query(case.query)) - true,
        "proposition-8-up-sound": set(twin.query(case.query, "up")) - up,
        "proposition-8-up-complete": up - set(twin.query(case.query, "up")),
        "proposition-8-up-in-plus": up - true,
    }[name]


def sequel_refutes(name, case):
    (query,), limit = case.parsed_queries, oracle.least_model(case.rows, case.fds)
    holds = satisfier(query.where, case.attributes, lambda _: {})
    asked = (limit, query.select, query.tested, lambda row: holds(tuple(map(row.get, case.attributes))))
    defined, stated = sequel_oracle.answers(*asked)["sc"], sequel_oracle.proposition_5_sc(*asked)
    if name.startswith("sequel-algorithm-2"):
        stated = set(case.database(variants="sequel").as_printed().query(case.query, "sc"))
    return stated - defined if name.endswith("sound") else defined - stated


def refutes(name, case):
    if name.startswith("sequel"):
        return sequel_refutes(name, case)
    if name == "positivity-pairs":
        return oracle.conflicts(case.rows, case.fds) and not cleaning_oracle.pairs(case.rows, case.fds)
    rows, fds, twin = case.rows, case.fds, case.database().as_printed()
    chased, listed = oracle.frozen(twin.chase()), oracle.frozen(twin.inconsistent())
    derivable, inc = oracle.derivable(rows, fds), oracle.inconsistent(rows, fds)
    if case.query:
        return query_refutes(name, case, chased, twin)
    if name.startswith("proposition-5"):
        return twin.truth(case.probe) == name.rpartition("-")[2] != oracle.truth(rows, fds, case.probe)
    if name == "proposition-3-sound":
        q, closure = frozenset(case.probe.items()), oracle.closure(rows, fds, case.probe)
        beside = {(attribute, value) for t in derivable if q <= t for attribute, value in t}
        return any(a in twin.scheme_closure(case.probe) and v not in closure.get(a, ()) for a, v in beside)
    if name == "repair-procedure-maximal":
        results = {frozenset(oracle.frozen(result)) for result in twin.repairs()}
        return results - oracle.maximal_consistent_subsets(chased, fds)
    if name == "size-bound-working":
        keys = [(set(zip(c.dependency.left, c.left, strict=True)), c.dependency.right) for c in twin.conflicts()]
        delta = max([1, *(len({dict(t).get(a) for t in derivable if x <= t} - {None}) for x, a in keys)])
        return len(working_table(rows, fds)) > len(rows) * (1 + delta ** len(fds))
    return {
        "lemma-3-complete": derivable - lower(chased),
        "lemma-4-sound": listed - inc,
        "lemma-4-complete": inc - listed,
        "proposition-4-true-sound": (lower(chased) - listed) - (derivable - inc),
        "proposition-4-true-complete": (derivable - inc) - (lower(chased) - listed),
    }[name.replace("proposition-4-inc", "lemma-4")]


def test_the_known_faults_are_faults(faults):
    assert [name for name, case in faults.items() if not refutes(name, case)] == []


def test_each_false_statement_is_refuted_by_its_stored_counterexample(faults, replayed):
    assert [name for name in faults if not refutes(name, replayed(name).instance)] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "family",
    [
        "lemma",
        "proposition-[34]",
        "proposition-5",
        "proposition-[78]",
        "repair|size|positivity",
        "sequel-(algorithm|proposition-5-sc-sound)",
    ],
)
def test_each_false_statement_is_refuted_without_luck(family, faults):
    """With one random instance, the searches that no seed affects have to find it."""
    for verdict in lab.verify_all([name for name in faults if re.match(family, name)], instances=1):
        assert verdict.verdict == "refuted", verdict
        found = verdict.counterexample.instance
        assert refutes(verdict.claim, found), verdict
        assert not any(refutes(verdict.claim, step.without_duplicates()) for step in steps(found)), verdict


@pytest.mark.slow
def test_the_other_statements_survive_a_sample(catalogue, faults):
    others = [claim for name, claim in catalogue.items() if name not in faults and not claim.contrasts]
    verdicts = lab.verify_all(others, strategy="random", instances=40, attributes=3, seed=1)
    assert {verdict.claim: verdict.verdict for verdict in verdicts} == {claim.name: "not-refuted" for claim in others}


@pytest.mark.parametrize("name", ["lemma-4-sound", "proposition-8-up-sound", "proposition-8-up-complete"])
def test_a_batch_says_what_each_instance_says_alone(name, catalogue, sample, faults):
    checker, cases = PreparedClaim(catalogue[name], Rules(), True, 60).checker, [*sample, faults[name]]
    alone, together = [case for case in cases if checker.examine(case).refuted], []
    while cases and (tally := checker.check(cases)).instance:
        together.append(tally.instance)
        cases = cases[tally.checked :]
    assert together == alone != []


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["random", "exhaustive", "solver"])
def test_each_strategy_refutes_lemma_3(strategy):
    verdict = lab.verify("lemma-3-complete", strategy=strategy)
    found = verdict.counterexample
    assert {search.strategy for search in verdict.searches[:1]} == {strategy}
    assert refutes("lemma-3-complete", found.instance)
    assert found.instance.records[0][0] == "a1"
    assert (found.smallest is None) == (strategy == "random")


@pytest.mark.slow
def test_the_solver_settles_lemma_3_for_acyclic_dependencies():
    bounds = {"attributes": 3, "rows": 4, "values": 2, "dependencies": 3}
    verdict = lab.verify("lemma-3-acyclic-complete", strategy="solver", **bounds)
    (search,) = verdict.searches
    assert (verdict.verdict, search.complete, search.bounds.to_json()) == ("holds-within-bounds", True, bounds)


def test_a_claim_on_all_models_is_searched_exhaustively_instead():
    verdict = lab.verify("inclusions-down-in-up", strategy="solver", attributes=2, rows=2)
    assert [search.strategy for search in verdict.searches] == ["exhaustive"]
    assert "the solver does not apply" in verdict.note


@pytest.mark.slow
def test_the_commands(cli):
    (verdict,) = json.loads(cli("verify", "lemma-3", "--effort", 0.02, "--format", "json", code=1).stdout)
    assert (verdict["claim"], verdict["verdict"]) == ("lemma-3", "refuted")
    assert [part["verdict"] for part in verdict["parts"]] == ["holds-within-bounds", "refuted"]
    example = verdict["counterexample"]
    assert (example["attributes"], example["fds"], len(example["rows"])) == (["A", "B"], ["A -> B", "B -> A"], 3)
    assert (example["query"], example["tuple"]) == (None, None)
    names = {item["claim"] for item in json.loads(cli("claims", "--format", "json").stdout)}
    assert names >= {f"lemma-{n}" for n in range(1, 5)} | {f"proposition-{n}" for n in range(1, 9)}
    assert "did you mean lemma-3?" in cli("verify", "lema-3", code=2).stderr
    assert "is for random instances" in cli("verify", "--strategy", "solver", "--shape", "key", code=2).stderr
    assert "use the random strategy" in cli("verify", "--strategy", "exhaustive", "--attributes", 9, code=2).stderr


@pytest.mark.slow
def test_a_printed_claim_is_a_claim_file(cli, write):
    copy = write("copy.lp", cli("claims", "proposition-8-up-complete").stdout)
    assert refutes("proposition-8-up-complete", lab.verify(copy).counterexample.instance)


def test_each_file_of_the_catalogue_is_listed_and_passes_as_a_users_claim(catalogue, root):
    paths = sorted((root / "encodings/catalogue").glob("*.lp"))
    assert {path.stem for path in paths} == set(catalogue)
    assert all(claim.statement for claim in catalogue.values())
    lint([claim for claim in catalogue.values() if not claim.contrasts], Rules(), 60)
