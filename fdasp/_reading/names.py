"""Matches column names despite letter case, surrounding space and Unicode form."""

import unicodedata
from collections.abc import Sequence

from fdasp._errors import InputError


def name_key(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip().casefold())


def resolve(name: str, attributes: Sequence[str], place: str) -> str:
    if name in attributes:
        return name
    found = [attribute for attribute in attributes if name_key(attribute) == name_key(name)]
    if len(found) == 1:
        return found[0]
    import difflib

    near = difflib.get_close_matches(name, attributes, 1, 0)
    raise InputError(f"{place}: unknown column {name!r}" + (f"; did you mean {near[0]!r}?" if near else ""))
