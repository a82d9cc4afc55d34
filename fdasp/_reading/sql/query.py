"""A Query from its tree: the names of its table, its columns, its condition and its aggregates."""

from collections.abc import Callable, Collection, Sequence
from decimal import Decimal, InvalidOperation
from pathlib import PurePath
from typing import Any

from sqlglot import exp

from fdasp._model.errors import InputError, warn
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
)
from fdasp._model.values import Value, text_of
from fdasp._reading import resolve
from fdasp._reading.sql.syntax import blocks_of, refuse, select_tree


def _dotted(parts: Sequence[Any]) -> str:
    return ".".join(part.name for part in parts)


def _source_called(name: str, sources: Collection[str]) -> str | None:
    """One of several, by its path, its file name or its stem."""
    for source in sources if len(sources) > 1 else ():
        path = PurePath(source.casefold())
        if name.casefold() in (source.casefold(), path.name, path.stem):
            return source
    return None


def _names_in_from(tree: exp.Select, sources: Collection[str]) -> set[str]:
    table = tree.find(exp.Table)
    if table is None:
        return set()
    whole = _dotted(table.parts)
    if source := _source_called(whole, sources) or _source_called(table.name, sources):
        warn(
            f"FROM {whole} stands for the whole table, which unites {len(sources)} sources; "
            f"to ask about {source} alone, give only that one as the table"
        )
    return {name.casefold() for name in (whole, table.name, table.alias) if name}


def _check_names(tree: exp.Select, attributes: Sequence[str], sources: Collection[str]) -> None:
    """Warn of a FROM, and refuse a qualifier, that would seem to pick some of the rows."""
    declared = _names_in_from(tree, sources)
    used: dict[str | None, str] = {}
    for column in tree.find_all(exp.Column):
        parts = column.parts
        if len(parts) > 1 and _dotted(parts) not in attributes:
            qualifier = _dotted(parts[:-1])
            is_declared = qualifier.casefold() in declared
            if not is_declared and (source := _source_called(qualifier, sources)):
                raise InputError(
                    f"query: a source as a qualifier is not supported, in `{_dotted(parts)}`; the sources are united "
                    f"into one table. To ask about {source} alone, give only that one as the table, or give --separate"
                )
            used.setdefault(None if is_declared else qualifier.casefold(), qualifier)
    if len(used) > 1:
        raise InputError(
            f"query: columns of several tables ({', '.join(sorted(used.values()))}) are not supported; "
            "a query is about one table, and a condition about one tuple of it, unless --separate names the tables"
        )


_OPERATORS = {"eq": "=", "neq": "<>", "lt": "<", "lte": "<=", "gt": ">", "gte": ">="}
_MIRRORED = {"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Reader:
    def __init__(self, attributes: Sequence[str], conform: Callable[[str, Value], Value]) -> None:
        self.attributes, self.conform = attributes, conform

    def column(self, node: exp.Expression) -> str:
        if isinstance(node, exp.Paren):
            return self.column(node.this)
        if not isinstance(node, exp.Column):
            refuse(node)
        if node.is_star:
            refuse("star", node)
        dotted = ".".join(part.name for part in node.parts)
        return resolve(dotted if dotted in self.attributes else node.name, self.attributes, "query")

    def operand(self, node: exp.Expression, attribute: str) -> Literal | Column:
        if isinstance(node, exp.Paren):
            return self.operand(node.this, attribute)
        if isinstance(node, exp.Literal) and node.is_string:
            return text_of(self.conform(attribute, node.this))
        negative = isinstance(node, exp.Neg)
        number = node.this if negative else node
        if isinstance(number, exp.Literal) and not number.is_string:
            try:
                return Decimal(f"-{number.this}" if negative else number.this)
            except InvalidOperation:
                raise InputError(f"query: {number.this} is not a number") from None
        try:
            return Column(self.column(node))
        except InputError as error:
            if isinstance(node, exp.Column):
                raise InputError(f"{error} (a text value goes in single quotes: '{node.name}')") from None
            raise

    def compare(self, left: exp.Expression, operator: str, right: exp.Expression) -> Compare:
        if not isinstance(left.unnest(), exp.Column) and isinstance(right.unnest(), exp.Column):
            left, operator, right = right, _MIRRORED[operator], left
        attribute = self.column(left)
        return Compare(attribute, operator, self.operand(right, attribute))

    def member(self, node: exp.In) -> Condition:
        if not node.expressions:
            refuse("IN without a list of values")
        attribute = self.column(node.this)
        items = [self.operand(item, attribute) for item in node.expressions]
        listed = In(attribute, tuple(item for item in items if not isinstance(item, Column)))
        others = [Compare(attribute, "=", item) for item in items if isinstance(item, Column)]
        return Or((listed, *others)) if others else listed

    def condition(self, node: exp.Expression) -> Condition:
        if isinstance(node, exp.Paren):
            return self.condition(node.this)
        if isinstance(node, exp.Not):
            return Not(self.condition(node.this))
        if isinstance(node, exp.And | exp.Or):
            parts = tuple(self.condition(part) for part in node.flatten(unnest=False))  # type: ignore[arg-type]
            return And(parts) if isinstance(node, exp.And) else Or(parts)
        if isinstance(node, exp.In):
            found = self.member(node)
        elif isinstance(node, exp.Between):
            low, high = node.args["low"], node.args["high"]
            found = And((self.compare(node.this, ">=", low), self.compare(node.this, "<=", high)))
        elif node.key in _OPERATORS:
            found = self.compare(node.this, _OPERATORS[node.key], node.expression)
        else:
            refuse(node)
        return Not(found) if node.args.get("negate") else found


_FUNCTIONS = (exp.Count, exp.Sum, exp.Min, exp.Max)


def has_aggregates(tree: exp.Select) -> bool:
    return any(item.find(*_FUNCTIONS) for item in tree.expressions)


def _aggregate(node: exp.Expression, reader: Reader) -> Aggregate:
    argument = node.this
    if argument is None:
        refuse(f"{node.key.upper()} without an argument")
    if isinstance(argument, exp.Distinct):
        if node.key != "count":
            refuse(f"{node.key.upper()} with DISTINCT", node)
        if len(argument.expressions) != 1:
            refuse("COUNT(DISTINCT) of anything but one column", node)
        return Aggregate("distinct", reader.column(argument.expressions[0]))
    if node.key == "count" and (isinstance(argument, exp.Star) or argument.is_number):
        return Aggregate("count", None)
    return Aggregate(node.key, reader.column(argument))


def _output(item: exp.Expression, reader: Reader) -> Output:
    node = item.unalias().unnest()
    shown = _aggregate(node, reader) if isinstance(node, _FUNCTIONS) else reader.column(node)  # type: ignore[arg-type]
    return Output(item.alias or str(shown), shown)


def _grouped(node: exp.Expression, outputs: list[Output], reader: Reader) -> str:
    """A column, else an alias or a position in the SELECT list."""
    if isinstance(node, exp.Literal) and node.is_int and 0 < int(node.name) <= len(outputs):
        shown = outputs[int(node.name) - 1].shown
    else:
        try:
            shown = reader.column(node)
        except InputError:
            aliased = [item.shown for item in outputs if item.name.casefold() == node.name.casefold()]
            if not isinstance(node, exp.Column) or len(aliased) != 1:
                raise
            shown = aliased[0]
    if isinstance(shown, Aggregate):
        raise InputError(f"query: GROUP BY {node.sql()} is an aggregate, and not a column")
    return shown


def with_aggregates(tree: exp.Select, reader: Reader, where: Condition | None) -> AggregateQuery:
    outputs = [_output(item, reader) for item in tree.expressions]
    clause = tree.args.get("group")
    if clause and not clause.expressions:
        raise InputError("query: GROUP BY names no column")
    groups = tuple(dict.fromkeys(_grouped(node, outputs, reader) for node in (clause.expressions if clause else ())))
    columns = [item.shown for item in outputs if isinstance(item.shown, str)]
    for name in columns:
        if name not in groups:
            raise InputError(f"query: {name} stands beside an aggregate, so it must be in GROUP BY")
    if tree.args.get("distinct") and not set(groups).issubset(columns):
        refuse("SELECT DISTINCT over groups whose columns are not selected")
    return AggregateQuery(groups, where, tuple(outputs))


def has_aggregate(text: str, attributes: Sequence[str]) -> bool:
    return any(map(has_aggregates, blocks_of(select_tree(text, attributes))))


def parse_query(
    text: str,
    attributes: Sequence[str],
    conform: Callable[[str, Value], Value] = lambda _, value: value,
    sources: Collection[str] = (),
) -> Query:
    """`conform` gives a quoted literal the table's spelling. `sources` are the names of the table's sources."""
    (tree,), reader = blocks_of(select_tree(text, attributes)), Reader(attributes, conform)
    _check_names(tree, attributes, sources)
    clause = tree.args.get("where")
    where = reader.condition(clause.this) if clause else None
    if has_aggregates(tree):
        return with_aggregates(tree, reader, where)
    if tree.args.get("group"):
        refuse("GROUP BY without an aggregate")
    select: list[str] = []
    for item in tree.expressions:
        select += attributes if item.key in ("star", "column") and item.is_star else [reader.column(item)]
    if not select:
        raise InputError("query: SELECT names no column")
    return Query(tuple(select), where)
