"""The built-in families. Each is a function from parameters to an instance's data."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from solvers.errors import InputError, LimitError
from solvers.family import MAX_ARRIVALS

Data = dict[str, Any]


def require(holds: bool, condition: str) -> None:
    """Refuse parameters that break a condition."""
    if not holds:
        raise InputError(f"this family needs {condition}")


def require_size(length: int, base: int = 1, exponent: int = 0) -> None:
    """Refuse base^exponent sequences of a length, before any is written, if they are too many."""
    if length * base ** min(exponent, 64) > MAX_ARRIVALS:
        raise LimitError(f"the family has over {MAX_ARRIVALS:,} arrivals; use smaller parameters")


def large_agent(eps: Fraction = Fraction(1, 10)) -> Data:
    """Theorems 5.1 and 5.2: one agent of share 1−ε², then 1/(2ε²) of share ε²."""
    require(0 < eps < 1, "0 < eps < 1")
    count = 1 / (2 * eps**2)
    require(count.denominator == 1, "1/(2·eps²) to be a whole count, as with eps=1/4 or eps=1/10")
    large = {"share": 1 - eps**2, "quality": eps}
    small = {"share": eps**2, "quality": eps**2, "count": count}
    return {"problem": "omac", "sequences": [[large, small]]}


def hidden_partners(n: int = 2, m: int = 3, eps: Fraction = Fraction(1, 100)) -> Data:
    """Theorem 5.3, repaired: m groups of n agents, one of which works with later groups."""
    require(n >= 1 and m >= 1 and eps >= 0, "n ≥ 1, m ≥ 1 and eps ≥ 0")
    require_size(n * m * m, n, m - 1)
    agents = list(itertools.product(range(m), range(n)))

    def sequence(secret: tuple[int, ...]) -> list[Data]:
        # The clause of agent i in group k counts that agent and the good agents of earlier groups.
        return [
            {
                "cost": eps,
                "clauses": {
                    f"{k + 1}.{i + 1}": 1
                    for k, i in agents
                    if (k, i) == (group, index) or (k > group and secret[group] == index)
                },
            }
            for group, index in agents
        ]

    secrets = itertools.product(range(n), repeat=m - 1)
    return {"problem": "omac", "rewards": "xos", "sequences": list(map(sequence, secrets))}


def rising_shares(n: int = 4, eps: Fraction = Fraction(1, 10)) -> Data:
    """Theorem 5.6, without preemption: agent i has share 1−ε^(n−i+1) and quality 1."""
    require(n >= 1 and 0 < eps < 1, "n ≥ 1 and 0 < eps < 1")
    require_size(n, 2, n // 4)
    agents = [{"share": 1 - eps ** (n - i), "quality": 1} for i in range(n)]
    return {"problem": "omac", "preemption": False, "sequences": [agents]}


def oks_low_budget(beta: Fraction = Fraction(1, 3), eps: Fraction = Fraction(1, 100)) -> Data:
    """Theorem B.1, Case 1: no agent fits the budget, and the most rewarding one is too dear."""
    require(beta > 0 and eps > 0 and 2 * (beta + eps) < 1, "beta, eps > 0 and 2·(beta+eps) < 1")
    large = {"share": 2 * (beta + eps), "reward": 1 + eps}
    pair = {"share": beta + eps, "reward": 1, "count": 2}
    return {"problem": "omac", "sequences": [[large, pair]]}


def oks_high_budget(beta: Fraction = Fraction(1, 2), eps: Fraction = Fraction(1, 100)) -> Data:
    """Theorem B.1, Case 2: one poor agent fills the budget that 1/ε small ones leave."""
    require(0 < eps < beta and eps.numerator == 1, "0 < eps < beta, and 1/eps to be a whole count")
    poor = {"share": beta - eps, "reward": eps}
    small = {"share": eps**2, "reward": eps, "count": 1 / eps}
    return {"problem": "omac", "sequences": [[poor, small]]}


FAMILIES: dict[str, Callable[..., Data]] = {
    "large-agent": large_agent,
    "hidden-partners": hidden_partners,
    "rising-shares": rising_shares,
    "oks-low-budget": oks_low_budget,
    "oks-high-budget": oks_high_budget,
}
