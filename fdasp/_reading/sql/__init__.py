"""SQL text to a Query. What the query language lacks is refused by name."""

from fdasp._reading.sql.joins import parse_join
from fdasp._reading.sql.query import has_aggregate, parse_query

__all__ = ["has_aggregate", "parse_join", "parse_query"]
