"""An instance with other names for its attributes and values."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fdasp._model.query import Literal, Query, operands
from fdasp._model.values import Dependency
from fdasp.lab._instances.conditions import rewritten, tests_of, with_aggregates
from fdasp.lab._instances.instance import Instance, TextRecord


def all_records(instance: Instance) -> tuple[TextRecord, ...]:
    return instance.records + (instance.second_records or ()) + instance.probe_records


def values_of(instance: Instance, name: str) -> list[str]:
    """An attribute's values, in the order of their first use."""
    at = instance.attributes.index(name)
    tests = (test for test in tests_of(instance) if test.attribute == name)
    compared = [str(item) for test in tests for item in operands(test) if isinstance(item, Literal)]
    cells = [record[at] for record in all_records(instance)]
    return list(dict.fromkeys(filter(None, cells + compared)))


def renamed(instance: Instance, names: Mapping[str, str], values: Mapping[tuple[str, str], str]) -> Instance:
    """`names` lists the attributes that stay, in their new order."""
    places, order = [(name, instance.attributes.index(name)) for name in names], list(names)
    stay = tuple(names) == tuple(names.values()) == instance.attributes

    def record(old: TextRecord) -> TextRecord:
        return tuple(value and values.get((name, value), value) for name, at in places for value in [old[at]])

    def scheme(old: Sequence[str]) -> tuple[str, ...]:
        return tuple(names[name] for name in sorted(old, key=order.index))

    def dependency(old: Dependency) -> Dependency:
        return old if stay else Dependency(scheme(old.left), names[old.right])

    def query(old: Query) -> Query:
        where = old.where and rewritten(old.where, names.__getitem__, lambda *cell: values.get(cell, cell[1]))
        aggregates = [item._replace(attribute=item.attribute and names[item.attribute]) for item in old.aggregates]
        return with_aggregates(Query(scheme(old.select), where), aggregates)

    return replace(
        instance,
        attributes=tuple(names.values()),
        records=tuple(map(record, instance.records)),
        fds=tuple(map(dependency, instance.fds)),
        second_records=instance.second_records and tuple(map(record, instance.second_records)),
        second_fds=instance.second_fds and tuple(map(dependency, instance.second_fds)),
        parsed_queries=tuple(map(query, instance.parsed_queries)),
        probe_records=tuple(map(record, instance.probe_records)),
    )


def with_values(instance: Instance, values: Mapping[tuple[str, str], str]) -> Instance:
    """`values` gives the new value for an attribute and an old one."""
    return renamed(instance, {name: name for name in instance.attributes}, values)
