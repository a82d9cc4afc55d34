"""Running a claim that is written in ASP, on many instances in one program, and under two sets of rules to contrast."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import TypeAlias

from fdasp._driver import library, pool, solving, terms
from fdasp._driver.facts import quoted_numbers
from fdasp._driver.program import Program
from fdasp._driver.stock import normal_forms
from fdasp._driver.terms import Function, Term
from fdasp._model import watch
from fdasp._model.errors import InputError
from fdasp.lab._claims import additions
from fdasp.lab._claims.link import LinkedClaim, standalone
from fdasp.lab._claims.outcomes import Judgement, Tally, set_text
from fdasp.lab._instances.decoding import SHOW_INPUTS, SHOW_JOIN, SHOW_SECOND, decode
from fdasp.lab._instances.instance import Instance
from fdasp.lab._instances.second import complete

LeftSides: TypeAlias = set[frozenset[Term]]
"""The left side of a claim in each of the stable models of one instance."""


class _CountedAsk(solving.Ask):
    """Its ground atoms and conflicts count as work."""

    def job(self, program: str) -> pool.Job:
        return super().job(program)._replace(name="search.solve_and_count", on_note=lambda note: watch.count(*note))


_BRAVE, _CAUTIOUS = (_CountedAsk(*solving.consequences(mode)) for mode in ("brave", "cautious"))
_EVERY_MODEL = _CountedAsk(*solving.models(0))
_lifted: dict[str, str] = {}


def output_section() -> str:
    """The rules that show a claim's sides, with their comments."""
    return library.text("search/sides").partition("\n\n")[2].strip()


def instance_of(name: str, facts: LinkedClaim, with_query: bool = True) -> Instance:
    """The instance that the file of this name states."""
    outcome = facts.program.attempt(f"{SHOW_INPUTS} {SHOW_SECOND} {SHOW_JOIN}", solving.models(2))
    if outcome.number != 1:
        raise InputError(f"{name}: the instance must be facts")
    atoms = terms.atoms(outcome.models[0])
    if not with_query:
        atoms["select"], atoms["where"] = [], []
    try:
        return decode(atoms)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def worked_example(encoding: str) -> Instance:
    return instance_of(encoding, standalone(encoding, library.text(encoding)))


def lift(program: Program) -> Program:
    """The program for many instances at once, line for line."""
    lines = program.text.split("\n")
    if fresh := sorted(set(lines) - _lifted.keys()):
        _lifted.update(zip(fresh, pool.run(pool.Job("rewrite.lift", (fresh,))).value, strict=True))
    return replace(program, text="\n".join(map(_lifted.__getitem__, lines)))


def shown(term: Term) -> str:
    """A tuple or an answer as its values, which in the lab tell their attributes."""
    if isinstance(term, Function):
        return f"{term.name}({', '.join(map(shown, term.arguments))})" if term.arguments else term.name
    if not isinstance(term, tuple):
        return str(term)
    if len(term) == 3 and type(term[0]) is tuple and len(term[0]) in (0, 3) and isinstance(term[1], str):
        term = (term[0], term[2])
    return " ".join(filter(None, map(shown, term)))


def _as_a_set(statements: Sequence[str]) -> str:
    """The order of the statements and those that say #defined change no model."""
    return "\n".join(sorted({text for text in statements if not text.startswith("#defined ")}))


@dataclass(frozen=True)
class AspChecker:
    plain: Program
    lifted: Program
    needs: frozenset[str]
    reads: frozenset[str]
    derives: frozenset[str]
    chunk: int = 100

    @classmethod
    def of(cls, linked: LinkedClaim) -> "AspChecker":
        return cls(linked.program, lift(linked.program), linked.needs, linked.reads, linked.derives)

    @classmethod
    def for_replay(cls, linked: LinkedClaim) -> "AspChecker":
        """It only examines, and takes an instance as it is, with or without a query and a probe."""
        return cls(linked.program, linked.program, linked.needs & {"sources"}, linked.reads, linked.derives)

    @property
    def text(self) -> str:
        return self.plain.text

    @property
    def fingerprints(self) -> Sequence[str]:
        """Its statements in normal form. Older logs have them as written: sorted, or as the whole text."""
        return _as_a_set(normal_forms(self.text)), _as_a_set(self.text.split("\n")), self.text

    @property
    def suspects(self) -> Sequence[str]:
        return self.plain.growing

    @property
    def _with_sources(self) -> bool:
        return "sources" in self.needs or "line/2" in self.reads

    @cached_property
    def _first_row(self) -> int:
        """Past any number that a claim with rows of its own may have given them."""
        if "_own_rows." not in self.text.split("\n"):
            return 1
        return 1 + max(1000, *map(int, re.findall(r"\b[0-9]{1,8}\b", self.text)))

    @cached_property
    def _literals(self) -> Mapping[str, Decimal]:
        return quoted_numbers(self.text)

    def _number_facts(self, instance: Instance) -> list[str]:
        reads_them = not self.reads.isdisjoint(("rank/2", "rank/3", "integer/2"))
        return instance._number_facts(self._literals) if reads_them else []

    def facts(self, instance: Instance) -> str:
        lines = complete(instance, self.needs).fact_lines(self._with_sources, self._first_row)
        return "\n".join(filter(None, [*lines, " ".join(self._number_facts(instance))]))

    def certain(self, program: Program, facts: str, arity: int) -> str:
        """The in_model atoms that every stable model has, as in_every_model facts."""
        if "in_every_model/1" not in self.reads:
            return ""
        models = program.attempt(f"{facts}\n#show in_model/{arity}.", _CAUTIOUS).models
        found = [arguments for model in models for arguments in terms.atoms(model)["in_model"]]
        return "\n".join(sorted(terms.spell(Function("in_every_model", arguments)) + "." for arguments in found))

    def examine(self, instance: Instance) -> Judgement:
        """An instance without a stable model does not meet the hypothesis."""
        facts = self.facts(instance)
        certain = self.certain(self.plain, facts, 1)
        added = additions.shows(self.derives)
        models = self.plain.attempt(f"{facts}\n{certain}\n{output_section()}\n{added}", solving.FIRST).models
        found = terms.atoms("".join(models[:1]))
        labels = {terms.plain(side): terms.plain(text) for side, text in found["label"]}
        stated = [side for side in ("left", "right") if f"{side}/1" in self.derives]
        sides = {labels.get(side, side): set_text({shown(item) for (item,) in found[side]}) for side in stated}
        sides["violation"] = set_text({shown(item) or "()" for (item,) in found["violation"]})
        first = self._first_row if f"cell({self._first_row}," in facts else 1  # a given table keeps its numbers
        in_force = additions.in_force(instance, found, first) if added else None
        return Judgement(bool(found["hypothesis"]), bool(found["refuted"]), sides, certain, in_force)

    def _numbered(self, number: int, instance: Instance) -> str:
        """Each fact gets the number as its first argument."""
        lines = complete(instance, self.needs)._facts(self._with_sources, self._first_row)
        facts = chain(*lines, self._number_facts(instance))
        return " ".join([f"_instance({number}).", *(fact.replace("(", f"({number},", 1) for fact in facts)])

    def batch(self, instances: Sequence[Instance]) -> str:
        """The facts for the lifted program."""
        facts = "\n".join(map(self._numbered, range(len(instances)), instances))
        return facts + self.certain(self.lifted, facts, 2)

    def check(self, instances: Sequence[Instance]) -> Tally:
        """The instances share no atom, so the brave consequences of all are those of each."""
        facts = self.batch(instances)
        models = self.lifted.attempt(f"{facts}\n#show refuted/1. #show hypothesis/1.", _BRAVE).models
        if not models and len(instances) > 1:  # one of them has no stable model, and so none has
            first = self.check(instances[: len(instances) // 2])
            return first if first.instance else first.then(self.check(instances[len(instances) // 2 :]))
        found = terms.atoms("".join(models))
        last = min((number for (number,) in found["refuted"]), default=len(instances) - 1)
        marks = sum(1 << number for (number,) in found["hypothesis"] if number <= last)
        return Tally(last + 1, marks.bit_count(), instances[last] if found["refuted"] else None, marks=marks)

    def left_sides(self, instances: Sequence[Instance]) -> list[LeftSides]:
        in_turn = library.rules("search/in_turn")
        models = self.lifted.attempt(f"{self.batch(instances)}\n{in_turn}", _EVERY_MODEL).models
        if not models and (half := len(instances) // 2):  # one of them has no stable model
            return self.left_sides(instances[:half]) + self.left_sides(instances[half:])
        found: list[LeftSides] = [set() for _ in instances]
        for atoms in map(terms.atoms, models):
            found[atoms["in_focus"][0][0]].add(frozenset(item for _, item in atoms["seen_in_focus"]))
        return found


def _text(models: LeftSides) -> str:
    return " or ".join(sorted(set_text(map(shown, model)) for model in models)) or "no stable model"


@dataclass(frozen=True)
class ContrastChecker:
    stock: AspChecker
    variant: AspChecker
    label: str = "stock"
    """The name of the first side, which may be another variant."""
    chunk: int = 50

    @property
    def needs(self) -> frozenset[str]:
        return self.stock.needs | self.variant.needs

    @property
    def text(self) -> str:
        return f"{self.stock.text}\n{self.variant.text}"

    @property
    def fingerprints(self) -> Sequence[str]:
        sides = zip(self.stock.fingerprints[:-1], self.variant.fingerprints[:-1], strict=True)
        return *map("\n\n".join, sides), self.text

    @property
    def suspects(self) -> Sequence[str]:
        return (*self.stock.suspects, *self.variant.suspects)

    def examine(self, instance: Instance) -> Judgement:
        (stock,), (variant,) = self.stock.left_sides([instance]), self.variant.left_sides([instance])
        sides = {self.label: _text(stock), "variant": _text(variant)}
        if len(stock) == len(variant) == 1:
            sides["violation"] = set_text(map(shown, min(stock) ^ min(variant)))
        elif stock != variant:
            sides["violation"] = _text(stock ^ variant)
        return Judgement(True, stock != variant, sides)

    def check(self, instances: Sequence[Instance]) -> Tally:
        pairs = zip(instances, self.stock.left_sides(instances), self.variant.left_sides(instances), strict=True)
        for count, (instance, stock, variant) in enumerate(pairs, 1):
            if stock != variant:
                return Tally(count, count, instance)
        return Tally(len(instances), len(instances))
