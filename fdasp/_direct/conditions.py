"""Whether a tuple satisfies a condition (Section 6.2), in plain Python."""

import operator
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from fdasp._direct.algorithms import Tuple
from fdasp._model.query import And, Column, Compare, Condition, In, Literal, Not, Or
from fdasp._model.values import Value, text_of

_OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def satisfier(
    where: Condition | None,
    attributes: Sequence[str],
    numbers: Callable[[str], Mapping[Value, Decimal]],
    common: Callable[[str, Value], str] = lambda _, value: text_of(value),
) -> Callable[[Tuple], bool]:
    """`numbers` gives the values of an attribute that are numbers, and `common` a value's text beside another's."""
    position = {name: at for at, name in enumerate(attributes)}

    def compares(t: Tuple, attribute: str, sign: str, operand: Literal | Column) -> bool:
        value, holds = t[position[attribute]], _OPERATORS[sign]
        if value is None:
            return False
        if isinstance(operand, str):
            return holds(text_of(value), operand)
        if isinstance(operand, Decimal):
            return value in numbers(attribute) and holds(numbers(attribute)[value], operand)
        other = t[position[operand.name]]
        if value in numbers(attribute) and other in numbers(operand.name):
            return holds(numbers(attribute)[value], numbers(operand.name)[other])
        return other is not None and holds(common(attribute, value), common(operand.name, other))

    def satisfies(t: Tuple, condition: Condition) -> bool:
        match condition:
            case Compare(attribute, sign, operand):
                return compares(t, attribute, sign, operand)
            case In(attribute, literals):
                return any(compares(t, attribute, "=", literal) for literal in literals)
            case Not(part):
                return not satisfies(t, part)
            case And(parts):
                return all(satisfies(t, part) for part in parts)
            case Or(parts):
                return any(satisfies(t, part) for part in parts)

    return lambda t: where is None or satisfies(t, where)
