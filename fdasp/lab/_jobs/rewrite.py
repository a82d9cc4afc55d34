"""Rewriting a program so that it holds many instances, or several databases that each get a copy of the theory."""

from collections.abc import Callable
from typing import Any

import clingo
from clingo import ast

from ..._driver.jobs.syntax import Kind, _atoms, _describe, _functions, _head_and_body, _parse, _rename_in, walk

Log = Callable[[clingo.MessageCode, str], None]


def lift(log: Log, lines: list[str]) -> list[str]:
    """Each line with an instance as the first argument of its atoms, so that one program holds many instances."""
    kinds = ast.ASTType
    parsed: list[ast.AST] = []
    ast.parse_string(":- _instance(Instance').", parsed.append)
    guard = parsed[1].body[0]
    instance = guard.atom.symbol.arguments[0]

    def widened(term: ast.AST) -> ast.AST:
        if term.ast_type == kinds.Pool:
            return term.update(arguments=[widened(item) for item in term.arguments])
        if term.ast_type == kinds.UnaryOperation:
            return term.update(argument=widened(term.argument))
        return term.update(arguments=[instance, *term.arguments])

    class Widen(ast.Transformer):
        def visit_SymbolicAtom(self, atom: ast.AST) -> ast.AST:
            return atom.update(symbol=widened(atom.symbol))

    def binds_instance(literal: ast.AST) -> bool:
        positive = literal.ast_type == kinds.Literal and literal.sign == ast.Sign.NoSign
        return bool(positive and literal.atom.ast_type == kinds.SymbolicAtom)

    def lifted(statement: ast.AST) -> ast.AST:
        statement = Widen()(statement)
        if statement.ast_type == kinds.Defined:
            statement.arity += 1
        if statement.ast_type == kinds.Minimize:
            statement.terms.append(instance)
        if statement.ast_type == kinds.Edge:
            for end in ("node_u", "node_v"):
                setattr(statement, end, ast.Function(statement.location, "", [instance, getattr(statement, end)], 0))
        if "body" in statement.child_keys and not any(map(binds_instance, statement.body)):
            statement.body.append(guard)
        return statement

    done = []
    for line in lines:
        parsed.clear()
        ast.parse_string(line, parsed.append, logger=log)
        done.append(" ".join(str(lifted(statement)) for statement in parsed[1:]))
    return done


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
        for node in [*walk(statement)] if this else ():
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
