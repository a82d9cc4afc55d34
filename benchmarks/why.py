"""`why` on beers and flights, under the stock rules and under majority, as a Markdown table. It checks the verdicts."""

import json
import sys

import measure
from tables import DATA, NO_DATA, real

FLIGHT = '"AA-3859-IAH-ORD"'
EARLY = ["-q", "SELECT flight WHERE sched_dep_time = '7:10 a.m.'"]
UNKNOWN = ["-q", "SELECT src, tuple_id WHERE act_arr_time = 'Not Available'"]
OREGON = ["-q", "SELECT beer_name WHERE state = 'OR'"]
# Each with its verdict under the stock rules and under majority.
QUESTIONS = [
    ("beers", "conflict(_,_,_)", [], "always", "always"),
    ("beers", 'up("Pub Beer")', OREGON, "always", "always"),
    ("beers", 'up("Devil\'s Cup")', OREGON, "never", "never"),
    ("beers", 'choice("brewery_id","408","city",_)', [], "never", "never"),
    ("beers", "violated(_,_,_)", [], "never", "never"),
    ("beers", "inc(brewery_id=408)", [], "never", "never"),
    ("flights", "inc(flight=AA-204-LAX-MCO)", [], "always", "always"),
    ("flights", 'box(1,"act_dep_time","7:02 a.m.")', [], "always", "always"),
    ("flights", "keep(_)", [], "always", "always"),
    ("flights", f"keep(flight={FLIGHT}, act_dep_time=7:02 a.m.)", [], "sometimes", "never"),
    ("flights", f'choice(_,{FLIGHT},"act_dep_time","7:02 a.m.")', [], "sometimes", "never"),
    ("flights", f"up({FLIGHT})", EARLY, "sometimes", "always"),
    ("flights", "up(_)", EARLY, "sometimes", "always"),
    ("flights", f"consistent_answer({FLIGHT})", EARLY, "always", "always"),
    ("flights", "in_repair(_)", [], "always", "always"),
    ("flights", "down(_,_)", EARLY, "sometimes", "always"),
    ("flights", "down((_,_),_)", UNKNOWN, "sometimes", "never"),
    ("flights", "violated(_,_,_)", [], "never", "never"),
]


def main() -> None:
    print("| Table | Atom | Stock | `majority` | Lines |\n|---|---|---|---|---|")
    for table, atom, query, *verdicts in QUESTIONS:
        cells, lines = [], 0
        for variant, verdict in zip(([], ["--variant", "majority"]), verdicts, strict=True):
            command = ["why", *real(table), "--atom", atom, *query, *variant, "--format", "json", "--time-limit", 120]
            done = measure.fdasp(*command, runs=1, codes=(0, 3))
            found = json.loads(done.output or '{"holds": "stopped", "lines": []}')
            assert found["holds"] in (verdict, "stopped"), (atom, variant, found["holds"])
            cells.append(f"{found['holds']}: {done.seconds:.1f} s, {done.megabytes:,.0f} MB")
            lines = max(lines, len(found["lines"]))
        print(f"| {table} | `{atom}` | {' | '.join(cells)} | {lines} |", flush=True)
    print("Target: 20 s and 1 GB each.")


if __name__ == "__main__":
    if DATA.is_dir():
        main()
    else:
        print(NO_DATA, file=sys.stderr)
