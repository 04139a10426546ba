"""The terms on which bounds hold, as far as the instance's data does not show them."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from solvers.model.errors import InputWarning
from solvers.model.problem import Problem

_COMPARED = 3_000_000
"""Observations compared in the search for lookahead, beyond which lengths are sampled."""


class Range(NamedTuple):
    """The values of a symbolic ``parameter`` in (0, ``up_to``]. ``signs.py`` has the provisos."""

    parameter: str
    up_to: Fraction
    provisos: frozenset[str]


class Span(NamedTuple):
    """The values of a ``parameter`` between two ends, each with all ``small`` enough of another."""

    parameter: str
    low: Any
    high: Any
    small: str = ""
    provisos: frozenset[str] = frozenset()
    whole: bool = True
    """False if only some pieces of it are settled."""


@dataclass(frozen=True)
class Terms:
    """``caveats`` are the assumptions of the usual model that the instance breaks."""

    caveats: tuple[str, ...] = ()
    lookahead: bool = False
    zero: bool = False
    """Under consistency: whether an input has OPT = 0, on which "impossible" may then rest."""
    asymptotic: bool = False
    symbolic: Range | None = None
    target: Fraction | None = None
    algorithm: str = ""
    """The name of the one algorithm that the bounds are about."""
    interval: Span | None = None
    ratio: Any = None
    """The ratio that the one algorithm is asked to have."""
    invariant: str = ""
    """The name of one by which its achieved side holds for every length."""
    attained: bool | None = None
    """On ranges: whether some input has its hard side, if that is shown either way."""


def of_all(parts: Sequence[Terms], interval: Span) -> Terms:
    """The terms of an interval, from those of its parts."""
    caveats = tuple(dict.fromkeys(caveat for part in parts for caveat in part.caveats))
    lookahead, zero = any(part.lookahead for part in parts), any(part.zero for part in parts)
    return Terms(caveats, lookahead, zero, interval=interval)


def terms_of(problem: Problem, paths: Sequence[Sequence[Any]], sampled: bool = False) -> Terms:
    """The terms of a listed game, from all its paths or a sample. What is undeclared also warns."""
    lookahead = bool(getattr(problem, "lookahead", False))
    if not lookahead and (peek := _peek(problem, paths)):
        lookahead = True
        warnings.warn(f"{peek}; if that is meant, set lookahead = True", InputWarning, 2)
    caveats = _caveats(problem, paths)
    if hasattr(problem, "next_items") and ((stray := _stray(problem, paths)) or sampled):
        caveats += (caveat := "listed sequences in place of those of next_items",)
        if stray:
            warnings.warn(f"{stray}, so the result is about {caveat}", InputWarning, 2)
    return Terms(caveats, lookahead)


def alphabet_terms(problem: Problem, items: Sequence[Any], length: int | None) -> Terms:
    """The terms over an alphabet. Each item comes twice, for what a repeated item breaks."""
    return Terms(_caveats(problem, [*((item, item)[:length] for item in items), tuple(items)]))


def _caveats(problem: Problem, paths: Sequence[Sequence[Any]]) -> tuple[str, ...]:
    caveats = dict(problem.caveats(paths))
    for caveat, evidence in caveats.items():
        if evidence:
            warnings.warn(f"{evidence}, so the result is about {caveat}", InputWarning, 3)
    return tuple(caveats)


def _stray(problem: Any, paths: Sequence[Sequence[Any]]) -> str:
    """The first item that the rules would not let come where it does, or "" if there is none."""
    for number, path in enumerate(paths, 1):
        for length, item in enumerate(path):
            try:
                offered = item in problem.next_items(tuple(path[:length]))
            except TypeError:  # It counts with items that are functions of a small parameter.
                return f"next_items() fails before item {length + 1} of path {number}"
            if not offered:
                return f"next_items() does not offer item {length + 1} of path {number}"
    return ""


def _peek(problem: Problem, paths: Sequence[Sequence[Any]]) -> str:
    """Where an observation depends on what comes after it, or "" if none is found to."""
    if getattr(type(problem).observe, "online", False):
        return ""
    room = _COMPARED // len(paths)
    for number, path in enumerate(paths, 1):
        whole, stride = tuple(problem.observe(path)), 1 + len(path) ** 2 // max(2 * room, 5_000)
        for length in range(1, len(path)):
            if length % stride and 16 < length < len(path) - 1:
                continue
            try:
                same = tuple(problem.observe(path[:length])) == whole[:length]
            except (LookupError, ValueError):  # It reached for an item that has not arrived.
                same = False
            if not same:
                return (
                    f"observe() reads later arrivals: what it shows of the first {length} of "
                    f"path {number} depends on what follows"
                )
    return ""
