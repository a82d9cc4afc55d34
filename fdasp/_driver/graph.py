"""The dependency graph of some statements: which predicate rests on which."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

from fdasp._driver.asp_files import Statement


def read_by(statements: Iterable[Statement]) -> set[str]:
    """A rule for -p also reads p, since the two exclude each other. A disjunction or a bound reads its own head."""
    found: set[str] = set()
    for item in statements:
        found |= item.reads | item.derives if item.form == "constraint" else item.reads
        found.update(signature[1:] for signature in item.derives if signature.startswith("-"))
    return found


def derived_by(statements: Iterable[Statement]) -> set[str]:
    return {signature for item in statements for signature in item.derives}


def declared_by(statements: Iterable[Statement]) -> set[str]:
    return {item.text.removeprefix("#defined ").removesuffix(".") for item in statements if item.kind == "Defined"}


class Graph:
    """`more` gives further statements that derive a predicate. It is asked only when that is reached."""

    def __init__(
        self, statements: Iterable[Statement], more: Callable[[str], Iterable[Statement]] = lambda _: ()
    ) -> None:
        self._reads: dict[str, set[str]] = defaultdict(set)
        self._tests: dict[str, set[str]] = defaultdict(set)
        self._guessed: set[str] = set()
        self._below: dict[str, set[str]] = {}
        self._more, self._complete = more, set[str]()
        self._add(statements)

    def _add(self, statements: Iterable[Statement]) -> None:
        for item in statements:
            for signature in item.derives:
                self._reads[signature] |= read_by([item])
                self._tests[signature] |= item.tests
            if item.form != "definition":
                self._guessed |= item.derives

    def _read_for(self, signature: str) -> set[str]:
        if signature not in self._complete:
            self._add(self._more(signature))
            self._complete.add(signature)
        return self._reads.get(signature, set())

    def below(self, signatures: Iterable[str]) -> set[str]:
        """These predicates, and all that they rest on."""
        return set[str]().union(*map(self._below_one, signatures))

    def reach(self, signatures: Iterable[str], stop: Collection[str] = ()) -> set[str]:
        """The same, but not looking below those in `stop`."""
        reached = set(signatures)
        pending = list(reached)
        while pending:
            if (signature := pending.pop()) not in stop:
                fresh = self._read_for(signature) - reached
                reached |= fresh
                pending += fresh
        return reached

    def _below_one(self, start: str) -> set[str]:
        if start not in self._below:
            self._below[start] = self.reach([start])
        return self._below[start]

    def _tests_itself(self, signature: str) -> bool:
        return signature in self.below(self._tests.get(signature, ()))

    def may_remove_models(self, item: Statement) -> bool:
        """Whether the statement matters even when nothing reads what it derives. In doubt, it does."""
        if item.form in ("constraint", "preference") or any(name.startswith("-") for name in item.derives):
            return True
        cycle = (name for name in self.below(item.reads) if not item.derives.isdisjoint(self._below_one(name)))
        return any(map(self._tests_itself, cycle))

    def is_determined(self, signatures: Iterable[str]) -> bool:
        """Whether the facts alone settle these predicates: nothing below is guessed or rests on its own negation."""
        below = self.below(signatures)
        return below.isdisjoint(self._guessed) and not any(map(self._tests_itself, below))
