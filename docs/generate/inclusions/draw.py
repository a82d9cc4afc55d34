"""Writes docs/reference/inclusions.md, the map of which answer lies within which (`make map`)."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import search
from search import Node

from fdasp import Dependency
from fdasp._reading.sql import parse_query
from fdasp.lab import Instance
from fdasp.lab._search.bounds import Bounds

EXHAUSTIVE = (Bounds(2, 3, 2, 2, 1), Bounds(3, 2, 2, 2, 0), Bounds(2, 3, 2, 2, 0, 2))
SEED = 0
SAMPLES = ((3000, {"attributes": 3, "values": 2, "conditions": 1}), (2000, {"attributes": 4, "values": 2}), (1000, {}))
"""So many random instances with these knobs."""
# No random instance tells labelled nulls from the stock chase by its query. These do.
_CHAIN = (Dependency(("A",), "B"), Dependency(("B",), "C"))
_JOINED = (("a1", None, "c1", None), ("a1", None, None, "d1"))
_CLASHING = (("a1", None, "c1", "d1"), ("a1", None, "c2", None))
CHOSEN = [
    Instance(tuple("ABCD"), records, fds, (parse_query(sql, "ABCD"),))
    for records, fds, sql in (
        (_JOINED, _CHAIN, "SELECT C, D"),
        (_JOINED, _CHAIN, "SELECT D WHERE NOT (C = 'c1')"),
        (_CLASHING, (*_CHAIN, Dependency(("D",), "C")), "SELECT C, D"),
    )
]

Failures = Mapping[tuple[Node, Node], Instance]

PAGE = """# Which answer lies within which

`make map` writes this page: [the lab](claims.md) computes every answer on one pool of instances, and a script draws the
result. An arrow says that the answer at its tail was within the one at its head on every instance. That is not a proof.
Arrows that follow from others are left out, and answers that were always equal share a box.

```mermaid
flowchart BT
{arrows}
```

ans◇ is the possible answer, and wc, c, sc and msc are those of [the sequel](variants.md#sequel). The name
of a [variant](variants.md) stands for ans↑ under it. `trusted` trusts the source s1. `pareto`, `global` and
`completion` take the priority `by-source`, with s1 before s2. That priority ranks the tuples, so it cannot tell the
three apart; others can. `conditional`, `declared-false` and denial constraints need input beside the table, and are
not on the map.

## The pool

| Instances | Bounds |
|---|---|
{pool}

## Every pair

⊆ says that the row's answer was always within the column's. A number is that of a counterexample below.

{matrix}

## Counterexamples

Each is the smallest that was met for its pairs, by rows and then attributes and dependencies, and no step of the lab's
shrinking leaves it one. Outside the exhaustive bounds a smaller one may exist. Each was confirmed by `Database.query`.
A row is its values, so `a1 c1` is null on B; it is from the source s1 unless it is marked.

| | Table | Dependencies | Query |
|---|---|---|---|
{examples}
"""


def classes(nodes: Sequence[Node], failures: Failures) -> dict[Node, str]:
    """The first of each group of equal answers, with the group's label."""
    groups: dict[Node, list[str]] = {}
    for node in nodes:
        first = next(other for other in nodes if (node, other) not in failures and (other, node) not in failures)
        groups.setdefault(first, []).append(node.label)
    return {first: " = ".join(labels) for first, labels in groups.items()}


def arrows(nodes: Sequence[Node], failures: Failures) -> list[tuple[Node, Node]]:
    """The inclusions among distinct answers that do not follow from two others."""
    within = [(inner, outer) for inner in nodes for outer in nodes if inner != outer and (inner, outer) not in failures]
    return [(inner, outer) for inner, outer in within if not any({(inner, n), (n, outer)} <= {*within} for n in nodes)]


def _matrix(labels: Mapping[Node, str], failures: Failures, numbers: Mapping[Instance, int]) -> Iterator[str]:
    yield f"| | {' | '.join(labels.values())} |"
    yield "|---" * (len(labels) + 1) + "|"
    for inner, label in labels.items():
        cells = (str(numbers[failures[inner, outer]]) if (inner, outer) in failures else "⊆" for outer in labels)
        yield f"| **{label}** | {' | '.join(cells)} |"


def _example(number: int, instance: Instance) -> str:
    marks = ["" if source == 1 else f" (s{source})" for source in instance.sources_of_rows()]
    rows = ", ".join(" ".join(row.values()) + mark for row, mark in zip(instance.rows, marks, strict=True))
    fds = ", ".join(f"{''.join(left)}→{right}" for left, right in instance.fds)
    return f"| {number} | {rows} | {fds or 'none'} | `{instance.query}` |"


def render(
    nodes: Sequence[Node], exhaustive: Sequence[Bounds], samples: Sequence[tuple[int, Mapping[str, int]]]
) -> str:
    complete = {bounds: list(dict.fromkeys(search.every_instance([bounds]))) for bounds in exhaustive}
    drawn = (search.sample(SEED, count, knobs) for count, knobs in samples)
    failures = search.counterexamples(chain(*complete.values(), *drawn, CHOSEN), nodes)
    labels = classes(nodes, failures)
    shown = {item for (inner, outer), item in failures.items() if inner in labels and outer in labels}
    numbers = {item: at for at, item in enumerate(sorted(shown, key=lambda item: (search.size(item), str(item))), 1)}
    name = {node: f"n{at}" for at, node in enumerate(labels)}
    boxes = [f'  {name[node]}["{label}"]' for node, label in labels.items()]
    edges = [f"  {name[inner]} --> {name[outer]}" for inner, outer in arrows([*labels], failures)]
    pool = [f"| {len(found):,} | all, but for renamings, up to {bounds} |" for bounds, found in complete.items()]
    for count, knobs in samples:
        fixed = "".join(f", {knob} {value}" for knob, value in knobs.items())
        pool.append(f"| {count:,} | random, seed {SEED}, sources 2{fixed}; the other knobs are drawn |")
    pool.append(f"| {len(CHOSEN)} | chosen so that [two nulls are made equal](variants.md#labelled-nulls) |")
    return PAGE.format(
        arrows="\n".join(boxes + edges),
        pool="\n".join(pool),
        matrix="\n".join(_matrix(labels, failures, numbers)),
        examples="\n".join(_example(number, item) for item, number in numbers.items()),
    )


if __name__ == "__main__":
    (search.HERE.parents[1] / "reference/inclusions.md").write_text(
        render(search.NODES, EXHAUSTIVE, SAMPLES), encoding="utf-8"
    )
