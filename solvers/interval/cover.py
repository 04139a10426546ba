"""Covering an interval with pieces, in each of which one symbolic solve holds."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from solvers.model.curves import Piece, inside, stretch
from solvers.model.errors import LimitError, SolverError

MAX_PIECES = 5_000
_ATTEMPTS = 30


def cover(
    low: Any,
    high: Any,
    around: Callable[[Fraction], tuple[list[Any], Any]],
    at: Callable[[Any], Any],
) -> Iterator[list[Piece]]:
    """Each open piece, together with those of its ends that are new and inside the interval.

    ``around`` solves near a point, and gives the polynomials whose roots end that solution.
    ``at`` solves at a point. What they find is a piece's value.
    """
    gaps = [(low, high)]
    for number in count():
        if not gaps:
            return
        if number == MAX_PIECES:
            raise LimitError(f"the interval has over {MAX_PIECES:,} pieces; take a shorter one")
        left, right = gaps.pop()
        for attempt in range(_ATTEMPTS):
            polynomials, found = around(point := inside(left, right, attempt))
            if piece := stretch(polynomials, point, left, right):
                break
        else:
            raise SolverError("no solution holds around any of the points that were tried")
        rest = [gap for gap in ((piece.high, right), (left, piece.low)) if gap[0] != gap[1]]
        ends = [end for end in piece[:2] if end not in (left, right)]
        yield [piece._replace(value=found), *(Piece(end, end, at(end)) for end in ends)]
        gaps += rest
