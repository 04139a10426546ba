"""The best deterministic ratio, exactly.

A deterministic algorithm has no secret from the adversary, who therefore picks the worst branch at
each node. Floats propose an algorithm; exact inductions then find a strictly better one, until
there is none.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from solvers.game.bounds import AlgorithmSide, Bounds
from solvers.game.control import Control
from solvers.game.floats import FloatGame
from solvers.game.flow import Flow, play
from solvers.game.game import Game
from solvers.game.induction import Reply, induct
from solvers.game.pareto import best_with_chance
from solvers.game.stage import Array
from solvers.model.exact import Rational, is_symbolic, quotient


class NoneIsConsistent(Exception):
    """It is shown that no deterministic algorithm meets the rows that have no γ."""


def best_deterministic(
    floats: FloatGame, safe: Flow, control: Control, symbolic: bool = False
) -> AlgorithmSide | None:
    """The best deterministic algorithm, or None where chance makes that too hard."""
    game, bounds = floats.game, Bounds(floats.game)
    if any(len(row.ends) > 1 for row in game.rows):
        if columns := best_with_chance(game, control):
            bounds.offer_flow([(column, Fraction(1)) for column in columns])
            if bounds.algorithm is None and game.family.consistency:
                raise NoneIsConsistent
        return bounds.algorithm
    bounds.offer_flow(_keeping(floats) if game.family.consistency else safe)
    if not floats.positive.any():
        return bounds.algorithm
    unit = None if symbolic else _unit(game)
    reply = None if game.has_payoffs else _float_guess(floats)
    while bounds.algorithm is not None:
        control.tick("finding the best deterministic algorithm")
        if reply is not None:
            bounds.offer_flow([(c, Fraction(1)) for c in play(game, [reply], game.tree.height)])
        gamma = bounds.algorithm.gamma
        reply = beat_by_margins(game, gamma) if unit is None else _beat(game, gamma, unit)
        if reply.value < 0:
            return bounds.algorithm
    return None


def _keeping(floats: FloatGame) -> Flow:
    """A deterministic algorithm that meets the consistency. The safe flow may be a mixture."""
    game = floats.game
    if (reply := beat_by_margins(game, None)).value < 0:
        raise NoneIsConsistent
    return [(c, Fraction(1)) for c in play(game, [reply, floats.greedy()], game.tree.height)]


def _float_guess(floats: FloatGame) -> Reply:
    game = floats.game

    def worth(node: int) -> Array | None:
        if node not in game.ending:
            return None
        values = floats.values(node)
        ratios = [
            factor * values
            if floats.positive[row]
            else np.where(factor * values < floats.floor[row], -np.inf, np.inf)
            for row, factor in floats.value_rows.at[node]
        ]
        least: Array = ratios[0] if len(ratios) == 1 else np.min(ratios, axis=0)
        return least

    return induct(game, worth, lambda _: None, game.tree.height, np.minimum)


def _unit(game: Game) -> int | None:
    """With payoffs, a number whose reciprocal divides every score, unless one is irrational."""
    denominators = {1}
    for node, stage in game.stages.items() if game.has_payoffs else ():
        numbers, divisor = game.values(node) if node in game.ending else (np.zeros(0, object), 1)
        payoffs = [] if stage.payoffs is None else stage.payoffs.tolist()
        if any(map(is_symbolic, (*payoffs, *(values := numbers.tolist())))):
            return None
        denominators |= {payoff.denominator for payoff in payoffs}
        denominators |= {divisor * value.denominator for value in values}
    return math.lcm(*denominators)


def _beat(game: Game, gamma: Fraction, unit: int) -> Reply:
    """The reply whose value is at least 0 exactly if it beats γ on every input with OPT > 0."""

    def passes(node: int) -> Array | None:
        # Without payoffs only the sign matters, and a byte holds that.
        if node not in game.ending:
            return None
        numbers, divisor = game.values(node)
        signed, good = numbers * game.sign, np.ones(len(numbers), bool)
        for row in (game.rows[number] for number, _ in game.ending[node]):
            bar: Rational = (gamma * row.optimum + row.bar) * divisor
            if signed.dtype != object or all(type(n) is int for n in signed.tolist()):
                bar = math.floor(bar) if row.optimum else math.ceil(bar)
            good &= signed > bar if row.optimum else signed >= bar
        return good.astype(np.int8) - 1

    def slack(node: int) -> Array | None:
        if node not in game.ending:
            return None
        numbers, divisor = game.values(node)
        bar = max(
            math.floor(gamma * row.optimum * unit) + 1 if row.optimum else math.ceil(row.bar * unit)
            for row in (game.rows[number] for number, _ in game.ending[node])
        )
        left: Array = numbers.astype(object) * (game.sign * unit // divisor) - bar
        return left

    def bonus(node: int) -> Array | None:
        payoffs = game.stages[node].payoffs
        return None if payoffs is None else payoffs * (game.sign * unit)

    return induct(game, slack if game.has_payoffs else passes, bonus, game.tree.height, np.minimum)


@dataclass(frozen=True, order=True)
class _Margin:
    """A score less its bar. For a row without γ, ``level`` says that a margin of 0 is enough."""

    amount: Rational
    level: bool

    def __add__(self, payoff: Rational) -> _Margin:
        return _Margin(self.amount + payoff, self.level)


def beat_by_margins(game: Game, gamma: Fraction | None) -> Reply:
    """``_beat`` for scores that have no common unit, as functions of a parameter have none.

    With None for γ, only the rows without γ count.
    """

    def margins(node: int) -> Array | None:
        rows = [game.rows[number] for number, _ in game.ending.get(node, ())]
        bars = [(row.bar, True) for row in rows if not row.optimum]
        if gamma is not None:
            bars += [(gamma * row.optimum, False) for row in rows if row.optimum]
        if not bars:
            return None
        numbers, divisor = game.values(node)
        scores = [game.sign * quotient(number, divisor) for number in numbers.tolist()]
        return np.array([min(_Margin(s - bar, level) for bar, level in bars) for s in scores])

    def bonus(node: int) -> Array | None:
        payoffs = game.stages[node].payoffs
        return None if payoffs is None else payoffs * game.sign

    reply = induct(game, margins, bonus, game.tree.height, np.minimum)
    return replace(reply, value=0 if reply.value > _Margin(0, False) else -1)
