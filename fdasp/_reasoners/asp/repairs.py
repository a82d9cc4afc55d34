"""The second layer: the repairs, counted or listed."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property, partial
from itertools import product

from fdasp._driver import terms
from fdasp._driver.linking import Form
from fdasp._driver.terms import Term
from fdasp._ground import listing
from fdasp._ground.aspif import TRUE
from fdasp._ground.counting import ModelCounter
from fdasp._ground.sampling import ModelSampler
from fdasp._model import boxes, watch
from fdasp._model.values import Record, Value, order_of
from fdasp._reasoners.asp.factoring import Factoring, can_factor
from fdasp._reasoners.asp.inputs import Supplies
from fdasp._reasoners.asp.planner import Planner
from fdasp._reasoners.asp.tasks import Grounded


class RepairLayer:
    def __init__(self, planner: Planner) -> None:
        self._planner, self._chase = planner, planner.chase

    @cached_property
    def factoring(self) -> Factoring:
        return Factoring(self._planner, self._chase.rows.chased.conflicts)

    @cached_property
    def form(self) -> Form:
        return self._planner.form("count_tuples")

    @cached_property
    def _one_box_per_bundle(self) -> bool:
        """A user's rules tell such boxes apart only through maximal/1."""
        reach = self._planner.changes.reach(("count_parts",), self.form)
        return reach.isdisjoint(("maximal/1", "part_of/2")) and can_factor(self._planner, self.form)

    def _supplies(self) -> Supplies:
        if not can_factor(self._planner, self.form):
            return {}
        return self.factoring.supplies(self.factoring.first_row if self._one_box_per_bundle else None)

    def ground(self, *shows: str, listed: bool = False) -> Grounded:
        """The repairs with some files of shows/ that read no boxes. Its projected atoms tell the repairs apart."""
        telling = "count_tuples" if self.form is Form.TUPLES else "count_parts"
        return self._planner.ground((telling, *shows), more=self._supplies(), form=self.form, listed=listed)

    def count(self) -> int:
        grounded = self.ground()
        with watch.phase("count"):
            return ModelCounter(grounded.effort).count(grounded.split, grounded.projected)

    @cached_property
    def listed(self) -> tuple[Grounded, str, Callable[[list[tuple[Term, ...]]], list[Record]]]:
        """The ground repairs, the name of the shown terms that make up a repair, and how to read its tuples."""
        if self.form is Form.TUPLES:
            return self.ground("list_tuples", listed=True), "keep", self._from_names
        if not self._chase.rows.faithful:
            grounded = self._planner.ground(("count_parts", "list_tuples"), form=Form.EXPANDED, listed=True)
            return grounded, "keep", self._from_names
        grounded = self.ground("kept_pieces", "parts", listed=True)
        parts_of: dict[Term, list[Term]] = {}
        for (row, part), _ in grounded.shown("has_part"):
            parts_of.setdefault(row, []).append(part)
        return grounded, "kept", partial(self._from_pieces, parts_of)

    def _from_names(self, kept: list[tuple[Term, ...]]) -> list[Record]:
        return self._planner.codec.records((name for (name,) in kept), self._chase.rows.chased.attributes)

    def _from_pieces(self, parts_of: dict[Term, list[Term]], kept: list[tuple[Term, ...]]) -> list[Record]:
        """A box keeps the product of its parts' kept pieces."""
        at = self._chase.rows.chased.attributes.index
        pieces: dict[Term, list[list[tuple[int, frozenset[Value]]]]] = {}
        for piece, part in watch.checked(kept):
            cells = self._planner.codec.row(piece).items()
            pieces.setdefault(part, []).append([(at(name), frozenset([value])) for name, value in cells])
        rows: Iterable[Term] = self._chase.maximal
        if self._one_box_per_bundle:
            rows = map(self.factoring.first_row.__getitem__, self.factoring.bundles)
        found: set[Record] = set()
        for row, box in watch.checked(zip(rows, self._chase.maximal.values(), strict=True)):
            narrowed = list(box)
            for chosen in watch.checked(product(*(pieces.get(part, ()) for part in parts_of.get(row, ())))):
                for position, values in (cell for piece in chosen for cell in piece):
                    narrowed[position] = values
                found.update(boxes.records(tuple(narrowed)))
        order = cache(order_of)  # values repeat
        return sorted(found, key=lambda record: [*map(order, record)])

    @cached_property
    def reader(self) -> Callable[[Iterable[int]], list[Record]]:
        """From the atoms of a model of `listed` to the repair's tuples, in order."""
        return self._reader_for(self.listed[0])

    def _reader_for(self, grounded: Grounded) -> Callable[[Iterable[int]], list[Record]]:
        _, name, read = self.listed
        texts: dict[int, list[str]] = {}
        for text, atom in grounded.texts(name).items():
            texts.setdefault(atom, []).append(text)
        arguments = cache(lambda atom: terms.atoms(" ".join(texts.get(atom, ())))[name])
        return lambda atoms: read([item for atom in (TRUE, *atoms) for item in arguments(atom)])

    def repairs(self) -> Iterator[Callable[[], list[Record]]]:
        grounded, name, _ = self.listed
        for atoms in listing.models(grounded.split, set(grounded.texts(name).values()), grounded.effort):
            yield partial(self.reader, atoms)

    def samples(self, seed: int) -> Iterator[Callable[[], list[Record]]]:
        """Without end, drawn uniformly."""
        grounded, name = self.listed[0].settled(), self.listed[1]
        reader, shown = self._reader_for(grounded), set(grounded.texts(name).values())
        for atoms in ModelSampler(grounded.effort).models(grounded.split, shown, grounded.projected, seed):
            yield partial(reader, atoms)
