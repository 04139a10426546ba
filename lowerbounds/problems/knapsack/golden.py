"""The algorithm of Iwama and Taketomi for removable knapsack, where each profit is the size."""

from __future__ import annotations

from collections import Counter
from functools import cache
from typing import Any

from solvers.model.errors import InputError
from solvers.model.player import Choice, Player, Turn


@cache
def _golden() -> Any:
    from solvers.model.symbolic import sqrt

    return (sqrt(5) - 1) / 2


class IwamaTaketomi(Player):
    """Stop once 1/φ of the knapsack is full. Until then, keep the small items and one medium one.

    The memory is the size and the kind of each item that is held.
    """

    unmerged = True

    def choose(self, turn: Turn) -> Choice:
        (item, kind), held, room = turn.item, turn.memory or (), turn.rules.capacity
        if not turn.rules.preemption:
            raise InputError("iwama-taketomi discards items, so it needs preemption")
        size, enough = item.size, _golden() * room
        if size > room or _total(held) >= enough:
            kept = list(held)
        elif size >= enough:
            kept = [(size, kind)]
        elif size <= room - enough:
            kept = [*held, (size, kind)]
        else:
            medium = [own for own in held if own[0] > room - enough]
            small = [own for own in held if own[0] <= room - enough]
            kept = [*medium, (size, kind)]
            kept = kept if _total(kept) <= room else [min(kept, key=lambda own: own[0])]
            while _total(kept + small) > room:
                small.pop()
            kept += small
        state = tuple(sorted(Counter(kind for _, kind in kept).items()))
        return Choice(next(move for move in turn.moves if move.state == state), tuple(kept))


def _total(held: Any) -> Any:
    return sum(size for size, _ in held)
