"""What the tokens of a query stand for, before sqlglot parses them: which are names, and which are literals."""

import re
from collections.abc import Collection

from sqlglot.tokens import Token, TokenType  # type: ignore[attr-defined]

from fdasp._model.errors import InputError

_GRAMMAR = {"SELECT", "DISTINCT", "FROM", "WHERE", "AND", "OR", "NOT", "IN", "BETWEEN", "VAR"}
# If a column's name made a plain word of one of these, `a LEFT JOIN b` would be an inner join with the alias LEFT.
_JOIN_GRAMMAR = {"JOIN", "ON", "USING", "INNER", "CROSS", "NATURAL", "LEFT", "RIGHT", "FULL", "OUTER", "SEMI", "ANTI"}
_JOIN_GRAMMAR |= {"ASOF", "POSITIONAL", "STRAIGHT_JOIN", "LATERAL", "UNION", "EXCEPT", "INTERSECT", "ALL", "ALIAS"}
_AFTER_A_NUMBER = _JOIN_GRAMMAR | (_GRAMMAR - {"VAR"}) | {"GROUP_BY"}

_FOREIGN = {
    TokenType.VAR: (
        (r"(?i)(u&|\w+)'[^']*'", "a string with a prefix", "write plain text in single quotes"),
        (r"(\$\w*\$).*?\1", "a dollar-quoted string", "write plain text in single quotes"),
        (r"\$\d+\b", "a parameter", "write its value"),
    ),
    TokenType.NUMBER: (
        (r"(?i)0(x[0-9a-f]+|b[01]+|o[0-7]+)\b", "a number in another base", "write it in decimal digits"),
        (r"(?i)(?>[\d.]+(e[-+]?\d+)?)[\w$]+", "a number with a suffix or a separator", "write its digits alone"),
    ),
}
"""The literals of other dialects, by their first token. sqlglot would read `0x1F` as `0 AS x1F`."""


def _check_literal(token: Token, after: Token | None, text: str) -> None:
    if token.token_type == TokenType.NUMBER and after and after.token_type.name in _AFTER_A_NUMBER:  # A=1AND B=2
        return
    for pattern, name, advice in _FOREIGN.get(token.token_type, ()):
        if found := re.compile(pattern).match(text, token.start):
            raise InputError(f"query: {name} is not supported, in `{found[0][:80]}`; {advice}")


def classify(tokens: list[Token], text: str, columns: Collection[str], with_joins: bool) -> None:
    """In place. A column may be called `index`, `values` or `case`, but only a bare word can be meant for one."""
    for before, token, after in zip(tokens, tokens[1:], [*tokens[2:], None], strict=False):
        _check_literal(token, after, text)
        is_bare = text[token.start : token.end + 1] == token.text
        is_type = after is not None and after.token_type == TokenType.STRING  # DATE '2024-01-31'
        grammar = _GRAMMAR | _JOIN_GRAMMAR if with_joins and before.token_type != TokenType.DOT else _GRAMMAR
        if token.token_type == TokenType.NATIONAL_STRING:  # all text is Unicode
            token.token_type = TokenType.STRING
        elif is_bare and not is_type and token.text.casefold() in columns and token.token_type.name not in grammar:
            # The tree must show that such a word was bare.
            is_constant = token.token_type in (TokenType.TRUE, TokenType.FALSE, TokenType.NULL)
            token.token_type = TokenType.VAR if is_constant else TokenType.IDENTIFIER
