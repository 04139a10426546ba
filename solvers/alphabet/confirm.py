"""Replaying a strategy under the plain rules, whoever found it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from itertools import filterfalse
from typing import Any, NamedTuple

from solvers.alphabet.plain import PlainSearch, Position
from solvers.alphabet.strategy import Bar, Hints, Plays, Strategy, UnconfirmedError, highest
from solvers.game.control import Control
from solvers.model.alphabet import Letters
from solvers.model.exact import Rational, parts, quotient, whole_if_possible
from solvers.model.problem import sign_of
from solvers.model.situations import Situations
from solvers.model.work import Step

Play = tuple[Any, Rational]


def check_form(strategy: Strategy, items: int) -> None:
    """Refuse nodes that lead nowhere, and items that a shared strategy cannot play."""
    nodes = strategy.nodes
    onward = all(n < k < len(nodes) for n, node in enumerate(nodes) for k in node.replies.values())
    if not (nodes and onward) or (strategy.shared and {n.label for n in nodes} - {*range(items)}):
        raise UnconfirmedError


def takes_hints(situations: Situations, bar: Bar) -> bool:
    """Whether a play that is no better than OPT is enough to show that the bar is reached."""
    if bar.gamma is None or not situations.merged:
        return False
    if situations.problem.objective == "cost":
        return bar.gamma < 0
    return bar.gamma >= 0 and situations.alphabet.promise is None


def confirmed(situations: Situations, strategy: Strategy, bar: Bar, control: Control) -> Strategy:
    """The strategy with its true γ, if its nodes answer just the moves that survive the bar."""
    rules, gamma = PlainSearch(situations, bar, 0), None
    waiting: dict[int, set[Position]] = {0: {rules.root}}
    for number, (label, answers) in enumerate(strategy.nodes):
        _tick(control, number, strategy)
        for position in waiting.pop(number, ()):
            if (arrival := situations.arrivals(position.situation).get(label)) is None:
                raise UnconfirmedError
            alive, caught = rules.outcome(position, arrival)
            if not alive.keys() <= answers.keys():
                raise UnconfirmedError
            gamma = highest([gamma, caught])
            for name, reached in alive.items():
                waiting.setdefault(answers[name], set()).add(reached)
    return replace(strategy, gamma=gamma)


def witnessed(
    situations: Situations, strategy: Strategy, bar: Bar, hints: Hints, control: Control
) -> Strategy:
    """The same, with OPT taken from the hints. None of them is believed."""
    assert bar.gamma is not None
    alphabet, sign, offline = situations.alphabet, sign_of(situations.problem), _Offline(situations)
    promise: Any = alphabet.promise
    promise = promise and whole_if_possible(promise)
    top, bottom = parts(bar.gamma)
    waiting: dict[int, set[tuple[int, Letters, Any, Rational]]] = {
        0: {(0, (), situations.start, 0)}
    }
    needed, best = list[list[int]](), dict[Rational, Rational]()
    if set(hints[0]) - set(offline.names):
        raise UnconfirmedError
    for number, (label, answers) in enumerate(strategy.nodes):
        _tick(control, number, strategy)
        lines = waiting.pop(number, set())
        needed.append([offline.names[play] for play in hints[number]] if lines else [])
        turns: dict[Step, _Onward] = {}
        for depth, newest, state, paid in lines:
            if depth == alphabet.length or label not in range(len(alphabet.following(newest))):
                raise UnconfirmedError
            assert isinstance(label, int)
            step, depth = situations.step(newest := (*newest, label)), situations.deeper(depth)
            if (onward := turns.get(step)) is None:
                onward = turns[step] = offline.onward(step, needed[-1])
            optimum = None if onward.best is None else sign * onward.best
            if promise and (optimum is None or optimum > promise):
                raise UnconfirmedError
            optimum = promise if alphabet.against == "promise" else optimum
            ending = optimum is not None and alphabet.ends(depth, newest)
            for name, reached, payoff in step.replies(state):
                score = paid + payoff + (step.value(reached) if ending else 0)
                if ending and optimum and optimum > 0:
                    margin = bottom * score - top * optimum
                    if margin < 0 or not (margin or bar.strict):
                        best[optimum] = max(score, best.get(optimum, score))
                        continue
                elif ending and score < 0:
                    continue
                if name not in answers:
                    raise UnconfirmedError
                offline.define(number, onward, hints[answers[name]])
                line = depth, situations.kept(newest), reached, paid + payoff
                waiting.setdefault(answers[name], set()).add(line)
    gamma = highest(quotient(score, optimum) for optimum, score in best.items())
    return replace(strategy, gamma=gamma, plays=Plays(needed, offline.definitions))


class _Onward(NamedTuple):
    """What some plays make of an item: each next play's source and move, and the best score."""

    ways: dict[Play, tuple[int, str]]
    best: Rational | None


class _Offline:
    """The offline plays that have been named, and what each makes of an item."""

    def __init__(self, situations: Situations) -> None:
        self._plays: list[Play] = [(situations.start, 0)]
        self.names = {self._plays[0]: 0}
        self.definitions: list[tuple[int, int, str]] = []
        self._known: dict[Step, dict[int, _Onward]] = defaultdict(dict)

    def onward(self, step: Step, names: list[int]) -> _Onward:
        known, ways = self._known[step], {}
        for name in names:
            if name not in known:
                state, total = self._plays[name]
                own = {(s, total + pay): (name, move) for move, s, pay in step.replies(state)}
                known[name] = _Onward(own, max(paid + step.value(s) for s, paid in own))
            ways.update(known[name].ways)
        return _Onward(ways, max((known[name].best or 0 for name in names), default=None))

    def define(self, node: int, onward: _Onward, later: Collection[Play]) -> None:
        """Name the later plays, each of which must follow from one of a node's."""
        if not all(map(onward.ways.__contains__, later)):
            raise UnconfirmedError
        for play in filterfalse(self.names.__contains__, later):
            self.names[play], (source, move) = len(self._plays), onward.ways[play]
            self._plays.append(play)
            self.definitions.append((source, node, move))


def _tick(control: Control, number: int, strategy: Strategy) -> None:
    if not number % 16:
        control.tick(f"confirming the strategy, {number:,} of {len(strategy.nodes):,} nodes")
