"""The result of `why`, and its text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fdasp._model.results import Told
from fdasp._model.values import Record
from fdasp._why.steps import Step, Writer
from fdasp._why.trees import Trees

_MOST_TOLD, _SCREEN = 5, 20
_VERDICTS = {
    "always": "holds in every {}model",
    "sometimes": "holds in some {}models, and not in others",
    "never": "holds in no {}model",
}


@dataclass
class Why(Told):
    """The result of `why`, which prints as its `lines`.

    `holds` is always, sometimes or never. `rules` are the file and line of each rule that the reason uses, and `cited`
    the positions, from 0, of the input rows that it names.

    `to_dict()` adds `case`, `cost`, `other_cost`, `choices`, `rows`, `roots` and `steps`. A step has a `text`, a
    `rule`, the `values` of its variables, the positions of its `premises`, and a `kind`:

    - `given`, `derived`, `guessed`, `external`: an atom that holds.
    - `absent`, `underived`: one that does not. The premises of an `underived` one are its rules.
    - `failure`, `unchosen`: an instance of a rule in which a literal fails, or whose choice the model leaves out.
    - `test`, `aggregate`, `condition`, `theory`: another literal, which `holds` or not. `more` counts the elements not
      traced.
    - `undefined`, `unsolved`: a literal with a term that has no value; literals that fail only together.
    - `constraint`, `preference`: an instance of one.
    """

    atom: str
    holds: str
    lines: list[str]
    rules: list[str]
    cited: list[int]
    _details: dict[str, Any] = field(repr=False)
    columns = ("step", "kind", "text", "rule", "values", "premises")

    def __repr__(self) -> str:
        return str(self)

    def records(self) -> Iterator[Record]:
        for number, step in enumerate(self._details["steps"]):
            values = ", ".join(f"{name}={value}" for name, value in step["values"].items())
            yield number, step["kind"], step["text"], step["rule"], values, " ".join(map(str, step["premises"]))

    def to_dict(self) -> dict[str, Any]:
        head = {"atom": self.atom, "holds": self.holds, "rules": self.rules, "cited": self.cited}
        return {**head, **self._details, "lines": self.lines}


def _cost(cost: Mapping[int, int]) -> str:
    return ", ".join(map(str, cost.values()))


class _WhyTeller:
    """`found` is what jobs/verdict.py gives."""

    def __init__(self, found: Mapping[str, Any], steps: Sequence[Step], writer: Writer, private: bool) -> None:
        self._found, self._steps, self._writer = found, steps, writer
        self.trees, self.lines = Trees(steps, writer, private), list[str]()
        self.roots: dict[str, list[int]] = {}

    def _tell(self, part: str, heading: str, roots: Sequence[int], room: int = _SCREEN) -> None:
        """`room` is the number of lines to aim at."""
        self.roots[part] = list(roots)
        if roots:
            self.lines += ["", heading]
        for root in roots[:_MOST_TOLD]:
            self.lines += [f"  {line}" for line in self.trees.tree(root, room // len(roots[:_MOST_TOLD]))]
        if len(roots) > _MOST_TOLD:
            self.lines.append(f"  and {len(roots) - _MOST_TOLD:,} more")

    def _derivation(self, heading: str, room: int = _SCREEN) -> None:
        """The goal's rule is not the user's, so its first premise is the root."""
        self._tell("derivation", heading, self._steps[self._found["derivation"]].premises[:1], room)

    def _absence(self, heading: str, room: int = _SCREEN) -> None:
        failure = self._steps[self._found["absence"]].premises[0]
        self._tell("absence", heading, self._steps[failure].premises, room)

    def choices(self, side: int) -> list[str]:
        """Those of one model that the other does not make. A repair is known by its choices, without its tuples."""
        both: list[list[str]] = self._found["choices"]
        has_choices = any(text.startswith("choice(") for own in both for text in own)
        told = (text for text in both[side] if not (has_choices and text.startswith("keep(")))
        return sorted(map(self._writer.choice, told))

    def _tell_choices(self, *openings: str) -> None:
        for side, opening in enumerate(openings):
            found = self.choices(side)
            more = f"; and {len(found) - _MOST_TOLD:,} more" if len(found) > _MOST_TOLD else ""
            told = f"chooses: {'; '.join(found[:_MOST_TOLD])}{more}" if found else "only chooses less."
            self.lines.append(f"{opening} {told}")

    def _preference(self) -> None:
        found = self._found
        self.lines.append(
            f"A preference excludes it: the best model with it costs {_cost(found['other_cost'])}, "
            f"and the optimum is {_cost(found['cost'])}."
        )
        for rule, change in found["changes"].items():
            if change:
                amount = f"{abs(change):,} {'more' if change > 0 else 'less'}"
                self.lines.append(f"At priority {found['level']}, {rule} costs {amount} with it.")
        self._tell_choices("That model", "The optimum")
        self._tell("paid_with_it", "Only that model has these weights:", found["paid"][0], _SCREEN // 4)
        self._tell("paid_by_the_optimum", "Only the optimum has these:", found["paid"][1], _SCREEN // 4)

    def tell(self) -> None:
        found = self._found
        match found["case"]:
            case "derived":
                if found["other_cost"]:
                    costs = _cost(found["other_cost"]), _cost(found["cost"])
                    self.lines.append("The best model without it costs {}, and the optimum is {}.".format(*costs))
                self._derivation("Its derivation in one model:" if found["is_open"] else "Its derivation:")
            case "no rule":
                scope = ", with or without the constraints. In one model"
                self._absence(f"No rule fires{'' if self._steps[found['absence']].in_every_model else scope}:")
            case "preference":
                self._preference()
            case "choice":
                self._tell_choices("A model with it", "One without it")
                self._derivation("In the first:", _SCREEN // 2)
                if "absence" in found:
                    self._absence("In the second:", _SCREEN // 2)
            case other:
                if other == "no model":
                    self.lines.append("There is no stable model at all.")
                subject = "Every candidate" if other == "no model" else "Every model with it"
                several = len(found["constraints"]) > 1
                broken = "one of these constraints, and each of them is needed" if several else "this constraint"
                self._tell("constraints", f"{subject} would break {broken}:", found["constraints"])


def told(atom: str, found: Mapping[str, Any], steps: Sequence[Step], writer: Writer, private: bool) -> Why:
    teller = _WhyTeller(found, steps, writer, private)
    teller.lines.append(f"{atom} {_VERDICTS[found['holds']].format('optimal ' if found.get('cost') else '')}.")
    if "note" in found:
        teller.lines.append(found["note"])
    teller.tell()
    used = teller.trees.reached(root for roots in teller.roots.values() for root in roots)
    number = {old: new for new, old in enumerate(used)}
    rows = teller.trees.rows(used)
    details = {
        "case": found["case"],
        "cost": list(found.get("cost", {}).values()),
        "other_cost": list(found["other_cost"].values()) if found.get("other_cost") else None,
        "choices": {"with": teller.choices(0), "without": teller.choices(1)} if "choices" in found else None,
        "rows": [writer.table.citation(row - 1) for row in rows if writer.table is not None],
        "roots": {part: [number[root] for root in roots] for part, roots in teller.roots.items()},
        "steps": [steps[at].to_dict() | {"premises": [number[item] for item in steps[at].premises]} for at in used],
    }
    rules = [*dict.fromkeys(filter(None, (steps[at].rule for at in used)))]
    return Why(atom, found["holds"], teller.lines, rules, [row - 1 for row in rows], details)
