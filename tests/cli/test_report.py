"""The HTML report, in headless Chromium."""

import os
import shutil

import pytest

pytestmark = pytest.mark.slow

QUERY = "SELECT Id WHERE Century = '1 BC'"


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    if not path:
        pytest.skip("no Chromium on PATH or in $CHROMIUM")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture
def report(browser, cli, tmp_path):
    """Opens the page, and afterwards checks that it loaded nothing else and raised no error."""
    page, opened, requests, errors = browser.new_page(), [], [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))

    def show(*arguments, code=0):
        cli("report", *arguments, "-o", "page.html", code=code)
        opened.append((tmp_path / "page.html").as_uri())
        page.goto(opened[-1])
        return page

    yield show
    assert (requests, errors) == (opened, [])


def rows(page, selector):
    return [row.locator("td").all_text_contents() for row in page.locator(f"{selector} tbody tr:not([hidden])").all()]


def test_the_running_example(report, site):
    page = report(*site, "-q", QUERY)
    assert page.locator("#summary .tiles dd").all_text_contents() == ["inconsistent", "9", "5 55.6%", "1", "7"]
    # The two centuries of i2 are the one pair, and the five rows of i1 and i3 are true.
    assert page.locator("#measures .tiles dd").all_text_contents() == ["1", "2", "1", "1", "1", "0.5556"]
    assert [row[1:4] for row in rows(page, "#changes") if row[4] == "undecided"] == [
        ["Century", old, "null (candidates: 1 BC | 2 BC)"] for old in ("1 BC", "null", "2 BC", "null")
    ]
    assert ["Century", "4 44.4%", "3 33.3%", "2 22.2%", "4 44.4%"] in rows(page, "#summary")
    assert ["Id -> Century", "3", "1 33.3%", "4 44.4%"] in rows(page, "#summary")
    assert rows(page, "#answers") == [["i1", *["✓ yes"] * 4, "1"], ["i2", "✓ yes", "✓ yes", "– no", "– no", "1/2"]]
    assert rows(page, "#table")[1][1:] == ["i1", "+ statue", "bronze", "+ 1 BC"]
    assert rows(page, "#table")[2][4] == "≠ 1 BC+ 2 BC"

    assert page.locator("#conflicts pre").is_hidden()
    page.locator("#table a").first.click()
    page.locator("#conflicts pre").wait_for()
    assert "team2.csv:3" in page.locator("#conflicts pre").text_content()

    page.fill("#search", "IRON i2")
    page.wait_for_selector("#matches:not(:empty)")
    assert [row[3] for row in rows(page, "#table")] == ["iron", "iron"]


def test_markup_in_the_data_stays_text(report, write):
    name, value = "<i>A</i>", "</script><img src=x onerror=alert(1)><td>"
    page = report(
        write("t.csv", f"{name},B\n{value},<td>1\n{value},2\n"),
        "--fd",
        f'"{name}" -> B',
        "--fd",
        f'B -> "{name}"',
        "-q",
        f'SELECT "{name}"',
    )
    assert page.locator("img").count() == 0
    assert rows(page, "#table")[0][1] == rows(page, "#answers")[0][0] == rows(page, "#conflicts")[0][1] == value
    assert name in page.locator(".node text").all_text_contents()
    assert page.locator(".edge.cyclic").count() == 2


def test_a_large_table_says_what_it_leaves_out(report, write):
    page = report(write("t.csv", "A,B\n" + "".join(f"a{at // 2},{at}\n" for at in range(3000))), "--fd", "A -> B")
    notes = " ".join(page.locator(".note").all_text_contents())
    assert "1,000 of 1,500 conflicts" in notes
    assert "2,000 of 3,000 rows" in notes


def test_an_answer_that_is_stopped_is_marked(report, write):
    pigeons = "".join(f"a0,b{at}\na{at},b0\n" for at in range(14))
    page = report(
        write("t.csv", "A,B\n" + pigeons),
        "--fd",
        "A -> B",
        "--fd",
        "B -> A",
        "-q",
        "SELECT A",
        "--time-limit",
        4,
        code=3,
    )
    assert rows(page, "#answers")[0] == ["a0", "✓ yes", "✓ yes", "? undecided", "– no", "? not counted"]


def test_hospital(report, data):
    page = report(data / "hospital.csv", "--fds", data / "hospital.fds")
    counts = [
        page.locator(selector).count()
        for selector in ("#table tbody tr", "#conflicts details", ".edge", ".edge.cyclic")
    ]
    assert counts == [1000, 701, 15, 4]


def test_ranges_are_drawn_as_intervals(report, write):
    table = write("stock.csv", "item,shelf,count\na,<top>,10\na,<top>,30\nb,low,40\nc,none,\n")
    page = report(table, "--fd", "item -> count", "-q", "SELECT shelf, MAX(count) AS most GROUP BY shelf")
    assert rows(page, "#answers") == [["<top>", "10 to 30"], ["low", "40"], ["none", "no value"]]
    scale, bar = (page.locator(f"#answers .interval {tag}").first.bounding_box() for tag in ("span", "b"))
    assert (bar["x"] - scale["x"], bar["width"]) == pytest.approx((scale["width"] / 4, scale["width"] / 2), abs=2)
