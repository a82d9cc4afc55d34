"""Reads a quoted name or value. A quote inside one is doubled."""

import re

_QUOTED = re.compile(
    r"""
    "(?:[^"]|"")*+" | “[^“”\n]*+” | `(?:[^`\n]|``)*+`
    | (?:'(?:[^'\n]|'')*+' | ‘[^‘’\n]*+’) (?!\w)  # an apostrophe may also begin a word, as in 's-Hertogenbosch
""",
    re.VERBOSE,
)


def read_quoted(text: str, position: int) -> tuple[str, int] | None:
    """The content of the quotes that open at `position`, and the position after them."""
    found = _QUOTED.match(text, position)
    return (found[0][1:-1].replace(found[0][-1] * 2, found[0][-1]), found.end()) if found else None
