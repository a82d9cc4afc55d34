"""`fdasp check` on the order lines, hand-written as a DuckDB fixpoint: python duckdb_check.py TABLE.csv"""

import json
import sys

import duckdb

FDS = [
    (["order_"], "customer"),
    (["customer"], "zip"),
    (["zip"], "city"),
    (["product"], "price"),
    (["order_", "product"], "quantity"),
]
COLUMNS = ["order_", "customer", "zip", "city", "product", "price", "quantity"]


def check(path: str) -> dict[str, int]:
    db = duckdb.connect()

    def number(sql: str) -> int:
        return int(db.execute(sql).fetchall()[0][0] or 0)

    source = f"read_csv(?, header = true, all_varchar = true, names = {COLUMNS})"
    db.execute(f"CREATE TABLE given AS SELECT row_number() OVER () AS id, * FROM {source}", [path])
    for name in COLUMNS:  # one table per attribute: the values of each row's box
        db.execute(f"CREATE TABLE box_{name} AS SELECT id, {name} FROM given WHERE {name} IS NOT NULL")

    def joined(names: list[str]) -> str:
        return " NATURAL JOIN ".join(f"box_{name}" for name in names)

    def implied(left: list[str], right: str) -> str:
        return f"(SELECT DISTINCT {', '.join(left)}, {right} FROM {joined([*left, right])})"

    # The dependencies are acyclic and in order, so each needs only its own fixpoint.
    for left, right in FDS:
        gains = f"SELECT id, {right} FROM {joined(left)} NATURAL JOIN {implied(left, right)} EXCEPT FROM box_{right}"
        while number(f"INSERT INTO box_{right} {gains}"):
            pass
    conflicts = sum(
        number(
            f"SELECT count(*) FROM (SELECT 1 FROM {implied(left, right)} "
            f"GROUP BY {', '.join(left)} HAVING count(*) > 1)"
        )
        for left, right in FDS
    )
    rights = [right for _, right in FDS]
    sets = " ".join(
        f"LEFT JOIN (SELECT id, list_sort(list({name})) AS {name} FROM box_{name} GROUP BY id) USING (id)"
        for name in rights
    )
    db.execute(f"CREATE TABLE boxes AS SELECT * EXCLUDE id FROM (SELECT id, order_, product FROM given) {sets}")
    size = " * ".join(f"coalesce(len({name}), 1)::HUGEINT" for name in rights)
    inside = " AND ".join(
        f"(box.{name} IS NULL OR coalesce(list_has_all(other.{name}, box.{name}), false))" for name in rights
    )
    differs = " OR ".join(f"box.{name} IS DISTINCT FROM other.{name}" for name in rights)
    same_line = "other.order_ = box.order_ AND other.product = box.product"
    larger = f"SELECT 1 FROM boxes other WHERE {same_line} AND {inside} AND ({differs})"
    return {
        "conflict_count": conflicts,
        "rows_without_conflict": number(f"SELECT count(*) FROM boxes WHERE {size} = 1"),
        "chase_size": number(f"SELECT sum({size}) FROM (SELECT DISTINCT * FROM boxes) box WHERE NOT EXISTS ({larger})"),
    }


if __name__ == "__main__":
    print(json.dumps(check(sys.argv[1])))
