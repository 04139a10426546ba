"""The best deterministic ratio when inputs are distributions.

Chance couples the branches, so no single number sums up a subtree. Backward induction keeps every
undominated vector of scores instead, which only small games can afford.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from solvers.game.control import Control
from solvers.game.flow import Column
from solvers.game.game import Game
from solvers.game.induction import Step
from solvers.model.exact import Rational, quotient
from solvers.model.signs import unnoted

MAX_WORK = 400_000
"""Vectors formed or compared before the attempt is given up."""

Vector = tuple[Rational, ...]
Front = dict[Vector, Any]
"""Each vector with a plan that achieves it: None, a pair of plans, or a node and its step."""


class _TooHard(Exception):
    pass


def best_with_chance(game: Game, control: Control) -> list[Column] | None:
    """The best deterministic algorithm, or None if that takes too much work."""
    if game.state_count * len(game.rows) > MAX_WORK:
        return None
    try:
        front = _Fronts(game, control).at_root()
    except _TooHard:
        return None

    def gamma(vector: Vector) -> tuple[bool, Rational]:
        totals = list(zip(game.rows, vector, strict=True))
        safe = all(row.optimum or total >= row.bar for row, total in totals)
        return safe, min((total / row.optimum for row, total in totals if row.optimum), default=0)

    plans, steps = [front[max(front, key=gamma)]], {0: Step((), 0, 0)}
    for first, second in filter(None, plans):  # The list grows while it is read.
        if isinstance(second, Step):
            steps[first] = second
        else:
            plans += first, second
    return [
        Column(segment, steps[game.tree.parent[nodes[0]]].state, tuple(steps[n] for n in nodes))
        for segment, nodes in enumerate(game.tree.segments)
    ]


def note_fronts(game: Game, control: Control, gamma: Fraction) -> None:
    """Make the comparisons that show that no vector beats γ, for a symbolic parameter's range."""
    for vector in _Fronts(game, control).at_root():
        for row, total in zip(game.rows, vector, strict=True):
            bool(total - gamma * row.optimum - row.bar)


class _Fronts:
    """Vectors hold each row's expected score, with the sign under which more is better."""

    def __init__(self, game: Game, control: Control) -> None:
        self._game, self._control, self._work = game, control, 0
        self._zero: Vector = (0,) * len(game.rows)

    def at_root(self) -> Front:
        game = self._game
        below: dict[int, list[Front]] = {}
        for node in range(len(game.tree) - 1, 0, -1):
            self._control.tick("finding the best deterministic algorithm")
            stage, parent = game.stages[node], game.tree.parent[node]
            held = below.pop(node, [{self._zero: None}] * stage.size)
            if node in game.ending:
                numbers, divisor = game.values(node)
                own = [
                    self._vector(game.ending[node], quotient(n, divisor)) for n in numbers.tolist()
                ]
                held = [self._sums(front, {v: None}) for front, v in zip(held, own, strict=True)]
            up = [self._after(node, state, held) for state in range(game.size_at(parent))]
            below[parent] = list(map(self._sums, below[parent], up)) if parent in below else up
        return below[0][0]

    def _after(self, node: int, state: int, held: list[Front]) -> Front:
        stage = self._game.stages[node]
        found: Front = {}
        for name, target, move in stage.moves(state):
            paid = self._zero
            if payoff := stage.payoff(move):
                paid = self._vector(self._game.ending_below[node].items(), payoff)
            reached = [Step((name,), target, move)]
            for step in reached:
                known = {other.state for other in reached}
                onward = {t: n for n, t in stage.adjustments(step.state) if t not in known}
                reached += [Step((*step.names, n), t, move) for t, n in onward.items()]
                if step.state < stage.size:
                    found = self._sums(held[step.state], {paid: (node, step)}) | found
        return self._undominated(found)

    def _vector(self, chances: Iterable[tuple[int, Rational]], amount: Rational) -> Vector:
        vector = list(self._zero)
        for row, probability in chances:
            vector[row] = self._game.sign * probability * amount
        return tuple(vector)

    def _sums(self, first: Front, second: Front) -> Front:
        self._spend(len(first) * len(second))
        sums = {
            tuple(map(operator.add, a, b)): (first[a], second[b]) for a in first for b in second
        }
        return sums if min(len(first), len(second)) == 1 else self._undominated(sums)

    def _undominated(self, front: Front) -> Front:
        kept: Front = {}
        with unnoted():
            ordered = sorted(front, reverse=True)
        for vector in ordered:
            self._spend(len(kept))
            if not any(all(map(operator.ge, other, vector)) for other in kept):
                kept[vector] = front[vector]
        return kept

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise _TooHard
