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
from fdasp.lab._instances.instance import Instance, attribute_names, source_name, value_name
from fdasp.lab._instances.renaming import renamed, values_of, with_values
from fdasp.lab._instances.schema import Schema

NUMBERS, REPEATS, LINES = "numbers", "repeated rows", "line numbers as files have them"
AGGREGATES, LISTS = "a query with an aggregate", "a condition with IN"
_USUAL_COLUMNS, _USUAL_VALUES = 3, 2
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
    cells: tuple[tuple[str, str], ...] = ()
    """The values that it mentions, each after its column, which is empty if it may be any."""
    names: tuple[str, ...] = ()
    """The other texts that it mentions. Each may be a value, a column or a source."""
    inputs: tuple[str, ...] = ()
    """The predicates that it reads, and that neither it nor the lab supplies."""

    def mentions(self, text: str) -> bool:
        return text in self.columns or text in self.names or any(text == value for _, value in self.cells)

    def lacking(self, schema: Schema | None) -> "Interests":
        """Without the names that small plain instances have anyway."""
        columns = schema.attributes if schema else attribute_names(_USUAL_COLUMNS)
        cells = {(name, value_name(name, index)) for name in columns for index in range(_USUAL_VALUES)}
        cells |= {("", value) for _, value in cells}
        usual = {*columns, *(value for _, value in cells), *map(source_name, range(1, _USUAL_VALUES + 1))}
        return replace(
            self,
            columns=tuple(name for name in self.columns if name not in columns),
            cells=tuple(cell for cell in self.cells if cell not in cells),
            names=tuple(name for name in self.names if name not in usual),
        )

    @property
    def has_names(self) -> bool:
        return bool(self.columns or self.cells or self.names)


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
        old = [value for value in values if not interests.mentions(value) and random.random() < rate]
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
    free = [old for old in instance.attributes if not interests.mentions(old)]
    if name in instance.attributes or not free:
        return instance
    chosen = random.choice(free)
    return renamed(instance, {old: name if old == chosen else old for old in instance.attributes}, {})


def _with_value(random: Random, instance: Instance, column: str, value: str, interests: Interests) -> Instance:
    """In this column or, if the instance has none such, in any."""
    name = column if column in instance.attributes else random.choice(instance.attributes)
    values = values_of(instance, name)
    free = [old for old in values if not interests.mentions(old)]
    return with_values(instance, {(name, random.choice(free)): value}) if free and value not in values else instance


def _with_source(random: Random, instance: Instance, name: str) -> Instance:
    names = [instance.source_name(number) for number in range(1, max(instance.row_sources) + 1)]
    if name not in (*names, *instance.source_names):
        names[random.choice(instance.row_sources) - 1] = name
    return replace(instance, source_names=tuple(names))


def _with_names(random: Random, instance: Instance, interests: Interests, schema: Schema | None) -> Instance:
    lacking = interests.lacking(schema)
    columns, cells = list(lacking.columns), list(lacking.cells)
    for name in lacking.names:
        role = random.choice(("value", "column", "source", "source") if instance.row_sources else ("value", "column"))
        if role == "source":
            instance = _with_source(random, instance, name)
        elif role == "column" and not schema:
            columns.append(name)
        else:
            cells += [("", name)] * few(random, 3)
    for name in () if schema else random.sample(columns, len(columns)):
        instance = _with_column(random, instance, name, interests)
    for column, value in random.sample(cells, len(cells)):
        if random.random() < 0.85:
            instance = _with_value(random, instance, column, value, interests)
    return instance


def vary(random: Random, instance: Instance, interests: Interests, sizes: Sizes, schema: Schema | None) -> Instance:
    """With some of what the claim can tell. The columns of a fixed schema keep their names."""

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
    return _with_names(random, instance, interests, schema)
