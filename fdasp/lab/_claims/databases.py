"""A claim's further databases: `in(Name,Atom)` says that an atom of the theory holds in the one of that name.

Each gets a copy of the rules that it needs, with its name on their predicates. Copies, unlike one more argument on
every atom, keep the program stratified when one database is made from another's chase.
"""

import difflib
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from fdasp._driver import asp_files, pool
from fdasp._driver.asp_files import File, Statement
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.program import Program
from fdasp._driver.rules import encoding, statements_of
from fdasp._model.errors import RulesError

_INFIX = "'in_"
_EVERY_MODEL, _SOME_MODEL = "in_every_model/1", "in_model/1"


def original(signature: str) -> str:
    """A predicate without the name of the further database whose copy it is."""
    return re.sub(rf"{_INFIX}\w+", "", signature)


class Mention(NamedTuple):
    """An atom in(Name,Atom). Its name or its predicate is None where that is a variable, say."""

    place: str
    derived: bool
    name: str | None
    signature: str | None


class FurtherDatabase(NamedTuple):
    """With the predicates that the claim derives and reads in it."""

    name: str
    derives: frozenset[str]
    reads: frozenset[str]

    def own(self, signature: str) -> str:
        """What the predicate is called in this database's copy."""
        return signature.replace("/", f"{_INFIX}{self.name}/")


@lru_cache(maxsize=64)
def mentions(files: tuple[File, ...]) -> tuple[Mention, ...]:
    """There are none if the claim derives all that it reads of in/2, which is then a predicate of its own."""
    found = [
        Mention(f"{file.name}:{line}", *rest)
        for file in files
        if "in/2" in read_by(statements_of([file])) | derived_by(statements_of([file]))
        for line, *rest in pool.run(pool.Job("rewrite.mentions", (file.text,))).value
    ]
    derived = {item.signature for item in found if item.derived}
    if None in derived or all(item.signature in (None, *derived) for item in found):
        return ()
    for item in found:
        if not item.name or not item.signature:
            raise RulesError(f"{item.place}: in/2 takes a constant and an atom, as in in(larger,cell(Row,Attr,Val))")
    return tuple(found)


def databases_of(files: tuple[File, ...]) -> list[FurtherDatabase]:
    def signatures(name: str, derived: bool) -> frozenset[str]:
        return frozenset(
            str(item.signature) for item in mentions(files) if (item.name, item.derived) == (name, derived)
        )

    names = sorted({str(item.name) for item in mentions(files)})
    return [FurtherDatabase(name, signatures(name, True), signatures(name, False)) for name in names]


def lint(files: tuple[File, ...], known: Collection[str]) -> None:
    """A misspelt name or predicate would leave a database like the first, and so make a comparison hold."""
    found = {database.name: database for database in databases_of(files)}
    for place, _, name, signature in mentions(files):
        database = found[str(name)]
        if not database.derives:
            raise RulesError(f"{place}: no rule says what {name} holds; derive in({name},cell(Row,Attr,Val)), say")
        if not database.reads:
            raise RulesError(f"{place}: nothing reads the database {name}")
        if signature not in known and signature not in database.derives & database.reads:
            near = difflib.get_close_matches(str(signature), sorted(known), 1)
            hint = f"; did you mean {near[0]}?" if near else ""
            raise RulesError(f"{place}: a database has no predicate {signature}{hint}")


def _unwrapped(file: File, this: str = "") -> list[Statement]:
    found = pool.run(pool.Job("rewrite.unwrap", (file.text, _INFIX, this))).value
    return [asp_files.statement(file.name, item) for item in found]


@lru_cache(maxsize=64)
def unwrapped(files: tuple[File, ...]) -> tuple[File, ...]:
    """The files, line for line, with the copies' predicates in place of in/2."""
    if not mentions(files):
        return files

    def rewritten(file: File) -> File:
        lines = [""] * (file.text.count("\n") + 1)
        for item in _unwrapped(file):
            lines[int(item.place.rpartition(":")[2]) - 1] += f"{item.text} "
        return File(file.name, "\n".join(lines))

    return tuple(map(rewritten, files))


@lru_cache(maxsize=64)
def _ties(name: str) -> list[Statement]:
    return _unwrapped(encoding("search/in_database"), name)


def ties(database: FurtherDatabase, read: Collection[str]) -> list[Statement]:
    """The rules that bring it what it reads and the claim does not give it."""
    wanted = {database.own(signature) for signature in read if signature not in database.derives}
    if _EVERY_MODEL in read:
        wanted.add(_SOME_MODEL)
    return [item for item in _ties(database.name) if item.derives & wanted]


def helpers(database: FurtherDatabase, own: Sequence[Statement], read: Iterable[str]) -> list[Statement]:
    """The claim's own rules for what the database reads, with the constraints and preferences on what they guess."""
    inherited = {signature.replace(f"{_INFIX}{database.name}", "") for signature in derived_by(_ties(database.name))}
    given = database.derives | (inherited - {_SOME_MODEL})
    wanted, chosen = {*read, "as_printed/0"}, set[Statement]()
    while True:
        if _EVERY_MODEL in wanted:
            wanted.add(_SOME_MODEL)
        guessed = derived_by(item for item in chosen if item.form != "definition")
        while resting := derived_by(item for item in chosen if item.reads & guessed) - guessed:
            guessed |= resting
        missing = {signature for signature in wanted - given if _INFIX not in signature}
        fresh = {item for item in own if item.derives & missing or (not item.derives and item.reads & guessed)}
        if fresh <= chosen:
            return [item for item in own if item in chosen]
        chosen |= fresh
        wanted |= read_by(fresh)


def copied(database: FurtherDatabase, program: Program, given: Iterable[str]) -> tuple[Program, set[str]]:
    """The program with the database's name on what it derives and on what is given to it, and those predicates."""
    lines = program.text.split("\n")
    job = pool.Job("rewrite.copy", (lines, sorted(given), _INFIX + database.name))
    copies, signatures = pool.run(job).value
    copy_of = dict(zip(lines, copies, strict=True))

    def renamed(found: frozenset[str]) -> frozenset[str]:
        return frozenset(database.own(item) if item.removeprefix("-") in signatures else item for item in found)

    own = (
        item._replace(text=copy_of[item.text], reads=renamed(item.reads), derives=renamed(item.derives))
        for item in program.own
    )
    return replace(program, text="\n".join(copies), own=tuple(own)), set(signatures)
