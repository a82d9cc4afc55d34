"""Rules that treat the table's values in a way that would silently do nothing, or the wrong thing."""

import re
from collections.abc import Callable, Collection

from fdasp._engine import terms
from fdasp._engine.rules import Rules
from fdasp._errors import RulesError, warn

# Statements come as clingo prints them, without spaces between arguments.
_STRING = r'"(?:[^"\\]|\\.)*"'
_CELL = re.compile(rf"\b(?:cell|given|box|value)\(\w+,({_STRING}|\w+),({_STRING}|-?\w+)\)")
_ORDERED = r"(?:(?<![\w\"]){0} (?:[<>]=?|!?=) -?\d|\d (?:[<>]=?|!?=) {0}\b)"
_NUMBERS = "values are strings; rank/3 compares them as numbers, and integer/2 gives their integers"


def check_values(rules: Rules, spelt: Callable[[str], Collection[terms.Term] | None]) -> None:
    """`spelt` gives the terms of a column's values, or None if the table has no such column."""
    own = rules.own()
    heads = " ".join(item.text.partition(" :- ")[0] for item in own if item.derives)
    made = set(re.findall(rf"{_STRING}|-?\w+", heads))
    constants = {name for name, _ in rules.constants} | {
        item.text.split()[1] for item in own if item.kind == "Definition"
    }
    for statement in own:
        body = statement.text.partition(" :- ")[2] if statement.derives else statement.text
        for column, value in _CELL.findall(body):
            if re.match(r"_*[A-Z]", value):
                if re.search(_ORDERED.format(value), body):
                    raise RulesError(f"{statement.place}: {value} is compared with an integer, but {_NUMBERS}")
                if re.search(rf"#(?:max|min|sum\+?) {{ {value}\b", body):
                    warn(f"{statement.place}: an aggregate runs over {value}, but {_NUMBERS}")
            elif value == "_" or value in constants or (value in made and value[0] != "-" and not value.isdigit()):
                continue
            elif value[0] != '"':
                raise RulesError(f'{statement.place}: rules see values in double quotes; write "{value}", not {value}')
            elif column[0] == '"' and (found := spelt(terms.unquote(column))) and terms.unquote(value) not in found:
                warn(f"{statement.place}: the column {column} has no value {value}")
