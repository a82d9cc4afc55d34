"""--help shows every command under its job, whole, and every option under its topic."""

import re

import pytest
import typer

from fdasp._cli import application

COMMANDS = typer.main.get_command(application()).commands


def sections(text):
    """The text under each heading, on one line."""
    found = re.findall(r"(?m)^(\S[^\n]*):\n((?:  .*\n)+)", text)
    return {heading: " ".join(lines.split()) for heading, lines in found}


@pytest.mark.parametrize("columns", ["50", "80"])
def test_each_command_stands_under_one_job_with_its_whole_summary(cli, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", columns)
    jobs = sections(cli("--help").stdout)
    for name, command in COMMANDS.items():
        line = " ".join([name, *command.help.split("\n\n")[0].split()])
        assert sum(line in text for text in jobs.values()) == 1, line
    assert jobs["Clean a table"].startswith("clean ")
    assert " prove " in jobs["Test and prove a theorem"]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_shows_all_of_its_text_and_options(cli, name):
    printed = cli(name, "--help").stdout
    assert " ".join(COMMANDS[name].help.split()) in " ".join(printed.split())
    assert "None" not in printed, "an option lacks its metavar"
    for parameter in COMMANDS[name].params:
        for flag in (flag for flag in parameter.opts if flag.startswith("-")):
            assert re.search(rf"(?m)^  (-\w, )?{flag}\b", printed), flag


def test_options_stand_under_their_topic(cli):
    topics = sections(cli("repairs", "--help").stdout)
    assert "--sample N" in topics["Options"]
    assert "--fd 'A, B -> C'" in topics["Reading the input"]
    assert "--variant NAME" in topics["Changing the rules"]
    assert "--format table|csv|json" in topics["Output and limits"]
    assert "Default: table." in topics["Output and limits"]
