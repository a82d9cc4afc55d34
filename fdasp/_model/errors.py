"""The errors and warnings that fdasp raises."""

import warnings
from numbers import Integral
from typing import Any


class Error(Exception):
    """The base of every error that fdasp raises."""


class InputError(Error, ValueError):
    """A table, dependency, query, tuple or option is wrong. It is a ValueError, with the place and the cause."""


class RulesError(InputError):
    """An InputError in ASP: a file is wrong, or has no stable model."""


class LimitError(Error):
    """Time, memory or `max_tuples` ran out. So a partial result is never mistaken for a whole one.

    `partial` holds what was known by then, or None: an `Answer` or `Ranges` with its `undecided`, a lower bound for a
    count, or the best `Model` of a search for an optimum.
    """

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class DataWarning(UserWarning):
    """Something in the input may not mean what its author intended."""


def check_natural(what: str, given: object) -> None:
    if isinstance(given, bool) or not isinstance(given, Integral) or int(given) < 0:
        raise InputError(f"{what} must be an integer, at least 0, not {given!r}")


def warn(message: str) -> None:
    warnings.warn(message, DataWarning, stacklevel=3)
