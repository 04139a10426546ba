"""From a problem and a family to certified ratios."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from solvers.game.bounds import AlgorithmSide
from solvers.game.control import Control, Progress, TimeLimitError
from solvers.game.deterministic import NoneIsConsistent, best_deterministic
from solvers.game.floats import FloatGame
from solvers.game.game import Game
from solvers.game.replay import mixture
from solvers.game.solution import Score, Solution
from solvers.game.watch import SLACK, finishing, heeds_seconds
from solvers.model.errors import InputError, InputWarning, LimitError, RulesError
from solvers.model.exact import Interval
from solvers.model.family import Family
from solvers.model.problem import Problem
from solvers.model.terms import Terms, terms_of
from solvers.randomized.consistency import meet_consistency, multipliers
from solvers.randomized.oracle import Oracle

METHODS = ("auto", "lp", "columns")


@heeds_seconds
def solve_game(
    problem: Problem,
    family: Family,
    *,
    method: str = "auto",
    solver: str | None = None,
    exact: bool = False,
    seconds: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """Find the best randomized and deterministic ratios of a problem on a family.

    ``method`` is "lp" (the whole LP, by the PuLP back end ``solver``), "columns" or "auto". The
    bounds meet unless that is unaffordable, and then lie within 1e-9; ``exact`` insists. After
    ``seconds``, or at an interrupt, the bounds so far are certified and marked as unfinished.
    If no algorithm meets the family's consistency, an ``InputError`` says so.
    """
    check_method(method, solver)
    control = Control(seconds, progress)
    # There is nothing to certify without a game, so building it always gets a moment.
    building = control.within(None if seconds is None else max(seconds, SLACK))
    game = Game(problem, family, max_states=max_states, control=building)
    terms = terms_in(game)
    kept = meet_consistency(game, control, terms) if family.consistency else None
    oracle, method = Oracle(game, control, kept), chosen(game, method, solver)
    solved = False
    try:
        close_gap(oracle, method, solver, exact)
        solved = True
        best = deterministic_side(oracle)
    except NoneIsConsistent:
        solution = solution_of(oracle, None, True, method, terms)
        return replace(solution, deterministic_impossible=True)
    except (TimeLimitError, KeyboardInterrupt):
        with finishing():
            if not solved:
                oracle.certify_progress()
            return solution_of(oracle, None, False, method, terms)
    with finishing():
        return solution_of(oracle, best, True, method, terms)


def terms_in(game: Game) -> Terms:
    """The terms of a game's bounds."""
    zero = bool(game.family.consistency) and not all(r.optimum or r.required for r in game.rows)
    return replace(terms_of(game.problem, game.expansion.paths), zero=zero)


def deterministic_alone(game: Game, control: Control, symbolic: bool = False) -> AlgorithmSide:
    """The best deterministic algorithm, with no LP. It may raise ``NoneIsConsistent``."""
    if game.family.consistency:
        best = best_deterministic(FloatGame(game), [], control, symbolic)
    elif (oracle := Oracle(game, control)).floats.positive.any():
        best = best_deterministic(oracle.floats, oracle.safe_flow(), control, symbolic)
    else:
        oracle.bounds.offer_flow(oracle.safe_flow())
        best = oracle.bounds.algorithm
    if best is None:
        raise LimitError("with chance in the inputs, this game is too large for that question")
    return best


def chosen(game: Game, method: str, solver: str | None) -> str:
    """The method that "auto" stands for."""
    if method != "auto":
        return method
    return "lp" if solver is not None or _suits_whole_lp(game) else "columns"


def check_method(method: str, solver: str | None) -> None:
    """Refuse a method that does not exist, or that takes no solver."""
    if method not in METHODS:
        raise InputError(f"method is {method!r}; use one of {', '.join(METHODS)}")
    if solver is not None and method == "columns":
        raise InputError("a solver is chosen for the whole LP only; use --method lp")


def close_gap(oracle: Oracle, method: str, solver: str | None, exact: bool) -> None:
    """Solve the randomized game."""
    if not oracle.floats.positive.any():
        oracle.bounds.offer_flow(oracle.safe_flow())
    elif method == "lp":
        from solvers.randomized.whole_lp import FlowLp

        oracle.run(exact, FlowLp(oracle.floats, oracle.control).solve(solver))
    else:
        oracle.run(exact)


def _suits_whole_lp(game: Game) -> bool:
    """Many inputs with few states each: nearly every column would be generated anyway."""
    return len(game.rows) >= 200 and game.state_count <= 20 * len(game.rows) <= 200_000


def deterministic_side(oracle: Oracle, symbolic: bool = False) -> AlgorithmSide | None:
    """The best deterministic algorithm, once the randomized game is solved."""
    side, segments = oracle.bounds.algorithm, oracle.game.tree.segments
    if side is None:
        return None
    if len(side.flow) == len(segments) and (
        oracle.bounds.gap == 0 or not oracle.floats.positive.any()
    ):
        return side
    return best_deterministic(oracle.floats, oracle.safe_flow(), oracle.control, symbolic)


def solution_of(
    oracle: Oracle, best: AlgorithmSide | None, finished: bool, method: str, terms: Terms
) -> Solution:
    """What the oracle has certified, with the ``best`` deterministic algorithm if it is known."""
    game, algorithm, adversary = oracle.game, oracle.bounds.algorithm, oracle.bounds.adversary
    if algorithm is None:
        raise RulesError("an algorithm beats an optimum of 0; optimum() must be the best score")
    rows = [row for row in game.rows if not row.required]  # The requirements come last.
    pairs = zip(rows, algorithm.expected, strict=False)
    beaten = any(game.sign * (expected - row.optimum) > 0 for row, expected in pairs)
    if beaten and not game.problem.measured_against:
        advice = (
            'if it is not meant to be OPT, name it, as in measured_against = "the promised OPT"'
        )
        warnings.warn(f"an algorithm beats optimum(); {advice}", InputWarning, 3)
    weights = adversary.weights if adversary else {}
    chances = {row: weight * abs(game.rows[row].scale) for row, weight in weights.items()}
    required = {row: chances.pop(row) for row in weights if row >= len(rows)}
    total, zero = sum(chances.values()), Fraction(0)
    scores = tuple(
        Score(
            row.input,
            row.optimum,
            algorithm.expected[number],
            chances[number] / total if number in chances else zero,
            weights.get(number, zero) if row.optimum else zero,
        )
        for number, row in enumerate(rows)
    )
    ends = (game.sign * algorithm.gamma, game.sign * (algorithm.gamma + (oracle.bounds.gap or 0)))
    return Solution(
        objective=game.problem.objective,
        randomized=Interval(*sorted(ends)),
        deterministic=None if best is None else game.sign * best.gamma,
        mixture=mixture(game, algorithm.flow),
        scores=scores,
        finished=finished,
        method=method,
        size={"nodes": len(game.tree) - 1, "states": game.state_count, "inputs": len(rows)},
        terms=terms,
        deterministic_policy=None if best is None else mixture(game, best.flow)[0],
        peak_states=game.peak_states,
        multipliers=multipliers(game.sign, game.rows, required, total),
    )
