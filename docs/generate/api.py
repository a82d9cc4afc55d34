"""The reference of the Python interface, from its docstrings."""

import inspect

from markup import escaped, page

import fdasp
from fdasp import lab
from fdasp._analysis.cleaning import Cleaning
from fdasp._analysis.explain.story import Explanation
from fdasp._analysis.merge import Merge
from fdasp._analysis.solve import Models
from fdasp._analysis.stages import Comparison, Stage
from fdasp._model.ranges import Ranges
from fdasp._model.results import Answer, Chase, Model, Repairs, Tabular, Tuples
from fdasp._why.telling import Why

RESULTS = [Tabular, Tuples, Chase, Answer, Ranges, Repairs, Cleaning, Explanation, Why]
RESULTS += [Comparison, Stage, Models, Model, Merge]


def call(name: str, function) -> str:
    """Without the types, which would fill the line."""
    parameters = [item for item in inspect.signature(function).parameters.values() if item.name != "self"]
    return f"`{name}{inspect.Signature([item.replace(annotation=item.empty) for item in parameters])}`"


def described(item) -> str:
    """A dataclass without a docstring makes one of its signature."""
    text = inspect.cleandoc(item.__doc__ or "")
    if not text or text.startswith(f"{getattr(item, '__name__', '')}("):
        raise ValueError(f"{item} is public, and has no docstring")
    return escaped(text)


def entry(name: str, item) -> list[str]:
    is_called = inspect.isfunction(item) or item is fdasp.Database
    return [f"### {name}", *([call(name, item)] if is_called else []), described(item)]


def names_of(module, prefix: str) -> list[str]:
    """The functions, and then the classes."""
    items = {name: getattr(module, name) for name in module.__all__ if callable(getattr(module, name))}
    order = sorted(items, key=lambda name: inspect.isclass(items[name]) and name != "Database")
    return [block for name in order for block in entry(f"{prefix}.{name}", items[name])]


def render() -> str:
    blocks = [described(fdasp).partition("\n\n")[2], "## The package", *names_of(fdasp, "fdasp")]
    blocks.append("## Methods of a Database")
    for name, member in vars(fdasp.Database).items():
        if not name.startswith("_"):
            blocks += entry(f"db.{name}", member)
    blocks += ["## Results", "Methods return these. Their classes are not for import."]
    for result in RESULTS:
        blocks += entry(result.__name__, result)
    return page("Python", "the docstrings", [*blocks, "## The lab", *names_of(lab, "lab")])
