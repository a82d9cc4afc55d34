"""Edits to the encodings that find a statement by its shape, whatever its variables are called."""

import os
import re
import shutil
import subprocess
import sys

from fdasp._driver import library, stock

_VARIABLE = re.compile(r"""("(?:[^"\\\n]|\\.)*"|%.*)|(?<![\w'])_*[A-Z][\w']*""")


def renamed(text, new_name=lambda name: f"Z{name[::-1]}"):
    """The text with other names for its variables. Strings and comments stay."""
    return _VARIABLE.sub(lambda hit: hit[1] or new_name(hit[0]), text)


def shape(statement):
    """The statement with X for each variable."""
    return renamed(statement, lambda _: "X")


def replaced(text, old, new):
    """A text without comments, with `new` for each statement that is `old` up to layout and variables."""
    (sought,) = stock.normal_forms(old)
    return "".join(f"{new if statement == sought else statement}\n" for statement in stock.normal_forms(text))


def with_statement(name, old, new):
    """An encoding with `new` in place of the statement `old`, which it must have."""
    text = library.files(name)[-1].text
    assert replaced(text, old, "") != replaced(text, old, old), f"{name}.lp has no statement like {old}"
    return replaced(text, old, new)


class PackageCopy:
    """A copy of fdasp whose encodings can be edited in place."""

    def __init__(self, folder):
        self.folder, self.encodings = folder, folder / "encodings"
        for name in ("fdasp", "encodings"):
            shutil.copytree(library.ROOT.parent / name, folder / name)

    def read(self, name):
        return (self.encodings / f"{name}.lp").read_text(encoding="utf-8")

    def write(self, name, text):
        (self.encodings / f"{name}.lp").write_text(text, encoding="utf-8")

    def python(self, *arguments, code=0):
        environment = {**os.environ, "PYTHONPATH": str(self.folder)}
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == code, done.stdout + done.stderr
        return done

    def fdasp(self, *arguments, code=0):
        return self.python("-m", "fdasp", *arguments, code=code)
