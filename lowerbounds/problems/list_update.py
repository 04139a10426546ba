"""List update.

Problem: the entries of a list are requested one by one. An access costs ``front`` at the first
place, and 1 more at each place after it. The accessed entry may then move forward free. Any other
swap of neighbours costs 1.

Known guarantee: up to an additive constant, moving to the front has the ratio 2 − 2/(n+1) on n
entries. The best randomized ratio is 9/8 on two entries, and 6/5 on three.

Source: Irani; Reingold and Westbrook; Albers, von Stengel and Werchner. All are from a model's
memory, and none was opened.

>>> import lowerbounds
>>> lowerbounds.solve("list-update", {"n": 2}, asymptotic=True).randomized
Interval(9/8, 9/8)
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, permutations

from lowerbounds.interfaces.listing import Data, Listed, Listing, require
from lowerbounds.interfaces.published import Published, Source, sizes
from solvers.model.errors import InputError, LimitError
from solvers.model.fields import check_amounts
from solvers.model.player import Player, Turn
from solvers.model.problem import History, Move, Problem

Order = tuple[int, ...]
MAX_ENTRIES = 6


@dataclass(frozen=True)
class ListUpdate(Problem):
    """The list starts as 1, 2 and so on. A move names the order that it leaves."""

    objective = "cost"
    reads_last = 1
    entries: int
    front: Fraction = Fraction(1)

    def __post_init__(self) -> None:
        check_amounts(front=self.front)
        if self.entries > MAX_ENTRIES:
            raise LimitError(f"a list has at most {MAX_ENTRIES} entries, as every order is a move")

    def item(self, entry: int) -> int:
        if not 1 <= entry <= self.entries:
            raise InputError(f"the entries are 1 to {self.entries}, and {entry} is none")
        return entry

    def start(self) -> Order:
        return tuple(range(1, self.entries + 1))

    def moves(self, history: History, state: Order) -> list[Move]:
        """Paid swaps come before the access: any after it can wait for the next request."""
        entry, costs = history[-1], dict[Order, int]()
        for order in permutations(state):
            place = order.index(entry)
            cost = place + sum(state.index(x) > state.index(y) for x, y in combinations(order, 2))
            for ahead in range(place + 1):
                left = (*order[:ahead], entry, *order[ahead:place], *order[place + 1 :])
                costs[left] = min(cost, costs.get(left, cost))
        return [Move(self.describe(history, o), o, self.front + cost) for o, cost in costs.items()]

    def describe(self, history: History, state: Order) -> str:
        return " ".join(map(str, state))


class MoveToFront(Player):
    """Bring each accessed entry to the first place."""

    def choose(self, turn: Turn) -> Move:
        order = turn.item, *(entry for entry in turn.state if entry != turn.item)
        return next(move for move in turn.moves if move.state == order)


def list_update(n: int = 3, front: Fraction = Fraction(1), length: int = 3) -> Data:
    """All requests to a list of n entries, whose first place costs front."""
    require(1 <= n <= MAX_ENTRIES, f"1 ≤ n ≤ {MAX_ENTRIES}")
    rules = {"problem": "list-update", "entries": n, "front": front}
    return rules | {"alphabet": list(range(1, n + 1)), "length": length}


PUBLISHED = [
    Published(
        "list-2",
        "On two entries, this is the randomized ratio up to an additive constant.",
        "9/8",
        Source("Reingold, Westbrook", "memory"),
        "list-update",
        sizes("n", 2),
        asymptotic=True,
    ),
    Published(
        "list-3",
        "On three entries, this is the randomized ratio up to an additive constant.",
        "6/5",
        Source("Albers, von Stengel, Werchner", "memory"),
        "list-update",
        sizes("n", 3),
        asymptotic=True,
        missed="An algorithm has the value, but the certified adversary falls just short of it.",
    ),
    Published(
        "move-to-front",
        "On n entries, this is the ratio of moving to the front, up to an additive constant.",
        "2 - 2/(n + 1)",
        Source("Irani", "memory"),
        "list-update",
        sizes("n", 2, 3),
        asymptotic=True,
        algorithm="move-to-front",
    ),
]
LISTING = Listing(
    "list-update",
    ListUpdate,
    {"list-update": Listed(list_update, "length", "1,2,3,4")},
    players={"move-to-front": MoveToFront},
    published={"List update": PUBLISHED},
)
