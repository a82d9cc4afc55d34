"""What checking a claim gives: on one instance, and over a run of instances."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from fdasp._model.values import text_of
from fdasp.lab._instances.instance import Instance


class Judgement(NamedTuple):
    met: bool
    refuted: bool
    sides: Mapping[str, str] = {}
    """Each side of the claim, and the violation, as text under its label."""
    certain: str = ""
    """The in_every_model/1 facts of an ASP claim that reads them."""
    in_force: Instance | None = None
    """The instance with the rows and dependencies that an ASP claim or its rules add, if they add any."""


class Tally(NamedTuple):
    """A run of instances ends at the first that refutes the claim or, with a `failure`, cannot be decided."""

    checked: int = 0
    met: int = 0
    instance: Instance | None = None
    failure: str = ""
    open_from: int | None = None
    """The number of rows at which the solver gave up, if it did."""
    notes: tuple[str, ...] = ()
    marks: int = 0
    """Where only some met the hypothesis, a bit for each of those, from the lowest."""
    work: int = 0
    """In the units of tasks.py, where it was counted."""
    slow: tuple[tuple[Instance, str], ...] = ()
    """The instances that ran out of time and were passed over, each with its message."""
    details: Any = None
    """What an untimed task has to tell beside this. It is not logged."""

    def _all_marks(self) -> int:
        return (1 << self.checked) - 1 if self.met == self.checked else self.marks

    def has_met(self, position: int) -> bool:
        return bool(self._all_marks() >> position & 1)

    def then(self, later: "Tally") -> "Tally":
        return later._replace(
            checked=self.checked + later.checked,
            met=self.met + later.met,
            notes=tuple(dict.fromkeys(self.notes + later.notes)),
            marks=self._all_marks() | later._all_marks() << self.checked,
            work=self.work + later.work,
            slow=self.slow + later.slow,
        )


class Checker(Protocol):
    """A claim under some rules, ready to run in any process."""

    @property
    def needs(self) -> frozenset[str]:
        """Which of `query`, `probe`, `sources`, `second_rows` and `second_fds` its instances have."""

    @property
    def text(self) -> str:
        """The claim and the rules, as they run."""

    @property
    def fingerprints(self) -> Sequence[str]:
        """Texts that each fix its outcomes. A log is written under the first, and earlier releases used the others."""

    @property
    def chunk(self) -> int:
        """The number of instances in one task."""

    @property
    def suspects(self) -> Sequence[str]:
        """The places of the user's rules that could make grounding endless."""

    def check(self, instances: Sequence[Instance]) -> Tally: ...

    def examine(self, instance: Instance) -> Judgement:
        """One instance from scratch, with the sides."""


def _frozen(item: Any) -> Any:
    """A result in a form that can stand in a set: a row stays a row, and any other collection becomes a set."""
    if isinstance(item, _FrozenRow):
        return item
    if isinstance(item, Mapping):
        return _FrozenRow(
            sorted(((name, _frozen(value)) for name, value in item.items()), key=lambda cell: str(cell[0]))
        )
    if isinstance(item, tuple):
        return tuple(map(_frozen, item))
    if isinstance(item, Iterable) and not isinstance(item, str | bytes):
        return frozenset(map(_frozen, item))
    return item


class _FrozenRow(tuple[tuple[Any, Any], ...]):
    """A mapping's items."""


def set_text(items: Iterable[str]) -> str:
    return "{" + ", ".join(sorted(items)) + "}"


def _shown(item: Any) -> str:
    if isinstance(item, frozenset):
        return set_text(map(_shown, item))
    if isinstance(item, _FrozenRow):
        return " ".join(_shown(value) for _, value in item)
    return " ".join(map(_shown, item)) if isinstance(item, tuple) else text_of(item)


@dataclass(frozen=True)
class Sides:
    """A conclusion that can show itself. It is true or false as the comparison is."""

    holds: bool
    values: Mapping[str, Any] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.holds

    def texts(self) -> dict[str, str]:
        return {str(label): _shown(_frozen(value)) for label, value in self.values.items()}


def equal(left: Any, right: Any, labels: tuple[str, str] = ("left", "right")) -> Sides:
    """Two values, or two collections compared as sets, are equal."""
    one, other = _frozen(left), _frozen(right)
    return Sides(one == other, dict(zip(labels, (one, other), strict=True)))


def subset(left: Iterable[Any], right: Iterable[Any], labels: tuple[str, str] = ("left", "right")) -> Sides:
    """Each item of the left is in the right. Items may be rows, answers or whole repairs."""
    one, other = frozenset(map(_frozen, left)), frozenset(map(_frozen, right))
    return Sides(one <= other, {**dict(zip(labels, (one, other), strict=True)), "violation": one - other})
