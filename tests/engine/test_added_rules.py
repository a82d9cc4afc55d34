"""Random added rules and replaced encodings mean to fdasp what they mean to plain clingo."""

from collections import Counter
from fractions import Fraction

import oracle
import plain
import pytest
from cases import Case, cases, database, probes, questions
from hypothesis import given, settings
from hypothesis import strategies as st
from random_rules import CHANGES, FORMS, GUESSES, OBSERVATIONS, filled, reads_parts

import fdasp
from fdasp._driver import facts, library
from fdasp._engine.engine import SHORTCUTS
from fdasp._reading.sql import parse_query

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

# A user's constant may have any name, also one that the encodings or the facts of a question use.
CONSTANTS = ["mine", "table", "t", "s", "sum", "max", "count", "all", "eq", "lt", "true", "inc", "unkn"]
# Each stands in place of an encoding. @E is the encoding's own text.
REPLACEMENTS = [
    ("least_model", library.text("variants/classical")),
    ("least_model", "@E box(R,@A,@V) :- box(R,@A,@V), row(R)."),
    ("least_model", "@E { box(1,@A,@V) }."),
    ("schema", "@E fd(@A,@A)."),
    ("keys", "key(R,A,V) :- fd(A,_), box(R,A,V), V != @V."),
    ("conflicts", "conflict(L,K,R) :- implies(table,L,K,R,@V). clash(R) :- box(R,@A,@V). inconsistent :- clash(1)."),
    ("reduction", "maximal(R) :- row(R)."),
    ("reduction", "maximal(R) :- row(R), not box(R,@A,@V)."),
    ("reduction", "2 { maximal(R) : row(R), R < 4 } 2."),
    ("tuples", "@E ignored(@A)."),
    ("claims", "claims(T,A,K,B,V) :- conflict(A,K,B), value(T,A,K), value(T,B,V), V != @V."),
    ("repairs", "keep(T) :- tuple(T), not claims(T,_,_,_,_)."),
    ("repairs", "@E :- keep(T), value(T,@A,@V), value(T,@A,@V)."),
    ("selection", "selected(T) :- value(T,@A,@V). #defined incomparable/2. #defined rank/2. #defined rank/3."),
    ("answers", "@E yields(T,A) :- yields(U,A), value(U,@A,@V), tuple(T), value(T,@A,@V)."),
    ("repair_answers", "up(A) :- yields(T,A), not keep(T). down(A,T) :- yields(T,A), not keep(T)."),
    ("truth", "truth(W,N,inc) :- added(W,N,R), clash(R). truth(W,N,true) :- added(W,N,R), not clash(R)."),
]
NAMES = ["mine", "queried", "lasting", "_free", "_used", "from_kept_pieces"]


@pytest.fixture(autouse=True)
def short_first_turn(monkeypatch):
    """So that a count which goes by cases reaches the model counter too."""
    monkeypatch.setattr("fdasp._ground.counting._FIRST_CASES", 1)


@st.composite
def added_rules(draw, attributes):
    random = draw(st.randoms(use_true_random=True))
    changes = random.sample([*CHANGES, *GUESSES], random.choice([0, 1]))
    # Grounding the parts of guessed boxes takes too long.
    observations = [text for text in OBSERVATIONS if set(changes).isdisjoint(GUESSES) or not reads_parts(text)]
    lines = [random.choice(observations).replace("N", name) for name in "pq"]
    lines += [random.choice(FORMS).replace("N", name) for name in random.sample(NAMES, random.choice([1, 1, 2]))]
    return "\n".join(filled(random, line, attributes) for line in [*lines, *changes])


def has_conflicts(case):
    return oracle.conflicts(case.rows, case.fds)


@st.composite
def two_components(draw):
    """A table with conflicts, and often a small one beside it that shares no value with it."""
    case = draw(cases(most_tuples=10, widths=(3, 4)).filter(has_conflicts))
    left, right = case.fds[0]
    beside = [dict.fromkeys(left, "9") | {right: value} for value in draw(st.sampled_from(["", "12", "45", "145"]))]
    return Case(case.rows + beside, case.fds, case.attributes)


def query_facts(case, sql):
    query = parse_query(sql, list(case.attributes))
    ranks = [f'rank("{name}","{value}",{value}).' for name in case.attributes for value in "123459"]
    ranks += [f'rank("{value}",{value}).' for value in "123"]
    return " ".join(facts.query(query) + ranks)


def answer_of(term, width):
    values = []
    for _ in range(width - 1):
        term, last = term.arguments
        values.append(last)
    return tuple(str(value).strip('"') for value in (term, *reversed(values)))


class Trial:
    """Some rules under fdasp and under plain clingo. Only fdasp gets the `constant` under its real name."""

    def __init__(self, case, rules, replace=None, constant="mine", **options):
        self.case, self.rules, self.replace = case, rules, replace or {}
        self.encodings = plain.OVER_TUPLES if reads_parts(rules) else ["run/certain"]
        own = {name: fdasp.asp(text) for name, text in self.replace.items()}
        self.db = case.database(rules=fdasp.asp(rules.replace("_constant", constant)), replace=own, **options)

    def models(self, more="", encodings=None):
        program = self.case.database().facts() + self.rules + more
        return plain.optimal_models(program, encodings or self.encodings, self.replace)

    def comparable(self, question):
        if ",7)" in self.rules:  # the driver ranks the number 7 by its text, which plain clingo is not given
            return question._replace(sql=question.sql.partition(" WHERE")[0])
        return question


def check_repairs(trial):
    db, repairs = trial.db, {plain.repair(model) for model in trial.models()}
    if not repairs:
        for ask in (db.count_repairs, lambda: list(db.repairs()), lambda: db.sample_repairs(1)):
            with pytest.raises(fdasp.RulesError, match="no stable model"):
                ask()
        return
    assert db.count_repairs() == len(repairs)
    listed = [frozenset(oracle.frozen(repair)) for repair in db.repairs()]
    assert (set(listed), len(listed)) == (repairs, len(repairs))
    assert {frozenset(oracle.frozen(repair)) for repair in db.sample_repairs(3)} <= repairs


def check_ranges(trial):
    totals = []
    for model in trial.models():
        selected = {name for (name,) in plain.arguments(model, "selected", 1)}
        kept = [plain.cells(name) for (name,) in plain.arguments(model, "keep", 1) if name in selected]
        totals.append((len(kept), sum(int(value) for cells in kept for name, value in cells if name == "B")))
    if totals:
        counts, sums = zip(*totals, strict=True)
        assert trial.db.ranges("SELECT COUNT(*), SUM(B)") == [(min(counts), max(counts), min(sums), max(sums))]


def check_answers(trial, question):
    db, question = trial.db, trial.comparable(question)
    models = trial.models(query_facts(trial.case, question.sql))
    for kind, arity in (("up", 1), ("down", 2)):
        if not models:
            with pytest.raises(fdasp.RulesError, match="no stable model"):
                db.query(question.sql, kind)
            continue
        always = set.intersection(*({*map(tuple, plain.arguments(model, kind, arity))} for model in models))
        assert set(db.query(question.sql, kind)) == {answer_of(atom[0], len(question.select)) for atom in always}
    if models:
        yielded = [{answer_of(atom, len(question.select)) for (atom,) in plain.arguments(m, "up", 1)} for m in models]
        assert set(db.query(question.sql, "possible")) == set.union(*yielded)
        kept = [*map(plain.repair, models)]
        pairs = {(repair, answer) for repair, own in zip(kept, yielded, strict=True) for answer in own}
        total, tally = len(set(kept)), Counter(answer for _, answer in pairs)
        assert set(db.shares(question.sql)) == {(*answer, Fraction(tally[answer], total)) for answer in tally}


def check(case, rules, question, **options):
    trial = Trial(case, rules, **options)
    check_repairs(trial)
    check_answers(trial, question)
    check_ranges(trial)


def check_only_result(models, read, ask):
    """For a question that is not about repairs. With several models it may be refused, and with none it must be."""
    results = [*map(read, models)]
    try:
        found = ask()
    except fdasp.RulesError as error:
        found = error
    if isinstance(found, fdasp.RulesError):
        assert len(results) != 1
        assert ("several results" if results else "no stable model") in str(found)
    else:
        assert results
        assert all(result == found for result in results)


def check_before_the_repairs(trial, question, probe):
    db, question = trial.db, trial.comparable(question)

    def tuples(name):
        return lambda model: {plain.cells(term) for (term,) in plain.arguments(model, name, 1)}

    def answers(name):
        return lambda model: {answer_of(term, len(question.select)) for (term,) in plain.arguments(model, name, 1)}

    def conflicts(model):
        return len(plain.arguments(model, "conflict", 3))

    def closure(model):
        return {(name.string, str(value).strip('"')) for *_, name, value in plain.arguments(model, "closure", 4)}

    models = trial.models(query_facts(trial.case, question.sql), ["run/query"])
    check_only_result(models, conflicts, lambda: len(db.conflicts()))
    check_only_result(models, lambda model: not plain.arguments(model, "inconsistent", 0), db.is_consistent)
    check_only_result(models, tuples("tuple"), lambda: oracle.frozen(db.chase()))
    check_only_result(models, answers("answer"), lambda: set(db.query(question.sql, "all")))
    check_only_result(models, answers("consistent_answer"), lambda: set(db.query(question.sql)))
    models = trial.models("", ["run/inconsistent", "rivals", "reduction"])
    check_only_result(models, tuples("inc"), lambda: oracle.frozen(db.inconsistent()))
    given = "".join(f'probe(t,"{name}","{value}").' for name, value in probe.items())
    models = trial.models(given, ["run/truth", "rivals", "reduction"])
    check_only_result(models, lambda model: plain.arguments(model, "truth", 3)[0][2].name, lambda: db.truth(probe))
    check_only_result(models, closure, lambda: {(name, v) for name, own in db.closure(probe).items() for v in own})


def some_shortcuts(data):
    """Mostly all, and else all but one, or none."""
    off = data.draw(st.sampled_from([()] * len(SHORTCUTS) * 2 + [(name,) for name in SHORTCUTS] + [SHORTCUTS] * 3))
    return set(SHORTCUTS) - set(off)


@pytest.mark.slow
@pytest.mark.parametrize("change", [*CHANGES, *GUESSES, *REPLACEMENTS], ids=lambda item: str(item)[:50])
@settings(max_examples=settings().max_examples // 25)
@given(cases(most_tuples=6, widths=(3,)).filter(has_conflicts), st.data())
def test_each_change_of_a_layer_in_every_question(change, case, data):
    random = data.draw(st.randoms(use_true_random=True))
    rules, replace = random.choice(["", "", *CHANGES, *GUESSES]), {}
    if isinstance(change, str):
        rules = change
    else:
        name, text = change
        replace[name] = filled(random, text, case.attributes).replace("@E", library.text(name))
    rules = filled(random, rules, case.attributes)
    trial = Trial(case, rules, replace, random.choice(CONSTANTS), shortcuts=some_shortcuts(data))
    question = data.draw(questions(case.attributes))
    check_repairs(trial)
    check_answers(trial, question)
    check_ranges(trial)
    check_before_the_repairs(trial, question, data.draw(probes(case.attributes)))


@given(two_components(), st.data())
def test_random_rules(case, data):
    rules, question = data.draw(added_rules(case.attributes)), data.draw(questions(case.attributes))
    with pytest.MonkeyPatch.context() as patch:
        if data.draw(st.booleans()):  # so that small components are counted by cases too
            patch.setattr("fdasp._ground.counting.MOST_LISTED", 2)
            patch.setattr("fdasp._ground.counting._PATIENCE", 1)
        check(case, rules, question, constant=data.draw(st.sampled_from(CONSTANTS)), shortcuts=some_shortcuts(data))


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=settings().max_examples // 25)
@given(st.data())
def test_each_form_across_two_components(form, data):
    rows = [{"A": a, "B": b} for a, b in ("11", "12", "13", "22", "23")]
    random = data.draw(st.randoms(use_true_random=True))
    rules = "p(V) :- choice(_,_,_,V).\n" + filled(random, random.choice(OBSERVATIONS).replace("N", "q"), "AB")
    rules += "\n" + filled(random, form.replace("N", "mine"), "AB")
    check(Case(rows, [(("A",), "B"), (("C",), "B")], "ABC"), rules, data.draw(questions("ABC")))


def test_a_bound_on_a_choice_is_a_constraint():
    db = database("a b1, a b2", "A->B", rules=fdasp.asp('1 { pick(T) : keep(T), value(T,"B","b2") }.'))
    assert [list(repair) for repair in db.repairs()] == [[{"A": "a", "B": "b2"}]]


def test_a_users_predicate_keeps_its_meaning_beside_an_encodings_of_that_name():
    rules = 'piece(R,V) :- cell(R,"B",V), R > 1. :- kept_value(_,"B",V), piece(_,V).'
    db = database("a b1, a b2, a b3", "A->B", rules=fdasp.asp(rules))
    assert (db.count_repairs(), db.query("SELECT B", "up")) == (1, [("b1",)])


def test_a_predicate_that_a_user_declares_stays_empty():
    assert database("a b1, a b2", "A->B", rules=fdasp.asp("#defined piece/2. :- piece(_,_).")).count_repairs() == 2


def test_parts_that_share_their_least_piece_stay_apart():
    """The first row has a1 and a2, and the second only a1. Both parts start with a1 b1."""
    case = Case([{"A": "1", "B": "1", "C": "1"}, {"A": "1", "B": "2", "C": "2"}], [(("A",), "B")], "ABC")
    program = case.database().facts() + 'cell(1,"A","2").'
    over_parts = plain.optimal_models(program, ["run/factored_repairs"])
    over_tuples = plain.optimal_models(program)
    for name, arity in (("choice", 4), ("in_repair", 1)):
        assert sorted(sorted(plain.arguments(model, name, arity)) for model in over_parts) == sorted(
            sorted(plain.arguments(model, name, arity)) for model in over_tuples
        )
