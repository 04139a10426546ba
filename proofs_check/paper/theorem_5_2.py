"""Theorem 5.2 and Appendix C: randomized algorithms for additive rewards."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from lowerbounds.interfaces.algorithm import Algorithm, Decision, Mixture
from lowerbounds.questions.run import run
from proofs_check import Evidence, argument, claim, fact, game_value
from proofs_check.paper.model import HALF
from proofs_check.paper.results import switch
from proofs_check.paper.results.steps import STANDING, argued
from proofs_check.paper.section_5_1 import large, small


class _Switch(Algorithm):
    """Hire agent 1, and from a given arrival on hire the small agents in its place."""

    def __init__(self, arrival: float) -> None:
        self._arrival = arrival

    def step(self, number: int, agent: Any, team: Mapping[int, Any]) -> Decision:
        if number == 1:
            return Decision(hire=self._arrival > 1)
        switched = number >= self._arrival
        return Decision(hire=switched, dismiss=[1] if switched and 1 in team else [])


@claim(
    "theorem-5.2",
    expect="refuted",
    note="The printed proof treats keeping and dismissing agent 1 as alternatives, but an "
    "algorithm can mix them. The sketch's n = ε²/2 + 1 is a slip for 1/(2ε²) + 1. The evidence "
    f"here is that of result-switch. {STANDING} The refutation also has a machine-checked proof, "
    "which --coq FILE.v writes and this command does not compile: a variant of `switch`, which "
    "plays MAX while OPT ≤ 2V, is 4/7-competitive on all rational inputs.",
    in_words=argued(switch.IN_WORDS),
    repair="The instance gives 3/4 in place of 1/2, and its value seems to tend to e/(e+1).",
)
def no_randomized_ratio_above_half() -> Iterator[Evidence]:
    """No randomized algorithm has a competitive ratio above 1/2."""
    # A broken link must not pass for a counterexample to the paper.
    chain = [argument(link) for link in switch.four_sevenths()]
    yield from chain
    if all(chain) and switch.SIMPLE_RATIO > HALF:
        yield Evidence(
            "refuted",
            f"by these steps and those in words, `switch` is {switch.SIMPLE_RATIO}-competitive",
        )
    yield from map(argument, _printed_instance())


def _printed_instance() -> Iterator[Evidence]:
    for value in Fraction(1, 10), Fraction(1, 20):
        # The proof promises 1/2 + O(ε), so allow it a whole ε.
        text = f"the paper's instance at ε = {value} gives at most 1/2 + ε"
        yield game_value(text, "large-agent", {"eps": value}, at_most=HALF + value)
    for size in 4, 10, 20, 100:
        value = Fraction(1, size)
        counts = range(1, size**2 // 2 + 1)
        ahead = (k + 1 for k in counts if small(value, k) > large(value))
        arrivals = 1, float("inf"), next(ahead, float("inf"))
        witness = Mixture((Fraction(1, 3), partial(_Switch, arrival)) for arrival in arrivals)
        worst = run("large-agent", witness, {"eps": value}).worst_ratio
        yield fact(
            f"at ε = {value}, hiring the small agents only, keeping agent 1, or switching once the "
            "small ones are worth more, each with probability 1/3, has ratio exactly 2/3",
            worst is not None and worst.lower == worst.upper == Fraction(2, 3),
        )


@claim("theorem-5.2-repaired", expect="tested")
def no_randomized_ratio_above_three_quarters() -> Evidence:
    """No randomized algorithm has a competitive ratio above 3/4."""
    return game_value(
        "the paper's instance at ε = 1/20", "large-agent", {"eps": "1/20"}, at_most="3/4"
    )


@claim("claim-c.1", expect="refuted", repair="None is known; see theorem-5.2-repaired.")
def every_class_fails() -> Iterator[Evidence]:
    """Every algorithm of the class ALG_i has a negligible ratio on the prefix N_i."""
    for size in 10, 100:
        chance = Fraction(1, 4)
        mixture = Mixture(
            [(chance, partial(_Switch, 2)), (1 - chance, partial(_Switch, float("inf")))]
        )
        # It always hires agent 1, and holds chance·(i − 1) small agents on average at arrival i.
        i = next(i for i in range(2, size) if chance * (i - 1) > 1)
        ratio = run("large-agent", mixture, {"eps": Fraction(1, size)}).inputs[i - 1].ratio
        assert ratio is not None
        yield fact(
            f"at ε = 1/{size}, hiring agent 1 and, with probability 1/4, switching to the small "
            f"agents at arrival 2 is in ALG_{i}, and its ratio {ratio.lower} on N_{i} "
            "is at most 1/2 + ε",
            ratio.lower <= HALF + Fraction(1, size),
        )
