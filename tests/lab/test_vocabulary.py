"""encodings/printed/ against the Python twins, and encodings/claims/ against brute force."""

from collections import Counter

import oracle
import pytest

from fdasp._direct.conditions import satisfier
from fdasp._driver import library, solving, terms
from fdasp._driver.asp_files import File
from fdasp._driver.linking import vocabulary
from fdasp._driver.rules import Rules
from fdasp.lab import Claim
from fdasp.lab._claims.asp import AspChecker
from fdasp.lab._claims.link import link


@pytest.fixture(scope="module")
def cases(sample, faults, instance):
    asked = instance("a1", "", "SELECT A", "a1")
    faulty = [
        type(item)(
            item.attributes,
            item.records,
            item.fds,
            item.parsed_queries or asked.parsed_queries,
            item.probe_records or item.records[:1],
        )
        for item in dict.fromkeys(faults.values())
    ]
    return sample[:25] + faulty


def models(rules, cases):
    """For each instance, the models of a few rules that derive out/2, as sets by the first argument."""
    checker = AspChecker.for_replay(link(Claim("test", "", (File("test", rules),)), Rules()))
    program = checker.plain
    for case in cases:
        facts = f"{checker.facts(case)}\n{checker.examine(case).certain}\n#show out/2."
        found = [terms.atoms(model)["out"] for model in program.attempt(facts, solving.models(0)).models]
        yield case, [lambda key, atoms=atoms: {item for name, item in atoms if name.name == key} for atoms in found]


def tuples(names):
    return {frozenset(terms.cells(name)) for name in names}


def answers(found, case):
    return {tuple(terms.unnest(item, len(case.parsed_queries[0].select))) for item in found}


def test_algorithms_1_to_6(cases):
    rules = """as_printed.
        out(closure,(A,V)) :- printed_closure(t,A,V).  out(chase,T) :- printed_tuple(T).  out(inc,T) :- printed_inc(T).
        out(conflicts,(R,K)) :- printed_conflict(_,K,R).  out(truth,V) :- printed_truth(t,V).
        out(consistent,X) :- printed_consistent(X).  out(up,X) :- printed_up(X).  out(down,X) :- printed_down(X)."""
    for case, (out,) in models(rules, cases):
        twin = case.database().as_printed()
        assert out("closure") == {(name, v) for name, values in twin.closure(case.probe).items() for v in values}
        assert tuples(out("chase")) == oracle.frozen(twin.chase())
        assert {(right, terms.spell(key).replace('"', "")) for right, key in out("conflicts")} == {
            (item.dependency.right, terms.nest(item.left)) for item in twin.conflicts()
        }
        assert tuples(out("inc")) == oracle.frozen(twin.inconsistent())
        assert [value.name for value in out("truth")] == [twin.truth(case.probe)]
        for kind in ("consistent", "up", "down"):
            assert answers(out(kind), case) == set(twin.query(case.query, kind))


def test_the_repair_procedure(cases):
    small = [case for case in cases if len(case.database().conflicts()) < 9]
    assert len(small) > 25
    for case, found in models("as_printed. out(kept,T) :- procedure_keeps(T).", small):
        expected = {frozenset(oracle.frozen(result)) for result in case.database().as_printed().repairs()}
        assert {frozenset(tuples(out("kept"))) for out in found} == expected


def test_the_sides_that_follow_the_definitions(cases):
    rules = """out(supported,T) :- supported(T).  out(consistent,X) :- true_in_answer(X).
        out(up,X) :- certain_up(X).  out(down,X) :- certain_down(X)."""
    for case, (out,) in models(rules, cases):
        (query,), names = case.parsed_queries, case.attributes
        holds = satisfier(query.where, names, lambda _: {})
        expected = oracle.answers(case.rows, case.fds, query.select, lambda row: holds(tuple(map(row.get, names))))  # noqa: B023
        assert tuples(out("supported")) == oracle.derivable(case.rows, case.fds)
        for kind in ("consistent", "up", "down"):
            assert answers(out(kind), case) == expected[kind]


def test_entailment_over_all_mappings(cases):
    for case, (out,) in models("out(below,(A,V)) :- entailed_below(t,A,V). out(true,t) :- entailed(t).", cases[-8:-3]):
        closure = oracle.closure(case.rows, case.fds, case.probe)
        assert out("below") == {(name, value) for name, values in closure.items() for value in values}
        assert bool(out("true")) == (oracle.truth(case.rows, case.fds, case.probe) in ("true", "inc"))


def test_no_two_encodings_share_a_private_predicate_or_describe_the_same_one():
    names = [*library.theory(), *library.within("printed", "claims", "search")]
    derived = Counter(s for name in names for s in {s for item in Rules().module(name) for s in item.derives})
    assert [signature for signature, count in derived.items() if signature[0] == "_" and count > 1] == []
    items = [item for name in names for side in library.header(name)[1:] for item in side]
    assert Counter(item.signature for item in items if item.description) == {item.signature: 1 for item in items}


def test_a_predicate_is_linked_from_the_encoding_that_the_reference_lists_it_under():
    headers = {name: library.header(name) for name in library.within("printed", "claims")}
    assert vocabulary() == {
        item.signature: name for name in headers for item in headers[name].derives if item.description
    }
