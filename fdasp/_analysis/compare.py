"""What variants of the rules change on one table, each in a column beside the stock rules."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TypeVar

from fdasp._analysis.stages import Comparison, Stage, conflict_sites, few_repairs, mappings, show_sites, tables
from fdasp._driver import variants
from fdasp._driver.rules import Rules
from fdasp._engine.engine import Engine
from fdasp._lint.uses import constants_in
from fdasp._model import watch
from fdasp._model.errors import InputError, LimitError
from fdasp._model.kinds import AnswerKind
from fdasp._model.query import Query
from fdasp._model.values import Record, Row, Value, ordered, row_order

T = TypeVar("T")
_MOST_TUPLES = 100_000
_MOST_ROWS = 10_000
# Without its accelerator each truth value is a chase of its own, so the rows asked about are held to this many cells.
_MOST_CELLS = 100_000


def _boxes(engine: Engine) -> set[Record]:
    return {
        tuple((name, values) for name, values in zip(engine.attributes(), box, strict=True) if values)
        for box in engine.boxes()
    }


def _show_boxes(found: Collection[Record]) -> list[dict[str, tuple[Value, ...]]]:
    shown = [{name: tuple(ordered(values)) for name, values in box} for box in found]  # type: ignore[misc,has-type]
    return sorted(shown, key=lambda box: [(name, row_order(values)) for name, values in box.items()])


def _inconsistent(engine: Engine, columns: Sequence[str]) -> set[Record]:
    found = list(islice(watch.checked(engine.inconsistent()), _MOST_TUPLES + 1))
    if len(found) > _MOST_TUPLES:
        raise LimitError(f"Inc(Δ) has more than {_MOST_TUPLES:,} tuples")
    return {record + (None,) * (len(columns) - len(record)) for record in found}


def _truths(engine: Engine, probes: Sequence[Row], columns: Sequence[str]) -> set[Record]:
    return {(*map(probe.get, columns), engine.truth(probe)) for probe in probes}


def _row_truths(engine: Engine, columns: Sequence[str]) -> set[Record]:
    table = engine.table
    rows = [row for row in map(table.mapping, dict.fromkeys(zip(*table.columns, strict=True))) if row]
    if len(rows) > _MOST_ROWS:
        raise LimitError(f"there are more than {_MOST_ROWS:,} different rows; name some with --tuple")
    if not engine.judges_quickly() and len(rows) * len(table) * len(table.attributes) > _MOST_CELLS:
        raise LimitError(f"each of the {len(rows):,} rows needs a chase of its own; name some with --tuple")
    return _truths(engine, rows, columns)


def _answers(stock: Engine, variant: Engine, query: Query, kind: AnswerKind) -> tuple[set[Record], set[Record]]:
    return stock.answers(query, kind.name), variant.answers(query, kind.name)


def compare(
    stock: Engine,
    variant: Engine,
    queries: Mapping[str, Query],
    probes: Sequence[Row],
    kinds: Mapping[AnswerKind, Engine],
) -> Comparison:
    """`kinds` gives each kind of answer its stock side. For a user's kind, that has the rules which define it."""
    name = "+".join(variant.problem.rules.labels) or "variant"
    result, columns = Comparison(("stock", name)), variant.attributes()
    with_truth = mappings([*columns, "truth value"])

    def both(question: Callable[[Engine], T]) -> Callable[[], tuple[T, T]]:
        return lambda: (question(stock), question(variant))

    result._add("boxes", both(_boxes), _show_boxes)
    result._add("inc(FD)", both(lambda engine: conflict_sites(engine.conflicts())), show_sites)
    result._add("truth values of the rows", both(partial(_row_truths, columns=columns)), with_truth)
    if probes:
        result._add("truth values of the tuples", both(partial(_truths, probes=probes, columns=columns)), with_truth)
    result._add("Inc(Δ)", both(partial(_inconsistent, columns=columns)), mappings(columns))
    result._add("repairs", both(partial(few_repairs, most_tuples=_MOST_TUPLES)), tables(columns))
    for sql, query in queries.items():
        for kind, reference in kinds.items():
            if not kind.suits(query):
                continue
            result._add(
                kind.symbol, partial(_answers, reference, variant, query, kind), mappings(query.select), query=sql
            )
    return result


def rules_by_column(common: Rules, names: variants.Variants) -> dict[str, Rules]:
    """A variant that needs another, as a priority does, joins each column that has one. A constant does likewise."""
    given = list(dict.fromkeys(variants.listed(names, len(common.added))))
    joining = [item for item in variants.by_name().values() if item.needs and item.name in given]
    columns: dict[str, Rules] = {}
    for variant in given:
        if not any(item.name == variant for item in joining):
            name, parts = variants.as_given(variant), set(variants.parts(variant))
            rules = common.under([variant, *(item.name for item in joining if parts.intersection(item.needs))])
            if columns.setdefault(name, rules) != rules:
                raise InputError(f"two variants are called {name}; give each column a name of its own")
    for item in joining:
        if not any(item.name in rules.variants for rules in columns.values()):
            raise InputError(f"the variant {item.name} does nothing alone; give one of {', '.join(item.needs)} with it")
    used = {name: constants_in(rules) for name, rules in columns.items()}
    anywhere = set[str]().union(*used.values())
    return {  # a constant that no column uses stays, to be refused
        name: replace(rules, constants=tuple(c for c in rules.constants if c[0] in used[name] or c[0] not in anywhere))
        for name, rules in columns.items()
    }


class SideBySide(Comparison):
    """The stages of every variant, each with the variant's name as its `method`."""

    def __init__(self, each: Mapping[str, Comparison]) -> None:
        super().__init__(("stock", *each))
        self._rows: dict[tuple[str | None, str], dict[str, Stage]] = {}
        for name, comparison in each.items():
            for stage in comparison:
                self._rows.setdefault((stage.query, stage.name), {})[name] = replace(stage, method=name)
        queries = list(dict.fromkeys(query for query, _ in self._rows))
        self._rows = dict(sorted(self._rows.items(), key=lambda item: queries.index(item[0][0])))
        self.extend(stage for row in self._rows.values() for stage in row.values())

    def sides_of(self, stage: Stage) -> tuple[str, ...]:
        return self.sides[0], stage.method

    def records(self) -> Iterator[Record]:
        """A cell is empty where the stage was skipped, or the variant lacks that kind of answer."""
        for (query, name), row in self._rows.items():
            sizes = {variant: stage.sizes for variant, stage in row.items() if stage.sizes}
            stock = next((pair[0] for pair in sizes.values()), None)
            cells = [sizes[variant][1] if variant in sizes else None for variant in self.sides[1:]]
            results = []
            for status in ("differ", "skipped"):
                if found := [variant for variant, stage in row.items() if stage.status == status]:
                    results.append(f"{status}: {', '.join(found)}")
            yield name, query, stock, *cells, "; ".join(results) or "agree"
