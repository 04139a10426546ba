"""Small LPs over a cone, in exact arithmetic. The constant term is an unknown too, numbered 0."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from solvers.model.exact import is_symbolic
from solvers.model.linear import Form, plus
from solvers.model.real.branches import Row

_SLACK = -1


class Optimum(NamedTuple):
    """The ``value`` at a ``point``, with a weight for each row; or None, and a ray for a point."""

    value: Any
    point: Form
    weights: list[Any]


def maximum(objective: Form, rows: Sequence[Form], cap: Form) -> Optimum:
    """The largest objective where each row is at least 0, and ``cap`` is at most 1.

    This is the simplex method with Bland's rule, from 0, where each unknown has two signed parts.
    """
    forms = [*rows, plus({}, cap, -1), objective]
    unknowns = sorted({k for form in forms for k in form})
    rational = not any(map(_is_irrational, forms))
    own = _fmpq if rational else (lambda number: number + Fraction(0))
    *table, costs = (
        [own(side * form.get(k, 0)) for k in unknowns for side in (1, -1)] + [own(n == len(rows))]
        for n, form in enumerate(forms)
    )
    width = 2 * len(unknowns)
    outside, basic = list(range(width)), list(range(width, width + len(table)))

    def point(values: dict[int, Any]) -> Form:
        parts = (
            (k, values.get(2 * n, 0) - values.get(2 * n + 1, 0)) for n, k in enumerate(unknowns)
        )
        return {k: _fraction(value) for k, value in parts}

    while rising := [n for n in range(width) if costs[n] > 0]:
        column = min(rising, key=outside.__getitem__)
        limits = [
            (row[-1] / -row[column], basic[n], n) for n, row in enumerate(table) if row[column] < 0
        ]
        if not limits:
            ray = {basic[n]: row[column] for n, row in enumerate(table)} | {outside[column]: 1}
            return Optimum(None, point(ray), [])
        leaving = min(limits)[2]
        pivot, table[leaving][column] = table[leaving][column], own(-1)
        new = table[leaving] = [entry / -pivot for entry in table[leaving]]
        for row in (*table, costs):
            if row is not new and (factor := row[column]):
                row[column] = own(0)
                row[:] = [a + factor * b if b else a for a, b in zip(row, new, strict=True)]
        outside[column], basic[leaving] = basic[leaving], outside[column]
    weights = dict(zip(outside, costs, strict=False))
    values = {variable: row[-1] for variable, row in zip(basic, table, strict=True)}
    duals = [-_fraction(weights.get(width + n, 0)) for n in range(len(rows))]
    return Optimum(_fraction(costs[-1]), point(values), duals)


def solution(rows: Sequence[Row]) -> Optimum:
    """A point that satisfies the rows, if the value is positive; and else a lemma's weights."""
    forms = [form | {_SLACK: -1} if strict else form for form, strict in (*rows, Row({0: 1}, True))]
    return maximum({_SLACK: 1}, forms, {_SLACK: 1})


def cancelling(forms: Sequence[Form]) -> list[Any]:
    """The sizes of weights under which forms add up to 0, by elimination without fractions."""
    pivots: list[tuple[int, Form]] = []
    for number, form in sorted(enumerate(forms), key=lambda entry: _is_irrational(entry[1])):
        own = form | {~number: 1}  # The negative keys keep the weights.
        for unknown, pivot in pivots:
            if unknown in own:
                scaled = own if pivot[unknown] == 1 else plus({}, own, pivot[unknown])
                own = plus(scaled, pivot, -own[unknown])
        if (unknown := max(own)) >= 0:
            pivots.append((unknown, own if own[unknown] > 0 else plus({}, own, -1)))
            continue
        weights = [abs(own.get(~n, 0)) for n in range(len(forms))]
        common = math.gcd(*weights) if all(type(weight) is int for weight in weights) else 1
        return [weight // common for weight in weights] if common > 1 else weights
    return [0] * len(forms)


def _is_irrational(form: Form) -> bool:
    return any(map(is_symbolic, form.values()))


def _fmpq(number: Any) -> Any:
    return fmpq(int(number.numerator), number.denominator)


def _fraction(number: Any) -> Any:
    return Fraction(int(number.p), int(number.q)) if type(number) is fmpq else number + Fraction(0)
