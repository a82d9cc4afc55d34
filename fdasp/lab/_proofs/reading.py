"""From the text of a program to its clauses. A statement of any other kind is refused."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Any, TypeAlias

from fdasp._driver import asp_files, pool, terms
from fdasp.lab._proofs import syntax
from fdasp.lab._proofs.syntax import (
    ANONYMOUS,
    BodyLiteral,
    Clause,
    Compared,
    Compound,
    Conditional,
    Count,
    Element,
    Negated,
    NotCovered,
    Operation,
    Positive,
    Symbolic,
    Variable,
)

Node: TypeAlias = dict[str, Any]
"""Of clingo's syntax tree."""
# By the numbers that clingo gives them.
_COMPARISONS = (">", "<", "<=", ">=", "!=", "=")
_OPERATIONS = ("^", "?", "&", "+", "-", "*", "/", "\\", "**")
_AGGREGATES = ("#count", "#sum", "#sum+", "#min", "#max")
_MIRRORED = {">": "<", "<": ">", "<=": ">=", ">=": "<=", "!=": "!=", "=": "="}
_IN_WORDS = {
    "Minimize": "optimises, in a hint or under a claim that reads in_every_model/1",
    "Pool": "has a pool before a colon",
    "External": "declares an external atom",
    "Disjunction": "has a disjunction or a condition in its head",
    "HeadAggregate": "has an aggregate in its head",
}
_parsed: dict[str, list[Node]] = {}


def _uncovered(node: Node) -> NotCovered:
    return NotCovered(_IN_WORDS.get(node["kind"], f"uses what clingo calls {node['kind']}"))


def _names_within(node: Any, global_only: bool = False) -> set[str]:
    """Of its variables. A global one stands outside every element."""
    if isinstance(node, list):
        return set[str]().union(*(_names_within(item, global_only) for item in node))
    if not isinstance(node, dict) or (global_only and "condition" in node):
        return set()
    return {node["name"]} if node["kind"] == "Variable" else _names_within(list(node.values()), global_only)


class _RuleReader:
    def __init__(self, rule: Node, constants: dict[str, Node]) -> None:
        self._rule, self._constants = rule, constants
        self._globals = _names_within(rule, global_only=True)
        self._scopes, self._scope = count(1), 0

    def _term(self, node: Node) -> Symbolic:
        match node:
            case {"kind": "Variable", "name": name}:
                return ANONYMOUS if name == "_" else Variable(name, 0 if name in self._globals else self._scope)
            case {"kind": "SymbolicTerm", "symbol": name} | {"kind": "Function", "name": name, "arguments": []} if (
                name in self._constants
            ):
                return self._term(self._constants[name])
            case {"kind": "SymbolicTerm", "symbol": text} if not text.startswith("-"):
                return syntax.from_term(terms.parse(text)[0])  # type: ignore[no-any-return]
            case {"kind": "Function", "external": 0}:
                return self._function(node)
            case {"kind": "UnaryOperation", "operator_type": 0}:
                return Operation("-", (0, self._term(node["argument"])))
            case {"kind": "BinaryOperation" | "Interval"}:
                sign = _OPERATIONS[node["operator_type"]] if "operator_type" in node else ".."
                return Operation(sign, (self._term(node["left"]), self._term(node["right"])))
        raise _uncovered(node)

    def _function(self, node: Node) -> Compound:
        if node["kind"] != "Function":
            raise NotCovered("uses classical negation")
        return Compound(node["name"], tuple(map(self._term, node["arguments"])))

    def _guards(self, node: Node) -> tuple[tuple[str, Symbolic], ...]:
        guards = []
        if left := node["left_guard"]:
            guards.append((_MIRRORED[_COMPARISONS[left["comparison"]]], self._term(left["term"])))
        if right := node["right_guard"]:
            guards.append((_COMPARISONS[right["comparison"]], self._term(right["term"])))
        if ANONYMOUS in syntax.variables(limit for _, limit in guards):
            raise NotCovered("compares a count with `_`")
        return tuple(guards)

    def _element(self, node: Node) -> Element:
        """An element of a count or, as its atom with the rest of its condition, one between plain braces."""
        self._scope = next(self._scopes)
        condition = tuple(map(self._literal, node["condition"]))
        if "terms" in node:
            return Element(Compound("", tuple(map(self._term, node["terms"]))), condition)
        literal = self._literal(node["literal"])
        if not isinstance(literal, Positive):
            raise NotCovered("has something other than an atom between braces")
        return Element(literal.atom, condition)

    def _count(self, node: Node) -> Count:
        elements = [*map(self._element, node["elements"])]
        if node["kind"] == "Aggregate":
            elements = [Element(atom, (Positive(atom), *condition)) for atom, condition in elements]
        return Count(tuple(elements), self._guards(node), _AGGREGATES[node.get("function", 0)])

    def _literal(self, node: Node) -> BodyLiteral:
        if node["kind"] == "ConditionalLiteral":
            self._scope = next(self._scopes)
            return Conditional(self._literal(node["literal"]), tuple(map(self._literal, node["condition"])))
        literal: BodyLiteral
        match atom := node["atom"]:
            case {"kind": "SymbolicAtom"}:
                literal = Positive(self._function(atom["symbol"]))
            case {"kind": "Comparison", "guards": [right]}:
                literal = Compared(
                    _COMPARISONS[right["comparison"]], self._term(atom["term"]), self._term(right["term"])
                )
            case {"kind": "Comparison"}:
                raise NotCovered("chains comparisons")
            case {"kind": "BooleanConstant"}:
                literal = Compared("=" if atom["value"] else "!=", 0, 0)
            case {"kind": "BodyAggregate" | "Aggregate"}:
                literal = self._count(atom)
            case _:
                raise _uncovered(atom)
        for _ in range(node["sign"]):
            literal = Negated(literal)
        return literal

    def clauses(self, place: str, text: str) -> list[Clause]:
        """A choice gives a clause for each element, and a constraint for its bounds."""
        body = tuple(map(self._literal, self._rule["body"]))
        constraint = Clause(None, body, False, place, text)
        match head := self._rule["head"]:
            case {"kind": "Literal", "sign": 0, "atom": {"kind": "SymbolicAtom", "symbol": symbol}}:
                return [replace(constraint, head=self._function(symbol))]
            case {"kind": "Literal", "sign": 0, "atom": {"kind": "BooleanConstant", "value": 0}}:
                return [constraint]
            case {"kind": "Literal"}:
                return [replace(constraint, body=(*body, Negated(self._literal(head))))]
            case {"kind": "Aggregate"}:
                elements = map(self._element, head["elements"])
                found = [Clause(atom, (*body, *condition), True, place, text) for atom, condition in elements]
                for name in sorted(_names_within(head) & _names_within(self._rule["body"]) - self._globals - {"_"}):
                    # clingo may then take the two for one variable.
                    raise NotCovered(f"has a local variable {name} both in its head and in its body; rename one")
                if head["left_guard"] or head["right_guard"]:
                    found.append(replace(constraint, body=(*body, Negated(self._count(head)))))
                return found
        raise _uncovered(head)


def _statements(lines: Sequence[str]) -> list[tuple[int, Node]]:
    """With the position of each one's line. Claims share most of their lines, and clingo is slow to give a tree."""
    if fresh := sorted(set(lines) - _parsed.keys()):
        found = pool.run(pool.Job("tree.statements", ("\n".join(fresh),))).value
        _parsed.update({line: [node for at, node in found if at == number] for number, line in enumerate(fresh, 1)})
    return [(at, node) for at, line in enumerate(lines) for node in _parsed[line]]


def optimises(lines: Sequence[str]) -> bool:
    return any(node["kind"] == "Minimize" for _, node in _statements(lines))


def clauses(lines: Sequence[str], places: Sequence[str], skips_preferences: bool = False) -> list[Clause]:
    """Each line is one statement. Constants are replaced by their values."""
    statements = _statements(lines)
    definitions = sorted(
        (node for _, node in statements if node["kind"] == "Definition"), key=lambda node: -node["is_default"]
    )
    constants = {node["name"]: node["value"] for node in definitions}
    found = []
    for at, node in statements:
        place, text = places[at], lines[at]
        try:
            if node["kind"] == "Rule":
                found += _RuleReader(node, constants).clauses(place, text)
            elif node["kind"] != "Definition" and not (skips_preferences and node["kind"] == "Minimize"):
                raise _uncovered(node)
        except NotCovered as cause:
            raise syntax.refusal(place, text, cause) from None
        except RecursionError:
            raise syntax.refusal(place, text, "is nested too deeply, or has a constant that defines itself") from None
    return found


def clauses_of(*files: asp_files.File) -> list[Clause]:
    statements = [item for file in files for item in asp_files.statements(file)]
    return clauses([item.text for item in statements], [item.place for item in statements])
