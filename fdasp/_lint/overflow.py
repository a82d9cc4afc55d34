"""clingo's integers wrap silently at 32 bits. A user's rules run with guards, which name the rule instead.

The guards call the functions of `_driver/jobs/guards.py`, which is the context of every grounding.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache

from fdasp._driver import pool
from fdasp._driver.asp_files import Statement
from fdasp._driver.program import Program
from fdasp._driver.rules import Rules
from fdasp._model.errors import RulesError

# A statement without any of these is not even parsed.
_SIGNS = ("+", "-", "*", "/", "|", "#sum", "integer(")


@lru_cache(maxsize=4096)
def with_guards(text: str, place: str) -> str:
    """The line to run in a statement's place. It has the same models, or fails while it is grounded."""
    if not any(sign in text.replace(":-", "") for sign in _SIGNS):
        return text
    return " ".join([text, *pool.run(pool.Job("overflow.guards", (text, place))).value])


def _heavy_weights(error: pool.ClingoError, own: Iterable[Statement]) -> RulesError | None:
    """The solver adds up the weights that fall on one condition. If it refuses their sum, it names no rule."""
    places = ", ".join(dict.fromkeys(item.place for item in own if item.form == "preference"))
    if not places or "weight too large" not in str(error):
        return None
    return RulesError(
        f"{places}: the weights on one condition add up to more than clingo's 32-bit integers hold; "
        "scale them down, or use their ranks"
    )


class GuardedProgram(Program):
    """It runs with guards on the lines that stand for the user's statements, as they are or rewritten."""

    @cached_property
    def _guarded_text(self) -> str:
        mine, lines = {item.place for item in self.own}, self.text.split("\n")
        for at, place in enumerate(self.places):
            if place in mine:
                lines[at] = with_guards(lines[at], place)
        return "\n".join(lines)

    def with_facts(self, facts: str) -> str:
        return f"{self._guarded_text}\n{facts}"

    def refusal(self, error: pool.ClingoError) -> RulesError:
        return _heavy_weights(error, self.own) or super().refusal(error)


@lru_cache(maxsize=256)
def guarded(program: Program) -> Program:
    return GuardedProgram(**vars(program))


@contextmanager
def naming_heavy_weights(rules: Rules) -> Iterator[None]:
    """For the pieces of a ground program, which are solved far from the rules that they came from."""
    try:
        yield
    except pool.ClingoError as error:
        raise _heavy_weights(error, rules.own()) or error from None
