"""For each possible answer, the fraction of the repairs that yield it."""

from fractions import Fraction

from fdasp._driver.linking import Form
from fdasp._ground.aspif import TRUE
from fdasp._ground.sharing import Shares
from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.query import Query
from fdasp._model.values import Record
from fdasp._reasoners.asp.answers import AnswerLayer


def shares(layer: AnswerLayer, query: Query) -> dict[Record, Fraction]:
    """A LimitError's `partial` is the pair of the shares found and, if they are known, the other candidates."""
    found: dict[Record, Fraction] = {}
    candidates: set[Record] | None = None
    try:
        with watch.phase("shares"):
            question = layer.question(query, "up")
            plan = question.plan()
            found |= dict.fromkeys(plan.proved, Fraction(1))
            if plan.alike is not None:
                candidates = {answer for answers in plan.alike.values() for answer in answers}
            if plan.alike == {} and question.has_stock_repairs:
                return found
            grounded = plan.ground("up", "count_tuples" if question.form is Form.TUPLES else "count_parts").settled()
            goals = layer.goals(query, plan, grounded.shown("found"))
            candidates = {answer for answers in goals.values() for answer in answers}
            found |= dict.fromkeys(goals.pop(TRUE, ()), Fraction(1))
            for atom, share in Shares(grounded.split, grounded.projected, grounded.effort).of(goals):
                candidates.difference_update(goals[atom])
                if share:
                    found |= dict.fromkeys(goals[atom], share)
    except (LimitError, MemoryError) as error:
        undecided = None if candidates is None else candidates.difference(found)
        raise LimitError(str(error) or watch.OUT_OF_MEMORY, (found, undecided)) from None
    return found
