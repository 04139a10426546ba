"""The table for a user's rules: ``python benchmarks/own_rules.py``. It takes several minutes.

A time is the CPU time of a whole command, with the compiler's cache warm. The rules are those of
``own_problems.py``, and the rivals are in ``scripts.py``.
"""

import json
import sys
import tempfile
from pathlib import Path

from alphabets import CHECK, HERE, SOLVE, baseline_seconds, measure, row

OWN = HERE / "own_problems.py"
RECORDS = HERE.parent / "records" / "alphabet"
FOUR = ["makespan", "-p", "machines=4"]
RATIO, TARGET = ["--deterministic"], ["--target", "17/10"]


def own(family, rules):
    return [f"{OWN}:{family}", "--problem", f"{OWN}:{rules}"]


def best(*words):
    """The fastest of three runs, if they are so short that noise could decide a row."""
    first = measure(*words)
    return first if first.seconds > 5 else min(first, measure(*words), measure(*words))


def solve(source, question, **parameters):
    """The run, and its verdict or ratio as text."""
    given = [word for name, value in parameters.items() for word in ("-p", f"{name}={value}")]
    if (run := best(*SOLVE, *source, *given, *question, "--json")).status:
        raise SystemExit(f"failed: {source} {parameters}")
    data = json.loads(run.out)
    return run, str(data["deterministic"] if data["target"] is None else data["forced"])


def races():
    related, removable = own("sizes", "Related"), own("sizes", "Removable")
    solve(related, RATIO, largest=30, length=4)
    start = solve(related, RATIO, largest=1, length=1)[0].seconds
    print(f"A trivial solve takes {start:.2f} s.\n")
    print("| Problem, largest, length | Answer | Solve | The script | Target | Met |")
    print("|---" * 6 + "|")
    for script, source, question, largest, length, eighth in [
        ("makespan", FOUR, TARGET, 8, 11, True),
        ("related", related, RATIO, 30, 5, True),
        ("makespan", FOUR, TARGET, 8, 9, False),
        ("makespan", FOUR, TARGET, 10, 9, False),
        ("related", related, RATIO, 15, 4, False),
        ("knapsack", removable, RATIO, 34, 4, False),
        ("packets", own("weights", "Packets"), RATIO, 10, 4, False),
        ("covering", own("sizes", "Covering"), RATIO, 9, 6, False),
    ]:
        ours, answer = solve(source, question, largest=largest, length=length)
        theirs = best(sys.executable, HERE / "scripts.py", script, largest, length)
        if theirs.out.strip() != answer:
            raise SystemExit(f"{script} {largest} {length}: {answer}, and not {theirs.out}")
        most, room = (theirs.seconds / 8, 2) if eighth else (theirs.seconds + start, 1)
        took = [f"{run.seconds:.2f} s, {run.gigabytes:.2f} GB" for run in (ours, theirs)]
        cells = f"{script}, {largest}, {length}", answer, *took, f"{most:.2f} s, {room} GB"
        row(*cells, met=ours.seconds <= most and ours.gigabytes <= room)


def beyond_scripts(baseline, certificate):
    print("\n| Work | Answer | Time | Target | Met |\n" + "|---" * 5 + "|")

    def judge(label, answer, expected, runs, part, room):
        seconds, peak = sum(run.seconds for run in runs), max(run.gigabytes for run in runs)
        took = f"{seconds:.1f} s = {seconds / baseline:.2f} B, {peak:.2f} GB"
        met = answer == expected and seconds <= part * baseline and peak <= room
        row(label, answer, took, f"{part} B, {room} GB", met=met and not runs[-1].status)

    run, answer = solve(own("sizes", "Removable"), RATIO, largest=34, length=6)
    judge("knapsack, 34, 6", answer, "11/17", [run], 1, 4)
    run, answer = solve(own("weights", "Packets"), RATIO, largest=40, length=8)
    judge("packets, 40, 8", answer, "88/123", [run], 1, 4)
    run, answer = solve(own("intervals", "Colours"), ["--target", 2], cells=7)
    judge("Colouring on 7 cells, 2", answer, "True", [run], 1, 4)
    rising = own("any_next", "RisingJobs")
    run, answer = solve(rising, ["--target", "239/138", "--certificate", certificate], length=25)
    check = measure(*CHECK, certificate, *rising[1:])
    judge("Four machines, 239/138, with its check", answer, "True", [run, check], 0.25, 1)
    check = measure(*CHECK, RECORDS / "bins-5-34-25.json.gz", "--json")
    judge("Checking 34/25", str(json.loads(check.out)["forced"]), "True", [check], 0.25, 2)


def main():
    print(f"B = {(baseline := baseline_seconds()):.1f} s.")
    races()
    with tempfile.TemporaryDirectory() as name:
        beyond_scripts(baseline, Path(name) / "c.json")


if __name__ == "__main__":
    main()
