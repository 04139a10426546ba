"""The numbers under which a traced strategy is at its worst, by bisection with an LP.

The constant term is an unknown too, and all lie in a box. So sizes may grow without bound.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from solvers.game.control import Control
from solvers.game.floats import to_float
from solvers.model.curves import normal, value_at
from solvers.model.exact import quotient, varies
from solvers.model.linear import Form, plus, value_of
from solvers.model.symbolic import Variable, as_number, as_root
from solvers.randomized.highs import INFINITY, is_basic, is_optimal, new_highs
from solvers.randomized.linear import SingularError, solve_exactly
from solvers.refine.trace import Trace

UNBOUNDED = 10**4
"""A badness from which on it is taken to have no bound."""
MAX_DEGREE = 8
_SLACK = -1
"""The unknown by which every goal is exceeded."""
_NEARLY = 1 - Fraction(1, 10**6)
_TOLERANCE, _STEPS = 1e-8, 34


class Program:
    """Each unknown is measured in its size at the start. ``badness`` is a little below the best."""

    def __init__(self, trace: Trace, badness: Any, control: Control) -> None:
        self._start = start = trace.start
        goals = [(dict(top), dict(bottom)) for top, bottom in trace.goals]
        self._unknowns = unknowns = _linked([*(top | bottom for top, bottom in goals)], trace)
        self._unit = max(map(abs, start[1:]), default=0) or 1
        self._rows: list[tuple[Form, Form]] = [
            (form, {}) for form in map(dict, trace.rows) if any(k and k in unknowns for k in form)
        ]
        self._rows += [
            (top | {_SLACK: -(abs(value_of(top, start)) or 1)}, bottom) for top, bottom in goals
        ]
        self.badness = to_float(badness) * (1 - 1e-6)
        self._basis: tuple[list[int], dict[int, bool]] | None = None
        if any(unknowns):
            self._bisect(control)

    def _end(self, unknown: int) -> Any:
        """The far end of an unknown's range, whose other end is 0. It is a round number."""
        start = self._start[unknown] or self._unit
        return Fraction(2) ** math.ceil(math.log2(to_float(abs(start)))) * (1 if start > 0 else -1)

    def _bisect(self, control: Control) -> None:
        columns = {k: n for n, k in enumerate([*self._unknowns, _SLACK])}
        tops, bottoms = (np.zeros((len(self._rows), len(columns))) for _ in range(2))
        for number, row in enumerate(self._rows):
            for matrix, form in zip((tops, bottoms), row, strict=True):
                for k, c in form.items():
                    matrix[number, columns[k]] = to_float(c if k == _SLACK else c * self._end(k))
        scales = np.maximum(abs(tops).max(axis=1), abs(bottoms).max(axis=1))[:, None]
        high = float(UNBOUNDED)
        for step in range(_STEPS):
            control.tick("finding the best numbers for the strategy's shape")
            low = self.badness
            trial = (low, high, (low * high) ** 0.5)[min(step, 2)]
            if basis := _feasible((tops - trial * bottoms) / scales):
                self.badness, self._basis = trial, basis
            else:
                high = trial
            if high <= self.badness:
                return

    def _solution(self) -> dict[int, Any] | None:
        """The last basis, solved with the badness as a parameter."""
        if self._basis is None:
            return None
        tight, ends = self._basis
        variable = Variable("", "badness", Fraction(self.badness))
        (badness,), one = variable.values.values(), variable.adopted(1)
        equations = [
            plus(plus({}, self._rows[n][0], one), self._rows[n][1], -badness) for n in tight
        ]
        equations += [{self._unknowns[n]: one} for n in ends]
        right = [0 * one] * len(tight)
        right += [one * far * self._end(self._unknowns[n]) for n, far in ends.items()]
        try:
            return {k: normal(variable, x) for k, x in solve_exactly(equations, right).items()}
        except SingularError:
            return None

    def _point(self, solution: dict[int, Any], badness: Any, share: Any) -> list[Any] | None:
        """The numbers at a badness, moved a share of the way back, for the strict comparisons."""
        point = list(self._start)
        for k in self._unknowns:
            if isinstance(own := value_at(solution[k], badness), float):
                return None
            point[k] = own + share * (point[k] - own)
        if not point[0]:
            return None
        return [quotient(x, point[0]) if k in self._unknowns else x for k, x in enumerate(point)]

    def points(self, small: Any) -> Iterator[tuple[Any, list[Any]]]:
        """Exact numbers to try, each with the badness that they should have or tend to.

        The simplest come first, and the last are fractions that only come near.
        """
        if (solution := self._solution()) is None:
            return
        slack, near = solution[_SLACK], Fraction(self.badness).limit_denominator(10**7)
        zeros = [z for z in slack.zeros() if as_root(near * _NEARLY) < z] if varies(slack) else []
        best, at = np.inf, 1 / small if self.badness == UNBOUNDED else None
        if at is None and zeros and zeros[0].degree <= MAX_DEGREE:
            at = (best := as_number(zeros[0])) - small
            if exact := self._point(solution, best, 0):
                ways = [start - own for start, own in zip(self._start, exact, strict=True)]
                signs = [(way > 0) - (way < 0) for way in ways]
                yield best, exact
                for steps in signs, ways:
                    yield best, [own + small * step for own, step in zip(exact, steps, strict=True)]
        if at is not None:  # The way back is so short that the slack outweighs it.
            order = small.lift(value_at(slack, at)).leading()[1] - at.leading()[1]
            if point := self._point(solution, at, small ** (1 + max(order, 0))):
                yield best, point
        if point := self.interior():
            yield None, point

    def interior(self) -> list[Any] | None:
        """Fractions that come near the best, and keep every strict comparison."""
        near = Fraction(self.badness * (1 - 1e-5)).limit_denominator(10**6)
        return (
            (solution := self._solution()) and self._point(solution, near, Fraction(1, 10**6))
        ) or None


def _linked(goals: list[Form], trace: Trace) -> list[int]:
    """The unknowns that can affect a goal. The others keep their values."""
    linked, rows = {k for form in goals for k in form}, [dict(row).keys() for row in trace.rows]
    while more := {k for row in rows if (row & linked) - {0} for k in row} - linked:
        linked |= more
    return sorted(linked)


def _feasible(matrix: Any) -> tuple[list[int], dict[int, bool]] | None:
    """If the slack can be positive: the tight rows, and for unknowns at an end, which one."""
    highs, (count, width) = new_highs(), matrix.shape
    highs.addVars(width, [0] * (width - 1) + [-INFINITY], [1] * (width - 1) + [INFINITY])
    highs.changeColCost(width - 1, -1)
    rows, columns = matrix.nonzero()
    starts = np.searchsorted(rows, range(count))
    ends = np.zeros(count), np.full(count, INFINITY)
    highs.addRows(count, *ends, len(rows), starts, columns, matrix[rows, columns])
    highs.run()
    if not is_optimal(highs) or (values := highs.getSolution().col_value)[-1] <= _TOLERANCE:
        return None
    basis = highs.getBasis()
    tight = [n for n, status in enumerate(basis.row_status) if not is_basic(status)]
    return tight, {n: values[n] > 0.5 for n, s in enumerate(basis.col_status) if not is_basic(s)}
