"""A schema that a search keeps fixed: the attributes and the dependencies, under their real names."""

from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple

from fdasp._database import Dependencies
from fdasp._model.errors import InputError
from fdasp._model.values import MAX_COLUMNS, Dependency, quoted_name
from fdasp._reading.dependencies import without_header
from fdasp.lab._instances.instance import Instance, TextRecord, attribute_name


class Schema(NamedTuple):
    attributes: tuple[str, ...]
    fds: tuple[Dependency, ...]

    def indexed(self) -> list[tuple[tuple[int, ...], int]]:
        """The dependencies, by the positions of their attributes."""
        position = self.attributes.index
        return [(tuple(map(position, left)), position(right)) for left, right in self.fds]

    def is_of(self, instance: Instance) -> bool:
        return instance.attributes == self.attributes and set(instance.fds) == set(self.fds)

    def arranged(self, instance: Instance) -> Instance:
        """An instance of this schema, with its columns and dependencies in this order. Facts have none."""

        def records(old: tuple[TextRecord, ...]) -> tuple[TextRecord, ...]:
            rows = (dict(zip(instance.attributes, record, strict=True)) for record in old)
            return tuple(tuple(map(row.get, self.attributes)) for row in rows)

        owners = dict(zip(instance.fds, instance.fd_sources, strict=False))
        return replace(
            instance,
            attributes=self.attributes,
            records=records(instance.records),
            fds=self.fds,
            fd_sources=tuple(owners.get(item, ()) for item in self.fds if owners),
            probe_records=records(instance.probe_records),
            second_records=instance.second_records and records(instance.second_records),
        )

    def __str__(self) -> str:
        fds = "; ".join(map(str, self.fds)) or "no dependencies"
        return f"({', '.join(map(quoted_name, self.attributes))}) with {fds}"


def given(fds: Dependencies, attributes: int | None = None) -> Schema:
    """It has the columns that the dependencies name, and further ones up to `attributes`. A Path is a file of them."""
    names, stated = without_header(fds)
    if attributes is not None and (type(attributes) is not int or not 1 <= attributes <= MAX_COLUMNS):
        raise InputError(f"attributes must be a whole number from 1 to {MAX_COLUMNS:,}, not {attributes!r}")
    taken = {name.casefold() for name in names}
    free = (name for name in map(attribute_name, count()) if name.casefold() not in taken)
    names += islice(free, max(0, (attributes or 0) - len(names)))
    if not names:
        raise InputError("the dependencies name no column; give some, or the number of attributes")
    return Schema(tuple(names), tuple(stated))
