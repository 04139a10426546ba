"""Makespan on two related machines.

Problem: jobs arrive one by one, and each goes to the slow machine, of speed 1, or to the fast one,
of speed ``speed``. The cost is the time at which both are done.

Known guarantee: at speed s, the best deterministic ratio is min((2s + 1)/(s + 1), (s + 1)/s).

Source: Epstein, Noga, Seiden, Sgall and Woeginger, from a model's memory.

>>> import lowerbounds
>>> lowerbounds.solve("related", symbolic="speed=1:inf").worst_points["deterministic"].ratio
1/2 + sqrt(5)/2
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lowerbounds.interfaces.listing import Data, Listed, Listing
from lowerbounds.interfaces.published import Published, Source
from solvers import InputError, Move, Problem

Loads = tuple[Fraction | int, Fraction | int]


@dataclass(frozen=True)
class Related(Problem):
    """An item is a job's size. The state is the loads of the slow machine and of the fast one."""

    objective = "cost"
    reads_last = 1
    costs_only_rise = True
    speed: Fraction = Fraction(2)

    def __post_init__(self) -> None:
        if self.speed < 1:
            raise InputError("speed must be at least 1")

    def item(self, size: Fraction) -> Fraction:
        if size < 0:
            raise InputError("size must not be negative")
        return size

    def start(self) -> Loads:
        return 0, 0

    def moves(self, history: Sequence[Fraction], state: Loads) -> tuple[Move, Move]:
        (slow, fast), size = state, history[-1]
        return Move("slow", (slow + size, fast)), Move("fast", (slow, fast + size))

    def value(self, history: Sequence[Fraction], state: Loads) -> Fraction | int:
        return max(state[0], state[1] / self.speed)

    def describe(self, history: Sequence[Fraction], state: Loads) -> str:
        return f"{state[0]} {state[1]}"


def related(speed: Fraction = Fraction(2)) -> Data:
    """A job of size 1, and then one as large as the speed."""
    return {"problem": "related", "speed": speed, "sequences": [[1, speed]]}


_VALUE = "Min((2*speed + 1)/(speed + 1), (speed + 1)/speed)"
_EPSTEIN = Source("Epstein et al.", "memory")
PUBLISHED = [
    Published(
        "related-fast",
        "At each speed above the golden ratio, two jobs force the deterministic ratio.",
        _VALUE,
        _EPSTEIN,
        "related",
        interval="speed=(1 + sqrt(5))/2:inf",
        deterministic=True,
    ),
    Published(
        "related-slow",
        "Below the golden ratio, two sequences of four jobs force the deterministic ratio.",
        _VALUE,
        _EPSTEIN,
        {"problem": "related", "sequences": [[119, 126, 945, 1785], [119, 85, 646, 1275]]},
        [{"speed": "3/2"}],
        deterministic=True,
    ),
]
LISTING = Listing(
    "related",
    Related,
    {"related": Listed(related, "speed", "1,3/2,2,3")},
    published={"Makespan": PUBLISHED},
    notation=lambda _: "A state is the load of the slow machine, and that of the fast one.",
)
