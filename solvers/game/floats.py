"""The game in floating point. Every number is divided by an OPT exactly, and only then rounded."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from fractions import Fraction
from typing import TYPE_CHECKING, cast

import numpy as np

from solvers.game.game import Game
from solvers.game.induction import Reply, Table, induct
from solvers.game.stage import Array
from solvers.model.exact import NeedsPlainError, Rational, is_symbolic

if TYPE_CHECKING:
    from solvers.model.symbolic import Function

SAMPLE: ContextVar[Fraction] = ContextVar("sample", default=Fraction(0))
"""The small value of a symbolic parameter at which floats suggest a basis."""
_HUGE = 10**100


def to_float(number: Rational) -> float:
    """The nearest float, capped so that products of a few cannot overflow.

    A function of a symbolic parameter counts as its value at ``SAMPLE``.
    """
    if is_symbolic(number):
        try:
            number = cast("Function", number).at(SAMPLE.get())
        except ZeroDivisionError:  # Floats only suggest.
            return 0.0
        if is_symbolic(number):
            return float(max(-_HUGE, min(number, _HUGE)))
    top, bottom = number.numerator, number.denominator
    if abs(top) > _HUGE * bottom:
        return float(_HUGE if top > 0 else -_HUGE)
    return top / bottom


def scaled_floats(numbers: Array, factor: Fraction) -> Array:
    """Exact numbers times an exact factor, as floats."""
    if not is_symbolic(factor) and max(map(int.bit_length, factor.as_integer_ratio())) < 200:
        try:
            floats: Array = numbers.astype(float)
        except (OverflowError, NeedsPlainError):
            pass
        else:
            if numbers.dtype != object or np.abs(floats).max() < 1e40:
                return floats * float(factor)
    return np.array([to_float(number * factor) for number in numbers.tolist()])


class _Sparse:
    """For each node, coefficients on rows."""

    def __init__(self, entries: Mapping[int, Sequence[tuple[int, float]]], nodes: int) -> None:
        self.at, self._count = entries, nodes
        flat = [(node, row, entry) for node, pairs in entries.items() for row, entry in pairs]
        self._nodes, self._rows = (np.array([e[k] for e in flat], np.intp) for k in (0, 1))
        self._entries = np.array([entry for _, _, entry in flat], float)

    def by_node(self, weights: Array) -> list[float]:
        totals = np.bincount(self._nodes, weights[self._rows] * self._entries, self._count)
        return list(totals.tolist())


class FloatGame:
    """Values and payoffs as floats, each in units of the least OPT that counts it."""

    def __init__(self, game: Game) -> None:
        self.game = game
        self.value_unit, self.value_rows = self._normalise(game.ending)
        paying = {n: s.payoffs for n, s in game.stages.items() if s.payoffs is not None}
        counted = {node: list(game.ending_below[node].items()) for node in paying}
        units, self.payoff_rows = self._normalise(counted)
        self.payoffs = {node: scaled_floats(paying[node], units[node]) for node in paying}
        self.positive = np.array([bool(row.optimum) for row in game.rows])
        self.floor = np.array([to_float(row.floor) for row in game.rows])
        self.depth = np.array([row.depth for row in game.rows])
        self._values: dict[int, Array] = {}

    def _normalise(
        self, counted: Mapping[int, Sequence[tuple[int, Rational]]]
    ) -> tuple[dict[int, Fraction], _Sparse]:
        rows, units, entries = self.game.rows, {}, {}
        for node, pairs in counted.items():
            scales = (rows[row].scale for row, _ in pairs)
            unit = units[node] = max(scales, key=abs, default=rows[0].scale)
            entries[node] = [
                (row, to_float(chance * rows[row].scale / unit)) for row, chance in pairs
            ]
        return units, _Sparse(entries, len(self.game.tree))

    def values(self, node: int) -> Array:
        """The value of each allowed state at a node where inputs end."""
        if node not in self._values:
            numbers, divisor = self.game.values(node)
            self._values[node] = scaled_floats(numbers, self.value_unit[node] / divisor)
        return self._values[node]

    def greedy(self) -> Reply:
        """The algorithm that always takes the step with the best score right now."""
        return Reply(self.game, None, _GreedyTables(self))

    def best_reply(self, weights: Array) -> Reply:
        """The deterministic algorithm with the best weighted sum of the rows, less floors."""
        own, rates = self.value_rows.by_node(weights), self.payoff_rows.by_node(weights)
        reply = induct(
            self.game,
            lambda node: own[node] * self.values(node) if own[node] else None,
            lambda node: rates[node] * self.payoffs[node] if rates[node] else None,
            int(self.depth[weights > 0].max()),
        )
        return Reply(self.game, reply.value - float(weights @ self.floor), reply.tables)


class _GreedyTables(dict[int, Table]):
    """The tables of an algorithm that looks no further than the node at hand, made on demand."""

    def __init__(self, floats: FloatGame) -> None:
        self._floats = floats

    def __contains__(self, node: object) -> bool:
        return True

    def __missing__(self, node: int) -> Table:
        floats, stage = self._floats, self._floats.game.stages[node]
        worth, bonus = np.zeros(stage.size), floats.payoffs.get(node)
        if node in floats.game.ending:
            worth = floats.values(node)
            if stage.payoffs is not None:
                bonus = scaled_floats(stage.payoffs, floats.value_unit[node])
        best = stage.close(worth)
        self[node] = best, best[: stage.size] == worth, bonus
        return self[node]
