"""Scheduling packets that live for one or two steps.

Problem: at each step an urgent packet arrives, which can be sent only now, and a patient one, which
can also wait one step. One packet is sent a step, and the gain is its weight. A weight of 0 stands
for no packet.

Known guarantee: the best OPT/ALG is the golden ratio without coins, and 5/4 with them.

Source: Hajek, for the golden ratio; Chin et al., for 5/4.

>>> import lowerbounds
>>> lowerbounds.solve("doubling-packets", {"n": 2}).randomized
Interval(5/6, 5/6)
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from lowerbounds.interfaces.listing import Data, Listed, Listing, require
from lowerbounds.interfaces.published import Published, Source, sizes
from solvers import InputError, Invariant, Move, Now, Player, Problem, Turn

Step = tuple[Fraction, Fraction]
MAX_STEPS = 1_000


@dataclass(frozen=True)
class Packets(Problem):
    """An item is the two weights of a step, and the state is the weight that is waiting."""

    reads_last = 1

    def item(self, urgent: Fraction = Fraction(0), patient: Fraction = Fraction(0)) -> Step:
        if urgent < 0 or patient < 0:
            raise InputError("a weight cannot be negative")
        return urgent, patient

    def start(self) -> Fraction:
        return Fraction(0)

    def moves(self, history: Sequence[Step], state: Fraction) -> Iterator[Move]:
        urgent, patient = history[-1]
        yield Move("send expiring", patient, max(urgent, state))
        yield Move("send patient", Fraction(0), patient)

    def value(self, history: Sequence[Step], state: Fraction) -> Fraction:
        """If no more packets come, the waiting one is still sent."""
        return state


class Greedy(Player):
    """Send a heaviest packet, and of two such the one that expires."""

    unmerged = True

    def choose(self, turn: Turn) -> Move:
        return max(turn.moves, key=lambda move: move.payoff)


class Waiting(Invariant):
    """The potential is what OPT has waiting less what the player has, or 0."""

    def holds(self, now: Now) -> bool:
        return bool(now.state >= 0 and now.offline >= 0)

    def potential(self, now: Now) -> Fraction:
        return max(now.offline - now.state, Fraction(0))


def doubling_packets(n: int = 4) -> Data:
    """Step i < n brings an urgent 2^i and a patient 2^(i+1); step n only the urgent one."""
    require(1 <= n <= MAX_STEPS, f"1 ≤ n ≤ {MAX_STEPS:,}")
    return _rising([2**i for i in range(n + 1)])


def golden_packets(n: int = 8, eps: Fraction = Fraction(1, 10)) -> Data:
    """As doubling-packets, with weights (1−ε)φ^i + ε(φ+1)^i, where φ is 987/610."""
    require(1 <= n <= MAX_STEPS and 0 <= eps <= 1, f"1 ≤ n ≤ {MAX_STEPS:,} and 0 ≤ eps ≤ 1")
    phi = Fraction(987, 610)
    return _rising([(1 - eps) * phi**i + eps * (phi + 1) ** i for i in range(n + 1)])


def _rising(weights: Sequence[Fraction | int]) -> Data:
    steps = [{"urgent": urgent, "patient": patient} for urgent, patient in pairwise(weights)]
    # The last urgent packet punishes an algorithm that has let every patient one wait.
    return {"problem": "packets", "sequences": [[*steps, {"urgent": weights[-1]}]]}


PUBLISHED = [
    Published(
        "packets-deterministic",
        "On rational weights near the golden ones, the deterministic OPT/ALG nears the value.",
        "(1 + sqrt(5))/2",
        Source("Hajek", "second-hand", "Jeż, STACS 2010, for agreeable deadlines"),
        "golden-packets",
        sizes("eps", "1/10", "1/100", "1/1000", n=40),
        within="1/1000",
        deterministic=True,
        inverse=True,
    ),
    Published(
        "packets-randomized",
        "With doubling weights, the randomized OPT/ALG rises towards the value.",
        "5/4",
        Source("Chin et al.", "abstract"),
        "doubling-packets",
        sizes("n", 2, 8, 32),
        within="1/100",
        inverse=True,
    ),
]
LISTING = Listing(
    "packets",
    Packets,
    {
        "doubling-packets": Listed(doubling_packets, "n", "1,2,3,4,5,6"),
        "golden-packets": Listed(golden_packets, "n", "2,4,8,16"),
    },
    players={"heaviest": Greedy},
    invariants={"waiting": Waiting},
    published={"Packets": PUBLISHED},
)
