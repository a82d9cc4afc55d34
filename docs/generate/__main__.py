"""Writes the pages of the manual that come from the code (`make reference`)."""

from pathlib import Path

import api
import commands
import notebook
import predicates
import variants

PAGES = {
    "reference/commands.md": commands.render,
    "reference/python.md": api.render,
    "reference/variants.md": variants.render,
    "reference/predicates.md": predicates.render,
    "tutorial.ipynb": notebook.render,
}

if __name__ == "__main__":
    for name, render in PAGES.items():
        Path(__file__).parent.parent.joinpath(name).write_text(render(), encoding="utf-8")
