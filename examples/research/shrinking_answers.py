"""How ans↓, ans↑ and ans⁺ shrink, as a share of ans, as the conflict rate grows."""

from study import Figure, arguments, save

from fdasp import lab

RATES = [0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5]
NAMES = {"consistent": "ans⁺", "up": "ans↑", "down": "ans↓"}

options = arguments(__doc__)
results = []
for rate in RATES:
    sizes = dict.fromkeys(["all", *NAMES], 0)
    for index in range(options.instances):
        instance = lab.generate(options.seed, index, rows=20, values=10, conflict_rate=rate, shape="chain", queries=1)
        db = instance.database()
        for kind in sizes:
            sizes[kind] += len(db.query(instance.queries[0], kind))
    results.append({"conflict_rate": rate, **sizes})

figure = Figure()
axes = figure.subplots()
for (kind, name), marker in zip(NAMES.items(), "os^", strict=True):
    axes.plot(RATES, [row[kind] / max(1, row["all"]) for row in results], marker=marker, label=name)
axes.set(xlabel="conflict rate", ylabel="share of ans", ylim=(0, 1.05), title=f"{options.instances} tables a point")
axes.legend()
save(options.out / "shrinking_answers", results, figure)
