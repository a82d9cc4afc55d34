"""A program's syntax tree as plain values."""

from collections.abc import Callable
from typing import Any

import clingo
from clingo import ast

Log = Callable[[clingo.MessageCode, str], None]
_SILENT = {"Comment", "Defined", "Program", "ShowSignature", "ShowTerm", "ProjectSignature", "ProjectAtom"}


def _plain(node: Any) -> Any:
    if isinstance(node, ast.AST):
        return {"kind": node.ast_type.name} | {key: _plain(item) for key, item in node.items() if key != "location"}
    if isinstance(node, ast.ASTSequence):
        return [_plain(item) for item in node]
    return str(node) if isinstance(node, clingo.Symbol) else node


def _has_pool(node: Any) -> bool:
    if isinstance(node, dict):
        return node["kind"] == "Pool" or _has_pool(list(node.values()))
    return isinstance(node, list) and any(map(_has_pool, node))


def _without_pools(statement: ast.AST) -> list[dict[str, Any]]:
    """Before a colon in a body, a pool is a disjunction for each instance, and unpool() would change its meaning."""
    body = statement.body if statement.ast_type == ast.ASTType.Rule else ()
    if any(item.ast_type == ast.ASTType.ConditionalLiteral and _has_pool(_plain(item.literal)) for item in body):
        return [{"kind": "Pool"}]
    return [_plain(single) for single in statement.unpool()]


def statements(log: Log, program: str) -> list[tuple[int, dict[str, Any]]]:
    """Each statement that can bear on the stable models, without pools, and with its line."""
    parsed: list[ast.AST] = []
    ast.parse_string(program, parsed.append, logger=log)
    kept = (item for item in parsed if item.ast_type.name not in _SILENT)
    return [(item.location.begin.line, single) for item in kept for single in _without_pools(item)]
