"""The default search: its reach, its budget and its bounds, and what its verdicts say."""

import json
from dataclasses import replace
from random import Random

import pytest

import fdasp
from fdasp import lab
from fdasp._model.query import In
from fdasp._reading.sql import parse_query
from fdasp.lab._instances import conditions, drawing, mutation
from fdasp.lab._instances.decoding import from_atoms
from fdasp.lab._search import shrink

QUICK = {"effort": 0.02, "workers": 1}
NEEDS = frozenset({"query", "probe", "sources", "second_rows", "second_fds"})
NARROW = """
def hypothesis(instance):
    return len(instance.fds) == 3 and len({fd.right for fd in instance.fds}) == 1 and len(instance.rows) == 4
def conclusion(db):
    return db.is_consistent() == (not list(db.conflicts()))
"""


def search(verdict, strategy):
    return next(item for item in verdict.searches if item.strategy == strategy)


@pytest.mark.slow
def test_the_solver_tries_more_values_than_it_can_exhaust(write):
    claim = write("c.lp", "violation(Row) :- box(Row,Attr,_), #count { Val : box(Row,Attr,Val) } > 5.")
    verdict = lab.verify(claim, workers=1)
    assert search(verdict, "solver tries").found
    assert len(verdict.counterexample.instance.rows) == 6


@pytest.mark.slow
@pytest.mark.parametrize("name", ["six_rows.py", "source_pairs.py", "key_count.py", "certain_in.lp"])
def test_guided_instances_refute_without_a_solver(name, root):
    assert lab.verify(root / "benchmarks/false_statements" / name, workers=1).verdict == "refuted"


@pytest.mark.slow
def test_a_narrow_hypothesis_is_met_far_more_often_than_by_chance(write):
    verdict = lab.verify(write("c.py", NARROW), effort=0.08, workers=1)
    guided = search(verdict, "guided random")
    chance = lab.verify(write("c.py", NARROW), strategy="random", instances=guided.instances, workers=1).searches[0]
    assert guided.met > 10 * (1 + chance.met)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("c.py", "def conclusion(db): return db.is_consistent() or db.count_repairs() > 1"),
        ("c.lp", "hypothesis :- acyclic. violation(x) :- conflict(_,_,_), not inconsistent."),
    ],
)
def test_a_seed_gives_one_result_with_any_workers_and_from_a_log(name, text, write, tmp_path):
    claim, log = write(name, text), tmp_path / "log"
    options = {"effort": 0.04, "seed": 3, "attributes": 3, "rows": 3, "dependencies": 1}
    first = lab.verify(claim, workers=1, log=log, **options).to_json()
    written = log.read_text()
    assert written.count("guided random") > 3
    assert lab.verify(claim, workers=3, **options).to_json() == first
    assert lab.verify(claim, workers=2, log=log, **options).to_json() == first
    assert log.read_text() == written


@pytest.mark.slow
def test_the_effort_scales_the_budget(write):
    claim = write("c.py", "def conclusion(instance): return True")
    less, more = (search(lab.verify(claim, effort=n, workers=1), "guided random").instances for n in (0.01, 0.03))
    assert 2 * less < more < 5 * less
    assert lab.verify(claim, strategy="random", effort=0.5).searches[0].instances == 100


@pytest.mark.parametrize("effort", [0, -1, float("nan"), float("inf"), "2", True])
def test_a_bad_effort_is_refused(effort):
    with pytest.raises(fdasp.InputError, match="the effort must be a number above 0"):
        lab.verify("lemma-3", effort=effort)


@pytest.mark.slow
@pytest.mark.parametrize("given", [(3, 3, 2, 1, 1, 2), (1, 2, 1, 0, 0, 1), (2, 0, 3, 2, 2, 3)])
def test_guided_instances_keep_to_the_users_bounds(given):
    bounds = drawing.Sizes(*given)

    def within(instance, query, probe, sources):
        rows = [*instance.rows, probe]
        values = max(len({row[name] for row in rows if name in row}) for name in instance.attributes)
        tests = len(conditions.tests_of(instance))
        sizes = (len(instance.attributes), len(instance.rows), values, len(instance.fds), tests, len(sources))
        return all(size <= most for size, most in zip(sizes, given, strict=True))

    verdict = lab.verify(within, **bounds._asdict(), **QUICK)
    assert verdict.counterexample is None
    assert search(verdict, "guided random").instances > 0


@pytest.mark.slow
def test_the_solvers_tries_keep_to_the_users_bounds(write):
    claim = write("c.lp", "violation(Attr) :- attribute(Attr), #count { Val : cell(_,Attr,Val) } > 2.")
    verdict = lab.verify(claim, values=2, rows=3, **QUICK)
    assert verdict.verdict == "holds-within-bounds"
    assert max(bounds.attributes for bounds in search(verdict, "solver tries").tried) > 3


def test_each_drawn_or_mutated_instance_reads_back_from_its_facts_and_its_sql():
    random, sizes, seen = Random(0), drawing.Sizes(4, 5, 3, 3, 3, 3), set()
    for _ in range(150):
        drawn = drawing.draw(random, sizes, NEEDS)
        for case in filter(None, [drawn, mutation.mutate(random, drawn, sizes, NEEDS)]):
            case = conditions.with_shared_values(case)
            read = from_atoms(fact.removesuffix(".") for line in case._facts() for fact in line)
            assert (read.records, read.second_records, read.query) == (case.records, case.second_records, case.query)
            assert (set(read.fds), set(read.second_fds)) == (set(case.fds), set(case.second_fds))
            parsed = replace(case, parsed_queries=(parse_query(case.query, case.attributes),))
            assert set(conditions.tests_of(parsed)) == set(conditions.tests_of(case))
            assert all(step.query for step in shrink.steps(case))
            for test in conditions.tests_of(case):
                seen.add(
                    "IN" if isinstance(test, In) else "column" if conditions.compares_columns(test) else test.operator
                )
    assert seen == {"=", "<>", "<", "<=", ">", ">=", "IN", "column"}


@pytest.mark.slow
@pytest.mark.parametrize("test", ["compare(_,eq,column(_))", "compare(_,lt,text(_))", "in(_,_)"])
def test_a_counterexample_with_any_comparison_is_saved_and_replayed(test, write, tmp_path):
    found = lab.verify(write("c.lp", f"violation(A) :- where({test}), answer(A)."), effort=0.1).counterexample
    assert (len(found.instance.rows), found.smallest) == (1, None)
    assert list(found.instance.database().query(found.instance.query, "all"))
    found.save(tmp_path / "saved.lp")
    assert lab.replay(tmp_path / "saved.lp").counterexample.instance == found.instance


@pytest.mark.slow
def test_the_first_line_has_the_bounds_and_small_ones_do_not_hold(write):
    holds = lab.verify(write("c.lp", "violation(x) :- conflict(_,_,_), not inconsistent."), **QUICK)
    assert ": holds-within-bounds (up to 3 attributes, 4 rows, 2 values, 2 dep" in str(holds).split("\n")[0]
    small = lab.verify(write("c.py", "def conclusion(db): return True"), **QUICK)
    assert ": not-refuted (exhausted only up to 2 attributes, 4 rows, 2 values, 2 dep" in str(small).split("\n")[0]
    assert holds.warning == small.warning == ""


@pytest.mark.slow
def test_a_search_that_never_met_the_hypothesis_is_no_ground(write):
    claim = write("c.lp", "hypothesis :- #count { Row : row(Row) } > 4. violation(x) :- row(R), not row(R).")
    verdict = lab.verify(claim, **QUICK)
    assert (verdict.verdict, verdict.to_json()["exhausted"]) == ("not-refuted", [])


def test_a_hypothesis_that_is_seldom_met_gets_a_warning_and_an_option(write, cli):
    write("c.py", NARROW)
    (verdict,) = json.loads(cli("verify", "c.py", "--strategy", "random", "--format", "json").stdout)
    assert "--strategy auto" in verdict["warning"]
    said = cli("verify", "c.py", "--rows", 3, "--effort", 0.01).stdout
    assert "warning: the hypothesis was never met; raise or leave out --rows" in said


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "expected"), [(3, "refuted"), (9, "not-refuted")])
def test_one_slow_instance_does_not_end_the_search(rows, expected, write):
    text = f"""
import time
def conclusion(instance):
    if instance.attributes == ("A",) and len(instance.rows) == 2:
        time.sleep(1000)
    return len(instance.rows) < {rows}
"""
    verdict = lab.verify(write("c.py", text), strategy="exhaustive", attributes=2, instance_limit=6, workers=1)
    assert (verdict.verdict, verdict.searches[0].slow, verdict.searches[0].rows_done) == (expected, 1, 1)
    assert bool(verdict.undecided) == (expected == "not-refuted")
