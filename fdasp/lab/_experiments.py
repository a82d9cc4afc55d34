"""Experiments on real tables: inject errors and nulls into a clean one, and score an answer against the truth."""

import string
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from random import Random

from fdasp import _reading
from fdasp._database import Database, texts
from fdasp._model import watch
from fdasp._model.errors import InputError, check_natural
from fdasp._model.results import Answer, Score, Tuples
from fdasp._model.values import Record, Value, text_of


def _mistyped(text: str, random: Random) -> str:
    """One character is changed, added or dropped, or two change places."""
    at = random.randrange(max(1, len(text)))
    before, here, after = text[:at], text[at : at + 1], text[at + 1 :]
    letters = string.ascii_uppercase if here.isupper() else string.ascii_lowercase
    key = random.choice(string.digits if here.isdigit() else letters)
    return before + random.choice([key + after, here + key + after, after, after[:1] + here + after[1:]])


def _typo(value: Value, taken: Collection[Value], random: Random) -> Value:
    """A value that the column lacks. An int stays an int, and anything else becomes text."""
    text, attempt = text_of(value), 0
    while True:
        attempt += 1
        typed = _mistyped(text, random)
        if attempt % 20 == 0:  # the values nearby are all taken
            text += random.choice(string.digits)
        if not typed or (typed != typed.strip() and text == text.strip()):
            continue
        if type(value) is not int:
            if typed not in taken and typed != text_of(value):
                return typed
        elif typed.removeprefix("-").isdecimal() and int(typed) not in taken:
            return int(typed)


def _dirtied(column: Sequence[Value], errors: float, nulls: float, typos: float, seed: str) -> Iterator[Value]:
    """Each cell has a lot and a seed of its own, so that higher rates only add to the changes of lower ones."""
    lots, values = Random(seed), dict.fromkeys(value for value in column if value is not None)
    in_order = list(values)
    for position, value in enumerate(watch.checked(column)):
        lot = lots.random()
        if value is None or lot >= 1 - nulls:
            yield None
        elif lot >= errors:
            yield value
        else:
            random = Random(f"{seed} {position}")
            if random.random() < typos or len(in_order) == 1:
                yield _typo(value, values, random)
            else:
                other = value
                while other == value:
                    other = random.choice(in_order)
                yield other


def inject(
    db: Database,
    errors: float = 0.05,
    nulls: float = 0.1,
    seed: int = 0,
    *,
    typos: float = 0.5,
    only: str | Iterable[str] | None = None,
) -> Database:
    """The table with each value made wrong with probability `errors`, or null with probability `nulls`.

    The share `typos` of the errors are typos, and the others are another value of the column. `only` names the
    columns that may change.
    """
    if not isinstance(db, Database):
        raise InputError(f"inject takes a Database, not a {type(db).__name__}")
    if db.tables:
        raise InputError("inject dirties one table at a time; use it before fdasp.tables, or without --separate")
    for name, rate in (("errors", errors), ("nulls", nulls), ("typos", typos)):
        if not isinstance(rate, int | float) or not 0 <= rate <= 1:
            raise InputError(f"{name} must be a rate from 0 to 1, not {rate!r}")
    if errors + nulls > 1:
        raise InputError(
            f"errors and nulls must add up to at most 1, since a cell gets one change; {errors} + {nulls} do not"
        )
    check_natural("the seed", seed)
    names = db.attributes if only is None else [_reading.resolve(name, db.attributes, "only") for name in texts(only)]
    columns = [
        list(_dirtied(column, errors, nulls, typos, f"{seed} {position}")) if name in names else column
        for position, (name, column) in enumerate(
            zip(db.attributes, zip(*db.rows.records(), strict=True), strict=False)
        )
    ]
    return db.with_rows(list(zip(*columns, strict=True)))


def changed_cells(clean: Database, dirty: Database) -> Tuples:
    """The cells in which two tables differ, row by row. Rows are numbered from 1."""
    if clean.attributes != dirty.attributes or clean.count_rows() != dirty.count_rows():
        raise InputError("changed_cells takes two tables with the same columns and the same number of rows")

    def changes() -> Iterator[Record]:
        known = [set(column) for column in zip(*clean.rows.records(), strict=True)]
        for number, rows in enumerate(zip(clean.rows.records(), dirty.rows.records(), strict=True), 1):
            for name, values, before, after in zip(clean.attributes, known, *rows, strict=True):
                if before != after:
                    error = "swap" if after in values else "typo"
                    yield number, name, "null" if after is None else error, before, after

    return Tuples(("row", "column", "change", "clean", "dirty"), changes)


def _hashable(item: object) -> Hashable:
    if isinstance(item, Mapping):
        return frozenset(item.items())
    return tuple(item) if isinstance(item, list) else item


def _as_set(items: Iterable[object], name: str) -> set[Hashable]:
    try:
        return set(map(_hashable, items))
    except TypeError:
        raise InputError(f"score: {name} must be an answer or a collection of tuples, not {items!r:.80}") from None


def score(found: Iterable[object], expected: Iterable[object]) -> Score:
    """Two answers, or any two collections of tuples or of mappings, taken as sets."""
    if isinstance(found, Answer):
        expected = found._alike(_as_set(expected, "expected") if not isinstance(expected, Answer) else expected)
    ours, theirs = _as_set(found, "found"), _as_set(expected, "expected")
    return Score(len(ours), len(theirs), len(ours & theirs))
