"""What real tables have and the lab's plain instances lack: numbers, repeated rows, particular names, and more.

A claim's `Interests` say which of these it can tell. `vary` brings them into an instance.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random

from fdasp._model.query import Aggregate, In, Query
from fdasp.lab._instances import drawing
from fdasp.lab._instances.conditions import rewritten, tests_of, with_aggregates
from fdasp.lab._instances.drawing import Sizes, few
from fdasp.lab._instances.facts import is_number
from fdasp.lab._instances.instance import Instance, is_made_up
from fdasp.lab._instances.renaming import renamed, values_of, with_values

NUMBERS, REPEATS, LINES = "numbers", "repeated rows", "line numbers as files have them"
AGGREGATES, LISTS = "a query with an aggregate", "a condition with IN"
# 9 and 10 stand in another order as text, 1 and 1.0 are one number, and the last is too large for integer/2.
_SMALL = ("-1", "0", "1", "2")
_INTEGERS = (*_SMALL, "-7", "-2", "3", "4", "5", "9", "10", "12", "100", "1000")
_OTHERS = ("-0.5", "0.5", "1.0", "1.5", "2.25", "-2.5", "0.1", "3000000000")


@dataclass(frozen=True)
class Interests:
    """What a claim or its rules can tell, beside which cells of a table are equal."""

    kinds: frozenset[str] = frozenset()
    """Among NUMBERS, REPEATS, LINES, AGGREGATES and LISTS."""
    incidental: frozenset[str] = frozenset()
    """The kinds that it could tell, though nothing says that it is about them. Samples of these are enough."""
    numbers: tuple[str, ...] = ()
    """Those that it mentions."""
    columns: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    """The other texts that it mentions. Each may be a value, a column or a source."""
    cells: tuple[tuple[str, str], ...] = ()
    """The names that it reads as values of a certain column."""
    inputs: tuple[str, ...] = ()
    """The predicates that it reads, and that neither it nor the lab supplies."""

    def is_about_more(self) -> bool:
        """Than the plain instances of a complete search have."""
        return bool(self.kinds - self.incidental) or not all(map(is_made_up, self.names))


def kinds_in(instance: Instance) -> Iterator[str]:
    if any(is_number(value) for name in instance.attributes for value in values_of(instance, name)):
        yield NUMBERS
    if instance.has_repeats():
        yield REPEATS
    if instance.row_lines:
        yield LINES
    if any(query.aggregates for query in instance.parsed_queries):
        yield AGGREGATES
    if any(isinstance(test, In) for test in tests_of(instance)):
        yield LISTS


def _pool(random: Random, interests: Interests) -> list[str]:
    """Few and small, or many; and often those that the claim mentions, with their neighbours."""
    near = [str(Decimal(text) + step) for text in interests.numbers for step in (-1, 0, 1)] + [*interests.numbers]
    if near and random.random() < 0.3:
        return near
    found = random.choice((_SMALL, _INTEGERS, _SMALL + _OTHERS, _INTEGERS + _OTHERS))
    return [*found, *near] if random.random() < 0.5 else [*found]


def _with_numbers(random: Random, instance: Instance, interests: Interests) -> Instance:
    """In all columns or in some, and there for all values or for some."""
    pool, new = list(dict.fromkeys(_pool(random, interests))), dict[tuple[str, str], str]()
    names = instance.attributes
    for name in names if random.random() < 0.5 else random.sample(names, few(random, len(names))):
        values, rate = values_of(instance, name), random.choice((1, 1, 0.5))
        old = [value for value in values if value not in interests.names and random.random() < rate]
        free = [number for number in pool if number in old or number not in values]
        new |= {(name, value): number for value, number in zip(old, random.sample(free, len(free)), strict=False)}
    instance = with_values(instance, new)
    if random.random() < 0.3:
        return instance
    queries = (replace(q, where=q.where and rewritten(q.where, str, _as_literal)) for q in instance.parsed_queries)
    return replace(instance, parsed_queries=tuple(queries))


def _as_literal(attribute: str, value: str) -> str | Decimal:
    return Decimal(value) if is_number(value) else value


def _with_repeat(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """In a full table, the copy takes the place of another row."""
    rows = list(range(len(instance.records)))
    copied = random.choice(rows)
    for _ in range(few(random, sizes.rows)):
        if len(rows) + len(instance.second_records or ()) >= sizes.rows:
            del rows[random.randrange(len(rows))]
        rows.insert(random.randint(0, len(rows)), copied)
        copied = copied if random.random() < 0.5 else random.choice(rows)
    return instance.with_rows_at(rows)


def _with_lines(random: Random, instance: Instance, sizes: Sizes) -> Instance:
    """Each source counts its own lines, from after a header, and now and then skips some."""
    if not instance.row_sources:
        instance = drawing.draw_sources(random, instance, sizes._replace(sources=random.randint(1, sizes.sources)))
    last = dict.fromkeys(instance.row_sources, random.choice((0, 1, 1, 8, 98)))
    lines = []
    for source in instance.row_sources:
        last[source] += few(random, 5)
        lines.append(last[source])
    return replace(instance, row_lines=tuple(lines))


def _with_aggregate(random: Random, instance: Instance) -> Instance:
    """The SELECT list becomes the GROUP BY, or goes."""
    query, function = instance.parsed_queries[0], random.choice(("count", "distinct", "sum", "sum", "min", "max"))
    attribute = None if function == "count" and random.random() < 0.5 else random.choice(instance.attributes)
    grouped = Query(query.select if random.random() < 0.5 else (), query.where)
    return replace(instance, parsed_queries=(with_aggregates(grouped, [Aggregate(function, attribute)]),))


def _with_column(random: Random, instance: Instance, name: str, interests: Interests) -> Instance:
    free = [old for old in instance.attributes if old not in interests.columns + interests.names]
    if name in instance.attributes or not free:
        return instance
    chosen = random.choice(free)
    return renamed(instance, {old: name if old == chosen else old for old in instance.attributes}, {})


def _with_value(random: Random, instance: Instance, value: str, interests: Interests) -> Instance:
    """Mostly in a column where the claim looks for it."""
    meant = [column for column, own in interests.cells if own == value and column in instance.attributes]
    name = random.choice(meant if meant and random.random() < 0.9 else instance.attributes)
    values = values_of(instance, name)
    free = [old for old in values if old not in interests.names]
    return with_values(instance, {(name, random.choice(free)): value}) if free and value not in values else instance


def _with_source(random: Random, instance: Instance, name: str) -> Instance:
    names = [instance.source_name(number) for number in range(1, max(instance.row_sources) + 1)]
    if name not in (*names, *instance.source_names):
        names[random.choice(instance.row_sources) - 1] = name
    return replace(instance, source_names=tuple(names))


def _with_names(random: Random, instance: Instance, interests: Interests, fixed: bool) -> Instance:
    for name in () if fixed else interests.columns:
        if random.random() < 0.9:
            instance = _with_column(random, instance, name, interests)
    known_values = {value for _, value in interests.cells}
    for name in random.sample(interests.names, len(interests.names)):
        kind = 0.6 * random.random() if name in known_values else random.random()
        if kind < 0.5:
            for _ in range(few(random, 3)):
                instance = _with_value(random, instance, name, interests)
        elif 0.6 <= kind < 0.8 and not fixed:
            instance = _with_column(random, instance, name, interests)
        elif kind >= 0.6 and instance.row_sources:
            instance = _with_source(random, instance, name)
    return instance


def vary(random: Random, instance: Instance, interests: Interests, sizes: Sizes, fixed: bool) -> Instance:
    """With some of what the claim can tell. The columns keep their names if they are `fixed`."""

    def is_due(kind: str) -> bool:
        rate = 0.5 if kind in interests.incidental and len(interests.kinds) > 1 else 0.85
        return kind in interests.kinds and random.random() < rate

    if instance.records and is_due(REPEATS):
        instance = _with_repeat(random, instance, sizes)
    if instance.parsed_queries and is_due(AGGREGATES):
        instance = _with_aggregate(random, instance)
    if is_due(NUMBERS):
        instance = _with_numbers(random, instance, interests)
    if instance.records and is_due(LINES):
        instance = _with_lines(random, instance, sizes)
    return _with_names(random, instance, interests, fixed)
