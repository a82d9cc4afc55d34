"""The reference of the predicates, from the headers of the encodings."""

from markup import escaped, page, table

from fdasp._driver import library

INTRODUCTION = """The predicates listed here are a public interface. Those whose names start with `_` are private, and
so are the folders `questions/`, `search/` and `proofs/`. The names of parts, ways and patterns are opaque.

Beside the facts below, fdasp gives [your rules](rules.md) `line(Row,Line)`, the line on which a row starts, and
`integer(Val,Number)`, for each value that is a 32-bit integer."""


def render() -> str:
    blocks = [INTRODUCTION]
    names = [*library.theory(), *(name for name in library.names() if name.startswith(("printed/", "claims/")))]
    for name in names:
        header = library.header(name)
        blocks += [f"## {name}", escaped(header.summary)]
        rows = [
            [f"`{item.atom}`", side, escaped(item.description)]
            for side, items in (("given", header.reads), ("derived", header.derives))
            for item in items
            if item.description
        ]
        if rows:
            blocks.append(table(["Predicate", "", "Meaning"], rows))
        for verb, items in (("Reads", header.reads), ("Adds to", header.derives)):
            if others := [f"`{item.signature}`" for item in items if not item.description]:
                blocks.append(f"{verb} {', '.join(others)}.")
    return page("Predicates", "the headers of the encodings", blocks)
