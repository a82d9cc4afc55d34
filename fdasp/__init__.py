"""Tables with nulls that violate their functional dependencies, in Answer Set Programming.

The names in `fdasp` and `fdasp.lab` are the public interface. Everything else is private. A script needs no `__main__`
guard, and may use threads or fork.
"""

import importlib
from typing import TYPE_CHECKING

from fdasp._database import Database, merge, read, tables
from fdasp._driver.asp_files import asp
from fdasp._model.errors import DataWarning, Error, InputError, LimitError, RulesError
from fdasp._model.values import Choice, Conflict, Dependency, Truth

__all__ = [
    "Choice",
    "Conflict",
    "DataWarning",
    "Database",
    "Dependency",
    "Error",
    "InputError",
    "LimitError",
    "RulesError",
    "Truth",
    "asp",
    "merge",
    "read",
    "tables",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The lab is slow to import, so that waits for its first use."""
        if name == "lab":
            return importlib.import_module("fdasp.lab")
        raise AttributeError(f"module 'fdasp' has no attribute {name!r}")
