"""The plain search with OPT as a witness, for long sequences of ``next_items`` and a cost.

In place of OPT's work function, it seeks one offline play that is cheap enough. That search takes
the dearest items first, and gives up on a play as soon as it costs too much, so it may miss one.
What it finds is put back into the true order under the rules. A win is then as good as any, and a
loss means nothing.
"""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import Any

from solvers.alphabet.plain import PlainSearch, Position
from solvers.alphabet.strategy import Bar, Hints, Strategy, UnconfirmedError
from solvers.game.control import Control
from solvers.model.alphabet import Letters
from solvers.model.exact import Rational, quotient, whole_if_possible
from solvers.model.situations import Arrival, Label, Situation, Situations
from solvers.model.work import Step

_TRIES = 20_000
"""States that one search for a play may visit."""
_REMEMBERED = 2_000_000
Play = tuple[Any, Rational]


class Offline:
    """Cheap offline plays of sequences. What it learns holds for every bar."""

    def __init__(self, situations: Situations) -> None:
        self._situations, self._tries = situations, 0
        self._steps: list[Step] = []
        self._weights: list[Rational] = []
        self._numbers: dict[Any, int] = {}
        self._moves: dict[tuple[Any, int], list[tuple[Rational, Rational, Any]]] = {}
        self._failed: dict[tuple[Any, Letters], tuple[Rational, bool]] = {}
        self._found: dict[Letters, tuple[Rational, list[Play]]] = {}

    def cost(self, letters: Letters, limit: Rational, strict: bool) -> Rational | None:
        """That of some play within a limit, or below it if ``strict``."""
        order = self._sorted(letters)
        known = self._found.get(order)
        if not known or not (known[0] < limit if strict else known[0] <= limit):
            if len(self._failed) + len(self._moves) > _REMEMBERED:
                self._failed.clear()
                self._moves.clear()
            self._tries, start = _TRIES, self._situations.start
            if (known := self._within(start, 0, order, limit, strict)) is None:
                return None
            self._found[order] = known
        return known[0]

    def play(self, letters: Letters) -> list[Play]:
        """The cheapest play found, before each item of the true order. Neighbours change places."""
        items, order = self._items(letters), list(self._sorted(letters))
        plays = [(self._situations.start, 0), *self._found[tuple(order)][1]]
        for place, item in enumerate(items):
            for at in range(order.index(item, place), place, -1):
                order[at - 1], order[at] = order[at], order[at - 1]
                ways = self._onward(plays[at - 1], order[at - 1])
                middle = (p for p in ways if plays[at + 1] in self._onward(p, order[at]))
                if (found := next(middle, None)) is None:
                    raise UnconfirmedError
                plays[at] = found
        return plays[:-1]

    def _onward(self, play: Play, item: int) -> list[Play]:
        return [(after, play[1] - paid) for _, paid, after in self._replies(play[0], item)]

    def _replies(self, state: Any, item: int) -> list[tuple[Rational, Rational, Any]]:
        """Each move's cost with the value after it, its cost alone, and its state."""
        if (found := self._moves.get((state, item))) is None:
            step = Step(self._steps[item].problem, self._steps[item].history)
            moves = [
                (-pay - step.value(after), -pay, after) for _, after, pay in step.replies(state)
            ]
            found = self._moves[state, item] = sorted(moves, key=lambda move: move[0])
        return found

    def _items(self, letters: Letters) -> list[int]:
        for length, item in enumerate(items := self._situations.alphabet.spelt(letters), 1):
            if self._numbers.setdefault(item, len(self._steps)) == len(self._steps):
                self._steps.append(self._situations.step(letters[:length]))
                self._weights.append(
                    self._replies(self._situations.start, len(self._weights))[0][0]
                )
        return [self._numbers[item] for item in items]

    def _sorted(self, letters: Letters) -> Letters:
        return tuple(sorted(self._items(letters), key=lambda item: (-self._weights[item], item)))

    def _within(
        self, state: Any, paid: Rational, rest: Letters, limit: Rational, strict: bool
    ) -> tuple[Rational, list[Play]] | None:
        room = limit - paid, not strict
        failed = self._failed.get((state, rest))
        if self._tries <= 0 or (failed and room <= failed):
            return None
        self._tries -= 1
        for cost, pay, after in self._replies(state, rest[0]):
            if cost > room[0] or (strict and cost == room[0]):
                break
            found = (
                (paid + cost, [])
                if len(rest) == 1
                else self._within(after, paid + pay, rest[1:], limit, strict)
            )
            if found:
                return found[0], [(after, -paid - pay), *found[1]]
        self._failed[state, rest] = room
        return None


class _Unmeasured(Situations):
    """A situation is a sequence. Nothing is known of OPT, but for the promise."""

    offline: Offline

    def _merged(self, situation: Situation) -> dict[Label, Arrival]:
        arrivals: dict[Label, Arrival] = {}
        promise, depth = self.alphabet.promise, self.deeper(situation.depth)
        for letter in range(len(self.alphabet.following(situation.newest))):
            letters = (*situation.newest, letter)
            if promise is None or self.offline.cost(letters, promise, False) is not None:
                arrivals[letter] = Arrival(self.step(letters), Situation(depth, letters), {})
        self.size += len(arrivals)
        return arrivals


class Hunt(PlainSearch):
    """Its positions are those of the plain search."""

    def __init__(self, situations: Situations, offline: Offline, bar: Bar, memory: int) -> None:
        super().__init__(own := _Unmeasured(situations.problem, situations.alphabet), bar, memory)
        self._offline = own.offline = offline

    def outcome(
        self, position: Position, arrival: Arrival
    ) -> tuple[dict[str, Position], Fraction | None]:
        alive, ratios = {}, []
        (step, after, _), scored = arrival, []
        for name, state, payoff in step.replies(position.state):
            paid = position.paid + payoff
            scored.append((-paid - step.value(state), name, Position(after, state, paid)))
        for cost, name, reached in sorted(scored, key=lambda move: move[:2]):
            if (measure := self._measure(after.newest, cost)) is None:
                alive[name] = reached
            elif measure:
                ratios.append(-quotient(cost, measure))
        return alive, max(ratios, default=None)

    def _replies(self, position: Position, arrival: Arrival) -> dict[str, Position]:
        return self.outcome(position, arrival)[0]

    def _measure(self, letters: Letters, cost: Rational) -> Rational | None:
        """What a cost is measured against, if that is found to reach the bar."""
        assert self.bar.gamma is not None
        alphabet = self.situations.alphabet
        if alphabet.promise and alphabet.against == "promise":
            return alphabet.promise if self.bar.catches(-cost, [alphabet.promise]) else None
        limit = cost / -self.bar.gamma
        if cost <= 0:
            return None
        return self._offline.cost(letters, whole_if_possible(limit), self.bar.strict)

    def hints(self, strategy: Strategy, control: Control) -> Hints:
        stack, seen = [(0, self.root)], set[Any]()
        later, depths = defaultdict[int, set[int]](set), dict[int, int]()
        whole = defaultdict[int, set[tuple[Play, ...]]](set)
        while stack:
            control.tick("confirming the strategy, with offline plays")
            number, position = stack.pop()
            label, answers = strategy.nodes[number]
            if (arrival := self.situations.arrivals(position.situation).get(label)) is None:
                raise UnconfirmedError
            alive, letters = self._replies(position, arrival), arrival.after.newest
            if not alive.keys() <= answers.keys():
                raise UnconfirmedError
            caught = len(alive) < len(arrival.step.replies(position.state))
            if caught or self.situations.alphabet.promise:
                whole[number].add(tuple(self._offline.play(letters)))
            later[number].update(answers[name] for name in alive)
            depths[number] = len(letters) - 1
            stack += (new := {(answers[name], alive[name]) for name in alive} - seen)
            seen |= new
        needed: list[list[Play]] = [[] for _ in strategy.nodes]
        for number in sorted(depths, reverse=True):
            whole[number].update(*(whole[k] for k in later[number]))
            needed[number] = list({plays[depths[number]] for plays in whole[number]})
        return needed
