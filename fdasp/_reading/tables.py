"""Reads table files."""

import csv
import io
import os
import sys
import unicodedata
from collections.abc import Sequence

from fdasp._errors import InputError
from fdasp._reading.options import Options
from fdasp._reading.union import unite
from fdasp._values import Dependency, Source, Table


def read_tables(paths: Sequence[str | os.PathLike[str]], options: Options) -> tuple[Table, list[Dependency]]:
    tables, dependencies = [], []
    for name in map(os.fspath, paths):
        try:
            with open(sys.stdin.fileno() if name == "-" else name, encoding="utf-8-sig", newline="") as file:
                text = file.read()
        except OSError as error:
            raise InputError(f"{name}: {error.strerror}") from None
        if name.endswith(".lp"):
            from fdasp._reading.facts import parse_facts

            table, found = parse_facts(text, name)
            dependencies += found
        else:
            header, *rows = csv.reader(io.StringIO(text, newline=""))
            cells = [[unicodedata.normalize("NFC", row[i].strip()) for row in rows] for i in range(len(header))]
            columns = tuple([c if c and c not in options.nulls else None for c in column] for column in cells)
            table = Table(tuple(header), columns, (Source(name, range(2, len(rows) + 2)),))
        tables.append(table)
    return unite(tables), dependencies
