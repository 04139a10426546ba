"""The hard side on ranges: one input, played on plain numbers or on functions of a small ε."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from solvers.model.errors import CheckError
from solvers.model.exact import quotient, varies
from solvers.model.problem import Problem, optima_of, sign_of
from solvers.model.ranges import Fields, Ranges
from solvers.model.real.forms import mapped
from solvers.model.real.play import Makers, Play, items_of
from solvers.model.signs import Signs


def ratio_on(problem: Problem, ranges: Ranges, makers: Makers, sequence: Sequence[Fields]) -> Any:
    """The ratio on an input or, if that has an ε, its limit. It is infinite where there is none."""
    numbers = (number for fields in sequence for number in fields.values())
    if (small := next(filter(varies, numbers), None)) is None:
        return _ratio(problem, ranges, makers, sequence)
    with (signs := Signs(small.variable)).noting():
        ratio = _ratio(problem, ranges, makers, sequence)
    point = signs.widest() / 7

    def at(number: Any) -> Any:
        return number.at(point) if varies(number) else number

    plain = [{key: mapped(own, at) for key, own in fields.items()} for fields in sequence]
    if "text" in signs.provisos or _ratio(problem, ranges, makers, plain) != at(ratio):
        raise CheckError("the code reads a number's text or type, so the limit is not shown")
    if not varies(ratio):
        return ratio
    return ratio.sign() * math.inf if ratio.limit() is None else ratio.limit()


def _ratio(
    problem: Problem, ranges: Ranges, makers: Makers, sequence: Sequence[Mapping[str, Any]]
) -> Any:
    if not ranges.has(sequence):
        raise CheckError("the sequence is no input: it leaves the ranges, the order or the length")
    play, sign = Play(problem, makers, False), sign_of(problem)
    score = play.score_on(sequence)
    play.check_unswayed()
    (optimum,) = optima_of(problem, items_of(problem, sequence), [len(sequence)])
    return (
        quotient(score, optimum)
        if optimum
        else -sign * math.inf
        if sign * score < 0
        else quotient(1)
    )
