"""What the lint asks about a statement's terms, from clingo's AST."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import clingo
from clingo import ast

Log = Callable[[clingo.MessageCode, str], None]
Kind = ast.ASTType
_CELLS = ("cell", "given", "box", "value")
_CHOSEN = (("choice", 4), ("kept_value", 3))
_OF_CLEANINGS = (("erased", 2), ("cleaned", 3))
_ARITHMETIC = (
    ast.AggregateFunction.Min,
    ast.AggregateFunction.Max,
    ast.AggregateFunction.Sum,
    ast.AggregateFunction.SumPlus,
)


def _leaf(term: ast.AST) -> tuple[str, str]:
    """A term's sort (variable, number, string, constant or other) and its text."""
    kind, text = term.ast_type, str(term)
    if kind == Kind.Variable:
        return "variable", text
    if kind == Kind.UnaryOperation and term.operator_type == ast.UnaryOperator.Minus:
        return "number" if _leaf(term.argument)[0] == "number" else "other", text
    if kind != Kind.SymbolicTerm:
        return "other", text
    sorts = {
        clingo.SymbolType.Number: "number",
        clingo.SymbolType.String: "string",
        clingo.SymbolType.Function: "constant",
    }
    return sorts.get(term.symbol.type, "other"), text


def _alternatives(term: ast.AST) -> list[ast.AST]:
    if term.ast_type == Kind.Pool:
        return [item for argument in term.arguments for item in _alternatives(argument)]
    return [term]


def _note_atom(found: dict[str, list[Any]], atom: ast.AST, in_head: bool) -> None:
    name, arguments = atom.name, atom.arguments
    if name in _CELLS and len(arguments) == 3 and arguments[1].ast_type == Kind.SymbolicTerm:
        found["columns_derived" if in_head else "columns_read"].append(str(arguments[1]))
    if in_head and (name, len(arguments)) == ("answer", 2):
        found["kinds"] += map(_leaf, _alternatives(arguments[0]))
    elif not in_head and name in (*_CELLS, "truth") and len(arguments) == 3:
        leaves = [*map(_leaf, arguments)]
        if all(sort != "other" for sort, _ in leaves):
            found["truths" if name == "truth" else "cells"].append(leaves[1:])
    elif not in_head and (name, len(arguments)) in _OF_CLEANINGS:
        found["of_cleanings"].append((f"{name}/{len(arguments)}", *map(_leaf, arguments[1:])))
    elif not in_head and (name, len(arguments)) in _CHOSEN:
        leaves = [*map(_leaf, arguments)]
        found["chosen"] += zip(leaves[-4::2], leaves[-3::2], strict=True) if name == "choice" else [leaves[1:]]


def _is_kept(literal: ast.AST) -> bool:
    if literal.ast_type != Kind.Literal or literal.sign != ast.Sign.NoSign:
        return False
    atom = literal.atom.symbol if literal.atom.ast_type == Kind.SymbolicAtom else literal.atom
    return atom.ast_type == Kind.Function and (atom.name, len(atom.arguments)) == ("keep", 1)


def _note(found: dict[str, list[Any]], node: ast.AST, in_head: bool) -> None:
    kind = node.ast_type
    if kind == Kind.Variable:
        found["variables"].append(node.name)
        return
    if kind == Kind.SymbolicTerm:
        sort, text = _leaf(node)
        if sort == "constant":
            found["constants"].append(text)
        if in_head:
            found["made"].append(text)
        return
    if kind == Kind.SymbolicAtom:
        for atom in _alternatives(node.symbol):
            if atom.ast_type == Kind.Function:
                _note_atom(found, atom, in_head)
    elif kind == Kind.Function and node.external:
        found["calls"].append(node.name)
    elif kind == Kind.Comparison:
        sides = map(dict, pairwise(map(_leaf, [node.term, *(guard.term for guard in node.guards)])))
        found["compared"] += [pair["variable"] for pair in sides if pair.keys() == {"variable", "number"}]
    elif kind == Kind.BodyAggregate and node.function in _ARITHMETIC:
        found["aggregated"] += [str(element.terms[0]) for element in node.elements if element.terms]
    elif kind == Kind.Rule:
        found["kept"] += [str(item) for item in node.body if _is_kept(item)]
    elif kind == Kind.Minimize:
        found["levels"].append(str(node.priority))
    elif kind == Kind.Defined:
        found["declared"].append(f"{'' if node.positive else '-'}{node.name}/{node.arity}")
    elif kind == Kind.Definition:
        found["defined"].append(node.name)
    for key in node.child_keys:
        child = getattr(node, key)
        derives = key == "head" or (kind, key) == (Kind.External, "atom")
        tests = (kind, key) == (Kind.ConditionalLiteral, "condition") or key == "body"
        constrains = kind == Kind.Literal and node.sign != ast.Sign.NoSign
        for item in [child] if isinstance(child, ast.AST) else child or []:
            _note(found, item, derives or (in_head and not tests and not constrains))


def uses(log: Log, statements: tuple[str, ...], own: list[str]) -> list[dict[str, list[Any]]]:
    """The fields of a Uses (uses.py) that are not empty, for each statement. The user has the predicates `own`."""
    described = []
    for text in statements:
        parsed: list[ast.AST] = []
        ast.parse_string(text, parsed.append, logger=log)
        found: dict[str, list[Any]] = defaultdict(list)
        for statement in parsed[1:]:
            _note(found, statement, False)
        for signature, column, *value in found.pop("of_cleanings", ()):
            if signature not in own:
                found["columns_read"] += [column[1]] if column[0] in ("string", "constant", "number") else []
                found["cells"] += [[column, leaf] for leaf in value if "other" not in (column[0], leaf[0])]
        described.append(dict(found))
    return described


def vet(log: Log, program: str) -> None:
    """Refuse unsafe variables, without grounding anything."""
    control = clingo.Control(logger=log, message_limit=50)
    control.add(program)
    control.ground([])
