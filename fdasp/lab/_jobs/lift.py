"""Rewriting a program so that it holds many instances."""

from collections.abc import Callable

import clingo
from clingo import ast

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
