"""Whether a user's forbidden/1 and incompatible/2 state denial constraints, or are predicates of their own."""

from functools import lru_cache

from fdasp._driver import library
from fdasp._driver.graph import Graph, derived_by
from fdasp._driver.rules import Rules

PREDICATES = frozenset({"forbidden/1", "incompatible/2"})
_ENCODINGS = ("denial", "denial_repairs")


@lru_cache(maxsize=64)
def own_uses(rules: Rules) -> dict[str, str]:
    """Those that the rules use for something else, each with the place and the way in which they do."""
    replacing = {item for name in _ENCODINGS if name in rules.swapped for item in rules.module(name)}
    own = [item for item in rules.own() if item not in replacing]
    derived = derived_by(own) & PREDICATES
    if not derived:
        return {}
    graph = Graph([*own, *(item for name in library.theory() for item in library.statements(name))])
    found: dict[str, str] = {}
    for item in own:
        if not item.derives or not item.derives <= PREDICATES:
            found |= {name: f"{item.place}: reads {name}" for name in item.reads & derived - found.keys()}
        elif not graph.below(item.reads - PREDICATES).isdisjoint(("keep/1", "choice/4")):
            found |= {name: f"{item.place}: derives {name} from the repair" for name in item.derives - found.keys()}
    for item in own:  # one of the two that serves the other shares its fate
        if item.derives & found.keys():
            found |= {name: f"{item.place}: reads {name}" for name in item.reads & derived - found.keys()}
    return found


@lru_cache(maxsize=64)
def stated(rules: Rules) -> frozenset[str]:
    """Those that state denial constraints."""
    return PREDICATES.intersection(derived_by(rules.own())).difference(own_uses(rules))
