"""Certificates in Coq: ``python benchmarks/coq.py``. It needs ``coqc``, and some minutes.

A time is the CPU time of a whole command. The target for compiling is B and 2 GB.
"""

import tempfile
from pathlib import Path

from alphabets import CHECK, HERE, SOLVE, baseline_seconds, measure, row

RECORDS = HERE.parent / "records"
STRETCHING = ["bin-stretching", "-p", "bins=3", "-p", "grid=14", "--target", "19/14"]
ROWS = [
    ("`three-agents.csv`", [HERE.parent / "examples" / "three-agents.csv"]),
    *((f"`large-agent`, eps={e}", ["large-agent", "-p", f"eps={e}"]) for e in ("1/4", "1/10")),
    *((f"`additive-{n}`", [RECORDS / f"additive-{n}.json"]) for n in (8, 24, 39)),
    ("3 bins, 19/14", STRETCHING),
    ("5 bins, 34/25", RECORDS / "alphabet" / "bins-5-34-25.json.gz"),
]


def main():
    print(f"B = {(baseline := baseline_seconds()):.1f} s.\n")
    print("| Certificate | Sides | Check and write | `coqc` | In B | Met |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as name:
        proof = Path(name) / "proof.v"
        for label, source in ROWS:
            file = source if isinstance(source, Path) else Path(name) / "c.json"
            if file is not source and measure(*SOLVE, *source, "--certificate", file).status:
                raise SystemExit(f"failed: {label}")
            written, compiled = measure(*CHECK, file, "--coq", proof), measure("coqc", proof)
            closed = compiled.out.count("Closed under the global context")
            if written.status or compiled.status or not closed:
                raise SystemExit(f"failed: {label}")
            cells = label, "Both" if closed > 1 else "Hard", written, compiled
            met = compiled.seconds <= baseline and compiled.gigabytes <= 2
            row(*cells, f"{compiled.seconds / baseline:.2f} B", met=met)


if __name__ == "__main__":
    main()
