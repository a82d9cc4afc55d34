"""An instance, a query or a probe as ASP facts with real names and values, and those values back."""

import datetime
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache

from fdasp._driver import terms
from fdasp._driver.problem import NOTHING_ASKED, Asked, Numbers, Problem
from fdasp._driver.program import Program
from fdasp._driver.terms import quote
from fdasp._model import watch
from fdasp._model.errors import RulesError
from fdasp._model.query import And, Column, Compare, Condition, In, Literal, Not, Or, Query, atoms, operands
from fdasp._model.several import alone, tables_of
from fdasp._model.values import (
    Conflict,
    Dependency,
    NamedTable,
    Record,
    Reference,
    Row,
    Table,
    Value,
    ordered,
    row_order,
    text_of,
)

FORMAT, SEVERAL_FORMAT = 1, 2
"""Named tables have a format of their own, since a reader of the first would unite them."""
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,9})?"
OPERATORS = {"=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_name = lru_cache(maxsize=4096)(quote)


def _misfit(attributes: Sequence[str], nested: terms.Term) -> RulesError:
    form = terms.nest(f"V{at}" for at in range(1, len(attributes) + 1))
    return RulesError(
        f"the rules derive the answer or key {terms.spell(nested)}, which does not fit the columns "
        f"{', '.join(attributes)}; it must have the form {form}"
    )


class Codec:
    """Every value is a quoted string. Where 1 and "1" share a column, the one that is no text is typed("1","int")."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._terms: dict[str, dict[Value, terms.Term]] = {}
        self._values: dict[str, dict[terms.Term, Value]] = {}
        self._by_text: dict[str, dict[str, Value]] = {}

    @cached_property
    def _columns(self) -> dict[str, Sequence[Value]]:
        return dict(zip(self._table.attributes, self._table.columns, strict=True))

    def _known(self, attribute: str) -> dict[Value, terms.Term]:
        if attribute not in self._terms:
            distinct = dict.fromkeys(self._columns.get(attribute, ()))
            self._terms[attribute] = {value: value for value in distinct if isinstance(value, str)}
            self._values[attribute] = dict(self._terms[attribute])
            for value in distinct:
                if value is not None and not isinstance(value, str):
                    self._term(attribute, value)
        return self._terms[attribute]

    @cached_property
    def _strings(self) -> set[Value]:
        return {value for column in self._table.columns for value in set(column) if isinstance(value, str)}

    def _text_in_rules(self, value: Value) -> str:
        """Rules know a time in ISO form, and another object as Python writes it. spelling/2 gives its text in queries.

        That holds in every column, so a string of the table cannot stand for such a value.
        """
        text = text_of(value)
        if isinstance(value, int | float):
            return text
        written = value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)
        return text if written == text or written in self._strings else written

    def _term(self, attribute: str, value: Value) -> terms.Term:
        known = self._known(attribute)
        if value not in known:
            term: terms.Term = value if isinstance(value, str) else self._text_in_rules(value)
            kind = type(value).__name__
            while term in self._values[attribute]:
                term, kind = terms.Function("typed", (text_of(value), kind)), kind + "'"
            known[value], self._values[attribute][term] = term, value
        return known[value]

    def value_with_text(self, attribute: str, text: str) -> Value:
        """The column's value that has this text, a string before any other, or else the text."""
        if attribute not in self._by_text:
            self._by_text[attribute] = {text_of(value): value for value in reversed(self._known(attribute))}
        return self._by_text[attribute].get(text, text)

    def values_of(self, attribute: str) -> Collection[Value]:
        return self._known(attribute).keys()

    def terms_of(self, attribute: str) -> Collection[terms.Term] | None:
        return self._known(attribute).values() if attribute in self._columns else None

    def spell(self, attribute: str, value: Value) -> str:
        return terms.spell(self._term(attribute, value))

    def value(self, attribute: str, term: terms.Term) -> Value:
        """A term that a user's rule made up comes back as its text."""
        self._known(attribute)
        values = self._values[attribute]
        return values[term] if term in values else terms.plain(term)

    def values(self, attributes: Sequence[str], nested: terms.Term) -> tuple[Value, ...]:
        items = terms.unnest(nested, len(attributes))
        if len(items) < len(attributes):
            raise _misfit(attributes, nested)
        return tuple(map(self.value, attributes, items))

    def check_answer(self, attributes: Sequence[str], nested: terms.Term) -> None:
        """A user's answer that is too long would pass for one whose first value is a tuple."""
        items = terms.unnest(nested, len(attributes))
        if len(items) < len(attributes) or any(type(item) is tuple for item in items):
            raise _misfit(attributes, nested)

    def row(self, name: terms.Term) -> Row:
        """A tuple, from its name."""
        if not terms.is_tuple_name(name):
            raise RulesError(
                f"the rules give the tuple {terms.spell(name)}, but tuple/1 must name a tuple by its cells, "
                'as in (((),"A","a"),"B","b")'
            )
        cells = [(terms.plain(attribute), value) for attribute, value in terms.cells(name)]
        return {attribute: self.value(attribute, value) for attribute, value in cells}

    def records(self, names: Iterable[terms.Term], attributes: Sequence[str]) -> list[Record]:
        """Tuples, from their names, in order."""
        return sorted((tuple(map(self.row(name).get, attributes)) for name in names), key=row_order)

    def spellings(self, attributes: Iterable[str]) -> Iterator[str]:
        for attribute in attributes:
            for value, term in self._known(attribute).items():
                if term != text_of(value):
                    yield f"spelling({terms.spell(term)},{quote(text_of(value))})."


def dependency(item: Dependency, predicate: str = "fd(") -> str:
    return terms.dependency_facts(map(quote, item.left), quote(item.right), predicate)


def side(names: Sequence[str]) -> str:
    """A left side as fd/2 has it."""
    return terms.spell(tuple(names) if len(names) > 1 else names[0])


def conflict(item: Conflict, codec: Codec) -> str:
    """The arguments of its conflict/3 atom."""
    left, right = item.dependency
    return f"{side(left)},{terms.nest(map(codec.spell, left, item.left))},{_name(right)}"


def tuple_name(row: Row, codec: Codec) -> str:
    """As tuples.lp names it."""
    names = sorted(row)
    return "(" * len(names) + "()" + "".join(f",{_name(name)},{codec.spell(name, row[name])})" for name in names)


def cells_of(attribute: str, codec: Codec, values: Iterable[Value]) -> list[str]:
    """The attribute with each value, as the last two arguments of an atom."""
    return [f"{_name(attribute)},{codec.spell(attribute, value)}" for value in ordered(values)]


def attributes(names: Iterable[str]) -> list[str]:
    return [f"attribute({_name(name)})." for name in names]


def cells(number: int, row: Mapping[str, Value], codec: Codec) -> list[str]:
    return [f"cell({number},{_name(name)},{codec.spell(name, value)})." for name, value in row.items()]


def instance(table: Table, dependencies: Sequence[Dependency], codec: Codec, first: int = 1) -> Iterator[str]:
    """One line per row, numbered in input order. Named tables come one after another."""
    for item in tables_of(table.attributes):
        yield f"% The table {quote(item.name)}."
        own = [each for each in dependencies if each.right in item.attributes]
        yield from instance(alone(table, item), own, codec, item.rows.start + 1)
    if tables_of(table.attributes):
        return
    yield " ".join(attributes(table.attributes))
    yield from map(dependency, dependencies)
    endings = []  # a column's values repeat, so each is spelt once
    for name, column in zip(table.attributes, table.columns, strict=True):
        values = (value for value in watch.in_blocks(dict.fromkeys(column)) if value is not None)
        spelt = {value: f",{_name(name)},{codec.spell(name, value)})." for value in values}
        endings.append(map(spelt.get, column))
    for number, row in enumerate(watch.in_blocks(zip(*endings, strict=True)), first):
        yield " ".join([f"cell({number}{ending}" for ending in row if ending])


def origin(row: int, source: str, line: int) -> list[str]:
    return [f"source({row},{_name(source)}).", f"line({row},{line})."]


def origins(table: Table) -> Iterator[str]:
    places = ((source.name, line) for source in table.sources for line in source.lines)
    return (" ".join(origin(row, name, line)) for row, (name, line) in enumerate(places, 1))


def probe(row: Mapping[str, Value], codec: Codec) -> list[str]:
    return [f"probe(t,{quote(name)},{codec.spell(name, value)})." for name, value in row.items()]


def clean_only(names: Iterable[str]) -> list[str]:
    return [f"clean_only({quote(name)})." for name in names]


def is_small_integer(number: Decimal) -> bool:
    return -(2**31) < number < 2**31 and number == number.to_integral_value()


def ranks(numbers: Numbers, literals: Mapping[str, Decimal], spell: Callable[[str, Value], str]) -> Iterator[str]:
    """The exact order of all these numbers. Where they are all small integers, each is its own rank."""
    everything = sorted({*literals.values(), *(number for found in numbers.values() for number in found.values())})
    own = all(map(is_small_integer, everything))
    rank = {number: int(number) if own else position for position, number in enumerate(everything)}
    for attribute, found in numbers.items():
        yield from (f"rank({quote(attribute)},{spell(attribute, value)},{rank[n]})." for value, n in found.items())
    yield from (f"rank({quote(text)},{rank[number]})." for text, number in literals.items())


def integers(numbers: Numbers, codec: Codec) -> Iterator[str]:
    for attribute, found in numbers.items():
        for value, number in found.items():
            if is_small_integer(number):
                yield f"integer({codec.spell(attribute, value)},{int(number)})."
            else:  # for the guards of overflow.py
                yield f"_left_out({codec.spell(attribute, value)})."


def literals(where: Condition | None) -> dict[str, Decimal]:
    return {str(item): item for atom in atoms(where) for item in operands(atom) if isinstance(item, Decimal)}


def quoted_numbers(rules: str) -> dict[str, Decimal]:
    return {text: Decimal(text) for text in re.findall(f'"({_NUMBER})"', rules)}


def numeric_attributes(where: Condition | None) -> list[str]:
    """The attributes whose values a condition may compare as numbers."""
    found = []
    for atom in atoms(where):
        for item in operands(atom):
            if not isinstance(item, str):
                found.append(atom.attribute)
            if isinstance(item, Column):
                found.append(item.name)
    return list(dict.fromkeys(found))


def _operand(item: Literal | Column) -> str:
    if isinstance(item, Column):
        return f"column({quote(item.name)})"
    return f"text({quote(item)})" if isinstance(item, str) else f"number({quote(str(item))})"


def condition(where: Condition | None) -> list[str]:
    return conditions([("where(", where)] if where else [])


def conditions(stated: Iterable[tuple[str, Condition]]) -> list[str]:
    """Each as the last argument of a fact that starts so."""
    lists: dict[In, int] = {}

    def balanced(name: str, parts: Sequence[Condition]) -> str:
        half = len(parts) // 2
        return f"{name}({balanced(name, parts[:half])},{balanced(name, parts[half:])})" if half else term(parts[0])

    def term(part: Condition) -> str:
        match part:
            case Compare(attribute, operator, operand):
                return f"compare({quote(attribute)},{OPERATORS[operator]},{_operand(operand)})"
            case In(attribute):
                return f"in({quote(attribute)},{lists.setdefault(part, len(lists) + 1)})"
            case Not(inner):
                return f"neg({term(inner)})"
            case And(parts):
                return balanced("and", parts)
            case Or(parts):
                return balanced("or", parts)

    lines = [f"{start}{term(part)})." for start, part in stated]
    return lines + [f"listed({number},{_operand(item)})." for part, number in lists.items() for item in part.literals]


def tables(named: Iterable[NamedTable], references: Iterable[Reference] = ()) -> list[str]:
    columns = [f"table_column({_name(item.name)},{_name(name)})." for item in named for name in item.attributes]
    return columns + [f"foreign_key({_name(column)},{_name(target)})." for column, target in references]


def join(asked: Query, codec: Codec) -> list[str]:
    lines = [f"join_aggregate({kind},{'all' if name is None else quote(name)})." for kind, name in asked.aggregates]
    for number, block in enumerate(asked.blocks, 1):
        lines += [f"join_table({number},{at},{quote(name)})." for at, name in enumerate(block.tables, 1)]
        lines += [f"join_column({number},{quote(name)},{at + 1},{quote(own)})." for name, at, own in block.slots]
        for at, (item, coded) in enumerate(zip(block.select, asked.coded, strict=True), 1):
            term = f"column({quote(item)})" if isinstance(item, str) else f"constant({codec.spell(coded, item.value)})"
            lines.append(f"join_select({number},{at},{term}).")
    each = enumerate(asked.blocks, 1)
    return lines + conditions((f"join_where({number},", item) for number, block in each for item in block.conditions)


def united_values(asked: Query, codec: Codec) -> Iterator[str]:
    """Where a union puts columns together, equal values from Python, such as 1 and 1.0, must be one term."""
    for block in asked.blocks:
        for at, (item, coded) in enumerate(zip(block.select, asked.coded, strict=True), 1):
            if isinstance(item, str) and (name := block.attribute(item)) != coded:
                pairs = ((codec.spell(name, value), codec.spell(coded, value)) for value in codec.values_of(name))
                yield from (f"join_shown({at},{quote(name)},{own},{term})." for own, term in pairs if own != term)


def query(asked: Query) -> list[str]:
    columns = [f"select({at},{quote(name)})." for at, name in enumerate(asked.select, 1)]
    aggregates = [f"select({kind},{'all' if name is None else quote(name)})." for kind, name in asked.aggregates]
    return columns + aggregates + condition(asked.where)


class InputFacts:
    """Those that go beside a program: only what it reads."""

    def __init__(self, problem: Problem, codec: Codec | None, brought: Callable[[str], Iterable[Value]]) -> None:
        """`brought` gives the values that the rules bring to a column."""
        self._problem, self._table, self._brought = problem, problem.table, brought
        self.codec = codec or Codec(problem.table)

    def numbers(self, attribute: str, strict: bool, with_brought: bool = False) -> dict[Value, Decimal]:
        """A column's values that are numbers, perhaps with those among the values that rules have brought to it."""
        brought = self._brought(attribute) if with_brought else ()
        found = {value: Decimal(text_of(value)) for value in brought if re.fullmatch(_NUMBER, text_of(value))}
        if attribute in self._table.attributes:
            found.update(self._problem.numbers(attribute, strict))
        return found

    def _referring(self, program: Program) -> list[str]:
        """The columns of the foreign keys, if the program compares their values."""
        keys = self._problem.references if "foreign_key/2" in program.wanted else ()
        return [name for key in keys for name in key]

    def _number_facts(self, program: Program, asked: Asked) -> Iterator[str]:
        numbers, constants = dict(asked.numbers), literals(asked.query.condition if asked.query else None)
        numbers = {name: self.numbers(name, False, with_brought=True) for name in self._referring(program)} | numbers
        if any(map(program.reads, ("rank/2", "rank/3", "integer/2"))):
            numbers = {name: self.numbers(name, False) for name in self._table.attributes} | numbers
            constants |= quoted_numbers(program.text)
            yield from integers(numbers, self.codec)
        if not program.wanted.isdisjoint(("rank/2", "rank/3")):
            yield from ranks(numbers, constants, self.codec.spell)

    def _date_facts(self) -> Iterator[str]:
        for name, column in zip(self._table.attributes, self._table.columns, strict=True):
            for value, rank in self._problem.dates(dict.fromkeys(column)).items():
                yield f"_date_rank({quote(name)},{self.codec.spell(name, value)},{rank})."

    def facts(self, program: Program, asked: Asked = NOTHING_ASKED) -> str:
        dependencies = self._problem.dependencies
        if "cell/3" in program.wanted:
            lines = list(instance(self._table, dependencies, self.codec))
        else:
            lines = [*attributes(self._table.attributes), *map(dependency, dependencies)]
        if not program.wanted.isdisjoint(("source/2", "line/2")):
            lines += origins(self._table)
        lines += self._number_facts(program, asked)
        if program.reads("_date_rank/3"):
            lines += self._date_facts()
        if not program.wanted.isdisjoint(("table_column/2", "foreign_key/2")):
            lines += tables(self._problem.tables, self._problem.references)
            lines += self.codec.spellings(self._referring(program))
        if asked.query:
            lines += join(asked.query, self.codec) if asked.query.blocks else query(asked.query)
            lines += self.codec.spellings(asked.query.tested if "spelling/2" in program.wanted else ())
        if "common_text/3" in program.wanted:
            for name in dict.fromkeys([*self._referring(program), *(asked.query.tested if asked.query else ())]):
                found = self._problem.texts(name).items()
                lines += sorted(f"common_text({quote(name)},{self.codec.spell(name, v)},{quote(t)})." for v, t in found)
        if asked.query and "join_shown/4" in program.wanted:
            lines += united_values(asked.query, self.codec)
        lines += [f"scheme(s,{quote(name)})." for name in asked.scheme]
        lines += clean_only(asked.only)
        return "\n".join(lines + probe(asked.probe or {}, self.codec))
