"""Certified competitive ratios for finite online problems."""

from typing import TYPE_CHECKING

from solvers.errors import (
    CheckError,
    InputError,
    InputWarning,
    LimitError,
    LowerboundsError,
    RulesError,
    SolverError,
)
from solvers.lazy import lazy_exports
from solvers.problem import Move, Problem
from solvers.solution import Interval

if TYPE_CHECKING:
    from lowerbounds.algorithms.balance import auxiliary_share, balance_point, quality_groups
    from lowerbounds.algorithms.base import Algorithm, Decision, Mixture
    from lowerbounds.algorithms.reduction import phi
    from lowerbounds.exporting import export
    from lowerbounds.instance import Instance
    from lowerbounds.problems.omac.agents import Agent
    from lowerbounds.result import Result
    from lowerbounds.run_result import RunResult
    from lowerbounds.running import run
    from lowerbounds.searches.result import SearchResult
    from lowerbounds.searches.searching import search
    from lowerbounds.setfunctions import is_monotone, is_submodular, set_function_instance
    from lowerbounds.solving import solve
    from lowerbounds.sources import load
    from lowerbounds.sweeps.sweeping import SweepResult, sweep
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "auxiliary_share": "lowerbounds.algorithms.balance",
            "balance_point": "lowerbounds.algorithms.balance",
            "quality_groups": "lowerbounds.algorithms.balance",
            "Algorithm": "lowerbounds.algorithms.base",
            "Decision": "lowerbounds.algorithms.base",
            "Mixture": "lowerbounds.algorithms.base",
            "phi": "lowerbounds.algorithms.reduction",
            "export": "lowerbounds.exporting",
            "SearchResult": "lowerbounds.searches.result",
            "search": "lowerbounds.searches.searching",
            "Instance": "lowerbounds.instance",
            "Agent": "lowerbounds.problems.omac.agents",
            "Result": "lowerbounds.result",
            "RunResult": "lowerbounds.run_result",
            "run": "lowerbounds.running",
            "is_monotone": "lowerbounds.setfunctions",
            "is_submodular": "lowerbounds.setfunctions",
            "set_function_instance": "lowerbounds.setfunctions",
            "solve": "lowerbounds.solving",
            "load": "lowerbounds.sources",
            "SweepResult": "lowerbounds.sweeps.sweeping",
            "sweep": "lowerbounds.sweeps.sweeping",
        },
    )

__all__ = [
    "Agent",
    "Algorithm",
    "CheckError",
    "Decision",
    "InputError",
    "InputWarning",
    "Instance",
    "Interval",
    "LimitError",
    "LowerboundsError",
    "Mixture",
    "Move",
    "Problem",
    "Result",
    "RulesError",
    "RunResult",
    "SearchResult",
    "SolverError",
    "SweepResult",
    "auxiliary_share",
    "balance_point",
    "export",
    "is_monotone",
    "is_submodular",
    "load",
    "phi",
    "quality_groups",
    "run",
    "search",
    "set_function_instance",
    "solve",
    "sweep",
]
