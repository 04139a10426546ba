"""The problem ``makespan``, with its fast path and its families."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lowerbounds.interfaces.listing import Data, Listed, Listing, require, require_size
from lowerbounds.problems.makespan.published import MAKESPAN, STRETCHING
from lowerbounds.problems.makespan.rules import Scheduling
from solvers.model.linear import first_least
from solvers.model.player import Invariant, Now, Player, Turn
from solvers.model.problem import Move

if TYPE_CHECKING:
    from solvers.alphabet.table import Request, StateTable


class Makespan(Scheduling):
    """The rules, with a table of loads where the sizes are whole."""

    def state_table(self, request: Request) -> StateTable | None:
        # Without a job of size 1, most vectors of loads may be out of reach.
        if any(type(size) is not int for size in request.items) or min(request.items) != 1:
            return None
        top = math.floor(request.limit)
        if (top := top - (not request.admits(top))) < 0:
            return None
        from lowerbounds.problems.makespan.table import load_table

        request.reserve(math.comb(top + self.machines, self.machines), self.machines)
        return load_table(self.machines, request.items, top, request.control)


class LeastLoaded(Player):
    """Put each job on a machine of the least load."""

    unmerged = True

    def choose(self, turn: Turn) -> Move:
        name = turn.rules.name_of(turn.state, first_least(turn.state))
        return next((move for move in turn.moves if move.name == name), turn.moves[0])


class Balanced(Invariant):
    """The total is OPT's, and no two loads differ by more than OPT's top load."""

    def holds(self, now: Now) -> bool:
        top, loads = now.offline_score, now.state
        return (
            all(load >= 0 for load in now.offline)
            and sum(loads) == sum(now.offline)
            and all(first - second <= top for first in loads for second in loads)
        )


def makespan(machines: int = 2, largest: int = 3, length: int = 4) -> Data:
    """Every sequence of up to `length` whole jobs, of sizes 1 to `largest`."""
    require(min(machines, largest, length) >= 1, "machines, largest and length ≥ 1")
    return _jobs(machines, largest) | {"length": length}


def bin_stretching(bins: int = 2, grid: int = 3) -> Data:
    """Whole items that fit the bins at size `grid`; the top load over `grid`."""
    require(min(bins, grid) >= 1, "bins ≥ 1 and grid ≥ 1")
    return _jobs(bins, grid) | {"promise": grid, "against": "promise"}


def _jobs(machines: int, largest: int) -> Data:
    require_size(largest * 100)
    sizes = [{"size": size} for size in range(1, largest + 1)]
    return {"problem": "makespan", "machines": machines, "alphabet": sizes}


LISTING = Listing(
    "makespan",
    Makespan,
    {
        "makespan": Listed(makespan, "length", "1,2,3,4"),
        "bin-stretching": Listed(bin_stretching, "grid", "2,3,4,5,6"),
    },
    players={"least-loaded": LeastLoaded},
    invariants={"balanced": Balanced},
    published={"Makespan": MAKESPAN, "Bin stretching": STRETCHING},
    notation=lambda _: (
        "A state lists the loads. The move `on 2` puts the job on a machine of load 2."
    ),
)
