"""Online knapsack, with or without removal.

Problem: items with a size and a profit arrive one by one. The algorithm may take the newcomer and,
with ``preemption``, discard packed items for good. What it holds must fit at every step. An item
without a profit has its size as profit: the proportional case.

Known guarantee: with removal, a randomized algorithm has ratio 1/2, and none beats e/(e+1). By this
project's unrefereed proof in ``docs/results.md``, none beats 1/2.

Source: "Online Contract Design", Appendix B, for 1/2; Han, Kawase and Makino for e/(e+1).

>>> import lowerbounds
>>> lowerbounds.solve("removable-knapsack", {"k": 2}).randomized
Interval(4/5, 4/5)
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from solvers.model.errors import InputError
from solvers.model.exact import common_denominator, quotient
from solvers.model.fields import check_amounts
from solvers.model.front import extended
from solvers.model.problem import History, Move, Problem, online


class Item(NamedTuple):
    """Something to pack."""

    size: Fraction
    profit: Fraction


Pack = tuple[tuple[int, int], ...]
"""How many of each kind are held. A kind is known by the arrival at which it first came."""


@dataclass(frozen=True)
class Knapsack(Problem):
    """The rules of online knapsack."""

    capacity: Fraction = Fraction(1)
    preemption: bool = True

    def __post_init__(self) -> None:
        if self.capacity <= 0:
            raise InputError("capacity must be positive")

    def item(self, size: Fraction, profit: Fraction | None = None) -> Item:
        check_amounts(size=size, profit=profit)
        return Item(size, size if profit is None else profit)

    @online
    def observe(self, sequence: Sequence[Item]) -> list[tuple[Item, int]]:
        if any(
            hasattr(number, "linear") for item in sequence[:1] for number in item
        ):  # It has no hash.
            return [(item, 1 + list(sequence).index(item)) for item in sequence]
        first: dict[Item, int] = {}
        return [(item, first.setdefault(item, number)) for number, item in enumerate(sequence, 1)]

    def start(self) -> Pack:
        return ()

    def moves(self, history: History, state: Pack) -> tuple[Move, Move]:
        return Move("pass", state), Move("take", _changed(state, history[-1][1], 1))

    def adjustments(self, history: History, state: Pack) -> Iterator[tuple[str, Pack]]:
        for kind, _ in state if self.preemption else ():
            yield f"discard {kind}", _changed(state, kind, -1)

    def allows(self, history: History, state: Pack) -> bool:
        return bool(sum(history[kind - 1][0].size * n for kind, n in state) <= self.capacity)

    def value(self, history: History, state: Pack) -> Fraction:
        return quotient(sum(history[kind - 1][0].profit * n for kind, n in state))

    def optima(self, sequence: Sequence[Item], lengths: Sequence[int]) -> list[Fraction]:
        (*sizes, capacity), _ = common_denominator([*(i.size for i in sequence), self.capacity])
        profits, unit = common_denominator(item.profit for item in sequence)
        front, best = [(0, 0)], [0]
        for size, profit in zip(sizes, profits, strict=True):
            front = extended(front, size, profit, capacity)
            best.append(front[-1][1])
        return [quotient(best[length], unit) for length in lengths]

    def describe(self, history: History, state: Pack) -> str:
        return "{" + ", ".join(f"{n}×#{kind}" if n > 1 else f"#{kind}" for kind, n in state) + "}"

    def unmerged(self, offline: bool) -> Problem:
        """The rules for unknown sizes. An offline play has no need to discard."""
        return _Apart(self.capacity, self.preemption and not offline)


class _Apart(Knapsack):
    """The same game, in which each item is a kind of its own."""

    def observe(self, sequence: Sequence[Item]) -> list[tuple[Item, int]]:
        return [(item, number) for number, item in enumerate(sequence, 1)]


def _changed(pack: Pack, kind: int, change: int) -> Pack:
    counts = Counter(dict(pack))
    counts[kind] += change
    return tuple(sorted(entry for entry in counts.items() if entry[1]))
