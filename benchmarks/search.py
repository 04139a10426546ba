"""How often random starts reach the known values: ``python benchmarks/search.py``."""

import json
import subprocess
import sys
import time
from fractions import Fraction

SEEDS = range(10)
CASES = [
    ("--agents 3 --seconds 10", "0.801"),
    ("--agents 4 --seconds 15", "0.7725"),
    ("--agents 5 --seconds 25", "0.761"),
    ("--agents 3 --against alg-omac --seconds 4", "0.501"),
    ("--agents 3 --against oks --seconds 4", "0.01"),
]


def main():
    print("| Search | Target | Seeds that reach it | Worst ratio | Longest run |")
    print("|---|---|---|---|---|")
    for flags, target in CASES:
        ratios, times = [], []
        for seed in SEEDS:
            command = [sys.executable, "-m", "lowerbounds", "search", *flags.split(), "--json"]
            start = time.perf_counter()
            done = subprocess.run([*command, "--seed", str(seed)], capture_output=True, check=True)
            times.append(time.perf_counter() - start)
            ratios.append(Fraction(json.loads(done.stdout)["ratio"]))
        reached = sum(ratio < Fraction(target) for ratio in ratios)
        figures = f"{reached} of {len(ratios)} | {float(max(ratios)):.6f} | {max(times):.0f} s"
        print(f"| `{flags}` | {target} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
