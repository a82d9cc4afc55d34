"""The linker: which encodings and which of a user's statements make up a program.

It all follows from what the statements derive and read. `link` makes the program of a question, `link_whole` one of
whole encodings, and `link_beside` one around a claim's statements.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from enum import Enum
from functools import cache, cached_property, lru_cache

from fdasp._driver import asp_files, library, stock, terms, variants
from fdasp._driver.asp_files import File, Statement
from fdasp._driver.graph import Graph, declared_by, derived_by, read_by
from fdasp._driver.program import Program
from fdasp._driver.rules import Rules, is_show, statements_of
from fdasp._model.errors import RulesError

_GIVEN, _MESSAGES, _REPAIR, _DENIALS = map(library.predicates, ("given", "messages", "repair", "denials"))
_CLEANING = library.predicates("cleaning")
SUFFIX = "'stock"
"""An encoding's predicate gets it where a user has one of the same name."""
_OWN_SUFFIX = "'own"
"""A user's constant gets it where an encoding has one of the same name."""


class Form(Enum):
    """Some predicates are defined twice, over tuples and over parts. This says which definitions a program takes."""

    TUPLES = "tuples"
    EXPANDED = "parts, with all of D* beside them"
    PROJECTED = "parts"
    """D* is there only on the attributes that the query names."""


def _is_factored(name: str) -> bool:
    return name.startswith("factored/")


def _modules_of(form: Form) -> list[str]:
    """In the order in which they are asked for a predicate. One that is not yet accepted as stock comes last."""
    on_demand = {
        name for over_parts in (False, True) for name in library.beside(library.MANIFEST["beside"], over_parts)
    }
    others = [name for name in library.theory() if name not in library.CORE and name not in on_demand]
    added = [name for name in others if name not in stock.accepted()]
    left_out = {"factored/from_tuples", *added, *(() if form is Form.PROJECTED else ["factored/projection"])}
    others = [name for name in others if name not in left_out]
    if form is Form.TUPLES:
        return [*library.CORE, "factored/from_tuples", *others, *added]
    return [*filter(_is_factored, others), *library.CORE, *(name for name in others if not _is_factored(name)), *added]


def _is_linked(item: Statement) -> bool:
    """A question says what is shown, but an encoding may show an error of its own."""
    return not is_show(item) or item.text.startswith("#show error(")


def _stock_statements(names: Iterable[str]) -> list[Statement]:
    return [item for name in names for item in library.statements(name)]


@lru_cache(maxsize=64)
def not_denials(rules: Rules) -> dict[str, str]:
    """The predicates for denials that the rules use for something else, each with the place and the way."""
    replacing = {item for name in ("denial", "denial_repairs") if name in rules.swapped for item in rules.module(name)}
    own = [item for item in rules.own() if item not in replacing]
    derived = derived_by(own) & _DENIALS
    if not derived:
        return {}
    graph = Graph([*own, *(item for name in library.theory() for item in library.statements(name))])
    found: dict[str, str] = {}
    for item in own:
        if not item.derives or not item.derives <= _DENIALS:
            found |= {name: f"{item.place}: reads {name}" for name in item.reads & derived - found.keys()}
        elif not graph.below(item.reads - _DENIALS).isdisjoint(_REPAIR):
            found |= {name: f"{item.place}: derives {name} from the repair" for name in item.derives - found.keys()}
    for item in own:  # one of the two that serves the other shares its fate
        if item.derives & found.keys():
            found |= {name: f"{item.place}: reads {name}" for name in item.reads & derived - found.keys()}
    return found


@lru_cache(maxsize=64)
def denials_stated(rules: Rules) -> frozenset[str]:
    """The predicates by which the rules state denial constraints."""
    return _DENIALS.intersection(derived_by(rules.own())).difference(not_denials(rules))


@cache
def _stock_constants() -> frozenset[str]:
    names = (name for name in library.names() if not name.startswith("variants/"))
    return frozenset(word for name in names for word in asp_files.names_in(library.files(name)[-1].text))


class Linker:
    """The encodings in one form, as some rules change them. `taken` are predicates that a claim derives."""

    def __init__(self, rules: Rules, form: Form, taken: frozenset[str]) -> None:
        self._beside = library.beside(rules.beside, form is not Form.TUPLES)
        self.rules, self._order, self._taken = rules, [*_modules_of(form), *self._beside], taken
        self._modules: dict[str, list[Statement]] = {}
        self.added = [item for file in rules.added for item in self._added_from(file)]

    @cached_property
    def _clashing(self) -> frozenset[str]:
        """A user's predicate keeps its meaning beside an encoding's of that name, unless that is public and core."""
        swapped = self.rules.swapped
        own = statements_of(self.rules.added)
        own += [item for name in swapped if name in library.CORE for item in self.rules.module(name)]
        mine = derived_by(own) | declared_by(own) | self._taken
        others = [name for name in library.theory() if name not in swapped or name not in library.CORE]
        others += [name for name in library.within("questions") if mine and ":-" in library.text(name)]
        common = mine & (frozenset[str]().union(*map(stock.derives, others)) - _MESSAGES)
        if not common:
            return frozenset()
        core = _stock_statements(library.CORE)
        shared = {signature for signature in derived_by(core) | read_by(core) if not signature.startswith("_")}
        return frozenset(common - shared)

    def name_of(self, signature: str) -> str:
        """What the encodings call their predicate in this program."""
        name, _, arity = signature.partition("/")
        return f"{name}{SUFFIX}/{arity}" if signature in self._clashing else signature

    def _added_from(self, file: File) -> Sequence[Statement]:
        """A variant reads the encodings' predicates, also where the user has one of the same name."""
        found = asp_files.statements(file)
        if not variants.is_shipped(file.name):
            return found
        own = derived_by(statements_of(item for item in self.rules.added if variants.is_shipped(item.name)))
        meant = (self._clashing & read_by(found)) - own
        return asp_files.renamed(file, meant, SUFFIX) if meant else found

    def _without_clashes(self, name: str) -> list[Statement]:
        found, is_users = self.rules.module(name), name in self.rules.swapped and name in library.CORE
        if is_users or self._clashing.isdisjoint(derived_by(found) | read_by(found)):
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
        for name in self._order if self.added else ():
            if name in self.rules.swapped:  # added rules may read a replacement's own predicates
                own = derived_by(self.rules.module(name)) - library.inputs() - _MESSAGES
                for signature in own & read_by(self.added):
                    found.setdefault(signature, name)
        return found

    def module(self, name: str) -> list[Statement]:
        """Its statements, but for those whose predicate this form defines in another way."""

        def is_other_form(signature: str) -> bool:
            provider = self.providers.get(signature, name)
            return provider != name and name in stock.accepted() and (_is_factored(provider) or _is_factored(name))

        if name not in self._modules:
            found = self._without_clashes(name)
            if name not in self.rules.swapped and name not in self._beside:
                found = [item for item in found if not any(map(is_other_form, item.derives))]
            if name == "denial":
                found = [item for item in found if item.reads.isdisjoint(not_denials(self.rules))]
            self._modules[name] = found
        return self._modules[name]

    @cached_property
    def graph(self) -> Graph:
        """Parsing is slow, so an encoding is parsed only when one of its predicates is reached."""
        derivers: dict[str, list[str]] = defaultdict(list)
        for name in self._order:
            for signature in stock.derives(name):
                for spelt in {signature, self.name_of(signature)}:
                    derivers[spelt].append(name)

        def deriving(signature: str) -> list[Statement]:
            return [item for name in derivers[signature] for item in self.module(name) if signature in item.derives]

        replacing = (item for name in self._order if name in self.rules.swapped for item in self.module(name))
        return Graph([*self.added, *replacing], deriving)

    @cached_property
    def changed(self) -> list[Statement]:
        """The added statements, and those of a replacement that the stock encoding lacks."""
        swapped = self.rules.swapped
        unchanged = {form for item in _stock_statements(swapped) for form in stock.normal_forms(item.text)}
        replacing = [item for name in swapped for item in self.rules.module(name)]
        return [*self.added, *(item for item in replacing if not unchanged.issuperset(stock.normal_forms(item.text)))]

    def _bears_unread(self, item: Statement, unasked: Collection[str], constrained: bool) -> bool:
        """A statement that may remove models bears on every question, unless it rests on what is `unasked` there."""
        if item.form == "directive":
            return not item.reads and not is_show(item)
        if not constrained or not self.graph.may_remove_models(item):
            return False
        return self.graph.below(read_by([item])).isdisjoint(unasked)

    def _unasked(self, modules: Collection[str], read: set[str]) -> set[str]:
        """The predicates of the repairs, and those of the cleanings, unless the question is about these."""
        about_repairs = "repairs" in modules or "factored/repairs" in modules
        of_cleanings = set(map(self.name_of, _CLEANING))
        return {*(() if about_repairs else _REPAIR), *(of_cleanings if read.isdisjoint(of_cleanings) else ())}

    def choose(
        self,
        start: Iterable[str],
        shown: set[str],
        supplied: Collection[str] = (),
        *,
        constrained: bool = True,
        keep_all: bool = False,
    ) -> tuple[list[str], list[Statement]]:
        """The encodings that bear on a question, and all their statements, with the added ones that do."""
        modules, chosen = list(start), set[Statement]()
        while True:
            included = [item for name in modules for item in self.module(name)]
            read = (shown | read_by([*chosen, *included])).difference(supplied)
            providing = {self.providers[name] for name in read if name in self.providers}
            adding = {name for name in self._beside if not read.isdisjoint(map(self.name_of, stock.derives(name)))}
            needed = sorted((providing | adding) - set(modules))
            if "repairs" in modules and "denial_repairs" not in modules and denials_stated(self.rules):
                needed.append("denial_repairs")
            unasked = self._unasked(modules, read)
            fresh = [
                item
                for item in self.added
                if item not in chosen
                and (keep_all or item.derives & read or self._bears_unread(item, unasked, constrained))
            ]
            if not needed and not fresh:
                return modules, [*filter(_is_linked, included), *(item for item in self.added if item in chosen)]
            modules += needed
            chosen.update(fresh)

    def expectations(self, read: set[str], graph: Graph, constrained: bool) -> list[Statement]:
        """Those about what the rules change, among the predicates that a program reads."""
        if not self.rules:
            return []
        changed = derived_by(self.changed).union(*map(stock.derives, self.rules.swapped))
        stated = self.module("questions/expectations")
        found = [item for item in stated if item.reads <= read and not item.reads.isdisjoint(changed)]
        return [item for item in found if constrained or graph.is_determined(item.reads)]

    def _captured(self, own: Sequence[Statement]) -> frozenset[str]:
        """The user's constants that would change what an encoding or a fact means. A variant's own are for setting."""

        def defined(statements: Iterable[Statement]) -> set[str]:
            return {item.text.split()[1] for item in statements if item.kind == "Definition"}

        shipped = [item for item in own if variants.is_shipped(item.place)]
        names = (defined(own) | dict(self.rules.constants).keys()) - defined(shipped)
        if not names:
            return frozenset()
        return frozenset(names & _stock_constants().union(*(asp_files.names_in(item.text) for item in shipped)))

    def _constants(self, own: Iterable[Statement], captured: Collection[str]) -> list[str]:
        """Values are strings, so a constant whose default is one takes its new value as one."""
        textual = {item.text.split()[1] for item in own if item.kind == "Definition" and '= "' in item.text}
        lines = []
        for name, value in dict(self.rules.constants).items():
            spelt = terms.quote(value) if name in textual and value[0] != '"' else value
            lines.append(f"#const {name + _OWN_SUFFIX if name in captured else name} = {spelt}. [override]")
        return lines

    def program(
        self,
        modules: Sequence[str],
        included: Sequence[Statement],
        shows: Sequence[Statement] | None,
        written: Collection[Statement] | None = None,
    ) -> Program:
        """`written` are the statements that count as the user's, if those are not the rules' own."""
        mine = {item.place for item in (self.rules.own() if written is None else written)}
        own = [item for item in included if item.place in mine]
        captured = self._captured(own)
        lines = self._constants(own, captured)
        unchanged = {item.text for item in _stock_statements(modules)} if own else set()
        new = {item for item in own if item.text not in unchanged}
        renamed = {
            item: item._replace(text=asp_files.with_constants_renamed(item.text, captured, _OWN_SUFFIX))
            for item in (new if captured else ())
            if not item.place.startswith("encodings/")
        }
        graph = Graph(included if new else ())
        building = [item for item in own if item in new and item.builds_terms]
        growing = [item.place for item in building if ".." in item.text or item.derives & graph.below(item.reads)]
        places = ["a constant"] * len(lines) + [item.place for item in included]
        lines += [renamed.get(item, item).text for item in included]
        if shows is not None:
            lines.append(" ".join(item.text for item in shows))
        return Program(
            "\n".join(lines),
            tuple(modules),
            tuple(places),
            tuple(renamed.get(item, item) for item in own),
            tuple(growing),
            frozenset(read_by([*included, *(shows or ())])),
        )


@lru_cache(maxsize=64)
def linker(rules: Rules, form: Form = Form.TUPLES, taken: frozenset[str] = frozenset()) -> Linker:
    return Linker(rules, form, taken)


@lru_cache(maxsize=512)
def link(
    rules: Rules,
    entry: str,
    constrained: bool = True,
    form: Form = Form.TUPLES,
    supplied: frozenset[str] = frozenset(),
) -> Program:
    """Only the statements that a file of questions/ needs, when the `supplied` predicates come as facts."""
    linking = linker(rules, form)
    given = {*map(linking.name_of, supplied)}
    messages = linking.module("questions/messages") if constrained else []
    asked = [item for name in library.included(f"questions/{entry}") for item in linking.module(name)]
    shown = list(dict.fromkeys([*messages, *asked]))
    modules, chosen = linking.choose(library.CHASE, read_by(shown), given, constrained=constrained)
    candidates = [item for item in chosen if not item.derives or not item.derives <= given]
    graph = Graph(candidates)
    roots = {item for item in candidates if item.form == "directive" or (constrained and graph.may_remove_models(item))}
    read = graph.below(read_by([*shown, *roots]))
    needed = [item for item in candidates if item in roots or item.derives & read]
    expected = linking.expectations(read, graph, constrained)
    program = linking.program(modules, needed, [*shown, *expected])
    return replace(program, messages=" ".join(item.text for item in (*messages, *expected)))


@lru_cache(maxsize=256)
def link_whole(
    rules: Rules, modules: tuple[str, ...], shows: str, keep_all: bool = False, form: Form = Form.TUPLES
) -> Program:
    """One program of whole encodings, as plain clingo would run it. `keep_all` keeps every added statement."""
    linking, shown = linker(rules, form), asp_files.statements(File("", shows))
    return linking.program(*linking.choose(modules, read_by(shown), keep_all=keep_all), shown)


def with_cleaning_for(rules: Rules, read: set[str], taken: frozenset[str] = frozenset()) -> Rules:
    """With cleaning.lp beside the other encodings, if these predicates rest on one of its own."""
    linking = linker(rules, Form.TUPLES, taken)
    reached = linking.graph.below(read) if rules else read
    return rules.with_group("cleaning", not reached.isdisjoint(map(linking.name_of, _CLEANING)))


@cache
def vocabulary() -> dict[str, str]:
    """For each public predicate that a claim may read beside the theory's, the encoding to link in.

    Where several derive a predicate, it is the first that does not itself build on another of them.
    """
    statements = {name: library.statements(name) for name in library.within("printed", "claims")}
    theory = _stock_statements(library.theory())
    taken = derived_by(theory) | read_by(theory)
    derivers: dict[str, list[str]] = {}
    for name, own in statements.items():
        for signature in derived_by(own) - taken:
            if not signature.startswith("_"):
                derivers.setdefault(signature, []).append(name)

    def builds_on(name: str, others: list[str]) -> bool:
        borrowed = read_by(statements[name]) - derived_by(statements[name])
        return any(borrowed & derived_by(statements[other]) for other in others)

    return {signature: min(names, key=lambda name: builds_on(name, names)) for signature, names in derivers.items()}


def link_beside(
    rules: Rules, claim: Sequence[Statement], support: Sequence[str], asked: Collection[str], written: Rules
) -> tuple[Program, list[Statement]]:
    """A claim's statements, with the `support` and all else that they read, and no #show; and all those statements.

    The claim's own predicate hides one of the vocabulary. Of the rules, only those `written` count as the user's.
    """
    wanted = (read_by([*claim, *rules.module("tuples")]).union(asked)) - derived_by(claim)
    names = list(support)
    while True:
        wanted |= read_by(_stock_statements(names))
        fresh = sorted({vocabulary()[signature] for signature in wanted & vocabulary().keys()} - set(names))
        if not fresh:
            break
        names += fresh
    beside = [*claim, *_stock_statements(names)]
    taken = frozenset(derived_by(beside))
    linking = linker(with_cleaning_for(rules, read_by(claim).union(asked), taken), Form.TUPLES, taken)
    modules, theory = linking.choose(("schema",), read_by(beside).union(asked))
    statements = [*theory, *beside]
    return linking.program(modules, statements, None, [*written.own(), *claim]), statements


def narrow_the_repairs(rules: Rules) -> bool:
    """Whether some statement may remove repairs, and so does not bear on ans or ans⁺."""
    over_repairs, plain = (link(rules, entry).own for entry in ("up", "consistent"))
    return any(item not in plain and linker(rules).graph.may_remove_models(item) for item in over_repairs)


def check_for_join(rules: Rules, program: Program) -> None:
    """Rules about the query of one table would silently do nothing to a join."""
    advice = "which is only for a query on one table, so these rules cannot answer a join or a union"
    for name in sorted(rules.swapped.keys() & library.MANIFEST["beside"]["joins"]["in_place_of"]):
        raise RulesError(f"{rules.swapped[name][-1].name}: replaces {name}, {advice}")
    theirs = {*map(linker(rules).name_of, library.predicates("one_table"))}
    for item in program.own:
        for signature in sorted((item.reads | item.derives) & theirs):
            raise RulesError(f"{item.place}: uses {signature}, {advice}")
