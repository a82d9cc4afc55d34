"""Reads JSON Lines, or a JSON array of objects. Numbers keep the digits that the file gives them."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from fdasp._model.errors import InputError, warn
from fdasp._model.values import Table
from fdasp._reading.decoding import Input, split_lines, whole_lines, whole_text
from fdasp._reading.messages import check_width, listed, shown
from fdasp._reading.names import Names
from fdasp._reading.options import Options
from fdasp._reading.tables.builder import BATCH_ROWS, TableBuilder, check_names, clean
from fdasp._reading.values.typed import cell_text


class _Number(str):
    """The text of a number, which nested JSON shows without quotes."""


class _RepeatedKeyError(Exception):
    pass


def read_json_lines(source: Input, options: Options) -> Table:
    lines = chain.from_iterable(map(split_lines, whole_lines(source, options.encoding)))
    return _table(source.name, _objects(lines, source.name), options)


def read_json(source: Input, options: Options) -> Table:
    """An array, whose records are numbered from 1; or JSON Lines under another name."""
    text = whole_text(source, options.encoding)
    if text.lstrip().startswith("["):
        array = _parse(text, source.name, None)
        assert isinstance(array, list)
        return _table(source.name, enumerate(array, 1), options)
    return _table(source.name, _objects(split_lines(text), source.name), options)


def _objects(lines: Iterable[str], name: str) -> Iterator[tuple[int, object]]:
    for number, line in enumerate(lines, 1):
        if line.strip():
            yield number, _parse(line, name, number)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record = dict(pairs)
    if len(record) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise _RepeatedKeyError(key)
            seen.add(key)
    return record


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_int=_Number, parse_float=_Number)


def _parse(text: str, name: str, line: int | None) -> object:
    place = name if line is None else f"{name}:{line}"
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        expected = "an array of objects" if line is None else "one object on each line"
        raise InputError(
            f"{name}:{line or error.lineno}: not JSON ({error.msg}, column {error.colno}); a table is {expected}"
        ) from None
    except _RepeatedKeyError as error:
        raise InputError(f"{place}: the key {shown(error.args[0])} is repeated in one object") from None
    except RecursionError:
        raise InputError(f"{place}: the JSON is nested too deeply") from None


def _table(name: str, records: Iterable[tuple[int, object]], options: Options) -> Table:
    builder = TableBuilder(name, options.nulls)
    keys: dict[str, object] = {}
    remaining = iter(records)
    while batch := list(islice(remaining, BATCH_ROWS)):
        rows = []
        for line, record in batch:
            if not isinstance(record, dict):
                raise InputError(f"{name}:{line}: a row must be a JSON object, with the column names as keys")
            keys |= record
            check_width(len(keys), f"{name}:{line}")
            rows.append(record)
        try:
            builder.add([line for line, _ in batch], [[_text(row.get(key)) for row in rows] for key in keys])
        except RecursionError:
            raise InputError(f"{name}: the JSON is nested too deeply") from None
    if not keys:
        raise InputError(f"{name}: the file is empty; a table needs an object with its column names as keys")
    names = list(map(clean, keys))
    check_names(names, name)
    for alike in Names(names).by_key.values():
        if len(alike) > 1:
            warn(f"{name}: the keys {listed(alike)} were read as different columns; spell them alike if they are one")
    return builder.table(names)


def _text(value: object) -> str:
    if isinstance(value, str):
        return str(value)
    return _nested(value) if isinstance(value, list | dict) else cell_text(value)


def _nested(value: object) -> str:
    """Equal text for equal JSON, whatever its spacing and order of keys."""
    if isinstance(value, list):
        return f"[{', '.join(map(_nested, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_nested(key)}: {_nested(value[key])}" for key in sorted(value)) + "}"
    return value if isinstance(value, _Number) else json.dumps(value, ensure_ascii=False)
