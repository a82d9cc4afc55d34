"""Why a tuple is, or is not, in an answer."""

from functools import cache

from fdasp._analysis.explain.evidence import Evidence, tell_violations, violations_of
from fdasp._analysis.explain.rules import rules_choose, trace_answer
from fdasp._analysis.explain.story import Explanation
from fdasp._engine.engine import Engine
from fdasp._model import boxes, display
from fdasp._model.boxes import Box
from fdasp._model.errors import InputError
from fdasp._model.kinds import AnswerKind
from fdasp._model.query import Query
from fdasp._model.values import Conflict, Row, Violation, ordered, row_order

_MOST_TOLD = 5
_KEPT = {
    ("up", True): "Every repair keeps a tuple that yields it.",
    ("up", False): "Some repair keeps no tuple that yields it.",
    ("down", True): "One of the tuples that yield it is in every repair.",
    ("down", False): "Each tuple that yields it is missing from some repair.",
    ("possible", True): "Some repair keeps a tuple that yields it.",
    ("possible", False): "No repair keeps a tuple that yields it.",
}


class _Teller:
    def __init__(self, engine: Engine, query: Query, story: Explanation) -> None:
        self.engine, self.query, self.story, self.evidence = engine, query, story, Evidence(engine)
        self.chased = engine.chased()
        self.answer = tuple(story.row[name] for name in query.select)
        self.conflicts = {(item.dependency, item.left): item for item in engine.conflicts()}
        # A user's rule may state a conflict of what is no dependency.
        self.dependencies = dict.fromkeys([*self.chased.dependencies, *(item for item, _ in self.conflicts)])
        cells = list(zip(self.chased.positions(story.row), story.row.values(), strict=True))
        self.holding = [box for box in engine.boxes() if all(value in box[at] for at, value in cells)]
        self.projection = engine.projection(query, self.holding)
        # The boxes of a conflict share its values, so what is found out about those is found once.
        self._least = cache(lambda _, values: ordered(values)[0])  # by column, since 1 equals True
        first_yielding, named = cache(self._first_yielding), boxes.picker(self.projection.positions)
        self.witnesses = [self._tuple(box, found) for box in self.holding if (found := first_yielding(named(box)))]

    def _first_yielding(self, named: Box) -> Row | None:
        """The least tuple that yields the answer, in a box over the columns that the query names."""
        row, names = self.story.row, self.query.named
        narrowed = (frozenset([row[name]]) if name in row else own for name, own in zip(names, named, strict=True))
        found = [record for record in boxes.records(tuple(narrowed)) if self.projection.yields(record) == self.answer]
        return dict(zip(names, min(found, key=row_order), strict=True)) if found else None

    def _tuple(self, box: Box, fixed: Row) -> Row:
        pairs = zip(self.chased.attributes, box, strict=True)
        return {name: fixed.get(name, self._least(name, values)) for name, values in pairs if values}

    def _conflicts_of(self, row: Row) -> list[Conflict]:
        keys = ((item, tuple(map(row.get, item.left))) for item in self.dependencies if item.right in row)
        return [self.conflicts[key] for key in keys if key in self.conflicts]

    def _tell_tuple(self, row: Row, verb: str) -> None:
        holder = self.evidence.holder(row)
        place = "" if holder is None else f", from {self.story._name(holder)},"
        named = {name: value for name, value in row.items() if name in self.query.named}
        self.story.lines.append(f"A tuple of D* with {display.assignment(named)}{place} {verb}.")
        if holder is not None:
            self.evidence.tell_held(self.story, row, holder)

    def _tell_each(self, rows: list[Row], verb: str, with_conflict: bool = False) -> None:
        for row in rows[:_MOST_TOLD]:
            self._tell_tuple(row, verb)
            if with_conflict and (conflicts := self._conflicts_of(row)):
                self.evidence.tell_conflict(self.story, conflicts[0])
        if len(rows) > _MOST_TOLD:
            self.story.lines.append(
                f"The same holds for {display.counted(len(rows) - _MOST_TOLD, 'more box', 'more boxes')}."
            )

    def _tell_lacking(self) -> None:
        self._tell_each(self.witnesses, "yields it")
        (choices,) = self.engine.lacking(self.query, [self.answer])
        self.story.choices = sorted(choices or (), key=display.choice)
        if not choices:
            self.story._blame_the_rules("Under the changed rules, some repair leaves out every such tuple.")
            return
        self.story.lines.append("But a repair that makes these choices keeps no tuple that yields it:")
        self.story.lines += [f"  {display.choice(item)}" for item in self.story.choices]
        for dependency, left, value in self.story.choices:
            conflict = self.conflicts[dependency, left]
            wanted = [row[dependency.right] for row in self.witnesses if conflict in self._conflicts_of(row)]
            others = [item for item in (*wanted, *conflict.values) if item != value]
            self.evidence.tell_conflict(self.story, conflict, [*others[:1], value])

    def _yields_it(self, row: Row) -> bool:
        if not self.story.row.items() <= row.items():
            return False
        return self.projection.yields(tuple(map(row.get, self.query.named))) == self.answer

    def _tell_denied(self, kind: str, violations: list[Violation]) -> None:
        """A repair is not known by its choices then, and a tuple in no conflict may still be left out."""
        story = self.story
        denied = {frozenset(row.items()) for item in violations for row in item if row is not None}
        safe = [row for row in self.witnesses if frozenset(row.items()) not in denied and not self._conflicts_of(row)]
        if story.in_answer and safe:
            self._tell_tuple(safe[0], "yields it, and is in no conflict or violation")
        else:
            story.lines.append(_KEPT[kind, bool(story.in_answer)])
            self._tell_each(self.witnesses, "yields it", with_conflict=True)
        story.lines.append("Tuples that yield it violate denial constraints:")
        tell_violations(self.evidence, story, violations)

    def tell(self, kind: str) -> None:
        story, witnesses = self.story, self.witnesses
        if (kind, True) in _KEPT and (violations := violations_of(self.engine, self._yields_it)):
            return self._tell_denied(kind, violations)
        safe = [row for row in witnesses if not self._conflicts_of(row)]
        inside = [
            item
            for row in witnesses[:1]
            for item in self._conflicts_of(row)
            if {*item.dependency.left, item.dependency.right} <= set(self.query.select)
        ]
        if not self.holding:
            story.lines.append("No tuple of D* holds it.")
        elif not witnesses:
            story.lines.append("Every tuple of D* that holds it fails the condition.")
            self._tell_each([self._tuple(box, story.row) for box in self.holding], "fails it")
        elif story.in_answer and kind in ("all", "consistent"):
            self._tell_tuple(witnesses[0], "yields it")
            if kind == "consistent":
                story.lines.append("No dependency within the SELECT list is violated on it.")
        elif story.in_answer and safe:
            self._tell_tuple(safe[0], "yields it and is in no conflict, so every repair keeps it")
        elif story.in_answer and kind == "possible":
            story.lines.append("The tuples that yield it are in conflicts, and some repair keeps one of them.")
            self._tell_each(witnesses, "yields it", with_conflict=True)
        elif story.in_answer:
            story.lines.append("The tuples that yield it are in conflicts, but no repair leaves them all out.")
            self._tell_each(witnesses, "yields it", with_conflict=True)
        elif kind == "up":
            self._tell_lacking()
        elif kind == "down" and not safe:
            story.lines.append("Each tuple that yields it is in a conflict, so each is missing from some repair.")
            self._tell_each(witnesses, "yields it", with_conflict=True)
        elif kind == "consistent" and inside:
            self._tell_tuple(witnesses[0], "yields it, but it is inc in the answer")
            self.evidence.tell_conflict(story, inside[0])
        else:
            self._tell_tuple(witnesses[0], "yields it, but the changed rules leave it out")
            story._needs_trace = True


def _tell_stock(teller: _Teller, kind: AnswerKind) -> None:
    engine, story = teller.engine, teller.story
    if kind.name == "up":  # one tuple is quicker to decide than the whole answer
        story.in_answer = engine.lacking(teller.query, [teller.answer]) == [None]
    else:
        story.in_answer = teller.answer in engine.answers(teller.query, kind.name)
    story.lines.append(f"{display.assignment(story.row)} is {'in' if story.in_answer else 'not in'} {kind.symbol}.")
    teller.tell(kind.name)


def _explain_own(engine: Engine, story: Explanation, query: Query, kind: AnswerKind) -> Explanation:
    """Only the rules say what a user's kind of answer means."""
    answer = tuple(story.row[name] for name in query.select)
    story.in_answer = answer in engine.answers(query, kind.name)
    standing = "in" if story.in_answer else "not in"
    story.lines.append(f"{display.assignment(story.row)} is {standing} the answer {kind.symbol}.")
    trace_answer(engine, story, query, answer, kind)
    story._list_rows([*story.row, *query.named])
    return story


def explain_answer(engine: Engine, row: Row, query: Query, kind: AnswerKind) -> Explanation:
    if set(row) != set(query.select):
        raise InputError(f"tuple: give one value for each selected column, and no other: {', '.join(query.select)}")
    story = Explanation(engine.table, row, engine.truth(row))
    if not kind.is_stock:
        return _explain_own(engine, story, query, kind)
    teller = _Teller(engine, query, story)
    _tell_stock(teller, kind)
    if story._needs_trace or rules_choose(engine, kind):
        lost = [] if story.in_answer else teller.witnesses
        trace_answer(engine, story, query, teller.answer, kind, *lost[:1])
    told = [
        item.dependency for item in teller.conflicts.values() if story.clash and item.dependency.right == story.clash[0]
    ]
    return teller.evidence.finish(
        story, [*query.named, *boxes.attributes_of(told + [item.dependency for item in story.choices])]
    )
