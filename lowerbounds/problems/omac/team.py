"""Playing one deterministic algorithm on one sequence, under the rules."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from lowerbounds.interfaces.algorithm import Algorithm, Decision, TeamView
from lowerbounds.interfaces.arena import Played
from lowerbounds.problems.omac.algorithms import balance
from lowerbounds.problems.omac.rules.rewards import Rewards
from solvers.model.errors import RulesError
from solvers.model.exact import quotient


class Team:
    """The agents that an algorithm holds, and their score."""

    def __init__(
        self,
        agents: Sequence[Any],
        preemption: bool,
        rehires: int = 0,
        rewards: Rewards | None = None,
    ) -> None:
        self.members: dict[int, Any] = {}
        self._agents, self._preemption, self._rehires = agents, preemption, rehires
        self._rewards = rewards
        """The reward function, or None where shares and rewards add up."""
        self._share = self._reward = self._score = Fraction(0)

    def play(self, algorithm: Algorithm) -> list[Played]:
        """Every step of an algorithm. An illegal one is an error that names it."""
        if not isinstance(algorithm, Algorithm):
            raise RulesError(f"expected an Algorithm, and got {algorithm!r:.60}")
        played = []
        for number, agent in enumerate(self._agents, 1):
            view = TeamView(self.members, self._reward_of, number, additive=self._rewards is None)
            decision = algorithm.step(number, agent, view)
            try:
                played.append(self._apply(number, decision))
            except RulesError as error:
                name = type(algorithm).__name__
                raise RulesError(
                    f"{name} makes an illegal move at step {number}: {error}"
                ) from None
        return played

    def _reward_of(self, numbers: set[int]) -> Fraction:
        if self._rewards is None:
            return quotient(sum(self._agents[number - 1].reward for number in numbers))
        scaled = self._rewards.scaled(sum(1 << (number - 1) for number in numbers))
        return quotient(scaled, self._rewards.unit)

    def _apply(self, number: int, decision: Decision) -> Played:
        if not isinstance(decision, Decision):
            raise RulesError(f"step() must return a Decision, not {decision!r:.60}")
        try:
            dismissed, rehired = tuple(decision.dismiss), tuple(decision.rehire)
        except TypeError:
            raise RulesError("dismiss and rehire must be lists of arrival numbers") from None
        if dismissed and not self._preemption:
            raise RulesError(f"it dismisses agent {dismissed[0]!r:.40} without preemption")
        for other in dismissed:
            if type(other) is not int or other not in self.members:
                raise RulesError(f"it dismisses agent {other!r:.40}, who is not in the team")
            self._count(self.members.pop(other), -1)
        hired = (*rehired, number) if decision.hire else rehired
        self._rehires -= len(rehired)
        for other in rehired:
            if self._rehires < 0 or type(other) is not int or not 1 <= other < number:
                raise RulesError(f"it rehires agent {other!r:.40}, which the rules do not allow")
        for other in hired:
            if other in self.members:
                raise RulesError(f"it rehires agent {other}, who is in the team")
            self.members[other] = self._agents[other - 1]
            self._count(self.members[other], 1)
        if hired or dismissed:
            self._score = self._evaluate()
        return Played(hired, dismissed, self._score, None if self._rewards else self._share)

    def _count(self, agent: Any, sign: int) -> None:
        if self._rewards is None:
            if not agent.payable:
                raise RulesError("it hires an agent with a cost and no reward")
            self._share += sign * agent.share
            self._reward += sign * agent.reward

    def _evaluate(self) -> Fraction:
        if self._rewards is None:
            return quotient(balance.utility(self._share, self._reward))
        utility = self._rewards.utility(sum(1 << (number - 1) for number in self.members))
        if utility is None:
            raise RulesError("its team has a member with a cost and no marginal reward")
        return utility


def name_steps(
    played: Sequence[Played], kinds: Sequence[int], take: str, drop: str
) -> list[tuple[str, ...]]:
    """Each step as the rules name it, where an item goes by the first arrival of its kind."""
    return [
        (
            take if number in step.hired else "pass",
            *(f"{drop} {kinds[other - 1]}" for other in step.dismissed),
            *(f"rehire {kinds[other - 1]}" for other in step.hired if other != number),
        )
        for number, step in enumerate(played, 1)
    ]
