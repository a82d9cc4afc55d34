"""Turns what the user gives (files, Python rows, dependencies, tuples) into the shared value types."""

from fdasp._reading.arguments import ArgumentReader, parse_tuple
from fdasp._reading.dependencies import (
    dependencies_among,
    distinct_dependencies,
    has_arrow,
    load_dependencies,
    parse_dependencies,
    read_dependencies,
)
from fdasp._reading.names import naming_remedies, resolve
from fdasp._reading.options import LAYOUT_OPTIONS, Options, column_names
from fdasp._reading.tables import named_tables, qualified, read_tables, without_markers
from fdasp._reading.tables.python import Typed, as_text, from_python, of_rows, with_nulls
from fdasp._reading.tables.union import unite
from fdasp._reading.values.dates import date_ranks
from fdasp._reading.values.spelling import Spelling

__all__ = [
    "LAYOUT_OPTIONS",
    "ArgumentReader",
    "Options",
    "Spelling",
    "Typed",
    "as_text",
    "column_names",
    "date_ranks",
    "dependencies_among",
    "distinct_dependencies",
    "from_python",
    "has_arrow",
    "load_dependencies",
    "named_tables",
    "naming_remedies",
    "of_rows",
    "parse_dependencies",
    "parse_tuple",
    "qualified",
    "read_dependencies",
    "read_tables",
    "resolve",
    "unite",
    "with_nulls",
    "without_markers",
]
