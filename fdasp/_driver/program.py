"""A linked program, how to run it, and how to blame a user's rule when that fails."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from fdasp._driver import asp_files, pool, solving, terms, variants
from fdasp._driver.asp_files import Statement
from fdasp._ground import aspif
from fdasp._lint import overflow
from fdasp._model import display
from fdasp._model.errors import LimitError, RulesError, warn

_MOST_SUSPECTS, _MOST_SUBJECTS = 30, 30


def _holds_tuples(subject: terms.Term) -> bool:
    """Whether it is a tuple of D*, or a phrase that has some."""
    items = (subject, *subject) if type(subject) is tuple else ()
    return any(item != () and terms.is_tuple_name(item) for item in items)


def _in_words(subject: terms.Term) -> str:
    if type(subject) is not tuple:
        return terms.plain(subject)
    if terms.is_tuple_name(subject):
        return f"({display.assignment({terms.plain(name): terms.plain(v) for name, v in terms.cells(subject)})})"
    return " ".join(map(_in_words, subject))


def report_messages(errors: Iterable[tuple[terms.Term, ...]], warnings: Iterable[tuple[terms.Term, ...]]) -> None:
    """Raise the first error/2, and print each warning/2. An error about tuples of D* comes with all its subjects."""
    stops = [atom for atom in errors if len(atom) == 2]
    for cause, subject in stops:
        if not _holds_tuples(subject):
            raise RulesError(f"{terms.spell(subject)}: {terms.plain(cause)}")
        lines = sorted(_in_words(other) for same, other in stops if same == cause)
        if len(lines) > _MOST_SUBJECTS:
            lines[_MOST_SUBJECTS:] = [f"and {len(lines) - _MOST_SUBJECTS:,} more"]
        raise RulesError("\n  ".join([f"{terms.plain(cause)}:", *lines]))
    for cause, subject in (atom for atom in warnings if len(atom) == 2):
        warn(f"{terms.spell(subject)}: {terms.plain(cause)}")


@dataclass(frozen=True)
class Program:
    """Rules without facts. `places` gives the file and line of each line of `text`, where a user wrote any."""

    text: str
    modules: tuple[str, ...]
    places: tuple[str, ...] = ()
    own: tuple[Statement, ...] = ()
    growing: tuple[str, ...] = ()
    wanted: frozenset[str] = frozenset()
    """Every predicate that some statement reads."""

    def reads(self, signature: str) -> bool:
        """Whether the user's own statements read it."""
        return any(signature in item.reads for item in self.own)

    @cached_property
    def guarded(self) -> str:
        """The text to run, in which the user's arithmetic cannot wrap unnoticed."""
        return overflow.guarded_lines(self.text, self.places, self.own)

    def run(self, facts: str, ask: solving.Ask) -> solving.Outcome:
        """Solve with these facts. A fault in the user's rules, no model included, is a RulesError."""
        outcome = self.attempt(facts, ask)
        if not outcome.number:
            raise self.no_model(facts)
        for model in outcome.models[:1]:
            if "error(" in model or "warning(" in model:
                found = terms.atoms(model)
                report_messages(found["error"], found["warning"])
        return outcome

    def attempt(self, facts: str, ask: solving.Ask) -> solving.Outcome:
        return solving.Outcome(*self._perform(ask.job(f"{self.guarded}\n{facts}")))

    def ground(self, facts: str) -> aspif.GroundProgram:
        return aspif.ground(f"{self.guarded}\n{facts}", self._perform)

    def _perform(self, job: pool.Job) -> Any:
        try:
            reply = pool.run(job)
        except pool.ClingoError as error:
            overflow.refuse_heavy_weights(error, self.own)
            raise asp_files.refusal(error, list(self.places)) from None
        except LimitError as error:
            if self.growing:
                cause = f"grounding may never end: {', '.join(self.growing)} can build ever more terms"
                raise LimitError(f"{error}; {cause}") from None
            if self.own:
                raise LimitError(f"{error} while running {self._files()}") from None
            raise
        mine = tuple(f"{item.place}: " for item in self.own)
        for message in dict.fromkeys(asp_files.explain_message(text, list(self.places)) for text in reply.messages):
            if message.startswith(mine) and "does not occur" not in message and "no atoms over" not in message:
                hint = (
                    " (values are strings; integer/2 gives their numbers)"
                    if re.search("undefined|ignored", message)
                    else ""
                )
                warn(
                    " ".join(message.split("tuple ignored")[0].split())
                    + " a weight is no integer" * ("ignored" in message)
                    + hint
                )
        return reply.value

    def _files(self) -> str:
        return ", ".join(dict.fromkeys(item.place.rpartition(":")[0] for item in self.own))

    def no_model(self, facts: str) -> RulesError:
        """Name the first statement without which there is a model, trying constraints first."""
        lines = self.text.split("\n")
        for item in sorted(self.own, key=lambda item: bool(item.derives))[:_MOST_SUSPECTS]:
            without = replace(self, text="\n".join("" if line == item.text else line for line in lines), own=())
            if item.kind == "Rule" and without.attempt(facts, solving.FIRST).number:
                cause = (
                    variants.unmet(item.place) or "there is no stable model on this table; without this rule there is"
                )
                return RulesError(f"{item.place}: {cause}")
        places = ", ".join(item.place for item in self.own if item.kind == "Rule" and not item.derives)
        return RulesError(f"{places or self._files()}: there is no stable model on this table")
