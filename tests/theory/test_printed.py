"""The indexed direct algorithms against the printed loops, taken literally."""

import subprocess
import sys
from itertools import combinations, product

import oracle
import pytest
from cases import cases, probes, questions
from hypothesis import given
from hypothesis import strategies as st

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")


def algorithm_2(rows, fds):
    chased, inc = oracle.frozen(filter(None, rows)), set()
    while True:
        before = set(chased)
        for (left, right), t1, t2 in product(fds, map(dict, before), list(map(dict, before))):
            if {*left, right} <= set(t1) and set(left) <= set(t2) and all(t1[name] == t2[name] for name in left):
                chased.add(frozenset({**t2, right: t1[right]}.items()))
                if t2.get(right, t1[right]) != t1[right]:
                    inc.add((left, right, tuple(t1[name] for name in left)))
        if chased == before:
            return {t for t in chased if not any(t < other for other in chased)}, inc


def in_conflict(t, inc):
    return [(left, right) for left, right, x in inc if right in t and tuple(map(t.get, left)) == x]


def algorithm_3(chased, inc, fds):
    found = set()
    for t in chased:
        for q in (q for size in range(len(t)) for q in combinations(t, size + 1)):
            closed = set(dict(q))
            for left, right in fds * len(fds):
                closed |= {right} if set(left) <= closed else set()
            found |= {frozenset(q) for left, _ in in_conflict(dict(t), inc) if set(left) <= closed}
    return found


@given(cases(most_tuples=30), st.data())
def test_algorithms_1_to_6(case, data):
    db, probe = case.database().as_printed(), data.draw(probes(case.attributes))
    chased, inc = algorithm_2(case.rows, case.fds)
    assert oracle.frozen(db.chase()) == chased
    assert {(*item.dependency, item.left) for item in db.conflicts()} == inc
    listed = algorithm_3(chased, inc, case.fds)
    assert oracle.frozen(db.inconsistent()) == listed
    assert db.count_clean_rows() == sum(frozenset(row.items()) not in listed for row in case.rows)
    assert db.closure(probe) == oracle.closure(case.rows, case.fds, probe)

    t = frozenset(probe.items())
    if any(t <= other for other in chased):
        assert db.truth(probe) == ("inc" if t in listed else "true")
    else:
        extended = algorithm_2([*map(dict, chased), probe], case.fds)
        assert db.truth(probe) == ("false" if t in algorithm_3(*extended, case.fds) else "unkn")

    sql, select, condition = data.draw(questions(case.attributes))
    rules_out = {
        "all": lambda left, right: False,
        "consistent": lambda left, right: {*left, right} <= set(select),
        "up": lambda left, right: right in select,
        "down": lambda left, right: True,
    }
    for kind, test in rules_out.items():
        passing = [t for t in chased if not any(test(*item) for item in in_conflict(dict(t), inc))]
        assert set(db.query(sql, kind)) == oracle.evaluate(passing, select, condition)


def test_they_start_no_process_and_load_no_clingo():
    script = """
import subprocess, sys
import fdasp
subprocess.Popen = None
db = fdasp.Database([{"A": "a", "B": "1"}, {"A": "a", "B": "2"}], ["A -> B"]).as_printed()
print(db.chase().size, db.truth({"A": "a"}), db.count_repairs(), db.query("SELECT A WHERE B = 1", "up"))
print("clingo" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout == "2 inc 2 [('a',)]\nFalse\n"
