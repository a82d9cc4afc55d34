"""Small instances for the tests: a shorthand for the paper's notation, and Hypothesis strategies."""

import operator
import re
from typing import NamedTuple

import oracle
from hypothesis import assume
from hypothesis import strategies as st

import fdasp

OPERATORS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def row(text):
    """`ab'c` or `a1 b2`: each value's letter names its attribute."""
    return {value[0].upper(): value for value in re.findall(r"[a-z][0-9']*", text)}


def rows(text):
    return [row(part) for part in text.split(",") if part.strip()]


def tuples(text):
    return oracle.frozen(rows(text))


def dependencies(text):
    return [(tuple(left), right) for left, right in re.findall(r"([A-Z]+)->([A-Z])", text)]


class Case(NamedTuple):
    rows: list
    fds: list
    attributes: str

    def database(self, **options):
        return fdasp.Database(
            self.rows, [fdasp.Dependency(*item) for item in self.fds], list(self.attributes), **options
        )


def case(table, fds):
    return Case(rows(table), dependencies(fds), "".join(sorted(set(re.findall("[A-Z]", table.upper() + fds)))))


def database(table, fds, **options):
    return case(table, fds).database(**options)


@st.composite
def cases(draw, most_tuples=18, widths=(3, 4, 5)):
    """With nulls, cycles, composite left sides and shared right sides. Attributes share the values 1, 2 and 3."""
    random = draw(st.randoms(use_true_random=True))
    attributes = "ABCDE"[: random.choice(widths)]
    nulls, values = random.choice([0, 0.15, 0.3, 0.45]), random.choice(["12", "123", "123"])
    table = [
        {name: random.choice(values) for name in attributes if random.random() >= nulls}
        for _ in range(random.randint(1, 6))
    ]
    fds = {}
    for _ in range(random.randint(1, 4)):
        right, *left = random.sample(attributes, min(len(attributes), random.choice([2, 2, 2, 3, 3, 4])))
        fds[frozenset(left), right] = (tuple(left), right)
    found = Case(table, list(fds.values()), attributes)
    assume(len(oracle.chase(found.rows, found.fds)) <= most_tuples)
    return found


def probes(attributes):
    """4 is a value that no table has."""
    return st.dictionaries(st.sampled_from(attributes), st.sampled_from("1121234"), min_size=1)


def _condition(random, attributes, depth):
    """SQL text, and the same condition as a Python function of a row."""
    kind = random.choice(["text", "number", "column", "in", "between"] + ["not", "and", "or"] * depth)
    name, other, sign, value = (
        *random.sample(attributes, 2),
        random.choice([*OPERATORS, "=", "="]),
        random.choice("123"),
    )
    holds = OPERATORS[sign]
    if kind in ("text", "number"):
        literal = f"'{value}'" if kind == "text" else value
        return f"{name} {sign} {literal}", lambda t: name in t and holds(t[name], value)
    if kind == "column":
        return f"{name} {sign} {other}", lambda t: name in t and other in t and holds(t[name], t[other])
    if kind == "in":
        return f"{name} IN ('{value}', 3)", lambda t: t.get(name) in (value, "3")
    if kind == "between":
        return f"{name} BETWEEN {value} AND 2", lambda t: name in t and value <= t[name] <= "2"
    (left, first), (right, second) = (_condition(random, attributes, depth - 1) for _ in range(2))
    if kind == "not":
        return f"NOT ({left})", lambda t: not first(t)
    return f"({left}) {kind} ({right})", lambda t: (all if kind == "and" else any)((first(t), second(t)))


class Question(NamedTuple):
    sql: str
    select: list
    condition: object


@st.composite
def questions(draw, attributes):
    random = draw(st.randoms(use_true_random=True))
    select = random.sample(attributes, random.choice([1, 1, 2, 2, 3]))
    if random.random() < 0.3:
        return Question(f"SELECT {', '.join(select)}", select, lambda _: True)
    text, condition = _condition(random, attributes, random.randint(0, 2))
    return Question(f"SELECT {', '.join(select)} WHERE {text}", select, condition)


def opened(database, columns, references=(), **options):
    """A database of join_oracle.py, as named tables."""
    named = {}
    for table, (rows, fds) in database.items():
        short = [fdasp.Dependency(tuple(name[2:] for name in left), right[2:]) for left, right in fds]
        own = [{name[2:]: value for name, value in row.items()} for row in rows]
        named[table] = fdasp.Database(own, short, columns[table])
    return fdasp.tables(named, references=[" references ".join(pair) for pair in references], **options)
