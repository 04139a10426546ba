"""What a minimax search is asked, what it offers, and the strategy that comes of it.

Ratios are signed here, as γ, so that more is better for the algorithm.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from solvers.game.control import Control
from solvers.model.errors import RulesError
from solvers.model.exact import Rational, parts
from solvers.model.situations import Label


class UnconfirmedError(RulesError):
    """The plain rules contradict what a faster way, a worker or a checkpoint has found."""


class TooLongError(Exception):
    """The numbers do not fit machine integers."""


class Bar(NamedTuple):
    """The adversary wants a ratio of at most γ, or below it if ``strict``. None is any ratio."""

    gamma: Fraction | None
    strict: bool = False

    def catches(self, score: Rational, optima: Iterable[Rational]) -> bool:
        """Whether the adversary wins by ending the input. Where OPT is 0, only a loss counts."""
        for optimum in optima:
            if not optimum:
                caught = score < 0
            elif self.gamma is None:
                caught = True
            else:
                top, bottom = parts(self.gamma)
                own, bar = score * bottom, top * optimum
                caught = own < bar if self.strict else own <= bar
            if caught:
                return True
        return False


class Turn(NamedTuple):
    """What follows an item: the replies that survive it, and the best γ of those that do not."""

    replies: Mapping[str, Hashable]
    best_caught: Fraction | None


class Node(NamedTuple):
    """An item, and the node that answers each reply which survives it."""

    label: Label
    replies: Mapping[str, int]


Hints = Sequence[Collection[tuple[Any, Rational]]]
"""For each node, the offline plays that it is said to need: a state, and its signed payoffs."""


class Plays(NamedTuple):
    """Hints that the rules have confirmed, as a certificate holds them. Play 0 is the start."""

    needed: Sequence[Sequence[int]]
    definitions: Sequence[tuple[int, int, str]]
    """Each further play: an earlier one, a node, and the move on that node's item."""


@dataclass(frozen=True, repr=False)
class Strategy:
    """Nodes that lead only to later ones, and the γ that they hold every algorithm to.

    ``gamma`` is None if every play ends in a loss where OPT is 0. With ``shared``, all lines into a
    node keep the promise through states of OPT that they have in common.
    """

    nodes: tuple[Node, ...]
    gamma: Fraction | None
    shared: bool = False
    plays: Plays | None = None


def highest(gammas: Iterable[Fraction | None]) -> Fraction | None:
    """The highest γ, where None is below all."""
    return max((gamma for gamma in gammas if gamma is not None), default=None)


class Search(ABC):
    """A minimax search against one bar. Positions are hashable, and mean nothing outside it."""

    root: Hashable
    shared = False
    visits = 0

    @abstractmethod
    def decide(self, position: Any, control: Control) -> bool:
        """Whether the adversary wins. If the time runs out, what was learnt is kept."""

    @abstractmethod
    def labels(self, position: Any) -> list[Label]:
        """What the adversary may play, in the order in which it tries."""

    @abstractmethod
    def turn(self, position: Any, label: Label) -> Turn:
        """What follows if it plays that."""

    @abstractmethod
    def winning(self, position: Any, control: Control) -> tuple[Hashable, Label]:
        """For a won position: one whose strategy serves it too, and the item to play there."""

    def hinted(self, strategy: Strategy, control: Control) -> tuple[Strategy, Hints | None]:
        """A strategy from the root, with offline plays where those are cheaper than OPT itself."""
        return strategy, None

    def strategy(self, position: Any, control: Control) -> Strategy:
        """The strategy from a won position."""
        start = self.winning(position, control)
        done: dict[Hashable, dict[str, Hashable]] = {}
        waiting: dict[Hashable, dict[str, Hashable]] = {}
        stack: list[Any] = [start]
        caught: list[Fraction | None] = []
        while stack:
            if (key := stack[-1]) in done:
                stack.pop()
            elif key in waiting:
                done[key] = waiting.pop(key)
            else:
                if not len(caught) % 16:
                    control.tick(f"writing the strategy, {len(done):,} nodes so far")
                turn = self.turn(*key)
                caught.append(turn.best_caught)
                waiting[key] = {n: self.winning(p, control) for n, p in turn.replies.items()}
                stack += waiting[key].values()
        order: list[Any] = list(reversed(done))
        numbers = {key: number for number, key in enumerate(order)}
        nodes = (Node(key[1], {n: numbers[k] for n, k in done[key].items()}) for key in order)
        return Strategy(tuple(nodes), highest(caught), self.shared)


def joined(label: Label, turn: Turn, parts: Mapping[str, Strategy], shared: bool) -> Strategy:
    """The strategy that plays an item, and then the part for the reply."""
    first: dict[str, int] = {}
    nodes = [Node(label, first)]
    for name, part in parts.items():
        first[name] = offset = len(nodes)
        nodes += [Node(n.label, {r: k + offset for r, k in n.replies.items()}) for n in part.nodes]
    gamma = highest([turn.best_caught, *(part.gamma for part in parts.values())])
    return Strategy(tuple(nodes), gamma, shared)
