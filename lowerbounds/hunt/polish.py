"""From a point in floats to an instance that a person can put in a paper."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import partial

from lowerbounds.hunt.coordinates import Rounder
from lowerbounds.hunt.objective import INVALID, Objective
from lowerbounds.hunt.space import Point, Space

_LOSS = 2e-5
"""How much easier simplifying may make an instance, in all, relative to its ratio."""


def _digits(digits: int, number: float) -> Fraction:
    return Fraction(f"{number:.{digits - 1}e}")


def _power_of_ten(number: float) -> Fraction:
    return Fraction(10) ** round(math.log10(number))


def _small_fraction(number: float) -> Fraction:
    return (
        Fraction(number).limit_denominator(12) if number > 0.1 else Fraction(1, round(1 / number))
    )


_ROUNDERS: list[Rounder] = [
    _power_of_ten,
    partial(_digits, 1),
    _small_fraction,
    *(partial(_digits, digits) for digits in (2, 3, 4, 6, 9)),
]


def polish(space: Space, point: Point) -> tuple[float, Point, list[list[Rounder]]]:
    """Drop the blocks that do not matter, then round each number as coarsely as it bears."""
    objective = Objective(space)
    value = objective.of_instance(point)
    bar = value + _LOSS * max(abs(value), 1e-3)
    for block in reversed(range(len(point.parents)) if value < INVALID else ()):
        if len(point.parents) > 1 and space.fits(fewer := point.without(block)):
            point = fewer if objective.of_instance(fewer) <= bar else point
    if space.coordinates.scale is not None:
        x = point.x.copy()
        x[:, space.coordinates.scale] -= x[0, space.coordinates.scale]
        point = (
            Point(point.parents, x)
            if objective.of_instance(Point(point.parents, x)) <= bar
            else point
        )
    rounders: list[list[Rounder]] = [[Fraction] * space.columns for _ in point.parents]
    for column in range(space.coordinates.size if value < INVALID else 0):
        zero: list[Rounder] = (
            [lambda _: Fraction(0)] if column in space.coordinates.optional else []
        )
        for row in rounders:
            for row[column] in [*zero, *_ROUNDERS, Fraction]:
                if (value := objective.of_instance(point, rounders)) <= bar:
                    break
    return value, point, rounders
