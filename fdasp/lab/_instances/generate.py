"""Random instances: seeded, as the lines of a file, and as a Hypothesis strategy.

The same seed, index and knobs always give the same instance.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from operator import itemgetter
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

from fdasp._model import watch
from fdasp._model.errors import Error, InputError
from fdasp._model.query import And, Compare, Condition, Not, Or, Query
from fdasp._model.values import MAX_COLUMNS, MAX_QUERY_NESTING, Dependency, as_row
from fdasp.lab._instances import facts
from fdasp.lab._instances.instance import Instance, TextRecord, attribute_names, source_name, value_name
from fdasp.lab._instances.schema import Schema

IndexedFD: TypeAlias = tuple[tuple[int, ...], int]
"""A dependency by the positions of its attributes."""
SHAPES = ("key", "chain", "star", "shared", "cyclic", "composite", "any")
_REMEMBERED_ROWS = 10_000


def check_count(name: str, value: object, least: int, most: int | None = None) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < least or (most is not None and value > most):
        limits = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {limits}, not {value!r}")


@dataclass(frozen=True)
class Knobs:
    """What a random instance is like. `fdasp generate --help` describes each."""

    attributes: int = 4
    rows: int = 5
    values: int = 3
    null_rate: float = 0.2
    conflict_rate: float = 0.3
    shape: str = "any"
    dependencies: int | None = None
    sources: int = 1
    queries: int = 0
    conditions: int = 2
    probes: int = 0

    def __post_init__(self) -> None:
        check_count("attributes", self.attributes, 1, MAX_COLUMNS)
        check_count("conditions", self.conditions, 0, MAX_QUERY_NESTING // 4)
        check_count("dependencies", self.dependencies or 0, 0, MAX_COLUMNS)
        for name, least in (("rows", 0), ("values", 1), ("sources", 1), ("queries", 0), ("probes", 0)):
            check_count(name, getattr(self, name), least)
        for name in ("null_rate", "conflict_rate"):
            if not isinstance(rate := getattr(self, name), int | float) or not 0 <= rate <= 1:
                raise InputError(f"the {name.replace('_', ' ')} must be a number from 0 to 1, not {rate!r}")
        if self.shape not in SHAPES:
            raise InputError(f"there is no shape {self.shape!r}; choose from {', '.join(SHAPES)}")
        least = {"any": 1, "composite": 3}.get(self.shape, 2)
        if self.attributes < least:
            raise InputError(f"the shape {self.shape} needs at least {least} attributes")

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Knobs":
        names = [field.name for field in fields(cls)]
        for name in sorted(given.keys() - set(names)):
            raise InputError(f"there is no knob {name!r}; choose from {', '.join(names)}")
        return cls(**given)


def _free_dependencies(random: Random, knobs: Knobs) -> list[IndexedFD]:
    """`composite` and `any`. A small universe may have fewer different ones than were asked for."""
    width = knobs.attributes
    wanted = random.randint(1, width) if knobs.dependencies is None else knobs.dependencies
    found: dict[IndexedFD, None] = {}
    for _ in range(50 * wanted if width > 1 else 0):
        sizes = (2, 2, 3) if knobs.shape == "composite" else (1, 1, 1, 1, 2, 2, 3)
        right, *left = random.sample(range(width), min(width, 1 + random.choice(sizes)))
        found[tuple(sorted(left)), right] = None
        if len(found) == wanted:
            break
    return sorted(found)


def _dependencies(random: Random, knobs: Knobs) -> list[IndexedFD]:
    if knobs.shape in ("composite", "any"):
        return _free_dependencies(random, knobs)
    width, most = knobs.attributes, knobs.dependencies
    if knobs.shape == "cyclic":
        length = random.randint(2, width if most is None else max(2, min(width, most)))
        cycle: list[IndexedFD] = [((at,), (at + 1) % length) for at in range(length)]
        cycle += [((random.randrange(at),), at) for at in range(length, width)]
        return cycle[:most]
    keys = max(1, width // 2)
    shapes: dict[str, list[IndexedFD]] = {
        "key": [((0,), at) for at in range(1, width)],
        "chain": [((at - 1,), at) for at in range(1, width)],
        "star": [((at % keys,), keys + at) for at in range(width - keys)],
        "shared": [((at,), width - 1) for at in range(width - 1)],
    }
    return shapes[knobs.shape][:most]


def clean_rows(random: Random, knobs: Knobs, fds: list[IndexedFD]) -> Iterator[list[int]]:
    """Rows without end that together satisfy the dependencies."""
    draw, count = random.random, knobs.values
    known: list[tuple[Callable[[list[int]], Any], int, dict[Any, int]]]
    known = [(itemgetter(*left), right, {}) for left, right in fds]
    earlier: list[list[int]] = []
    bound = {at for left, right in fds for at in (*left, right)}

    def settle(row: list[int]) -> bool:
        for _ in range(3):
            changed = False
            for key, right, values in known:
                if (value := values.get(key(row), row[right])) != row[right]:
                    row[right], changed = value, True
            if not changed:
                return True
        return False

    while True:
        row = [int(draw() * count) for _ in range(knobs.attributes)]
        if not settle(row):  # two dependencies insist on different values, so follow an earlier row
            model = random.choice(earlier)
            row = [model[at] if at in bound else value for at, value in enumerate(row)]
        elif len(earlier) < _REMEMBERED_ROWS:
            earlier.append(row)
        for key, right, values in known:
            values[key(row)] = row[right]
        yield list(row)


class LazyInstance:
    """An instance whose rows are made on demand, so that millions of them need not be held."""

    def __init__(self, knobs: Knobs, seed: int, index: int, schema: Schema | None = None) -> None:
        check_count("the seed", seed, 0)
        check_count("the index", index, 0)
        self.knobs, self._seed = knobs, f"{seed}/{index}"
        self._random = random = Random(self._seed)
        self._names = names = schema.attributes if schema else attribute_names(knobs.attributes)
        self._fds = schema.indexed() if schema else _dependencies(random, knobs)
        self.frame = Instance(
            names,
            (),
            tuple(Dependency(tuple(names[at] for at in left), names[right]) for left, right in self._fds),
            tuple(self._query() for _ in range(knobs.queries)),
            tuple(self._probe() for _ in range(knobs.probes)),
            fd_sources=tuple(self._owners() for _ in self._fds if knobs.sources > 1),
        )
        """All but the rows."""

    def _some(self, count: int) -> list[int]:
        return sorted(self._random.sample(range(count), self._random.randint(1, self._random.randint(1, count))))

    def _owners(self) -> tuple[int, ...]:
        return tuple(at + 1 for at in self._some(self.knobs.sources))

    def _value(self, attribute: str) -> str:
        return value_name(attribute, self._random.randrange(self.knobs.values))

    def _condition(self, size: int) -> Condition:
        random = self._random
        found: Condition
        if size == 1:
            name = random.choice(self._names)
            found = Compare(name, random.choice(("=", "=", "<>")), self._value(name))
        else:
            first = random.randrange(1, size)
            parts = (self._condition(first), self._condition(size - first))
            found = And(parts) if random.random() < 0.5 else Or(parts)
        return Not(found) if random.random() < 0.3 else found

    def _query(self) -> Query:
        size, width = self._random.randint(0, self.knobs.conditions), len(self._names)
        select = sorted(self._random.sample(range(width), self._random.randint(1, width)))
        return Query(tuple(self._names[at] for at in select), self._condition(size) if size else None)

    def _probe(self) -> TextRecord:
        present = self._random.sample(self._names, self._random.randint(1, len(self._names)))
        return tuple(self._value(name) if name in present else None for name in self._names)

    def source_of(self, row: int) -> int:
        """The rows, from 0, are dealt to the sources in equal runs."""
        return 1 + row * self.knobs.sources // self.knobs.rows

    def records(self) -> Iterator[TextRecord]:
        knobs, names, random = self.knobs, self._names, Random(f"{self._seed}/rows")
        draw, rights = random.random, sorted({right for _, right in self._fds})
        stems = [value_name(name, 0)[:-1] for name in names]
        for _, row in zip(watch.checked(range(knobs.rows)), clean_rows(random, knobs, self._fds), strict=False):
            for at in rights:
                if draw() < knobs.conflict_rate:
                    row[at] = (row[at] + 1 + int(draw() * (knobs.values - 1))) % knobs.values
            cells = [None if draw() < knobs.null_rate else f"{stems[at]}{n + 1}" for at, n in enumerate(row)]
            if not any(cells):  # a tuple has at least one value
                at = random.randrange(len(names))
                cells[at] = value_name(names[at], row[at])
            yield tuple(cells)

    def instance(self) -> Instance:
        frame, knobs = self.frame, self.knobs
        sources = tuple(map(self.source_of, range(knobs.rows))) if knobs.sources > 1 else ()
        parts = (frame.fds, frame.parsed_queries, frame.probe_records, sources, frame.fd_sources)
        return Instance(frame.attributes, tuple(self.records()), *parts)


def generate(seed: int = 0, index: int = 0, **knobs: Any) -> Instance:
    """The random instance at this index in the stream of this seed. It is the same in every release.

    The knobs are the options of `fdasp generate`: `attributes`, `rows`, `values`, `null_rate`, `conflict_rate`, `shape`
    (one of `lab.SHAPES`), `dependencies`, `sources`, `queries`, `conditions` and `probes`.
    """
    return LazyInstance(Knobs.of(knobs), seed, index).instance()


def mixed(seed: int, index: int, fixed: Mapping[str, Any], schema: Schema | None = None) -> Instance:
    """A small instance on which the knobs that are not fixed are drawn too."""
    random = Random(f"{seed}/{index}/knobs")
    if schema:
        fixed = {**fixed, "attributes": len(schema.attributes), "shape": "any"}
    least = {"composite": 3}.get(fixed.get("shape", ""), 2)
    width = fixed.get("attributes", max(least, random.choice((2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5))))
    shapes = [*SHAPES[: 6 if width > 2 else 5], "cyclic"] if width > 1 else []
    drawn = {
        "attributes": width,
        "rows": random.randint(2, 6),
        "values": random.choice((2, 2, 3)),
        "null_rate": random.choice((0, 0, 0.2, 0.4)),
        "conflict_rate": random.choice((0.1, 0.3, 0.5)),
        "shape": random.choice([*shapes, *["any"] * 7]),
    }
    return LazyInstance(Knobs.of(drawn | dict(fixed)), seed, index, schema).instance()


def csv_lines(instance: LazyInstance) -> Iterator[str]:
    """The generator's names and values need no quotes. With several sources, a last column names each row's."""
    several = instance.knobs.sources > 1
    header = ",".join(instance.frame.attributes)
    yield f"{header},source\n" if several else f"{header}\n"
    for at, record in enumerate(instance.records()):
        line = ",".join([value or "" for value in record])
        yield f"{line},{source_name(instance.source_of(at))}\n" if several else f"{line}\n"


def fact_lines(instance: LazyInstance) -> Iterator[str]:
    """The first query and probe are facts too; all of them stand in the comments."""
    frame = instance.frame
    yield f"{facts.HEADING}\n"
    yield from (f"% {name}: {text}\n" for name, text in frame.captions().items())
    yield from (f"{line}\n" for line in frame.fact_lines())
    for at, record in enumerate(instance.records()):
        line = facts.row(at + 1, as_row(frame.attributes, record))
        if instance.knobs.sources > 1:
            line += facts.origin(at + 1, source_name(instance.source_of(at)))
        yield " ".join(line) + "\n"


if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def instances(
    attributes: int = 4, rows: int = 5, values: int = 3, dependencies: int = 3, query: bool = False, probe: bool = False
) -> "SearchStrategy[Instance]":
    """A Hypothesis strategy for instances with at most so many of each. It needs the `hypothesis` extra.

    They are drawn cell by cell, so Hypothesis shrinks them well.
    """
    try:
        from hypothesis import strategies as st
    except ImportError:
        raise Error("lab.instances needs Hypothesis: pip install hypothesis") from None
    Knobs(attributes, rows, values, dependencies=dependencies)

    def over(names: tuple[str, ...]) -> "SearchStrategy[Instance]":
        def some(among: list[str]) -> "SearchStrategy[tuple[str, ...]]":
            chosen = st.sets(st.sampled_from(among), min_size=1)
            return chosen.map(lambda found: tuple(name for name in names if name in found))

        def into(right: str) -> "SearchStrategy[Dependency]":
            return st.builds(Dependency, some([name for name in names if name != right]), st.just(right))

        def connected(parts: Any) -> Any:
            return (
                st.builds(Not, parts) | st.builds(And, st.tuples(parts, parts)) | st.builds(Or, st.tuples(parts, parts))
            )

        value = {name: st.sampled_from([value_name(name, n) for n in range(values)]) for name in names}
        record = st.tuples(*(value[name] | st.none() for name in names)).filter(any)
        test = st.one_of([st.builds(Compare, st.just(at), st.sampled_from(("=", "<>")), value[at]) for at in names])
        asked = st.builds(Query, some(list(names)), st.none() | st.recursive(test, connected, max_leaves=3))
        fds = st.lists(st.one_of(*map(into, names)), max_size=dependencies, unique=True) if names[1:] else st.just([])
        return st.builds(
            Instance,
            st.just(names),
            st.lists(record, max_size=rows, unique=True).map(tuple),
            fds.map(tuple),
            st.tuples(asked) if query else st.tuples(),
            st.tuples(record) if probe else st.tuples(),
        )

    return st.one_of([over(attribute_names(width)) for width in range(1, attributes + 1)])
