"""Statements taken apart, so that the grounder can be asked about one head, or one literal, at a time.

Pools are multiplied out, and each interval and each `_` that stands for one value gets a variable of its own.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from clingo import ast

from ..._driver.jobs.syntax import Kind, walk

OURS = "__"
"""The names that tracing adds start so."""
SWITCH, THEORY = f"{OURS}off", f"{OURS}theory"
BLANK = f"{OURS}any"
"""The constant that stands for `_` in a pattern."""
_OPERATORS = dict(enumerate((">", "<", "<=", ">=", "!=", "=")))
_MIRRORED = {">": "<", "<": ">", "<=": ">=", ">=": "<="}
_FUNCTIONS = dict(enumerate(("count", "sum", "sum+", "min", "max")))
_NOT = ("", "not ", "not not ")


class Term(NamedTuple):
    """Only a function, a tuple or an atom has a `name`."""

    text: str
    variables: frozenset[str] = frozenset()
    name: str | None = None
    arguments: tuple["Term", ...] = ()

    @property
    def signature(self) -> str:
        return f"{self.name}/{len(self.arguments)}"


class Element(NamedTuple):
    """Of an aggregate, which has `terms`, or of a conditional literal, which has a `consequent`."""

    condition: tuple["Literal", ...]
    terms: tuple[Term, ...] = ()
    consequent: tuple["Literal", ...] = ()


@dataclass(frozen=True)
class Literal:
    """An `atom`; a comparison of `terms`; an aggregate, whose bounds are the `terms`; or a conditional literal."""

    text: str
    negations: int = 0
    atom: Term | None = None
    terms: tuple[Term, ...] = ()
    operators: tuple[str, ...] = ()
    function: str = ""
    elements: tuple[Element, ...] | None = None
    inner: frozenset[str] = frozenset()
    """The variables in the elements."""
    is_written: bool = True
    """False for an equation that only gives a name to a term."""

    @property
    def variables(self) -> frozenset[str]:
        return variables_of([self.atom] if self.atom else self.terms)

    @property
    def prefix(self) -> str:
        return _NOT[self.negations]


@dataclass(frozen=True, eq=False)
class Clause:
    """One way in which a statement can make one atom true or, without a `head`, can apply."""

    line: int
    form: str
    """rule, guess, disjunction, external, constraint or preference."""
    body: tuple[Literal, ...]
    head: Term | None = None
    terms: tuple[Term, ...] = ()
    """The weight, the priority and the tuple of a preference."""
    rivals: tuple[Literal, ...] = ()
    """That the other atoms of a disjunction are absent."""


@dataclass
class Parts:
    """All of one statement."""

    clauses: list[Clause] = field(default_factory=list)
    switched: list[str] = field(default_factory=list)
    """The statement, with an atom for each instance that switches it off and leaves its head free."""
    beside: list[str] = field(default_factory=list)
    """Rules that give its theory atoms a name."""


def variables_of(items: Iterable[Term | Literal]) -> frozenset[str]:
    return frozenset(name for item in items for name in item.variables)


def tuple_of(texts: Iterable[str]) -> str:
    return "(" + "".join(f"{text}," for text in texts) + ")"


def conjunction(literals: Iterable[Literal]) -> str:
    return "; ".join(item.text for item in literals) or "#true"


def function(name: str, arguments: Sequence[Term]) -> Term:
    texts = [item.text for item in arguments]
    text = f"{name}({','.join(texts)})" if name else tuple_of(texts)
    return Term(text, variables_of(arguments), name, tuple(arguments))


def blanked(term: Term, bound: Iterable[str]) -> Term:
    """With BLANK for each part that has no value yet."""
    if term.name is not None:
        return function(term.name, [blanked(item, bound) for item in term.arguments])
    return term if term.text != "_" and term.variables.issubset(bound) else Term(BLANK)


def _variables_in(*nodes: ast.AST) -> frozenset[str]:
    return frozenset(item.name for node in nodes for item in walk(node) if item.ast_type == Kind.Variable) - {"_"}


def _term(node: ast.AST) -> Term:
    if node.ast_type != Kind.Function:
        return Term(str(node), _variables_in(node))
    arguments = tuple(map(_term, node.arguments))
    return Term(str(node), variables_of(arguments), node.name, arguments)


def _atom(node: ast.AST, sign: str = "") -> Term:
    if node.ast_type == Kind.UnaryOperation:
        return _atom(node.argument, "" if sign else "-")
    found = _term(node)
    return found._replace(text=sign + found.text, name=f"{sign}{node.name}")


def equation(left: Term, right: Term) -> Literal:
    return Literal(f"{left.text} = {right.text}", terms=(left, right), operators=("=",), is_written=False)


def variable(name: str) -> Term:
    return Term(name, frozenset([name]))


class _Naming(ast.Transformer):
    """Rewrites the terms of one literal. The `equations` say what the new variables stand for."""

    def __init__(self, numbers: Iterator[int], renamed: Mapping[str, str], keeps_blanks: bool = False) -> None:
        self._numbers, self._renamed, self._keeps_blanks = numbers, renamed, keeps_blanks
        self.equations: list[Literal] = []

    def visit_Variable(self, node: ast.AST) -> ast.AST:
        if node.name == "_" and not self._keeps_blanks:
            return node.update(name=f"{OURS}V{next(self._numbers)}")
        return node.update(name=self._renamed.get(node.name, node.name))

    def visit_Interval(self, node: ast.AST) -> ast.AST:
        interval, name = node.update(**self.visit_children(node)), f"{OURS}V{next(self._numbers)}"
        self.equations.append(equation(variable(name), _term(interval)))
        return ast.Variable(node.location, name)


class _Reader:
    def __init__(self, line: int) -> None:
        self._line, self._numbers = line, count()
        self._renamed: dict[str, str] = {}
        self.parts = Parts()

    def _terms(self, nodes: Iterable[ast.AST]) -> tuple[tuple[Term, ...], list[Literal]]:
        naming = _Naming(self._numbers, self._renamed)
        return tuple(_term(naming(node)) for node in nodes), naming.equations

    def _plain(self, node: ast.AST) -> list[Literal]:
        """An atom or a comparison, after the equations that it needs."""
        naming = _Naming(self._numbers, self._renamed, keeps_blanks=node.sign != ast.Sign.NoSign)
        node = naming(node)
        inner, found = node.atom, Literal(str(node), node.sign)
        if inner.ast_type == Kind.SymbolicAtom:
            found = replace(found, atom=_atom(inner.symbol))
        elif inner.ast_type == Kind.Comparison:
            operands = (inner.term, *(guard.term for guard in inner.guards))
            operators = tuple(_OPERATORS[guard.comparison] for guard in inner.guards)
            found = replace(found, terms=tuple(map(_term, operands)), operators=operators)
        return [*naming.equations, found]

    def _condition(self, nodes: Iterable[ast.AST]) -> tuple[Literal, ...]:
        return tuple(item for node in nodes for item in self._plain(node))

    def _element(self, node: ast.AST) -> Element:
        if node.ast_type == Kind.BodyAggregateElement:
            terms, equations = self._terms(node.terms)
            return Element((*self._condition(node.condition), *equations), terms)
        *equations, counted = self._plain(node.literal)
        sign = Term(f'"{counted.prefix}{counted.atom.name if counted.atom else next(self._numbers)}"')
        arguments = blanked(counted.atom, counted.variables).arguments if counted.atom else counted.terms
        return Element((*equations, counted, *self._condition(node.condition)), (sign, *arguments))

    def _aggregate(self, node: ast.AST) -> list[Literal]:
        naming, inner = _Naming(self._numbers, {}), node.atom
        guards = {side: naming(guard) for side in ("left_guard", "right_guard") if (guard := getattr(inner, side))}
        operators = [_OPERATORS[guard.comparison] for guard in guards.values()]
        if "left_guard" in guards:
            operators[0] = _MIRRORED.get(operators[0], operators[0])
        found = Literal(
            str(node.update(atom=inner.update(**guards))),
            node.sign,
            terms=tuple(_term(guard.term) for guard in guards.values()),
            operators=tuple(operators),
            function=_FUNCTIONS[inner.function] if inner.ast_type == Kind.BodyAggregate else "count",
            elements=tuple(map(self._element, inner.elements)),
            inner=_variables_in(*inner.elements),
        )
        return [*naming.equations, found]

    def _body(self, nodes: Sequence[ast.AST]) -> tuple[Literal, ...]:
        body, theory = [], []
        for node in nodes:
            if node.ast_type == Kind.ConditionalLiteral:
                element = Element(self._condition(node.condition), consequent=tuple(self._plain(node.literal)))
                body.append(Literal(str(node), elements=(element,), inner=_variables_in(node)))
            elif node.atom.ast_type == Kind.TheoryAtom:
                theory.append(node)
            elif node.atom.ast_type in (Kind.Aggregate, Kind.BodyAggregate):
                body += self._aggregate(node)
            else:
                body += self._plain(node)
        return (*body, *(self._named_theory_atom(node, body) for node in theory))

    def _named_theory_atom(self, node: ast.AST, body: list[Literal]) -> Literal:
        known = variables_of(body) & _variables_in(node)
        text = str(node.atom).replace("\\", "\\\\").replace('"', '\\"')
        arguments = (Term(f'"{text}"'), Term(tuple_of(sorted(known)), known))
        atom = Term(f"{THEORY}({arguments[0].text},{arguments[1].text})", known, THEORY, arguments)
        self.parts.beside.append(f"{atom.text} :- {node.atom}; {conjunction(body)}.")
        return Literal(_NOT[node.sign] + atom.text, node.sign, atom)

    def _add_head(self, form: str, node: ast.AST, body: tuple[Literal, ...], others: Sequence[ast.AST] = ()) -> None:
        """`node` is a conditional literal. Its own variables must not capture those of an aggregate in the body."""
        captured = {name for item in body for name in item.inner} - variables_of(body)
        self._renamed = {name: f"{name}''" for name in captured}
        *equations, head = self._plain(node.literal)
        rivals = [self._plain(other.literal.update(sign=ast.Sign.Negation)) for other in others if not other.condition]
        whole = (*self._condition(node.condition), *body, *equations)
        self._renamed = {}
        if head.atom and not head.negations:
            absent = tuple(found[0] for found in rivals if len(found) == 1 and found[0].atom)
            self.parts.clauses.append(Clause(self._line, form, whole, head.atom, rivals=absent))

    def _add_switch(self, opening: str, body: tuple[Literal, ...], heads: Sequence[ast.AST]) -> None:
        number = len(self.parts.clauses)
        self.parts.clauses.append(Clause(self._line, "constraint", body))
        off = f"{SWITCH}({self._line},{number},{tuple_of(sorted(variables_of(body)))})"
        self.parts.switched += [f"{{ {off} }} :- {conjunction(body)}.", f"{opening} {conjunction(body)}; not {off}."]
        self.parts.switched += [f"{{ {head} }} :- {off}." for head in heads if head.literal.sign == ast.Sign.NoSign]

    def _rule(self, node: ast.AST, body: tuple[Literal, ...]) -> None:
        form, heads = "guess", []
        match node.head.ast_type:
            case Kind.Literal if node.head.atom.ast_type == Kind.SymbolicAtom:
                form, heads = "rule", [ast.ConditionalLiteral(node.location, node.head, [])]
            case Kind.Disjunction:
                form, heads = "disjunction", list(node.head.elements)
            case Kind.Aggregate:
                heads = list(node.head.elements)
            case Kind.HeadAggregate:
                heads = [element.condition for element in node.head.elements]
        for head in heads:
            others = [other for other in heads if other is not head] if form == "disjunction" else ()
            self._add_head(form, head, body, others)
        self._add_switch(f"{node.head} :-", body, heads)

    def read(self, node: ast.AST) -> None:
        match node.ast_type:
            case Kind.Rule:
                self._rule(node, self._body(node.body))
            case Kind.Edge:
                self._add_switch(f"#edge ({node.node_u},{node.node_v}) :", self._body(node.body), ())
            case Kind.External:
                head = ast.ConditionalLiteral(node.location, ast.Literal(node.location, 0, node.atom), [])
                self._add_head("external", head, self._body(node.body))
            case Kind.Minimize:
                terms, equations = self._terms([node.weight, node.priority, *node.terms])
                body = (*self._body(node.body), *equations)
                self.parts.clauses.append(Clause(self._line, "preference", body, terms=terms))


@lru_cache(maxsize=1024)
def taken_apart(line: int, text: str) -> Parts:
    nodes: list[ast.AST] = []
    ast.parse_string(text, nodes.append)
    reader = _Reader(line)
    for node in nodes[1].unpool():
        reader.read(node)
    return reader.parts
