"""What every kind of certificate has. The formats are described in ``docs/certificates.md``."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from solvers.model.bounds import Bound, Whose, between, no_ratio
from solvers.model.errors import CheckError, InputError, LimitError
from solvers.model.exact import parts
from solvers.model.fields import Converter, located
from solvers.model.instance import Draft, Instance, Rules
from solvers.model.limits import RAISE, CheckLimits
from solvers.model.terms import Terms


class Verdict(NamedTuple):
    """What a checker returns, unless it raises ``CheckError``: the bounds that are shown."""

    instance: Instance
    terms: Terms
    bounds: list[Bound]


@dataclass(frozen=True)
class Certificate:
    """A certificate's data, the rules of the ``problem`` that it names, and how to read numbers."""

    data: Mapping[str, Any]
    problem: str
    rules: Rules
    limits: CheckLimits
    converter: Converter
    code: Callable[[Instance], tuple[Any, Any]]
    """For a claim about a player's code: its makers, and the name and object of an invariant."""

    @property
    def question(self) -> str | None:
        """Format 1 has none."""
        return get(self.data, "question", str) if self.data["format"] > 1 else None

    def instance(self) -> Instance:
        """Only the questions that heed "consistency" take that key."""
        heeded = self.question in ("robustness", "target", "ratios")
        described = get(self.data, "instance", Mapping)
        with located("instance"):
            return Draft(described, self.problem, self.rules, self.converter, heeded).build()

    def number(self, data: Any, key: str) -> Fraction:
        """A number that must be there."""
        text = get(data, key, str | int)
        with located(key):
            return self.converter.number(text)

    def ends(self, of: Whose, claim: Any, sign: int, optional: bool = False) -> list[Bound]:
        """The bounds that a claim's ``lower`` and ``upper`` ends stand for."""
        with located("claim"):
            lower, upper = (
                None if optional and claim.get(key) is None else self.number(claim, key)
                for key in ("lower", "upper")
            )
        return between(of, lower, upper, sign)

    def single_sides(self, sign: int) -> tuple[list[Bound], Fraction | None]:
        """What the questions "target" and "ratios" claim, and the target."""
        claim, target = get(self.data, "claim", Mapping), None
        if self.question == "target":
            with located("claim"):
                target = self.number(claim, "target")
                forced = get(claim, "forced", bool)
                value = target if forced else self.number(claim, "achieved")
            if not forced and sign * value <= sign * target:
                raise CheckError("the ratio that the algorithm achieves does not beat the target")
        if claim.get("deterministic") == "impossible":
            return [no_ratio("deterministic", sign)], target
        if target is not None:
            return [Bound("deterministic", "hard" if forced else "achieved", value)], target
        kinds: tuple[Whose, ...] = "randomized", "deterministic"
        stated = [(of, get(claim, of, Mapping | None) or {}) for of in kinds]
        if not (bounds := [b for of, ends in stated for b in self.ends(of, ends, sign, True)]):
            raise InputError("the certificate claims nothing")
        return bounds, None

    def check_denominators(self, probabilities: list[Fraction]) -> None:
        """Refuse numbers whose sum would pass the limit on digits."""
        common, digits = 1, self.limits.digits
        for probability in probabilities:
            common = math.lcm(common, parts(probability)[1])
            if common.bit_length() > 4 * digits:
                raise LimitError(f"the common denominator has over {digits:,} digits; {RAISE}")


def check_probabilities(probabilities: list[Fraction], whose: str) -> None:
    """Reject numbers that are no distribution."""
    if any(probability < 0 for probability in probabilities):
        raise CheckError(f"one of the {whose} probabilities is negative")
    if sum(probabilities) != 1:
        raise CheckError(f"the {whose} probabilities do not add up to 1")


def get(data: Any, key: str, kind: Any) -> Any:
    """The value of a key that must be there, with a type that it must have."""
    if not isinstance(data, Mapping) or key not in data:
        raise InputError(f"the key {key!r} is missing")
    if not isinstance(data[key], kind) or (isinstance(data[key], bool) and kind is not bool):
        raise InputError(f"{key!r} has the wrong type: {data[key]!r:.40}")
    return data[key]
