"""The k-server problem on the real line.

Problem: the ``servers`` start at 0. Points are requested one by one, and a server must then stand
on the point. Either one server goes there, or the two beside it move at one speed until one
arrives. The cost is the distance that they travel.

Known guarantee: double coverage has the ratio k with k servers, and no deterministic algorithm has
a better one.

Source: Chrobak, Karloff, Payne and Vishwanathan, from a model's memory.

>>> import lowerbounds
>>> anywhere = {"problem": "line", "ranges": {"point": [None, None]}}
>>> lowerbounds.run(anywhere, "double-coverage", ratio=2, invariant="matching").holds
True
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

from lowerbounds.interfaces.listing import Data, Listed, Listing
from lowerbounds.interfaces.published import Published, Source, sizes
from solvers import InputError, Invariant, Move, Now, Player, Problem, Turn

Places = tuple[Fraction, ...]
MAX_SERVERS = 100


@dataclass(frozen=True)
class Line(Problem):
    """An item is a point, and the state is the servers' places, ascending."""

    objective = "cost"
    reads_last = 1
    servers: int = 2

    def __post_init__(self) -> None:
        if not 1 <= self.servers <= MAX_SERVERS:
            raise InputError(f"servers must be from 1 to {MAX_SERVERS}")

    def item(self, point: Fraction) -> Fraction:
        return point

    def start(self) -> Places:
        return (Fraction(0),) * self.servers

    def moves(self, history: Sequence[Fraction], state: Places) -> Iterator[Move]:
        point = history[-1]
        left = next((k for k, place in enumerate(state) if point < place), len(state))
        for k, place in enumerate(state):
            before, after = state[:left], state[left:]
            if k < left:
                yield Move(
                    f"server {k + 1}", (*before[:k], *before[k + 1 :], point, *after), point - place
                )
            else:
                yield Move(
                    f"server {k + 1}",
                    (*before, point, *state[left:k], *state[k + 1 :]),
                    place - point,
                )
        if 0 < left < len(state):
            way = min(point - state[left - 1], state[left] - point)
            pair = state[left - 1] + way, state[left] - way
            yield Move("both", (*state[: left - 1], *pair, *state[left + 1 :]), 2 * way)


class DoubleCoverage(Player):
    """Between two servers, move both. Beyond them all, move the nearest."""

    unmerged = True

    def choose(self, turn: Turn) -> Move:
        point, places = turn.item, turn.state
        if point < places[0] or point >= places[-1]:
            nearest: Move = min(turn.moves, key=lambda move: move.payoff)
            return nearest
        left = next(k for k, place in enumerate(places) if point < place)
        way = min(point - places[left - 1], places[left] - point)
        wanted = (
            *places[: left - 1],
            places[left - 1] + way,
            places[left] - way,
            *places[left + 1 :],
        )
        both: Move = next(move for move in reversed(turn.moves) if move.state == wanted)
        return both


class Matching(Invariant):
    """The potential: k times the matching with OPT's servers, plus the distances among its own."""

    def holds(self, now: Now) -> bool:
        return all(a <= b for places in (now.state, now.offline) for a, b in pairwise(places))

    def potential(self, now: Now) -> Any:
        matching = sum(abs(a - b) for a, b in zip(now.state, now.offline, strict=True))
        return len(now.state) * matching + sum(b - a for a, b in combinations(now.state, 2))


def line(servers: int = 2, length: int = 3) -> Data:
    """Every sequence of up to `length` of the points 0, 1 and 3."""
    return {"problem": "line", "servers": servers, "alphabet": [0, 1, 3], "length": length}


PUBLISHED = [
    Published(
        "double-coverage",
        "With k servers on the real line, double coverage has this ratio on every sequence.",
        "k",
        Source("Chrobak, Karloff, Payne, Vishwanathan", "memory"),
        {"problem": "line", "servers": "k", "ranges": {"point": [None, None]}},
        sizes("k", 2, 3),
        algorithm="double-coverage",
        invariant="matching",
        achieved=True,
    )
]
LISTING = Listing(
    "line",
    Line,
    {"line": Listed(line, "length", "1,2,3")},
    players={"double-coverage": DoubleCoverage},
    invariants={"matching": Matching},
    published={"Servers on a line": PUBLISHED},
)
