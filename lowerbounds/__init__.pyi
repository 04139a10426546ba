from lowerbounds.evidence.algorithm.listed import RunResult as RunResult
from lowerbounds.evidence.algorithm.worst_case import WorstCase as WorstCase
from lowerbounds.evidence.asymptotic.best import AsymptoticResult as AsymptoticResult
from lowerbounds.evidence.interval import IntervalResult as IntervalResult
from lowerbounds.evidence.listed.deterministic import SidesResult as SidesResult
from lowerbounds.evidence.listed.randomized import (
    ImpossibleResult as ImpossibleResult,
    Result as Result,
)
from lowerbounds.evidence.ranges import RangesResult as RangesResult
from lowerbounds.evidence.symbolic import SymbolicResult as SymbolicResult
from lowerbounds.instances.instance import Instance as Instance
from lowerbounds.instances.set_functions import (
    is_monotone as is_monotone,
    is_submodular as is_submodular,
)
from lowerbounds.interfaces.algorithm import (
    Algorithm as Algorithm,
    Decision as Decision,
    Mixture as Mixture,
)
from lowerbounds.problems.knapsack.reduction import phi as phi
from lowerbounds.problems.omac.algorithms.balance import (
    auxiliary_share as auxiliary_share,
    balance_point as balance_point,
    quality_groups as quality_groups,
)
from lowerbounds.problems.omac.rules.agents import Agent as Agent
from lowerbounds.problems.omac.tabulated import set_function_instance as set_function_instance
from lowerbounds.questions.export import export as export
from lowerbounds.questions.refine.refine import refine as refine
from lowerbounds.questions.refine.result import RefinedResult as RefinedResult
from lowerbounds.questions.run import run as run
from lowerbounds.questions.search.result import SearchResult as SearchResult
from lowerbounds.questions.search.search import search as search
from lowerbounds.questions.solve import solve as solve
from lowerbounds.questions.sweep.result import SweepResult as SweepResult
from lowerbounds.questions.sweep.sweep import sweep as sweep
from lowerbounds.reading.sources import load as load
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
from solvers.model.player import (
    Choice as Choice,
    Invariant as Invariant,
    Player as Player,
    Turn as Turn,
)
from solvers.model.problem import Move as Move, Problem as Problem
from solvers.model.symbolic import sqrt as sqrt
