"""The statements of the program that is traced. Each is taken apart when it is first needed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .clauses import Clause, Literal, Parts, Term, taken_apart

_ROWS = {("cell/3", 0), ("source/2", 0), ("line/2", 0)}


def _atoms(body: Sequence[Literal]) -> Iterator[Term]:
    return (item.atom for item in body if item.atom)


@dataclass
class TracedProgram:
    statements: Sequence[Mapping[str, Any]]
    """Each with its `line`, `text`, what it `derives`, and its `role`: constraint, preference or none."""
    cycles: Mapping[str, Collection[str]]
    """For a predicate that rests on itself, the predicates on the way."""
    _parts: dict[int, Parts] = field(default_factory=dict)

    def parts(self, statement: Mapping[str, Any]) -> Parts:
        if statement["line"] not in self._parts:
            self._parts[statement["line"]] = taken_apart(statement["line"], statement["text"])
        return self._parts[statement["line"]]

    def clause(self, line: int, number: int) -> Clause:
        return self._parts[line].clauses[number]

    def defines(self, line: int) -> bool:
        """Whether the statement on this line, which has a switch, is on a cycle or has a disjunction."""
        heads = (item.head for item in self._parts[line].clauses if item.form in ("rule", "disjunction"))
        return any(head and not head.text.startswith("-") for head in heads)

    def deriving(self, signature: str) -> list[Clause]:
        found = (self.parts(item).clauses for item in self.statements if signature in item["derives"])
        return [clause for own in found for clause in own if clause.head and clause.head.signature == signature]

    def preferences(self) -> list[Clause]:
        found = (item for item in self.statements if item["role"] == "preference")
        return [clause for item in found for clause in self.parts(item).clauses]

    def names_for_theory_atoms(self) -> str:
        return " ".join(rule for item in self.statements if "&" in item["text"] for rule in self.parts(item).beside)

    def with_switches(self) -> str:
        """Without the preferences, and with a switch on each instance of a statement that may remove models."""
        lines = []
        for item in self.statements:
            if item["role"] == "constraint":
                lines += self.parts(item).switched
            elif item["role"] != "preference":
                lines.append(item["text"])
        return "\n".join(lines)

    def rows(self) -> tuple[set[tuple[str, int]], set[tuple[int, str]]]:
        """The arguments of predicates, and the variables on lines, that share a variable with the row of cell/3."""
        arguments: set[tuple[str, int]] = set(_ROWS)
        variables: set[tuple[int, str]] = set()
        uses = [
            ((atom.signature, position), (clause.line, term.text))
            for parts in self._parts.values()
            for clause in parts.clauses
            for atom in (*filter(None, [clause.head]), *_atoms(clause.body))
            for position, term in enumerate(atom.arguments)
            if term.variables == {term.text}
        ]
        while fresh := {name for argument, name in uses if argument in arguments} - variables:
            variables |= fresh
            arguments |= {argument for argument, name in uses if name in fresh}
        return arguments, variables
