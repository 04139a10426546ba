"""Reading a certificate. The format is described in ``docs/certificates.md``."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from lowerbounds.fields import located
from lowerbounds.instance import Instance, read_instance
from solvers.errors import InputError, LimitError
from solvers.problem import Problem

FORMAT = 1
MAX_DIGITS = 200_000
"""Digits in one numerator or denominator, and in the common denominator of a distribution."""

_NUMBER = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?)(?:/(0*[1-9][0-9]*))?")


@dataclass(frozen=True)
class Algorithm:
    """A deterministic algorithm. Each of ``moves`` is (path from 0, first, last, names)."""

    probability: Fraction
    moves: list[tuple[int, int, int, tuple[str, ...]]]
    inherit: bool


@dataclass(frozen=True, repr=False)
class Certificate:
    """A claim on an instance's best randomized ratio, and the evidence for both of its ends."""

    instance: Instance
    lower: Fraction
    upper: Fraction
    adversary: list[tuple[int | None, int, Fraction]]
    """Each entry is (sequence from 0, length, probability)."""
    algorithms: list[Algorithm]


def read_certificate(data: Any, rules: type[Problem] | None = None) -> Certificate:
    """Check the form of a certificate's data, and convert it."""
    if _get(data, "format", int) != FORMAT:
        raise InputError(f"this release reads certificates of format {FORMAT}; upgrade lowerbounds")
    claim, adversary, algorithms = _get(data, "claim", Mapping), [], []
    described = _get(data, "instance", Mapping)
    with located("instance"):
        instance = read_instance(described, rules=rules)
    for number, entry in enumerate(_get(data, "adversary", list), 1):
        with located(f"adversary, entry {number}"):
            length, probability = _get(entry, "length", int), _number(entry, "probability")
            sequence = None if entry.get("sequence") is None else _get(entry, "sequence", int) - 1
            adversary.append((sequence, length, probability))
    for number, entry in enumerate(_get(data, "algorithms", list), 1):
        with located(f"algorithm {number}"):
            moves = list(map(_run, _get(entry, "moves", list)))
            inherit = "inherit" in entry and _get(entry, "inherit", bool)
            algorithms.append(Algorithm(_number(entry, "probability"), moves, inherit))
    _check_denominators([probability for _, _, probability in adversary])
    _check_denominators([algorithm.probability for algorithm in algorithms])
    with located("claim"):
        lower, upper = _number(claim, "lower"), _number(claim, "upper")
    return Certificate(instance, lower, upper, adversary, algorithms)


def _get(data: Any, key: str, kind: Any) -> Any:
    if not isinstance(data, Mapping) or key not in data:
        raise InputError(f"the key {key!r} is missing")
    if not isinstance(data[key], kind) or (isinstance(data[key], bool) and kind is not bool):
        raise InputError(f"{key!r} has the wrong type: {data[key]!r:.40}")
    return data[key]


def _number(data: Any, key: str) -> Fraction:
    text = str(_get(data, key, str | int))
    if max(map(len, text.split("/"))) > MAX_DIGITS:
        raise LimitError(f"{key!r} has over {MAX_DIGITS:,} digits")
    if not (match := _NUMBER.fullmatch(text)):
        raise InputError(f'{key!r} must be an exact number such as "75/86", and is {text!r:.40}')
    return Fraction(Decimal(match[1])) / Fraction(Decimal(match[2] or 1))


def _run(run: Any) -> tuple[int, int, int, tuple[str, ...]]:
    kinds = [type(part) for part in run] if isinstance(run, list) else []
    if kinds[:3] != [int] * 3 or set(kinds[3:]) != {str}:
        raise InputError(f"a move is [path, first, last, name, ...], and one is {run!r:.60}")
    return run[0] - 1, run[1], run[2], tuple(run[3:])


def _check_denominators(probabilities: list[Fraction]) -> None:
    common = 1
    for probability in probabilities:
        common = math.lcm(common, probability.denominator)
        if common.bit_length() > 4 * MAX_DIGITS:
            raise LimitError(
                f"the probabilities' common denominator has over {MAX_DIGITS:,} digits"
            )
