"""Everything that knapsack brings."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lowerbounds.interfaces.listing import Listing, Restrictions, TableForm
from lowerbounds.problems.knapsack.arena import KnapsackArena
from lowerbounds.problems.knapsack.benchmark_files import BENCHMARK_FILES
from lowerbounds.problems.knapsack.families import FAMILIES
from lowerbounds.problems.knapsack.golden import IwamaTaketomi
from lowerbounds.problems.knapsack.published import PUBLISHED
from lowerbounds.problems.knapsack.rules import Knapsack

if TYPE_CHECKING:
    from lowerbounds.interfaces.coordinates import Coordinates


def _coordinates(problem: Knapsack, asked: Restrictions) -> Coordinates:
    from lowerbounds.problems.knapsack.coordinates import KnapsackCoordinates

    return KnapsackCoordinates(problem.capacity, asked.largest, asked.one_quality)


def _notation(problem: Knapsack) -> str:
    return (
        "A state is what is packed. #2 is the item that arrived second, and 5×#2 is five items "
        "identical to that one. The move `discard 2` discards one such item."
    )


_TABLE = TableForm(("size", "profit"))
LISTING = Listing(
    "knapsack",
    Knapsack,
    FAMILIES,
    KnapsackArena,
    _coordinates,
    _TABLE,
    BENCHMARK_FILES,
    players={"iwama-taketomi": IwamaTaketomi},
    published={"Knapsack": PUBLISHED},
    notation=_notation,
)
