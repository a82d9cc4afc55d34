"""Preferred repairs and denial constraints, each against a brute force of its definition."""

from itertools import combinations, permutations, product

import oracle
import pytest
from cases import Case, cases, questions
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import fdasp
from fdasp import lab
from fdasp._driver import library

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
fewer = settings(max_examples=settings().max_examples // 3)
NAMES = ("pareto", "global", "completion")


def is_tuple(variable, t):
    cells = ", ".join(f'value({variable},"{name}","{value}")' for name, value in sorted(t))
    return f"{cells}, #count {{ A : value({variable},A,_) }} = {len(t)}"


def stated(forbidden=(), **pairs):
    lines = [f"forbidden(T) :- {is_tuple('T', t)}." for t in forbidden]
    for name, found in pairs.items():
        lines += [f"{name}(T,U) :- {is_tuple('T', t)}, {is_tuple('U', u)}." for t, u in found]
    return [fdasp.asp("\n".join(lines))]


def consistent_sets(tuples, enemies):
    found = [frozenset()]
    for t in tuples:
        found += [kept | {t} for kept in found if not any((t, u) in enemies for u in kept)]
    return found


def greedy(left, enemies, priority):
    if not left:
        return {frozenset()}
    best = [t for t in left if not any((u, t) in priority for u in left)]
    rests = {t: frozenset(u for u in left - {t} if (t, u) not in enemies) for t in best}
    return {rest | {t} for t in best for rest in greedy(rests[t], enemies, priority)}


def optimal(tuples, enemies, priority):
    """All the repairs, and those of each preference."""
    priority = priority & enemies
    consistent = consistent_sets(tuples, enemies)
    repairs = {r for r in consistent if all(any((t, u) in enemies for u in r) for t in tuples - r)}
    free = frozenset(t for t in tuples if not any((t, u) in enemies for u in tuples))

    def improves(other, r):
        return other != r and all(any((t, u) in priority for t in other - r) for u in r - other)

    def pareto_improves(t, r):
        return all((t, u) in priority for u in r if (t, u) in enemies)

    return {
        "all": repairs,
        "pareto": {r for r in repairs if not any(pareto_improves(t, r) for t in tuples - r)},
        "global": {r for r in repairs if not any(improves(other, r) for other in consistent)},
        "completion": {r | free for r in greedy(frozenset(tuples) - free, enemies, priority)},
    }


def enemies_of(tuples, fds, incompatible=()):
    pairs = {(t, u) for t, u in permutations(tuples, 2) if oracle.violations(t, u, fds)}
    return pairs | {pair for t, u in incompatible for pair in ((t, u), (u, t))}


def check(db, expected, question=None):
    assert {frozenset(oracle.frozen(repair)) for repair in db.repairs()} == expected
    assert db.count_repairs() == len(expected)
    if question:
        found = oracle.over_repairs(expected, question.select, question.condition)
        found["possible"] = oracle.evaluate(frozenset().union(*expected), question.select, question.condition)
        for kind, answer in found.items():
            assert set(db.query(question.sql, kind)) == answer
        return found


def some(random, items, rate):
    return [item for item in items if random.random() < rate]


@fewer
@given(cases(most_tuples=8), st.randoms(use_true_random=True), st.data())
def test_the_three_preferences(case, random, data):
    tuples = sorted(oracle.chase(case.rows, case.fds), key=sorted)
    assume(len(tuples) > 2)
    random.shuffle(tuples)
    pairs, rate = list(combinations(tuples, 2)), random.choice([0, 0.2])
    priority, incompatible, forbidden = some(random, pairs, 0.5), some(random, pairs, rate), some(random, tuples, rate)
    allowed = set(tuples) - set(forbidden)
    expected = optimal(allowed, enemies_of(allowed, case.fds, incompatible), set(priority))
    rules = stated(forbidden, prefer=priority, incompatible=incompatible)
    question, asked = data.draw(questions(case.attributes)), random.choice(NAMES)
    for name in NAMES:
        check(case.database(rules=rules, variants=[name]), expected[name], question if name == asked else None)


def test_the_three_differ():
    """{a, b} is Pareto-optimal, but {c, d} improves it. {e, f} is globally optimal, but g or h comes first."""
    a, b, c, d, e, f, g, h = tuples = [frozenset({("A", name)}) for name in "abcdefgh"]
    incompatible = [*product((a, b), (c, d)), *product((e, f), (g, h)), (g, h)]
    priority = {(c, a), (d, b), (g, e), (h, f)}
    expected = optimal(set(tuples), enemies_of(tuples, [], incompatible), priority)
    assert [len(expected[name]) for name in NAMES] == [6, 3, 2]
    rules = stated(prefer=priority, incompatible=incompatible)
    for name in NAMES:
        check(fdasp.Database(map(dict, tuples), rules=rules, variants=[name]), expected[name])


@pytest.mark.parametrize("name", NAMES)
def test_groups_are_solved_apart(name):
    rows = [{"A": f"a{key}", "B": value} for key in range(40) for value in "xyz"]
    rules = fdasp.asp('prefer(T,U) :- value(T,"B","x"), value(U,"B","y").')
    assert fdasp.Database(rows, ["A -> B"], rules=rules, variants=[name]).count_repairs(time_limit=60) == 2**40


@pytest.mark.parametrize("name", NAMES)
def test_a_cycle_is_shown(name):
    rows = [{"A": "a", "B": value} for value in "0123"] + [{"A": "b", "B": "9"}]
    rules = 'over("1","2"; "2","3"; "3","1"; "1","0"). prefer(T,U) :- over(X,Y), value(T,"B",X), value(U,"B",Y).'
    db = fdasp.Database(rows, ["A -> B"], rules=fdasp.asp(rules), variants=[name])
    cycle = [f"  (A=a, B={one}) is preferred to (A=a, B={other})" for one, other in ("12", "23", "31")]
    questions = [db.count_repairs, lambda: list(db.repairs()), lambda: db.query("SELECT B", "up")]
    for ask in (*questions, lambda: list(db.solve(fdasp.asp("#show keep/1.")))):
        with pytest.raises(fdasp.RulesError, match="has a cycle") as caught:
            ask()
        assert str(caught.value).splitlines()[1:] == cycle


@fewer
@given(cases())
@example(Case([{"A": "1", "B": b, "C": c} for b, c in ("11", "22", "33")], [(("A",), "B")], "ABC"))
def test_too_many_pairs_are_refused(case):
    tuples = oracle.chase(case.rows, case.fds)
    pairs = max(len(enemies_of(tuples, [item])) // 2 for item in case.fds)
    if pairs > len(tuples):
        with pytest.raises(fdasp.LimitError, match=f"alone has {pairs},"):
            case.database(variants=["pareto"], max_tuples=pairs - 1).count_repairs()


def test_a_priority_counts_only_between_tuples_in_conflict():
    rows = [{"A": "a", "B": "1"}, {"A": "a", "B": "2"}, {"A": "b", "B": "3"}]
    rules = 'over("1","2"; "2","3"; "3","1"). prefer(T,U) :- over(X,Y), value(T,"B",X), value(U,"B",Y).'
    db = fdasp.Database(rows, ["A -> B"], rules=fdasp.asp(rules), variants=["completion"])
    assert db.query("SELECT B", "possible") == [("1",), ("3",)]


def test_a_users_predicates_with_the_priority_s_names_stay_theirs():
    rules = (
        'beats("1","2"). opponent("2","1"). prefer(T,U) :- beats(X,Y), opponent(Y,X), value(T,"B",X), value(U,"B",Y).'
    )
    rows = [{"A": "a", "B": "1"}, {"A": "a", "B": "2"}]
    for name in NAMES:
        assert fdasp.Database(rows, ["A -> B"], rules=fdasp.asp(rules), variants=name).query("SELECT B", "up") == [
            ("1",)
        ]


def standings(case, tuples, score):
    """As docs/reference/variants.md defines them. `score` maps a row's position to its score, if it has one."""
    mu, lowest = oracle.least_model(case.rows, case.fds), float("-inf")

    def backing(left, right, x, value):
        holders = set.intersection(*(mu[cell] for cell in zip(left, x, strict=True)))
        return max((score[at] for at in holders & score.keys() if case.rows[at].get(right) == value), default=lowest)

    def lag(t):
        total = 0
        for left, right, x in oracle.conflicts(case.rows, case.fds):
            values = {u: dict(u)[right] for u in tuples if set(zip(left, x, strict=True)) <= u and right in dict(u)}
            if t in values:
                own = backing(left, right, x, values[t])
                total += sum(backing(left, right, x, value) > own for value in set(values.values()))
        return total

    whole = {t: [score[at] for at in score if set(case.rows[at].items()) <= t] for t in tuples}
    return {t: (-lag(t), max(whole[t], default=lowest)) for t in tuples}


@fewer
@given(cases(most_tuples=8), st.sampled_from(NAMES), st.booleans())
def test_the_shipped_priorities(case, name, by_source):
    tuples = oracle.chase(case.rows, case.fds)
    if by_source:
        score = {at: -int(row["A"]) for at, row in enumerate(case.rows) if row.get("A") in ("1", "2")}
        options = {"rules": fdasp.asp('source_rank("1",1; "2",2).'), "constants": {"source_column": "A"}}
    else:
        score = {at: int(row["A"]) for at, row in enumerate(case.rows) if "A" in row}
        options = {"constants": {"priority_column": "A"}}
    standing = standings(case, tuples, score)
    priority = {(t, u) for t, u in permutations(tuples, 2) if standing[t] > standing[u]}
    expected = optimal(tuples, enemies_of(tuples, case.fds), priority)[name]
    check(case.database(variants=[name, "by-source" if by_source else "by-column"], **options), expected)


@pytest.mark.parametrize(
    ("early", "late", "options"),
    [
        ("9", "10", {}),
        ("2023-12-31", "2024-1-2", {}),
        ("31/12/2023", "02/01/2024", {}),
        ("May 3, 2024", "1 June 2024", {}),
        ("02/03/2024", "01/04/2024", {"dates": "dmy"}),
        ("01/04/2024", "02/03/2024", {"dates": "mdy"}),
        ("2024-01-01T12:00+05:00", "2024-01-01T08:00Z", {}),
    ],
)
def test_a_column_is_ordered_by_time_or_number(early, late, options):
    rows = [{"A": "a", "B": "old", "date": early}, {"A": "a", "B": "new", "date": late}]
    for best, expected in (("greatest", "new"), ("least", "old")):
        db = fdasp.Database(rows, ["A -> B"], variants=["pareto", "by-column"], constants={"best": best}, **options)
        assert db.query("SELECT B", "possible") == [(expected,)]


def test_a_date_in_doubt_is_not_guessed():
    rows = [{"A": "a", "B": "1", "date": "01/04/2024"}, {"A": "a", "B": "2", "date": "02/03/2024"}]
    with pytest.warns(fdasp.DataWarning, match="clear order .--dates"):
        assert fdasp.Database(rows, ["A -> B"], variants=["pareto", "by-column"]).count_repairs() == 2


@fewer
@given(cases(most_tuples=10), st.randoms(use_true_random=True), st.data())
def test_denial_constraints(case, random, data):
    tuples = sorted(oracle.chase(case.rows, case.fds), key=sorted)
    forbidden, incompatible = some(random, tuples, 0.15), some(random, product(tuples, tuples), 0.1)
    db = case.database(rules=stated(forbidden, incompatible=incompatible))
    violations = {frozenset([t]) for t in forbidden} | {*map(frozenset, incompatible)}
    assert {frozenset(oracle.frozen(filter(None, item))) for item in db.violations()} == violations
    assert len(db.violations()) == len(violations)
    assert db.is_consistent() == (not violations and not oracle.conflicts(case.rows, case.fds))
    allowed = {t for t in tuples if frozenset([t]) not in violations}
    expected = optimal(allowed, enemies_of(allowed, case.fds, incompatible), set())["all"]
    question = data.draw(questions(case.attributes))
    answers = check(db, expected, question)
    everything = oracle.evaluate(tuples, question.select, question.condition)
    assert set(db.query(question.sql, "all")) == everything
    for answer in sorted(everything)[:1]:
        kind = random.choice(sorted(answers))
        told = db.explain(dict(zip(question.select, answer, strict=True)), question.sql, kind)
        assert told.in_answer == (answer in answers[kind])
        bearing = [v for v in violations if answer in oracle.evaluate(v, question.select, question.condition)]
        assert len(told.violations) == len(bearing)


@pytest.mark.parametrize(
    ("claim", "included", "weaker"),
    [("preferred-completion-in-global", "completion", "pareto"), ("preferred-global-in-pareto", "global", None)],
)
def test_the_claims_on_preferred_repairs_can_fail(tmp_path, claim, included, weaker):
    """Not every Pareto-optimal repair is globally optimal, and not every repair is Pareto-optimal."""
    include = f'#include "../variants/{weaker}.lp".' if weaker else ""
    text = library.text(f"catalogue/{claim}").replace(f'#include "../variants/{included}.lp".', include)
    (tmp_path / "weaker.lp").write_text(text.replace('"../', f'"{library.ROOT.as_posix()}/'))
    table = tuple(product(["a"], ["b1", "b2"], ["c1", "c2"]))
    instance = lab.Instance(("A", "B", "C"), table, (fdasp.Dependency(("A",), "B"),))
    assert lab.replay(instance, tmp_path / "weaker.lp").verdict == "refuted"
    assert lab.replay(instance, claim).verdict == "not-refuted"
