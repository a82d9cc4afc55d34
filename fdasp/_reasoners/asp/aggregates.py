"""A query with aggregates, ground: over parts where that is exact, and else over the tuples of D*."""

from collections.abc import Iterator

from fdasp._driver.linking import Form
from fdasp._driver.terms import quote
from fdasp._model import boxes, watch
from fdasp._model.query import Query
from fdasp._reasoners import accelerators
from fdasp._reasoners.accelerators import tallies
from fdasp._reasoners.asp.factoring import can_factor
from fdasp._reasoners.asp.inputs import Supplies
from fdasp._reasoners.asp.planner import Planner
from fdasp._reasoners.asp.questions import Question
from fdasp._reasoners.asp.repairs import RepairLayer
from fdasp._reasoners.asp.tasks import Grounded

# factored/aggregates.lp stands for the first, and relies on the others.
_ASSUMED = ("aggregates", "factored/parts", "factored/pieces", "factored/repairs", "factored/kept")


def _can_tally(planner: Planner, question: Question) -> bool:
    if question.is_read or not can_factor(planner, question.form) or not planner.permits.allow(accelerators.TALLIES):
        return False
    return question.projection is not None


def _parts_count_tuples(planner: Planner, question: Question) -> bool:
    """Whether no two boxes share a tuple, and a box's tuples differ only within its parts."""
    if planner.changes.alter(*_ASSUMED):
        return False
    # With all of D* beside them, the rules would give each tuple a way of its own.
    if question.form is not Form.PROJECTED and not _can_tally(planner, question):
        return False
    if planner.chase.is_stock:
        return True
    factoring = question.factoring(prune=False)
    if factoring is None:
        return False
    maximal = list(planner.chase.maximal.values())
    for box, bundle in watch.checked(zip(maximal, factoring.bundles, strict=True)):
        if any(len(values) > 1 and all(at not in part.values for part in bundle) for at, values in enumerate(box)):
            return False
    return boxes.union_volume(maximal) == boxes.volume(maximal)


def _way_supplies(planner: Planner, question: Question) -> Supplies:
    factoring, projection = question.factoring(prune=True), question.projection
    if not (factoring and projection and _can_tally(planner, question) and planner.permits.use(accelerators.TALLIES)):
        return factoring.supplies() if factoring else {}
    with watch.phase("ways"):
        found = tallies.find(list(planner.chase.maximal.values()), factoring.bundles, projection, question.query)
    in_order = [tally for ways in found.values() for tally in ways.values()]

    def carries() -> Iterator[str]:
        for way, tally in enumerate(in_order):
            for (name, value), copies in tally.carried.items():
                yield f"{way},{quote(name)},{planner.codec.spell(name, value)},{copies}"

    return {
        **factoring.supplies(None if question.reads_boxes else factoring.first_row),
        **factoring.way_supplies(question.query.select, found),
        "copies/2": lambda: (f"{way},{tally.copies}" for way, tally in enumerate(in_order)),
        "carries/4": carries,
        "incomparable/2": tuple,  # the projection has warned of them
    }


def ground(planner: Planner, repairs: RepairLayer, query: Query) -> tuple[Question, Grounded]:
    question = Question(planner, repairs, query, "terms_of_ways")
    if _parts_count_tuples(planner, question):
        return question, question.ground(("terms_of_ways", "count_parts"), _way_supplies(planner, question))
    form = Form.TUPLES if planner.form("terms_of_tuples") is Form.TUPLES else Form.EXPANDED
    question = Question(planner, repairs, query, "terms_of_tuples", form)
    factoring = question.factoring(prune=False)
    shows = ("terms_of_tuples", "count_tuples" if form is Form.TUPLES else "count_parts")
    return question, question.ground(shows, factoring.supplies() if factoring else {})
