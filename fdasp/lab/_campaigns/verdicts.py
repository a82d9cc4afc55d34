"""What `verify` returns, and the file of a saved counterexample: its facts, and the whole program that it refutes."""

import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from fdasp._driver.terms import quote
from fdasp._model import display
from fdasp._model.display import visible
from fdasp._model.errors import InputError
from fdasp._output import latex, tables
from fdasp._output.files import whole_file
from fdasp._why.telling import Why
from fdasp.lab._claims.asp import instance_of, output_section
from fdasp.lab._claims.claim import read_text
from fdasp.lab._claims.given import StatedInstance
from fdasp.lab._claims.link import LinkedClaim, standalone
from fdasp.lab._instances.instance import Instance
from fdasp.lab._instances.schema import Schema
from fdasp.lab._instances.several import JoinInstance
from fdasp.lab._search.bounds import Bounds
from fdasp.lab._search.steps import Search

FORMAT = 1
_SECTIONS = ("instance", "in every model", "claim", "output")
_GIVEN = "given table, with the query"


class SavedProgram(NamedTuple):
    claim: str
    facts: str
    certain: str = ""
    program: str = ""
    """Empty for a claim in Python, whose code is never put in the file."""
    given: StatedInstance | None = None
    """Set for a user's table. Its facts say more than an Instance holds, and are replayed as they stand."""


def _saved_text(saved: SavedProgram, description: str) -> str:
    head = [f"fdasp counterexample, format {FORMAT}", f"claim: {saved.claim}", "", *description.split("\n"), ""]
    head += ["Run it again with `fdasp verify --replay THIS_FILE`, or with `python -m clingo THIS_FILE --quiet=1`."]
    if saved.given:
        head.append(f"{_GIVEN} {json.dumps(saved.given.sql or '')}")
    sections = zip(
        _SECTIONS, (saved.facts, saved.certain, saved.program, saved.program and output_section()), strict=True
    )
    comments = "".join(f"% {visible(line)}".rstrip() + "\n" for line in head)
    return comments + "".join(f"\n%% {title}\n{text}\n" for title, text in sections if text)


def _section(name: str, text: str, title: str) -> LinkedClaim:
    """What stands under a title, on the lines that it has in the file."""
    hit = re.search(rf"(?ms)^%% {title}\r?$(.*?)(?=^%% |\Z)", text)
    return standalone(name, "\n" * text.count("\n", 0, hit.start()) + hit[1] if hit else "")


def read_saved(name: str) -> tuple[str, Instance, LinkedClaim]:
    """The claim's name, the instance as the facts now stand, and the program."""
    text = read_text(name)
    head = re.match(r"% fdasp counterexample, format (\d{1,9})\r?\n(?:% claim: ([^\r\n]*))?", text)
    if head and int(head[1]) > FORMAT:
        raise InputError(f"{name}:1: format {head[1]} is from a later release; upgrade fdasp")
    if not head or not head[2]:
        raise InputError(f"{name}:1: this is not a counterexample that `fdasp verify --save` wrote")
    facts = _section(name, text, "instance")
    given = re.search(rf"(?m)^% {_GIVEN} (.*)$", text)
    instance = instance_of(name, facts, with_query=not given)
    if isinstance(instance, JoinInstance):
        return head[2], instance, _section(name, text, "claim")
    order = sorted(instance.attributes, key=lambda column: facts.program.text.find(f"attribute({quote(column)})"))
    instance = Schema(tuple(order), instance.fds).arranged(instance)
    if given:
        try:
            sql = str(json.loads(given[1]))
        except ValueError:
            line = text.count("\n", 0, given.start()) + 1
            raise InputError(f"{name}:{line}: the query must stand in double quotes, as JSON has it") from None
        instance = replace(instance, row_lines=(), source_names=())  # its facts have them
        instance = StatedInstance(**vars(instance), lines=tuple(facts.program.text.split("\n")), sql=sql)
    return head[2], instance, _section(name, text, "claim")


REFUTED, UNKNOWN, NOT_REFUTED, HOLDS, VACUOUS = "refuted", "unknown", "not-refuted", "holds-within-bounds", "vacuous"
# A claim with parts gets the first of these that one of its parts has.
_PRECEDENCE = (REFUTED, UNKNOWN, NOT_REFUTED, HOLDS, VACUOUS)


@dataclass(frozen=True)
class Counterexample:
    """An `instance` that refutes a claim or, where `failure` says why, one on which the claim could not be run.

    It has the claim's two `sides`, `smallest`, `why`, `to_latex()`, `to_asp()` and `save(path)`. In JSON it has
    `attributes`, `rows`, `fds`, `query`, `tuple`, `sides` and `smallest`; and where they matter `sources`,
    `source_names`, `lines`, `second_rows` and `second_fds`.
    """

    claim: str
    instance: Instance
    sides: Mapping[str, str] = field(default_factory=dict)
    smallest: Bounds | None = None
    """Set where a complete search within these bounds found none with fewer rows."""
    failure: str = ""
    saved: SavedProgram | None = field(default=None, repr=False, compare=False)
    why: Sequence[Why] = field(default=(), repr=False, compare=False)
    """Where a replay was asked for it: the trace of the violation, and of what that rests on over all models."""

    def _captions(self) -> dict[str, str]:
        found = {**self.instance.captions(), **self.sides}
        if self.smallest:
            found["smallest"] = f"none has fewer rows, up to {self.smallest.phrase(but='rows')}"
        return found

    def __str__(self) -> str:
        return tables.figure(self.instance.grid(), self._captions())

    def _repr_html_(self) -> str:
        return display.figure(self.instance.grid(), self._captions())

    def to_json(self) -> dict[str, Any]:
        more: dict[str, Any] = {"sides": dict(self.sides), "smallest": self.smallest and self.smallest.to_json()}
        if self.why:
            more["why"] = [item.to_dict() for item in self.why]
        return self.instance.to_json() | more

    def to_latex(self) -> str:
        return latex.figure(self.claim, self.instance.grid(), self._captions())

    def to_asp(self) -> str:
        """A file that plain clingo runs, and `replay` reads."""
        saved = self.saved or SavedProgram(self.claim, "\n".join(self.instance.fact_lines()))
        if isinstance(self.instance, StatedInstance):
            saved = saved._replace(given=self.instance)
        return _saved_text(saved, f"{self}\n{self.failure}".strip())

    def save(self, path: str | os.PathLike[str]) -> None:
        """As LaTeX if the name ends in .tex, else as ASP."""
        with whole_file(path) as stream:
            stream.write(self.to_latex() if os.fspath(path).endswith(".tex") else self.to_asp())


def file_stem(claim: str) -> str:
    return re.sub(r"[^\w-]+", "_", Path(claim).stem)


def save_both(example: Counterexample, folder: Path, stem: str) -> list[Path]:
    """As ASP and as LaTeX."""
    paths = [folder / f"{stem}.counterexample.{kind}" for kind in ("lp", "tex")]
    for path in paths:
        example.save(path)
    return paths


def _common(each: Sequence[Sequence[Bounds]]) -> list[Bounds]:
    """Bounds that lie within the first of each list."""
    if not all(each):
        return []
    limits = [own[0].counts() for own in each]
    names = {name for own in limits for name in own}
    return [replace(each[0][0], **{name: min(own[name] for own in limits if name in own) for name in names})]


@dataclass(frozen=True)
class Verdict:
    """What `verify` found: a `verdict` as `fdasp verify --help` lists them, and any `counterexample`.

    `searches` gives each search with its bounds or seed, and how many instances met the hypothesis; the solver counts
    only a hundred for each task. It also has `claim`, `statement`, `parts`, `undecided`, `note`, `exhausted`,
    `warning`, `unseen`, `sampled` and `schema`. `--format json` prints a list of objects with those keys.
    """

    claim: str
    verdict: str
    statement: str = ""
    counterexample: Counterexample | None = None
    searches: Sequence[Search] = ()
    parts: Sequence["Verdict"] = ()
    undecided: Counterexample | None = None
    """The instance on which the claim crashed or ran out of time."""
    note: str = ""
    stopped: str = ""
    """Why the campaign ended before this claim was done, if it did."""
    exhausted: Sequence[Bounds] = ()
    """The bounds within which every instance was seen, and some met the hypothesis. With parts, those common to all."""
    warning: str = ""
    """That the hypothesis was seldom met, and the option that helps."""
    schema: Schema | None = None
    """The only one whose tables were searched."""
    unseen: Sequence[str] = ()
    """What the claim or its rules read, and no instance had."""
    sampled: Sequence[str] = ()
    """What they can tell, and the exhausted bounds leave out."""

    @classmethod
    def over(cls, claim: str, statement: str, parts: Sequence["Verdict"]) -> "Verdict":
        first = min(parts, key=lambda part: _PRECEDENCE.index(part.verdict))
        stopped = next((part.stopped for part in parts if part.stopped), "")
        common = _common([part.exhausted for part in parts])
        found = cls(claim, first.verdict, statement, first.counterexample, (), parts, first.undecided, "", stopped)
        unseen = list(dict.fromkeys(label for part in parts for label in part.unseen))
        sampled = list(dict.fromkeys(label for part in parts for label in part.sampled))
        return replace(found, exhausted=common, schema=first.schema, unseen=unseen, sampled=sampled)

    def leaves(self) -> Iterator["Verdict"]:
        """The parts, or else itself."""
        yield from self.parts or (self,)

    def to_json(self) -> dict[str, Any]:
        return {
            "claim": self.claim,
            "verdict": self.verdict,
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "statement": self.statement,
            "searches": [{"claim": leaf.claim, **item.to_json()} for leaf in self.leaves() for item in leaf.searches],
            "parts": [part.to_json() for part in self.parts],
            "undecided": self.undecided and self.undecided.instance.to_json(),
            "note": self.note or self.stopped or None,
            "exhausted": [bounds.to_json() for bounds in self.exhausted],
            "warning": self.warning or None,
            "unseen": list(self.unseen),
            "sampled": list(self.sampled),
            "schema": self.schema and {"attributes": [*self.schema.attributes], "fds": [*map(str, self.schema.fds)]},
        }

    def _title(self) -> str:
        bounds = "; ".join(map(str, self.exhausted))
        if bounds:
            grounds = f" (up to {bounds})" if self.verdict == HOLDS else f" (exhausted only up to {bounds})"
        else:
            searched = any(search.strategy != "replay" for leaf in self.leaves() for search in leaf.searches)
            grounds = " (no bounds exhausted)" if searched and self.verdict == NOT_REFUTED else ""
        return f"{self.claim}: {self.verdict}{grounds}"

    def _details(self) -> list[str]:
        notes = [
            self.unseen and not self.parts and f"no instance had: {'; '.join(self.unseen)}",
            self.sampled and not self.parts and f"only samples had: {'; '.join(self.sampled)}",
            self.warning and f"warning: {self.warning}",
            self.note,
            self.stopped and not self.parts and f"stopped: {self.stopped}",
        ]
        scope = self.schema and f"only on the schema {self.schema}"
        return [
            line for line in (self.statement, scope, *map(str, self.searches), *notes) if isinstance(line, str) and line
        ]

    def _blocks(self) -> Sequence["Verdict | Counterexample | Why"]:
        example = self.counterexample or self.undecided
        return self.parts or ((example, *example.why) if example else ())

    def __str__(self) -> str:
        lines = [*map(display.visible, self._details())]
        for block in self._blocks():
            lines += ["", *str(block).split("\n")]
        return "\n".join([display.visible(self._title()), *(f"  {line}".rstrip() for line in lines)])

    def _repr_html_(self) -> str:
        blocks = self._blocks()
        inner = [f"<div>{display.html(line)}</div>" for line in self._details()] + [b._repr_html_() for b in blocks]
        title = f"<div><b>{display.html(self._title())}</b></div>"
        return f'{title}<div style="margin-left: 1.5em">{"".join(inner)}</div>'
