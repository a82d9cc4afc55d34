"""With fdasp/_fast deleted from a copy of the package, what is left gives the same results."""

import shutil

import edits
import pytest

QUERY = "SELECT Id WHERE Century = '1 BC'"
# All of these ask the oracle or the paper for the right value.
COMPARISONS = ["test_against_brute_force.py", "test_paper_examples.py", "test_crosscheck.py", "test_faults.py"]


@pytest.fixture
def package(tmp_path):
    package = edits.PackageCopy(tmp_path / "installed")
    shutil.rmtree(package.folder / "fdasp/_fast")
    return package


def test_the_commands_print_the_same(package, cli, site):
    assert "No module named 'fdasp._fast'" in package.python("-c", "import fdasp._fast", code=1).stderr
    for code, *command in [
        (1, "check"),
        (1, "crosscheck", "-q", QUERY),
        (0, "query", "-q", QUERY, "--shares", "--variant", "majority"),
        (0, "explain", "-q", QUERY, "--tuple", "Id=i2", "--answer", "up"),
    ]:
        assert package.fdasp(*command, *site, code=code).stdout == cli(*command, *site, code=code).stdout


@pytest.mark.slow
def test_the_oracle_and_the_cross_check_agree_with_what_is_left(package, root):
    for name in ("tests", "examples"):
        shutil.copytree(root / name, package.folder / name)
    shutil.copy(root / "pyproject.toml", package.folder)
    files = [f"tests/theory/{name}" for name in COMPARISONS]
    done = package.python("-m", "pytest", "-q", "-k", "not a_terminal_shows_a_bar", *files)  # its table is not small
    assert " passed" in done.stdout
