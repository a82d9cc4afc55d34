"""Copies of a workbook in which the reader finds nothing to convert, and so gives each cell as it is stored.

The reader turns a number into a date if its format shows one, and loses the day of every date before 1900.
"""

import io
import re
import zipfile
from collections.abc import Iterable

MARK = "\ue000stored:"
"""In a copy, it starts the text of an ISO date, an ISO duration, or an integer of 16 digits or more."""

_BUILT_IN_CLOCKS = {18, 19, 20, 21, 45, 46, 47}
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')

_FORMAT = re.compile(rb"<(?:\w+:)?numFmt\s[^>]*>")
_STYLE = re.compile(rb"""(<(?:\w+:)?xf\s[^>]*?numFmtId=["'])(\d{1,9})""")
_ISO_CELL = re.compile(rb"""t=["']d["']([^<>]*>\s*(?:<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>\s*)?)?<(?:\w+:)?v>)""")
_LONG_INTEGER = rb"v>(?=-?\d{16,}<)"
_LONG_CELL = re.compile(
    rb'(<(?:\w+:)?c)((?: (?!t=)\w+="\w*")*+)(?: t="n")?((?: s="\d+")?><(?:\w+:)?%b)' % _LONG_INTEGER
)
_ODS_CELL = re.compile(rb"""office:(?:(?:date|time)-value=(["'])|value=(")(?=-?\d{16,}"))""")

# An xls file is a list of records. Each starts with its type and its length, in two bytes each.
_XLS_STYLES = re.compile(rb"(?s)(?:\xe0\x00\x14\x00.{20}){2,}|(?:\xe0\x00\x10\x00.{16}){2,}")
_XLS_FORMAT = re.compile(rb"(?s)\x1e\x04(?=(.[\x00-\x02])(..))")
_XLS_1904 = re.compile(rb"\x22\x00\x02\x00([\x00\x01])\x00")


def counts_from_1904(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return bool((found := _XLS_1904.search(data)) and found[1] == b"\x01")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [archive.read(name) for name in archive.namelist() if name.lower().endswith("workbook.xml")]
    return any(re.search(rb"""\sdate1904=["'](1|true)""", xml) for xml in parts)


def plain_copy(data: bytes, keeps_clocks: bool) -> bytes:
    """Without number formats, or with only those that show a time and no day."""
    if not data.startswith(b"PK"):
        return _plain_xls(data, keeps_clocks)
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(archive.namelist()):
            if not re.search(r"(?i)(^|/)(media|pictures|embeddings)/", name):
                content = archive.read(name)
                target.writestr(name, _plain_xml(content, keeps_clocks) if name.lower().endswith(".xml") else content)
    return copy.getvalue()


def _plain_xml(xml: bytes, keeps_clocks: bool) -> bytes:
    if b"cellXfs>" in xml:
        kept = _clocks(_xml_formats(xml)) if keeps_clocks else set()
        return _STYLE.sub(lambda style: style[0] if int(style[2]) in kept else style[1] + b"0", xml)
    mark = MARK.encode()
    if b"office:document-content" in xml[:2_000]:
        return _ODS_CELL.sub(rb"office:string-value=\1\2" + mark, xml)
    if re.search(_LONG_INTEGER, xml):
        xml = _LONG_CELL.sub(rb'\1 t="str"\2\3' + mark, xml)
    return _ISO_CELL.sub(rb't="str"\1' + mark, xml)


def _xml_formats(xml: bytes) -> Iterable[tuple[int, str]]:
    for tag in _FORMAT.findall(xml):
        number, code = re.search(rb"numFmtId=.(\d{1,9})", tag), re.search(rb"formatCode=(.)(.*?)\1", tag)
        if number and code:
            yield int(number[1]), code[2].decode(errors="replace").replace("&quot;", '"')


def _plain_xls(data: bytes, keeps_clocks: bool) -> bytes:
    kept = _clocks(_xls_formats(data)) if keeps_clocks else set()
    copy = bytearray(data)
    for styles in _XLS_STYLES.finditer(data):
        for start in range(styles.start() + 6, styles.end(), 4 + styles[0][2]):
            if int.from_bytes(data[start : start + 2], "little") not in kept:
                copy[start : start + 2] = bytes(2)
    return bytes(copy)


def _xls_formats(data: bytes) -> Iterable[tuple[int, str]]:
    """They come before the styles. A code has one byte to a letter or two, after its length."""
    styles = _XLS_STYLES.search(data)
    for found in _XLS_FORMAT.finditer(data, 0, styles.start() if styles else 0):
        size, number = (int.from_bytes(field, "little") for field in found.groups())
        yield number, data[found.end() + 5 : found.end() + 2 + size].replace(b"\0", b"").decode("latin-1")


def _clocks(formats: Iterable[tuple[int, str]]) -> set[int]:
    letters = {number: set(_LITERAL.sub("", code).lower()) for number, code in formats}
    own = {number for number, found in letters.items() if found & set("hs") and not found & set("dy")}
    return own | _BUILT_IN_CLOCKS - letters.keys()
