"""Reads functional dependencies, and the foreign keys among them.

The set is never minimised: with nulls, an implied dependency changes the result.
"""

import os
import re
from collections.abc import Iterable, Iterator, Sequence

from fdasp._model import watch
from fdasp._model.errors import InputError, warn
from fdasp._model.several import owners, tables_of
from fdasp._model.values import MAX_COLUMNS, MAX_LEFT_SIDE, Constraint, Dependency, Reference, Table, quoted_name
from fdasp._reading.decoding import opened, path_text, whole_text
from fdasp._reading.dependencies import references
from fdasp._reading.dependencies.statements import Scanner
from fdasp._reading.dependencies.tools import OtherConstraint, StatedConstraint, StatedDependency
from fdasp._reading.messages import shown
from fdasp._reading.names import Names, UnknownColumnError, naming_remedies

_SIGNS_OF_TEXT = ("->", "→", "=>", "⇒", "¬", "&EQ(")


def has_arrow(text: str) -> bool:
    """Or another sign that it states dependencies."""
    return any(sign in text for sign in _SIGNS_OF_TEXT) or bool(references.WORD.search(text))


def _is_text(given: object) -> bool:
    return isinstance(given, str) and has_arrow(given) and not os.path.exists(given)


def load_dependencies(
    fds: str | os.PathLike[str] | Iterable[str | Constraint] | None, table: Table, skip_others: bool
) -> list[Constraint]:
    """From a file, from one string of dependencies, or from a list of them."""
    if isinstance(fds, str) and _is_text(fds):
        fds = [fds]
    with naming_remedies(table):
        if isinstance(fds, str | os.PathLike):
            return read_dependencies(fds, table.attributes, skip_others)
        return parse_dependencies(fds or (), table.attributes, "fds", skip_others)


def parse_dependencies(
    items: Iterable[str | Constraint], attributes: Sequence[str], place: str, skip_others: bool = False
) -> list[Constraint]:
    """Each item is a Dependency, or text with any number of them. `place` says where the items came from."""
    if isinstance(items, str | Dependency | Reference) or not isinstance(items, Iterable):
        items = [items]
    return _dependencies(_statements(list(items), Names(attributes), place), attributes, skip_others)


def read_dependencies(
    path: str | os.PathLike[str], attributes: Sequence[str], skip_others: bool = False
) -> list[Constraint]:
    return _dependencies(_file_statements(*_name_and_text(path), Names(attributes)), attributes, skip_others)


def dependencies_among(constraints: Iterable[Constraint]) -> list[Dependency]:
    return [item for item in constraints if isinstance(item, Dependency)]


def _name_and_text(path: str | os.PathLike[str]) -> tuple[str, str]:
    if _is_text(path):
        raise InputError(f"{path}: there is no such file; give a dependency as text with --fd")
    with opened(path_text(path)) as source:
        return source.name, whole_text(source, None, "save it as UTF-8")


def _file_statements(name: str, text: str, names: Names) -> Iterator[StatedConstraint]:
    return Scanner(names, [text]).statements(text, lambda line: f"{name}:{line}")


def without_header(fds: object) -> tuple[list[str], list[Dependency]]:
    """The columns that some dependencies name, and those. In a list, only a path object is a file.

    Each name that is not yet known is a column. Where all are capitals and one is a single letter, `AB` is A and B.
    """
    if isinstance(fds, os.PathLike) or (isinstance(fds, str) and not _is_text(fds)):
        files, items = [_name_and_text(fds)], []
    else:
        every = list(fds) if isinstance(fds, Iterable) and not isinstance(fds, str | Dependency) else [fds]
        files = [_name_and_text(item) for item in every if isinstance(item, os.PathLike)]
        items = [item for item in every if item is not None and not isinstance(item, os.PathLike)]

    def read(columns: list[str]) -> list[StatedConstraint]:
        """It adds to the columns until none is unknown."""
        while True:
            names = Names(columns)
            try:
                in_files = [item for name, text in files for item in _file_statements(name, text, names)]
                return [*in_files, *_statements(items, names, "fds")]
            except UnknownColumnError as error:
                if not error.name or error.name in columns or len(columns) == MAX_COLUMNS:
                    raise
                columns.append(error.name)

    columns: list[str] = []
    statements = read(columns)
    if all(re.fullmatch("[A-Z ]+", name) for name in columns) and any(len(name) == 1 for name in columns):
        columns = sorted(set("".join(columns)) - {" "})
        statements = read(columns)
    return columns, dependencies_among(_dependencies(statements, columns, False))


def distinct_dependencies(dependencies: Iterable[Dependency]) -> list[Dependency]:
    """Without repeats, in the written order. The order within a left side makes no difference."""
    first: dict[tuple[frozenset[str], str], Dependency] = {}
    for dependency in dependencies:
        first.setdefault((frozenset(dependency.left), dependency.right), dependency)
    return list(first.values())


def _statements(items: Sequence[object], names: Names, place: str) -> Iterator[StatedConstraint]:
    scanner = None
    for item in items:
        if isinstance(item, str):
            scanner = scanner or Scanner(names, [text for text in items if isinstance(text, str)])
            yield from _text_statements(item, scanner, place)
        elif isinstance(item, Reference):
            yield references.between(item.column, item.target, names, place)
        elif isinstance(item, Dependency) and isinstance(item.left, tuple | list) and item.left:
            left = [names.resolve(name, place) for name in item.left]
            yield StatedDependency(place, left, [names.resolve(item.right, place)])
        else:
            raise InputError(
                f"{place}: a dependency is text such as 'A, B -> C', or a Dependency with a tuple of one or more "
                f"names on its left, not {item!r}"
            )


def _text_statements(text: str, scanner: Scanner, place: str) -> Iterator[StatedConstraint]:
    if "\n" in text.strip():
        return scanner.statements(text, lambda line: f"{place}, line {line}")
    whole = f"{place} {shown(text)}"
    return scanner.statements(text, lambda _: whole)


def _dependencies(
    statements: Iterable[StatedConstraint], attributes: Sequence[str], skip_others: bool
) -> list[Constraint]:
    found, keys, owner = [], [], owners(tables_of(attributes))
    others, constant, trivial = [], [], []
    for statement in watch.checked(statements):
        if isinstance(statement, Reference):
            keys.append(statement)
            continue
        if isinstance(statement, OtherConstraint):
            fault = f"{statement.place}: this constraint is not a functional dependency: {statement.reason}"
            if not skip_others:
                raise InputError(f"{fault}; --skip-other-constraints passes over such constraints")
            others.append(f"{fault}; it was skipped")
            continue
        place, left = statement.place, tuple(dict.fromkeys(statement.left))
        if len(tables := {owner[name] for name in (*left, *statement.right) if owner}) > 1:
            raise InputError(f"{place}: a dependency lies within one table, not in {' and '.join(sorted(tables))}")
        if len(left) > MAX_LEFT_SIDE:
            raise InputError(f"{place}: the left side has {len(left):,} columns; the most is {MAX_LEFT_SIDE}")
        for name in dict.fromkeys(statement.right):
            if not left:
                constant.append(
                    f"{place}: [] -> {quoted_name(name)} says that the column is constant, and was skipped, "
                    "as the theory has no empty left side"
                )
            elif name in left:
                trivial.append(f"{place}: {Dependency(left, name)} is trivial, and was dropped")
            else:
                found.append(Dependency(left, name))
    for messages in (others, constant, trivial):
        _warn_of_first(messages)
    return [*distinct_dependencies(found), *dict.fromkeys(keys)]


def _warn_of_first(messages: list[str], most: int = 5) -> None:
    """A mined file may have thousands of one kind."""
    if len(messages) > most:
        messages = [*messages[: most - 1], f"{messages[most - 1]}; so were {len(messages) - most:,} more"]
    for message in messages:
        warn(message)
