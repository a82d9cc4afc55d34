"""Any program over a table, and any task's whole program as a file for plain clingo."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from fdasp._driver import library, pool, rules, solving, terms, variants
from fdasp._driver.graph import read_by
from fdasp._driver.linking import link_whole, with_cleaning_for
from fdasp._driver.program import Program
from fdasp._engine.engine import Engine
from fdasp._lint import overflow
from fdasp._model import display, results, watch
from fdasp._model.errors import InputError, LimitError, RulesError
from fdasp._model.kinds import AnswerKind
from fdasp._model.query import Query
from fdasp._model.results import Model
from fdasp._model.values import Row

MODES = ("models", "brave", "cautious")


def _check_mode(mode: str) -> None:
    if mode not in MODES:
        raise InputError(f"the mode must be one of {', '.join(MODES)}, not {mode!r}")


def _program(engine: Engine, query: Query | None) -> Program:
    """The user's files, with the encodings that they read. Without #show, they show what they derive."""
    own = engine.problem.rules_for(query)
    if not own.added:
        raise InputError("there is no program to solve: give one with --rules FILE.lp or --rule TEXT")
    engine.check_rules(None)
    added = rules.statements_of(own.added)
    own = with_cleaning_for(own, read_by(item for item in added if not variants.is_shipped(item.place)))
    for item in added:  # clingo would not tell models apart by them
        if item.text.startswith(("#show _", "#show -_")):
            raise RulesError(f"{item.place}: a name that starts with _ is private, and cannot be shown")
    derived = sorted({name for item in added for name in item.derives if not name.startswith(("_", "-_"))})
    shows = "" if any(map(rules.is_show, added)) else "".join(f"#show {name}. " for name in derived)
    linked = partial(link_whole, own, ("schema",), "#show error/2. " + shows, keep_all=True)
    return overflow.guarded(linked() if own.beside else linked(form=engine.form_for(linked())))


def _plain(engine: Engine, term: terms.Term) -> Any:
    if type(term) is tuple:
        if term and terms.is_tuple_name(term):
            row = engine.codec.row(term)
            return {name: row[name] for name in (*engine.table.attributes, *row) if name in row}
        return tuple(_plain(engine, item) for item in term)
    return term if isinstance(term, int) else terms.plain(term)


def _order(term: terms.Term) -> tuple[int, Any]:
    if isinstance(term, int | str):
        return (isinstance(term, str), term)
    return (2, [_order(item) for item in term])


def _model(engine: Engine, text: str, cost: tuple[int, ...], optimal: bool = True) -> Model:
    found = terms.atoms(text)
    model = Model()
    for name in sorted(found):
        model[name] = [tuple(_plain(engine, term) for term in atom) for atom in sorted(found[name], key=_order)]
    model.cost, model.optimal = cost, optimal
    return model


@dataclass
class _Notes:
    """What one run of jobs/models.py has sent so far."""

    models: list[str] = field(default_factory=list)
    cost: tuple[int, ...] = ()
    best: tuple[str, tuple[int, ...]] | None = None
    merged: bool | None = False

    def take(self, note: tuple[str, Any]) -> None:
        match note:
            case "model", text:
                self.models.append(text)
            case "cost", cost:
                self.cost = cost
            case "merged", merged:
                self.merged = merged
            case "best", (text, cost) if not self.best or cost < self.best[1]:
                self.best = text, cost


def _noted(ask: solving.Ask, on_note: Callable[[Any], None]) -> solving.Ask:
    class Noted(solving.Ask):
        def job(self, program: str) -> pool.Job:
            return pool.Job("models.models", ask.job(program).arguments, on_note)

    return Noted(*ask)


class Models(Iterator[Model]):
    """The models of a program, lazily and in the same order on every run.

    `merged` says whether models that show the same atoms were counted as one. It is None while that is open, and
    settled once the last model has been taken.
    """

    def __init__(
        self,
        engine: Engine,
        mode: str,
        query: Query | None,
        probe: Row | None,
        all_models: bool,
        time_limit: float | None,
    ) -> None:
        self._engine, self._mode, self._query, self._probe = engine, mode, query, probe
        self._merging = mode == "models" and not all_models
        self.merged: bool | None = None if self._merging else False
        self._time_limit, self._stream = time_limit, watch.streamed(self._find, time_limit)

    def __next__(self) -> Model:
        return next(self._stream)

    def close(self) -> None:
        self._stream = iter(())

    def _anew(self) -> Iterator[Model]:
        return watch.streamed(self._find, self._time_limit)

    def to_frame(self, backend: str = "pandas") -> Any:
        """All the models from the first, an atom a row. The iterator stays where it is."""
        return results.atoms(self._anew(), self._engine.problem.max_tuples).to_frame(backend)

    def _repr_html_(self) -> str:
        return results.atoms(islice(self._anew(), display.NOTEBOOK_ROWS + 1), None)._repr_html_()

    def _checked_program(self) -> Program:
        _check_mode(self._mode)
        program = _program(self._engine, self._query)
        given = {signature for item in program.own for signature in item.derives}
        needs = (("answers", "select/2", "-q", self._query), ("closure", "probe/3", "--tuple", self._probe))
        for module, fact, option, asked in needs:
            if module in program.modules and not asked and fact not in given:
                raise InputError(
                    f"the program reads what {module}.lp derives, which needs {option} or facts for {fact}"
                )
        return program

    def _ask(self, most: int) -> solving.Ask:
        if self._mode != "models":
            return solving.consequences(self._mode)
        return solving.models(most) if self._merging else solving.Ask((f"--models={most}",), "all")

    def _find(self) -> Generator[Model, None, None]:
        """In ever longer runs, each of which starts with the models of the one before."""
        program = self._checked_program()
        facts = self._engine.facts(program, self._query, self._probe)
        given, exhausted = 0, False
        while not exhausted:
            notes, stop = _Notes(merged=self.merged), None
            try:
                exhausted = program.run(facts, _noted(self._ask(given * 4 or 2), notes.take)).exhausted
            except LimitError as error:
                stop = str(error)
            self.merged = self.merged or notes.merged
            for text in notes.models[given:]:
                yield _model(self._engine, text, notes.cost)
            given = max(given, len(notes.models))
            if stop and notes.best and not given:
                raise LimitError(stop, _model(self._engine, *notes.best, optimal=False))
            if stop:
                raise LimitError(stop)


def dump(
    engine: Engine,
    task: str,
    query: Query | None = None,
    probe: Row | None = None,
    *,
    mode: str = "models",
    all_models: bool = False,
    shows: str | None = None,
    more: str = "",
) -> str:
    """`task` is an entry file under run/, or `solve`. `shows` stands for its #show lines, and `more` are more facts."""
    _check_mode(mode)
    program = _program(engine, query) if task == "solve" else engine.whole_program(task, shows, query)
    arguments = ["0", *solving.OPTIMAL]
    reading = "Each optimal model is a result."
    if mode != "models":
        arguments += [f"--enum-mode={mode}", "--quiet=1"]
        reading = f"The last model holds the {mode} consequences."
    elif not all_models:
        arguments.append("--project")
    text = program.text
    if not engine.problem.rules:  # with their comments
        text = "\n".join([*map(library.text, program.modules), library.task(task)[1]])
    head = f"% Run: python -m clingo THIS_FILE {' '.join(arguments)}\n% {reading}\n"
    return f"{head}\n{text}\n\n% The instance.\n{engine.facts(program, query, probe)}\n{more}"


def dump_answer(engine: Engine, kind: AnswerKind, query: Query | None, probe: Row | None) -> str:
    return dump(engine, kind.task, query, probe, mode=kind.mode, shows=None if kind.is_stock else "#show answer/2.")
