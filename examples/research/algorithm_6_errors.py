"""How often Algorithm 6's ans↑ is wrong on the true D*, for each shape of dependencies."""

from study import Figure, arguments, save

from fdasp import lab

options = arguments(__doc__)
results = []
for shape in lab.SHAPES:
    counts = {"checked": 0, "wrong": 0, "too_many": 0, "too_few": 0}
    for index in range(options.instances):
        instance = lab.generate(options.seed, index, shape=shape, queries=1)
        stages = instance.database().crosscheck(instance.queries)
        stage = next(stage for stage in stages if (stage.name, stage.method) == ("ans↑", "Algorithm 6"))
        counts["checked"] += stage.status != "skipped"
        counts["wrong"] += stage.status == "differ"
        counts["too_many"] += bool(stage.extra)
        counts["too_few"] += bool(stage.missing)
    results.append({"shape": shape, **counts})

figure = Figure()
axes = figure.subplots()
for name, edge, hatch in (("too_many", -0.4, ""), ("too_few", 0.4, "//")):
    shares = [row[name] / max(1, row["checked"]) for row in results]
    axes.barh(list(lab.SHAPES), shares, edge, align="edge", hatch=hatch, label=name.replace("_", " ") + " tuples")
axes.set(xlabel="share of queries", title=f"Algorithm 6's ans↑, {options.instances} tables a shape")
axes.legend()
save(options.out / "algorithm_6_errors", results, figure)
