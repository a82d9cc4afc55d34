"""Running a claim that is written in Python. All of this happens in a worker process."""

import difflib
import hashlib
import importlib
import inspect
import pickle
import sys
import traceback
import types
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from fdasp._driver import pool, stock
from fdasp._model.errors import Error, InputError, LimitError
from fdasp.lab._claims.claim import PythonCode
from fdasp.lab._claims.link import Rules
from fdasp.lab._claims.outcomes import Judgement, Sides, Tally
from fdasp.lab._instances.instance import SECOND_FDS, SECOND_ROWS, Instance, testing
from fdasp.lab._instances.second import complete
from fdasp.lab._instances.several import TABLES

_PARAMETERS = ("db", "query", "probe", "sources", SECOND_ROWS, SECOND_FDS, TABLES, "instance")
ClaimFunction = Callable[..., Any]
_versions: dict[str, int] = {}


@contextmanager
def _located(path: str) -> Iterator[None]:
    """Whatever the user's code raises becomes an InputError with its file and line."""
    try:
        yield
    except SyntaxError as error:
        raise InputError(f"{error.filename or path}:{error.lineno or 1}: syntax error: {error.msg}") from None
    except LimitError:
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        outside = [frame for frame in frames if not Path(frame.filename).is_relative_to(Path(__file__).parents[2])]
        own = [frame for frame in outside if frame.filename == path][-1:]
        own += [frame for frame in outside if frame.filename != contextmanager.__code__.co_filename]
        cause = str(error) if isinstance(error, Error) else f"{type(error).__name__}: {error}".removesuffix(": ")
        raise InputError(f"{own[0].filename}:{own[0].lineno}: {cause}" if own else f"{path}: {cause}") from None


@contextmanager
def _clingo_here() -> Iterator[None]:
    """A claim asks many small questions, and each would cost more to send to another process than to answer."""
    before, pool.here.allowed = pool.here.allowed, pool.in_a_worker()
    try:
        yield
    finally:
        pool.here.allowed = before


def _place(function: ClaimFunction, path: str) -> str:
    code = getattr(function, "__code__", None)
    return f"{code.co_filename}:{code.co_firstlineno}" if code else path


def _find_modules_as_the_caller_does(code: PythonCode) -> None:
    """A worker outlives a campaign, so it may hold a module that was since edited and reloaded."""
    sys.path += [folder for folder in code.folders if folder not in sys.path]
    importlib.invalidate_caches()
    for name, version in code.versions:
        if _versions.get(name, version) != version:
            sys.modules.pop(name, None)
        _versions[name] = version


@lru_cache(maxsize=8)
def _functions(code: PythonCode) -> tuple[ClaimFunction | None, ClaimFunction]:
    if code.pickled:
        _find_modules_as_the_caller_does(code)
        with _located(code.path):
            hypothesis, conclusion = pickle.loads(code.pickled)
        return hypothesis, conclusion
    module = sys.modules["fdasp_claim"] = types.ModuleType("fdasp_claim")
    module.__file__ = code.path
    sys.path.append(str(Path(code.path).parent.resolve()))
    with _located(code.path):
        exec(compile(code.text, code.path, "exec", dont_inherit=True), module.__dict__)
    if not callable(getattr(module, "conclusion", None)):
        raise InputError(f"{code.path}:1: a claim defines conclusion(db), and may define hypothesis(db)")
    if not callable(getattr(module, "hypothesis", None) or module.conclusion):
        raise InputError(f"{code.path}:1: hypothesis must be a function")
    for name in difflib.get_close_matches("hypothesis", vars(module), 1, 0.8):
        if name != "hypothesis" and inspect.isfunction(found := getattr(module, name)):
            raise InputError(f"{_place(found, code.path)}: nothing calls {name}; did you mean hypothesis?")
    return getattr(module, "hypothesis", None), module.conclusion


@cache
def _parameters(function: ClaimFunction, path: str) -> list[str]:
    found = inspect.signature(function).parameters
    for name, parameter in found.items():
        if name not in _PARAMETERS and parameter.default is parameter.empty:
            raise InputError(
                f"{_place(function, path)}: a claim's parameters are among {', '.join(_PARAMETERS)}, not {name}"
            )
    own = {TABLES} if TABLES in found and found[TABLES].default is not inspect.Parameter.empty else set()
    return [name for name in found if name in _PARAMETERS and name not in own]


def needs_of(code: PythonCode) -> frozenset[str]:
    """Load the claim, and read off its parameters what its instances must have."""
    names = {name for function in _functions(code) if function for name in _parameters(function, code.path)}
    return frozenset(names - {"db", "instance"})


@dataclass(frozen=True)
class PythonChecker:
    code: PythonCode
    rules: Rules
    needs: frozenset[str]
    chunk: int = 10
    suspects: tuple[str, ...] = ()

    def _with_rules(self, rules: Iterable[str]) -> str:
        digests = [hashlib.sha256(self.code.pickled).hexdigest()] if self.code.pickled else []
        constants = [f"{name}={value}" for name, value in self.rules.constants]
        return "\n".join([self.code.text, *digests, *rules, *constants])

    @property
    def text(self) -> str:
        return self._with_rules(file.text for file in self.rules.files)

    @property
    def fingerprints(self) -> Sequence[str]:
        """The claim may ask any question, so all the encodings count. Older logs have only the text."""
        statements = sorted(statement for file in self.rules.files for statement in stock.normal_forms(file.text))
        replaced = sorted(name for name, _ in self.rules.replaced)
        return self._with_rules([*statements, *replaced, str(stock.checksums())]), self.text

    def own_files(self) -> frozenset[str]:
        """The claim's file, and those of the functions that it imports from the same folder."""
        functions = [function for function in _functions(self.code) if inspect.isfunction(function)]
        own = {function.__code__.co_filename for function in functions}
        folders = {Path(name).resolve().parent for name in own}
        named = (item for function in functions for item in function.__globals__.values())
        others = {inspect.getfile(item) for item in named if inspect.isfunction(item)}
        return frozenset(own | {name for name in others if Path(name).resolve().parent in folders})

    def _call(self, function: ClaimFunction, arguments: dict[str, Callable[[], Any]]) -> Any:
        with _located(self.code.path), testing(self.rules), _clingo_here():
            result = function(**{name: arguments[name]() for name in _parameters(function, self.code.path)})
        if not isinstance(result, bool | Sides):
            raise InputError(
                f"{_place(function, self.code.path)}: returned {type(result).__name__}; "
                "return True or False, or lab.equal(...) or lab.subset(...)"
            )
        return result

    def examine(self, instance: Instance) -> Judgement:
        hypothesis, conclusion = _functions(self.code)
        complete(instance, self.needs)
        numbers = sorted({*instance.sources_of_rows(), *(at for own in instance.sources_of_fds() for at in own)} or {1})
        arguments: dict[str, Callable[[], Any]] = {
            "db": cache(lambda: instance.database(rules=self.rules)),
            "query": lambda: instance.query,
            "probe": lambda: instance.probe,
            "sources": cache(lambda: [instance.database(number, rules=self.rules) for number in numbers]),
            SECOND_ROWS: lambda: instance.second_rows,
            SECOND_FDS: lambda: list(instance.second_fds or ()),
            TABLES: lambda: arguments["db"]().tables,
            "instance": lambda: instance,
        }
        if hypothesis and not self._call(hypothesis, arguments):
            return Judgement(False, False)
        result = self._call(conclusion, arguments)
        return Judgement(True, not result, result.texts() if isinstance(result, Sides) and not result else {})

    def check(self, instances: Sequence[Instance]) -> Tally:
        tally = Tally()
        for instance in instances:
            outcome = self.examine(instance)
            tally = tally.then(Tally(1, int(outcome.met), instance if outcome.refuted else None))
            if outcome.refuted:
                break
        return tally
