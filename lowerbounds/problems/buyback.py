"""The prophet inequality with buyback.

Problem: prizes are drawn one by one from known distributions. The algorithm may hold one. To swap
it for the new one, it pays ``factor`` times the one that it gives up. It is compared with the
expected largest prize.

Known guarantee: for a factor f ≥ 1, the best ratio is (1 + f)/(1 + 2f).

Source: Ekbatani et al., STOC 2024, as a model saw it in the abstract.

>>> import lowerbounds
>>> lowerbounds.solve("buyback", {"factor": 2}).randomized
Interval(3/5, 3/5)
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lowerbounds.interfaces.listing import Data, Listed, Listing, require
from lowerbounds.interfaces.published import Published, Source
from solvers import InputError, Move, Problem


@dataclass(frozen=True)
class Buyback(Problem):
    """An item is a prize, and the state is the one that is held, or 0."""

    reads_last = 1
    factor: Fraction = Fraction(1)

    def __post_init__(self) -> None:
        if self.factor < 0:
            raise InputError("factor must not be negative")

    def item(self, prize: Fraction) -> Fraction:
        if prize < 0:
            raise InputError("prize must not be negative")
        return prize

    def start(self) -> Fraction | int:
        return 0

    def moves(self, history: Sequence[Fraction], state: Fraction | int) -> tuple[Move, Move]:
        return Move("pass", state), Move("take", history[-1], -self.factor * state)

    def value(self, history: Sequence[Fraction], state: Fraction | int) -> Fraction | int:
        return state


def buyback(factor: Fraction = Fraction(1)) -> Data:
    """A sure 1, then 1 + f with probability 1/(1 + f), for the factor f."""
    require(factor > 0, "factor > 0")
    chance = 1 / (1 + factor)
    draw = [{"prize": 1 + factor, "probability": chance}, {"prize": 0, "probability": 1 - chance}]
    sequences = [[{"prize": 1}, {"draw": draw}]]
    return {"problem": "buyback", "factor": factor, "prefixes": False, "sequences": sequences}


PUBLISHED = [
    Published(
        "prophet-buyback",
        "At each factor above 1, a sure prize and then a long shot force the ratio.",
        "(1 + factor)/(1 + 2*factor)",
        Source("Ekbatani et al., STOC 2024", "abstract"),
        "buyback",
        interval="factor=1:inf",
    )
]
LISTING = Listing(
    "buyback",
    Buyback,
    {"buyback": Listed(buyback, "factor", "1,2,3,4")},
    published={"Prophets": PUBLISHED},
)
