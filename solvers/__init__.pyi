from solvers.game.game import Game as Game
from solvers.game.solution import Solution as Solution
from solvers.game.stage import Stage as Stage
from solvers.listed.solve import solve_game as solve_game
from solvers.model.errors import (
    CheckError as CheckError,
    InputError as InputError,
    InputWarning as InputWarning,
    LimitError as LimitError,
    LowerboundsError as LowerboundsError,
    RulesError as RulesError,
    SolverError as SolverError,
)
from solvers.model.exact import Interval as Interval
from solvers.model.family import Draw as Draw, Family as Family
from solvers.model.player import (
    Choice as Choice,
    Invariant as Invariant,
    Now as Now,
    Player as Player,
    Turn as Turn,
)
from solvers.model.problem import Move as Move, Problem as Problem
