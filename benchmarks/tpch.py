"""TPC-H with key violations, and the queries that the field's tools are measured on.

In a table of N rows, N/19 keys get a second row, so a tenth of all rows share their key. With the rows in the order of
the MD5 sum of `1|key`, the i-th key takes the other values of the i-th row from the end.
"""

import csv
import hashlib
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

KEYS = {
    "customer": "c_custkey",
    "lineitem": "l_orderkey, l_linenumber",
    "nation": "n_nationkey",
    "orders": "o_orderkey",
    "part": "p_partkey",
    "partsupp": "ps_partkey, ps_suppkey",
    "region": "r_regionkey",
    "supplier": "s_suppkey",
}
_Q3 = (
    "FROM lineitem, orders, customer "
    "WHERE l_orderkey = o_orderkey AND o_custkey = c_custkey AND c_mktsegment = 'BUILDING'"
)
QUERIES = {
    "Q3": f"SELECT l_orderkey, o_orderdate, o_shippriority {_Q3}",
    "Q18": "SELECT c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice "
    "FROM lineitem JOIN orders ON l_orderkey = o_orderkey JOIN customer ON o_custkey = c_custkey",
    "Q5": "SELECT o_orderkey FROM lineitem, orders, customer, supplier WHERE l_orderkey = o_orderkey "
    "AND o_custkey = c_custkey AND l_suppkey = s_suppkey AND c_nationkey = s_nationkey",
    "Q9": "SELECT l_orderkey, l_linenumber FROM lineitem, partsupp "
    "WHERE l_partkey = ps_partkey AND l_suppkey = ps_suppkey",
    "count": f"SELECT COUNT(*) {_Q3}",
}
REFERENCES = [
    "lineitem.l_orderkey references orders.o_orderkey",
    "orders.o_custkey references customer.c_custkey",
    "customer.c_nationkey references nation.n_nationkey",
]


def _dirtied(clean: Path, key: list[str], dirty: Path) -> None:
    with clean.open(newline="") as stream:
        header, *rows = csv.reader(stream)
    places = [header.index(name) for name in key]
    shuffled = sorted(rows, key=lambda row: hashlib.md5("|".join(["1", *(row[at] for at in places)]).encode()).digest())
    for own, other in zip(shuffled[: round(len(rows) / 19)], reversed(shuffled), strict=False):
        rows.append([own[at] if at in places else value for at, value in enumerate(other)])
    with dirty.open("w", newline="") as stream:
        csv.writer(stream, lineterminator="\n").writerows([header, *rows])


def written(out: Path, scale: float) -> Path:
    """A folder with a CSV file for each table, and keys.fds. It is made once."""
    folder = out / f"tpch-{scale}"
    if not (folder / "keys.fds").exists():
        generator = Path(sys.executable).with_name("tpchgen-cli")
        if not generator.exists():
            sys.exit('this benchmark needs the generator of TPC-H: pip install -e ".[tpch]"')
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory() as clean:
            subprocess.run([generator, "csv", "-s", str(scale), "--output-dir", clean], check=True)
            for table, key in KEYS.items():
                _dirtied(Path(clean, f"{table}.csv"), key.split(", "), folder / f"{table}.csv")
        (folder / "keys.fds").write_text("".join(f"{table}: {key} -> *\n" for table, key in KEYS.items()))
    return folder


def arguments(folder: Path, tables: tuple[str, ...] = tuple(KEYS)) -> list[object]:
    """Those of the command line."""
    keys = [part for table in tables for part in ("--fd", f"{table}: {KEYS[table]} -> *")]
    return [*(folder / f"{table}.csv" for table in tables), "--separate", *keys]
