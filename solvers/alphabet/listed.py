"""Some of an alphabet's sequences, solved as a listed family."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from solvers.alphabet.plain import TooLargeError
from solvers.alphabet.policy import Policy, PolicyNode, Reply, Transition
from solvers.game.control import Control
from solvers.game.solution import Solution
from solvers.listed.solve import solve_game
from solvers.model.alphabet import MAX_DEPTH, Letters, too_long
from solvers.model.errors import InputWarning
from solvers.model.exact import Rational
from solvers.model.family import Family
from solvers.model.problem import History, Move, Problem, online
from solvers.model.situations import Label, Situation, Situations


class _Promised(Problem):
    """A problem's rules, with every input measured against the promise."""

    objective = "cost"

    def __init__(self, rules: Problem, promise: Fraction) -> None:
        self._rules, self._promise = rules, promise

    def start(self) -> Any:
        return self._rules.start()

    def moves(self, history: History, state: Any) -> Iterable[Move]:
        return self._rules.moves(history, state)

    def adjustments(self, history: History, state: Any) -> Iterable[tuple[str, Any]]:
        return self._rules.adjustments(history, state)

    def allows(self, history: History, state: Any) -> bool:
        return self._rules.allows(history, state)

    def value(self, history: History, state: Any) -> Rational:
        return self._rules.value(history, state)

    @online
    def observe(self, sequence: Sequence[Any]) -> Sequence[Any]:
        return self._rules.observe(sequence)

    def optimum(self, sequence: Sequence[Any]) -> Rational:
        return self._promise


def solve_listed(
    situations: Situations, sequences: Sequence[Letters], max_states: int | None, control: Control
) -> Solution:
    """The randomized game on these inputs and, if the alphabet has them, their prefixes."""
    alphabet, problem = situations.alphabet, situations.problem
    if alphabet.promise and alphabet.against == "promise":
        problem = _Promised(problem, alphabet.promise)
    family = Family(
        [alphabet.spelt(letters) for letters in sequences],
        alphabet.prefixes,
        irrational=alphabet.irrational,
    )
    with warnings.catch_warnings():
        # Beating a promise is no fault, and the alphabet's own terms give the other warnings.
        warnings.simplefilter("ignore", InputWarning)
        return solve_game(
            problem,
            family,
            seconds=min(control.remaining, 1e9),
            max_states=max_states,
            progress=lambda step: control.report(f"{len(sequences):,} sequences: {step.activity}"),
        )


def every_input(situations: Situations, most: int, control: Control) -> list[Letters]:
    """Inputs whose prefixes cover the whole game, if there are at most so many."""
    found: list[Letters] = []
    stack: list[tuple[Situation, Letters]] = [(situations.root, ())]
    while stack:
        situation, path = stack.pop()
        control.tick(f"listing the sequences, {len(found):,} so far")
        for label, (_, after, ends) in situations.arrivals(situation).items():
            letters = (*path, label) if isinstance(label, int) else label
            found += [example or letters for example in ends.values()]
            stack.append((after, letters))
        if len(path) > MAX_DEPTH:
            raise too_long()
        if len(found) + len(stack) > most:
            raise TooLargeError
    return without_prefixes(found)


def without_prefixes(sequences: Iterable[Letters]) -> list[Letters]:
    """Those that begin no other, in order."""
    ordered = sorted(set(sequences))
    return [s for s, t in zip(ordered, [*ordered[1:], ()], strict=False) if t[: len(s)] != s]


def policy_of(situations: Situations, sequences: Sequence[Letters], solution: Solution) -> Policy:
    """The mixture on ``every_input`` as an automaton, with a slot for each of its algorithms."""
    observe, spelt = situations.problem.observe, situations.alphabet.spelt
    seen = [tuple(observe(spelt(letters))) for letters in sequences]
    plans = [
        {seen[r.path][:k]: r.moves for r in own.runs for k in range(r.first, r.last + 1)}
        for own in solution.mixture
    ]
    nodes: list[dict[Label, Transition]] = []
    queue: list[tuple[Situation, Letters, list[Any]]] = [
        (situations.root, (), [situations.start] * len(plans))
    ]
    for situation, path, states in queue:  # The list grows while it is read.
        nodes.append({})
        for label, (step, after, _) in situations.arrivals(situation).items():
            letters = (*path, label) if isinstance(label, int) else label
            history, replies, reached = tuple(observe(spelt(letters))), [], []
            for slot, (plan, state) in enumerate(zip(plans, states, strict=True)):
                reached.append(_played(situations.problem, history, state, plan[history]))
                name = next(move.name for move in step.replies(state) if move.state == reached[-1])
                chance = Fraction(1) if path else solution.mixture[slot].probability
                replies.append(Reply(slot if path else 0, name, slot, chance))
            goes_on = bool(situations.arrivals(after))
            nodes[-1][label] = Transition(len(queue) if goes_on else None, tuple(replies))
            queue += [(after, letters, reached)] if goes_on else []
    return tuple(map(PolicyNode, nodes))


def _played(problem: Problem, history: History, state: Any, names: Sequence[str]) -> Any:
    state = next(move.state for move in problem.moves(history, state) if move.name == names[0])
    for name in names[1:]:
        state = dict(problem.adjustments(history, state))[name]
    return state
