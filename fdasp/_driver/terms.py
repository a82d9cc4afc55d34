"""ASP terms as text: how values are quoted, and how clingo's output is read back."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

Term: TypeAlias = Any
"""An int, a str (a quoted string), a Function, or a tuple of terms."""

Atoms: TypeAlias = defaultdict[str, list[tuple[Term, ...]]]


class Function(NamedTuple):
    """A constant, or a name with arguments."""

    name: str
    arguments: tuple[Term, ...] = ()


STRING = r'"(?:[^"\\]|\\.)*"'
"""The pattern of a quoted string."""

# clingo knows three escapes, cuts a string at NUL and needs valid UTF-8. The rest goes behind \x01, in order.
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n"}
_TO_ESCAPE = re.compile('[\\\\"\n\x00\x01\ud800-\udfff]')
_ESCAPED = re.compile("\\\\(.)|\x01([0-9a-f]{4})")
_TOKEN = re.compile(r'"(?:[^"\\]+|\\.)*"|[^ ,()"]*\(|[^ ,()"]+|\)')


def quote(text: str) -> str:
    return '"' + _TO_ESCAPE.sub(lambda hit: _ESCAPES.get(hit[0]) or f"\x01{ord(hit[0]):04x}", text) + '"'


def unquote(token: str) -> str:
    return _ESCAPED.sub(lambda hit: chr(int(hit[2], 16)) if hit[2] else hit[1].replace("n", "\n"), token[1:-1])


def _leaf(token: str) -> Term:
    if token[0] == '"':
        return unquote(token)
    return int(token) if token.lstrip("-").isdigit() else Function(token)


def parse(text: str) -> list[Term]:
    """The terms of a model as clingo prints it."""
    items: list[Term] = []
    stack: list[tuple[str, list[Term]]] = []
    leaves: dict[str, Term] = {}
    for token in _TOKEN.findall(text):
        if token in leaves:
            items.append(leaves[token])
        elif token == ")":
            arguments = tuple(items)
            name, items = stack.pop()
            items.append(Function(name, arguments) if name else arguments)
        elif token[-1] == "(":
            stack.append((token[:-1], items))
            items = []
        else:
            leaves[token] = _leaf(token)
            items.append(leaves[token])
    return items


def atoms(text: str) -> Atoms:
    """A model's atoms by predicate name. A shown term that is no atom goes under the empty name."""
    found: Atoms = defaultdict(list)
    for term in parse(text):
        if isinstance(term, Function):
            found[term.name].append(term.arguments)
        else:
            found[""].append(term if isinstance(term, tuple) else (term,))
    return found


def spell(term: Term) -> str:
    """A term as clingo would read it."""
    if isinstance(term, Function):
        return f"{term.name}({','.join(map(spell, term.arguments))})" if term.arguments else term.name
    if isinstance(term, tuple):
        return f"({spell(term[0])},)" if len(term) == 1 else f"({','.join(map(spell, term))})"
    return quote(term) if isinstance(term, str) else str(term)


def count(number: int) -> str:
    """A count as a term. Past clingo's 32 bits it is the string of its digits."""
    return str(number) if number < 2**31 else quote(str(number))


def plain(term: Term) -> str:
    """A term as a value: a string without its quotes, anything else as it is written."""
    return term if isinstance(term, str) else spell(term)


def nest(terms: Iterable[object]) -> str:
    """A left-hand value or an answer as the encodings build it: a, (a,b), ((a,b),c). Of nothing, it is ()."""
    first, *rest = list(terms) or ["()"]
    return "(" * len(rest) + str(first) + "".join(f",{term})" for term in rest)


def unnest(term: Term, length: int) -> list[Term]:
    """Fewer than `length` items, if the term does not nest that many."""
    items = []
    for _ in range(length - 1):
        if type(term) is not tuple or len(term) != 2:
            break
        term, last = term
        items.append(last)
    return [term, *reversed(items)]


def side(term: Term) -> tuple[str, ...]:
    """The attributes on one side of an fd/2 fact: one, or a tuple of them."""
    return tuple(map(plain, term if type(term) is tuple else (term,)))


def is_tuple_name(term: Term) -> bool:
    """Whether it has the form in which tuples.lp names a tuple."""
    while type(term) is tuple and len(term) == 3 and isinstance(term[1], str):
        term = term[0]
    return type(term) is tuple and not term


def cells(name: Term) -> list[tuple[Term, Term]]:
    """The attributes and values in the name of a tuple (see tuples.lp)."""
    found = []
    while name:
        name, attribute, value = name
        found.append((attribute, value))
    return found[::-1]


def dependency_facts(left: Iterable[object], right: object, predicate: str = "fd(") -> str:
    """An fd/2 fact over terms that are already spelt, with the helper facts that a long left side needs."""
    names = [str(name) for name in left]
    side = names[0] if len(names) == 1 else f"({','.join(names)})"
    helpers = [f" lhs({side},{at},{name})." for at, name in enumerate(names, 1)] if len(names) > 6 else []
    return f"{predicate}{side},{right})." + "".join(helpers)
