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

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from solvers.model.errors import InputError
from solvers.model.exact import Rational, exact_text, is_symbolic
from solvers.model.fields import check_amounts
from solvers.model.linear import Linear, Unreadable, first_least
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
        for place, load in enumerate(state):
            if not place or load != state[place - 1]:
                loads = sorted((*state[:place], load + size, *state[place + 1 :]), reverse=True)
                moves.append(Move(self.name_of(state, place), tuple(loads)))
        return moves

    def name_of(self, state: Loads, place: int) -> Any:
        """That of the move which adds to the load at a place."""
        if type(load := state[place]) is Linear:
            return f"on {load}" if load.judge.spells else Unreadable(load)
        return f"on {load if is_symbolic(load) else exact_text(load)}"

    def unmerged(self, offline: bool) -> Problem:
        """The rules for unknown sizes."""
        return Machines(self.machines)

    def value(self, history: History, state: Loads) -> Rational:
        return state[0]

    def describe(self, history: History, state: Loads) -> str:
        return " ".join(map(exact_text, state))


class Machines(Scheduling):
    """The same game, in which each machine keeps its place, so that a move compares nothing."""

    def moves(self, history: History, state: Loads) -> list[Move]:
        unused = [
            place for place, load in enumerate(state) if type(load) is not Linear and not load
        ]
        return [
            Move(
                self.name_of(state, place),
                (*state[:place], load + history[-1], *state[place + 1 :]),
            )
            for place, load in enumerate(state)
            if place not in unused[1:]
        ]

    def name_of(self, state: Loads, place: int) -> str:
        return f"machine {place + 1}"

    def value(self, history: History, state: Loads) -> Rational:
        return state[first_least([-load for load in state])]

    def optimum_bounds(self, sizes: Sequence[Rational]) -> list[Rational]:
        """The mean load, each job and, if sizes never rise, the least k + 1 of k·m + 1 jobs."""
        m = self.machines
        shared = (sum(sizes[k * m - k : k * m + 1]) for k in range(1, (len(sizes) - 1) // m + 1))
        return [sum(sizes) / Fraction(m), *sizes, *shared]
