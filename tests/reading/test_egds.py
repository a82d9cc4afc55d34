"""Dependencies as Llunatic, BART and ChaseBench write them."""

import itertools
import operator
import random
import re
import warnings

import pytest

import fdasp
from fdasp._model.errors import DataWarning, InputError
from fdasp._reading import Options, parse_dependencies, read_dependencies, read_tables

COLUMNS = ["shop", "item", "net price"]
PAIR = "s(?a,?b,?c), s(?d,?e,?f)"
RULE = "s(?a,?b,?c), s(?a,?e,?f) -> ?b = ?e ."
SHOP_ITEM = (("shop",), "item")


@pytest.fixture
def parsed(save):
    return lambda text, columns=COLUMNS, skip=False: read_dependencies(save(text, "t.fds"), columns, skip)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text",
    [
        RULE,
        "s(?a,?b,?c),\ns(?a,?e,?f) ->\n    ?e = ?b .",
        "s(?a,?b-1,_),s(?a,?b-2,_)->?b-1=?b-2",
        "e1: s(shop: $a, item: $b), s(shop: $d, item: $e), $a == $d -> $b == $e.",
        "e1:\n  S(ITEM: $b, shop: $a), // one row\n  s(\n shop: $a,\n item: $e\n)\n  -> $b == $e. // the end",
        'db.s(shop: $a, item: $b, "net price": $c), db.s(net price: $f, shop: $a, item: $e) -> $b == $e.',
        "DCs:\n// shop -> net price\nd: s(shop: $a, item: $b), s(shop: $d, item: $e),\n $b != $e, $d == $a -> #fail.",
        f"ExtEGDs: e: {RULE} e: {RULE}\nEGDs:\n{RULE[:-1]}\n{RULE[:-1]}; shop -> item",
        f"DED-EGDs:\n{PAIR}, ?a = ?d -> [?b = ?e].",
        f"{PAIR}, ?b != ?e -> ?a != ?d .",
        f'<?xml version="1.0"?>\n<task><!-- <dependencies>x</dependencies> -->\n'
        f"<dependencies>\n<![CDATA[\nEGDs:\n{RULE}]]>\n</dependencies><a>b -> c</a></task>",
        f"<scenario><dependencies>{RULE.replace('>', '&gt;')}</dependencies></scenario>",
    ],
)
def test_each_form(parsed, text, end):
    assert parsed(text.replace("\n", end)) == [SHOP_ITEM]
    assert parse_dependencies([text], COLUMNS, "--fd") == [SHOP_ITEM]


def test_several_equalities(parsed):
    assert parsed("s(?a,?b,?c), s(?a,?e,?f) -> ?b = ?e,\n?f = ?c .") == [SHOP_ITEM, (("shop",), "net price")]
    assert parsed("s(?a,?b,?c), s(?a,?e,?f), ?b = ?e -> ?c = ?f .") == [(("shop", "item"), "net price")]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('s(shop: "a. b", item: $b), s(shop: "a. b", item: $e) -> $b == $e.', 'the constant "a. b"'),
        ("s(?a,?b,red), s(?a,?e,?f) -> ?b = ?e .", "the constant red"),
        ("s(shop: #NULL#, item: $b), s(item: $e) -> $b == $e.", "the constant #NULL#"),
        (f"{PAIR}, ?a = ?d -> ?b = -1.5 .", "the constant -1.5"),
        (f"{PAIR}, ?a = ?d, {{c > 2.5}} -> ?b = ?e .", "the expression {c > 2.5}"),
        ("other(?a,?b) ->\n t(?a,?N), u(?N) .", "generates tuples"),
        (f"{PAIR}, ?a = ?d -> ?b = ?e, t(?a) .", "generates tuples"),
        ("s(?a,?b,?c), t(?a,?e,?f) -> ?b = ?e .", "two relations, 's', 't'"),
        ("old.s(?a,?b,?c), new.s(?a,?e,?f) -> ?b = ?e .", "two relations"),
        (f"{PAIR}, s(?a,?e,?g) -> ?c = ?f .", "3 atoms"),
        ("s(?a,?b,?c) -> ?b = ?c .", "1 atom,"),
        ("s(?a,?a,?c), s(?a,?e,?f) -> ?c = ?f .", "?a stands for two different columns"),
        ("s(shop: $a, item: $b), s(item: $a, shop: $e) -> $b == $e.", "$a stands for two different columns"),
        (f"{PAIR}, ?a = ?e -> ?c = ?f .", "'?a = ?e' compares two different columns"),
        (f"{PAIR}, ?a = ?d -> ?b = ?e, ?b = ?f .", "'?b = ?f' compares two different columns"),
        (f"{PAIR}, ?a = ?d, ?c < ?f -> #fail.", "'?c < ?f' is not = or ≠"),
        (f"{PAIR}, ?a = ?d -> ?c >= ?f .", "'?c >= ?f' is not = or ≠"),
        (f"{PAIR}, ?a = ?d -> #fail.", "exactly one column"),
        (f"{PAIR}, ?a = ?d, ?b != ?e -> ?c = ?f .", "exactly one column"),
        (f"{PAIR}, ?a = ?d\n and not exists(t(?a)) -> ?b = ?e .", "a negated atom"),
        (f"{PAIR}, ?a = ?d -> [?b = ?e]\n | [?c = ?f].", "a disjunction"),
        ("q(?a) <- s(?a,?b,?c) .", "a query"),
        ('d2: s(shop: "1") -> #fail.', 'the constant "1"'),
        ("s(shop: #NULL#) -> #fail.", "the constant #NULL#"),
        ("s(shop: 1) -> #fail.", "the constant 1"),
    ],
)
def test_other_constraints(parsed, text, reason):
    text = f"EGDs:\n\n{text}\n{RULE}"
    message = rf"t\.fds:3: this constraint is not a functional dependency: .*{re.escape(reason)}"
    with pytest.raises(InputError, match=message):
        parsed(text)
    with pytest.warns(DataWarning, match=message):
        assert parsed(text, skip=True) == [SHOP_ITEM]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s(?a,?b), s(?a,?e) -> ?b = ?e .", "1: s has 2 arguments, but the table has 3 columns"),
        ("s(shop: $a, itme: $b), s(shop: $a, itme: $e) -> $b == $e.", "1: unknown column 'itme'; did you mean"),
        ("s(shop: $a, $b, $c), s($a, $e, $f) -> $b == $e.", "1: name every column"),
        ("s(shop: $a, shop: $b), s(shop: $a) -> $a == $b.", "1: an atom of s names a column twice"),
        (f"{PAIR} -> ?b = ?z .", "1: ?z is compared, but is in neither atom"),
        (f"{PAIR} ?a = ?d -> ?b = ?e .", "1: cannot read the rule"),
        (f"{PAIR}, ?a = ?d -> ?b = ?e or ?c = ?f .", "1: cannot read the rule"),
        (f"{PAIR}, ?a = ?d -> ?b = ?e\n ?c = ?f .", "1: cannot read the rule"),
        (f"{PAIR}, ?a = ?d -> ?b = ?e\n or ?c = ?f .", "2: no arrow"),
        (f"{PAIR} -> [?b = ?e] | [?c = ?f]\n{RULE}", "1: cannot read the rule"),
        (f"{PAIR}, ?a = ?d ->", "1: cannot read the rule"),
        (f"{RULE}\n{RULE.replace('s(', 't(')}", "2: this rule is about 't' and an earlier one about 's'"),
        (f"<task>\n<!--\n-->\n<dependencies><![CDATA[\n{PAIR}]]></dependencies></task>", "5: cannot read the rule"),
        ("<task>\n&dependencies;</task>", "1: this XML has no <dependencies>"),
        ("Cost ($M) -> Gain ($M)", "1: unknown column 'Cost ($M)'"),
    ],
)
def test_faults_are_never_skipped(parsed, text, message):
    with pytest.raises(InputError, match=re.escape(f"t.fds:{message}")):
        parsed(text, skip=True)


def test_columns_that_look_like_a_rule(parsed):
    assert parsed("r(?a) -> DCs: x\nDCs: x -> r(?a)", ["r(?a)", "DCs: x"]) == [
        (("r(?a)",), "DCs: x"),
        (("DCs: x",), "r(?a)"),
    ]


def test_the_relation_picks_a_named_table(save, parsed):
    files = [save("id,city\n1,x\n", "shops.csv"), save("city,id\nx,1\n", "staff.csv")]
    columns = read_tables(files, Options(separate=True))[0].attributes
    text = """staff: db.Shops(id: $a, city: $b), db.Shops(id: $a, city: $c) -> $b == $c.
              staff(?a,?b), staff(?a,?c) -> ?b = ?c ."""
    assert parsed(text, columns) == [(("shops.id",), "shops.city"), (("staff.city",), "staff.id")]
    with pytest.raises(InputError, match="unknown table 'stuff'; did you mean 'staff'"):
        parsed(text.replace("staff(", "stuff("), columns)


def test_a_rule_as_text():
    db = fdasp.Database([("a", "x"), ("a", "y")], "r(?a,?b), r(?a,?c) -> ?b = ?c .", ["A", "B"])
    assert len(db.conflicts()) == 1


def test_a_rule_that_is_read_holds_exactly_where_its_dependencies_do():
    warnings.simplefilter("ignore", DataWarning)
    draw, read = random.Random(3), 0
    signs = {"=": operator.eq, "!=": operator.ne, "<": operator.lt}
    pairs = list(itertools.product(itertools.product((0, 1), repeat=3), repeat=2))
    for _ in range(900):
        first = ["a", "b", draw.choice("ccccca")]
        second = [draw.choice([own, own, own, shared, draw.choice("abc")]) for own, shared in ("da", "eb", "fc")]
        choices = [*zip(first, second, strict=True)] * 5 + [(first[0], second[1])]
        body, head = (
            [(draw.choice(["="] * 5 + ["!=", "!=", "<"]), *draw.choice(choices)) for _ in range(draw.randrange(3))]
            for _ in "bh"
        )
        atoms = [f"r(?{',?'.join(row)})" for row in (first, second)]
        left, right = ([f"?{x} {sign} ?{y}" for sign, x, y in side] for side in (body, head))
        text = f"{', '.join(atoms + left)} -> {', '.join(right) or '#fail'}."
        try:
            found = parse_dependencies([text], "012", "fds")
        except InputError:
            continue
        read += bool(found)
        for s, t in pairs if found else []:
            value = dict(zip(first + second, s + t, strict=True))
            matches = tuple(value[name] for name in first + second) == s + t
            premises, conclusions = ([signs[sign](value[x], value[y]) for sign, x, y in side] for side in (body, head))
            broken = matches and all(premises) and not (head and all(conclusions))
            agreed = {str(index) for index in range(3) if s[index] == t[index]}
            assert broken == any(agreed >= set(fd.left) and fd.right not in agreed for fd in found), text
    assert read > 30
