"""The double oracle: algorithms from best replies, inputs from the mixture's worst cases.

Inputs join by length. The game is solved up to a *horizon*, its mixture is played on by a fallback
algorithm, and the horizon grows only if a longer input then does worse. Lower-bound constructions
bind on short prefixes, so most of a long game never reaches the LP.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from solvers.game.bounds import Bounds
from solvers.game.control import Control
from solvers.game.floats import FloatGame, to_float
from solvers.game.flow import Column, Flow, play, route
from solvers.game.game import Game
from solvers.game.induction import exact_reply
from solvers.game.stage import Array
from solvers.model.errors import InputError, RulesError
from solvers.randomized.generation import TOLERANCE, Adversary, generate, row_totals
from solvers.randomized.master import Master
from solvers.randomized.recovery import ExactMaster
from solvers.randomized.ties import tied_columns

WIDTH = Fraction(1, 10**9)
"""The widest interval that a finished solve returns."""
EXACT_EFFORT = 300_000_000
"""The work that exact recovery may take before an interval will do, in rough inner-loop steps."""
_FIRST_HORIZON = 16


class _Unaffordable(Exception):
    """Exact recovery has used up its effort."""


class Oracle:
    """One solve of the randomized game. ``bounds`` holds whatever has been certified.

    A game with consistency needs ``kept``, a mixture that meets all the rows without γ.
    """

    def __init__(self, game: Game, control: Control, kept: Flow | None = None) -> None:
        assert kept or not game.family.consistency
        self._kept = kept or []
        self.game, self.control, self.bounds = game, control, Bounds(game)
        self.floats = FloatGame(game)
        self.fallback = self.floats.greedy()
        self._safe = [self.fallback]
        zero = {number: Fraction(1) for number, row in enumerate(game.rows) if not row.optimum}
        if zero and not kept:
            # Nothing beats OPT, so the best reply to these inputs scores 0 on each, if any does.
            self._safe.insert(0, exact_reply(game, zero))
            if self._safe[0].value < 0:
                raise InputError(
                    "no algorithm has a finite ratio: "
                    "each does worse than 0 on an input whose OPT is 0"
                )
        self._masters: list[Master] = []
        self._adversary = Adversary(self.floats)
        self._effort: float = EXACT_EFFORT
        self.rounds_weights = True
        """Whether floats that are rounded may stand as the adversary."""

    def safe_flow(self) -> Flow:
        """An algorithm that meets the rows without γ. Without consistency, it is deterministic."""
        if self._kept:
            return self._kept
        return [(c, Fraction(1)) for c in play(self.game, self._safe, self.game.tree.height)]

    def run(self, exact: bool, seed: tuple[list[Column], Array] | None = None) -> None:
        """Close the gap. ``seed`` is a solution of the whole LP: its columns and its duals."""
        horizon, columns = self.game.tree.height, seed[0] if seed else []
        if not seed and not self._kept:  # Playing on greedily would break a requirement.
            horizon = self._grown(int(self.floats.depth[self.floats.positive].min()))
        while True:
            master = self._solve_floats(horizon, columns, seed[1] if seed else None)
            flow, horizon = self._played_on(master)
            if flow is None:
                if self._recover(master, exact):
                    return
                horizon = self._grown(2 * master.horizon)
                flow = route(self.game, master.weights(), self.fallback, horizon)
            columns = [column for column, _ in flow]

    def estimate(self, columns: list[Column]) -> tuple[float, Array, list[Column]]:
        """γ, the weights on rows and the columns in use, in floats and with no proof.

        ``columns`` may come from the estimate of a game with the same states.
        """
        master = self._solve_floats(self.game.tree.height, columns, None)
        return master.value, master.duals, [column for column, _ in master.weights()]

    def certify_progress(self) -> None:
        """Make exact bounds of the floats at hand."""
        self.control.report("certifying the bounds so far")
        self.bounds.offer_float_weights(self._adversary.best[1])
        weights = next((w for master in reversed(self._masters) if (w := master.weights())), [])
        self.bounds.offer_flow(route(self.game, weights, self.fallback, self.game.tree.height))
        # Rounding may break a tight requirement, and a little of the safe mixture mends it.
        for share in (1e-12, 1e-9, 1e-6) if self._kept else ():
            mixed = [*weights, *((column, share * float(x)) for column, x in self._kept)]
            self.bounds.offer_flow(route(self.game, mixed, self.fallback, self.game.tree.height))
        self.bounds.offer_flow(self.safe_flow())

    def _grown(self, horizon: int) -> int:
        return min(max(horizon, _FIRST_HORIZON), self.game.tree.height)

    def _solve_floats(self, horizon: int, columns: list[Column], duals: Array | None) -> Master:
        master = Master(self.floats, horizon)
        self._masters = [*self._masters[-1:], master]
        master.add([*columns, *play(self.game, self._safe, horizon), *dict(self._kept)])
        adversary = self._adversary
        inside = self.floats.positive & (self.floats.depth <= horizon)
        longest = inside & (self.floats.depth == self.floats.depth[inside].max())
        for weights in (inside, longest) if duals is None else (duals, inside):
            if weights[inside].any():
                reply = adversary.offer(weights)
                master.add(play(self.game, [reply, self.fallback], horizon))
                if weights is inside and duals is None and len(self.game.tree.segments) > 1:
                    master.add(tied_columns(reply, horizon, self.control))
        generate(master, adversary, self.fallback, self.control, settle=False)
        return master

    def _played_on(self, master: Master) -> tuple[Flow | None, int]:
        """The master's mixture up to the first doubled horizon where it fails, if there is one."""
        horizon = master.horizon
        flow = route(self.game, master.weights(), self.fallback, horizon)
        targets = np.where(self.floats.positive, master.value, 0)
        slack = 100 * TOLERANCE * max(1, abs(master.value))
        while horizon < self.game.tree.height:
            self.control.tick("looking for a worse input")
            horizon = self._grown(2 * horizon)
            flow = route(self.game, flow, self.fallback, horizon)
            totals = row_totals(self.floats, ((column, float(x)) for column, x in flow))
            new = (self.floats.depth > master.horizon) & (self.floats.depth <= horizon)
            if (totals < targets - slack)[new].any():
                return flow, horizon
        return None, horizon

    def _recover(self, master: Master, exact: bool) -> bool:
        """Certify the master's solution. False if a longer input is worse after all."""
        if not exact:
            try:
                return self._recover_exactly(master)
            except _Unaffordable:
                self.certify_progress()
                if (gap := self.bounds.gap) is not None and gap <= WIDTH:
                    return True
        self._effort = np.inf
        return self._recover_exactly(master)

    def _recover_exactly(self, master: Master) -> bool:
        game, bounds, adversary = self.game, self.bounds, self._adversary
        if not (self.rounds_weights and self._simple_adversary()):
            generate(master, adversary, self.fallback, self.control, settle=True)
        tight = int((master.duals > 0).sum())
        states = sum(
            s.total for n, s in game.stages.items() if game.tree.depth[n] <= master.horizon
        )

        def spend(effort: int = tight**3 // 8 + 100 * len(master.rows)) -> None:
            self.control.tick("solving in exact arithmetic", 0.0)
            self._effort -= effort
            if self._effort < 0:
                raise _Unaffordable

        spend()
        exact = ExactMaster(master, play(game, self._safe, master.horizon), spend)
        exact.add(dict(self._kept))
        while True:
            gamma, weights, duals = exact.optimise()
            if bounds.adversary is not None and bounds.adversary.gamma == gamma:
                break
            spend(states)
            reply = bounds.offer_weights(duals, keep_reply=True)
            if reply.value == gamma:
                break
            exact.add(play(game, [reply, self.fallback], master.horizon))
        self.control.report("replaying the algorithm", 0.0)
        bounds.offer_flow(route(game, weights, self.fallback, game.tree.height))
        if bounds.gap != 0 and master.horizon == game.tree.height:
            raise RulesError("the array version of the rules disagrees with the exact rules")
        return bounds.gap == 0

    def _simple_adversary(self) -> bool:
        """Try the best weights as short fractions: a symmetric game's are, unlike a basis's."""
        value, weights = self._adversary.best
        simple = {
            row: Fraction(weight).limit_denominator(10**5)
            for row, weight in enumerate(weights.tolist())
            if weight > 1e-9
        }
        if any(abs(weights[row] - float(w)) > 1e-13 for row, w in simple.items()):
            return False
        return bool(abs(to_float(self.bounds.offer_weights(simple).value) - value) <= TOLERANCE)
