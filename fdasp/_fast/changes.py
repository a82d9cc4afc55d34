"""What a user's rules change, and how they bear on a question. A file that changes nothing costs nothing."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from fdasp._driver import library, stock
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.linking import SUFFIX, Form, link, linker
from fdasp._driver.program import Program
from fdasp._driver.rules import Rules, statements_of

_TABLE = frozenset({"cell/3", "fd/2"})
_QUERY = {"select/2", "where/1", "listed/2", "spelling/2"}
# These mean the same without all of D*.
_IN_EVERY_FORM = {"choice/4", "up/1", "answer/1", "consistent_answer/1", "incomparable/2", "rank/2", "rank/3"}


@cache
def _predicates_of(name: str) -> frozenset[str]:
    """Those that an encoding derives, and the options that it takes. The table belongs to schema.lp."""
    options = read_by(library.statements(name)) - linker(Rules()).providers.keys()
    found = stock.derives(name) | options
    return found if name == "schema" else found - _TABLE


def _over_tuples(signatures: set[str]) -> bool:
    return bool(signatures) and any(signatures & _predicates_of(name) for name in library.OVER_TUPLES)


def _need_all_tuples(statements: Iterable[Statement]) -> bool:
    return _over_tuples(read_by(statements) - _IN_EVERY_FORM - _QUERY)


def _is_table_fact(item: Statement) -> bool:
    return item.form == "definition" and not item.reads and item.derives <= _TABLE


class Bearing(NamedTuple):
    """How the statements that no accelerator knows bear on one question."""

    form: Form = Form.PROJECTED
    """The leanest in which they keep their meaning."""
    read: frozenset[str] = frozenset()
    reach: frozenset[str] = frozenset()
    """All that they rest on. What a part holds does not count as resting on the boxes that have it."""
    adding: frozenset[str] = frozenset()
    """The encodings in its program that add to what another derives, as closure.lp adds rows to the chase."""


class Changes:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._linker = rules, linker(rules)
        self.table_facts = [item for item in self._linker.added if _is_table_fact(item)]
        """Facts for cell/3 and fd/2 are input, and no change."""
        self._derived = derived_by(set(self._linker.changed).difference(self.table_facts))

    def alter(self, *modules: str) -> bool:
        """Whether the rules replace one of these encodings, add to what it derives, or set one of its options."""
        if any(name in self._rules.swapped for name in modules):
            return True
        if not self._derived:
            return False
        return any(self._linker.name_of(item) in self._derived for name in modules for item in _predicates_of(name))

    def alter_factored(self) -> bool:
        return any(name.startswith("factored/") for name in self._rules.swapped)

    def touch_joins(self) -> bool:
        """Whether the rules replace an encoding of joins/, or use a predicate of one that a plain query lacks."""
        if not self._rules:
            return False
        modules = library.within("joins")
        theirs = {self._linker.name_of(item) for name in modules for item in _predicates_of(name)}
        used = derived_by(self._linker.changed) | read_by(self._linker.changed)
        of_joins_alone = theirs - linker(Rules()).providers.keys()
        return not (self._rules.swapped.keys().isdisjoint(modules) and used.isdisjoint(of_joins_alone))

    @cached_property
    def chase_is_classical(self) -> bool:
        """Whether variants/classical.lp stands for least_model.lp, and nothing else alters the chase."""
        if not stock.is_stock("variants/classical", self._rules.swapped.get("least_model", ())):
            return False
        others = tuple(pair for pair in self._rules.replaced if pair[0] != "least_model")
        return not changes(replace(self._rules, replaced=others)).alter(*library.CHASE)

    def _only(self, question: str, allowed: Collection[Statement]) -> bool:
        """Whether only the stock or the classical rules bear on it, and these statements."""
        if not self._rules:
            return True
        bearing = set(link(self._rules, library.question(question).entry).own).intersection(self._linker.added)
        replaceable = {"least_model"} if self.chase_is_classical else set()
        return self._rules.swapped.keys() <= replaceable and all(s.form == "directive" or s in allowed for s in bearing)

    def are_plain(self, question: str) -> bool:
        """Whether its repairs are all the stock or all the classical ones."""
        return self._only(question, ())

    def are_local(self, question: str) -> bool:
        """Whether each group of linked rows is known to be repaired alone. Foreign keys would link the preferences."""
        files = (file for file in self._rules.added if any(stock.is_stock(name, [file]) for name in stock.LOCAL))
        return self._only(question, () if "foreign_keys" in self._rules.beside else statements_of(files))

    def alter_left_sides(self) -> bool:
        """The accelerators take a left side apart as the stock schema does."""
        return "schema" in self._rules.swapped or not self._derived.isdisjoint(("lhs/3", "width/2"))

    @cached_property
    def chase_is_settled(self) -> bool:
        """Whether the chase follows from the table alone: nothing in it is guessed, external, or rests on the query."""
        if not self._rules.own() and not self._rules.swapped:
            return True
        statements = [item for name in library.CHASE for item in self._linker.module(name)]
        roots = derived_by(statements).union(read_by(statements), *map(stock.derives, library.CHASE))
        return self._linker.graph.is_determined(roots) and self._linker.graph.below(roots).isdisjoint(_QUERY)

    def have_a_say(self) -> bool:
        """Whether some statement may stop every question, or warn beside its result."""
        own = link(self._rules, "messages").own if self._rules.own() else ()
        return any(item.form != "directive" for item in own)

    def _foreign(self, program: Program) -> list[Statement]:
        """The user's statements, and those of each encoding that the factored form does not stand for."""
        known = {*library.CORE, *(name for name in stock.accepted() if name.startswith("factored/"))}
        if read_by(program.own).isdisjoint(stock.derives("aggregates")):
            known.add("aggregates")
        others = (name for name in program.modules if name not in known)
        return [*program.own, *(item for name in others for item in self._linker.module(name))]

    def leanest_form(self, program: Program, beside: Sequence[Statement] = ()) -> Form:
        """For a program over tuples, and any statements `beside` the user's that no accelerator knows."""
        if not self.chase_is_settled:
            return Form.TUPLES
        foreign = [*self._foreign(program), *beside]
        used = [name for name in program.modules if name in library.OVER_TUPLES]
        if _over_tuples(derived_by(foreign)) or any(name in self._rules.swapped for name in used):
            return Form.TUPLES
        return Form.EXPANDED if _need_all_tuples(foreign) else Form.PROJECTED

    def bearing(self, question: str, is_known: bool) -> Bearing:
        """The statements of a question that no accelerator knows count as a user's."""
        declared = library.question(question)
        files = () if is_known else library.included(f"questions/{declared.factored or declared.entry}")
        asking = [item for name in files for item in library.statements(name)]
        programs = [link(self._rules, declared.entry)]
        form = self.leanest_form(programs[0], asking) if declared.factored else Form.TUPLES
        if declared.factored and form is not Form.TUPLES:
            places = {item.place for item in link(self._rules, declared.factored, True, form).own}
            if _need_all_tuples(item for item in self._linker.changed if item.place in places):
                form = Form.EXPANDED  # for the new statements of a replaced factored encoding
            programs.append(link(self._rules, declared.factored, True, form))
        read = frozenset(read_by([*asking, *(item for program in programs for item in self._foreign(program))]))
        linking = linker(self._rules, form)
        reached = linking.graph.reach(read, {linking.name_of("part_value/3")}) if read else ()
        reach = frozenset(signature.replace(SUFFIX, "") for signature in reached)
        return Bearing(form, read, reach, _adding([name for program in programs for name in program.modules]))


def _adding(modules: Sequence[str]) -> frozenset[str]:
    """Those that add to the chase, and those not yet accepted as stock that add to anything."""
    in_chase = frozenset[str]().union(*map(stock.derives, library.CHASE))
    anywhere = in_chase.union(_TABLE, _QUERY, *map(stock.derives, stock.accepted()))
    others = set(modules).difference(library.CHASE)
    watched = {name: in_chase if name in stock.accepted() else anywhere for name in others}
    return frozenset(name for name in others if not stock.derives(name).isdisjoint(watched[name]))


@lru_cache(maxsize=64)
def changes(rules: Rules) -> Changes:
    return Changes(rules)
