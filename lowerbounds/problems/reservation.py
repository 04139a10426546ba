"""Knapsack with reservations.

Problem: items arrive one by one, for a knapsack of size 1. Each is packed for good, passed, or
reserved at ``alpha`` times its size. At the end, any of those reserved may be packed too. The gain
is the packed size, less the fees.

Known guarantee: the best deterministic OPT/ALG is 2 up to α = 1/4, (1 + √(5 − 4α))/(2(1 − α)) up to
√2 − 1, then 2 + α up to (√5 − 1)/2, and then 1/(1 − α).

Source: a paper at STACS 2021, as a model saw it in the abstract.

>>> import lowerbounds
>>> lowerbounds.solve("reservation", {"alpha": "1/2"}, symbolic="eps").deterministic_limit
2/5
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lowerbounds.interfaces.listing import Data, Listed, Listing, require
from lowerbounds.interfaces.published import Published, Source
from solvers import InputError, Move, Problem

Held = tuple[Fraction | int, tuple[Fraction | int, ...]]


@dataclass(frozen=True)
class Reservation(Problem):
    """An item is a size. The state is the packed size, and the sizes that are reserved."""

    reads_last = 1
    alpha: Fraction = Fraction(1, 2)

    def __post_init__(self) -> None:
        if self.alpha < 0:
            raise InputError("alpha must not be negative")

    def item(self, size: Fraction) -> Fraction:
        if size < 0:
            raise InputError("size must not be negative")
        return size

    def start(self) -> Held:
        return 0, ()

    def moves(self, history: Sequence[Fraction], state: Held) -> list[Move]:
        (packed, reserved), size = state, history[-1]
        kept = Move("reserve", (packed, (*reserved, size)), -self.alpha * size)
        fitting = [Move("pack", (packed + size, reserved))] if packed + size <= 1 else []
        return [Move("pass", state), kept, *fitting]

    def value(self, history: Sequence[Fraction], state: Held) -> Fraction | int:
        totals = [state[0]]
        for size in state[1]:
            totals += [total + size for total in totals if total + size <= 1]
        return max(totals)

    def describe(self, history: Sequence[Fraction], state: Held) -> str:
        return f"{state[0]} [{', '.join(map(str, state[1]))}]"


def reservation(alpha: Fraction = Fraction(1, 2), eps: Fraction = Fraction(1, 100)) -> Data:
    """A tiny item or one of 1/(2 + α), perhaps one that just fails to fit beside that, and 1."""
    require(alpha >= 0 and 0 < eps < 1 / (2 + alpha), "alpha ≥ 0 and 0 < eps < 1/(2 + alpha)")
    first = 1 / (2 + alpha)
    sequences = [[eps, 1], [first, 1], [first, 1 - first + eps, 1]]
    return {"problem": "reservation", "alpha": alpha, "sequences": sequences}


PUBLISHED = [
    Published(
        "knapsack-reservation",
        "At each fee above sqrt(2) - 1, the deterministic OPT/ALG has this limit. The published "
        "pieces for lower fees are not checked.",
        "Max(2 + alpha, 1/(1 - alpha))",
        Source("STACS 2021", "abstract"),
        "reservation",
        interval="alpha=sqrt(2) - 1:1",
        limit_in="eps",
        deterministic=True,
        inverse=True,
    )
]
LISTING = Listing(
    "reservation",
    Reservation,
    {"reservation": Listed(reservation, "alpha", "1/4,1/2,3/4")},
    published={"Knapsack": PUBLISHED},
    notation=lambda _: "A state is the packed size, and in brackets the reserved sizes.",
)
