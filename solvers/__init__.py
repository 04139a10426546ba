"""Games between an online algorithm and an oblivious adversary, for any finite problem."""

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
from solvers.family import Draw, Family
from solvers.lazy import lazy_exports
from solvers.problem import Move, Problem
from solvers.solution import Interval, Solution

if TYPE_CHECKING:
    from solvers.game import Game
    from solvers.solve import solve_game
    from solvers.stage import Stage
else:
    __getattr__ = lazy_exports(
        __name__, {"Game": "solvers.game", "Stage": "solvers.stage", "solve_game": "solvers.solve"}
    )

__all__ = [
    "CheckError",
    "Draw",
    "Family",
    "Game",
    "InputError",
    "InputWarning",
    "Interval",
    "LimitError",
    "LowerboundsError",
    "Move",
    "Problem",
    "RulesError",
    "Solution",
    "SolverError",
    "Stage",
    "solve_game",
]
