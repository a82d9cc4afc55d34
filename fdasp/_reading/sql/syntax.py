"""SQL text to a tree of sqlglot's that holds only what fdasp honours. Whatever else it holds is refused by name."""

import re
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from typing import NoReturn

from sqlglot import errors, exp
from sqlglot.dialects.dialect import Dialect
from sqlglot.tokens import Token, TokenType  # type: ignore[attr-defined]

from fdasp._model.errors import InputError
from fdasp._model.several import tables_of
from fdasp._model.values import MAX_QUERY_NESTING
from fdasp._reading.sql.words import classify

_SUPPORTED = {
    "select": ("expressions", "distinct", "from", "where", "group"),
    "distinct": ("expressions",),
    "from": ("this",),
    "table": ("this", "db", "catalog", "alias"),
    "tablealias": ("this",),
    "where": ("this",),
    "group": ("expressions",),
    "alias": ("this", "alias"),
    "column": ("this", "table", "db", "catalog"),
    "identifier": ("this", "quoted"),
    "star": (),
    "literal": ("this", "is_string"),
    "in": ("this", "expressions", "negate"),
    "between": ("this", "low", "high", "negate"),
    "count": ("this", "big_int"),
    **dict.fromkeys(("paren", "not", "neg", "sum", "min", "max"), ("this",)),
    **dict.fromkeys(("and", "or", "eq", "neq", "lt", "lte", "gt", "gte"), ("this", "expression")),
}
"""Each kind of node, with the arguments that it may have."""
_WITH_JOINS = {
    **_SUPPORTED,
    "select": (*_SUPPORTED["select"], "joins"),
    "join": ("this", "on", "using", "kind", "method"),
}
"""The same where the tables are named."""
_NAMING = {
    **dict.fromkeys(("column", "table"), ("this", "table", "db", "catalog")),
    "tablealias": ("this",),
    "alias": ("alias",),
    "join": ("using",),
}
"""The arguments that are read as names. sqlglot gives any node a `name`, so only an identifier or a plain
literal, as in `t.2021`, may stand there."""

_NAMES = {
    "side": "an outer join",
    "laterals": "LATERAL",
    "pivots": "PIVOT",
    "locks": "FOR UPDATE or FOR SHARE",
    "sample": "TABLESAMPLE",
    "when": "AT or BEFORE",
    "version": "AS OF",
    "hints": "a hint",
    "hint": "a hint",
    "on": "DISTINCT ON",
    "symmetric": "BETWEEN SYMMETRIC",
    "all": "GROUP BY ALL",
    "join_mark": "an outer join, (+)",
    "columns": "renaming the columns in FROM",
    "expressions": "more than one argument",
    "window": "OVER",
    "order": "ORDER BY (answers are always sorted)",
    "avg": "AVG (its bounds do not follow from those of SUM and COUNT)",
    "is": "IS / IS NULL (NOT (A = A) holds exactly where A is null)",
    "null": "NULL (NOT (A = A) holds exactly where A is null)",
    "alias": "an alias, AS, without an aggregate (put a column name with spaces in double quotes)",
    "boolean": "TRUE or FALSE (compare with a quoted text)",
    "column": "a column without a comparison",
    "star": "* in this place",
    "literal": "a constant in this place (put a column name such as 2021 in double quotes; SELECT 1 needs --separate)",
    "dpipe": "||",
    "cast": "CAST, :: or a type before a literal (write the literal alone: '2024-01-31', not DATE '2024-01-31')",
    "concat": "CONCAT or one string after another",
    "parsejson": "JSON",
    **dict.fromkeys(("placeholder", "parameter", "sessionparameter"), "a parameter (write its value)"),
    "nullsafeeq": "<=> or IS NOT DISTINCT FROM",
    "nullsafeneq": "IS DISTINCT FROM",
    **dict.fromkeys(("except", "replace", "rename"), "EXCEPT, REPLACE or RENAME"),
    **dict.fromkeys(("subquery", "select", "query", "exists", "any"), "a subquery"),
    **dict.fromkeys(("field", "unnest"), "IN without a list of values"),
    **dict.fromkeys(("count", "sum", "min", "max"), "an aggregate in this place"),
    **dict.fromkeys(
        ("add", "sub", "mul", "div", "mod", "neg"), "arithmetic (put a column name such as a-b in double quotes)"
    ),
}
_FORM = "a query is SELECT columns or aggregates [FROM tables] [WHERE condition] [GROUP BY columns]"


def _place(node: exp.Expression) -> str:
    try:
        return f", in `{node.sql()[:80]}`"
    except (RecursionError, ValueError):
        return ""


def refuse(what: "exp.Expression | str", within: exp.Expression | None = None) -> NoReturn:
    """For a node, the name of one's argument, or some words."""
    if isinstance(what, str):
        name = _NAMES.get(what) or (what if " " in what else what.replace("_", " ").upper())
    elif isinstance(what, exp.Anonymous):
        name, within = what.name.upper(), what
    else:
        spelt = what.sql_name() if isinstance(what, exp.Func) else what.key.upper()
        name, within = _NAMES.get(what.key) or spelt, what
    raise InputError(f"query: {name} is not supported{_place(within) if within else ''}; {_FORM}")


def _refuse_united(what: str) -> NoReturn:
    raise InputError(
        f"query: {what} is not supported on one united table; --separate, or separate=True, makes each file a named "
        "table, and then it is"
    )


def _check_join(node: exp.Join) -> None:
    if node.side or node.kind == "OUTER":
        refuse("side", node)
    if node.kind not in ("", "INNER", "CROSS") or node.method not in ("", "NATURAL"):
        refuse(f"{node.method or node.kind} JOIN", node)
    if not isinstance(node.this, exp.Table):
        refuse(node.this)


def _check_name(node: exp.Expression, within: exp.Expression) -> None:
    if node.key not in ("identifier", "literal") and (node.key, within.key) != ("star", "column"):
        refuse(f"{node.sql()[:80]} as a name (a name is a plain word, or stands in double quotes)", within)


def _check_number(text: str) -> None:
    try:
        Decimal(text)
    except InvalidOperation:
        raise InputError(f"query: {text[:80]} is not a number") from None


def _check_constant_word(node: exp.Column) -> None:
    """A column may be called `true` or `null`, but beside another column that word could as well be the constant."""
    word = node.name.casefold()
    if word in ("true", "false", "null") and not node.table and not node.this.quoted:
        test = node.find_ancestor(exp.Predicate)
        if test and any(other != node for other in test.find_all(exp.Column)):
            refuse("null" if word == "null" else "boolean", test)  # type: ignore[arg-type]


def blocks_of(tree: exp.Expression) -> list[exp.Select]:
    """The SELECTs of a UNION, in order, or the only one."""
    found, pending = [], [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, exp.Select):
            found.append(node)
            continue
        if node.key not in ("union", "subquery", "paren"):
            refuse(node.key)
        if node.key == "union" and not node.args.get("distinct"):
            refuse("UNION ALL (an answer is a set, so write UNION)")
        for name, content in node.args.items():
            if content and name not in ("this", "expression", "distinct"):
                refuse(name.rstrip("_"))
        pending += [child for child in (node.expression, node.this) if child]
    return found


def _check_nodes(tree: exp.Select, supported: Mapping[str, tuple[str, ...]]) -> None:
    pending: list[exp.Expression] = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, exp.Join):
            _check_join(node)
        elif isinstance(node, exp.Literal) and not node.is_string:
            _check_number(node.name)
        elif isinstance(node, exp.Column) and isinstance(node.this, exp.Identifier):
            _check_constant_word(node)
        if node.key not in supported or (node.key == "select" and node is not tree):
            refuse(node)
        for argument, content in node.args.items():
            name = argument.rstrip("_")  # later versions of sqlglot write from_ and with_
            if content and name not in supported[node.key]:
                if name == "joins":
                    _refuse_united("JOIN")
                refuse(name, None if node is tree else node)
            items = content if isinstance(content, list) else [content]
            children = [item for item in items if isinstance(item, exp.Expression)]
            for child in children if name in _NAMING.get(node.key, ()) else ():
                if child.key in supported:  # any other is refused by its own name
                    _check_name(child, node)
            pending += reversed(children)


# sqlglot takes dozens of frames for each level of parentheses, so it is given no more levels than this at a time.
_LEVELS_AT_ONCE = 5


def _check_nesting(tokens: list[Token]) -> None:
    depth, outer = 0, [0]
    for token in tokens:
        if token.token_type in (TokenType.NOT, TokenType.DASH, TokenType.PLUS, TokenType.L_PAREN):
            depth += 1
            if token.token_type == TokenType.L_PAREN:
                outer.append(depth)
        else:
            if token.token_type == TokenType.R_PAREN and len(outer) > 1:
                outer.pop()
            depth = outer[-1]
        if depth > MAX_QUERY_NESTING:
            raise InputError(f"query, character {token.start + 1}: nested more than {MAX_QUERY_NESTING} levels deep")


def _shortened(tokens: list[Token]) -> list[Token]:
    """Three NOTs in a row are one, and a plus after a plus adds nothing."""
    kept: list[Token] = []
    for token in tokens:
        last = [item.token_type for item in (*kept[-2:], token)]
        if last == [TokenType.NOT] * 3:
            kept.pop()
        elif last != [TokenType.PLUS] * 3:
            kept.append(token)
    return kept


@dataclass
class _Bracket:
    """What stands within a pair of parentheses."""

    tokens: list[Token] = field(default_factory=list)
    levels: int = 1
    is_list: bool = False


class _Parser:
    """Deep parentheses are parsed first, and a made-up column holds their place."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._held: dict[str, exp.Expression] = {}

    def _statement(self, tokens: list[Token]) -> exp.Expression:
        trees = [tree for tree in Dialect().parser().parse(tokens, self._text) if tree and tree.key != "semicolon"]
        if len(trees) != 1:
            raise InputError("query: give one SELECT at a time")
        for column in list(trees[0].find_all(exp.Column)):
            if column.name in self._held:
                column.replace(self._held[column.name])
        return trees[0]  # type: ignore[return-value]

    def _held_apart(self, inner: _Bracket) -> _Bracket:
        name, first = uuid.uuid4().hex, inner.tokens[0]
        self._held[name] = self._statement(inner.tokens)
        return _Bracket([Token(TokenType.IDENTIFIER, name, first.line, first.col, first.start, first.end)])

    def parse(self, tokens: list[Token]) -> exp.Expression:
        brackets = [_Bracket()]
        for token in _shortened(tokens):
            if token.token_type == TokenType.R_PAREN and len(brackets) > 1:
                inner = brackets.pop()
                if inner.levels >= _LEVELS_AT_ONCE and not inner.is_list:
                    inner = self._held_apart(inner)
                brackets[-1].tokens += inner.tokens
                brackets[-1].levels = max(brackets[-1].levels, inner.levels + 1)
            brackets[-1].tokens.append(token)
            if token.token_type == TokenType.L_PAREN:
                brackets.append(_Bracket())
            elif token.token_type == TokenType.COMMA:
                brackets[-1].is_list = True
        if len(brackets) > 1:
            opened = brackets[-2].tokens[-1]
            raise InputError(f"query, line {opened.line}, column {opened.col}: syntax error: `(` is not closed")
        return self._statement(brackets[0].tokens)


def _check_clauses(tokens: list[Token]) -> None:
    """Some versions of sqlglot keep only the last of two."""
    seen: set[TokenType] = set()
    for token in tokens:
        if token.token_type == TokenType.UNION:
            seen.clear()
        elif token.token_type in seen:
            raise InputError(f"query, character {token.start + 1}: syntax error: a second {token.text.upper()}")
        elif token.token_type in (TokenType.WHERE, TokenType.GROUP_BY):
            seen.add(token.token_type)


def select_tree(text: str, attributes: Sequence[str]) -> exp.Expression:
    """It holds nothing but what is supported. Callers share it, and must not change it."""
    if not isinstance(text, str):
        raise InputError(f"a query is SQL text, not {type(text).__name__}")
    tables = tables_of(attributes)
    names = [name for table in tables for name in (table.name, *table.columns)] or attributes
    try:
        return _select_tree(text, frozenset(name.casefold() for name in names if name.isidentifier()), bool(tables))
    except InputError as error:
        raise InputError(f"{error}{_quoting_hint(text, names)}") from None


def _quoting_hint(text: str, attributes: Sequence[str]) -> str:
    """For a query that cannot be parsed, and spells out a column whose name is no plain word, or is a constant."""
    unquoted = re.sub(r"\"[^\"]*\"|'[^']*'", " ", text).casefold()
    for name in attributes:
        needs_quotes = not name.isidentifier() or name.casefold() in ("null", "true", "false")
        if needs_quotes and re.search(rf"(?<!\w){re.escape(name.casefold())}(?!\w)", unquoted):
            quoted = name.replace('"', '""')
            return f' (write the column {name} as "{quoted}")'
    return ""


@lru_cache(maxsize=128)
def _select_tree(text: str, columns: frozenset[str], with_joins: bool) -> exp.Expression:
    try:
        tokens = Dialect().tokenize(text)
        opening = (token.token_type for token in tokens if not with_joins or token.token_type != TokenType.L_PAREN)
        if next(opening, None) != TokenType.SELECT:
            found = f", not {tokens[0].text}" if tokens else ""
            raise InputError(f"query, character 1: a query starts with SELECT{found}")
        _check_nesting(tokens)
        classify(tokens, text, columns, with_joins)
        tree = _Parser(text).parse(tokens)
    except errors.TokenError:
        raise InputError(f"query: a quote or comment is not closed in `{text[-80:]}`") from None
    except errors.ParseError as error:
        first = error.errors[0] if error.errors else {}
        place = f"query, line {first.get('line', 1)}, column {first.get('col', 1)}"
        raise InputError(f"{place}: syntax error near `{first.get('highlight') or text[-20:]}`") from None
    except RecursionError:
        raise InputError("query: nested too deeply") from None
    if tree.key == "union" and not with_joins:
        _refuse_united("UNION")
    for block in blocks_of(tree):
        _check_nodes(block, _WITH_JOINS if with_joins else _SUPPORTED)
    _check_clauses(tokens)
    stated = sum(token.token_type in (TokenType.ON, TokenType.USING) for token in tokens) if with_joins else 0
    if stated > sum(bool(join.args.get("on") or join.args.get("using")) for join in tree.find_all(exp.Join)):
        raise InputError("query: syntax error: nothing follows ON or USING")
    return tree
