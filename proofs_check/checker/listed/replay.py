"""The algorithm's side: a mixture of deterministic algorithms, played under the rules."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import Any

from proofs_check.checker.certificate import check_probabilities
from proofs_check.checker.listed.game import Game
from proofs_check.checker.mixtures import Algorithm
from solvers.model.errors import CheckError, LimitError
from solvers.model.exact import Rational, common_denominator
from solvers.model.family import Input
from solvers.model.limits import RAISE
from solvers.model.problem import History, exact_number
from solvers.model.signs import winner


def worst_ratio(game: Game, algorithms: list[Algorithm]) -> Rational | Input:
    """The mixture's ratio on its worst input, or else an input where it is below the floor."""
    at_node = _scores(game, algorithms)
    ratios: list[Rational] = []
    for number, (ends, optimum) in enumerate(zip(game.ends, game.optima, strict=True)):
        score = sum(probability * at_node[node] for node, probability in ends.items())
        if number in game.floors and score < game.floors[number]:
            return game.expansion.inputs[number]
        if optimum:
            ratios.append(score / optimum)
    return winner(min, ratios) if ratios else game.sign


def _scores(game: Game, algorithms: list[Algorithm]) -> dict[int, Fraction]:
    """The mixture's expected score at each node where an input ends."""
    count = len(game.parent)
    check_probabilities([algorithm.probability for algorithm in algorithms], "algorithms'")
    listed = sum(abs(last - first) for a in algorithms for _, first, last, _ in a.moves)
    if len(algorithms) * count + listed > (limit := game.limits.steps):
        raise LimitError(f"replaying the algorithms takes over {limit:,} steps; {RAISE}")
    weights, unit = common_denominator(algorithm.probability for algorithm in algorithms)
    plans: list[list[Any]] = []
    for number, algorithm in enumerate(algorithms, 1):
        inherited = plans[-1] if algorithm.inherit and plans else [None] * count
        plans.append(plan_of(game, number, algorithm, inherited))

    ends = {node for nodes in game.ends for node in nodes}
    states, paid, scores = {0: [game.problem.start()] * len(plans)}, [Fraction(0)], {}
    last_child = {parent: node for node, parent in enumerate(game.parent)}
    for node in range(1, count):
        history, parent = game.history(node), game.parent[node]
        plays = list(zip(states[parent], (plan[node] for plan in plans), strict=True))
        mass: dict[Any, int] = defaultdict(int)
        for play, weight in zip(plays, weights, strict=True):
            mass[play] += weight
        after = {play: step_of(game, node, history, *play) for play in mass}
        states[node] = [after[play][0] for play in plays]
        paid.append(paid[parent] + sum(mass[play] * after[play][1] for play in mass))
        if node in ends:
            values, divisor = common_denominator(game.value(history, after[p][0]) for p in mass)
            held = sum(m * v for m, v in zip(mass.values(), values, strict=True))
            scores[node] = (paid[node] + held / Fraction(divisor)) / unit
        if last_child[parent] == node:
            del states[parent]
    return scores


def plan_of(game: Game, number: int, algorithm: Algorithm, inherited: list[Any]) -> list[Any]:
    """An algorithm's moves by node. Where paths share a node, they must share the moves."""
    own: dict[int, tuple[str, ...]] = {}
    for path, first, last, names in algorithm.moves:
        if not (0 <= path < len(game.nodes) and 1 <= first <= last < len(game.nodes[path])):
            raise CheckError(f"algorithm {number} moves at arrivals that the family lacks")
        for length in range(first, last + 1):
            if own.setdefault(game.nodes[path][length], names) != names:
                raise CheckError(
                    f"algorithm {number} peeks ahead: it has two answers to what it has seen "
                    f"at arrival {length} of path {path + 1}"
                )
    plan = list(inherited)
    for node, names in own.items():
        plan[node] = names
    return plan


def step_of(
    game: Game, node: int, history: History, state: Any, names: Any
) -> tuple[Any, Rational]:
    """The state and payoff after one move and its adjustments, if they are legal."""
    where, problem = f"at arrival {len(history)} of path {game.place[node][0] + 1}", game.problem
    if not names:
        raise CheckError(f"an algorithm makes no move {where}")
    moves = {move.name: move for move in problem.moves(history, state)}
    options = {name: move.state for name, move in moves.items()}
    for count, name in enumerate(names, 1):
        if name not in options:
            raise CheckError(f"an algorithm makes the illegal move {name!r:.60} {where}")
        state = options[name]
        options = dict(problem.adjustments(history, state)) if count < len(names) else {}
    if not problem.allows(history, state):
        raise CheckError(f"an algorithm ends in a state that the rules forbid {where}")
    return state, game.sign * exact_number(moves[names[0]].payoff, "moves()")
