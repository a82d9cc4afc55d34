import csv
import io
import json
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fdasp._model.errors import DataWarning, InputError
from fdasp._reading.tables.delimited import RecordSplitter

CLEAN = "Id,City\n1,Köln\n2,\n"
ROWS = [{"Id": "1", "City": "Köln"}, {"Id": "2"}]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", " , ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", "\n  \n", "\n,\n", ",,\n")),
        CLEAN.rstrip(),
        "\n\n" + CLEAN,
        "sep=:\n" + CLEAN.replace(",", ":"),
        "Id,City\n1,Köln,\n2,,\n",
        ",Id,City\n,1,Köln\n,2,\n",
        '"Id", "City" \n"1", "Köln" \n"2", ""\n',
        "Id,City\n1,Ko\u0308ln\u00a0\n\u200b2,\n",
        "```csv\n" + CLEAN + "```\n",
        "| Id | City |\n|---|:---:|\n| 1 | Köln |\n| 2 | |\n",
    ],
)
def test_saved_forms_read_like_the_clean_one(read, text):
    table = read(text)
    assert table.attributes == ("Id", "City")
    assert list(table.rows()) == ROWS


@pytest.mark.parametrize(
    ("above", "line"),
    [
        ("Cities\n", 2),
        ("Cities,\n,\n", 3),
        ('"Cities, all"\nof 2024\n\n', 4),
        ("# by hand\n", 2),
    ],
)
def test_titles_are_skipped_with_a_warning(read, above, line):
    with pytest.warns(DataWarning, match=rf"t.csv:{line}: .*taken as the header.*--header"):
        table = read(above + CLEAN)
    assert list(table.rows()) == ROWS
    assert table.origin(0).line == line + 1


def test_a_block_of_notes_ends_at_an_empty_line(read):
    with pytest.warns(DataWarning, match="2 rows above it skipped"):
        assert list(read("By,me\nOn,Monday\n\nA,B,C\n1,2,3\n").rows()) == [{"A": "1", "B": "2", "C": "3"}]


def test_the_header_option_skips_any_text(read):
    table = read('say "what, now\n"x;y\n' + CLEAN, header=3)
    assert list(table.rows()) == ROWS
    assert str(table.origin(1)) == "t.csv:5"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("A,B\n1,2\n3,4,5\n", {}, "t.csv:3: too many cells: the row has 3.*2 columns"),
        ("A,B\nx,y,z\nu,v,w\n", {}, "t.csv:2: too many cells"),
        ("A\n1,5\n2,5\n", {}, "t.csv:2: too many cells.*--delimiter"),
        ('A,B\n"x\ny",2\n3,4,5\n', {}, "t.csv:4: too many cells"),
        ("A,B\n1,2\n\ufeffA,B\n3,4\n", {}, "t.csv:3: the header is repeated"),
        ("A,B\n1,2\n3,\0\n", {}, "t.csv:3: a NUL"),
        ('A,B\n1,2\n3,"x\n4,5\n', {}, "t.csv:3: a quote opens in this row and never closes"),
        ('A,B\n1,"x\n2,"y"\n', {}, "t.csv:2: text follows the closing quote"),
        ("Who,,Where\nId,Name,City\n1,a,b\n", {}, "t.csv:1: column 2 has values but no name.*--header"),
        ("a,b;c\n1,2;3\n", {}, "both ',' and ';' could be the delimiter; choose with --delimiter"),
        ("", {}, "t.csv: the file is empty"),
        (" \n,,\n", {}, "t.csv: the file is empty"),
        (CLEAN, {"header": 9}, "empty from line 9 on"),
        ("\n" + CLEAN, {"header": 1}, "t.csv:1: --header names an empty line"),
    ],
)
def test_errors_give_the_line_and_cause(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "message", "last"),
    [
        ("A,B,C\n1,2,3\n4\n5,6\n", "t.csv:3: this row and 1 more have fewer cells", {"A": "5", "B": "6"}),
        ("A,B\n1,2\nx, y,\n", "t.csv:3: this row has empty cells beyond the header", {"A": "x", "B": "y"}),
        (",A\n0,x\n", "column 1 has values but no name", {"column 1": "0", "A": "x"}),
        ("A,B\nx,1\ny,2\nTotal,3\n", "t.csv:4: .*row of totals", {"A": "Total", "B": "3"}),
        ("A,B\n,kg\nx,1\ny,2\nz,3\n", "t.csv:2: .*units", {"A": "z", "B": "3"}),
        ("A, a;B;C\n1,5;2;3\n", "split at ';'", {"A, a": "1,5", "B": "2", "C": "3"}),
    ],
)
def test_doubts_are_warned_about(read, text, message, last):
    with pytest.warns(DataWarning, match=message):
        assert list(read(text).rows())[-1] == last


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("A;B\n1,5;2,5\n1,5;2,5\n", {"A": "1,5", "B": "2,5"}),
        ("A,B\nx;y;z,1\nx;y;z,1\n", {"A": "x;y;z", "B": "1"}),
        ('"a;b",c\n"1;2",3\n', {"a;b": "1;2", "c": "3"}),
        ("A\nx;y\nz\n", {"A": "x;y"}),
        ('A\tB\n"Al" Smith\t5" pipe\n', {"A": '"Al" Smith', "B": '5" pipe'}),
        ("A,B\nx\u2028y,a\fb\n", {"A": "x\u2028y", "B": "a\fb"}),
        ("A,a\n007,NA\n", {"A": "007", "a": "NA"}),
    ],
)
def test_marks_inside_values_stay_data(read, text, row):
    assert read(text).row(0) == row


def test_options_settle_the_delimiter_and_nulls(read):
    table = read("a,b;c\n1,2; N/A\nN/A;N/A\n", delimiter="semicolon", nulls=("N/A ",))
    assert list(table.rows()) == [{"a,b": "1,2"}, {}]


def test_a_header_alone_is_an_empty_table(read):
    table = read("A,B\n")
    assert (table.attributes, len(table), table.columns) == (("A", "B"), 0, ([], []))


def test_standard_input(load, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    table = load("-")
    assert list(table.rows()) == ROWS
    assert str(table.origin(0)) == "stdin:2"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_rows_keep_their_lines_across_pieces(read, end):
    plain, broken = 30_000, 20_000
    text = f"A,B{end}" + f"1,é{end}" * plain + f'2,"é{end}z"{end}' * broken + f"3,é{end}" * plain
    table = read(text)
    assert table.column("B") == ["é"] * plain + [f"é{end}z"] * broken + ["é"] * plain
    after = 2 + plain + 2 * broken
    assert list(table.sources[0].lines) == [
        *range(2, 2 + plain),
        *range(2 + plain, after, 2),
        *range(after, after + plain),
    ]


def test_a_large_table_is_lean(read):
    table = read("Id,Kind\n" + "".join(f"{number},statue\n" for number in range(40_000)) + ",statue\n")
    assert table.sources[0].lines == range(2, 40_003)
    assert len(set(map(id, table.column("Kind")))) == 1
    assert table.column("Id")[-2:] == ["39999", None]


@pytest.mark.parametrize("quote", ["", '"'])
def test_the_cell_limit(read, quote):
    limit = csv.field_size_limit()
    assert read(f"A,B\n1,{quote}{'x' * 1_000_000}{quote}\n2,y\n").column("B") == ["x" * 1_000_000, "y"]
    with pytest.raises(InputError, match=r"t.csv:2: .*at most 1,000,000 characters"):
        read(f"A,B\n1,{quote}{'x' * 1_000_001}{quote}\n")
    assert csv.field_size_limit() == limit


def test_an_endless_line_is_refused(read):
    with pytest.raises(InputError, match=r"t.csv:2: the line has more than 16,000,000"):
        read("A\n" + "x" * 16_100_000)


@pytest.mark.parametrize("width", [2_001, 300_000])
def test_the_column_limit(read, width):
    assert len(read(",".join(f"c{n}" for n in range(2_000)) + "," * 9_000).attributes) == 2_000
    with pytest.raises(InputError, match=rf"t.csv:1: {width:,} columns; a table has at most 2,000"):
        read(",".join(f"c{n}" for n in range(width)))


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(
    rows=st.lists(st.lists(st.text('ab,;\t"\r\n', max_size=4), min_size=2, max_size=2), min_size=1, max_size=5),
    delimiter=st.sampled_from(",;\t"),
    padding=st.sampled_from(["", " "]),
)
def test_splitting_undoes_quoting_wherever_the_text_is_cut(rows, delimiter, padding):
    def written(cell):
        return '"' + cell.replace('"', '""') + '"' + padding if set(cell) & set(f'"\r\n{delimiter}') else cell

    text = "".join(delimiter.join(map(written, row)) + "\n" for row in rows)
    for pieces in ([text], io.StringIO(text, newline="").readlines()):
        batches = RecordSplitter("t", delimiter, 1).batches(pieces)
        assert [list(row) for batch in batches for row in zip(*batch.columns, strict=True)] == rows


def test_csv_spectrum(shared, load):
    paths = sorted((shared / "csv-spectrum" / "csvs").glob("*.csv"))
    assert paths
    for path in paths:
        expected = json.loads((shared / "csv-spectrum" / "json" / f"{path.stem}.json").read_bytes())
        assert list(load(path).rows()) == [{name: text for name, text in row.items() if text} for row in expected]


@pytest.mark.parametrize(("name", "height"), [("beers", 2410), ("met", 1000), ("flights", 2376), ("hospital", 1000)])
def test_real_tables_read_in_silence(data, load, name, height):
    path = data / f"{name}.csv"
    with path.open(encoding="utf-8", newline="") as file:
        expected = [{key: text.strip() for key, text in row.items() if text.strip()} for row in csv.DictReader(file)]
    assert len(expected) == height
    assert list(load(path).rows()) == expected
