"""Bin packing.

Problem: items arrive one by one, and each goes for good into a bin with room for it. The cost is
the number of bins in use.

Known guarantee: without an additive constant, the best deterministic ratio is 5/3.

Source: Balogh, Békési, Dósa, Sgall and van Stee, "The optimal absolute ratio for online bin
packing".

>>> import lowerbounds
>>> lowerbounds.solve("bin-packing", {"n": 2}).deterministic
Fraction(3, 2)
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from lowerbounds.interfaces.listing import Data, Listed, Listing, require
from lowerbounds.interfaces.published import Published, Source, sizes
from solvers import Choice, InputError, Move, Player, Problem, Turn

Loads = tuple[Fraction, ...]


@dataclass(frozen=True)
class BinPacking(Problem):
    """An item is a size, and the state is the loads of the bins in use, ascending."""

    objective = "cost"
    reads_last = 1
    capacity: Fraction = Fraction(1)

    def item(self, size: Fraction) -> Fraction:
        if not 0 < size <= self.capacity:
            raise InputError("a size must be positive, and at most the capacity")
        return size

    def start(self) -> Loads:
        return ()

    def moves(self, history: Sequence[Fraction], state: Loads) -> Iterator[Move]:
        size = history[-1]
        for k, load in enumerate(state):
            if load + size <= self.capacity and load not in state[:k]:
                loads = (*state[:k], load + size, *state[k + 1 :])
                yield Move(f"bin {k + 1}", tuple(sorted(loads)))
        yield Move("new bin", tuple(sorted((*state, size))))

    def value(self, history: Sequence[Fraction], state: Loads) -> int:
        return len(state)

    def describe(self, history: Sequence[Fraction], state: Loads) -> str:
        # Unlike ``str``, the default writes numbers of any length.
        return " ".join(Problem.describe(self, history, load) for load in state)

    def unmerged(self, offline: bool) -> Problem:
        """The rules for unknown sizes."""
        return _InOrder(self.capacity)

    def place_of(self, state: Loads, loads: Loads, k: int) -> int:
        """The place in the state of a bin that is number k among the loads in order of opening."""
        return state.index(loads[k])


class _InOrder(BinPacking):
    """The same game with the bins in the order of their opening, which compares far less."""

    def moves(self, history: Sequence[Fraction], state: Loads) -> Iterator[Move]:
        for k, load in enumerate(state):
            yield Move(f"bin {k + 1}", (*state[:k], load + history[-1], *state[k + 1 :]))
        yield Move("new bin", (*state, history[-1]))

    def allows(self, history: Sequence[Fraction], state: Loads) -> bool:
        return all(load <= self.capacity for load in state)

    def place_of(self, state: Loads, loads: Loads, k: int) -> int:
        return k


class FirstFit(Player):
    """Put each item into the earliest bin that has room. The memory is the loads in that order."""

    unmerged = True

    def choose(self, turn: Turn) -> Choice:
        loads, size, rules = turn.memory or (), turn.item, turn.rules
        name, after = "new bin", (*loads, size)
        for k, load in enumerate(loads):
            if load + size <= rules.capacity:
                name = f"bin {rules.place_of(turn.state, loads, k) + 1}"
                after = (*loads[:k], load + size, *loads[k + 1 :])
                break
        return Choice(next(move for move in turn.moves if move.name == name), after)


def bin_packing(n: int = 3) -> Data:
    """n items each of sizes just above 1/7, 1/3 and 1/2 of a bin."""
    require(n >= 1, "n ≥ 1")
    items = [{"size": size, "count": n} for size in (19, 43, 64)]
    return {"problem": "bin-packing", "capacity": 126, "sequences": [items]}


PUBLISHED = [
    Published(
        "bin-packing",
        "Six items each of three sizes force 5/3 on deterministic play, with no additive constant.",
        "5/3",
        Source("Balogh, Békési, Dósa, Sgall, van Stee", "abstract", "SODA 2015"),
        "bin-packing",
        sizes("n", 6),
        deterministic=True,
    )
]
LISTING = Listing(
    "bin-packing",
    BinPacking,
    {"bin-packing": Listed(bin_packing, "n", "1,2,3,4")},
    players={"first-fit": FirstFit},
    published={"Bin packing": PUBLISHED},
)
