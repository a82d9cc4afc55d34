"""How the certain and the possible answers of a join part, as more keys are violated."""

from random import Random

from study import Figure, arguments, save

import fdasp

RATES = [0, 0.05, 0.1, 0.2, 0.3, 0.5]
ORDERS, CUSTOMERS, COUNTRIES = 200, 40, 4
SQL = "SELECT o.id, c.country FROM orders o JOIN customers c ON o.customer = c.id"


def table(random: Random, size: int, column: str, values: int, rate: float) -> list[dict[str, int]]:
    """One row for each key. At this rate a key gets a second row with another value."""
    rows = []
    for key in range(size):
        value, shift, is_violated = random.randrange(values), random.randrange(1, values), random.random() < rate
        rows.append({"id": key, column: value})
        if is_violated:
            rows.append({"id": key, column: (value + shift) % values})
    return rows


options = arguments(__doc__, instances=20)
results = []
for rate in RATES:
    sizes = {"up": 0, "possible": 0}
    for index in range(options.instances):
        random = Random(f"{options.seed}/{index}")  # the same draws at every rate, so that violations only add up
        orders = table(random, ORDERS, "customer", CUSTOMERS, rate)
        customers = table(random, CUSTOMERS, "country", COUNTRIES, rate)
        db = fdasp.tables({"orders": orders, "customers": customers}, fds=["orders: id -> *", "customers: id -> *"])
        for kind in sizes:
            sizes[kind] += len(db.query(SQL, kind))
    results.append({"violated_keys": rate, **{kind: size / options.instances for kind, size in sizes.items()}})

figure = Figure()
axes = figure.subplots()
axes.plot(RATES, [row["possible"] for row in results], marker="s", label="possible: in some repair")
axes.plot(RATES, [row["up"] for row in results], marker="o", label="certain: in every repair")
axes.set(xlabel="share of the keys that are violated", ylabel="answers", ylim=(0, None))
axes.set_title(f"The country of each of {ORDERS} orders; {options.instances} databases a point")
axes.legend()
save(options.out / "join_answers", results, figure)
