"""The manual's commands and scripts do what it shows, and its links lead somewhere. manual.py has the conventions."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import manual
import pytest
from command_line import run_here

BAD_INPUT = 2
ENVIRONMENT = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
TEXTS = {page.relative_to(manual.ROOT).as_posix(): page.read_text(encoding="utf-8") for page in manual.PAGES}


def kind_of(session):
    lines = "\n".join(command.line for command in session)
    if re.search(r"\b(flights|hospital)\.csv", lines):
        return "real tables"
    return "searches" if re.search(r"fdasp (verify|prove)|examples/research", lines) else "plain"


def pages_with(kind):
    """For each page, the commands of its blocks of this kind. They run in one folder, in their order."""
    for name, text in TEXTS.items():
        commands = [command for session in manual.sessions(text) if kind_of(session) == kind for command in session]
        if commands:
            yield pytest.param(commands, id=name)


def pages_with_python():
    for name, text in TEXTS.items():
        if script := "".join(manual.blocks(text, "python")):
            yield pytest.param(name, marks=[pytest.mark.slow] if re.search(r"(verify|prove)\(", script) else [])


def in_bash(script, folder):
    return subprocess.run(["bash", "-c", script], cwd=folder, env=ENVIRONMENT, capture_output=True, encoding="utf-8")


def run(command, folder):
    """A call of fdasp without pipes or redirections runs in this process, on the words that bash makes of it."""
    words = list(shlex.shlex(command.line, punctuation_chars=True))
    if words[0] != "fdasp" or any(word[0] in "|&;<>" for word in words):
        return in_bash(command.variables + command.line, folder)
    expanded = in_bash(f"{command.variables}printf '%s\\0' {command.line}", folder).stdout
    return run_here(expanded.split("\0")[1:-1], folder)


def check(commands, folder):
    for command in commands:
        done = run(command, folder)
        has_summary = command.line.startswith("fdasp clean ")  # which comes last, whereas warnings come first
        printed = done.stdout + done.stderr if has_summary else done.stderr + done.stdout
        assert done.returncode == command.code, f"$ {command.line}\n{printed}"
        assert manual.matches(command.shown, printed), f"$ {command.line}\n{printed}"
        assert command.code == BAD_INPUT or "error" not in done.stderr.lower(), f"$ {command.line}\n{printed}"


@pytest.mark.parametrize("commands", list(pages_with("plain")))
def test_commands(commands, clone):
    check(commands, clone)


@pytest.mark.slow
@pytest.mark.parametrize("commands", list(pages_with("searches")))
def test_commands_that_search(commands, clone):
    check(commands, clone)


@pytest.mark.slow
@pytest.mark.parametrize("commands", list(pages_with("real tables")))
def test_commands_on_real_tables(commands, clone, data):
    for path in [*data.glob("flights*"), *data.glob("hospital*")]:
        shutil.copy(path, clone)
    check(commands, clone)


@pytest.mark.parametrize("name", list(pages_with_python()))
def test_python(name, clone):
    script = "".join(manual.blocks(TEXTS[name], "python"))
    done = subprocess.run([sys.executable, "-c", script], cwd=clone, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert manual.prints_its_output_blocks(TEXTS[name], done.stdout), done.stdout


def test_every_command_is_checked():
    assert [(name, line) for name, text in TEXTS.items() for line in manual.unchecked(text)] == []


def test_links_lead_somewhere():
    links = [
        (page.parent / target if target else page, anchor)
        for page, text in zip(manual.PAGES, TEXTS.values(), strict=True)
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text)
    ]
    assert (manual.ROOT / "docs/tutorial.md", "") in links
    assert [path for path, _ in links if not path.exists()] == []
    headings = [(path, anchor) for path, anchor in links if anchor]
    assert headings
    assert [(path, anchor) for path, anchor in headings if anchor not in manual.anchors(path.read_text("utf-8"))] == []


def test_the_readme_names_every_page():
    assert [name for name in TEXTS if f"]({name})" not in TEXTS["README.md"]] == ["README.md"]


def test_the_code_names_only_pages_that_exist(root):
    files = [path for folder in ("fdasp", "benchmarks", "tests") for path in (root / folder).rglob("*.py")]
    named = {name for path in files for name in re.findall(r"docs/[\w/-]+\.md", path.read_text(encoding="utf-8"))}
    assert named
    assert named - set(TEXTS) == set()


def test_the_generated_pages_are_current(root, tmp_path):
    shutil.copytree(root / "docs/generate", tmp_path / "generate")
    shutil.copy(root / "docs/tutorial.md", tmp_path)
    (tmp_path / "reference").mkdir()
    subprocess.run([sys.executable, tmp_path / "generate"], check=True)
    written = [path.relative_to(tmp_path) for path in [tmp_path / "tutorial.ipynb", *tmp_path.glob("reference/*")]]
    assert len(written) == 5
    for path in written:
        assert (root / "docs" / path).read_bytes() == (tmp_path / path).read_bytes(), "run `make reference`"


@pytest.mark.slow
def test_the_notebook_runs(root, tmp_path):
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(root / "docs/tutorial.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=300, startup_timeout=300).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    printed = "".join(output.get("text", "") for output in outputs)
    assert manual.prints_its_output_blocks(TEXTS["docs/tutorial.md"], printed), printed
    assert "<table>" in outputs[-1]["data"]["text/html"]


@pytest.mark.parametrize(
    "page",
    [
        "```sh\nfdasp check t.csv\n```",
        "```sh\ncat t.csv | fdasp check -\n```",
        "```console\n$ fdasp check t.csv\n```",
        "```console\n$ fdasp check t.csv  # exits with 1\n...\n```",
        "```console\n$ fdasp facts t.csv -o t.lp\n$ cat t.csv\nA,B\n```",
    ],
)
def test_an_unchecked_command_is_refused(page):
    (line,) = manual.unchecked(page)
    assert "fdasp" in line


@pytest.mark.parametrize(
    ("comment", "shown"),
    [
        ("", "...\nThe table is inconsistent.\n..."),
        ("# exits with 3", "...\nThe table is inconsistent.\n..."),
        ("# exits with 1", "...\nThe table is consistent.\n..."),
        ("# exits with 1", "The table is inconsistent.\n..."),
        ("# exits with 1", "...\nThe table is inconsistent."),
        ("# exits with 1", "...\nConflicts: ... 1\n...\nThe table is inconsistent.\n..."),
    ],
)
def test_a_wrong_exit_code_or_output_fails(clone, comment, shown):
    def block(comment, shown):
        (commands,) = manual.sessions(f"```console\n$ fdasp check examples/site.lp {comment}\n{shown}\n```")
        return commands

    check(block("# exits with 1", "...\nThe table is inconsistent.\n...\nConflicts: ... 1\n..."), clone)
    with pytest.raises(AssertionError):
        check(block(comment, shown), clone)
