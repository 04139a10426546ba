"""The Pareto front of (size, profit) over subsets, for problems that pack things."""

from solvers.model.errors import LimitError
from solvers.model.exact import bit_lengths

MAX_SUBSETS = 2**20
"""Subsets that one optimum, or one comparison of two reward functions, may enumerate."""

Front = list[tuple[int, int]]


def check_subsets(count: int) -> None:
    """Refuse to compare more subsets than the limit."""
    if count > MAX_SUBSETS:
        raise LimitError(
            f"the exact optimum needs over {MAX_SUBSETS:,} subsets compared; "
            "use fewer distinct items, or shorter numbers"
        )


def undominated(points: Front) -> Front:
    """The points in order of size, less those with no more profit than one before them."""
    kept: Front = []
    for point in sorted(points):
        if not kept or point[1] > kept[-1][1]:
            kept.append(point)
    return kept


def extended(front: Front, size: int, profit: int, most: int) -> Front:
    """The undominated points of size at most ``most``, once one more item may be taken.

    >>> extended([(0, 0), (2, 5)], 3, 4, 5)
    [(0, 0), (2, 5), (5, 9)]
    """
    kept = undominated(front + [(s + size, p + profit) for s, p in front if s + size <= most])
    check_subsets(len(kept) * (1 + (bit_lengths(most)[0] + bit_lengths(kept[-1][1])[0]) // 2048))
    return kept
