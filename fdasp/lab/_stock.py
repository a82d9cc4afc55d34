"""The claims that a variant of the rules changes nothing. Their counterexamples show where it does."""

from collections.abc import Callable, Mapping
from typing import Any

from fdasp._database import ANSWERS, Database
from fdasp._errors import RulesError
from fdasp.lab._outcomes import Sides, equal

_SYMBOLS = dict(zip(ANSWERS, ("ans", "ans⁺", "ans↑", "ans↓"), strict=True))


def _same(db: Database, questions: Mapping[str, Callable[[Database], Any]]) -> Sides:
    """The first question on which the two differ."""
    stock = db.with_rules()
    for what, ask in questions.items():
        labels = (f"{what}, stock", f"{what}, variant")
        try:
            sides = equal(ask(stock), ask(db), labels)
        except RulesError as error:
            sides = equal(ask(stock), str(error), labels)
        if not sides:
            return sides
    return Sides(True)


def chase(db: Database) -> Sides:
    questions = {
        "D*": Database.chase,
        "inc(FD)": lambda db: [(f"{item.dependency}:", item.left, set(item.values)) for item in db.conflicts()],
        "consistent": Database.is_consistent,
        "Inc(Δ)": Database.inconsistent,
    }
    return _same(db, questions)  # type: ignore[arg-type]


def repairs(db: Database) -> Sides:
    return _same(db, {"repairs": Database.repairs})


def truth(db: Database, probe: dict[str, str]) -> Sides:
    return _same(db, {"truth value": lambda db: db.truth(probe), "closure": lambda db: db.closure(probe)})


def answers(db: Database, query: str) -> Sides:
    return _same(db, {name: lambda db, kind=kind: db.query(query, kind) for kind, name in _SYMBOLS.items()})  # type: ignore[misc]
