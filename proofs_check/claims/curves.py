"""Evidence from a certified ratio on an interval, compared with formulas at each of its points."""

from __future__ import annotations

import math
import operator
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from lowerbounds.instances.values import Formulas
from lowerbounds.showing.curves import Case, cases, condition, span_text
from proofs_check.claims.evidence import Evidence
from solvers.interval.cover import cover
from solvers.model.curves import Curve, Piece, value_at
from solvers.model.errors import InputError
from solvers.model.signs import Signs
from solvers.model.symbolic import Variable, sqrt
from solvers.model.terms import Span

_OF_ALL: dict[Any, Any] = {
    sympy.Add: sum,
    sympy.Mul: math.prod,
    sympy.Min: min,
    sympy.Max: max,
    sympy.And: all,
    sympy.Or: any,
}
_RELATIONS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "!=": "ne"}


def on_interval(text: str, what: str, curve: Curve, span: Span, low: Any, high: Any) -> Evidence:
    """Whether the ratio, or its limit, lies between two formulas throughout."""
    what += f", as {span.small} tends to 0," * bool(span.small)
    if not span.whole or any(piece.value is None for piece in curve.pieces):
        return Evidence("unsupported", f"{text}: {what} does not exist on the whole interval")
    unsure = "text" in span.provisos  # Nothing shows that the text is only a label.
    for case in cases(curve):
        if wrong := next(
            (p for p in _compared(case, span.parameter, low, high) if not p.value), None
        ):
            where = condition(Case(*wrong), span.parameter)
            verdict = "unsupported" if unsure or (span.provisos and wrong.is_point) else "refuted"
            return Evidence(verdict, f"{text}: not so for {where}, where {what} is {case.value}")
    found = "; ".join(f"{c.value} for {condition(c, span.parameter)}" for c in cases(curve))
    said = f"{text}: {span_text(span._replace(small=''))}{',' * unsure} {what} is {found}"
    return Evidence("tested" if unsure else "proved", said)


def _compared(case: Case, name: str, low: Any, high: Any) -> list[Piece]:
    """Parts of a case, each with whether the bounds hold in it."""

    def holds(point: Any) -> bool:
        ratio = value_at(case.value, point)
        ends = (ratio if bound is None else value_of(bound, name, point) for bound in (low, high))
        return bool(next(ends) <= ratio <= next(ends))

    def around(point: Fraction) -> tuple[list[Any], bool]:
        with (signs := Signs(variable := Variable("", name, point))).noting():
            found = holds(variable.values[name])
        return signs.in_wide(), found

    ends = [end for end, has in ((case.low, case.has_low), (case.high, case.has_high)) if has]
    within = cover(case.low, case.high, around, holds) if case.low < case.high else ()
    parts = [*(Piece(end, end, holds(end)) for end in ends), *(p for own in within for p in own)]
    return sorted(parts, key=lambda part: part.is_point)


def value_of(bound: Any, name: str = "", point: Any = 0) -> Any:
    """A formula, or a SymPy expression, in this package's numbers."""
    if not isinstance(bound, sympy.Basic) or isinstance(bound, sympy.CRootOf):
        return Formulas({name: point}).number(str(bound) if hasattr(bound, "poly") else bound)
    if bound.is_Rational or bound in (sympy.true, sympy.false):
        return Fraction(int(bound.p), int(bound.q)) if bound.is_Rational else bool(bound)
    if bound.is_Symbol and bound.name == name:
        return point
    if isinstance(bound, sympy.Piecewise):
        for formula, where in bound.args:
            if value_of(where, name, point):
                return value_of(formula, name, point)
    elif bound.func in (*_OF_ALL, sympy.Abs, sympy.Pow) or bound.is_Relational:
        parts = [value_of(part, name, point) for part in bound.args]
        if bound.func in _OF_ALL:
            return _OF_ALL[bound.func](parts)
        if bound.is_Relational:
            return reduce(getattr(operator, _RELATIONS[bound.rel_op]), parts)
        if bound.func is sympy.Abs:
            return abs(parts[0])
        if (power := bound.exp).is_Rational and power.q <= 2 and (power > 0 or parts[0]):
            return (sqrt(parts[0]) if power.q == 2 else parts[0]) ** int(power.p)
    raise InputError(
        f"the bound {bound} has no exact value{f' at each {name}' * bool(name)}; it may have "
        "fractions, square roots of numbers, Min, Max, Abs and Piecewise, and no pole"
    )
