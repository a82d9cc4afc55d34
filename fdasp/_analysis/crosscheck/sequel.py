"""The sequel's definitions beside its Algorithm 2, which gets the true maximal boxes."""

from collections.abc import Mapping
from functools import cache, partial

from fdasp._analysis.stages import Comparison, mappings
from fdasp._direct.sequel import KINDS, PrintedSequel
from fdasp._engine.engine import Engine
from fdasp._model.errors import InputError, LimitError
from fdasp._model.query import Query
from fdasp._model.values import Record


def crosscheck_sequel(engine: Engine, printed: PrintedSequel, queries: Mapping[str, Query]) -> Comparison:
    if not queries:
        raise InputError("under the variant sequel, a cross-check compares its four answers: give a query (-q)")

    @cache
    def scanned(query: Query) -> dict[str, set[Record]]:
        if engine.attributes() != printed.attributes():
            raise LimitError("the rules add a column, and the printed side reads only the table's")
        return printed.scan(query, engine.boxes())

    def answer(query: Query, kind: str) -> tuple[set[Record], set[Record]]:
        theirs = scanned(query)[kind]
        return engine.answers(query, kind), theirs

    result = Comparison(("by definition", "as printed"))
    for sql, query in queries.items():
        for kind in KINDS:
            result._add(kind, partial(answer, query, kind), mappings(query.select), "the sequel's Algorithm 2", sql)
    return result
