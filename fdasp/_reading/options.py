"""The options that settle how a table is read."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    nulls: tuple[str, ...] = ()
    fold: tuple[str, ...] = ()
    delimiter: str | None = None
    encoding: str | None = None
    header: int | None = None
    sheet: str | None = None
    table: str | None = None
    decimal: str | None = None
    dates: str | None = None
    input_format: str | None = None
