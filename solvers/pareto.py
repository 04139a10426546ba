"""The best deterministic ratio when inputs are distributions.

Chance couples the branches, so no single number sums up a subtree. Backward induction keeps every
undominated vector of scores instead, which only small games can afford.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction

from solvers.control import Control
from solvers.exact import Rational
from solvers.game import Game

MAX_WORK = 400_000
"""Vectors formed or compared before the attempt is given up."""

Vector = tuple[Rational, ...]


class _TooHard(Exception):
    pass


def deterministic_with_chance(game: Game, control: Control) -> Fraction | None:
    """The best γ of a deterministic algorithm, or None if that takes too much work."""
    if game.state_count * len(game.rows) > MAX_WORK:
        return None
    try:
        front = _Fronts(game, control).at_root()
    except _TooHard:
        return None
    gammas = []
    for vector in front:
        totals = list(zip((row.optimum for row in game.rows), vector, strict=True))
        if all(optimum or total >= 0 for optimum, total in totals):
            gammas.append(min(total / optimum for optimum, total in totals if optimum))
    return max(gammas, default=None)


class _Fronts:
    """Vectors hold each row's expected score, with the sign under which more is better."""

    def __init__(self, game: Game, control: Control) -> None:
        self._game, self._control, self._work = game, control, 0
        self._zero: Vector = (0,) * len(game.rows)

    def at_root(self) -> list[Vector]:
        game = self._game
        below: dict[int, list[list[Vector]]] = {}
        for node in range(len(game.tree) - 1, 0, -1):
            self._control.tick("finding the best deterministic algorithm")
            stage, parent = game.stages[node], game.tree.parent[node]
            held = below.pop(node, [[self._zero]] * stage.size)
            if node in game.ending:
                numbers, divisor = game.values(node)
                own = [
                    self._vector(game.ending[node], Fraction(n, divisor)) for n in numbers.tolist()
                ]
                held = [self._sums(front, [v]) for front, v in zip(held, own, strict=True)]
            up = [self._after(node, state, held) for state in range(game.size_at(parent))]
            below[parent] = list(map(self._sums, below[parent], up)) if parent in below else up
        return below[0][0]

    def _after(self, node: int, state: int, held: list[list[Vector]]) -> list[Vector]:
        stage, found = self._game.stages[node], []
        for _, target, move in stage.moves(state):
            paid = self._zero
            if payoff := stage.payoff(move):
                paid = self._vector(self._game.ending_below[node].items(), payoff)
            reached = [target]
            for current in reached:
                reached += [t for _, t in stage.adjustments(current) if t not in reached]
            found += self._sums([v for s in reached if s < stage.size for v in held[s]], [paid])
        return self._undominated(found)

    def _vector(self, chances: Iterable[tuple[int, Rational]], amount: Rational) -> Vector:
        vector = list(self._zero)
        for row, probability in chances:
            vector[row] = self._game.sign * probability * amount
        return tuple(vector)

    def _sums(self, first: list[Vector], second: list[Vector]) -> list[Vector]:
        self._spend(len(first) * len(second))
        return self._undominated([tuple(map(operator.add, a, b)) for a in first for b in second])

    def _undominated(self, vectors: list[Vector]) -> list[Vector]:
        kept: list[Vector] = []
        for vector in sorted(vectors, reverse=True):
            self._spend(len(kept))
            if not any(all(map(operator.ge, other, vector)) for other in kept):
                kept.append(vector)
        return kept

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise _TooHard
