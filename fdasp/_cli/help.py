"""The layout of --help: the commands by job, and the options by topic. The manual's reference has the same."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

from typer.core import TyperCommand, TyperGroup

JOBS = {
    "Query dirty tables": ("check", "query", "explain", "repairs", "report"),
    "Look at the chase": ("chase", "truth", "closure", "inconsistent", "merge"),
    "Clean a table": ("clean", "measure"),
    "Change the rules": ("variants", "encodings", "compare", "why", "solve", "facts"),
    "Test and prove a theorem": ("claims", "verify", "prove", "crosscheck"),
    "Run an experiment": ("generate", "inject", "score"),
}
READING, RULES, RUNNING = "Reading the input", "Changing the rules", "Output and limits"
TOPICS = ("Arguments", "Options", READING, RULES, RUNNING)


def summary(command: Any) -> str:
    """The first paragraph of its help."""
    return " ".join(command.help.partition("\n\n")[0].split())


def topic(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return "Arguments"
    return getattr(parameter, "rich_help_panel", None) or "Options"


def record(parameter: Any) -> tuple[str, str]:
    """How it is written, and its help. Typer's own form has Python's types in it, and differs between its versions."""
    if topic(parameter) == "Arguments":
        return parameter.metavar, parameter.help
    flags = ", ".join(sorted(parameter.opts, key=len))
    if parameter.is_flag:
        return flags, parameter.help
    written = f"{flags} {parameter.metavar}"
    if parameter.required:
        return written, f"{parameter.help} Required."
    return written, parameter.help + ("" if parameter.default is None else f" Default: {parameter.default}.")


def _wrapped(paragraph: str, width: int) -> Iterator[str]:
    """A line that starts with `- ` opens an item of a list."""
    for item in re.split(r"\n(?=- )", paragraph):
        hanging = "    " if item.startswith("- ") else "  "
        text = " ".join(item.split())
        yield from textwrap.wrap(text, width, initial_indent="  ", subsequent_indent=hanging, break_on_hyphens=False)


class Command(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*(record(item)[0] for item in self.params if topic(item) == "Arguments"), "[OPTIONS]"]

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        for paragraph in (self.help or "").split("\n\n"):
            formatter.write("\n" + "\n".join(_wrapped(paragraph, formatter.width)) + "\n")

    def format_options(self, ctx: Any, formatter: Any) -> None:
        for heading in TOPICS:
            records = [record(item) for item in self.get_params(ctx) if topic(item) == heading]
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)


class Group(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for job, names in JOBS.items():
            with formatter.section(job):
                formatter.write_dl([(name.ljust(width), summary(self.commands[name])) for name in names])
