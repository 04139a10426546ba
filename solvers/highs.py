"""HiGHS, set up the same way for every hot loop."""

from typing import Any

import highspy

INFINITY = highspy.kHighsInf
LARGEST = 1e7
"""Coefficients are capped here. HiGHS refuses 1e15, and loses its footing well before."""


def capped(entry: float) -> float:
    """A coefficient that HiGHS can work with. Exact recovery makes up for the difference."""
    return max(-LARGEST, min(LARGEST, entry))


def new_highs() -> Any:
    """A silent solver with tight tolerances that keeps its basis between runs."""
    highs: Any = highspy.Highs
    solver = highs()
    options = {
        "output_flag": False,
        "primal_feasibility_tolerance": 1e-9,
        "dual_feasibility_tolerance": 1e-9,
        "small_matrix_value": 1e-12,
    }
    for name, value in options.items():
        solver.setOptionValue(name, value)
    return solver


def is_optimal(solver: Any) -> bool:
    """Whether the last run ended at an optimum, and not at a limit or a failure."""
    return bool(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def is_basic(status: Any) -> bool:
    """Whether a row's or column's status in a basis is "basic"."""
    return bool(status == highspy.HighsBasisStatus.kBasic)
