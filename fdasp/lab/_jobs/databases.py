"""Rewriting for claims that speak of several databases, each of which gets a copy of the theory."""

from collections.abc import Callable
from typing import Any

import clingo
from clingo import ast

from ..._driver.jobs.syntax import Kind, _atoms, _describe, _functions, _head_and_body, _parse, _rename_in, _walk

Log = Callable[[clingo.MessageCode, str], None]


def _unpooled(log: Log, program: str) -> list[ast.AST]:
    """`in((one;other),Atom)` stands for two statements."""
    found: list[ast.AST] = []
    for statement in _parse(log, program):
        found += statement.unpool() if "in/2" in dict(_atoms([statement])) else [statement]
    return found


def _constant(term: ast.AST) -> str | None:
    if term.ast_type != Kind.SymbolicTerm or term.symbol.type != clingo.SymbolType.Function:
        return None
    return term.symbol.name if term.symbol.positive and not term.symbol.arguments else None


def _as_atom(term: ast.AST) -> ast.AST | None:
    if name := _constant(term):
        return ast.Function(term.location, name, [], 0)
    return term if term.ast_type == Kind.Function and term.name and not term.external else None


def mentions(log: Log, program: str) -> list[tuple[int, bool, str | None, str | None]]:
    """For each atom in(Name,Atom): its line, whether it is derived, the name and the predicate, where they are such."""
    found = []
    for statement in _unpooled(log, program):
        for derived, nodes in zip((True, False), _head_and_body(statement), strict=True):
            for term in (term for signature, term in _atoms(nodes) if signature == "in/2"):
                atom = _as_atom(term.arguments[1])
                signature = next(_functions(atom))[0] if atom else None
                found.append((statement.location.begin.line, derived, _constant(term.arguments[0]), signature))
    return found


def unwrap(log: Log, program: str, infix: str, this: str = "") -> list[dict[str, Any]]:
    """Each in(name,p(X)) becomes the atom p<infix>name(X). With `this`, the constant `this` is that name."""
    statements = _unpooled(log, program)
    for statement in statements:
        for node in [*_walk(statement)] if this else ():
            if _constant(node) == "this":
                node.symbol = clingo.Function(this)
        for signature, term in _atoms([statement]):
            if signature == "in/2" and (atom := _as_atom(term.arguments[1])):
                term.name, term.arguments = f"{atom.name}{infix}{term.arguments[0]}", [*atom.arguments]
    return [_describe(statement) for statement in statements]


def copy(log: Log, lines: list[str], given: list[str], suffix: str) -> tuple[list[str], list[str]]:
    """Each line with a suffix on the predicates that are derived or given, and those predicates.

    The copy's weights and edges stay apart from the original's.
    """
    parsed = [_parse(log, line) for line in lines]
    heads = [node for statements in parsed for statement in statements for node in _head_and_body(statement)[0]]
    signatures = sorted({*given, *(signature.removeprefix("-") for signature, _ in _atoms(heads))})
    done = []
    for statements in parsed:
        for statement in statements:
            _rename_in(statement, signatures, suffix)
            tag = ast.SymbolicTerm(statement.location, clingo.String(suffix))
            if statement.ast_type == Kind.Minimize:
                statement.terms.append(tag)
            if statement.ast_type == Kind.Edge:
                statement.node_u = ast.Function(statement.location, "", [tag, statement.node_u], 0)
                statement.node_v = ast.Function(statement.location, "", [tag, statement.node_v], 0)
        done.append(" ".join(map(str, statements)))
    return done, signatures
