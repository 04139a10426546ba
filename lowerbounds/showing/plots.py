"""Plots of ratios and utilities. Each has a title that says what it is of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import cycle
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lowerbounds.interfaces.arena import Panel
from lowerbounds.showing.figures import BLUE, GREEN, GREY, ORANGE, PURPLE, WIDTH, new_figure
from solvers.game.floats import to_float
from solvers.game.solution import Score
from solvers.model.exact import Interval, printable

Curve = Mapping[int, Fraction]
_MARKED, _BARS = 40, 16


class Tendency(NamedTuple):
    """Where a sweep's parameter goes, and the limit that is guessed for the ratio, if any."""

    to_zero: bool
    estimate: float | None = None
    formula: str = ""


def _by_arrival(axes: Axes, label: str) -> None:
    axes.set(xlabel="arrivals", ylabel=label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def legend_above(axes: Axes) -> None:
    """A legend that hides no data, and whose labels stay text."""
    legend = axes.legend(
        frameon=False, fontsize=8, loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderpad=0
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def _from_zero(axes: Axes, *also: float) -> None:
    """Show 0, without which the least value would look like nothing."""
    axes.update_datalim([(1, y) for y in (0, *also)], updatex=False)
    axes.autoscale_view()
    if axes.dataLim.ymin == 0:
        axes.set_ylim(bottom=0)


def adversary_figure(title: str, adversary: Sequence[Score]) -> Figure:
    """Yao's distribution: by length on one sequence, and otherwise input by input."""
    label = "probability, for E[ALG/OPT]"
    if len({score.input.sequence for score in adversary}) == 1:
        figure, (axes,) = new_figure(WIDTH, 3, title)
        lengths = [score.input.length for score in adversary]
        chances = [float(score.ratio_probability) for score in adversary]
        # An outline keeps a bar visible where thousands share the width.
        axes.bar(lengths, chances, color=ORANGE, ec=ORANGE, lw=0.8)
        _by_arrival(axes, label)
        axes.set_xlabel("arrivals after which the adversary stops")
        return figure
    ranked = sorted(adversary, key=lambda score: -score.ratio_probability)
    bars = [(score.input.label, float(score.ratio_probability)) for score in ranked]
    colours = [ORANGE] * len(bars)
    if len(bars) > _BARS:
        rest, colours[_BARS - 1 :] = bars[_BARS - 1 :], [GREY]
        bars[_BARS - 1 :] = [(f"the other {len(rest):,} together", sum(p for _, p in rest))]
    figure, (axes,) = new_figure(WIDTH, 1.1 + 0.24 * len(bars), title)
    axes.barh(*zip(*bars, strict=True), color=colours)
    axes.invert_yaxis()
    axes.set_xlabel(label)
    return figure


def ratio_figure(title: str, bound: Fraction, curves: Mapping[str, Curve]) -> Figure:
    """Each algorithm's worst ratio, by the length of the input."""
    figure, (axes,) = new_figure(WIDTH, 3.5, title)
    for (name, curve), colour in zip(
        curves.items(), (BLUE, GREEN, PURPLE, GREY, ORANGE), strict=False
    ):
        points = sorted(curve.items())
        axes.plot(
            [length for length, _ in points],
            [to_float(ratio) for _, ratio in points],
            color=colour,
            label=name,
            ls=":" if colour == ORANGE else "-",
            lw=2.2 if colour in (BLUE, ORANGE) else 1.2,
            marker="o" if len(points) <= _MARKED else None,
            ms=4,
            zorder=3 if colour == BLUE else 2,
        )
    axes.axhline(to_float(bound), color="black", ls="--", lw=0.8, label="the bound")
    _by_arrival(axes, "worst E[ALG]/OPT")
    _from_zero(axes, 1)
    legend_above(axes)
    return figure


def run_figure(
    title: str,
    optima: Sequence[Fraction],
    expected: Sequence[Fraction],
    worst: int,
    panel: Panel | None,
    score: str,
) -> Figure:
    """The score against OPT, their ratio, and below them whatever explains the worst input."""
    count = 3 if panel else 2
    figure, (scores, ratios, *others) = new_figure(WIDTH, 0.4 + 2.3 * count, title, count)
    steps, marker = range(1, len(optima) + 1), "o" if len(optima) <= _MARKED else None
    for label, values, colour in ("OPT", optima, GREY), ("E[ALG]", expected, BLUE):
        scores.plot(
            steps, list(map(to_float, values)), color=colour, label=label, marker=marker, ms=4
        )
    quotients = [
        to_float(own / best) if best else float("nan")
        for own, best in zip(expected, optima, strict=True)
    ]
    ratios.plot(steps, quotients, color=BLUE, marker=marker, ms=4)
    ratios.axhline(1, color=GREY, lw=0.6)
    ratios.sharex(scores)
    for axes, label in (scores, score), (ratios, "E[ALG]/OPT"):
        axes.axvline(worst, color=ORANGE, ls="--", lw=1, label="worst input")
        _by_arrival(axes, label)
        _from_zero(axes)
    legend_above(scores)
    if panel:
        axes, curve = others[0], [map(to_float, point) for point in panel.curve]
        axes.plot(*zip(*curve, strict=True), color=GREY, lw=1)
        for (label, point), colour in zip(panel.marks.items(), cycle((GREY, BLUE, ORANGE))):
            axes.plot(*map(to_float, point), "o", color=colour, label=label)
        axes.set(xlabel=panel.labels[0], ylabel=panel.labels[1])
        axes.set_title(panel.title, size=9)
        axes.legend(frameon=False, fontsize=8)
    return figure


def sweep_figure(
    title: str,
    name: str,
    ratio: str,
    series: Mapping[str, Sequence[tuple[Fraction, Interval]]],
    tendency: Tendency,
) -> Figure:
    """The ratio against one parameter, with a line for each setting of the others."""
    figure, (axes,) = new_figure(WIDTH, 3.8, title)
    points: list[tuple[float, float]] = []
    for label, rows in series.items():
        points = sorted((to_float(value), to_float((r.lower + r.upper) / 2)) for value, r in rows)
        axes.plot(*zip(*points, strict=True), marker="o", ms=4, label=printable(label))
    values = [to_float(value) for rows in series.values() for value, _ in rows]
    least, to_zero = min(values), tendency.to_zero and min(values) > 0
    if 0 < least < max(values) / 100:
        # Linear below the least value, so that 0 has a place.
        axes.set_xscale("symlog", linthresh=least) if to_zero else axes.set_xscale("log")
    if (limit := tendency.estimate) is not None:
        guess = f"{tendency.formula} " * bool(tendency.formula)
        label = f"conjectured limit {guess}≈ {limit:.4f}"
        if to_zero:
            axes.plot([0, points[0][0]], [limit, points[0][1]], color=ORANGE, ls=":")
            axes.plot(
                0, limit, "o", color=ORANGE, mfc="white", clip_on=False, label=label, zorder=3
            )
        else:
            axes.axhline(limit, color=ORANGE, ls="--", lw=1, label=label)
    if to_zero:
        axes.set_xlim(left=0)
    elif axes.get_xscale() == "linear" and all(value.is_integer() for value in values):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel(printable(name), parse_math=False)
    axes.set_ylabel(ratio)
    legend_above(axes)
    return figure
