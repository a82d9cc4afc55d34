"""Writes predicates.md from the headers of the encodings (`make reference`)."""

from pathlib import Path

from fdasp._driver import library

INTRODUCTION = """# Predicate reference

`make reference` draws this page from the headers of the encodings. The predicates listed here are
a public interface. Those whose names start with `_` are private, and so are the folders `questions/`, `search/` and
`proofs/`.

Beside the facts below, fdasp gives your rules `line(Row,Line)`, the line on which a row starts, and
`integer(Val,Number)`, for each value that is a 32-bit integer. It prints each `warning(Cause,Subject)` that
your rules derive. [Changing the rules](rules.md) shows their use.
"""


def render() -> str:
    lines = [INTRODUCTION]
    names = [*library.theory(), *(name for name in library.names() if name.startswith(("printed/", "claims/")))]
    for name in names:
        header = library.header(name)
        lines += [f"## {name}\n", header.summary.replace("*", "\\*") + "\n"]
        sides = {"given": header.reads, "derived": header.derives}
        if described := [(item, side) for side, items in sides.items() for item in items if item.description]:
            lines += ["| Predicate | | Meaning |", "|---|---|---|"]
            for item, side in described:
                meaning = item.description.replace("|", "\\|").replace("*", "\\*")
                lines.append(f"| `{item.atom}` | {side} | {meaning} |")
            lines.append("")
        for verb, items in (("Reads", header.reads), ("Adds to", header.derives)):
            if others := [f"`{item.signature}`" for item in items if not item.description]:
                lines.append(f"{verb} {', '.join(others)}.\n")
    return "\n".join(lines)


if __name__ == "__main__":
    Path(__file__).with_name("predicates.md").write_text(render(), encoding="utf-8")
