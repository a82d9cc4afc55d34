"""The command line."""

import gc
import importlib
import io
import sys
from typing import TYPE_CHECKING

from fdasp._driver import pool

if TYPE_CHECKING:
    import typer

_COMMANDS = ("questions", "cleaning", "studies", "programs", "lab", "proofs", "experiments")


def application() -> "typer.Typer":
    """With all its commands. Importing a module registers those in it."""
    for name in _COMMANDS:
        importlib.import_module(f"{__name__}.{name}")
    from fdasp._cli.app import app

    return app


def main() -> None:
    if len(sys.argv) > 2 and not {"--help", "--as-printed"} & set(sys.argv):
        pool.warm_up()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n", write_through=False)
    sys.set_int_max_str_digits(0)  # repair counts are long
    app = application()
    # typer builds every command that it knows, which takes longer than answering a small question.
    app.registered_commands = [
        item for item in app.registered_commands if [item.name] == sys.argv[1:2]
    ] or app.registered_commands
    try:
        app(prog_name="fdasp")
    finally:
        gc.freeze()  # spares the interpreter a last walk over a large table
