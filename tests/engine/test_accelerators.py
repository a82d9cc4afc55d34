"""Each accelerator against the encodings that it stands for, and when it steps aside. `make stock` runs these."""

import re
from pathlib import Path
from random import Random

import join_oracle
import oracle
import pytest
from cases import cases, database, opened, probes, questions
from hypothesis import given, settings
from hypothesis import strategies as st

import fdasp
from fdasp._driver import library
from fdasp._fast import accelerators
from fdasp._fast.plan import plan
from fdasp._model import watch

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
VARIANTS = Path(__file__).parents[2] / "examples/variants"
SETTINGS = [
    {},
    {},
    {"rules": VARIANTS / "majority.lp"},
    {"rules": fdasp.asp('fd("A","B"). cell(9,"A","1"). cell(9,"C","3").')},
    {"rules": fdasp.asp('box(R,"B","3") :- box(R,"A","1").')},
    {"replace": {"least_model": VARIANTS / "classical.lp"}},
]


def repairs(db):
    return db.count_repairs(), {frozenset(oracle.frozen(repair)) for repair in db.repairs()}


def answers(db, sql):
    return [db.query(sql, kind) for kind in ("all", "consistent", "up", "down")]


def ranges(db, sql):
    select, where, condition = sql.partition(" WHERE ")
    groups = select.removeprefix("SELECT ")
    return db.ranges(f"{select}, COUNT(*), COUNT(A), SUM(B), MAX(C){where}{condition} GROUP BY {groups}", "possible")


def chased(db):
    return db.chase().boxes, db.conflicts(), db.is_consistent(), db.count_clean_rows()


# What each accelerator bears on.
RESULTS = {
    "chase": lambda db, sql, probe: chased(db),
    "conflicts": lambda db, sql, probe: chased(db),
    "reduction": lambda db, sql, probe: chased(db),
    "probes": lambda db, sql, probe: (db.closure(probe), db.truth(probe)),
    "expansion": lambda db, sql, probe: (db.chase().size, list(db.chase())),
    "inconsistent": lambda db, sql, probe: list(db.inconsistent()),
    "projection": lambda db, sql, probe: answers(db, sql),
    "parts": lambda db, sql, probe: (repairs(db), answers(db, sql)),
    "ways": lambda db, sql, probe: answers(db, sql),
    "tallies": lambda db, sql, probe: ranges(db, sql),
}


def observed(action):
    """The result, and the names of the accelerators that ran."""
    ran = set()
    with watch.watching(watch.Watch(accelerators=ran)):
        return action(), ran


@pytest.mark.parametrize(
    "accelerator", [item for item in accelerators.ALL if item.name in RESULTS], ids=lambda item: item.name
)
@settings(max_examples=settings().max_examples // 3)
@given(cases(most_tuples=14, widths=(3, 4)), st.data())
def test_an_accelerator_gives_what_its_encodings_give(accelerator, case, data):
    options = data.draw(st.sampled_from(SETTINGS))
    sql, probe = data.draw(questions(case.attributes)).sql, data.draw(probes(case.attributes))

    def results():
        return RESULTS[accelerator.name](case.database(**options), sql, probe)

    found, ran = observed(results)
    assert options or accelerator.name in ran
    others = {
        name: tuple(item for item in own if item != accelerator) for name, own in accelerators.FOR_QUESTION.items()
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(accelerators, "FOR_QUESTION", others)
        patch.setattr("fdasp._fast.chase.plan", plan.__wrapped__)  # plans are cached
        expected, ran = observed(results)
    assert accelerator.name not in ran
    assert found == expected


@settings(max_examples=settings().max_examples // 4)
@given(cases(most_tuples=14, widths=(3, 4)), st.data())
def test_the_classical_accelerator_gives_what_its_encoding_gives(case, data):
    rules = data.draw(st.sampled_from([(), SETTINGS[2]["rules"], SETTINGS[3]["rules"]]))
    sql = data.draw(questions(case.attributes)).sql

    def results(shortcuts):
        db = case.database(variants="classical", rules=rules, shortcuts=shortcuts)
        return chased(db), db.chase().size, repairs(db), answers(db, sql)

    found, ran = observed(lambda: results(True))
    assert rules or "classical" in ran
    assert found == results(False)


@pytest.mark.parametrize("seed", range(12))
def test_the_accelerators_for_named_tables_give_what_their_encodings_give(seed):
    random, references = Random(seed), []
    while not references:
        tables, columns = join_oracle.random_database(random, 14)
        references = join_oracle.random_references(random, columns)
    sql = join_oracle.sql([join_oracle.random_block(random, columns, 2) for _ in range(2)])
    counting = join_oracle.random_block(random, columns, 0).sql(["COUNT(*)", "SUM(t0.a)", "COUNT(DISTINCT t0.b)"])

    def results(shortcuts):
        db, keyed = (opened(tables, columns, keys, shortcuts=shortcuts) for keys in ((), references))
        kinds = [each.query(sql, kind) for each in (db, keyed) for kind in ("all", "up", "down", "possible")]
        return kinds, db.shares(sql), db.ranges(counting), keyed.dangling()

    found, ran = observed(lambda: results(True))
    assert ran >= {"join", "dangling"}
    assert found == results(False)


def test_each_accelerator_is_compared_with_its_encodings():
    assert {item.name for item in accelerators.ALL} == {*RESULTS, "classical", "join", "dangling"}


@settings(max_examples=settings().max_examples // 2)
@given(cases(most_tuples=14), st.data())
def test_the_factored_form_gives_what_the_form_over_tuples_gives(case, data):
    options, sql = data.draw(st.sampled_from(SETTINGS)), data.draw(questions(case.attributes)).sql
    over_parts, over_tuples = case.database(**options), case.database(**options, shortcuts=False)
    assert (repairs(over_parts), answers(over_parts, sql)) == (repairs(over_tuples), answers(over_tuples, sql))


def ran_under(**options):
    db = database("a1 b1 c1, a1 b2, a2 b1 c2", "A->B", **options)
    return observed(lambda: [ask(db, "SELECT A WHERE B = 'b1'", {"A": "a1"}) for ask in RESULTS.values()])[1]


@pytest.mark.parametrize(
    "options",
    [
        {"rules": fdasp.asp("% only a comment")},
        {"rules": fdasp.asp("helper(T) :- tuple(T). loop(R) :- row(R), loop(R). { free(T) } :- keep(T).")},
        {"rules": fdasp.asp('fd("B","C"). cell(4,"A","a1"). cell(2,"C","c1").')},
        {"replace": {name: fdasp.asp("% mine\n" + library.text(name)) for name in library.theory()}},
        {"rules": VARIANTS / "majority.lp"},
        {"rules": VARIANTS / "largest.lp"},
    ],
)
def test_rules_that_leave_the_layers_alone_keep_every_accelerator(options):
    assert ran_under(**options) == set(RESULTS)


@pytest.mark.parametrize(
    ("name", "aside"),
    [
        ("keys", {"chase", "probes", "inconsistent"}),
        ("conflicts", {"conflicts", "probes", "inconsistent"}),
        ("reduction", {"reduction", "inconsistent"}),
        ("truth", {"probes"}),
        ("inconsistent", {"inconsistent"}),
        ("answers", {"projection", "ways", "tallies"}),
        ("factored/ways", {"ways", "tallies"}),
        ("factored/tallies", {"tallies"}),
        ("repairs", {"parts", "ways", "tallies"}),
    ],
)
def test_an_accelerator_steps_aside_alone(name, aside):
    changed = fdasp.asp(library.text(name) + "\n#defined unused/0.")
    assert ran_under(replace={name: changed}) == set(RESULTS) - aside


@pytest.mark.parametrize(
    "rules",
    ['#external on. fd("B","A") :- on.', "{ maximal(1) }.", '{ given(1,"B","b3") }.', 'box(1,A,"x") :- select(1,A).'],
)
def test_nothing_steps_in_over_a_chase_that_the_table_does_not_settle(rules):
    db = database("a1 b1 c1, a1 b2, a2 b1 c2", "A->B", rules=fdasp.asp(rules))
    assert observed(lambda: (db.count_repairs(), db.query("SELECT A", "up"), db.sample_repairs(1)))[1] == set()


def test_stats_print_the_plan_with_its_theorems(cli, site):
    def said(*options):
        return cli("query", *site, "-q", "SELECT Id", "--answer", "up", "--stats", *options).stderr

    assert re.search("plan for up: questions/up.lp over parts; .*ways; theorems: bounds, prune\n", said())
    assert "bounds settled every answer" in said()
    assert "bounds" not in said("--no-shortcut", "bounds") + said("--variant", "majority")
    assert "plan for up: questions/up.lp over tuples;" in said("--no-shortcut", "boxes")


def test_stats_name_the_accelerators(cli, site):
    assert (
        "accelerators, in Python: chase, conflicts, expansion, reduction\n"
        in cli("check", *site, "--stats", code=1).stderr
    )
    assert "accelerators, in Python: none\n" in cli("check", *site, "--stats", "--no-shortcut", "all", code=1).stderr
