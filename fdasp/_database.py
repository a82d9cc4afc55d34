"""A table with its dependencies, and the questions that the paper asks of it."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace as changed
from functools import partial
from itertools import islice, product
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from fdasp import _reading
from fdasp._analysis import places
from fdasp._analysis.labels import labelled
from fdasp._direct.reasoner import Printed
from fdasp._direct.sequel import PrintedSequel
from fdasp._driver import facts
from fdasp._driver.asp_files import RulesSource
from fdasp._driver.problem import MAX_TUPLES, Problem
from fdasp._driver.rules import PathLike, Rules
from fdasp._driver.variants import Variants, check_with_foreign_keys
from fdasp._engine.engine import SHORTCUTS, Engine, switched_off
from fdasp._lint import overflow, own_kinds
from fdasp._model import boxes, display, watch
from fdasp._model.cleaning import MEASURES, Blame, Measures
from fdasp._model.errors import InputError, LimitError, check_natural, warn
from fdasp._model.kinds import STOCK_KINDS, AnswerKind
from fdasp._model.query import AggregateQuery, Query
from fdasp._model.ranges import Ranges
from fdasp._model.results import Answer, Chase, Conflicts, DanglingRows, Repairs, Samples, Tuples, Violations
from fdasp._model.several import referred_first, tables_of
from fdasp._model.values import Constraint, Dangling, Dependency, Origin, Record, Reference, Row, Table, Truth, Value

if TYPE_CHECKING:
    from fdasp._analysis.cleaning import Cleaning
    from fdasp._analysis.explain.story import Explanation
    from fdasp._analysis.merge import Merge
    from fdasp._analysis.solve import Models
    from fdasp._analysis.stages import Comparison
    from fdasp._driver.program import Program
    from fdasp._output.report import Report
    from fdasp._why.telling import Why

T = TypeVar("T")
Dependencies: TypeAlias = PathLike | Iterable[str | Constraint] | None
_HAS_FAST = (Path(__file__).parent / "_fast" / "__init__.py").exists()
_MOST_PARTIAL_CONFLICTS = 1_000
_QUESTIONS = ("chase", "expand", "inconsistent", "truth", "query", "repairs", "solve", "clean", "measure")


def texts(items: str | Iterable[str]) -> tuple[str, ...]:
    return (items,) if isinstance(items, str) else tuple(items)


def _engine_for(problem: Problem) -> Engine:
    """Speed is optional: with every shortcut off, or without its folder, the plain engine answers."""
    if problem.off.issuperset(SHORTCUTS) or not _HAS_FAST:
        return Engine(problem)
    from fdasp._fast.engine import Accelerated

    return Accelerated(problem)


def _apart(found: Sequence[Constraint], table: Table) -> tuple[tuple[Dependency, ...], tuple[Reference, ...]]:
    keys = (item for item in found if isinstance(item, Reference))
    return tuple(_reading.dependencies_among(found)), tuple(referred_first(keys, tables_of(table.attributes)))


@contextmanager
def _keeping(result: Callable[[Any], Any]) -> Iterator[None]:
    """When a limit stops the work, make a `result` of what was found, or of None."""
    try:
        yield
    except LimitError as error:
        raise LimitError(str(error), result(error.partial)) from None
    except MemoryError:
        raise LimitError(watch.OUT_OF_MEMORY, result(None)) from None


class Database:
    """A table with its dependencies, Δ = (D, FD). It does not change, and keeps its chase for later questions.

    - `rows`: mappings, sequences with `attributes`, or a pandas or Polars frame. Values must be hashable.
    - `fds`: a path, or a list of dependencies as text or as `Dependency`.
    - `nulls`, `fold`, `decimal`, `dates`, `skip_other_constraints`: as the options of the commands. `nulls=["-999"]`
      also matches the number.
    - `rules`, `replace`, `constants`, `variants`: paths to add, `{encoding: path}`, `{name: value}`, and what
      `--variant` takes.
    - `shortcuts`: True, False, or the names of those to use.
    - `time_limit`: seconds for each call, unless it gives its own. For a lazy result they run from its first item.
    - `max_tuples`: the largest expansion to hold in memory.

    Its methods take a tuple as a mapping, or as text such as `"Id=i2, City=Rome"`.
    """

    def __init__(
        self,
        rows: Any = (),
        fds: Dependencies = (),
        attributes: Sequence[str] | None = None,
        *,
        nulls: Iterable[str] = (),
        fold: Iterable[str] = (),
        decimal: str | None = None,
        dates: str | None = None,
        rules: RulesSource | Iterable[RulesSource] | Rules = (),
        replace: Mapping[str, RulesSource] | None = None,
        constants: Mapping[str, object] | None = None,
        variants: Variants = (),
        shortcuts: bool | Iterable[str] = True,
        time_limit: float | None = None,
        max_tuples: int | None = MAX_TUPLES,
        skip_other_constraints: bool = False,
    ) -> None:
        options = _reading.Options(nulls=texts(nulls), fold=texts(fold), decimal=decimal, dates=dates)
        watch.current().limited(time_limit)
        if max_tuples is not None and (not isinstance(max_tuples, int) or max_tuples < 1):
            raise InputError(f"max_tuples must be a positive integer or None, not {max_tuples!r}")
        from_files = isinstance(rows, Table)
        table = rows if from_files else _reading.from_python(rows, attributes, options)
        self._spelling = _reading.Spelling(table, options, from_files=from_files)
        self._time_limit = time_limit
        self._skips_other_constraints = skip_other_constraints
        dependencies, references = _apart(_reading.load_dependencies(fds, table, skip_other_constraints), table)
        instance = Problem(
            self._spelling.table,
            dependencies,
            self._spelling.numbers,
            partial(_reading.date_ranks, options.dates),
            Rules.load(rules, replace, constants, variants),
            switched_off(shortcuts),
            max_tuples,
            references,
            self._spelling.common_texts,
        )
        self._use(instance)
        if not dependencies and not references and not instance.rules:
            warn("no dependency was given, so nothing is inferred and nothing can conflict (--fds, --fd)")
        self._advise(dependencies, references)

    def _advise(self, dependencies: Sequence[Dependency], references: Sequence[Reference]) -> None:
        self._spelling.advise([name for key in references for name in key], dependencies)
        for column, target in references:
            self._spelling.advise_on_link(column, target)

    def _use(self, instance: Problem) -> None:
        watch.count("database")
        if instance.references:
            check_with_foreign_keys(instance.rules.variants)
        self._problem = instance
        self._engine = _engine_for(instance)
        self._reasoner: Engine | Printed = self._engine

    def __getstate__(self) -> dict[str, Any]:
        """Without what it has worked out, which it does again when it is asked."""
        state = {name: value for name, value in vars(self).items() if name not in ("_engine", "_reasoner")}
        return {**state, "as_printed": self._is_printed}

    def __setstate__(self, state: dict[str, Any]) -> None:
        as_printed = state.pop("as_printed")
        vars(self).update(state)
        self._use(self._problem)
        if as_printed:
            self._reasoner = self._printed()

    def __copy__(self) -> "Database":
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other

    def _variant(self, **changes: Any) -> "Database":
        other = copy.copy(self)
        other._use(changed(self._problem, **changes))
        return other

    def _printed(self) -> Printed:
        instance = self._problem
        paper = PrintedSequel if "sequel" in instance.rules.variants else Printed
        return paper(instance.table, instance.dependencies, self._spelling.numbers, instance.max_tuples, watch.check)

    @contextmanager
    def _timed(self, time_limit: float | None = None) -> Iterator[None]:
        watch.count("question")
        limits = watch.current().limited(self._time_limit if time_limit is None else time_limit)
        with watch.watching(limits), overflow.naming_heavy_weights(self._problem.rules):
            yield

    def _lazy(self, items: Callable[[], Iterable[T]], time_limit: float | None) -> Iterator[T]:
        watch.count("question")
        with overflow.naming_heavy_weights(self._problem.rules):
            yield from watch.counted(watch.streamed(items, self._time_limit if time_limit is None else time_limit))

    @property
    def _reader(self) -> _reading.ArgumentReader:
        attributes, find = self._reasoner.attributes(), self._engine.codec.value_with_text
        return _reading.ArgumentReader(self._problem.table, self._spelling, attributes, find)

    @property
    def _is_printed(self) -> bool:
        return self._reasoner is not self._engine

    def _refuse_printed(self, reason: str) -> None:
        if self._is_printed:
            raise InputError(f"{reason}; leave out --as-printed or as_printed()")

    def _refuse_several(self, what: str) -> None:
        if self._problem.tables:
            raise InputError(
                f"{what} takes one table, and not named ones; use it before fdasp.tables, or without --separate"
            )

    def _answer_for(self, query: Query, answer: str | None) -> str:
        """The kind that was asked for, or the query's default."""
        if not query.blocks:
            return "consistent" if answer is None else answer
        self._refuse_printed("the paper prints no algorithm for a join or a union")
        if answer == "consistent":
            raise InputError(
                "the paper defines ans⁺ for one table, so a join or a union has no consistent answer; use up"
            )
        return "up" if answer is None else answer

    def _kind(self, answer: str) -> AnswerKind:
        if isinstance(self._reasoner, Printed) and answer not in (known := [*STOCK_KINDS, *self._reasoner.own_kinds]):
            raise InputError(f"as printed, the answer must be one of {', '.join(known)}, not {answer!r}")
        return own_kinds.resolve(self._problem.rules, answer)

    @property
    def attributes(self) -> tuple[str, ...]:
        """The names of the columns."""
        return self._problem.table.attributes

    @property
    def fds(self) -> tuple[Dependency, ...]:
        """The dependencies, each with one column on its right side."""
        return self._problem.dependencies

    @property
    def references(self) -> tuple[str, ...]:
        """The foreign keys, as text."""
        return tuple(map(str, self._problem.references))

    @property
    def tables(self) -> dict[str, tuple[str, ...]]:
        """Each named table with its own names for its columns. There are none where the sources are united."""
        return {table.name: table.columns for table in self._problem.tables}

    @property
    def rows(self) -> Tuples:
        """The input rows D, in their order, as `Tuples`."""
        return Tuples(self.attributes, lambda: zip(*self._problem.table.columns, strict=True))

    def __repr__(self) -> str:
        rows, fds = (
            display.counted(self.count_rows(), "row"),
            display.counted(len(self.fds), "dependency", "dependencies"),
        )
        several = f"{display.counted(len(self.tables), 'table')}, " if self.tables else ""
        return f"<Database of {several}{rows} and {fds}>"

    def _repr_html_(self) -> str:
        return self.rows._repr_html_() + "".join(f"<div>{display.html(str(item))}</div>" for item in self.fds)

    def as_tuple(self, row: Mapping[str, Value] | str) -> Row:
        """A tuple argument as the methods understand it: in the table's names and spelling, without its nulls."""
        return self._reader.probe(row)

    def as_printed(self) -> "Database":
        """The same table, answered by the paper's algorithms in plain Python, faults included."""
        if self._problem.rules.given and not self._problem.rules.are_only("sequel"):
            raise InputError("the printed algorithms do not read ASP rules; leave out --as-printed or the rules")
        if self._problem.references:
            raise InputError("the printed algorithms know no foreign keys; leave out --as-printed or those")
        other = copy.copy(self)
        other._reasoner = self._printed()
        return other

    def with_rules(
        self,
        rules: RulesSource | Iterable[RulesSource] | Rules = (),
        replace: Mapping[str, RulesSource] | None = None,
        constants: Mapping[str, object] | None = None,
        variants: Variants = (),
    ) -> "Database":
        """The same table under other rules, in place of any that it has. Without arguments, under the stock ones."""
        return self._variant(rules=Rules.load(rules, replace, constants, variants))

    def _with_data(self, **changes: Any) -> "Database":
        other = self._variant(**changes)
        if self._is_printed:
            other._reasoner = other._printed()
        return other

    def _with_table(self, table: Table, **changes: Any) -> "Database":
        other = copy.copy(self)
        other._spelling = spelling = self._spelling.of(table)
        return other._with_data(table=spelling.table, numbers=spelling.numbers, texts=spelling.common_texts, **changes)

    def with_rows(self, rows: Any) -> "Database":
        """These rows in place of its own, with the same columns, dependencies, rules and options.

        If the table came from files, the new values become text too.
        """
        self._refuse_several("with_rows")
        table = _reading.from_python(rows, self.attributes, self._spelling.options)
        if self._spelling.from_files:
            table = _reading.as_text(table, self._spelling.table)
        other = self._with_table(table)
        other._spelling.advise((), self.fds)
        return other

    def with_fds(self, fds: Dependencies) -> "Database":
        """These dependencies in place of its own, with the same rows, rules and options. Foreign keys are added."""
        given = _reading.load_dependencies(fds, self._problem.table, self._skips_other_constraints)
        found, references = _apart(list(dict.fromkeys([*given, *self._problem.references])), self._problem.table)
        self._advise(found, references)
        return self._with_data(dependencies=found, references=references)

    def project(self, columns: str | Iterable[str]) -> "Database":
        """The rows on these columns, with the stated dependencies that lie within them.

        Nothing is chased first. To project D*, use `db.with_rows(db.chase()).project(columns)`.
        """
        self._refuse_several("project")
        names = tuple(dict.fromkeys(_reading.resolve(name, self.attributes, "project") for name in texts(columns)))
        if not names:
            raise InputError("project: give at least one column")
        table = self._spelling.unfolded
        within = tuple(item for item in self.fds if {*item.left, item.right}.issubset(names))
        narrow = Table(names, tuple(map(table.column, names)), table.sources, samples=table.samples)
        return self._with_table(narrow, dependencies=within)

    def chase(self, *, time_limit: float | None = None) -> Chase:
        """D*, the maximal tuples t with μ*(t) ≠ ∅, as a `Chase`."""
        reasoner = self._reasoner
        guard = partial(boxes.refuse_past, most=self._problem.max_tuples, what="D*")
        with self._timed(time_limit):
            records = partial(self._lazy, reasoner.tuples, time_limit)
            return Chase(reasoner.attributes(), records, reasoner.size(), reasoner.boxes(), guard)

    def conflicts(self, *, time_limit: float | None = None) -> Conflicts:
        """inc(FD), as a list of `Conflict`, in the order of the dependencies and then of the left-hand values.

        If a limit stops it, the LimitError's `partial` has conflicts that were proved.
        """
        try:
            with self._timed(time_limit):
                return Conflicts.in_order(self._reasoner.conflicts(), self.fds, watch.in_blocks)
        except LimitError as error:
            cause, proved = self._engine.stopped_conflicts(error)
            raise LimitError(cause, Conflicts.in_order(proved[:_MOST_PARTIAL_CONFLICTS], self.fds)) from None

    def is_consistent(self, *, time_limit: float | None = None) -> bool:
        """Whether there is no conflict (Definition 4), and no denial constraint or foreign key is violated."""
        with self._timed(time_limit):
            return self._reasoner.is_consistent() and not self._engine.violations() and not self._engine.dangling

    def violations(self, *, time_limit: float | None = None) -> Violations:
        """The violations of the denial constraints, as pairs `(row, other)`. `other` is None for a forbidden tuple."""
        with self._timed(time_limit):
            return Violations(self._engine.violations())

    def origins(self, found: Iterable[places.Finding], *, time_limit: float | None = None) -> list[list[Origin]]:
        """For each of these conflicts or violations, the source and line of its rows, in input order.

        They are the rows that hold the left-hand value, or a denied tuple, after the chase.
        """
        items = list(found) if isinstance(found, Iterable) else [found]
        if not all(isinstance(item, places.Finding) for item in items):
            raise InputError("origins takes a list of conflicts or violations, as in db.origins(db.conflicts())")
        with self._timed(time_limit):
            each = watch.checked(places.rows_of(self._engine, items))
            return [[*map(self._problem.table.origin, rows)] for rows in each]

    def dangling(self, *, time_limit: float | None = None) -> DanglingRows:
        """The rows that break a foreign key, in input order, each with `reference`, `origin` and `value`."""
        with self._timed(time_limit):
            found = sorted(self._engine.dangling, key=lambda item: (item[1], item[0]))
            return DanglingRows(Dangling(key, self._problem.table.origin(row), value) for key, row, value in found)

    def count_rows(self) -> int:
        """The number of input rows, duplicates included."""
        return len(self._problem.table)

    def count_clean_rows(self, *, time_limit: float | None = None) -> int:
        """The number of input rows that are in no conflict."""
        with self._timed(time_limit):
            return self._reasoner.clean_rows()

    def summary(self, *, time_limit: float | None = None) -> Tuples:
        """For each named table, the numbers of its rows, clean rows, conflicts, dangling rows and tuples of D*."""
        from fdasp._analysis import summary

        self._refuse_printed("a summary follows the definitions")
        with self._timed(time_limit):
            return Tuples(summary.COLUMNS, list(summary.by_table(self._engine)).copy)

    def inconsistent(self, *, time_limit: float | None = None) -> Tuples:
        """Inc(Δ): every tuple whose truth value is inc, lazily."""
        with self._timed(time_limit):
            return Tuples(self._reasoner.attributes(), partial(self._lazy, self._reasoner.inconsistent, time_limit))

    def closure(self, row: Mapping[str, Value] | str, *, time_limit: float | None = None) -> dict[str, set[Value]]:
        """The closure t⁺ of a tuple (Definition 3), as a set of values for each column."""
        with self._timed(time_limit):
            probe = self._reader.probe(row)
            found = self._reasoner.closure(probe)
            found |= {name: {value, *found[name]} for name, value in probe.items() if value in found.get(name, ())}
            return {name: found[name] for name in (*self._reasoner.attributes(), *sorted(found)) if name in found}

    def scheme_closure(self, attributes: str | Iterable[str]) -> set[str]:
        """The closure X⁺ of some columns under the dependencies (Section 4.2)."""
        with self._timed():
            known = self._reasoner.attributes()
            return self._reasoner.scheme_closure(
                [_reading.resolve(name, known, "scheme") for name in texts(attributes)]
            )

    def truth(self, row: Mapping[str, Value] | str, *, time_limit: float | None = None) -> Truth:
        """A tuple's `Truth` (Definition 5). It may have values that the table lacks."""
        with self._timed(time_limit):
            return self._reasoner.truth(self._reader.probe(row))

    def query(self, sql: str, answer: str | None = None, *, time_limit: float | None = None) -> Answer:
        """The `Answer` to a query: `all`, `consistent`, `up`, `down`, `possible`, or a kind that the rules define.

        The default is `consistent` or, for a join or a union, `up`. A query with an aggregate goes to `ranges`.
        """
        with self._timed(time_limit):
            if answer is not None:
                self._kind(answer)
            query = self._reader.query(sql)
            answer = self._answer_for(query, answer)
            with _keeping(lambda found: Answer(query.select, *(found or ((), None)))):
                return Answer(query.select, self._reasoner.answers(query, answer))

    def ranges(self, sql: str, answer: str = "up", *, time_limit: float | None = None) -> Ranges:
        """Each aggregate's least and greatest value, in the groups of every repair (`up`) or of some (`possible`)."""
        from fdasp._engine import ranges

        self._refuse_printed("the paper prints no algorithm for aggregates")
        if answer not in ("up", "possible"):
            raise InputError(f"with an aggregate, the answer must be up or possible, not {answer!r}")
        with self._timed(time_limit):
            query = self._reader.any_query(sql)
            if not isinstance(query, AggregateQuery):
                raise InputError("query: a range needs an aggregate: COUNT, SUM, MIN or MAX")
            return ranges.find(self._engine, query, answer)

    def labels(self, sql: str, answer: str = "consistent", *, time_limit: float | None = None) -> Answer:
        """The answer with two more columns: each tuple's truth value in the table, and in the answer (Section 6.2).

        A tuple that is not in `all` has no truth value in the answer.
        """
        with self._timed(time_limit):
            if self._problem.tables and self._reader.query(sql).blocks:
                raise InputError("a label is a truth value within one table, so a join or a union has none")
            found = self.query(sql, answer)
            consistent = found if answer == "consistent" else self.query(sql)
            plain = found if answer in STOCK_KINDS else self.query(sql, "all")
            return labelled(found, set(plain), set(consistent), self._reasoner.truth)

    def shares(self, sql: str, *, time_limit: float | None = None) -> Answer:
        """Each possible answer, followed by the `Fraction` of the repairs that yield it.

        If your rules guess, a repair still counts once, and yields a tuple if one of its models does. In Polars a share
        is a float.
        """
        self._refuse_printed("the paper prints no algorithm for shares")
        with self._timed(time_limit):
            query = self._reader.query(sql)
            with _keeping(lambda found: Answer._of_shares(query.select, *(found or ({}, None)))):
                return Answer._of_shares(query.select, self._engine.shares(query), ())

    def _columns(self, time_limit: float | None) -> tuple[str, ...]:
        with self._timed(time_limit):
            return self._reasoner.attributes()

    def _cost(self, time_limit: float | None) -> Iterable[int]:
        with self._timed(time_limit):
            return self._engine.cost().values()

    def _repair(self, records: Callable[[], Iterable[Record]], time_limit: float | None) -> Tuples:
        return Tuples(self._reasoner.attributes(), partial(self._lazy, records, time_limit))

    def repairs(self, *, time_limit: float | None = None) -> Repairs:
        """Every repair (Definition 7), lazily, in the same order on every run."""
        return Repairs(
            partial(self._columns, time_limit),
            lambda: (self._repair(item, time_limit) for item in self._lazy(self._reasoner.repairs, time_limit)),
            self._problem.max_tuples,
            partial(self._cost, time_limit),
        )

    def random_repairs(self, seed: int = 0, *, time_limit: float | None = None) -> Iterator[Tuples]:
        """Repairs drawn uniformly, with replacement, lazily and without end."""
        self._refuse_printed("the paper prints no algorithm for samples")
        check_natural("the seed", seed)
        drawn = self._lazy(partial(self._engine.samples, int(seed)), time_limit)
        return (self._repair(records, time_limit) for records in drawn)

    def sample_repairs(self, n: int, seed: int = 0, *, time_limit: float | None = None) -> Samples:
        """The first `n` random repairs, as a list. If a limit stops it, the LimitError's `partial` has those drawn."""
        check_natural("the number of samples", n)
        endless, drawn = self.random_repairs(seed, time_limit=time_limit), Samples(self.attributes)
        with _keeping(lambda _: drawn):
            drawn.extend(islice(endless, n))
        return drawn

    def count_repairs(self, *, time_limit: float | None = None) -> int:
        """The number of repairs. If a limit stops it, the LimitError's `partial` is a proved lower bound."""
        least = int(not self._problem.rules)  # a finite table always has a repair, unless a user's rules forbid it
        with _keeping(lambda found: found or least), self._timed(time_limit):
            return self._reasoner.count_repairs()

    def _erasable(self, only: str | Iterable[str] | None) -> tuple[str, ...]:
        if only is None:
            return ()
        if not isinstance(only, Iterable) or not (names := texts(only)):
            raise InputError(f"only: give some columns, or None for those on a right side, not {only!r}")
        return tuple(dict.fromkeys(_reading.resolve(name, self.attributes, "only") for name in names))

    def clean(
        self, only: str | Iterable[str] | None = None, break_ties: bool = False, *, time_limit: float | None = None
    ) -> "Cleaning[Database]":
        """The same rows, corrected: erase the fewest cells that leave the table consistent, and chase it.

        A cell on which the optimal cleanings disagree is null, unless `break_ties` takes one of them. Cells are erased
        in the columns `only`, or else in those on the right side of a dependency.
        """
        from fdasp._analysis import cleaning

        self._refuse_printed("the paper prints no algorithm for cleaning")
        with cleaning.unproved_at_a_limit(), self._timed(time_limit):
            columns = self._erasable(only)
            cleaning.advise(self._engine)
            if (found := cleaning.optimum(self._engine, columns, break_ties)) is None:
                raise cleaning.no_cleaning(self._engine, columns)
            return cleaning.Cleaning(found, self._spelling, self.fds, self._with_table, _table_if_database)

    def measures(self, *, time_limit: float | None = None) -> Measures:
        """The measures of `fdasp measure`, as a dict. If a limit stops it, the LimitError's `partial` has those
        finished.
        """
        from fdasp._analysis.measures import measures

        self._refuse_printed("the paper prints no algorithm for measures")
        found = Measures()
        with _keeping(lambda _: found), self._timed(time_limit):
            found.update(measures(self._engine))
        return Measures((name, found[name]) for name in MEASURES)

    def blame(self, *, time_limit: float | None = None) -> Blame:
        """Each row that is in a pair, numbered from 1, with half the number of its pairs; the greatest first."""
        from fdasp._analysis.measures import blame

        self._refuse_printed("the paper prints no algorithm for measures")
        with self._timed(time_limit):
            return blame(self._engine)

    def explain(
        self,
        row: Mapping[str, Value] | str,
        query: str | None = None,
        answer: str | None = None,
        *,
        time_limit: float | None = None,
    ) -> "Explanation":
        """Why a tuple has its truth value or, with a query, why it is or is not in that answer."""
        from fdasp._analysis.explain.answers import explain_answer
        from fdasp._analysis.explain.joins import explain_join
        from fdasp._analysis.explain.truth import explain_truth

        self._refuse_printed("explanations follow the definitions")
        with self._timed(time_limit), watch.phase("explain"):
            kind = self._kind("consistent" if answer is None else answer)
            if query is None:
                return explain_truth(self._engine, self._reader.probe(row))
            asked = self._reader.query(query)
            if self.tables:
                joined, kind = asked.as_join(self._problem.tables), self._kind(self._answer_for(asked, answer))
                record = self._reader.answer(row, joined)
                if asked.blocks or (self.references and kind.task == "certain" and kind.is_stock):
                    return explain_join(self._engine, record, joined, kind)
                row = dict(zip(asked.select, record, strict=True))
            return explain_answer(self._engine, self._reader.probe(row), asked, kind)

    def why(
        self,
        atom: str,
        query: str | None = None,
        probe: Mapping[str, Value] | str | None = None,
        *,
        private: bool = False,
        time_limit: float | None = None,
    ) -> "Why":
        """Whether an atom holds in every optimal model, in some or in none, and why. `_` in it stands for any value.

        `query` and `probe` are for predicates that rest on those. With `private`, no step is folded.
        """
        from fdasp._why import asking, goal

        self._refuse_printed("the printed algorithms are plain Python, and have no rules to trace")
        with self._timed(time_limit):
            self._engine.check_rules(None)  # any predicate may be asked about, so none counts as unread
            reader = self._reader
            asked = reader.any_query(query) if query else None
            body = goal.body_for(atom, self._engine, reader, asked)
            return asking.why(self._engine, body, asked, reader.probe(probe) if probe else None, atom.strip(), private)

    def crosscheck(
        self, queries: str | Iterable[str] = (), *, max_tuples: int | None = None, time_limit: float | None = None
    ) -> "Comparison":
        """The definitions beside the printed algorithms, as a `Comparison`. `fdasp crosscheck` gives the limits."""
        from fdasp._analysis.crosscheck import crosscheck
        from fdasp._analysis.crosscheck.limits import Limits

        with self._timed(time_limit):
            asked = {sql: self._reader.query(sql) for sql in texts(queries)}
            ceiling = None if self._problem.max_tuples == MAX_TUPLES else self._problem.max_tuples
            return crosscheck(self._engine, self._printed(), asked, Limits.of(max_tuples, ceiling))

    def compare(
        self,
        queries: str | Iterable[str] = (),
        tuples: Iterable[Mapping[str, Value] | str] = (),
        *,
        answer: str | Iterable[str] = (),
        variants: Variants = (),
        time_limit: float | None = None,
    ) -> "Comparison":
        """What this Database's rules change against the stock ones. Without `answer`, in every kind of answer.

        Each of the `variants` is added to those rules, in a column of its own.
        """
        from fdasp._analysis.compare import SideBySide, rules_by_column

        with self._timed(time_limit):
            columns = rules_by_column(self._problem.rules, variants)
            if not columns and not self._problem.rules:
                raise InputError("there is no variant to compare: give --variant, --rules or --replace")
            stock = self._variant(rules=Rules())
            asked = {sql: stock._reader.query(sql) for sql in texts(queries)}
            probes = [stock._reader.probe(row) for row in tuples]
            others = [self._variant(rules=rules) for rules in columns.values()] or [self]
            kinds = own_kinds.chosen_among([other._problem.rules for other in others], texts(answer))
            for query, name in product(asked.values(), texts(answer)):
                self._answer_for(query, name)
            found = [other._against(stock, asked, probes, own) for other, own in zip(others, kinds, strict=True)]
            return found[0] if len(found) == 1 else SideBySide(dict(zip(columns, found, strict=True)))

    def _against(
        self, stock: "Database", queries: Mapping[str, Query], probes: Sequence[Row], kinds: Sequence[AnswerKind]
    ) -> "Comparison":
        from fdasp._analysis.compare import compare

        references = dict.fromkeys(kinds, stock._engine)
        if own := [kind for kind in kinds if not kind.is_stock]:
            references |= dict.fromkeys(own, self._variant(rules=own_kinds.over_stock(self._problem.rules))._engine)
        return compare(stock._engine, self._engine, queries, probes, references)

    def report(
        self, queries: str | Iterable[str] = (), *, answer: str | Iterable[str] = (), time_limit: float | None = None
    ) -> "Report":
        """One HTML page about the table, as `.html`. `.complete` says whether every answer on it is exact.

        Without `answer`, it has every kind of answer.
        """
        from fdasp._output.report import page

        self._refuse_printed("a report follows the definitions")
        with self._timed(time_limit):
            asked = {sql: self._reader.any_query(sql) for sql in texts(queries)}
            return page(self, self._engine, asked, own_kinds.chosen(self._problem.rules, texts(answer)))

    def solve(
        self,
        *programs: RulesSource,
        mode: str = "models",
        query: str | None = None,
        probe: Mapping[str, Value] | str | None = None,
        all_models: bool = False,
        time_limit: float | None = None,
    ) -> "Models":
        """Run ASP over the table and its rules, and return `Models`. The mode is `models`, `brave` or `cautious`."""
        from fdasp._analysis.solve import Models

        engine = self._variant(rules=self._problem.rules.plus(programs))._engine
        asked = self._reader.query(query) if query else None
        row = self._reader.probe(probe) if probe else None
        return Models(engine, mode, asked, row, all_models, self._time_limit if time_limit is None else time_limit)

    def dump(
        self,
        question: str,
        query: str | None = None,
        probe: Mapping[str, Value] | str | None = None,
        *,
        answer: str | None = None,
        mode: str = "models",
        all_models: bool = False,
        only: str | Iterable[str] | None = None,
    ) -> str:
        """The whole program behind a question, for plain clingo. The options are those of `query`, `solve` and `clean`.

        The question is chase, expand, inconsistent, truth, query, repairs, solve, clean or measure.
        """
        from fdasp._analysis.solve import dump, dump_answer
        from fdasp._engine import orders

        if question not in _QUESTIONS:
            raise InputError(f"the question must be one of {', '.join(_QUESTIONS)}, not {question!r}")
        self._refuse_printed("the printed algorithms are plain Python, so there is no program to dump")
        with self._timed():
            read = self._reader.any_query if question == "query" else self._reader.query
            asked = read(query) if query else None
            row = self._reader.probe(probe) if probe and not (self.tables and question == "query") else None
            if asked and asked.aggregates:
                ranks = orders.as_facts(self._engine, orders.of_query(self._engine, asked))
                return dump(self._engine, "join_aggregates" if asked.blocks else "aggregates", asked, row, more=ranks)
            if question == "query":
                kind = self._kind(self._answer_for(asked or Query(()), answer))
                return dump_answer(self._engine, kind, asked, row)
            if question == "chase" and self.references:
                return dump(self._engine, "dangling", asked, row, mode=mode, all_models=all_models)
            more = "".join(line + "\n" for line in facts.clean_only(self._erasable(only)))
            return dump(self._engine, question, asked, row, mode=mode, all_models=all_models, more=more)

    def facts(self) -> str:
        """The instance as ASP facts, which are a valid table for every command."""
        problem = self._problem
        lines = [
            *facts.tables(problem.tables, problem.references),
            *facts.instance(problem.table, self.fds, self._engine.codec),
        ]
        version = facts.SEVERAL_FORMAT if problem.tables else facts.FORMAT
        return "\n".join([f"% fdasp facts, format {version}", *filter(None, lines), ""])


def read(*paths: PathLike, fds: Dependencies = None, **options: Any) -> Database:
    """A Database from files, united by column name or, with `separate=True`, as named tables.

    It takes Database's options, and `delimiter`, `encoding`, `header`, `columns`, `sheet`, `table` and `input_format`
    as the commands do. `header=0` says that there is none.
    """
    if not paths:
        raise InputError("give at least one table to read")
    layout = {name: options.pop(name, None) for name in _reading.LAYOUT_OPTIONS}
    with watch.watching(watch.current().limited(options.get("time_limit"))), watch.phase("read"):
        table, stated = _reading.read_tables(paths, _reading.Options(nulls=texts(options.get("nulls", ())), **layout))
        given = _reading.load_dependencies(fds, table, options.get("skip_other_constraints", False))
        return Database(table, [*stated, *given], **options)


def tables(
    named: Mapping[str, Any], *, fds: Dependencies = None, references: str | Iterable[str] = (), **options: Any
) -> Database:
    """One Database of several tables. Each is a Database with its own dependencies, or a frame, or a list of rows.

    `fds` adds dependencies such as `orders: id -> *`, and `references` foreign keys such as `orders.customer references
    customers.id`. The options are those of Database, and rules go here, since they hold for all the tables.

    A tuple then has the keys `table.column`. `with_rows`, `project`, `merge`, `lab.inject` and `lab.replay` take one
    table only.
    """
    if not isinstance(named, Mapping) or not named:
        raise InputError("tables takes a mapping from each table's name to a Database, a frame or a list of rows")
    given = {name: item for name, item in named.items() if isinstance(item, Database)}
    for name, item in given.items():
        item._refuse_several(f"tables: {name}")
        if item._problem.rules.given:
            raise InputError(f"tables: {name} has rules of its own; give them to tables, where they hold for all")
    for item in list(given.values())[:1]:
        spelt = item._spelling.options
        options = {"fold": spelt.fold, "decimal": spelt.decimal, "dates": spelt.dates} | options
    reading = _reading.Options(nulls=texts(options.get("nulls", ())))

    def read_table(name: str) -> Table:
        if name in given:
            return _reading.with_nulls(given[name]._problem.table, reading)
        return _reading.of_rows(name, named[name], reading)

    table = _reading.named_tables([(name, read_table(name)) for name in named])
    stated = [each for name, item in given.items() for each in _reading.qualified(name, item.fds)]
    more = _reading.load_dependencies(fds, table, options.get("skip_other_constraints", False))
    keys = texts(references or ())
    if not all(isinstance(item, str) for item in keys):
        raise InputError("references: a foreign key is text such as 'orders.customer references customers.id'")
    more += _reading.parse_dependencies(keys, table.attributes, "references")
    from_files = len(given) == len(named) and all(item._spelling.from_files for item in given.values())
    return Database(table if from_files else _reading.Typed(table), [*stated, *more], **options)


def _table_if_database(item: Any) -> Any:
    return item._spelling.unfolded if isinstance(item, Database) else item


def is_join(db: Database, sql: str) -> bool:
    """For the command line, whose notes depend on it."""
    return bool(db.tables and db._reader.query(sql).blocks)


def rows_behind(db: Database, found: Sequence[places.Finding]) -> list[list[int]]:
    """For the command line: the rows of `origins`, from 0."""
    with db._timed():
        return places.rows_of(db._engine, found)


def table_of(db: Database) -> Table:
    return db._problem.table


def problem_of(db: Database) -> Problem:
    """For the lab, which runs its own programs on a given table."""
    if db._is_printed:
        raise InputError("a claim follows the definitions, and calls as_printed() itself; leave it out here")
    db._refuse_several("a claim on a given table")
    return db._problem


def facts_for(db: Database, program: "Program", query: str | None, probe: Mapping[str, Value] | None) -> str:
    """What such a program reads of the table and the question."""
    asked = db._reader.query(query) if query else None
    row = db._reader.probe(probe) if probe else None
    return db._engine.facts(program, asked, row)


def merge(*sources: Database) -> "Merge[Database]":
    """A `Merge` of sources that each bring their own dependencies (Section 5.2)."""
    from fdasp._analysis.merge import Merge, source_names, united

    if not sources or not all(isinstance(source, Database) for source in sources):
        raise InputError("merge takes one Database per source")
    for source in sources:
        source._refuse_several("merge")
    first, tables = sources[0], [source._problem.table for source in sources]
    names = source_names(tables)
    spelling = first._spelling.of(united(tables, names))
    each = (_reading.parse_dependencies(source.fds, spelling.table.attributes, "fds") for source in sources)
    fds = [*map(_reading.dependencies_among, each)]

    def over(table: Table, dependencies: Sequence[Dependency]) -> Database:
        db = first._variant(table=table, dependencies=tuple(dependencies), numbers=spelling.numbers)
        db._spelling = spelling
        return db

    whole = over(spelling.table, _reading.distinct_dependencies(item for own in fds for item in own))
    return Merge(sources, names, fds, whole, whole._engine, over, first._time_limit)
