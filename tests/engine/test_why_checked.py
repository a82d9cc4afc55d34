"""On random added rules, the verdict of `why` is plain clingo's, and its steps are instances that derive the atom."""

import random
from collections import Counter

import oracle
import plain
import pytest
import reasons
from cases import Case
from random_rules import CHANGES, FORMS, GUESSES, OBSERVATIONS, filled, reads_parts

import fdasp
from fdasp._driver import library

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")

# Each derives N from two observations p and q.
DERIVATIONS = [
    "N(X;f(X)) :- p(X), q(X;_).",
    "N(1..3) :- p(_).",
    "N(K+1) :- K = 1..2, not q(_).",
    "N(2*K) :- K = #count { X : p(X) }.",
    "N(K*K) :- K = #sum { 2,X : p(X); -1,X : q(X) }, K != 0.",
    "N(M) :- M = #max { X : p(X) }, q(M).",
    "N(1) :- q(X) : p(X).",
    "N(1) :- not q(X) : p(X), X != @V; p(_).",
    "N(X) :- p(X), X <= Y : q(Y).",
    "N(X) :- p(X), not not q(X).",
    "N(1) :- not 2 { p(_) }.",
    "N(1) :- 1 <= { p(X) : q(X); not q(@V) } <= 2.",
    "N(0) :- p(_). N(K+1) :- N(K), K < 3. N(K) :- N(K+1), K >= 0.",
    "N(X) :- p(X). N(Y) :- q(Y), #count { X : N(X) } >= 2.",
    "N(1) :- N(2) : p(_). N(2) :- N(1). N(2) :- q(_).",
    "N(1) :- N(2). N(2) :- N(1). N(1) :- p(_), q(_).",
    "N(1) :- p(X), not p(X).",
    "N(X) :- p(X). #maximize { 1@1,X : q(X) }. #minimize { 5,X : N(X) }.",
    "N(1) :- not N(2). N(2) :- not N(1), p(nothing).",
    "{ N(X) : p(X) } :- #count { X : q(X) } >= 1.",
    "#const top = 2. N(top) :- p(_). N(K) :- K = 1..top, not q(_).",
    "N(X) :- p(X), 0 < K < 3, K \\ 2 = 1.",
]
CONSTRAINTS = [":- p(X), q(X).", ":- not p(_).", ":- 2 { q(X) }.", ":- q(X) : p(X); p(_).", ":- q(_)."]
STOCK = ["keep(_)", "blocked(_)", "choice(_,_,_,@V)", "choice(_,@V,@A,_)", "conflict(_,@V,_)", "box(2,@A,@V)", "up(@V)"]
QUERY = 'select(1,"B").'


def table(chance):
    while True:
        rows = [
            {name: chance.choice("123"[: 2 + (name == "B")]) for name in "ABC" if chance.random() > 0.15}
            for _ in range(4)
        ]
        fds = chance.choice(
            [[(("A",), "B")], [(("A",), "B"), (("C",), "B")], [(("A", "C"), "B")], [(("A",), "B"), (("B",), "C")]]
        )
        if oracle.conflicts(rows, fds) and len(oracle.chase(rows, fds)) <= 6:
            return Case(rows, fds, "ABC")


def trial(chance, forms):
    """The forms over two observations, and a few atoms to ask about."""
    observations = [text for text in OBSERVATIONS if not reads_parts(text)]
    lines = [chance.choice(observations).replace("N", name) for name in "pq"]
    lines += [form.replace("N", name) for form, name in zip(forms, ("mine", "other"), strict=False)]
    rules = "\n".join(filled(chance, line, "ABC") for line in lines)
    case = table(chance)
    checker = reasons.Checker(case.database().facts(), rules, QUERY)
    own = sorted({str(atom) for _, model in checker.stable for atom in model if atom.name in ("mine", "p", "q")})
    atoms = ["mine(_)", "mine(1)"] if "mine(" in rules else ["p(_)", "q(_)"]
    atoms = [atoms[0], chance.choice([atoms[1], *own]), filled(chance, chance.choice(STOCK), "ABC")]
    return case.database(rules=fdasp.asp(rules, "mine")), checker, atoms


def check(chance, forms, most=None):
    db, checker, atoms = trial(chance, forms)
    return [reasons.check(checker, atom, db.why(atom, "SELECT B"))["case"] for atom in atoms[:most]]


@pytest.mark.parametrize("form", DERIVATIONS)
def test_each_form_of_rule(form):
    check(random.Random(form), [form], most=1)


@pytest.mark.slow
@pytest.mark.parametrize("form", [*DERIVATIONS, *FORMS])
def test_each_form_beside_another(form):
    chance = random.Random(form)
    check(chance, [form, chance.choice([*FORMS, *CHANGES, *GUESSES])])


@pytest.mark.parametrize("founded", [1, 250])
def test_one_founded_support_among_hundreds_that_go_in_a_circle(founded):
    rules = f"""{{ on; off }}. :- not on. :- off.
    mine(0) :- off.
    mine(0) :- mine(K), K > 0.
    mine(1..250) :- mine(0).
    mine({founded}) :- on."""
    case = Case([{"A": "1", "B": "1"}], [(("A",), "B")], "AB")
    found = case.database(rules=fdasp.asp(rules, "mine")).why("mine(0)")
    steps = reasons.check(reasons.Checker(case.database().facts(), rules), "mine(0)", found)["steps"]
    assert {step["text"] for step in steps if step["text"].startswith("mine(")} == {"mine(0)", f"mine({founded})"}


@pytest.mark.parametrize("seed", range(6))
def test_the_constraints_at_fault_are_a_minimal_set(seed):
    chance, cases = random.Random(seed), Counter()
    while not cases["constraint"] + cases["no model"]:
        db, checker, _ = trial(chance, [chance.choice(CONSTRAINTS)])
        atom = filled(chance, "choice(_,_,_,@V)", "ABC")
        if checker.verdict(atom) == "never":
            found = reasons.check(checker, atom, db.why(atom, "SELECT B"))
            cases[found["case"]] += 1
    goal = atom if cases["constraint"] else None
    reasons.check_constraints(checker, found["steps"], found["roots"]["constraints"], goal)


ON_A_PART = [*STOCK, "up(_)", "down(@V,_)", "value(_,_,@V)", "value(_,@A,_)", "member(_,1)", "claims(_,_,@V,_,@V)"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_some_rows_or_columns_give_the_verdict_of_the_whole(seed, monkeypatch):
    """The first row has no left-hand value, and C is idle."""
    chance = random.Random(seed)
    rows = [{"B": "1"}, *({name: chance.choice("123") for name in "ABC" if chance.random() > 0.1} for _ in range(4))]
    case, variant = Case(rows, [(("A",), "B")], "ABC"), chance.choice(["", library.rules("variants/majority")])
    checker = reasons.Checker(case.database().facts(), variant, QUERY)
    for atom in [filled(chance, text, "ABC") for text in ('up("1")', *chance.sample(ON_A_PART, 2))]:
        monkeypatch.setattr("fdasp._why.asking.FEW_TUPLES", chance.randint(1, 4))
        found = case.database(variants=["majority"] if variant else []).why(atom, "SELECT B")
        assert found.holds == checker.verdict(atom), atom


def seeds(count):
    return pytest.mark.parametrize("seed", [0, *(pytest.param(at, marks=pytest.mark.slow) for at in range(1, count))])


CONDITIONS = [
    ("B = '1'", 'compare("B",eq,text("1"))'),
    ("B = '7'", 'compare("B",eq,text("7"))'),
    ("B = '1' AND C = '2'", 'and(compare("B",eq,text("1")),compare("C",eq,text("2")))'),
    ("NOT B = '9' AND B <> C", 'and(neg(compare("B",eq,text("9"))),compare("B",ne,column("C")))'),
]


@seeds(12)
def test_the_rows_that_can_meet_the_condition_give_the_verdict_of_the_whole(seed, monkeypatch):
    """The last row is in a group that never meets it."""
    chance = random.Random(seed)
    rows = [{name: chance.choice("12") for name in "ABC" if chance.random() > 0.1} | {"D": str(at)} for at in range(4)]
    rows.append({"A": "9", "B": "9", "C": "9", "D": "9"})
    case, variants = Case(rows, [(("A",), "B")], "ABCD"), chance.choice([[], ["majority"]])
    condition, term = chance.choice(CONDITIONS)
    rules = "".join(library.rules(f"variants/{name}") for name in variants)
    checker = reasons.Checker(case.database().facts(), rules, f'select(1,"C"). select(2,"D"). where({term}).')
    monkeypatch.setattr("fdasp._why.asking.FEW_TUPLES", chance.randint(1, 4))
    for atom in ("up(_)", chance.choice(["down(_,_)", "yields(_,_)", "selected(_)", 'up(("1",_))'])):
        found = case.database(variants=variants).why(atom, f"SELECT C, D WHERE {condition}")
        assert found.holds == checker.verdict(atom), atom
        assert atom != "up(_)" or "The reason is traced on" in str(found)


@seeds(16)
def test_some_cells_give_the_verdict_of_the_whole_on_a_sub_tuple(seed, monkeypatch):
    """D is in no dependency, and the same values occur in every column."""
    monkeypatch.setattr("fdasp._why.asking.FEW_TUPLES", 0)
    chance = random.Random(seed)
    rows = [{name: chance.choice("123") for name in chance.sample("ABCD", chance.randint(2, 4))} for _ in range(5)]
    fds = chance.choice([[(("A",), "B")], [(("A", "C"), "B")], [(("A",), "B"), (("B",), "C")]])
    db = Case(rows, fds, "ABCD").database(variants=chance.choice([[], ["majority"]]))
    derivable, inconsistent = oracle.derivable(rows, fds), oracle.inconsistent(rows, fds)
    expected = {"inc(_)": bool(inconsistent), 'derivable_value(_, "D", "1")': frozenset({("D", "1")}) in derivable}
    made_up = [(name, chance.choice("123")) for name in chance.sample("ABCD", 2)]
    for cells in [made_up, *(chance.choice(sorted(map(sorted, own))) for own in (derivable, inconsistent) if own)]:
        written = ", ".join(map("=".join, cells))
        expected[f"inc({written})"] = frozenset(cells) in inconsistent
        expected[f"derivable({written})"] = frozenset(cells) in derivable
    for atom, holds in expected.items():
        found = db.why(atom)
        assert found.holds == ("always" if holds else "never"), atom
        assert "of the rows, which decide it" in str(found)


@pytest.mark.parametrize(
    ("atom", "rules"),
    [
        ('derivable(((_,_,_),"D",_))', ""),
        ("inc(C=2)", 'inc(T) :- derivable(T), cell(1,"D",_).'),
        ("inc(C=2)", 'fd("C","D"). cell(1,"C","2").'),
        ("derivable(C=2)", ':- not cell(1,"D",_).'),
        ("derivable(C=2, D=1)", 'box(R,"D",V) :- row(R), cell(_,"D",V).'),
    ],
)
def test_an_unusual_atom_or_rule_about_sub_tuples_gets_the_whole_table(atom, rules, monkeypatch):
    monkeypatch.setattr("fdasp._why.asking.FEW_TUPLES", 0)
    case = Case([{"A": "1", "D": "1"}, {"A": "2", "C": "2", "D": "2"}], [(("A",), "B")], "ABCD")
    found = case.database(rules=fdasp.asp(rules)).why(atom)
    assert found.holds == "always"
    assert "traced on" not in str(found)


@pytest.mark.parametrize("observation", OBSERVATIONS)
def test_the_cost_of_the_repairs_is_plain_clingos(observation):
    """Before a count and after one, which leaves another ground program to read it from."""
    chance = random.Random(observation)
    case = table(chance)
    case = Case([*case.rows, {"A": "9", "B": "1", "C": "9"}], case.fds, "ABC")  # a row in no conflict
    rules = filled(chance, observation.replace("N", "p").replace("up(", "maximal("), "ABC")
    rules += "\n#minimize { 2@1,X : p(X); 1@1; -1@0,V : choice(_,_,_,V); 5@0 }."
    least = min(cost for cost, _ in plain.costed_models(case.database().facts() + rules))
    fresh, counted = (case.database(rules=fdasp.asp(rules)) for _ in range(2))
    counted.count_repairs()
    assert fresh.repairs().cost == counted.repairs().cost == tuple(least)


def tampered(found, change):
    """With the user's first step changed."""
    steps = found.to_dict()["steps"]
    change(next(step for step in steps if step["rule"] == "mine:2"), steps)
    return found


@pytest.mark.parametrize(
    "change",
    [
        lambda step, _: step.update(rule="mine:1"),
        lambda step, _: step["values"].update(X='"2"'),
        lambda step, _: step.update(premises=[]),
        lambda step, steps: step["premises"].append(steps.index(step)),
        lambda step, steps: steps[step["premises"][0]].update(kind="given"),
    ],
    ids=["another rule", "another value", "no premise", "a circle", "a made-up fact"],
)
def test_the_check_refuses_a_wrong_reason(change):
    rules, case = 'p(V) :- cell(_,"B",V).\nmine(X) :- p(X).', Case([{"B": "1"}, {"B": "2"}], [(("A",), "B")], "AB")
    checker = reasons.Checker(case.database().facts(), rules)
    found = case.database(rules=fdasp.asp(rules, "mine")).why('mine("1")')
    reasons.check(checker, 'mine("1")', found)
    with pytest.raises(AssertionError):
        reasons.check(checker, 'mine("1")', tampered(found, change))
