"""Cells that the workbook reader changes. The files are written here, so that each stored value is known."""

import datetime
import random
import struct
import zipfile

import pytest

import fdasp
from fdasp._model.errors import DataWarning, InputError

pytest.importorskip("python_calamine")
openpyxl = pytest.importorskip("openpyxl")

DAY, STAMP, CLOCK, SPAN = "yyyy-mm-dd", "m/d/yy h:mm", "h:mm", "[h]:mm:ss"
OWN_CLOCK = '[Red]hh:mm" daily"'


def xlsx(cells, from_1904=False):
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = datetime.datetime(1904, 1, 1)
    book.active["A1"] = "A"
    for row, (number, code) in enumerate(cells, 2):
        book.active.cell(row, 1, number).number_format = code
    book.save("t.xlsx")
    return "t.xlsx"


def xls(cells, from_1904=False, styles_apart=False):
    """A compound file with one stream of BIFF8 records."""

    def record(kind, layout="", *fields, text=b""):
        body = struct.pack("<" + layout, *fields) + text
        return struct.pack("<HH", kind, len(body)) + body

    codes = ["General", *dict.fromkeys(code for _, code in cells)]
    head = record(0x809, "HH12x", 0x600, 5) + record(0x22, "H", from_1904)
    for number, code in enumerate(codes, 164):
        head += record(0x41E, "HHB", number, len(code), 0, text=code.encode())
    for number in range(len(codes)):
        head += record(0xE0, "HH16x", 0, 164 + number) + (record(0x293, "4x") if styles_apart else b"")
    stream = head + record(0x85, "IHBB", len(head) + 17, 0, 1, 0, text=b"S") + record(0xA)
    stream += record(0x809, "HH12x", 0x600, 16) + record(0x204, "HHHHB", 0, 0, 0, 1, 0, text=b"A")
    for row, (number, code) in enumerate(cells, 1):
        stream += record(0x203, "HHHd", row, 0, codes.index(code), number)
    stream = (stream + record(0xA)).ljust(8192, b"\0")

    def entry(name, kind, child, start, size):
        title = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiQ", title, len(title), kind, 1, -1, -1, child, start, size)

    header = struct.pack("<8s16x5H10x", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9i", 1, 1, 0, 4096, -2, 0, -2, 0, 0)
    sectors = struct.pack("<18i", -3, -2, *range(3, 18), -2)
    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, len(stream))
    with open("t.xls", "wb") as file:
        file.write(header.ljust(512, b"\xff") + sectors.ljust(512, b"\xff") + folder.ljust(512, b"\0") + stream)
    return "t.xls"


def xlsx_of_texts(cells):
    """Each cell is a type and what is stored under it."""
    with zipfile.ZipFile(xlsx([(7000 + row, "General") for row in range(len(cells))])) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile("t.xlsx", "w") as archive:
        for name, xml in parts.items():
            for row, (kind, text) in enumerate(cells):
                xml = xml.replace(f't="n"><v>{7000 + row}<', f't="{kind}"><v>{text}<')
            archive.writestr(name, xml)
    return "t.xlsx"


def ods_of_texts(cells):
    rows = ""
    for kind, text in [("str", "A"), *cells]:
        kind = {"str": "string", "n": "float", "d": "time" if "P" in text else "date"}[kind]
        value = "value" if kind == "float" else f"{kind}-value"
        cell = f'<table:table-cell office:value-type="{kind}" office:{value}="{text}"><text:p>{text}</text:p>'
        rows += f"<table:table-row>{cell}</table:table-cell></table:table-row>"
    with zipfile.ZipFile("t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="S">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    return "t.ods"


FROM_1900 = {
    (-17833, DAY): "1851-03-04",
    (-30982, DAY): "1815-03-04",
    (-17832.75, STAMP): "1851-03-04 06:00:00",
    (-693593, DAY): "0001-01-01",
    (-693594, DAY): "-693594",
    (-1, DAY): "1899-12-29",
    (-0.25, STAMP): "1899-12-29 18:00:00",
    (0, DAY): "1899-12-30",
    (1, DAY): "1900-01-01",
    (59, DAY): "1900-02-28",
    (61, DAY): "1900-03-01",
    (2958465.5, STAMP): "9999-12-31 12:00:00",
    (2958466, DAY): "2958466",
    (20240131, DAY): "20240131",
    (45000.5, CLOCK): "2023-03-15 12:00:00",
    (45000.3541666667, STAMP): "2023-03-15 08:30:00",
    (45000 + 0.25 / 86400, STAMP): "2023-03-15 00:00:00.250000",
    (45000 + 0.0003 / 86400, STAMP): "2023-03-15 00:00:00.000300",
}
FROM_1904 = {
    (-1, DAY): "1903-12-31",
    (-19295, DAY): "1851-03-04",
    (0, DAY): "1904-01-01",
    (0.25, STAMP): "1904-01-01 06:00:00",
    (60, DAY): "1904-03-01",
    (43538.5, STAMP): "2023-03-15 12:00:00",
}
SPANS = {
    (0, CLOCK): "00:00:00",
    (0.25, CLOCK): "06:00:00",
    (0.25, OWN_CLOCK): "06:00:00",
    (0.25, SPAN): "06:00:00",
    (0.000001 / 86400, CLOCK): "00:00:00.000001",
    (1 - 1e-15, CLOCK): "1 day, 0:00:00",
    (1, CLOCK): "1 day, 0:00:00",
    (1.25, CLOCK): "1 day, 6:00:00",
    (1.25, SPAN): "1 day, 6:00:00",
    (-0.75, CLOCK): "-1 day, 6:00:00",
    (-0.75, SPAN): "-1 day, 6:00:00",
    (100, SPAN): "100 days, 0:00:00",
}


@pytest.mark.parametrize("write", [xlsx, xls])
@pytest.mark.parametrize("from_1904", [False, True])
def test_numbers_of_days(load, write, from_1904):
    cases = (FROM_1904 if from_1904 else FROM_1900) | SPANS
    assert list(load(write(list(cases), from_1904)).column("A")) == list(cases.values())


@pytest.mark.parametrize("write", [xlsx, xls])
def test_the_day_that_only_excel_has(load, write):
    with pytest.warns(DataWarning, match="2 cells, first A3, with day 60"):
        table = load(write([(59, DAY), (60, DAY), (60.5, STAMP)]))
    assert list(table.column("A")) == ["1900-02-28", "1900-02-29", "1900-02-29 12:00:00"]


@pytest.mark.parametrize("from_1904", [False, True])
def test_moments_of_any_year_come_back(load, from_1904):
    draw = random.Random(1)
    moments = [
        datetime.datetime.min + datetime.timedelta(milliseconds=draw.randrange(315 * 10**12)) for _ in range(300)
    ]
    table = load(xlsx([(moment, STAMP) for moment in moments], from_1904))
    assert list(map(datetime.datetime.fromisoformat, table.column("A"))) == moments


def test_old_dates_conflict(save):
    book = openpyxl.Workbook()
    book.active.append([])
    for row in [("ship", "built"), ("Ada", datetime.date(1843, 7, 19)), ("Ada", datetime.date(1834, 7, 19))]:
        book.active.append([None, *row])
    book.save("t.xlsx")
    assert len(fdasp.read("t.xlsx", fds="ship -> built").conflicts()) == 1


TEXTS = {
    ("d", "1851-03-04"): "1851-03-04",
    ("d", "1851-03-04T00:00:00"): "1851-03-04",
    ("d", "0001-01-01"): "0001-01-01",
    ("d", "-0044-03-15T00:00:00"): "-0044-03-15",
    ("d", "10000-01-01T08:00:00"): "10000-01-01 08:00:00",
    ("d", "2024-01-31T08:30"): "2024-01-31 08:30:00",
    ("d", "2024-01-31T08:30:00.000Z"): "2024-01-31 08:30:00",
    ("d", "2024-01-31T10:30:00+02:00"): "2024-01-31 08:30:00",
    ("d", "2024-01-31T08:30:00.123456789"): "2024-01-31 08:30:00.123456789",
    ("d", "08:30:00"): "08:30:00",
    ("d", "PT08H30M00S"): "08:30:00",
    ("d", "PT510M"): "08:30:00",
    ("d", "PT00H00M00.0000001S"): "00:00:00.000000100",
    ("d", "PT36H00M00S"): "1 day, 12:00:00",
    ("d", "P1DT12H"): "1 day, 12:00:00",
    ("d", "-PT01H00M00S"): "-1 day, 23:00:00",
    ("str", "PT36H00M00S"): "PT36H00M00S",
    ("str", "2024-01-31T08:30"): "2024-01-31T08:30",
    ("n", "9007199254740992"): "9007199254740992",
    ("n", "9007199254740993"): "9007199254740993",
    ("n", "1234567890123457000"): "1.234567890123457e+18",
    ("n", "1.234567890123457E+18"): "1.234567890123457e+18",
}


@pytest.mark.parametrize("write", [xlsx_of_texts, ods_of_texts])
def test_values_that_are_stored_as_text(load, write):
    assert list(load(write(list(TEXTS))).column("A")) == list(TEXTS.values())


def test_a_date_that_cannot_be_recovered_is_reported(load):
    with pytest.warns(DataWarning, match="1 cell, first A3, that may hold a date before March 1900"):
        load(xls([(45000, DAY), (-17833, DAY)], styles_apart=True))


@pytest.mark.parametrize("cell", [(1e12, SPAN), (-1e20, DAY)])
def test_a_vast_number_of_days_is_refused_with_its_row(load, cell):
    with pytest.raises(InputError, match=r"t\.xlsx:3: a number is too large"):
        load(xlsx([(1, SPAN), cell, cell]))
