"""Whether any algorithm meets a family's consistency: the first phase of the LP, as a game.

The rows without γ make a game of their own, whose value is the largest margin by which one
algorithm meets them all. If that is negative, its adversary is Farkas's proof that none does.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from solvers.game.control import Control
from solvers.game.flow import Flow
from solvers.game.game import Game, Row
from solvers.game.solution import Impossibility, ImpossibleError, Multiplier
from solvers.model.errors import SolverError
from solvers.model.exact import quotient
from solvers.model.terms import Terms
from solvers.randomized.oracle import Oracle


def meet_consistency(game: Game, control: Control, terms: Terms) -> Flow:
    """A mixture that meets the consistency, or else ``ImpossibleError``."""
    floors = game.of_floors()
    # In that game the requirements are ordinary rows, which any algorithm meets with some margin.
    floors.family = replace(game.family, consistency=())
    oracle = Oracle(floors, control)
    oracle.run(exact=True)
    algorithm, adversary = oracle.bounds.algorithm, oracle.bounds.adversary
    if algorithm is None or adversary is None:
        raise SolverError("the search for an algorithm that meets the consistency failed")
    if algorithm.gamma >= 0:
        return algorithm.flow
    chances = {row: w * abs(floors.rows[row].scale) for row, w in adversary.weights.items()}
    weights = multipliers(game.sign, floors.rows, chances, sum(chances.values()))
    loss = ", with no loss where OPT is 0" * terms.zero
    error = ImpossibleError(f"no algorithm meets the consistency{loss}; solve certifies that")
    error.proof = Impossibility(weights, terms, game.peak_states)
    raise error


def multipliers(
    sign: int, rows: Sequence[Row], weights: Mapping[int, Fraction], unit: Fraction | int
) -> tuple[Multiplier, ...]:
    """Weights on the scores of rows without γ, in a unit, and by input."""
    listed = ((rows[number], weight) for number, weight in sorted(weights.items()))
    return tuple(
        Multiplier(row.input, quotient(sign * row.floor) if row.required else None, weight / unit)
        for row, weight in listed
    )
