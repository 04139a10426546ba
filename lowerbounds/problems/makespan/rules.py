"""Makespan on identical machines, and bin stretching.

Problem: jobs arrive one by one, and each goes to a machine for good. The cost is the top load. In
bin stretching the algorithm is promised that all jobs fit the machines at a load of ``grid``, and
its top load is measured against that.

Known guarantee: in bin stretching, the best deterministic ratio for two bins is 4/3, and on four or
five the adversary can force 19/14.

Source: the table of bounds in the README of Böhm's program, github.com/bohm/binstretch.

>>> import lowerbounds
>>> lowerbounds.solve("bin-stretching", {"bins": 2, "grid": 3}).randomized
Interval(7/6, 7/6)
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from solvers.model.errors import InputError
from solvers.model.exact import Rational, exact_text, is_symbolic
from solvers.model.fields import check_amounts
from solvers.model.problem import History, Move, Problem

Loads = tuple[Rational, ...]
MAX_MACHINES = 1_000


@dataclass(frozen=True)
class Scheduling(Problem):
    """The rules of scheduling. An item is a job's size, and the state is the loads, descending."""

    objective = "cost"
    reads_last = 1
    costs_only_rise = True
    machines: int

    def __post_init__(self) -> None:
        if not 1 <= self.machines <= MAX_MACHINES:
            raise InputError(f"machines must be from 1 to {MAX_MACHINES:,}")

    def item(self, size: Fraction) -> Rational:
        check_amounts(size=size)
        # Tuples of integers hash many times faster than those of fractions.
        return size if is_symbolic(size) or size.denominator > 1 else size.numerator

    def start(self) -> Loads:
        return (0,) * self.machines

    def moves(self, history: History, state: Loads) -> list[Move]:
        """Machines of equal load are alike, so a move is named after the load that it adds to."""
        size, moves = history[-1], []
        for load in dict.fromkeys(state):
            loads = list(state)
            loads[state.index(load)] += size
            moves.append(
                Move(
                    f"on {load if is_symbolic(load) else exact_text(load)}",
                    tuple(sorted(loads, reverse=True)),
                )
            )
        return moves

    def value(self, history: History, state: Loads) -> Rational:
        return state[0]

    def describe(self, history: History, state: Loads) -> str:
        return " ".join(map(exact_text, state))
