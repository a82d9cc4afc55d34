"""Plain text as Markdown."""

import re


def escaped(text: str) -> str:
    """What stands in backticks stays as it is."""
    return re.sub(r"`[^`]*`|[*<\\]|(?<!\w)_", lambda found: found[0] if len(found[0]) > 1 else "\\" + found[0], text)


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in [header, *rows]]
    lines.insert(1, "|" + "---|" * len(header))
    return "\n".join(lines)


def page(title: str, source: str, blocks: list[str]) -> str:
    return "\n\n".join([f"# {title}", f"`make reference` writes this page from {source}.", *blocks]) + "\n"
