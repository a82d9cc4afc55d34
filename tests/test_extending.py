"""The changes that docs/architecture.md shows, made to a copy of the package."""

import re
import shutil

import edits
import pytest

STEP = re.compile(r"(?ms)^(?:Create `(\S+)`|In `(\S+)`, after `([^`]+)`):\n\n```\w+\n(.*?)^```")


@pytest.fixture
def page(root):
    return (root / "docs/architecture.md").read_text(encoding="utf-8")


@pytest.fixture
def package(tmp_path, page):
    package = edits.PackageCopy(tmp_path / "installed")
    for created, changed, after, text in STEP.findall(page):
        path = package.folder / (created or changed)
        if changed:
            before, found, rest = path.read_text(encoding="utf-8").partition(f"{after}\n")
            assert found, f"{changed} has no line that ends in {after}"
            text = f"{before}{found}\n{text}{rest}"
        path.write_text(text, encoding="utf-8")
    return package


def test_the_new_question_follows_the_new_variant_with_and_without_speed(package, page):
    (script,) = re.findall(r"(?ms)^```py\n(import fdasp.*?)^```", page)
    assert package.python("-c", script).stderr == ""
    assert "The repairs that give as many conflicts" in package.fdasp("variants").stdout
    shutil.rmtree(package.folder / "fdasp/_fast")
    assert package.python("-c", script).stderr == ""


def test_the_new_question_needs_no_expansion(package):
    """One box of 10^12 tuples, in which each of the 12 columns has 10 values."""
    script = """
import fdasp
names = [f"c{at}" for at in range(12)]
db = fdasp.Database([["k", *[value] * 12] for value in range(10)], [f"K -> {', '.join(names)}"], ["K", *names])
print(len(db.winners()), len(db.with_rules(variants="least").winners()))
"""
    assert package.python("-c", script).stdout == "120 12\n"
