"""The tables of the benchmarks. A generated one writes NAME.csv and NAME.fds, and gives the two paths."""

import csv
import os
import random
from pathlib import Path

DATA = Path(os.environ.get("FDASP_DATA") or Path(__file__).resolve().parents[2] / "shared/data")
NO_DATA = f"the real tables are not in {DATA}; set FDASP_DATA to their folder (docs/reference/performance.md)"
QUERIES = {
    "beers": ["SELECT brewery_id, city", "SELECT beer_name WHERE state = 'OR'"],
    "met": ["SELECT \"Object ID\" WHERE Country = 'Egypt'"],
    "flights": ["SELECT flight, sched_dep_time", "SELECT flight WHERE sched_dep_time = '7:10 a.m.'"],
    "hospital": [
        "SELECT HospitalName",
        "SELECT ProviderNumber WHERE City = 'birmingham'",
        "SELECT HospitalName, State",
    ],
}
ORDER_FDS = ["order -> customer", "customer -> zip", "zip -> city", "product -> price", "order, product -> quantity"]
WIDE_FDS = [
    "customer -> zip",
    "zip -> city",
    "city -> state",
    "product -> price",
    "product -> category",
    "store -> manager",
    "store, day -> weather",
    "category, state -> tax",
]


def real(name: str) -> list[object]:
    """The command-line arguments for a real table."""
    nulls = ["--null", "N/A"] if name == "beers" else []
    return [DATA / f"{name}.csv", "--fds", DATA / f"{name}.fds", *nulls]


def _save(folder: Path, name: str, header: list[str], rows: list[list[str]], fds: list[str]) -> tuple[Path, Path]:
    with (folder / f"{name}.csv").open("w", newline="") as stream:
        csv.writer(stream).writerows([header, *rows])
    (folder / f"{name}.fds").write_text("\n".join(fds) + "\n")
    return folder / f"{name}.csv", folder / f"{name}.fds"


def order_lines(folder: Path, size: int, shuffled: bool = True, prices: int = 500) -> tuple[Path, Path]:
    """Two lines an order and ten a customer. 10% of right-side cells are null, and 1% of rows have one
    wrong cell, which takes another value of its column."""
    chance = random.Random(size)
    right_sides = {1: ("c", size // 10), 2: ("z", size // 50), 3: ("t", size // 250), 5: ("", prices), 6: ("", 20)}
    rows = []
    for line in range(size):
        product = chance.randrange(size // 200) * 2 + line % 2
        row = [f"o{line // 2}", f"c{line // 10}", f"z{line // 50}", f"t{line // 250}", f"p{product}"]
        row += [str(product * 7 % prices), str(chance.randrange(20))]
        for column in right_sides:
            if chance.random() < 0.1:
                row[column] = ""
        if chance.random() < 0.01:
            column, (prefix, count) = chance.choice(list(right_sides.items()))
            row[column] = f"{prefix}{chance.randrange(count)}"
        rows.append(row)
    if shuffled:
        chance.shuffle(rows)
    header = ["order", "customer", "zip", "city", "product", "price", "quantity"]
    return _save(folder, f"orders{size}", header, rows, ORDER_FDS)


def wide(folder: Path, size: int = 50_000) -> tuple[Path, Path]:
    """Fifteen columns. 5% of the right-side cells are mistyped, in one of three ways."""
    chance = random.Random(size)
    header = [
        "id",
        "customer",
        "zip",
        "city",
        "state",
        "product",
        "price",
        "category",
        "store",
        "manager",
        "day",
        "weather",
        "tax",
        "units",
        "note",
    ]
    wrong = [header.index(item.split()[-1]) for item in WIDE_FDS]
    rows = []
    for line in range(size):
        customer, product, store, day = (chance.randrange(count) for count in (size // 20, 1000, 100, 30))
        city, category = customer // 20, product % 40
        state = city // 5
        values = [line, customer, customer // 4, city, state, product, product * 7 % 500, category, store, store, day]
        values += [(store + day) % 9, (category + state) % 12, chance.randrange(20), chance.randrange(size)]
        row = [f"{name[:2]}{value}" for name, value in zip(header, values, strict=True)]
        for column in wrong:
            if chance.random() < 0.05:
                row[column] += chance.choice("xyz")
        rows.append(row)
    return _save(folder, f"wide{size}", header, rows, WIDE_FDS)
