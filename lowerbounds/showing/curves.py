"""Ratios on an interval: in words, as JSON data, as cases, and for SymPy."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from lowerbounds.showing.letters import latex_symbol
from lowerbounds.showing.symbolic import letter_of, to_sympy
from lowerbounds.showing.tables import Table, latex_number
from lowerbounds.showing.words import number_text
from solvers.model.bounds import Whose, is_finite
from solvers.model.exact import exact_text, is_symbolic, short_text
from solvers.model.terms import Span, Terms

if TYPE_CHECKING:
    from solvers.model.curves import Curve

_LONGEST_END = 40


class Case(NamedTuple):
    """A piece, with those of its ends at which its formula holds."""

    low: Any
    high: Any
    value: Any
    has_low: bool = False
    has_high: bool = False


def cases(curve: Curve) -> list[Case]:
    """Each point goes to the piece before it or else after it, if that has its value."""
    from solvers.model.curves import value_at

    found = list[Case]()
    for low, high, value in curve.pieces:
        last = found[-1] if found and found[-1].high == low else None
        if low == high and last and value_at(last.value, low) == value:
            found[-1] = last._replace(has_high=True)
        elif low == high:
            found.append(Case(low, high, value, True, True))
        elif last and last.low == low and value_at(value, low) == last.value:
            found[-1] = Case(low, high, value, True)
        else:
            found[-1:] = (
                [last._replace(has_high=True)] if last and _meet(curve, low) else found[-1:]
            )
            found.append(Case(low, high, value))
    return found


def _meet(curve: Curve, end: Any) -> bool:
    return not any(piece.low == end == piece.high for piece in curve.pieces)


def end_text(number: Any) -> str:
    """A number that may be infinite, as text that SymPy reads."""
    if is_finite(number):
        return (str(number) if is_symbolic(number) else exact_text(number)).replace("^", "**")
    return "oo" if number > 0 else "-oo"


def _shown(number: Any, full: bool = False) -> str:
    if number is None or not is_finite(number):
        return "impossible" if number is None else "infinity" if number > 0 else "-infinity"
    return number_text(number) if full else short_text(number, _LONGEST_END)


def condition(case: Case, name: str, latex: bool = False) -> str:
    """Where a case holds."""
    write, at_most = (latex_number, r"\le") if latex else (_shown, "≤")
    name = latex_symbol(name) if latex else name
    if case.low == case.high:
        return f"{name} = {write(case.low)}".replace("= ≈", "≈ ")
    left = f"{write(case.low)} {at_most if case.has_low else '<'} " if is_finite(case.low) else ""
    right = (
        f" {at_most if case.has_high else '<'} {write(case.high)}" if is_finite(case.high) else ""
    )
    return (
        f"{left}{name}{right}"
        if left or right
        else f"{name} \\in \\mathbf{{R}}"
        if latex
        else f"any {name}"
    )


def span_text(span: Span) -> str:
    """The values for which ratios hold."""
    every = "all but finitely many" if span.provisos else "every"
    ends = (str(end) if is_finite(end) else _shown(end) for end in (span.low, span.high))
    where = f"({', '.join(ends)})"
    where = where if span.whole else f"the pieces of {where} that are shown"
    small = f", and all {span.small} > 0 small enough for it" * bool(span.small)
    text = ", if the rules use a number's text only as a label" * ("text" in span.provisos)
    return f"for {every} {span.parameter} in {where}{small}{text}"


def curve_lines(curve: Curve, span: Span) -> list[str]:
    """A line for each case, and one for the worst point."""
    lines = [f"{_shown(c.value)}  for {condition(c, span.parameter)}" for c in cases(curve)]
    return [*lines, f"Worst: {worst_text(curve, span)}"] if span.whole and curve.worst else lines


def worst_text(curve: Curve, span: Span) -> str:
    """The hardest ratio, and where it is."""
    assert curve.worst
    ratio, at, to, attained = curve.worst
    name = span.parameter
    where = f"at {name} = {_shown(at)}" if attained else f"as {name} tends to {_shown(at)}"
    if at != to:
        where = f"for {span.parameter} between {_shown(at)} and {_shown(to)}"
    return f"{_shown(ratio, full=True)}, {where.replace('= ≈', '≈ ')}"


def pieces_data(curve: Curve) -> list[dict[str, Any]]:
    """Where no algorithm meets the consistency, the hard side is infinite."""
    return [
        {"from": end_text(low), "to": end_text(high)}
        | {"formula": end_text(-curve.sign * math.inf if value is None else value)}
        | ({"impossible": True} if value is None else {})
        for low, high, value in curve.pieces
    ]


def curves_data(curves: dict[Whose, Curve], span: Span) -> dict[str, Any]:
    """The interval, the pieces and the worst points, as JSON data."""

    def worst(curve: Curve) -> dict[str, Any] | None:
        if not (span.whole and curve.worst):
            return None
        ratio, at, to = map(end_text, curve.worst[:3])
        return {"at": at, "to": to, "ratio": ratio, "attained": curve.worst.attained}

    interval = {"parameter": span.parameter, "from": end_text(span.low), "to": end_text(span.high)}
    return {
        "interval": interval | {"limit_in": span.small or None, "provisos": sorted(span.provisos)},
        "pieces": {of: pieces_data(curve) for of, curve in curves.items()},
        "worst": {of: worst(curve) for of, curve in curves.items()},
    }


def piecewise(curve: Curve, name: str) -> Any:
    """A curve for SymPy."""
    import sympy

    symbol, branches = sympy.Symbol(name), []
    for low, high, value, has_low, has_high in cases(curve):
        left = (sympy.Ge if has_low else sympy.Gt)(symbol, to_sympy(low))
        right = (sympy.Le if has_high else sympy.Lt)(symbol, to_sympy(high))
        formula = to_sympy(-curve.sign * math.inf if value is None else value)
        branches.append((formula, sympy.And(left, right)))
    return sympy.Piecewise(*branches)


def piecewise_text(curve: Curve, name: str) -> str:
    """The same as text, with no need to load SymPy."""
    branches = (
        f"({end_text(-curve.sign * math.inf if value is None else value)}, "
        f"({name} >{'=' * has_low} {end_text(low)}) & ({name} <{'=' * has_high} {end_text(high)}))"
        for low, high, value, has_low, has_high in cases(curve)
    )
    return f"Piecewise({', '.join(branches)})"


def curve_table(of: Whose, curve: Curve, terms: Terms) -> Table:
    """The cases. In LaTeX they are one formula."""
    span, listed = terms.interval, cases(curve)
    assert span
    title = f"The best {of} ratio" + f", as {span.small} tends to 0" * bool(span.small)
    rows = [
        (
            _shown(c.value) if c.value is None or not is_finite(c.value) else c.value,
            condition(c, span.parameter),
        )
        for c in listed
    ]
    lines = (
        f"  {_IMPOSSIBLE if c.value is None else latex_number(c.value)}"
        f" & {condition(c, span.parameter, latex=True)}"
        for c in listed
    )
    name = f"{letter_of(of, terms)}({latex_symbol(span.parameter)})"
    body = " \\\\[1ex]\n".join(lines)
    formula = f"\\[ {name} = \\begin{{cases}}\n{body}\n\\end{{cases}} \\]"
    return Table(
        title, [f"{letter_of(of, terms)}({span.parameter})", "Where"], rows, formula=formula
    )


_IMPOSSIBLE = r"\mbox{impossible}"
