"""The evidence on listed sequences, in the terms of a game."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from proofs_check.checker.certificate import Certificate
from proofs_check.checker.listed.game import Game
from proofs_check.checker.listed.randomized import by_input
from proofs_check.checker.listed.replay import plan_of, step_of
from proofs_check.checker.mixtures import Algorithm, read_adversary


def chances_of(game: Game, certificate: Certificate) -> dict[int, Fraction]:
    """The adversary's probability of each input that has one."""
    return {n: own for n, own in by_input(game, read_adversary(certificate)).items() if own}


def states_of(game: Game, algorithms: Sequence[Algorithm]) -> Iterator[list[Any]]:
    """For each algorithm, its state at each node."""
    plan = unplanned = [None] * len(game.parent)
    for number, algorithm in enumerate(algorithms, 1):
        plan = plan_of(game, number, algorithm, plan if algorithm.inherit else unplanned)
        states = [game.problem.start()]
        for node, parent in enumerate(game.parent[1:], 1):
            states.append(step_of(game, node, game.history(node), states[parent], plan[node])[0])
        yield states
