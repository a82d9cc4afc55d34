"""How a table spells its values."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from fdasp._reading.options import Options
from fdasp._values import Dependency, Table, Value, text_of


class Spelling:
    def __init__(self, table: Table, options: Options, *, from_files: bool) -> None:
        self.table = table
        self._from_files = from_files

    def conform(self, attribute: str, value: Value) -> Value:
        return text_of(value) if self._from_files else value

    def numbers(self, attribute: str, strict: bool = True) -> dict[Value, Decimal]:
        values = set(self.table.column(attribute))
        return {v: Decimal(text_of(v)) for v in values if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text_of(v))}

    def advise(self, attributes: Iterable[str], dependencies: Sequence[Dependency]) -> None:
        """Warns about values that may not mean what their author intended."""
