"""joins/dangling.lp: the referring values are looked up in a set."""

from collections.abc import Callable, Hashable, Iterator

from fdasp._driver.driver import Driver
from fdasp._model.boxes import NULL
from fdasp._model.values import Reference, Value, text_of


def _compares_as(driver: Driver, attribute: str) -> Callable[[Value], Hashable]:
    numbers = driver.inputs.numbers(attribute, False, with_brought=True)
    texts = driver.problem.texts(attribute)
    return lambda value: numbers[value] if value in numbers else texts.get(value, text_of(value))


def dangling(driver: Driver, key: Reference) -> Iterator[tuple[Reference, int, Value]]:
    chased, cells = driver.outline(), driver.table.column(key.column)
    values = NULL.union(*set(chased.columns[chased.attributes.index(key.target)]))
    occurring, own = set(map(_compares_as(driver, key.target), values)), _compares_as(driver, key.column)
    missing = {value for value in set(cells) - {None} if own(value) not in occurring}
    return ((key, row, value) for row, value in enumerate(cells if missing else ()) if value in missing)
