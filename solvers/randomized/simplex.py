"""The simplex method in rationals, for finishing what floats began.

It starts from any basis, feasible or not, and solves afresh at each pivot: few pivots are expected.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from flint import fmpq

from solvers.model.errors import SolverError
from solvers.randomized.linear import SingularError, solve_exactly

Vector = Mapping[int, fmpq]
_ZERO, _ONE = fmpq(0), fmpq(1)
_BLAND_AFTER = 30
"""Pivots without progress, after which Bland's rule takes over: it cannot cycle."""


class Simplex:
    """Maximise x_0 such that Σ_j column_j · x_j − slack = right.

    x_0 is free and every other variable is at least 0; the slack of an equality row is 0.
    Variables are numbered j ≥ 0 for columns, and ~r for the slack of row r.
    """

    def __init__(self, tick: Callable[[], None]) -> None:
        self.columns: list[Vector] = []
        self.right: list[fmpq] = []
        self.equalities: set[int] = set()
        self.basic: set[int] = set()
        self.primal: dict[int, fmpq] = {}
        self.dual: dict[int, fmpq] = {}
        self._tick = tick

    def add_row(self, right: int | fmpq, equality: bool) -> int:
        """Add a row in which no column has an entry yet. Its slack is basic."""
        self.right.append(_ZERO + right)
        row = len(self.right) - 1
        self.basic.add(~row)
        if equality:
            self.equalities.add(row)
        return row

    def start_from(self, columns: Sequence[int], tight_rows: Sequence[int]) -> bool:
        """Take x_0, these columns and the other rows' slacks as the basis, if they are one."""
        self.basic = {0, *columns} | {~row for row in set(range(len(self.right))) - set(tight_rows)}
        try:
            self.primal = self._express(dict(enumerate(self.right)))
        except SingularError:
            return False
        return True

    def optimise(self) -> None:
        """Pivot to an optimum, and leave it in ``primal`` and ``dual``."""
        if not self.basic <= self.primal.keys():
            self.primal = self._express(dict(enumerate(self.right)))
        if self._infeasible():
            self._restore_feasibility()
        stalled = 0
        while True:
            self.dual = self._multipliers({0: _ONE})
            gains = {j: -worth for j, worth in self._priced(self.dual).items() if worth < 0}
            if not gains:
                return
            entering = min(gains) if stalled > _BLAND_AFTER else max(gains, key=gains.__getitem__)
            limits = [
                (self.primal[j] / rate, j)
                for j, rate in self._express(self._column(entering)).items()
                if j and (rate > 0 or (rate and ~j in self.equalities))
            ]
            length, leaving = min(limits)
            stalled = 0 if length else stalled + 1
            self._pivot(entering, leaving)

    def _restore_feasibility(self) -> None:
        """The dual simplex method, on costs shifted so that the basis is optimal for them."""
        losses = {j: max(w, _ZERO) for j, w in self._priced(self._multipliers({0: _ONE})).items()}
        stalled = 0
        while wrong := self._infeasible():
            worst = max(wrong, key=lambda j: abs(self.primal[j]))
            leaving = min(wrong) if stalled > _BLAND_AFTER else worst
            direction = 1 if self.primal[leaving] > 0 else -1
            rates = self._priced(self._multipliers({leaving: fmpq(direction)}))
            limits = [(losses[j] / rate, j) for j, rate in rates.items() if rate > 0]
            if not limits:
                raise SolverError("the restricted LP has no feasible point")
            length, entering = min(limits)
            stalled = 0 if length else stalled + 1
            losses = {j: losses[j] - length * rate for j, rate in rates.items()}
            losses[leaving] = -length * direction
            self._pivot(entering, leaving)

    def _infeasible(self) -> list[int]:
        return [j for j, x in self.primal.items() if j and (x < 0 or (x and ~j in self.equalities))]

    def _pivot(self, entering: int, leaving: int) -> None:
        self._tick()
        self.basic ^= {entering, leaving}
        self.primal = self._express(dict(enumerate(self.right)))

    def _column(self, variable: int) -> Vector:
        return self.columns[variable] if variable >= 0 else {~variable: -_ONE}

    def _express(self, vector: Vector) -> dict[int, fmpq]:
        """The basic variables that add up to a vector."""
        rows: list[dict[int, fmpq]] = [{} for _ in self.right]
        for variable in sorted(j for j in self.basic if j >= 0):
            for row, entry in self.columns[variable].items():
                rows[row][variable] = entry
        tight = [row for row in range(len(rows)) if ~row not in self.basic]
        if len(self.basic) != len(rows):
            raise SingularError
        found = solve_exactly([rows[row] for row in tight], [vector.get(r, _ZERO) for r in tight])
        for slack in (j for j in self.basic if j < 0):
            found[slack] = _dot(rows[~slack], found) - vector.get(~slack, _ZERO)
        return found

    def _multipliers(self, costs: Vector) -> dict[int, fmpq]:
        """The multipliers on rows under which each basic variable is worth its cost."""
        known = {~j: -cost for j, cost in costs.items() if j < 0}
        variables = sorted(j for j in self.basic if j >= 0)
        equations = [
            {row: entry for row, entry in self.columns[j].items() if ~row not in self.basic}
            for j in variables
        ]
        sides = [costs.get(j, _ZERO) - _dot(known, self.columns[j]) for j in variables]
        return solve_exactly(equations, sides) | known

    def _priced(self, multipliers: Vector) -> dict[int, fmpq]:
        """The worth of each variable that may enter the basis."""
        slacks = (~row for row in range(len(self.right)) if row not in self.equalities)
        outside = (j for j in (*range(len(self.columns)), *slacks) if j not in self.basic)
        return {j: _dot(self._column(j), multipliers) for j in outside}


def _dot(vector: Vector, other: Vector) -> fmpq:
    return sum((entry * other[key] for key, entry in vector.items() if key in other), _ZERO)
