"""The reference of the commands, from their --help."""

import typer
from markup import escaped, page, table

from fdasp._cli import application, help

SHARED = (help.READING, help.RULES, help.RUNNING)


def anchor(heading: str) -> str:
    return f"[{heading}](#{heading.lower().replace(' ', '-')})"


def options(command, topics) -> list[list[str]]:
    records = [help.record(item) for topic in topics for item in command.params if help.topic(item) == topic]
    return [[f"`{written}`", escaped(text)] for written, text in records]


def shared_options(command, fullest) -> str:
    """A link for each topic that it has whole. Of any other, the options that it has."""
    links = []
    for topic in SHARED:
        own = options(command, [topic])
        if own == options(fullest, [topic]):
            links.append(anchor(topic))
        elif own:
            links.append(f"{anchor(topic)} (only {', '.join(written.split()[0].strip('`,') for written, _ in own)})")
    return f"Shared options: {'; '.join(links)}."


def render() -> str:
    root = typer.main.get_command(application())
    fullest = root.commands["query"]
    jobs = [[job, ", ".join(map(anchor, names))] for job, names in help.JOBS.items()]
    blocks = [escaped(root.help.partition("\n\n")[2]), table(["Job", "Commands"], jobs)]
    for job, names in help.JOBS.items():
        blocks.append(f"## {job}")
        for name in names:
            command = root.commands[name]
            blocks += [f"### {name}", escaped(command.help)]
            if own := options(command, ["Arguments", "Options"]):
                blocks.append(table(["Argument or option", "Meaning"], own))
            blocks.append(shared_options(command, fullest))
    blocks.append("## Shared options")
    for topic in SHARED:
        blocks += [f"### {topic}", table(["Option", "Meaning"], options(fullest, [topic]))]
    return page("Commands", "`fdasp COMMAND --help`", blocks)
