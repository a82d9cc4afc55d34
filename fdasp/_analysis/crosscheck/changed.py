"""The repairs under a user's changed rules, listed by the components of the ground program.

Nothing is assumed of such rules: every column counts, and a tuple that is in no conflict is left out of the
components only once clingo has shown that every repair keeps it.
"""

from collections.abc import Hashable, Iterator, Sequence

from fdasp._analysis.crosscheck.limits import Limits
from fdasp._analysis.crosscheck.listing import Component, Listing
from fdasp._driver import solving
from fdasp._engine.engine import Engine
from fdasp._ground import aspif
from fdasp._model import boxes
from fdasp._model.boxes import NULL
from fdasp._model.values import Dependency, Record, row_order

# Two atoms past those of any grounding, for the tuples that every repair keeps and those that none does.
_ALWAYS, _NEVER = 2**40, 2**40 + 1


class ChangedListing(Listing):
    """A component unites what the ground rules link and what conflicts do, so that the procedure can run on it too."""

    def __init__(self, engine: Engine, dependencies: Sequence[Dependency], limits: Limits) -> None:
        self._grounded = grounded = engine.ground("repairs_over_tuples", listed=True)
        self._atoms = dict.fromkeys(engine.tuples(), _NEVER)
        for (name,), atom in grounded.shown("keep"):
            (record,) = engine.codec.records([name], engine.attributes())
            self._atoms[record] = _ALWAYS if atom == aspif.TRUE else atom
        self._width = len(engine.attributes())
        super().__init__(engine, dependencies, limits)

    def _links(self, record: Record) -> list[Hashable]:
        return [*self._sites(record), *self._grounded.split.sources([self._atoms[record]])]

    def _split(self) -> None:
        tuples = sorted(self._atoms, key=row_order)
        self.positions = frozenset(range(self._width))
        self.boxes = [tuple(NULL if value is None else frozenset([value]) for value in record) for record in tuples]
        undisputed = {self._atoms[record] for record in tuples if not self._sites(record)} - {_ALWAYS, _NEVER}
        safe = {_ALWAYS, *(atom for atom, holds in self._grounded.decide(sorted(undisputed), "cautious") if holds)}
        at_stake = [record for record in tuples if self._atoms[record] not in safe or self._sites(record)]
        self.components = [*map(self._component, boxes.components(at_stake, self._links))]

    def _program(self, component: Component) -> str:
        atoms = [self._atoms[record] for record in component.tuples]
        return aspif.write([aspif.definition(_ALWAYS), *self._grounded.split.rules_for(atoms)], atoms, set(atoms))

    def _solve(self, found: list[Component], ask: solving.Ask) -> Iterator[tuple[Component, solving.Outcome]]:
        outcomes = self._grounded.options.solve_each([*map(self._program, found)], ask)
        return ((found[position], outcome) for position, outcome in outcomes)
