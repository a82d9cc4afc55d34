"""A linked program, how to run it and read its models, and how to blame a user's rule when that fails."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from fdasp._driver import asp_files, pool, solving, terms, variants
from fdasp._driver.asp_files import Statement
from fdasp._model import display
from fdasp._model.errors import LimitError, RulesError, warn

MESSAGES = ("error", "warning", "unexpected'stock")
"""The shown terms that are no part of a result. Each has a cause and a subject."""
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


def report_messages(found: terms.Atoms) -> None:
    """Raise the first error, and print the warnings. An error about tuples of D* comes with all its subjects."""
    errors, warnings, unexpected = ([atom for atom in found[name] if len(atom) == 2] for name in MESSAGES)
    for cause, subject in errors:
        if not _holds_tuples(subject):
            raise RulesError(f"{terms.spell(subject)}: {terms.plain(cause)}")
        lines = sorted(_in_words(other) for same, other in errors if same == cause)
        if len(lines) > _MOST_SUBJECTS:
            lines[_MOST_SUBJECTS:] = [f"and {len(lines) - _MOST_SUBJECTS:,} more"]
        raise RulesError("\n  ".join([f"{terms.plain(cause)}:", *lines]))
    for cause, subject in warnings:
        warn(f"{terms.spell(subject)}: {terms.plain(cause)}")
    for cause in sorted({terms.plain(cause) for cause, _ in unexpected}):
        example = min(_in_words(subject) for same, subject in unexpected if terms.plain(same) == cause)
        warn(f"under these rules {cause}, such as {example}; the other encodings do not expect that")


def _with_advice(message: str) -> str:
    """One of clingo's messages about a user's rule."""
    text = " ".join(message.split("tuple ignored")[0].split())
    if "ignored" in message:
        text += " a weight is no integer"
    if re.search("undefined|ignored", message):
        text += " (values are strings; integer/2 gives their numbers)"
    return text


@dataclass(frozen=True)
class Program:
    """Rules without facts, a statement a line. The last line of a question's program has all that it shows."""

    text: str
    modules: tuple[str, ...]
    """The encodings that it draws on."""
    places: tuple[str, ...] = ()
    """The file and line of each line of `text`."""
    own: tuple[Statement, ...] = ()
    """The statements that the user wrote."""
    growing: tuple[str, ...] = ()
    """The places of those that may build terms without end."""
    wanted: frozenset[str] = frozenset()
    """Every predicate that some statement reads."""
    messages: str = ""
    """The part of the last line that shows messages."""

    def reads(self, signature: str) -> bool:
        """Whether the user's own statements read it."""
        return any(signature in item.reads for item in self.own)

    def showing(self, shows: str) -> "Program":
        """With another last line."""
        return replace(self, text=self.text.rpartition("\n")[0] + "\n" + shows)

    def with_facts(self, facts: str) -> str:
        """The text that clingo gets."""
        return f"{self.text}\n{facts}"

    def attempt(self, facts: str, ask: solving.Ask) -> solving.Outcome:
        return solving.Outcome(*self.perform(ask.job(self.with_facts(facts))))

    def run(self, facts: str, ask: solving.Ask) -> solving.Outcome:
        """The same, but no model is a RulesError, and the first model's messages are passed on."""
        outcome = self.attempt(facts, ask)
        if not outcome.number:
            raise self.no_model(facts)
        for model in outcome.models[:1]:
            if any(f"{name}(" in model for name in MESSAGES):
                report_messages(terms.atoms(model))
        return outcome

    def only_model(self, facts: str) -> terms.Atoms:
        outcome = self.run(facts, solving.models(2))
        if outcome.number > 1:
            choices = ", ".join(item.place for item in self.own if "{" in item.text) or self._files()
            raise RulesError(f"{choices}: these rules leave several results open; `fdasp solve` lists the models")
        return terms.atoms(outcome.models[0])

    def consequences(self, facts: str, mode: str) -> terms.Atoms:
        """What every optimal model shows (`cautious`), or some (`brave`)."""
        return terms.atoms(self.run(facts, solving.consequences(mode)).models[0])

    def models(self, facts: str) -> Iterator[str]:
        """Each optimal model as clingo prints it, lazily."""
        return solving.stream(partial(self.attempt, facts))

    def count(self, facts: str) -> int:
        """In ever longer runs, so that a LimitError's `partial` is a lower bound."""
        found = 0
        try:
            while not (outcome := self.attempt(facts, solving.count(found * 16 or 1024))).exhausted:
                found = outcome.number
        except LimitError as error:
            raise LimitError(str(error), found or None) from None
        return outcome.number

    def perform(self, job: pool.Job) -> Any:
        """Run a job on this program. What clingo says of it is told with the user's files and lines."""
        notes: list[Any] = []

        def take(note: Any) -> None:
            notes[:] = [note]
            if job.on_note:
                job.on_note(note)

        try:
            reply = pool.run(job._replace(on_note=take) if self.own else job)
        except pool.ClingoError as error:
            raise self.refusal(error) from None
        except LimitError as error:
            if self.growing and not notes:  # a job sends no note before grounding has ended
                cause = f"grounding may never end: {', '.join(self.growing)} can build ever more terms"
                raise LimitError(f"{error}; {cause}") from None
            if self.own:
                raise LimitError(f"{error} while {'solving' if notes else 'running'} {self._files()}") from None
            raise
        mine = tuple(f"{item.place}: " for item in self.own)
        for message in dict.fromkeys(asp_files.explain_message(text, list(self.places)) for text in reply.messages):
            if message.startswith(mine) and "does not occur" not in message and "no atoms over" not in message:
                warn(_with_advice(message))
        return reply.value

    def refusal(self, error: pool.ClingoError) -> RulesError:
        return asp_files.refusal(error, list(self.places))

    def _files(self) -> str:
        return ", ".join(dict.fromkeys(item.place.rpartition(":")[0] for item in self.own)) or "the encodings"

    def no_model(self, facts: str) -> RulesError:
        """Name the first statement without which there is a model, trying constraints first."""
        lines = self.text.split("\n")
        for item in sorted(self.own, key=lambda item: bool(item.derives))[:_MOST_SUSPECTS]:
            without = replace(self, text="\n".join("" if line == item.text else line for line in lines), own=())
            if item.kind == "Rule" and without.attempt(facts, solving.FIRST).number:
                cause = "there is no stable model on this table; without this rule there is"
                return RulesError(f"{item.place}: {variants.unmet(item.place) or cause}")
        places = ", ".join(item.place for item in self.own if item.kind == "Rule" and not item.derives)
        return RulesError(f"{places or self._files()}: there is no stable model on this table")


class Task(NamedTuple):
    program: Program
    facts: str
