"""Statements as plain data for flow.py: what binds their variables, what they derive, and what they put in order."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import clingo
from clingo import ast

Log = Callable[[clingo.MessageCode, str], None]
Kind = ast.ASTType
Fields = dict[str, list[Any]]
Item = tuple[str, tuple[str, ...]]
"""A part of a statement: its text with blanks for the variables, and those."""
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|(?<![\w\'])(_*[A-Z][\w\']*)')
_EQUAL, _UNEQUAL = ast.ComparisonOperator.Equal, ast.ComparisonOperator.NotEqual
_FUNCTIONS = {ast.AggregateFunction.Count: "count", ast.AggregateFunction.Min: "min", ast.AggregateFunction.Max: "max"}


def _term(term: ast.AST) -> tuple[Any, ...]:
    if term.ast_type == Kind.Variable:
        return ("other",) if term.name == "_" else ("variable", term.name)
    if term.ast_type == Kind.Function:
        return "function", term.name, *map(_term, term.arguments)
    if term.ast_type == Kind.UnaryOperation and term.argument.ast_type == Kind.Function:
        return "function", f"-{term.argument.name}", *map(_term, term.argument.arguments)
    if term.ast_type != Kind.SymbolicTerm or term.symbol.type == clingo.SymbolType.Number:
        return ("integer",)
    if term.symbol.type == clingo.SymbolType.String:
        return "string", term.symbol.string
    return "function", str(term)


# In `:- p(X), p(Y), X < Y` any order will do. It only keeps a pair from being taken twice.


def _item(text: str) -> Item:
    names = tuple(filter(None, _TOKEN.findall(text)))
    return _TOKEN.sub(lambda hit: "?" if hit[1] else hit[0], text), names


def _maps(pending: Sequence[Item], items: Sequence[Item], renamed: dict[str, str]) -> bool:
    """Whether the renaming extends to one that takes each pending item to an item."""
    if not pending:
        return len(set(renamed.values())) == len(renamed)
    text, names = first = max(pending, key=lambda item: sum(name in renamed for name in item[1]))
    for others in (others for other, others in items if other == text):
        more = dict(renamed)
        fits = all(more.setdefault(old, new) == new for old, new in zip(names, others, strict=True))
        if fits and _maps([item for item in pending if item != first], items, more):
            return True
    return False


def _is_symmetric(one: str, other: str, context: Iterable[str], fixed: Iterable[str]) -> bool:
    items = [*map(_item, context)]
    items += [(text, names[::-1]) for text, names in items if text in ("? != ?", "? = ?", "incompatible(?,?):-")]
    renamed = {name: name for name in fixed}
    return not {one, other} & renamed.keys() and _maps(items, items, renamed | {one: other, other: one})


class _Scope:
    """A body, or a condition within it. It fills the fields of a Scope (flow.py)."""

    def __init__(self, body: Sequence[ast.AST], result: Sequence[str] | None, outer: Iterable[str] = ()) -> None:
        """`result` is the text of what the scope yields, if it may be the same under either order of a pair."""
        self.fields: Fields = defaultdict(list)
        self._body, self._result, self._outer = body, result, list(outer)
        plain = (item for item in body if item.ast_type == Kind.Literal and "elements" not in item.atom.child_keys)
        self._variables = [*self._outer, *(name for item in plain for name in _item(str(item))[1])]
        for literal in body:
            self.read(literal, "atoms")

    def _inner(self, element: ast.AST, role: str, result: Sequence[str] | None = None) -> Fields:
        inner = _Scope(list(element.condition), result, self._variables)
        if "literal" in element.child_keys:
            inner.read(element.literal, role)
        return dict(inner.fields)

    def _is_arbitrary(self, literal: ast.AST, left: ast.AST, right: ast.AST) -> bool:
        if self._result is None or len(literal.atom.guards) > 1 or {left.ast_type, right.ast_type} != {Kind.Variable}:
            return False
        others = [str(item) for item in self._body if item != literal]
        return len(others) < len(self._body) and _is_symmetric(
            left.name, right.name, [*self._result, *others], self._outer
        )

    def _compare(self, literal: ast.AST, holds: bool) -> None:
        left = literal.atom.term
        for guard in literal.atom.guards:
            right = guard.term
            if guard.comparison not in (_EQUAL, _UNEQUAL):
                if not self._is_arbitrary(literal, left, right):
                    self.fields["ordered"].append((_term(left), _term(right), str(left), str(right)))
            elif holds:
                self.fields["equal" if guard.comparison == _EQUAL else "unequal"].append((_term(left), _term(right)))
            left = right

    def _aggregate(self, node: ast.AST, role: str) -> None:
        function, elements = _FUNCTIONS.get(getattr(node, "function", ast.AggregateFunction.Count), "sum"), []
        for element in node.elements:
            terms = list(getattr(element, "terms", ()))
            if element.ast_type == Kind.BodyAggregateElement:
                weight = [f"#weight {term}" for term in terms[:1] if function != "count"]
                inner = self._inner(element, role, [*weight, *(f"#term {term}" for term in terms)])
            else:
                inner = self._inner(element.condition if node.ast_type == Kind.HeadAggregate else element, role)
            elements.append((_term(terms[0]), str(terms[0]), inner) if terms else (("other",), "", inner))
        guards = filter(None, (node.left_guard, node.right_guard))
        bounds = [(_term(item.term), item.comparison in (_EQUAL, _UNEQUAL)) for item in guards]
        self.fields["aggregates"].append((function, bounds, elements))

    def read(self, node: ast.AST, role: str) -> None:
        """`role` is the field for an atom: `atoms` if it must hold, `heads` if it is derived, or else empty."""
        if node.ast_type == Kind.ConditionalLiteral:
            self.fields["inner"].append(self._inner(node, role if role == "heads" else ""))
        elif node.ast_type == Kind.Disjunction:
            for element in node.elements:
                self.read(element, role)
        elif node.ast_type in (Kind.Aggregate, Kind.BodyAggregate, Kind.HeadAggregate):
            self._aggregate(node, role or "atoms")
        elif node.ast_type == Kind.SymbolicAtom and role:
            self.fields[role].append(_term(node.symbol))
        elif node.ast_type == Kind.Literal:
            role = role if node.sign == ast.Sign.NoSign else ""
            if node.atom.ast_type == Kind.Comparison:
                self._compare(node, role == "atoms")
            else:
                self.read(node.atom, role)


def _statement(node: ast.AST) -> Fields:
    if node.ast_type == Kind.Definition:
        return {"constants": [(node.name, _term(node.value))]}
    if "body" not in node.child_keys:
        return {}
    result = None
    if node.ast_type == Kind.Minimize:
        result = [f"#weight {node.weight}@{node.priority}", *(f"#term {term}" for term in node.terms)]
    elif node.ast_type == Kind.Rule:
        result = [f"{node.head}:-"]
    scope = _Scope(list(node.body), result)
    if node.ast_type in (Kind.Rule, Kind.External):
        scope.read(node.head if node.ast_type == Kind.Rule else node.atom, "heads")
    return dict(scope.fields)


def scopes(log: Log, statements: tuple[str, ...]) -> list[list[Fields]]:
    """For each statement, one for each alternative of its pools."""
    found = []
    for text in statements:
        parsed: list[ast.AST] = []
        ast.parse_string(text, parsed.append, logger=log)
        found.append([_statement(item) for statement in parsed[1:] for item in statement.unpool()])
    return found
