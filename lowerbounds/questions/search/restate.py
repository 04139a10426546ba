"""Restating a found instance in powers of one ε, so that its limit can be certified."""

from __future__ import annotations

import itertools
import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

from lowerbounds.answers.answer import Answer
from lowerbounds.evidence.symbolic import SymbolicResult
from lowerbounds.questions.solve import solve
from solvers.model.errors import InputWarning, LowerboundsError
from solvers.model.exact import exact_text, plain_number

MAX_STATES = 1_500
_NEAR = Fraction(1, 50)
_TRIAL = Fraction(1, 10**12)
_ANCHORS = [0, 1], sorted({Fraction(p, q) for q in (2, 3, 4) for p in range(q + 1)})
"""What a number may tend to: first the ends of a share's range, then simple sizes."""
_TEXT = "name", "label", "covers", "title", "problem"


def restated(found: Any, deterministic: bool) -> SymbolicResult | None:
    """The simplest restatement tried whose certified limit is as hard as the found ratio."""
    sign, problem = 1 if found.objective == "gain" else -1, found.instance.problem
    rules = type(problem) if "weights" in found.instance.data else problem

    def ratio(result: Answer) -> Fraction | None:
        hard: Fraction | None = result.hard_side("deterministic" if deterministic else "randomized")
        return hard

    if found.size["states"] > MAX_STATES or (bar := ratio(found)) is None:
        return None
    for data in _candidates(found.instance.data):
        with warnings.catch_warnings(), suppress(LowerboundsError):  # A guess may break the rules.
            warnings.simplefilter("ignore", InputWarning)
            trial = ratio(solve(data, {"eps": _TRIAL}, problem=rules))
            if trial is not None and sign * (trial - bar) < 1e-9:
                result: SymbolicResult = solve(data, problem=rules, symbolic="eps")
                limit = result.deterministic_limit if deterministic else result.limit
                if limit is not None and sign * (limit - bar) <= 0:
                    return result
    return None


def _candidates(data: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    free = {key: data[key] for key in ("sequences", "weights") if key in data}
    numbers: list[Fraction] = []
    _rewritten(free, numbers.append)
    seen = []
    for anchors in _ANCHORS:
        gaps = {abs(number - anchor) for number in numbers for anchor in anchors}
        gaps |= {1 / number for number in numbers if number}
        small = sorted(float(gap) for gap in gaps if 1e-300 < gap < _NEAR)[:3]
        units = small + [math.sqrt(least) for least in small[:1]]
        for most, bare, unit in itertools.product((4, 12, 100), (True, False), units):
            guess = _rewritten(free, partial(_formula, anchors, unit, most, bare))
            if guess not in seen:
                seen.append(guess)
                yield {**data, **guess}


def _rewritten(value: Any, change: Callable[[Fraction], Any]) -> Any:
    """Data with each of its numbers changed. Counts are not text, and so they stay."""
    if isinstance(value, Mapping):
        return {k: v if k in _TEXT else _rewritten(v, change) for k, v in value.items()}
    if isinstance(value, list):
        return [_rewritten(entry, change) for entry in value]
    try:
        return change(plain_number(value, 300)) if isinstance(value, str) else value
    except LowerboundsError:
        return value


def _formula(anchors: Any, unit: float, most: int, bare: bool, number: Fraction) -> str:
    """A number as a + c·ε^k, where ε is about ``unit`` and c has a denominator up to ``most``.

    With ``bare``, a term that vanishes has c = ±1.
    """
    anchor = next((anchor for anchor in anchors if abs(number - anchor) < _NEAR), None)
    if not (rest := number - (anchor or 0)):
        return exact_text(number)
    order = round(math.log(abs(rest), unit))
    order = min(order, 0) if anchor is None else max(order, 1)
    size = Fraction(1 if bare and order > 0 else abs(rest) / unit**order)
    factor = size.limit_denominator(most) or Fraction(1, round(1 / size))
    return f"{anchor or 0} {'+' if rest > 0 else '-'} {factor}*eps^({order})"
