"""Where an explanation rests on changed rules, `why` traces those."""

from fdasp._analysis.explain.story import Explanation
from fdasp._driver import facts, library, terms
from fdasp._driver.linking import narrow_the_repairs
from fdasp._engine.engine import Engine
from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp._model.kinds import AnswerKind
from fdasp._model.query import Query
from fdasp._model.values import Record, Row
from fdasp._why import asking

_PATIENCE = 20.0
"""In seconds. A trace runs the whole chase in clingo, which the rest of an explanation may not need."""
_PREDICATES = {"all": "answer", "consistent": "consistent_answer", "up": "up", "possible": "up"}


def _trace(engine: Engine, story: Explanation, atom: str, query: Query | None, probe: Row | None) -> None:
    try:
        with watch.watching(watch.current().limited(_PATIENCE)):
            story.why = asking.why(engine, atom, query, probe)
    except LimitError as error:
        watch.check()
        story.lines.append(f"The rules were not traced ({error}). `fdasp why` does that for the atom {atom}")
        return
    story._cite(story.why.cited if query else ())  # those of a truth value are enough to give it alone
    story.lines += ["", f"By the rules, {story.why.lines[0]}", *story.why.lines[1:], ""]


def rules_choose(engine: Engine, kind: AnswerKind) -> bool:
    """Whether the answer ranges over repairs that the rules narrow or redefine."""
    rules = engine.problem.rules
    is_redefined = not rules.swapped.keys().isdisjoint(library.OVER_TUPLES)
    return kind.mode != "models" and bool(rules) and (is_redefined or narrow_the_repairs(rules))


def trace_truth(engine: Engine, story: Explanation) -> None:
    _trace(engine, story, f"truth(table,t,{story.truth})", None, story.row)


def trace_answer(
    engine: Engine, story: Explanation, query: Query, answer: Record, kind: AnswerKind, witness: Row | None = None
) -> None:
    """ans↓ asks for one tuple in every repair, so it is traced for a `witness` that yields the answer."""
    term = terms.nest(map(engine.codec.spell, query.coded, answer))
    if not kind.is_stock:
        atom = f"answer({kind.name},{term})"
    elif kind.name != "down":
        atom = f"{_PREDICATES[kind.name]}({term})"
    elif witness is not None:
        atom = f"down({term},{facts.tuple_name(witness, engine.codec)})"
    else:
        return
    _trace(engine, story, atom, query, None)
