"""The interface of an online algorithm for any problem, and of an invariant about one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from solvers.model.exact import Rational
from solvers.model.problem import History, Move, exact_number


class Turn(NamedTuple):
    """All that a player knows at an arrival. ``memory`` is None until it has set one.

    ``moves`` holds each allowed state that a move and its adjustments reach, at its best payoff.
    """

    rules: Any
    item: Any
    state: Any
    moves: Sequence[Move]
    memory: Any


class Choice(NamedTuple):
    """One of a turn's moves, the memory to keep after it, and the probability of both."""

    move: Move
    memory: Hashable = None
    probability: Rational = 1


class Player(ABC):
    """An online algorithm that picks among the rules' moves, with memory and coins of its own."""

    @abstractmethod
    def choose(self, turn: Turn) -> Move | Choice | Iterable[Choice]:
        """A move, which keeps the memory; a choice; or choices whose probabilities add up to 1.

        The answer must depend on ``turn`` alone: not on ``self``'s past, nor on ``random``.
        """


@dataclass(frozen=True)
class Now:
    """A player and one offline play after the same items. ``paid`` sums the moves' payoffs."""

    rules: Any
    ratio: Any
    state: Any
    memory: Any
    paid: Any
    offline: Any
    offline_paid: Any
    _history: History

    @property
    def score(self) -> Any:
        """The player's, if the input ends here."""
        return self.paid + exact_number(self.rules.value(self._history, self.state), "value()")

    @property
    def offline_score(self) -> Any:
        """That of the offline play."""
        value = exact_number(self.rules.value(self._history, self.offline), "value()")
        return self.offline_paid + value


class Invariant:
    """What holds of a player and any offline play at all times. Define either method, or both."""

    def holds(self, now: Now) -> bool:
        """It must hold at the start, and after a step if it did before."""
        return True

    def potential(self, now: Now) -> Any:
        """A number Φ. For costs, ``paid`` + Φ − ratio · ``offline_paid`` never passes its start.

        For gains, ``offline_paid`` + Φ − ``paid`` / ratio never does.
        """
        return None

    def states(self, rules: Any) -> Iterable[Any] | None:
        """The forms that a state can have, with the class ``Fraction`` for any number.

        The default is the form of the start, in which every number may be any.
        """
        return None

    def memories(self, rules: Any) -> Iterable[Any]:
        """The same for the player's memory."""
        return [None]
