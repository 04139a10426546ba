"""OPT of each prefix: exact within a budget of work, and otherwise rigorous bounds."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from lowerbounds.problems.omac.offline.core import CoreSearch
from lowerbounds.problems.omac.offline.front import front_optima
from solvers.model.errors import LimitError
from solvers.model.exact import Interval, common_denominator, is_symbolic, quotient
from solvers.model.front import Front, extended

_MOST_BITS = 2**28
_GRID_BITS = 96


def prefix_optima(agents: Sequence[Any], *, knapsack: bool) -> list[Interval]:
    """OPT after each arrival: the best (1 − share)·reward, or the best reward of share ≤ 1."""
    useful = [agent.payable and agent.share <= 1 for agent in agents]
    shares = [agent.share if use else 0 for agent, use in zip(agents, useful, strict=True)]
    rewards = [agent.reward if use else 0 for agent, use in zip(agents, useful, strict=True)]
    if any(map(is_symbolic, (*shares, *rewards))):  # The fast searches are for integers.
        fronts = accumulate(zip(shares, rewards, strict=True), _extended, initial=[(0, 0)])
        best = [max(r if knapsack else (1 - s) * r for s, r in front) for front in fronts]
        return [Interval(quotient(own), quotient(own)) for own in best[1:]]
    try:
        scaled = common_denominator(shares, _MOST_BITS), common_denominator(rewards, _MOST_BITS)
    except LimitError:
        # OPT falls with shares and rises with rewards, so rounding each way brackets it.
        whole = 1 << _GRID_BITS
        unit = whole * math.ceil(1 / (max(rewards) or Fraction(1)))
        worse, better = (
            _bounds(
                ([up(s * whole) for s in shares], whole),
                ([down(r * unit) for r in rewards], unit),
                knapsack,
            )
            for up, down in ((math.ceil, math.floor), (math.floor, math.ceil))
        )
        return [Interval(low.lower, high.upper) for low, high in zip(worse, better, strict=True)]
    return _bounds(*scaled, knapsack)


def _extended(front: Front, item: tuple[Any, Any]) -> Front:
    return extended(front, *item, 1)


def _bounds(
    shares: tuple[list[int], int], rewards: tuple[list[int], int], knapsack: bool
) -> list[Interval]:
    items, whole = list(zip(shares[0], rewards[0], strict=True)), shares[1]
    pairs = [(best, best) for best in front_optima(items, whole, knapsack)]
    if len(pairs) < len(items):
        pairs += CoreSearch(whole, knapsack).bounds(items, len(pairs), pairs[-1][0] if pairs else 0)
    unit = rewards[1] * (1 if knapsack else whole)
    known = {
        pair: Interval(quotient(pair[0], unit), quotient(pair[1], unit)) for pair in set(pairs)
    }
    return [known[pair] for pair in pairs]
