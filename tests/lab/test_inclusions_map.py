"""The script that draws the map of inclusions, and the page that it wrote."""

import importlib
import re

import oracle
import pytest
from cases import case

from fdasp._reading.sql import parse_query
from fdasp.lab._search.bounds import Bounds

pytestmark = pytest.mark.filterwarnings("ignore::fdasp.DataWarning")


@pytest.fixture
def draw(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "docs/generate/inclusions")
    return importlib.import_module("draw")


def test_it_draws_the_papers_chain_and_refutes_each_converse(draw):
    page = draw.render(draw.search.NODES[:5], [Bounds(2, 2, 2, 1, 0)], [(10, {"attributes": 3})])
    labels = dict(re.findall(r'(n\d+)\["(.*)"\]', page))
    arrows = {(labels[inner], labels[outer]) for inner, outer in re.findall(r"(n\d+) --> (n\d+)", page)}
    assert arrows == {("ans↓", "ans↑"), ("ans↑", "ans⁺"), ("ans⁺", "ans = ans◇")}
    examples = re.findall(r"(?m)^\| \d+ \| (.*) \| (.*) \| `SELECT (.*)` \|$", page)
    assert {(table, fds) for table, fds, _ in examples} == {("a1 b1, a1 b2", "A→B")}
    instance, strict = case("a1 b1, a1 b2", "A->B"), set()
    for _, _, select in examples:
        found = oracle.answers(instance.rows, instance.fds, select.split(", "), lambda _: True)
        strict |= {
            low
            for low, high in (("down", "up"), ("up", "consistent"), ("consistent", "all"))
            if found[low] < found[high]
        }
    assert strict == {"down", "up", "consistent"}


def test_each_counterexample_on_the_page_refutes_its_inclusions(draw, root, instance):
    page = (root / "docs/reference/inclusions.md").read_text(encoding="utf-8")
    examples = {}
    for number, table, fds, sql in re.findall(r"(?m)^\| (\d+) \| (.*) \| (.*) \| `(.*)` \|$", page):
        found = instance(table.replace(" (s2)", ""), fds.replace("none", "").replace("→", ">").replace(",", ""))
        names = tuple(sorted({*found.attributes, *re.findall(r"\b[A-E]\b", sql)}))
        records = tuple(tuple(map(row.get, names)) for row in found.rows)
        sources = tuple(2 if "(s2)" in row else 1 for row in table.split(","))
        examples[number] = type(found)(names, records, found.fds, (parse_query(sql, names),), (), sources)
    nodes = {node.label: node for node in draw.search.NODES}
    rows = [line.strip("|").split("|") for line in page.splitlines() if line.startswith("| **")]
    order = [nodes[label.strip(" *").split(" = ")[0]] for label, *_ in rows]
    answers = {
        node: dict(zip(examples, draw.search.Answers().of(node, [*examples.values()]), strict=True)) for node in order
    }
    assert len(order) > 10
    for inner, (_, *cells) in zip(order, rows, strict=True):
        for outer, cell in zip(order, cells, strict=True):
            against = {number for number in examples if not answers[inner][number] <= answers[outer][number]}
            assert (cell.strip() in against) if against else (cell.strip() == "⊆"), (inner, outer)
