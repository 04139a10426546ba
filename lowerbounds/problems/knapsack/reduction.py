"""Φ, from knapsack items to agents (Appendix B of "Online Contract Design")."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from solvers.model.exact import Rational, quotient


@dataclass(frozen=True)
class ItemAgent:
    """A knapsack item with the attributes of an agent, so that one algorithm serves both."""

    size: Fraction
    profit: Fraction
    share: Fraction
    reward: Fraction
    quality: Fraction | None
    payable: bool = True


def phi(size: Rational, profit: Rational, capacity: Rational = 1) -> ItemAgent:
    """The item's profit becomes a reward, and its part of the capacity a share.

    >>> phi(size=2, profit=3, capacity=8).quality
    Fraction(12, 1)
    """
    share, reward = quotient(size, capacity), quotient(profit)
    return ItemAgent(quotient(size), reward, share, reward, reward / share if share else None)
