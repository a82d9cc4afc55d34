"""examples/soft: its repairs are the cheapest subsets by brute force, and its mistake and claims are as it says."""

from itertools import combinations
from pathlib import Path
from random import Random

import pytest

import fdasp
from fdasp import lab

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
FOLDER = Path(__file__).parents[2] / "examples/soft"
SOFT = ["classical", f"repairs={FOLDER / 'soft.lp'}"]
FDS = [("A", "B"), ("B", "C"), ("C", "B"), ("A", "C"), ("AB", "C")]


def violates(one, other, left, right):
    return all(name in one and name in other for name in left + right) and (
        all(one[name] == other[name] for name in left) and one[right] != other[right]
    )


def cheapest(rows, fds, deletion_cost, violation_cost):
    distinct, costs = {frozenset(row.items()) for row in rows}, {}
    for size in range(len(distinct) + 1):
        for kept in combinations(distinct, size):
            pairs = sum(violates(dict(one), dict(other), *fd) for one, other in combinations(kept, 2) for fd in fds)
            costs[frozenset(kept)] = deletion_cost * (len(distinct) - size) + violation_cost * pairs
    least = min(costs.values())
    return {kept for kept, cost in costs.items() if cost == least}


@pytest.mark.parametrize("seed", range(30))
def test_the_repairs_are_the_cheapest_subsets(seed):
    random = Random(seed)
    drawn = ({name: f"{name}{random.randrange(2)}" for name in "ABC" if random.random() < 0.85} for _ in range(7))
    rows, fds = [*filter(None, drawn)], random.sample(FDS, random.randint(1, 3))
    weights = {"deletion_cost": random.randint(1, 5), "violation_cost": random.randint(1, 3)}
    stated = [f"{', '.join(left)} -> {right}" for left, right in fds]
    db = fdasp.Database(rows, stated, ["A", "B", "C"], variants=SOFT, constants=weights)
    found = [frozenset(frozenset(row.items()) for row in repair) for repair in db.repairs()]
    assert len(found) == len(set(found))
    assert set(found) == cheapest(rows, fds, **weights)


@pytest.mark.filterwarnings("error")
def test_the_first_try_silently_loses_two_answers():
    """Dan and Eve violate the dependency: that costs 2, or 4 if it is counted twice, and a deletion costs 3."""

    def names(file):
        db = fdasp.read(FOLDER / "people.csv", fds=["Zip -> City"], variants=["classical", f"repairs={FOLDER / file}"])
        return {name for (name,) in db.query("SELECT Name", "up")}

    assert names("soft.lp") == {"Ann", "Bob", "Dan", "Eve", "Finn"}
    assert names("soft_first_try.lp") == {"Ann", "Bob", "Finn"}


def test_an_outvoted_tuple_can_stay():
    """Deleting the first row costs 3 and leaves one violation, as does deleting the third."""
    rows = [("a", "b1", "c", "d1"), ("a", "b1", None, None), ("a", "b2", None, None), (None, None, "c", "d2")]
    db = fdasp.Database(rows, ["A -> B", "C -> D"], ["A", "B", "C", "D"], variants=SOFT)
    assert lab.replay(db, FOLDER / "outvoted_is_deleted.lp").verdict == "refuted"


@pytest.mark.parametrize(("deletion_cost", "verdict"), [(3, "proved"), (2, "refuted")])
def test_one_dispute_is_kept_if_a_deletion_costs_more(deletion_cost, verdict):
    pytest.importorskip("cvc5")
    pytest.importorskip("z3")
    options = {"variants": SOFT, "constants": {"deletion_cost": deletion_cost}, "workers": 1}
    assert lab.prove(FOLDER / "one_dispute_is_kept.lp", 3, fds="Zip -> City", **options).verdict == verdict
