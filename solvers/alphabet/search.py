"""The search for any rules: plain while the game is small, and then in a faster gear."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from solvers.alphabet.confirm import takes_hints, witnessed
from solvers.alphabet.hunt import Hunt, Offline
from solvers.alphabet.plain import PlainSearch, Position, TooLargeError
from solvers.alphabet.policy import Policy
from solvers.alphabet.strategy import Bar, Hints, Strategy, TooLongError, UnconfirmedError
from solvers.game.control import Control
from solvers.model.situations import Situations

if TYPE_CHECKING:
    from solvers.alphabet.general import GeneralSearch

_Result = TypeVar("_Result")
PLAIN_ENTRIES = 3_000
"""What the plain search may cache before a faster way is worth its start."""


class Gears:
    """What one game keeps from bar to bar."""

    def __init__(self, situations: Situations, memory: int) -> None:
        self.situations, self.memory, self.large = situations, memory, False
        self.general: GeneralSearch | None = None
        self.offline: Offline | None = None

    def engage(self) -> None:
        """Take whichever faster way suits the rules."""
        situations, alphabet, problem = (
            self.situations,
            self.situations.alphabet,
            self.situations.problem,
        )
        if self.large:
            return
        self.large = True
        if not (situations.merged and problem.reads_last == 1):
            return
        if alphabet.next_items:
            suits = problem.objective == "cost" and alphabet.prefixes
            self.offline = Offline(situations) if suits else None
            return
        from solvers.alphabet.jit import is_enabled

        if is_enabled() and not alphabet.irrational:
            from solvers.alphabet.general import GeneralSearch

            self.general = GeneralSearch(situations, self.memory)


class _Found(NamedTuple):
    """The latest strategy of a faster gear, with the offline plays that came with it."""

    position: Position
    strategy: Strategy
    hints: Hints | None


class AnySearch(PlainSearch):
    """Positions and turns are always the plain ones, so parts and checkpoints hold in any gear."""

    def __init__(self, gears: Gears, bar: Bar) -> None:
        super().__init__(gears.situations, bar, gears.memory)
        self._gears = gears
        self._found: _Found | None = None

    def raise_bar(self, bar: Bar) -> None:
        super().raise_bar(bar)
        self._found = None

    def decide(self, position: Position, control: Control) -> bool:
        gears, self._found = self._gears, None
        if not gears.large and self.bar.gamma is not None:
            try:
                self.allow(PLAIN_ENTRIES)
                return super().decide(position, control)
            except TooLargeError:
                gears.engage()
            finally:
                self.allow(math.inf)
        if (won := self._compiled(lambda own: own.decide(position, self.bar, control))) is not None:
            return won
        if (hunt := self._hunt()) and hunt.decide(position, control):
            strategy = hunt.strategy(position, unlimited := control.within(None))
            hints = self._hints(strategy, unlimited) if position == self.root else None
            if hints or position != self.root:
                self._found = _Found(position, strategy, hints)
                return True
        return super().decide(position, control)

    def _compiled(self, work: Callable[[GeneralSearch], _Result]) -> _Result | None:
        """What the compiled search gives, or None if it does not serve."""
        if self._gears.general and self.bar.gamma is not None:
            try:
                return work(self._gears.general)
            except TooLongError:
                self._gears.general = None
        return None

    def _hunt(self) -> Hunt | None:
        offline, suits = self._gears.offline, takes_hints(self.situations, self.bar)
        return (
            Hunt(self.situations, offline, self.bar, self._gears.memory)
            if offline and suits
            else None
        )

    def strategy(self, position: Position, control: Control) -> Strategy:
        if self._found and self._found.position == position:
            return self._found.strategy
        if not (found := self._compiled(lambda own: own.strategy(position, self.bar, control))):
            return super().strategy(position, control)
        self._found = _Found(position, *found)
        return found[0]

    def hinted(self, strategy: Strategy, control: Control) -> tuple[Strategy, Hints | None]:
        if self._found and self._found.strategy is strategy and self._found.hints:
            return strategy, self._found.hints
        if len(strategy.nodes) > PLAIN_ENTRIES // 100:
            self._gears.engage()
        followed = self._compiled(lambda own: own.follow(strategy, self.root, self.bar, control))
        return followed or (strategy, self._hints(strategy, control))

    def _hints(self, strategy: Strategy, control: Control) -> Hints | None:
        """Those of a hunt, if it finds plays that hold in the true order."""
        if hunt := self._hunt():
            with suppress(UnconfirmedError):
                hints = hunt.hints(strategy, control)
                witnessed(self.situations, strategy, self.bar, hints, control)
                return hints
        return None

    def algorithm(self, most: int, control: Control) -> tuple[Fraction, Policy, int | None]:
        """As ``policy``, with the checker's work where that is known."""
        if written := self._compiled(
            lambda own: (*own.policy(self.root, self.bar, most, control), own.work)
        ):
            return written
        plain = PlainSearch(self.situations, self.bar, self._gears.memory)
        plain._lost = self._lost
        plain.allow(2 * most)
        if plain.decide(plain.root, control):
            raise UnconfirmedError
        return *plain.policy(control, most), None
