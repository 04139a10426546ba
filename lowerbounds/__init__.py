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

if TYPE_CHECKING:
    from lowerbounds.instance import Instance
    from lowerbounds.problems.omac.agents import Agent
    from lowerbounds.result import Result
    from lowerbounds.solving import solve
    from lowerbounds.sources import load
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "Agent": "lowerbounds.problems.omac.agents",
            "Instance": "lowerbounds.instance",
            "Result": "lowerbounds.result",
            "load": "lowerbounds.sources",
            "solve": "lowerbounds.solving",
        },
    )

__all__ = [
    "Agent",
    "CheckError",
    "InputError",
    "InputWarning",
    "Instance",
    "LimitError",
    "LowerboundsError",
    "Move",
    "Problem",
    "Result",
    "RulesError",
    "SolverError",
    "load",
    "solve",
]
