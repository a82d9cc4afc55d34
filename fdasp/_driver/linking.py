"""Which encodings and which of a user's statements make up a program. It all follows from what they derive and read."""

from collections.abc import Collection, Iterable, Sequence
from enum import Enum
from functools import cached_property, lru_cache

from fdasp._driver import asp_files, denials, library, stock, terms, variants
from fdasp._driver.asp_files import File, Statement
from fdasp._driver.graph import Graph, derived_by, read_by
from fdasp._driver.program import Program
from fdasp._driver.rules import Rules, is_show, statements_of

# The table and the ranks of its numbers are given, though an encoding can add to them.
_GIVEN = {"fd/2", "rank/2", "rank/3"}
# Any rules may add to these, and no encoding is linked for their sake.
_MESSAGES = {"warning/2"}
SUFFIX = "'stock"


class Form(Enum):
    """How a program holds D* and the repairs."""

    TUPLES = "repairs.lp over all of D*"
    EXPANDED = "the factored repairs, with all of D* beside them"
    PROJECTED = "the factored repairs, with D* on the attributes that the query names"


def _modules_of(form: Form) -> list[str]:
    """In the order in which they are asked for a predicate."""
    others = [name for name in library.theory() if name not in library.CORE]
    if form is not Form.PROJECTED:
        others.remove("factored/projection")
    others.remove("factored/from_tuples")
    if form is Form.TUPLES:
        return [*library.CORE, "factored/from_tuples", *others]
    factored = [name for name in others if name.startswith("factored/")]
    return [*factored, *library.CORE, *(name for name in others if name not in factored)]


def _is_linked(item: Statement) -> bool:
    """A task says what is shown, but an encoding may show an error of its own."""
    return not is_show(item) or item.text.startswith("#show error(")


class Linker:
    """`taken` are predicates that the caller's own statements derive, beside those of the rules."""

    def __init__(self, rules: Rules, form: Form, taken: frozenset[str]) -> None:
        self.rules, self._order = rules, _modules_of(form)
        core = [item for name in library.CORE for item in library.statements(name)]
        swapped_in = [item for name in rules.swapped if name in library.CORE for item in rules.module(name)]
        own = [*statements_of(rules.added), *swapped_in]
        declared = {item.text.removeprefix("#defined ").removesuffix(".") for item in own if item.kind == "Defined"}
        self._private = frozenset((derived_by(own) | declared | taken) - derived_by(core) - read_by(core))
        self._modules: dict[str, list[Statement]] = {}
        self.added = [item for file in rules.added for item in self._statements(file)]

    def _statements(self, file: File) -> Sequence[Statement]:
        """A variant reads the encodings' predicates, also where the user has one of the same name."""
        found = asp_files.statements(file)
        if not variants.is_shipped(file.name):
            return found
        own = derived_by(statements_of(item for item in self.rules.added if variants.is_shipped(item.name)))
        meant = (self._clashing & read_by(found)) - own
        return asp_files.renamed(file, meant, SUFFIX) if meant else found

    @cached_property
    def _clashing(self) -> frozenset[str]:
        """A user's predicate keeps its meaning when an encoding outside the core has one of that name."""
        names = [*library.theory(), *(name for name in library.names() if name.startswith("shows/"))]
        derived = derived_by(item for name in names for item in library.statements(name))
        return self._private & (derived - _MESSAGES)

    def name_of(self, signature: str) -> str:
        """What the encodings call their predicate in this program."""
        name, _, arity = signature.partition("/")
        return f"{name}{SUFFIX}/{arity}" if signature in self._clashing else signature

    def _unfiltered(self, name: str) -> list[Statement]:
        found = self.rules.module(name)
        if name in library.CORE or self._clashing.isdisjoint(derived_by(found) | read_by(found)):
            return found
        files = self.rules.swapped.get(name) or library.files(name)[-1:]
        return [item for file in files for item in asp_files.renamed(file, self._clashing, SUFFIX)]

    @cached_property
    def providers(self) -> dict[str, str]:
        """The encoding that defines each predicate."""
        found: dict[str, str] = {}
        for name in self._order:
            for signature in stock.derives(name) - _GIVEN - _MESSAGES:
                found.setdefault(self.name_of(signature), name)
        return found

    def module(self, name: str) -> list[Statement]:
        """Its statements, but for those whose predicate this form defines in another way."""

        def is_other_form(signature: str) -> bool:
            provider = self.providers.get(signature, name)
            return provider != name and (provider.startswith("factored/") or name.startswith("factored/"))

        if name not in self._modules:
            found = self._unfiltered(name)
            if name not in self.rules.swapped:
                found = [item for item in found if not any(map(is_other_form, item.derives))]
            if name == "denial":
                found = [item for item in found if item.reads.isdisjoint(denials.own_uses(self.rules))]
            self._modules[name] = found
        return self._modules[name]

    @cached_property
    def graph(self) -> Graph:
        return Graph([*self.added, *(item for name in self._order for item in self.module(name))])

    def _bears_unread(self, item: Statement, about_repairs: bool) -> bool:
        """A statement that may remove models bears on every task, unless it is about repairs and the task is not."""
        if item.form == "directive":
            return not item.reads and not is_show(item)
        if not self.graph.may_remove_models(item):
            return False
        return about_repairs or self.graph.below(read_by([item])).isdisjoint(("keep/1", "choice/4"))

    def choose(
        self, start: Iterable[str], shown: set[str], supplied: Collection[str] = (), keep_all: bool = False
    ) -> tuple[list[str], list[Statement]]:
        """The encodings and the added statements that bear on a task. What is read brings in what derives it."""
        modules, chosen = list(start), set[Statement]()
        while True:
            included = [*chosen, *(item for name in modules for item in self.module(name))]
            read = (shown | read_by(included)).difference(supplied)
            needed = sorted({self.providers[name] for name in read if name in self.providers} - set(modules))
            if "repairs" in modules and "denial_repairs" not in modules and denials.stated(self.rules):
                needed.append("denial_repairs")
            about_repairs = "repairs" in modules or "factored/repairs" in modules
            fresh = [
                item
                for item in self.added
                if item not in chosen and (keep_all or item.derives & read or self._bears_unread(item, about_repairs))
            ]
            if not needed and not fresh:
                return modules, [item for item in self.added if item in chosen]
            modules += needed
            chosen.update(fresh)

    def program(self, modules: Sequence[str], included: Sequence[Statement], shows: Sequence[Statement]) -> Program:
        mine = {item.place for item in self.rules.own()}
        own = tuple(item for item in included if item.place in mine)
        unchanged = {item.text for name in modules for item in library.statements(name)}
        building = [item for item in own if item.builds_terms and item.text not in unchanged]
        graph = Graph(included if building else ())
        growing = [item.place for item in building if ".." in item.text or item.derives & graph.below(item.reads)]
        lines = [f"#const {name} = {value}. [override]" for name, value in self._constants(own).items()]
        places = ["a constant"] * len(lines) + [item.place for item in included]
        lines += [*(item.text for item in included), " ".join(item.text for item in shows)]
        wanted = frozenset(read_by([*included, *shows]))
        return Program("\n".join(lines), tuple(modules), tuple(places), own, tuple(growing), wanted)

    def _constants(self, own: Iterable[Statement]) -> dict[str, str]:
        """Values are strings, so a constant whose default is one takes its new value as one."""
        textual = {item.text.split()[1] for item in own if item.kind == "Definition" and '= "' in item.text}
        return {
            name: terms.quote(value) if name in textual and value[0] != '"' else value
            for name, value in self.rules.constants
        }


@lru_cache(maxsize=64)
def linker(rules: Rules, form: Form = Form.TUPLES, taken: frozenset[str] = frozenset()) -> Linker:
    return Linker(rules, form, taken)


@lru_cache(maxsize=256)
def assemble(
    rules: Rules,
    modules: tuple[str, ...],
    shows: str,
    keep_all: bool = False,
    taken: frozenset[str] = frozenset(),
    form: Form = Form.TUPLES,
) -> Program:
    """One program of whole encodings, with nothing passed up. `keep_all` keeps every added statement, #show too."""
    linking, shown = linker(rules, form, taken), asp_files.statements(File("", shows))
    names, added = linking.choose(modules, read_by(shown), keep_all=keep_all)
    included = [item for name in names for item in linking.module(name) if _is_linked(item)]
    return linking.program(names, included + added, shown)


@lru_cache(maxsize=256)
def link(rules: Rules, form: Form, shows: tuple[str, ...], supplied: frozenset[str] = frozenset()) -> Program:
    """Only the statements that these files of shows/ need, when the `supplied` predicates come as facts."""
    linking = linker(rules, form)
    given = {*map(linking.name_of, supplied)}
    shown = [item for name in shows for item in linking.module(f"shows/{name}")]
    names, added = linking.choose(library.CHASE, read_by(shown), given)
    candidates = [item for name in names for item in linking.module(name) if _is_linked(item)] + added
    open_to_rules = [item for item in candidates if not item.derives or not item.derives <= given]
    graph = Graph(open_to_rules)
    roots = {item for item in open_to_rules if item.form == "directive" or graph.may_remove_models(item)}
    read = graph.below(read_by([*shown, *roots]))
    return linking.program(names, [item for item in open_to_rules if item in roots or item.derives & read], shown)


def alone(rules: Rules, statements: Sequence[Statement]) -> Program:
    """Some statements for cell/3 and fd/2 that read nothing, with the constants that they may use."""
    linking = linker(rules)
    constants = [item for item in rules.own() if item.kind == "Definition"]
    return linking.program((), [*constants, *statements], linking.module("shows/inputs"))


def adds_worlds(program: Program) -> bool:
    """Whether it chases other rows beside the table's, as a closure does."""
    others = (name for name in program.modules if name not in library.CHASE)
    return any("given/3" in derived_by(library.statements(name)) for name in others)
