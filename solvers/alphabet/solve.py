"""From a problem and an alphabet to a verdict on a target, or to the best ratios."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Protocol

from solvers.alphabet.deterministic import Game
from solvers.alphabet.effort import Effort, effort_of
from solvers.alphabet.plain import no_ratio
from solvers.alphabet.policy import Policy
from solvers.alphabet.sides import Sides
from solvers.alphabet.strategy import Bar, Strategy
from solvers.game.control import STOPPED, Control, TimeLimitError
from solvers.model.alphabet import Letters
from solvers.model.bounds import Bound, Side, Whose
from solvers.model.errors import InputError
from solvers.model.exact import is_symbolic
from solvers.model.problem import sign_of
from solvers.model.situations import Situation, Situations

_SEEDS = 100
_GRID = 10**6


class Runner(Protocol):
    """Where the searches run, and where what they find is kept."""

    family: list[Letters]
    """The hard sequences of an earlier run."""

    def decide(self, bar: Bar, control: Control) -> Strategy | None:
        """As ``Game.decide``."""

    def save_family(self, family: list[Letters]) -> None:
        """Keep the hard sequences so far."""


@dataclass(frozen=True)
class Found:
    """All that a solve has found, with signed ratios. ``unfinished`` says why it is not all."""

    strategy: Strategy | None
    settled: bool
    """Whether the search has shown that the adversary can force no more, or not the target."""
    algorithm: tuple[Fraction, Policy] | None
    """A deterministic algorithm that shows the same, and its γ."""
    randomized: Sides = field(default_factory=Sides)
    unfinished: str = ""
    peak_states: int = 0
    """Of the randomized game."""
    won: bool = False
    """Whether the search reached the target, and was stopped before it had a strategy."""

    def bounds(self, sign: int, target: Fraction | None) -> list[Bound]:
        """The search's own verdicts are not certified."""
        hard = self.strategy.gamma if self.strategy else None
        if target is not None:
            hard = sign * target if self.strategy or self.won else None
        achieved = self.algorithm[0] if self.algorithm else None
        if self.settled and achieved is None:
            achieved = hard if target is None else sign * target
        sides: list[tuple[Whose, Side, Fraction | None, bool]] = [
            ("randomized", "hard", self.randomized.hard, True),
            ("randomized", "achieved", self.randomized.easy, True),
            ("deterministic", "hard", hard, self.strategy is not None),
            ("deterministic", "achieved", achieved, self.algorithm is not None),
        ]
        return [Bound(of, side, sign * g, sure) for of, side, g, sure in sides if g is not None]


class Solver:
    """One solve. A time limit or an interrupt ends it with what is certified so far."""

    def __init__(
        self, game: Game, runner: Runner, max_states: int | None, control: Control
    ) -> None:
        self._game, self._runner, self._max_states, self._control = (
            game,
            runner,
            max_states,
            control,
        )

    def target(self, ratio: Fraction) -> Found:
        """Whether the adversary can force a ratio on every deterministic algorithm."""
        bar = wanted = Bar(gamma := sign_of(self._game.situations.problem) * ratio)
        if is_symbolic(gamma):  # The fast searches take fractions, so begin with an easier one.
            bar = Bar(Fraction(math.ceil(gamma * _GRID), _GRID))
        try:
            while strategy := self._runner.decide(bar, self._control):
                if strategy.gamma is None or strategy.gamma <= gamma:
                    return Found(strategy, False, None)
                bar = Bar(strategy.gamma, strict=True)
        except (TimeLimitError, KeyboardInterrupt):
            return Found(None, False, None, unfinished=STOPPED, won=self._game.won == wanted)
        return Found(None, True, self._algorithm(bar, self._control))

    def deterministic(self, share: float = 1) -> Found:
        """Ask for more than the last strategy gets until that fails, in a share of the time."""
        control = self._control.within(share * self._control.remaining)
        best = self._game.decide(Bar(None), control.within(None))
        if best is None:
            raise no_ratio()
        try:
            while best.gamma is not None:
                bar = Bar(best.gamma, strict=True)
                if (better := self._runner.decide(bar, control)) is None:
                    return Found(best, True, self._algorithm(bar, control))
                best = better
        except TimeLimitError:
            return Found(best, False, None, unfinished=STOPPED)
        except KeyboardInterrupt:
            self._control = control.within(0)
            return Found(best, False, None, unfinished=STOPPED)
        raise InputError(
            "no deterministic algorithm has a finite ratio: "
            "each does worse than 0 on an input whose OPT is 0"
        )

    def both(self) -> Found:
        """The deterministic ratio gets half of the time, and seeds the randomized one."""
        from solvers.alphabet.randomized import Growth

        first, situations = self.deterministic(1 / 2), self._game.situations
        self._game.release()
        seeds = self._seeds(first.strategy)
        growth = Growth(situations, self._max_states, self._control, self._runner.save_family)
        known = Sides(None, (), *first.algorithm) if first.algorithm else Sides()
        why = growth.run(seeds, known)
        why, peak = why or first.unfinished, growth.peak_states
        return replace(first, randomized=growth.sides, unfinished=why, peak_states=peak)

    def _seeds(self, strategy: Strategy | None) -> Iterator[Letters]:
        """Inputs that a strategy plays, and the stored sequences that are still inputs."""
        situations, alphabet = self._game.situations, self._game.situations.alphabet
        yield from _lines(situations, strategy) if strategy else ()
        for letters in self._runner.family:
            if alphabet.measure(situations.problem, letters) is not None:
                yield letters

    def effort(self, answer: Found) -> Effort:
        """The most that checking an answer takes."""
        strategy, own = answer.strategy, answer.algorithm and answer.algorithm[1]
        listed = filter(None, (own, answer.randomized.policy))
        policies = [
            (policy, self._game.policy_work if policy is own else None) for policy in listed
        ]
        control = self._control.within(max(self._control.remaining, 1))
        states, steps = effort_of(self._game.situations, strategy, policies, control)
        return Effort(max(states, answer.peak_states), steps)

    def _algorithm(self, bar: Bar, control: Control) -> tuple[Fraction, Policy] | None:
        try:
            return self._game.policy(bar, self._max_states, control)
        except TimeLimitError:
            return None
        except KeyboardInterrupt:
            self._control = control.within(0)
            return None


def _lines(situations: Situations, strategy: Strategy) -> list[Letters]:
    """Some of the inputs that a strategy plays."""
    found: dict[Letters, None] = {}
    stack: list[tuple[int, Situation, Letters]] = [(0, situations.root, ())]
    seen: set[tuple[int, Letters]] = set()
    while stack and len(found) < _SEEDS:
        number, situation, path = stack.pop()
        label, replies = strategy.nodes[number]
        _, after, ends = situations.arrivals(situation)[label]
        letters = (*path, label) if isinstance(label, int) else label
        found |= dict.fromkeys(example or letters for example in ends.values())
        stack += [(n, after, letters) for n in set(replies.values()) if (n, letters) not in seen]
        seen.update((n, letters) for n in replies.values())
    return list(found)
