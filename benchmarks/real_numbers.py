"""Intervals and refinements: ``python benchmarks/real_numbers.py``.

A time is the CPU time of a whole command. The target is B/2 and 1 GB for solving and checking.
"""

import json
import tempfile
from pathlib import Path

from alphabets import CHECK, HERE, SOLVE, baseline_seconds, measure, row

RELATED = ["--problem", f"{HERE.parent / 'tests/support/real_rules.py'}:Speeds"]
FOUR = {"problem": "makespan", "machines": 4}
JOBS = [[1, "s", "s + s^2"], [1, "1/s", "1 + s"], [1, "s - 1", "s^2"]]
AGENTS = [{"share": a, "reward": r} for a, r in (("9/10", "s"), ("1/10", 1), ("1/10", 2))]
SIZES = [[{"size": x} for x in ("x", "1 - x + eps", last)] for last in ("1 - x", "x - eps")]
INTERVALS = [
    ("Two related machines", {"speed": "s", "sequences": JOBS}, RELATED, ["s=1:3"]),
    ("Four machines", FOUR | {"sequences": [[1] * 4 + ["s"] * 4 + ["2*s"]]}, [], ["s=1:4"]),
    ("`ski-prediction`, buy=4", ["ski-prediction", "-p", "buy=4"], [], ["consistency=1:2"]),
    ("Three agents", {"sequences": [AGENTS]}, [], ["s=1:40"]),
    ("Knapsack", {"problem": "knapsack", "sequences": SIZES}, [], ["x=1/2:1", "eps"]),
]
REFINEMENTS = [
    ("Four machines, on 2, 5, 10", FOUR | {"alphabet": [2, 5, 10], "length": 9}, []),
    ("Knapsack, on fifths", [HERE.parent / "examples" / "fifths.json"], []),
    *(
        (f"`doubling-packets`, n={n}", ["doubling-packets", "-p", f"n={n}"], [])
        for n in (2, 4, 6, 8)
    ),
    ("Speeds 1 and 3/2", {"speed": "3/2", "sequences": [[3, 2, 15, 30], [3, 1, 27, 45]]}, RELATED),
]


def timed(folder, baseline, label, command, source, rules, flags):
    if isinstance(source, dict):
        (folder / "i.json").write_text(json.dumps(source))
        source = [folder / "i.json"]
    file = folder / "c.json"
    run = measure(*SOLVE[:-1], command, *source, *rules, *flags, "--certificate", file, "--json")
    check, data = measure(*CHECK, file, *rules), json.loads(run.out)
    ratio = data["ratio"] if command == "refine" else data["worst"]["deterministic"]["ratio"]
    seconds, peak = run.seconds + check.seconds, max(run.gigabytes, check.gigabytes)
    met = not (run.status or check.status) and seconds <= baseline / 2 and peak <= 1
    row(label, f"`{ratio}`", run, check, f"{seconds / baseline:.2f} B", met=met)


def main():
    print(f"B = {(baseline := baseline_seconds()):.1f} s.\n")
    print("| Work | Deterministic ratio | Solve | Check | Together | Met |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as name:
        for label, source, rules, symbols in INTERVALS:
            flags = [word for symbol in symbols for word in ("--symbolic", symbol)]
            timed(
                Path(name),
                baseline,
                f"{label}, {', '.join(symbols)}",
                "solve",
                source,
                rules,
                flags,
            )
        for label, source, rules in REFINEMENTS:
            timed(Path(name), baseline, f"`refine`: {label}", "refine", source, rules, [])


if __name__ == "__main__":
    main()
