"""Why a tuple has its truth value."""

from collections.abc import Sequence

from fdasp._analysis.explain.evidence import Evidence, tell_violations, violations_of
from fdasp._analysis.explain.rules import trace_truth
from fdasp._analysis.explain.story import Explanation
from fdasp._analysis.explain.trace import PROBE
from fdasp._engine.engine import Engine
from fdasp._model import display
from fdasp._model.errors import RulesError
from fdasp._model.halving import needed
from fdasp._model.values import Row, Truth, ordered


def _under_changed_rules(engine: Engine, story: Explanation) -> Engine:
    """A derivation by the stock rules may not be one by the user's, so ask the rules which rows they need."""

    def enough(rows: list[int]) -> bool:
        try:
            return engine.on_rows(rows).truth(story.row) == story.truth
        except RulesError:
            return False

    rows = needed(range(len(engine.table)), enough) if len(engine.table) else []
    story._cite(rows)
    return engine.on_rows(rows) if rows else engine


def _tell_truth(engine: Engine, story: Explanation) -> Sequence[str]:
    """Gives the columns that the cited rows need, beside those of the steps."""
    row, truth = story.row, story.truth
    if engine.problem.rules:
        engine = _under_changed_rules(engine, story)
    evidence, closure = Evidence(engine), engine.closure(row)
    holder = evidence.holder(row)
    if truth not in (Truth.TRUE, Truth.INC):
        story.lines.append("It is not potentially true: no row holds all of it, even after the chase.")
    elif holder is None:
        story._blame_the_rules("It is potentially true by the changed rules.")
    else:
        story.lines.append(f"It is potentially true: {story._name(holder)} holds it.")
        evidence.tell_held(story, row, holder)
    if "truth" in engine.problem.rules.swapped:  # the closure may then have nothing to do with it
        negation = "not " if truth in (Truth.TRUE, Truth.UNKN) else ""
        story._blame_the_rules(f"It is {negation}potentially false by the changed rules.")
        return engine.table.attributes
    options = {name: ordered(closure[name]) for name in evidence.chased.attributes if name in closure}
    if truth in (Truth.TRUE, Truth.UNKN):
        gained = {name: values[0] for name, values in options.items() if name not in row}
        adds = f"adds only {display.assignment(gained)}" if gained else "adds nothing"
        story.lines.append(f"It is not potentially false: its closure {adds}.")
        if gained and not engine.problem.rules:
            story._derive(evidence.trace(gained, row), [(PROBE, *cell) for cell in gained.items()])
        return ()
    trace = evidence.trace((name for name in options if len(options[name]) > 1), row)
    pair = trace.first_two(PROBE, options)
    if not pair:
        story._blame_the_rules("It is potentially false by the changed rules.")
        return engine.table.attributes
    (_, attribute, one), (_, _, other) = pair
    story.clash = (attribute, one, other)
    both = " and ".join(display.assignment({attribute: value}) for value in (one, other))
    story.lines.append(f"It is potentially false: its closure has both {both}.")
    story._derive(trace, pair)
    return ()


def explain_truth(engine: Engine, row: Row) -> Explanation:
    truth, evidence = engine.truth(row), Evidence(engine)
    story = Explanation(engine.table, row, truth, lines=[f"{display.assignment(row)} is {truth}."])
    columns = _tell_truth(engine, story)
    if violations := violations_of(engine, lambda whole: row.items() <= whole.items()):
        story.lines.append("Tuples of D* that hold it violate denial constraints, which bear only on the repairs:")
        tell_violations(evidence, story, violations)
    if story._needs_trace:
        trace_truth(engine, story)
    return evidence.finish(story, columns)
