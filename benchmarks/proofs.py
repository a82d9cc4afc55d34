"""How long `fdasp prove` takes, and how far it gets. docs/reference/performance.md and faults.md have the results.

python benchmarks/proofs.py                   the claims that must each take under two minutes
python benchmarks/proofs.py 4/2 CLAIM ...     these claims, on 4 attributes and at most 2 dependencies
"""

import json
import sys
from collections import Counter
from pathlib import Path

import measure

NULL_FREE = str(Path(__file__).parent.parent / "examples/claims/no_disagreement_null_free.lp")
EVERY_SCHEMA = [
    "inclusions-down-in-up",
    "proposition-8-down-in-up",
    "sequel-proposition-3-c-in-wc",
    "sequel-proposition-3-msc-in-sc",
    "lemma-1-overlap",
]
WITHOUT_HINTS = [
    "lemma-1-model",
    "lemma-1-unique",
    "lemma-3-sound",
    "lemma-3-acyclic-sound",
    "lemma-3-acyclic-complete",
    "proposition-3-inner-sound",
    "proposition-6",
    "repair-procedure-satisfies",
    "inclusions-undisputed-in-up",
    "algorithm-6-down-sound",
    "sequel-proposition-3-sc-in-c",
]
TARGETS = {
    (3, 2): [*EVERY_SCHEMA, *WITHOUT_HINTS, "lemma-2", "lemma-1-pairs", "lemma-3-complete"],
    (3, 3): ["lemma-3-sound", "lemma-3-acyclic", NULL_FREE],
}


def run(claim: str, attributes: int, dependencies: int) -> None:
    bounds = ("--attributes", attributes, "--dependencies", dependencies)
    seconds, megabytes, output = measure.fdasp("prove", claim, *bounds, "--format", "json", codes=(0, 1, 2, 3))
    if not output:
        print(f"{Path(claim).name:36} {attributes}/{dependencies}  {'stopped' if output is None else 'refused'}")
        return
    (proof,) = json.loads(output)
    counts = Counter("vacuous" if schema["vacuous"] else schema["verdict"] for schema in proof["schemas"])
    found = "every schema" if proof["every_schema"] else ", ".join(f"{n} {name}" for name, n in counts.items())
    print(
        f"{Path(claim).name:36} {attributes}/{dependencies} {seconds:6.1f} s {megabytes:5.0f} MB  {found}", flush=True
    )
    for schema in proof["schemas"]:
        if schema["verdict"] == "open":
            print(f"    open on {'; '.join(schema['fds']) or 'no dependencies'}", flush=True)


if __name__ == "__main__":
    asked = {tuple(map(int, sys.argv[1].split("/"))): sys.argv[2:]} if sys.argv[1:] else TARGETS
    for bounds, claims in asked.items():
        for claim in claims:
            run(claim, *bounds)
