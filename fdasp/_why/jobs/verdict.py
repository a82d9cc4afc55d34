"""Whether a goal holds in every optimal model, in some or in none, and why.

The verdict comes from the program as it is: one optimal model, and the best model that differs from it on the goal.
Where no stable model has the goal, the program is ground again, with a switch on each constraint.
"""

from collections import Counter
from collections.abc import Generator, Mapping
from typing import Any

import clingo
from clingo import Symbol

from ..._driver.jobs.models import Log
from .clauses import SWITCH, THEORY, Clause, variables_of
from .matching import Grounding
from .program import TracedProgram
from .searches import ARGUMENTS, Solution, as_good, at_fault, best, has_model, lean_to
from .tracing import Tracer
from .truth import Instance, Model

_MOST_TRACED = 3


class _Inquiry:
    def __init__(self, log: Log, rules: str, facts: str, program: TracedProgram, asked: Mapping[str, Any]) -> None:
        self._program, self._asked, self._goal = program, asked, clingo.Function(asked["goal"])
        shows = "".join(f" #show {signature}." for signature in (*asked["open"], f"{THEORY}/2"))
        self._facts, self._beside = facts, f"\n{program.names_for_theory_atoms()}{shows}"
        self._rules = rules + self._beside
        self._grounding = Grounding(log, self._rules, facts, ARGUMENTS)
        self._tracers: list[Tracer] = []
        self.steps: list[dict[str, Any]] = []

    def _tracer(self, solution: Solution, grounding: Grounding | None = None) -> Tracer:
        self._tracers.append(Tracer(self._program, Model(grounding or self._grounding, solution.atoms), self.steps))
        return self._tracers[-1]

    def finish(self) -> None:
        for tracer in self._tracers:
            tracer.finish()

    def _derivation(self, solution: Solution) -> dict[str, Any]:
        """With the reasons for the absent premises of the predicates to `follow`."""
        tracer = self._tracer(solution)
        root = tracer.holds(self._goal)
        tracer.finish()
        for step in [item for item in self.steps if item["text"].partition("(")[0] in self._asked["follow"]]:
            for position, number in enumerate(step.get("premises", ())):
                if self.steps[number]["kind"] == "absent":
                    step["premises"][position] = tracer.lacks(clingo.parse_term(self.steps[number]["text"]))
        return {"derivation": root}

    def _other(self, first: Solution, has_goal: bool) -> Solution | None:
        """The best model that differs from the first on the goal, and otherwise guesses much as that does."""
        grounding, goal = self._grounding, self._grounding.literal(self._goal)
        if not goal or grounding.is_fact(self._goal):
            return None
        assumed = [-goal if has_goal else goal]
        if not has_model(grounding, assumed):
            return None
        if first.cost:  # under an assumption, clingo 5.8's search by cores may never end
            demand = f":- {'' if has_goal else 'not '}{self._goal}."
            grounding, assumed = Grounding(lambda *_: None, self._rules + demand, self._facts, ARGUMENTS), []
        other = best(grounding, assumed)
        assert other
        if has_goal and other.cost != first.cost:  # only its cost is told
            return other
        guesses = self._guesses(grounding).items()
        lean_to(grounding, (literal if atom in first.atoms else -literal for atom, literal in guesses))
        return as_good(grounding, other, assumed)

    def _guesses(self, grounding: Grounding) -> dict[Symbol, int]:
        return {atom: at for name in self._asked["guessed"] for atom, at in grounding.open_atoms(name).items()}

    def _paid(self, tracer: Tracer, level: int) -> dict[tuple[Symbol, ...], tuple[Clause, Instance]]:
        """The weighted tuples of one priority that hold in a model. Equal ones count once."""
        found: dict[tuple[Symbol, ...], tuple[Clause, Instance]] = {}
        for clause in self._program.preferences():
            for item in tracer.model.instances([{}], clause.body, clause.terms):
                weight, priority = item.values[:2]
                if priority == clingo.Number(level) and weight.type == clingo.SymbolType.Number and weight.number:
                    found.setdefault(tuple(item.values), (clause, item))
        return found

    def _preference(self, optimum: Solution, worse: Solution) -> dict[str, Any]:
        """At the highest priority where the two differ, what each alone pays, and how much more on each line."""
        level = next(level for level in optimum.cost if optimum.cost[level] != worse.cost[level])
        tracers = self._tracer(worse), self._tracer(optimum)
        paid = [self._paid(tracer, level) for tracer in tracers]
        changes: Counter[int] = Counter()
        alone: list[list[int]] = [[], []]
        for side, tracer in enumerate(tracers):
            for terms, (clause, item) in paid[side].items():
                changes[clause.line] += -terms[0].number if side else terms[0].number
                if terms not in paid[1 - side]:
                    number = tracer.named(clause, item.binding) if alone[side] else tracer.applies(clause, item)
                    self.steps[number]["text"] = str(clingo.Tuple_(terms))
                    alone[side].append(number)
        return {"level": level, "changes": changes, "paid": alone}

    def _constraints(self, with_goal: bool) -> list[int]:
        """A minimal set of instances at fault. The first few are traced in a model that breaks no other of them."""
        switched = Grounding(lambda *_: None, self._program.with_switches() + self._beside, self._facts, ARGUMENTS)
        fixed = [switched.literal(self._goal)] if with_goal else []
        if not all(fixed):
            return []
        switches = {-literal: atom for atom, literal in switched.open_atoms(f"{SWITCH}/3").items()}
        by_line: dict[int, list[int]] = {}
        for literal, atom in switches.items():
            by_line.setdefault(atom.arguments[0].number, []).append(literal)
        lines = sorted(by_line, key=self._asked["our_lines"].__contains__)  # a user's is the likelier cause
        defining = [literal for line in lines if self._program.defines(line) for literal in by_line[line]]
        if defining and has_model(switched, [*fixed, *defining]):  # then the constraints proper are to blame
            fixed, lines = [*fixed, *defining], [line for line in lines if not self._program.defines(line)]
        faulty = at_fault(switched, fixed, [by_line[line] for line in lines])
        others = [[*fixed, *(item for item in faulty if item != one)] for one in faulty[:_MOST_TRACED]]
        lean_to(switched, switches)
        examples = [best(switched, assumed) for assumed in others]
        steps = []
        for position, literal in enumerate(faulty):
            line, number, values = switches[literal].arguments
            clause = self._program.clause(line.number, number.number)
            binding = dict(zip(sorted(variables_of(clause.body)), values.arguments, strict=True))
            if position < len(examples) and (example := examples[position]):
                tracer = self._tracer(example, switched)
                steps.append(tracer.applies(clause, next(tracer.model.instances([binding], clause.body))))
            else:
                steps.append(self._tracers[-1].named(clause, binding))
        return steps

    def answer(self) -> dict[str, Any]:
        goal = self._grounding.literal(self._goal)
        if (first := best(self._grounding)) is None:
            return {"holds": "never", "case": "no model", "constraints": self._constraints(with_goal=False)}
        has_goal = Model(self._grounding, first.atoms).has(self._goal)
        other = self._other(first, has_goal)
        found: dict[str, Any] = {"cost": first.cost, "other_cost": other and other.cost}
        if has_goal and (other is None or other.cost != first.cost):
            return found | {"holds": "always", "case": "derived"} | self._derivation(first)
        if other is None:
            if goal and (constraints := self._constraints(with_goal=True)):
                return found | {"holds": "never", "case": "constraint", "constraints": constraints}
            return found | {"holds": "never", "case": "no rule", "absence": self._tracer(first).lacks(self._goal)}
        guesses = self._guesses(self._grounding)
        having, lacking = (first, other) if has_goal else (other, first)
        only = (having.atoms - lacking.atoms, lacking.atoms - having.atoms)
        found["choices"] = [[str(atom) for atom in guesses if atom in own] for own in only]
        if other.cost != first.cost:
            return found | {"holds": "never", "case": "preference"} | self._preference(first, other)
        found |= {"holds": "sometimes", "case": "choice"} | self._derivation(having)
        return found if self._asked["follow"] else found | {"absence": self._tracer(lacking).lacks(self._goal)}


def why(
    log: Log, rules: str, facts: str, statements: list[dict[str, Any]], asked: dict[str, Any]
) -> Generator[None, None, dict[str, Any]]:
    """`_why/traced.py` says what is asked. Its one note says that grounding has ended."""
    program = TracedProgram(statements, asked["cycles"])
    inquiry = _Inquiry(log, rules, facts, program, asked)
    yield None
    found = inquiry.answer()
    inquiry.finish()
    return found | {"steps": inquiry.steps, "rows": program.rows()}
