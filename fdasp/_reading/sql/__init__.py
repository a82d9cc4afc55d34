"""SQL text to a Query. What the query language lacks is refused by name."""

from collections.abc import Callable, Collection, Sequence

from fdasp._model.errors import InputError
from fdasp._model.query import Query
from fdasp._model.values import Value
from fdasp._reading.sql import query, syntax
from fdasp._reading.sql.query import Reader
from fdasp._reading.sql.support import refuse


def has_aggregate(text: str, attributes: Sequence[str]) -> bool:
    return query.are_in(syntax.select_tree(text, attributes))


def parse_query(
    text: str,
    attributes: Sequence[str],
    conform: Callable[[str, Value], Value] = lambda _, value: value,
    sources: Collection[str] = (),
) -> Query:
    """`conform` gives a quoted literal the table's spelling. `sources` are the names of the table's sources."""
    tree, reader = syntax.select_tree(text, attributes), Reader(attributes, conform)
    query.check(tree, attributes, sources)
    clause = tree.args.get("where")
    where = reader.condition(clause.this) if clause else None
    if query.are_in(tree):
        return query.read(tree, reader, where)
    if tree.args.get("group"):
        refuse("GROUP BY without an aggregate")
    select: list[str] = []
    for item in tree.expressions:
        select += attributes if item.key in ("star", "column") and item.is_star else [reader.column(item)]
    if not select:
        raise InputError("query: SELECT names no column")
    return Query(tuple(select), where)
