from pathlib import Path

import pytest

from fdasp import Dependency, lab
from fdasp._reading.sql import parse_query


@pytest.fixture(scope="session")
def catalogue():
    """The claims that have no parts, by name."""
    return {part.name: part for claim in lab.claims() for part in claim.parts or [claim]}


@pytest.fixture(scope="session")
def instance():
    """An instance in the paper's notation, such as instance("a1 b1, b2", "A>B BC>A", "SELECT A", "a1")."""

    def make(rows, fds, query=None, probe=None):
        names = tuple(sorted({letter.upper() for letter in rows + fds if letter.isalpha()}))

        def record(text):
            return tuple(map({value[0].upper(): value for value in text.split()}.get, names))

        return lab.Instance(
            names,
            tuple(map(record, rows.split(","))),
            tuple(Dependency(tuple(item[:-2]), item[-1]) for item in fds.split()),
            (parse_query(query, names),) if query else (),
            (record(probe),) if probe else (),
        )

    return make


@pytest.fixture(scope="session")
def faults(instance):
    """For each false statement, an instance that refutes it. test_catalogue.py confirms each by brute force."""
    swap, chain = ("a1 b1, a1 b2, a2 b2", "A>B B>A"), ("a1 c1 d1, c1 d2", "A>B B>C C>D")
    missed = ("a1 b1, a1 b2 c1, a2 b1 c1", "A>B BC>A")
    hidden = instance("a1 b1 c1, a1 c2, a2 b1 c2, a2 b2", "A>B BC>A", "SELECT A, B, C")
    overlooked = instance("a1 b1 c1 d1, a1 b2, a2 b1 c2 d1", "A>B B>C", "SELECT D WHERE B = 'b1'")
    return {
        "lemma-3-complete": instance(*swap),
        "lemma-4-sound": instance(*chain),
        "lemma-4-complete": instance(*swap),
        "proposition-3-sound": instance("a1 c1", "A>B B>C", probe="a1"),
        "proposition-4-inc-sound": instance(*chain),
        "proposition-4-inc-complete": instance(*swap),
        "proposition-4-true-sound": instance(*missed),
        "proposition-4-true-complete": instance(*chain),
        "proposition-5-true": instance(*missed, probe="a2"),
        "proposition-5-false": instance(*swap, probe="a2 b1"),
        "proposition-5-inc": instance(*chain, probe="a1"),
        "proposition-5-unkn": instance("a1 b1 c1, a1 b1 c2, a1 b2 c2", "AB>C AC>B", probe="b2 c1"),
        "proposition-7-sound": hidden,
        "proposition-8-up-sound": instance("a1 b1, a1 b2", "A>B", "SELECT A WHERE B = 'b1'"),
        "proposition-8-up-complete": instance("a1 b1, a1 b2, a2 b1, a2 b2", "A>B B>A", "SELECT A"),
        "proposition-8-up-in-plus": hidden,
        "repair-procedure-maximal": instance("a1 b1 c1, a2 b1 c2", "A>C B>C"),
        "size-bound-working": instance("a1 b1 c1 d1, a1", "A>B A>C"),
        "sequel-proposition-5-sc-sound": instance("a1, a2", "", "SELECT A WHERE A = 'a1'"),
        "sequel-proposition-5-sc-complete": overlooked,
        "sequel-algorithm-2-sc-complete": overlooked,
        "positivity-pairs": instance("a1 b1 c1, a1 c2", "A>B B>C"),
    }


@pytest.fixture
def replayed(root):
    """What a claim, by name or path, makes of the instance that `fdasp verify CLAIM --save FOLDER` once found for it.

    The stored files are cut off before their programs, so the claim runs under the present encodings.
    """

    def replay(claim):
        verdict = lab.replay(root / f"tests/lab/fixtures/counterexamples/{Path(claim).stem}.counterexample.lp", claim)
        assert verdict.verdict == "refuted", verdict
        return verdict.counterexample

    return replay


@pytest.fixture(scope="session")
def sample():
    """Small seeded instances of every shape, each with a query and a probe."""
    return [
        lab.generate(
            7, at, attributes=3 + (at % 4 == 0), rows=4, values=2, shape=lab.SHAPES[min(at % 9, 6)], queries=1, probes=1
        ).without_duplicates()
        for at in range(40)
    ]
