"""Paging.

Problem: pages are requested one by one. A request for a page outside the cache costs 1 and brings
the page in, in place of another if the cache is full. The cache starts with the pages ``cached``.

Known guarantee: with k slots, the best ratio is k without coins and H_k = 1 + 1/2 + ... + 1/k with
them. Those allow an additive constant, as ``asymptotic=True`` does.

Source: Fiat, Karp, Luby, McGeoch, Sleator and Young, "Competitive paging algorithms",
arXiv cs/0205038.

>>> import lowerbounds
>>> result = lowerbounds.solve("paging", {"k": 2, "length": 4})
>>> result.randomized, result.deterministic
(Interval(3/2, 3/2), Fraction(2, 1))
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

from lowerbounds.interfaces.listing import Data, Listed, Listing, require, require_size
from lowerbounds.interfaces.published import Published, Source, sizes
from solvers.model.errors import InputError
from solvers.model.player import Choice, Player, Turn
from solvers.model.problem import History, Move, Problem


@dataclass(frozen=True)
class Paging(Problem):
    """The rules of paging. An item is a page, and the state is the cache."""

    objective = "cost"
    reads_last = 1
    costs_only_rise = True
    slots: int
    cached: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if self.slots < max(1, len(self.cached)):
            raise InputError("slots must be at least 1, and hold the pages cached at the start")

    def item(self, page: str) -> str:
        return page

    def start(self) -> frozenset[str]:
        return self.cached

    def moves(self, history: History, state: frozenset[str]) -> list[Move]:
        page = history[-1]
        if page in state:
            return [Move("hit", state)]
        if len(state) < self.slots:
            return [Move("load", state | {page}, 1)]
        return [Move(f"evict {old}", state - {old} | {page}, 1) for old in sorted(state)]

    def describe(self, history: History, state: frozenset[str]) -> str:
        return "{" + ", ".join(sorted(state)) + "}"


class Fifo(Player):
    """Evict the page that has been cached longest. The first pages count as loaded by name."""

    def choose(self, turn: Turn) -> Choice:
        queue = self.queue(turn)
        move = next((m for m in turn.moves if not queue or queue[0] not in m.state), turn.moves[0])
        queue = [page for page in dict.fromkeys([*queue, turn.item]) if page in move.state]
        return Choice(move, tuple(queue))

    def queue(self, turn: Turn) -> list[str]:
        """The cached pages, the first to go first."""
        return list(turn.memory or sorted(turn.state))


class Lru(Fifo):
    """Evict the page whose last request is the oldest."""

    def queue(self, turn: Turn) -> list[str]:
        return [page for page in super().queue(turn) if page != turn.item]


def paging(k: int = 2, length: int = 4) -> Data:
    """All requests of a length among k+1 pages, of which the first k start in the cache."""
    require(k >= 1 and length >= 1, "k ≥ 1 and length ≥ 1")
    require_size(length, k + 1, length)
    pages = [str(page) for page in range(1, k + 2)]
    sequences = list(itertools.product(pages, repeat=length))
    return {"problem": "paging", "slots": k, "cached": pages[:k], "sequences": sequences}


PUBLISHED = [
    *(
        Published(
            f"paging-{name}",
            f"On k + 1 pages, this is the ratio of {name.upper()}, up to an additive constant.",
            "k",
            Source("Sleator, Tarjan", "memory"),
            "paging",
            sizes("k", 2, 3, 4),
            asymptotic=True,
            algorithm=name,
        )
        for name in ("lru", "fifo")
    ),
    Published(
        "paging-randomized",
        "On k + 1 pages, this is the randomized ratio up to an additive constant.",
        "harmonic(k)",
        Source("Fiat et al., arXiv cs/0205038", "abstract"),
        "paging",
        sizes("k", 2, 3),
        asymptotic=True,
    ),
]
LISTING = Listing(
    "paging",
    Paging,
    {"paging": Listed(paging, "length", "1,2,3,4,5")},
    players={"lru": Lru, "fifo": Fifo},
    published={"Paging": PUBLISHED},
)
