"""The minimax search under the plain rules, for any problem."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple

from solvers.alphabet.policy import Policy, PolicyNode, Reply, Transition
from solvers.alphabet.strategy import Bar, Search, Turn, highest
from solvers.game.control import Control
from solvers.model.alphabet import MAX_DEPTH, too_long
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import Rational, quotient
from solvers.model.situations import Arrival, Label, Situation, Situations

_ENTRY_BYTES = 400
"""What one cached position, or one state of a situation, takes with the rules' answers for it."""


class Position(NamedTuple):
    """A situation, the algorithm's state, and the sum of its payoffs."""

    situation: Situation
    state: Any
    paid: Rational


class TooLargeError(LimitError):
    """The work allowed for an optional part of an answer is used up."""


def no_ratio() -> InputError:
    """The error for a game without a ratio."""
    return InputError("no input over this alphabet has OPT > 0, so there is no ratio to find")


class PlainSearch(Search):
    """Depth first, with a cache. An algorithm that has been paid more dominates one paid less."""

    def __init__(self, situations: Situations, bar: Bar, memory: int) -> None:
        self.situations, self.bar, self._room = situations, bar, memory // _ENTRY_BYTES
        self.root: Position = Position(situations.root, situations.start, 0)
        self._allowance: float = math.inf
        self._won: dict[tuple[Situation, Any], tuple[Rational, Label]] = {}
        self._lost: dict[tuple[Situation, Any], Rational] = {}
        self._dropped = 0

    @property
    def entries(self) -> int:
        """The size of the cache."""
        return len(self._won) + len(self._lost) + self.situations.size

    def allow(self, entries: float) -> None:
        """Give up with ``TooLargeError`` after so many more entries."""
        self._allowance = self.entries + self._dropped + entries

    def raise_bar(self, bar: Bar) -> None:
        """Ask more of the adversary. What it lost before, it still loses."""
        self.bar, self._won = bar, {}

    def decide(self, position: Position, control: Control) -> bool:
        return self._win(position, control, 0) is not None

    def labels(self, position: Position) -> list[Label]:
        return list(self.situations.arrivals(position.situation))

    def turn(self, position: Position, label: Label) -> Turn:
        return Turn(*self.outcome(position, self.situations.arrivals(position.situation)[label]))

    def outcome(
        self, position: Position, arrival: Arrival
    ) -> tuple[dict[str, Position], Fraction | None]:
        """The parts of a ``Turn``, for any arrival."""
        alive, caught = self._replies(position, arrival), []
        for name, state, payoff in arrival.step.replies(position.state):
            if name not in alive:
                score = position.paid + payoff + arrival.step.value(state)
                if score >= 0 or 0 not in arrival.ends:
                    caught.append(min(quotient(score, opt) for opt in arrival.ends if opt))
        return alive, highest(caught)

    def winning(self, position: Position, control: Control) -> tuple[Position, Label]:
        label = self._win(position, control, 0)
        assert label is not None
        return position, label

    def _replies(self, position: Position, arrival: Arrival) -> dict[str, Position]:
        """The replies that survive an arrival, the best score first."""
        step, after, ends = arrival
        alive = []
        for name, state, payoff in step.replies(position.state):
            paid = position.paid + payoff
            score = paid + step.value(state) if ends else paid
            if not self.bar.catches(score, ends):
                alive.append((-score, name, Position(after, state, paid)))
        return {name: reached for _, name, reached in sorted(alive)}

    def _is_lost(self, position: Position) -> bool:
        least = self._lost.get(position[:2])
        return least is not None and position.paid >= least

    def _win(self, position: Position, control: Control, depth: int) -> Label | None:
        """An item with which the adversary wins, or None."""
        key = position[:2]
        if (won := self._won.get(key)) and position.paid <= won[0]:
            return won[1]
        if self._is_lost(position) or not (arrivals := self.situations.arrivals(position[0])):
            return None
        if depth >= MAX_DEPTH:
            raise too_long()
        self._visit(control)
        turns = {label: self._replies(position, arrival) for label, arrival in arrivals.items()}
        for label in sorted(turns, key=lambda label: bool(turns[label])):
            if any(map(self._is_lost, turns[label].values())):
                continue
            for reached in turns[label].values():
                if self._win(reached, control, depth + 1) is None:
                    break
            else:
                self._won[key] = position.paid, label
                return label
        self._lost[key] = position.paid
        return None

    def _visit(self, control: Control) -> None:
        self.visits += 1
        if self.entries + self._dropped > self._allowance:
            raise TooLargeError
        if self.entries > self._room:
            self._dropped += self.entries
            self._won, self._lost = {}, {}
            self.situations.forget()
        if not self.visits % 16:
            control.tick(f"searching, {self.visits:,} positions so far")

    def policy(self, control: Control, most: int) -> tuple[Fraction, Policy]:
        """An algorithm that the bar never catches, in at most so many transitions, and its γ."""
        ratios: set[Fraction] = set()
        positions, numbers = [self.root], {self.root: 0}
        nodes: list[dict[Label, Transition]] = []
        for position in positions:  # The list grows while it is read.
            control.tick(f"writing the algorithm, {len(nodes):,} nodes so far")
            nodes.append({})
            for label, arrival in self.situations.arrivals(position.situation).items():
                if (most := most - 1) < 0:
                    raise TooLargeError
                replies = self._replies(position, arrival)
                name = next(
                    name
                    for name in sorted(replies, key=lambda name: replies[name] not in numbers)
                    if not self.decide(replies[name], control)
                )
                reached = replies[name]
                for optimum in filter(None, arrival.ends):
                    ratios.add(quotient(reached.paid + arrival.step.value(reached.state), optimum))
                if not self.situations.arrivals(reached.situation):
                    number = None
                elif (number := numbers.setdefault(reached, len(positions))) == len(positions):
                    positions.append(reached)
                nodes[-1][label] = Transition(number, (Reply(0, name, 0, Fraction(1)),))
        if not ratios:
            raise no_ratio()
        return min(ratios), tuple(map(PolicyNode, nodes))
