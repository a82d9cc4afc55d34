"""The whole way from a table to a result: link a question, write its facts, run clingo, and read the models back.

`Driver.task` and `Driver.ask` are that way. Every other method asks one question of the manifest, and turns the atoms
into values. Nothing here assumes anything about the rules.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, TypeAlias

from fdasp._driver import decoding, facts, library, solving, terms
from fdasp._driver.decoding import ChasedRows
from fdasp._driver.facts import InputFacts
from fdasp._driver.linking import check_for_join, denials_stated, link, link_whole
from fdasp._driver.problem import NOTHING_ASKED, Asked, Problem
from fdasp._driver.program import Program, Task
from fdasp._model import boxes, watch
from fdasp._model.boxes import NULL, Box, Chased
from fdasp._model.errors import LimitError, RulesError
from fdasp._model.long_numbers import printable
from fdasp._model.query import Match, Query, warn_incomparable
from fdasp._model.values import Conflict, Record, Reference, Row, Truth, Value, Violation, as_row, row_order

LazyRepair: TypeAlias = Callable[[], Iterable[Record]]
"""It gives a repair's tuples, in order."""


class Driver:
    def __init__(self, problem: Problem, codec: facts.Codec | None = None) -> None:
        """`codec` is that of a table of which the problem's is a part."""
        self.problem, self.table = problem, problem.table
        self.inputs = InputFacts(problem, codec, self.brought)
        self.codec = self.inputs.codec

    # The way.

    def task(self, question: str, asked: Asked = NOTHING_ASKED) -> Task:
        """The statements that a question needs, and the facts that they read."""
        program = self.program(question, asked.query)
        if library.question(question).constrained:
            self.refuse_too_large(program)
        return Task(program, self.inputs.facts(program, asked))

    def program(self, question: str, query: Query | None) -> Program:
        declared, is_join = library.question(question), bool(query and query.blocks)
        rules = self.problem.rules_for(query)
        rules = rules.with_group(declared.beside) if declared.beside else rules
        program = link(rules, declared.entry_for(is_join), declared.constrained)
        if is_join:
            check_for_join(self.problem.rules, program)
        return program

    def ask(self, question: str, asked: Asked = NOTHING_ASKED) -> Any:
        """Its models, read as the manifest says: the shown atoms by name, a count, or each model's text."""
        program, given = self.task(question, asked)
        match library.question(question).read:
            case "only":
                return program.only_model(given)
            case "one":
                return terms.atoms(program.run(given, solving.FIRST).models[0])
            case "some":
                return program.consequences(given, "brave")
            case "every":
                self._check_messages(program, given)
                return program.consequences(given, "cautious")
            case "count":
                self._check_messages(program, given)
                return program.count(given)
            case "all":
                self._check_messages(program, given)
                return program.models(given)
            case other:
                raise RulesError(f"encodings/manifest.toml: the driver cannot read {question} as {other!r}")

    def _check_messages(self, program: Program, given: str) -> None:
        """That there is a model, and what the rules have to say in any of them."""
        if program.own:
            program.showing(program.messages).consequences(given, "brave")

    def asked(self, query: Query) -> Asked:
        """A query, with the values that it compares or adds as numbers."""
        names = (*facts.numeric_attributes(query.condition), *query.measured)
        return Asked(query, {name: self.inputs.numbers(name, True, with_brought=True) for name in names})

    def whole_program(self, name: str, shows: str | None = None, query: Query | None = None) -> Program:
        """That of an entry file under run/, for plain clingo. `shows` stands for its #show statements."""
        modules, own_shows = library.task(name)
        shows = own_shows if shows is None else f"#show error/2. {shows}"
        if any("warning/2" in item.derives for item in self.problem.rules.own()):
            shows += " #show warning/2."
        return link_whole(self.problem.rules_for(query), modules, shows)

    def facts(self, program: Program, query: Query | None = None, probe: Row | None = None) -> str:
        """What such a program reads of the table and of the question."""
        return self.inputs.facts(program, (self.asked(query) if query else NOTHING_ASKED)._replace(probe=probe))

    # What the chase may hold, in any model. Rules can add columns and values, and D* can be too large to ground.

    @cached_property
    def _outline(self) -> tuple[Chased, list[Box]]:
        found = self.ask("outline")
        rows = decoding.read_chase(found, self.problem, self.codec)
        return rows.chased, [*dict.fromkeys(rows.boxes_of({row for (row,) in found["maximal"]}).values())]

    def outline(self) -> Chased:
        return self._outline[0]

    def outline_boxes(self) -> list[Box]:
        return self._outline[1]

    def _rules_reach_the_chase(self) -> bool:
        rules = self.problem.rules
        return bool(rules) and any(item.derives for item in link(rules, "chase", False).own)

    def attributes(self) -> tuple[str, ...]:
        """The table's columns, and then those that rules add."""
        return self.outline().attributes if self._rules_reach_the_chase() else self.table.attributes

    def brought(self, attribute: str) -> frozenset[Value]:
        """The values that the rules bring to a column."""
        if not self._rules_reach_the_chase():
            return NULL
        chased = self.outline()
        given = self.table.column(attribute) if attribute in self.table.attributes else ()
        return NULL.union(*set(chased.columns[chased.attributes.index(attribute)])).difference(given)

    def refuse_too_large(self, program: Program, columns: Sequence[str] | None = None) -> None:
        """Stop before clingo grounds more than `max_tuples`. The program expands D* on these `columns`, or on all."""
        most = self.problem.max_tuples
        if most is None:
            return
        if "tuples" in program.modules and not program.wanted.isdisjoint(("tuple/1", "member/2", "value/3")):
            chased = self.outline()
            kept = chased.positions(chased.attributes if columns is None else columns)
            size = boxes.union_volume(boxes.projected(self.outline_boxes(), kept))
            boxes.refuse_past(size, most, "the expansion of D* that these rules need")
        if "inconsistent" in program.modules:
            padded = boxes.padded(self.outline_boxes())
            boxes.refuse_past(boxes.union_volume(padded) - 1, most, "the lower closure of D*, which these rules need,")
        for item in self.outline().dependencies if "opponents" in program.modules else ():
            pairs = boxes.violating_pairs(self.outline(), self.outline_boxes(), item)
            if pairs > most:
                raise LimitError(
                    f"these rules need the pairs of tuples in conflict, and {item} alone has {printable(pairs):,}, "
                    f"more than the limit of {most:,}; --max-tuples raises it"
                )

    # The chase.

    @cached_property
    def _rows(self) -> ChasedRows:
        with watch.phase("chase"):
            return decoding.read_chase(self.ask("chase"), self.problem, self.codec)

    @cached_property
    def _boxes(self) -> list[Box]:
        with watch.phase("reduce"):
            return [*dict.fromkeys(self._rows.boxes_of({row for (row,) in self.ask("maximal")["maximal"]}).values())]

    @cached_property
    def _consistency(self) -> tuple[set[int], bool]:
        return decoding.read_consistency(self.ask("consistency"), self.table)

    @cached_property
    def _tuples(self) -> list[Record]:
        with watch.phase("expand"):
            return self._records(self.ask("tuples")["tuple"])

    def _records(self, found: Iterable[tuple[terms.Term, ...]]) -> list[Record]:
        return self.codec.records((name for (name,) in found), self.attributes())

    def chased(self) -> Chased:
        """The box of each of the table's rows, and the conflicts."""
        return self._rows.of_table(self.table)

    def boxes(self) -> list[Box]:
        """The distinct maximal boxes."""
        return self._boxes

    def conflicts(self) -> list[Conflict]:
        """inc(FD)."""
        return self.chased().conflicts

    def clashing_rows(self) -> set[int]:
        """The input rows in a conflict, from 0."""
        return self._consistency[0]

    def clean_rows(self) -> int:
        return len(self.table) - len(self.clashing_rows())

    def is_consistent(self) -> bool:
        """Definition 4."""
        return self._consistency[1]

    def tuples(self) -> Iterable[Record]:
        """D*, in order."""
        return self._tuples

    def size(self) -> int:
        """The number of tuples in D*."""
        return len(self._tuples)

    @cached_property
    def _violations(self) -> list[Violation]:
        names, shown = self.attributes(), self.ask("violations")["denied"]
        record = {term: self.codec.records([term], names)[0] for term in {term for item in shown for term in item}}
        ranked = sorted(record, key=lambda term: row_order(record[term]))
        place, rows = {term: at for at, term in enumerate(ranked)}, [as_row(names, record[term]) for term in ranked]
        found = sorted(sorted(map(place.__getitem__, item)) for item in watch.checked(shown))
        return [Violation(*(dict(rows[at]) for at in item)) for item in watch.checked(found)]

    def violations(self) -> list[Violation]:
        """The tuples, and the pairs of tuples, that a denial constraint forbids."""
        return self._violations if denials_stated(self.problem.rules) else []

    @cached_property
    def dangling(self) -> list[tuple[Reference, int, Value]]:
        """The table's rows, from 0, with a value that the column which they refer to lacks."""
        found = self.ask("dangling")["dangles"] if self.problem.references else ()
        own = (item for item in found if item[0] in range(1, len(self.table) + 1))
        return [(Reference(name, target), row - 1, self.codec.value(name, value)) for row, name, target, value in own]

    # Truth.

    def inconsistent(self) -> Iterable[Record]:
        """Inc(Δ), in order."""
        with watch.phase("inconsistent"):
            return self._records(self.ask("inconsistent")["inc"])

    def scheme_closure(self, scheme: Iterable[str]) -> set[str]:
        """X⁺."""
        return {terms.plain(name) for (name,) in self.ask("scheme_closure", Asked(scheme=tuple(scheme)))["closed"]}

    def closure(self, probe: Row) -> dict[str, set[Value]]:
        """t⁺, by attribute."""
        found: dict[str, set[Value]] = {}
        with watch.phase("truth"):
            for term, value in self.ask("closure", Asked(probe=probe))["closure"]:
                found.setdefault(terms.plain(term), set()).add(self.codec.value(terms.plain(term), value))
        return found

    def truth(self, probe: Row) -> Truth:
        """Definition 5."""
        with watch.phase("truth"):
            return self.one_truth("truth/3", [value for (value,) in self.ask("truth", Asked(probe=probe))["truth"]])

    def one_truth(self, signature: str, values: Iterable[terms.Term]) -> Truth:
        found = sorted(map(terms.plain, values))
        if len(found) != 1 or found[0] not in set(Truth):
            files = ", ".join(file.name for file in self.problem.rules.files)
            raise RulesError(f"{files}: {signature} must give one of true, false, inc and unkn, and gives {found}")
        return Truth(found[0])

    # Measures.

    def _counts(self, signature: str, atoms: Sequence[tuple[terms.Term, ...]]) -> tuple[int, ...]:
        """The arguments of its one atom."""
        if len(atoms) != 1 or not all(isinstance(term, int) for term in atoms[0]):
            files = ", ".join(file.name for file in self.problem.rules.files)
            found = " ".join(map(terms.spell, atoms)) or "none"
            raise RulesError(f"{files}: {signature} must give one result, in integers, and gives {found}")
        return atoms[0]

    @cached_property
    def _pairs(self) -> terms.Atoms:
        found: terms.Atoms = self.ask("pairs")
        return found

    def count_pairs(self, measure: str) -> int:
        """`pairs` or `rows_in_pairs`."""
        return self._counts(f"{measure}/1", self._pairs[measure])[0]

    def pairs_by_row(self) -> dict[int, int]:
        """For each of the table's rows that is in a pair, from 1."""
        found: dict[int, list[tuple[terms.Term, ...]]] = {}
        for row, count in self._pairs["paired"]:
            if row in range(1, len(self.table) + 1):
                found.setdefault(row, []).append((count,))
        return {row: self._counts("paired/2", atoms)[0] for row, atoms in found.items()}

    def true_rows(self) -> tuple[int, ...]:
        """The number of the true rows, and of all."""
        return self._counts("true_share/2", self.ask("true_share")["share"])

    # Repairs and answers.

    def count_repairs(self) -> int:
        """A LimitError's `partial` is a proved lower bound, if one is known."""
        with watch.phase("count"):
            return printable(int(self.ask("count")))

    def repairs(self) -> Iterator[LazyRepair]:
        for model in self.ask("repairs"):
            yield partial(self.repair, partial(terms.atoms, model))

    def repair(self, model: Callable[[], terms.Atoms]) -> list[Record]:
        """The tuples in a model of the question `repairs`."""
        return self._records(model()["keep"])

    def found(self, query: Query, question: str, kind: str | None = None) -> set[Record]:
        """The answers of a question that shows found(Answer,…). With the question `kind`, those of one `kind`."""
        with watch.phase("query"):
            found = self.ask(question, self.asked(query))
        self.warn_incomparable(found["incomparable"])
        wanted = (item for item in found["found"] if kind is None or self.is_of_kind(query, item, kind))
        return {self.codec.values(query.coded, answer) for answer, *_ in wanted}

    def matches(self, query: Query, answer: Record) -> list[Match]:
        """The combinations of tuples of D* that yield one answer of a join."""
        found = self.ask("matches", self.asked(query))
        matches: dict[terms.Term, list[Row]] = {}
        for term, match, _, name in sorted(found["made_of"], key=lambda item: item[2]):
            if self.codec.values(query.coded, term) == answer:
                matches.setdefault(match, []).append(self.codec.row(name))
        return [
            Match(query.blocks[block - 1], matches[match]) for match, block in found["of_block"] if match in matches
        ]

    def is_of_kind(self, query: Query, found: tuple[terms.Term, ...], kind: str) -> bool:
        answer, its_kind = found
        if its_kind == terms.Function(kind):
            self.codec.check_answer(query.select, answer)
        return bool(its_kind == terms.Function(kind))

    def warn_incomparable(self, found: Iterable[tuple[terms.Term, ...]]) -> None:
        warn_incomparable(self.table, ((name, self.codec.value(name, value)) for name, value in found))
