"""One solve for all values of a parameter at which some signs hold.

The game is built over functions of the parameter, and solved as any other: floats at one
value suggest a basis, and the exact simplex method pivots on in the field. The comparisons of that
search do not matter. Those of the rules do, and so do those that show the result to be optimal,
which are made again at the end. Together they imply every comparison of the checker.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import product

from solvers.game.bounds import AlgorithmSide
from solvers.game.control import Control
from solvers.game.deterministic import NoneIsConsistent, beat_by_margins
from solvers.game.floats import SAMPLE
from solvers.game.game import Game
from solvers.game.induction import exact_reply
from solvers.game.pareto import note_fronts
from solvers.game.replay import mixture
from solvers.game.solution import ImpossibleError, Multiplier, Policy, Score, Solution
from solvers.listed.solve import (
    chosen,
    close_gap,
    deterministic_alone,
    deterministic_side,
    solution_of,
    terms_in,
)
from solvers.model.errors import SolverError
from solvers.model.family import Family
from solvers.model.problem import Problem
from solvers.model.signs import Signs, tell_apart, unnoted
from solvers.model.terms import Terms
from solvers.randomized.consistency import meet_consistency
from solvers.randomized.oracle import Oracle
from solvers.symbolic.constants import constants_near

_KEPT_CLEAR = 300


def build(
    problem: Problem, family: Family, signs: Signs, max_states: int | None, control: Control
) -> tuple[Game, Terms]:
    """The game over functions, with every comparison of the rules noted."""
    with signs.noting():
        game = Game(problem, family, max_states=max_states, arrays=False, control=control)
        terms = terms_in(game)
        tell_apart(problem.observe(path) for path in game.expansion.paths)
        for node, stage in game.stages.items():
            if node in game.ending:
                game.values(node)
            for payoff in () if stage.payoffs is None else stage.payoffs.tolist():
                bool(payoff)
        # On an interval, each coincidence with one of them would be a piece to solve.
        constants = constants_near(game) if signs.escaped and not signs.variable.wide else []
        for function, constant in product(list(signs.escaped.values())[:_KEPT_CLEAR], constants):
            bool(function - constant)
    return game, terms


def solve_both(
    game: Game, terms: Terms, signs: Signs, control: Control, method: str, solver: str | None
) -> Solution:
    """``solve_game`` for such a game. It holds wherever ``signs`` then do, as its errors do."""
    try:
        with _sampling(signs):
            kept = meet_consistency(game, control, terms) if game.family.consistency else None
    except ImpossibleError as error:
        with signs.noting():
            _require(_best_reply(game, (), error.proof.multipliers) < 0)
        raise
    with _sampling(signs):
        oracle, method = Oracle(game, control, kept), chosen(game, method, solver)
        # On an interval, weights that fit the sample would end the piece at that very point.
        oracle.rounds_weights = not (signs.variable and signs.variable.wide)
        close_gap(oracle, method, solver, exact=True)
        try:
            best, none = deterministic_side(oracle, symbolic=True), False
        except NoneIsConsistent:
            best, none = None, True
        solution = solution_of(oracle, best, True, method, terms)
    own, scores = oracle.bounds.algorithm, solution.scores
    assert own is not None
    with signs.noting():
        _require(all(policy.probability >= 0 for policy in solution.mixture))
        _require(all(_achieves(game, side) for side in (own, best) if side))
        if oracle.bounds.adversary:
            optimum = sum(score.probability * score.optimum for score in scores)
            _require(_best_reply(game, scores, solution.multipliers) / optimum == own.gamma)
            if best and best.gamma != own.gamma:
                _require(_is_unbeaten(game, control, best.gamma))
        _require(not none or _is_unbeaten(game, control, None))
    return replace(solution, deterministic_impossible=none)


def solve_deterministic(game: Game, signs: Signs, control: Control) -> tuple[Fraction, Policy]:
    """The best deterministic ratio alone, and an algorithm that has it."""
    try:
        with _sampling(signs):
            best = deterministic_alone(game, control, symbolic=True)
            policy = mixture(game, best.flow)[0]
    except NoneIsConsistent:
        with signs.noting():
            _require(_is_unbeaten(game, control, None))
        raise
    with signs.noting():
        measured = any(row.optimum for row in game.rows)
        _require(
            _achieves(game, best) and (not measured or _is_unbeaten(game, control, best.gamma))
        )
    return game.sign * best.gamma, policy


@contextmanager
def _sampling(signs: Signs) -> Iterator[None]:
    """For a search whose floats stand for one value, and whose comparisons do not matter."""
    small = signs.variable and signs.variable.name
    token = SAMPLE.set(signs.widest(signs.variable.point) / 16 if small else Fraction(0))
    try:
        with unnoted():
            yield
    finally:
        SAMPLE.reset(token)


def _require(holds: bool) -> None:
    if not holds:
        raise SolverError("the solution in the field is not optimal")


def _best_reply(game: Game, scores: Sequence[Score], multipliers: Sequence[Multiplier]) -> Fraction:
    """The most that an algorithm makes of its scores and its surpluses, under these weights."""
    chances = dict(enumerate(score.probability for score in scores))
    with unnoted():  # The weights' common factor may have roots that the chances have not.
        for own in multipliers:
            floor = 0 if own.ratio is None else game.sign * own.ratio
            rows = (n for n, row in enumerate(game.rows) if row.input == own.input)
            row = next(n for n in rows if not game.rows[n].optimum and game.rows[n].floor == floor)
            chances[row] = chances.get(row, 0) + own.weight
        weights = {n: chance / abs(game.rows[n].scale) for n, chance in chances.items()}
    _require(all(chance >= 0 for chance in chances.values()))
    value: Fraction = exact_reply(game, weights, keep=False).value
    return value


def _achieves(game: Game, side: AlgorithmSide) -> bool:
    pairs = zip(game.rows, side.expected, strict=True)
    return all(game.sign * score >= side.gamma * row.optimum + row.bar for row, score in pairs)


def _is_unbeaten(game: Game, control: Control, gamma: Fraction | None) -> bool:
    """With None, whether no deterministic algorithm meets the consistency."""
    if all(len(row.ends) == 1 for row in game.rows):
        return bool(beat_by_margins(game, gamma).value < 0)
    note_fronts(game, control, gamma or Fraction(0))
    return True
