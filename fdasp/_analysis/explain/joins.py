"""Why a tuple is, or is not, in the answer of a join: the rows that make it, and a repair that lacks it."""

from itertools import product

from fdasp._analysis.explain.evidence import Evidence
from fdasp._analysis.explain.rules import rules_choose, trace_answer
from fdasp._analysis.explain.story import Explanation
from fdasp._engine.engine import Engine
from fdasp._model import boxes, display
from fdasp._model.boxes import NULL, Values
from fdasp._model.kinds import AnswerKind
from fdasp._model.query import Match, Query
from fdasp._model.several import owners
from fdasp._model.values import Choice, Conflict, Record, Row, ordered, row_order

_MOST_TOLD, _MOST_WEIGHED = 5, 200
_VERDICTS = {
    ("up", True): "Every repair keeps all the tuples of some match.",
    ("up", False): "Some repair keeps no match whole.",
    ("down", True): "All the tuples of one match are in every repair.",
    ("down", False): "Each match has a tuple that some repair lacks.",
    ("possible", True): "Some repair keeps all the tuples of a match.",
    ("possible", False): "No repair keeps all the tuples of a match.",
}


class _JoinTeller:
    def __init__(self, engine: Engine, query: Query, story: Explanation) -> None:
        self._engine, self._query, self._story, self._evidence = engine, query, story, Evidence(engine)
        self._chased, self._tables = engine.chased(), {table.name: table for table in engine.problem.tables}
        self._unnamed: list[str] = []
        """A column by which to show a row, of a table that the query joins without naming any."""
        self._conflicts = {(item.dependency, item.left): item for item in engine.conflicts()}

    def _holders(self, match: Match) -> list[tuple[Row, int | None]]:
        """Each of its tuples on the named columns, with a row whose box has it."""
        found = []
        for position, (name, row) in enumerate(zip(match.block.tables, match.tuples, strict=True)):
            named = [slot.attribute for slot in match.block.slots if slot.position == position]
            own = {attribute: row[attribute] for attribute in named if attribute in row}
            nulls = [attribute for attribute in named if attribute not in row]
            found.append((own, self._evidence.holder(own, self._tables[name].rows, nulls)))
        return found

    def _box(self, row: Row, index: int) -> dict[str, Values]:
        """The row's box, narrowed to the tuple."""
        box = {name: column[index] for name, column in zip(self._chased.attributes, self._chased.columns, strict=True)}
        return box | {name: frozenset([value]) for name, value in row.items()}

    def _conflicts_of(self, box: dict[str, Values]) -> list[Conflict]:
        sites = ((item, key) for item in self._chased.dependencies for key in product(*map(box.__getitem__, item.left)))
        return [self._conflicts[site] for site in sites if site in self._conflicts and box[site[0].right]]

    def _is_safe(self, holders: list[tuple[Row, int | None]]) -> bool:
        return all(index is not None and not self._conflicts_of(self._box(row, index)) for row, index in holders)

    def tell_matches(self, matches: list[Match]) -> list[dict[str, Values]]:
        """Those in no conflict come first. It gives the boxes of their tuples."""
        story = self._story
        in_order = sorted(matches, key=lambda match: [row_order(row.values()) for row in match.tuples])
        weighed = sorted(map(self._holders, in_order[:_MOST_WEIGHED]), key=lambda holders: not self._is_safe(holders))
        for holders in weighed[:_MOST_TOLD]:
            safety = ", and are in no conflict" if self._is_safe(holders) else ""
            story.lines.append(f"These tuples of D* match and yield it{safety}:")
            for row, index in holders:
                place = "by the changed rules" if index is None else f"from {story._name(index)}"
                story.lines.append(f"  {display.assignment(row) or 'any tuple'}, {place}")
            for row, index in holders:
                if index is not None and not row:
                    self._unnamed += list(self._engine.table.row(index))[:1]
                if index is not None:
                    self._evidence.tell_held(story, row, index)
        if len(matches) > _MOST_TOLD:
            story.lines.append(f"And {display.counted(len(matches) - _MOST_TOLD, 'more match', 'more matches')}.")
        return [self._box(row, index) for holders in weighed for row, index in holders if index is not None]

    def tell_conflicts(self, held: list[dict[str, Values]]) -> None:
        named = self._query.named
        found = dict.fromkeys(item for box in held for item in self._conflicts_of(box))
        for item in sorted(found, key=lambda item: item.dependency.right not in named)[:_MOST_TOLD]:
            self._evidence.tell_conflict(self._story, item)

    def tell_references(self, held: list[dict[str, Values]]) -> None:
        """The foreign keys that the tuples rest on, in turn those of the rows that they refer to, and so on."""
        dangling = {(key, value) for key, _, value in self._engine.dangling}
        pairs, held = [], list(held)
        for key in reversed(self._engine.problem.references):
            values = NULL.union(*(box[key.column] for box in held))
            pairs += [(key, value) for value in ordered(values)]
            targets = self._chased.columns[self._chased.attributes.index(key.target)]
            held += [self._box({}, index) for index, own in enumerate(targets) if not values.isdisjoint(own)]
        for key, value in sorted(pairs, key=lambda pair: pair not in dangling)[:_MOST_TOLD]:
            fate = "no row has that value" if (key, value) in dangling else "a repair must keep a tuple with that value"
            self._story.lines.append(f"{display.assignment({key.column: value})} refers to {key.target}, and {fate}.")

    def tell_lacking(self, choices: list[Choice], held: list[dict[str, Values]], is_whole: bool) -> None:
        """`held` are the boxes of all the matches, if `is_whole`. A choice for their own value then does no harm."""
        story, owner = self._story, owners(self._tables.values())
        referred = {owner[key.target] for key in self._engine.problem.references}
        wanted: dict[Conflict, set[object]] = {}
        for box in held:
            for item in self._conflicts_of(box):
                wanted.setdefault(item, set()).update(box[item.dependency.right])
        for choice in sorted(choices, key=display.choice):
            against = wanted.get(self._conflicts[choice.dependency, choice.left], set()) - {choice.value}
            if against or not is_whole or owner.get(choice.dependency.right) in referred:
                story.choices.append(choice)
        if not story.choices:
            return story.lines.append(_VERDICTS["up", False])
        story.lines.append("But a repair that makes these choices keeps no match whole:")
        story.lines += [f"  {display.choice(item)}" for item in story.choices]
        for dependency, left, value in story.choices[:_MOST_TOLD]:
            conflict = self._conflicts[dependency, left]
            others = sorted(conflict.values, key=lambda item: item not in wanted.get(conflict, ()))
            self._evidence.tell_conflict(story, conflict, [*[item for item in others if item != value][:1], value])

    def finish(self) -> Explanation:
        chosen = boxes.attributes_of(item.dependency for item in self._story.choices)
        return self._evidence.finish(self._story, [*self._query.named, *chosen, *self._unnamed])


def explain_join(engine: Engine, answer: Record, query: Query, kind: AnswerKind) -> Explanation:
    story = Explanation(engine.table, dict(zip(query.select, answer, strict=True)))
    teller, matches = _JoinTeller(engine, query, story), engine.matches(query, answer)
    (choices,) = engine.lacking(query, [answer]) if kind.name == "up" else [None]
    story.in_answer = choices is None if kind.name == "up" else answer in engine.answers(query, kind.name)
    story.lines.append(f"{display.assignment(story.row)} is {'in' if story.in_answer else 'not in'} {kind.symbol}.")
    if not matches:
        story.lines.append("No tuples of D* match and yield it.")
        if not kind.is_stock:
            trace_answer(engine, story, query, answer, kind)
        return story
    held = teller.tell_matches(matches)
    if choices is not None:
        teller.tell_lacking(choices, held, len(matches) <= _MOST_WEIGHED)
    elif verdict := _VERDICTS.get((kind.name, story.in_answer)):
        story.lines.append(verdict)
        if not story.in_answer:
            teller.tell_conflicts(held)
    if kind.name != "all" and not story.in_answer:
        teller.tell_references(held)
    if not kind.is_stock or story._needs_trace or rules_choose(engine, kind):
        trace_answer(engine, story, query, answer, kind)
    return teller.finish()
