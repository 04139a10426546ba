"""Φ, from knapsack items to agents (Appendix B of "Online Contract Design")."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from lowerbounds.problems.knapsack import Item


@dataclass(frozen=True)
class ItemAgent:
    """A knapsack item with the attributes of an agent, so that one algorithm serves both."""

    size: Fraction
    profit: Fraction
    share: Fraction
    reward: Fraction
    quality: Fraction | None
    payable: bool = True


def phi(item: Item, capacity: Fraction = Fraction(1)) -> ItemAgent:
    """The item's profit becomes a reward, and its part of the capacity a share.

    >>> phi(Item(size=Fraction(2), profit=Fraction(3)), capacity=Fraction(8)).quality
    Fraction(12, 1)
    """
    share = item.size / capacity
    return ItemAgent(*item, share, item.profit, item.profit / share if share else None)
