"""Mistakes in a user's rules that clingo accepts, and that would silently do nothing or the wrong thing."""

import difflib
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import lru_cache

from fdasp._driver import library, stock, terms
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.rules import Rules, statements_of
from fdasp._lint.notes import notes
from fdasp._lint.own_kinds import ANSWER
from fdasp._lint.uses import Uses, constants_in, constants_of, uses_of
from fdasp._model.errors import RulesError, warn
from fdasp._model.kinds import STOCK_KINDS
from fdasp._model.values import Truth

# What fdasp writes for a user's rules, or reads from them, beside the predicates of the encodings.
_EXTRA_FACTS = frozenset({"line/2", "integer/2", "warning/2"})

NUMBERS = "values are strings; rank/3 compares them as numbers, and integer/2 gives their integers"


def documented(names: Iterable[str]) -> set[str]:
    headers = map(library.header, names)
    return {item.signature for header in headers for item in header.reads + header.derives} | _EXTRA_FACTS


def _nearest(signature: str, known: Iterable[str], cutoff: float) -> str:
    name = signature.partition("/")[0]
    others = sorted(known)
    near = [other for other in others if other.partition("/")[0] == name]
    near += difflib.get_close_matches(signature, others, 1, cutoff)
    return f"; did you mean {near[0]}?" if near else ""


def _shown() -> set[str]:
    """What the tasks read from a model."""
    return read_by(item for name in library.within("run") for item in library.statements(name))


def _opposite(signature: str) -> str:
    return signature[1:] if signature[0] == "-" else f"-{signature}"


def _check_heads(statement: Statement, unread: set[str], known: set[str]) -> None:
    """A rule that can remove a model has an effect whether or not its head is read."""
    for signature in sorted(unread) if statement.form != "constraint" else ():
        if signature.index("/") > 2 and signature[0] != "-" and (hint := _nearest(signature, known, 0.8)):
            raise RulesError(f"{statement.place}: nothing reads {signature}{hint}")
        hint = _nearest(signature, documented(library.theory()) - {signature}, 0.8)
        warn(f"{statement.place}: nothing reads {signature}, so it changes no result{hint}")


def _check_kinds(statement: Statement, uses: Uses) -> None:
    for sort, text in uses.kinds:
        if sort == "constant" and text in STOCK_KINDS:
            warn(f"{statement.place}: {text} is a stock kind of answer, which answer/2 does not change")
        elif sort == "string":
            warn(f"{statement.place}: a kind of answer is a constant, so {text} in quotes defines none")


@lru_cache(maxsize=64)
def check(rules: Rules, outputs: frozenset[str] | None = frozenset()) -> None:
    """Refuse rules that would silently do nothing. `outputs` are predicates that the caller reads; None means any."""
    own, offered = rules.own(), documented(library.theory())
    core = documented(library.CORE)  # any other name is free for the user's own predicates
    unchanged = [name for name in library.theory() if name not in rules.swapped]
    derived = derived_by(own).union(*map(stock.derives, unchanged))
    read = {signature for item in own for signature in item.reads} | (outputs or set())
    read |= {ANSWER, *map(_opposite, derived)}  # p and -p exclude each other
    read |= documented(rules.swapped)  # what an encoding offers is there for any rules to read
    unread = {signature.partition("/")[0] for signature in derived_by(own) - read - core}
    for name in unchanged if unread else ():
        if not unread.isdisjoint(re.findall(r"[\w']+", library.rules(name))):  # parsing is slow
            read.update(*(item.reads for item in rules.module(name)))
    declared = {signature for _, uses in uses_of(rules) for signature in uses.declared}
    for statement, uses in uses_of(rules):
        if uses.calls:
            raise RulesError(f"{statement.place}: @-functions need a script, and scripts are never run")
        for signature in sorted(statement.reads - derived - offered - declared):
            hint = _nearest(signature, (item for item in derived | offered if item[0] != "_"), 0.6)
            raise RulesError(f"{statement.place}: no rule or fact derives {signature}{hint}")
        if outputs is not None:
            _check_heads(statement, set(statement.derives) - read - core, core | outputs)
            _check_kinds(statement, uses)
    for file in rules.added:
        mine = {signature for item in statements_of([file]) for signature in item.derives}
        for name in ("least_model", "keys", "repairs", "tuples"):
            if mine >= {item.signature for item in library.header(name).derives}:
                warn(f"{file.name}: adds to {name}, whose rules stay; to swap them, use --replace {name}={file.name}")
    for name, files in rules.swapped.items():
        alike = [other for other in library.theory() if (other in library.CORE) == (name in library.CORE)]
        provided = derived_by(own).union(declared, *(stock.derives(other) for other in alike if other in unchanged))
        for item in library.header(name).derives:
            if item.signature not in provided and item.signature in library.inputs() | _shown():
                raise RulesError(
                    f"{files[-1].name}: replaces {name} but does not derive {item.signature}; "
                    f"if it is meant to be empty, write `#defined {item.signature}.`"
                )
    named = constants_in(rules)
    for name, _ in rules.constants:
        if name not in named:
            raise RulesError(f"the constant {name} occurs in none of the rules given")
    for note in notes(rules) if not outputs else ():  # a claim's constraints are no semantics
        warn(note)


def check_columns(rules: Rules, attributes: Iterable[str]) -> None:
    """fdasp quotes every name, so a rule that reads cell(Row,kind,Val) would never fire."""
    known = {*map(terms.quote, attributes), *(name for _, uses in uses_of(rules) for name in uses.columns_derived)}
    constants = constants_of(rules)
    for statement, uses in uses_of(rules):
        for name in sorted(set(uses.columns_read) - known - constants):
            by_case = {other.strip('"').casefold(): other for other in sorted(known)}
            near = difflib.get_close_matches(name.strip('"').casefold(), by_case, 1)
            hint = f"; did you mean {by_case[near[0]]}?" if near else ""
            if not name.startswith('"'):
                raise RulesError(f"{statement.place}: rules see names and values in double quotes, not {name}{hint}")
            warn(f"{statement.place}: the table has no column {name}{hint}")


def _doubts(uses: Uses, known: set[str], spelt: Callable[[str], Collection[terms.Term] | None]) -> Iterator[str]:
    """What is valid, and yet seldom meant. `known` are the terms that the rules themselves bring."""
    for (column_sort, column), (sort, value) in uses.chosen:
        if column_sort != "string" or column in known or value in known:
            continue
        if (found := spelt(terms.unquote(column))) is None:
            yield f"the table has no column {column}"
        elif sort in ("number", "constant"):
            yield f'rules see values in double quotes; write "{value}", not {value}'
        elif sort == "string" and terms.unquote(value) not in found:
            yield f"the column {column} has no value {value}"
    for (column_sort, column), (sort, value) in (*uses.cells, *uses.chosen):
        if sort != "variable" or column_sort != "string":
            continue
        if uses.variables.count(value) == 1 and value != "_" and value in (spelt(terms.unquote(column)) or ()):
            yield f'{value} is a variable, which stands for any value; for the value, write "{value}"'


def check_doubts(rules: Rules, spelt: Callable[[str], Collection[terms.Term] | None]) -> None:
    known = constants_of(rules) | {text for _, uses in uses_of(rules) for text in uses.made}
    for statement, uses in uses_of(rules):
        for doubt in _doubts(uses, known, spelt):
            warn(f"{statement.place}: {doubt}")


def check_values(rules: Rules, spelt: Callable[[str], Collection[terms.Term] | None], has_table: bool = False) -> None:
    """`spelt` gives the terms of a column's values, or None if the table has no such column.

    With a table, order.py judges the aggregates by what their columns hold.
    """
    constants = constants_of(rules)
    made = {text for _, uses in uses_of(rules) for text in uses.made}
    for statement, uses in uses_of(rules):
        for (probe_sort, probe), (sort, value) in uses.truths:
            if sort != "variable" and value not in {*Truth, *constants}:
                raise RulesError(f"{statement.place}: a truth value is true, false, inc or unkn, not {value}")
            if probe_sort != "variable" and probe not in {"t", *made, *constants}:
                raise RulesError(f"{statement.place}: no probe is called {probe}; the one that fdasp gives is t")
        for (column_sort, column), (sort, value) in uses.cells:
            if sort == "variable":
                if value in uses.compared:
                    raise RulesError(f"{statement.place}: {value} is compared with an integer, but {NUMBERS}")
                if value in uses.aggregated and not has_table:
                    warn(f"{statement.place}: an aggregate runs over {value}, but {NUMBERS}")
            elif value in constants or (value in made and sort != "number"):
                continue
            elif sort != "string":
                raise RulesError(f'{statement.place}: rules see values in double quotes; write "{value}", not {value}')
            elif column_sort == "string":
                found = spelt(terms.unquote(column))
                if found and terms.unquote(value) not in found:
                    warn(f"{statement.place}: the column {column} has no value {value}")
