"""Which answer lies within which: one pool of the lab's instances for all pairs, and shrinking for those that fail."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

from fdasp._driver import solving, terms
from fdasp._driver.rules import Rules
from fdasp.lab import Instance
from fdasp.lab._claims.asp import AspChecker, shown
from fdasp.lab._claims.claim import from_file
from fdasp.lab._claims.link import link
from fdasp.lab._instances.generate import mixed
from fdasp.lab._search.bounds import Bounds, with_rows
from fdasp.lab._search.shrink import shrink, tidy

HERE = Path(__file__).parent
PREFERRED = ("pareto", "global", "completion")
_BATCH = 200
_tidy = cache(tidy)


class Node(NamedTuple):
    """A kind of answer under a variant."""

    label: str
    kind: str
    variant: str


# The sequel leaves the paper's answers as they are, so one program serves both.
NODES = (
    *(Node(label, kind, "sequel") for label, kind in (("ans", "all"), ("ans◇", "possible"), ("ans⁺", "consistent"))),
    Node("ans↑", "up", "sequel"),
    Node("ans↓", "down", "sequel"),
    *(Node(kind, kind, "sequel") for kind in ("wc", "c", "sc", "msc")),
    *(Node(name, "up", name) for name in ("strong", *PREFERRED, "largest", "majority", "trusted")),
    *(Node(name, "up", name) for name in ("classical", "labelled-nulls")),
)


def options(variant: str) -> dict[str, Any]:
    """As Database takes them."""
    if variant in PREFERRED:
        return {"variants": [variant, "by-source"], "rules": [HERE / "ranks.lp"], "constants": {}}
    return {"variants": [variant], "rules": [], "constants": {"trusted": "s1"} if variant == "trusted" else {}}


@cache
def _checker(variant: str) -> AspChecker:
    given = options(variant)
    rules = Rules.load(given["rules"], None, given["constants"], given["variants"])
    return AspChecker.of(link(from_file(HERE / "answers.lp"), rules))


def _consequences(variant: str, mode: str, instances: Sequence[Instance]) -> list[dict[str, set[str]]]:
    """For each instance, its answers by kind."""
    checker = _checker(variant)
    (model,) = checker.lifted.run(f"{checker.batch(instances)}\n#show left/2.", solving.consequences(mode)).models
    found: list[dict[str, set[str]]] = [{} for _ in instances]
    for number, (kind, answer, _) in terms.atoms(model)["left"]:
        found[number].setdefault(terms.plain(kind), set()).add(shown(answer))
    return found


class Answers:
    """Each variant runs once on an instance, however many pairs ask."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, str], dict[Instance, dict[str, set[str]]]] = {}

    def of(self, node: Node, instances: Sequence[Instance]) -> list[set[str]]:
        mode, kind = ("brave", "up") if node.kind == "possible" else ("cautious", node.kind)
        known = self._known.setdefault((node.variant, mode), {})
        fresh = [item for item in dict.fromkeys(instances) if item not in known]
        for start in range(0, len(fresh), _BATCH):
            batch = fresh[start : start + _BATCH]
            known.update(zip(batch, _consequences(node.variant, mode, batch), strict=True))
        return [known[item].get(kind, set()) for item in instances]

    def first_against(self, inner: Node, outer: Node, instances: Sequence[Instance]) -> Instance | None:
        sides = zip(instances, self.of(inner, instances), self.of(outer, instances), strict=True)
        return next((item for item, left, right in sides if not left <= right), None)


def _plain(instance: Instance) -> Instance:
    """No variant reads a dependency's sources, and a table that is all from s1 needs none."""
    sources = instance.row_sources if set(instance.row_sources) - {1} else ()
    return replace(instance, row_sources=sources, fd_sources=()).without_duplicates()


def size(instance: Instance) -> tuple[int, ...]:
    cells = sum(map(len, instance.rows))
    widths = len(instance.attributes), len(instance.fds)
    return len(instance.records), *widths, cells, len(instance.query or ""), len(instance.row_sources)


def every_instance(bounds: Iterable[Bounds]) -> Iterator[Instance]:
    """Sources are not interchangeable here, so an instance with two comes both ways round."""
    for within in bounds:
        for rows in range(1, within.rows + 1):
            for instance in with_rows(rows, within, probed=False):
                yield _plain(instance)
                yield _plain(replace(instance, row_sources=tuple(3 - source for source in instance.row_sources)))


def sample(seed: int, count: int, knobs: Mapping[str, int]) -> Iterator[Instance]:
    """As the lab's random strategy draws them."""
    return (_plain(mixed(seed, index, {"queries": 1, "sources": 2, **knobs})) for index in range(count))


def _confirm(instance: Instance, node: Node, expected: set[str]) -> None:
    """By the reasoner that users run, which shares neither the batch nor the form of the repairs."""
    found = instance.database(**options(node.variant)).query(instance.query or "", node.kind)
    if {" ".join(map(str, answer)) for answer in found} != expected:
        raise AssertionError(f"the lab and a Database differ on {node.label} for {instance}")


def counterexamples(pool: Iterable[Instance], nodes: Sequence[Node]) -> dict[tuple[Node, Node], Instance]:
    """For each pair whose first answer is not within the second, the smallest instance met, which no step shrinks."""
    answers, ordered = Answers(), sorted(dict.fromkeys(pool), key=size)
    screened = {node: answers.of(node, ordered) for node in nodes}
    found: dict[tuple[Node, Node], Instance] = {}
    for inner, outer in permutations(nodes, 2):
        against = (at for at, left in enumerate(screened[inner]) if not left <= screened[outer][at])
        if (first := next(against, None)) is None:
            continue

        def first_against(steps: Sequence[Instance], inner: Node = inner, outer: Node = outer) -> Instance | None:
            return answers.first_against(inner, outer, steps)

        start = first_against(sorted([*dict.fromkeys(found.values()), ordered[first]], key=size))
        assert start
        smallest = shrink(first_against([replace(start, row_sources=()), start]) or start, first_against)
        found[inner, outer] = _plain(_tidy(smallest))
    kept = sorted(dict.fromkeys(found.values()), key=size)
    found = {pair: answers.first_against(*pair, kept) or item for pair, item in found.items()}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for instance, node in {(item, node) for pair, item in found.items() for node in pair}:
            _confirm(instance, node, answers.of(node, [instance])[0])
    return found
