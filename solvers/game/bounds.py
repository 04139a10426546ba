"""The best exact bound found so far on each side. Only what passes through here is reported."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from solvers.game.flow import Flow
from solvers.game.game import Game
from solvers.game.induction import Reply, exact_reply
from solvers.game.replay import expected_scores
from solvers.game.stage import Array
from solvers.model.errors import RulesError
from solvers.model.exact import is_symbolic, quotient


@dataclass(frozen=True)
class AlgorithmSide:
    """A flow, its E[ALG] on each row, and the γ that it guarantees."""

    gamma: Fraction
    flow: Flow
    expected: list[Fraction]


@dataclass(frozen=True)
class AdversarySide:
    """Weights on rows that add up to 1 where OPT > 0, and the γ that nothing beats under them."""

    gamma: Fraction
    weights: Mapping[int, Fraction]


class Bounds:
    """Each side is replaced in one assignment, so an interrupt never leaves it half updated."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self.algorithm: AlgorithmSide | None = None
        self.adversary: AdversarySide | None = None

    def offer_flow(self, flow: Flow) -> None:
        """Replay a flow, and keep it if it is valid and the best so far."""
        expected = expected_scores(self._game, flow)
        pairs = zip(self._game.rows, expected, strict=True)
        scaled = [(row.optimum, row.scale * e - row.floor) for row, e in pairs]
        if all(optimum or total >= 0 for optimum, total in scaled):
            gamma = min((total for optimum, total in scaled if optimum), default=self._game.sign)
            if self.algorithm is None or gamma > self.algorithm.gamma:
                self.algorithm = AlgorithmSide(quotient(gamma), flow, expected)

    def offer_weights(self, weights: Mapping[int, Fraction], keep_reply: bool = False) -> Reply:
        """Find the exact best reply to weights, and keep them if they are the best so far."""
        total = sum(weight for row, weight in weights.items() if self._game.rows[row].optimum)
        weights = {row: weight / total for row, weight in weights.items() if weight > 0}
        reply = exact_reply(self._game, weights, keep_reply)
        if self.adversary is None or reply.value < self.adversary.gamma:
            self.adversary = AdversarySide(reply.value, weights)
        return reply

    def offer_float_weights(self, weights: Array) -> None:
        """Round weights so that the probabilities they stand for are short fractions."""
        rounded = {}
        for row, weight in enumerate(weights.tolist()):
            if weight > 1e-18:
                scale = abs(self._game.rows[row].scale)
                probability = Fraction(weight) * (
                    Fraction(float(scale)) if is_symbolic(scale) else scale
                )
                shift = (
                    56 - probability.numerator.bit_length() + probability.denominator.bit_length()
                )
                grain = Fraction(2) ** shift
                rounded[row] = round(probability * grain) / grain / scale
        self.offer_weights(rounded)

    @property
    def gap(self) -> Fraction | None:
        """The distance between the sides, once there are both."""
        if self.algorithm is None or self.adversary is None:
            return None
        if self.adversary.gamma < self.algorithm.gamma:
            raise RulesError("the array version of the rules disagrees with the exact rules")
        return self.adversary.gamma - self.algorithm.gamma
