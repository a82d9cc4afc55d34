"""Fuzzes a reader with atheris. Any input must give a well-formed result or an InputError.

Usage: python tests/fuzz/readers.py dependencies|tuples|tables -max_total_time=60
"""

import contextlib
import io
import sys
import unicodedata
import warnings

import atheris

with atheris.instrument_imports(include=["fdasp"]):
    from fdasp._model.errors import InputError
    from fdasp._model.values import Dependency
    from fdasp._reading import Options, Spelling, parse_dependencies, parse_tuple, read_tables

# The readers match with regular expressions, which give no coverage feedback, so bytes from 128 on stand for tokens.
TOKENS = [
    *("->", " -> ", "→", "=>", "<->", ", ", " # ", "“", "”", '""', "\r\n", "\n", ",", ";", "\t", "|", "```", "---"),
    *("t1&t2&", "EQ(t1.A,t2.A)", "&IQ(t1.B,t2.B)", "A", "B", "a b", "x #", "[", "]", "=", "sep=;\n", "A,B\n"),
    *('{"A":', "}\n", "null", "\\ud800", "\ufeff", "\u200b", "\u00a0", "e\u0301", "ß", "İ", "１", "−"),
    *("1,234", "1.5", "1e3", "0", "2024-01-31", "01/02/2024", "31 Jan 2024", " 8:00 PM", "N/A", "Total"),
    *("¬(", "∀t0∈t:", "t0.A", "t1.A", "==", "≠", "∧", "t.csv.", "column1", "[ 0 ] -> 1", "Functional Dependencies:\n"),
    *("# TABLES\nt\t1\n# COLUMN\n1.A\t1\n", "# RESULTS\n", '{"type":', '"DenialConstraint","predicates":['),
]
COLUMNS = ["A", "B", "a", "AB", "a b", "x #", "[A]", "'", ""]
OPTIONS = [
    Options(),
    Options(fold=("case", "spaces", "numbers", "dates")),
    Options(header=2, nulls=("N/A",)),
    Options(header=0),
    Options(columns=("A", "B")),
    Options(header=1, columns=("A", "B")),
    Options(delimiter=" "),
    Options(delimiter="^", decimal="comma", dates="dmy"),
    Options(input_format="tsv"),
    Options(input_format="jsonl"),
    Options(input_format="json"),
    Options(encoding="utf-16"),
]


def text_from(data: bytes) -> str:
    return "".join(chr(byte) if byte < 128 else TOKENS[byte % len(TOKENS)] for byte in data)


def dependencies(data: bytes) -> None:
    text, *own = text_from(data).split("\0")
    columns = list(dict.fromkeys(COLUMNS + own))
    for found in parse_dependencies([text], columns, "fuzz", skip_others=len(data) % 2 == 1):
        assert found.left
        assert {*found.left, found.right} <= set(columns)
        assert found.right not in found.left
    if own and own[0] != "B":
        for written in (Dependency((own[0],), "B"), Dependency(("B",), own[0])):
            try:
                assert parse_dependencies([str(written)], columns, "fuzz") == [written]
            except InputError as error:
                raise AssertionError(f"{written} does not parse back") from error


def tuples(data: bytes) -> None:
    values = parse_tuple(text_from(data), COLUMNS)
    assert values
    assert set(values) <= set(COLUMNS)


def tables(data: bytes) -> None:
    raw, choice = divmod(data[0] if data else 0, 128)
    options = OPTIONS[choice % len(OPTIONS)]
    sys.stdin = io.TextIOWrapper(io.BytesIO(data[1:] if raw else text_from(data[1:]).encode()))
    table, _ = read_tables(["-"], options)
    lines = list(table.sources[0].lines)
    assert lines == sorted(set(lines))
    assert len(set(table.attributes)) == len(table.attributes) == len(table.columns)
    spelling = Spelling(table, options, from_files=True)
    for name, column in zip(table.attributes, table.columns, strict=True):
        assert len(column) == len(lines)
        for cell in column:
            assert cell is None or cell == unicodedata.normalize("NFC", str(cell).strip()) != ""
        assert [spelling.conform(name, cell) for cell in column] == list(spelling.table.column(name))
        assert all(number.is_finite() for number in spelling.numbers(name, strict=False).values())
    spelling.advise([], [Dependency(table.attributes[1:], name) for name in table.attributes[:1]])


def main() -> None:
    targets = {target.__name__: target for target in (dependencies, tuples, tables)}
    if len(sys.argv) < 2 or sys.argv[1] not in targets:
        sys.exit(__doc__)
    target = targets[sys.argv.pop(1)]

    def run(data: bytes) -> None:
        with contextlib.suppress(InputError):
            target(data)

    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
