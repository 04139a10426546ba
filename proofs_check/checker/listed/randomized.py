"""The hard side for randomized algorithms, by Yao's principle."""

from __future__ import annotations

import math
from collections import defaultdict
from fractions import Fraction
from typing import Any

from proofs_check.checker.certificate import check_probabilities
from proofs_check.checker.listed.game import Game
from proofs_check.checker.mixtures import Adversary
from solvers.model.errors import CheckError, RulesError
from solvers.model.exact import Rational, common_denominator
from solvers.model.family import Input
from solvers.model.signs import Signs, winner


def yao_bound(game: Game, adversary: Adversary, multipliers: Adversary | None = None) -> Rational:
    """The ratio that no algorithm beats: the best E[ALG] against the adversary, over E[OPT].

    An algorithm that meets the consistency has no negative surplus over a floor, so adding weighted
    surpluses to its E[ALG] leaves that a bound.
    """
    chances = by_input(game, adversary)
    best: Rational = 0
    if chances:
        check_probabilities([probability for _, _, probability in adversary], "adversary's")
        best = best_with_surplus(game, chances, multipliers or [])
    if optimum := sum(chance * game.optima[number] for number, chance in chances.items()):
        return best / optimum
    if any(game.optima):
        raise CheckError("the adversary gives no probability to an input with OPT > 0")
    return game.sign


def best_with_surplus(game: Game, chances: dict[int, Fraction], multipliers: Adversary) -> Rational:
    """The most that any algorithm makes of E[ALG] plus its weighted surpluses over the floors."""
    if any(weight < 0 for _, _, weight in multipliers):
        raise CheckError("one of the multipliers is negative")
    weights, floor = dict(chances), Fraction(0)
    for number, weight in by_input(game, multipliers).items():
        if number not in game.floors:
            raise CheckError(f"nothing is required on the {game.expansion.inputs[number].label}")
        weights[number] = weights.get(number, 0) + weight
        floor += weight * game.floors[number]
    return _best_reply(game, weights) - floor


def by_input(game: Game, entries: Adversary) -> dict[int, Fraction]:
    """The weights by the number of the input."""
    numbers = {(i.sequence, i.length): n for n, i in enumerate(game.expansion.inputs)}
    weights: dict[int, Fraction] = defaultdict(Fraction)
    for sequence, length, weight in entries:
        if (sequence, length) not in numbers:
            raise CheckError(f"the family has no input {Input(sequence, length, ()).label!r}")
        weights[numbers[sequence, length]] += weight
    return weights


def _best_reply(game: Game, chances: dict[int, Fraction]) -> Fraction:
    """The best E[ALG] of a deterministic algorithm, and so of any, by backward induction.

    Nodes with no input at or below them are left out, which can only help the algorithm.
    """
    ends = [Fraction(0)] * len(game.parent)
    for number, chance in chances.items():
        for node, probability in game.ends[number].items():
            ends[node] += chance * probability
    stop, unit = common_denominator(ends)
    reach = list(stop)
    for node in range(len(reach) - 1, 0, -1):
        reach[game.parent[node]] += reach[node]
    layers = game.layers([node for node in range(1, len(reach)) if reach[node]])

    # The floor only speeds the sort: it never contradicts the exact order.
    rank: Any = (lambda n: n) if Signs.current() else (lambda n: (math.floor(n), n))
    worth: dict[int, dict[int, Rational]] = defaultdict(lambda: defaultdict(int))
    for node in sorted(layers, reverse=True)[:-1]:
        layer, history, below = layers.pop(node), game.history(node), worth.pop(node, {})
        held = {state: below.get(state, 0) for state in layer.allowed}
        for state in held if stop[node] else ():
            held[state] += stop[node] * game.value(history, layer.states[state])
        best = layer.adjusted(held, rank)
        rate, above = reach[node], worth[game.parent[node]]
        for source, moves in layer.moves.items():
            options = [best[t] + rate * pay if pay else best[t] for t, pay in moves if t in best]
            if not options:
                raise RulesError(f"the rules offer no legal move at arrival {len(history)}")
            above[source] += winner(max, options)
    return worth[0][0] / Fraction(unit)
