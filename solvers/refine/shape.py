"""The adversary's best strategy on listed sequences, with an offline play for each of its ends."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from solvers.game.control import Control
from solvers.model.exact import quotient
from solvers.model.problem import Problem, sign_of
from solvers.model.work import Step

Play = tuple[tuple[str, ...], ...]


class Shape(NamedTuple):
    """The item at a ``place`` of the sequences, and after each reply what follows, if anything."""

    place: int
    replies: dict[tuple[str, ...], Shape | None]


class Listed:
    """The sequences as a tree of places. Badness is a ratio written so that it is at least 1."""

    def __init__(
        self, problem: Problem, sequences: Sequence[Sequence[Any]], prefixes: bool, control: Control
    ) -> None:
        self._sign, self._control = sign_of(problem), control
        self.where: list[tuple[int, int]] = [(0, -1)]
        """For each place: a sequence, and the position of the place's item in it."""
        self.plays: dict[int, Play | None] = {}
        """Where an input ends: a best offline play, or None if OPT is not the score of one."""
        self._steps: dict[int, Step] = {}
        self._optima: dict[int, Any] = {}
        self._children: list[dict[Any, int]] = [{}]
        self._known: dict[Any, tuple[Any, Shape | None]] = {}
        works: list[dict[Any, tuple[Any, Play]]] = [{problem.start(): (0, ())}]
        for number, sequence in enumerate(sequences):
            place = 0
            for position, item in enumerate(sequence):
                control.tick("finding the strategy's shape")
                above, place = place, self._children[place].setdefault(item, len(works))
                if place == len(works):
                    step = Step(problem, tuple(problem.observe(sequence[: position + 1])))
                    self._steps[place] = step
                    self.where.append((number, position))
                    self._children.append({})
                    works.append(_advanced(works[above], step))
                if place not in self.plays and (prefixes or position + 1 == len(sequence)):
                    self._end(place, works[place], sequence[: position + 1])
        self.badness, self.shape = self._best(0, problem.start(), 0)

    def _end(self, place: int, work: dict[Any, tuple[Any, Play]], items: Sequence[Any]) -> None:
        step = self._steps[place]
        scores = ((total + step.value(state), play) for state, (total, play) in work.items())
        score, play = max(scores, key=lambda entry: entry[0])
        own = type(step.problem).optimum is not Problem.optimum
        self._optima[place] = step.problem.optimum(items) if own else self._sign * score
        self.plays[place] = play if self._optima[place] == self._sign * score else None

    def _best(self, place: int, state: Any, paid: Any) -> tuple[Any, Shape | None]:
        if (key := (place, state, paid)) not in self._known:
            self._control.tick("finding the strategy's shape")
            best: tuple[Any, Shape | None] = -math.inf, None
            if place in self._optima:
                score = self._sign * (paid + self._steps[place].value(state))
                top, bottom = (self._optima[place], score)[:: self._sign]
                best = (
                    quotient(top, bottom) if bottom > 0 else math.inf if top > bottom else 1,
                    None,
                )
            for child in self._children[place].values():
                step = self._steps[child]
                below = {
                    step.names(state, reply): self._best(child, reply.state, paid + reply.payoff)
                    for reply in step.replies(state)
                }
                if (badness := min(own for own, _ in below.values())) > best[0]:
                    best = badness, Shape(child, {names: own for names, (_, own) in below.items()})
            self._known[key] = best
        return self._known[key]


def _advanced(work: dict[Any, tuple[Any, Play]], step: Step) -> dict[Any, tuple[Any, Play]]:
    after: dict[Any, tuple[Any, Play]] = {}
    for state, (total, play) in work.items():
        for reply in step.replies(state):
            if reply.state not in after or total + reply.payoff > after[reply.state][0]:
                after[reply.state] = total + reply.payoff, (*play, step.names(state, reply))
    return after
