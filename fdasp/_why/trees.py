"""Steps as trees of text. What is routine in our own encodings is folded, so that a user's rules stand out."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from fdasp._driver import terms
from fdasp._why.steps import ATOMS, Step, Writer

_MOST_ROWS, _DEEPEST = 3, 40
_TRUE = ("given", "derived", "guessed", "external")
_FAILING = ("underived", "failure")
_LITERALS = ("test", "aggregate", "condition")


class Folding(NamedTuple):
    rows: float = 1
    """A step that our rules derive from so many rows, without a guess, is one line."""
    is_narrow: bool = False
    """Each of our rules is shown to fail in one way, and only one of those for a private predicate."""
    depth: float = math.inf
    """So far below a user's step, only the ends of ours are shown: guesses, what fails, and the user's next steps."""


_FOLDINGS = (Folding(), Folding(math.inf), *(Folding(math.inf, True, depth) for depth in (math.inf, 4, 2, 1)))


class Trees:
    """With `private`, nothing is folded."""

    def __init__(self, steps: Sequence[Step], writer: Writer, private: bool) -> None:
        self._steps, self._writer, self._private = steps, writer, private
        self._told: set[int] = set()
        self._folding = Folding()
        self._below = cache(lambda number: self.reached([number]))
        self._rows = cache(lambda number: set(writer.rows_of(steps[number])))

    def tree(self, root: int, room: int) -> list[str]:
        """Folded as little as will let it fit so many lines. A user's own steps are shown in any case."""
        told = self._told
        for folding in _FOLDINGS:
            self._folding, self._told = folding, set(told)
            if len(lines := list(self._lines(root, "", 0, 0))) <= room or self._private:
                break
        return lines

    def reached(self, roots: Iterable[int]) -> list[int]:
        """These steps and all that they rest on."""
        found: dict[int, None] = {}
        pending = list(roots)[::-1]
        while pending:
            if (number := pending.pop()) not in found:
                found[number] = None
                pending += reversed(self._steps[number].premises)
        return list(found)

    def rows(self, numbers: Iterable[int]) -> list[int]:
        return sorted({row for number in numbers for row in self._rows(number)})

    # What is shown.

    def _is_routine(self, number: int, most_rows: float) -> bool:
        if self._private or self._steps[number].is_users:
            return False
        below = [self._steps[item] for item in self._below(number)]
        if any(step.is_users or step.is_open or not step.holds or step.kind in _FAILING for step in below):
            return False
        return len(self.rows(self._below(number))) <= most_rows

    def _is_hidden(self, step: Step, parent: Step, is_deep: bool) -> bool:
        """Its premises then take its place."""
        if self._private or parent.is_users or step.is_users:
            return False
        if parent.kind == "failure" and step.kind in _TRUE and not parent.is_private:
            return False
        if is_deep:
            is_end = (step.is_open or step.kind == "underived") and not step.is_private
            return not is_end and step.holds
        return step.is_private or (step.kind in _LITERALS and step.holds and parent.kind != "failure")

    def _premises(self, step: Step) -> list[int]:
        """Of our own rules that fail to derive an atom, perhaps only those that get furthest."""
        if self._private or step.kind != "underived":
            return list(step.premises)
        ours = [item for item in step.premises if not self._steps[item].is_users]
        furthest = max((self._steps[item].passed for item in ours if step.is_private), default=0)
        kept = [item for item in ours if self._steps[item].passed >= furthest]
        if self._folding.is_narrow:
            kept.sort(key=lambda item: -len(self._below(item)))
            kept = [*{step.is_private or self._steps[item].rule: item for item in reversed(kept)}.values()]
        return [item for item in step.premises if item in kept or item not in ours]

    def _shown_premises(self, number: int, is_deep: bool) -> list[int]:
        parent, found = self._steps[number], []
        pending, seen = [(item, parent) for item in reversed(self._premises(parent))], {number}
        while pending:
            item, above = pending.pop()
            if item in seen:
                continue
            seen.add(item)
            step = self._steps[item]
            is_stated = self._private or above.is_users or above.kind in ("failure", "constraint") or not above.holds
            is_stated |= above is parent and step.kind == "absent"
            if self._is_hidden(step, above, is_deep):
                pending += [(premise, step) for premise in reversed(self._premises(step))]
            elif is_stated or not (item in self._told or self._is_routine(item, 0)):
                found.append(item)
        return found or list(parent.premises if parent.kind == "failure" else ())

    def _says_more(self, number: int) -> bool:
        """A rule of ours that fails on nothing but private atoms does not."""
        step, *below = (self._steps[item] for item in self._below(number))
        is_idle = step.kind == "failure" and all(item.is_private and item.kind not in _TRUE for item in below)
        return self._private or step.is_users or not is_idle

    # How it is written.

    def _label(self, step: Step) -> str:
        writer = self._writer
        text = writer.atom(step.text) if step.kind in ATOMS else step.text
        values = writer.values(step) if step.is_users or self._private or step.kind not in ATOMS else ""
        rule = f"{step.rule} with {values}" if values else step.rule
        verdict = "holds" if step.holds else "fails"
        match step.kind:
            case "given" if (cell := terms.parse(step.text)[0]).name == "cell" and len(cell.arguments) == 3:
                return f"{writer.row(cell.arguments[0])} has {writer.cells([cell.arguments[1:]])}"
            case "given":
                return f"{text} is given"
            case "derived":
                return f"{text}, by {rule}"
            case "guessed" | "external":
                return f"{text}, {step.kind} at {rule}"
            case "absent":
                return f"{text} is absent" + ("; ask why to go on" if step.more else "")
            case "underived":
                return f"{text} is absent" + ("" if step.premises else ": it is not given, and no rule leads to it")
            case "failure":
                cause = "" if self._steps[step.premises[0]].kind not in _TRUE else ", because of this atom under not"
                return f"{rule} does not fire{cause}" + (f" (and {step.more:,} more like it)" if step.more else "")
            case "unchosen" if text == "external":
                return f"{rule} makes it external, and it is not true in this model"
            case "unchosen":
                return f"{rule} allows it, but this model leaves it out"
            case "constraint":
                return f"{rule}  {text}"
            case "preference":
                weight, priority, *rest = terms.parse(text)[0]
                return f"[{','.join([f'{weight}@{priority}', *map(writer.term, rest)])}], by {rule}"
            case "test":
                return f"{writer.text(text)} {verdict}"
            case "undefined":
                return f"{text} has a term without a value"
        total = f": its value is {writer.text(step.total)}" if step.total else ""
        return f"{text} {verdict}{total}" + (f" ({step.more:,} more elements are not traced)" if step.more else "")

    def _from_rows(self, number: int) -> str:
        found = self.rows(self._below(number))
        rows = [] if self._rows(number).issuperset(found) else [*map(self._writer.row, found)]
        more = f" and {len(rows) - _MOST_ROWS:,} more" if len(rows) > _MOST_ROWS else ""
        return f", from {', '.join(rows[:_MOST_ROWS])}{more}" if rows else ""

    def _lines(self, number: int, indent: str, depth: int, ours: int) -> Iterator[str]:
        """`ours` is the number of our own steps just above it."""
        step = self._steps[number]
        label, is_repeated = self._label(step), number in self._told
        self._told.add(number)
        if is_repeated:
            yield label + (", as above" if step.premises else "")
        elif depth and self._is_routine(number, self._folding.rows):
            yield label + self._from_rows(number)
        elif depth == _DEEPEST and step.premises:
            yield label + "; ask why to go on"
        else:
            ours = 0 if step.is_users else ours + 1
            is_deep = ours > self._folding.depth
            yield label + (self._from_rows(number) if is_deep and step.kind in ("derived", "guessed") else "")
            premises = [item for item in self._shown_premises(number, is_deep) if not depth or self._says_more(item)]
            for item in premises:
                corner, beside = ("└─ ", "   ") if item == premises[-1] else ("├─ ", "│  ")
                first, *others = self._lines(item, indent + beside, depth + 1, ours)
                yield from (indent + corner + first, *others)
