"""Precision and recall of cleaning as the error rate grows, with errors on the right sides or in every column."""

from itertools import product

from study import Figure, arguments, save

from fdasp import Database, lab

RATES = [0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4]
ERRORS = {"right sides": ["City", "State"], "every column": None}
TIES = {"left undecided": False, "broken": True}
rows = [(f"zip {n % 30}", f"city {n % 15}", f"state {n % 5}") for n in range(150)]
clean = Database(rows, ["Zip -> City, State"], ["Zip", "City", "State"])

options, results, figure = arguments(__doc__, instances=20), [], Figure((9, 3.5))
panels = dict(zip(["precision", "recall"], figure.subplots(1, 2, sharey=True), strict=True))
for (errors, ties), marker in zip(product(ERRORS, TIES), "os^v", strict=True):
    for rate in RATES:
        seeds = range(options.seed, options.seed + options.instances)
        tables = (lab.inject(clean, rate, 0, seed, only=ERRORS[errors]) for seed in seeds)
        scores = [dirty.clean(break_ties=TIES[ties]).score(clean) for dirty in tables]
        means = {measure: sum(getattr(item, measure) for item in scores) / len(scores) for measure in panels}
        results.append({"errors": errors, "ties": ties, "error_rate": rate, **means})
    for measure, axes in panels.items():
        values = [row[measure] for row in results[-len(RATES) :]]
        axes.plot(RATES, values, marker=marker, label=f"errors in {errors}, ties {ties}")
        axes.set(xlabel="error rate", title=f"mean {measure} over {options.instances} tables", ylim=(-0.03, 1.03))
panels["recall"].legend(loc="center left", bbox_to_anchor=(1, 0.5))
save(options.out / "cleaning_quality", results, figure)
