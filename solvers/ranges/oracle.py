"""Branches that find their own lemmas: HiGHS suggests the rows, and the weights are exact."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from solvers.game.floats import to_float
from solvers.model.real.branches import Branches, Lemma
from solvers.randomized.highs import INFINITY, is_optimal, new_highs
from solvers.ranges.exact import cancelling, solution

_MARGIN, _TOLERANCE = 1e-6, 1e-9


class Seeking(Branches):
    """The LP makes the slack of the strict rows as large as it can, up to 1.

    Column 0 is that slack, and the unknowns follow. A hint is a point on the branch, in floats.
    """

    def __init__(self, tick: Callable[[], None]) -> None:
        super().__init__(tick)
        self._highs = highs = new_highs()
        highs.setOptionValue("presolve", "off")
        highs.addVars(2, [-INFINITY] * 2, [1, INFINITY])
        highs.changeColCost(0, -1)
        highs.addRow(0, INFINITY, 2, [0, 1], [-1, 1])  # The constant term is positive.
        self._width, self._loaded = 2, list[int]()
        self._floats: dict[int, tuple[Any, Any, list[tuple[int, float]]]] = {}

    def seek(self, height: int, exactly: bool) -> Any:
        """A hint, False once a lemma is learnt, or None where floats cannot tell."""
        if exactly:
            return not self._learn(self.stack, solution([self.rows[n] for n in self.stack]).weights)
        hint = self.hints[height - 1] if height else None
        if hint and all(self._satisfies(hint, row) for row in self.stack[height:]):
            return hint
        self._load()
        self._highs.run()
        if not is_optimal(self._highs):
            self._highs.clearSolver()
            return None
        found = self._highs.getSolution()
        if (point := found.col_value)[0] > 0.5:
            return point
        constant, *duals = found.row_dual
        rows = [row for row, dual in zip(self.stack, duals, strict=True) if abs(dual) > _TOLERANCE]
        forms = [self.rows[row].form for row in rows]
        if abs(constant) > _TOLERANCE:  # Then the constant terms need not cancel.
            forms = [{k: c for k, c in form.items() if k} for form in forms]
        if self._learn(rows, cancelling(forms)):
            return False
        return False if self._learn(rows, solution([self.rows[n] for n in rows]).weights) else None

    def _learn(self, rows: Sequence[int], weights: Sequence[Any]) -> bool:
        used = [(row, weight) for row, weight in zip(rows, weights, strict=False) if weight]
        return bool(used) and self.learn(Lemma(*zip(*used, strict=True)))

    def _in_floats(self, row: int) -> tuple[Any, Any, list[tuple[int, float]]]:
        if row not in self._floats:
            form, strict = self.rows[row]
            terms = [(1 + k, to_float(c)) for k, c in form.items()]
            largest = max(abs(c) for _, c in terms) or 1
            terms = [(k, c / largest) for k, c in terms]
            columns, entries = zip(*terms, *[(0, -1.0)] * strict, strict=True)
            self._floats[row] = np.array(columns, np.int32), np.array(entries), terms
            if (more := max(columns) + 1 - self._width) > 0:
                self._highs.addVars(more, [-INFINITY] * more, [INFINITY] * more)
                self._width += more
        return self._floats[row]

    def _satisfies(self, point: list[float], row: int) -> bool:
        value = sum(c * point[k] for k, c in self._in_floats(row)[2] if k < len(point))
        return value > (_MARGIN if self.rows[row].strict else -_TOLERANCE)

    def _load(self) -> None:
        """Make the LP's rows those of the stack. The basis of those that stay is kept."""
        highs, loaded, stack = self._highs, self._loaded, self.stack
        pairs = enumerate(zip(loaded, stack, strict=False))
        same = next((n for n, (a, b) in pairs if a != b), min(len(loaded), len(stack)))
        if same < len(loaded):
            highs.deleteRows(
                len(loaded) - same, np.arange(1 + same, 1 + len(loaded), dtype=np.int32)
            )
        for row in stack[same:]:
            columns, entries, _ = self._in_floats(row)
            highs.addRow(0, INFINITY, len(columns), columns, entries)
        self._loaded = stack[:]
