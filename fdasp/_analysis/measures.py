"""The inconsistency measures of encodings/measures/, and each row's blame."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from fdasp._analysis.cleaning import no_cleaning, optimum
from fdasp._driver.linking import link
from fdasp._engine.engine import Engine
from fdasp._model import boxes, watch
from fdasp._model.boxes import NULL
from fdasp._model.cleaning import Blame, Measure, RowBlame
from fdasp._model.errors import LimitError, warn
from fdasp._model.values import Truth

_TRUE_SHARE = "measures/true_share"


def _refuse_too_many_pairs(engine: Engine) -> None:
    table, most = engine.table, engine.problem.max_tuples
    if most is None or len(table) ** 2 <= 2 * most:
        return
    chased = engine.outline()
    given = ([NULL if value is None else frozenset([value]) for value in column] for column in table.columns)
    added = (NULL,) * (len(chased.attributes) - len(table.attributes))
    rows = [(*row, *added) for row in zip(*given, strict=True)]
    for item in chased.dependencies:
        if (pairs := boxes.violating_pairs(chased, rows, item)) > most:
            raise LimitError(
                f"{item} alone has {pairs:,} pairs of rows, more than the limit of {most:,}; --max-tuples raises it"
            )


def blame(engine: Engine) -> Blame:
    """A row's Shapley value for the number of pairs is half of those that it is in."""
    with watch.phase("pairs"):
        _refuse_too_many_pairs(engine)
        found = [RowBlame(row, count / 2) for row, count in engine.pairs_by_row().items()]
    return Blame(sorted(found, key=lambda item: (-item.blame, item.row)))


def _true_rows(engine: Engine) -> tuple[int, ...]:
    """true_share.lp rests on the stock truth values. If only those are changed, each row is asked about as a tuple."""
    rules = engine.problem.rules
    if rules and _TRUE_SHARE not in rules.swapped and set(link(rules, "truth").own) - set(link(rules, _TRUE_SHARE).own):
        rows = Counter(tuple(row.items()) for row in engine.table.rows() if row)
        return sum(times for row, times in rows.items() if engine.truth(dict(row)) == Truth.TRUE), rows.total()
    return engine.true_rows()


def _true_share(engine: Engine) -> Fraction:
    """A row of nulls is no tuple to judge. It counts as true, since it is in no conflict."""
    with watch.phase("truth"):
        true, judged = _true_rows(engine)
    rows = max(judged, len(engine.table))
    return Fraction(rows - judged + true, rows) if rows else Fraction(1)


def measures(engine: Engine) -> Iterator[tuple[str, Measure]]:
    """One by one, the hardest last, so that a limit leaves the others."""
    with watch.phase("pairs"):
        _refuse_too_many_pairs(engine)
        counts = [(name, engine.count_pairs(name)) for name in ("pairs", "rows_in_pairs")]
    yield from counts
    with watch.phase("deletions"):
        deleted = engine.ask("deletions")
    yield "fewest_deletions", len(deleted["whole"])
    yield "relaxed_deletions", len(deleted["half"]) / 2
    yield "true_share", _true_share(engine)
    if engine.fewest_erasures is None and optimum(engine, (), break_ties=True) is None:
        warn(f"{no_cleaning(engine, ())}, so fewest_erasures has no value")
    yield "fewest_erasures", engine.fewest_erasures
