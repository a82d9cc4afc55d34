"""What the statements of a program derive and read, from clingo's AST."""

from collections.abc import Callable, Iterator
from typing import Any

import clingo
from clingo import ast

Log = Callable[[clingo.MessageCode, str], None]
Kind = ast.ASTType
_WITHOUT_ATOMS = {Kind.Comparison, Kind.Guard, Kind.Function, Kind.Variable, Kind.SymbolicTerm}


def _parse(log: Log, program: str) -> list[ast.AST]:
    statements: list[ast.AST] = []
    ast.parse_string(program, statements.append, logger=log)
    return [item for item in statements if item.ast_type not in (Kind.Comment, Kind.Program)]


def _children(node: ast.AST) -> Iterator[ast.AST]:
    for key in node.child_keys:
        child = getattr(node, key)
        yield from [child] if isinstance(child, ast.AST) else child or []


def walk(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for child in _children(node):
        yield from walk(child)


def _functions(term: ast.AST, negated: bool = False) -> Iterator[tuple[str, ast.AST]]:
    """The atoms in a pool, each with its signature. Classical negation makes a predicate of its own: -p/1."""
    kind = term.ast_type
    if kind == Kind.Pool:
        for item in term.arguments:
            yield from _functions(item, negated)
    elif kind == Kind.UnaryOperation:
        yield from _functions(term.argument, not negated)
    else:
        yield f"{'-' if negated else ''}{term.name}/{len(term.arguments)}", term


def _symbolic_atoms(node: ast.AST) -> Iterator[ast.AST]:
    """It does not look into terms, since each step through the AST is slow."""
    kind = node.ast_type
    if kind == Kind.SymbolicAtom:
        yield node
    elif kind == Kind.Literal:
        yield from _symbolic_atoms(node.atom)
    elif kind not in _WITHOUT_ATOMS:
        for child in _children(node):
            yield from _symbolic_atoms(child)


def _atoms(nodes: list[ast.AST]) -> list[tuple[str, ast.AST]]:
    return [found for node in nodes for atom in _symbolic_atoms(node) for found in _functions(atom.symbol)]


def _positive_atom(node: ast.AST) -> ast.AST | None:
    """The atom of a literal without `not`."""
    if node.ast_type != Kind.Literal or node.sign != ast.Sign.NoSign:
        return None
    atom: ast.AST = node.atom
    return atom if atom.ast_type == Kind.SymbolicAtom else None


def _head_and_body(statement: ast.AST) -> tuple[list[ast.AST], list[ast.AST]]:
    """The atoms that a statement can make true, and everything that it looks at."""
    if (kind := statement.ast_type) != Kind.Rule:
        return ([statement.atom], list(statement.body)) if kind == Kind.External else ([], [statement])
    if atom := _positive_atom(statement.head):
        return [atom], list(statement.body)
    parts = [item for item in walk(statement.head) if item.ast_type == Kind.ConditionalLiteral]
    head = [part.literal for part in parts if _positive_atom(part.literal)]
    if not head:
        return [], [statement]
    tested = [part.literal for part in parts if not _positive_atom(part.literal)]
    return head, [*statement.body, *tested, *(item for part in parts for item in part.condition)]


def _form(statement: ast.AST, text: str) -> str:
    """What a statement can do to the models.

    A `definition` derives one atom. A `choice` has no bound, and so allows more models and removes none. A
    `constraint` is any other rule, or an #edge: it may remove models. A `directive` changes no model.
    """
    if (kind := statement.ast_type) != Kind.Rule:
        return {Kind.Minimize: "preference", Kind.External: "choice", Kind.Edge: "constraint"}.get(kind, "directive")
    head = statement.head
    if "&" in text and any(item.ast_type == Kind.TheoryAtom for item in (head, *map(_atom_of, statement.body))):
        return "constraint"
    if _positive_atom(head):
        return "definition"
    if head.ast_type == Kind.Aggregate and not head.left_guard and not head.right_guard:
        return "choice"
    return "constraint"


def _atom_of(literal: ast.AST) -> ast.AST:
    return literal.atom if literal.ast_type == Kind.Literal else literal


def _signatures(nodes: list[ast.AST]) -> list[str]:
    return sorted({signature for signature, _ in _atoms(nodes)})


def _describe(statement: ast.AST) -> dict[str, Any]:
    head, body = _head_and_body(statement)
    kind, text = statement.ast_type, str(statement).replace("\n", " ")  # one line, also for a #theory
    reads: set[str] = set()
    tests: set[str] = set()
    for item in body:
        if atom := _positive_atom(item):
            reads.update(signature for signature, _ in _functions(atom.symbol))
        else:
            tests.update(_signatures([item]))
    if kind in (Kind.ShowSignature, Kind.ProjectSignature) and statement.name:
        reads.add(f"{'' if statement.positive else '-'}{statement.name}/{statement.arity}")
    return {
        "line": statement.location.begin.line,
        "text": text,
        "kind": kind.name,
        "form": _form(statement, text),
        "derives": _signatures(head),
        "reads": sorted(reads | tests),
        "tests": sorted(tests),
    }


def inspect(log: Log, program: str) -> list[dict[str, Any]]:
    """The fields of a Statement (asp_files.py), for each statement."""
    return [_describe(statement) for statement in _parse(log, program)]


def _rename_in(statement: ast.AST, signatures: list[str], suffix: str) -> None:
    for signature, atom in _atoms([statement]):
        if signature.removeprefix("-") in signatures:
            atom.name += suffix
    by_signature = statement.ast_type in (Kind.ShowSignature, Kind.ProjectSignature, Kind.Defined)
    if by_signature and f"{statement.name}/{statement.arity}" in signatures:
        statement.name += suffix


def rename(log: Log, program: str, signatures: list[str], suffix: str) -> list[dict[str, Any]]:
    """As `inspect`, with a suffix on the names of these predicates and of their classical negations."""
    statements = _parse(log, program)
    for statement in statements:
        _rename_in(statement, signatures, suffix)
    return [_describe(statement) for statement in statements]


def rename_constants(log: Log, text: str, names: list[str], suffix: str) -> str:
    """One statement, with a suffix on these constants. An atom of such a name is no constant, and keeps it."""
    (statement,) = _parse(log, text)
    if statement.ast_type == Kind.Definition and statement.name in names:
        statement.name += suffix
    for node in walk(statement):
        if node.ast_type == Kind.SymbolicTerm and str(node) in names:
            node.symbol = clingo.Function(f"{node}{suffix}")
    return str(statement).replace("\n", " ")


def head_arguments(log: Log, program: str, signature: str) -> list[str]:
    """The arguments, as written, of the atoms of this predicate that the program derives."""
    heads = [node for statement in _parse(log, program) for node in _head_and_body(statement)[0]]
    return [str(argument) for found, atom in _atoms(heads) if found == signature for argument in atom.arguments]
