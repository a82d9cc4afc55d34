"""Reads the code blocks of README.md and the pages under docs/.

A `console` block shows commands after `$`, each with all that it prints: standard error first, then standard output.
`...` stands for lines that are left out or, within a line, for a part of it. A command exits with 0, unless it ends in
a comment such as `# exits with 1`. The `python` blocks of a page are one script, which prints its `output` blocks.
"""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


class Command(NamedTuple):
    line: str
    shown: list[str]
    code: int
    variables: str
    """The assignments that the page has made so far, as a shell script."""


def anchors(text):
    """Those that GitHub gives the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", text)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def blocks(text, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


def sessions(text):
    """The commands of each `console` block."""
    variables = ""
    for block in blocks(text, "console"):
        commands = []
        for line, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", " ")):
            if re.match(r"[A-Z]+=", line):
                variables += line + "\n"
            else:
                line, _, code = line.partition("# exits with ")
                commands.append(Command(line.strip(), shown.splitlines(), int(code or 0), variables))
        yield commands


def unchecked(text):
    """The commands that could go wrong unnoticed.

    An `sh` block is not run, so it is only for installing. A command in a `console` block shows some of its output, or
    writes a file that a later command of the block reads.
    """
    for block in blocks(text, "(?:sh|bash|shell)"):
        yield from re.findall(r"(?m)^[^#\n]*\b(?:fdasp |clingo |python examples/).*", block)
    for commands in sessions(text):
        for at, command in enumerate(commands):
            written = re.findall(r" (?:-o|>) (\S+)", command.line)
            later = " ".join(other.variables + other.line for other in commands[at + 1 :])
            shows_output = any(line.replace("...", "").strip() for line in command.shown)
            if not shows_output and not any(name in later for name in written):
                yield command.line


def matches(shown, printed):
    pattern = ""
    for line in shown:
        pattern += r"(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
    return re.fullmatch(pattern, printed) is not None


def prints_its_output_blocks(text, printed):
    """In their order. The script may print more between and around them."""
    shown = ["..."]
    for block in blocks(text, "output"):
        shown += [*block.splitlines(), "..."]
    return matches(shown, printed)
