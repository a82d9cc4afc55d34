"""The orders of the columns without numbers that MIN and MAX take, and those orders as facts."""

from collections.abc import Mapping

from fdasp._driver.driver import Driver
from fdasp._driver.terms import quote
from fdasp._model.errors import warn
from fdasp._model.query import Query
from fdasp._model.several import unpadded
from fdasp._reading.messages import shown
from fdasp._reading.values.ordering import Order, order_of_column


def of_query(driver: Driver, query: Query) -> dict[str, Order]:
    """By attribute. They take in the values that rules bring to a column."""
    names = [query.attribute(name) for function, name in query.aggregates if name and function in ("min", "max")]
    table, numbers, found = driver.table, driver.asked(query).numbers, {}
    for name in dict.fromkeys(names):
        if numbers[name]:
            continue
        given = unpadded(table.column(name)) if name in table.attributes else ()
        if values := {*given, *driver.brought(name)} - {None}:
            found[name] = order_of_column(name, values, driver.problem.dates)
            if found[name].caveat:
                warn(f"column {shown(name)}: {found[name].caveat}")
    return found


def as_facts(driver: Driver, orders: Mapping[str, Order]) -> str:
    return "".join(
        f"extreme_rank({quote(name)},{driver.codec.spell(name, value)},{rank}).\n"
        for name, order in orders.items()
        for rank, value in enumerate(order.values)
    )
