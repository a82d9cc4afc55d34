"""The schemas within some bounds, and the SELECT lists on each, up to renaming where the rules cannot tell."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import combinations, permutations
from math import comb

from fdasp._driver import library
from fdasp._model.errors import InputError
from fdasp._model.values import Dependency
from fdasp.lab._claims.databases import original
from fdasp.lab._instances.instance import attribute_names
from fdasp.lab._instances.schema import Schema
from fdasp.lab._proofs.program import AS_STATED
from fdasp.lab._proofs.syntax import (
    ANONYMOUS,
    Clause,
    Compared,
    Compound,
    Positive,
    Symbolic,
    Variable,
    leaves,
    subterms,
    terms_in,
)

_MOST_LOOKED_AT, _MOST_ATTRIBUTES = 200_000, 6
# By the names that the encodings' headers give to arguments: those whose order says nothing of the columns' order,
_UNORDERED = {"Row", "Val", "Source"}
# and those that are built in that order.
_POSITIONAL = {"Position", "Key"}


def _subsets(names: Sequence[str]) -> list[tuple[str, ...]]:
    return [chosen for size in range(1, len(names) + 1) for chosen in combinations(names, size)]


def _renamings(names: Sequence[str]) -> list[dict[str, str]]:
    return [dict(zip(names, order, strict=True)) for order in permutations(names)]


def _image(fds: Sequence[Dependency], renaming: dict[str, str]) -> frozenset[tuple[frozenset[str], str]]:
    return frozenset((frozenset(map(renaming.__getitem__, left)), renaming[right]) for left, right in fds)


def within(attributes: int, dependencies: int, symmetric: bool) -> list[Schema]:
    """With exactly so many attributes, and at most so many dependencies."""
    count = attributes * (2 ** (attributes - 1) - 1)
    sizes = range(min(dependencies, count) + 1)
    looked_at = sum(comb(count, size) for size in sizes)
    if attributes > _MOST_ATTRIBUTES:
        raise InputError(f"schemas are listed for at most {_MOST_ATTRIBUTES} attributes; give a wider one with --fd")
    if looked_at > _MOST_LOOKED_AT:
        raise InputError("there are too many schemas within these bounds; lower them, or give one with --fd")
    names = attribute_names(attributes)
    possible = [Dependency(left, right) for left in _subsets(names) for right in names if right not in left]
    renamings = _renamings(names) if symmetric else []
    seen: set[object] = set()
    found = []
    for fds in (chosen for size in sizes for chosen in combinations(possible, size)):
        if not renamings or _image(fds, renamings[0]) not in seen:
            seen.update(_image(fds, renaming) for renaming in renamings)
            found.append(Schema(names, fds))
    return found


def select_lists(schema: Schema, symmetric: bool) -> list[tuple[str, ...]]:
    """Each list of distinct columns. By symmetry, only those in order that no renaming gives from an earlier one."""
    if len(schema.attributes) > _MOST_ATTRIBUTES:
        raise InputError(
            f"a claim about queries is proved for each SELECT list, so on at most {_MOST_ATTRIBUTES} columns"
        )
    if not symmetric:
        return [order for chosen in _subsets(schema.attributes) for order in permutations(chosen)]
    renamings = _renamings(schema.attributes)
    keeping = [renaming for renaming in renamings if _image(schema.fds, renaming) == _image(schema.fds, renamings[0])]
    seen: set[frozenset[str]] = set()
    found = []
    for chosen in _subsets(schema.attributes):
        if frozenset(chosen) not in seen:
            seen.update(frozenset(map(renaming.__getitem__, chosen)) for renaming in keeping)
            found.append(chosen)
    return found


def facts_of(schema: Schema, select: Sequence[str] = ()) -> Iterator[Compound]:
    for name in schema.attributes:
        yield Compound(f"attribute{AS_STATED}", (name,))
    for left, right in schema.fds:
        side = Compound("", left) if len(left) > 1 else left[0]
        yield Compound(f"fd{AS_STATED}", (side, right))
        yield from (Compound(f"lhs{AS_STATED}", (side, at, name)) for at, name in enumerate(left, 1) if len(left) > 6)
    yield from (Compound(f"select{AS_STATED}", (at, name)) for at, name in enumerate(select, 1))


@cache
def _argument_names() -> dict[str, list[str]]:
    headers = map(library.header, (*library.theory(), *library.within("printed", "claims")))
    described = (item for header in headers for item in (*header.reads, *header.derives) if item.description)
    return {item.signature: item.atom.partition("(")[2].removesuffix(")").split(",") for item in described}


def _named_arguments(atoms: Sequence[Compound]) -> Iterator[tuple[str, Symbolic]]:
    for atom in atoms:
        yield from zip(_argument_names().get(original(atom.signature), ()), atom.arguments, strict=False)


def _may_see_order(clause: Clause) -> bool:
    """Whether it could tell one order of the columns from another. In doubt, it could."""
    parts = [leaf for leaf, _ in leaves(clause.body)]
    atoms = [leaf.atom for leaf in parts if isinstance(leaf, Positive)]
    head = [clause.head] if clause.head and clause.head.signature != "violation/1" else []
    used = list(subterms([*(term for literal in clause.body for term in terms_in(literal)), *head]))
    times = Counter(term for term in used if isinstance(term, Variable) and term != ANONYMOUS)
    bound = [leaf.atom for leaf in clause.body if isinstance(leaf, Positive)]
    unordered = {term for name, term in _named_arguments(bound) if name in _UNORDERED}
    ordering = (leaf for leaf in parts if isinstance(leaf, Compared) and leaf.sign not in ("=", "!="))
    positional = (term for name, term in _named_arguments([*atoms, *head]) if name in _POSITIONAL)
    return (
        any(isinstance(term, Compound) and not term.name for term in used)
        or any(atom.name.startswith("_") for atom in atoms)
        or any(not {leaf.left, leaf.right} <= unordered for leaf in ordering)
        or any(name in _UNORDERED and term not in unordered for name, term in _named_arguments(head))
        or any(not isinstance(term, Variable) or times[term] > 1 for term in positional)
    )


def tell_columns_apart(clauses: Sequence[Clause], columns: Sequence[str], written: Collection[str]) -> bool:
    """Whether a rule may treat one column unlike another.

    `written` has the places of the user's rules. The others can do so only by a name, which -c may have given them.
    """
    for clause in clauses:
        every = [term for literal in clause.body for term in terms_in(literal)] + ([clause.head] if clause.head else [])
        if any(term in columns for term in subterms(every)) or (clause.place in written and _may_see_order(clause)):
            return True
    return False
