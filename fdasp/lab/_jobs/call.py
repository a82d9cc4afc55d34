"""Running Python in a worker."""

import pickle
from typing import Any


def call(log: object, packed: bytes) -> Any:
    """Run a pickled function. The lab's claims run this way, so that they too can be stopped."""
    return pickle.loads(packed)()
