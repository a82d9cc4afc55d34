import csv
import io
import json

import oracle
import pytest
from hypothesis import find, given, settings

import fdasp
from fdasp import lab


def test_a_seed_and_an_index_fix_the_instance():
    made = [lab.generate(seed, index, queries=1, probes=1) for seed, index in [(1, 2), (1, 2), (1, 3), (2, 2)]]
    assert made[0] == made[1]
    assert len(set(made)) == 3


@pytest.mark.parametrize(
    ("shape", "fds"),
    [
        ("key", "A -> B; A -> C; A -> D"),
        ("chain", "A -> B; B -> C; C -> D"),
        ("star", "A -> C; B -> D"),
        ("shared", "A -> D; B -> D; C -> D"),
    ],
)
def test_fixed_shapes(shape, fds):
    assert "; ".join(map(str, lab.generate(shape=shape).fds)) == fds


def test_drawn_shapes():
    for index in range(30):
        assert all(len(item.left) > 1 for item in lab.generate(0, index, shape="composite").fds)
        assert "A" in {item.right for item in lab.generate(0, index, shape="cyclic").fds}
        assert len(lab.generate(0, index, dependencies=2).fds) == 2


@pytest.mark.parametrize("shape", lab.SHAPES)
def test_without_conflicts_the_table_is_consistent(shape):
    for index in range(15):
        made = lab.generate(0, index, rows=12, shape=shape, conflict_rate=0)
        assert not oracle.conflicts(made.rows, made.fds)


def test_the_rates_are_the_shares_of_cells():
    knobs = {"attributes": 2, "rows": 5000, "values": 5, "shape": "key"}
    rows = lab.generate(null_rate=0, conflict_rate=0.2, **knobs).records
    right = sum(max(rows.count((a, b)) for b in {b for _, b in rows}) for a in {a for a, _ in rows})
    assert 1 - right / 5000 == pytest.approx(0.2, abs=0.02)
    rows = lab.generate(attributes=8, rows=1000, null_rate=0.3).records
    assert sum(row.count(None) for row in rows) / 8000 == pytest.approx(0.3, abs=0.02)


def test_sources_queries_and_probes_work_in_a_database():
    made = lab.generate(4, rows=6, sources=3, queries=5, probes=2, conditions=4)
    assert made.row_sources == (1, 1, 2, 2, 3, 3)
    assert list(made.database(source=2).rows) == made.rows[2:4]
    assert [made.database().query(sql).columns for sql in made.queries] == [q.select for q in made.parsed_queries]
    assert [made.database().truth(t) for t in made.probes] == [
        oracle.truth(made.rows, made.fds, t) for t in made.probes
    ]


@pytest.mark.parametrize(
    ("knobs", "message"),
    [
        ({"rows": -1}, "rows must be a whole number"),
        ({"values": 1.5}, "values must be a whole number"),
        ({"null_rate": 2}, "null rate must be a number from 0 to 1"),
        ({"shape": "ring"}, "there is no shape 'ring'"),
        ({"shape": "composite", "attributes": 2}, "needs at least 3 attributes"),
        ({"colums": 3}, "there is no knob 'colums'"),
    ],
)
def test_bad_knobs(knobs, message):
    with pytest.raises(fdasp.InputError, match=message):
        lab.generate(**knobs)


def test_the_command_writes_the_same_instance_in_each_format(cli, tmp_path):
    made, options = lab.generate(5, 1, rows=30, queries=1), ["--seed", 5, "--index", 1, "--rows", 30, "--queries", 1]
    cli("generate", *options, "-o", "t.csv", "--fds", "t.fds")
    cli("generate", *options, "-o", "t.lp")
    for db in (fdasp.read(tmp_path / "t.csv", fds=tmp_path / "t.fds"), fdasp.read(tmp_path / "t.lp")):
        assert (list(db.rows), set(db.fds)) == (made.rows, set(made.fds))
    assert json.loads(cli("generate", *options, "--format", "json").stdout)["query"] == made.query
    shown = cli("generate", "--sources", 2, "--rows", 2)
    assert [row["source"] for row in csv.DictReader(io.StringIO(shown.stdout))] == ["s1", "s2"]
    assert "dependencies: " in shown.stderr
    assert "from 0 to 1" in cli("generate", "--conflict-rate", 7, code=2).stderr


@settings(max_examples=15)
@given(lab.instances(attributes=3, rows=4, query=True, probe=True))
def test_the_hypothesis_strategy_gives_valid_instances(made):
    db = made.database()
    assert db.truth(made.probe) == oracle.truth(made.rows, made.fds, made.probe)
    assert db.query(made.query).columns == made.parsed_queries[0].select


@pytest.mark.slow
def test_hypothesis_shrinks_them():
    found = find(
        lab.instances(), lambda made: oracle.conflicts(made.rows, made.fds), settings=settings(max_examples=999)
    )
    assert (len(found.rows), len(found.fds)) == (2, 1)
