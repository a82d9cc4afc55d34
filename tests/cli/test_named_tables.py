"""The commands with --separate. docs/guides/querying.md shows their plain output."""

import json
import re

import pytest

JOIN = "SELECT o.id, country FROM orders o JOIN customers c ON o.customer = c.id"
KEY = ["--fd", "orders.customer references customers.id"]


@pytest.fixture
def shop(root):
    folder = root / "examples/shop"
    return [folder / "orders.csv", folder / "customers.csv", "--separate", "--fds", folder / "keys.fds"]


@pytest.mark.parametrize("options", [[], ["--no-shortcut", "all"]])
def test_check_gives_each_tables_figures(cli, shop, options):
    found = json.loads(cli("check", *shop, *KEY, *options, "--format", "json", code=1).stdout)
    assert [list(item.values()) for item in found["tables"]] == [
        ["orders", 7, 3, 3, 1, 9],
        ["customers", 4, 2, 1, 0, 4],
    ]
    assert (found["rows"], found["conflict_count"], found["chase_size"]) == (11, 4, 13)
    assert [(item["table"], item["line"], item["value"]) for item in found["dangling"]] == [("orders", 6, "c9")]
    last = {"table": "customers", "dependency": "id -> country", "left": {"id": "c3"}, "values": ["de", "it"]}
    assert found["conflicts"][-1] == last | {"lines": [4, 5], "sources": {str(shop[1]): [4, 5]}}
    lines = cli("check", *shop, *KEY, *options, "--format", "csv", code=1).stdout.splitlines()
    assert [line.split(",")[0] for line in lines] == ["table", *["orders"] * 4, "customers"]


def test_repairs_come_table_by_table(cli, shop):
    assert cli("repairs", *shop, "--count").stdout == "16\n"
    assert cli("repairs", *shop, "--count", "--variant", "classical").stdout == "8\n"
    (repair,) = json.loads(cli("repairs", *shop, *KEY, "--sample", 1, "--format", "json").stdout)["repairs"]
    assert [next(iter(row.values())) for row in repair] == ["o1", "o2", "o3", "o5", "c1", "c2", "c3"]
    assert re.findall(r"(?m)^\S.*", cli("repairs", *shop, "-n", 1).stdout) == ["Repair 1", "orders:", "customers:"]


@pytest.mark.parametrize("options", [[], KEY, ["--variant", "classical"]])
def test_plain_clingo_answers_a_join_from_its_dump(cli, clingo, shop, options):
    cli("query", *shop, *options, "-q", JOIN, "--dump", "join.lp")
    certain = {atom for atom in clingo("join.lp", 0, "--enum-mode=cautious")[-1] if atom.startswith("up(")}
    assert certain == {'up(("o1","fr"))', 'up(("o2","fr"))'}


def test_plain_clingo_gives_the_terms_of_a_count_in_each_repair(cli, clingo, shop):
    sql = "SELECT COUNT(*) FROM orders JOIN customers ON customer = customers.id WHERE country = 'fr'"
    assert cli("query", *shop, "-q", sql, "--format", "csv", "--dump", "count.lp").stdout.endswith("\n2,3\n")
    counts = [sum(atom.startswith("term(") for atom in model) for model in clingo("count.lp", 0, "--project")]
    assert sorted(counts) == [2] * 8 + [3] * 8


def test_the_dump_of_check_shows_the_dangling_rows(cli, clingo, shop):
    cli("check", *shop, *KEY, "--dump", "check.lp", code=1)
    (model,) = clingo("check.lp")
    assert {atom for atom in model if "dangling" in atom} == {'dangling(5,"orders.customer","customers.id","c9")'}


def test_the_entry_file_runs_on_facts(cli, clingo, shop, root, write):
    cli("facts", *shop, *KEY, "-o", "shop.lp")
    query = write(
        "query.lp",
        """join_table(1,1,"orders"). join_column(1,"id",1,"orders.id"). join_select(1,1,column("id")).""",
    )
    possible = clingo(root / "encodings/run/join.lp", "shop.lp", query, 0, "--enum-mode=brave")[-1]
    assert {atom for atom in possible if atom.startswith("up(")} == {f'up("o{n}")' for n in (1, 2, 3, 5)}


def test_the_report_has_each_table_the_dangling_rows_and_the_join(cli, shop):
    page = cli("report", *shop, *KEY, "-q", JOIN, "-o", "-").stdout
    assert re.findall("<h3>([a-z]+)</h3>", page) == ["orders", "customers"] * 3
    assert re.search(r"Dangling rows</h2>.*orders\.csv:6</td><td>c9<", page, re.DOTALL)
    assert re.findall(r"(ans\S?): (\d+)<br>", page) == [("ans", "7"), ("ans↑", "2"), ("ans↓", "1")]


def test_the_default_answer_on_one_table_says_that_it_ignores_foreign_keys(cli, shop):
    done = cli("query", *shop, *KEY, "-q", "SELECT id FROM orders")
    assert "o4" in done.stdout
    assert "foreign keys bear on the repairs" in done.stderr
    assert "o4" not in cli("query", *shop, *KEY, "-q", "SELECT id FROM orders", "--answer", "up").stdout


def test_compare_solve_and_score_take_a_join(cli, shop):
    stages = json.loads(cli("compare", *shop, "-q", JOIN, "--variant", "majority", "--format", "json").stdout)["stages"]
    assert [stage["name"] for stage in stages if stage["query"]] == ["ans", "ans↑", "ans↓"]
    solved = cli(
        "solve", *shop, "-q", JOIN, "--rule", "sure(A) :- up((A,_)).", "--mode", "cautious", "--format", "json"
    )
    assert json.loads(solved.stdout)["models"] == [{"sure": [["o1"], ["o2"], ["o3"], ["o5"]]}]
    cli("facts", *shop, "-o", "truth.lp")
    lines = cli("score", *shop, "-q", JOIN, "--truth", "truth.lp", "--format", "csv").stdout.splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["all", "up", "down", "possible"]


@pytest.mark.parametrize("command", ["merge", "inject"])
def test_a_command_for_one_table_names_the_option(cli, shop, command):
    assert "--separate" in cli(command, *shop, code=2).stderr
