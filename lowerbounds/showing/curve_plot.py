"""Ratios on an interval, drawn."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from lowerbounds.showing.figures import BLUE, ORANGE, WIDTH, new_figure
from lowerbounds.showing.plots import legend_above
from solvers.game.floats import to_float
from solvers.model.bounds import Whose, is_finite
from solvers.model.curves import Curve, value_at
from solvers.model.exact import printable
from solvers.model.terms import Span

_POINTS = 80


def curve_figure(title: str, span: Span, curves: Mapping[Whose, Curve]) -> Figure:
    """Each ratio's pieces. At a jump the value is a full point, and a limit is a hollow one."""
    figure, (axes,) = new_figure(WIDTH, 3.8, title)
    ends = [end for curve in curves.values() for piece in curve.pieces for end in piece[:2]]
    finite = [to_float(end) for end in ends if is_finite(end)] or [0.0]
    margin = max(max(finite) - min(finite), 1)
    left = to_float(span.low) if is_finite(span.low) else min(finite) - margin
    right = to_float(span.high) if is_finite(span.high) else max(finite) + margin
    heights = list[float]()
    for (of, curve), colour in zip(curves.items(), (BLUE, ORANGE), strict=False):
        jumps = [piece.low for piece in curve.pieces if piece.is_point]
        axes.plot([], [], color=colour, label=of)
        for low, high, value in curve.pieces:
            first = to_float(low) if is_finite(low) else left
            places = np.linspace(first, to_float(high) if is_finite(high) else right, _POINTS)
            heights += (own := [_height(value, Fraction(place)) for place in places])
            axes.plot(places, own, color=colour)
            for end in (end for end in (low, high) if end in jumps):
                fill, above = (colour, 4) if low == high else ("white", 3)
                axes.plot(
                    to_float(end),
                    _height(value, end),
                    "o",
                    color=colour,
                    mfc=fill,
                    ms=4,
                    zorder=above,
                )
    if any(p.value is None or not is_finite(p.value) for c in curves.values() for p in c.pieces):
        axes.text(
            0.99,
            0.01,
            "Where a line is missing, there is no finite ratio.",
            transform=axes.transAxes,
            ha="right",
            size=8,
        )
    shown = sorted(height for height in heights if not math.isnan(height)) or [1]
    if shown[-1] > 4 * (usual := shown[len(shown) * 9 // 10]) > 0:  # A pole would flatten the rest.
        axes.set_ylim(min(shown[0], 1) * 0.95, 2 * usual)
    axes.set_xlim(left, right)
    axes.set_xlabel(printable(span.parameter), parse_math=False)
    limit = f", as {printable(span.small)} tends to 0" * bool(span.small)
    axes.set_ylabel(f"best ratio{limit}", parse_math=False)
    legend_above(axes)
    return figure


def _height(value: Any, place: Any) -> float:
    height = value_at(value, place)
    return to_float(height) if height is not None and is_finite(height) else math.nan
