"""Which layers a user's rules change or read. A file that changes nothing costs nothing."""

from functools import cache, cached_property, lru_cache

from fdasp._driver import library, stock
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.linking import SUFFIX, Form, link, linker
from fdasp._driver.program import Program
from fdasp._driver.rules import Rules

TABLE = frozenset({"cell/3", "fd/2"})
CHASED = frozenset({"row/1", "attribute/1", "box/3", "maximal/1", "conflict/3"})
"""What the chase passes up to the other layers."""
# These mean the same without all of D*.
_IN_EVERY_FORM = {"choice/4", "up/1", "answer/1", "consistent_answer/1", "incomparable/2", "rank/2", "rank/3"}
_QUERY = {"select/2", "where/1", "listed/2", "spelling/2"}


@cache
def _territory(name: str) -> frozenset[str]:
    """The predicates that an encoding derives, and the options that it takes. The table belongs to schema.lp."""
    own = library.statements(name)
    options = read_by(own) - linker(Rules()).providers.keys()
    return frozenset((stock.derives(name) | options) - (set() if name == "schema" else TABLE))


def _is_table_fact(item: Statement) -> bool:
    return item.form == "definition" and not item.reads and item.derives <= TABLE


class Changes:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._linker = rules, linker(rules)
        self._altered: dict[str, bool] = {}
        self.table_facts = [item for item in self._linker.added if _is_table_fact(item)]
        """Facts for cell/3 and fd/2 are input, and no change."""
        unchanged = {item.text for name in rules.swapped for item in library.statements(name)}
        new = [item for name in rules.swapped for item in rules.module(name) if item.text not in unchanged]
        self.derived = derived_by([*new, *set(self._linker.added).difference(self.table_facts)])

    def alter(self, *modules: str) -> bool:
        """Whether the rules replace one of these encodings, add to what it derives, or set one of its options."""
        return any(map(self._alters, modules))

    def _alters(self, name: str) -> bool:
        if name not in self._altered:
            adds = not self.derived.isdisjoint(map(self._linker.name_of, _territory(name)))
            self._altered[name] = adds or name in self._rules.swapped
        return self._altered[name]

    @cached_property
    def chase_is_settled(self) -> bool:
        """Whether the chase follows from the table alone, so that it can be passed up as facts."""
        statements = [item for name in library.CHASE for item in self._linker.module(name)]
        roots, graph = CHASED | read_by(statements), self._linker.graph
        return graph.is_determined(roots) and graph.below(roots).isdisjoint(_QUERY)

    def narrow_the_repairs(self) -> bool:
        """Whether some statement may remove repairs, and so does not bear on ans or ans⁺."""
        over_repairs, plain = (link(self._rules, Form.TUPLES, (shows,)).own for shows in ("up", "consistent"))
        return any(item not in plain and self._linker.graph.may_remove_models(item) for item in over_repairs)

    def alter_factored(self) -> bool:
        return any(name.startswith("factored/") for name in self._rules.swapped)

    def read(self, shows: tuple[str, ...], form: Form) -> set[str]:
        """The predicates that the user's statements for a task read."""
        return read_by(link(self._rules, form, ("messages", *shows)).own)

    def reach(self, shows: tuple[str, ...], form: Form) -> set[str]:
        """Those on which they rest. What a part holds does not count as resting on the boxes that have it."""
        linking = linker(self._rules, form)
        reached = linking.graph.reach(self.read(shows, form), {linking.name_of("part_value/3")})
        return {signature.replace(SUFFIX, "") for signature in reached}

    def guards(self) -> list[Statement]:
        """The user's statements that may remove models of every task."""
        own = link(self._rules, Form.TUPLES, ("messages",)).own
        return [item for item in own if self._linker.graph.may_remove_models(item)]

    def form(self, shows: tuple[str, ...]) -> Form:
        return _form(self._rules, shows)


@lru_cache(maxsize=256)
def _form(rules: Rules, shows: tuple[str, ...]) -> Form:
    return leanest_form(rules, link(rules, Form.TUPLES, ("messages", *shows)))


def leanest_form(rules: Rules, program: Program) -> Form:
    """The form in which the user's statements in this program over tuples keep their meaning at the least cost."""
    over_tuples = frozenset[str]().union(*map(_territory, library.OVER_TUPLES))
    used = [name for name in program.modules if name in library.OVER_TUPLES]
    if derived_by(program.own) & over_tuples or any(name in rules.swapped for name in used):
        return Form.TUPLES
    if "denial_repairs" in program.modules:
        return Form.TUPLES
    if "denial" in program.modules:  # opponents.lp brings it too, and both are about whole tuples
        return Form.EXPANDED
    return Form.EXPANDED if read_by(program.own) & (over_tuples - _IN_EVERY_FORM - _QUERY) else Form.PROJECTED


@lru_cache(maxsize=64)
def changes(rules: Rules) -> Changes:
    return Changes(rules)
