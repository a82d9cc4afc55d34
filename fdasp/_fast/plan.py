"""One plan for a question: the form of its program, and what may step in for the encodings.

A plan starts as the driver's: the definitions over tuples, and nothing else. Each part is added only where its
conditions are known to hold.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from fdasp._driver import library
from fdasp._driver.linking import Form
from fdasp._driver.rules import Rules
from fdasp._fast import accelerators as table
from fdasp._fast.accelerators import Accelerator
from fdasp._fast.changes import Bearing, Changes, changes
from fdasp._model import watch

CHASED = frozenset({"row/1", "attribute/1", "box/3", "maximal/1", "conflict/3"})
"""What the chase can pass up to the other layers."""
_QUERY = frozenset({"select/2", "where/1"})
_BOXES = frozenset({"maximal/1", "part_of/2"})
_PARTS = frozenset({"part_of/2", "part_value/3"})
_WAYS = frozenset({"way/3", "needs/2", "pattern/2", "demands/3", "matches/2"})
# These chase more rows beside the table's, which leaves the stock chase of the table as it is.
_CHASING_MORE = {"closure": "closure", "truth": "closure", "inconsistent": "inconsistent"}
# factored/aggregates.lp stands for the first, and relies on the others.
_UNDER_RANGES = ("aggregates", "factored/parts", "factored/pieces", "factored/repairs", "factored/kept")
_THEOREMS = {
    "bounds": ("up", "possible", "down", "shares", "lacking"),
    "prune": ("up", "lacking", "ranges"),
}
"""The questions for which theorems.py has each."""


class Established(NamedTuple):
    """What has been established of the table under the rules."""

    fits: bool = False
    """The cells and dependencies that the rules state could as well stand in the input."""
    exact: bool = False
    """The chase, written as facts, gives the very atoms that the rules derive."""
    separate: bool = False
    """No two boxes share a tuple, and a box's tuples differ only within its parts."""


@dataclass(frozen=True)
class Plan:
    question: str
    entry: str
    """Its file of questions/."""
    form: Form = Form.TUPLES
    passed_up: frozenset[str] = frozenset()
    """The predicates of the chase that come as facts."""
    accelerators: tuple[Accelerator, ...] = ()
    theorems: tuple[str, ...] = ()
    merges_boxes: bool = False
    """One box may stand for all that have the same parts, since no rule tells them apart."""
    merges_answers: bool = False
    """One answer may stand for all that have the same ways, since no rule reads up/1."""
    leaves_query_alone: bool = False
    """None of the user's rules rests on the query."""

    def use(self, accelerator: Accelerator) -> bool:
        """Whether it may step in, for a caller that then runs it. --stats lists those."""
        if accelerator in self.accelerators:
            watch.current().accelerators.add(accelerator.name)
        return accelerator in self.accelerators

    def __str__(self) -> str:
        parts = {
            "as facts": sorted(self.passed_up),
            "accelerators": [item.name for item in self.accelerators],
            "theorems": self.theorems,
        }
        told = [f"{name}: {', '.join(items)}" for name, items in parts.items() if items]
        return "; ".join([f"plan for {self.question}: questions/{self.entry}.lp over {self.form.value}", *told])


def has_stock_boxes(changed: Changes, found: Established) -> bool:
    """Each box is then the closure of any of its tuples."""
    return found.fits and not changed.alter(*table.CHASE.stands_for)


def has_stock_chase(changed: Changes, found: Established) -> bool:
    """The maximal boxes are then disjoint, and each has all the values of its conflicts."""
    return found.fits and not changed.alter(*library.CHASE)


def _bearing(rules: Rules, question: str) -> Bearing:
    """Under the stock rules it is known for the stock questions, and no encoding need be parsed."""
    is_known = question in table.FOR_QUESTION
    if rules.own() or rules.swapped or rules.beside or not is_known:
        return changes(rules).bearing(question, is_known)
    form = Form.PROJECTED if library.question(question).factored else Form.TUPLES
    return Bearing(form, adding=frozenset([_CHASING_MORE[question]] if question in _CHASING_MORE else []))


def _passed_up(question: str, changed: Changes, bearing: Bearing, found: Established) -> frozenset[str]:
    if not found.exact:
        return frozenset()
    passed = CHASED if found.fits else CHASED - {"attribute/1"}
    if question in ("maximal", "consistency"):  # they are asked before the maximal boxes are known
        passed -= {"maximal/1"}
    if not bearing.adding:
        return passed
    return passed - {"box/3"} if has_stock_chase(changed, found) else frozenset()


def _conditions(start: Plan, changed: Changes, bearing: Bearing, found: Established) -> dict[Accelerator, bool]:
    """What each accelerator needs, beside encodings that are not altered."""
    # A probe, or a sub-tuple, is chased as a row too, where a user's constraint or warning could see it.
    hides_rows = bearing.reach.isdisjoint(("given/3", "probe/3"))
    needs_parts = start.question not in ("all", "consistent", "kind") or not bearing.reach.isdisjoint(_PARTS)
    return {
        table.CHASE: found.fits,
        table.CONFLICTS: found.exact or start.question == "chase",
        table.REDUCTION: found.exact and found.fits,
        table.PROBES: has_stock_boxes(changed, found) and hides_rows,
        table.EXPANSION: found.exact,
        table.INCONSISTENT: has_stock_chase(changed, found) and hides_rows,
        table.PROJECTION: found.exact,
        table.PARTS: start.form is not Form.TUPLES and bool(start.passed_up) and needs_parts,
        table.WAYS: bearing.read.isdisjoint(_WAYS) and (start.question != "kind" or "up/1" in bearing.reach),
        table.TALLIES: start.leaves_query_alone,
        table.CLASSICAL: found.fits and changed.chase_is_classical,
        table.DANGLING: found.exact and not changed.table_facts,
    }


def _is_free(item: Accelerator, changed: Changes, off: frozenset[str]) -> bool:
    """Whether it is switched on, and its encodings are not altered. That of a variant has a condition for this."""
    encodings = (name for name in (*item.stands_for, *item.relies_on) if name in library.theory())
    return item.shortcut not in off and not changed.alter(*encodings)


def _accelerators(
    start: Plan, changed: Changes, bearing: Bearing, found: Established, off: frozenset[str]
) -> tuple[Accelerator, ...]:
    conditions, chosen = _conditions(start, changed, bearing, found), []
    for item in table.FOR_QUESTION.get(start.question, ()):
        if conditions[item] and _is_free(item, changed, off):
            chosen.append(item)
    if table.PROJECTION not in chosen or table.PARTS not in chosen:
        chosen = [item for item in chosen if item not in (table.WAYS, table.TALLIES)]
    if start.question == "chase" and table.CHASE not in chosen:
        return tuple(item for item in chosen if item is table.CLASSICAL)
    return tuple(chosen)


def _reads_parts(made: Plan, changed: Changes, found: Established) -> bool:
    """Whether a result over parts can be read from the parts, or else needs the tuples beside them."""
    if made.question != "ranges":
        return found.exact
    # With all of D* beside them, the rules would give each tuple a way of its own.
    counts_ways = made.form is Form.PROJECTED or table.TALLIES in made.accelerators
    separate = has_stock_chase(changed, found) or (found.separate and table.PARTS in made.accelerators)
    return counts_ways and separate and not changed.alter(*_UNDER_RANGES)


def _has_stock_repairs(made: Plan, changed: Changes, bearing: Bearing, found: Established) -> bool:
    """Whether every repair by Definition 7 of the stock chase counts, and none of the user's rules sees them."""
    unseen = bearing.reach.isdisjoint({"conflict/3", *_BOXES, *_PARTS, *_QUERY})
    return made.form is Form.PROJECTED and unseen and has_stock_chase(changed, found) and not changed.alter_factored()


@lru_cache(maxsize=512)
def plan(rules: Rules, off: frozenset[str], question: str, found: Established) -> Plan:
    declared, changed = library.question(question), changes(rules)
    made = Plan(question, declared.entry)
    if not changed.chase_is_settled or not declared.constrained:
        return made
    bearing = _bearing(rules, question)
    if not bearing.adding.issubset(_CHASING_MORE.values()):
        return made
    if changed.alter_left_sides():
        found = found._replace(exact=False)

    if declared.factored and bearing.form is not Form.TUPLES and "boxes" not in off:
        made = replace(made, entry=declared.factored, form=bearing.form)
    made = replace(
        made,
        passed_up=frozenset() if "slices" in off else _passed_up(question, changed, bearing, found),
        merges_boxes=bearing.reach.isdisjoint(_BOXES),
        merges_answers="up/1" not in bearing.reach,
        leaves_query_alone=bearing.reach.isdisjoint(_QUERY),
    )
    made = replace(made, accelerators=_accelerators(made, changed, bearing, found, off))
    if declared.expanded and made.form is not Form.TUPLES and not _reads_parts(made, changed, found):
        kept = tuple(item for item in made.accelerators if item is not table.TALLIES)
        return replace(made, entry=declared.expanded, form=Form.EXPANDED, accelerators=kept, merges_boxes=False)
    if table.PROJECTION in made.accelerators and _has_stock_repairs(made, changed, bearing, found):
        theorems = tuple(name for name, questions in _THEOREMS.items() if question in questions and name not in off)
        return replace(made, theorems=theorems)
    return made


@lru_cache(maxsize=512)
def plan_for_join(rules: Rules, off: frozenset[str], question: str, found: Established) -> Plan:
    """Rules that leave the encodings of joins alone see only its answers, so they bear on it as on any query."""
    declared, changed = library.question(question), changes(rules)
    entry = declared.entry_for(True)
    if not found.exact or not _is_free(table.JOIN, changed, off) or changed.touch_joins():
        return Plan(question, entry)
    alike = plan(rules, off, "all" if question == "matches" else question, found)
    merges = alike.leaves_query_alone and question != "kind" and not changed.alter("answers", "repair_answers")
    made = Plan(question, entry, passed_up=alike.passed_up, accelerators=(table.JOIN,), merges_answers=merges)
    has_ways = not {table.WAYS, table.TALLIES}.isdisjoint(alike.accelerators)
    if alike.form is not Form.PROJECTED or not has_ways or changed.alter_factored():
        return made
    theorems = {
        "bounds": "bounds" not in off and changed.are_plain(question),
        "groups": "bounds" not in off and changed.are_local(question),
        "prune": "prune" in alike.theorems,
    }
    return replace(
        made,
        entry=declared.joined or alike.entry,
        form=Form.PROJECTED,
        accelerators=(table.JOIN, table.PARTS),
        theorems=tuple(name for name, holds in theorems.items() if holds),
        merges_boxes=alike.merges_boxes,
    )
