"""The built-in problems, by the name that instance files use."""

from lowerbounds.problems.omac.rules import Omac
from solvers.problem import Problem

PROBLEMS: dict[str, type[Problem]] = {
    "omac": Omac,
}
