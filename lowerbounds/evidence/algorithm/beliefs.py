"""Playing a ``Player`` on all outcomes of its coins at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from lowerbounds.evidence.algorithm.coins import notes, shared_coins
from lowerbounds.interfaces.algorithm import Mixture
from solvers.model.errors import InputError, LimitError, RulesError
from solvers.model.exact import Rational
from solvers.model.player import Choice, Player, Turn
from solvers.model.problem import Move, Problem, sign_of, start_of

MAX_BELIEF = 200_000
_ASKED_TWICE = 100


class Held(NamedTuple):
    """Which part of the mixture is playing, its state and its memory."""

    part: int
    state: Any
    memory: Any = None


Belief = frozenset[tuple[Held, Rational]]
"""A distribution. More is better in the payoffs of moves: costs are negated."""
Flows = dict[tuple[Any, Move], Rational]
"""The probability of each state together with a move from it."""


class Play:
    """A mixture of players under some rules."""

    def __init__(self, problem: Problem, mixture: Mixture) -> None:
        self._problem, self._sign = problem, sign_of(problem)
        self._makers = [make for _, make in mixture.parts]
        self._players = [make() for make in self._makers]
        if not all(isinstance(player, Player) for player in self._players):
            raise InputError("a Mixture holds Players only, or Algorithms only")
        self.start: Belief = frozenset(
            (Held(part, start_of(problem)), chance)
            for part, (chance, _) in enumerate(mixture.parts)
        )
        self.asked: list[tuple[int, Turn, list[Choice]]] = []
        self._coins, self._notes = shared_coins(), list(map(notes, self._players))

    def step(self, belief: Belief, item: Any, replies: Any) -> tuple[Flows, Belief]:
        """The answer to an item, where ``replies`` gives the moves from a state."""
        flows: Flows = defaultdict(int)
        after: dict[Held, Rational] = defaultdict(int)
        for (part, state, memory), chance in belief:
            own = {
                Move(n, s, self._sign * payoff): Move(n, s, payoff)
                for n, s, payoff in replies(state)
            }
            turn = Turn(self._problem, item, state, tuple(own), memory)
            choices = _choices(self._players[part], turn)
            self.asked.append((part, turn, choices))
            if len(self.asked) > 2 * _ASKED_TWICE:  # The first and the last turns stay.
                del self.asked[_ASKED_TWICE]
            for move, kept, probability in choices:
                flows[state, own[move]] += chance * probability
                after[Held(part, own[move].state, kept)] += chance * probability
        if len(after) > MAX_BELIEF:
            raise LimitError(
                f"the player may be in over {MAX_BELIEF:,} states; keep less in its memory"
            )
        return flows, frozenset(after.items())

    def check_repeatable(self) -> None:
        """One sample of a player that tosses coins or keeps notes must not pass for the player."""
        for part, turn, choices in reversed(self.asked):
            if _choices(self._makers[part](), turn) != choices:
                raise self._swayed(part)
        for part, player in enumerate(self._players):
            if notes(player) != self._notes[part] or shared_coins() != self._coins:
                raise self._swayed(part)

    def _swayed(self, part: int) -> RulesError:
        return RulesError(
            f"{type(self._players[part]).__name__} does not depend on its turn alone; return its "
            "coins as several Choices, and keep its notes in their memory"
        )


def _choices(player: Any, turn: Turn) -> list[Choice]:
    answer = player.choose(turn)
    answer = Choice(answer, turn.memory) if isinstance(answer, Move) else answer
    single = isinstance(answer, Choice | Mapping | str) or not isinstance(answer, Iterable)
    choices: Sequence[Any] = [answer] if single else list(answer)

    def fault(what: str) -> RulesError:
        where = f"on the item {turn.item!r:.60} in the state {turn.state!r:.60}"
        return RulesError(f"{type(player).__name__} {what}, {where}")

    for choice in choices:
        if not isinstance(choice, Choice):
            shown = answer if single else choices
            raise fault(f"gave {shown!r:.80}; return a move, Choice(move, memory), or Choices")
        if choice.move not in turn.moves:
            raise fault(f"must pick among turn.moves, and gave {choice.move!r:.80}")
        if not isinstance(choice.probability, int | Fraction) or choice.probability < 0:
            raise fault(
                f"gave the probability {choice.probability!r:.40}; use a Fraction from 0 to 1"
            )
        try:
            hash(choice)
        except TypeError:
            raise fault("keeps a memory that is not hashable; use a tuple") from None
    if sum(choice.probability for choice in choices) != 1:
        raise fault("gave probabilities that do not add up to 1")
    return [choice for choice in choices if choice.probability]
