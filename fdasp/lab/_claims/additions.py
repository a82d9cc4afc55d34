"""The rows and dependencies that a claim or its rules add to an instance. A counterexample shows them too."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from fdasp._driver import terms
from fdasp._driver.terms import Term, plain
from fdasp._model.errors import InputError
from fdasp._model.query import Query
from fdasp._model.values import Dependency
from fdasp.lab._instances.decoding import queries_of
from fdasp.lab._instances.instance import Instance, TextRecord

_OF_QUERY = ("select/2", "where/1", "listed/2")
_SOURCE = "the claim"


def shows(derived: Collection[str]) -> str:
    """The statements that show what a program with these predicates may add."""
    signatures = [signature for signature in ("cell/3", "fd/2") if signature in derived]
    signatures += _OF_QUERY if any(signature in derived for signature in _OF_QUERY) else ()
    return " ".join(f"#show {signature}." for signature in signatures)


def _queries(instance: Instance, model: terms.Atoms) -> tuple[Query, ...]:
    try:
        return queries_of(model) or instance.parsed_queries
    except InputError:
        return instance.parsed_queries


def _added_fds(instance: Instance, model: terms.Atoms) -> tuple[Dependency, ...]:
    own = {(frozenset(item.left), item.right) for item in instance.fds}
    stated = sorted(Dependency(terms.side(left), plain(right)) for left, right in model["fd"])
    return tuple(item for item in stated if (frozenset(item.left), item.right) not in own)


def _rows(instance: Instance, model: terms.Atoms, first: int) -> list[dict[str, str]]:
    """A cell to which the rules gave several values shows them all."""
    if not model["cell"]:
        return [*map(instance._mapping, instance.records)]
    rows: dict[Term, dict[str, list[str]]] = {first + at: defaultdict(list) for at in range(len(instance.records))}
    for row, attribute, value in sorted(model["cell"], key=lambda cell: (len(plain(cell[0])), *map(plain, cell))):
        rows.setdefault(row, defaultdict(list))[plain(attribute)].append(plain(value))
    return [{name: " | ".join(values) for name, values in row.items()} for row in rows.values()]


def in_force(instance: Instance, model: terms.Atoms, first: int) -> Instance | None:
    """From a model in which the instance's rows are numbered from `first`. None if nothing was added."""
    rows, fds, queries = _rows(instance, model, first), _added_fds(instance, model), _queries(instance, model)
    named = {name for item in fds for name in (*item.left, item.right)}.union(*rows)
    further = sorted(named - set(instance.attributes))
    attributes = (*instance.attributes, *further)
    records = tuple(tuple(map(row.get, attributes)) for row in rows)
    if not fds and not further and (records, queries) == (instance.records, instance.parsed_queries):
        return None

    def widened(old: tuple[TextRecord, ...]) -> tuple[TextRecord, ...]:
        return tuple((*record, *[None] * len(further)) for record in old)

    added = len(records) - len(instance.records)
    whole = replace(
        instance,
        attributes=attributes,
        records=records,
        fds=instance.fds + fds,
        parsed_queries=queries,
        probe_records=widened(instance.probe_records),
        second_records=instance.second_records and widened(instance.second_records),
        row_lines=instance.row_lines and (*instance.row_lines, *range(1, added + 1)),
    )
    if not instance.row_sources and not instance.fd_sources:
        return whole
    last = max([*instance.row_sources, *(source for own in instance.fd_sources for source in own)], default=0)
    return replace(
        whole,
        row_sources=instance.row_sources + (last + 1,) * added,
        fd_sources=instance.fd_sources + ((last + 1,),) * len(fds),
        source_names=(*map(instance.source_name, range(1, last + 1)), _SOURCE),
    )
