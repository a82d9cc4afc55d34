"""Which columns' values meet where a user's rules put terms in order.

The rules are run on a sketch of the table, in which one term stands for all the values of a column. Negation is
passed over, so the sketch may hold more than the real rules derive.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, reduce
from itertools import islice, product
from typing import Any, NamedTuple, TypeAlias

from fdasp._driver import library
from fdasp._model.values import Dependency

Sketch: TypeAlias = tuple[Any, ...]
"""("cell", column), ("string", text), ("function", name, *arguments), ("variable", name), INTEGER or OTHER."""
INTEGER: Sketch = ("integer",)
OTHER: Sketch = ("other",)
"""Any term that is not known to be a value, such as a row or a tuple's name."""
UNNAMED = "\0unnamed"
"""A column that stands for all those that the rules cannot tell apart."""
_Binding: TypeAlias = Mapping[str, Sketch]
_Scope: TypeAlias = Mapping[str, Sequence[Any]]
"""As jobs/scopes.py gives it."""

# Rules that build terms without end, or have tables of facts, are followed only so far.
_MOST, _DEEPEST, _MOST_TRIES = 500, 5, 20_000
_INTEGERS = dict.fromkeys(("Rank", "Number", "Count", "Position", "Line"), INTEGER)


class Meeting(NamedTuple):
    """Two terms that a statement orders. Under `sum` both are the weight, and under `number` the value converted."""

    how: str
    """comparison, min, max, sum or number."""
    texts: tuple[str, ...]
    """The terms as they are written."""
    one: Sketch
    other: Sketch


def _tuple(*items: Sketch) -> Sketch:
    return ("function", "", *items)


def _signature(atom: Sketch) -> str:
    return f"{atom[1]}/{len(atom) - 2}"


def _are_alike(one: Sketch, other: Sketch) -> bool:
    return one[0] == "function" and one[:2] == other[:2] and len(one) == len(other)


def _cut(term: Sketch, depth: int = _DEEPEST) -> Sketch:
    if term[0] != "function":
        return term
    return (*term[:2], *(_cut(item, depth - 1) for item in term[2:])) if depth else OTHER


def _parts(one: Sketch, other: Sketch) -> Iterator[tuple[Sketch, Sketch]]:
    """Tuples compare part by part. What follows an integer, as in (Rank,Val), only breaks ties."""
    if not _are_alike(one, other):
        yield one, other
        return
    for pair in zip(one[2:], other[2:], strict=True):
        yield from _parts(*pair)
        if pair == (INTEGER, INTEGER):
            return


@cache
def _parameters() -> dict[str, list[str]]:
    """Those of each documented predicate. Their names tell which are values."""
    headers = map(library.header, library.theory())
    atoms = [item for header in headers for item in header.reads + header.derives]
    atoms += [library.Predicate("integer(Literal,Number)", ""), library.Predicate("line(Row,Line)", "")]
    return {item.signature: item.atom.rstrip(")").partition("(")[2].split(",") for item in atoms if "(" in item.atom}


class Flow:
    def __init__(
        self, columns: Iterable[str], dependencies: Iterable[Dependency], selected: Sequence[str], own: set[str]
    ) -> None:
        """`selected` are the columns of an answer. The predicates that are `own` have no meaning beside the rules'."""
        self._own = own
        self._answer = reduce(_tuple, [("cell", name) for name in selected]) if selected else OTHER
        self._constants: dict[str, Sketch] = {}
        self._derived: dict[str, dict[Sketch, None]] = defaultdict(dict)
        for name in columns:
            self._derived["cell/3"]["function", "cell", OTHER, ("string", name), ("cell", name)] = None
        for left, right in dependencies:
            names = [("string", name) for name in left]
            self._derived["fd/2"]["function", "fd", _tuple(*names) if left[1:] else names[0], ("string", right)] = None
        self._meetings: dict[Meeting, None] = {}
        self._has_grown, self._tries = False, 0

    def _arguments(self, names: Sequence[str]) -> Iterator[_Binding]:
        """What the parameters of a documented predicate may be."""
        cells = [atom[3:] for name in ("cell/3", "given/3", "box/3") for atom in self._derived[name]]
        if "Lhs" in names:
            for *_, left, right in self._derived["fd/2"]:
                parts = left[2:] if left[:2] == _tuple() and left[2:] else [left]
                key = reduce(_tuple, [("cell", part[1]) if part[0] == "string" else OTHER for part in parts])
                for value in [value for name, value in cells if name == right] or [OTHER]:
                    yield {"Lhs": left, "Rhs": right, "Key": key, "Val": value}
        elif "Val" in names:
            yield from ({"Attr": name, "Val": value, "Text": value} for name, value in cells)
        else:
            yield {"Answer": self._answer, "Group": self._answer}

    def _atoms(self, pattern: Sketch) -> Iterable[Sketch]:
        signature = _signature(pattern)
        if signature in self._own:
            return self._derived[signature]
        if (names := _parameters().get(signature)) is None:
            return [OTHER]
        each = ({**_INTEGERS, **given} for given in self._arguments(names))
        stock = ((*pattern[:2], *(given.get(name, OTHER) for name in names)) for given in each)
        return dict.fromkeys([*stock, *self._derived[signature]])

    def _value(self, term: Sketch, binding: _Binding) -> Sketch:
        if term[0] == "variable":
            return binding.get(term[1], OTHER)
        if term[0] != "function":
            return term
        if len(term) == 2:
            return self._constants.get(term[1], term)
        return (*term[:2], *(self._value(item, binding) for item in term[2:]))

    def _matches(self, pattern: Sketch, term: Sketch, binding: dict[str, Sketch]) -> bool:
        """It adds to the binding."""
        if pattern[0] == "variable":
            if binding.get(pattern[1], OTHER) == OTHER:
                binding[pattern[1]] = term
                return True
            pattern = binding[pattern[1]]
        elif pattern[0] == "function" and len(pattern) == 2:
            pattern = self._value(pattern, binding)
        if _are_alike(pattern, term):
            return all(self._matches(*pair, binding) for pair in zip(pattern[2:], term[2:], strict=True))
        sorts = {pattern[0], term[0]}
        return pattern == term or "other" in sorts or sorts in ({"cell"}, {"cell", "string"})

    def _joined(self, pattern: Sketch, candidates: Iterable[tuple[_Binding, Sketch]]) -> list[_Binding]:
        found: dict[frozenset[Any], _Binding] = {}
        for binding, term in islice(candidates, _MOST_TRIES):
            self._tries += 1
            if self._matches(pattern, term, more := dict(binding)):
                found[frozenset(more.items())] = more
                if len(found) == _MOST:
                    break
        return list(found.values())

    def _weights(self, elements: Sequence[Any], binding: _Binding) -> list[tuple[Sketch, str]]:
        each = ((self._value(term, own), text) for term, text, inner in elements for own in self._run(inner, binding))
        return list(dict.fromkeys(each))

    def _equated(self, scope: _Scope, found: list[_Binding]) -> list[_Binding]:
        equal = scope.get("equal", ())
        for pair in [*equal] * len(equal):  # they may stand in any order
            for one, other in (pair, pair[::-1]):
                found = self._joined(one, ((own, self._value(other, own)) for own in found))
        return found

    def _assigned(self, function: str, term: Sketch, elements: Sequence[Any], binding: _Binding) -> list[_Binding]:
        is_chosen = function in ("min", "max")
        results = [weight for weight, _ in self._weights(elements, binding)] if is_chosen else [INTEGER]
        return self._joined(term, product([binding], results)) or [binding]

    def _bindings(self, scope: _Scope, outer: _Binding) -> list[_Binding]:
        found = [outer]
        for atom in sorted(scope.get("atoms", ()), key=lambda atom: _signature(atom) not in self._own):
            found = self._joined(atom, product(found, self._atoms(atom)))
        found = self._equated(scope, found)
        for function, bounds, elements in scope.get("aggregates", ()):
            for term in (term for term, is_equal in bounds if is_equal):
                each = (own for binding in found for own in self._assigned(function, term, elements, binding))
                found = self._equated(scope, list(islice(each, _MOST)))
        for one, other in scope.get("unequal", ()):
            pairs = ((own, self._value(one, own), self._value(other, own)) for own in found)
            found = [own for own, left, right in pairs if left != right or left[0] != "string" or left[1] == UNNAMED]
        return found

    def _meet(self, how: str, texts: tuple[str, ...], one: Sketch, other: Sketch) -> None:
        for pair in _parts(one, other):
            if "cell" in (pair[0][0], pair[1][0]):
                self._meetings[Meeting(how, texts, *pair)] = None

    def _aggregate(self, function: str, bounds: Sequence[Any], elements: Sequence[Any], binding: _Binding) -> None:
        weights = self._weights(elements, binding)
        limits = [self._value(term, binding) for term, is_equal in bounds if not is_equal or term == INTEGER]
        for weight, text in weights if function != "count" else ():
            for other in [weight] if function == "sum" else [*(other for other, _ in weights), *limits]:
                self._meet(function, (text,), weight, other)
        for term in (term for term, _ in bounds if term[0] == "variable" and function in ("count", "sum")):
            self._meet("comparison", (term[1], f"a #{function}"), self._value(term, binding), INTEGER)

    def _run(self, scope: _Scope, outer: _Binding) -> list[_Binding]:
        """Derive its heads, and note what it orders."""
        found = self._bindings(scope, outer)
        for binding in found:
            for head in scope.get("heads", ()):
                atom = _cut((*head[:2], *(self._value(item, binding) for item in head[2:])))
                known = self._derived[_signature(head)]
                if atom not in known and len(known) < _MOST:
                    known[atom], self._has_grown = None, True
            for one, other, *texts in scope.get("ordered", ()):
                self._meet("comparison", tuple(texts), self._value(one, binding), self._value(other, binding))
            for atom in scope.get("atoms", ()):
                if (name := _signature(atom)) in ("rank/3", "integer/2") and name not in self._own:
                    self._meet("number", (name,), *[self._value(atom[-2], binding)] * 2)
            for inner in scope.get("inner", ()):
                self._run(inner, binding)
            for function, bounds, elements in scope.get("aggregates", ()):
                self._aggregate(function, bounds, elements, binding)
        return found

    def meetings(self, statements: Sequence[Sequence[_Scope]]) -> list[list[Meeting]]:
        """Those of each statement. Of two definitions of a constant, the later counts."""
        self._constants = dict(pair for scopes in statements for scope in scopes for pair in scope.get("constants", ()))
        while True:
            self._has_grown, found = False, []
            for scopes in statements:
                self._meetings = {}
                for scope in scopes:
                    self._run(scope, {})
                found.append(list(self._meetings))
            if not self._has_grown or self._tries > 3 * _MOST_TRIES:
                return found
