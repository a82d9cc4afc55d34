"""Reads a tuple such as `Id=i2, C=c`."""

from collections.abc import Sequence

from fdasp._reading.names import resolve


def parse_tuple(text: str, attributes: Sequence[str]) -> dict[str, str]:
    pairs = (part.partition("=") for part in text.split(","))
    return {resolve(name, attributes, "--tuple"): value.strip() for name, _, value in pairs}
