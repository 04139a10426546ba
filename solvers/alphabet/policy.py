"""An algorithm for every sequence over an alphabet, as a finite automaton with coins."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from solvers.game.control import Control
from solvers.model.exact import quotient
from solvers.model.situations import Label, Situation, Situations


class Reply(NamedTuple):
    """In the slot ``source``, with this probability, make the named move and take ``target``."""

    source: int
    name: str
    target: int
    probability: Fraction


class Transition(NamedTuple):
    """The answer to an arrival, and the next node. There is none where every input has ended."""

    node: int | None
    replies: tuple[Reply, ...]


class PolicyNode(NamedTuple):
    """At a ``separate`` node, the guarantee holds even if the adversary is shown the slot."""

    transitions: Mapping[Label, Transition]
    separate: bool = False


Policy = Sequence[PolicyNode]
"""The nodes. A node depends only on what was shown, and the slot within it on the coins too."""


def holds(
    situations: Situations, policy: Policy, gamma: Fraction, most: int, control: Control
) -> bool:
    """Whether E[ALG] ≥ γ·OPT on every input is shown, exactly, within so many distributions."""
    margins: dict[Any, Fraction | None] = {}

    def margin(node: int, situation: Situation, mix: frozenset[Any]) -> Fraction | None:
        """The least that the inputs which go on from here add to E[ALG] − γ·OPT."""
        if policy[node].separate and len(mix) > 1:
            parts = [p * (margin(node, situation, frozenset({(own, 1)})) or 0) for own, p in mix]
            return quotient(sum(parts))
        if (key := (node, situation, mix)) in margins:
            return margins[key]
        if len(margins) > most:
            raise OverflowError
        control.tick("evaluating the algorithm exactly")
        found = []
        for label, (step, after, ends) in situations.arrivals(situation).items():
            following, replies = policy[node].transitions[label]
            paid, reached = Fraction(0), defaultdict[Any, Fraction](Fraction)
            for (slot, state), chance in mix:
                moves = {move.name: move for move in step.replies(state)}
                for reply in (reply for reply in replies if reply.source == slot):
                    paid += chance * reply.probability * moves[reply.name].payoff
                    reached[reply.target, moves[reply.name].state] += chance * reply.probability
            if sum(reached.values()) != 1:
                raise OverflowError
            if ends:
                score = paid + sum(p * step.value(state) for (_, state), p in reached.items())
                found += [score - gamma * optimum for optimum in ends]
            later = (
                None if following is None else margin(following, after, frozenset(reached.items()))
            )
            found += [] if later is None else [paid + later]
        margins[key] = min(found, default=None)
        return margins[key]

    try:
        start = frozenset({((0, situations.start), Fraction(1))})
        return (margin(0, situations.root, start) or 0) >= 0
    except OverflowError:
        return False
