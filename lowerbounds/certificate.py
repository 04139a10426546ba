"""Writing a certificate. The format is described in ``docs/certificates.md``."""

from __future__ import annotations

import json
from typing import Any

from lowerbounds.describe import interval_data
from lowerbounds.instance import Instance
from solvers.exact import exact_text
from solvers.family import Input
from solvers.solution import Run, Solution

FORMAT = 1
_WORTH_INHERITING = 50


def input_data(choice: Input) -> dict[str, Any]:
    """An input as JSON data, in which sequences count from 1."""
    sequence = None if choice.sequence is None else choice.sequence + 1
    return {"sequence": sequence, "length": choice.length}


def run_data(run: Run) -> list[Any]:
    """A run as JSON data, in which paths count from 1."""
    return [run.path + 1, run.first, run.last, *run.moves]


def certificate_data(instance: Instance, solution: Solution) -> dict[str, Any]:
    """The certificate of a solution, as JSON data."""
    algorithms: list[dict[str, Any]] = []
    previous: set[Run] = set()
    for policy in solution.mixture:
        changed = [run for run in policy.runs if run not in previous]
        inherit = len(policy.runs) - len(changed) >= _WORTH_INHERITING
        algorithms.append(
            {
                "probability": exact_text(policy.probability),
                **({"inherit": True} if inherit else {}),
                "moves": list(map(run_data, changed if inherit else policy.runs)),
            }
        )
        previous = set(policy.runs)
    return {
        "format": FORMAT,
        "claim": interval_data(solution.randomized),
        "instance": json.loads(json.dumps(instance.data)),
        "adversary": [
            input_data(score.input) | {"probability": exact_text(score.probability)}
            for score in solution.adversary
        ],
        "algorithms": algorithms,
    }
