"""The solver strategy: clingo guesses the instance and looks for a violation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, permutations
from typing import Any, NamedTuple

from fdasp._driver import asp_files, facts, library, pool, terms
from fdasp._driver.asp_files import File
from fdasp._driver.graph import Graph
from fdasp._driver.rules import statements_of
from fdasp._driver.terms import quote
from fdasp._model.values import Dependency
from fdasp.lab._claims.claim import Claim, StandIn
from fdasp.lab._claims.link import LinkedClaim, Rules, derived_by, link, predicates_of, read_by
from fdasp.lab._claims.outcomes import Tally
from fdasp.lab._instances.decoding import INPUTS, SHOW_INPUTS, SHOW_SECOND, decode
from fdasp.lab._instances.drawing import named
from fdasp.lab._instances.facts import numbers
from fdasp.lab._instances.instance import SECOND_FDS, SECOND_ROWS, source_name
from fdasp.lab._instances.schema import Schema
from fdasp.lab._search.bounds import Bounds, all_fds, all_wheres, condition, renamed_fd

MOST_COUNTED = 100
# In the units of tasks.py.
_FOR_A_TRY, _FOR_A_RULE, _FOR_A_CONFLICT = 200, 0.08, 0.2
_RULES_FOR_SCHEMAS, _CONFLICTS_FOR_SCHEMAS = 60_000, 5_000
_ANY_MODEL = StandIn("search/one_model", exact=False)
_GUESSING = ("table", "row_order", "query", "probe", "sources", "symmetry", "rivals")


class Try(NamedTuple):
    """Exactly the attributes of these bounds, with left sides of at most `longest` of them."""

    bounds: Bounds
    longest: int


def _run(job: pool.Job) -> Any:
    try:
        return pool.run(job).value
    except pool.ClingoError as error:
        raise asp_files.refusal(error, "the search") from None


def obstacle(claim: Claim, linked: LinkedClaim) -> str:
    """Why one solver call cannot decide this claim over all instances, if it cannot."""
    own = linked.program.own
    taken = predicates_of(f"search/{name}" for name in _GUESSING) - {"rival/2"}
    if "in_every_model/1" in linked.reads and not claim.stand_in:
        return "it speaks of all stable models"
    if any(line.startswith(":~") for line in linked.program.text.split("\n")):  # the measures do too
        return "its rules optimise"
    if "line/2" in linked.reads:
        return "its rules read line/2"
    clashing = sorted(derived_by(own) & (taken | set(INPUTS)))
    return f"its rules derive {clashing[0]}, which the search sets" if clashing else ""


def _renamings(width: int) -> Iterator[tuple[int, ...]]:
    """All of them for a few attributes, and the swaps of two for more."""
    if width <= 4:
        yield from list(permutations(range(width)))[1:]
        return
    for one, other in combinations(range(width), 2):
        yield tuple({one: other, other: one}.get(at, at) for at in range(width))


@dataclass(frozen=True)
class GuessingProgram:
    """A claim's program with the encodings that guess its instance."""

    text: str
    all_sides: bool
    """lhs/3 may be given for every possible left side, since the user's rules do not look at it."""
    two_tables: bool = False
    """The rows are those of two tables together, so the first may have any fewer."""

    @classmethod
    def of(cls, claim: Claim, variant: Rules, symmetric: bool) -> "GuessingProgram":
        linked = link(claim, variant, guessed=True)
        return cls._around(linked, linked.program.with_facts("").removesuffix("\n"), ["symmetry"] if symmetric else [])

    @classmethod
    def for_hypothesis(cls, claim: Claim, variant: Rules) -> "GuessingProgram | None":
        """With only the rules that the hypothesis rests on. None if the dependencies have no bearing on it."""
        linked = link(replace(claim, stand_in=_ANY_MODEL), variant, guessed=True)
        statements = statements_of([File(claim.name, linked.program.text)])
        constraints = [item for item in linked.program.own if item.form == "constraint"]
        needed = Graph(statements).below({"hypothesis/0", *read_by(constraints)})
        kept = [item for item in statements if item.derives & needed or item.kind == "Definition"]
        text = "\n".join(item.text for item in kept + constraints)
        return cls._around(linked, f"{text}\n#project fd/2.", []) if "fd/2" in needed else None

    @classmethod
    def _around(cls, linked: LinkedClaim, rules: str, further: list[str]) -> "GuessingProgram":
        program, guessing = linked.program, ["table", "row_order", *sorted(linked.needs), *further]
        if any(map(program.reads, ("rank/2", "rank/3", "integer/2"))):
            rules += "\n" + " ".join(numbers({}, (), facts.quoted_numbers(program.text)))
        lines = [
            rules,
            library.rules(*(f"search/{name}" for name in guessing)),
            SHOW_INPUTS,
        ]
        if linked.needs & {SECOND_ROWS, SECOND_FDS}:
            lines.append(SHOW_SECOND)
        all_sides = not read_by(program.own) & {"lhs/3", "width/2", "key/3"}
        return cls("\n".join(lines), all_sides, SECOND_ROWS in linked.needs)

    def _facts(self, bounds: Bounds, fewest: int, longest: int | None = None) -> Iterator[str]:
        width, names = bounds.attributes, bounds.names(bounds.attributes)
        for name in names:
            yield from facts.attributes([name])
            yield from (f"domain({quote(name)},{quote(bounds.value(name, n))},{n + 1})." for n in range(bounds.values))
        yield from (f"possible_number({quote(text)},{text})." for text in bounds.numbers)
        yield f"slot(1..{bounds.rows}). needed({bounds.rows - fewest + 1}..{bounds.rows})."
        possible = all_fds(width, longest) if bounds.dependencies or not bounds.schema else []
        index = {fd: at for at, fd in enumerate(possible, 1)}
        yield f"most_fds({min(bounds.dependencies, len(index))})."
        for fd, at in index.items():
            left, right = named(fd, names)
            side = terms.spell(left if len(left) > 1 else left[0])
            yield f"possible_fd({side},{quote(right)},{at})."
            yield from (f"lhs({side},{n},{quote(name)})." for n, name in enumerate(left, 1) if self.all_sides)
        if bounds.numbers:
            yield library.rules("search/numbers")
        if bounds.schema:
            yield from ["fixed_schema.", *map(facts.dependency, bounds.schema.fds)]
        for number, order in enumerate(() if bounds.schema else _renamings(width)):
            yield from (f"image({number},{at},{index[renamed_fd(fd, order)]})." for fd, at in index.items())
        for where in all_wheres(width, bounds):
            yield from (f"possible_{line}" for line in facts.condition(condition(where, names, bounds)))
        yield from (f"possible_source({quote(source_name(n + 1))},{n + 1})." for n in range(bounds.sources or 0))

    def search(self, bounds: Bounds, fewest: int, shard: tuple[int, int], work: int | None) -> Tally:
        """Over exactly these attributes, from `fewest` rows up. `work` limits the conflicts times the ground rules."""
        program = "\n".join([self.text, *self._facts(bounds, 0 if self.two_tables else fewest), f"shard{shard}."])
        sizes = list(range(fewest, bounds.rows + 1))
        model, done, met = _run(pool.Job("search.hunt", (program, sizes, work, MOST_COUNTED)))
        if model is not None:
            return Tally(0, met, decode(terms.atoms(model)))
        return Tally(0, met, open_from=fewest + done if done < len(sizes) else None)

    def schemas(self, within: Try) -> list[Schema] | None:
        """A few on which the hypothesis can hold. None if the program was too large."""
        program = "\n".join([self.text, *self._facts(within.bounds, 0, within.longest), "shard(0,1)."])
        models = _run(pool.Job("search.meet", (program, _RULES_FOR_SCHEMAS, _CONFLICTS_FOR_SCHEMAS)))
        names = within.bounds.names(within.bounds.attributes)
        stated = (terms.atoms(model)["fd"] for model in models or ())
        sets = (sorted(Dependency(terms.side(left), terms.plain(right)) for left, right in fds) for fds in stated)
        return None if models is None else list(dict.fromkeys(Schema(names, tuple(fds)) for fds in sets))

    def attempt(self, within: Try, grounding: int, solving: int) -> Tally:
        """With at most so much work for each. `open_from` is set if the program was too large to try."""
        program = "\n".join([self.text, *self._facts(within.bounds, 0, within.longest), "shard(0,1)."])
        most_rules, most_conflicts = int(grounding / _FOR_A_RULE), int(solving / _FOR_A_CONFLICT)
        model, met, rules, conflicts = _run(pool.Job("search.refute", (program, most_rules, most_conflicts)))
        found = None if model is None else decode(terms.atoms(model))
        work = _FOR_A_TRY + int(rules * _FOR_A_RULE + conflicts * _FOR_A_CONFLICT)
        return Tally(0, int(met), found, open_from=0 if rules > most_rules else None, work=work)
