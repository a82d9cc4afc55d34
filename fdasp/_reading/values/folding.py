"""The spellings of one column's values, and which of them fold together. Quick tests rule most columns out."""

import datetime
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence, Set
from functools import cached_property
from itertools import repeat

from fdasp._model.values import Value, order_of, text_of
from fdasp._reading.options import Options
from fdasp._reading.values.dates import DATE, DAY, Dates, read_day
from fdasp._reading.values.numbers import ColumnNumbers, ascii_spelling
from fdasp._reading.values.typed import NarrowFloat, samples_of

INVISIBLE = "\u00ad\u200b\u2060\ufeff"
_WITHOUT_INVISIBLE = str.maketrans("", "", INVISIBLE)


def caseless(text: str) -> str:
    return text.lower() if text.isascii() else unicodedata.normalize("NFC", text.casefold())


class ColumnValues:
    """Everything is computed on first use, from the values as they were read."""

    def __init__(self, cells: Sequence[Value], options: Options) -> None:
        self.cells = cells
        self._options = options

    @cached_property
    def distinct(self) -> dict[Value, Value]:
        """Each value, under itself and so under whatever equals it."""
        return {value: value for value in dict.fromkeys(self.cells)}

    @cached_property
    def samples(self) -> list[Value]:
        return samples_of(self.cells)

    @cached_property
    def typed_by_text(self) -> dict[str, Value]:
        return {text_of(value): value for value in self.distinct if value is not None and not isinstance(value, str)}

    @cached_property
    def numbers(self) -> ColumnNumbers:
        return ColumnNumbers(dict.fromkeys(self.cells), self._options.decimal)

    @cached_property
    def dates(self) -> Dates:
        return Dates(dict.fromkeys(self.cells), self._options.dates)

    def key(self, value: Value, kinds: Collection[str]) -> Hashable:
        """Equal for values that differ only in the given kinds of spelling."""
        if "numbers" in kinds and (number := self.numbers.key(value)) is not None:
            return ("number", number)
        if "dates" in kinds and (date := self.dates.key(value)) is not None:
            return ("date", date)
        if not isinstance(value, str):
            return ("other", value)
        if "spaces" in kinds:
            value = " ".join((value if value.isascii() else value.translate(_WITHOUT_INVISIBLE)).split())
        return caseless(value) if "case" in kinds else value

    def classes(self, values: Iterable[Value], kinds: Collection[str]) -> dict[Hashable, list[Value]]:
        classes: dict[Hashable, list[Value]] = {}
        for value in values:
            classes.setdefault(self.key(value, kinds), []).append(value)
        return classes

    @cached_property
    def folded(self) -> Sequence[Value]:
        if not self._options.fold:
            return self.cells
        changes = {value: spellings[0] for spellings in self._spellings.values() for value in spellings[1:]}
        return list(map(changes.get, self.cells, self.cells)) if changes else self.cells

    def representative(self, value: Value) -> Value:
        """The spelling that the folded column has for the value, or the value itself if it has none."""
        return self._spellings.get(self.key(value, self._options.fold), [value])[0]

    @cached_property
    def _spellings(self) -> dict[Hashable, list[Value]]:
        """Each class of the fold, its representative first: the most frequent spelling, then the first in order."""
        counts = Counter(self.cells)
        del counts[None]
        classes = self.classes(counts, self._options.fold)
        for spellings in classes.values():
            if len(spellings) > 1:
                spellings.sort(key=lambda value: (-counts[value], order_of(value)))
        return classes


_SPELT_ONCE: tuple[set[type], ...] = ({int, float, bool}, {NarrowFloat}, {datetime.datetime}, {datetime.date})
_DIGITS_TO_ONE = bytes.maketrans(b"0123456789", b"1" * 10)
_ODD_SPACES = "\t\n\v\f\r\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(
    map(chr, range(0x2000, 0x200B))
)


class Screen:
    """Works on the distinct values joined by NULs. False is certain; True calls for a closer look."""

    def __init__(self, values: Set[Value], options: Options) -> None:
        self._values = values
        self._options = options
        try:
            self._text: str | None = "\0".join(["", *values, ""])  # type: ignore[list-item]
        except TypeError:
            self._text = None

    def may_differ(self, kind: str) -> bool:
        if len(self._values) < 2:
            return False
        text = self._text
        if text is None:
            return not any(self._types <= alike for alike in _SPELT_ONCE)
        if text.count("\0") != len(self._values) + 1:
            return True
        test = {"case": self._case, "spaces": self._spaces, "numbers": self._numbers, "dates": self._dates}[kind]
        return test(text)

    @cached_property
    def _types(self) -> set[type]:
        return {
            datetime.datetime if issubclass(kind, datetime.datetime) else kind for kind in set(map(type, self._values))
        }

    @cached_property
    def _shapes(self) -> list[str]:
        """The distinct patterns of the values, with 1 for each digit."""
        text = self._text or ""
        if "0" not in text and not re.search("[1-9０-９]", text):
            return []
        if not text.isascii() and re.search("[０-９．，－＋−’\xa0\u202f\u2009]", text):
            text = ascii_spelling(text)
        shapes = set(text.encode("ascii", "replace").translate(_DIGITS_TO_ONE).split(b"\0"))
        return [shape.decode() for shape in shapes if b"1" in shape]

    def _case(self, text: str) -> bool:
        folded = caseless(text)
        if folded == text or (text.isascii() and text.upper() == text):
            return False
        return len(set(folded[1:-1].split("\0"))) < len(self._values)

    def _spaces(self, text: str) -> bool:
        if " " in text and any(map(text.__contains__, ("  ", " \0", "\0 "))):
            return True
        return any(map(text.__contains__, _ODD_SPACES + INVISIBLE))

    def _numbers(self, text: str) -> bool:
        if not re.search(r"\0[-+.,0-9０-９．，－＋−]", text):
            return False
        shapes = [shape for shape in self._shapes if re.fullmatch(r"[-+]?[1., ']+([eE][-+]?1+)?", shape)]
        if not shapes:
            return False
        if not text.isascii() or "\0-0\0" in text or not all(re.fullmatch(r"-?1+([.,]1+)?", shape) for shape in shapes):
            return True
        fractions = {shape.lstrip("-1") for shape in shapes} - {""}
        marks = {fraction[0] for fraction in fractions}
        given = {"point": ".", "comma": ",", None: None}[self._options.decimal]
        if len(marks) > 1 or fractions == {",111"} or (given and marks - {given}):
            return True
        if not marks:
            return False
        padded = re.findall(r"\0(-?[0-9]++[.,][0-9]++)(?<=0)(?=\0)", text)
        trimmed = set(map(str.rstrip, map(str.rstrip, padded, repeat("0")), repeat(".,")))
        return len(trimmed) < len(padded) or "-0" in trimmed or not trimmed.isdisjoint(self._values)

    def _dates(self, text: str) -> bool:
        if not re.search(r"\0[0-9]", text) and " " not in text:
            return False
        dates = [found for shape in self._shapes if (found := DATE.fullmatch(shape))]
        if not dates:
            return False
        if self._times_may_differ({found[0][found.end(1) :] for found in dates}, text):
            return True
        if len({found[1] for found in dates}) == 1 and dates[0][1].startswith("1111"):
            return False
        written = set(re.findall(rf"\0({DAY})(?!\d)", text, re.ASCII))
        days = [day for spelling in written for day in read_day(spelling).possible()]
        return len(set(days)) < len(days)

    def _times_may_differ(self, shapes: set[str], text: str) -> bool:
        """One layout spells each time in one way, unless only some hours are padded."""
        layouts = {re.sub("1+:", "1:", shape, count=1).replace("P", "A").replace("p", "a") for shape in shapes}
        if len(layouts) > 1:
            return True
        unpadded = any(re.match(r"\D+1:", shape) for shape in shapes)
        twelve_hour = any("m" in layout.lower() for layout in layouts)
        return bool((unpadded and re.search(r"[ T]0\d:", text)) or (twelve_hour and re.search(r"[ T]00?:", text)))
