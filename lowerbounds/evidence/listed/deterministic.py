"""Deterministic play alone on listed sequences: its best ratio, or a verdict on a target."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.limits import with_limit
from lowerbounds.answers.question import Question, Settings
from lowerbounds.evidence.listed.tables import deterministic_sections
from lowerbounds.evidence.mixtures import replay_steps, run_data
from lowerbounds.instances.instance import Instance
from lowerbounds.showing.page import Section
from lowerbounds.showing.tables import Table
from solvers.game.control import STOPPED, TimeLimitError
from solvers.game.deterministic import NoneIsConsistent
from solvers.game.game import Game
from solvers.game.replay import mixture
from solvers.game.solution import Policy
from solvers.listed.solve import deterministic_alone, terms_in
from solvers.model.bounds import Bound, between, no_ratio
from solvers.model.exact import exact_text
from solvers.model.terms import Terms


def answer(question: Question, settings: Settings) -> Answer:
    """Minimax by backward induction."""
    instance, target, control = question.instance, question.target, settings.control()
    try:
        game = Game(
            instance.problem, instance.family, max_states=settings.max_states, control=control
        )
        best = deterministic_alone(game, control)
    except (TimeLimitError, KeyboardInterrupt):
        terms = Terms(target=target)
        return _Listed(instance, terms, (), question.asked, None, 0, unfinished=STOPPED)
    except NoneIsConsistent:
        found = None
    else:
        found = game.sign * best.gamma, mixture(game, best.flow)[0]
    return ratio_alone(instance, replace(terms_in(game), target=target), game, found)


def ratio_alone(
    instance: Instance, terms: Terms, game: Game, found: tuple[Fraction, Policy] | None
) -> Answer:
    """The answer from the best ratio and its algorithm, or from None if none is consistent."""
    bounds, policy = [no_ratio("deterministic", game.sign)], None
    if found:
        (ratio, policy), target = found, terms.target
        bounds = between("deterministic", ratio, ratio, game.sign)
        if target is not None and game.sign * ratio > game.sign * target:
            del bounds[0]
        elif target is not None:
            bounds, policy = [Bound("deterministic", "hard", target)], None
    return _Listed(instance, terms, tuple(bounds), ("deterministic",), policy, game.peak_states)


class SidesResult(Answer):
    """A verdict on a target, or ratios of which each side is certified on its own."""

    @property
    def settled(self) -> bool:
        """Whether it is found that the adversary can force no more on deterministic play."""
        return self._value("deterministic", "achieved") is not None

    def _claim(self) -> dict[str, Any]:
        """The start of the certificate."""
        claim: dict[str, Any] = (
            {"deterministic": "impossible"} if self.deterministic_impossible else {}
        )
        if (target := self.terms.target) is None:
            ends = {
                "deterministic": self.ends_data("deterministic"),
                "randomized": self.ends_data("randomized"),
            }
            return self._head("ratios", ends | claim)
        claim |= {"target": exact_text(target), "forced": self.forced}
        return self._head(
            "target", claim | ({} if self.forced else {"achieved": exact_text(self.guarantee)})
        )

    def _tables(self) -> list[Table]:
        asked = (
            ("Ratio", self.bound) if self.terms.target is None else ("Target", self.terms.target)
        )
        return [
            Table("The answer", [asked[0], "Result"], [(asked[1], self.summary().split("\n")[0])])
        ]


@dataclass(frozen=True, repr=False)
class _Listed(SidesResult):
    _policy: Policy | None
    _states: int
    strategy, adversary = None, ()

    def _data(self) -> dict[str, Any]:
        return {"strategy_nodes": None, "adversary": []}

    def _certificate(self) -> dict[str, Any]:
        own = {"moves": list(map(run_data, self._policy.runs))} if self._policy else {}
        steps = replay_steps([self._policy] if self._policy else [])
        return with_limit(self._claim() | {"deterministic": own}, self._states, steps)

    def _sections(self) -> list[Section]:
        hard = any(bound.side == "hard" for bound in self._bounds)
        return deterministic_sections(self.instance, self._policy, hard)
