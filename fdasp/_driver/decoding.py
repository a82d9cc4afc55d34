"""A chase that clingo ran, read back as boxes."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from fdasp._driver import facts, terms
from fdasp._driver.problem import Problem
from fdasp._driver.terms import Term
from fdasp._model import watch
from fdasp._model.boxes import NULL, Box, Chased, Values, attributes_of
from fdasp._model.errors import RulesError, warn
from fdasp._model.values import Conflict, Dependency, Record, Table, Value, ordered


@dataclass
class ChasedRows:
    """The boxes of the table's rows, and then of the rows that rules add."""

    chased: Chased
    names: list[Term] = field(default_factory=list)
    """Each row's name in the rules."""
    is_exact: bool = True
    """Written as facts, it gives the very atoms that the rules derived, and no box is empty or lacks its row."""

    def boxes_of(self, wanted: Collection[Term]) -> dict[Term, Box]:
        boxes = zip(*self.chased.columns, strict=True)
        return {name: box for name, box in zip(self.names, boxes, strict=True) if name in wanted}

    def of_table(self, table: Table) -> Chased:
        """Without the rows that rules add."""
        if len(self.names) == len(table):
            return self.chased
        return replace(self.chased, columns=[column[: len(table)] for column in self.chased.columns])


class Decoder:
    """It changes the rows in place."""

    def __init__(self, rows: ChasedRows, codec: facts.Codec) -> None:
        self._rows, self._chased, self._codec = rows, rows.chased, codec

    def _expect(self, holds: bool) -> None:
        self._rows.is_exact &= holds

    def _value(self, attribute: str, term: Term) -> Value:
        value = self._codec.value(attribute, term)
        self._expect(isinstance(term, str) or self._codec.spell(attribute, value) == terms.spell(term))
        return value

    def _dependency(self, left: Term, right: Term) -> Dependency:
        if left == ():
            raise RulesError(f"the rules derive conflict/3 or fd/2 for {terms.plain(right)} with an empty left side")
        found = Dependency(terms.side(left), terms.plain(right))
        self._expect(facts.side(found.left) == terms.spell(left) and isinstance(right, str))
        return found

    def _add_rows(self, found: terms.Atoms, had_cells: set[Term] | None) -> dict[Term, int]:
        """The position of each row of row/1."""
        names = self._rows.names
        rows = {row for (row,) in found["row"]} if had_cells is None else had_cells
        names += sorted(rows.difference(names), key=terms.spell)
        for column in self._chased.columns:
            column += [NULL] * (len(names) - len(column))
        return {name: position for position, name in enumerate(names) if name in rows}

    def _add_attributes(self, found: terms.Atoms) -> None:
        chased = self._chased
        stated = [self._dependency(*arguments) for arguments in found["fd"]]
        chased.dependencies = list(dict.fromkeys([*chased.dependencies, *sorted(stated)]))
        filled = {name for _, name, _ in found["gained"]}
        self._expect(all(isinstance(name, str) for name in filled) and filled <= {*(a for (a,) in found["attribute"])})
        valued = {*map(terms.plain, filled), *chased.attributes}
        for name in sorted(set(attributes_of(stated)) - valued):
            warn(f"the rules add a dependency on {name!r}, which is no column and has no value")
        added = sorted(valued.union(attributes_of(stated)).difference(chased.attributes))
        chased.attributes += tuple(added)
        chased.columns += [[NULL] * len(self._rows.names) for _ in added]

    def boxes(self, found: terms.Atoms, had_cells: set[Term] | None = None) -> None:
        """From questions/chase.lp. With the rows that `had_cells`, it is only what they gained and lost."""
        position = self._add_rows(found, had_cells)
        self._add_attributes(found)
        columns = dict(zip(self._chased.attributes, self._chased.columns, strict=True))
        shared: dict[tuple[str, Values], Values] = {}
        for change, apply in (("gained", frozenset.union), ("lost", frozenset.difference)):
            cells: dict[tuple[Term, str], list[Value]] = {}
            for row, attribute, term in watch.in_blocks(found[change]):
                name = terms.plain(attribute)
                cells.setdefault((row, name), []).append(self._value(name, term))
            for (row, name), values in watch.in_blocks(cells.items()):
                self._expect(row in position)
                if row in position:
                    changed = apply(columns[name][position[row]], values)
                    columns[name][position[row]] = shared.setdefault((name, changed), changed)
        self._expect(all(any(column[at] for column in columns.values()) for at in position.values()))

    def conflicts(self, found: terms.Atoms) -> None:
        """From questions/conflicts.lp."""
        among: dict[tuple[Term, ...], list[Term]] = {site: [] for site in found["conflict"]}
        for *site, value in found["among"]:
            among[tuple(site)].append(value)
        self._chased.conflicts = []
        for (left, key, right), values in among.items():
            item = self._dependency(left, right)
            self._expect({*item.left, item.right}.issubset(self._chased.attributes))
            own = tuple(ordered(self._value(item.right, value) for value in values))
            self._chased.conflicts.append(Conflict(item, self._key(item, key), own))

    def _key(self, dependency: Dependency, key: Term) -> Record:
        parts = terms.unnest(key, len(dependency.left))
        if len(parts) < len(dependency.left):
            raise RulesError(f"conflict/3 has the key {terms.spell(key)}, which lacks a value for {dependency}")
        return tuple(map(self._value, dependency.left, parts))


def read_chase(found: terms.Atoms, problem: Problem, codec: facts.Codec) -> ChasedRows:
    """From questions/chase.lp."""
    table = problem.table
    nulls = [[NULL] * len(table) for _ in table.attributes]
    rows = ChasedRows(Chased(table.attributes, problem.dependencies, nulls, []), [*range(1, len(table) + 1)])
    decoder = Decoder(rows, codec)
    decoder.boxes(found)
    decoder.conflicts(found)
    return rows


def read_consistency(found: terms.Atoms, table: Table) -> tuple[set[int], bool]:
    """From questions/consistency.lp: the table's rows in a conflict, from 0, and whether it is consistent."""
    clashing = {row - 1 for (row,) in found["clashing"] if row in range(1, len(table) + 1)}
    return clashing, not found["inconsistent"]
