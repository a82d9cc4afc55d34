"""Claims that ask for named tables and a join."""

import join_oracle
import pytest

import fdasp
from fdasp import lab
from fdasp._model.query import Column, Not
from fdasp.lab._instances import several
from fdasp.lab._instances.decoding import from_atoms


def by_brute_force(instance, blocks=None, classical=False):
    """ans↑ of its query, or of some of the blocks."""

    def column(name):
        return int(name[1]) - 1, name[3:]

    def condition(test):
        if isinstance(test, Not):
            return "NOT", condition(test.part)
        other = column(test.operand.name) if isinstance(test.operand, Column) else test.operand
        return test.operator, column(test.attribute), other

    converted = [
        join_oracle.Block(
            block.tables,
            [column(item) if isinstance(item, str) else item.value for item in block.select],
            [*map(condition, block.conditions)],
        )
        for block in blocks or instance.parsed_queries[0].blocks
    ]
    repairs = join_oracle.repairs({"all": (instance.rows, instance.fds)}, classical)
    return join_oracle.answers(converted, (), repairs)["up"]


def is_refuted_by_blocks(instance):
    each = (by_brute_force(instance, [block]) for block in instance.parsed_queries[0].blocks)
    return by_brute_force(instance) > set().union(*each)


@pytest.mark.parametrize("index", range(12))
def test_a_drawn_instance_is_the_same_as_sql_and_as_facts(index):
    instance = several.draw(0, index, {})
    assert from_atoms(instance._atoms()) == instance
    assert set(instance.database().query(instance.query, "up")) == by_brute_force(instance)


@pytest.mark.slow
def test_a_union_has_more_than_its_blocks(tmp_path, clingo):
    verdict = lab.verify("union-of-blocks", log=tmp_path / "log")
    example = verdict.counterexample
    assert is_refuted_by_blocks(example.instance)
    assert len(example.instance.rows) <= 4
    example.save(tmp_path / "saved.lp")
    assert lab.replay(tmp_path / "saved.lp").counterexample.instance == example.instance
    assert lab.replay(tmp_path / "saved.lp", "union-of-blocks").verdict == "refuted"
    assert "refuted" in clingo("saved.lp")[-1]
    assert lab.verify("union-of-blocks", log=tmp_path / "log").counterexample == example


@pytest.mark.slow
def test_the_chase_lies_within_the_classical_answer_and_not_the_other_way(write, root):
    verdict = lab.verify("chase-within-classical", instances=300)
    assert verdict.verdict == "not-refuted"
    assert 100 < verdict.searches[0].met < 300
    text = (root / "encodings/catalogue/chase-within-classical.lp").read_text(encoding="utf-8")
    found = lab.verify(write("converse.lp", text.replace("left_in_right", "right_in_left")), effort=5).counterexample
    assert by_brute_force(found.instance) < by_brute_force(found.instance, classical=True)


def test_a_claim_in_python_asks_by_a_parameter():
    def possible_is_all(db, tables, query):
        assert len(tables) >= 1
        return lab.equal(db.query(query, "possible"), db.query(query, "all"))

    found = lab.verify(possible_is_all, workers=1).counterexample.instance
    assert any(len(set(block.tables)) < len(block.tables) for block in found.parsed_queries[0].blocks)


def test_a_claims_own_names_ask_for_nothing(write):
    own = write("own.lp", "match(R,A) :- cell(R,A,_). violation(R) :- match(R,_), clash(R).")
    assert lab.verify(own, workers=1).counterexample.instance.attributes == ("A", "B")
    assert lab.verify(lambda db, tables=3: tables == 3, strategy="random", instances=2).verdict == "not-refuted"


def test_a_verdict_says_that_no_join_had_an_aggregate(write):
    claim = write("terms.lp", "violation(G) :- match_term(_,G,_,_).")
    assert lab.verify(claim, instances=3, workers=1).unseen == ["join_aggregate/2"]


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: lab.verify("union-of-blocks", fds="A -> B"), "about several tables"),
        (lambda: lab.verify(lambda tables, probe: True), "cannot have probe"),
        (lambda: lab.replay(lab.generate(queries=1), "union-of-blocks"), "needs named tables"),
        (lambda: lab.prove("union-of-blocks"), "the prover takes one table"),
    ],
)
def test_what_such_a_claim_cannot_do_is_said(action, cause):
    with pytest.raises(fdasp.InputError, match=cause):
        action()
