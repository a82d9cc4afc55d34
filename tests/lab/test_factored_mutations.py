"""With any one rule of encodings/factored/ taken out, the repairs or the answers differ from brute force."""

import re
from collections import Counter
from itertools import combinations

import clingo
import edits
import oracle
import plain
import pytest

import fdasp
from fdasp._driver import facts, library, stock
from fdasp._engine.engine import SHORTCUTS
from fdasp._reading.sql import parse_query

pytestmark = pytest.mark.slow

REPAIRS = (*library.CHASE, "factored/parts", "factored/pieces", "factored/lasting", "factored/repairs")
PROGRAMS = {
    "tuples": (*REPAIRS, "factored/kept", "tuples", "claims"),
    "answers": (*library.task("factored_certain")[0], "factored/down"),
    "from tuples": (*library.task("repairs")[0], "factored/parts", "factored/pieces", "factored/from_tuples"),
}
FOR_RANGES = ("factored/aggregates", "factored/marks", "factored/tallies")
# Rules whose absence changes no result on these tables, by encoding, as patterns in which each variable is X.
UNSEEN = {
    # Without lasting/1 the program is only harder to split. Only a changed chase lets a part lack a conflict's value.
    "factored/lasting": r"^lasting|_candidate",
    # Without it, D* is expanded on more attributes.
    "factored/projection": r"^ignored",
    # Without it, each dependency of a part stands for it, and all give the same name.
    "factored/parts": r"^_follows",
    # A term of weight 0 changes no total.
    "factored/aggregates": r"^way_term\(\(X,X\),X,X,0\)",
    # Without these, more attributes tell pieces apart. _spares, too, matters only under a changed chase.
    "factored/marks": r"^_(involves|spares|governs|implied)",
}
# The rows, the dependencies, the query, and its condition in Python.
CASES = [
    ("a1 b1 c1, a1 b2 c1, a2 b1 c2", "A>B", "SELECT A, C", lambda t: True),
    ("a1 b1, a1 b2, a2 b1", "A>B B>A", "SELECT A WHERE B = 'b1'", lambda t: t["B"] == "b1"),
    ("a1 b1 c1, a2 b1 c2", "A>C B>C", "SELECT A, C", lambda t: True),
    ("a1 b1 c1 d1, a1 b1 c2 d2", "AB>C A>D", "SELECT C, D", lambda t: True),
    (
        "a1 b1 c1 d1 e1, a1 b2 c1 d1 e1",
        "A>B",
        "SELECT A WHERE NOT (B = 'b1') AND (C < D OR E IN ('e2'))",
        lambda t: t["B"] != "b1",
    ),
    ("a1 b1 c1, a1 b2 c1", "A>B", "SELECT A WHERE B = 'b1' OR C IN ('c2')", lambda t: t["B"] == "b1"),
    ("a1 b1 c1, a1 b2 c1", "A>B", "SELECT A WHERE B IN ('b1')", lambda t: t["B"] == "b1"),
    ("a1 b1 c1, a1 b2 c2", "A>B B>C", "SELECT B", lambda t: True),
    # Some repairs keep nothing of the first box: through two dependencies with one right side, and through a cycle.
    ("a1 b1 c1 d1, a1 c2 d1, b1 c2 d2", "A>D B>D", "SELECT A, B", lambda t: True),
    (
        "a1 b1 c1 d1, a1 b2 c1 d1, a2 b1 c1 d1, a1 c1 d2, a2 c1 d3, b1 c2 d1, b2 c3 d1",
        "AC>B BD>A",
        "SELECT C, D",
        lambda t: True,
    ),
]


def seen_rules(name):
    rules = [item.text for item in library.statements(name) if item.kind == "Rule"]
    return [rule for rule in rules if not re.search(UNSEEN.get(name, "^$"), edits.shape(rule))]


def is_for_counting(rule):
    """With one of these replaced, ranges go over tuples, so they have a test of their own."""
    return "not select(1,_)" in rule or rule.startswith("copies")


def models(encodings, gone, given):
    control = clingo.Control(["50", "--warn=none"])
    control.add("\n".join(item.text for name in encodings for item in library.statements(name) if item.text != gone))
    control.add(given)
    control.ground([("base", [])])
    found = []
    control.solve(on_model=lambda model: found.append(list(model.symbols(atoms=True))))
    return found


def unnested(term):
    return (*unnested(term.arguments[0]), term.arguments[1].string) if term.type.name == "Function" else (term.string,)


class Case:
    def __init__(self, instance, sql, condition):
        query = parse_query(sql, instance.attributes)
        self.facts = "\n".join([*instance.fact_lines(), *facts.query(query)])
        self.repairs = oracle.repairs(instance.rows, instance.fds)
        self.answers = Counter(frozenset(oracle.evaluate(kept, query.select, condition)) for kept in self.repairs)
        mu = oracle.least_model(instance.rows, instance.fds)
        self.boxes = {row + 1: {cell for cell in mu if row in mu[cell]} for row in range(len(instance.rows))}

    def has_the_right_answers(self, found):
        def answers(name):
            return Counter(frozenset(unnested(x) for (x,) in plain.arguments(model, name, 1)) for model in found)

        return answers("up") == answers("from_kept_pieces") == self.answers

    def keeps_what_its_tuples_have(self, model):
        boxes = {row.number: self.boxes[row.number] for (row,) in plain.arguments(model, "maximal", 1)}
        kept = {(row, t) for row, box in boxes.items() for t in plain.repair(model) if t <= box}
        cells = {(row, *cell) for row, t in kept for cell in t}
        pieces = {
            (piece, part)
            for piece, part in plain.arguments(model, "piece", 2)
            for own, row in plain.arguments(model, "part_of", 2)
            if own == part and any(at == row.number and plain.cells(piece) <= t for at, t in kept)
        }
        return (
            {row.number for (row,) in plain.arguments(model, "in_repair", 1)} == {row for row, _ in kept}
            and {(r.number, a.string, v.string) for r, a, v in plain.arguments(model, "kept_value", 3)} == cells
            and set(map(tuple, plain.arguments(model, "kept_piece", 2))) == pieces
        )

    def is_right(self, program, gone):
        found = models(PROGRAMS[program], gone, self.facts)
        if program == "answers":
            return self.has_the_right_answers(found)
        same = Counter(map(plain.repair, found)) == Counter(self.repairs)
        return same and all(map(self.keeps_what_its_tuples_have, found))


@pytest.fixture(scope="module")
def cases(instance):
    return [Case(instance(rows, fds), sql, condition) for rows, fds, sql, condition in CASES]


def test_the_whole_encodings_agree_with_brute_force(cases):
    assert all(case.is_right(program, None) for program in PROGRAMS for case in cases)


@pytest.mark.parametrize(
    "encoding", sorted({name for names in PROGRAMS.values() for name in names if name.startswith("factored/")})
)
def test_each_rule_of_the_repairs_and_answers_is_needed(encoding, cases):
    program = next(program for program, names in PROGRAMS.items() if encoding in names)
    rules = [rule for rule in seen_rules(encoding) if not is_for_counting(rule)]
    assert [rule for rule in rules if all(case.is_right(program, rule) for case in cases)] == []


def test_each_rule_of_the_triggers_is_needed(instance):
    """A box with two values for C: A reaches them through B, and D does not."""
    case = instance("a1 b1 c1 d1, a1 b1 c2 d1", "A>B B>C D>E")
    given = " ".join([*case.fact_lines(), 'filled("A";"B";"C";"D"). several("C").'])
    inconsistent = oracle.inconsistent(case.rows, case.fds)
    schemes = [some for size in (1, 2, 3) for some in combinations("ABD", size)]
    expected = [some for some in schemes if frozenset((name, case.rows[0][name]) for name in some) in inconsistent]

    def is_right(gone):
        found = models(("schema", "factored/triggers"), gone, given)
        triggers = [tuple(sorted(name.string for (name,) in plain.arguments(model, "trigger", 1))) for model in found]
        return sorted(triggers) == sorted(expected)

    assert is_right(None)
    assert [rule for rule in seen_rules("factored/triggers") if is_right(rule)] == []


# Rows over A, B and N, and their dependencies.
RANGES = [
    ([("a1", "b1", 1), ("a1", "b2", 2), ("a2", "b1", 4), ("a3", "b3", "x")], ["A -> B", "B -> A"]),
    ([("a1", "b1", 1), ("a1", "b2", 2), ("a2", "b2", 4)], ["A -> B", "B -> N"]),
    ([("a1", "b1", 1), ("a1", "b2", 1), ("a2", "b1", 2), ("a3", "b3", None)], ["A -> N", "B -> N"]),
    ([("a1", "b1", 1), ("a1", "b2", 2), ("a2", "b1", 1)], ["A -> B", "B -> N", "N -> A"]),
]
AGGREGATES = "COUNT(*), COUNT(N), COUNT(DISTINCT B), SUM(N), MIN(N), MAX(N), MAX(B)"


def ranges(**options):
    for rows, fds in RANGES:
        db = fdasp.Database(rows, fds, ["A", "B", "N"], **options)
        for sql in (f"SELECT {AGGREGATES}", "SELECT COUNT(*)", "SELECT A, COUNT(DISTINCT N), SUM(N) GROUP BY A"):
            try:
                yield list(db.ranges(sql))
            except fdasp.Error as error:
                yield str(error)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("encoding", FOR_RANGES)
def test_each_rule_of_the_ranges_is_needed(encoding):
    """Against the aggregates over tuples, which tests/theory/test_ranges.py checks by brute force."""
    expected = list(ranges(shortcuts=False))

    def is_right(gone):
        whole = library.statements(encoding)
        declared = [f"#defined {signature}." for item in whole for signature in item.derives]
        text = "\n".join([*(item.text for item in whole if item.text != gone), *declared])
        found = ranges(replace={encoding: fdasp.asp(text)}, shortcuts=set(SHORTCUTS) - {"parts"})
        return all(a == b for a, b in zip(found, expected, strict=True))

    assert is_right(None)
    rules = [rule for rule in seen_rules(encoding) if not is_for_counting(rule)]
    assert [rule for rule in rules if is_right(rule)] == []


def test_the_rules_that_count_a_repairs_tuples_are_needed(instance):
    """Here a repair keeps one tuple of each box."""
    case = instance("a1 b1, a1 b2, a2 b1", "A>B")
    given = " ".join([*case.fact_lines(), "select(count,all)."])

    def counts(gone):
        found = models((*PROGRAMS["answers"], *FOR_RANGES), gone, given)
        return [sum(term[-1].number for term in plain.arguments(model, "way_term", 4)) for model in found]

    rules = [
        rule for name in ("factored/ways", "factored/tallies") for rule in seen_rules(name) if is_for_counting(rule)
    ]
    expected = [len(repair) for repair in oracle.repairs(case.rows, case.fds)]
    assert [counts(gone) == expected for gone in (None, *rules)] == [True, False, False]


def test_no_factored_encoding_is_left_out():
    """test_mutations.py has the views, which the sequel's claims read."""
    covered = {"factored/triggers", "factored/views", *FOR_RANGES}.union(*PROGRAMS.values())
    assert [name for name in stock.accepted() if name.startswith("factored/") and name not in covered] == []
