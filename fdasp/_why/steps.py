"""The steps of a reason, and how their atoms are written for people."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fdasp._driver import terms
from fdasp._driver.linking import SUFFIX
from fdasp._driver.terms import Function, Term
from fdasp._model import display
from fdasp._model.values import Table

ATOMS = ("given", "derived", "guessed", "external", "absent", "underived")
"""The kinds of step whose text is an atom."""
_ANY = Function("__any")
_PART = ("((),(", "((…)")


@dataclass
class Step:
    """The docstring of `Why` lists the kinds. Terms are as clingo writes them."""

    kind: str
    text: str
    rule: str | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    premises: Sequence[int] = ()
    holds: bool = True
    """False for a test, an aggregate or a condition that fails."""
    total: str = ""
    """An aggregate's value, over the elements that are needed."""
    more: int = 0
    """The number of further elements, or failing instances, that were not traced."""
    passed: int = 0
    """Of a failure: the number of the rule's literals that held."""
    in_every_model: bool = False
    """Of an atom that is absent: the grounder has ruled it out."""
    is_users: bool = False
    is_private: bool = False
    row_variables: Collection[str] = ()

    @property
    def is_open(self) -> bool:
        """Whether it says of one model what another may deny."""
        is_absent = self.kind == "absent" and not self.in_every_model
        return is_absent or self.kind in ("guessed", "external", "unchosen")

    def to_dict(self) -> dict[str, Any]:
        text = self.text
        if self.kind in ("absent", "underived"):
            text = terms.spell(_blanked(terms.parse(text)[0]))
        found = {"kind": self.kind, "text": text, "rule": self.rule, "values": dict(self.values)}
        return found | {"premises": list(self.premises), "holds": self.holds, "more": self.more}


def _blanked(term: Term) -> Term:
    if isinstance(term, Function):
        return Function("_") if term == _ANY else Function(term.name, tuple(map(_blanked, term.arguments)))
    return tuple(map(_blanked, term)) if isinstance(term, tuple) else term


@dataclass(frozen=True)
class Writer:
    """Without a `table`, rows go by their numbers."""

    attributes: Sequence[str]
    table: Table | None
    row_arguments: Collection[tuple[str, int]]
    shortens: bool
    """Whether to leave out the name of a part, which lists all its cells, and values that are said twice."""

    def is_row(self, term: Term) -> bool:
        return isinstance(term, int) and (self.table is None or 0 < term <= len(self.table))

    def row(self, term: Term) -> str:
        if not self.is_row(term):
            return self.term(term)
        return f"row {term}" if self.table is None else str(self.table.origin(term - 1))

    def cells(self, pairs: Sequence[tuple[Term, Term]]) -> str:
        found = {terms.plain(name): terms.plain(_blanked(value)) for name, value in pairs}
        return display.assignment({name: found[name] for name in (*self.attributes, *found) if name in found})

    def term(self, term: Term) -> str:
        if isinstance(term, Function):
            inner = f"({','.join(map(self.term, term.arguments))})" if term.arguments else ""
            return "_" if term == _ANY else term.name.replace(SUFFIX, "") + inner
        if not isinstance(term, tuple):
            return terms.spell(term)
        if term and terms.is_tuple_name(term):
            return f"({self.cells(terms.cells(term))})"
        written = f"({','.join(map(self.term, term))}{',' if len(term) == 1 else ''})"
        return "(…)" if self.shortens and written.startswith(_PART) else written

    def text(self, text: str) -> str:
        """Terms, and the signs between them."""
        return " ".join(map(self.term, terms.parse(text)))

    def _are_rows(self, atom: Function) -> list[bool]:
        signature = f"{atom.name}/{len(atom.arguments)}"
        return [(signature, at) in self.row_arguments for at in range(len(atom.arguments))]

    def atom(self, text: str) -> str:
        (atom,) = terms.parse(text)
        pairs = zip(atom.arguments, self._are_rows(atom), strict=True)
        written = [self.row(item) if is_row else self.term(item) for item, is_row in pairs]
        name = str(atom.name).replace(SUFFIX, "")
        if len(written) == 1 and atom.arguments[0] and terms.is_tuple_name(atom.arguments[0]):
            return name + written[0]
        return f"{name}({','.join(written)})" if written else name

    def choice(self, text: str) -> str:
        """One of choice/4 as `explain` writes it, and any other guess as an atom."""
        (atom,) = terms.parse(text)
        if (atom.name, len(atom.arguments)) != ("choice", 4):
            return self.atom(text)
        left, key, right, value = atom.arguments
        names = terms.side(left)
        cells = list(zip(names, terms.unnest(key, len(names)), strict=False))
        return f"{self.cells(cells)} -> {self.cells([(right, value)])}"

    def values(self, step: Step) -> str:
        """Those of its rule's variables. It `shortens` them by those that the step's own text has as arguments."""
        shown: Sequence[Term] = ()
        if self.shortens and step.kind in (*ATOMS, "preference"):
            (own,) = terms.parse(step.text)
            shown = own.arguments if isinstance(own, Function) else own
        found = {name: terms.parse(text)[0] for name, text in step.values.items()}
        rows = {name: self.row(value) for name, value in found.items() if name in step.row_variables}
        kept = (name for name in found if found[name] not in shown or (name in rows and step.kind not in ATOMS))
        return ", ".join(f"{name}={rows.get(name) or self.term(found[name])}" for name in kept)

    def rows_of(self, step: Step) -> Iterator[int]:
        """The numbers of the rows that its line names."""
        named = step.row_variables if step.is_users or step.kind not in ATOMS else ()
        found = [terms.parse(step.values[name])[0] for name in named]
        if step.kind in ATOMS:
            (atom,) = terms.parse(step.text)
            found += [item for item, is_row in zip(atom.arguments, self._are_rows(atom), strict=True) if is_row]
        return filter(self.is_row, found)
