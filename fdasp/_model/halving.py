"""Finding, by halving, which of many items matter."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def needed(items: Sequence[T], enough: Callable[[list[T]], bool], base: Sequence[T] = ()) -> list[T]:
    """A few of the items that are enough with `base`, early ones if possible. All of them together must be enough.

    If more items are never less than enough, none of the result can be left out.
    """
    if enough(list(base)):
        return []
    if len(items) == 1:
        return list(items)
    first, second = items[: len(items) // 2], items[len(items) // 2 :]
    late = needed(second, enough, [*base, *first])
    return needed(first, enough, [*base, *late]) + late
