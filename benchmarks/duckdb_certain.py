"""The classical certain answers of Q3 or Q18 as a first-order rewriting: python duckdb_certain.py QUERY FOLDER

A repair keeps one row of each key. So an order is certain when all its rows agree on what is selected, and each leads
to a customer all of whose rows qualify. Every repair keeps each key of lineitem, and l_orderkey is part of that.
"""

import csv
import sys

import duckdb

TABLES = ("lineitem", "orders", "customer")
REWRITINGS = {
    "Q3": """
        SELECT DISTINCT o_orderkey, o_orderdate, o_shippriority FROM orders o
        WHERE EXISTS (FROM lineitem WHERE l_orderkey = o.o_orderkey)
        AND NOT EXISTS (
            FROM orders rival WHERE rival.o_orderkey = o.o_orderkey AND (
                rival.o_orderdate <> o.o_orderdate OR rival.o_shippriority <> o.o_shippriority
                OR rival.o_custkey NOT IN (
                    SELECT c_custkey FROM customer GROUP BY c_custkey HAVING bool_and(c_mktsegment = 'BUILDING'))))
    """,
    "Q18": """
        SELECT DISTINCT c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice
        FROM orders o JOIN customer c ON o_custkey = c_custkey
        WHERE EXISTS (FROM lineitem WHERE l_orderkey = o.o_orderkey)
        AND NOT EXISTS (FROM customer rival WHERE rival.c_custkey = c.c_custkey AND rival.c_name <> c.c_name)
        AND NOT EXISTS (
            FROM orders rival WHERE rival.o_orderkey = o.o_orderkey AND (
                rival.o_custkey <> o.o_custkey OR rival.o_orderdate <> o.o_orderdate
                OR rival.o_totalprice <> o.o_totalprice))
    """,
}


def certain(query: str, folder: str) -> list[tuple[str, ...]]:
    db = duckdb.connect()
    for table in TABLES:
        db.execute(f"CREATE TABLE {table} AS FROM read_csv(?, all_varchar = true)", [f"{folder}/{table}.csv"])
    return db.execute(f"{REWRITINGS[query]} ORDER BY ALL").fetchall()


if __name__ == "__main__":
    csv.writer(sys.stdout, lineterminator="\n").writerows(certain(*sys.argv[1:]))
