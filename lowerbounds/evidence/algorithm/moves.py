"""The transcript of a ``Player``, which picks among the moves of any problem."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from lowerbounds.evidence.algorithm.beliefs import Belief, Flows, Play
from lowerbounds.evidence.algorithm.transcript import PathRun, Transcript
from lowerbounds.showing.tables import Cell
from solvers.game.solution import Policy, runs_of
from solvers.model.errors import LimitError, RulesError
from solvers.model.exact import Interval, Rational, exact_text, quotient, short_text
from solvers.model.guards import Window
from solvers.model.problem import Move, Problem, optima_of, sign_of
from solvers.model.work import Step, Work, merges

_MAX_WORK = 100_000
_MAX_LISTED = 3_000_000
"""Moves of all deterministic algorithms together."""


class _Node(NamedTuple):
    """What has been seen up to an arrival. ``path`` is the first one through it."""

    parent: int
    path: int
    arrival: int
    step: Step
    flows: Flows
    paid: Rational


class Moves(Transcript):
    """The player's flow through the tree of observations."""

    def __init__(self, problem: Problem, play: Play, paths: Sequence[Sequence[Any]]) -> None:
        self._problem, self._steps = problem, dict[Any, Step]()
        self._nodes = [_Node(0, 0, 0, Step(problem, ()), {}, 0)]
        self._through: list[list[int]] = []
        beliefs: list[Belief] = [play.start]
        numbers: dict[tuple[int, Any], int] = {}
        scores, self.paths = [Fraction(0)], []
        for path, items in enumerate(paths):
            seen, at, through = tuple(problem.observe(items)), 0, []
            for arrival, item in enumerate(seen, 1):
                if (at, item) not in numbers:
                    numbers[at, item], step = len(beliefs), self._step(seen, arrival)
                    flows, belief = play.step(beliefs[at], item, step.replies)
                    paid = self._nodes[at].paid + sum(p * m.payoff for (_, m), p in flows.items())
                    value = sum(p * step.value(move.state) for (_, move), p in flows.items())
                    self._nodes.append(_Node(at, path, arrival, step, flows, paid))
                    beliefs.append(belief)
                    scores.append(quotient(sign_of(problem) * (paid + value)))
                through.append(at := numbers[at, item])
            self._through.append(through)
            optima = [Interval(n, n) for n in map(quotient, self._optima(items, through))]
            self.paths.append(PathRun(items, [scores[node] for node in through], optima))
        play.check_repeatable()

    def _step(self, seen: tuple[Any, ...], arrival: int) -> Step:
        reads = self._problem.reads_last if merges(self._problem) else None
        if reads is None or arrival < reads:
            return Step(self._problem, seen[:arrival])
        if (newest := seen[arrival - reads : arrival]) not in self._steps:
            self._steps[newest] = Step(self._problem, Window(newest))
        return self._steps[newest]

    def _optima(self, items: Sequence[Any], through: list[int]) -> list[Rational]:
        problem, optima = self._problem, []
        if merges(problem):
            work: Work = {problem.start(): 0}
            for step in (self._nodes[node].step for node in through):
                optima.append(step.optimum(work := step.advance(work)))
                if len(work) > _MAX_WORK:
                    raise LimitError(f"OPT has over {_MAX_WORK:,} states; use a shorter sequence")
        else:
            optima = optima_of(problem, items, range(1, len(items) + 1))
        if min(optima) < 0:
            raise RulesError(f"an optimum is {short_text(min(optima))}; a ratio needs OPT ≥ 0")
        return optima

    def _chances(self, path: int, count: int) -> list[dict[str, Rational]]:
        chances: list[dict[str, Rational]] = []
        for node in self._through[path][:count]:
            chances.append(totals := dict[str, Rational]())
            for (_, move), chance in self._nodes[node].flows.items():
                totals[move.name] = totals.get(move.name, 0) + chance
        return [dict(sorted(totals.items())) for totals in chances]

    def columns(self, path: int, count: int) -> tuple[list[str], list[list[Cell]]]:
        return ["Move"], [
            ["; ".join(n if p == 1 else f"{n} ({short_text(p, 15)})" for n, p in chances.items())]
            for chances in self._chances(path, count)
        ]

    def arrivals(self, path: int, count: int) -> list[dict[str, Any]]:
        return [
            {"moves": {name: exact_text(chance) for name, chance in chances.items()}}
            for chances in self._chances(path, count)
        ]

    def policies(self) -> list[Policy]:
        """Peel off one deterministic algorithm after another, each along what flow is left."""
        left: list[dict[Any, dict[Move, Rational]]] = [defaultdict(dict) for _ in self._nodes]
        for own, node in zip(left, self._nodes, strict=True):
            for (state, move), chance in sorted(node.flows.items(), key=lambda f: f[0][1].name):
                own[state][move] = chance
        mixture: list[Policy] = []
        while any(left[1].values()):
            if len(mixture) * len(left) > _MAX_LISTED:
                raise LimitError(
                    "the player tosses too many coins for a certificate of this length"
                )
            states, taken, steps = [self._problem.start()], [], []
            for own, node in zip(left[1:], self._nodes[1:], strict=True):
                options = own[state := states[node.parent]]
                taken.append((options, move := max(options, key=options.__getitem__)))
                states.append(move.state)
                steps.append((node.path, node.arrival, node.step.names(state, move)))
            chance = min(options[move] for options, move in taken)
            for options, move in taken:
                options[move] -= chance
                if not options[move]:
                    del options[move]
            mixture.append(Policy(quotient(chance), runs_of(steps)))
        return mixture
