"""Branch and bound outwards from the greedy team. It is best where qualities differ.

With the items in order of quality, the greedy team is a prefix. The search widens a window around
its end, and keeps the undominated totals whose fractional bound could still beat the best team.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from fractions import Fraction

from solvers.model.exact import quotient
from solvers.model.front import undominated

MAX_WORK = 6_000_000
"""Totals visited over all prefixes. The whole sequence gets as much again."""

Point = tuple[int, int]


class CoreSearch:
    """Shares are integers out of ``whole``. A team's worth is in units of the rewards' unit for a
    knapsack, and of that over ``whole`` for contracts.
    """

    def __init__(self, whole: int, knapsack: bool) -> None:
        self._whole, self._knapsack = whole, knapsack
        self._prices: list[Fraction] = []
        self._items: list[Point] = []
        self._end = self._share = self._reward = 0
        """The greedy team: how many items it has, and its totals."""
        self._best, self._work = 0, MAX_WORK

    def bounds(self, items: Sequence[Point], start: int, known: int) -> list[Point]:
        """Bounds on OPT for each prefix longer than ``start``, whose own OPT is ``known``."""
        self._best = upper = known
        found = []
        for count, item in enumerate(items, 1):
            outside = not item[1] or self._insert(item) > self._end
            if count <= start:
                continue
            if count == len(items):
                self._work = MAX_WORK
            self._best = max(self._best, self._worth(*item), self._worth(self._share, self._reward))
            hired = self._share + item[0], self._reward + item[1]
            beaten = outside and self._bound(hired, self._end - 1, self._end) <= self._best
            if not beaten or (upper > self._best and count == len(items)):
                upper = self._search()
            found.append((self._best, upper := max(upper, self._best)))
        for k in reversed(range(len(found) - 1)):
            found[k] = found[k][0], min(found[k][1], found[k + 1][1])
        return found

    def _insert(self, item: Point) -> int:
        """Place an item and move the end of the greedy team. Returns its place, from 1."""
        items, place = self._items, bisect(self._prices, price := quotient(*item))
        self._prices.insert(place, price)
        items.insert(place, item)
        if place < self._end:
            self._move(item, 1)
        while self._end and not self._pays(self._share, self._reward, items[self._end - 1]):
            self._move(items[self._end - 1], -1)
        while self._end < len(items):
            share, reward = following = items[self._end]
            if not self._pays(self._share + share, self._reward + reward, following):
                break
            self._move(following, 1)
        return place + 1

    def _move(self, item: Point, sign: int) -> None:
        self._end += sign
        self._share += sign * item[0]
        self._reward += sign * item[1]

    def _pays(self, share: int, reward: int, last: Point) -> bool:
        """Whether the fractional optimum takes all of a prefix with these totals and last item."""
        left = self._whole - share
        return left >= 0 if self._knapsack else left * last[1] >= reward * last[0]

    def _worth(self, share: int, reward: int) -> int:
        left = self._whole - share
        return (reward if left >= 0 else 0) if self._knapsack else left * reward

    def _bound(self, point: Point, inner: int, outer: int) -> int:
        """The most that any fraction of the items up to ``inner`` (removed) or from ``outer``
        (added) can make of a point. Adding gains at most the rate of the item at ``outer``, and
        removing loses at least the rate of the item at ``inner``.
        """
        left, reward = self._whole - point[0], point[1]
        if outer < len(self._items) and self._pays(*point, self._items[outer]):
            step, gain = self._items[outer]
        elif inner >= 0 and not self._pays(*point, self._items[inner]):
            step, gain = self._items[inner]
        else:
            return self._worth(*point)
        if not step:  # Only items of share 0 could be removed, and that frees nothing.
            return self._worth(*point)
        reach = max(0, left * gain + reward * step)
        return reach // step if self._knapsack else reach * reach // (4 * step * gain)

    def _search(self) -> int:
        """Raise the best team's worth as far as the work allows, and return an upper bound."""
        points, inner, outer = [(self._share, self._reward)], self._end - 1, self._end
        while True:
            bounds = [self._bound(point, inner, outer) for point in points]
            points = [p for p, bound in zip(points, bounds, strict=True) if bound > self._best]
            self._work -= len(bounds) * (1 + self._whole.bit_length() // 500) + 3
            if not points or self._work < 0:
                return max(self._best, *bounds)
            if inner < 0 or (outer < len(self._items) and outer - self._end < self._end - inner):
                share, reward = self._items[outer]
                outer += 1
            else:
                share, reward = (-amount for amount in self._items[inner])
                inner -= 1
            moved = [(s + share, r + reward) for s, r in points]
            self._best = max(self._best, *(self._worth(*point) for point in moved))
            points = undominated(points + moved)
