"""Writing guards: rules beside a statement that find, while clingo grounds, where its numbers pass 32 bits.

The statement stays as it is. A guard collects the operands that the statement meets in an #external atom, which is
false and which nothing else reads. A second rule hands each such atom to a function of guards.py. One rule would
not do: clingo calls a function as soon as its arguments are bound, before the rest of the body has filtered them.

A literal whose arithmetic wraps may fail, and so hide the wrap. The literals are therefore taken in turn, and each
is checked under those before it.
"""

import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import count

import clingo
from clingo import ast

from ..._driver.jobs.guards import MOST

Log = Callable[[clingo.MessageCode, str], None]
Kind = ast.ASTType
_SIGNS = {
    ast.BinaryOperator.Plus: "+",
    ast.BinaryOperator.Minus: "-",
    ast.BinaryOperator.Multiplication: "*",
    ast.BinaryOperator.Division: "/",
    ast.BinaryOperator.Modulo: "\\",
    ast.BinaryOperator.Power: "**",
    ast.BinaryOperator.And: "&",
    ast.BinaryOperator.Or: "?",
    ast.BinaryOperator.XOr: "^",
}
_UNARY_SIGNS = {ast.UnaryOperator.Minus: "-", ast.UnaryOperator.Negation: "~", ast.UnaryOperator.Absolute: "|"}
# With weights up to this, a sum would need more elements to pass 32 bits than fit in memory.
_LIGHT = 8


def _children(node: ast.AST) -> Iterator[ast.AST]:
    for key in node.child_keys:
        child = getattr(node, key)
        yield from [child] if isinstance(child, ast.AST) else child or []


def _is_element(node: ast.AST) -> bool:
    """Whether it has a condition, and so variables of its own."""
    return node.ast_type in (Kind.ConditionalLiteral, Kind.BodyAggregateElement, Kind.HeadAggregateElement)


def _outside_elements(node: ast.AST) -> Iterator[ast.AST]:
    """The node and all below it, down to the elements."""
    yield node
    if not _is_element(node):
        for child in _children(node):
            yield from _outside_elements(child)


def _variables(node: ast.AST) -> set[str]:
    if node.ast_type == Kind.Variable:
        return {node.name} - {"_"}
    return {name for child in _children(node) for name in _variables(child)}


def _number(term: ast.AST) -> int | None:
    is_number = term.ast_type == Kind.SymbolicTerm and term.symbol.type == clingo.SymbolType.Number
    return term.symbol.number if is_number else None


def _is_operation(term: ast.AST) -> bool:
    if term.ast_type == Kind.UnaryOperation:  # -p(X) is no arithmetic
        return bool(term.argument.ast_type != Kind.Function)
    return bool(term.ast_type == Kind.BinaryOperation)


def _operands(term: ast.AST) -> list[ast.AST]:
    """The variables, constants and intervals in an arithmetic term."""
    if _is_operation(term):
        return [operand for child in _children(term) for operand in _operands(child)]
    return [term] if _number(term) is None else []


def _size(term: ast.AST, bound: int) -> int:
    """The term's value is within this, if each operand's is within `bound`. It is past MOST if any step may be."""
    if not _is_operation(term):
        number = _number(term)
        return bound if number is None else abs(number)
    sizes = [_size(child, bound) for child in _children(term)]
    if max(sizes) > MOST:
        return MOST + 1
    if len(sizes) == 1:
        return sizes[0] + 1 if term.operator_type == ast.UnaryOperator.Negation else sizes[0]
    left, right = sizes
    match _SIGNS[ast.BinaryOperator(term.operator_type)]:
        case "+" | "-":
            return left + right
        case "*":
            return left * right
        case "**":
            return int(max(left, 1) ** min(right, 32))
        case "/" | "\\":
            return left
    return 2 * max(sizes)


def _harmless(term: ast.AST) -> int | None:
    """A bound on the operands within which the term cannot wrap."""
    return next((2**bits - 1 for bits in range(31, -1, -1) if _size(term, 2**bits - 1) <= MOST), None)


def _risks(node: ast.AST) -> list[ast.AST]:
    """The arithmetic terms that may wrap, inner ones first, down to the elements."""
    if _is_element(node):
        return []
    if not _is_operation(node):
        return [term for child in _children(node) for term in _risks(child)]
    operands = _operands(node)
    inner = [term for operand in operands for term in _risks(operand)]
    return [*inner, node] if operands or _harmless(node) is None else inner


def _spelt(term: ast.AST, names: Iterator[str]) -> str:
    """The term as data for Guards.exact, with these names for its operands."""
    if not _is_operation(term):
        return next(names) if _number(term) is None else str(term)
    if term.ast_type == Kind.UnaryOperation:
        sign = _UNARY_SIGNS[ast.UnaryOperator(term.operator_type)]
    else:
        sign = _SIGNS[ast.BinaryOperator(term.operator_type)]
    return f"_op({clingo.String(sign)},{','.join(_spelt(child, names) for child in _children(term))})"


def _atom(literal: ast.AST) -> ast.AST | None:
    """The atom of a positive literal."""
    if literal.ast_type != Kind.Literal or literal.sign != ast.Sign.NoSign:
        return None
    return literal.atom.symbol if literal.atom.ast_type == Kind.SymbolicAtom else None


def _converted(literal: ast.AST) -> ast.AST | None:
    """The value in integer(Val,Number), where the rule takes the number."""
    atom = _atom(literal)
    if atom is None or atom.ast_type != Kind.Function or (atom.name, len(atom.arguments)) != ("integer", 2):
        return None
    return atom.arguments[0] if _variables(atom.arguments[1]) else None


def _is_sum(node: ast.AST) -> bool:
    """Whether it is a sum whose weights may be heavy."""
    if node.ast_type not in (Kind.BodyAggregate, Kind.HeadAggregate):
        return False
    weights = [_number(element.terms[0]) for element in node.elements if element.terms]
    summing = node.function in (ast.AggregateFunction.Sum, ast.AggregateFunction.SumPlus)
    return summing and any(weight is None or abs(weight) > _LIGHT for weight in weights)


def _needs_guard(node: ast.AST) -> bool:
    if _is_operation(node):
        return bool(_risks(node))
    return _is_sum(node) or _converted(node) is not None or any(map(_needs_guard, _children(node)))


def _parts(element: ast.AST) -> tuple[list[ast.AST], list[ast.AST]]:
    """What an element yields, and its condition."""
    if element.ast_type == Kind.ConditionalLiteral:
        return [element.literal], list(element.condition)
    if element.ast_type == Kind.HeadAggregateElement:
        return [*element.terms, element.condition.literal], list(element.condition.condition)
    return list(element.terms), list(element.condition)


class _WithoutArithmetic(ast.Transformer):
    def visit_BinaryOperation(self, term: ast.AST) -> ast.AST:
        return ast.Variable(term.location, "_") if _risks(term) else term

    def visit_UnaryOperation(self, term: ast.AST) -> ast.AST:
        return self.visit_BinaryOperation(term) if _is_operation(term) else term.update(argument=self(term.argument))


class _Localised(ast.Transformer):
    """Renames an element's own variables, so that they clash with no other's once they stand in a body."""

    def __init__(self, shared: set[str]) -> None:
        self.shared = shared

    def visit_Variable(self, variable: ast.AST) -> ast.AST:
        return variable if variable.name in {"_", *self.shared} else variable.update(name=f"Own'{variable.name}")


def _is_safe(rule: str) -> bool:
    control = clingo.Control(logger=lambda *_: None)
    try:
        control.add(rule)
        control.ground([])
    except RuntimeError:
        return False
    return True


def _external(name: str, terms: Sequence[object], body: Sequence[object]) -> str:
    return f"#external {name}({','.join(map(str, terms))}) : {'; '.join(map(str, body)) or '#true'}."


def _binds(body: Sequence[object], terms: Sequence[object]) -> bool:
    return _is_safe(_external("bound", terms, body))


class _Writer:
    """The guards of one statement without pools. A `known` body holds literals that cannot hide a wrap."""

    def __init__(self, statement: ast.AST, place: str) -> None:
        self.statement, self.place = statement, clingo.String(place)
        self.shared = {node.name for node in _outside_elements(statement) if node.ast_type == Kind.Variable} - {"_"}
        self.rules: list[str] = []
        stem = zlib.crc32(f"{place} {statement}".encode())
        self.names = (f"_guard_{stem}_{number}" for number in count())

    def write(self) -> list[str]:
        body = list(self.statement.body) if "body" in self.statement.child_keys else []
        others = [child for child in _children(self.statement) if child not in body]
        self._scope([], body, others)
        return self.rules

    def _scope(self, outer: list[ast.AST], literals: list[ast.AST], results: list[ast.AST]) -> list[ast.AST]:
        """Guard a body or a condition, and then what it yields. The result is the whole body."""
        plain = [item for item in literals if not _needs_guard(item)]
        risky = [item for item in literals if _needs_guard(item)]
        risky.sort(key=lambda item: (any(map(_is_element, _outside_elements(item))), _converted(item) is None))
        known = [*outer, *(_WithoutArithmetic()(item) for item in risky if _atom(item) and _risks(item))]
        whole = [*outer, *literals]
        while plain or risky:
            if plain and self._can_join(known, plain):
                known, plain = [*known, *plain], []
            elif ready := next((item for item in plain if self._can_join(known, [item])), None):
                known.append(ready)
                plain.remove(ready)
            elif ready := next((item for item in risky if self._can_join(known, [item])), None):
                self._guard(ready, [known, [*known, ready]])
                known.append(ready)
                risky.remove(ready)
            else:  # they bind their variables only together
                for item in risky:
                    self._guard(item, [known, whole])
                break
        for item in results:
            self._guard(item, [whole])
        return whole

    def _can_join(self, known: list[ast.AST], literals: list[ast.AST]) -> bool:
        shared = self.shared & {name for item in literals for name in _variables(item)}
        return _binds([*known, *literals], sorted(shared))

    def _guard(self, node: ast.AST, bodies: list[list[ast.AST]]) -> None:
        """Each guard takes the first of the bodies that binds its variables."""

        def body_for(terms: Sequence[object]) -> list[ast.AST] | None:
            return next((body for body in bodies if _binds(body, terms)), None)

        for term in _risks(node):
            if (body := body_for(_operands(term))) is not None:
                self._guard_term(term, body)
        if (value := _converted(node)) is not None:
            self._guard_conversion(value, bodies[0])
        nodes = list(_outside_elements(node))
        elements = [item for item in nodes if _is_element(item)]
        shared = sorted(self.shared & {name for item in elements for name in _variables(item)})
        if not elements or (body := body_for(shared)) is None:
            return
        summands, is_sum = next(self.names), any(map(_is_sum, nodes))
        for element in map(_Localised(self.shared), elements):
            results, condition = _parts(element)
            whole = self._scope(body, condition, results)
            if is_sum and element.terms:
                terms = [f"sum({','.join(shared)})", element.terms[0], f"tuple({','.join(map(str, element.terms))})"]
                self.rules.append(_external(summands, terms, whole))
        if is_sum:
            self._call(f"{summands}(Sum,Weight,Tuple)", "summand", f"({summands},Sum),Weight", "Tuple")

    def _guard_term(self, term: ast.AST, body: list[ast.AST]) -> None:
        """Python sees only the instances with a large operand, and without any the body is never joined."""
        operands, bound, suspect = _operands(term), _harmless(term), next(self.names)
        if bound is None:
            self.rules.append(_external(suspect, operands, body))
        for operand in dict.fromkeys(operands if bound is not None else ()):
            large = f"not -{bound} <= {operand} <= {bound}"
            givers = (item for item in body if _atom(item) and _binds([item], [operand]))
            if operand.ast_type == Kind.Variable and (giver := next(givers, None)):
                name = next(self.names)
                self.rules.append(_external(name, [operand], [giver, large]))
                large = f"{name}({operand})"
            self.rules.append(_external(suspect, operands, [large, *body]))
        names = [f"X{at}" for at in range(len(operands))]
        self._call(f"{suspect}({','.join(names)})", "exact", _spelt(term, iter(names)))

    def _guard_conversion(self, value: ast.AST, body: list[ast.AST]) -> None:
        name = next(self.names)
        left_out = ["_left_out(Val')", f"Val' = {value}" if str(value) != "_" else "#true", "not integer(Val',_)"]
        self.rules += ["#defined _left_out/1.", _external(name, ["Val'"], [*left_out, *body])]
        self._call(f"{name}(Val)", "left_out", "Val")

    def _call(self, atom: str, function: str, *arguments: str) -> None:
        self.rules.append(f":- {atom}, 0 = @{function}({self.place},{','.join(arguments)}).")


def guards(log: Log, text: str, place: str) -> list[str]:
    """The guards of the statements in a text. One that clingo will refuse gets none, and so is refused as written."""
    parsed: list[ast.AST] = []
    ast.parse_string(text, parsed.append, logger=log)
    statements = [part for item in parsed if _needs_guard(item) and _is_safe(str(item)) for part in item.unpool()]
    return [rule for item in statements for rule in _Writer(item, place).write()]
