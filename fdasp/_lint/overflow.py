"""clingo's integers wrap silently at 32 bits. A user's rules run with guards, which name the rule instead.

The guards call the functions of `_clingo/jobs/guards.py`, so the program must be grounded with that context.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from fdasp._driver import pool
from fdasp._driver.asp_files import Statement
from fdasp._driver.rules import Rules
from fdasp._model.errors import RulesError

# A statement without any of these is not even parsed.
_SIGNS = ("+", "-", "*", "/", "|", "#sum", "integer(")


@lru_cache(maxsize=4096)
def _with_guards(text: str, place: str) -> str:
    if not any(sign in text.replace(":-", "") for sign in _SIGNS):
        return text
    return " ".join([text, *pool.run(pool.Job("overflow.guards", (text, place))).value])


def guarded(statement: Statement) -> str:
    """The line to run in the statement's place. It has the same models, or fails while it is grounded."""
    return _with_guards(statement.text, statement.place)


def guarded_lines(text: str, places: Sequence[str], own: Iterable[Statement]) -> str:
    """A program with guards on the lines that stand for the user's statements, as they are or rewritten."""
    mine, lines = {item.place for item in own}, text.split("\n")
    for at, place in enumerate(places):
        if place in mine:
            lines[at] = _with_guards(lines[at], place)
    return "\n".join(lines)


def refuse_heavy_weights(error: pool.ClingoError, own: Iterable[Statement]) -> None:
    """The solver adds up the weights that fall on one condition. If it refuses their sum, it names no rule."""
    places = ", ".join(dict.fromkeys(item.place for item in own if item.form == "preference"))
    if places and "weight too large" in str(error):
        raise RulesError(
            f"{places}: the weights on one condition add up to more than clingo's 32-bit integers hold; "
            "scale them down, or use their ranks"
        ) from None


@contextmanager
def naming_heavy_weights(rules: Rules) -> Iterator[None]:
    """The same for the pieces of a ground program, which are solved far from the rules that they came from."""
    try:
        yield
    except pool.ClingoError as error:
        refuse_heavy_weights(error, rules.own())
        raise
