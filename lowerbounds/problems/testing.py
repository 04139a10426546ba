"""Scheduling one job, which may be tested first.

Problem: a job takes the time ``limit``. A test takes the time 1, and the job then takes its true
``time``, which is at most the limit. Only after the choice is that time shown, as the one item
after an empty one. The cost is the time in all.

Known guarantee: at the worst limit, the best ratios are (1 + √5)/2 without coins and 4/3 with them.

Source: Dürr, Erlebach, Megow and Meißner, from a model's memory.

>>> import lowerbounds
>>> lowerbounds.solve("testing", {"limit": 2}).randomized
Interval(4/3, 4/3)
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lowerbounds.interfaces.listing import Data, Listed, Listing
from lowerbounds.interfaces.published import Published, Source
from solvers import InputError, Move, Problem


@dataclass(frozen=True)
class Testing(Problem):
    """The state says how far the job is. Only the second item's time counts."""

    objective = "cost"
    reads_last = 1
    limit: Fraction = Fraction(2)

    def __post_init__(self) -> None:
        if self.limit < 0:
            raise InputError("limit must not be negative")

    def item(self, time: Fraction = Fraction(0)) -> Fraction:
        if not 0 <= time <= self.limit:
            raise InputError("time must be from 0 to the limit")
        return time

    def start(self) -> str:
        return "new"

    def moves(self, history: Sequence[Fraction], state: str) -> list[Move]:
        if state == "new":
            return [Move("run", "done", self.limit), Move("test", "tested", 1)]
        return [Move("run", "done", history[-1]) if state == "tested" else Move("wait", state)]


def testing(limit: Fraction = Fraction(2)) -> Data:
    """A job whose true time is 0 or its limit."""
    sequences = [[{"time": 0}, {"time": time}] for time in (0, limit)]
    return {"problem": "testing", "limit": limit, "prefixes": False, "sequences": sequences}


def _worst(kind: str, value: str) -> Published:
    return Published(
        f"testing-{kind}",
        f"On one job whose time is 0 or its limit, the {kind} ratio is this at the worst limit.",
        value,
        Source("Dürr et al.", "memory"),
        "testing",
        interval="limit=0:inf",
        worst=True,
        deterministic=kind == "deterministic",
    )


PUBLISHED = [_worst("deterministic", "(1 + sqrt(5))/2"), _worst("randomized", "4/3")]
LISTING = Listing(
    "testing",
    Testing,
    {"testing": Listed(testing, "limit", "1,3/2,2,3")},
    published={"Scheduling with testing": PUBLISHED},
)
