"""Algorithms on all real inputs: ``python benchmarks/real_inputs.py``. It takes several minutes.

A time is the CPU time of a whole command. The target is B and 2 GB for proving and checking.
"""

import json
import tempfile
from pathlib import Path

from alphabets import CHECK, HERE, SOLVE, baseline_seconds, measure, row

OWN = HERE.parent / "examples" / "two_machines.py"
PACKETS = {"problem": "packets", "ranges": {"urgent": [0, None], "patient": [0, None]}}


def jobs(machines, **more):
    return {"problem": "makespan", "machines": machines, "ranges": {"size": [0, None]}, **more}


def sizes(problem, length):
    return {"problem": problem, "ranges": {"size": [0, 1]}, "length": length}


def rows():
    """A label, an instance, the algorithm, and further flags."""
    for m, n in (2, 8), (3, 6), (4, 9):
        yield f"{m} machines, {n} jobs", jobs(m, length=n), "least-loaded", []
    for m, n in (2, 5), (3, 7), (4, 9):
        data = jobs(m, length=n, order={"size": "falling"})
        yield f"{m} machines, {n} falling jobs", data, "least-loaded", []
    for n in 7, 8:
        yield f"{n} items", sizes("bin-packing", n), "first-fit", []
    for n in 5, 6:
        yield f"{n} items", sizes("knapsack", n), "iwama-taketomi", []
    yield "4 steps", PACKETS | {"length": 4}, "heaviest", []
    own = {"ranges": {"size": "(0, inf)"}, "length": 8}
    yield "2 machines of its own, 8 jobs", own, f"{OWN}:Greedy", ["--problem", f"{OWN}:Machines"]
    for m in 3, 8:
        flags = ["--invariant", "balanced", "--ratio", f"2 - 1/{m}"]
        yield f"{m} machines, every length", jobs(m), "least-loaded", flags
    for k in 2, 4:
        data = {"problem": "line", "servers": k, "ranges": {"point": [None, None]}}
        flags = ["--invariant", "matching", "--ratio", k]
        yield f"{k} servers, every length", data, "double-coverage", flags
    yield "Every length", PACKETS, "heaviest", ["--invariant", "waiting", "--ratio", "1/2"]


def main():
    print(f"B = {(baseline := baseline_seconds()):.1f} s.\n")
    print("| Algorithm | Inputs | Ratio | Prove | Check | Together | Met |\n" + "|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as name:
        source, file = Path(name) / "i.json", Path(name) / "c.json"
        for label, data, algorithm, flags in rows():
            source.write_text(json.dumps(data))
            code = ["--algorithm", algorithm, *flags]
            run = measure(*SOLVE[:-1], "run", source, *code, "--certificate", file, "--json")
            check = measure(*CHECK, file, *code[:4], "--json")
            ratio = json.loads(check.out)["bounds"][-1]
            seconds, peak = run.seconds + check.seconds, max(run.gigabytes, check.gigabytes)
            met = ratio["side"] == "achieved" and seconds <= baseline and peak <= 2
            cells = f"`{algorithm.rpartition(':')[2]}`", label, f"`{ratio['value']}`", run, check
            row(*cells, f"{seconds / baseline:.2f} B", met=met)


if __name__ == "__main__":
    main()
