"""Cleanings and measures against brute force, with cycles, composite left sides and nulls."""

import os
from collections import Counter
from fractions import Fraction
from random import Random

import cleaning_oracle as brute
import pytest

import fdasp
from fdasp import lab
from fdasp._driver import library
from fdasp._fast import regions

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

NAMES = "ABCD"
SCHEMAS = [
    "A>B",
    "A>B B>A",
    "A>B B>C",
    "A>B B>C C>A",
    "AB>C",
    "AB>C C>A",
    "A>B BC>D",
    "A>C B>C",
    "A>B C>D",
    "A>B A>C BC>D",
    "AB>C AC>B",
]
MORE = int(os.environ.get("FDASP_CLEANING_SEEDS", 200))
SEEDS = [range(len(SCHEMAS)), pytest.param(range(len(SCHEMAS), MORE), marks=pytest.mark.slow)]


def dependencies(text):
    return [(tuple(item[:-2]), item[-1]) for item in text.split()]


def table(text):
    return [{value[0].upper(): value for value in row.split()} for row in text.split(",")]


def drawn(seed):
    """Rows that mostly copy an earlier one, so that they meet. At most ten cells are on a right side."""
    random, fds, rows = Random(seed), dependencies(SCHEMAS[seed % len(SCHEMAS)]), []
    while len(rows) < 7:
        like = random.choice(rows) if rows and random.random() < 0.8 else {}
        fresh = {name: f"{name.lower()}{random.randint(1, 3)}" for name in NAMES}
        row = {name: like.get(name, fresh[name]) if random.random() < 0.6 else fresh[name] for name in NAMES}
        row = {name: value for name, value in row.items() if random.random() < 0.85} or fresh
        if sum(right in each for each in (*rows, row) for right in {right for _, right in fds}) > 10:
            break
        rows.append(row)
    return rows, fds


def database(rows, fds, **options):
    return fdasp.Database(rows, [fdasp.Dependency(*item) for item in fds], list(NAMES), **options)


def check(db, rows, best, only=None):
    if not best:
        with pytest.raises(fdasp.InputError, match="there is no cleaning"):
            db.clean(only)
        return
    tables = [own for _, own in best]
    agreed, one = db.clean(only), db.clean(only, break_ties=True)
    assert agreed.changes == brute.changes(rows, NAMES, tables)
    common = [dict(set.intersection(*(set(own[at].items()) for own in tables))) for at in range(len(rows))]
    assert list(agreed.database.rows) == common
    assert agreed.erased in {len(erased) for erased, _ in best}
    assert (one.erased, list(one.database.rows)) in [(len(erased), own) for erased, own in best]


@pytest.fixture(autouse=True)
def each_region_alone(monkeypatch):
    """Regions that share a program would hide a link that was missed."""
    monkeypatch.setattr(regions, "_BATCH_CELLS", 1)


@pytest.mark.slow
def test_the_drawn_tables_have_every_kind_of_change():
    kinds = Counter()
    for rows, fds in map(drawn, range(MORE)):
        tables = [own for _, own in brute.optimal(brute.cleanings(rows, fds))]
        kinds.update({change[4] for change in brute.changes(rows, NAMES, tables)})
    assert min(kinds[kind] for kind in ("corrected", "filled", "emptied", "undecided")) >= 3


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("shortcuts", [True, False])
def test_cleaning(seeds, shortcuts):
    for seed in seeds:
        rows, fds = drawn(seed)
        db = database(rows, fds, shortcuts=shortcuts)
        check(db, rows, brute.optimal(brute.cleanings(rows, fds)))
        assert db.clean().database.is_consistent()
        only = Random(seed).sample(NAMES, 1 + (len(rows) < 5))
        check(db, rows, brute.optimal(brute.cleanings(rows, fds, only)), only)


@pytest.mark.parametrize("seeds", SEEDS)
def test_cleaning_without_the_chase(seeds):
    for rows, fds in map(drawn, seeds):
        best = brute.optimal(brute.cleanings(rows, fds, chase=brute.unchased))
        check(database(rows, fds, variants="classical"), rows, best)


def unless(forbidden, erased):
    return None if forbidden else (len(erased),)


# Rules, and the cost that they give a cleaning of these rows.
STEERING = {
    "forbid": (":- erased(1,_).", lambda rows, erased, _: unless(any(at == 1 for at, _ in erased), erased)),
    "forbid by value": (
        ':- erased(Row,_), cell(Row,"D","d1").',
        lambda rows, erased, _: unless(any(rows[at - 1].get("D") == "d1" for at, _ in erased), erased),
    ),
    "force": (
        ":- not erased(2,_).",
        lambda rows, erased, _: unless(all(at != 2 for at, _ in erased), erased),
    ),
    "weigh": (
        '#minimize { 2,Row : erased(Row,"B") }.',
        lambda rows, erased, _: (len(erased) + 2 * sum(name == "B" for _, name in erased),),
    ),
    "reward": (
        "#maximize { 2,Attr : erased(1,Attr) }.",
        lambda rows, erased, _: (len(erased) - 2 * sum(at == 1 for at, _ in erased),),
    ),
    "fewest rows": (
        "#minimize { 1@1,Row : erased(Row,_) }.",
        lambda rows, erased, _: (len({at for at, _ in erased}), len(erased)),
    ),
    "budget": (
        ":- #count { Row,Attr : erased(Row,Attr), Row < 4 } > 1.",
        lambda rows, erased, _: unless(sum(at < 4 for at, _ in erased) > 1, erased),
    ),
    "together": (
        "touched(Row) :- erased(Row,_). :- touched(1), not touched(3).",
        lambda rows, erased, _: unless({at for at, _ in erased} & {1, 3} == {1}, erased),
    ),
    "own guess": (
        "1 { spared(1); spared(2) } 1. :- spared(Row), erased(Row,_).",
        lambda rows, erased, _: unless({at for at, _ in erased} >= {1, 2}, erased),
    ),
    "needed value": (
        ':- not cleaned(3,"C",_).',
        lambda rows, erased, own: unless(len(own) < 3 or "C" not in own[2], erased),
    ),
    "dear values": (
        '#minimize { 2,Row,Attr : cleaned(Row,Attr,Val), cleaned(Row,"D","d1"), not cell(Row,Attr,Val) }.',
        lambda rows, erased, own: (
            len(erased)
            + 2
            * sum(len(new.items() - old.items()) for old, new in zip(rows, own, strict=True) if new.get("D") == "d1"),
        ),
    ),
    "seen box": (
        'spoilt(Row) :- box(Row,"B","b1"), box(Row,"C","c1"), not row(Row). :- spoilt(_).',
        lambda rows, erased, own: unless(any(row.get("B") == "b1" and row.get("C") == "c1" for row in own), erased),
    ),
    "new value": (
        ':- cleaned(2,"B","b1").',
        lambda rows, erased, own: unless(own[1].get("B") == "b1", erased),
    ),
}


@pytest.mark.parametrize("seeds", [range(2, 5), pytest.param(range(5, MORE // 3), marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", STEERING)
def test_rules_steer_it(name, seeds):
    text, cost = STEERING[name]
    for seed in seeds:
        rows, fds = drawn(seed)
        best = brute.optimal(brute.cleanings(rows, fds), lambda erased, own, rows=rows: cost(rows, erased, own))
        check(database(rows, fds, rules=fdasp.asp(text), shortcuts=bool(seed % 4)), rows, best)


@pytest.mark.parametrize("seeds", SEEDS)
def test_a_trusted_source_is_erased_last(seeds):
    for rows, fds in map(drawn, seeds):

        def cost(erased, _, rows=rows):
            return sum(rows[at - 1].get("D") == "d1" for at, _ in erased), len(erased)

        db = database(rows, fds, variants="trusted", constants={"source_column": "D", "trusted": "d1"})
        check(db, rows, brute.optimal(brute.cleanings(rows, fds), cost))


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("shortcuts", [True, False])
def test_measures(seeds, shortcuts):
    for rows, fds in map(drawn, seeds):
        db = database(rows, fds, shortcuts=shortcuts)
        assert list(db.measures().items()) == list(brute.measures(rows, fds).items())
        assert db.blame() == brute.blame(rows, fds)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["", *STEERING])
def test_regions_change_nothing_on_larger_tables(name):
    """Too large for brute force, with many regions that have no conflict."""
    for seed, shape in enumerate(["key", "chain", "star", "shared", "cyclic", "composite"]):
        drawing = {"attributes": 4, "rows": 40, "values": 12, "conflict_rate": 0.05, "shape": shape}
        instance, results = lab.generate(seed, **drawing), []
        for shortcuts in (True, False):
            rules = [fdasp.asp(STEERING[name][0])] if name else []
            try:
                results.append(database(instance.rows, instance.fds, rules=rules, shortcuts=shortcuts).clean().changes)
            except fdasp.RulesError as error:
                results.append(str(error))
        assert results[0] == results[1]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cleaning", *library.within("measures")])
def test_brute_force_notices_each_missing_rule(name):
    cases = [(rows, fds, brute.optimal(brute.cleanings(rows, fds))) for rows, fds in map(drawn, range(40))]
    cases = [(*case, brute.measures(*case[:2])) for case in cases]

    def is_noticed(text):
        for rows, fds, best, figures in cases:
            try:
                db = database(rows, fds, replace={name: fdasp.asp(text)})
                check(db, rows, best)
                check(db, rows, brute.optimal(brute.cleanings(rows, fds, "A")), "A")
                assert (db.measures(), bool(db.blame())) == (figures, bool(figures["pairs"]))
            except (AssertionError, ValueError, pytest.fail.Exception):
                return True
        return False

    statements = [item.text for item in library.statements(name)]
    counts = ("fewest_", "relaxed_halves", "#defined")  # plain clingo and the claims read those, in tests below
    assert not is_noticed("\n".join(statements))
    for gone in (text for text in statements if not text.startswith(counts)):
        assert is_noticed("\n".join(text for text in statements if text != gone)), gone


def test_an_odd_cycle_of_pairs_parts_the_deletions_from_their_relaxation():
    found = database(table("a1 b1, a1 b2, a1 b3"), dependencies("A>B")).measures()
    assert (found["fewest_deletions"], found["relaxed_deletions"]) == (2, 1.5)


def test_a_further_dependency_can_lower_the_erasures():
    """It lets the left side of two conflicts be erased."""
    rows = table("a1 b1 c1 d1, a1 b2 c2 d2")
    assert [database(rows, dependencies(fds)).measures()["fewest_erasures"] for fds in ("A>B A>C", "A>B A>C D>A")] == [
        2,
        1,
    ]


CHANGED_TRUTH = [
    {"variants": "sequel"},
    {"variants": "classical"},
    {"variants": "declared-false", "rules": fdasp.asp('denied(d,"D","d1").')},
    {"rules": fdasp.asp('potentially_false(table,t) :- probe(t,"D","d1").')},
]


@pytest.mark.parametrize("seeds", [range(2, 5), pytest.param(range(5, 40), marks=pytest.mark.slow)])
@pytest.mark.parametrize("options", CHANGED_TRUTH)
def test_the_true_share_follows_changed_truth_values(options, seeds):
    for rows, fds in map(drawn, seeds):
        db = database(rows, fds, **options)
        assert db.measures()["true_share"] == Fraction(sum(db.truth(row) == "true" for row in rows), len(rows))


def test_a_condition_on_a_dependency_holds_for_pairs_and_cleanings():
    rows, rules = table("a1 b1, a1 b1, a1 b2, a2 b1, a2 b2"), fdasp.asp('only("A","A","a1").')
    db = database(rows, dependencies("A>B"), variants="conditional", rules=rules)
    assert (db.measures()["pairs"], db.clean().changes) == (2, [(3, "B", "b2", "b1", "corrected", ())])


def test_plain_clingo_lists_the_optimal_cleanings_and_the_measures(clingo, write):
    rows, fds = table("a1 b1 c1, a1 b2, a2 b1 c2, a2 c2"), dependencies("A>B B>C")
    db = database(rows, fds)
    facts, optimal = write("facts.lp", db.facts()), ("0", "--opt-mode=optN", "--quiet=1")
    models = clingo(library.ROOT / "run/clean.lp", facts, *optimal)
    expected = [{f'erased({at},"{name}")' for at, name in own} for own, _ in brute.optimal(brute.cleanings(rows, fds))]
    assert sorted(sorted(atom for atom in model if atom.startswith("erased")) for model in models) == sorted(
        map(sorted, expected)
    )
    figures = brute.measures(rows, fds)
    atoms = {f"{name}({figures[name]})" for name in ("pairs", "rows_in_pairs", "fewest_deletions", "fewest_erasures")}
    atoms |= {f"relaxed_halves({figures['relaxed_deletions'] * 2:.0f})", f"true_share({figures['true_share'] * 4},4)"}
    assert clingo(write("whole.lp", db.dump("measure")), *optimal)[-1] == atoms


def test_claims_read_the_measures(write):
    """Deleting the rows in which a cleaning erases leaves no pair, so there are no more deletions than erasures."""
    holds = write("holds.lp", "violation(D) :- fewest_deletions(D), fewest_erasures(E), E < D.")
    fails = write("fails.lp", "violation(D) :- fewest_deletions(D), fewest_erasures(E), E > D.")
    assert lab.verify(holds, strategy="random", instances=40, workers=1).verdict == "not-refuted"
    found = lab.verify(fails, strategy="random", instances=40, workers=1).counterexample.instance
    figures = brute.measures(found.rows, found.fds)
    assert figures["fewest_erasures"] > figures["fewest_deletions"]


@pytest.mark.slow
def test_the_solver_does_not_take_a_cleaning_for_an_optimal_one(write):
    claim = write("claim.lp", "hypothesis :- not inconsistent. violation(Row) :- erased(Row,_).")
    assert lab.verify(claim, strategy="solver", attributes=2, rows=2).counterexample is None


@pytest.mark.slow
def test_the_lab_knows_that_a_measure_tells_repeated_rows(write):
    claim = write("claim.lp", "violation(N) :- pairs(N), N < 0.")
    assert "repeated rows" in lab.verify(claim, strategy="random", instances=5).unseen


REAL = {
    "beers": (1_062, 866, 120, 120, 120, Fraction(1544, 2410), 30.5),
    "met": (294, 135, 23, 22.5, 32, Fraction(855, 1000), 65.5),
    "flights": (17_683, 2_347, 1_358, 1_113, 2_211, 0, 14),
    "hospital": (11_313, 1_000, 385, 385, 455, 0, 55.5),
}
SCORES = {"flights": (4_159, 4_920, 3_019), "hospital": (432, 509, 413)}


@pytest.mark.slow
@pytest.mark.parametrize("name", REAL)
def test_the_real_tables_give_the_figures_of_an_independent_implementation(data, name, monkeypatch):
    monkeypatch.undo()
    db = fdasp.read(data / f"{name}.csv", fds=data / f"{name}.fds", nulls=["N/A"] if name == "beers" else [])
    result = db.clean()
    assert (*db.measures().values(), db.blame()[0].blame) == REAL[name]
    assert result.database.is_consistent()
    assert sum(item.change == "emptied" for item in db.clean(break_ties=True).changes) == (
        22 if name == "hospital" else 0
    )
    if name in SCORES:
        assert result.score(data / f"{name}-truth.csv") == lab.Score(*SCORES[name])
