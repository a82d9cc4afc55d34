"""The prover's theory says what the rules do: atom for atom against clingo, or else the rule is refused."""

import operator
from dataclasses import replace
from random import Random

import clingo
import first_order
import pytest

from fdasp import lab
from fdasp._driver import terms
from fdasp._driver.rules import Rules
from fdasp._model.errors import RulesError
from fdasp.lab._claims.claim import from_file
from fdasp.lab._claims.link import asks_for_tables
from fdasp.lab._proofs import samples, schemas
from fdasp.lab._proofs.comparing import Comparer
from fdasp.lab._proofs.formulas import constant
from fdasp.lab._proofs.syntax import from_term

pytest.importorskip("cvc5")
pytest.importorskip("z3")

SCHEMAS = schemas.within(3, 2, True)
# How the names begin of the catalogue's parts that lie outside the translation.
OUTSIDE = ("proposition-5-", "size-bound-", "preferred-global", "same-as-stock-", "encodings-repairs$")
OUTSIDE += ("positivity-pairs", "monotonicity-deletions")
QUICK = ("lemma-3-complete", "inclusions-up-in-plus", "proposition-6", "sequel-proposition-3-sc-in-c")
PARTS = [part for claim in lab.claims() for part in claim.parts or [claim]]
PARTS = [part for part in PARTS if not asks_for_tables(part.files)]
COVERED = [part for part in PARTS if not f"{part.name}$".startswith(OUTSIDE)]


def instances(linked, seed, count):
    """Of several schemas. Every T-mapping is a stable model, so a claim about those gets at most three values."""
    random, tiny = Random(seed), "maps/3" in linked.derives

    def fits(item):
        values = {value for record in item.records + item.probe_records for value in record if value}
        return item._size <= 2 and len(values) <= 3 if tiny else 2 <= item._size <= 4

    for schema in random.sample(SCHEMAS, count):
        drawn = samples.random_instances(schema, schemas.select_lists(schema, False), linked.needs)
        yield random.choice([*filter(fits, drawn)])


@pytest.mark.parametrize(
    "claim",
    [pytest.param(part, id=part.name, marks=() if part.name in QUICK else pytest.mark.slow) for part in COVERED],
)
def test_the_theory_of_a_claim_has_the_atoms_of_clingos_models(claim):
    linked = first_order.linked_for_proof(claim)
    assert all(first_order.compare(linked, instance) > 0 for instance in instances(linked, claim.name, 3))


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["classical", "strong", "sequel"])
def test_so_does_that_of_a_variant(variant, catalogue):
    linked = first_order.linked_for_proof(catalogue["inclusions-undisputed-in-up"], Rules.load(variant_names=variant))
    assert sum(first_order.compare(linked, instance) for instance in instances(linked, variant, 6)) > 0


IDIOMS = {
    "counts": """
        violation(few(Attr)) :- attribute(Attr), #count { Val : cell(_,Attr,Val) } < 2.
        violation(two(Row)) :- row(Row), 1 < #count { Attr,Val : box(Row,Attr,Val); x : cell(Row,"A",_) } != 3.
        violation(wide(Row,N)) :- row(Row), N = #count { Attr : cell(Row,Attr,_) }.
        violation(set(Row)) :- row(Row), not 2 { cell(Row,"A",Val); cell(Row,"B",Val) : box(_,_,Val) }.""",
    "a count whose terms have several reasons": """
        violation(Row) :- row(Row), #count { Row,Other : cell(Other,_,_); Other,Row : box(Other,"A",_) } = 3.
        violation(f(N)) :- N = 1..3, #count { V,W : cell(Row,_,V), cell(Row,"B",W); V,V : cell(_,"C",V) } = N.""",
    "local variables of one name": """
        { pick(X) : row(X); pick(X) : attribute(X) } 1 :- cell(_,Y,_) : attribute(Y); row(Y) : cell(Y,_,_).
        violation(X) :- pick(X).""",
    "bounds on a choice": """
        1 { pick(Row,Attr) : cell(Row,Attr,_) } 1 :- row(Row), Row < Other : row(Other), Other != Row.
        violation(Attr) :- pick(_,Attr).""",
    "repeated and anonymous variables": """
        pair(Row,Row) :- row(Row).
        pair(Row,Other) :- cell(Row,Attr,Val), cell(Other,Attr,Val), Row <= Other.
        violation(Row) :- pair(Row,Other), not pair(Other,Row), not not cell(Row,"B",_).
        violation(f(Row)) :- pair(_,Row), not conflict((_,_),_,_), not pair(Row,Other) : row(Other), Other > Row.""",
    "constants, arithmetic, intervals and pools": """
        #const most = 2. #const twice = most*2.
        step(1..most; twice()). step(-N) :- N = 2..3.
        violation((N,Attr;Attr)) :- step(N), step(N+1), attribute(Attr), not cell(_,Attr,_), #true.
        violation(one(N-1)) :- step(N), N < 0.""",
    "the order of tuples": """
        violation((One,Other)) :- tuple(One), tuple(Other), One < Other.""",
    "rules that add to the inputs": """
        cell(Row,"A",Val) :- cell(Row,"B",Val).
        fd("C","B") :- cell(_,"C",_).
        violation(Key) :- conflict(_,Key,_).""",
    "a constraint as a negated head": """
        { pick(Row) } :- row(Row).
        not pick(Row) :- cell(Row,"A",_).
        in_model(some) :- pick(_).
        in_model(lacks(Row)) :- row(Row), not pick(Row).
        violation(Fact) :- in_every_model(Fact), not pick(_).""",
    "a guess that adds to the table": """
        { filled(Row) } :- cell(Row,"C",_). cell(Row,"A",Val) :- filled(Row), cell(Row,"B",Val).
        in_model(Val) :- box(_,"A",Val).
        violation(Val) :- in_every_model(Val).""",
    "a second table": """
        in(larger,cell(Row,Attr,Val)) :- cell(Row,Attr,Val).
        in(larger,cell(Row,Attr,Val)) :- second_cell(Row,Attr,Val).
        violation(Key) :- in(larger,conflict(_,Key,_)), not inconsistent.""",
    "the index of rivals, and a row without a box": """
        row(Row) :- second_cell(Row,_,_).
        violation((Row,Other)) :- rival(Row,Other), maximal(Row).
        violation(Row) :- _escapes(Row,_).""",
    "answers in a further database": """
        in(copy,cell(Row,Attr,Val)) :- cell(Row,Attr,Val), cell(Row,"A",_).
        violation(Answer) :- in(copy,answer(Answer)), not answer(Answer).""",
    "the presence of a WHERE": """
        violation(Tuple) :- tuple(Tuple), not selected(Tuple), where(_).
        violation(Attr) :- queried(Attr), not where(_).""",
}


@pytest.mark.parametrize(
    "idiom", [pytest.param(name, marks=pytest.mark.slow if name == "counts" else ()) for name in IDIOMS]
)
def test_and_that_of_each_idiom(idiom, write):
    linked = first_order.linked_for_proof(from_file(write("claim.lp", IDIOMS[idiom])))
    assert sum(first_order.compare(linked, instance) for instance in instances(linked, idiom, 4)) > 0


def test_the_comparison_can_fail(catalogue, instance, monkeypatch):
    linked, case = first_order.linked_for_proof(catalogue["encodings-chase"]), instance("a1 b1, a1 b1", "A>B")
    assert first_order.compare(linked, case) > 0
    monkeypatch.setattr(Comparer, "less", lambda self, left, right, less=Comparer.less: less(self, right, left))
    with pytest.raises(AssertionError):
        first_order.compare(linked, case)


def test_terms_compare_as_in_clingo():
    texts = ["#inf", "#sup", "-3", "0", "7", "()", "a", "b", '""', '"A"', '"a"', '"é"', "(1,)", "f(1)", "f(a)", "g(0)"]
    texts += ["(1,2)", "(1,a)", "a(1,2)", "f(1,2,3)", "((),1)", "(#inf,)"]
    signs = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
    for sign, test in {**signs, "!=": operator.ne}.items():
        for left in texts:
            for right in texts:
                ours = Comparer(frozenset()).compare(sign, *map(from_term, terms.parse(f"{left} {right}")))
                assert ours == constant(test(clingo.parse_term(left), clingo.parse_term(right))), (left, sign, right)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("violation(Val) :- cell(_,_,Val), integer(Val,Number), Number < 0.", "reads numbers, through integer/2"),
        ("violation(Val) :- rank(_,Val,_).", "reads numbers, through rank/3"),
        ("violation(Row) :- line(Row,_).", "reads line numbers"),
        ('violation(Row) :- cell(Row,_,"rare").', 'compares a value with "rare"'),
        ('violation(Val) :- cell(_,_,Val), Val > "m".', 'compares a value with "m"'),
        ("violation(Val) :- cell(_,_,Val), Val < ().", r"compares a value with \(\)"),
        ("violation(Val) :- cell(_,_,typed(Val,_)).", "compares a value with typed"),
        ("violation(Attr) :- cell(_,Attr,Val), Val = Attr.", 'compares a value with "A"'),
        ('violation(Row) :- source(Row,"s7").', 'compares a source with "s7"'),
        ("violation(Row) :- source(Row,Name), cell(Row,_,Name).", "compares a (value|source) with a (value|source)"),
        ("violation(Row) :- row(Row), Row > 100.", "compares a row's number with 100"),
        ("violation(Row) :- row(Row), not row(Row+1).", "does arithmetic on rows"),
        ("no(1) :- 1 = 2. violation(Val) :- cell(_,_,Val), not no(Val+1).", "does arithmetic on rows, values"),
        ('wanted("Zip"). violation(Val) :- wanted(Attr), cell(_,Attr,Val).', 'takes "Zip" for a column'),
        ("#defined given_later/1. violation(Cause) :- given_later(Cause).", "reads given_later/1, which no rule"),
        ("violation(Lhs) :- second_fd(Lhs,_).", "reads second_fd/2"),
        ("violation(Attr) :- where(compare(Attr,_,_)).", "compares the WHERE with compare.Attr,_,_"),
        ("violation(N) :- N = #count { Row : row(Row) }.", "uses a count of rows or values as a term"),
        ("violation(x) :- #count { Row : row(Row) } > 1000.", "counts too far"),
        ("violation(x) :- #sum { 2,Row : row(Row) } > 4.", "uses #sum"),
        ("violation(x) :- a. a; b :- row(_).", "has a disjunction"),
        ("violation(X) :- in_every_model(X). in_model(x) :- a. {a}. #minimize { 1 : a }.", "optimises"),
        ("violation(x) :- row(_). a :- not b. b :- not a.", "is recursive through a negation"),
        ("k(R,1) :- row(R). violation(x) :- k(R,(1;2)) : row(R).", "has a pool before a colon"),
        ("{ p(R) : clash(R) } :- #count { R : row(R) } <= 3. violation(R) :- p(R).", "has a local variable R both"),
        ("p(a). p((X,X)) :- p(X). violation(x) :- p(b).", "builds too many shapes"),
        ("violation(X) :- in_every_model(X).", "no rule derives in_model/1"),
        (
            "hypothesis :- acyclic. violation(x) :- 1 = 2. refuted :- row(_).",
            "derives refuted/0 without the hypothesis",
        ),
        ("violation(x) :- a. #external a.", "declares an external atom"),
        ("violation(x) :- -a. -a :- row(_).", "uses classical negation"),
        ("n(0). n(s(N)) :- n(N). violation(N) :- n(N).", "builds too many shapes"),
        ("in_model(x). :- in_every_model(x). violation(x) :- row(_).", "rest on in_every_model/1"),
        ("{ rival(1,1) }. in_model(x) :- rival(_,_), maximal(_). violation(X) :- in_every_model(X).", "makes rival/2"),
        ('where(compare("A",eq,text("a1"))). violation(T) :- selected(T).', "derives where/1"),
    ],
)
@pytest.mark.filterwarnings("ignore::fdasp.DataWarning")
def test_what_the_translation_does_not_cover_is_refused_with_the_rule(rules, cause, write):
    claim = write("claim.lp", f"% A claim.\n{rules}\n")
    with pytest.raises(RulesError, match=rf"claim.lp:2: the prover does not cover this rule: it .*{cause}.*\n  \S"):
        lab.prove(claim, fds="A -> B", workers=1)


def test_the_refusal_of_a_stock_rule_names_the_rule_that_rests_on_it(write):
    claim = write("claim.lp", "\nviolation(Val) :- incomparable(_,Val).")
    with pytest.raises(RulesError, match=r"(?s)^encodings/selection.lp:\d+: .*claim.lp:2 rests on it$"):
        lab.prove(claim, fds="A -> B", workers=1)


@pytest.mark.slow
@pytest.mark.parametrize("name", [part.name for part in PARTS if part not in COVERED and not part.contrasts])
def test_the_other_parts_of_the_catalogue_are_refused(name):
    with pytest.raises(RulesError, match="the prover does not cover this rule"):
        lab.prove(name, fds="A -> B", workers=1)


def test_a_variant_that_optimises_is_refused():
    with pytest.raises(RulesError, match=r"variants/majority.lp:\d+: .* it optimises"):
        lab.prove("inclusions-down-in-up", variants="majority")


def test_the_lines_of_a_refusal_stay_right_beside_a_second_database(write):
    claim = write("claim.lp", "in(copy,cell(R,A,V)) :- cell(R,A,V).\n\nviolation(V) :- in(copy,box(7,_,V)).\n")
    with pytest.raises(RulesError, match=r"claim.lp:3: .* a row's number with 7"):
        lab.prove(replace(from_file(claim), name="mine"), fds="A -> B", workers=1)
