"""Several tables by brute force, from the definitions, and random databases and queries for it.

A database maps a table's name to its rows and dependencies, over attributes such as "r.a".
This shares no code with fdasp.
"""

import operator
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

import oracle

SIGNS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, ">=": operator.ge}
VALUES = ("1", "2", "10", "1.0", "x")


def compared(one, other):
    """As numbers where both are."""
    return (Fraction(one), Fraction(other)) if one[0].isdigit() and other[0].isdigit() else (one, other)


def tuples_of(database, classical):
    each = (
        oracle.frozen(rows) - {frozenset()} if classical else oracle.chase(rows, fds) for rows, fds in database.values()
    )
    return set().union(*each)


def dangles(t, kept, references):
    found = (
        (dict(t).get(column), [dict(u)[target] for u in kept if target in dict(u)]) for column, target in references
    )
    return any(value and not any(operator.eq(*compared(value, other)) for other in others) for value, others in found)


def repairs(database, classical=False, references=()):
    """Without foreign keys, one repair of each table. With them, the maximal ones among all the subsets."""
    tuples, fds = tuples_of(database, classical), [fd for _, own in database.values() for fd in own]
    if not references:
        return oracle.maximal_consistent_subsets(tuples, fds)
    found = []
    for size in reversed(range(len(tuples) + 1)):
        for kept in map(frozenset, combinations(tuples, size)):
            if any(kept < other for other in found) or any(dangles(t, kept, references) for t in kept):
                continue
            if not any(oracle.violations(*pair, fds) for pair in combinations(kept, 2)):
                found.append(kept)
    return set(found)


class Block(NamedTuple):
    """A column is (position in FROM, name), and a constant is text. A condition is a nested tuple."""

    tables: list
    select: list
    conditions: list

    def combinations(self, tuples):
        own = [[dict(t) for t in tuples if min(t)[0].startswith(f"{table}.")] for table in self.tables]
        for rows in product(*own):
            cells = {(at, name.partition(".")[2]): value for at, row in enumerate(rows) for name, value in row.items()}
            answer = tuple(item if isinstance(item, str) else cells.get(item) for item in self.select)
            if None not in answer and all(holds(condition, cells) for condition in self.conditions):
                yield answer, cells

    def sql(self, more=()):
        select = [*(f"'{item}'" if isinstance(item, str) else column(item) for item in self.select), *more]
        tables = ", ".join(f"{table} t{at}" for at, table in enumerate(self.tables))
        where = " AND ".join(map(written, self.conditions))
        return f"SELECT {', '.join(select)} FROM {tables}" + (f" WHERE {where}" if where else "")


def column(item):
    return f"t{item[0]}.{item[1]}"


def written(condition):
    match condition:
        case "NOT", part:
            return f"NOT ({written(part)})"
        case "AND" | "OR" as word, left, right:
            return f"({written(left)} {word} {written(right)})"
        case "IN", left, items:
            return f"{column(left)} IN ({', '.join(map(repr, items))})"
        case sign, left, right:
            return f"{column(left)} {sign} {column(right) if isinstance(right, tuple) else repr(right)}"


def holds(condition, cells):
    match condition:
        case "NOT", part:
            return not holds(part, cells)
        case "AND" | "OR" as word, *parts:
            return (all if word == "AND" else any)(holds(part, cells) for part in parts)
        case "IN", left, items:
            return any(holds(("=", left, item), cells) for item in items)
        case sign, left, tuple(right):
            return left in cells and right in cells and SIGNS[sign](*compared(cells[left], cells[right]))
        case sign, left, int(number):
            return cells.get(left, "x") != "x" and SIGNS[sign](Fraction(cells[left]), number)
        case sign, left, text:
            return left in cells and SIGNS[sign](cells[left], text)


def evaluate(blocks, tuples):
    return {answer for block in blocks for answer, _ in block.combinations(tuples)}


def answers(blocks, tuples, found):
    each = [evaluate(blocks, repair) for repair in found]
    shares = {answer: Fraction(count, len(each)) for answer, count in Counter(a for own in each for a in own).items()}
    return {
        "all": evaluate(blocks, tuples),
        "up": set.intersection(*each),
        "down": evaluate(blocks, frozenset.intersection(*found)),
        "possible": set(shares),
        "shares": shares,
    }


def aggregated(function, values, is_text):
    """SQL's value over the cells of one column, with None for a null. `is_text` says that the column has no number."""
    numbers = [Fraction(value) for value in values if value not in (None, "x")]
    ordered = set(values) - {None} if is_text else numbers
    return {
        "COUNT(*)": len(values),
        "COUNT({})": len(values) - values.count(None),
        "COUNT(DISTINCT {})": len(set(values) - {None}),
        "SUM({})": sum(numbers),
        "MIN({})": min(ordered, default=None),
        "MAX({})": max(ordered, default=None),
    }[function]


def ranges(block, function, measured, tuples, found, kind):
    """The block's SELECT list is its GROUP BY."""
    attribute = f"{block.tables[measured[0]]}.{measured[1]}"
    is_text = {dict(t).get(attribute) for t in tuples} <= {None, "x"}
    values = {}
    for repair in found:
        groups = {} if block.select else {(): []}
        for group, cells in block.combinations(repair):
            groups.setdefault(group, []).append(cells.get(measured))
        for group, own in groups.items():
            values.setdefault(group, []).append(aggregated(function, own, is_text))
    wanted = {group: set(own) - {None} for group, own in values.items() if kind == "possible" or len(own) == len(found)}
    return {(*group, min(own, default=None), max(own, default=None)) for group, own in wanted.items()}


def random_database(random, most_tuples):
    while True:
        database, values = {}, random.sample(VALUES, random.choice((2, 2, 3)))
        for table in "rst"[: random.randint(1, 3)]:
            names, nulls = [f"{table}.{name}" for name in "abc"[: random.randint(2, 3)]], random.choice((0, 0, 0.25))
            if random.random() < 0.5:
                key = names[: random.randint(1, len(names) - 1)]
                fds = [(tuple(key), name) for name in names if name not in key]
            else:
                drawn = (random.sample(names, random.randint(2, len(names))) for _ in range(random.randint(0, 3)))
                fds = sorted({(tuple(sorted(left)), right) for right, *left in drawn})
            cells = ({n: random.choice(values) for n in names if random.random() >= nulls} for _ in range(4))
            database[table] = [row for row in cells if row][: random.randint(0, 12)], fds, names
        plain = {table: own[:2] for table, own in database.items()}
        if len(tuples_of(plain, False)) <= most_tuples:
            return plain, {table: [name[2:] for name in own[2]] for table, own in database.items()}


def random_references(random, columns):
    """From a later table to an earlier one, so that there is no cycle."""
    pairs = [(later, earlier) for earlier, later in combinations(columns, 2) if random.random() < 0.7]
    return [tuple(f"{table}.{random.choice(columns[table])}" for table in pair) for pair in pairs]


def random_block(random, columns, width):
    tables = random.choices(list(columns), k=random.choice((1, 2, 2, 2, 3)))

    def some_column(at=None):
        at = random.randrange(len(tables)) if at is None else at
        return at, random.choice(columns[tables[at]])

    def condition(depth):
        kind = random.random()
        if depth and kind < 0.2:
            return "NOT", condition(depth - 1)
        if depth and kind < 0.4:
            return random.choice(("AND", "OR")), condition(depth - 1), condition(depth - 1)
        if kind > 0.9:
            return "IN", some_column(), random.sample([*VALUES, 1, 2], 2)
        return random.choice(list(SIGNS)), some_column(), random.choice((some_column(), random.choice((*VALUES, 1, 2))))

    links = [
        ("=", some_column(at), some_column(random.randrange(at)))
        for at in range(1, len(tables))
        if random.random() < 0.85
    ]
    select = [some_column() if random.random() < 0.9 else "1" for _ in range(width)]
    return Block(tables, select, links + [condition(2) for _ in range(random.choice((0, 0, 1, 1, 2)))])


def random_query(random, columns):
    width = random.randint(1, 2)
    return [random_block(random, columns, width) for _ in range(random.choice((1, 1, 1, 2)))]


def sql(blocks):
    return " UNION ".join(block.sql() for block in blocks)
