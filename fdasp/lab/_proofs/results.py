"""What `prove` returns: a map of the schemas on which a claim is proved, refuted or open."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from fdasp._model import display
from fdasp._output import tables
from fdasp.lab._campaigns.verdicts import REFUTED, Counterexample

PROVED, OPEN = "proved", "open"
_PRECEDENCE = (REFUTED, OPEN, PROVED)


@dataclass(frozen=True)
class SchemaVerdict:
    attributes: list[str]
    fds: list[str]
    verdict: str
    counterexample: Counterexample | None = None
    vacuous: bool = False
    """It is proved, but no table was found that meets the hypothesis."""
    methods: list[str] = field(default_factory=list)
    """What the proof took."""
    note: str = ""

    @classmethod
    def over(cls, parts: Sequence["SchemaVerdict"]) -> "SchemaVerdict":
        first = min(parts, key=lambda part: _PRECEDENCE.index(part.verdict))
        if first.verdict != PROVED:
            return first
        methods = list(dict.fromkeys(method for part in parts for method in part.methods))
        return cls(first.attributes, first.fds, PROVED, None, all(part.vacuous for part in parts), methods)

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"counterexample": self.counterexample and self.counterexample.to_json()}

    def _row(self) -> list[str]:
        how = "vacuous: no table was found that meets the hypothesis" if self.vacuous else ", ".join(self.methods)
        return ["; ".join(self.fds) or "none", self.verdict, self.note or how]


@dataclass(frozen=True)
class Proof:
    """What `prove` found: `verdict` is proved, refuted or open.

    It also has `claim`, `statement`, `every_schema`, `assumptions`, `parts`, `stopped` and `schemas`. Each schema has
    `attributes`, `fds`, `verdict`, `counterexample`, `vacuous`, `methods` and `note`. `--format json` prints a list of
    objects with those keys.
    """

    claim: str
    statement: str
    scope: str
    """Which schemas were asked for, as a phrase that follows their number."""
    schemas: Sequence[SchemaVerdict]
    assumptions: Sequence[str]
    every_schema: bool = False
    """The proof needs no bound on the schema."""
    parts: Sequence["Proof"] = ()
    stopped: str = ""
    """Why the campaign ended before this claim was done, if it did."""

    @classmethod
    def over(cls, claim: str, statement: str, parts: Sequence["Proof"]) -> "Proof":
        """The parts have the same schemas."""
        schemas = [SchemaVerdict.over(each) for each in zip(*(part.schemas for part in parts), strict=True)]
        assumptions = list(dict.fromkeys(line for part in parts for line in part.assumptions))
        stopped = next((part.stopped for part in parts if part.stopped), "")
        every_schema = all(part.every_schema for part in parts)
        return cls(claim, statement, parts[0].scope, schemas, assumptions, every_schema, parts, stopped)

    @property
    def verdict(self) -> str:
        """A proof about no table at all is none."""
        if self.parts:
            return min((part.verdict for part in self.parts), key=_PRECEDENCE.index)
        if all(schema.vacuous for schema in self.schemas):
            return OPEN
        return min((schema.verdict for schema in self.schemas), key=_PRECEDENCE.index)

    @property
    def counterexample(self) -> Counterexample | None:
        """That of the first schema which has one."""
        return next(filter(None, (schema.counterexample for schema in self.schemas)), None)

    def leaves(self) -> Iterator["Proof"]:
        """The parts, or else itself."""
        yield from self.parts or (self,)

    def to_json(self) -> dict[str, Any]:
        return {
            "claim": self.claim,
            "verdict": self.verdict,
            "every_schema": self.every_schema,
            "assumptions": list(self.assumptions),
            "parts": [part.to_json() for part in self.parts],
            "schemas": [schema.to_json() for schema in self.schemas],
            "statement": self.statement,
            "summary": self._summary(),
            "stopped": self.stopped or None,
        }

    def _summary(self) -> str:
        total, vacuous = len(self.schemas), sum(schema.vacuous for schema in self.schemas)
        everywhere = f"all {total:,} schemas {self.scope}" if total > 1 else f"the schema {self.scope}"
        if self.every_schema:
            return "proved for tables of any size, on every schema"
        if self.verdict == PROVED:
            return f"proved for tables of any size, on {everywhere}{f' ({vacuous} vacuous)' if vacuous else ''}"
        counts = Counter(schema.verdict for schema in self.schemas)
        if counts[PROVED] == total:
            whose = "one part's" if self.parts else "the"
            return f"open: no table was found that meets {whose} hypothesis, on {everywhere}"
        if counts[self.verdict] == total:
            return f"{self.verdict} on {everywhere}"
        rest = [f"open on {counts[OPEN]}"] if counts[OPEN] and self.verdict != OPEN else []
        if counts[PROVED]:
            rest.append(
                f"proved for tables of any size on {counts[PROVED]}{f' ({vacuous} vacuous)' if vacuous else ''}"
            )
        return "; ".join([f"{self.verdict} on {counts[self.verdict]} of the {total:,} schemas {self.scope}", *rest])

    def _details(self, is_part: bool) -> list[str]:
        is_any_proved = any(schema.verdict == PROVED for leaf in self.leaves() for schema in leaf.schemas)
        assumed = [f"assumes: {line}" for line in self.assumptions if is_any_proved and not is_part]
        stopped = self.stopped and not self.parts and f"stopped: {self.stopped}"
        return [line for line in (*assumed, self.statement and f"claim: {self.statement}", stopped) if line]

    def _map(self) -> tuple[list[str], Iterable[list[str]]]:
        return ["dependencies", "verdict", "how"], (schema._row() for schema in self.schemas)

    def _lines(self, is_part: bool = False) -> list[str]:
        blocks = [part._lines(True) for part in self.parts]
        if not self.parts and not self.every_schema:
            blocks.append([*tables.aligned(*self._map())])
            blocks += [str(item.counterexample).split("\n") for item in self.schemas if item.counterexample]
        inner = [*map(display.visible, self._details(is_part)), *(line for block in blocks for line in ("", *block))]
        return [display.visible(f"{self.claim}: {self._summary()}"), *(f"  {line}".rstrip() for line in inner)]

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self, is_part: bool = False) -> str:
        inner = [f"<div>{display.html(line)}</div>" for line in self._details(is_part)]
        inner += [part._repr_html_(True) for part in self.parts]
        if not self.parts and not self.every_schema:
            inner.append(display.table(*self._map()))
            inner += [item.counterexample._repr_html_() for item in self.schemas if item.counterexample]
        title = f"<div><b>{display.html(f'{self.claim}: {self._summary()}')}</b></div>"
        return f'{title}<div style="margin-left: 1.5em">{"".join(inner)}</div>'
