"""A ratio as a function on an interval: its pieces, and its worst point.

The ends of intervals are exact numbers, or infinite floats. So are values, where None says that no
algorithm meets the consistency.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from solvers.model.bounds import Bound, Whose, is_finite
from solvers.model.exact import varies
from solvers.model.roots import real_roots
from solvers.model.symbolic import Variable, as_number, as_root

_PRIME = 1009


class Piece(NamedTuple):
    """A value between two ends, which do not belong to it; or at a point, if they are equal."""

    low: Any
    high: Any
    value: Any

    @property
    def is_point(self) -> bool:
        """Whether the ends are equal."""
        return bool(self.low == self.high)


class Worst(NamedTuple):
    """The hardest ``ratio``. It holds from ``at`` up to ``to``, or is only approached at those."""

    ratio: Any
    at: Any
    to: Any
    attained: bool


@dataclass(frozen=True)
class Curve:
    """Pieces from left to right. Where two meet with no point between, both have its value."""

    pieces: tuple[Piece, ...]
    sign: int

    @cached_property
    def worst(self) -> Worst | None:
        """Over the pieces in which some algorithm counts."""
        found: Worst | None = None
        for own in self._candidates():
            if found is None or self._ease(own) < self._ease(found):
                found = own
            elif own.ratio == found.ratio and own.attained and own.at == found.to:
                found = found._replace(to=own.to)
        return found

    def _ease(self, point: Worst) -> tuple[Any, bool]:
        return self.sign * point.ratio, not point.attained

    def _candidates(self) -> Iterator[Worst]:
        for piece, after in zip(self.pieces, [*self.pieces[1:], None], strict=False):
            low, high, value = piece
            if not varies(value):
                yield from [] if value is None else [Worst(value, low, high, True)]
                continue
            yield Worst(_tending(value, low, 1), low, low, False)
            for root in value.slope().zeros():
                if _between(low, root, high):
                    yield Worst(value.at(wide=(at := as_number(root))), at, at, True)
            joined = after is not None and after.low == high and not after.is_point
            yield Worst(_tending(value, high, -1), high, high, joined)


def _tending(function: Any, end: Any, side: int) -> Any:
    """The limit at an end, from the side on which the piece lies."""
    small = Variable("eps").polynomial([0, 1])
    near = function.at(wide=end + side * small if is_finite(end) else -side / small)
    return near.sign() * math.inf if near.limit() is None else near.limit()


def value_at(value: Any, point: Any) -> Any:
    """A piece's formula at a point, or NaN at a pole."""
    try:
        return value.at(wide=point) if varies(value) else value
    except ZeroDivisionError:
        return math.nan


def bounds_on(variable: Variable, parts: Sequence[Piece], sign: int) -> list[Bound]:
    """The curves through some parts, whose values are what ``ratios_of`` gives.

    Each end between two parts must be a part.
    """
    bounds = list[Bound]()
    for of in (of for of in parts[0].value if all(of in part.value for part in parts)):
        pieces = list[Piece]()
        for low, high, ratios in parts:
            pieces.append(piece := Piece(low, high, normal(variable, ratios[of])))
            if len(pieces) > 2 and not piece.is_point and (point := pieces[-2]).high == low:
                before = pieces[-3]
                ends = (value_at(own.value, low) for own in (before, piece))
                if before.high == low and all(end == point.value for end in ends):
                    del pieces[-2]
                    if before.value == piece.value:
                        pieces[-2:] = [before._replace(high=high)]
        curve = Curve(tuple(pieces), sign)
        bounds += Bound(of, "hard", curve), Bound(of, "achieved", curve)
    return bounds


def normal(variable: Variable, value: Any) -> Any:
    """A value as a function of the curve's own parameter, unless it is constant."""
    if not varies(value):
        return value
    return value.at() if value.is_constant else variable.adopted(value)


def ratios_of(bounds: Iterable[Bound]) -> dict[Whose, Any]:
    """The ratios that some bounds settle, in the limit as ε tends to 0."""
    sides, ratios = {(bound.of, bound.side): bound.value for bound in bounds}, dict[Whose, Any]()
    for (of, side), value in sides.items():
        if not is_finite(value):
            ratios[of] = None
        elif side == "hard" and value == sides.get((of, "achieved")):
            limit = value.limit() if varies(value) else value
            ratios[of] = value.sign() * math.inf if limit is None else limit
    return ratios


def inside(low: Any, high: Any, attempt: int = 0) -> Fraction:
    """A fraction between two ends that is unlikely to be special. Attempts give different ones."""
    roots = [as_root(end) for end in (low, high) if is_finite(end)]
    roots.sort()  # That narrows them until they are apart.
    near = [Fraction(int(end.p), int(end.q)) for root in roots for end in root.ends] or [
        Fraction(0)
    ]
    if len(roots) == 2:
        first, last = near[1:3]
    elif is_finite(low):
        first, last = near[1], near[1] + 2 + 2 * abs(near[1])
    else:
        first, last = near[0] - 2 - 2 * abs(near[0]), near[0]
    grid = _PRIME * math.ceil(1 / (last - first))
    share = Fraction(1, 3) + Fraction(4 + attempt, 31 + 3 * attempt)
    return Fraction(round((first + share * (last - first)) * grid), grid)


def stretch(polynomials: Iterable[Any], point: Fraction, low: Any, high: Any) -> Piece | None:
    """The widest interval around a point, within two ends, in which no polynomial has a root."""
    roots = {root for p in polynomials if p.degree() > 0 for root in real_roots(p)}
    if (here := as_root(point)) in roots:
        return None
    left = max((root for root in roots if root < here), default=None)
    right = min((root for root in roots if here < root), default=None)
    first, last = (
        as_number(root) if root is not None and _between(low, root, high) else end
        for root, end in ((left, low), (right, high))
    )
    return Piece(first, last, None)


def _between(low: Any, root: Any, high: Any) -> bool:
    above = not is_finite(low) or as_root(low) < root
    return bool(above and (not is_finite(high) or root < as_root(high)))
