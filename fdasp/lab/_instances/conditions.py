"""The conditions of the lab's queries: drawn, rewritten, and made to compare columns that share values."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from random import Random

from fdasp._model.query import (
    Aggregate,
    AggregateQuery,
    And,
    Column,
    Compare,
    Condition,
    In,
    Literal,
    Not,
    Or,
    Output,
    Query,
    atoms,
    with_atoms,
    with_names,
)
from fdasp.lab._instances.facts import is_number
from fdasp.lab._instances.instance import Instance, TextRecord, value_name

_OPERATORS = ("=", "=", "=", "<>", "<>", "<", "<=", ">", ">=")


def rewritten(condition: Condition, attribute: Callable[[str], str], value: Callable[[str, str], Literal]) -> Condition:
    """With other names. `value` takes the old attribute and the old value. A number stays one if it can."""

    def literal(name: str, old: Literal) -> Literal:
        new = value(name, str(old))
        return Decimal(new) if isinstance(old, Decimal) and is_number(str(new)) else new

    def with_values(atom: Compare | In) -> Condition:
        match atom:
            case Compare(name, operator, str() | Decimal() as operand):
                return Compare(name, operator, literal(name, operand))
            case In(name, literals):
                return In(name, tuple(dict.fromkeys(literal(name, item) for item in literals)))
        return atom

    return with_names(with_atoms(condition, with_values), attribute)


def with_aggregates(query: Query, aggregates: Sequence[Aggregate]) -> Query:
    """With any, its SELECT list is also its GROUP BY."""
    outputs = tuple(Output(str(item), item) for item in aggregates)
    return AggregateQuery(query.select, query.where, outputs) if outputs else Query(query.select, query.where)


def tests_of(instance: Instance) -> list[Compare | In]:
    return [test for query in instance.parsed_queries for test in atoms(query.where)]


def compares_columns(test: Compare | In) -> bool:
    return isinstance(test, Compare) and isinstance(test.operand, Column)


def is_equality(test: Compare | In) -> bool:
    """Whether it is = or <> with a constant, which is all that the complete searches try."""
    return isinstance(test, Compare) and test.operator in ("=", "<>") and not compares_columns(test)


def _test(random: Random, names: Sequence[str], values: int) -> Compare | In:
    name, kind = random.choice(names), random.random()
    if kind < 0.15 and len(names) > 1:
        other = random.choice([other for other in names if other != name])
        return Compare(name, random.choice(_OPERATORS), Column(other))
    if kind < 0.35:
        listed = sorted(random.sample(range(values), min(values, random.choice((2, 2, 3)))))
        return In(name, tuple(value_name(name, n) for n in listed))
    return Compare(name, random.choice(_OPERATORS), value_name(name, random.randrange(values)))


def draw_condition(random: Random, names: Sequence[str], values: int, size: int) -> Condition:
    """With so many tests. They often fall on one attribute, where they can cover or exclude one another."""
    found: Condition
    if size == 1:
        found = _test(random, names, values)
    else:
        among, first = [random.choice(names)] if random.random() < 0.3 else names, random.randrange(1, size)
        parts = tuple(draw_condition(random, among, values, count) for count in (first, size - first))
        found = And(parts) if random.random() < 0.5 else Or(parts)
    return Not(found) if random.random() < 0.2 else found


def with_shared_values(instance: Instance) -> Instance:
    """a1 never equals b1. So where a query compares two columns, all columns take their values from v1, v2, ...."""
    if not any(map(compares_columns, tests_of(instance))):
        return instance

    def shared(name: str, value: str) -> str:
        stem = value_name(name, 0)[:-1]
        return "v" + value.removeprefix(stem) if value.startswith(stem) and value[len(stem) :].isdecimal() else value

    def records(old: tuple[TextRecord, ...]) -> tuple[TextRecord, ...]:
        names = instance.attributes
        return tuple(tuple(cell and shared(name, cell) for name, cell in zip(names, row, strict=True)) for row in old)

    queries = (replace(q, where=q.where and rewritten(q.where, str, shared)) for q in instance.parsed_queries)
    return replace(
        instance,
        records=records(instance.records),
        second_records=instance.second_records and records(instance.second_records),
        probe_records=records(instance.probe_records),
        parsed_queries=tuple(queries),
    )
